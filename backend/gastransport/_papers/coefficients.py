"""The coefficients of a paper that covers many fluids. They stand in a JSON file beside its own."""

import json
from functools import cache
from pathlib import Path

from .._base.fluids import Fluid
from .._base.reading import Json


@cache
def _table(paper_file: str) -> dict[str, Json]:
    return dict(json.loads(Path(paper_file).with_suffix(".json").read_text(encoding="utf-8"))["fluids"])


def coefficients_of(paper_file: str, fluid: Fluid) -> Json:
    """It is empty if the paper lacks the fluid."""
    return _table(paper_file).get(fluid.coolprop_name, {})
