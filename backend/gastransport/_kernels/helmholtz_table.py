"""The coefficients of a residual Helmholtz energy, laid out for the kernels in `helmholtz`."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import combinations_with_replacement
from typing import NamedTuple

from .operations import SCRATCH_ROWS

# A table starts with these counts. Then come the recipes for the powers of τ, and then each group with its terms.
POWERS, GROUPS, HIGHEST_POWER, HEADER = range(4)
# A power of τ is exp(t ln τ), or the product of two earlier ones if their places are not negative.
POWER_T, POWER_FIRST, POWER_SECOND, POWER_SIZE = range(4)
# A group's terms share the factor exp(−g δˡ − η (δ − ε)²).
GROUP_TERMS, GROUP_L, GROUP_G, GROUP_ETA, GROUP_EPSILON, GROUP_SIZE = range(6)
TERM_N, TERM_POWER, TERM_D, TERM_REAL_D, TERM_T, TERM_BETA, TERM_GAMMA, TERM_SIZE = range(8)


class Term(NamedTuple):
    """n τᵗ δᵈ exp(−g δˡ − η (δ − ε)² − β (τ − γ)²), with either g or η zero."""

    n: float
    t: float
    d: int
    l: int = 0  # noqa: E741
    g: float = 0.0
    eta: float = 0.0
    epsilon: float = 0.0
    beta: float = 0.0
    gamma: float = 0.0


def term_count(table: tuple[int | float, ...]) -> int:
    recipes, groups = POWER_SIZE * table[POWERS], GROUP_SIZE * table[GROUPS]
    return int(len(table) - HEADER - recipes - groups) // TERM_SIZE


def table_of(terms: Iterable[Term]) -> tuple[int | float, ...]:
    groups = defaultdict(list)
    for term in terms:
        groups[term.l, float(term.g), float(term.eta), float(term.epsilon)].append(term)
    every = [term for group in groups.values() for term in group]
    exponents = [0.0, 1.0, *sorted({float(term.t) for term in every} - {0.0, 1.0}, key=abs)]
    highest = max((max(term.d, term.l) for term in every), default=0)
    if max(len(exponents), highest + 1) > SCRATCH_ROWS:
        raise NotImplementedError("too many powers")
    words: list[int | float] = [len(exponents) - 2, len(groups), highest]
    for count, t in enumerate(exponents[2:], 2):
        pairs = combinations_with_replacement(range(count), 2)
        words += [t, *next(((i, j) for i, j in pairs if abs(exponents[i] + exponents[j] - t) < 1e-14), (-1, -1))]
    for key, group in groups.items():
        words += [len(group), *key]
        for n, t, d, *_, beta, gamma in group:
            words += [float(n), exponents.index(t), int(d), *map(float, (d, t, beta, gamma))]
    return tuple(words)
