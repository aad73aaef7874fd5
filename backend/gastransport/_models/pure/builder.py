"""A fluid's records made into a `Model`: as their papers give them, or continued past their range for a default."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from ..._base.checks import Checks
from ..._base.coolprop_loader import cached
from ..._base.disk_cache import disk_cached
from ..._base.fluids import H2, Fluid
from ..._base.lazy import lazy
from ..._base.numeric import BAR, Array, Mask, above, below, smooth_step, when
from ..._errors import ExtrapolationWarning
from ..._kernels.program import Compiled
from ..._papers import kestin_1984
from ..._terms.bands import DENSE_FROM, critical_note
from ..._terms.critical_region import lacking_enhancement
from ..._terms.excess import Surface, ideal_heat_capacity
from ..._terms.model import NOTHING_REACTS, Correlation, Excess, Model, Note, NoteKind, Source, constant
from ..._terms.record import QUANTUM_BELOW, USUAL_P_MAX, Method, TransportRecord, Uncertainty
from ..._terms.region import Region
from ...eos._density.reference_fluid import reference_fluid
from ...kinetic._estimates import CHUNG
from .continuation import KINETIC_THEORY, T_MAX, in_shape_of, levelled
from .density_limit import NO_LIMIT, density_limit, scanned_limits
from .estimates import LIQUID_BELOW, estimate_record, heat_capacity_of, of_an_atom, of_an_isotope, theory
from .lookup import best_record, record_named
from .molecules import ISOTOPES
from .ranking import Fault, known_fault
from .uncertainty import compression_uncertainty, excess_uncertainty, uncertainty_of

# Some fits run wild in the cold. One is used as far as it keeps this close to the shape of theory.
_SAME_SHAPE = 0.2
# Within this fraction of its limit on density, a value's uncertainty grows by the second figure.
_NEAR_LIMIT, _AT_LIMIT = 0.02, 0.3
# NIST's factor on chlorine's internal energy is twice the usual one. Its gas then conducts 50 % more than is measured.
# Our estimate takes its place, with this uncertainty.
_WRONG_AT_ZERO = {("Chlorine", "conductivity"): Uncertainty(0.1, 0.0, "shown by the fits of DIPPR and VDI")}


@disk_cached
def _density_limits(fluid: Fluid, output: str, name: str) -> Array:
    record = record_named(fluid, output, name)
    assert record is not None
    return scanned_limits(record)


class Terms:
    """The two terms that one record gives a model."""

    def __init__(self, record: TransportRecord) -> None:
        self.record, self._fluid, self._output = record, record.fluid, record.output
        self._source, self._fault = Source(record.name, record.citation), known_fault(record)
        stated, fault = uncertainty_of(record), self._fault or Fault("")
        self._stated = stated._replace(dilute=stated.dilute + fault.dilute, dense=stated.dense + fault.dense)
        self._doubt = f"This model's {record.output} can be far off: {fault.reason}."
        self._is_wrong_at_zero = (record.fluid.coolprop_name, record.output) in _WRONG_AT_ZERO
        # The viscosity in the critical term.
        self._viscosity = record if record.viscosity or not record.critical else best_record(record.fluid, "viscosity")
        self._compiles = record.compiles and self._viscosity.compiles
        # A default keeps to the formula as far as its source or its equation of state reaches.
        self._T_end = max(record.limits[1], record.fluid.record.T_max)

    def _runnable(self, formula: Surface) -> Surface:
        return Compiled(formula, 2) if self.record.compiles else formula

    def _critical(self, smooth: bool) -> Surface | None:
        term, other = self.record.critical, self._viscosity
        if term is None:
            return None

        def best_viscosity(T: Array, rho: Array) -> Array:
            peak = other.critical(T, rho, other.background, smooth) if other.critical else 0.0
            return other.background(T, rho) + peak

        if other.compiles:
            viscosity = self.record.viscosity or best_viscosity
            return Compiled(lambda T, rho: term(T, rho, viscosity, smooth), 2)
        # The term goes with the inverse of the viscosity, which only CoolProp can give here.
        product = Compiled(lambda T, rho: term(T, rho, lambda T, rho: 1.0 + 0.0 * T, smooth), 2)
        return lambda T, rho: product(T, rho) / other.background(T, rho)

    def _excess(self, smooth: bool) -> Surface:
        residual, critical = self._runnable(self.record.residual), self._critical(smooth)
        if critical is None:
            return residual
        return lambda T, rho: residual(T, rho) + critical(T, rho)

    @lazy
    def density_limit(self) -> Compiled | None:
        """The highest sound density as a function of T, or None if the formula is sound throughout."""
        limits = _density_limits(self._fluid, self._output, self.record.name)
        return density_limit(self.record, limits) if limits.min() < NO_LIMIT * self._fluid.rho_critical else None

    def _is_liquid(self, T: Array, rho: Array) -> Mask:
        return (T < self._fluid.T_critical) & (rho > self._fluid.rho_critical)

    def _check(self, T: Array, rho: Array, checks: Checks) -> None:
        fluid, output = self._fluid, self._output
        if self.record.method is Method.ESTIMATE:
            checks.out_of_range(
                self._is_liquid(T, rho) & below(T, LIQUID_BELOW * fluid.T_critical),
                lambda i: (
                    f"at {T[i]:g} K and {rho[i]:.4g} kg/m³ it is a liquid, for which our estimate has no {output}"
                ),
            )
        if self.density_limit is None:
            return
        limit = self.density_limit(T)

        def reason(i: int) -> str:
            eos = reference_fluid(fluid)
            p, last = (eos.pressure(float(T[i]), float(x[i])) / BAR for x in (rho, limit))
            saturated = fluid.molar_mass * eos.edges.liquid(np.minimum(T[i], 0.99 * fluid.T_critical))
            where = f"above {last:.3g} bar" if limit[i] > saturated else "for so cold a liquid, at any pressure"
            cause = f"the formula of {self.record.name} runs into a pole or turns back {where}"
            return f"p = {p:.6g} bar at {T[i]:g} K has no value: {cause}"

        checks.reject(rho > limit, reason)

    def _uncertainty(self, T: Array, rho: Array, p: Array, at_zero: Array, added: Array) -> Array:
        record = self.record
        relative = excess_uncertainty(record, self._stated.dense, T) + compression_uncertainty(record, p)
        if record.added_uncertainty:
            relative = relative + record.added_uncertainty(rho)
        if self.density_limit:
            relative = relative + _AT_LIMIT / _NEAR_LIMIT * np.maximum(
                rho / self.density_limit(T) - (1 - _NEAR_LIMIT), 0.0
            )
        if self._output == "conductivity" and record.compiles and not record.critical:
            return relative * abs(added) + lacking_enhancement(self._fluid, T, rho) * (at_zero + added)
        return relative * abs(added)

    def _with_notes(
        self, formula: Surface, critical: Surface | None, check: Callable[..., None], p_max: float
    ) -> Excess:
        fluid, stated = self._fluid, self._stated
        basis = (
            f"The uncertainty of the excess is {100 * stated.dense:g}%, and more in a cold or compressed liquid. "
            f"It is {stated.basis}."
        )
        notes = [
            Note(basis, kind=NoteKind.BASIS),
            critical_note(fluid),
            Note(f"{fluid.formula} is a liquid here.", self._is_liquid),
        ]
        if self._fault and not self._fault.dilute:
            notes.append(Note(self._doubt, self._is_liquid, NoteKind.DOUBT))
        return Excess(
            lambda T, rho, p: formula(T, rho),
            self._uncertainty,
            (self._source,),
            tuple(notes),
            check,
            critical,
            Region(fluid, p_max),
            density_limit=lambda T: self.density_limit(T) if self.density_limit else np.inf + 0.0 * T,
            compiles=self._compiles,
            may_be_rough=None,
        )

    def _at_zero(self, low: float, high: float) -> Correlation:
        stated = self._stated
        basis = f"The uncertainty of its {self._output} at zero density, {100 * stated.dilute:g}%, is {stated.basis}."
        notes = (*self.record.notes, Note(basis, kind=NoteKind.BASIS))
        if self._fault and self._fault.dilute:
            notes += (Note(self._doubt, kind=NoteKind.DOUBT),)
        return Correlation(self.record.at_zero, low, high, constant(stated.dilute), (self._source,), notes)

    @lazy
    def _sound_range(self) -> tuple[float, float]:
        """The temperatures between which the zero-density formula is sound."""
        fluid, T = self._fluid, np.geomspace(self._fluid.record.T_triple, self._T_end, 60)
        with np.errstate(all="ignore"):
            ratio = self.record.at_zero(T) / theory(fluid, self._output, T)
        middle = np.abs(T - fluid.T_critical).argmin()
        most = _SAME_SHAPE if fluid.T_critical > QUANTUM_BELOW else np.inf
        wild = np.flatnonzero(~(np.abs(ratio / ratio[middle] - 1) < most))
        return float(T[max(wild[wild < middle] + 1, default=0)]), float(T[min(wild[wild > middle] - 1, default=-1)])

    @lazy
    def _better_at_zero(self) -> Correlation | None:
        """Kinetic theory for an atom or a hydrogen isotope, which beats a predictive model at zero density."""
        fluid, output = self._fluid, self._output
        if self.record.method is Method.CORRELATION or not self.record.compiles:
            return None
        if self._is_wrong_at_zero and self.record.method is not Method.ESTIMATE:
            shown = _WRONG_AT_ZERO[fluid.coolprop_name, output]
            return Terms(replace(estimate_record(fluid, output), uncertainty=shown)).continued_dilute
        if fluid in kestin_1984.GASES:
            viscosity = (
                partial(theory, fluid, output)
                if output == "viscosity"
                else default_terms(fluid, "viscosity").continued_dilute
            )
            return of_an_atom(fluid, output, viscosity)
        return of_an_isotope(fluid, output) if ISOTOPES.get(fluid.formula) is H2 else None

    @lazy
    def continued_dilute(self) -> Correlation:
        """The zero-density correlation, continued to any temperature."""
        if self._better_at_zero:
            return self._better_at_zero
        low, high = self._sound_range
        found = in_shape_of(self._at_zero(low, high), partial(theory, self._fluid, self._output), self._output)
        if self.record.method is Method.ESTIMATE:
            return replace(found, notes=found.notes[:-1])
        beyond = Source(KINETIC_THEORY, f"Its continuation: {CHUNG}", found.notes[-1].applies)
        return replace(found, sources=(*found.sources, beyond))

    def as_printed(self) -> tuple[Correlation, Excess]:
        T_min, T_max, p_max = self.record.limits
        dilute, (low, high) = self._at_zero(T_min, T_max), self._sound_range

        def uncertainty(T: Array) -> Array:
            """The uncertainty, widened where the formula runs wild so that the band reaches the sound value."""
            is_wild = (T < low) | (T > high) | self._is_wrong_at_zero
            stray = when(is_wild, lambda: abs(self.continued_dilute(T) / dilute(T) - 1), 0.0)
            return dilute.uncertainty(T) + stray

        excess = self._with_notes(self._excess(smooth=False), self._critical(smooth=False), self._check, p_max)
        return replace(dilute, uncertainty=uncertainty), excess

    def continued(self) -> tuple[Correlation, Excess]:
        """Both terms, continued to `T_MAX` and at least `USUAL_P_MAX`.

        A dense fluid outside the record's range warns.
        """
        record, fluid, dilute = self.record, self._fluid, self.continued_dilute
        (T_min, T_max, p_max), printed = record.limits, self._excess(smooth=True)
        # The excess hardly depends on temperature when hot, so it levels off, but not before the critical term ends.
        level_from = max(self._T_end, 1.5 * fluid.T_critical)
        differs_below = 1.3 * fluid.T_critical if self._better_at_zero else self._sound_range[0]

        def formula(T: Array, rho: Array) -> Array:
            excess = printed(when(T > level_from, lambda: levelled(T, level_from), T), rho)
            if differs_below <= fluid.record.T_triple:
                return excess

            def offset() -> Array:
                """The correction that keeps the record's own liquid where we have replaced its zero-density value."""
                share = smooth_step(rho / fluid.rho_critical, 1.0, 1.8) * smooth_step(T / fluid.T_critical, 1.3, 1.0)
                return share * (record.at_zero(T) - dilute(T))

            return excess + when((T < differs_below) & (rho > fluid.rho_critical), offset, 0.0)

        def checks(T: Array, rho: Array, found: Checks) -> None:
            self._check(T, rho, found)
            found.warn(
                (below(T, T_min) | above(T, T_max)) & (rho > DENSE_FROM * fluid.rho_critical),
                lambda i: f"at {T[i]:g} K the dense fluid is outside the {T_min:g}–{T_max:g} K of {record.name}",
                ExtrapolationWarning,
            )

        excess = self._with_notes(
            Compiled(formula, 2) if self._compiles else formula,
            self._critical(smooth=True),
            checks,
            max(p_max, USUAL_P_MAX),
        )
        whole_range = replace(dilute, T_min=fluid.record.T_triple, T_max=T_MAX, notes=(*dilute.notes, NOTHING_REACTS))
        return whole_range, replace(excess, p_stated=p_max)


