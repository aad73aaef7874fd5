"""What CoolProp's backend names, fluid names and fractions describe, and whose value such a fluid gets."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from .._base.composition import TRACE, is_predefined, parts_of
from .._base.fluids import (
    AIR,
    AR,
    C2H6,
    C3H8,
    CH4,
    CO,
    CO2,
    FLUIDS,
    H2,
    H2O,
    H2S,
    HE,
    KR,
    N2,
    NE,
    O2,
    SO2,
    XE,
    any_fluid,
    lookup,
)
from .._base.numeric import clip
from .._base.stock import recent
from .._engine.choice import engine_for
from .._engine.engine import Engine
from .._errors import FallbackWarning, TransportError
from ..eos._reference_fluid import reference_fluid

_HEOS = ("", "HEOS", "HelmholtzEOSBackend", "HelmholtzEOSMixtureBackend")
_CUBICS = ("PR", "SRK", "PengRobinsonBackend", "SRKBackend")
_TABLES = ("BICUBIC", "TTSE", "SVDSBTL", "BicubicBackend", "TTSEBackend", "SVDSBTLBackend")
# Under HEOS, these endings put a cubic in place of the fluid's own equation.
_CUBIC_ENDING = re.compile(r"-(SRK|PengRobinson)$")
_LIGHT_GAS = re.compile(r"(?i)(para|ortho)?(hydrogen|deuterium|h2|d2)|helium|he|r70[24]p?|1333-74-0[po]?|7440-59-7")
# A refrigerant blend stays CoolProp's. It has something that is not among the first gases, and none of the second.
_NOT_ONLY_REFRIGERANTS = {*FLUIDS, H2, CO2, H2O, AR, HE, C2H6, C3H8, H2S, SO2, NE, KR, XE}
_PERMANENT = {N2, O2, CO, CH4, AIR, H2, AR, HE, NE, KR, XE}
# A share counts from the first figure, and in full from the second, so that no value jumps.
_COUNTS_FROM, _COUNTS_IN_FULL = 1e-3, 1e-2

AVERAGE_IS_POOR = (
    "CoolProp's value for a mixture is a mole-fraction average of the pure gases, which can be wrong by tens of "
    "percent for a gas with hydrogen or helium."
)


def _parts_of_backend(backend: str) -> list[str]:
    return backend.partition("?")[0].split("&")


def is_our_backend(backend: str) -> bool:
    """The others, such as REFPROP and INCOMP, have transport models that the user asked for by name, or none."""
    return all(part in _HEOS + _CUBICS + _TABLES for part in _parts_of_backend(backend))


def split_backend(backend: str, fluids: str) -> tuple[str, str]:
    """CoolProp reads the backend from "PR::Nitrogen" where none is named."""
    if backend in ("", "?") and "::" in fluids:
        backend, _, fluids = fluids.partition("::")
    return backend, fluids


def coolprop_spelling(fluids: str, backend: str = "") -> str:
    """The fluid string with our aliases, such as CF4 or co, replaced by CoolProp's names."""
    backend, names = split_backend(backend, fluids)
    if not is_our_backend(backend):
        return fluids

    def spelled(part: str) -> str:
        name, bracket, fraction = part.partition("[")
        known = lookup(name)
        return (known.coolprop_name if known else name) + bracket + fraction

    return fluids.removesuffix(names) + "&".join(map(spelled, names.split("&")))


def without_rounding(fractions: Iterable[float]) -> list[float]:
    """CoolProp refuses a fraction that rounding has put below zero, or finds two phases because of it."""
    return [0.0 if -TRACE <= x < 0 else float(x) for x in fractions]


@dataclass(frozen=True)
class _CoolPropsChoice:
    """Stands for the equation behind states that CoolProp has already found, so that its effect is checked."""

    name: str
    density: Any


@dataclass(frozen=True)
class Substance:
    engine: Engine | None = None  # None if the value is CoolProp's
    on_other_eos: Engine | None = None  # for a pure fluid whose density is not that of its reference equation
    needs_flash: bool = False  # only CoolProp can tell the phase, even from T and p
    coolprops_weight: float = 0.0  # of its value in ours
    has_light_gas: bool = False  # it is a mixture with hydrogen or helium
    has_unknown: bool = False  # CoolProp lacks one of the names, but may gain it
    keeps_density: bool = False  # CoolProp's, because the state has interaction parameters of its own

    @property
    def is_pure(self) -> bool:
        return self.engine is not None and "&" not in self.engine.fluid.formula

    def average_warning(self) -> FallbackWarning | None:
        """Due whenever the components bring in CoolProp's value."""
        if not self.has_light_gas or (self.engine is not None and not self.coolprops_weight):
            return None
        return FallbackWarning(
            f"This mixture is left to CoolProp, wholly or in part, as refrigerant blends are. {AVERAGE_IS_POOR}"
        )


def _counted(fractions: Iterable[float]) -> float:
    return clip((math.fsum(fractions) - _COUNTS_FROM) / (_COUNTS_IN_FULL - _COUNTS_FROM), 0.0, 1.0)


def substance(backend: str, parts: tuple[tuple[str, float], ...]) -> Substance:
    found = _known_substance(backend, parts)
    return _substance(backend, parts) if found.has_unknown else found


def _substance(backend: str, parts: tuple[tuple[str, float], ...]) -> Substance:
    if not is_our_backend(backend):
        return Substance()
    is_reference = all(part in _HEOS for part in _parts_of_backend(backend))
    is_reference &= not any(_CUBIC_ENDING.search(name) for name, _ in parts)
    # CoolProp ignores the fraction of a lone fluid.
    named = [(_CUBIC_ENDING.sub("", name), x if len(parts) > 1 else 1.0) for name, x in parts]
    present = [(name, x) for name, x in named if not abs(x) <= TRACE]
    has_light_gas = len(present) > 1 and any(_LIGHT_GAS.fullmatch(name) for name, _ in present)
    found = [(any_fluid(name), x) for name, x in present]
    known = [(fluid, x) for fluid, x in found if fluid]
    lacking = math.fsum(abs(x) for fluid, x in found if not fluid)
    refrigerants = _counted(x for fluid, x in known if fluid not in _NOT_ONLY_REFRIGERANTS)
    weight = max(_counted([lacking]), refrigerants * (1 - _counted(x for fluid, x in known if fluid in _PERMANENT)))
    if weight == 1 or not known or (len(known) == 1 and known[0][0] not in FLUIDS):
        return Substance(has_light_gas=has_light_gas, has_unknown=lacking > 0)
    ours = engine_for("&".join(f"{fluid.formula}[{x / (1 - lacking)!r}]" for fluid, x in known))
    on_other_eos = None
    if len(known) == 1 and not is_reference:
        choice = _CoolPropsChoice(f"CoolProp {backend or parts[0][0]}", reference_fluid(ours.fluid).density)
        on_other_eos = Engine(ours.composition, eos=choice)
    return Substance(ours, on_other_eos, lacking > 0 or not is_reference, weight, has_light_gas, lacking > 0)


_known_substance = recent(1024)(_substance)


def named_substance(fluids: str, backend: str = "") -> Substance:
    """From a string as `PropsSI` takes it. One that cannot be read is left to CoolProp, which says why."""
    backend, names = split_backend(backend, fluids)
    if not is_our_backend(backend):
        return Substance()
    try:
        parts = parts_of(names) if "&" in names or "[" in names or is_predefined(names) else [(names, 1.0)]
    except TransportError:
        return Substance()
    return substance(backend, tuple(parts))
