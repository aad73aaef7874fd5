"""The columns of `compare`: each model and peer, and which of them rest on the same source."""

import re
import warnings
from dataclasses import dataclass

import numpy as np

from .._base.bibtex import works_in
from .._base.numeric import Array
from .._engine.dispatch import explanation
from .._engine.medium import Medium, chosen
from .._errors import TransportError
from .._papers.coolprop_calls import NAME as COOLPROP
from .._queries import models
from ._peers import PEERS, installed_peers, refprop_sources
from ._results import results
from .files.output import tell

DEFAULT = "default"
# Two independent sources do not agree this closely at most of several states. A fit to another's values does.
_ECHO, _SEVERAL = 0.001, 3
# At a single state, only the same formula agrees this closely.
_IDENTICAL = 2e-5
# Models that share only so small a part of the value still check each other.
_SLIGHT_EXCESS = 0.05
# The first papers are REFPROP's own models. The dilute gas of the others is a fit to it.
_IN_REFPROP, _DILUTE_GAS_FROM_REFPROP = {"huber-2018", "akasaka-2023"}, {"martinek-2025", "li-2024"}
# These give a value no more than a shape, a density or a parameter.
_AUXILIARY = re.compile(r"^(Its continuation|Lennard-Jones|Density)|density: ")


@dataclass(frozen=True)
class Candidate:
    values: Array
    sources: frozenset[str]  # names of papers and programs


def _ours(medium: Medium, output: str, T: Array, p: Array | None) -> tuple[str, Candidate]:
    """Our values as a candidate, with the names of the papers that they come from at these states."""
    values = results(medium, output, T, p, None).values
    if not (known := np.isfinite(values)).any():
        return medium.engine.model.name, Candidate(values, frozenset())
    with warnings.catch_warnings(action="ignore"):
        found = whole = explanation(medium, output, T[known], None if p is None else p[known], None, "nan")
        if p is not None and (np.abs(whole.excess) < _SLIGHT_EXCESS * whole.value).all():
            found = explanation(medium, output, T[known], np.zeros(known.sum()), None, "nan")
    papers = set(found.model.split(" + ")) - {"kinetic-theory"}
    if len(medium.composition) == 1:
        # CoolProp names some papers otherwise than we do, so the works that they cite count too.
        papers |= {work.key for text in found.citations if not _AUXILIARY.search(text) for work in works_in(text)}
        is_dilute = (np.abs(found.excess) < np.abs(found.dilute)).any()
        if papers & _IN_REFPROP:
            papers.add("REFPROP")
        elif papers & _DILUTE_GAS_FROM_REFPROP and is_dilute:
            papers.update(refprop_sources(medium.composition[0][0], output))
    return whole.model, Candidate(values, frozenset(papers))


def candidates(medium: Medium, output: str, T: Array, p: Array | None) -> tuple[str, dict[str, Candidate]]:
    """The papers of our default, and every column that has a value. The default comes first, as `DEFAULT`."""
    papers, default = _ours(medium, output, T, p)
    found, (fluid, _), is_pure = {DEFAULT: default}, medium.composition[0], len(medium.composition) == 1
    if not medium.engine.model.components:
        for model in models(fluid.formula)[:-1]:
            if output in model.ranges and model.name != COOLPROP:
                found[model.name] = _ours(chosen(fluid.formula, model.name), output, T, p)[1]
    peers, pressures = installed_peers(), np.zeros_like(T) if p is None else p
    if missing := [peer.name for peer in PEERS if peer not in peers]:
        tell(f'note: {", ".join(missing)} not installed. In a clone of gastransport, run: pip install ".[peers]"')
    for peer in peers:
        if is_pure:
            values = peer.evaluate(fluid, output, T, pressures)
            found[peer.name] = Candidate(values, frozenset(peer.sources(fluid, output)))
        elif peer.of_mixture:
            found[peer.name] = Candidate(peer.of_mixture(medium.composition, output, T, pressures), frozenset())
    found = {name: one for name, one in found.items() if np.isfinite(one.values).any()}
    if not found:
        raise TransportError(f"No model has a {output} for {medium.fluid.formula} at these states. Check their units.")
    return papers, found


def _share_a_source(one: Candidate, other: Candidate) -> bool:
    differences = np.abs(one.values / other.values - 1)
    differences = differences[np.isfinite(differences)]
    is_echo = len(differences) and np.median(differences) < (_ECHO if len(differences) >= _SEVERAL else _IDENTICAL)
    return bool(one.sources & other.sources) or bool(is_echo)


def sharing(found: dict[str, Candidate]) -> list[list[str]]:
    """Groups of two or more columns that share a source with the first of them."""
    groups, left = [], list(found)
    while left:
        first, *others = left
        alike = [name for name in others if _share_a_source(found[first], found[name])]
        groups += [[first, *alike]] if alike else []
        left = [name for name in others if name not in alike]
    return groups