terms_of = cached(Terms)


def default_terms(fluid: Fluid, output: str) -> Terms:
    return terms_of(best_record(fluid, output))


def _model(
    name: str, fluid: Fluid, terms: Mapping[str, tuple[Correlation, Excess]], heat_capacity: Correlation | None
) -> Model:
    dilute = {output: term for output, (term, _) in terms.items()}
    excess = {output: term for output, (_, term) in terms.items()}
    citation = "; ".join(dict.fromkeys(term.sources[0].citation for term in excess.values()))
    region = max((term.region for term in excess.values() if term.region), key=lambda one: one.p_max)
    return Model(
        name, fluid, citation, dilute | ({"heat_capacity": heat_capacity} if heat_capacity else {}), excess, region
    )


def printed_model(name: str, records: Mapping[str, TransportRecord]) -> Model:
    """The papers alone. With both properties, it has the heat capacity of the equation of state."""
    fluid = next(iter(records.values())).fluid
    terms = {output: terms_of(one).as_printed() for output, one in records.items()}
    if len(terms) == 1:
        return _model(name, fluid, terms, None)
    T_range = max(one.limits[0] for one in records.values()), min(one.limits[1] for one in records.values())
    return _model(name, fluid, terms, ideal_heat_capacity(fluid, records["conductivity"].name, T_range))


def continued_model(name: str, records: Mapping[str, TransportRecord]) -> Model:
    first = records["conductivity"]
    own = heat_capacity_of(first.fluid)
    sources = tuple(replace(source, model=first.name) for source in own.sources)
    heat_capacity = replace(own, T_max=T_MAX, sources=sources, notes=(*own.notes, NOTHING_REACTS))
    return _model(
        name, first.fluid, {output: terms_of(one).continued() for output, one in records.items()}, heat_capacity
    )
