"""One call of `PropsSI` or `PropsSImulti`, answered as a table with a row for each state."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from .._base.numeric import Array, Indices
from .._base.stock import recent
from .._engine.dispatch import ordinary
from .._errors import TransportError, TransportWarning, warn
from ._answers import STATE_KEYS, Answers
from ._helium import WILD_BELOW, warn_if_wild
from ._names import CP, KEY_OF, TRANSPORT_KEYS, check_key, key_index, with_cause
from ._substance import Substance, coolprop_spelling, named_substance

_T, _P, _DMASS, _DMOLAR = (int(key) for key in (CP.iT, CP.iP, CP.iDmass, CP.iDmolar))
_SHOWN_INDICES = 5


@dataclass(frozen=True)
class Request:
    """All of a call but its two values."""

    outputs: tuple[str, ...]
    keys: tuple[str, str]
    fluid: str  # as CoolProp spells it
    substance: Substance
    ours: tuple[str | None, ...]  # our name for each output that we answer
    direct: int | None  # the key beside T, if we can do without CoolProp's flash
    T_first: bool
    quick: Callable[[object, object], object] | None  # for one output from (T, P)
    T_given: bool
    is_watched: bool  # for helium's conductivity

    def stock(self, outputs: str | Sequence[str], first: object, second: object) -> object:
        """CoolProp's answer, or its error with a cause: the valid keys, if that is a typo."""
        try:
            return CP.PropsSI(outputs, self.keys[0], first, self.keys[1], second, self.fluid)
        except ValueError as error:
            for key in (*self.outputs, *filter(None, self.keys)):
                check_key(key)
            call = f"{outputs} of {self.fluid} at {self.keys[0]} = {first}, {self.keys[1]} = {second}"
            raise with_cause(error, call) from None

    def warn_of_theirs(self, first: ArrayLike, second: ArrayLike) -> None:
        """Where a value that we pass on is known to be poor."""
        if self.substance.medium is None and (warning := self.substance.average_warning()):
            warn(warning)
        if self.is_watched and not (self.T_given and np.min(first if self.T_first else second) > WILD_BELOW):
            values = (np.array(x, float).ravel() for x in np.broadcast_arrays(first, second))
            warn_if_wild(*self._stock_table(("T", "Dmolar"), *values).T)

    def table(self, first: Array, second: Array, indices: Indices) -> Array:
        """inf where an output fails, with a warning; an error if all do. `indices` has a row for each state."""
        table = np.empty((len(first), len(self.outputs)))
        theirs = [column for column, name in enumerate(self.ours) if name is None]
        if theirs:
            table[:, theirs] = self._stock_table([self.outputs[column] for column in theirs], first, second)
        answers = {column: self._answers(name, first, second) for column, name in enumerate(self.ours) if name}
        for column, answer in answers.items():
            table[:, column] = np.where(np.isnan(answer.values), np.inf, answer.values)

        failed = np.isinf(table)
        if failed.any():
            places = np.flatnonzero(failed.any(axis=1))
            place = int(places[0])
            # Our reason comes first: it is the more specific.
            reasons = (answer.error(place) for column, answer in answers.items() if failed[place, column])
            error = next(filter(None, reasons), None) or self._stock_error(
                self.outputs[failed[place].argmax()], float(first[place]), float(second[place])
            )
            if failed.all():
                raise error
            shown = ", ".join(str(i[0] if len(i) == 1 else tuple(i)) for i in indices[places[:_SHOWN_INDICES]].tolist())
            more = f" and {len(places) - _SHOWN_INDICES:,} more" if len(places) > _SHOWN_INDICES else ""
            warn(TransportWarning(f"PropsSI gives inf at index {shown}{more}. The first cause: {error}"))
        for warning in {kind: w for answer in answers.values() for kind, w in answer.warnings.items()}.values():
            warn(warning)
        self.warn_of_theirs(first, second)
        return table

    def _stock_table(self, outputs: Sequence[str], first: Array, second: Array) -> Array:
        try:
            table = CP.PropsSI(list(outputs), self.keys[0], first, self.keys[1], second, self.fluid)
        except ValueError:
            return np.full((len(first), len(outputs)), np.inf)
        return np.reshape(table, (len(first), len(outputs)))

    def _stock_error(self, output: str, first: float, second: float) -> TransportError:
        try:
            self.stock(output, first, second)
        except TransportError as error:
            return error
        return TransportError(f"There is no {output} at {self.keys} = {first:g}, {second:g}.")

    def _answers(self, output: str, first: Array, second: Array) -> Answers:
        assert self.substance.medium is not None
        answers = Answers(self.substance, output, len(first))
        if self.direct is not None:
            T, other = (first, second) if self.T_first else (second, first)
            rho = other * self.substance.medium.fluid.molar_mass if self.direct == _DMOLAR else other
            answers.ask(np.arange(len(T)), T, *((other, None) if self.direct == _P else (None, rho)))

        def theirs(name: str, places: Indices) -> Array:
            return self._stock_table([KEY_OF[name]], first[places], second[places])[:, 0]

        pending = np.flatnonzero(np.isnan(answers.values))
        if len(pending):
            answers.ask_resolved(pending, self._stock_table(STATE_KEYS, first[pending], second[pending]), theirs)
        return answers


def request_for(output: str | tuple[str, ...], first_key: str, second_key: str, fluid: str) -> Request:
    request = _known_request(output, first_key, second_key, fluid)
    return _request(output, first_key, second_key, fluid) if request.substance.has_unknown else request


def _request(output: str | tuple[str, ...], first_key: str, second_key: str, fluid: str) -> Request:
    outputs = (output,) if isinstance(output, str) else output
    if not all(isinstance(text, str) for text in (*outputs, first_key, second_key, fluid)):
        raise TransportError("PropsSI takes (output, key, value, key, value, fluid), with the keys and fluid as text.")
    ours = tuple(TRANSPORT_KEYS.get(key_index(key) or -1) for key in outputs)
    substance = named_substance(fluid) if any(ours) else Substance()
    indices = (key_index(first_key), key_index(second_key))
    other = indices[indices[0] == _T]
    plain = "|" not in first_key + second_key and not substance.needs_flash
    direct = other if plain and _T in indices and other in (_P, _DMASS, _DMOLAR) else None
    quick = None
    if substance.medium and ours[0] and isinstance(output, str) and direct == _P and not substance.coolprops_weight:
        quick = partial(ordinary, substance.medium, substance.medium.engine.evaluations[ours[0]], rho=None)
    is_watched = substance.is_helium and not {"conductivity", "prandtl"}.isdisjoint(ours) and all(indices)
    ours = ours if substance.medium else (None,) * len(outputs)
    keys = (first_key, second_key)
    return Request(
        outputs,
        keys,
        coolprop_spelling(fluid),
        substance,
        ours,
        direct,
        indices[0] == _T,
        quick,
        _T in indices,
        is_watched,
    )


_known_request = recent(1024)(_request)
