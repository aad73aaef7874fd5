"""Our viscosity of a mixture in TESPy, which mixes pure fluids by rules of its own."""

from collections.abc import Callable, Mapping
from contextlib import ExitStack
from functools import partial
from typing import Any

from .._errors import FallbackWarning, TransportError, warn
from .._queries import viscosity

# Its rules for gases. That for humid air calls HAPropsSI, and that for liquids is for CoolProp's INCOMP fluids.
_RULES = ("ideal", "ideal-cond")


def _viscosity(
    theirs: Callable[..., float], p: float, T: float, fluid_data: Mapping[str, Any], **more: object
) -> float:
    # A solver leaves rounding errors in the fractions, which may be negative.
    fractions = {data["wrapper"].fluid: max(data["mass_fraction"], 0.0) for data in fluid_data.values()}
    total = sum(fractions.values())
    try:
        return float(viscosity({name: share / total for name, share in fractions.items()}, T, p, basis="mass"))
    except TransportError as error:
        # The words name no state, so that Python shows them once, however often the solver comes here.
        reason = f"{type(error).__name__} for {' with '.join(fractions)}"
        warn(FallbackWarning(f"TESPy's own rule gave the viscosity at some states, where we have none ({reason})."))
        return theirs(p, T, fluid_data, **more)


def give_our_mixing_rule(undo: ExitStack) -> None:
    """Register our mixing rule with TESPy, if that is installed and new enough to have a register of rules."""
    try:
        from tespy.tools.fluid_properties.mixtures import MIXING_RULES
    except ImportError:
        return
    for name in _RULES:
        theirs = MIXING_RULES.viscosity_pT(name)
        MIXING_RULES.register(name, viscosity_pT=partial(_viscosity, theirs))
        undo.callback(MIXING_RULES.register, name, viscosity_pT=theirs)
