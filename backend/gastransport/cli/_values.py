"""Values with units as they are typed: `500K`, `1,10,100bar`, `0:500:50degC`."""

import math
import re
from argparse import Namespace
from dataclasses import dataclass

import numpy as np

from .._base.numeric import Array
from .._base.outputs import OUTPUTS
from .._engine.engine import key_for
from .._engine.medium import Medium, chosen
from .._errors import TransportError, unknown_choice
from .._properties import NAMES
from .files.units import Unit, number_and_unit, unit_for

MOST_GRID_STATES = 1_000_000
# What `properties` stands for.
PROPERTY_ORDER = (*NAMES[1:], NAMES[0])


@dataclass(frozen=True)
class Axis:
    values: Array  # in SI units
    unit: Unit
    is_bare: bool = False  # typed without a unit

    @property
    def shown(self) -> Array:
        return np.array([float(f"{value:.10g}") for value in self.unit.conversion.from_si(self.values)])


def axis(name: str, text: str, points: int | None = None) -> Axis:
    """A list, or start:stop:step, or start:stop for so many `points`. The last unit serves for values without one."""
    option, is_range = f"--{name}", ":" in text
    if not is_range and re.search(r"\d,0\d", text):
        raise TransportError(f"{option} {text} is ambiguous: here a comma separates values. Use a point for decimals.")
    numbers, units = zip(*(number_and_unit(part, option) for part in text.split(":" if is_range else ",")), strict=True)
    written = [unit for unit in units if unit]
    if len(set(written)) > 1 and (is_range or len(written) < len(units)):
        raise TransportError(f"{option} {text} mixes units. Use one, at the end.")
    unit = unit_for(name, written[-1] if written else None, option)
    if not is_range:
        own = [unit_for(name, given, option) if given else unit for given in units]
        return Axis(
            np.array([one.conversion(number) for one, number in zip(own, numbers, strict=True)]), unit, not written
        )
    if points and len(numbers) == 2 and -math.inf < numbers[0] < numbers[1] < math.inf:
        return Axis(unit.conversion(np.linspace(*numbers, points)), unit, not written)
    if len(numbers) != 3 or not 0 < numbers[2] < math.inf or not numbers[0] <= numbers[1]:
        raise TransportError(f"{option} {text} must be start:stop:step, rising, such as 300:600:50K.")
    start, stop, step = numbers
    steps = (stop - start) / step + 1e-9
    check_grid_size(steps + 1)
    return Axis(unit.conversion(start + step * np.arange(int(steps) + 1)), unit, not written)


def limits(name: str, text: str, example: str) -> list[float]:
    """Read "lowest:highest" as two numbers in SI units."""
    found = axis(name, text.replace(":", ", ")).values.tolist() if text.count(":") == 1 and "," not in text else []
    if not (found and found[0] < found[1]):
        raise TransportError(f"--{name} must be lowest:highest, such as {example}, but it is {text}.")
    return found


def qualities(text: str | None, most: int = 1) -> list[float]:
    """Read the qualities of `--Q`."""
    found = [{"0": 0.0, "0.0": 0.0, "1": 1.0, "1.0": 1.0}.get(part.strip()) for part in text.split(",")] if text else []
    if None in found or len(found) > most:
        raise TransportError(
            f"--Q must be 0 for the saturated liquid or 1 for the saturated vapour, but it is {text}. In between there "
            "is no single value: 'gastransport saturation' gives both phases."
        )
    return [Q for Q in found if Q is not None]


def require_state(options: Namespace, has_default_T: bool = False) -> None:
    """A temperature, or on the saturation line one of temperature and pressure."""
    if options.Q is None:
        if not (options.T or has_default_T):
            raise TransportError(
                f"the following arguments are required: --T. See 'gastransport {options.command} --help'."
            )
    elif (options.T and options.p) or not (options.T or options.p or has_default_T) or getattr(options, "rho", None):
        raise TransportError("With --Q, one number fixes the state. Give one of --T and --p.")


def check_grid_size(states: float) -> None:
    if not states < MOST_GRID_STATES + 1:
        raise TransportError(f"The grid has {states:.3g} states; the limit is {MOST_GRID_STATES:,}. Take larger steps.")


def medium_from(options: Namespace, fluid: str | None = None) -> Medium:
    return chosen(fluid or options.fluid, options.model, options.eos, options.basis or "mole")


def output_named(text: str) -> str:
    return text.strip().lower().replace("-", "_")


def require_density(output: str, is_given: bool, mend: str) -> None:
    if (output == "properties" or OUTPUTS[output].needs_density) and not is_given:
        raise TransportError(f"{output} has no value at zero density, so it needs a pressure. {mend}.")


def units_from(options: Namespace) -> dict[str, Unit]:
    """The unit that the options ask for, by each output's key."""
    given = map(output_named, options.property.split(","))
    outputs = list(dict.fromkeys(one for name in given for one in (PROPERTY_ORDER if name == "properties" else [name])))
    for output in outputs:
        if output not in OUTPUTS:
            raise unknown_choice("property", output, [*OUTPUTS, "properties"])
    if options.species and not any(OUTPUTS[output].needs_species for output in outputs):
        raise TransportError("--species is for diffusivity, schmidt and lewis. Name one of them in --property.")
    with_units = [output for output in outputs if OUTPUTS[output].unit != "dimensionless"]
    with_units = with_units or (outputs if options.unit and len(outputs) == 1 else [])
    texts = options.unit.split(",") if options.unit else [None] * len(with_units)
    if len(texts) != len(with_units):
        raise TransportError(f"--unit needs one unit for each of: {', '.join(with_units) or 'nothing'}.")
    chosen = dict(zip(with_units, texts, strict=True))
    return {
        key_for(output, options.species if OUTPUTS[output].needs_species else None): unit_for(
            output, chosen.get(output), "--unit"
        )
        for output in outputs
    }
