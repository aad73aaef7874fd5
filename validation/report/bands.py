"""Whether our bands hold other references, for every fluid of CoolProp's, and our heat capacities the TRC tables."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import thermo
from chemicals import heat_capacity
from CoolProp.CoolProp import PropsSI, get_global_param_string

import gastransport as gt
from gastransport._base.fluids import FOUNDING_FLUIDS, O2, OWN_FLUIDS, Fluid, component
from gastransport._models.pure.lookup import best_record
from gastransport._papers import kestin_1984
from gastransport._terms.record import Method

from ..common.checks import Check, relative

_SOURCES = {
    ("viscosity", "gas"): thermo.ViscosityGas,
    ("viscosity", "liquid"): thermo.ViscosityLiquid,
    ("conductivity", "gas"): thermo.ThermalConductivityGas,
    ("conductivity", "liquid"): thermo.ThermalConductivityLiquid,
}
_REDUCED = {"gas": (0.7, 0.85, 1.0, 1.2, 1.5), "liquid": (0.55, 0.65, 0.75, 0.85, 0.92)}
_NIST, _FITS = "REFPROP_FIT", ("DIPPR_PERRY_8E", "VDI_PPDS")


def _fluids() -> list[Fluid]:
    every = map(component, get_global_param_string("FluidsList").split(","))
    # Blends and spin isomers have no CAS number of their own.
    return [fluid for fluid in every if fluid.record.cas[-1].isdigit() and fluid not in FOUNDING_FLUIDS]


def _compared(
    fluid: Fluid, output: str, phase: str, methods: tuple[str, ...], kelvin: list[float]
) -> Iterator[tuple[float, float]]:
    """Each reference's deviation from our value, with our band, in percent."""
    source = _SOURCES[output, phase](CASRN=fluid.record.cas, MW=1000 * fluid.molar_mass)
    for method in (name for name in methods if name in source.all_methods):
        low, high = source.T_limits[method]
        for T in (T for T in kelvin if max(low, fluid.record.T_triple) <= T <= high):
            rho = PropsSI("D", "T", T, "Q", 0, fluid.coolprop_name) if phase == "liquid" else 0.0
            ours = gt.explain(fluid.formula, T, rho=rho, output=output, out_of_range="nan")
            if np.isfinite(ours.uncertainty):
                yield 100 * (source.calculate(T, method) / ours.value - 1), 100 * ours.uncertainty


def _outside(name: str, rows: list[tuple[float, float]], bound: float | None) -> Check:
    deviations, band = np.transpose(rows)
    return Check(name, np.array([100 * np.mean(np.abs(deviations) > band)]), bound)


def _by_kind(output: str, phase: str) -> dict[str, list[tuple[float, float]]]:
    found: dict[str, list[tuple[float, float]]] = defaultdict(list)
    for fluid in (fluid for fluid in _fluids() if fluid not in OWN_FLUIDS):
        method = best_record(fluid, output).method
        # NIST's program has the same reference correlations as CoolProp, so it is no test of those.
        methods = (_NIST,) if phase == "liquid" else _FITS if method is Method.CORRELATION else (_NIST, *_FITS)
        kelvin = [reduced * fluid.T_critical for reduced in _REDUCED[phase]]
        is_atom = fluid in kestin_1984.GASES and phase == "gas"
        found["Ne, Kr and Xe" if is_atom else method.value] += _compared(fluid, output, phase, methods, kelvin)
    return {name: rows for name, rows in sorted(found.items()) if rows}


def checks() -> Iterator[Check]:
    every = []
    for output, phase in _SOURCES:
        for name, rows in _by_kind(output, phase).items():
            deviations, band = np.transpose(rows)
            inside = f"{100 * np.mean(np.abs(deviations) <= band):.0f} % inside ±{np.median(band):.3g}"
            yield Check(f"{phase.capitalize()} {output}, {name}: {inside}", deviations)
            every += rows
    yield _outside(f"**The share of all {len(every)} that is outside**", every, 5.0)
    kelvin = np.arange(100.0, 1501, 50).tolist()
    rows = [
        row for output in ("viscosity", "conductivity") for row in _compared(O2, output, "gas", (_NIST, *_FITS), kelvin)
    ]
    yield _outside(f"**O2 at 100–1500 K: the share of {len(rows)} that is outside**", rows, 5.0)


def heat_capacity_checks() -> Iterator[Check]:
    table = heat_capacity.TRC_gas_data
    for T in (1000.0, 1500.0):
        pairs = []
        for fluid in _fluids():
            if fluid.record.cas in table.index and fluid.record.T_max < T <= (row := table.loc[fluid.record.cas]).Tmax:
                ours = gt.explain(fluid.formula, T, output="heat_capacity").value * fluid.molar_mass
                pairs.append((ours, heat_capacity.TRCCp(T, *(row[f"a{i}"] for i in range(8)))))
        every = relative(f"Ideal-gas heat capacity at {T:g} K", *np.transpose(pairs))
        yield every
        yield Check("The size that 95 % of those stay within", np.percentile(np.abs(every.deviations), [95]), 5.0)
