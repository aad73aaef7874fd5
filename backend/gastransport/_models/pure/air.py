"""The default excess conductivity of air: Stephan and Laesecke's where sound, else Lemmon and Jacobsen's."""

from ..._base.fluids import AIR
from ..._base.numeric import Array, Mask, smooth_step, when
from ..._papers import stephan_laesecke_1985 as founding
from ..._terms.model import NOT_STATED, Excess, Note, Source
from .at_pressure import seamless_excess

# The founding paper's zero-density term goes on to 1400 K, but from here its slope falls away by a fifth.
SOUND_TO = 1000.0


def _later_weight(T: Array, rho: Array) -> Array:
    """The founding paper is over 4 % high when dense, has no critical enhancement, and ends at 1000 K."""

    def weight() -> Array:
        near_critical = smooth_step(T, 200.0, 160.0) * smooth_step(rho, 15.0, 90.0)
        return 1 - smooth_step(rho, 480.0, 220.0) * (1 - near_critical) * smooth_step(T, 1400.0, SOUND_TO)

    return when((rho > 220) | (T > SOUND_TO) | ((T < 200) & (rho > 15)), weight, 0.0)


def air_excess() -> Excess:
    """It has no uncertainty yet."""
    later = seamless_excess(AIR, "conductivity")
    assert later.critical is not None
    later_critical, (later_source,) = later.critical, later.sources

    def formula(T: Array, rho: Array, p: Array) -> Array:
        weight, older = _later_weight(T, rho), founding.residual_conductivity(rho)
        return when(weight > 0, lambda: older + weight * (later.formula(T, rho, p) - older), older)

    def uses_later(T: Array, rho: Array) -> Mask:
        return _later_weight(T, rho) > 0

    sources = (
        Source(founding.NAME, founding.CITATION, lambda T, rho: _later_weight(T, rho) < 1),
        Source(later_source.model, later_source.citation, uses_later),
    )
    note = Note(
        "Stephan and Laesecke's excess is unsound or ends here, so it passes smoothly to Lemmon and Jacobsen's.",
        uses_later,
    )
    return Excess(
        formula,
        NOT_STATED,
        sources,
        (note,),
        critical=lambda T, rho: _later_weight(T, rho) * later_critical(T, rho),
    )
