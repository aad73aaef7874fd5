"""The liquid and the vapour of a mixture that coexist at a given quality, on the multi-fluid model.

The method is successive substitution of the ratios K = y/x, with one Newton step for the unknown temperature or
pressure and for each density: M. L. Michelsen and J. M. Mollerup, Thermodynamic Models, 2nd ed. (2007), chapter 12.
"""

from collections.abc import Sequence
from functools import partial

import numpy as np

from ..._base.composition import Fractions, average, of_states
from ..._base.coolprop_loader import lru_cached
from ..._base.numeric import GAS_CONSTANT, Array, Mask, Value
from ..._kernels.program import Compiled
from ..._kernels.tracing import iterate
from .._density.multi_fluid import MultiFluid
from .._density.pairs import pair
from .saturation_line import Phases

# Of the sum of the squares of the last steps, which are all relative.
_TOLERANCE, _MOST_STEPS = 1e-17, 600
# Two phases whose densities are nearer than this are the trivial solution, in which both are the feed.
_LEAST_RATIO = 1.03
# A state that a start from Wilson's ratios misses is reached in steps. They start from this share of its T or p, or for
# a cold one from the second share of the mean critical T or p. Each ln K then makes only part of its step, which
# stops a swing.
_FROM_BELOW, _FROM_ABOVE, _WALK_STEPS, _DAMPING = {True: 0.85, False: 0.25}, {True: 0.75, False: 0.15}, 16, 0.5
_WILSON = 5.373
# A phase's fugacities mean nothing until its density is this near: the liquid's δ, and the vapour's ln δ.
_LIQUID_NEAR, _VAPOUR_NEAR = 0.05, 0.1
# The longest steps, which keep each phase on its own branch: of ln K, of ln p or ln T, and of the liquid's δ.
_K_STEP, _UNKNOWN_STEP, _LIQUID_STEPS = 3.0, {True: 1.0, False: 0.03}, (-0.1, 0.2)


def _normalised(amounts: Sequence[Value]) -> list[Value]:
    inverse = 1 / sum(amounts)
    return [amount * inverse for amount in amounts]


def _split(z: Fractions, ratios: Sequence[Array], share: Value) -> tuple[list[Value], list[Value]]:
    """The amounts in the liquid and in the vapour, if this `share` of the moles is vapour."""
    liquid = [amount / (1 - share + share * K) for amount, K in zip(z, ratios, strict=True)]
    return liquid, [amount * K for amount, K in zip(liquid, ratios, strict=True)]


