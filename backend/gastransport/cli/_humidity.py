"""Humid air on the command line."""

from argparse import ArgumentParser, Namespace
from typing import NamedTuple

from .._base.fluids import AIR, lookup
from .._errors import TransportError
from .files.humidity import RATIO_UNITS
from .files.request import HUMIDITIES, option_of
from .files.units import number_and_unit, unit_for

# By its name in an option, the name of each measure in `humid_air`.
MEASURES = dict(zip(HUMIDITIES, ("relative_humidity", "dew_point", "humidity_ratio"), strict=True))
_UNITS = {"rh": {"": 1.0, "%": 0.01, "percent": 0.01}, "humidity_ratio": {"": 1.0, **RATIO_UNITS}}


class Humidity(NamedTuple):
    measure: str
    value: float  # in SI units
    label: str


def add_humidity_options(parser: ArgumentParser) -> None:
    group = parser.add_mutually_exclusive_group()
    group.add_argument("--rh", help="makes air humid: its relative humidity, such as 60%%")
    group.add_argument("--dew-point", metavar="T", help="or its dew point, such as 12degC")
    group.add_argument("--humidity-ratio", metavar="W", help="or its water for each kg of dry air, such as 8g/kg")


def humidity_from(options: Namespace) -> Humidity | None:
    role = next((role for role in HUMIDITIES if getattr(options, role) is not None), None)
    if role is None:
        return None
    text, option = getattr(options, role), f"--{option_of(role)}"
    if options.Q:
        raise TransportError(f"{option} needs both T and p, so it does not go with --Q. Leave one out.")
    if options.fluid and lookup(options.fluid) is not AIR:
        raise TransportError(f"{option} is for air, but the fluid is {options.fluid}. Give its water as a fraction.")
    number, unit = number_and_unit(text, option)
    if role == "dew_point":
        value = unit_for("T", unit, option).conversion(number)
    elif unit in _UNITS[role]:
        value = number * _UNITS[role][unit]
    else:
        raise TransportError(f"{option} {text} must be in one of these: {', '.join(filter(None, _UNITS[role]))}.")
    return Humidity(MEASURES[role], value, f"{MEASURES[role].replace('_', ' ')} {text}")


def require_pressure(is_given: bool, mend: str) -> None:
    if not is_given:
        raise TransportError(f"A humidity needs a pressure. {mend}.")
