"""The two things that we fit, because the scans lost them. Each is tested on rows that its fit did not see."""

import numpy as np
from CoolProp.CoolProp import PropsSI
from scipy.optimize import least_squares, minimize_scalar

from gastransport import published
from gastransport._base.numeric import GAS_CONSTANT, Array
from gastransport._papers import hanley_ely_1973, stephan_laesecke_1985

from ..common.data import HANLEY_ELY_PROPERTIES, table

DEW_FIT_TEMPERATURES = np.array([130.0, 131.0, 131.5, 132.0, 132.25, 132.5])


def ideal_heat_capacity(fluid: str, T: Array) -> Array:
    """Molar Cp. The paper does not print its heat capacities, so these are CoolProp's."""
    return np.asarray(PropsSI("Cp0molar", "T", T, "Dmolar", 1e-9, fluid))


def theory_conductivity(fluid: str, T: Array, Z: Array) -> Array:
    internal = ideal_heat_capacity(fluid, T) - 2.5 * GAS_CONSTANT
    return np.asarray(published.hanley_ely_gas(fluid).conductivity(T, np.maximum(internal, 0.0), Z))


def conductivity_rows(fluid: str, seen_by_fit: bool) -> tuple[Array, Array]:
    """T and W/(m K) from Table 4 or 5. The fit sees every third row. Table 4's outlier at 80 K is in neither set."""
    T, printed = table(HANLEY_ELY_PROPERTIES[fluid], "T_K", "conductivity_mW_cm_K")
    if fluid == "N2":
        T, printed = T[T > 80], printed[T > 80]
    chosen = (np.arange(len(T)) % 3 == 0) == seen_by_fit
    return T[chosen], printed[chosen] / 10


def fit_collision_number(fluid: str) -> list[float]:
    """The four parameters of `collision_number_form`."""
    T, printed = conductivity_rows(fluid, seen_by_fit=True)

    def deviations(parameters: list[float]) -> Array:
        return theory_conductivity(fluid, T, hanley_ely_1973.collision_number_form(T, parameters)) / printed - 1

    return [float(x) for x in least_squares(deviations, [7, 4, 0.5, 0]).x]


def fit_dew_line() -> float:
    """A₄ of air's dew line, from CoolProp's next to the critical point."""
    reference = PropsSI("P", "T", DEW_FIT_TEMPERATURES, "Q", 1, "Air")

    def misfit(A4: float) -> float:
        return float(np.sum((stephan_laesecke_1985.dew_pressure(DEW_FIT_TEMPERATURES, A4) / reference - 1) ** 2))

    return float(minimize_scalar(misfit, bounds=(10, 2000), method="bounded").x)
