"""Figures, drawn without a display."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from .._base.destination import destination
from .._base.numeric import Array, Mask
from .._errors import TransportError, import_extra

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# A package has its colour and marker in every plot. Our own models share the rest.
_PACKAGES = {"CoolProp": 0, "DIPPR": 1, "VDI": 2, "Cantera": 3, "REFPROP": 4}
_MARKERS = "osD^v<>PXh"
_MODELS = range(len(_PACKAGES), len(_MARKERS))
_MOST_WITH_FULL_BANDS = 6


def _format(path: str) -> str:
    suffix = Path(path).suffix.lower()
    if suffix not in (".png", ".svg"):
        raise TransportError(f"A plot is written as .png or .svg, but the file is {path!r}.")
    return suffix[1:]


def new_figure(path: str) -> tuple[Figure, Axes]:
    """An empty figure and its axes, once it is known that it can be saved under this name."""
    _format(path)
    figure = import_extra("matplotlib.figure", "plot").Figure(figsize=(7.5, 4.8), layout="constrained")
    axes = figure.subplots()
    axes.grid(alpha=0.3)
    return figure, axes


def save_figure(figure: Figure, path: str) -> None:
    with destination(path) as file:
        figure.savefig(file, format=_format(path), dpi=130)


def draw_curves(axes: Axes, x: Array, labels: Sequence[str], values: Array, spreads: Array, extrapolated: Mask) -> None:
    """Draw a curve with its band for each row of the arrays. `x` must rise."""
    is_crowded = len(labels) > _MOST_WITH_FULL_BANDS
    shades = import_extra("matplotlib", "plot").colormaps["turbo"](np.linspace(0.04, 0.96, len(labels)))
    for number, (label, value, spread, outside) in enumerate(zip(labels, values, spreads, extrapolated, strict=True)):
        style = {"color": shades[number] if is_crowded else f"C{number}", "linewidth": 1.1 if is_crowded else 1.5}
        axes.plot(x, np.where(outside, np.nan, value), label=label, **style)
        if outside.any():
            with_neighbours = np.convolve(outside, [1, 1, 1])[1:-1] > 0
            axes.plot(x, np.where(with_neighbours, value, np.nan), linestyle="--", **style)
        # Many bands would merge into one, so only the first and the last are drawn.
        if not is_crowded or number in (0, len(labels) - 1):
            band = (value * np.maximum(1 - spread, 0.0), value * (1 + spread))
            axes.fill_between(x, *band, color=style["color"], alpha=0.2, linewidth=0)
    if extrapolated.any():
        axes.plot([], [], "--", color="0.3", label="extrapolated")
    beside = {"loc": "center left", "bbox_to_anchor": (1, 0.5), "fontsize": "x-small"}
    axes.legend(**(beside if is_crowded else {}))


def draw_deviations(
    axes: Axes, T: Array, band: Array, deviations: Mapping[str, Array], points: bool = False, one_pressure: bool = True
) -> None:
    """Draw relative deviations against temperature, over our band, which joins only the states of one pressure."""
    order = np.argsort(T)
    if one_pressure and len(T) > 1:
        axes.fill_between(T[order], -100 * band[order], 100 * band[order], color="0.85", label="our uncertainty")
    else:
        axes.vlines(T, -100 * band, 100 * band, color="0.85", linewidth=6, zorder=1, label="our uncertainty")
    axes.axhline(0, color="0.4", linewidth=0.8)
    models = [label for label in deviations if label.rstrip("*") not in _PACKAGES]
    for label, deviation in deviations.items():
        number = _MODELS[models.index(label) % len(_MODELS)] if label in models else _PACKAGES[label.rstrip("*")]
        if np.isfinite(deviation).any():
            style = {"linestyle": "", "marker": _MARKERS[number], "markersize": 4} if points else {}
            # A star marks an echo of the default.
            style = {"linestyle": ":" if label.endswith("*") else "-"} | style
            axes.plot(T[order], 100 * deviation[order], label=label, color=f"C{number}", **style)
    axes.legend(fontsize="small")
