"""What CoolProp's backend names, fluid names and fractions describe, and whose value such a fluid gets."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import compress

from .._base.composition import TRACE, is_predefined, parts_of
from .._base.fluids import (
    AIR,
    AR,
    C2H6,
    C3H8,
    CH4,
    CO,
    CO2,
    FOUNDING_FLUIDS,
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
from .._base.numeric import Expression
from .._boundary.fractions import Parts, mole_fractions
from .._engine.medium import Medium, medium_of
from .._errors import FallbackWarning, TransportError
from ..eos._density.reference_fluid import reference_fluid

_HEOS = ("", "HEOS", "HelmholtzEOSBackend", "HelmholtzEOSMixtureBackend")
_CUBICS = ("PR", "SRK", "PengRobinsonBackend", "SRKBackend")
_TABLES = ("BICUBIC", "TTSE", "SVDSBTL", "BicubicBackend", "TTSEBackend", "SVDSBTLBackend")
# Under HEOS, these endings put a cubic in place of the fluid's own equation.
_CUBIC_ENDING = re.compile(r"-(SRK|PengRobinson)$")
_LIGHT_GAS = re.compile(r"(?i)(para|ortho)?(hydrogen|deuterium|h2|d2)|helium|he|r70[24]p?|1333-74-0[po]?|7440-59-7")
# A refrigerant blend stays CoolProp's. It has something that is not among the first gases, and none of the second.
_NOT_ONLY_REFRIGERANTS = {*FOUNDING_FLUIDS, H2, CO2, H2O, AR, HE, C2H6, C3H8, H2S, SO2, NE, KR, XE}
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
    density: Expression


@dataclass(slots=True)
class Substance:
    medium: Medium | None = None  # None if the value is CoolProp's
    on_other_eos: Medium | None = None  # for a pure fluid whose density is not that of its reference equation
    needs_flash: bool = False  # only CoolProp can tell the phase, even from T and p
    coolprops_weight: float = 0.0  # of its value in ours
    has_light_gas: bool = False  # it is a mixture with hydrogen or helium
    has_unknown: bool = False  # CoolProp lacks one of the names, but may gain it
    is_helium: bool = False
    keeps_density: bool = False  # CoolProp's, because the state has interaction parameters of its own

    @property
    def is_pure(self) -> bool:
        return self.medium is not None and not self.medium.engine.model.components

    def average_warning(self) -> FallbackWarning | None:
        """Due whenever the components bring in CoolProp's value."""
        if not self.has_light_gas or (self.medium is not None and not self.coolprops_weight):
            return None
        return FallbackWarning(
            f"This mixture is left to CoolProp, wholly or in part, as refrigerant blends are. {AVERAGE_IS_POOR}"
        )


def _counted(share: float) -> float:
    return min((share - _COUNTS_FROM) / (_COUNTS_IN_FULL - _COUNTS_FROM), 1.0) if share > _COUNTS_FROM else 0.0


class Components:
    """Some fluids on one of our backends. It holds all that does not depend on their fractions."""

    def __init__(self, backend: str, names: Sequence[str]) -> None:
        self._eos = f"CoolProp {backend or names[0]}"
        self._is_reference = all(part in _HEOS for part in _parts_of_backend(backend))
        self._is_reference &= not any(map(_CUBIC_ENDING.search, names))
        names = [_CUBIC_ENDING.sub("", name) for name in names]
        self._fluids = list(map(any_fluid, names))
        self._known = {i: fluid.formula for i, fluid in enumerate(self._fluids) if fluid}
        self._light = [bool(_LIGHT_GAS.fullmatch(name)) for name in names]
        self._unknown = [fluid is None for fluid in self._fluids]
        self._permanent = [fluid in _PERMANENT for fluid in self._fluids]
        self._others = [fluid is not None and fluid not in _NOT_ONLY_REFRIGERANTS for fluid in self._fluids]
        self._is_all_ours = not any(self._unknown + self._others)

    def at(self, fractions: Sequence[float]) -> Substance:
        if self._is_all_ours and len(fractions) > 1 and min(fractions) > TRACE:
            # This is a solver's loop, in which nothing below applies.
            ours = medium_of(*mole_fractions(Parts(self._known.values(), fractions)))
            return Substance(ours, None, not self._is_reference, 0.0, any(self._light))
        # CoolProp ignores the fraction of a lone fluid.
        x = [0.0 if abs(amount) <= TRACE else amount for amount in fractions] if len(fractions) > 1 else [1.0]
        has_light_gas, lacking, weight = len(x) - x.count(0.0) > 1 and any(compress(x, self._light)), 0.0, 0.0
        if not self._is_all_ours:
            lacking = math.fsum(map(abs, compress(x, self._unknown)))
            others, permanent = (_counted(math.fsum(compress(x, kind))) for kind in (self._others, self._permanent))
            weight = max(_counted(lacking), others * (1 - permanent))
        known = [i for i in self._known if x[i]]
        if weight == 1 or not known or (len(known) == 1 and self._fluids[known[0]] not in FOUNDING_FLUIDS):
            is_helium = [self._fluids[i] for i in known] == [HE]
            return Substance(has_light_gas=has_light_gas, has_unknown=lacking > 0, is_helium=is_helium)
        parts = Parts([self._known[i] for i in known], [x[i] / (1 - lacking) for i in known])
        ours = medium_of(*mole_fractions(parts))
        on_other_eos = None
        if len(known) == 1 and not self._is_reference:
            choice = _CoolPropsChoice(self._eos, reference_fluid(ours.fluid).density)
            on_other_eos = medium_of((ours.fluid,), (), eos=choice)
        return Substance(ours, on_other_eos, lacking > 0 or not self._is_reference, weight, has_light_gas, lacking > 0)


def named_substance(fluids: str, backend: str = "") -> Substance:
    """From a string as `PropsSI` takes it. One that cannot be read is left to CoolProp, which says why."""
    backend, names = split_backend(backend, fluids)
    if not is_our_backend(backend):
        return Substance()
    try:
        parts = parts_of(names) if "&" in names or "[" in names or is_predefined(names) else [(names, 1.0)]
    except TransportError:
        return Substance()
    return Components(backend, [name for name, _ in parts]).at([x for _, x in parts])
