"""Whether a nearly pure mixture meets the pure gas."""

from collections.abc import Iterator

import numpy as np

import gastransport as gt
from gastransport._base.fluids import COMPONENTS, OWN_FLUIDS, Fluid
from gastransport._base.numeric import Array

from ..common.checks import Check

_OUTPUTS = ("conductivity", "viscosity")


def _pure_limit(fluid: Fluid, output: str) -> Array:
    """Rows of the deviation in percent, the pure fluid's band, and whether it is a liquid."""
    random = np.random.default_rng(3)
    T = np.r_[fluid.T_critical * np.exp(random.uniform(-0.7, 1, 400)), np.exp(random.uniform(4, 7.6, 200))]
    p, trace = 10 ** random.uniform(3, 8, len(T)), "Ar" if fluid.formula != "Ar" else "N2"
    alone, mixed = (
        gt.explain(name, T, p, output=output, out_of_range="nan")
        for name in (fluid.formula, {fluid.formula: 1.0, trace: 1e-8})
    )
    is_liquid = (T < 0.9 * fluid.T_critical) & (alone.density > fluid.rho_critical)
    rows = np.array([100 * (mixed.value / alone.value - 1), 100 * alone.uncertainty, is_liquid])
    return rows[:, np.isfinite(alone.uncertainty + mixed.uncertainty)]


def checks() -> Iterator[Check]:
    for output in _OUTPUTS:
        name = f"Nearly pure against pure, {output}"
        yield Check(f"{name}, our own fluids", np.hstack([_pure_limit(fluid, output)[0] for fluid in OWN_FLUIDS]), 0.1)
        errors, bands, is_liquid = np.hstack([_pure_limit(fluid, output) for fluid in COMPONENTS[len(OWN_FLUIDS) :]])
        yield Check(f"{name}, other named gases", errors[is_liquid == 0], 0.3)
        # Where CoolProp's cold liquid runs wild, as pentane does, a mixture does not follow it.
        yield Check(f"{name}, their liquids", errors[is_liquid == 1])
        yield Check("The same over the pure liquid's band", (errors / bands)[is_liquid == 1], 1.0, "ratio")
        yield Check(
            "The share of those gases and liquids that is over 0.1 %",
            np.array([100 * np.mean(np.abs(errors) > 0.1)]),
            0.5,
        )
