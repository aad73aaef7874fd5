"""What a query returns, for type checkers: a float for floats, an array for arrays, and a quantity for quantities.

Other inputs, such as a Series or a DataArray, give their own kind, which is left untyped.
"""

# The first overload that fits is meant, so their overlap is harmless.
# mypy: disable-error-code="overload-overlap"

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias, cast, overload

from numpy.typing import NDArray

from .._base.numeric import Array
from .argument_docs import with_arguments
from .engine import Basis, Eos, Policy
from .medium import FluidName

if TYPE_CHECKING:
    from pint import Quantity
    from pint.facets.plain import PlainQuantity

Numbers: TypeAlias = "float | NDArray[Any] | Sequence[Numbers]"
Measured: TypeAlias = "Numbers | PlainQuantity[Any]"


class Query(Protocol):
    @overload
    def __call__(
        self,
        fluid: str | Mapping[str, float],
        T: float | None = ...,
        p: float | None = ...,
        rho: float | None = ...,
        *,
        Q: float | None = ...,
        model: str | None = ...,
        eos: Eos = ...,
        out_of_range: Policy = ...,
        basis: Basis = ...,
    ) -> float: ...
    @overload
    def __call__(
        self,
        fluid: str | Mapping[str, Numbers],
        T: Numbers | None = ...,
        p: Numbers | None = ...,
        rho: Numbers | None = ...,
        *,
        Q: Numbers | None = ...,
        model: str | None = ...,
        eos: Eos = ...,
        out_of_range: Policy = ...,
        basis: Basis = ...,
    ) -> Array: ...
    @overload
    def __call__(
        self,
        fluid: str | Mapping[str, Numbers],
        T: Measured | None = ...,
        p: Measured | None = ...,
        rho: Measured | None = ...,
        *,
        Q: Measured | None = ...,
        model: str | None = ...,
        eos: Eos = ...,
        out_of_range: Policy = ...,
        basis: Basis = ...,
    ) -> Quantity[Any]: ...
    @overload
    def __call__(
        self,
        fluid: FluidName,
        T: object = ...,
        p: object = ...,
        rho: object = ...,
        *,
        Q: object = ...,
        model: str | None = ...,
        eos: Eos = ...,
        out_of_range: Policy = ...,
        basis: Basis = ...,
    ) -> Any: ...


class BoundQuery(Protocol):
    @overload
    def __call__(
        self,
        T: float | None = ...,
        p: float | None = ...,
        rho: float | None = ...,
        *,
        Q: float | None = ...,
        out_of_range: Policy = ...,
    ) -> float: ...
    @overload
    def __call__(
        self,
        T: Numbers | None = ...,
        p: Numbers | None = ...,
        rho: Numbers | None = ...,
        *,
        Q: Numbers | None = ...,
        out_of_range: Policy = ...,
    ) -> Array: ...
    @overload
    def __call__(
        self,
        T: Measured | None = ...,
        p: Measured | None = ...,
        rho: Measured | None = ...,
        *,
        Q: Measured | None = ...,
        out_of_range: Policy = ...,
    ) -> Quantity[Any]: ...
    @overload
    def __call__(
        self, T: object = ..., p: object = ..., rho: object = ..., *, Q: object = ..., out_of_range: Policy = ...
    ) -> Any: ...


def query(function: Callable[..., object]) -> Query:
    return cast(Query, with_arguments(function))


def query_method(method: Callable[..., object]) -> BoundQuery:
    return cast(BoundQuery, with_arguments(method))
