"""The imports that CoolProp's users write."""

import CoolProp
import CoolProp.CoolProp as CP
import pytest

import gastransport as gt
from gastransport import coolprop

CHANGES = (
    *(name for name in dir(CP) if name.startswith("set_config_")),
    *("add_fluids_as_JSON", "apply_simple_mixing_rule", "set_departure_functions", "set_interaction_parameters"),
    *("set_mixture_binary_pair_data", "set_predefined_mixtures"),
)
OURS = ("PropsSI", "PropsSImulti", "HAPropsSI", "AbstractState", *CHANGES)


@pytest.mark.parametrize("module", ["gastransport.coolprop", "gastransport.coolprop.CoolProp"])
def test_a_star_import_has_every_name(module):
    names = {}
    exec(f"from {module} import *", names)
    for name in (name for name in dir(CP) if not name.startswith("_")):
        assert names[name] is getattr(coolprop if name in OURS else CP, name)
    assert "CoolProp" not in names


def test_the_packages_modules_and_version():
    from gastransport.coolprop.Plots.Common import IsoLine

    from gastransport.coolprop.HumidAirProp import HAPropsSI

    assert (HAPropsSI, IsoLine) == (coolprop.HAPropsSI, CoolProp.Plots.IsoLine)
    assert coolprop.Plots.PropertyPlot is CoolProp.Plots.PropertyPlot
    assert coolprop.CoolProp.PropsSI is coolprop.PropsSI
    assert (coolprop.__version__, coolprop.constants.iT) == (CoolProp.__version__, CP.iT)
    assert coolprop.get("version") == CoolProp.__version__
    assert not hasattr(coolprop, "no_such_name")


@pytest.mark.parametrize("fluid", ["CO", "Hydrogen[0.5]&Methane[0.5]"])
def test_the_older_state_class(fluid):
    made = coolprop.State.State(fluid, {"T": 500, "P": 100})
    for state in (made, made.copy()):
        conductivities = [1000 * state.k, state.Props(CP.iconductivity), state.pAS.keyed_output(CP.iconductivity)]
        assert conductivities == [pytest.approx(gt.conductivity(fluid, 500, 1e5))] * 3
        assert (state.visc, state.Prandtl) == pytest.approx(
            (gt.viscosity(fluid, 500, 1e5), gt.prandtl(fluid, 500, 1e5))
        )
        assert state.pAS.p() == pytest.approx(1e5)
    made.set_Fluid("Water", "HEOS")
    made.update({"T": 300, "P": 100})
    assert made.visc == pytest.approx(CP.PropsSI("V", "T", 300, "P", 1e5, "Water"), rel=1e-6)
