"""The errors and warnings of the package. Each carries only its message, so all of them pickle."""

import difflib
import os
import sys
import warnings
from collections.abc import Iterable
from importlib import import_module
from types import FrameType, ModuleType

_PACKAGE_FOLDER = os.path.dirname(__file__) + os.sep


class TransportError(ValueError):
    """Bad input. Every error that the package raises for one derives from this."""


class OutOfRangeError(TransportError):
    """A valid state for which the model has no number."""


class TwoPhaseError(OutOfRangeError):
    """A state in which liquid and vapour coexist, or a component condenses."""


class TransportWarning(UserWarning):
    """The base of every warning that the package gives."""


class ExtrapolationWarning(TransportWarning):
    """A value from outside its model's range."""


class CriticalRegionWarning(TransportWarning):
    """A value near the critical point, where it changes steeply with the state, whose uncertainty passes 25 %."""


class PhaseWarning(TransportWarning):
    """A value of one phase, at a state that may well have two."""


class EquationOfStateWarning(TransportWarning):
    """A value that the chosen equation of state moves by more than the model's uncertainty."""


class CompositionWarning(TransportWarning):
    """A value for a composition that is not quite the real one: a trace is left out, or NO2 pairs up."""


class EstimateWarning(TransportWarning):
    """A value whose uncertainty passes 25 %, from a call that cannot show it."""


class FallbackWarning(TransportWarning):
    """A value from another model than was meant: CoolProp's where ours ends, or the default for a name it lacks."""


def warn(warning: Warning) -> None:
    """Warn at the line of the user's code that called the package."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_code.co_filename.startswith(_PACKAGE_FOLDER):
        frame, level = frame.f_back, level + 1
    warnings.warn(warning, stacklevel=level)


def unknown_choice(kind: str, given: object, choices: Iterable[str]) -> TransportError:
    """An error that lists the valid choices and points at the nearest of them."""
    choices = list(choices)
    known = {name.lower(): name for name in choices}
    near = difflib.get_close_matches(str(given).lower(), known, n=1)
    hint = f" Did you mean {known[near[0]]!r}?" if near else ""
    return TransportError(f"Unknown {kind} {given!r}.{hint} Valid choices: {', '.join(choices)}.")


def import_extra(module: str, extra: str) -> ModuleType:
    """Import an optional dependency, or say how to install it."""
    try:
        return import_module(module)
    except ImportError as error:
        raise TransportError(
            f"This needs {module.partition('.')[0]}, which is not installed. "
            f'In a clone of gastransport, run: pip install ".[{extra}]"'
        ) from error
