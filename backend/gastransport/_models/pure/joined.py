"""One zero-density correlation continued past its end by another, with no jump and no kink."""

import math
from dataclasses import replace
from typing import TypeVar

import numpy as np

from ..._base.numeric import Array, Mask, Real, above, below, maths, smooth_step, when
from ..._terms.model import Correlation, Note, Source

# The outer correlation is scaled to meet the inner one, and the scaling fades out over this fraction of the joining T.
_FADE = 0.2
_Remark = TypeVar("_Remark", Note, Source)


def continued(inner: Correlation, outer: Correlation, upwards: bool = False) -> Correlation:
    """Exactly `inner` wherever that holds, and `outer` below it, or above it."""
    T_join = float(inner.T_max if upwards else inner.T_min)
    T_pure = T_join * (1 + _FADE if upwards else 1 - _FADE)
    step = 1e-5
    lower, middle, upper = (math.log(inner.formula(T) / outer.formula(T)) for T in T_join * np.exp([-step, 0, step]))
    slope = (upper - lower) / (2 * step * T_join)

    def scaling(T: Real) -> Real:
        return maths(T).exp((middle + slope * (T - T_join)) * smooth_step(T, T_pure, T_join))

    def formula(T: Real) -> Array:
        return when(T > T_join if upwards else T < T_join, lambda: outer.formula(T) * scaling(T), inner.formula(T))

    def is_outside(T: Array) -> Mask:
        return above(T, T_join) if upwards else below(T, T_join)

    def uncertainty(T: Array) -> Array:
        # Where the outer value is scaled to the inner one, it is no surer than that is, nor than the two agree.
        is_scaled = T < T_pure if upwards else T > T_pure
        scaled = np.fmax(outer.uncertainty(T), is_scaled * inner.uncertainty(np.array(T_join)))
        return np.where(is_outside(T), np.maximum(scaled, np.abs(scaling(T) - 1)), inner.uncertainty(T))

    def only(remarks: tuple[_Remark, ...], outside: bool) -> tuple[_Remark, ...]:
        def limited(remark: _Remark) -> _Remark:
            return replace(remark, applies=lambda T, rho: remark.applies(T, rho) & (is_outside(T) == outside))

        return tuple(map(limited, remarks))

    joint = Note(
        f"Between {T_join:g} and {T_pure:g} K, the zero-density term of {outer.sources[0].model} is scaled to meet "
        f"that of the founding paper, by {math.expm1(middle):+.2%} at the joint.",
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
