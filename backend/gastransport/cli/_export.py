"""The command `export`: a model as C source, or as CoolProp's definition of a fluid."""

import shlex
from argparse import Namespace
from pathlib import Path

from .._base.destination import destination
from .._errors import TransportError
from .._export.files import write_files
from ._values import limits
from .files.output import tell


def _as_c(options: Namespace) -> None:
    given = {"FLUID": options.fluid, "--T": options.T, "--p": options.p, "-o": options.output}
    if lacking := [name for name, value in given.items() if not value]:
        raise TransportError(
            f"An export to C also needs {' and '.join(lacking)}, as in: gastransport export CO2 --T 280:340K "
            "--p 60:150bar -o co2.c"
        )
    words = ["gastransport", "export", options.fluid, "--T", options.T, "--p", options.p]
    words += [word for name in ("model", "basis") if (value := getattr(options, name)) for word in (f"--{name}", value)]
    command = shlex.join([*words, "-o", Path(options.output).name])
    ranges = limits("T", options.T, "300:1500K"), limits("p", options.p, "1:100bar")
    source, header = write_files(
        options.fluid, options.output, *ranges, options.model, options.basis or "mole", command
    )
    tell(f"wrote {source} ({source.stat().st_size / 1000:,.0f} kB) and {header}")


def export(options: Namespace) -> None:
    if options.T or options.p or Path(options.output or "").suffix.lower() in (".c", ".h", ".cpp"):
        _as_c(options)
        return
    if options.model or options.basis:
        raise TransportError("--model and --basis are for an export to C, which also takes --T and --p.")
    from ..coolprop import fluid_json

    with destination(options.output) as file:
        file.write(fluid_json(options.fluid or "CO").encode() + b"\n")
