"""Where evidence shows that a founding paper's uncertainty is too hopeful or too cautious, or it states none."""

from dataclasses import replace

import numpy as np

from ..._base.fluids import AIR, CH4, CO, N2, O2, Fluid
from ..._terms.bands import UncertaintyTable
from ..._terms.model import Correlation, Excess, Note, NoteKind, interpolated
from .reference_correlations import latest_model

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
}

# Lemmon and Jacobsen's air is taken to be no surer than their nitrogen. These are the most by which that differs from
# the newest reference, by pressure in bar.
_COMPRESSED: dict[str, dict[float, float]] = {
    "conductivity": {1000: 0.05, 2000: 0.065, 10000: 0.095, 20000: 0.15},
    "viscosity": {1000: 0.05, 2000: 0.14, 5000: 0.22},
}
_WHEN_DENSE = "When dense it rises to the papers' figure for all states"
_OF_AIR = f"{_WHEN_DENSE}, and above 1000 bar to the difference of their nitrogen from the newest reference"
_PLUS = "plus our difference from their correlation"
_OF_OXYGEN = (
    f"shown for the dilute gas by the spread of references around Lemmon and Jacobsen's, {_PLUS}. {_WHEN_DENSE}"
)
# Air and oxygen have a band for the whole value. For the dilute gas it is that of Lemmon and Jacobsen's correlation.
_UNCERTAINTIES = {
    (AIR, "viscosity"): UncertaintyTable(
        {100: 0.05, 200: 0.01, 1000: 0.01, 2000: 0.03},
        {300: 0.05},
        f"Lemmon and Jacobsen's 1% for the dilute gas, which we widen outside 200–1000 K. {_OF_AIR}",
        dense_from=1.0,
        compressed=_COMPRESSED["viscosity"],
    ),
    (AIR, "conductivity"): UncertaintyTable(
        {80: 0.04, 150: 0.02, 1000: 0.02, 2000: 0.05},
        {160: 0.05, 200: 0.04, 1000: 0.04, 1400: 0.05},
        f"Lemmon and Jacobsen's 2% for the dilute gas, which we widen outside 150–1000 K, {_PLUS}. {_OF_AIR}",
        dense_from=0.5,
        compressed=_COMPRESSED["conductivity"],
    ),
    (O2, "viscosity"): UncertaintyTable(
        {100: 0.05, 200: 0.01, 700: 0.01, 2000: 0.03},
        {300: 0.05},
        _OF_OXYGEN,
        dense_from=1.0,
    ),
    (O2, "conductivity"): UncertaintyTable(
        {80: 0.04, 150: 0.02, 1000: 0.02, 2000: 0.05},
        {300: 0.05},
        _OF_OXYGEN,
        dense_from=0.5,
    ),
}


def with_uncertainty_floor(fluid: Fluid, output: str, paper: Correlation) -> Correlation:
    if (fluid, output) not in _FLOORS:
        return paper
    floor, notes = _FLOORS[fluid, output]
    kept = tuple(note for note in paper.notes if note.kind is not NoteKind.UNCERTAINTY)
    return replace(
        paper, uncertainty=lambda T: np.fmax(paper.uncertainty(T), interpolated(floor)(T)), notes=notes + kept
    )


def with_uncertainty(fluid: Fluid, output: str, dilute: Correlation, excess: Excess) -> tuple[Correlation, Excess]:
    """The terms of a default. Only air and oxygen change."""
    if (fluid, output) not in _UNCERTAINTIES:
        return dilute, excess
    reference = latest_model(fluid).dilute[output]
    return _UNCERTAINTIES[fluid, output].on(fluid, dilute, excess, lambda T: np.abs(dilute(T) / reference(T) - 1))
