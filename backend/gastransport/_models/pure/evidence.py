"""Where measurements or other references show that a paper's uncertainty is too hopeful, or it states none."""

from dataclasses import replace

import numpy as np

from ..._base.fluids import AIR, CH4, CO, N2, O2, Fluid
from ..._base.numeric import BAR, Array, when
from ..._terms.model import Correlation, Excess, Note, NoteKind, interpolated
from .later import latest_model

_VOGEL = (
    "The uncertainty is at least 0.5%: Vogel's measurements (2012) lie up to 0.45% below the paper, which states 0.3%."
)
# For each: the least relative uncertainty at some temperatures, and the notes that take the place of the paper's own
# on the same disagreement.
_FLOORS: dict[tuple[Fluid, str], tuple[dict[float, float], tuple[Note, ...]]] = {
    (N2, "viscosity"): ({300: 0.005}, (Note(_VOGEL, lambda T, rho: (T > 275) & (T < 1000)),)),
    (CO, "viscosity"): (
        {300: 0.005},
        (
            Note(_VOGEL, lambda T, rho: (T > 275) & (T < 1000)),
            Note(
                "The fits of DIPPR and VDI are 1 to 3% lower, more than the stated uncertainty, but Vogel's "
                "measurements side with the paper.",
                lambda T, rho: T >= 240,
            ),
        ),
    ),
    (CO, "conductivity"): (
        {500: 0.01, 1000: 0.04},
        (
            Note(
                "The paper's data for CO end at 430 K. Above 500 K the uncertainty is ours: it rises to the 4% by "
                "which Cantera differs. The DIPPR fit to older measurements is 3% lower at 500 K and 10% lower at "
                "1500 K, more than the stated uncertainty.",
                lambda T, rho: T > 365,
            ),
        ),
    ),
    (CH4, "conductivity"): (
        {120: 0.04, 160: 0.02, 300: 0.02, 380: 0.03},
        (
            Note(
                "The uncertainty is above the paper's, so as to cover Friend et al. The fits of DIPPR and VDI differ "
                "by up to 8%, more than the stated uncertainty.",
                lambda T, rho: (T < 150) | (T > 300),
            ),
        ),
    ),
    (CH4, "viscosity"): (
        {120: 0.02, 200: 0.008, 400: 0.008, 625: 0.015, 1000: 0.03},
        (
            Note(
                "The paper states no uncertainty. Ours is from measurements at 210–520 K, and beyond them from the "
                "spread between references."
            ),
        ),
    ),
    (O2, "viscosity"): (
        {100: 0.05, 160: 0.02},
        (
            Note(
                "Below 160 K the uncertainty is above the paper's, so as to cover Lemmon and Jacobsen.",
                lambda T, rho: T < 160,
            ),
        ),
    ),
}

# By pressure in bar: the most by which Lemmon and Jacobsen's nitrogen differs from the newest reference.
_COMPRESSED_AIR: dict[str, dict[float, float]] = {
    "conductivity": {1000: 0.05, 2000: 0.065, 10000: 0.095, 20000: 0.15},
    "viscosity": {1000: 0.05, 2000: 0.14, 5000: 0.22},
}


def as_it_holds(fluid: Fluid, output: str, paper: Correlation) -> Correlation:
    if (fluid, output) not in _FLOORS:
        return paper
    floor, notes = _FLOORS[fluid, output]
    kept = tuple(note for note in paper.notes if note.kind is not NoteKind.UNCERTAINTY)
    return replace(
        paper, uncertainty=lambda T: np.fmax(paper.uncertainty(T), interpolated(floor)(T)), notes=notes + kept
    )


def compressed_air_as_it_holds(output: str, dilute: Correlation, excess: Excess) -> Excess:
    """Lemmon and Jacobsen's air is taken to be no surer than their nitrogen, which newer papers can check."""
    figure, pressure = interpolated(_COMPRESSED_AIR[output]), latest_model(AIR).region.exact_pressure

    def uncertainty(T: Array, rho: Array, p: Array, at_zero: Array, added: Array) -> Array:
        widened = figure(p / BAR) * (at_zero + added) - dilute.uncertainty(T) * at_zero
        return np.where(p > 1000 * BAR, widened, excess.uncertainty(T, rho, p, at_zero, added))

    note = Note(
        "Above 1000 bar the uncertainty rises past Lemmon and Jacobsen's figure, to the most by which their nitrogen "
        "differs from the newest reference at that pressure.",
        lambda T, rho: when(rho > 0, lambda: pressure(T, rho) > 1000.001 * BAR, False),
    )
    return replace(excess, uncertainty=uncertainty, notes=(*excess.notes, note))
