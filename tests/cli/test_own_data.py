"""An engineer's own files: nothing is dropped or assumed in silence, and ordinary ones are read."""

import csv
import io
import shlex
from pathlib import Path

import cantera
import pytest
from CoolProp.HumidAirProp import HAPropsSI

import gastransport as gt

TABLES = Path(__file__).with_name("tables")
STATE, GIVEN = "T [degC],p [bar],", "--T 30degC --p 60bar"
TAGS = "--fluid CH4 --T-column U1_TIT_101 --p-column U1_PIT_101 --T-unit C"


def read(run, source, options=""):
    """Each row's first new value, status and notes. `source` is the name of a stored table, or a table's text."""
    path = TABLES / source if "\n" not in source else Path("in.csv")
    if "\n" in source:
        path.write_text(source, encoding="utf-8")
    outcome = run("batch", str(path), *shlex.split(options))
    rows = list(csv.reader(io.StringIO(outcome.out), delimiter=max(",;\t", key=outcome.out.partition("\n")[0].count)))
    return outcome, [(float(row[-4].replace(",", ".") or "nan"), *row[-2:]) for row in rows[1:]]


@pytest.mark.parametrize(
    ("source", "options", "expected", "statuses"),
    [
        ("hexanes-plus.csv", "--property density", 81.2, "ok error"),
        ("bare-species.csv", "", 52.7, "ok"),
        ("T,p,rho,H2,O2,water,N2\n300,101325,0.8374,0.03,0.226,0,0.744\n", "", 52.7, "ok"),
        ("station.csv", "--fluid air --T-unit degF --p-unit inHg", 26.10, "ok"),
        ("tags.csv", f"{TAGS} --p-unit kPa", 39.03, "ok"),
        ("mmhg.csv", "--fluid air --p-column P1_mm_hg --property density", 1.189, "ok"),
        ("pin.csv", "--fluid N2", 31.36, "ok"),
        ("dew.csv", "--dew-point-column '#2' --property density", 1.1415, "ok"),
        ("gc-short.csv", "", 38.6, "warning"),
        ("gc-short.csv", "--basis mole", 38.6, "ok"),
        ("nox.csv", "", 37.7, "ok"),
        ("flame.csv", "", 26.4, "ok ok"),
        ("slash.csv", "--fluid N2", 37.64, "ok"),
        ("tag-slash.csv", "--fluid N2", 37.64, "ok"),
        ("tag-slash.csv", "--fluid N2 --T-column '#1' --p-column '#2'", 37.64, "ok"),
        ("no-header.csv", "--fluid N2 --T-column '#2' --p-column '#3'", 37.64, "ok ok"),
        ("Run 5\n423.15 1e7\n", "--fluid N2 --T-column '#1' --p-column '#2'", 37.64, "ok"),
        ("T_in/°C,p_in/kPa\n150,10000\n", "--fluid N2", 37.64, "ok"),
        ("p-only.csv", "--fluid N2 --T 300K", 31.36, "ok"),
        ("fluid,p [bar]\nN2,100\nO2,0\n", "--T 300K", 31.36, "ok warning"),
        (
            "name,a,b\nN2,300,100\nO2,300,1\n",
            "--fluid-column name --T-column a --p-column b --p-unit bar --T-unit K",
            31.36,
            "ok ok",
        ),
        ("fluid\nN2\nCarbon dioxide\n", "--T 300K --p 100bar", 31.36, "ok ok"),
        ("T [K],T2 [K],p [bar]\n1,300,100\n", "--fluid N2 --column T=none", 31.36, "ok"),
        ("rh-over.csv", "--fluid air --rh-column '#3'", 25.2, "warning ok"),
        ("weather.epw", "--fluid air", 24.56, "ok"),
        ("analysis.csv", f"{GIVEN} --property viscosity --basis mole", 12.60, "ok ok"),
        ("T,p\n300,1e7\n110,1e6\n", "--fluid N2", 31.36, "ok ok"),
        ("T,p [bar]\n300,100\n", "--fluid N2", 31.36, "warning"),
        ("T_gas,P_gas\n300,1e7\n", "--fluid N2", 31.36, "warning"),
        ("T,p\n300,100\n", "--fluid N2", 26.0, "warning"),
    ],
)
def test_the_value_is_right(run, source, options, expected, statuses):
    _, rows = read(run, source, options)
    assert rows[0][0] == pytest.approx(expected, rel=0.01)
    assert [row[1].partition(":")[0] for row in rows] == statuses.split()


