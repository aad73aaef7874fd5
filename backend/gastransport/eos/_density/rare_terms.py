"""The forms of Helmholtz term that only CO2, water, ammonia, methanol and R125 have.

Each is written as it is printed, on numbers that carry their own derivatives.
"""

import numpy as np

from ..._base.numeric import Array, Value, when
from ..._base.reading import Json

# A non-analytic term has a factor exp(−x). Past this x, it is below 1e-14.
_NEGLIGIBLE = 33.0


class _Jet:
    """A function of δ and τ with its derivatives, in the order and scaling of `Derivatives`."""

    def __init__(self, *parts: Value) -> None:
        self.parts = parts

    def __add__(self, other: "_Jet | float") -> "_Jet":
        if isinstance(other, _Jet):
            return _Jet(*(a + b for a, b in zip(self.parts, other.parts, strict=True)))
        return _Jet(self.parts[0] + other, *self.parts[1:])

    def __mul__(self, other: "_Jet | float") -> "_Jet":
        if not isinstance(other, _Jet):
            return _Jet(*(_product(part, other) for part in self.parts))
        (f, fd, fdd, ft, ftt, fdt), (g, gd, gdd, gt, gtt, gdt) = self.parts, other.parts
        sums = (
            [(f, g)],
            [(fd, g), (f, gd)],
            [(fdd, g), (2 * fd, gd), (f, gdd)],
            [(ft, g), (f, gt)],
            [(ftt, g), (2 * ft, gt), (f, gtt)],
            [(fdt, g), (fd, gt), (ft, gd), (f, gdt)],
        )
        return _Jet(*(sum(_product(*pair) for pair in pairs) for pairs in sums))

    __radd__, __rmul__ = __add__, __mul__

    def __sub__(self, other: "_Jet | float") -> "_Jet":
        return self + -1 * other

    def _through(self, value: Value, slope: Value, bend: Value) -> "_Jet":
        _, d, dd, t, tt, dt = self.parts

        def second(a: Value, b: Value, own: Value) -> Value:
            return _product(bend, _product(a, b)) + _product(slope, own)

        return _Jet(value, _product(slope, d), second(d, d, dd), _product(slope, t), second(t, t, tt), second(d, t, dt))

    def __pow__(self, k: float) -> "_Jet":
        """A power of a positive base."""
        value, inverse = self.parts[0] ** k, 1 / self.parts[0]
        return self._through(value, k * value * inverse, k * (k - 1) * value * inverse * inverse)

    def squared(self) -> "_Jet":
        return self * self

    def exp(self) -> "_Jet":
        value = np.exp(self.parts[0])
        return self._through(value, value, value)


def _product(a: Value, b: Value) -> Value:
    """Most derivatives are plain zeros, which need no step."""
    return 0 if any(type(x) is int and x == 0 for x in (a, b)) else a * b


def _non_analytic(tau: _Jet, delta: _Jet, c: dict[str, float]) -> _Jet:
    square = (delta - 1).squared() + 1e-30
    theta = c["A"] * square ** (0.5 / c["beta"]) - (tau - 1)
    distance = theta.squared() + c["B"] * square ** c["a"]
    return distance ** c["b"] * delta * (-c["C"] * square - c["D"] * (tau - 1).squared()).exp()


def _associating(tau: _Jet, delta: _Jet, c: dict[str, float]) -> _Jet:
    exponent = c["eta"] * (delta - c["epsilon"]).squared() + (c["beta"] * (tau - c["gamma"]).squared() + c["b"]) ** -1
    return tau ** c["t"] * delta ** c["d"] * exponent.exp()


def _double_exponential(tau: _Jet, delta: _Jet, c: dict[str, float]) -> _Jet:
    return tau ** c["t"] * delta ** c["d"] * (-c["gd"] * delta ** c["ld"] - c["gt"] * tau ** c["lt"]).exp()


def _lemmon_2005(tau: _Jet, delta: _Jet, c: dict[str, float]) -> _Jet:
    return _double_exponential(tau, delta, c | {"gd": c["l"] > 0, "ld": c["l"], "gt": c["m"] > 0, "lt": c["m"]})


_FORMS = {
    "NonAnalytic": _non_analytic,
    "GaoB": _associating,
    "DoubleExponential": _double_exponential,
    "Lemmon2005": _lemmon_2005,
}


class RareTerms:
    def __init__(self, kind: str, block: Json) -> None:
        if kind not in _FORMS:
            raise NotImplementedError(kind)
        keys = [key for key in block if key != "type"]
        self._rows = [dict(zip(keys, row, strict=True)) for row in zip(*(block[key] for key in keys), strict=True)]
        self._form = _FORMS[kind]
        # The non-analytic terms are small, and die out away from the critical point.
        self.are_local = self._form is _non_analytic

    def matter(self, tau: Value, delta: Array) -> Value:
        """Whether terms that are local to the critical point are large enough to count here."""
        C, D = (min(row[key] for row in self._rows) for key in "CD")
        return C * (delta - 1) ** 2 + D * (tau - 1) ** 2 < _NEGLIGIBLE

    def _total(self, tau: Value, delta: Array) -> tuple[Value, ...]:
        delta = np.maximum(delta, 1e-100)
        variables = _Jet(tau, 0, 0, tau, 0, 0), _Jet(delta, delta, 0, 0, 0, 0)
        return sum((row["n"] * self._form(*variables, row) for row in self._rows), _Jet(*[0] * 6)).parts

    def __call__(self, tau: Value, delta: Array) -> tuple[Value, ...]:
        if not self.are_local:
            return self._total(tau, delta)
        return when(self.matter(tau, delta), lambda: self._total(tau, delta), (0.0,) * 6)
