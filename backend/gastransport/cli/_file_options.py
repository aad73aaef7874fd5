"""The options that say how a table of states is to be read."""

from argparse import ArgumentParser, Namespace

from .._boundary.units import ABSOLUTE, split_reference
from .._errors import TransportError
from .files.humidity import RATIO_UNITS
from .files.request import HUMIDITIES, QUANTITIES, Request, option_of
from .files.units import number_and_unit, unit_for

_DECIMAL_MARKS = {"point": ".", "comma": ","}
_ROLES = (*QUANTITIES, *HUMIDITIES, "fluid", "value", "Q")


def add_file_options(parser: ArgumentParser, measured: bool) -> None:
    group = parser.add_argument_group("reading the file")
    for role, meaning in (QUANTITIES | ({"value": "measured"} if measured else {})).items():
        group.add_argument(f"--{role}-column", metavar="HEADING", help=f"the {meaning} column")
        group.add_argument(f"--{role}-unit", metavar="UNIT", help="its unit, whatever the file says")
    group.add_argument("--fluid-column", metavar="HEADING", help="the column that names each row's fluid, or none")
    if not measured:
        group.add_argument("--rh-column", metavar="HEADING", help="relative humidity, which makes each row humid air")
        group.add_argument(
            "--rh-unit", choices=("percent", "%", "fraction"), metavar="UNIT", help="percent or fraction"
        )
        group.add_argument("--dew-point-column", metavar="HEADING", help="the dew point, in place of --rh-column")
        group.add_argument("--dew-point-unit", metavar="UNIT", help="its unit, whatever the file says")
        group.add_argument("--humidity-ratio-column", metavar="HEADING", help="the mass of water for that of dry air")
        group.add_argument("--humidity-ratio-unit", choices=RATIO_UNITS, metavar="UNIT", help=", ".join(RATIO_UNITS))
    group.add_argument(
        "--column",
        action="append",
        default=[],
        metavar="HEADING=COMPONENT",
        help="which component a column holds, or HEADING=none to ignore it; it may be repeated",
    )
    group.add_argument("--ambient", metavar="P", help="the pressure to add to a gauge pressure, such as 1.013bar")
    group.add_argument("--header-row", type=int, metavar="N", help="the line of the headings, counted from 1")
    group.add_argument("--sheet", help="a workbook's sheet, by name or number")
    group.add_argument("--decimal", choices=_DECIMAL_MARKS, help="the decimal mark, where the file leaves it in doubt")
    group.add_argument("--encoding", help="if it is not UTF-8, UTF-16 or Windows-1252")


def _ambient(options: Namespace) -> float | None:
    if options.ambient is None:
        return None
    number, unit = number_and_unit(options.ambient, "--ambient")
    if not 0 <= number < 1e12 or (number and not unit):
        raise TransportError(
            f"--ambient must be an absolute pressure with its unit, such as 1.013bar, but it is {options.ambient}."
        )
    return float(unit_for("p", unit, "--ambient").conversion(number))


def common_temperature(options: Namespace) -> float | None:
    """`--T`, in K."""
    if not options.T:
        return None
    number, unit = number_and_unit(options.T, "--T")
    return float(unit_for("T", unit, "--T").conversion(number))


def common_pressure(options: Namespace) -> float | None:
    """`--p`, in Pa."""
    if not options.p:
        return None
    number, written = number_and_unit(options.p, "--p")
    ambient, (unit, reference) = _ambient(options), split_reference(written)
    if ambient and reference == ABSOLUTE:
        raise TransportError(f"--p {options.p} is an absolute pressure already. Leave out --ambient.")
    if ambient is None and reference not in (None, ABSOLUTE):
        raise TransportError(f"--p {options.p} is a gauge pressure. Set --ambient, such as --ambient 1.013bar.")
    return float(unit_for("p", unit, "--p").conversion(number)) + (ambient or 0.0)


def _components(options: Namespace) -> dict[str, str | None]:
    found: dict[str, str | None] = {}
    for text in options.column:
        heading, _, name = map(str.strip, text.rpartition("="))
        if not (heading and name):
            raise TransportError(f"--column must be HEADING=COMPONENT or HEADING=none, but it is {text!r}.")
        found[heading] = None if name.lower() in ("none", "ignore") else name
    return found


def request_from(options: Namespace, measured: tuple[str, ...] = ()) -> Request:
    given = vars(options)
    if options.header_row is not None and options.header_row < 1:
        raise TransportError("--header-row counts from 1.")
    return Request(
        headings={option_of(name): value for name in _ROLES if (value := given.get(f"{name}_column"))},
        components=_components(options),
        units={option_of(name): value for name in _ROLES if (value := given.get(f"{name}_unit"))},
        header_row=options.header_row,
        sheet=options.sheet,
        encoding=options.encoding,
        decimal=_DECIMAL_MARKS.get(options.decimal),
        ambient=_ambient(options),
        basis=options.basis,
        has_pressure=bool(options.p),
        has_temperature=bool(options.T),
        has_quality=bool(given.get("Q")),
        fluid=options.fluid,
        measured=measured,
    )
