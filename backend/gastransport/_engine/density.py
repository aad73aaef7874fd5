"""The equation of state that a backend uses: chosen, called with care, and checked where it could mislead."""

from operator import methodcaller
from typing import Any

import numpy as np

from .._base.composition import Fractions, varies
from .._base.fluids import Fluid
from .._base.lazy import lazy
from .._base.numeric import BAR, Array
from .._base.screen import Screen
from .._boundary.inputs import to_si
from .._errors import TransportError, TwoPhaseError
from .._models.mixtures.coolprop_terms import CoolPropCitation
from ..eos import CoolPropEOS, IdealGas
from ..eos._by_state import CoolPropByState, IdealByState
from ..eos._fit import require_made_for
from ..eos._multi_fluid import MixtureEOS
from ..eos._reference_fluid import reference_fluid

# An ideal gas may be this far off in density. When thin, the excess is so small that it may be further.
_IDEAL_ERROR, _THIN_IDEAL_ERROR = 0.02, 0.10
_THIN_BELOW = 0.03  # of the critical density


class Density:
    """Density from `eos`, or from the default if that is None. CoolProp loads only when a state needs it."""

    def __init__(self, fluid: Fluid, eos: Any, components: tuple[Fluid, ...] = (), x: Fractions = (1.0,)) -> None:
        """A mixture has `components` and their fractions."""
        self._fluid, self._components, self._x, self.eos = fluid, components, x, eos
        self._chosen: Any = None if eos is None else self._resolve(eos)
        self.is_default = self._chosen is None

    def _resolve(self, eos: Any) -> Any:
        fluids, x = self._components or (self._fluid,), self._x
        if not isinstance(eos, str):
            if isinstance(eos, type) or not callable(getattr(eos, "density", None)):
                raise TransportError(
                    f"eos must be a CoolProp backend name, 'ideal' or an object with density(T, p), but it is {eos!r}."
                )
            if varies(x):
                raise TransportError(
                    "An eos object serves one composition, but the fractions are arrays. Give eos as a name, such as "
                    "'PR', or give rho."
                )
            require_made_for(eos, tuple(zip(fluids, map(float, x), strict=True)), self._fluid.formula)
            return eos
        if eos.upper() == "HEOS":
            return None
        is_ideal = eos.lower().replace("-", " ").replace("_", " ") in ("ideal", "ideal gas", "idealgas")
        if varies(x):
            return IdealByState(fluids, x) if is_ideal else CoolPropByState(fluids, x, eos.upper())
        if is_ideal:
            return IdealGas({fluid.formula: amount for fluid, amount in zip(fluids, x, strict=True)})
        return CoolPropEOS(self._fluid.coolprop_name, eos.upper(), tuple(map(float, x)))

    @lazy
    def default(self) -> Any:
        return MixtureEOS(self._components, self._x) if self._components else reference_fluid(self._fluid)

    def without_choice(self) -> "Density":
        return Density(self._fluid, None, self._components, self._x)

    def default_in_same_phase(self, T: Array, p: Array, rho: Array) -> Array:
        """The default's density at T and p. Where that is of another phase than rho, it is the saturated one's."""
        real, critical = self.default.density(T, p), self._fluid.rho_critical
        other_phase = (T < self._fluid.T_critical) & (np.isnan(real) | ((real > critical) != (rho > critical)))
        if not self._components and other_phase.any():
            cold = np.where(other_phase, T, np.nan)
            saturated = np.where(
                rho > critical, *(self.default.states.saturated(cold, quality) for quality in (0.0, 1.0))
            )
            real = np.where(other_phase, saturated, real)
        return real

    @property
    def name(self) -> str:
        eos = self.default if self.is_default else self._chosen
        return str(getattr(eos, "name", type(eos).__name__))

    @property
    def citations(self) -> tuple[object, ...]:
        if not self.is_default:
            return ()
        return (MixtureEOS.citation,) if self._components else (CoolPropCitation(self._fluid, "density"),)

    @property
    def notes(self) -> list[str]:
        return self.default.notes if self._components and self.is_default else []

    def __call__(self, T: Array, p: Array, screen: Screen) -> Array:
        T = screen.blank(T)
        rho = self.default.density(T, p) if self.is_default else self._from_chosen(T, p, screen)
        failed = rho != rho
        if screen.any(failed):
            rho = np.where(p == 0, 0.0, rho)
            if self.is_default and not self._components:
                boiling = self.default.states.saturated(np.where(failed, T, np.nan), 0.0, methodcaller("p"))
                screen.flag(
                    failed & (np.abs(p / boiling - 1) < 1e-5),
                    lambda i: (
                        f"{p[i] / BAR:g} bar is the vapour pressure at {T[i]:g} K, so there may be two phases: give "
                        "the density"
                    ),
                    TwoPhaseError,
                )
            screen.flag(
                failed & (T > 0) & (p > 0),
                lambda i: (
                    f"the equation of state ({self.name}) has no single fluid phase at {T[i]:g} K and "
                    f"{p[i] / BAR:g} bar: there may be two phases, or a solid"
                ),
            )
        return rho

    def _from_chosen(self, T: Array, p: Array, screen: Screen) -> Array:
        rho = self._call(self._chosen.density, "density", "kg/m^3", T, p)
        screen.flag(
            (rho <= 0) | np.isinf(rho),
            lambda i: f"eos gave a density of {rho[i]:g} kg/m³ at {T[i]:g} K and {p[i] / BAR:g} bar",
            TransportError,
        )
        critical, ideal = self._fluid.rho_critical, isinstance(self._chosen, IdealGas)
        thin, cold = rho < _THIN_BELOW * critical, T < self._fluid.T_critical
        doubtful = (cold | (ideal & ~thin)) & (rho > 0)
        if not doubtful.any():
            return rho
        real = self.default.density(np.where(doubtful, T, np.nan), p)
        wrong = cold & ((real > critical) != (rho > critical))
        if ideal:
            wrong |= ~(np.abs(rho / real - 1) <= np.where(thin, _THIN_IDEAL_ERROR, _IDEAL_ERROR))
        fault = "is far from an ideal gas" if ideal else f"is not in the phase that eos ({self.name}) gives"
        screen.flag(
            doubtful & ~np.isnan(real) & wrong,
            lambda i: (
                f"{self._fluid.formula} at {T[i]:g} K and {p[i] / BAR:g} bar {fault}: its density is {real[i]:.4g}, "
                f"not {rho[i]:.4g} kg/m³, so leave out eos"
            ),
        )
        return np.where(doubtful & np.isnan(real), np.nan, rho)

    def _call(self, method: Any, name: str, unit: str, T: Array, second: Array) -> Array:
        """A method of the user's object sees only valid states, in 1-D arrays of its own."""
        values = np.full(T.shape, np.nan)
        valid = (T > 0) & (second > 0)
        if varies(self._x):
            return np.where(valid, method(np.where(valid, T, np.nan), second), np.nan)
        if valid.any():
            molar_mass = self._fluid.molar_mass if name == "density" else None
            given, _ = to_si(f"The result of eos.{name}", method(T[valid], second[valid]), unit, molar_mass)
            if given.shape not in ((), (valid.sum(),)):
                raise TransportError(
                    f"eos.{name} must give one value a state, but gave {given.shape} for {valid.sum()}."
                )
            values[valid] = given
        return values

    @property
    def has_own_heat_capacity(self) -> bool:
        return self.is_default or hasattr(self._chosen, "residual_heat_capacity")

    def residual_heat_capacity(self, T: Array, rho: Array) -> Array:
        if not self.is_default and self.has_own_heat_capacity:
            residual = self._call(self._chosen.residual_heat_capacity, "residual_heat_capacity", "J/kg/K", T, rho)
        else:
            residual = self.default.residual_heat_capacity(T, rho)
        return np.where(rho < 1e-20, 0.0, residual)
