"""A component that has no paper of ours, asked alone: CoolProp's own models, and our estimates where it has none."""

from dataclasses import replace
from functools import partial
from operator import methodcaller

import numpy as np

from ..._base.coolprop_loader import cached, coolprop
from ..._base.fluids import Fluid
from ..._base.numeric import BAR, Array, Mask, Value, above, below
from ..._base.screen import Screen
from ..._errors import TwoPhaseError
from ..._kernels.program import Compiled
from ..._terms.bands import critical_note, dense_share
from ..._terms.model import NOTHING_REACTS, Correlation, Excess, Model, Note, NoteKind, Source
from ..._terms.region import Region, is_critical
from ...eos._density.reference_fluid import reference_fluid
from ...eos._states import states_of
from ..mixtures.liquid_tables import by_phase, log_correction, log_excess, saturated_delta
from ..mixtures.tables import own_excess, own_scale, reduced_excess
from .coolprop_terms import coolprop_dilute
from .kinds import STRETCHED
from .one_state import MAY_FREEZE_FROM, one_state
from .pure_values import (
    COOLPROP,
    DEFAULT,
    LIQUID_BELOW,
    OUTPUTS,
    P_MAX,
    T_MAX,
    dense_figure,
    is_estimated,
    pure_values,
)

NAME = COOLPROP
# The least figure for a dense fluid, and that from which its value counts as poor.
_LEAST, _POOR = 0.05, 0.5


class _CoolPropRegion(Region):
    """CoolProp itself tells the phase."""

    def screen_phase(self, T: Array, p: Array, screen: Screen, *x: Value) -> None:
        """Only a blend such as R407C boils over a band."""
        if not self.fluid.record.is_blend:
            return
        cold = np.where(T < self.fluid.T_critical, T, np.nan)
        dew, bubble = (states_of(self.fluid).saturated(cold, quality, methodcaller("p")) for quality in (1.0, 0.0))
        screen.flag(
            (p > dew) & (p < bubble),
            lambda i: f"at {T[i]:g} K it has two phases from {dew[i] / BAR:.4g} to {bubble[i] / BAR:.4g} bar",
            TwoPhaseError,
        )

    def screen_solid(self, T: Array, p: Array, screen: Screen) -> None:
        state, stock, T_triple = states_of(self.fluid).flash, coolprop(), self.fluid.record.T_triple

        def melting(pressure: float) -> float:
            try:
                return float(state.melting_line(stock.iT, stock.iP, pressure))
            except ValueError:
                return T_triple

        limit = np.full(T.shape, T_triple)
        if (close := (T < 4 * T_triple) & (p > MAY_FREEZE_FROM)).any() and state.has_melting_line():
            limit[close] = list(map(melting, p[close].tolist()))
        screen.flag(
            (T < limit - 1e-3) & (p > 0),
            lambda i: f"{self.fluid.formula} may be solid below {limit[i]:.5g} K at {p[i] / BAR:g} bar",
        )

    def may_coexist(self, T: Array, rho: Array) -> Mask:
        return T < self.fluid.T_critical


def _excess(fluid: Fluid, output: str) -> Excess:
    equation, scale = reference_fluid(fluid).equation, own_scale(fluid, output)

    def from_table(T: Array, rho: Array) -> Array:
        T_reduced, delta = T / equation.T_reducing, rho / equation.rho_reducing

        def of_liquid() -> Array:
            own = log_excess(fluid, DEFAULT, output, T_reduced, delta / saturated_delta(fluid, T_reduced))
            return np.exp(own + log_correction(fluid, output, T_reduced))

        def of_gas() -> Array:
            return delta * reduced_excess(fluid, DEFAULT, output, T_reduced, delta)

        return scale * (by_phase(T_reduced, delta, of_gas, of_liquid) if estimated else of_gas())

    tabulated, estimated = Compiled(from_table, 2), is_estimated(fluid, output)
    dense, basis = dense_figure(fluid, output)
    at_zero = pure_values(fluid, COOLPROP)[output]

    def formula(T: Array, rho: Array, p: Array) -> Array:
        if estimated:
            return tabulated(T, rho)
        own = own_excess(fluid, COOLPROP, output, T, rho)
        # Where we have left a fit that runs wild for the cold gas, the liquid must still get CoolProp's whole value.
        if (cold := is_liquid(T, rho) & below(T, at_zero.T_min)).any():
            own = np.where(cold, own + coolprop_dilute(fluid, output, T) - at_zero(T), own)
        # Some of CoolProp's models fail at scattered states of the gas.
        failed = np.isnan(own) & (rho < fluid.rho_critical)
        return np.where(failed, tabulated(T, rho), own) if failed.any() else own

    def uncertainty(T: Array, rho: Array, p: Array, dilute: Array, excess: Array) -> Array:
        # For an estimate, the figure is a share of the excess alone.
        own = (_LEAST if estimated else dense) * dense_share(fluid, rho) * (dilute + excess)
        rough = dense if estimated else STRETCHED * above(T, at_zero.T_max)
        figure = np.maximum(own, rough * abs(excess))
        return np.where(is_critical(fluid, T, rho), np.nan, figure)

    def is_liquid(T: Array, rho: Array) -> Mask:
        return (T < fluid.T_critical) & (rho > fluid.rho_critical)

    def screen(T: Array, rho: Array, found: Screen) -> None:
        found.beyond(
            is_liquid(T, rho) & below(T, LIQUID_BELOW * fluid.T_critical),
            lambda i: f"at {T[i]:g} K and {rho[i]:.4g} kg/m³ it is a liquid, for which CoolProp has no {output}",
        )

    notes: tuple[Note, ...] = (critical_note(fluid), Note(f"{fluid.formula} is a liquid here.", is_liquid))
    if estimated:
        note = Note(f"The excess is an estimate, scaled from another fluid's, and good to about {dense:.0%}.")
        return Excess(formula, uncertainty, (), (note, *notes), screen)
    note = Note(f"The excess is CoolProp's own. Its uncertainty reaches {dense:.0%} of the value when dense: {basis}.")
    if dense > _POOR:
        notes += (Note(f"CoolProp's {output} of this liquid can be far off: {basis}.", is_liquid, NoteKind.DOUBT),)
    return Excess(formula, uncertainty, (Source(NAME, fluid.cited(output)),), (note, *notes))


@cached
def alone_model(fluid: Fluid) -> Model:
    def dilute(output: str) -> Correlation:
        own = pure_values(fluid, COOLPROP)[output]
        return replace(own, T_min=fluid.record.T_triple, T_max=T_MAX, notes=(*own.notes, NOTHING_REACTS))

    region = _CoolPropRegion(fluid, P_MAX)
    excess = {output: _excess(fluid, output) for output in OUTPUTS[:2]}
    return Model(
        NAME,
        fluid,
        "CoolProp",
        {output: dilute(output) for output in OUTPUTS},
        excess,
        region,
        on_coolprop=partial(one_state, fluid, P_MAX),
    )
