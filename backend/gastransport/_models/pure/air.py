"""The default excess conductivity of air: Stephan and Laesecke's where sound, else Lemmon and Jacobsen's."""

import numpy as np

from ..._base.fluids import AIR
from ..._base.numeric import Array, ArrayFormula, Mask, smooth_step, when
from ..._papers import lemmon_jacobsen_2004
from ..._papers import stephan_laesecke_1985 as founding
from ..._terms.excess import critical_note
from ..._terms.model import Excess, Note, Source
from ..._terms.region import is_critical
from .at_pressure import seamless_excess


def _later_weight(T: Array, rho: Array) -> Array:
    """The founding paper is over 4 % high when dense, has no critical enhancement, and ends at 1000 K."""

    def weight() -> Array:
        near_critical = smooth_step(T, 190.0, 170.0) * smooth_step(rho, 40.0, 80.0)
        return 1 - smooth_step(rho, 410.0, 340.0) * (1 - near_critical) * smooth_step(T, 1200.0, 1000.0)

    return when((rho > 340) | (T > 1000) | ((T < 190) & (rho > 40)), weight, 0.0)


def air_excess(dilute_uncertainty: ArrayFormula) -> Excess:
    later = seamless_excess(AIR, "conductivity")
    assert later.critical is not None
    later_critical, (later_source,) = later.critical, later.sources

    def formula(T: Array, rho: Array, p: Array) -> Array:
        weight, older = _later_weight(T, rho), founding.residual_conductivity(rho)
        return when(weight > 0, lambda: older + weight * (later.formula(T, rho, p) - older), older)

    def uncertainty(T: Array, rho: Array, p: Array, dilute: Array, excess: Array) -> Array:
        """Each paper's figure is for its whole value."""
        own, weight = dilute_uncertainty(T), _later_weight(T, rho)
        whole = own + weight * np.maximum(lemmon_jacobsen_2004.GASES[AIR].uncertainty - own, 0.0)
        return np.where(is_critical(AIR, T, rho), np.nan, whole * (dilute + excess) - own * dilute)

    def uses_later(T: Array, rho: Array) -> Mask:
        return _later_weight(T, rho) > 0

    sources = (
        Source(founding.NAME, founding.CITATION, lambda T, rho: _later_weight(T, rho) < 1),
        Source(later_source.model, later_source.citation, uses_later),
    )
    note = Note(
        "Stephan and Laesecke's excess is unsound or ends here, so it passes smoothly to Lemmon and Jacobsen's, and "
        "the uncertainty to their 5%.",
        uses_later,
    )
    return Excess(
        formula,
        uncertainty,
        sources,
        (note, critical_note(AIR)),
        critical=lambda T, rho: _later_weight(T, rho) * later_critical(T, rho),
    )
