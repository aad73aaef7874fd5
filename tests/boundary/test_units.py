import numpy as np
import pint
import pytest
import xarray as xr

import gastransport as gt
from gastransport._boundary.units import conversion, parse_unit

AIR_300_K_100_BAR = pytest.approx(31.44e-3, rel=1e-3)  # Stephan–Laesecke, Table 1


@pytest.mark.parametrize("T", [(300, "K"), (26.85, "degC"), (80.33, "degF"), (540, "degR"), (3e5, "mK")])
@pytest.mark.parametrize(
    ("name", "second"),
    [
        ("p", (100, "bar")),
        ("p", (1450.377, "psi")),
        ("p", (98.6923, "atm")),
        ("rho", (4.037, "mol/L")),
        ("rho", (7.3, "lb/ft^3")),
    ],
)
def test_any_unit_of_the_right_dimension(Q, T, name, second):
    assert gt.conductivity("Air", Q(*T), **{name: Q(*second)}).m_as("W/m/K") == AIR_300_K_100_BAR


@pytest.mark.parametrize(
    "options", [{"system": "cgs"}, {"system": "US"}, {"autoconvert_offset_to_baseunit": True}, {"force_ndarray": True}]
)
def test_the_result_belongs_to_the_callers_registry(options):
    registry = pint.UnitRegistry(**options)
    result = gt.conductivity("Air", 300, registry.Quantity(100, "bar"))
    assert (result + registry.Quantity(0, "W/m/K")).m_as("W/m/K") == AIR_300_K_100_BAR


def test_application_registry():
    assert gt.conductivity("Air", pint.Quantity(26.85, "degC"), 1e7).m_as("W/m/K") == AIR_300_K_100_BAR


def test_a_list_of_quantities_keeps_its_units(Q):
    values = gt.conductivity("Air", [[Q(26.85, "degC"), Q(300, "K")]], 1e7)
    assert values.m_as("W/m/K").tolist() == [[AIR_300_K_100_BAR] * 2]
    with pytest.raises(gt.TransportError, match="mixes quantities with bare numbers"):
        gt.conductivity("Air", [Q(26.85, "degC"), 300])


def test_every_output_has_units(Q):
    result = gt.explain("Air", Q(300, "K"), 1e7, output="viscosity")
    assert result.value.check("[viscosity]")
    assert result.density.m_as("kg/m^3") == pytest.approx(116.9, abs=0.05)
    assert type(result.uncertainty) is float
    assert gt.prandtl("Air", Q(300, "K")).dimensionless


@pytest.mark.parametrize(
    ("unit", "message"),
    [("delta_degC", "T is in delta.*difference"), ("delta_degF", "difference"), ("bar", "T is in bar.*dimension")],
)
def test_wrong_units(Q, unit, message):
    with pytest.raises(gt.TransportError, match=message):
        gt.conductivity("Air", Q(300, unit))


def test_another_librarys_units_are_not_stripped():
    class Foreign(np.ndarray):
        unit = "deg_C"

    with pytest.raises(gt.TransportError, match="units cannot be read"):
        gt.conductivity("Air", np.array([300.0]).view(Foreign))


def test_a_limit_survives_unit_rounding(Q):
    assert gt.conductivity("CO", Q(-53.15, "degC")).m_as("mW/m/K") == pytest.approx(18.67, abs=0.01)


