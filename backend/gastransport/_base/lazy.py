"""Values that are made on first use, without a lock.

Making one value often needs another, so locks would be taken in every order. `functools.cached_property` has one on
Python 3.11, and is banned for that reason. Here two threads may both make a value, and both then get the first.
"""

from collections.abc import Callable
from typing import Generic, Self, TypeVar, overload

_Key = TypeVar("_Key")
_Made = TypeVar("_Made")
_Owner = TypeVar("_Owner")


class lazy(Generic[_Owner, _Made]):
    """An attribute."""

    def __init__(self, make: Callable[[_Owner], _Made]) -> None:
        self._make, self.__doc__ = make, make.__doc__

    @overload
    def __get__(self, instance: None, kind: type | None = None) -> Self: ...
    @overload
    def __get__(self, instance: _Owner, kind: type | None = None) -> _Made: ...
    def __get__(self, instance: _Owner | None, kind: type | None = None) -> Self | _Made:
        return self if instance is None else vars(instance).setdefault(self._make.__name__, self._make(instance))


class Lazily(dict[_Key, _Made]):
    """A dict that makes what it lacks."""

    def __init__(self, make: Callable[[_Key], _Made]) -> None:
        self._make = make

    def __missing__(self, key: _Key) -> _Made:
        return self.setdefault(key, self._make(key))
