"""All that we know of CoolProp's fluids, pairs and mixtures.

Importing CoolProp takes seconds, so we keep a copy of its data on disk. Once it is imported, a program may have changed
it, so then we read CoolProp itself.
"""

import json
import os
import sys
from collections.abc import Collection
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec

from . import reading, store
from .coolprop_loader import cached
from .package_files import PACKAGE, code_digest
from .reading import Json


@dataclass(frozen=True)
class FluidRecord:
    """CoolProp's data for one fluid, in molar SI units."""

    cas: str
    molar_mass: float
    T_critical: float
    p_critical: float
    molar_density_critical: float
    acentric_factor: float
    T_triple: float  # where its equation starts
    T_max: float
    p_max: float
    is_blend: bool  # such as R407C, which boils over a band
    equation: Json  # its Helmholtz energy
    edges: Json  # CoolProp's short equations for melting, and for a blend's boiling
    saturation: Json  # our own series for it
    sources: dict[str, str]  # by output
    transport: dict[str, list[Json]]  # by output: its models, of which CoolProp uses the first
    formula: str
    version: str  # of CoolProp
    stamp: str

    @property
    def scaled_from(self) -> list[str]:
        """The fluids that its transport models use."""
        blocks = (block for models in self.transport.values() for block in models)
        return [block["reference_fluid"] for block in blocks if "reference_fluid" in block]


@cache
def installation() -> str:
    """A hash of CoolProp's files, of the variables that it reads at its start, and of our own code."""
    spec = find_spec("CoolProp")
    folders = filter(os.path.isdir, spec.submodule_search_locations or ()) if spec else ()
    files = [(entry.name, entry.stat()) for folder in folders for entry in os.scandir(folder) if entry.is_file()]
    return store.digest(
        sorted((name, status.st_size, int(status.st_mtime)) for name, status in files),
        sorted(item for item in os.environ.items() if item[0].startswith("COOLPROP")),
        code_digest(PACKAGE),
    )


@cache
def _stored() -> Json | None:
    name = f"records-{installation()}"
    if content := store.load(name):
        return dict(json.loads(content))
    # All is read in one go, straight after our own import, since only then is CoolProp known to be unchanged.
    if "CoolProp" not in sys.modules:
        everything = {kind: {key: read(key) for key in reading.keys(kind)} for kind, read in reading.READERS.items()}
        store.save(name, json.dumps(everything).encode())
    return None


def _copy() -> Json | None:
    return None if "CoolProp" in sys.modules else _stored()


def keys(kind: str) -> Collection[str]:
    """`kind` is one of `reading.READERS`."""
    return copy[kind] if (copy := _copy()) else reading.keys(kind)


def entry(kind: str, key: str) -> Json:
    return copy[kind][key] if (copy := _copy()) and key in copy[kind] else reading.READERS[kind](key)


@cached
def record_named(name: str) -> FluidRecord:
    return FluidRecord(**entry("fluid", name))
