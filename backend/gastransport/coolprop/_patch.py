"""Our functions and classes in the place of CoolProp's, for every module of the process."""

import sys
import threading
from collections.abc import Callable
from contextlib import ExitStack
from functools import cache, wraps
from inspect import getattr_static
from types import FunctionType, ModuleType
from typing import Any

from . import _tespy
from ._changes import CHANGES
from ._humid_air import HAPropsSI
from ._names import CP
from ._props import PropsSI, PropsSImulti
from ._state import AbstractState

_PACKAGE = __name__.partition(".")[0]
_lock = threading.Lock()
# It holds what undoes the patch, while there is one.
_undoing: list[ExitStack] = []


def _stand_in(name: str, ours: Callable[..., object]) -> Callable[..., object]:
    """Wrap `ours` in a new object, so that `unpatch` leaves alone a name that was imported from us."""

    @wraps(ours)
    def function(*arguments: object, **keywords: object) -> object:
        return ours(*arguments, **keywords)

    # A pickle finds a function by these.
    function.__module__, function.__qualname__ = "CoolProp.CoolProp", name
    return function


@cache
def _replacements() -> list[tuple[object, object]]:
    """Pairs of an object of CoolProp's and the one that takes its place."""
    from .State import State

    functions: dict[str, Any] = {"PropsSI": PropsSI, "PropsSImulti": PropsSImulti, "HAPropsSI": HAPropsSI, **CHANGES}
    # It gets our methods as any other subclass does, and so loses them again.
    state = type(CP.AbstractState)("AbstractState", (CP.AbstractState,), {"__module__": "CoolProp.CoolProp"})
    return [
        *((getattr(CP, name), _stand_in(name, ours)) for name, ours in functions.items()),
        (CP.AbstractState, state),
        (State.__base__, type("State", (State,), {"__module__": "CoolProp.State"})),
    ]


def _rebind(pairs: list[tuple[object, object]]) -> None:
    by_identity = {id(old): new for old, new in pairs}
    for name, module in list(sys.modules.items()):
        if issubclass(type(module), ModuleType) and name.partition(".")[0] != _PACKAGE:
            # A module that loads lazily would load on any other way of reading it.
            names: dict[str, Any] = object.__getattribute__(module, "__dict__")
            names.update({key: by_identity[id(old)] for key, old in list(names.items()) if id(old) in by_identity})


def _give_our_methods(subclass: type, undo: ExitStack) -> None:
    """Python cannot change the base of such a class. The methods that it has overridden stay its own."""
    for name, ours in vars(AbstractState).items():
        is_method = isinstance(ours, FunctionType | staticmethod) and name != "__init__"
        if is_method and getattr_static(subclass, name, None) is getattr_static(CP.AbstractState, name, None):
            setattr(subclass, name, ours)
            undo.callback(delattr, subclass, name)


def patch() -> ExitStack:
    """Give every module that uses CoolProp our `PropsSI`, `PropsSImulti`, `HAPropsSI`, `AbstractState` and `State`.

    It reaches the modules that are already imported too, and TESPy's mixing of viscosities. A second call does nothing.
    Call `unpatch` to undo it, or use it in a `with` statement.

    >>> import CoolProp.CoolProp as CP
    >>> with patch():
    ...     round(CP.PropsSI("L", "T", 500, "P", 1e5, "CO"), 4)
    0.0392
    """
    context = ExitStack()
    with _lock:
        if not _undoing:
            with ExitStack() as undo:
                pairs = _replacements()
                _tespy.give_our_mixing_rule(undo)
                for subclass in CP.AbstractState.__subclasses__():
                    # Our methods keep a record in the instance, which one with only slots cannot hold.
                    if subclass.__dictoffset__:
                        _give_our_methods(subclass, undo)
                undo.callback(_rebind, [(new, old) for old, new in pairs])
                _rebind(pairs)
                _undoing.append(undo.pop_all())
            context.callback(unpatch)
    return context


def unpatch() -> None:
    """Give every module CoolProp's own functions and classes again. Without a patch, it does nothing."""
    with _lock:
        if _undoing:
            _undoing.pop().close()
