"""CoolProp, loaded on first need, and the memory of what was derived from it."""

from collections.abc import Callable
from functools import cache, lru_cache
from types import SimpleNamespace
from typing import Protocol, TypeVar, cast
from weakref import WeakValueDictionary

from .forks import lock_against_forks


class _Holder(Protocol):
    def clear(self) -> None: ...


_Function = TypeVar("_Function", bound=Callable[..., object])
_AnyHolder = TypeVar("_AnyHolder", bound=_Holder)
_CLEARERS: list[Callable[[], None]] = []
_HOLDERS: WeakValueDictionary[int, _Holder] = WeakValueDictionary()
_IMPORTING = lock_against_forks()


@cache
def coolprop() -> SimpleNamespace:
    """CoolProp's names as they were on first use. A program may later replace them with ours."""
    with _IMPORTING:
        import CoolProp.CoolProp

    return SimpleNamespace(**vars(CoolProp.CoolProp))


def listed(name: str) -> list[str]:
    """The entries of one of CoolProp's global lists, such as "FluidsList"."""
    stock = coolprop()
    return list(stock.get_global_param_string(name).split(stock.get_config_string(stock.LIST_STRING_DELIMITER)))


def lru_cached(most: int | None) -> Callable[[_Function], _Function]:
    """A cache of the `most` latest results that depend on CoolProp's fluids, which a program may change."""

    def decorate(function: _Function) -> _Function:
        wrapped = lru_cache(most)(function)
        _CLEARERS.append(wrapped.cache_clear)
        return cast(_Function, wrapped)

    return decorate


def cached(function: _Function) -> _Function:
    """Like `lru_cached`, without a limit on the number of results."""
    return lru_cached(None)(function)


def until_changed(holder: _AnyHolder) -> _AnyHolder:
    """Register an object's cache, so that it is cleared with the others when CoolProp's data change."""
    _HOLDERS[id(holder)] = holder
    return holder


def forget() -> None:
    """CoolProp has changed."""
    for clear in _CLEARERS:
        clear()
    for reference in _HOLDERS.valuerefs():
        if (holder := reference()) is not None:
            holder.clear()
