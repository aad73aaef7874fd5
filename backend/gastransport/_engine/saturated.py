"""States on the saturation line: from a quality with T or p, to the temperature, pressure and density of a phase."""

import numpy as np

from .._base.composition import Fractions
from .._base.numeric import BAR, Array, Mask, Value
from .._base.screen import Screen
from .._errors import TransportError, TwoPhaseError
from .._terms.model import Model
from ..eos._density.multi_fluid import multi_fluid
from ..eos._phases.coexistence import coexistence
from ..eos._phases.saturation_line import Phases, saturation_line
from .state_checks import celsius_hint

_State = tuple[Array, Array, Array]


def _of_one_phase(phases: Phases, Q: Array) -> _State:
    T = np.where((Q == 0) | (Q == 1), phases.T, np.nan)
    return T, phases.p, np.where(Q == 0, phases.rho_liquid, phases.rho_vapour)


def traced_state(model: Model, by_T: bool, given: Array, Q: Array, x: Fractions) -> _State:
    """For use in a compiled formula. T is NaN where `saturated_state` must look."""
    if model.components:
        return _of_one_phase(coexistence(multi_fluid(model.components), by_T).quickly(given, Q, x), Q)
    return saturation_line(model.fluid).state(by_T, given, Q)


def screen_quality(T: Array | None, p: Array | None, Q: Array, screen: Screen) -> Array:
    """The one of T and p that is given, with NaN where the input is no state."""
    given = p if T is None else T
    assert given is not None
    name, unit = ("p", "Pa") if T is None else ("T", "K")
    screen.flag((Q < 0) | (Q > 1), lambda i: f"the quality Q must be from 0 to 1, but it is {Q[i]:g}", TransportError)
    screen.flag(
        (given <= 0) | (given == np.inf),
        lambda i: (
            f"{name} must be finite and above zero, but it is {given[i]:g} {unit}"
            + (celsius_hint(given[i]) if screen.bare_T else "")
        ),
        TransportError,
    )
    return screen.blank(given) + 0 * Q


def _screen_line(model: Model, by_T: bool, given: Array, Q: Value, lacking: Mask, screen: Screen) -> None:
    def reason(i: int) -> str:
        quality = np.broadcast_to(Q, given.shape)[i]
        where = f"{given[i]:g} K" if by_T else f"{given[i] / BAR:g} bar"
        if model.components:
            point = {0: "bubble point", 1: "dew point"}.get(quality, f"quality of {quality:g}")
            return (
                f"we find no {point} at {where}: that may be near or beyond the critical point, or far below freezing"
                + ("" if by_T or quality else ". With a dissolved gas, it may be found from T")
            )
        line = saturation_line(model.fluid)
        side = line.vapour if quality == 1 else line.liquid
        (coldest, hottest), (lowest, highest) = side.T_range, side.p_range
        is_celsius = by_T and screen.bare_T and given[i] < coldest <= given[i] + 273.15 <= hottest
        return (
            f"there is no saturated state at {where}: the line runs from {coldest:.6g} K and {lowest / BAR:.4g} bar to "
            f"the critical point at {hottest:.5g} K and {highest / BAR:.4g} bar"
        ) + (celsius_hint(given[i]) if is_celsius else "")

    screen.flag(lacking & (given > 0), reason)


def coexisting(model: Model, by_T: bool, given: Array, Q: Array, screen: Screen, x: Fractions) -> Phases:
    """A mixture's two phases."""
    phases = coexistence(multi_fluid(model.components), by_T).phases(given, Q, x)
    _screen_line(model, by_T, given + 0 * sum(x), Q, np.isnan(phases.T), screen)
    return phases


def saturated_state(model: Model, T: Array | None, p: Array | None, Q: Array, screen: Screen, x: Fractions) -> _State:
    """For a mixture, these are the bubble and dew points."""
    given, by_T = screen_quality(T, p, Q, screen), T is not None
    screen.flag(
        (Q > 0) & (Q < 1),
        lambda i: (
            f"at Q = {Q[i]:g} there are two phases, and so no single value. Ask at Q = 0 or Q = 1, or for both phases "
            "with saturation"
        ),
        TwoPhaseError,
    )
    if model.components:
        return _of_one_phase(coexisting(model, by_T, screen.blank(given), Q, screen, x), Q)
    T, p, rho = saturation_line(model.fluid).states[by_T](given, Q)
    _screen_line(model, by_T, given, Q, np.isnan(T), screen)
    return screen.blank(T), p, rho
