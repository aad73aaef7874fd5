"""The later reference correlations, and the newest of them for each fluid."""

from dataclasses import replace
from functools import cache

from ..._base.fluids import Fluid
from ..._papers import (
    friend_1989,
    huber_2003,
    huber_2018,
    huber_2024,
    lemmon_jacobsen_2004,
    sotiriadou_2025_methane,
    sotiriadou_2025_nitrogen,
)
from ..._terms.excess import ideal_heat_capacity
from ..._terms.model import Model

# Newest first.
LATER_MODELS = (
    *sotiriadou_2025_methane.MODELS,
    *sotiriadou_2025_nitrogen.MODELS,
    *huber_2024.MODELS,
    *huber_2018.MODELS,
    *lemmon_jacobsen_2004.MODELS,
    *huber_2003.MODELS,
    *friend_1989.MODELS,
)


@cache
def latest_model(fluid: Fluid) -> Model:
    """The newest correlation for each property. They may be from two papers."""
    models = [model for model in LATER_MODELS if model.fluid is fluid]
    chosen = {output: next(m for m in models if output in m.dilute) for output in ("conductivity", "viscosity")}
    conductivity, viscosity = chosen.values()
    if conductivity is viscosity:
        return conductivity
    dilute = {output: model.dilute[output] for output, model in chosen.items()}
    name = f"{conductivity.name} + {viscosity.name}"
    T_range = conductivity.T_range("conductivity")
    return Model(
        name,
        fluid,
        f"{conductivity.citation}; {viscosity.citation}",
        dilute | {"heat_capacity": ideal_heat_capacity(fluid, conductivity.name, T_range)},
        {output: replace(model.excess[output], p_max=model.region.p_max) for output, model in chosen.items()},
        max(conductivity.region, viscosity.region, key=lambda region: region.p_max),
    )
