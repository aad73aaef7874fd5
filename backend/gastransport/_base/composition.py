"""A mixture's composition: as people write it, and as the models take it."""

import math
import re
from collections.abc import Sequence
from typing import Any, TypeAlias, TypeVar

import numpy as np

from .._errors import TransportError
from .blends import coolprop_parts, is_predefined, predefined_name, stored_composition
from .brines import call_for
from .fluids import AIR, DRY_AIR, Fluid, unknown_fluid
from .numeric import Indices, Mask, Value

Composition: TypeAlias = tuple[tuple[Fluid, float], ...]
# Mole fractions, one for each component. A pure fluid has none.
Fractions: TypeAlias = Sequence[Value]

_Amount = TypeVar("_Amount", float, Value)

# A component below this cannot move a result, so it is left out.
TRACE = 1e-10
# A solver may leave a fraction this far below zero.
NOISE = 1e-5
# Enough for a few fractions rounded to three decimals, or for 0.33 three times.
ROUNDING = 0.01 + 1e-12
BALANCE = "balance"
NUMBER = r"[-+]?(?:\d++\.?\d*+|\.\d++)(?:[eE][-+]?\d++)?"
_UNITS = {"%": 1e-2, "ppm": 1e-6, "ppb": 1e-9}
_AMOUNT = rf"\s*+(?:({NUMBER})\s*+(%|pp[mb](?![a-z]))?|(?i:{BALANCE})\b)\s*+"
_PART = re.compile(rf"\s*+([^\[\]&]++)\[{_AMOUNT}\]\s*+(?:&(?!$)|$)")
# A part ends at a comma or semicolon, or at a space before the next name. That may be 2,2-dimethylpropane.
_PART_WITH_COLON = re.compile(
    rf"\s*+((?:[^:=,;]|(?<=\d),(?=\d))++)[:=]{_AMOUNT}(?:[,;]\s*+|$|(?<=\s)(?=[A-Za-z(]|\d[\d,]*+-))"
)


def _has_colon(text: str) -> bool:
    # CoolProp has colons in "HEOS::CO" and "REFPROP-MIX:R32[0.5]&R125[0.5]".
    return re.search(rf"[:=]\s*([-+.\d]|(?i:{BALANCE}))", text) is not None and "::" not in text


class MoleFractions(dict[str, Any]):
    """A composition that is known to be by mole."""


def without_backend(name: str) -> str:
    backend, _, rest = name.rpartition("::")
    if backend.strip().upper() == "INCOMP":
        raise TransportError(f"{name!r} is no fluid of ours. {call_for(f'INCOMP::{rest}')}")
    if backend.strip().upper() not in ("", "HEOS"):
        raise TransportError(
            f"{name!r} names CoolProp's backend {backend}. Give the fluid as {rest!r}, and set eos to {backend!r} if "
            "the density is to come from that backend."
        )
    return rest


def is_mixture(text: str) -> bool:
    return "&" in text or "[" in text or _has_colon(text) or is_predefined(text)


def _predefined(text: str) -> list[tuple[str, float]]:
    if (name := predefined_name(text)) is None:
        raise unknown_fluid("predefined mixture", text)
    if not isinstance(found := coolprop_parts(name), str):
        return found
    if stored := stored_composition(name):
        return parts_of(stored)
    raise TransportError(f"CoolProp cannot load {name} ({found}). Give its components and fractions.")


def balance_of(others: float, has_units: bool) -> float:
    """The balance that the other fractions leave. Bare numbers are percent if they could not be anything else."""
    whole = 100 if others > 1 + ROUNDING and not has_units else 1
    if others > whole * (1 + NOISE):
        raise TransportError(f"Nothing is left for the balance: the other fractions sum to {100 * others / whole:g} %.")
    return max(whole - others, 0.0)


