"""The papers' tables, in their printed units."""

import csv
from pathlib import Path

import numpy as np

from gastransport._base.numeric import Array

TABLES = Path(__file__).parent.with_name("tables")


def table(name: str, *columns: str) -> tuple[Array, ...]:
    """The named columns, at the rows where all of them could be read."""
    with (TABLES / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        rows = [[float(row[c]) for c in columns] for row in csv.DictReader(file) if all(row[c] for c in columns)]
    return tuple(np.array(rows).T)


HANLEY_ELY_PROPERTIES = {"N2": "hanley-ely-1973-table4-N2", "O2": "hanley-ely-1973-table5-O2"}
HANLEY_ELY_INTEGRALS = {"N2": "hanley-ely-1973-table6-N2", "O2": "hanley-ely-1973-table7-O2"}
INTEGRAL_ORDERS = ((1, 1), (1, 2), (2, 2), (1, 3), (2, 3), (3, 3))
