"""A multiparameter Helmholtz equation, from the coefficients in CoolProp's fluid JSON, for use in compiled formulas."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import compress
from operator import or_
from typing import Self

import numpy as np

from ..._base.numeric import Array, Value, when
from ..._base.reading import Json
from ..._kernels.helmholtz_table import Term, table_of
from ..._kernels.operations import DERIVATIVE_ROWS, Operation
from ..._kernels.tracing import Symbol, Trace, as_array, iterate, trace_of
from .derivatives import Derivatives, weighted_sum
from .rare_terms import RareTerms

# Newton's method doubles the digits, so a step this small leaves next to no error.
_LAST_STEP = 1e-7
# In δ. A longer one could leave the branch of the isotherm.
_LONGEST_STEP = 0.3
_MOST_STEPS = 30
_TABULATED = ("Power", "Exponential", "Gaussian")


def terms_in(block: Json) -> Iterator[Term]:
    keys = [key for key in Term._fields if key in block]
    for values in zip(*(block[key] for key in keys), strict=True):
        term = Term(**dict(zip(keys, values, strict=True)))
        if term.d % 1 or term.l % 1 or min(term.d, term.l) < 0:
            raise NotImplementedError("a fractional power of density")
        yield term._replace(d=int(term.d), l=int(term.l), g=(term.g if "g" in block else 1.0) if term.l else 0.0)


def _split(kind: str, block: Json) -> list[tuple[str, Json]]:
    """Most terms in Lemmon's form of 2005 have no exponential in τ, and so are usual ones."""
    if kind != "Lemmon2005":
        return [(kind, block)]

    def terms(is_rare: bool) -> Json:
        kept = [bool(m) == is_rare for m in block["m"]]
        return {key: list(compress(column, kept)) for key, column in block.items() if key != "type"}

    return [("Power", terms(False)), (kind, terms(True))]


@dataclass(frozen=True)
class TermSum:
    """A sum of the terms that the kernel has steps for."""

    table: tuple[int | float, ...]
    count: int

    @classmethod
    def of(cls, terms: Sequence[Term]) -> Self:
        return cls(table_of(terms), len(terms))

    def isotherm(self, tau: Value, trace: Trace) -> Symbol:
        """The factors that depend on τ alone.

        Ask for them before a loop over density, which then does not repeat them.
        """
        return trace.record(
            Operation.ISOTHERM, tau, trace.record(Operation.LOG, tau), detail=self.table, rows=self.count
        )

    def record(self, operation: Operation, tau: Value, *operands: Value, rows: int = 1) -> Symbol:
        trace = trace_of(tau, *operands)
        return trace.record(operation, self.isotherm(tau, trace), *operands, detail=self.table, rows=rows)

    def derivatives(self, tau: Value, delta: Array) -> Derivatives:
        rows = self.record(Operation.DERIVATIVES, tau, tau, delta, rows=DERIVATIVE_ROWS)
        return Derivatives(
            *(as_array(rows.trace.record(Operation.PART, rows, detail=i)) for i in range(DERIVATIVE_ROWS))
        )


def gas_guess(ideal: Array) -> Array:
    """A δ to start from, given the ideal gas's. A covolume keeps it from overshooting at high pressure."""
    return ideal * (0.4 + ideal) / (0.4 + ideal * (1 + 0.3 * ideal))


class Helmholtz:
    """A Helmholtz equation of state. Its methods take symbols, so they work only inside a `Compiled` formula."""

    def __init__(self, equation: Json) -> None:
        reducing = equation["STATES"]["reducing"]
        self.molar_mass: float = equation["molar_mass"]
        self.T_reducing: float = reducing["T"]
        self.molar_density_reducing: float = reducing["rhomolar"]
        self.rho_reducing: float = reducing["rhomolar"] * equation["molar_mass"]
        self.specific_gas_constant: float = equation["gas_constant"] / equation["molar_mass"]
        blocks = [(block["type"].removeprefix("ResidualHelmholtz"), block) for block in equation["alphar"]]
        blocks = [part for kind, block in blocks for part in _split(kind, block)]
        self.usual = TermSum.of([term for kind, block in blocks if kind in _TABULATED for term in terms_in(block)])
        self._rare = [RareTerms(kind, block) for kind, block in blocks if kind not in _TABULATED]

    def derivatives(self, tau: Value, delta: Array) -> Derivatives:
        parts = [self.usual.derivatives(tau, delta), *(terms(tau, delta) for terms in self._rare)]
        return weighted_sum([1.0] * len(parts), parts)

    def at(self, T: Array, rho: Array) -> Derivatives:
        return self.derivatives(self.T_reducing / T, rho / self.rho_reducing)

    def pressure(self, T: Array, rho: Array) -> Array:
        return self.specific_gas_constant * T * rho * (1 + self.at(T, rho).d)

    def residual_heat_capacity(self, T: Array, rho: Array) -> Array:
        return self.specific_gas_constant * self.at(T, rho).residual_heat_capacity

    def gas_guess(self, T: Array, p: Array) -> Array:
        return self.rho_reducing * gas_guess(self._ideal(T, p))

    def density(self, T: Array, p: Array, guess: Array) -> Array:
        """The root reached from the guess; NaN where it is not converged and stable."""
        tau, ideal, start = self.T_reducing / T, self._ideal(T, p), guess / self.rho_reducing

        def newton(delta: Array) -> tuple[list[Array], Value]:
            state = self.derivatives(tau, delta)
            step = np.clip((ideal - delta * (1 + state.d)) / state.reduced_dp_drho, -0.5 * delta, _LONGEST_STEP)
            return [np.where(state.reduced_dp_drho > 0, delta + step, np.nan)], abs(step) > _LAST_STEP * delta

        def with_every_term(delta: Array) -> Array:
            failed, found = iterate(newton, [delta], most=_MOST_STEPS)
            return np.where(failed, np.nan, found)

        # The kernel's own solver is quicker, but knows only the usual terms.
        if not all(terms.are_local for terms in self._rare):
            self.usual.isotherm(tau, trace_of(tau))
            return self.rho_reducing * with_every_term(start)
        delta = as_array(self.usual.record(Operation.DENSITY, tau, ideal, start))
        if not self._rare:
            return self.rho_reducing * delta
        # Without the rare terms, an isotherm next to the critical point may have no root on this branch.
        near = np.where(delta == delta, delta, start)
        matters = reduce(or_, (terms.matter(tau, near) for terms in self._rare))
        return self.rho_reducing * when(matters, lambda: with_every_term(near), delta)

    def _ideal(self, T: Array, p: Array) -> Array:
        return p * (self.T_reducing / T) / (self.specific_gas_constant * self.rho_reducing * self.T_reducing)
