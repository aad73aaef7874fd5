"""Data reduction for a guarded parallel-plate conductivity cell, after Nuttall and Ginnings (1957).

Every argument is an SI number or a pint quantity; if any has units, the result has. Equation numbers are the paper's.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ._base.numeric import ATMOSPHERE, GAS_CONSTANT, VACUUM_PERMITTIVITY, ZERO_CELSIUS, Array
from ._boundary.containers import elementwise
from ._boundary.inputs import common_shape, positive_si, to_si
from ._boundary.units import with_unit
from ._errors import TransportError

__all__ = [
    "ZeroPower",
    "apparent_conductivity",
    "extrapolate_to_zero_power",
    "jump_corrected",
    "radiated_power",
    "vacuum_capacitance",
]

_AMAGAT = ATMOSPHERE / (GAS_CONSTANT * ZERO_CELSIUS)  # mol/m³
_MAY_BE_ZERO = ("radiated", "molar_density")


def _readings(**named: tuple[object, str]) -> tuple[list[Array], list[type | None]]:
    """Check each (value, SI unit) and convert it to an array. The inputs' quantity types are returned too."""
    converted = {name: (to_si if name in _MAY_BE_ZERO else positive_si)(name, *given) for name, given in named.items()}
    for name, (array, _) in converted.items():
        if ((array < 0) | np.isinf(array)).any():
            raise TransportError(f"{name} must be finite and not negative.")
    common_shape(**{name: array for name, (array, _) in converted.items()})
    return [array for array, _ in converted.values()], [quantity for _, quantity in converted.values()]


@elementwise
def radiated_power(T: object, delta_T: object, coefficient: object) -> Any:
    """Eq. 5: B T³ ΔT, in W. The coefficient B, in W/K⁴, comes from runs with the cell evacuated."""
    (T, delta_T, B), units = _readings(T=(T, "K"), delta_T=(delta_T, "delta_K"), coefficient=(coefficient, "W/K^4"))
    return with_unit(B * T**3 * delta_T, "W", *units)


@elementwise
def vacuum_capacitance(
    capacitance: object, molar_density: object, clausius_mossotti: object = 1953e-7 / _AMAGAT
) -> Any:
    """Eq. 6: the capacitance measured in the gas over its dielectric constant ε, where (ε − 1)/(ε + 2) = D ρ.

    D is in m³/mol. The default is the paper's for nitrogen.
    """
    (C, density, D), units = _readings(
        capacitance=(capacitance, "F"),
        molar_density=(molar_density, "mol/m^3"),
        clausius_mossotti=(clausius_mossotti, "m^3/mol"),
    )
    if (D * density >= 1).any():
        raise TransportError("clausius_mossotti × molar_density must be below 1. Check their units.")
    return with_unit(C * (1 - D * density) / (1 + 2 * D * density), "F", *units)


@elementwise
def apparent_conductivity(power: object, delta_T: object, capacitance: object, radiated: object = 0.0) -> Any:
    """Eq. 2: ε₀ (W − W_r) / (C ΔT), in W/(m K), with C the capacitance between the plates in vacuum.

    >>> round(apparent_conductivity(0.05107, 1.647, 9.786e-12, radiated=0.00027), 5)
    0.02791
    """
    (W, delta_T, C, W_r), units = _readings(
        power=(power, "W"), delta_T=(delta_T, "delta_K"), capacitance=(capacitance, "F"), radiated=(radiated, "W")
    )
    if (W_r >= W).any():
        raise TransportError("radiated must be less than power: nothing is left for conduction.")
    if (C > 1e-6).any():
        raise TransportError(f"capacitance is {C.max():g} F, too large for a cell. A bare number is in farad, not pF.")
    return with_unit(VACUUM_PERMITTIVITY * (W - W_r) / (C * delta_T), "W/m/K", *units)


@elementwise
def jump_corrected(
    conductivity: object,
    T: object,
    p: object,
    *,
    gap: object,
    accommodation: object,
    heat_capacity: object,
    molar_mass: object,
) -> Any:
    """Eqs. 7 and 8: the conductivity, corrected for the temperature jump at both walls. It matters at low pressure.

    `heat_capacity` is the gas's specific heat at constant volume, in J/(kg K), and `molar_mass` is in kg/mol.
    """
    (k, T, p, gap, a, cv, M), units = _readings(
        conductivity=(conductivity, "W/m/K"),
        T=(T, "K"),
        p=(p, "Pa"),
        gap=(gap, "m"),
        accommodation=(accommodation, "dimensionless"),
        heat_capacity=(heat_capacity, "J/kg/K"),
        molar_mass=(molar_mass, "kg/mol"),
    )
    if (a > 1).any() or (M > 1).any():
        raise TransportError("accommodation must be at most 1, and molar_mass in kg/mol (nitrogen's is 0.028).")
    R = GAS_CONSTANT / M
    # (γ + 1) cᵥ = 2cᵥ + R
    distance = (2 - a) / a * np.sqrt(2 * np.pi * R * T) * k / ((2 * cv + R) * p)
    return with_unit(k * (1 + 2 * distance / gap), "W/m/K", *units)


@dataclass(frozen=True)
class ZeroPower:
    """The conductivity free of convection. `residuals` are the readings' relative deviations from the line."""

    conductivity: Any
    residuals: Array


@elementwise
def extrapolate_to_zero_power(
    power: object, conductivity: object, T: object, *, at: object, slope: object
) -> ZeroPower:
    """Move readings at nearby temperatures `T` to `at`, along `slope` (dλ/dT), and fit a straight line in power."""
    readings, units = _readings(power=(power, "W"), conductivity=(conductivity, "W/m/K"), T=(T, "K"))
    W, k, T = np.broadcast_arrays(*readings)
    (at, at_unit), (slope, slope_unit) = positive_si("at", at, "K"), to_si("slope", slope, "W/m/K^2")
    if W.ndim != 1 or np.unique(W).size < 2 or at.ndim or slope.ndim:
        raise TransportError("Give a list of readings at two or more different powers, with one `at` and one `slope`.")
    moved = k + slope * (at - T)
    if not np.isfinite(moved + W).all():
        raise TransportError(f"Reading {int(np.isfinite(moved + W).argmin())} has a missing value. Leave it out.")
    line = np.polynomial.Polynomial.fit(W, moved, 1)
    if not line(0.0) > 0:
        raise TransportError("The readings extrapolate to a conductivity that is not positive. Check them.")
    return ZeroPower(with_unit(line(0.0), "W/m/K", *units, at_unit, slope_unit), moved / line(W) - 1)
