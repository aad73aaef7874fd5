"""The manual's table of every fluid, with its models, their ranges and their uncertainties."""

from pathlib import Path

from CoolProp import __version__
from CoolProp.CoolProp import FluidsList, PropsSI

import gastransport as gt
from gastransport._base.fluids import Fluid, component
from gastransport._base.numeric import BAR
from gastransport._models.pure.lookup import best_record
from gastransport._models.pure.registry import default_model, has_joined_default

from ..common.checks import markdown_table

FILE = Path(__file__).parents[2] / "docs/fluids.md"
_OUTPUTS = ("viscosity", "conductivity")


def _cells(fluid: Fluid, output: str) -> list[str]:
    T = (fluid.record.T_triple + fluid.T_critical) / 2
    dew, bubble = (PropsSI("P", "T", T, "Q", quality, fluid.coolprop_name) for quality in (1, 0))
    gas, liquid = (gt.explain(fluid.formula, T, p, output=output, out_of_range="nan") for p in (dew / 2, bubble + BAR))
    bands = ", ".join(f"{100 * x.uncertainty:.1f}" if x.value == x.value else "no value" for x in (gas, liquid))
    if has_joined_default(fluid):
        model = default_model(fluid)
        name, limits = "[several](models.md#the-defaults)", (*model.T_range(output), model.region_of(output).p_max)
    else:
        name, limits = f"`{(record := best_record(fluid, output)).name}`", record.limits
    return [name, f"{limits[0]:.4g}–{limits[1]:.4g} K, {limits[2] / BAR:.0f} bar", bands]


def page() -> str:
    fluids = map(component, sorted(FluidsList(), key=str.lower))
    rows = ([fluid.coolprop_name, *(cell for output in _OUTPUTS for cell in _cells(fluid, output))] for fluid in fluids)
    header = ("Fluid", "Viscosity", "Range", "± %", "Conductivity", "Range", "± %")
    return f"""# Every fluid

This table has each fluid's default models, on CoolProp {__version__}. It is written by
`python -m validation.regenerate`. `gastransport models FLUID` lists a fluid's other models, and cites each paper.

The range is the model's own, and a default [goes further](other-fluids.md#ranges). The two uncertainties are those of
the vapour and of the liquid, halfway between the fluid's lowest temperature and its critical one. A gas at room
temperature often has a smaller one: `explain` gives it for any state.

{markdown_table(header, rows)}
"""
