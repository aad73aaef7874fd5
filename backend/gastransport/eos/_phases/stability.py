"""Whether a mixture stays one phase: Michelsen's tangent-plane test, on the equation in `cubic`."""

import math
from collections.abc import Callable, Sequence
from functools import partial, reduce
from operator import or_

import numpy as np

from ..._base.composition import Fractions, average, without_air
from ..._base.fluids import H2O, Fluid
from ..._base.linear import eliminated
from ..._base.numeric import BAR, GAS_CONSTANT, Array, Mask, Value, when
from ..._kernels.program import Compiled
from ..._kernels.tracing import iterate
from .constants import heat_of_fusion, interaction, is_polar_solvent
from .cubic import CRITICAL_PACKING, attraction_integral, cubic_fluid, log_fugacity, roots, stable_root

# A component at or below this is left out. Even if all of it condensed, no value would move.
_NEGLIGIBLE = 1.0001e-6
_MOST_STEPS = 200
# Water may exceed saturation by this much, and by the second figure for each bar. References differ by as much.
_WATER_MARGIN = 0.004, 0.001
# A pure fluid has this stability determinant about 3 % above its critical temperature.
CRITICAL_DETERMINANT = 0.07
# A critical point is known only to a kelvin or so. There, a split that gains less than this, over RT, is not believed.
_CRITICAL_TOLERANCE = 1e-4
# What `outcome` gives for one phase. Otherwise it gives the place of the component that the new phase gains most of.
ONE_PHASE = -1.0
# It adds one of these if that phase is a vapour, a second liquid or a solid.
BOILS, SEPARATES, FREEZES = 1000, 2000, 3000
# It gives one of these for one phase that is in doubt: it is near its dew or its bubble line, or may be two liquids.
NEAR_DEW, NEAR_BUBBLE, MAY_SEPARATE = -2.0, -3.0, -4.0
# A phase that would cost less than this, over RT, is near. The cubic has been seen to be off by as much.
_NEAR = 0.15
# A second liquid must gain this much to be believed. Hexane and perfluorohexane mix where the cubic gains less.
_SURE_GAIN = 0.06
# With more of a polar solvent than this, a second liquid is never believed.
_MOST_SOLVENT = 0.01
# From this packing on, a phase is clearly a liquid.
_LIQUID = 1.8 * CRITICAL_PACKING
# In J/(mol K), for a liquid's component whose heat of fusion we lack. It is on the low side, so as to refuse late.
_ENTROPY_OF_FUSION = 30.0
# Where the energies of liquid and vapour, over RT, differ by less than this, the cubic may pick the wrong one.
# The second figure is for the part of the attraction that is due to the interaction parameters.
_CLOSE = 0.04, 0.25
# Nothing condenses below this sum of x p/p_sat, which errs on the high side, and nothing boils below this packing.
_MAY_CONDENSE_FROM, _MAY_BOIL_FROM = 0.1, 0.08
# Only within this share of the critical packing can the stability determinant be as small as at a critical point.
_CRITICAL_PACKINGS = 0.4
# The logarithm of an amount is capped here, short of overflow.
LARGEST_LOG = 600.0
_LIQUID_ROOT, _VAPOUR_ROOT = 0, 1


def gained_most(x: Sequence[Value], W: Sequence[Array]) -> Array:
    """The place of the component that a phase with the amounts W has most more of than x."""
    gains = [amount / sum(W) - given for amount, given in zip(W, x, strict=True)]
    most = reduce(np.maximum, gains)
    return reduce(np.maximum, (np.where(gain == most, float(i), 0.0) for i, gain in enumerate(gains)))


