"""The command `fit`."""

from argparse import Namespace

from .._errors import TransportError
from .._fitting import fit as fitted
from .._fitting.fitting import POOR_FROM
from ._values import axis, limits
from .files.output import tell, write_text

FORMATS = ("text", "json", "openfoam")


def fit(options: Namespace) -> None:
    T = limits("T", options.T, "300:1500K")
    pressures = axis("p", options.p).values if options.p else [None]
    if len(pressures) > 1:
        raise TransportError("fit takes one pressure.")
    choices = {name: getattr(options, name) for name in ("form", "degree", "model", "eos")}
    found = fitted(options.fluid, T, pressures[0], basis=options.basis or "mole", **choices)
    text = {"text": found.__str__, "json": found.json, "openfoam": found.openfoam}[options.format]()
    write_text(options.output, text + "\n")
    if options.format == "openfoam" and (found.eucken_error or 0) > POOR_FROM:
        tell(
            f"warning: OpenFOAM's Sutherland model will be off by up to {found.eucken_error:.0%} in conductivity, "
            "which it derives from viscosity. --form polynomial fits both."
        )
    if options.format == "openfoam" and (found.density_error or 0) > POOR_FROM:
        tell(
            f"warning: OpenFOAM's equation of state will be off by up to {found.density_error:.0%} in density. "
            "'gastransport export' writes the exact density as C."
        )
