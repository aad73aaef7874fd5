"""The fit behind the viscosity of liquid mixtures, and its test on each system when that is left out."""

import warnings
from pathlib import Path
from typing import NamedTuple

import numpy as np

import gastransport as gt
from gastransport._base.coolprop_loader import cached
from gastransport._base.fluids import Fluid
from gastransport._base.numeric import Array, Mask, Value
from gastransport._engine.medium import chosen
from gastransport._kernels.program import Compiled
from gastransport._models.mixtures.components import DEFAULT
from gastransport._models.mixtures.liquid import (
    INTERACTION_COEFFICIENTS,
    Unlikeness,
    interaction_terms,
    log_reduced_excesses,
)
from gastransport.eos._density.multi_fluid import multi_fluid

from ..common.checks import markdown_table
from .comparison import rows_of, statistics

FILES = (
    "liquids/bilodeau-2023-mixtures-viscosity.csv",
    "more/elsayed-2009-liquid-hydrocarbons-viscosity.csv",
    "more/abdulagatov-2006-heptane-octane-viscosity.csv",
)


class Points(NamedTuple):
    systems: Array
    terms: Array  # a row for each point
    log_deviations: Array  # of our value
    bands: Array


@cached
def _terms(fluids: tuple[Fluid, ...]) -> Compiled:
    def formula(T: Array, rho: Array, *x: Value) -> tuple[Value, ...]:
        T_reduced, delta = multi_fluid(fluids).reduced(T, rho, *x)
        first, second = log_reduced_excesses(fluids, DEFAULT, "viscosity", T_reduced, delta, x)
        unlike = Unlikeness.of(*fluids)
        return tuple(x[0] * x[1] * unlike.measured_share * term for term in interaction_terms(unlike, first - second))

    return Compiled(formula, 2)


def points(folder: Path) -> Points:
    found = []
    for row in (row for file in FILES for row in rows_of(folder / file) if "&" in row["composition"]):
        medium, T = chosen(row["composition"]), float(row["T_K"])
        with warnings.catch_warnings(action="ignore", category=gt.TransportWarning):
            ours = gt.explain(row["composition"], T, float(row["p_Pa"]), output="viscosity", out_of_range="nan")
        if ours.value > 0:
            model = medium.engine.model
            terms = _terms(model.components)(T, ours.density, *medium.fractions) * (ours.excess / ours.value)
            found.append((model.fluid.formula, terms, np.log(ours.value / float(row["value"])), ours.uncertainty))
    return Points(*map(np.array, zip(*found, strict=True)))


def table(folder: Path) -> str:
    systems, terms, ours, bands = points(folder)
    without = ours - terms @ np.array(INTERACTION_COEFFICIENTS)

    def fitted(kept: Mask) -> Array:
        return np.asarray(np.linalg.lstsq(terms[kept], -without[kept], rcond=None)[0])

    left_out = without.copy()
    for system in set(systems):
        left_out[systems == system] += terms[systems == system] @ fitted(systems != system)
    cases = {"Without the fit": without, "As it is": ours, "Each system by a fit to the others": left_out}
    rows = (
        [name, statistics(np.expm1(logs)), f"{100 * (abs(np.expm1(-logs)) <= bands).mean():.0f}"]
        for name, logs in cases.items()
    )
    best = ", ".join(f"{value:.2f}" for value in fitted(np.isfinite(ours)))
    return (
        f"There are {len(ours)} points of {len(set(systems))} binary systems. Least squares gives the coefficients "
        f"{best}, and the median band is ±{100 * np.median(bands):.1f} %.\n\n"
        + markdown_table(("The rule", "Deviations", "Share inside our band"), rows)
    )
