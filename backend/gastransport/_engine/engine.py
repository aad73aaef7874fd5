"""One fluid with its model and equation of state, ready for queries. `TransportBackend` is its public face."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, TypeAlias

import numpy as np

from .._base.composition import Composition
from .._base.fluids import component
from .._base.lazy import Lazily
from .._base.numeric import Array
from .._base.outputs import MAIN_OUTPUTS, OUTPUTS
from .._base.screen import Screen
from .._boundary import containers
from .._boundary.blocks import POLICIES, Job
from .._boundary.fractions import Varying
from .._boundary.units import SI_UNITS, Conversion, is_quantity, quantity_like, scalar_in_si
from .._errors import TransportError, unknown_choice
from .._explanation import Explanation
from .._properties import NAMES, Properties
from ..eos import EquationOfState
from .all_properties import AllProperties
from .evaluation import Evaluation, Terms
from .explainer import Explainer
from .medium import medium_of, varying_medium
from .shortcuts import few_states, one_state

Eos: TypeAlias = str | EquationOfState | None
Policy: TypeAlias = Literal["raise", "nan", "extrapolate"]
Basis: TypeAlias = Literal["mole", "mass"]

# The key under which an engine keeps `AllProperties`. Another key is an output's name, or "lewis of H2O".
PROPERTIES = "properties"


def key_for(output: str, species: object = None) -> str:
    if not isinstance(output, str) or output not in OUTPUTS:
        raise unknown_choice("output", output, OUTPUTS)
    if not OUTPUTS[output].needs_species:
        if species is not None:
            raise TransportError(f"{output} is of the whole fluid. Leave out the species.")
        return output
    if species is None:
        raise TransportError(f"{output} is of one species in the fluid. Name that species, such as H2O.")
    return f"{output} of {component(species, 'species').formula}"


class Engine:
    """For one composition, or for some components whose `fractions` come with each query, as arrays."""

    def __init__(self, composition: Composition | Varying, model: str | None = None, eos: Eos = None) -> None:
        self._arguments = (composition, model, eos)
        self.varying = composition if isinstance(composition, Varying) else None
        self.composition = () if isinstance(composition, Varying) else composition
        self._medium = (
            varying_medium(self.varying.fluids, model, eos) if self.varying else medium_of(self.composition, model, eos)
        )
        self.model, self.fluid = self._medium.model, self._medium.model.fluid
        # If it varies, a molar density stays molar until `for_states` knows the fractions.
        self.molar_mass_for_units = 1.0 if self.varying else self.fluid.molar_mass
        self._evaluations = Lazily(self._new_evaluation)
        self._one_state: Lazily[str, Any] = Lazily(lambda output: one_state(self._evaluations[output]))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self._arguments

    def explain(
        self,
        T: Any,
        p: Any = None,
        rho: Any = None,
        output: str = "conductivity",
        out_of_range: str = "raise",
        fractions: Mapping[str, Any] | None = None,
    ) -> Explanation:
        evaluation, explainer = self.evaluation(output), Explainer()
        unit = evaluation.recipe.unit
        columns = list(
            zip(Terms._fields, (unit, unit, unit, SI_UNITS["rho"], None, None, None, "K", "Pa"), strict=True)
        )
        values = self._evaluate(_Kernel(self, output, explainer), columns, T, p, rho, out_of_range, fractions)
        return explainer.explanation(evaluation, values, p is not None, at_density=p is not None or rho is not None)

    def evaluation(self, key: str) -> Evaluation:
        evaluation: Evaluation = self._evaluations[key]
        return evaluation

    def _new_evaluation(self, key: str) -> Evaluation:
        output, _, species = ("prandtl" if key == PROPERTIES else key).partition(" of ")
        medium = self._medium.with_species(component(species) if species else None)
        if not medium.model.correlations(output):
            given = [name for name in MAIN_OUTPUTS if self.model.correlations(name)]
            raise TransportError(f"{self.model.name} gives only {', '.join(given)}. Leave out model for {key}.")
        return AllProperties(medium) if key == PROPERTIES else Evaluation(medium, output)

    def query(self, output: str, T: Any, p: Any, rho: Any, policy: str) -> Any:
        if policy in POLICIES:
            value = self._one_state[output](T, p, rho)
            if value is not None:
                return value
            value = few_states(self._evaluations[output], T, p, rho)
            if value is not None or (value := self._one_state_with_units(output, T, p, rho)) is not None:
                return value
        return self.query_with(None, output, T, p, rho, policy)

    def query_with(
        self, fractions: Mapping[str, Any] | None, output: str, T: Any, p: Any, rho: Any, policy: str
    ) -> Any:
        recipe = self.evaluation(output).recipe
        return self._evaluate(_Kernel(self, output), [(recipe.name, recipe.unit)], T, p, rho, policy, fractions)[0]

    def properties(
        self, T: Any, p: Any, rho: Any, policy: str, fractions: Mapping[str, Any] | None = None
    ) -> Properties:
        if fractions is None and policy in POLICIES:
            found = self._one_state[PROPERTIES](T, p, rho)
            if found and found[0] == found[0]:
                return Properties(*found)
            if (found := few_states(self._evaluations[PROPERTIES], T, p, rho)) is not None:
                return Properties(*found)
            if (found := self._one_state_with_units(PROPERTIES, T, p, rho)) is not None:
                return Properties(*found)
        columns = [(name, OUTPUTS[name].unit) for name in NAMES]
        return Properties(*self._evaluate(_Kernel(self, PROPERTIES), columns, T, p, rho, policy, fractions))

    def ordinary(self, output: str, T: Any, p: Any, rho: Any) -> Any:
        """The value for plain numbers or short arrays, if no state needs a closer look; else None."""
        return self._one_state[output](T, p, rho) or few_states(self._evaluations[output], T, p, rho)

    def _one_state_with_units(self, output: str, *state: Any) -> Any:
        quantity = next(filter(is_quantity, state), None)
        if quantity is None:
            return None
        T, p, rho = (
            scalar_in_si(name, x, self.fluid.molar_mass) if is_quantity(x) else x
            for name, x in zip(("T", "p", "rho"), state, strict=True)
        )
        value = self._one_state[output](T, p, rho)
        if type(value) is list:
            pairs = zip(value, NAMES, strict=True)
            return [quantity_like(quantity, x, OUTPUTS[name].unit) for x, name in pairs] if value[0] > 0 else None
        return value and quantity_like(quantity, value, self._evaluations[output].recipe.unit)

    def _evaluate(
        self,
        kernel: "_Kernel",
        columns: Sequence[tuple[str, str | None]],
        T: Any,
        p: Any,
        rho: Any,
        policy: str,
        fractions: Mapping[str, Any] | None,
    ) -> list[Any]:
        if policy not in POLICIES:
            raise unknown_choice("out_of_range", policy, POLICIES)
        if p is not None and rho is not None:
            raise TransportError("Give p or rho, not both: with T, either one fixes the state.")
        inputs = {"T": T} | {name: value for name, value in (("p", p), ("rho", rho)) if value is not None}
        evaluation = self.evaluation(kernel.output)
        subject = evaluation.subject
        if len(inputs) == 1 and (evaluation.recipe.needs_density or kernel.output == PROPERTIES):
            raise TransportError(f"{subject}: there is no zero-density value. Give a pressure p, or the density rho.")

        def make_job(conversions: Mapping[str, Conversion], bare_T: bool) -> Job:
            is_molar = "rho" in conversions and conversions["rho"].is_molar
            return Job(replace(kernel, is_molar=is_molar), len(columns), policy, subject, conversions, bare_T)

        return containers.evaluate(make_job, {**inputs, **(fractions or {})}, columns, self.molar_mass_for_units)

    def for_states(
        self, output: str, T: Array, rho: Array | None, is_molar: bool, fractions: Sequence[Array], screen: Screen
    ) -> tuple[Evaluation, Array, Array | None]:
        """The evaluation at some states' fractions, with T and the mass density. T is NaN where they are no good."""
        assert self.varying is not None
        x = self.varying.mole_fractions(fractions, screen)
        evaluation = self.evaluation(output).at(x)
        rho = rho * evaluation.model.fluid.molar_mass if is_molar and rho is not None else rho
        return evaluation, np.where(np.isnan(x[0]), np.nan, T), rho


@dataclass(frozen=True)
class _Kernel:
    """An evaluation in a form that pickles. A copy sent to a dask worker gets an explainer of its own."""

    engine: Engine
    output: str
    explainer: Explainer | None = None
    is_molar: bool = False

    def __call__(self, T: Array, p: Array | None, rho: Array | None, screen: Screen, *fractions: Array) -> Any:
        evaluation = self.engine.evaluation(self.output)
        if fractions:
            evaluation, T, rho = self.engine.for_states(self.output, T, rho, self.is_molar, fractions, screen)
        return self.explainer(evaluation, T, p, rho, screen) if self.explainer else evaluation.value(T, p, rho, screen)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.engine, self.output, self.explainer and Explainer(), self.is_molar)
