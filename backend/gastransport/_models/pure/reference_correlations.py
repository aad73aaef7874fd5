"""The later reference correlations, and the newest of them for each fluid."""

from dataclasses import replace
from functools import cache

from ..._base.fluids import Fluid
from ..._papers import (
    arp_1998,
    assael_2011,
    friend_1989,
    hands_arp_1981,
    huber_2003,
    huber_2016,
    huber_2018,
    huber_2024,
    iapws_2008,
    iapws_2011,
    laesecke_2017,
    lemmon_jacobsen_2004,
    muzny_2013,
    sotiriadou_2025_methane,
    sotiriadou_2025_nitrogen,
)
from ..._terms.excess import ideal_heat_capacity
from ..._terms.model import Model

LATEST = "latest"
# Newest first.
REFERENCE_MODELS = (
    *sotiriadou_2025_methane.MODELS,
    *sotiriadou_2025_nitrogen.MODELS,
    *huber_2024.MODELS,
    *huber_2018.MODELS,
    *laesecke_2017.MODELS,
    *huber_2016.MODELS,
    *muzny_2013.MODELS,
    *assael_2011.MODELS,
    *iapws_2011.MODELS,
    *iapws_2008.MODELS,
    *lemmon_jacobsen_2004.MODELS,
    *huber_2003.MODELS,
    *arp_1998.MODELS,
    *friend_1989.MODELS,
    *hands_arp_1981.MODELS,
)


def newest_paper(fluid: Fluid, output: str) -> Model:
    return next(model for model in REFERENCE_MODELS if model.fluid is fluid and output in model.dilute)


@cache
def latest_model(fluid: Fluid) -> Model:
    """The newest correlation for each property. They may be from two papers."""
    chosen = {output: newest_paper(fluid, output) for output in ("conductivity", "viscosity")}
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
        {output: replace(model.excess[output], region=model.region) for output, model in chosen.items()},
        max(conductivity.region, viscosity.region, key=lambda region: region.p_max),
    )