@pytest.mark.parametrize(
    ("source", "options", "mend"),
    [
        ("turbine.csv", "--fluid air", "'TAT', 'AT', 'TIT' may be the temperature. Set --T-column"),
        ("turbine.csv", "--fluid air --T-column AT --T-unit C", "--p-column"),
        ("station.csv", "--fluid air", "--T-unit"),
        ("station.csv", "--fluid air --T-unit F", "--p-unit"),
        ("tags.csv", TAGS, "--p-unit"),
        ("Temp,Press\n150,100\n", "--fluid N2", "--T-unit"),
        ("barg.csv", "--fluid N2 --p-column p1/barg --p-unit bar", "--ambient"),
        ("T [K],PT101_psig\n300,5\n", "--fluid N2 --p-column '#2' --p-unit psia", "--ambient"),
        ("T [K],Pstat\n300,5e5\n", "--fluid N2", "--p-column"),
        ("T [K],p [kg/cm2]\n300,5\n", "--fluid N2", "kgf/cm2"),
        ("no-header.csv", "--fluid N2", "'#2'"),
        ("analysis.csv", "", "--T for all rows"),
        ("pin.csv", "--fluid N2 --T 300K", "Leave out --T"),
        (STATE + "Methane,Ethane,Heavies\n30,60,90,9.3,0.7\n", "", "--column 'Heavies="),
        ("Component,A\nC1,0.9\nC2,0.093\nOthers,0.007\n", GIVEN, "--column 'Others="),
        ("Component,A\nMethan,90\nC2,6\nC3,4\n", GIVEN, "--column 'Methan="),
        ("gc-short.csv", "--column C1=phlogiston", "Unknown component"),
        ("gc-short.csv", "--column C1", "HEADING=COMPONENT"),
        ("dew.csv", "--rh-column '#2'", "no relative humidity"),
        (STATE + "W\n30,1,10\n", "--humidity-ratio-column W", "--humidity-ratio-unit"),
    ],
)
def test_a_doubt_names_its_option(run, source, options, mend):
    outcome, _ = read(run, source, options)
    assert outcome.status == 2
    assert mend in outcome.err


@pytest.mark.parametrize(
    ("source", "options", "words"),
    [
        ("dew.csv", "--fluid air", "'Dew point [degC]'. With --dew-point-column"),
        ("weather.epw", "--fluid air", "'RH [%]'. With --rh-column"),
        (STATE + "W [g/kg]\n30,1,10\n", "--fluid air", "--humidity-ratio-column"),
        (STATE + "dp/mbar\n30,1,10\n", "--fluid air", "not used as the pressure: 'dp/mbar'"),
        (STATE + "x_N2,x_CO2,SO2 [mg/Nm3]\n180,1,90,10,200\n", "", "not used as a component: 'SO2 [mg/Nm3]'"),
        ("gc-short.csv", "", "the true dew point is higher"),
        ("bare-species.csv", "", "by mass"),
    ],
)
def test_what_is_passed_over_is_named(run, source, options, words):
    assert words in read(run, source, options)[0].err


@pytest.mark.parametrize(
    ("source", "options", "fluid"),
    [
        (
            STATE + "Methane (C1) mol%,Ethane mol%,H2S ppmv,Total mol%\n30,60,90,9.9,1000,100\n",
            "",
            "C1:90,C2:9.9,H2S:.1",
        ),
        (STATE + "CH4,CO2,H2 [ppm]\n30,60,90,9.2,8000\n", "", "CH4:90,CO2:9.2,H2:0.8"),
        (STATE + "CH4,CO2,H2\n,,mol%,mol%,ppm\n30,60,90,9.2,8000\n", "", "CH4:90,CO2:9.2,H2:0.8"),
        (STATE + "C1 [%],C2 [%],C3 [%],Valve [%]\n30,60,90%,10%,ND,44\n", "", "C1:90,C2:10"),
        ("No," + STATE + "x_H2,x_CH4,x_pos\n1,30,60,0.2,0.8,0.5\n", "", "H2:0.2,CH4:0.8"),
        (STATE + "C1,C2,a,b\n30,60,90,9,0.3,0.7\n", "--column a=C2 --column b=H2", "C1:90,C2:9.3,H2:0.7"),
        (
            "Temperature,30,degC\nPressure,60,bar\n\nGas,Wt %,Mol %\nC1,83,90\nC2,17,10\nTotal,100,100\n",
            "",
            "C1:90,C2:10",
        ),
        ("Name;Formula;Unit;A\nMethane;CH4;mol%;99,5\nHydrogen;H2;ppm;5000\n", GIVEN, "CH4:99.5,H2:0.5"),
        (",A\nT [degC],30\np [bar],60\nCH4,90\nC2H6,10\n", "", "C1:90,C2:10"),
    ],
)
def test_each_analysis_is_its_mixture(run, source, options, fluid):
    _, (row,) = read(run, source, options)
    assert row[0] == pytest.approx(1e3 * gt.conductivity(fluid, 303.15, 60e5), rel=1e-6)


