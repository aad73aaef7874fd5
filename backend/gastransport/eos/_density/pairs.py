"""What CoolProp's multi-fluid model holds for a pair of fluids."""

import math
from dataclasses import KW_ONLY, dataclass
from functools import cache
from pathlib import Path

from ..._base import records
from ..._base.coolprop_loader import cached
from ..._base.fluids import AIR, CH4, CO, CO2, H2, N2, Fluid, usual_isomer
from ..._base.package_files import read_json
from ..._base.reading import Json
from ..._kernels.helmholtz_table import Term
from .helmholtz import TermSum, terms_in


@dataclass(frozen=True)
class Pair:
    """The parameters of GERG-2008's form. The defaults are the combining rules of Lorentz and Berthelot."""

    beta_T: float = 1.0
    gamma_T: float = 1.0
    beta_v: float = 1.0
    gamma_v: float = 1.0
    weight: float = 0.0  # F, of the departure function
    _: KW_ONLY
    departure: TermSum | None = None
    is_known: bool = False


def _as_usual(term: Term) -> Term:
    """GERG's factor exp(−η (δ − ε)² − β (δ − γ)), in the form that the kernel has."""
    n, t, d, _, _, eta, epsilon, beta, gamma = term
    if not eta:
        return Term(n * math.exp(beta * gamma), t, d, int(beta != 0), beta)
    centre = epsilon - beta / (2 * eta)
    return Term(n * math.exp(eta * (centre**2 - epsilon**2) + beta * gamma), t, d, eta=eta, epsilon=centre)


@cache
def _functions() -> Json:
    return read_json(Path(__file__).with_name("departure_functions.json"))["functions"]


def define_departure_functions(definitions: list[Json]) -> None:
    """Add to our copy, from JSON as CoolProp takes it."""
    for given in definitions:
        function = {key: given[key] for key in Term._fields if key in given}
        powers = len(given["n"]) if given["type"] == "Exponential" else given["Npower"]
        # CoolProp reads each key for only one of the two kinds of term.
        for key in function.keys() & {"l", "eta", "epsilon", "beta", "gamma"}:
            is_used = [i >= powers if key != "l" else i < powers for i in range(len(given["n"]))]
            function[key] = [number * used for number, used in zip(given[key], is_used, strict=True)]
        if is_gerg := given["type"] == "GERG-2008":
            function.pop("l", None)
        function["form"] = "GERG" if is_gerg else "usual"
        _functions().update(dict.fromkeys((given["Name"], *given["aliases"]), function))


@cached
def _departure(name: str) -> TermSum:
    function = _functions()[name]
    return TermSum.of([_as_usual(term) if function["form"] == "GERG" else term for term in terms_in(function)])


@cached
def pair(first: Fluid, second: Fluid) -> Pair:
    """CoolProp has no pair with air, so air takes nitrogen's. A departure function that we lack voids its pair."""
    first, second = (N2 if fluid == AIR else usual_isomer(fluid) for fluid in (first, second))
    if first == second:
        return Pair(is_known=True)
    orders = [f"{one.record.cas}&{other.record.cas}" for one, other in ((first, second), (second, first))]
    known = records.keys("pair")
    filed = next((order for order in orders if order in known), None)
    if filed is None or not (found := records.entry("pair", filed)):
        return Pair()
    try:
        departure = _departure(found["function"]) if found["Fij"] else None
    except (KeyError, NotImplementedError):
        return Pair()
    beta_T, beta_v = (found[key] if filed == orders[0] else 1 / found[key] for key in ("betaT", "betaV"))
    return Pair(beta_T, found["gammaT"], beta_v, found["gammaV"], found["Fij"], departure=departure, is_known=True)


# β_T, γ_T, β_v and γ_v with hydrogen second: R. Beckmüller et al., J. Phys. Chem. Ref. Data 50, 013102 (2021), as in
# CoolProp 8.1. CoolProp 8.0's older ones put the viscosity of cold, dense H2 + CH4 up to 17 % too high.
_WITH_HYDROGEN = {
    CH4: (1.01, 1.44, 1.086, 0.804),
    N2: (1.027, 1.24, 0.993, 0.773),
    CO: (1.078, 1.105, 1.037, 1.04),
    CO2: (0.979, 1.961, 1.198, 0.842),
}


@cached
def pair_for_transport(first: Fluid, second: Fluid) -> Pair:
    """The pair by which a state is reduced for the excess. With hydrogen, it is the same on every CoolProp."""
    first, second = usual_isomer(first), usual_isomer(second)
    other = second if first == H2 else first
    numbers = _WITH_HYDROGEN.get(N2 if other == AIR else other) if H2 in (first, second) else None
    if numbers is None:
        return pair(first, second)
    (beta_T, gamma_T, beta_v, gamma_v), sign = numbers, 1 if second == H2 else -1
    return Pair(beta_T**sign, gamma_T, beta_v**sign, gamma_v, is_known=True)
