"""Our values against those of one paper."""

import csv
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from gastransport._base.numeric import Array, Mask


@dataclass(frozen=True)
class Comparison:
    """One paper's values of one substance. Deviations are relative to the measured value, and the band to ours."""

    source: str
    substance: str
    output: str
    ours: Array
    band: Array
    is_critical: Mask
    peers: dict[str, Array]

    @property
    def is_mixture(self) -> bool:
        return "+" in self.substance or "mixtures" in self.substance

    @property
    def inside(self) -> Mask:
        return np.abs(self.ours) <= self.band * (1 + self.ours)

    def where(self, kept: Mask) -> "Comparison":
        peers = {name: deviations[kept] for name, deviations in self.peers.items()}
        return replace(
            self, ours=self.ours[kept], band=self.band[kept], is_critical=self.is_critical[kept], peers=peers
        )

    @property
    def answered(self) -> "Comparison":
        return self.where(np.isfinite(self.band))

    @property
    def outside_critical_region(self) -> "Comparison":
        return self.where(np.isfinite(self.band) & ~self.is_critical)


def rows_of(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def cited(source: dict[str, str]) -> str:
    name = f"{source['authors'].split(',')[0].replace('; ', ' and ')} {source['year']}".strip()
    name = name.replace("various", f"Compiled by {source['file'].partition('-')[0].title()} et al.")
    doi = source["doi"].replace("(", "%28").replace(")", "%29")
    return f"[{name}](https://doi.org/{doi})" if doi else name


def statistics(deviations: Array, counted: bool = False) -> str:
    known = 100 * deviations[np.isfinite(deviations)]
    if not known.size:
        return "no value"
    count = "" if known.size == deviations.size and not counted else f" (n = {known.size})"
    return f"{known.mean():+.2f} / {np.abs(known).mean():.2f} / {known[np.abs(known).argmax()]:+.2f}{count}"
