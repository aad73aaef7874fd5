"""The six gases of the founding papers: those papers at pressure, and the defaults that are joined from them."""

from dataclasses import replace
from functools import cache

from ..._base.fluids import AIR, CF4, CH4, CO, N2, O2, Fluid
from ..._base.numeric import BAR, Array, Mask, smooth_step, when
from ..._papers import assael_1990, hanley_ely_1973, millat_wakeham_1989, stephan_laesecke_1985
from ..._terms.model import NOT_STATED, Correlation, DiluteModel, Excess, Model, Note, Source
from ..._terms.region import Region
from .continuation import join_correlations
from .founding_uncertainty import with_uncertainty, with_uncertainty_floor
from .reference_correlations import LATEST, latest_model

# The temperature at which CoolProp's equation of state ends.
_T_END = {N2: 2000, O2: 2000, CH4: 625, CO: 500, CF4: 623}
# The founding paper on air has a zero-density term up to 1400 K, but from here its slope falls away by a fifth.
_SOUND_TO = 1000.0


def seamless_excess(fluid: Fluid, output: str) -> Excess:
    latest = latest_model(fluid)
    excess = latest.excess[output]
    assert excess.seamless is not None
    return replace(excess.seamless, region=latest.region_of(output))


def _at_pressure(paper: DiluteModel) -> Model:
    """A paper on the zero-density limit, with the newest excess."""
    fluid, T_end = paper.fluid, _T_END[paper.fluid]
    past_its_end = Note(
        f"CoolProp's equation of state for {fluid.formula} ends at {T_end} K. Above that the excess is continued, and "
        "only the equation's residual part is used. Both vary slowly and smoothly so far from the critical point.",
        lambda T, rho: (T > T_end) & (rho > 0),
    )
    excess = {output: seamless_excess(fluid, output) for output in ("conductivity", "viscosity")}
    region = Region(fluid, min(1000 * BAR, latest_model(fluid).region.p_max))
    return Model(paper.name, fluid, paper.citation, paper.dilute, excess, region, (past_its_end,))


def _reference_weight(T: Array, rho: Array) -> Array:
    """The weight of Lemmon and Jacobsen's excess in air's conductivity.

    The founding paper is over 4 % high when dense, has no critical enhancement, and ends at 1000 K.
    """
    # Each pair runs from where the founding paper holds to where it has no weight, in K or kg/m³.
    cold, beyond_dilute, dense, hot = (200.0, 160.0), (15.0, 90.0), (220.0, 480.0), (_SOUND_TO, 1400.0)

    def weight() -> Array:
        near_critical = smooth_step(T, *cold) * smooth_step(rho, *beyond_dilute)
        return 1 - smooth_step(rho, *dense[::-1]) * (1 - near_critical) * smooth_step(T, *hot[::-1])

    may_be_critical = (T < cold[0]) & (rho > beyond_dilute[0])
    return when((rho > dense[0]) | (T > hot[0]) | may_be_critical, weight, 0.0)


def _air_excess() -> Excess:
    """Air's excess conductivity, without an uncertainty: Stephan and Laesecke's where sound, else Lemmon's."""
    reference = seamless_excess(AIR, "conductivity")
    assert reference.critical is not None
    reference_critical, (reference_source,) = reference.critical, reference.sources

    def formula(T: Array, rho: Array, p: Array) -> Array:
        weight, older = _reference_weight(T, rho), stephan_laesecke_1985.residual_conductivity(rho)
        return when(weight > 0, lambda: older + weight * (reference.formula(T, rho, p) - older), older)

    def uses_reference(T: Array, rho: Array) -> Mask:
        return _reference_weight(T, rho) > 0

    sources = (
        Source(
            stephan_laesecke_1985.NAME, stephan_laesecke_1985.CITATION, lambda T, rho: _reference_weight(T, rho) < 1
        ),
        Source(reference_source.model, reference_source.citation, uses_reference),
    )
    note = Note(
        "Stephan and Laesecke's excess is unsound or ends here, so it passes smoothly to Lemmon and Jacobsen's.",
        uses_reference,
    )
    return Excess(
        formula,
        NOT_STATED,
        sources,
        (note,),
        critical=lambda T, rho: _reference_weight(T, rho) * reference_critical(T, rho),
    )


# In order of preference. A fluid's default is built on the first of these, and continued by the next.
FOUNDING_MODELS = (
    *map(_at_pressure, (*millat_wakeham_1989.MODELS, *assael_1990.MODELS, *hanley_ely_1973.MODELS)),
    *stephan_laesecke_1985.MODELS,
)


@cache
def founding_default(fluid: Fluid) -> Model:
    """The founding papers wherever they are in range and sound, and the latest references beyond."""
    founding, latest = [model for model in FOUNDING_MODELS if model.fluid is fluid], latest_model(fluid)
    first, *others = chain = [*founding, latest]

    def joined(output: str) -> Correlation:
        correlation = with_uncertainty_floor(fluid, output, first.dilute[output])
        for model in others:
            correlation = join_correlations(correlation, model.dilute[output])
        return correlation

    if fluid is AIR:
        sound = replace(joined("conductivity"), T_max=_SOUND_TO)
        dilute = {
            **latest.dilute,
            "conductivity": join_correlations(sound, latest.dilute["conductivity"], upwards=True),
        }
        excess = {**latest.excess, "conductivity": _air_excess()}
    else:
        dilute, excess = {output: joined(output) for output in first.dilute}, dict(first.excess)
    for output in excess:
        dilute[output], excess[output] = with_uncertainty(fluid, output, dilute[output], excess[output])
    name = " + ".join([*(model.name for model in founding), LATEST])
    citation = "; ".join(model.citation for model in chain)
    return replace(first, name=name, citation=citation, dilute=dilute, excess=excess, region=latest.region)
