"""Adapters for other packages' equations of state. They need the `peers` extra."""

import math
from typing import Any

import numpy as np

from .._base.fluids import AIR, DRY_AIR, Fluid, find
from .._base.numeric import GAS_CONSTANT
from .._base.records import record_named
from .._errors import import_extra


class _PeerEOS:
    _fluid: Fluid

    def __made_for__(self) -> dict[str, float]:
        return {self._fluid.formula: 1.0}

    def _molar_density(self, T: float, p: float) -> float:
        raise NotImplementedError

    def density(self, T: Any, p: Any) -> Any:
        return np.vectorize(self._molar_density, otypes=[float])(T, p) * self._fluid.molar_mass


class ChemicalsAir(_PeerEOS):
    """Air from `chemicals`: the equation of Lemmon et al. (2000), which is also CoolProp's.

    For liquid air at low pressure its solver gives the metastable gas. A backend refuses those states.
    """

    name = "chemicals, Lemmon et al. (2000)"
    _fluid = AIR

    def _molar_density(self, T: float, p: float) -> float:
        return float(import_extra("chemicals.air", "peers").lemmon2000_rho(float(T), float(p)))


class _TeqpEOS(_PeerEOS):
    """teqp has no density solver, so this takes the stable one of the outermost gas and liquid roots."""

    def __init__(self, fluid: str) -> None:
        self._fluid = find(fluid)
        parts = {fluid.coolprop_name: x for fluid, x in (DRY_AIR if self._fluid is AIR else [(self._fluid, 1.0)])}
        self._x = np.array(list(parts.values()))
        self._model = import_extra("teqp", "peers").make_model(self._specification(list(parts)))
        self._R = self._model.get_R(self._x)

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (self._fluid.formula,)

    def _specification(self, names: list[str]) -> dict[str, object]:
        raise NotImplementedError

    def _densest(self) -> float:
        return 3.4 * self._fluid.molar_density_critical

    def _molar_density(self, T: float, p: float) -> float:
        from scipy.optimize import brentq

        def surplus(density: float) -> float:
            return float(density * self._R * T * (1 + self._model.get_Ar01(T, density, self._x)) / p - 1)

        def gibbs_energy(density: float) -> float:
            residual = self._model.get_Ar00(T, density, self._x) + self._model.get_Ar01(T, density, self._x)
            return float(residual + math.log(density))

        if not p > 0:
            return 0.0 if p == 0 else math.nan
        critical = self._fluid.molar_density_critical
        lowest = min(0.1 * p / (GAS_CONSTANT * T), 0.01 * critical)
        supercritical = T > 1.05 * self._fluid.T_critical
        grid = np.linspace(lowest, self._densest(), 2 if supercritical else 200)
        values = np.array([surplus(density) for density in grid])
        rising = np.flatnonzero((values[:-1] < 0) & (values[1:] >= 0))
        if not rising.size:
            return math.nan
        # Multiparameter equations have false roots between the spinodals, past the first turn from either end.
        turns = np.flatnonzero(np.diff(values) < 0)
        real = [i for i in rising if not turns.size or i <= turns[0] or i >= turns[-1]]
        roots = [brentq(surplus, grid[i], grid[i + 1], xtol=1e-300, rtol=1e-13) for i in real]
        return min(roots, key=gibbs_energy, default=math.nan)


class GERG2008(_TeqpEOS):
    """GERG-2008 from teqp, for air as N2, Ar and O2, and for the pure gases but CF4. Independent of CoolProp's air."""

    name = "teqp, GERG-2008"

    def __init__(self, fluid: str = "Air") -> None:
        find(fluid, tuple(find(name) for name in ("Air", "N2", "O2", "CO", "CH4")), "GERG-2008 fluid")
        super().__init__(fluid)

    def _specification(self, names: list[str]) -> dict[str, object]:
        return {"kind": "GERG2008resid", "model": {"names": [name.lower() for name in names]}}


class PengRobinson(_TeqpEOS):
    """Peng–Robinson from teqp, with CoolProp's critical constants. Air is N2, Ar and O2, without binary parameters."""

    name = "teqp, Peng–Robinson"

    def __init__(self, fluid: str = "Air") -> None:
        super().__init__(fluid)

    def _specification(self, names: list[str]) -> dict[str, object]:
        keys = {"Tcrit / K": "T_critical", "pcrit / Pa": "p_critical", "acentric": "acentric_factor"}
        constants = {key: [getattr(record_named(name), field) for name in names] for key, field in keys.items()}
        self._covolume = 0.0778 * GAS_CONSTANT * self._x @ np.divide(constants["Tcrit / K"], constants["pcrit / Pa"])
        return {"kind": "PR", "model": constants}

    def _densest(self) -> float:
        return float(0.999 / self._covolume)
