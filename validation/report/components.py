"""Components: whether a nearly pure mixture meets the pure gas, and how good our estimates are."""

import warnings
from collections.abc import Iterator

import numpy as np
import thermo
from CoolProp.CoolProp import get_global_param_string

import gastransport as gt
from gastransport._base.fluids import COMPONENTS, FLUIDS, Fluid, component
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


def _estimate_errors(fluid: Fluid, output: str) -> Iterator[tuple[float, float]]:
    """Against the fits to measurements of DIPPR or VDI, with our uncertainty. Neither went into an estimate."""
    kind = thermo.ThermalConductivityGas if output == "conductivity" else thermo.ViscosityGas
    source = kind(CASRN=fluid.aliases[-1], MW=1000 * fluid.molar_mass)
    method = next((name for name in ("DIPPR_PERRY_8E", "VDI_PPDS") if name in source.all_methods), None)
    for T in (300.0, 400.0, 500.0) if method else ():
        ours = gt.explain(fluid.formula, T, output=output, out_of_range="nan")
        if (
            ours.model == "estimate"
            and ours.value > 0
            and source.T_limits[method][0] <= T <= source.T_limits[method][1]
        ):
            yield 100 * (source.calculate(T, method) / ours.value - 1), 100 * ours.uncertainty


def _checks() -> Iterator[Check]:
    for output in _OUTPUTS:
        for label, fluids, bound in (
            ("our six gases", FLUIDS, 0.1),
            ("other named gases", COMPONENTS[len(FLUIDS) :], 0.3),
        ):
            errors = np.concatenate([_pure_limit(fluid, output) for fluid in fluids])
            yield Check(f"Nearly pure against pure, {output}, {label}", errors, bound)
        yield Check("The share of the last that is over 0.1 %", np.array([100 * np.mean(np.abs(errors) > 0.1)]), 0.5)
    every = [component(name) for name in get_global_param_string("FluidsList").split(",")]
    for output in _OUTPUTS:
        errors, band = np.transpose([pair for fluid in every for pair in _estimate_errors(fluid, output)])
        yield Check(f"DIPPR or VDI against our estimates of {output}", errors)
        yield Check(
            "The share of those outside our uncertainty", np.array([100 * np.mean(np.abs(errors) > band)]), 10.0
        )


def checks() -> list[Check]:
    with warnings.catch_warnings(action="ignore", category=gt.CriticalRegionWarning):
        return list(_checks())
