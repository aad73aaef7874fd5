"""Each component's liquid as a table, by reduced temperature and by how far it is compressed from saturation.

The table goes on below the triple point and past the melting line, since a mixture stays liquid there.
"""

from collections.abc import Callable
from contextlib import suppress

import numpy as np

from ..._base.coolprop_loader import cached, coolprop
from ..._base.disk_cache import disk_cached
from ..._base.fluids import OWN_FLUIDS, Fluid, ScaledSpecies
from ..._base.numeric import BAR, Array, smooth_step, when
from ..._kernels.program import Compiled
from ..._kernels.surface import Curve, Surface
from ...eos._density.reference_fluid import reference_fluid
from ...eos._states import states_of
from ..pure.anchors import anchor, is_anchored
from ..pure.coolprop_terms import coolprop_dilute
from ..pure.pure_values import DEFAULT, is_estimated, pure_values
from .tables import lender, own_excess, own_scale

# The rows are even in √(1 − T_r). The columns crowd around saturation, where a cold liquid has all its states.
_FIRST_ROW, _ROW_STEP, _ROWS = 0.2, 0.005, 141
_CROWDING, _COLUMN_STEP, _SATURATED, _COLUMNS = 0.03, 0.17, 14, 40
_T_REDUCED = 1 - (_FIRST_ROW + _ROW_STEP * np.arange(_ROWS)) ** 2
_COMPRESSION = 1 + _CROWDING * np.sinh(_COLUMN_STEP * (np.arange(_COLUMNS) - _SATURATED))
# A component's own model is used up to this pressure, and up to the second beyond its melting line.
_OWN_UP_TO, _PAST_MELTING = 1200 * BAR, 100 * BAR
# A model has run wild where it changes this many times as fast as at the temperatures that it was made for.
_WILD = 15.0
# The same for compression, against the saturated liquid.
_STEEPEST = 3.0
# Between these reduced temperatures, a dense fluid passes from the table for gases to this one.
PASSAGE = (0.95, 0.85)


def _coldness(output: str, T_reduced: Array) -> Array:
    """That in which the logarithm of a liquid's value is nearly straight."""
    return 1 / T_reduced if output == "viscosity" else -T_reduced


def _continued(x: Array, known_x: Array, values: Array) -> Array:
    """A smooth curve through the values, which are a row for each of `known_x`. Past its ends it is straight."""
    from scipy.interpolate import PchipInterpolator

    curve, inside = PchipInterpolator(known_x, values), np.clip(x, known_x[0], known_x[-1])
    return np.asarray(curve(inside) + (curve(inside, 1).T * (x - inside)).T)


@disk_cached
def _saturated_nodes(fluid: Fluid) -> Array:
    """The saturated liquid's δ."""
    equation = reference_fluid(fluid).equation
    T = equation.T_reducing * _T_REDUCED
    rho = states_of(fluid).saturated(np.where(T >= fluid.record.T_triple, T, np.nan), 0.0)
    return _continued(-T, -T[rho > 0], rho[rho > 0]) / equation.rho_reducing


def _highest_pressure(fluid: Fluid, T: float) -> float:
    with suppress(ValueError):
        melting = states_of(fluid).flash.melting_line(coolprop().iP, coolprop().iT, T)
        return min(max(melting, 0.0) + _PAST_MELTING, _OWN_UP_TO)
    return _OWN_UP_TO


def _own_nodes(fluid: Fluid, choice: str, output: str, T: Array, saturated: Array) -> Array:
    """For columns of T and of the saturated density. Beyond the pressures of the model, each row is straight."""
    # Where we have left a fit that runs wild for the cold gas, the liquid must still get CoolProp's whole value.
    left = (
        0.0 if fluid in OWN_FLUIDS else np.nan_to_num(coolprop_dilute(fluid, output, T) - pure_values(fluid)[output](T))
    )

    def log_own(compression: Array) -> Array:
        return np.log(own_excess(fluid, choice, output, T + 0 * compression, saturated * compression) + left)

    def reaching(limits: Array, rows: Array, compression: Array) -> Array:
        rising = np.fmax.accumulate(np.nan_to_num(rows, nan=1e30), axis=1)
        return np.array([[np.interp(limit, row, compression)] for limit, row in zip(limits, rising, strict=True)])

    compressed = _COMPRESSION[_SATURATED:]
    p = Compiled(reference_fluid(fluid).equation.pressure, 2)(T, saturated * compressed)
    most = reaching(np.array([_highest_pressure(fluid, float(t)) for t in T[:, 0]]), p, compressed)
    if output == "viscosity":
        # Some models have a pole at close packing.
        slopes = np.abs(np.diff(log_own(compressed)) / np.diff(compressed))
        most = np.minimum(most, reaching(_STEEPEST * slopes[:, 0], slopes, compressed[:-1]))
    inside, step = np.clip(_COMPRESSION, 0.995, most), 1e-4
    at, beside = log_own(inside), log_own(inside - step)
    return np.asarray(at + (at - beside) / step * (_COMPRESSION - inside) - np.log(own_scale(fluid, output)))


