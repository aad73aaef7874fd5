"""CoolProp's short equations for the edges of the fluid: saturation, to about 1 %, and melting."""

import numpy as np

from ..._base.composition import average
from ..._base.lazy import lazy
from ..._base.numeric import BAR, Array
from ..._base.reading import Json

# In kelvin, as in CoolProp: it lets the liquid reach the triple point.
_MELTING_ROUNDING = 1e-3
# Without a melting line, a fluid is taken not to freeze below this. That holds for CF4 inside its equation's range.
_NEVER_FREEZES_BELOW = 1000 * BAR


class Edges:
    def __init__(self, ancillaries: Json, T_critical: float, slack: float) -> None:
        self._equations, self._T_critical, self._slack = ancillaries, T_critical, slack
        self.is_blend = "pS" not in ancillaries
        self.has_melting_line = "melting_line" in ancillaries

    def _value(self, name: str, T: Array) -> Array:
        equation = self._equations[name]
        log_distance = np.log(np.maximum(1 - T / equation["T_r"], 0.0))
        total = sum(n * np.exp(t * log_distance) for n, t in zip(equation["n"], equation["t"], strict=True))
        if equation["type"] == "rhoLnoexp":
            return equation["reducing_value"] * (1 + total)
        return equation["reducing_value"] * np.exp(total * (equation["T_r"] / T) if equation["using_tau_r"] else total)

    def band(self, T: Array) -> tuple[Array, Array]:
        """The dew and bubble pressures of a blend such as air. For CoolProp, these equations define them."""
        return self._value("pV", T), self._value("pL", T)

    def pressures(self, T: Array) -> tuple[Array, Array]:
        """Bounds on the dew pressure from below, and on the bubble pressure from above."""
        dew, bubble = ("pV", "pL") if self.is_blend else ("pS", "pS")
        margin = 1e-3 * self._slack + 0.02 * self._equations[dew]["max_abserror_percentage"]
        return self._value(dew, T) * (1 - margin), self._value(bubble, T) * (1 + margin)

    def vapour(self, T: Array) -> Array:
        """The saturated vapour's molar density."""
        return self._value("rhoV", T)

    def liquid(self, T: Array) -> Array:
        return self._value("rhoL", T)

    def melting_pressure(self, T: Array) -> Array:
        """The line is continued past its end. Without one, this is as far as the fluid is known not to be solid."""
        if not self.has_melting_line:
            return np.where(T < self._T_critical, _NEVER_FREEZES_BELOW, np.inf)
        line = self._equations["melting_line"]
        # Water has several parts, of which only the last lies above its triple point.
        part = line["parts"][-1]
        reduced = (T + _MELTING_ROUNDING) / part["T_0"]
        if line["type"] == "Simon":
            # Corrected: CoolProp's p₀ for hydrogen is 100 times too small, so its line misses the triple point.
            p_0 = 100 * part["p_0"] if part["p_0"] == -236200 else part["p_0"]
            return p_0 + part["a"] * (reduced ** part["c"] - 1)
        if line["type"] == "polynomial_in_Theta":
            terms = [np.maximum(reduced - 1, 0.0) ** t for t in part["t"]]
        else:
            terms = [reduced**t - 1 for t in part["t"]]
        return part["p_0"] * (1 + average(part["a"], terms))

    @lazy
    def hot_solid_from(self) -> float:
        """Above the critical temperature, there is no solid below this pressure."""
        return min(_NEVER_FREEZES_BELOW, float(self.melting_pressure(np.array(self._T_critical))))
