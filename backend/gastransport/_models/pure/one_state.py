"""One ordinary state of a fluid that stays with CoolProp, without the cost of NumPy."""

import math

from ..._base.coolprop_loader import coolprop
from ..._base.differences import COOLPROP_STEP, THIN
from ..._base.fluids import Fluid
from ..._base.outputs import OUTPUTS
from ..._terms.model import OneState
from ..._terms.region import critical_reach
from ...eos._states import states_of
from .pure_values import COOLPROP, is_estimated, pure_values

_READERS = {"conductivity": "conductivity", "viscosity": "viscosity", "heat_capacity": "cpmass", "density": "rhomass"}
# Below this pressure, a fluid is taken to freeze at its triple point.
MAY_FREEZE_FROM = 1e6


def one_state(fluid: Fluid, p_max: float, output: str, variable: str | None) -> OneState:
    """Where every part of the output is CoolProp's own, so is the whole."""
    recipe, stock, states, record = OUTPUTS[output], coolprop(), states_of(fluid), fluid.record
    if recipe.needs_species or any(is_estimated(fluid, name) for name in recipe.transport):
        return lambda T, p, rho: math.nan
    parts = [pure_values(fluid, COOLPROP)[name] for name in recipe.correlations]
    low, high = max(part.T_min for part in parts), min(record.T_max, *(part.T_max for part in parts))
    (first, _), *others = ((getattr(stock.AbstractState, _READERS[name]), n) for name, n in recipe.powers.items())
    by_pressure, by_density, freezes = stock.PT_INPUTS, stock.DmassT_INPUTS, states.flash.has_melting_line()
    (T_reach, rho_reach), rho_critical = critical_reach(fluid), fluid.rho_critical

    def value(T: float, p: float | None, rho: float | None) -> float:
        if not low <= T <= high:
            return math.nan
        state = states.flash
        try:
            if p is None:
                state.update(by_density, rho, T)
                p = math.nan if 0 < state.Q() < 1 else state.p()
            else:
                state.update(by_pressure, p, T)
            is_critical = abs(T - fluid.T_critical) < T_reach and abs(state.rhomass() - rho_critical) < rho_reach
            may_freeze = freezes and p > MAY_FREEZE_FROM and T < 4 * record.T_triple
            if not p <= p_max or is_critical or (may_freeze and T < state.melting_line(stock.iT, stock.iP, p)):
                return math.nan
            found: float = first(state)
            for read, power in others:
                found *= read(state) ** power
        except (ValueError, RuntimeError):
            return math.nan
        return found if 0 < found < math.inf else math.nan

    def with_slopes(T: float, p: float | None, rho: float | None) -> float | list[float]:
        if (middle := value(T, p, rho)) != middle:
            return middle
        rho, state = states.flash.rhomass(), states.single_phase
        p_by_T, p_by_rho = (states.flash.first_partial_deriv(stock.iP, *pair) for pair in by_each)

        def slope(dT: float, drho: float) -> float:
            ends = []
            for sign in (-1, 1):
                state.update(by_density, rho + sign * drho, T + sign * dT)
                ends.append(first(state) * math.prod([read(state) ** power for read, power in others]))
            # What may hold a jump is left to the careful route.
            is_smooth = abs(ends[0] + ends[1] - 2 * middle) < 1e-7 * middle
            return (ends[1] - ends[0]) / (2 * (dT + drho)) if is_smooth else math.nan

        try:
            by_T = slope(COOLPROP_STEP * T, 0.0)
            by_rho = slope(0.0, min(COOLPROP_STEP * (rho + THIN * rho_critical), 0.01 * rho))
        except (ValueError, RuntimeError):
            return math.nan
        if math.isnan(by_T + by_rho):
            return math.nan
        return (
            [middle, by_T, by_rho]
            if variable == "rho"
            else [middle, by_T - by_rho * p_by_T / p_by_rho, by_rho / p_by_rho]
        )

    by_each = ((stock.iT, stock.iDmass), (stock.iDmass, stock.iT))
    return with_slopes if variable else value
