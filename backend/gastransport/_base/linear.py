"""Small symmetric matrices whose elements are numbers, arrays of states or symbols."""

from collections.abc import Sequence

from .numeric import Value


def eliminated(lower: Sequence[Sequence[Value]], vector: Sequence[Value]) -> tuple[list[Value], list[Value]]:
    """The pivots, and the vector after Gaussian elimination. `lower` has each row up to the diagonal."""
    rows, rest = [list(row) for row in lower], list(vector)
    for k in range(len(rows) - 1):
        inverse = -1 / rows[k][k]
        for i in range(k + 1, len(rows)):
            factor = rows[i][k] * inverse
            rest[i] = rest[i] + factor * rest[k]
            for j in range(k + 1, i + 1):
                rows[i][j] = rows[i][j] + factor * rows[j][k]
    return [row[-1] for row in rows], rest
