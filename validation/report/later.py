"""The later references against the check values that their papers print, as CoolProp's tests and others quote them."""

import warnings

import numpy as np
import thermo
from CoolProp.CoolProp import PropsSI, get_BibTeXKey

import gastransport as gt
from gastransport._base.numeric import Array

from ..common.checks import Check, relative

_PRINTED_UNITS = {"conductivity": 1e-3, "viscosity": 1e-6}
# Table V: T in K, mol/m³, µPa s and mW/(m K).
_LEMMON_JACOBSEN = {
    "N2": (
        (100, 0, 6.90349, 9.27749), (300, 0, 17.8771, 25.9361), (100, 25000, 79.7418, 103.834),
        (200, 10000, 21.0810, 36.0099), (300, 5000, 20.7430, 32.7694), (126.195, 11180, 18.2978, 675.800),
    ),
    "O2": (
        (100, 0, 7.70243, 8.94334), (300, 0, 20.6307, 26.4403), (100, 35000, 172.136, 146.044),
        (200, 10000, 22.4445, 34.6124), (300, 5000, 23.7577, 32.5491), (154.6, 13600, 24.7898, 377.476),
    ),
    "Air": (
        (100, 0, 7.09559, 9.35902), (300, 0, 18.5230, 26.3529), (100, 28000, 107.923, 119.221),
        (200, 10000, 21.1392, 35.3185), (300, 5000, 21.3241, 32.6062), (132.64, 10400, 17.7623, 75.6231),
    ),
}  # fmt: skip
# Rows of T in K, kg/m³ and the printed value.
_HUBER = (
    (90, 756, 108.42550781), (300, 28, 18.23478803), (300, 560, 50.59605975),
    (126.192, 265, 8.43716205 + 7.20032032), (126.212, 333, 8.43843818 + 11.03805357),
    (126.952, 300, 8.48562461 + 9.04720938),
)  # fmt: skip
_NITROGEN_2025 = ((500, 320, 59.6387), (126.2, 320, 385.931))


def check_values(name: str, model: str, fluid: str, output: str, rows: object, bound: float) -> Check:
    T, rho, printed = np.transpose(np.asarray(rows))
    with warnings.catch_warnings(action="ignore", category=gt.CriticalRegionWarning):
        ours = getattr(gt, output)(fluid, T, rho=rho, model=model)
    return relative(f"{model}, {fluid} {output}, {name}", ours, printed * _PRINTED_UNITS[output], bound)


def _saturated_methane(T: float) -> float:
    return float(PropsSI("D", "T", T, "Q", 0, "Methane"))


def checks() -> list[Check]:
    found = []
    for fluid, rows in _LEMMON_JACOBSEN.items():
        for column, output in ((2, "viscosity"), (3, "conductivity")):
            by_mass = [(row[0], row[1] * PropsSI("molar_mass", fluid), row[column]) for row in rows]
            found.append(check_values("Table V", "lemmon-jacobsen-2004", fluid, output, by_mass, 0.002))
    liquid = [
        (T, _saturated_methane(T), eta) for T, eta in ((100, 154.50), (110, 121.15), (120, 98.180), (150, 56.233))
    ]
    friend_dense = ((182, _saturated_methane(182), 82.5), (100, 28800 * PropsSI("molar_mass", "Methane"), 234))
    monoxide = 21287 * PropsSI("molar_mass", "CO")
    return [
        *found,
        check_values("Tables 7 and 8", "huber-2024", "N2", "viscosity", _HUBER, 1e-6),
        check_values("Table 8", "sotiriadou-2025", "N2", "conductivity", _NITROGEN_2025, 0.0005),
        check_values("Table 8", "sotiriadou-2025", "CH4", "viscosity", liquid, 0.02),
        check_values("zero density", "friend-1989", "CH4", "conductivity", ((100, 0, 9.83), (400, 0, 49.96)), 0.1),
        check_values("liquid", "friend-1989", "CH4", "conductivity", friend_dense, 1.0),
        check_values("check value", "huber-2018", "CO", "viscosity", ((119.6, monoxide, 56.70495),), 0.5),
        check_values("check value", "huber-2018", "CO", "conductivity", ((119.6, monoxide, 75.7297),), 0.5),
    ]


def _saturated_liquid(fluid: str, name: str, cas: str, T: Array, output: str, bound: float | None) -> Check:
    source = (thermo.ViscosityLiquid if output == "viscosity" else thermo.ThermalConductivityLiquid)(CASRN=cas)
    ours = getattr(gt, output)(fluid, T, rho=PropsSI("D", "T", T, "Q", 0, name))
    theirs = np.array([source.calculate(t, "REFPROP_FIT") for t in T.tolist()])
    return relative(f"Default {fluid} {output}, saturated liquid, against REFPROP_FIT", ours, theirs, bound)


def corresponding_states_checks() -> list[Check]:
    found = []
    # CoolProp 8.1 scales R14 from its newer nitrogen, to which the paper's factors were not fitted.
    has_papers_nitrogen = "2004" in get_BibTeXKey("Nitrogen", "VISCOSITY")
    T, p = (x.ravel() for x in np.meshgrid(np.linspace(121, 500, 60), np.geomspace(0.1e5, 510e5, 40)))
    for output in _PRINTED_UNITS:
        found.append(_saturated_liquid("CO", "CO", "630-08-0", np.linspace(68.2, 119.5, 30), output, 2.0))
        found.append(
            _saturated_liquid(
                "CF4", "R14", "75-73-0", np.linspace(120.1, 204, 30), output, 2.0 if output == "viscosity" else None
            )
        )
        with warnings.catch_warnings(action="ignore", category=gt.CriticalRegionWarning):
            ours, theirs = getattr(gt, output)("CF4", T, p, model="huber-2003"), PropsSI(output, "T", T, "P", p, "R14")
        known, bound = np.isfinite(theirs), 2.0 if has_papers_nitrogen else None
        found.append(
            relative(f"huber-2003, {output}, 121–500 K, against CoolProp's R14", ours[known], theirs[known], bound)
        )
    return found
