"""The ranges that the papers in CoolProp's data state. CoolProp holds none, so these are from the papers' titles."""

from typing import Any

# By CoolProp's key of the paper: the highest temperature in K, the highest pressure in MPa, and any lowest temperature.
_RANGES: dict[str, tuple[float, ...]] = {
    "Assael-JPCRD-2011-Hydrogen": (1000, 100),
    "Assael-JPCRD-2012-Benzene": (725, 500),
    "Assael-JPCRD-2012-SF6": (1000, 150),
    "Assael-JPCRD-2012-Toluene": (1000, 1000),
    "Assael-JPCRD-2013-Ethanol": (600, 245),
    "Assael-JPCRD-2013-Heptane": (600, 250),
    "Assael-JPCRD-2013-Hexane": (600, 500),
    "Avgeri-JPCRD-2014-Benzene": (675, 300),
    "Avgeri-JPCRD-2015-Toluene": (675, 500),
    "Balogun-JPCRD-2015-pxylene": (673, 110),
    "Cao-JPCRD-2016-mxylene": (673, 200, 273),
    "Cao-JPCRD-2016-oxylene": (673, 110, 273),
    "Huber-IECR-2006": (500, 60),
    "Koutian-JPCRD-2017-Cyclohexane": (640, 175),
    "Marsh-JCED-2002": (600, 70),
    "Meng-JPCRD-2017-ethylbenzene": (673, 110),
    "Michailidou-JPCRD-2013-Hexane": (600, 100),
    "Michailidou-JPCRD-2014-Heptane": (600, 248),
    "Monogenidou-JPCRD-2018-ammonia": (725, 50),
    "Monogenidou-JPCRD-2018-ammonia-conductivity": (680, 80),
    "Muzny-JCED-2013": (1000, 200),
    "Perkins-JCED-2002-Isobutane": (600, 70),
    "Perkins-JCED-2002-nButane": (600, 70),
    "Perkins-JCED-2006": (512, 70, 190),
    "QuinonesCisneros-JPCRD-2012": (1000, 50),
    "Sotiriadou-IJT-2024-ethene": (450, 195),
    "Sykioti-JPCRD-2013-Methanol": (660, 245),
    "Tariq-JPCRD-2014-Cyclohexane": (700, 110),
    "Velliadou-IJT-2021-xenon": (750, 86),
    "Velliadou-IJT-2021-xenon-conductivity": (606, 400),
    "Velliadou-IJT-2022-R32": (425, 70),
    "Velliadou-IJT-2022-propyleneglycol": (452, 245),
    # CoolProp ends these two equations of state at 12 and 5 MPa, among everyday states. Butane's takes the limit of its
    # conductivity, and R161's that of the measurements of Meng et al. (2015), which lie within our band.
    "Vogel-HTHP-1999": (575, 70),
    "Tsolakidou-JPCRD-2017-R161": (450, 30),
}


def stated_range(key: str) -> dict[str, Any]:
    """The range that a paper states, as fields of a `TransportRecord`."""
    units = {"T_max": 1.0, "p_max": 1e6, "T_min": 1.0}
    return {
        name: unit * x for (name, unit), x in zip(units.items(), _RANGES.get(key.partition(",")[0], ()), strict=False)
    }
