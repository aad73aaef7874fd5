"""Our default for a fluid, fitted in forms that CoolProp 8.0 and 8.1 both evaluate.

CoolProp's own corresponding-states form will not do: it fails in a thin gas, and its nitrogen changes with the version.
"""

import math
from itertools import product
from typing import TypeAlias

import numpy as np

from .._base.fluids import OWN_FLUIDS, Fluid
from .._base.numeric import Array
from .._base.reading import Json
from .._models.pure.estimates import LIQUID_BELOW
from .._terms.excess import OlchowySengers
from .._terms.model import Correlation, Model
from ..eos._density.reference_fluid import reference_fluid

# CoolProp checks no range, so the fits stay tame up to here.
_HOTTEST = 4000.0
# Below this, in K, the zero-density term is itself less certain.
_COLD_BELOW = 215.0
# The excess is Σ a τᵗ δᵈ, over these t and d.
_POWERS = tuple(product((-0.5, 0.0, 0.5, 1.0, 1.5, 2.0, 3.0, 4.0), (1, 2, 3, 4, 5, 6, 7, 9)))

_Terms: TypeAlias = tuple[list[float], list[float], list[int]]


def _fit(basis: Array, target: Array, weight: Array, damping: float = 0.0) -> list[float]:
    """Damping keeps large terms from cancelling each other, which they would stop doing beyond the fitted states."""
    weighted = basis * weight[:, None]
    scale = np.sqrt((weighted**2).sum(axis=0))
    matrix = np.vstack([weighted / scale, damping * np.eye(len(scale))])
    return (np.linalg.lstsq(matrix, np.r_[target * weight, 0 * scale])[0] / scale).tolist()


def _temperatures(correlation: Correlation) -> tuple[Array, Array]:
    """With their weights. Past its range the correlation is only a power law, which a fit need not follow closely."""
    T = np.geomspace(correlation.T_min, _HOTTEST, 400)
    return T, np.select([T < _COLD_BELOW, T <= correlation.T_max], [0.2, 1.0], 0.03)


def _dilute_conductivity(correlation: Correlation) -> dict[str, object]:
    """T^¾ times a Bernstein polynomial in T/(T + 500 K), which stays tame at any temperature."""
    degree, T_reducing, (T, weight) = 14, 500.0, _temperatures(correlation)
    powers, reduced = np.arange(degree + 1), T[:, None] / T_reducing
    A = _fit(reduced ** (powers + 0.75) / (1 + reduced) ** degree, correlation(T), weight / correlation(T), 1e-7)
    B = [math.comb(degree, power) for power in range(degree + 1)]
    terms = {"A": A, "n": (powers + 0.75).tolist(), "B": B, "m": powers.tolist()}
    return {"type": "ratio_of_polynomials", "T_reducing": T_reducing, **terms}


def _dilute_viscosity(correlation: Correlation, fluid: Fluid) -> dict[str, object]:
    """The logarithm of a collision integral, as a polynomial in ln T."""
    C, sigma_nm, well_depth, powers, (T, weight) = 2.66958e-8, 0.4, 100.0, range(11), _temperatures(correlation)
    integral = C * np.sqrt(fluid.molar_mass * 1000 * T) / (sigma_nm**2 * correlation(T))
    a = _fit(np.log(T / well_depth)[:, None] ** powers, np.log(integral), np.sqrt(weight))
    dilute = {"type": "collision_integral", "C": C, "a": a, "t": list(powers), "molar_mass": fluid.molar_mass}
    return {"dilute": dilute, "sigma_eta": sigma_nm * 1e-9, "epsilon_over_k": well_depth}


def _states(model: Model, output: str) -> tuple[Array, Array, Array]:
    """T, ρ and a weight: on a grid, up to twice the highest pressure."""
    eos, fluid, dilute = reference_fluid(model.fluid), model.fluid, model.dilute[output]
    grid = np.meshgrid(
        np.geomspace(dilute.T_min, _HOTTEST, 90),
        np.r_[np.geomspace(0.002, 0.1, 10), np.linspace(0.13, 3.4, 80)] * fluid.rho_critical,
    )
    T, rho = (x.ravel() for x in grid)
    p = eos.pressure(T, rho)
    in_dome = (T < fluid.T_critical) & eos.may_coexist(T, rho * 1.02) & eos.may_coexist(T, rho * 0.9)
    keep = in_dome | (p < 2 * model.region.p_max)
    is_inside = (T <= dilute.T_max) & (p <= 1.1 * model.region.p_max)
    if fluid in OWN_FLUIDS:
        is_inside &= ~eos.may_be_solid(T + 2, p)
    else:
        is_inside &= ~((T < LIQUID_BELOW * fluid.T_critical) & (rho > fluid.rho_critical))
    is_everyday = is_inside & (T > 1.2 * fluid.T_critical) & (p < 250e5)
    return T[keep], rho[keep], np.select([in_dome, is_everyday, is_inside], [0.003, 5.0, 1.0], 0.03)[keep]


