"""Extended corresponding states: a fluid's excess from a reference fluid's, at the state where the two are alike."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from .._base.fluids import Fluid
from .._base.numeric import Array, ArrayFormula, Expression, smooth_step
from ..eos._density.ideal_gas import ideal_gas
from ..eos._density.reference_fluid import reference_fluid
from .excess import DenseUncertainty, OlchowySengers, Surface, ideal_heat_capacity, reference_excess
from .model import Correlation, Model, Note, Source, constant
from .record import Method, TransportRecord
from .region import Region

_STEPS = 4
# How firmly the shape factors are tied to their first guess in a thin gas.
_TIE = 0.03
# A liquid whose last step is longer than this has no match in the reference. That happens when it is very cold.
_CONVERGED_WITHIN = 0.01
# The reduced density of a liquid at about 0.9 of its critical temperature. The density factors were fitted above it.
_FITTED_FROM = 2.0
# This start is denser than the match of any cold liquid whose first guess is too thin.
_DENSER = 0.02


def _ely_hanley(fluid: Fluid, reference: Fluid, tau: Array) -> tuple[Array, Array]:
    """The logarithms of the shape factors of the TRAPP method, to first order in the acentric factors.

    B. E. Poling, J. M. Prausnitz and J. P. O'Connell, The Properties of Gases and Liquids, 5th ed. (2001), chapter 9.
    The first is cut by a fifth, since a guess that is too cold can leave the reference's equation of state.
    """

    def compressibility(one: Fluid) -> float:
        return one.record.p_critical / (one.T_critical * one.molar_density_critical)

    difference, log_tau = max(fluid.record.acentric_factor, 0.0) - reference.record.acentric_factor, np.log(tau)
    at_critical = np.log(compressibility(reference) / compressibility(fluid))
    return 0.8 * difference * (0.05203 + 0.7498 * log_tau), at_critical - difference * (0.1436 + 0.2822 * log_tau)


def shape_factors(fluid: Fluid, reference: Fluid, T: Array, rho: Array, is_alike: bool) -> tuple[Array, Array]:
    """f and h, such that the reference at T/f and h times the molar density has the fluid's αʳ and Z.

    In a thin gas both conditions only say that the second virial coefficients match, so their exact solution runs wild
    or does not exist. This is therefore a least-squares solution with a weak tie to a first guess, which for a fluid
    that `is_alike` its reference is the ratio of the critical constants. The tie fades with density, and the number of
    steps is fixed, so the result is smooth everywhere.
    """
    own, equation = reference_fluid(fluid).equation.at(T, rho), reference_fluid(reference).equation
    tau, delta = fluid.T_critical / T, rho / fluid.rho_critical
    denseness = (delta**2 * tau) ** 4
    # u and v are the logarithms of the factors on τ and δ.
    if is_alike:
        first_u = first_v = 0.0 * tau
        tie = (_TIE * delta) ** 2 / (1 + denseness) + 1e-16
    else:
        first_u, first_v = _ely_hanley(fluid, reference, tau)
        # The residual energy of a cold vapour is far greater than its δ, and the tie must keep up with it.
        tie = _TIE**2 * (delta**2 + own.t**2) / (1 + denseness**2) + 1e-60
    u, v = first_u, first_v
    if not is_alike:
        # Inside its dome the reference has false roots, so a liquid starts from the dense side.
        v = v + smooth_step(delta, _FITTED_FROM, _FITTED_FROM + 0.5) * (np.maximum(v, 0.0) + _DENSER - v)
    for _ in range(_STEPS):
        other = equation.derivatives(tau * np.exp(u), delta * np.exp(v))
        energy, pressure, steepness = own.alpha - other.alpha, own.d - other.d, other.d + other.dd
        uu, vv = other.t**2 + other.dt**2 + tie, other.d**2 + steepness**2 + tie
        uv = other.t * other.d + other.dt * steepness
        by_u = other.t * energy + other.dt * pressure - tie * (u - first_u)
        by_v = other.d * energy + steepness * pressure - tie * (v - first_v)
        inverse = 1 / (uu * vv - uv * uv)
        step = (vv * by_u - uv * by_v) * inverse
        u, v = u + step, v + (uu * by_v - uv * by_u) * inverse
    if not is_alike:
        u = np.where((abs(step) > _CONVERGED_WITHIN) & (delta > _FITTED_FROM), np.nan, u)
    T_ratio = fluid.T_critical / (reference.T_critical if is_alike else equation.T_reducing)
    molar_density = reference.molar_density_critical if is_alike else equation.molar_density_reducing
    return T_ratio * np.exp(u), molar_density / fluid.molar_density_critical * np.exp(v)


@dataclass(frozen=True)
class Reference:
    """The reference fluid, with its excess less any critical term."""

    fluid: Fluid
    viscosity: Surface
    conductivity: Surface


@dataclass(frozen=True)
class CorrespondingStates:
    """One fluid in NIST's model: M. L. Huber, A. Laesecke and R. A. Perkins, Ind. Eng. Chem. Res. 42, 3163 (2003).

    The density factors are functions of molar density.
    """

    fluid: Fluid
    reference: Reference
    dilute_viscosity: Expression
    f_int: ArrayFormula  # 1000 times the paper's, of T
    viscosity_factor: ArrayFormula  # ψ
    conductivity_factor: ArrayFormula  # χ
    critical: OlchowySengers
    is_alike: bool = False  # as CO and CF4 are to nitrogen

    def dilute_conductivity(self, T: Array, /) -> Array:
        """Eucken's rule, with a fitted factor on its internal part."""
        ideal = ideal_gas(self.fluid)
        R = ideal.gas_constant
        return self.dilute_viscosity(T) / self.fluid.molar_mass * (3.75 * R + self.f_int(T) * (ideal(T) - 2.5 * R))

    def _scaled(self, excess: Surface, factor: ArrayFormula, mass_exponent: float, T: Array, rho: Array) -> Array:
        other, molar = self.reference.fluid, rho / self.fluid.molar_mass
        f, h = shape_factors(self.fluid, other, T, rho, self.is_alike)
        scale = (self.fluid.molar_mass / other.molar_mass) ** mass_exponent * np.sqrt(f) * h ** (-2 / 3)
        return scale * excess(T / f, molar * h * factor(molar) * other.molar_mass)

    def residual_viscosity(self, T: Array, rho: Array) -> Array:
        return self._scaled(self.reference.viscosity, self.viscosity_factor, 0.5, T, rho)

    def residual_conductivity(self, T: Array, rho: Array) -> Array:
        return self._scaled(self.reference.conductivity, self.conductivity_factor, -0.5, T, rho)

    def viscosity(self, T: Array, rho: Array) -> Array:
        return self.dilute_viscosity(T) + self.residual_viscosity(T, rho)

    def critical_conductivity(self, T: Array, rho: Array, smooth: bool = False) -> Array:
        return self.critical(T, rho, self.viscosity, smooth)

    def record(self, name: str, citation: str, output: str) -> TransportRecord:
        factor = self.viscosity_factor if output == "viscosity" else self.conductivity_factor

        def drift(rho: Array) -> Array:
            """Below the liquid's densities the factor is extrapolated. The excess goes about with its power 1.5."""
            fitted_from = _FITTED_FROM * self.fluid.molar_density_critical
            ratio = factor(np.minimum(rho / self.fluid.molar_mass, fitted_from)) / factor(np.array(fitted_from))
            return abs(1 / (ratio * np.sqrt(ratio)) - 1)

        head = name, citation, self.fluid, output, Method.CORRESPONDING_STATES
        if output == "viscosity":
            return TransportRecord(*head, self.dilute_viscosity, self.residual_viscosity, added_uncertainty=drift)
        terms = self.dilute_conductivity, self.residual_conductivity, self.critical
        return TransportRecord(*head, *terms, added_uncertainty=drift)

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
