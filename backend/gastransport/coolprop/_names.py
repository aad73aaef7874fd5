"""CoolProp's keys, their units, and its errors."""

import re
from functools import cache
from typing import NamedTuple

from .._base.coolprop_loader import coolprop
from .._errors import TransportError, unknown_choice

CP = coolprop()

TRANSPORT_KEYS = {
    int(CP.iconductivity): "conductivity",
    int(CP.iviscosity): "viscosity",
    int(CP.iPrandtl): "prandtl",
}
KEY_OF = {"conductivity": "L", "viscosity": "V", "prandtl": "Prandtl"}
PARAMETERS = {
    "T": CP.iT,
    "P": CP.iP,
    "Dmolar": CP.iDmolar,
    "Q": CP.iQ,
    "L": CP.iconductivity,
    "V": CP.iviscosity,
    "Prandtl": CP.iPrandtl,
}
# CoolProp lists the first four as having no unit, and pint would read the others' hyphen as a minus.
_UNITS = {
    int(CP.iBvirial): "m^3/mol",
    int(CP.iCvirial): "m^6/mol^2",
    int(CP.idBvirial_dT): "m^3/mol/K",
    int(CP.idCvirial_dT): "m^6/mol^2/K",
    int(CP.iviscosity): "Pa s",
    int(CP.idipole_moment): "C m",
}
_DERIVATIVE = re.compile(r"d\((.+)\)/d\((\w+)\)\|(\w+)")


class Slope(NamedTuple):
    """The variables of a partial derivative, as CoolProp's numbers for its parameters."""

    by: int
    constant: int


def key_index(key: str) -> int | None:
    """The parameter of an input or output key, without any imposed phase. None for a derivative or a typo."""
    try:
        return int(CP.get_parameter_index(key.partition("|")[0]))
    except ValueError:
        return None


def transport_output(key: str) -> tuple[str | None, Slope | None]:
    """Our name for what an output key asks for, if that is a transport property or its slope."""
    if not (derivative := _DERIVATIVE.fullmatch(key)):
        return TRANSPORT_KEYS.get(key_index(key) or -1), None
    of, by, constant = map(key_index, derivative.groups())
    return (TRANSPORT_KEYS[of], Slope(by, constant)) if of in TRANSPORT_KEYS and by and constant else (None, None)


def check_key(key: str) -> None:
    if derivative := _DERIVATIVE.fullmatch(key):
        # Along the saturation line, "sigma" stands where the constant does.
        for part in derivative.groups()[: 2 if derivative[3].lower() == "sigma" else 3]:
            check_key(part)
    elif key_index(key) is None:
        raise unknown_choice("key", key, sorted(CP.get_global_param_string("parameter_list").split(","), key=str.lower))


@cache
def unit_of(key: str) -> str:
    check_key(key)
    if derivative := _DERIVATIVE.fullmatch(key):
        return f"({unit_of(derivative[1])})/({unit_of(derivative[2])})"
    index = key_index(key) or 0
    unit = _UNITS.get(index) or CP.get_parameter_information(index, "units")
    return "dimensionless" if unit in ("", "-", "mol/mol", "kg/kg") else str(unit)


def with_cause(error: Exception, call: str) -> TransportError:
    """CoolProp's error as ours. It leaves the message empty when a result is not a finite number."""
    if str(error).partition(": PropsSI(")[0].strip():
        return TransportError(str(error))
    return TransportError(
        f"CoolProp has no finite value for {call}. Check that the inputs are numbers, that they describe a stable "
        "state inside the range of the equation of state, and that this backend has that output."
    )
