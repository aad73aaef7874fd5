"""From a fluid as the user gives it to an engine. One for plain input is kept for the next call."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Protocol, TypeAlias

from .._base.composition import MoleFractions, without_backend
from .._base.fluids import component
from .._base.stock import recent
from .._boundary.fractions import has_arrays, mole_fractions, named_parts, varying_fractions
from .._explanation import Explanation
from .._properties import Properties
from .engine import Basis, Engine, Eos


class _Table(Protocol):
    """A DataFrame, with a column for each component."""

    def items(self) -> Any: ...


FluidName: TypeAlias = str | Mapping[str, Any] | _Table


@dataclass(frozen=True)
class WithFractions:
    """An engine for varying fractions, together with them. It answers queries as an engine does."""

    engine: Engine
    fractions: Mapping[str, Any]

    def query(self, output: str, T: Any, p: Any, rho: Any, policy: str) -> Any:
        return self.engine.query_with(self.fractions, output, T, p, rho, policy)

    def properties(self, T: Any, p: Any, rho: Any, policy: str) -> Properties:
        return self.engine.properties(T, p, rho, policy, self.fractions)

    def explain(self, T: Any, p: Any, rho: Any, output: str, out_of_range: str) -> Explanation:
        return self.engine.explain(T, p, rho, output, out_of_range, self.fractions)


def _one_composition(fluid: Any, model: Any, eos: Any, basis: Any) -> Engine:
    parts = named_parts(fluid, basis)
    if parts is not None:
        return Engine(mole_fractions(parts, basis), model, eos)
    return Engine(((component(without_backend(fluid) if isinstance(fluid, str) else fluid, "fluid"), 1.0),), model, eos)


@recent(256)
def engine_for(fluid: Any, model: str | None = None, eos: str | None = None, basis: Basis = "mole") -> Engine:
    """For a fluid as text, or as a tuple of names and numbers."""
    return _one_composition(dict(fluid) if type(fluid) is tuple else fluid, model, eos, basis)


def chosen(fluid: FluidName, model: str | None, eos: Eos, basis: Basis) -> Engine | WithFractions:
    # The user's own objects are not cached: they may be unhashable, or equal and yet differ.
    if (eos is None or type(eos) is str) and (model is None or type(model) is str) and type(basis) is str:
        if type(fluid) is str:
            return engine_for(fluid, model, eos, basis)
        is_plain = type(fluid) is dict or (type(fluid) is MoleFractions and basis == "mole")
        if is_plain and all(type(x) in (float, int) for _, x in fluid.items()):
            return engine_for(tuple(fluid.items()), model, eos, basis)
    if (parts := named_parts(fluid, basis)) and has_arrays(parts):
        varying, fractions = varying_fractions(parts, basis)
        return WithFractions(Engine(varying, model, eos), fractions)
    return _one_composition(fluid, model, eos, basis)