@pytest.mark.parametrize(
    ("source", "options"),
    [
        ("Component,A,B\nMethane,#DIV/0!,85\nEthane,6,15\n", GIVEN),
        ("A,B,Component\nn/a,85,Methane\n6,15,Ethane\n", GIVEN),
        ("0,#DIV/0!,1e7\n1,424,1e7\n", "--fluid N2 --T-column '#2' --p-column '#3'"),
    ],
)
def test_a_bad_first_sample_keeps_its_place(run, source, options):
    outcome, rows = read(run, source, options)
    assert (outcome.status, [row[0] > 0 for row in rows]) == (1, [False, True])


def test_named_mixtures_share_their_notes(run):
    lines = "".join(f"300,10,H2[{x / 100}]&CH4[{1 - x / 100:.2f}]\n" for x in range(1, 60))
    outcome, rows = read(run, "T [K],p [bar],fluid\n" + lines)
    alone, _ = read(run, "T [K],p [bar],fluid\n300,10,H2[0.5]&CH4[0.5]\n")
    assert outcome.err.count("note [") == alone.err.count("note [") > 0
    assert len(rows[-1][2]) < 40


def test_a_rescaled_row_is_doubtful(run):
    _, (row,) = read(run, STATE + "x_CH4,x_N2,Heavies\n30,60,90,9.3,0.7\n", "--column Heavies=none")
    assert "rescaled" in row[1]


@pytest.mark.parametrize("basis", ["mole", "mass"])
def test_a_file_saved_by_cantera(run, basis):
    states = cantera.SolutionArray(cantera.Solution("gri30.yaml", transport_model="multicomponent"), 2)
    states.TPX = [1800, 2600], 1e5, "CH4:1,O2:2,N2:7.52"
    states.equilibrate("TP")
    states.save("flame.csv", basis=basis)
    outcome, rows = read(run, Path("flame.csv").read_text())
    assert [row[0] for row in rows] == pytest.approx(1e3 * states.thermal_conductivity, rel=0.03)
    assert "Unknown species are left out" in outcome.err
    assert max(len(row[2]) for row in rows) < 500


def test_the_codes_of_a_weather_file_are_no_numbers(run):
    text = (TABLES / "weather.epw").read_text()
    _, rows = read(run, text + text.splitlines()[-1].replace(",5.0,", ",99.9,") + "\n", "--fluid air")
    assert [row[1] for row in rows] == ["ok", "error: T is 99.9, the code for a missing value"]


@pytest.mark.parametrize(
    ("heading", "cell", "options", "measure"),
    [
        ("W [g/kg]", 10, "--humidity-ratio-column W", ("W", 0.01)),
        ("Td", 15, "--dew-point-column Td", ("D", 288.15)),
        ("Td [degF]", 59, "--dew-point-column Td", ("D", 288.15)),
        ("other", 0, "--rh 60%", ("R", 0.6)),
    ],
)
def test_each_measure_of_humidity(run, heading, cell, options, measure):
    _, (row,) = read(run, f"{STATE}{heading}\n30,1,{cell}\n", f"{options} --property density")
    assert row[0] == pytest.approx(1 / HAPropsSI("Vha", "T", 303.15, "P", 1e5, *measure), rel=2e-4)


def test_a_turned_table_does_not_overwrite_its_source(run):
    Path("a.csv").write_text(text := (TABLES / "analysis.csv").read_text())
    assert run(f"batch a.csv {GIVEN} -o a.csv").status == 2
    assert Path("a.csv").read_text() == text
