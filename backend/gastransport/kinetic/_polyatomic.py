"""The conductivity of a polyatomic gas from effective cross sections (Viehland–Mason–Sandler), and the inverse."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base.numeric import AVOGADRO, BOLTZMANN, GAS_CONSTANT, Array, ArrayFormula, Real
from .._boundary.containers import elementwise
from .._boundary.inputs import common_shape, positive_si, within
from .._boundary.units import with_unit
from .._errors import TransportError
from ._lennard_jones import lennard_jones


def relaxation_cross_section(S2000: Real, T_star: Real, limit: float, rotational_share: Real) -> Real:
    """S(0001) from the Brau–Jonkman collision number with high-temperature `limit`; the share is c_rot/c_int."""
    f = 1 + math.pi**1.5 / 2 / T_star**0.5 + (2 + math.pi**2 / 4) / T_star + math.pi**1.5 / T_star**1.5
    return 4 / math.pi * S2000 * rotational_share * f / limit


def diffusion_cross_section(S2000: Real, T_star: Real) -> Real:
    """S(1000) = 5 S(2000) / (6A*). A* hardly depends on the potential, so it is the Lennard-Jones one."""
    return 5 / 6 * S2000 / lennard_jones("A", T_star)


@dataclass(frozen=True)
class Analysis:
    """A consistent set of cross sections, in m², and the conductivity that goes with them, in W/(m K)."""

    conductivity: Any
    translational: Any
    internal: Any  # with the spin-polarisation correction
    spin_correction: Any  # the factor on the internal part
    collision_number: Any  # for internal energy, ζ_int
    diffusion_ratio: Any  # D_int/D
    S2000: Any
    S0001: Any
    S1001: Any
    S1010: Any
    S10E: Any  # Thijsse's cross section


@dataclass(frozen=True)
class PolyatomicGas:
    """A gas described by three effective cross sections, each a function from an array of T to m².

    `heat_capacity` gives the ideal-gas Cp in J/(mol K). `magnetic_saturation` is (Δλ∥/λ) at saturation in a magnetic
    field, which measures spin polarisation. `well_depth` is ε/k, and serves only to estimate A*.
    """

    molar_mass: float
    well_depth: float
    heat_capacity: ArrayFormula
    S2000: ArrayFormula
    S0001: ArrayFormula
    S1001: ArrayFormula
    magnetic_saturation: float
    T_range: tuple[float, float]

    @elementwise
    def analyse(self, T: object) -> Analysis:
        """Compute the conductivity and its parts from the cross sections."""
        T, quantity = within("T", T, "K", self.T_range)
        return self._analysis(T, self.S1001(T), quantity)

    @elementwise
    def invert(self, T: object, conductivity: object) -> Analysis:
        """Find S(1001), S(10E) and D_int/D from measured zero-density conductivities.

        Sound data give a D_int/D that nears 1 from below as T rises. An error of 1 % in them moves it by 2 to 4 %.
        """
        T, T_quantity = within("T", T, "K", self.T_range)
        measured, quantity = positive_si("conductivity", conductivity, "W/m/K")
        common_shape(T=T, conductivity=measured)
        T, measured = np.broadcast_arrays(T, measured)
        r, coupling, S1010 = self._couplings(T)
        reduced = measured / (self._prefactor(T) * (1 + self._polarisation))
        S1001 = (reduced * coupling**2 + 2 * r * coupling + r**2 * S1010) / (reduced * S1010 - 1)
        impossible = S1001 <= self.S0001(T) / 2
        if impossible.any():
            raise TransportError(
                f"No cross section gives a conductivity of {measured[impossible].flat[0]:g} W/(m K) at "
                f"{T[impossible].flat[0]:g} K. Check its unit, and that it is the zero-density value."
            )
        return self._analysis(T, S1001, T_quantity or quantity)

    @property
    def _polarisation(self) -> float:
        return -5 / 3 * self.magnetic_saturation

    def _prefactor(self, T: Array) -> Array:
        """5k²T / (2m⟨v⟩₀), with ⟨v⟩₀ = 4 √(kT/πm)."""
        mass = self.molar_mass / AVOGADRO
        return 5 * BOLTZMANN**2 * T / (2 * mass * 4 * np.sqrt(BOLTZMANN * T / (math.pi * mass)))

    def _couplings(self, T: Array) -> tuple[Array, Array, Array]:
        """r = √(2c_int/5k), the coupling cross section S(1010|1001), and S(1010)."""
        r = np.sqrt(0.4 * (self.heat_capacity(T) / GAS_CONSTANT - 2.5))
        S0001 = self.S0001(T)
        return r, 5 * r / 6 * S0001, 2 / 3 * self.S2000(T) + 25 * r**2 / 18 * S0001

    def _analysis(self, T: Array, S1001: Array, quantity: type | None) -> Analysis:
        r, coupling, S1010 = self._couplings(T)
        S2000, S0001 = self.S2000(T), self.S0001(T)
        scale = self._prefactor(T) / (S1010 * S1001 - coupling**2)
        translational = scale * (S1001 + r * coupling)
        uncorrected = scale * (r * coupling + r**2 * S1010)
        spin_correction = 1 + self._polarisation * (1 + translational / uncorrected)
        total = translational + uncorrected * spin_correction
        conductivities = (total, translational, uncorrected * spin_correction)
        ratios = (
            spin_correction,
            4 / math.pi * S2000 / S0001,
            diffusion_cross_section(S2000, T / self.well_depth) / (S1001 - S0001 / 2),
        )
        areas = (S2000, S0001, S1001, S1010, self._prefactor(T) * (1 + r**2) / total)
        return Analysis(
            *(with_unit(value, "W/m/K", quantity) for value in conductivities),
            *(with_unit(value, "dimensionless", quantity) for value in ratios),
            *(with_unit(value, "m^2", quantity) for value in areas),
        )
