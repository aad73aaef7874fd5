"""A mixture as a model: kinetic theory on the pure values, plus each component's excess at the same reduced state."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ..._base.composition import Fractions, average
from ..._base.fluids import FLUIDS, Fluid
from ..._base.lazy import lazy
from ..._base.numeric import Array, when
from ..._base.stock import recent
from ..._kernels.program import Compiled
from ..._terms.model import NOT_STATED, Correlation, Excess, Model, Note, Source
from ...eos._multi_fluid import multi_fluid
from ...kinetic._mixture import hirschfelder_eucken_conductivity, mixture_viscosity, thijsse_conductivity
from ..registry import default_model
from . import uncertainty
from .coolprop_terms import CoolPropCitation
from .molecules import molecule
from .pure_values import OUTPUTS, T_MAX, T_MIN, is_estimated, pure_values
from .region import MixtureRegion
from .tables import DILUTE_RANGE, dilute_value, excess_scale, reduced_excess

DEFAULT_RULE = "thijsse"
CHAPMAN_ENSKOG = "J. O. Hirschfelder, C. F. Curtiss and R. B. Bird, Molecular Theory of Gases and Liquids (1954)"
# Each rule for conductivity, with the second pure value that it takes, and its source.
RULES: dict[str, tuple[Callable[..., Array], str, str]] = {
    DEFAULT_RULE: (
        thijsse_conductivity,
        "heat_capacity",
        "M. Schreiber, V. Vesovic and W. A. Wakeham, Int. J. Thermophys. 18, 925 (1997)",
    ),
    "hirschfelder-eucken": (
        hirschfelder_eucken_conductivity,
        "viscosity",
        f"{CHAPMAN_ENSKOG}; C. Muckenfuss and C. F. Curtiss, J. Chem. Phys. 29, 1273 (1958)",
    ),
}
NOTHING_REACTS = Note("Nothing reacts or dissociates: the composition is taken as it is given.", lambda T, rho: T > 700)
_TRANSPORT = OUTPUTS[:2]


class _Labelled:
    def __init__(self, fluid: Fluid, citation: object) -> None:
        self._fluid, self._citation = fluid, citation

    def __str__(self) -> str:
        return f"{self._fluid.formula}: {self._citation}"


def _pseudo_fluid(fluids: tuple[Fluid, ...], x: Fractions) -> Fluid:
    """Critical temperature and volume are plain averages, which need no equation of state."""
    is_fixed = isinstance(x, np.ndarray) and x.ndim == 1
    x = x.tolist() if is_fixed else x
    return Fluid(
        formula="&".join(
            f"{fluid.formula}[{x[i]:.6g}]" if is_fixed else fluid.formula for i, fluid in enumerate(fluids)
        ),
        coolprop_name="&".join(fluid.coolprop_name for fluid in fluids),
        molar_mass=average(x, [fluid.molar_mass for fluid in fluids]),
        T_critical=average(x, [fluid.T_critical for fluid in fluids]),
        molar_density_critical=1 / average(x, [1 / fluid.molar_density_critical for fluid in fluids]),
    )


class Mixture:
    """Some fluids and a rule. It holds all that does not depend on their fractions."""

    def __init__(self, fluids: tuple[Fluid, ...], rule: str) -> None:
        self.fluids, self.rule = fluids, rule
        self._dilute = {name: Compiled(partial(self._dilute_value, name), 1, len(fluids)) for name in OUTPUTS}
        self._excess = {name: Compiled(partial(self._excess_value, name), 2, len(fluids)) for name in _TRANSPORT}

    def _dilute_value(self, output: str, T: Array, *x: Any) -> Array:
        inside, species = np.clip(T, *DILUTE_RANGE), [molecule(fluid).species for fluid in self.fluids]

        def pure(name: str) -> list[Array]:
            return [dilute_value(fluid, name, inside) for fluid in self.fluids]

        if output == "heat_capacity":
            return average(x, pure(output))
        rule, second, _ = RULES[self.rule]
        if output == "viscosity":
            value = mixture_viscosity(inside, x, species, pure(output))
        else:
            value = rule(inside, x, species, pure(output), pure(second))
        # Only extrapolation goes past the tables.
        return when(T != inside, lambda: value * (T / inside) ** 0.7, value)

    def _excess_value(self, output: str, T: Array, rho: Array, *x: Any) -> Array:
        eos = multi_fluid(self.fluids)
        T_reduced, delta = eos.reduced_state(T, rho, x)
        reduced = average(x, [reduced_excess(fluid, output, T_reduced, delta) for fluid in self.fluids])
        return reduced * delta * excess_scale(output, eos.molar_mass(x), *eos.reducing(x))

    def _labelled(self, fluid: Fluid, sources: tuple[Source, ...]) -> list[Source]:
        return [replace(s, model=self.rule, citation=_Labelled(fluid, s.citation)) for s in sources]

    @lazy
    def _dilute_remarks(self) -> dict[str, tuple[tuple[Source, ...], tuple[Note, ...]]]:
        basis = Note(
            "The uncertainty at zero density is the components' own, averaged, plus up to "
            f"{uncertainty.RULE:.0%} for the mixing rule. That figure is ours, and rests on measurements of mixtures."
        )
        remarks = {}
        for output in OUTPUTS:
            sources = [Source(self.rule, RULES[self.rule][2] if output == "conductivity" else CHAPMAN_ENSKOG)]
            notes = [basis, NOTHING_REACTS]
            for fluid in self.fluids:
                own = pure_values(fluid)[output]
                sources += self._labelled(fluid, own.sources)
                notes += [replace(note, text=f"{fluid.formula}: {note.text}") for note in own.notes]
            sources += [Source(self.rule, molecule(fluid).citation) for fluid in self.fluids]
            remarks[output] = tuple(sources), tuple(notes)
        return remarks

    def _excess_remarks(self, output: str) -> tuple[list[Source], list[Note]]:
        sources, notes = [], [Note("The excess is each component's own at the mixture's reduced state, averaged.")]
        for fluid in self.fluids:
            if fluid in FLUIDS:
                own = default_model(fluid).excess[output].sources
                sources += self._labelled(fluid, tuple(Source(s.model, s.citation) for s in own))
            elif is_estimated(fluid, output):
                notes.append(Note(f"{fluid.formula}: Its excess {output} is an estimate, scaled from another fluid's."))
            else:
                sources += self._labelled(fluid, (Source("", CoolPropCitation(fluid, output)),))
        return sources, notes

    @lazy
    def _dense_remarks(self) -> dict[str, tuple[list[Source], list[Note]]]:
        return {output: self._excess_remarks(output) for output in _TRANSPORT}

    def model(self, x: Fractions) -> Model:
        mixture = _pseudo_fluid(self.fluids, x)
        region = MixtureRegion(mixture, self.fluids, x)

        def dilute(output: str) -> Correlation:
            spread: Any = partial(uncertainty.dilute_uncertainty, self.fluids, x, output)
            return Correlation(
                self._dilute[output].given(x),
                T_MIN,
                T_MAX,
                NOT_STATED if output == "heat_capacity" else spread,
                *self._dilute_remarks[output],
                holds_outside=True,
            )

        def excess(output: str) -> Excess:
            formula, (sources, notes) = self._excess[output].given(x), self._dense_remarks[output]

            def spread(T: Array, rho: Array, p: Array, at_zero: Array, added: Array) -> Array:
                found = uncertainty.excess_uncertainty(self.fluids, x, output, region.eos.reduced(T, rho)[0])
                return np.where(region.is_critical(T, rho), np.nan, found * abs(added))

            return Excess(lambda T, rho, p: formula(T, rho), spread, tuple(sources), tuple(notes))

        def is_liquid(T: Array, rho: Array) -> Any:
            T_reduced, delta = region.eos.reduced(T, rho)
            return (T_reduced < 1) & (delta > 1)

        notes = (
            Note("This is the mixture's critical region, so no uncertainty is stated.", region.is_critical),
            Note(
                "The mixture is a dense, liquid-like fluid. There, only its viscosity is tested against measurements.",
                is_liquid,
            ),
        )
        correlations, excesses = {name: dilute(name) for name in OUTPUTS}, {name: excess(name) for name in _TRANSPORT}
        return Model(self.rule, mixture, RULES[self.rule][2], correlations, excesses, region, notes)


mixture_of = recent(64)(Mixture)
