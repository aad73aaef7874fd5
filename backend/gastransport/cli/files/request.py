"""What the user has said about a table. It outranks whatever the table seems to say."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

QUANTITIES = {"T": "temperature", "p": "pressure", "rho": "density"}
HUMIDITIES = ("rh", "dew_point", "humidity_ratio")
FLUID_HEADINGS = ("fluid", "gas", "species", "substance", "medium", "mixture", "composition", "compound")


@dataclass(frozen=True)
class Request:
    headings: Mapping[str, str] = field(default_factory=dict)  # by option, such as T, fluid or dew-point
    units: Mapping[str, str] = field(default_factory=dict)  # likewise
    components: Mapping[str, str | None] = field(default_factory=dict)  # by heading; None ignores the column
    header_row: int | None = None
    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None  # the mark itself
    ambient: float | None = None  # Pa
    basis: Literal["mole", "mass"] | None = None
    has_pressure: bool = False  # one for all rows
    has_temperature: bool = False  # likewise
    has_quality: bool = False  # likewise
    fluid: str | None = None  # for rows that name none
    measured: tuple[str, ...] = ()  # the properties that a column of measurements may hold, in order of preference

    @property
    def needs_temperature(self) -> bool:
        """Whether the file must give a temperature. On the saturation line, a pressure does as well."""
        return not (self.has_temperature or self.has_quality or "Q" in self.headings)

    @property
    def is_humid(self) -> bool:
        return any(option_of(role) in self.headings for role in HUMIDITIES)


def option_of(role: str) -> str:
    return "value" if role in ("conductivity", "viscosity") else role.replace("_", "-")
