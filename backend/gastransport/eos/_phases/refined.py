"""A second opinion next to a dew or bubble line: the tangent-plane test on the multi-fluid model itself.

The cubic misses those lines by up to a few kelvin, but a saturated state from CoolProp's flash must be one phase.
"""

import numpy as np

from ..._base.composition import average
from ..._base.numeric import Array, Mask, Value, when
from ..._kernels.tracing import iterate
from .._density.multi_fluid import MultiFluid
from .stability import BOILS, LARGEST_LOG, NEAR_BUBBLE, NEAR_DEW, ONE_PHASE, SEPARATES, gained_most

_MOST_STEPS = 60
# A saturated state may be this far inside the line, as a share of its pressure.
_ROUNDING = 2e-5
# A cold, dense fluid with this mole fraction of hydrogen or helium always gets the second opinion. The limits are a
# critical temperature, and a reduced temperature and density.
_SOME_LIGHT_GAS, _LIGHT_BELOW, _COLD_BELOW, _DENSE_FROM = 0.005, 40.0, 1.15, 0.6
# A trial phase whose density has a logarithm within this of the feed's is the feed itself.
_SAME_PHASE = 0.1
# The outcome where the two tests disagree, and neither has the last word.
DISPUTED = -5.0


def needs_second_opinion(eos: MultiFluid, T: Array, p: Value, first: Array, *x: Value) -> Mask:
    is_near = (first == NEAR_DEW) | (first == NEAR_BUBBLE)
    if any(light := [float(fluid.T_critical < _LIGHT_BELOW) for fluid in eos.fluids]) and not all(light):
        # The cubic has no interaction parameter for these, so it can miss their bubble line by far.
        has_light_gas, is_cold = average(x, light) > _SOME_LIGHT_GAS, T < _COLD_BELOW * eos.reducing(x)[0]
        is_doubtful = has_light_gas & is_cold & (first == ONE_PHASE)
        is_near |= when(is_doubtful, lambda: eos.reduced(T, eos.density(T, p, *x), *x)[1] > _DENSE_FROM, False)
    return (first < SEPARATES) & (is_near | (first >= 0) | (eos.is_close_to_boiling(T, p, *x) != 0))


def refined_outcome(eos: MultiFluid, T: Array, p: Array, first: Array, *x: Value) -> Array:
    """The cubic's outcome, `first`, stands wherever this test finds no second phase to judge."""
    cubic, rho, is_close = eos.phase_test.state(T, p, x), eos.density(T, p, *x), eos.is_close_to_boiling(T, p, *x)
    scaled_p = p / eos.gas_constant_ratio(x)
    feed, delta = eos.log_fugacities(T, scaled_p, rho, x), eos.reduced(T, rho, *x)[1]
    cubic_sees_a_liquid = (first >= BOILS) | (first == NEAR_BUBBLE) | (first == ONE_PHASE)
    boils = np.where(is_close, delta > 1, cubic_sees_a_liquid)

    def amounts(logs: list[Array]) -> list[Array]:
        return [amount * np.exp(np.minimum(log, LARGEST_LOG)) for amount, log in zip(x, logs, strict=True)]

    def substitute(_: Array, *logs: Array) -> tuple[list[Value], Mask]:
        W = amounts(list(logs))
        w = [amount / sum(W) for amount in W]
        liquid, gas = cubic.reduced_densities(w)
        roughly = np.where(boils, gas, liquid)
        density = eos.root(T, scaled_p, w, lambda: roughly)
        new = [given - own for given, own in zip(feed, eos.log_fugacities(T, scaled_p, density, w), strict=True)]
        change = average(w, [(old - log) ** 2 for old, log in zip(logs, new, strict=True)])
        other_delta = np.where(eos.is_real_root(T, density, w, roughly), eos.reduced(T, density, *w)[1], np.nan)
        return [other_delta, *new], change > 1e-11

    start = [np.where(boils, -log, log) for log in cubic.log_saturations()]
    wanted = needs_second_opinion(eos, T, p, first, *x)
    failed, other_delta, *logs = iterate(substitute, [delta, *start], _MOST_STEPS, wanted)
    W = amounts(logs)
    is_other_phase = abs(np.log(other_delta / delta)) > _SAME_PHASE
    is_judged = wanted & ~failed & is_other_phase & (sum(W) > 0)
    splits = np.where(first >= 0, first, DISPUTED)
    if eos.knows_its_phases:
        splits = np.where(is_close, gained_most(x, W) + np.where(boils, float(BOILS), 0.0), splits)
    one_phase = np.where(first >= 0, ONE_PHASE if eos.knows_its_phases else DISPUTED, first)
    return np.where(is_judged, np.where(sum(W) > 1 + _ROUNDING, splits, one_phase), first)
