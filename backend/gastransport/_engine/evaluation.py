"""One output of one model at states in SI units: the order of the checks, and the sum of the terms."""

import math
from collections.abc import Callable
from functools import reduce
from operator import or_
from typing import Any, NamedTuple, cast

import numpy as np

from .._base.composition import Fractions, of_states, varies
from .._base.fluids import Fluid
from .._base.numeric import Array, Formula, Real, above, below
from .._base.outputs import OUTPUTS, TRANSPORT
from .._base.screen import Doubts, Screen
from .._base.stock import recent
from .._errors import EquationOfStateWarning, ExtrapolationWarning
from .._kernels.program import Compiled
from .._models.mixtures.model import Mixture
from .._terms.region import Region
from .medium import Medium, mixed
from .state_checks import screen_amount, screen_temperature

# A chosen equation of state may move a value that has no stated uncertainty this far without a warning.
_TOLERATED_SHIFT = 0.02


class Terms(NamedTuple):
    """The columns of an explanation. Uncertainties are relative to the value."""

    value: Array
    dilute: Array
    excess: Array
    density: Array
    uncertainty: Array
    dilute_uncertainty: Array
    excess_uncertainty: Array
    T: Array
    p: Array


class Evaluation:
    """Its methods take 1-D arrays, of which `p` and `rho` may each be None.

    Given both, it takes them for a single-phase state that the caller has already resolved.
    """

    def __init__(self, medium: Medium, output: str) -> None:
        model, density = medium.model, medium.density
        self.medium, self.model, self.density, self.output = medium, model, density, output
        self.T_min, self.T_max = model.T_range(output)
        self.recipe, self.transport = OUTPUTS[output], OUTPUTS[output].transport
        self._excess = [model.excess[name] for name in self.transport]
        # Inside the range, a zero-density value needs none of the checks below.
        self.zero_density: Formula | None = None
        if model.region.has_zero_density and not self.recipe.needs_density:
            self.zero_density = model.dilute[output].formula if output in TRANSPORT else self._dilute_product
        self._on_default = self if density.is_default else Evaluation(medium.on_default_eos(), output)
        of = f" of {medium.species.formula}" if medium.species else ""
        self.subject = f"{model.fluid.formula} {output}{of} ({model.name})"
        # These give NaN for every state that is not an ordinary one, and `value` then takes it with care.
        self.compiles = medium.compiles
        self.by_pressure, self.by_density, self.resolved = (
            _programs(lambda x: self, 0)
            if medium.mixture is None
            else (
                program.given(medium.x)
                for program in _mixture_programs(cast(Any, type(self)), medium.mixture, output, medium.species)
            )
        )

    def at(self, x: Fractions) -> "Evaluation":
        """For the same mixture in other proportions."""
        return type(self)(self.medium.at(x), self.output)

    def value(self, T: Array, p: Array | None, rho: Array | None, screen: Screen) -> Array:
        T, (p, rho) = screen.blank(T), self._unless_all_zero(p, rho)
        if p is None and rho is None:
            if self.zero_density and self.T_min <= T.min() and T.max() <= self.T_max:
                return self.zero_density(T)
        elif self.compiles:
            compiled = self.by_pressure if rho is None else self.by_density if p is None else self.resolved
            values, has_gaps = compiled.many(*(column for column in (T, p, rho) if column is not None))
            if has_gaps:
                places = np.flatnonzero(np.isnan(np.atleast_2d(values)[0]))
                part = Screen(screen.extrapolate, screen.bare_T)
                p, rho = (None if column is None else column[places] for column in (p, rho))
                careful = self.at(of_states(self.medium.x, places)) if varies(self.medium.x) else self
                values[..., places] = careful.careful_value(T[places], p, rho, part)
                screen.absorb(part, places, len(T))
            return values
        elif self._on_default is not self and self.uses_eos(p, rho):
            return self.compared_value(T, p, rho, screen)
        return self.careful_value(T, p, rho, screen)

    def _unless_all_zero(self, p: Array | None, rho: Array | None) -> tuple[Array | None, Array | None]:
        """Zero density needs no equation of state, however it is asked for."""
        given = rho if p is None else p
        return (
            (None, None) if self.zero_density and given is not None and not given[0] and not given.any() else (p, rho)
        )

    def careful_value(self, T: Array, p: Array | None, rho: Array | None, screen: Screen) -> Array:
        T, p, rho = self.resolve(T, p, rho, screen)
        return self.checked(self.unchecked(T, p, rho), T, rho, screen)

    def compared_value(self, T: Array, p: Array | None, rho: Array | None, screen: Screen) -> Array:
        """On a chosen equation of state, whose effect is then checked."""
        return self.terms(T, p, rho, screen).value

    def ordinary_value(self, T: Array, p: Array | None, rho: Array | None) -> Any:
        doubts = Doubts()
        found: Any = self.careful_value(T, p, rho, doubts)
        first, *others = found if isinstance(found, tuple) else (found,)
        return np.where(reduce(or_, doubts.masks), np.nan, first), *others

    def uses_eos(self, p: Array | None, rho: Array | None) -> bool:
        return p is not None or (rho is not None and self.recipe.has_heat_capacity)

    def _dilute_product(self, T: Real, /) -> Real:
        basics = {name: self.model.dilute[name].formula(T) for name in self.recipe.correlations}
        if self.recipe.has_heat_capacity:
            basics["heat_capacity"] = basics["heat_capacity"] / self.model.fluid.molar_mass
        value: Real = self.recipe.of(basics)
        return value

    def terms(self, T: Array, p: Array | None, rho: Array | None, screen: Screen) -> Terms:
        p, rho = self._unless_all_zero(p, rho)
        given_T, given_p, given_rho = T, p, rho
        T, p, rho = self.resolve(T, p, rho, screen)
        parts, wholes = self.basics(T, p, rho)
        dilute, value = self.recipe.of(parts), self.checked(self.recipe.of(wholes), T, rho, screen)
        # In a product, the relative uncertainties add. The equation of state's is not known.
        shares = np.full((2, len(T)), 0.0 if self.transport else np.nan)
        for name in self.transport:
            part, whole = parts[name], wholes[name]
            shares[0] += self.model.dilute[name].uncertainty(T) * (part / whole)
            if rho is not None:
                shares[1] += self.model.excess[name].uncertainty(T, rho, p, part, whole - part) / whole
        if rho is not None and self._on_default is not self and self.uses_eos(given_p, given_rho):
            shares[1] += self._eos_shift(T, given_p, rho, value, shares.sum(axis=0), screen)
        if given_p is None:
            given_p = (
                np.zeros(len(T)) if rho is None else np.where(rho == 0, 0.0, self.model.region.exact_pressure(T, rho))
            )
        for finding in screen.findings:
            if finding.kind is ExtrapolationWarning:
                shares[:, finding.mask] = np.nan
        columns = (value, dilute, value - dilute, 0.0 if rho is None else rho, shares.sum(axis=0), *shares)
        return Terms(*(np.where(np.isnan(value), np.nan, column) for column in columns), given_T, given_p)  # type: ignore[call-arg]

    def _eos_shift(self, T: Array, p: Array | None, rho: Array, value: Array, own: Array, screen: Screen) -> Array:
        """How far the chosen equation of state moves the value from the default's, relative to the smaller one."""
        real = rho if p is None else self.density.default_in_same_phase(T, p, rho)
        expected = self._on_default.unchecked(T, p, real)
        shift = np.abs(value - expected) / np.minimum(value, expected)
        screen.flag(
            shift > np.nan_to_num(own, nan=_TOLERATED_SHIFT),
            lambda i: (
                f"at {T[i]:g} K the equation of state ({self.density.name}, {rho[i]:.5g} kg/m³) moves the value by "
                f"{value[i] / expected[i] - 1:+.1%} from that on the default one ({real[i]:.5g} kg/m³), which is more "
                "than the model's uncertainty"
            ),
            EquationOfStateWarning,
        )
        return shift

    def resolve(self, T: Array, p: Array | None, rho: Array | None, screen: Screen) -> tuple[Array, Any, Any]:
        """Screen the states, and fill in the pressure or density. T is NaN where a state is rejected."""
        region = self.model.region
        if p is not None:
            screen_amount("p", p, "Pa", screen)
        if rho is not None:
            screen_amount("rho", rho, "kg/m³", screen)
        outside = below(T, self.T_min) | above(T, self.T_max)
        if screen.any(outside):
            screen_temperature(self.model, self.output, T, outside, screen)
        if self.recipe.needs_density and self.transport and (given := rho if p is None else p) is not None:
            screen.flag(given == 0, lambda i: f"the {self.recipe.meaning} is infinite at zero density")
        if p is None and rho is None:
            if not region.has_zero_density:
                screen.flag(T > 0, lambda i: f"there is no zero-density value: {region.describe()}")
            return screen.blank(T), None, None
        if p is None:
            assert rho is not None
            p = region.pressure(T, rho, screen)
        elif rho is None:
            region.screen_phase(T, p, screen)
        region.screen_solid(T, p, screen)
        region.screen_pressure(T, p, screen)
        if (p_max := min((excess.p_max for excess in self._excess), default=math.inf)) < region.p_max:
            Region(self.model.fluid, p_max).screen_pressure(T, p, screen)
        if rho is None:
            rho = self.density(T, p, screen)
        region.screen_density(T, rho, screen)
        for excess in self._excess:
            if excess.screen:
                excess.screen(T, rho, screen)
        region.screen_critical(T, rho, screen)
        return screen.blank(T), p, rho

    def basics(self, T: Array, p: Any, rho: Array | None) -> tuple[dict[str, Any], dict[str, Any]]:
        """The quantities that the output is a product of: without their excess, and with it."""
        parts: dict[str, Any] = {name: self.model.dilute[name](T) for name in self.transport}
        if self.recipe.has_heat_capacity:
            parts["heat_capacity"] = self.model.dilute["heat_capacity"](T) / self.model.fluid.molar_mass
        if rho is None:
            return parts, parts
        excess = {name: self.model.excess[name].formula(T, rho, p) for name in self.transport}
        if self.recipe.has_heat_capacity:
            excess["heat_capacity"] = self.density.residual_heat_capacity(T, rho)
        return parts | {"density": rho}, {name: part + excess[name] for name, part in parts.items()} | {"density": rho}

    def unchecked(self, T: Array, p: Any, rho: Array | None) -> Array:
        value: Array = self.recipe.of(self.basics(T, p, rho)[1])
        return value

    def checked(self, value: Array, T: Array, rho: Array | None, screen: Screen) -> Array:
        """The last guard: far extrapolation, or a failure in CoolProp, must not pass for a number."""
        unphysical = ~((value > 0 if self.transport else value >= 0) & (value < math.inf))
        if not screen.any(unphysical):
            return value
        asked = ~np.isnan(T if rho is None else T + rho)
        screen.flag(asked & unphysical, lambda i: f"there is no physical value at {T[i]:g} K")
        return screen.blank(value)


def _programs(evaluation: Callable[[Fractions], Evaluation], components: int) -> tuple[Compiled, ...]:
    return (
        Compiled(lambda T, p, *x: evaluation(x).ordinary_value(T, p, None), 2, components),
        Compiled(lambda T, rho, *x: evaluation(x).ordinary_value(T, None, rho), 2, components),
        Compiled(lambda T, p, rho, *x: evaluation(x).ordinary_value(T, p, rho), 3, components),
    )


@recent(256)
def _mixture_programs(
    kind: type[Evaluation], mixture: Mixture, output: str, species: Fluid | None
) -> tuple[Compiled, ...]:
    """One set serves all proportions."""
    return _programs(lambda x: kind(mixed(mixture, x).with_species(species), output), len(mixture.fluids))
