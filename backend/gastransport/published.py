"""The papers' own gases and auxiliary equations, for use with `gastransport.kinetic`."""

from typing import Any

from ._base.fluids import CF4, CH4, CO, N2, O2, find
from ._boundary.containers import elementwise
from ._boundary.inputs import common_shape, positive_si, within
from ._boundary.units import with_unit
from ._papers import assael_1990, hanley_ely_1973, millat_wakeham_1989, nuttall_ginnings_1957, stephan_laesecke_1985
from .kinetic import Gas, PolyatomicGas

__all__ = [
    "air_bubble_pressure",
    "air_dew_pressure",
    "cross_sections",
    "hanley_ely_collision_number",
    "hanley_ely_gas",
    "nuttall_ginnings_eucken",
]


def hanley_ely_gas(fluid: str) -> Gas:
    """N2 or O2 with the parameters of Hanley and Ely's Table 3."""
    return hanley_ely_1973.GASES[find(fluid, (N2, O2), "Hanley–Ely gas")]


@elementwise
def hanley_ely_collision_number(fluid: str, T: object) -> Any:
    """The rotational collision number Z of N2 or O2, 80–2000 K. It is fitted to the paper's conductivity tables."""
    T, quantity = within("T", T, "K", hanley_ely_1973.T_RANGE)
    Z = hanley_ely_1973.collision_number(find(fluid, (N2, O2), "Hanley–Ely gas"), T)
    return with_unit(Z, "dimensionless", quantity)


def cross_sections(fluid: str) -> PolyatomicGas:
    """N2 or CO with the cross sections of Millat and Wakeham; CH4 or CF4 with those of Assael et al."""
    gas = find(fluid, (N2, CO, CH4, CF4), "gas with cross sections")
    return (millat_wakeham_1989 if gas in (N2, CO) else assael_1990).polyatomic_gas(gas)


@elementwise
def air_bubble_pressure(T: object) -> Any:
    """The pressure in Pa below which liquid air boils, 60–132.52 K: Stephan and Laesecke's Eq. 3."""
    T, quantity = within("T", T, "K", (60, stephan_laesecke_1985.T_CRITICAL))
    return with_unit(stephan_laesecke_1985.bubble_pressure(T), "Pa", quantity)


@elementwise
def air_dew_pressure(T: object) -> Any:
    """The pressure in Pa above which air condenses, 60–132.52 K: their Eq. 2, with its lost A₄ fitted."""
    T, quantity = within("T", T, "K", (60, stephan_laesecke_1985.T_CRITICAL))
    return with_unit(stephan_laesecke_1985.dew_pressure(T), "Pa", quantity)


@elementwise
def nuttall_ginnings_eucken(viscosity: object, heat_capacity: object) -> Any:
    """Nitrogen's conductivity at 0.7 atm by their Eq. 9, λ = 1.059 η (cᵥ + 9R/4), with cᵥ in J/(kg K).

    The factor was fitted with viscosities of 1955. Ours give up to 2.3 % more than the paper's table.
    """
    eta, eta_quantity = positive_si("viscosity", viscosity, "Pa s")
    cv, cv_quantity = positive_si("heat_capacity", heat_capacity, "J/kg/K")
    common_shape(viscosity=eta, heat_capacity=cv)
    return with_unit(nuttall_ginnings_1957.eucken_conductivity(eta, cv), "W/m/K", eta_quantity, cv_quantity)