def _residual(model: Model, output: str, reducing: tuple[float, float]) -> _Terms:
    """The excess less its critical term: coefficients, and their powers of τ and δ."""
    (T, rho, weight), excess = _states(model, output), model.excess[output]
    target = excess.formula(T, rho, rho) - (excess.critical(T, rho) if excess.critical else 0.0)
    known = np.isfinite(target)
    t, d = np.transpose(_POWERS)
    basis = (reducing[0] / T[:, None]) ** t * (rho[:, None] / reducing[1]) ** d
    weight = weight / (model.dilute[output](T) + np.abs(target))
    return _fit(basis[known], target[known], weight[known], 1e-7), t.tolist(), d.astype(int).tolist()


def _without_liquid(fluid: Fluid, terms: _Terms, reducing: tuple[float, float]) -> Json:
    """The excess as a formula that is NaN for a liquid. CoolProp has this form from 8.1."""
    return {
        "type": "expression",
        "state_variables": ["T", "Dmolar"],
        "constants": {
            "Tr": reducing[0],
            "Dr": reducing[1] / fluid.molar_mass,
            "Tl": LIQUID_BELOW * fluid.T_critical,
            "Dc": fluid.molar_density_critical,
        },
        "arrays": dict(zip("atd", terms, strict=True)),
        # The root is of twice the larger of hot and thin, so it fails only where both are negative.
        "formula": (
            "let hot = T/Tl - 1\nlet thin = 1 - Dmolar/Dc\nlet guard = sqrt(hot + thin + abs(hot - thin))\n"
            "guard - guard + sum(i: a[i]*(Tr/T)^t[i]*(Dmolar/Dr)^d[i])"
        ),
    }


def _conductivity(model: Model, terms: _Terms, critical: OlchowySengers | None) -> Json:
    (A, t, d), zeros = terms, [0] * len(_POWERS)
    return {
        "dilute": _dilute_conductivity(model.dilute["conductivity"]),
        "residual": {"type": "polynomial_and_exponential", "A": A, "t": t, "d": d, "gamma": zeros, "l": zeros},
        "critical": {"hardcoded": "None"}
        if critical is None
        else {
            "type": "simplified_Olchowy_Sengers",
            "GAMMA": critical.Gamma,
            "R0": critical.R_D,
            "gamma": critical.gamma,
            "T_ref": critical.T_reference,
            "zeta0": 1e-9 * critical.xi0,
            "qD": 1e9 / critical.cutoff,
        },
    }


def _viscosity(model: Model, terms: _Terms, reducing: tuple[float, float]) -> Json:
    (a, t, d), zeros = terms, [0] * len(_POWERS)
    higher_order = {
        "type": "modified_Batschinski_Hildebrand",
        **{"a": a, "t1": t, "d1": d, "gamma": zeros, "l": zeros},
        **{"T_reduce": reducing[0], "rhomolar_reduce": reducing[1] / model.fluid.molar_mass},
        # The close-packing term is unused, but divides by zero at δ = g.
        **{"f": [0], "d2": [1], "t2": [0], "g": [1e9], "h": [0], "p": [1], "q": [0]},
    }
    return {**_dilute_viscosity(model.dilute["viscosity"], model.fluid), "higher_order": higher_order}


def block(model: Model, output: str, critical: OlchowySengers | None, refuses_liquid: bool = False) -> Json:
    """One property of the TRANSPORT block in a fluid's JSON."""
    equation = reference_fluid(model.fluid).equation
    reducing = (equation.T_reducing, equation.rho_reducing)
    terms, is_viscosity = _residual(model, output, reducing), output == "viscosity"
    found = _viscosity(model, terms, reducing) if is_viscosity else _conductivity(model, terms, critical)
    if refuses_liquid:
        found["higher_order" if is_viscosity else "residual"] = _without_liquid(model.fluid, terms, reducing)
    return found
