"""A mixture's composition: as people write it, and as the models take it."""

import math
import re
from collections.abc import Sequence
from typing import Any, TypeAlias, TypeVar

import numpy as np

from .._errors import TransportError, unknown_choice
from . import records
from .fluids import AIR, DRY_AIR, Fluid
from .numeric import Indices, Mask, Value

Composition: TypeAlias = tuple[tuple[Fluid, float], ...]
# Mole fractions, one for each component. A pure fluid has none.
Fractions: TypeAlias = Sequence[Value]

_Amount = TypeVar("_Amount", float, Value)

# A component below this cannot move a result, so it is left out.
TRACE = 1e-10
_NUMBER = r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*"
_PART = re.compile(rf"\s*([^\[\]]+?)\s*\[{_NUMBER}\]\s*")
_PART_WITH_COLON = re.compile(rf"\s*([^:=]+?)\s*[:=]{_NUMBER}(%?)\s*")
# A comma or semicolon, or a space between a fraction and the next name.
_SEPARATOR = r"[,;]|(?<=[\d%])\s+(?=[A-Za-z])"


def _has_colon(text: str) -> bool:
    # CoolProp has colons in "HEOS::CO" and "REFPROP-MIX:R32[0.5]&R125[0.5]".
    return re.search(r"[:=]\s*[-+.\d]", text) is not None and "::" not in text


class MoleFractions(dict[str, Any]):
    """A composition that is known to be by mole."""


def without_backend(name: str) -> str:
    backend, _, rest = name.rpartition("::")
    if backend.strip().upper() not in ("", "HEOS"):
        raise TransportError(
            f"{name!r} names CoolProp's backend {backend}. Give the fluid as {rest!r}, and set eos to {backend!r} if "
            "the density is to come from that backend."
        )
    return rest


def is_predefined(text: str) -> bool:
    return text.strip().lower().endswith(".mix")


def is_mixture(text: str) -> bool:
    return "&" in text or "[" in text or _has_colon(text) or is_predefined(text)


def _predefined(name: str) -> list[tuple[str, float]]:
    known = {listed.upper(): listed for listed in records.keys("mixture")}
    if name.upper() not in known:
        raise unknown_choice("predefined mixture", name, known.values())
    found = records.entry("mixture", known[name.upper()])
    if "error" in found:
        raise TransportError(f"CoolProp cannot load {name} ({found['error']}). Give its components and fractions.")
    return [(part, x) for part, x in found["parts"]]


def parts_of(mixture: str) -> list[tuple[str, float]]:
    """Names and fractions, from "A[0.5]&B[0.5]", "A:0.5,B:0.5" or "Air.mix"."""
    if is_predefined(mixture):
        return _predefined(mixture.strip())
    parts = []
    pattern, separator = (_PART_WITH_COLON, _SEPARATOR) if _has_colon(mixture) else (_PART, "&")
    for text in re.split(separator, mixture):
        match = pattern.fullmatch(text)
        if match is None:
            raise TransportError(
                f'Cannot read {text!r} in the mixture {mixture!r}. Write "Hydrogen[0.5]&CO[0.5]" or "H2:0.5,CO:0.5".'
            )
        parts.append((match[1], float(match[2]) / (100 if "%" in match.groups() else 1)))
    return parts


def without_air(fluids: Sequence[Fluid], x: Sequence[_Amount]) -> dict[Fluid, _Amount]:
    """The fractions, with air taken apart into nitrogen, argon and oxygen."""
    fractions: dict[Fluid, _Amount] = {}
    for fluid, amount in zip(fluids, x, strict=True):
        for part, share in DRY_AIR if fluid == AIR else ((fluid, 1.0),):
            fractions[part] = fractions.get(part, 0.0) + amount * share
    return fractions


def average(x: Fractions, values: Sequence[Value]) -> Any:
    """By mole fraction. A dot product would wake BLAS threads, which crawl on a busy machine."""
    return sum([amount * value for amount, value in zip(x, values, strict=True)])


def of_states(x: Fractions, places: int | Indices | Mask) -> list[Value]:
    return [amount[places] if isinstance(amount, np.ndarray) else amount for amount in x]


def pseudo_fluid(fluids: Sequence[Fluid], x: Fractions = ()) -> Fluid:
    """A mixture as one fluid. Its critical temperature and volume are plain averages, and NaN without fractions."""
    shown = [f"[{amount:.6g}]" if isinstance(amount, float) else "" for amount in x] or [""] * len(fluids)
    x = x or [math.nan] * len(fluids)
    return Fluid(
        formula="&".join(fluid.formula + amount for fluid, amount in zip(fluids, shown, strict=True)),
        coolprop_name="&".join(fluid.coolprop_name for fluid in fluids),
        molar_mass=average(x, [fluid.molar_mass for fluid in fluids]),
        T_critical=average(x, [fluid.T_critical for fluid in fluids]),
        molar_density_critical=1 / average(x, [1 / fluid.molar_density_critical for fluid in fluids]),
    )
