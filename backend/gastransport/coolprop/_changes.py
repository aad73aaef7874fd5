"""CoolProp's functions that change its fluids, pairs or settings. Through these, the change counts for us at once."""

import json
from collections.abc import Callable
from functools import wraps

from .._base.coolprop_loader import forget
from .._errors import TransportWarning, warn
from ..eos._density.pairs import define_departure_functions
from ._names import CP

_OF_DATA = (
    "add_fluids_as_JSON",
    "apply_simple_mixing_rule",
    "set_interaction_parameters",
    "set_mixture_binary_pair_data",
    "set_predefined_mixtures",
)


def refresh() -> None:
    """Read CoolProp's fluids and pairs again, after a change that was not made through this module."""
    forget()


def _followed(name: str) -> Callable[..., object]:
    stock = getattr(CP, name)

    @wraps(stock)
    def change(*arguments: object, **keywords: object) -> object:
        settings = CP.get_config_as_json_string()
        try:
            return stock(*arguments, **keywords)
        finally:
            # Some programs repeat a setting before every call.
            if name in _OF_DATA or settings != CP.get_config_as_json_string():
                forget()

    change.__module__, change.__qualname__ = __package__, name
    return change


def set_departure_functions(functions: str, /) -> None:
    """CoolProp's function. It does not give the coefficients out again, so we keep those of JSON text."""
    CP.set_departure_functions(functions)
    try:
        define_departure_functions(json.loads(functions))
    except json.JSONDecodeError:
        warn(
            TransportWarning(
                "gastransport reads departure functions only from JSON, so its own density of a mixture will not "
                "follow these. Give its queries the density from CoolProp, as rho."
            )
        )
    forget()


CHANGES = {name: _followed(name) for name in vars(CP) if name in _OF_DATA or name.startswith("set_config_")}
CHANGES["set_departure_functions"] = set_departure_functions
