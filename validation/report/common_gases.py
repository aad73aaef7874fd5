"""The papers on H2, He, Ar, CO2 and water against their check values, as CoolProp's tests quote them."""

from collections.abc import Iterator

import numpy as np

import gastransport as gt

from ..common.checks import Check, relative
from .later import check_values

# For each paper, fluid and output: a bound in percent, and rows of T in K, kg/m³ and µPa s or mW/(m K).
_AR = 0.039948
_BY_DENSITY = {
    ("muzny-2013", "H2", "viscosity"): (0.1, ((35, 100, 54.7889),)),
    ("assael-2011", "H2", "conductivity"): (0.01, (
        (298.15, 0, 185.67), (298.15, 0.80844, 186.97), (298.15, 14.4813, 201.35), (35, 0, 26.988), (18, 0, 13.875),
        (18, 75, 104.48),
    )),
    ("lemmon-jacobsen-2004", "Ar", "viscosity"): (0.002, (
        (100, 0, 8.18940), (300, 0, 22.7241), (100, 33000 * _AR, 184.232), (200, 10000 * _AR, 25.5662),
        (300, 5000 * _AR, 26.3706), (150.69, 13400 * _AR, 27.6101),
    )),
    ("lemmon-jacobsen-2004", "Ar", "conductivity"): (0.01, (
        (100, 0, 6.36587), (300, 0, 17.8042), (100, 33000 * _AR, 111.266), (200, 10000 * _AR, 26.1377),
        (300, 5000 * _AR, 23.2302), (150.69, 13400 * _AR, 856.793),
    )),
    ("laesecke-2017", "CO2", "viscosity"): (0.01, (
        (2000, 0, 66.079), (220, 3, 11.104), (225, 1150, 222.18), (300, 65, 15.563), (700, 100, 33.112),
        (700, 1200, 229.80),
    )),
    ("huber-2016", "CO2", "conductivity"): (0.1, (
        (250, 0, 12.99), (250, 2, 13.05), (250, 1058, 140.00), (310, 400, 73.04),
    )),
    ("iapws-2008", "H2O", "viscosity"): (1e-5, (
        (298.15, 998, 889.735100), (298.15, 1200, 1437.649467), (373.15, 1000, 307.883622), (433.15, 1, 14.538324),
        (433.15, 1000, 217.685358), (873.15, 1, 32.619287), (873.15, 100, 35.802262), (873.15, 600, 77.430195),
        (1173.15, 1, 44.217245), (1173.15, 100, 47.640433), (1173.15, 400, 64.154608), (647.35, 122, 25.520677),
        (647.35, 222, 31.337589), (647.35, 272, 36.228143), (647.35, 322, 42.961579), (647.35, 372, 45.688204),
        (647.35, 422, 49.436256),
    )),
    ("iapws-2011", "H2O", "conductivity"): (0.02, (
        (298.15, 0, 18.4341883), (298.15, 998, 607.712868), (298.15, 1200, 799.038144), (873.15, 0, 79.1034659),
        (647.35, 1, 51.9298924), (647.35, 122, 130.922885), (647.35, 222, 367.787459), (647.35, 272, 757.959776),
        (647.35, 322, 1443.75556), (647.35, 372, 650.319402), (647.35, 422, 448.883487), (647.35, 750, 600.961346),
    )),
}  # fmt: skip
# Helium's rows have a pressure in bar, and SI values. The bounds are those of CoolProp's tests.
_HELIUM = (
    ("arp-1998", "viscosity", "table", 1.0, ((3.6, 1.8, 3.745e-6), (50, 1.8, 6.376e-6), (400, 1.8, 24.29e-6))),
    ("hands-arp-1981", "conductivity", "table", 1.0, (
        (800, 1, 0.3085), (300, 1, 0.1560), (20, 1, 0.0262), (8, 1, 0.0145), (4, 20, 0.0255), (8, 20, 0.0308),
        (20, 20, 0.0328), (20, 100, 0.0594), (4, 1, 0.0186), (4, 2, 0.0194),
    )),
    ("hands-arp-1981", "conductivity", "cold at 100 bar", 3.0, ((4, 100, 0.0385), (8, 100, 0.0566))),
    ("hands-arp-1981", "conductivity", "critical region", 10.0, (
        (5.18, 2.3, 0.0195), (5.2, 2.3, 0.0202), (5.23, 2.3, 0.0181), (5.26, 2.3, 0.0159), (5.3, 2.3, 0.0149),
    )),
)  # fmt: skip


def checks() -> Iterator[Check]:
    for (model, fluid, output), (bound, rows) in _BY_DENSITY.items():
        yield check_values("check values", model, fluid, output, rows, bound)
    for model, output, name, bound, rows in _HELIUM:
        T, bar, printed = np.transpose(rows)
        yield relative(
            f"{model}, He {output}, {name}", getattr(gt, output)("He", T, 1e5 * bar, model=model), printed, bound
        )
