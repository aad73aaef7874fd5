"""Our answer at states that CoolProp has resolved, and what happens where we have none."""

from collections.abc import Callable
from contextlib import suppress
from typing import TypeAlias

import numpy as np

from .._base.numeric import Array, Expression, Indices, Value
from .._base.screen import Screen
from .._base.stock import recent
from .._boundary.survey import Remark, survey
from .._engine.engine import Engine
from .._errors import FallbackWarning, TransportError, TwoPhaseError, warn
from .._kernels.program import Program, build
from ._helium import WILD_BELOW, warn_if_wild
from ._names import KEY_OF
from ._plausible import screen_value
from ._substance import AVERAGE_IS_POOR, Substance

# CoolProp's own value of an output at some places; not finite where it has none.
Theirs: TypeAlias = Callable[[str, Indices], Array]

# A resolved state has these.
STATE_KEYS = ("T", "P", "Dmolar", "Q")
# A flash at the saturated enthalpy gives a quality within rounding of 0 or 1.
_QUALITY_ROUNDING = 1e-9
# Two equations of state for one gas differ by less than this. A liquid differs by far more.
_SAME_PHASE = 0.25
# A density this close to the reference equation's cannot move a value by its uncertainty.
_SAME_DENSITY = 1e-4


def _is_two_phase(quality: Value) -> Value:
    return (quality > _QUALITY_ROUNDING) & (quality < 1 - _QUALITY_ROUNDING)


class Answers:
    """One output at a 1-D array of states. `values` is NaN where there is no answer yet."""

    def __init__(self, substance: Substance, output: str, count: int) -> None:
        assert substance.medium is not None
        self._substance, self._medium, self._output = substance, substance.medium, output
        self._evaluation, self._x = self._medium.engine.evaluations[output], self._medium.fractions
        self._refusals: dict[int, Remark] = {}
        self._objections: dict[int, Remark] = {}  # to CoolProp's value
        self._qualities: dict[int, float] = {}
        self.values = np.full(count, np.nan)
        self.warnings: dict[type[Exception], Warning] = {}
        self.all_ours = True

    def _value(self, T: Array, p: Array | None, rho: Array | None, screen: Screen) -> Array:
        return self._evaluation.value(T, p, rho, screen, *self._x)

    def ask(
        self, places: Indices, T: Array, p: Array | None, rho: Array | None, kernel: Expression | None = None
    ) -> None:
        """Fill in our values at these places."""
        if not len(places):
            return
        found = survey(kernel or self._value, T, p, rho)
        self.values[places] = found.columns[0]
        self._refusals.update((int(places[remark.index]), remark) for remark in found.remarks(rejections=True))
        for remark in found.remarks(rejections=False):
            if remark.finding.kind not in self.warnings:
                self._warn(remark.finding.kind, f"{remark.reason}.")

    def ask_resolved(self, places: Indices, states: Array, theirs: Theirs) -> None:
        """`states` has a row of `STATE_KEYS` for each place."""
        two_phase = np.asarray(_is_two_phase(states[:, 3]))
        self._qualities.update(zip(places[two_phase].tolist(), states[two_phase, 3].tolist(), strict=True))
        single = np.isfinite(states[:, :3]).all(axis=1) & ~two_phase
        places, (T, p, molar_density, _) = places[single], states[single].T
        rho = molar_density * self._medium.molar_mass_for_units
        self.ask(places, T, p, rho, self._in_their_phase)
        beyond = np.isnan(self.values[places])
        if self._substance.coolprops_weight and not beyond.all():
            self._blend(places[~beyond], theirs)
        if beyond.any():
            self._fall_back(places[beyond], T[beyond], p[beyond], rho[beyond], theirs)

    def _in_their_phase(self, T: Array, p: Array, rho: Array, screen: Screen) -> Array:
        if self._substance.is_pure or self._substance.keeps_density:
            engine = (self._substance.on_other_eos or self._medium).engine
            return engine.evaluations[self._output].value(T, p, rho, screen, *self._x)
        # A mixture keeps to our own density, so that every input pair gives what (T, P) gives.
        ours = self._evaluation.density.default.density(T, p, *self._x)
        screen.flag(
            ~(np.abs(rho - ours) <= _SAME_PHASE * ours),
            lambda i: f"at {T[i]:g} K CoolProp has a fluid of {rho[i]:.4g} kg/m³, which is not the phase that we find",
        )
        return self._value(T, p, ours, screen)

    def _blend(self, places: Indices, theirs: Theirs) -> None:
        values, weight = theirs(self._output, places), self._substance.coolprops_weight
        self.values[places] = np.where(
            np.isfinite(values), weight * values + (1 - weight) * self.values[places], np.nan
        )
        self.all_ours = False
        if warning := self._substance.average_warning():
            self.warnings[FallbackWarning] = warning

    def _fall_back(self, places: Indices, T: Array, p: Array, rho: Array, theirs: Theirs) -> None:
        values = {name: theirs(name, places) for name in {self._output, *self._evaluation.transport}}
        screen = Screen()
        with np.errstate(all="ignore"):
            self._evaluation.model.region.screen_solid(T, p, screen)
            for name in self._evaluation.transport:
                screen_value(self._medium, name, T, rho, values[name], screen)
        for finding in screen.findings:
            self._objections.update(
                (int(places[i]), Remark(i, finding, 0)) for i in np.flatnonzero(finding.mask).tolist()
            )
        sound = screen.blank(values[self._output])
        used = places[np.isfinite(sound)]
        if len(used):
            self.values[used], self.all_ours = sound[np.isfinite(sound)], False
            count = f" for {len(used):,} of {len(self.values):,} states" if len(self.values) > 1 else ""
            caution = f" {AVERAGE_IS_POOR}" if self._substance.has_light_gas else ""
            self._warn(
                FallbackWarning, f"{self._refusals[used[0]].reason}. CoolProp's own model is used{count}.{caution}"
            )

    def error(self, place: int) -> Exception | None:
        """Why this place has no value, if the cause is on our side."""
        subject = self._medium.subject(self._output)
        if place in self._qualities:
            return TwoPhaseError(
                f"{subject}: the state has two phases (quality {self._qualities[place]:.4g}), and so no single value. "
                "Ask at Q = 0 and Q = 1."
            )
        remark, objection = self._refusals.get(place), self._objections.get(place)
        if remark is None:
            return None
        also = (
            f" CoolProp's own model is not used: {objection.reason}."
            if objection and objection.reason != remark.reason
            else ""
        )
        return remark.finding.kind(f"{subject}: {remark.reason}.{also}")

    def _warn(self, kind: type[Exception], text: str) -> None:
        assert issubclass(kind, Warning)
        self.warnings.setdefault(kind, kind(f"{self._medium.subject(self._output)}: {text}"))


