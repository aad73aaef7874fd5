"""The properties of a dilute gas from its intermolecular potential (Chapman–Enskog, Mason–Monchick)."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base.lazy import lazy
from .._base.numeric import AVOGADRO, BOLTZMANN, GAS_CONSTANT, VACUUM_PERMITTIVITY, Array
from .._boundary.containers import elementwise
from .._boundary.inputs import common_shape, positive_si, to_si, within
from .._boundary.units import with_unit
from .._errors import TransportError
from ._collision_integrals import DEFAULT_RANGE, CollisionIntegrals
from ._potentials import Potential, require_number
from ._scattering import wall_radius

# Each parameter's SI unit, and limits wide enough for any molecule but not for a slip of unit.
_PARAMETERS = {
    "sigma": ("m", 1e-11, 1e-8),
    "well_depth": ("K", 1.0, 1e5),
    "molar_mass": ("kg/mol", 1e-3, 1.0),
    "quadrupole": ("C m^2", -1e-37, 1e-37),
    "polarizability": ("m^3", 0.0, 1e-27),
    "anisotropy": ("dimensionless", -0.5, 1.0),
}


@dataclass(frozen=True)
class Gas:
    """A dilute gas of like molecules. Parameters and arguments are SI numbers or pint quantities.

    `potential` is the spherical part, Φ/ε as a function of r/σ. `well_depth` is ε/k, `polarizability` the mean
    polarizability volume and `anisotropy` its anisotropy κ. The first transport property that is asked for
    solves for the collision integrals.
    """

    potential: Potential
    sigma: float
    well_depth: float
    molar_mass: float
    quadrupole: float = 0.0
    polarizability: float = 0.0
    anisotropy: float = 0.0
    T_star_range: tuple[float, float] = DEFAULT_RANGE

    def __post_init__(self) -> None:
        if not callable(self.potential):
            raise TransportError("potential must be a function of r/σ, such as M68(12, 0.5).")
        for name, (unit, low, high) in _PARAMETERS.items():
            value = with_unit(to_si(name, getattr(self, name), unit)[0], None)
            require_number(name, value, low, high, f"A bare number is in {unit}.")
            object.__setattr__(self, name, value)

    @property
    def _quadrupole_squared(self) -> float:
        return self.quadrupole**2 / (4 * math.pi * VACUUM_PERMITTIVITY * BOLTZMANN * self.well_depth * self.sigma**5)

    @lazy
    def integrals(self) -> CollisionIntegrals:
        return CollisionIntegrals(
            self.potential,
            self.T_star_range,
            quadrupole_squared=self._quadrupole_squared,
            polarizability=self.polarizability / self.sigma**3,
        )

    def _temperature(self, T: object) -> tuple[Array, type | None]:
        low, high = (limit * self.well_depth for limit in self.T_star_range)
        return within("T", T, "K", (low, high), "Make the gas with a wider T_star_range.")

    def _omega(self, order: int, moment: int, T: Array) -> Array:
        return self.integrals.omega(order, moment, T / self.well_depth)

    def _ratios(self, T: Array) -> tuple[Array, Array, Array]:
        """A*, B* and C*."""
        omega11, omega12 = self._omega(1, 1, T), self._omega(1, 2, T)
        return (
            self._omega(2, 2, T) / omega11,
            (5 * omega12 - 4 * self._omega(1, 3, T)) / omega11,
            omega12 / omega11,
        )

    def _momentum_flux(self, T: Array) -> Array:
        return np.sqrt(math.pi * self.molar_mass / AVOGADRO * BOLTZMANN * T) / (math.pi * self.sigma**2)

    def _viscosity(self, T: Array) -> Array:
        omega22 = self._omega(2, 2, T)
        second_order = 1 + 3 / 196 * (8 * self._omega(2, 3, T) / omega22 - 7) ** 2
        return 5 / 16 * self._momentum_flux(T) / omega22 * second_order

    def _density_diffusion(self, T: Array) -> Array:
        A, _, C = self._ratios(T)
        second_order = 1 + (6 * C - 5) ** 2 / (16 * A + 40)
        return 3 / 8 * self._momentum_flux(T) / self._omega(1, 1, T) * second_order

    @elementwise
    def viscosity(self, T: object) -> Any:
        """η = 5/16 √(πmkT) f_η / (πσ² Ω*(2,2)), in Pa s, to second order."""
        T, quantity = self._temperature(T)
        return with_unit(self._viscosity(T), "Pa s", quantity)

    @elementwise
    def self_diffusion(self, T: object, p: object) -> Any:
        """D from ρD = 3/8 √(πmkT) f_D / (πσ² Ω*(1,1)) at the ideal-gas density, in m²/s, to second order."""
        (T, T_quantity), (p, p_quantity) = self._temperature(T), positive_si("p", p, "Pa")
        common_shape(T=T, p=p)
        density = p * self.molar_mass / (GAS_CONSTANT * T)
        return with_unit(self._density_diffusion(T) / density, "m^2/s", T_quantity, p_quantity)

    @elementwise
    def conductivity(self, T: object, internal_heat_capacity: object, collision_number: object) -> Any:
        """λ = 15/4 (k/m) η + ρD c − 2cη/(πZ) (5/2 − ρD/η)², in W/(m K).

        `internal_heat_capacity` is the molar c = Cv − 3R/2, in J/(mol K), and 0 for atoms. `collision_number` is Z,
        the collisions that relax rotation. The formula is first order in 1/Z, so Z must be at least 1; it may be inf.
        """
        T, T_quantity = self._temperature(T)
        molar, heat_quantity = to_si("internal_heat_capacity", internal_heat_capacity, "J/mol/K")
        Z, _ = to_si("collision_number", collision_number, "dimensionless")
        common_shape(T=T, internal_heat_capacity=molar, collision_number=Z)
        if ((molar < 0) | np.isinf(molar)).any():
            raise TransportError("internal_heat_capacity must be finite and not negative: it is Cv − 3R/2.")
        if (Z < 1).any():
            raise TransportError("collision_number must be at least 1: the formula is first order in 1/Z.")
        viscosity, diffusion, heat = self._viscosity(T), self._density_diffusion(T), molar / self.molar_mass
        inelastic = 2 * heat / (math.pi * Z) * viscosity * (2.5 - diffusion / viscosity) ** 2
        total = 15 / 4 * GAS_CONSTANT / self.molar_mass * viscosity + diffusion * heat - inelastic
        return with_unit(total, "W/m/K", T_quantity, heat_quantity)

    @elementwise
    def thermal_diffusion_factor(self, T: object) -> Any:
        """The isotopic α₀ = 15 (6C* − 5)(2A* + 5) / (2A* (16A* − 12B* + 55)): the first approximation only."""
        T, quantity = self._temperature(T)
        A, B, C = self._ratios(T)
        factor = 15 * (6 * C - 5) * (2 * A + 5) / (2 * A * (16 * A - 12 * B + 55))
        return with_unit(factor, "dimensionless", quantity)

    @elementwise
    def second_virial(self, T: object) -> Any:
        """B in m³/mol, with the quadrupole and induction terms to third order (McQuarrie–Levine)."""
        T, quantity = self._temperature(T)
        T_star = T / self.well_depth
        spherical, I8, I10, I11, I13, I15 = self._radial_integrals(T_star)
        theta, alpha, kappa = self._quadrupole_squared, self.polarizability / self.sigma**3, self.anisotropy
        reduced = (
            spherical
            - 21 / 5 * theta**2 / T_star**2 * I10
            + 216 / 245 * theta**3 / T_star**3 * I15
            - 9 * alpha * theta / T_star * I8
            + 108 / 25 * (alpha * kappa) ** 2 * theta / T_star * I11
            + 216 / 35 * alpha * kappa * theta**2 / T_star**2 * I13
        )
        return with_unit(2 * math.pi / 3 * AVOGADRO * self.sigma**3 * reduced, "m^3/mol", quantity)

    def _radial_integrals(self, T_star: Array) -> Array:
        """−3 ∫ r² (e^(−Φ/T*) − 1) dr, then Iₙ = ∫ r^(2−n) e^(−Φ/T*) dr for n = 8, 10, 11, 13 and 15."""
        from scipy.integrate import quad_vec

        known = np.nan_to_num(T_star, nan=self.T_star_range[1])
        core = wall_radius(self.potential, 40 * self.T_star_range[1])

        def integrand(r: float) -> Array:
            mayer = np.expm1(-self.potential(np.array([r]))[0] / known)
            return np.stack([-3 * r**2 * mayer, *(r ** (2 - n) * (mayer + 1) for n in (8, 10, 11, 13, 15))])

        integrals, _, report = quad_vec(integrand, core, np.inf, epsrel=1e-9, norm="max", limit=300, full_output=True)
        if not report.success:
            raise TransportError("The virial integral does not converge: the potential must fall faster than r⁻³.")
        integrals[0] += core**3
        return np.where(np.isnan(T_star), np.nan, integrals)
