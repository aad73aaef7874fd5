"""Each paper's own tables, computed again. This shows that we read the papers right, not that they are right."""

import warnings

import numpy as np
from chemicals.lennard_jones import collision_integral_Kim_Monroe
from CoolProp.CoolProp import PropsSI

import gastransport as gt
from gastransport import parallel_plate, published
from gastransport._base.numeric import ATMOSPHERE, BAR, GAS_CONSTANT, ZERO_CELSIUS
from gastransport._papers import hanley_ely_1973, nuttall_ginnings_1957, stephan_laesecke_1985
from gastransport.eos import IdealGas
from gastransport.kinetic import LENNARD_JONES, CollisionIntegrals

from ..common.checks import Check, relative
from ..common.data import HANLEY_ELY_INTEGRALS, HANLEY_ELY_PROPERTIES, INTEGRAL_ORDERS, table
from ..regenerate.fits import conductivity_rows, ideal_heat_capacity

_TABLE_6 = {
    "N2": "millat-wakeham-1989-table6",
    "CO": "millat-wakeham-1989-table6",
    "CH4": "assael-1990-table6",
    "CF4": "assael-1990-table6",
}
_NUTTALL_TABLE_2 = "nuttall-ginnings-1957-table2"


def practical_correlations() -> list[Check]:
    checks = []
    for fluid, name in _TABLE_6.items():
        T, printed = table(name, "T_K", f"{fluid}_conductivity_mW_m_K")
        checks.append(
            Check(f"Table 6, {fluid} conductivity", gt.conductivity(fluid, T) * 1e3 - printed, 0.01, "mW/(m K)")
        )
    for fluid in ("N2", "CO"):
        T, printed = table(_TABLE_6[fluid], "T_K", f"{fluid}_c_int_J_mol_K")
        internal = published.cross_sections(fluid).heat_capacity(T) - 2.5 * GAS_CONSTANT
        checks.append(Check(f"Table 6, {fluid} internal heat capacity", internal - printed, 0.01, "J/(mol K)"))
    T, printed = table(_TABLE_6["CF4"], "T_K", "CF4_viscosity_uPa_s")
    return [*checks, Check("Table 6, CF4 viscosity", gt.viscosity("CF4", T) * 1e6 - printed, 0.01, "µPa s")]


def full_route() -> list[Check]:
    checks = []
    for fluid, bound in (("N2", 0.1), ("CO", 0.55), ("CH4", 0.1), ("CF4", 0.55)):
        T, _ = table(_TABLE_6[fluid], "T_K", f"{fluid}_conductivity_mW_m_K")
        theory, practical, warm = (
            published.cross_sections(fluid).analyse(T).conductivity,
            gt.conductivity(fluid, T),
            T >= 300,
        )
        checks.append(relative(f"{fluid}, from 300 K", theory[warm], practical[warm], bound))
        checks.append(relative(f"{fluid}, below 300 K", theory[~warm], practical[~warm]))
    return checks


def air() -> list[Check]:
    T, bar, printed = table("stephan-laesecke-1985-table1", "T_K", "p_bar", "conductivity_mW_m_K")
    p = bar * BAR
    # The table has gas values where air at 1 bar is liquid or two-phase. No query gives those, so use the equations.
    special = (bar == 1) & (T <= 80)
    ours = stephan_laesecke_1985.dilute_conductivity(T) + stephan_laesecke_1985.residual_conductivity(
        IdealGas("Air").density(T, p)
    )
    with warnings.catch_warnings(action="ignore", category=gt.TransportWarning):
        ours[~special] = gt.conductivity(
            "Air", T[~special], p[~special], model=stephan_laesecke_1985.NAME, out_of_range="extrapolate"
        )
    ours, ordinary = ours * 1e3, (T >= 200) & (bar <= 100)
    sound = ~special & (PropsSI("D", "T", T, "P", p, "Air") <= np.where(T < 190, 40, 340))
    default = gt.conductivity("Air", T[sound], p[sound]) * 1e3
    T_line = np.arange(70.0, 130.0)
    T_unseen = np.array([130.5, 131.25, 131.75, 132.1, 132.4])
    return [
        relative("Table 1, every cell", ours, printed, 1.0),
        relative("Table 1, T ≥ 200 K and p ≤ 100 bar", ours[ordinary], printed[ordinary], 0.1),
        relative("Table 1 by the default, wherever the paper is sound", default, printed[sound], 1.0),
        relative(
            "Bubble line against CoolProp",
            published.air_bubble_pressure(T_line),
            PropsSI("P", "T", T_line, "Q", 0, "Air"),
        ),
        relative(
            "Dew line against CoolProp", published.air_dew_pressure(T_line), PropsSI("P", "T", T_line, "Q", 1, "Air")
        ),
        relative(
            "Dew line near T_c, points that the fit of A₄ did not see",
            published.air_dew_pressure(T_unseen),
            PropsSI("P", "T", T_unseen, "Q", 1, "Air"),
            0.5,
        ),
    ]


