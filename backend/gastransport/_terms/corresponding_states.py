"""Extended corresponding states: a fluid's excess from a reference fluid's, at the state where the two are alike."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from .._base.fluids import Fluid
from .._base.numeric import Array, ArrayFormula, Real, maths
from ..eos._density.ideal_gas import IDEAL_HEAT_CAPACITY
from ..eos._density.reference_fluid import reference_fluid
from .excess import DenseUncertainty, OlchowySengers, Surface, ideal_heat_capacity, reference_excess
from .model import Correlation, Model, Note, Source, constant
from .region import Region

_STEPS = 4
# How firmly the shape factors are tied to 1 in a thin gas.
_TIE = 0.03


def shape_factors(fluid: Fluid, reference: Fluid, T: Array, rho: Array) -> tuple[Array, Array]:
    """f and h, such that the reference at T/f and h times the molar density has the fluid's αʳ and Z.

    In a thin gas both conditions only say that the second virial coefficients match, so their exact solution runs wild
    or does not exist. This is therefore a least-squares solution with a weak tie to the ratios of the critical
    constants. The tie fades with density, and the number of steps is fixed, so the result is smooth everywhere.
    """
    own, equation = reference_fluid(fluid).equation.at(T, rho), reference_fluid(reference).equation
    tau, delta = fluid.T_critical / T, rho / fluid.rho_critical
    tie = (_TIE * delta) ** 2 / (1 + (delta**2 * tau) ** 4) + 1e-16
    # These are the logarithms of the factors on τ and δ.
    u = v = 0.0 * tau
    for _ in range(_STEPS):
        other = equation.derivatives(tau * np.exp(u), delta * np.exp(v))
        energy, pressure, steepness = own.alpha - other.alpha, own.d - other.d, other.d + other.dd
        uu, vv = other.t**2 + other.dt**2 + tie, other.d**2 + steepness**2 + tie
        uv = other.t * other.d + other.dt * steepness
        by_u = other.t * energy + other.dt * pressure - tie * u
        by_v = other.d * energy + steepness * pressure - tie * v
        inverse = 1 / (uu * vv - uv * uv)
        u, v = u + (vv * by_u - uv * by_v) * inverse, v + (uu * by_v - uv * by_u) * inverse
    density_ratio = reference.molar_density_critical / fluid.molar_density_critical
    return fluid.T_critical / reference.T_critical * np.exp(u), density_ratio * np.exp(v)


@dataclass(frozen=True)
class Reference:
    """The reference fluid, with its excess less any critical term."""

    fluid: Fluid
    viscosity: Surface
    conductivity: Surface


@dataclass(frozen=True)
class CorrespondingStates:
    """One fluid in NIST's model. The density factors are functions of molar density, and `f_int` is one of T."""

    fluid: Fluid
    reference: Reference
    sigma: float  # nm
    epsilon_over_k: float
    f_int: tuple[float, float, float]  # 1000 f_int, as a quadratic in T
    viscosity_factor: ArrayFormula  # ψ
    conductivity_factor: ArrayFormula  # χ
    critical: OlchowySengers

    def dilute_viscosity(self, T: Real, /) -> Real:
        """Chapman–Enskog, with the three-term Ω(2,2) of Neufeld, Janzen and Aziz."""
        reduced, xp = T / self.epsilon_over_k, maths(T)
        integral = (
            1.16145 * reduced**-0.14874 + 0.52487 * xp.exp(-0.77320 * reduced) + 2.16178 * xp.exp(-2.43787 * reduced)
        )
        return 26.692e-9 * (1000 * self.fluid.molar_mass) ** 0.5 / self.sigma**2 * xp.sqrt(T) / integral

    def dilute_conductivity(self, T: Real, /) -> Real:
        ideal, (a, b, c) = IDEAL_HEAT_CAPACITY[self.fluid], self.f_int
        R = ideal.gas_constant
        return (
            self.dilute_viscosity(T) / self.fluid.molar_mass * (3.75 * R + (a + T * (b + T * c)) * (ideal(T) - 2.5 * R))
        )

    def _scaled(self, excess: Surface, factor: ArrayFormula, mass_exponent: float, T: Array, rho: Array) -> Array:
        other, molar = self.reference.fluid, rho / self.fluid.molar_mass
        f, h = shape_factors(self.fluid, other, T, rho)
        scale = (self.fluid.molar_mass / other.molar_mass) ** mass_exponent * np.sqrt(f) * h ** (-2 / 3)
        return scale * excess(T / f, molar * h * factor(molar) * other.molar_mass)

    def residual_viscosity(self, T: Array, rho: Array) -> Array:
        return self._scaled(self.reference.viscosity, self.viscosity_factor, 0.5, T, rho)

    def residual_conductivity(self, T: Array, rho: Array) -> Array:
        return self._scaled(self.reference.conductivity, self.conductivity_factor, -0.5, T, rho)

    def critical_conductivity(self, T: Array, rho: Array, smooth: bool = False) -> Array:
        return self.critical(T, rho, lambda T, rho: self.dilute_viscosity(T) + self.residual_viscosity(T, rho), smooth)

    def model(
        self,
        source: Source,
        T_range: tuple[float, float],
        p_max: float,
        dilute: float,
        dense: Mapping[str, DenseUncertainty],
    ) -> Model:
        """`dilute` is the uncertainty at zero density."""
        note = Note(
            "This is an estimate by corresponding states. Its uncertainty at zero density covers its difference from "
            "other references."
        )
        conductivity, viscosity = (
            Correlation(formula, *T_range, constant(dilute), (source,), (note,))
            for formula in (self.dilute_conductivity, self.dilute_viscosity)
        )
        liquid = Note(
            "For the liquid, the older fits of DIPPR and VDI differ by tens of percent, more than the stated "
            "uncertainty.",
            lambda T, rho: (T < self.fluid.T_critical) & (rho > self.fluid.rho_critical),
        )
        heat_capacity = ideal_heat_capacity(self.fluid, source.model, T_range)
        excess = {
            "conductivity": reference_excess(
                conductivity, dense["conductivity"], self.residual_conductivity, self.critical_conductivity
            ),
            "viscosity": reference_excess(viscosity, dense["viscosity"], self.residual_viscosity, notes=(liquid,)),
        }
        parts = {"conductivity": conductivity, "viscosity": viscosity, "heat_capacity": heat_capacity}
        return Model(source.model, self.fluid, source.citation, parts, excess, Region(self.fluid, p_max))