class CubicState:
    """The mixture at one temperature and pressure."""

    def __init__(self, fluids: Sequence[Fluid], x: Sequence[Value], T: Array, p: Array) -> None:
        self.fluids, self.x, self.T, self.p = fluids, x, T, p
        self.constants = [cubic_fluid(fluid) for fluid in fluids]
        molar_density = np.maximum(p, 1e-20) / (GAS_CONSTANT * T)
        scale = np.sqrt(molar_density / T)
        self.root_A = [scale * constants.root_attraction(T) for constants in self.constants]
        self.B = [molar_density * constants.covolume for constants in self.constants]

    def mixed(self, w: Sequence[Value]) -> tuple[Array, Array, list[Array]]:
        """A and B at the fractions w, and for each component Σ wⱼ Aᵢⱼ."""
        weighted = [amount * root for amount, root in zip(w, self.root_A, strict=True)]
        total, sums = sum(weighted), []
        for fluid, root in zip(self.fluids, self.root_A, strict=True):
            factors = ((-interaction(fluid, other), part) for other, part in zip(self.fluids, weighted, strict=True))
            sums.append(root * sum((k * part for k, part in factors if k), total))
        return average(w, sums), average(w, self.B), sums

    def log_fugacities(self, w: Sequence[Value], root: Callable[[Array, Array], Array]) -> list[Array]:
        """The logarithm of each component's fugacity coefficient."""
        A, B, sums = self.mixed(w)
        Z = root(A, B)
        integral = attraction_integral(Z, B) / B
        by_size, by_attraction, common = (Z - 1 + A * integral) / B, -2 * integral, -np.log(Z - B)
        return [common + size * by_size + own * by_attraction for size, own in zip(self.B, sums, strict=True)]

    def packing(self) -> Array:
        A, B, _ = self.mixed(self.x)
        return B / stable_root(A, B)

    def reduced_densities(self, w: Sequence[Value]) -> tuple[Array, Array]:
        """The liquid's and the gas's density at the fractions w, over this equation's own critical density."""
        A, B, _ = self.mixed(w)
        liquid, gas = roots(A, B)
        return B / (CRITICAL_PACKING * liquid), B / (CRITICAL_PACKING * gas)

    def is_close_to_boiling(self) -> Mask:
        A, B, _ = self.mixed(self.x)
        liquid, gas = roots(A, B)
        unlikeness = abs(average(self.x, self.root_A) ** 2 - A) / B
        gap = abs(log_fugacity(liquid, A, B) - log_fugacity(gas, A, B))
        return (liquid < gas) & (gap < _CLOSE[0] + _CLOSE[1] * unlikeness)

    def log_saturations(self) -> list[Array]:
        """ln(p/p_sat) for each component. It errs on the high side, by a factor of up to ten."""
        return [np.log(B) + 0.6232 * root * root / B - 1.1 for root, B in zip(self.root_A, self.B, strict=True)]

    def _trial(
        self, feed: list[Array], tolerance: Array, start: list[Value], wanted: Value, side: int
    ) -> tuple[Array, Array]:
        """Follow a liquid (side 0) or a vapour (1) downhill, by successive substitution on ln(Wᵢ/xᵢ).

        It gives the split that is sure, and the doubt. Either may be `ONE_PHASE`.
        """

        def amounts(logs: Sequence[Array]) -> list[Array]:
            return [x * np.exp(np.minimum(log, LARGEST_LOG)) for x, log in zip(self.x, logs, strict=True)]

        def substitute(_: Array, __: Value, *logs: Array) -> tuple[list[Value], Mask]:
            W = amounts(logs)
            inverse = 1 / sum(W)
            w = [amount * inverse for amount in W]
            own = self.log_fugacities(w, lambda A, B: roots(A, B)[side])
            new = [given - found for given, found in zip(feed, own, strict=True)]
            changes = [old - log for old, log in zip(logs, new, strict=True)]
            # The tangent-plane distance of w. If it is negative anywhere, the mixture splits.
            distance = average(w, changes) + np.log(inverse)
            is_moving = average(w, [change * change for change in changes]) > 1e-9
            is_distinct = average(w, [log * log for log in new]) + average(self.x, [log * log for log in new]) > 1e-4
            return [distance, is_distinct, *new], is_moving & is_distinct & (distance > -_SURE_GAIN)

        def judged() -> tuple[Array, Array]:
            W = amounts(logs)
            w = [amount / sum(W) for amount in W]
            is_liquid = self.packing() > _LIQUID
            are_liquids = is_liquid & (self.reduced_densities(w)[side] * CRITICAL_PACKING > _LIQUID)
            # A gas above its critical temperature is no liquid, however dense.
            T_critical = [constants.T_critical for constants in self.constants]
            are_liquids &= (self.T < average(w, T_critical)) & (self.T < average(self.x, T_critical))
            kind = np.where(are_liquids, float(SEPARATES), np.where(is_liquid, float(BOILS), float(side * BOILS)))
            is_unsure = distance > -_SURE_GAIN
            if any(solvents := [float(is_polar_solvent(fluid)) for fluid in self.fluids]):
                is_unsure |= (average(self.x, solvents) > _MOST_SOLVENT) | (average(w, solvents) > 0.5)
            splits, near = distance < -tolerance, np.where(kind > 0, NEAR_BUBBLE, NEAR_DEW)
            return (
                np.where(splits & ~(are_liquids & is_unsure), gained_most(self.x, W) + kind, ONE_PHASE),
                np.where(are_liquids, np.where(splits, MAY_SEPARATE, ONE_PHASE), near),
            )

        _, distance, is_distinct, *logs = iterate(substitute, [np.inf, False, *start], _MOST_STEPS, wanted)
        return when((distance < -tolerance) | (is_distinct & (distance < _NEAR)), judged, (ONE_PHASE, ONE_PHASE))

    def _frost(self, feed: list[Array], i: int) -> Array:
        """The solid is pure, and its fugacity is the supercooled liquid's less the effect of the heat of fusion."""
        A, B, T_triple = self.root_A[i] ** 2, self.B[i], self.constants[i].T_triple
        heat = heat_of_fusion(self.fluids[i]) or _ENTROPY_OF_FUSION * T_triple
        solid = log_fugacity(roots(A, B)[0], A, B) - heat / GAS_CONSTANT * (1 / self.T - 1 / T_triple)
        return np.where(np.log(self.x[i]) + feed[i] > solid, float(i + FREEZES), ONE_PHASE)

    def outcome(self) -> Value:
        saturations = self.log_saturations()
        may_split = average(self.x, [np.exp(np.minimum(log, LARGEST_LOG)) for log in saturations]) > _MAY_CONDENSE_FROM
        may_freeze = {
            i: (self.T < self.constants[i].T_triple) & (self.x[i] > 0)
            for i, fluid in enumerate(self.fluids)
            if fluid != H2O
        }

        def closer_look() -> Value:
            feed = self.log_fugacities(self.x, stable_root)
            liquid: list[Value] = list(saturations)
            trials: list[tuple[list[Value], Mask, int]] = []
            if H2O in self.fluids:
                # Water and oil do not mix, so each gets a trial of its own.
                water = self.fluids.index(H2O)
                feed[water] = feed[water] - np.log(1 + _WATER_MARGIN[0] + _WATER_MARGIN[1] / BAR * self.p)
                liquid[water] = -30.0
                pure_water: list[Value] = [50.0 * (i == water) for i in range(len(feed))]
                trials.append((pure_water, may_split & (self.x[water] > 0), _LIQUID_ROOT))
            packing, light = self.packing(), list[Value](-log for log in saturations)
            condensate = liquid, may_split, _LIQUID_ROOT
            second_liquid = light, packing > _LIQUID, _LIQUID_ROOT
            bubble = light, may_split & (packing > _MAY_BOIL_FROM), _VAPOUR_ROOT
            trials += [condensate, second_liquid, bubble]
            is_near_critical = when(
                abs(packing / CRITICAL_PACKING - 1) < _CRITICAL_PACKINGS,
                lambda: self.stability_determinant() < CRITICAL_DETERMINANT,
                False,
            )
            tolerance = np.where(is_near_critical, _CRITICAL_TOLERANCE, 1e-8)
            found: Value = ONE_PHASE
            doubt: Value = ONE_PHASE
            for start, wanted, side in trials:
                wanted = wanted & (found < 0)
                found, new = when(
                    wanted, partial(self._trial, feed, tolerance, start, wanted, side), (found, ONE_PHASE)
                )
                doubt = np.minimum(doubt, new)
            for i, is_cold in may_freeze.items():
                is_cold = is_cold if heat_of_fusion(self.fluids[i]) else is_cold & (packing > _LIQUID)
                found = np.maximum(found, when(is_cold, partial(self._frost, feed, i), ONE_PHASE))
            return np.where(found >= 0, found, doubt)

        return when(reduce(or_, may_freeze.values(), may_split), closer_look, ONE_PHASE)

    def stability_determinant(self) -> Value:
        """The determinant of the Helmholtz energy's second derivatives by the amounts: 1 if ideal, 0 if critical."""
        A, B, sums = self.mixed(self.x)
        Z = stable_root(A, B)
        # The attraction is −A f, and these are f with its first two derivatives by B.
        spread, f = 1 / (Z * Z + 2 * Z * B - B * B), attraction_integral(Z, B) / B
        slope = (Z * spread - f) / B
        bend = (-2 * Z * (Z - B) * spread * spread - 2 * slope) / B
        free, weights = 1 / (Z - B), [np.sqrt(x) for x in self.x]
        by_size = [
            free - 2 * slope * own + 0.5 * (free * free - A * bend) * b for own, b in zip(sums, self.B, strict=True)
        ]

        def element(i: int, j: int) -> Array:
            attraction = -2 * (1 - interaction(self.fluids[i], self.fluids[j])) * f * self.root_A[i] * self.root_A[j]
            return float(i == j) + weights[i] * weights[j] * (
                attraction + by_size[i] * self.B[j] + by_size[j] * self.B[i]
            )

        count = len(weights)
        return math.prod(eliminated([[element(i, j) for j in range(i + 1)] for i in range(count)], [0.0] * count)[0])


class PhaseTest:
    """The phase test of some fluids in any proportions. Air is taken apart, so that it has a dew and a bubble point."""

    def __init__(self, fluids: tuple[Fluid, ...]) -> None:
        self._given, self.fluids = fluids, list(without_air(fluids, [0.0] * len(fluids)))
        # Above this, the fluids mix in any proportion.
        self.T_mixed = 1.05 * max(fluid.T_critical for fluid in self.fluids)
        self.outcome = Compiled(self._outcome, 2)
        self.stability_determinant = Compiled(lambda T, p, *x: self.state(T, p, x).stability_determinant(), 2)

    def state(self, T: Array, p: Array, x: Fractions) -> CubicState:
        """The mixture's state on the cubic equation, for use in a compiled formula."""
        return CubicState(self.fluids, list(without_air(self._given, x).values()), T, p)

    def _outcome(self, T: Array, p: Array, *x: Value) -> Value:
        def tested() -> Value:
            kept = [np.where(amount > _NEGLIGIBLE, amount, 0.0) for amount in x]
            inverse = 1 / sum(kept)
            return self.state(T, p, [amount * inverse for amount in kept]).outcome()

        return when((T < self.T_mixed) & (p > 0), tested, ONE_PHASE)