class Coexistence:
    """A solution is the logarithm of the unknown, the vapour's share of the moles, both δ, and each ln K."""

    def __init__(self, eos: MultiFluid, by_T: bool) -> None:
        self._eos, self._by_T, self._count = eos, by_T, len(eos.fluids)
        self._from_nothing = Compiled(lambda given, Q, *z: self._solved(given, Q, z, self._start(given, Q, z), 1.0), 2)
        self._from_start = Compiled(
            lambda given, Q, *x: self._solved(given, Q, x[: self._count], x[self._count :], _DAMPING), 2
        )

    def _state(self, given: Array, log_unknown: Value) -> tuple[Array, Array]:
        return (given, np.exp(log_unknown)) if self._by_T else (np.exp(log_unknown), given)

    def _start(self, given: Array, Q: Array, z: Fractions) -> list[Value]:
        """A first guess from Wilson's K-values."""
        eos, records = self._eos, [fluid.record for fluid in self._eos.fluids]

        def vapour_pressures(T: Array) -> list[Array]:
            return [r.p_critical * np.exp(_WILSON * (1 + r.acentric_factor) * (1 - r.T_critical / T)) for r in records]

        def log_pressure(T: Array) -> Array:
            own = vapour_pressures(T)
            return (1 - Q) * np.log(average(z, own)) - Q * np.log(average(z, [1 / p for p in own]))

        T_reducing = eos.reducing(z, pair)[0] + 0.0 * given
        T = given if self._by_T else 0.8 * T_reducing
        for _ in range(0 if self._by_T else 3):
            here = log_pressure(T)
            T = T / np.clip(1 + 0.01 * (np.log(given) - here) / (log_pressure(T / 1.01) - here), 0.5, 2.0)
        # Wilson's pressure is far too high for a dissolved gas, and from there the two phases would merge.
        p_critical = average(z, [r.p_critical for r in records])
        p = np.minimum(np.exp(log_pressure(T)), p_critical) if self._by_T else given
        ratios = [own / p for own in vapour_pressures(T)]
        liquid, vapour = map(_normalised, _split(z, ratios, Q))
        T_liquid, volume = eos.reducing(liquid, pair)
        cold = np.maximum(1 - T / T_liquid, 0.02)
        # Guggenheim's line for the saturated liquid. Its root is sought at a pressure at which it surely has one.
        rho = eos.root(
            T,
            np.maximum(p, p_critical),
            liquid,
            lambda: 1 + 0.75 * cold + 1.75 * np.cbrt(cold),
        )
        ideal = p * eos.reducing(vapour, pair)[1] / (GAS_CONSTANT * T)
        deltas = np.maximum(rho * volume / eos.molar_mass(liquid), 1.3), np.minimum(ideal, 0.5)
        return [np.log(p if self._by_T else T), Q, *deltas, *map(np.log, ratios)]

    def _step(self, given: Array, Q: Array, z: Fractions, damping: float, *solution: Array) -> tuple[list[Value], Mask]:
        eos, (log_unknown, share, *deltas), logs = self._eos, solution[:4], solution[4:]
        (T, p), fractions = self._state(given, log_unknown), self._fractions(z, solution)
        states, ideals, fugacities = [], [], []
        for x, delta in zip(fractions, deltas, strict=True):
            volume = eos.reducing(x, pair)[1]
            rho = delta * eos.molar_mass(x) / volume
            states.append(eos.at(T, rho, x))
            ideals.append(p * volume / (GAS_CONSTANT * T))
            fugacities.append(eos.log_fugacities(T, p, rho, x))
        (liquid_state, vapour_state), (liquid, vapour) = states, deltas
        off_liquid = (ideals[0] - liquid * (1 + liquid_state.d)) / liquid_state.reduced_dp_drho
        off_vapour = (
            np.log(ideals[1] / (vapour * (1 + vapour_state.d))) * (1 + vapour_state.d) / vapour_state.reduced_dp_drho
        )
        is_liquid, is_vapour = (
            liquid_state.reduced_dp_drho > 0,
            (vapour_state.reduced_dp_drho > 0) & (vapour_state.d > -1),
        )
        is_near = is_liquid & is_vapour & (abs(off_liquid) < _LIQUID_NEAR) & (abs(off_vapour) < _VAPOUR_NEAR)
        changes = [
            np.where(is_near, damping * np.clip(a - b - log, -_K_STEP, _K_STEP), 0.0)
            for a, b, log in zip(*fugacities, logs, strict=True)
        ]
        ratios = [np.exp(log + change) for log, change in zip(logs, changes, strict=True)]
        x, y = _split(z, ratios, share)
        in_vapour = [share * K / (1 - share + share * K) for K in ratios]
        weight = 1 - average(y, in_vapour) / sum(y) + average(x, in_vapour) / sum(x)
        # How each ln K changes with the logarithm of the unknown. In the liquid, a gas has about its own size.
        slope = (
            ideals[1] * (1 / liquid - 1 / vapour)
            if self._by_T
            else vapour_state.t + vapour_state.d - liquid_state.t - liquid_state.d
        )
        most = _UNKNOWN_STEP[self._by_T]
        step = np.where(is_near, np.clip(np.log(sum(x) / sum(y)) / (slope * weight), -most, most), 0.0)
        by_liquid, by_vapour = (
            (ideal / delta if self._by_T else one.dt - ideal / delta) / one.reduced_dp_drho
            for ideal, delta, one in zip(ideals, deltas, states, strict=True)
        )
        liquid_step = np.clip(off_liquid + liquid * by_liquid * step, *_LIQUID_STEPS)
        # A dense vapour is near its spinodal, so its ln δ may rise only a little.
        vapour_step = np.clip(off_vapour + by_vapour * step, -2.0, 0.5 / (0.5 + 4 * vapour))
        # A phase that is unstable is pushed back towards its own branch.
        to_liquid, to_vapour = np.where(is_liquid, liquid_step, 0.1), np.where(is_vapour, vapour_step, -0.2)
        moles = Q * eos.molar_mass(fractions[0]), (1 - Q) * eos.molar_mass(fractions[1])
        new_share = moles[0] / (moles[0] + moles[1])
        size = average([a + b for a, b in zip(*fractions, strict=True)], [change * change for change in changes])
        size = size + step * step + to_liquid * to_liquid + to_vapour * to_vapour + (new_share - share) ** 2
        moved = [log + change + slope * step for log, change in zip(logs, changes, strict=True)]
        goes_on = (size > _TOLERANCE) & (liquid > _LEAST_RATIO * vapour)
        return [log_unknown + step, new_share, liquid + to_liquid, vapour * np.exp(to_vapour), *moved], goes_on

    def _fractions(self, z: Fractions, solution: Sequence[Value]) -> list[list[Value]]:
        return list(map(_normalised, _split(z, [np.exp(log) for log in solution[4:]], solution[1])))

    def _solved(
        self, given: Array, Q: Array, z: Fractions, start: Sequence[Value], damping: float
    ) -> tuple[Array, ...]:
        """Iterate to the solution. Its first element is NaN if there is none."""
        failed, first, *others = iterate(partial(self._step, given, Q, z, damping), start, _MOST_STEPS, given > 0)
        # The loop also ends where a phase is lost, so one more step shows whether this is a solution.
        again = self._step(given, Q, z, damping, first, *others)[0]
        is_still = sum(abs(new - old) for new, old in zip(again[:4], (first, *others), strict=False)) < 1e-6
        return np.where(~failed & is_still & (others[1] > _LEAST_RATIO * others[2]), first, np.nan), *others

    def _phases(self, given: Array, z: Fractions, solution: Sequence[Array]) -> Phases:
        eos, (T, p), fractions = self._eos, self._state(given, solution[0]), self._fractions(z, solution)
        liquid, vapour = (
            d * eos.molar_mass(x) / eos.reducing(x, pair)[1] for d, x in zip(solution[2:4], fractions, strict=True)
        )
        return Phases(np.where(np.isnan(solution[0]), np.nan, T), p, liquid, vapour, *fractions)

    def quickly(self, given: Array, Q: Array, z: Fractions) -> Phases:
        """The two phases by a method that compiles, but may miss a state near the critical point. T is then NaN."""
        return self._phases(given, z, self._from_nothing(given, Q, *z))

    def phases(self, given: Array, Q: Array, z: Fractions) -> Phases:
        """The two phases at arrays of states. T is NaN where there are no two phases."""
        solution = self._from_nothing(given, Q, *z)
        if len(missed := np.flatnonzero(np.isnan(solution[0]) & (given + Q > 0))):
            solution[:, missed] = self._by_walking(given[missed], Q[missed], of_states(z, missed))
        return self._phases(given, z, solution)

    def _by_walking(self, given: Array, Q: Array, z: Fractions) -> Array:
        """Along the line from nearer its middle, in steps that get shorter."""
        z, way = [amount + 0.0 * given for amount in z], np.linspace(1, 0, _WALK_STEPS + 1) ** 2
        critical = [fluid.T_critical if self._by_T else fluid.record.p_critical for fluid in self._eos.fluids]
        middle = _FROM_ABOVE[self._by_T] * average(z, critical)
        factor = np.where(given < middle, middle / given, _FROM_BELOW[self._by_T])
        solution = self._from_nothing(given * factor, Q, *z)
        for left in way[1:]:
            goal = np.where(np.isnan(solution[0]), np.nan, given * factor**left)
            solution = self._from_start(goal, Q, *z, *solution)
        return np.asarray(solution)


coexistence = lru_cached(64)(Coexistence)
