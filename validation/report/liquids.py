"""Liquid mixtures against references that our rule was not fitted to."""

from collections.abc import Iterator

import numpy as np
from CoolProp.CoolProp import PropsSI

import gastransport as gt
from gastransport._base.numeric import BAR, Array

from ..common.checks import Check, relative

# The most, in percent, by which each blend may differ on average.
_MEAN = {"viscosity": 5.0, "conductivity": 8.0}
# By the principle of congruence, alkanes with the same mean length are alike. It does not hold for methane.
_CONGRUENT = {
    "C2:0.5,nC4:0.5": ("Propane", 120, 300),
    "C3:0.5,nC9:0.5": ("n-Hexane", 250, 400),
    "nC6:0.5,nC10:0.5": ("n-Octane", 250, 450),
    "nC6:0.5,n-Dodecane:0.5": ("n-Nonane", 270, 400),
}
_NEARLY_PURE = ("CH4", "N2", "CO2", "C3H8", "n-Heptane", "Toluene", "R134a", "R32", "R1234yf", "R143a")


def _liquid_states(fluid: str, T: Array) -> tuple[Array, Array]:
    """Just above the bubble pressure, and 100 bar above it."""
    p = 1.1 * PropsSI("P", "T", T, "Q", 0, fluid) + BAR
    return np.r_[T, T], np.r_[p, p + 100 * BAR]


def _comparisons(output: str) -> Iterator[tuple[str, str, Array, Array, float | None]]:
    for blend in ("R410A", "R407C", "R404A", "R507A"):
        yield f"{blend}.mix", blend, *_liquid_states(blend, np.arange(240.0, 321, 10)), _MEAN[output]
    yield "Air.mix", "Air", *_liquid_states("Air", np.arange(65.0, 111, 5)), None
    for mixture, (alkane, coldest, hottest) in _CONGRUENT.items():
        T, p = np.meshgrid(np.linspace(coldest, hottest, 5), [50e5, 500e5])
        yield mixture, alkane, T.ravel(), p.ravel(), None


def checks() -> Iterator[Check]:
    is_outside = []
    for output in _MEAN:
        for mixture, reference, T, p, most in _comparisons(output):
            ours, theirs = gt.explain(mixture, T, p, output=output), PropsSI(output, "T", T, "P", p, reference)
            name = f"{mixture} against {reference}, {output}, {T.min():g}–{T.max():g} K"
            yield (found := relative(f"{name}, band ±{100 * np.nanmedian(ours.uncertainty):.0f}", ours.value, theirs))
            if most:
                yield Check("The mean size of those", np.abs(found.deviations).mean(keepdims=True), most)
            is_outside += list((np.abs(theirs / ours.value - 1) > ours.uncertainty)[np.isfinite(ours.uncertainty)])
    yield Check(f"**The share of all {len(is_outside)} outside the band**", np.array([100 * np.mean(is_outside)]), 5.0)
    for output in _MEAN:
        pairs = []
        for fluid in _NEARLY_PURE:
            name = "Methane" if fluid == "CH4" else fluid.replace("C3H8", "Propane")
            T, p = _liquid_states(name, np.linspace(PropsSI("Tmin", name) + 15, 0.96 * PropsSI("Tcrit", name), 20))
            pairs.append([getattr(gt, output)(one, T, p) for one in ({fluid: 1 - 1e-7, "Ar": 1e-7}, fluid)])
        mixed, alone = np.hstack(pairs)
        yield relative(f"Ten liquids with a trace of argon against each alone, {output}", mixed, alone, 1.0)
