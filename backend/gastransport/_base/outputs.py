"""What can be asked for. Each output is a product of powers of a few basic quantities."""

from collections.abc import Mapping
from dataclasses import dataclass

from .lazy import lazy
from .numeric import Array

# These have a zero-density value and an excess. The last is density times a species' diffusion coefficient.
TRANSPORT = ("conductivity", "viscosity", "diffusion")


@dataclass(frozen=True)
class Output:
    name: str
    meaning: str
    unit: str
    powers: Mapping[str, int]  # 1 or −1, of those in `TRANSPORT`, "heat_capacity" and "density"

    @lazy
    def transport(self) -> tuple[str, ...]:
        return tuple(name for name in TRANSPORT if name in self.powers)

    @lazy
    def correlations(self) -> tuple[str, ...]:
        """The zero-density correlations that it needs. Density alone takes its range from the heat capacity's."""
        return (*self.transport, *(["heat_capacity"] if self.has_heat_capacity or not self.transport else []))

    @property
    def has_heat_capacity(self) -> bool:
        return "heat_capacity" in self.powers

    @property
    def needs_density(self) -> bool:
        return "density" in self.powers

    @property
    def needs_species(self) -> bool:
        return "diffusion" in self.powers

    def of(self, basics: Mapping[str, Array]) -> Array:
        (first, _), *others = self.powers.items()
        value = basics[first]
        for name, power in others:
            value = value * basics[name] if power > 0 else value / basics[name]
        return value


_PURE_NUMBER = "dimensionless"
OUTPUTS = {
    output.name: output
    for output in (
        Output("conductivity", "thermal conductivity", "W/m/K", {"conductivity": 1}),
        Output("viscosity", "dynamic viscosity", "Pa s", {"viscosity": 1}),
        Output("prandtl", "Prandtl number", _PURE_NUMBER, {"heat_capacity": 1, "viscosity": 1, "conductivity": -1}),
        Output("kinematic_viscosity", "kinematic viscosity", "m^2/s", {"viscosity": 1, "density": -1}),
        Output(
            "thermal_diffusivity",
            "thermal diffusivity",
            "m^2/s",
            {"conductivity": 1, "density": -1, "heat_capacity": -1},
        ),
        Output("diffusivity", "diffusion coefficient of a species", "m^2/s", {"diffusion": 1, "density": -1}),
        Output("schmidt", "Schmidt number of a species", _PURE_NUMBER, {"viscosity": 1, "diffusion": -1}),
        Output(
            "lewis",
            "Lewis number of a species",
            _PURE_NUMBER,
            {"conductivity": 1, "heat_capacity": -1, "diffusion": -1},
        ),
        Output("density", "density", "kg/m^3", {"density": 1}),
        Output("heat_capacity", "heat capacity at constant pressure", "J/kg/K", {"heat_capacity": 1}),
    )
}
# The three that CoolProp has too.
MAIN_OUTPUTS = ("conductivity", "viscosity", "prandtl")
