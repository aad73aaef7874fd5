"""The defaults of hydrogen, helium, argon, carbon dioxide and water: their newest papers, without seams, to 2100 K."""

from dataclasses import replace
from functools import cache

import numpy as np

from ..._base.fluids import AR, CO2, H2, H2O, HE, Fluid
from ..._base.numeric import Array, when
from ..._papers import arp_1998
from ..._terms.bands import UncertaintyTable
from ..._terms.excess import ideal_heat_capacity
from ..._terms.model import NOTHING_REACTS, Correlation, Excess, Model, Note
from .continuation import T_MAX, levelled
from .reference_correlations import LATEST, newest_paper

# What each factor of e in temperature beyond a paper adds to its uncertainty.
_GROWTH = {"viscosity": 0.05, "conductivity": 0.1}
# These were set with the measurements in view. Without one here, a default has its paper's.
_SHOWN_BY_DATA = {
    (H2, "viscosity"): UncertaintyTable(
        dilute={150: 0.04, 173: 0.01, 200: 0.001, 400: 0.001, 520: 0.02, 800: 0.03, 1000: 0.04},
        dense={150: 0.04, 173: 0.015, 400: 0.015, 450: 0.02, 520: 0.02, 600: 0.04},
        basis=(
            "the paper's 0.1% for the dilute gas at 200–400 K. Elsewhere at 173–523 K it is shown by measurements to "
            "1900 bar, and beyond those it rises to the paper's 4%"
        ),
        dense_from=0.02,
    ),
    (H2, "conductivity"): UncertaintyTable(
        dilute={90: 0.07, 100: 0.04, 240: 0.04, 273: 0.02, 366: 0.02, 400: 0.04},
        dense={90: 0.07, 100: 0.04},
        basis=(
            "shown by measurements for the dilute gas at 273–366 K. Elsewhere it is the paper's 4%, or 7% below 100 K: "
            "when dense, the sets of measurements differ by as much"
        ),
        dense_from=0.6,
    ),
    (HE, "viscosity"): UncertaintyTable(
        dilute={70: 0.1, 200: 0.01, 1500: 0.01},
        dense={300: 0.1},
        basis=(
            "shown by reference tables for the dilute gas from 200 K up, and by measurements to 300 bar. When colder "
            "or denser it rises to NIST's 10%"
        ),
        dense_from=1.5,
    ),
    (HE, "conductivity"): UncertaintyTable(
        dilute={15: 0.1, 20: 0.05, 150: 0.05, 200: 0.015, 1500: 0.015},
        dense={15: 0.1, 20: 0.05},
        basis="shown by reference tables for the dilute gas from 200 K up. Elsewhere it is NIST's 5%, or 10% when cold",
    ),
    (AR, "viscosity"): UncertaintyTable(
        dilute={300: 0.007},
        dense={83.8: 0.05, 180: 0.02, 260: 0.02, 270: 0.01, 300: 0.01, 310: 0.02},
        basis=(
            "0.7% for the dilute gas, since measurements lie up to 0.6% below the paper, which states 0.5%. When dense "
            "it is the paper's, and above 1000 bar that of its nitrogen against the newest reference"
        ),
        compressed={1000: 0.02, 2000: 0.14, 5000: 0.22},
    ),
    (AR, "conductivity"): UncertaintyTable(
        dilute={83.8: 0.03, 150: 0.02, 200: 0.013, 1773: 0.013, 2000: 0.02},
        dense={150: 0.03, 170: 0.02},
        basis=(
            "shown by measurements and reference tables for the dilute gas at 200–1773 K. Elsewhere it is the paper's, "
            "and above 1000 bar that of its nitrogen against the newest reference"
        ),
        compressed={1000: 0.02, 2000: 0.065, 10000: 0.095},
    ),
}
GASES = (H2, CO2, H2O, AR, HE)


def _terms(fluid: Fluid, output: str) -> tuple[Correlation, Excess]:
    """Past a paper's last temperature, its zero-density formula stays sound, but not always its excess."""
    paper = arp_1998.SEAMLESS if (fluid, output) == (HE, "viscosity") else newest_paper(fluid, output)
    dilute, excess = paper.dilute[output], paper.excess[output]
    excess, end = excess.seamless or excess, dilute.T_max
    if table := _SHOWN_BY_DATA.get((fluid, output)):
        dilute, excess = table.on(fluid, dilute, excess)

    def growth(T: Array) -> Array:
        return _GROWTH[output] * np.log(np.maximum(T / end, 1.0))

    def uncertainty(T: Array, rho: Array, p: Array, at_zero: Array, added: Array) -> Array:
        return excess.uncertainty(T, rho, p, at_zero, added) + 5 * growth(T) * abs(added)

    note = Note(
        f"{paper.name} ends at {end:g} K. Above that it is continued, with a growing uncertainty that we assigned.",
        lambda T, rho: T > end,
    )
    return (
        replace(
            dilute,
            T_max=T_MAX,
            uncertainty=lambda T: dilute.uncertainty(T) + growth(T),
            notes=(*dilute.notes, note, NOTHING_REACTS),
        ),
        replace(
            excess,
            formula=lambda T, rho, p: excess.formula(when(T > end, lambda: levelled(T, end), T), rho, p),
            uncertainty=uncertainty,
            region=paper.region,
        ),
    )


@cache
def common_gas_model(fluid: Fluid) -> Model:
    papers = {output: newest_paper(fluid, output) for output in ("conductivity", "viscosity")}
    terms = {output: _terms(fluid, output) for output in papers}
    dilute = {output: term for output, (term, _) in terms.items()}
    first = dilute["conductivity"]
    dilute["heat_capacity"] = ideal_heat_capacity(fluid, first.sources[0].model, (first.T_min, T_MAX))
    citation = "; ".join(dict.fromkeys(paper.citation for paper in papers.values()))
    widest = papers["viscosity"].region
    return Model(LATEST, fluid, citation, dilute, {output: term for output, (_, term) in terms.items()}, widest)
