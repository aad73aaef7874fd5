"""A founding paper's zero-density correlations made into a model at pressure, with the newest excess."""

from dataclasses import replace

from ..._base.fluids import CF4, CH4, CO, N2, O2, Fluid
from ..._base.numeric import BAR
from ..._terms.model import DiluteModel, Excess, Model, Note
from ..._terms.region import Region
from .reference_correlations import latest_model

# The temperature at which CoolProp's equation of state ends.
_T_END = {N2: 2000, O2: 2000, CH4: 625, CO: 500, CF4: 623}


def seamless_excess(fluid: Fluid, output: str) -> Excess:
    latest = latest_model(fluid)
    excess = latest.excess[output]
    assert excess.seamless is not None
    return replace(excess.seamless, region=latest.region_of(output))


def at_pressure(paper: DiluteModel) -> Model:
    fluid, T_end = paper.fluid, _T_END[paper.fluid]
    past_its_end = Note(
        f"CoolProp's equation of state for {fluid.formula} ends at {T_end} K. Above that the excess is continued, and "
        "only the equation's residual part is used. Both vary slowly and smoothly so far from the critical point.",
        lambda T, rho: (T > T_end) & (rho > 0),
    )
    excess = {output: seamless_excess(fluid, output) for output in ("conductivity", "viscosity")}
    region = Region(fluid, min(1000 * BAR, latest_model(fluid).region.p_max))
    return Model(paper.name, fluid, paper.citation, paper.dilute, excess, region, (past_its_end,))