@recent(256)
def _at_their_state(engine: Engine, output: str, is_checked: bool) -> Program:
    """What `Answers` gives where nothing is in doubt, from T, p and the molar density."""

    def formula(T: Array, p: Array, molar_density: Array, *x: Value) -> Array:
        rho = molar_density * engine.model.molar_mass(*x)
        ours = engine.density.default.density(T, p, *x) if is_checked else rho
        (value,) = engine.evaluations[output].if_ordinary(T, p, ours if x else rho, *x)
        return np.where(abs(rho - ours) <= (_SAME_PHASE if x else _SAME_DENSITY) * ours, value, np.nan)

    return build(formula, 3, len(engine.model.components))


def one_answer(
    substance: Substance, output: str, state: tuple[float, ...], stock: Callable[[str], float]
) -> tuple[float, bool]:
    """The value at one resolved state, and whether it is wholly ours. `stock` gives CoolProp's own, by key."""
    medium = substance.medium
    if medium is None:
        value = stock(KEY_OF[output])
        if warning := substance.average_warning():
            warn(warning)
        if substance.is_helium and output != "viscosity" and stock("T") < WILD_BELOW:
            warn_if_wild(np.array([stock("T")]), np.array([stock("Dmolar")]))
        return value, False
    T, p, molar_density, quality = state
    if not substance.coolprops_weight and not _is_two_phase(quality) and isinstance(medium.x, np.ndarray):
        is_checked = substance.on_other_eos is not None or (len(medium.x) > 0 and not substance.keeps_density)
        value = _at_their_state(medium.engine, output, is_checked).one(medium.x, T, p, molar_density)
        if value == value:
            return value, True

    def theirs(name: str, places: Indices) -> Array:
        with suppress(ValueError):
            return np.array([stock(KEY_OF[name])])
        return np.array([np.inf])

    answers = Answers(substance, output, 1)
    answers.ask_resolved(np.array([0]), np.array([state]), theirs)
    if np.isnan(answers.values[0]):
        if error := answers.error(0):
            raise error
        stock(KEY_OF[output])  # It raises CoolProp's own reason, if there is one.
        raise TransportError(f"CoolProp has no finite {output} at {dict(zip(STATE_KEYS, state, strict=True))}.")
    for due in answers.warnings.values():
        warn(due)
    return float(answers.values[0]), answers.all_ours
