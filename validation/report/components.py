"""Whether a nearly pure mixture meets the pure gas."""

import warnings
from collections.abc import Iterator

import numpy as np

import gastransport as gt
from gastransport._base.fluids import COMPONENTS, OWN_FLUIDS, Fluid
from gastransport._base.numeric import Array

from ..common.checks import Check

_OUTPUTS = ("conductivity", "viscosity")


def _pure_limit(fluid: Fluid, output: str) -> Array:
    random = np.random.default_rng(3)
    T = np.r_[fluid.T_critical * np.exp(random.uniform(-0.7, 1, 400)), np.exp(random.uniform(4, 7.6, 200))]
    p, trace = 10 ** random.uniform(3, 8, len(T)), "Ar" if fluid.formula != "Ar" else "N2"
    alone, mixed = (
        gt.explain(name, T, p, output=output, out_of_range="nan")
        for name in (fluid.formula, {fluid.formula: 1.0, trace: 1e-8})
    )
    return 100 * (mixed.value / alone.value - 1)[np.isfinite(alone.uncertainty + mixed.uncertainty)]


def _checks() -> Iterator[Check]:
    for output in _OUTPUTS:
        for label, fluids, bound in (
            ("our own gases", OWN_FLUIDS, 0.1),
            ("other named gases", COMPONENTS[len(OWN_FLUIDS) :], 0.3),
        ):
            errors = np.concatenate([_pure_limit(fluid, output) for fluid in fluids])
            yield Check(f"Nearly pure against pure, {output}, {label}", errors, bound)
        yield Check("The share of the last that is over 0.1 %", np.array([100 * np.mean(np.abs(errors) > 0.1)]), 0.5)


def checks() -> list[Check]:
    with warnings.catch_warnings(action="ignore", category=gt.CriticalRegionWarning):
        return list(_checks())
