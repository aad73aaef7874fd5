"""Humid air as a composition."""

from functools import partial
from typing import Any, Literal

from ._base.composition import MoleFractions
from ._boundary import containers
from ._boundary.blocks import Job
from ._errors import TransportError, unknown_choice
from ._models.water_vapour import MEASURES, water_fraction


def humid_air(
    T: object,
    p: object,
    relative_humidity: object = None,
    *,
    dew_point: object = None,
    humidity_ratio: object = None,
    over: Literal["ice", "water"] = "ice",
    out_of_range: Literal["raise", "nan"] = "raise",
) -> dict[str, Any]:
    """The mole fractions of air and water, to give as the fluid of any query.

    `T` is in K and `p` in Pa, unless they carry a unit. Air that cannot exist is an error, or NaN with
    `out_of_range="nan"`.

    Give one of `relative_humidity` (0 to 1, or in percent as a quantity), `dew_point` and `humidity_ratio` (kg of
    water for each kg of dry air). Below 0.01 °C, relative humidity and dew point are over ice, as in CoolProp's
    `HAPropsSI`. Weather services state them over supercooled water: for those, set `over="water"`.

    >>> round(humid_air(298.15, 101325, relative_humidity=0.6)["H2O"], 4)
    0.0189
    """
    measures = zip(MEASURES, (relative_humidity, dew_point, humidity_ratio), strict=True)
    given = {name: value for name, value in measures if value is not None}
    if len(given) != 1:
        raise TransportError(f"Give exactly one of {', '.join(MEASURES)}.")
    if over not in ("ice", "water"):
        raise unknown_choice("value of over", over, ("ice", "water"))
    if out_of_range not in ("raise", "nan"):
        raise unknown_choice("out_of_range", out_of_range, ("raise", "nan"))
    (measure,) = given
    make_job = partial(Job, partial(water_fraction, measure, over == "ice"), 1, out_of_range, "Humid air")
    (water,) = containers.evaluate(make_job, {"T": T, "p": p, **given}, [("H2O", None)], 1.0)
    return MoleFractions(Air=1 - water, H2O=water)
