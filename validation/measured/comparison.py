"""Our values against those of one paper."""

import csv
import warnings
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

import gastransport as gt
from gastransport._base.composition import parts_of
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


def explained(row: dict[str, str], model: str | None = None) -> gt.Explanation:
    """Our value at a measured state. The first component is the one that diffuses."""
    fluid, output = row["composition"], row["property"]
    species = parts_of(fluid)[0][0] if output == "diffusivity" else None
    p, rho = (float(row[key]) if row[key] else None for key in ("p_Pa", "rho_kg_m3"))
    with warnings.catch_warnings(action="ignore", category=gt.TransportWarning):
        state = float(row["T_K"]), p, None if p else rho
        return gt.explain(fluid, *state, output=output, species=species, model=model, out_of_range="nan")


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