def collision_integrals() -> list[Check]:
    T_star, solved = np.geomspace(0.4, 100, 60), CollisionIntegrals(LENNARD_JONES)
    ours = [solved.omega(*order, T_star) for order in INTEGRAL_ORDERS]
    fitted = [[collision_integral_Kim_Monroe(T, *order) for T in T_star] for order in INTEGRAL_ORDERS]
    checks = [relative("Lennard-Jones against Kim–Monroe, T* 0.4–100", np.array(ours), np.array(fitted), 0.02)]
    for fluid, name in HANLEY_ELY_INTEGRALS.items():
        gas, pairs = published.hanley_ely_gas(fluid), []
        for order in INTEGRAL_ORDERS:
            T_star, printed = table(name, "T_star", f"omega{order[0]}{order[1]}")
            pairs.append((gas.integrals.omega(*order, T_star), printed))
        computed, tabulated = np.hstack(pairs)
        checks.append(relative(f"{fluid} integrals, Tables 6 and 7", computed, tabulated, 0.15))
        T = np.arange(300.0, 1001, 50)
        difference = (gas.second_virial(T) - PropsSI("Bvirial", "T", T, "Dmolar", 1e-6, fluid)) * 1e6
        checks.append(Check(f"{fluid} second virial against CoolProp, 300–1000 K", difference, 1.0, "cm³/mol"))
    return checks


def hanley_ely() -> list[Check]:
    checks = []
    for fluid, name in HANLEY_ELY_PROPERTIES.items():
        backend = gt.TransportBackend(fluid, hanley_ely_1973.NAME)
        T, printed = table(name, "T_K", "viscosity_mg_cm_s")
        checks.append(relative(f"{fluid} viscosity, Tables 4 and 5", backend.viscosity(T), printed * 1e-4, 0.2))
        for seen, label in ((True, "rows that the fit of Z saw"), (False, "rows that it did not see")):
            T, printed = conductivity_rows(fluid, seen)
            checks.append(relative(f"{fluid} conductivity, {label}", backend.conductivity(T), printed, 0.3))
    T, printed = table(HANLEY_ELY_PROPERTIES["N2"], "T_K", "conductivity_mW_cm_K")
    outlier = gt.conductivity("N2", T[:1], model=hanley_ely_1973.NAME)
    return [*checks, relative("N2 conductivity, the outlier at 80 K", outlier, printed[:1] / 10)]


def _reduced_to_table_2() -> Check:
    """The whole reduction. The paper gives no slope for moving to even temperatures, so ours is Eq. 10's."""
    columns = ("p_atm", "t_degC", "power_W", "delta_t_K", "capacitance_pF")
    atm, t, power, delta_T, pF = table("nuttall-ginnings-1957-table1", *columns)
    T = t + ZERO_CELSIUS
    k = parallel_plate.apparent_conductivity(
        power, delta_T, pF * 1e-12, parallel_plate.radiated_power(T, delta_T, 4.90e-12)
    )
    cv = (ideal_heat_capacity("N2", T) - GAS_CONSTANT) / 0.028016
    cell = {"gap": 0.5e-3, "accommodation": 0.5, "heat_capacity": cv, "molar_mass": 0.028016}
    k = np.where(atm < 1, parallel_plate.jump_corrected(k, T, atm * ATMOSPHERE, **cell), k)
    targets = table(_NUTTALL_TABLE_2, "t_degC", "p_atm", "observed_1e-4_W_cm_K")
    ours = []
    for t_even, pressure in zip(*targets[:2], strict=True):
        run = (atm == pressure) & (np.abs(t - t_even) < 10)
        line = parallel_plate.extrapolate_to_zero_power(
            power[run], k[run], T[run], at=t_even + ZERO_CELSIUS, slope=5.897e-5
        )
        ours.append(line.conductivity)
    return relative("Table 2's observed column, from Table 1's readings", np.array(ours), targets[2] * 1e-2)


def nuttall_ginnings() -> list[Check]:
    t, atm, calculated = table(_NUTTALL_TABLE_2, "t_degC", "p_atm", "calculated_1e-4_W_cm_K")
    T, dense = t + ZERO_CELSIUS, atm > 1
    ours = gt.conductivity("N2", T, atm * ATMOSPHERE, model=nuttall_ginnings_1957.NAME) * 100
    cv = (ideal_heat_capacity("N2", T[~dense]) - GAS_CONSTANT) / 0.028016
    eucken = published.nuttall_ginnings_eucken(gt.viscosity("N2", T[~dense]), cv) * 100
    columns = ("power_W", "delta_t_K", "capacitance_pF", "radiation_W", "apparent_1e-4_W_cm_K")
    power, delta_T, pF, radiated, printed = table("nuttall-ginnings-1957-table1", *columns)
    apparent = parallel_plate.apparent_conductivity(power, delta_T, pF * 1e-12, radiated) * 100
    return [
        Check("Eqs. 10 and 11, Table 2's calculated column", (ours - calculated)[dense], 0.001, "1e-4 W/(cm K)"),
        relative("Eq. 12 against that column, which is Eq. 9's", ours[~dense], calculated[~dense]),
        relative("Eq. 9 with modern viscosities against that column", eucken, calculated[~dense]),
        relative("Table 1's apparent conductivities, from its raw columns", apparent, printed, 0.2),
        _reduced_to_table_2(),
    ]


SECTIONS = (practical_correlations, full_route, air, collision_integrals, hanley_ely, nuttall_ginnings)
