"""The uncertainty of a whole value, by region."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from .._base.fluids import Fluid
from .._base.numeric import BAR, Array, ArrayFormula
from .critical_region import PURE_NEAR_BELOW, pure_slope
from .model import Correlation, Excess, Note, NoteKind, interpolated

# A figure for the dense fluid applies in full from this reduced density up.
DENSE_FROM = 0.2


def dense_share(fluid: Fluid, rho: Array, dense_from: float = DENSE_FROM) -> Array:
    """The share of the dense fluid's uncertainty that applies at this density."""
    return np.minimum(rho / fluid.rho_critical / dense_from, 1.0)


NEAR_CRITICAL = "This is near the critical point, which adds a share of ours to the uncertainty."


def critical_note(fluid: Fluid) -> Note:
    return Note(NEAR_CRITICAL, lambda T, rho: pure_slope(fluid, T, rho) < PURE_NEAR_BELOW)


@dataclass(frozen=True)
class UncertaintyTable:
    """Relative uncertainties of the dilute gas and of the dense fluid, interpolated linearly in temperature."""

    dilute: Mapping[float, float]
    dense: Mapping[float, float]
    basis: str  # it ends the sentence "The uncertainty is …"
    dense_from: float = DENSE_FROM
    compressed: Mapping[float, float] | None = None  # by pressure in bar: the least figure, from the first one up

    def on(
        self, fluid: Fluid, dilute: Correlation, excess: Excess, offset: ArrayFormula | None = None
    ) -> tuple[Correlation, Excess]:
        """The two terms with this band, in place of any that they had. `offset` adds to the dilute gas's figure."""
        stated, dense = interpolated(self.dilute), interpolated(self.dense)

        def at_zero_density(T: Array) -> Array:
            return stated(T) + offset(T) if offset else stated(T)

        def uncertainty(T: Array, rho: Array, p: Array, at_zero: Array, added: Array) -> Array:
            relative = at_zero_density(T) + (dense(T) - at_zero_density(T)) * dense_share(fluid, rho, self.dense_from)
            if self.compressed:
                least = np.where(p > min(self.compressed) * BAR, interpolated(self.compressed)(p / BAR), 0.0)
                relative = np.maximum(relative, least)
            return relative * (at_zero + added) - at_zero_density(T) * at_zero

        def others(notes: tuple[Note, ...]) -> tuple[Note, ...]:
            return tuple(note for note in notes if note.kind not in (NoteKind.UNCERTAINTY, NoteKind.BASIS))

        basis = Note(f"The uncertainty is {self.basis}.", kind=NoteKind.BASIS)
        critical = replace(critical_note(fluid), kind=NoteKind.UNCERTAINTY)
        return (
            replace(dilute, uncertainty=at_zero_density, notes=(basis, *others(dilute.notes))),
            replace(excess, uncertainty=uncertainty, notes=(critical, *others(excess.notes))),
        )