@disk_cached
def _liquid_nodes(fluid: Fluid, choice: str, output: str) -> Array:
    equation, coldness = reference_fluid(fluid).equation, _coldness(output, _T_REDUCED)
    T, saturated = equation.T_reducing * _T_REDUCED, equation.rho_reducing * _saturated_nodes(fluid)
    rows = np.flatnonzero(T >= fluid.record.T_triple)
    with np.errstate(all="ignore"):
        nodes = _own_nodes(fluid, choice, output, T[rows, None], saturated[rows, None])
    is_whole = np.isfinite(nodes).all(axis=1)
    rows, nodes = rows[is_whole], nodes[is_whole]
    rates = np.abs(np.diff(nodes[:, _SATURATED]) / np.diff(coldness[rows]))
    is_wild = (rates > _WILD * np.median(rates[:80])) & (_T_REDUCED[rows[1:]] < 0.7)
    is_sound = np.logical_and.accumulate(np.r_[True, ~is_wild])
    return _continued(coldness, coldness[rows[is_sound]], nodes[is_sound])


def _nodes(fluid: Fluid, choice: str, output: str) -> Array:
    return _liquid_nodes(*((lender(fluid), DEFAULT) if is_estimated(fluid, output) else (fluid, choice)), output)


@disk_cached
def _correction_nodes(fluid: Fluid, output: str) -> Array:
    T, values = (column[::-1] for column in anchor(fluid, output))
    wanted = np.log((values - pure_values(fluid)[output](T)) / own_scale(fluid, output))
    known = _coldness(output, T / reference_fluid(fluid).equation.T_reducing)
    return _continued(_coldness(output, _T_REDUCED), known, wanted) - _nodes(fluid, DEFAULT, output)[:, _SATURATED]


def _row(T_reduced: Array) -> Array:
    return (np.sqrt(np.maximum(1 - T_reduced, 0.0)) - _FIRST_ROW) / _ROW_STEP


@cached
def _saturated_table(fluid: Fluid) -> Curve:
    return Curve(_saturated_nodes(lender(fluid) if isinstance(fluid, ScaledSpecies) else fluid))


@cached
def _liquid_table(fluid: Fluid, choice: str, output: str) -> Surface:
    return Surface(_nodes(fluid, choice, output))


def saturated_delta(fluid: Fluid, T_reduced: Array) -> Array:
    return _saturated_table(fluid)(_row(T_reduced))


def log_excess(fluid: Fluid, choice: str, output: str, T_reduced: Array, compression: Array) -> Array:
    """The logarithm of the excess over `excess_scale`, at this multiple of the saturated density."""
    distance = (compression - 1) / _CROWDING
    column = _SATURATED + np.log(distance + np.sqrt(distance * distance + 1)) / _COLUMN_STEP
    return _liquid_table(fluid, choice, output)(_row(T_reduced), column)


def log_correction(fluid: Fluid, output: str, T_reduced: Array) -> Array | float:
    """What takes `log_excess` to NIST's saturated liquid, if the component is anchored."""
    return Curve(_correction_nodes(fluid, output))(_row(T_reduced)) if is_anchored(fluid, output) else 0.0


def by_phase(T_reduced: Array, delta: Array, of_gas: Callable[[], Array], of_liquid: Callable[[], Array]) -> Array:
    """One or the other, with a smooth passage in a hot liquid."""
    share = smooth_step(T_reduced, *PASSAGE) * smooth_step(delta, 1.0, 1.4)
    gas = when(~(share >= 1), of_gas, 0.0)
    return when(share > 0, lambda: gas + share * (of_liquid() - gas), gas)
