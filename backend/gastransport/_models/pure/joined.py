"""One zero-density correlation continued past its end by another, with no jump and no kink."""

import math
from dataclasses import replace
from typing import TypeVar

import numpy as np

from ..._base.numeric import Array, Mask, Real, above, below, maths, smooth_step, when
from ..._terms.model import Correlation, Note, Source

# The outer correlation is scaled to meet the inner one in value and slope. The slope relaxes within about this much of
# ln T. The scaling itself fades out over this factor in T: any quicker, and the slope would have a hump.
_RELAXATION, _FADE = 0.1, 4.0
_Remark = TypeVar("_Remark", Note, Source)


def continued(inner: Correlation, outer: Correlation, upwards: bool = False) -> Correlation:
    """Exactly `inner` wherever that holds, and `outer` below it, or above it."""
    T_join = float(inner.T_max if upwards else inner.T_min)
    T_pure = T_join * _FADE if upwards else T_join / _FADE
    step = 1e-5
    lower, middle, upper = (math.log(inner.formula(T) / outer.formula(T)) for T in T_join * np.exp([-step, 0, step]))
    slope = (upper - lower) / (2 * step)

    def scaling(T: Real) -> Real:
        xp = maths(T)
        distance = xp.log(T / T_join)
        relaxed = distance / xp.sqrt(1 + (distance / _RELAXATION) ** 2)
        return xp.exp((middle + slope * relaxed) * smooth_step(distance, math.log(T_pure / T_join), 0.0))

    def formula(T: Real) -> Array:
        return when(T > T_join if upwards else T < T_join, lambda: outer.formula(T) * scaling(T), inner.formula(T))

    def is_outside(T: Array) -> Mask:
        return above(T, T_join) if upwards else below(T, T_join)

    def uncertainty(T: Array) -> Array:
        # Near the joint, the outer value is no surer than the inner one that it is scaled to.
        nearness = smooth_step(np.abs(np.log(T / T_join)), 4 * _RELAXATION, 0.0)
        scaled = np.fmax(outer.uncertainty(T) + np.abs(scaling(T) - 1), nearness * inner.uncertainty(np.array(T_join)))
        return np.where(is_outside(T), scaled, inner.uncertainty(T))

    def only(remarks: tuple[_Remark, ...], outside: bool) -> tuple[_Remark, ...]:
        def limited(remark: _Remark) -> _Remark:
            return replace(remark, applies=lambda T, rho: remark.applies(T, rho) & (is_outside(T) == outside))

        return tuple(map(limited, remarks))

    joint = Note(
        f"{'Above' if upwards else 'Below'} {T_join:g} K, the zero-density term of {outer.sources[0].model} is scaled "
        f"to meet that of the founding paper, by {math.expm1(middle):+.2%} at the joint and less further off.",
        lambda T, rho: T < T_pure if upwards else T > T_pure,
    )
    return Correlation(
        formula,
        inner.T_min if upwards else outer.T_min,
        outer.T_max if upwards else inner.T_max,
        uncertainty,
        only(inner.sources, False) + only(outer.sources, True),
        only(inner.notes, False) + only((joint, *outer.notes), True),
    )
