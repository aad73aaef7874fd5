"""The diffusion of a species in a gas or mixture, by first-order Chapman–Enskog theory."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from .._base.composition import Fractions, average, without_air
from .._base.fluids import AIR, AR, CO, CO2, H2, H2O, HE, N2, NH3, O2, SO2, Fluid
from .._base.numeric import ATMOSPHERE, GAS_CONSTANT, Array, Real, Value, above
from .._base.screen import Screen
from .._base.stock import remembered
from .._terms.model import NOTHING_REACTS, Correlation, Excess, Model, Note, Source
from ..kinetic._mixture import diffusion_resistance
from .mixtures.model import CHAPMAN_ENSKOG
from .pure.molecules import molecule
from .pure.pure_values import T_MAX, T_MIN

NAME = "chapman-enskog"
# Up to this reduced density, the molar density times the diffusion coefficient is taken to be constant.
HIGHEST_REDUCED_DENSITY = 0.2
_DENSE_UNCERTAINTY = 0.1  # at that density

_MASSMAN = "W. J. Massman, Atmos. Environ. 32, 1111 (1998), doi:10.1016/S1352-2310(97)00391-9"
# Lennard-Jones theory is too low for these in air. Massman's values are in m²/s, at 0 °C and 1 atm.
_IN_AIR = {H2O: 0.2178e-4, CO2: 0.1381e-4, CO: 0.1807e-4}
_OF_AIR, _POLAR = (N2, O2, AR), (H2O, NH3, SO2)
# The temperatures at which we have compared with measurements, and what each factor of e beyond them adds.
_TESTED, _GROWTH = (273.0, 673.0), 0.08


def _plain_resistance(T: Real, one: Fluid, other: Fluid) -> Real:
    return diffusion_resistance(T, molecule(one).species, molecule(other).species)[0]


@remembered
def _measured_factor(gas: Fluid) -> float:
    """It makes theory meet Massman's correlation at 25 °C. The change with temperature stays that of theory."""
    T, air = 298.15, without_air([AIR], [1.0])
    measured = _IN_AIR[gas] * (T / 273.15) ** 1.81 * ATMOSPHERE / (GAS_CONSTANT * T)
    return float(1 / measured / sum(x * _plain_resistance(T, gas, part) for part, x in air.items()))


def _measured_gas(one: Fluid, other: Fluid) -> Fluid | None:
    """Whose factor a pair takes. Water's serves with any gas but the lightest, since the fault lies in its own size."""
    for gas, partner in ((one, other), (other, one)):
        if (gas in _IN_AIR and partner in _OF_AIR) or (gas == H2O and partner not in (H2, HE, *_POLAR)):
            return gas
    return None


def _pair_uncertainty(one: Fluid, other: Fluid) -> float:
    """These figures are ours."""
    if _measured_gas(one, other) and {one, other} & {*_OF_AIR}:
        return 0.06
    return 0.25 if any(fluid in _POLAR or molecule(fluid).is_estimate for fluid in (one, other)) else 0.1


def _pairs(one: Fluid, other: Fluid) -> Iterator[tuple[float, Fluid, Fluid]]:
    """With air taken apart, and the share of each pair."""
    for first, x in without_air([one], [1.0]).items():
        yield from ((x * y, first, second) for second, y in without_air([other], [1.0]).items())


def _resistance(T: Array, one: Fluid, other: Fluid) -> Array:
    """1/(nD)."""
    shares, resistances = [], []
    for share, a, b in _pairs(one, other):
        shares.append(share * (_measured_factor(gas) if (gas := _measured_gas(a, b)) else 1.0))
        resistances.append(_plain_resistance(T, a, b))
    return average(shares, resistances)


def with_diffusion(model: Model, species: Fluid) -> Model:
    """The model with "diffusion", which is ρD. By Blanc's law, 1/D is the average over all the other components."""
    fluids = model.components or (model.fluid,)
    pairs = [(a, b) for fluid in fluids for _, a, b in _pairs(species, fluid)]

    def weights_at(x: Fractions) -> list[Value]:
        """The species counts only if there is nothing else, and then the result is its self-diffusion."""
        return [1e-30 if fluid == species else amount for fluid, amount in zip(fluids, x or (1.0,), strict=True)]

    def formula(T: Array, *x: Value) -> Array:
        weights = weights_at(x)
        return model.molar_mass(*x) * sum(weights) / average(weights, [_resistance(T, species, f) for f in fluids])

    def uncertainty(T: Array, *x: Value) -> Array:
        figures = [sum(share * _pair_uncertainty(a, b) for share, a, b in _pairs(species, fluid)) for fluid in fluids]
        weights = weights_at(x)
        return average(weights, figures) / sum(weights) + _GROWTH * np.abs(np.log(T / np.clip(T, *_TESTED)))

    def dense_uncertainty(T: Array, rho: Array, p: Array, dilute: Array, excess: Array, *x: Value) -> Array:
        return _DENSE_UNCERTAINTY * rho / (HIGHEST_REDUCED_DENSITY * model.fluid_at(*x).rho_critical) * dilute

    def screen(T: Array, rho: Array, found: Screen, *x: Value) -> None:
        densest = HIGHEST_REDUCED_DENSITY * model.fluid_at(*x).rho_critical
        found.beyond(
            above(rho, densest),
            lambda i: (
                f"rho = {rho[i]:.4g} kg/m³ is outside 0–{np.broadcast_to(densest, rho.shape)[i]:.4g} kg/m³: the "
                "diffusion coefficient holds up to a fifth of the critical density"
            ),
        )

    citations = [CHAPMAN_ENSKOG, *(molecule(fluid).citation for pair in pairs for fluid in pair)]
    notes = [Note(f"This is for {species.formula}. The uncertainty of its diffusion coefficient is a figure of ours.")]
    if measured := {gas.formula for pair in pairs if (gas := _measured_gas(*pair))}:
        citations.append(_MASSMAN)
        gases = " and ".join(sorted(measured))
        notes.append(Note(f"Theory is scaled by the factor that makes it meet Massman's value for {gases} in air."))
    sources = tuple(Source(NAME, citation) for citation in dict.fromkeys(citations))
    dilute = Correlation(formula, T_MIN, T_MAX, uncertainty, sources, (*notes, NOTHING_REACTS), holds_outside=True)
    excess = Excess(lambda T, rho, p, *x: 0.0 * rho, dense_uncertainty, (), screen=screen)
    return replace(model, dilute={**model.dilute, "diffusion": dilute}, excess={**model.excess, "diffusion": excess})
