"""Intermolecular potentials in reduced units: energy over ε as a function of distance over σ."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from numbers import Real as RealNumber
from typing import TypeAlias

import numpy as np

from .._base.lazy import lazy
from .._base.numeric import Array
from .._errors import TransportError

Potential: TypeAlias = Callable[[Array], Array]


def require_number(name: str, value: object, low: float, high: float, advice: str = "") -> None:
    if not isinstance(value, RealNumber) or not low <= float(value) <= high:
        raise TransportError(f"{name} must be a number from {low:g} to {high:g}, but it is {value}. {advice}".strip())


@dataclass(frozen=True)
class M68:
    """The m-6-8 potential, zero at r = 1 and −1 at its minimum rₘ. With x = rₘ/r:

    Φ = [(6 + 2γ) xᵐ − (m − γ (m − 8)) x⁶] / (m − 6) − γ x⁸

    `M68(12, 0)` is the Lennard-Jones potential.

    >>> round(M68(12, 0).r_minimum ** 6, 9)
    2.0
    """

    m: float
    gamma: float

    def __post_init__(self) -> None:
        require_number("m", self.m, math.nextafter(8, 9), 100, "The repulsion must fall off faster than r⁻⁸.")
        require_number("gamma", self.gamma, 0, 100, "It is the strength of the r⁻⁸ attraction.")

    def _in_minimum_units(self, x: Array) -> Array:
        m, gamma = self.m, self.gamma
        square = x * x
        sixth = square * square * square
        return ((6 + 2 * gamma) * x**m - (m - gamma * (m - 8)) * sixth) / (m - 6) - gamma * sixth * square

    @lazy
    def r_minimum(self) -> float:
        """rₘ/σ."""
        from scipy.optimize import brentq

        return float(brentq(self._in_minimum_units, 1.0, 2.0, xtol=1e-15))

    def __call__(self, r: Array) -> Array:
        return self._in_minimum_units(self.r_minimum / r)


LENNARD_JONES = M68(12, 0)


def orientations() -> tuple[Array, Array, Array]:
    """F, G and the weight at each node of a quadrature over the relative orientations of two linear molecules."""
    cosines, weights = np.polynomial.legendre.leggauss(32)
    azimuths = (np.arange(32) + 0.5) * np.pi / 32
    c1, c2, azimuth = np.meshgrid(cosines, cosines, azimuths, indexing="ij")
    s1, s2 = np.sqrt(1 - c1**2), np.sqrt(1 - c2**2)
    F = 0.75 * (1 - 5 * c1**2 - 5 * c2**2 - 15 * (c1 * c2) ** 2 + 2 * (s1 * s2 * np.cos(azimuth) - 4 * c1 * c2) ** 2)
    G = s1**4 + s2**4 + 4 * c1**4 + 4 * c2**4
    weight = np.broadcast_to(np.outer(weights, weights)[..., None], F.shape)
    return F.ravel(), G.ravel(), (weight / weight.sum()).ravel()


def oriented(spherical: Potential, quadrupole_squared: float, polarizability: float, F: float, G: float) -> Potential:
    """Φ + Θ*² F / r⁵ − 9/8 α* Θ*² G / r⁸: the potential at one fixed orientation."""

    def potential(r: Array) -> Array:
        inverse = 1 / r
        cube = inverse * inverse * inverse
        return spherical(r) + quadrupole_squared * cube * inverse * inverse * (F - 9 / 8 * polarizability * G * cube)

    return potential
