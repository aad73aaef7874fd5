"""Collision integrals: cross sections averaged over energy and orientation, refined until they converge."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from .._base.numeric import Array
from .._boundary.containers import elementwise
from .._boundary.inputs import within
from .._boundary.units import with_unit
from .._errors import TransportError
from ._potentials import Potential, orientations, oriented, require_number
from ._scattering import cross_sections

DEFAULT_RANGE = (0.3, 400.0)
_TOLERANCE = 5e-4
_ORDERS = tuple((n, s) for n in (1, 2, 3) for s in (1, 2, 3))
# E/kT outside these limits carries less than 1e-5 of any integral.
_ENERGY_LIMITS = (0.02, 25.0)
# Induction is a small term, and two Gauss nodes are exact to its third power.
_G_NODES = 2


class Resolution(NamedTuple):
    energy_step: float  # in ln E
    impact_nodes: int
    radial_nodes: int
    F_nodes: int


_RESOLUTIONS = (
    Resolution(0.08, 32, 20, 8),
    Resolution(0.045, 48, 28, 12),
    Resolution(0.025, 64, 36, 18),
    Resolution(0.012, 96, 48, 24),
)


def _gauss_interpolation(values: Array, weight: Array, count: int) -> tuple[Array, Array]:
    """The Gauss nodes of a weighted set of values, and the weights that interpolate from them to each value."""
    scale = np.abs(values).max()
    basis = chebyshev.chebvander(values / scale, count - 1)
    orthonormal, _ = np.linalg.qr(np.sqrt(weight)[:, None] * basis)
    nodes = np.linalg.eigvalsh((orthonormal.T * values) @ orthonormal)
    return nodes, basis @ np.linalg.inv(chebyshev.chebvander(nodes / scale, count - 1))


def _fixed_orientations(resolution: Resolution) -> Iterator[tuple[float, float, float]]:
    """F, G and a weight. The potential depends on orientation only through F and G, so a few pairs serve."""
    F, G, weight = orientations()
    F_nodes, F_weights = _gauss_interpolation(F, weight, resolution.F_nodes)
    G_nodes, G_weights = _gauss_interpolation(G, weight, _G_NODES)
    for (i, j), share in np.ndenumerate((F_weights * weight[:, None]).T @ G_weights):
        yield float(F_nodes[i]), float(G_nodes[j]), float(share)


class CollisionIntegrals:
    """The reduced collision integrals Ω*(l, s) of a potential, for l and s from 1 to 3.

    `potential` maps an array of r/σ to Φ/ε. With `quadrupole_squared` (Θ*² = Θ²/(4πε₀ ε σ⁵)) and `polarizability`
    (α* = α/σ³), the integrals are averaged over fixed orientations of two linear molecules.

    The constructor solves the scattering problem on finer and finer grids until two of them agree within 0.05 %
    over all of `T_star_range`, and raises if they never do. `error` is that last difference.

    >>> hard_spheres = CollisionIntegrals(lambda r: np.where(r < 1, np.inf, 0.0))
    >>> round(hard_spheres.omega(2, 2, T_star=3.0), 3)
    1.0
    """

    def __init__(
        self,
        potential: Potential,
        T_star_range: tuple[float, float] = DEFAULT_RANGE,
        *,
        quadrupole_squared: float = 0.0,
        polarizability: float = 0.0,
    ) -> None:
        from scipy.interpolate import CubicSpline

        if np.shape(T_star_range) != (2,):
            raise TransportError(f"T_star_range must be a pair such as {DEFAULT_RANGE}, but it is {T_star_range}.")
        low, high = self.T_star_range = T_star_range
        require_number("The bottom of T_star_range", low, 0.05, 1e4)
        require_number("The top of T_star_range", high, low * 1.001, 1e4)
        require_number("quadrupole_squared", quadrupole_squared, 0, 3, "It is Θ²/(4πε₀ ε σ⁵); nitrogen's is 0.23.")
        require_number("polarizability", polarizability, 0, 0.2, "It is α/σ³; nitrogen's is 0.037.")
        self._potential = potential
        self._multipoles = (quadrupole_squared, polarizability)

        T_star = np.geomspace(low, high, 200)
        previous = self._solve(T_star, _RESOLUTIONS[0])
        for resolution in _RESOLUTIONS[1:]:
            integrals = self._solve(T_star, resolution)
            change = np.abs(integrals / previous - 1).max(axis=0)
            self.error = float(change.max())
            if self.error < _TOLERANCE:
                break
            previous = integrals
        else:
            raise TransportError(
                f"The collision integrals did not converge: they still change by {self.error:.2%} at "
                f"T* = {T_star[change.argmax()]:.3g}. Narrow T_star_range, or smooth the potential."
            )
        self._splines = {order: CubicSpline(np.log(T_star), row) for order, row in zip(_ORDERS, integrals, strict=True)}

    def _solve(self, T_star: Array, resolution: Resolution) -> Array:
        from tqdm import tqdm

        lowest, highest = T_star[0] * _ENERGY_LIMITS[0], T_star[-1] * _ENERGY_LIMITS[1]
        energies = np.exp(np.arange(math.log(lowest), math.log(highest), resolution.energy_step))
        potentials = [(self._potential, 1.0)]
        if self._multipoles[0]:
            fixed = _fixed_orientations(resolution)
            potentials = [(oriented(self._potential, *self._multipoles, F, G), share) for F, G, share in fixed]
        progress = tqdm(potentials, "Collision integrals", unit="orientation", leave=False, disable=None)
        Q = np.zeros((3, len(energies)))
        for potential, share in progress:
            Q += share * cross_sections(potential, energies, resolution.impact_nodes, resolution.radial_nodes)
        x = energies / T_star[:, None]
        boltzmann = np.exp(-x) * resolution.energy_step
        return np.stack([(boltzmann * x ** (s + 2)) @ Q[n - 1] / math.factorial(s + 1) for n, s in _ORDERS])

    @elementwise
    def omega(self, l: int, s: int, T_star: object) -> Any:  # noqa: E741
        """Ω*(l, s) at T* = kT/ε: 1 for hard spheres of diameter σ."""
        if (l, s) not in self._splines:
            raise TransportError(f"l and s must each be 1, 2 or 3, but they are {l} and {s}.")
        advice = "The integrals have converged only there: solve again with a wider T_star_range."
        T_star, _ = within("T_star", T_star, "dimensionless", self.T_star_range, advice)
        return with_unit(self._splines[l, s](np.log(T_star)), None)