def _amounts(mixture: str, numbers: list[float], units: list[str | None], has_balance: bool) -> list[float]:
    """The amounts of the components on one scale, with the balance last."""
    amounts = [number * _UNITS.get(unit or "", 1.0) for number, unit in zip(numbers, units, strict=True)]
    bare = math.fsum(number for number, unit in zip(numbers, units, strict=True) if not unit)
    if any(units) and bare:
        if "%" in units and has_balance:
            raise TransportError(f"In {mixture!r}, a number without a unit stands beside one in %. Give each its unit.")
        if bare > 1 + ROUNDING:
            amounts = [amount if unit else amount / 100 for amount, unit in zip(amounts, units, strict=True)]
    total = math.fsum(amounts)
    if any(units) and not has_balance and abs(total - 1) > ROUNDING:
        raise TransportError(
            f"The fractions of {mixture!r} sum to {100 * total:g} %. Mend one, or write it as balance."
        )
    return [*amounts, balance_of(total, any(units))] if has_balance else amounts


def parts_of(mixture: str) -> list[tuple[str, float]]:
    """Names and fractions, from "A[0.5]&B[0.5]", "A:0.5,B:0.5", "A:10%,B:80ppm,C:balance" or "Air.mix"."""
    if is_predefined(mixture):
        return _predefined(mixture.strip())
    pattern, start, matches = _PART_WITH_COLON if _has_colon(mixture) else _PART, 0, []
    while start < len(mixture):
        if (match := pattern.match(mixture, start)) is None:
            raise TransportError(
                f"Cannot read {re.split('[&,;]', mixture[start:])[0]!r} in the mixture {mixture!r}. Write "
                '"Hydrogen[0.5]&CO[0.5]", "H2:0.5,CO:0.5" or "H2:10%,CO:80ppm,N2:balance".'
            )
        matches.append(match)
        start = match.end()
    given, balances = [match for match in matches if match[2]], [match for match in matches if not match[2]]
    if len(balances) > 1:
        raise TransportError(f"Only one component of {mixture!r} may be the balance.")
    amounts = _amounts(mixture, [float(match[2]) for match in given], [match[3] for match in given], bool(balances))
    return list(zip([match[1].strip() for match in given + balances], amounts, strict=True))


def without_air(fluids: Sequence[Fluid], x: Sequence[_Amount]) -> dict[Fluid, _Amount]:
    """The fractions, with air taken apart into nitrogen, argon and oxygen."""
    fractions: dict[Fluid, _Amount] = {}
    for fluid, amount in zip(fluids, x, strict=True):
        for part, share in DRY_AIR if fluid == AIR else ((fluid, 1.0),):
            fractions[part] = fractions.get(part, 0.0) + amount * share
    return fractions


def average(x: Fractions, values: Sequence[Value]) -> Any:
    """The mole-fraction average. A dot product would wake BLAS threads, which crawl on a busy machine."""
    return sum([amount * value for amount, value in zip(x, values, strict=True)])


def of_states(x: Fractions, places: int | Indices | Mask) -> list[Value]:
    return [amount[places] if isinstance(amount, np.ndarray) else amount for amount in x]


def pseudo_fluid(fluids: Sequence[Fluid], x: Fractions = ()) -> Fluid:
    """A mixture as one fluid. Its critical temperature and volume are plain averages, and NaN without fractions."""
    shown = [f"[{amount:.6g}]" if isinstance(amount, float) and len(x) > 1 else "" for amount in x] or [""] * len(
        fluids
    )
    x = x or [math.nan] * len(fluids)
    return Fluid(
        formula="&".join(fluid.formula + amount for fluid, amount in zip(fluids, shown, strict=True)),
        coolprop_name="&".join(fluid.coolprop_name for fluid in fluids),
        molar_mass=average(x, [fluid.molar_mass for fluid in fluids]),
        T_critical=average(x, [fluid.T_critical for fluid in fluids]),
        molar_density_critical=1 / average(x, [1 / fluid.molar_density_critical for fluid in fluids]),
    )
