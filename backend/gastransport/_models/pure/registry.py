"""Every model, by fluid and name."""

from dataclasses import replace
from functools import cache

from ..._base.fluids import AIR, N2, Fluid
from ..._errors import unknown_choice
from ..._papers import assael_1990, hanley_ely_1973, millat_wakeham_1989, nuttall_ginnings_1957, stephan_laesecke_1985
from ..._terms.model import Correlation, Model
from . import common_gases
from .air import SOUND_TO, air_excess
from .at_pressure import at_pressure
from .evidence import with_band, with_uncertainty_floor
from .joined import continued
from .reference_correlations import LATER_MODELS, LATEST, latest_model

# In order of preference. A fluid's default is built on the first of these, and continued by the next.
_FOUNDING = (
    *map(at_pressure, (*millat_wakeham_1989.MODELS, *assael_1990.MODELS, *hanley_ely_1973.MODELS)),
    *stephan_laesecke_1985.MODELS,
)
_MODELS = (*_FOUNDING, *nuttall_ginnings_1957.MODELS, *LATER_MODELS)
# An earlier release gave this name to nitrogen's default, and programs may have kept it.
_FORMER_DEFAULT_NAMES = {N2: "millat-wakeham-1989 + hanley-ely-1973"}


def models_of(fluid: Fluid) -> list[Model]:
    return [model for model in _MODELS if model.fluid is fluid]


@cache
def default_model(fluid: Fluid) -> Model:
    """The founding papers wherever they are in range and sound, and the latest references beyond."""
    if fluid in common_gases.GASES:
        return common_gases.common_gas_model(fluid)
    founding, latest = [model for model in _FOUNDING if model.fluid is fluid], latest_model(fluid)
    first, *others = chain = [*founding, latest]

    def joined(output: str) -> Correlation:
        correlation = with_uncertainty_floor(fluid, output, first.dilute[output])
        for model in others:
            correlation = continued(correlation, model.dilute[output])
        return correlation

    if fluid is AIR:
        sound = replace(joined("conductivity"), T_max=SOUND_TO)
        dilute = {**latest.dilute, "conductivity": continued(sound, latest.dilute["conductivity"], upwards=True)}
        excess = {**latest.excess, "conductivity": air_excess()}
    else:
        dilute, excess = {output: joined(output) for output in first.dilute}, dict(first.excess)
    for output in excess:
        dilute[output], excess[output] = with_band(fluid, output, dilute[output], excess[output])
    name = " + ".join([*(model.name for model in founding), LATEST])
    citation = "; ".join(model.citation for model in chain)
    return replace(first, name=name, citation=citation, dilute=dilute, excess=excess, region=latest.region)


def newest_model(fluid: Fluid) -> Model:
    """What the name "latest" gives. For a gas without a founding paper, that is its default."""
    return default_model(fluid) if fluid in common_gases.GASES else latest_model(fluid)


def find_model(fluid: Fluid, name: object, other_names: tuple[str, ...] = ()) -> Model:
    default, latest = default_model(fluid), newest_model(fluid)
    if name is None or name == _FORMER_DEFAULT_NAMES.get(fluid):
        return default
    named = {model.name: model for model in models_of(fluid)} | {LATEST: latest}
    # A backend's `model` may be the name of several papers together.
    papers = " + ".join(
        dict.fromkeys(latest.dilute[output].sources[0].model for output in ("conductivity", "viscosity"))
    )
    found = {papers: latest, latest.name: latest, default.name: default, **named}
    if not isinstance(name, str) or name.strip().lower() not in found:
        raise unknown_choice(f"{fluid.formula} model", name, [*named, *other_names])
    return found[name.strip().lower()]
