"""CoolProp's interface with our transport properties. It stands for both `CoolProp` and `CoolProp.CoolProp`."""

from importlib import import_module as _import_module
from typing import Any as _Any

from ._changes import CHANGES as _CHANGES
from ._changes import refresh
from ._humid_air import HAPropsSI
from ._install import fluid_json, install, uninstall
from ._names import CP as _CP
from ._patch import patch, unpatch
from ._props import PropsSI, PropsSImulti
from ._state import AbstractState

_MODULES = ("CoolProp", "HumidAirProp", "Plots", "State", "constants")
_STOCK = {**vars(_import_module("CoolProp")), **vars(_CP), **_CHANGES}
_OF_THE_PACKAGE = (
    "__version__",
    "__gitrevision__",
    "__fluids__",
    "__incompressibles_pure__",
    "__incompressibles_solution__",
)

# The modules stay out: a star import would hide the program's own `import CoolProp` behind one of them.
__all__ = ["AbstractState", "HAPropsSI", "PropsSI", "PropsSImulti"]
__all__ += ["fluid_json", "install", "patch", "refresh", "uninstall", "unpatch"]
__all__ += [name for name in vars(_CP) if name[0] != "_" and name not in __all__]


def __getattr__(name: str) -> _Any:
    if name in _MODULES:
        return _import_module(f".{name}", __name__)
    if name in _STOCK and (name[0] != "_" or name in _OF_THE_PACKAGE):
        return _STOCK[name]
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*__all__, *_MODULES, *_OF_THE_PACKAGE})