@pytest.mark.parametrize(
    ("text", "target", "one"),
    [
        ("° C", "K", 274.15), ("degrees_Celsius", "K", 274.15), ("C", "K", 274.15), ("BAR", "Pa", 1e5),
        ("MPA", "Pa", 1e6), ("mb", "Pa", 100), ("Pascal", "Pa", 1), ("HectoPascals", "Pa", 100), ("kBar", "Pa", 1e8),
        ("Millibars", "Pa", 100), ("degree_K", "K", 1), ("degrees Fahrenheit", "K", 255.9278), ("MPascal", "Pa", 1e6),
        ("mbar", "Pa", 100), ("N/m2", "Pa", 1), ("kg m-3", "kg/m^3", 1),
        ("kg/m³", "kg/m^3", 1), ("mW/mK", "W/m/K", 1e-3),
        ("W/m·K", "W/m/K", 1), ("mW/(m K)", "W/m/K", 1e-3), ("W m-1 K-1", "W/m/K", 1), ("W/(m*K)", "W/m/K", 1),
        ("MW/(M K)", "W/m/K", 1e-3), ("mW/(m_K)", "W/m/K", 1e-3), ("UPA S", "Pa s", 1e-6),
        ("w/cm/k", "W/m/K", 100),
        ("µPa s", "Pa s", 1e-6), ("mPa.s", "Pa s", 1e-3), ("cP", "Pa s", 1e-3), ("mmH2O", "Pa", 9.80665),
        ("Btu/(hr ft degF)", "W/m/K", 1.730735),
    ],
)  # fmt: skip
def test_unit_spellings(text, target, one):
    assert conversion("x", parse_unit(text, "x"), target)(1.0) == pytest.approx(one, rel=1e-6)


@pytest.mark.parametrize("text", ["barg", "PSIG", "bar(g)", "kPa gauge", "m**9**9**9", "(m", "furlongz"])
def test_refused_units(text):
    with pytest.raises(gt.TransportError, match="gauge|not known"):
        parse_unit(text, "x")


@pytest.mark.parametrize("style", ["~L", "H", "~P", "Lx"])
def test_a_list_of_quantities_under_any_default_format(style):
    registry = pint.UnitRegistry()
    registry.formatter.default_format = style
    values = gt.conductivity("Air", [registry.Quantity(26.85, "degC"), registry.Quantity(300, "K")], 1e7)
    assert values.magnitude.tolist() == [AIR_300_K_100_BAR] * 2


def test_a_temperature_difference_cannot_hide_in_a_list(Q):
    with pytest.raises(gt.TransportError, match="difference"):
        gt.conductivity("Air", [Q(300, "K"), Q(300, "delta_degC")])


def test_a_measurement_is_refused_with_the_mend(Q):
    measured = Q(300, "K").plus_minus(1)
    for T in (measured, [measured], measured.magnitude):
        with pytest.raises(gt.TransportError, match="nominal value"):
            gt.conductivity("Air", T)


def test_fractions_keep_their_units_and_masks(Q):
    expected = gt.conductivity({"H2": 0.01, "CO": 0.99}, 500)
    percent = xr.DataArray(1.0, attrs={"Units": "%"})
    for hydrogen in (Q(1, "percent"), Q(10, "mmol/mol"), percent):
        assert gt.conductivity({"H2": hydrogen, "CO": 0.99}, 500) == pytest.approx(expected, rel=1e-9)
    for hydrogen, monoxide, message in (
        (Q(1, "percent"), 99, "sum to 1 if any has a unit"),
        (Q(10, "g/kg"), 0.99, "basis='mass'"),
        (xr.DataArray(0.01, attrs={"units": "kg kg-1"}), 0.99, "basis='mass'"),
        (np.ma.masked_array(0.01, True), 0.99, "one number"),
        (np.ma.masked, 1, "one number"),
    ):
        with pytest.raises(gt.TransportError, match=message):
            gt.conductivity({"H2": hydrogen, "CO": monoxide}, 500)


@pytest.mark.parametrize(
    "text", ["barg", "bar (g)", "PSIG", "kPa gauge", "atü", "mbar_g", "mmHg g", "bar rel", "psi, gage"]
)
def test_every_spelling_of_gauge_that_a_file_may_have_is_refused(text):
    with pytest.raises(gt.TransportError, match="a gauge pressure"):
        parse_unit(text, "p")


@pytest.mark.parametrize(("text", "pascals"), [("bar (a)", 1e5), ("PSIA", 6894.757), ("kPa abs", 1e3), ("MPa(a)", 1e6)])
def test_a_pressure_may_be_marked_absolute(text, pascals):
    assert conversion("p", parse_unit(text, "p"), "Pa").scale == pytest.approx(pascals)
