"""What the attributes of a DataArray, a pandas object or a variable in a file say about its numbers."""

from __future__ import annotations

import re
from collections.abc import Hashable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from .._errors import TransportError
from .units import is_instance, parse_unit

if TYPE_CHECKING:
    from pint import Unit

_FILLS = ("_FillValue", "missing_value")
_LIMITS = ("valid_range", "valid_min", "valid_max")
_PACKING = {"scale_factor": 1, "add_offset": 0}
# The CF conventions let a unit start with a number, or be one: "100 Pa", "1e-9 mol mol-1", "1e-6".
_SCALED = re.compile(r"((?:\d++\.?\d*+|\.\d+)(?:[eE][-+]?\d+)?|10\^?-\d+)(?:[ *]++(\S.*))?")
_PARTS_PER = {"ppm": 1e-6, "ppb": 1e-9, "ppt": 1e-12}


def unit_texts(attributes: Mapping[Hashable, object], column: Hashable = None) -> list[object]:
    """The values of "units", "Unit" and their like. A table may keep them in a dict, by column."""
    texts = [text for key, text in attributes.items() if str(key).strip().lower() in ("unit", "units")]
    texts = [text.get(column, text) if isinstance(text, Mapping) else text for text in texts]
    return [text for text in texts if text is not None]


def _factor_and_unit(text: object) -> tuple[float, str]:
    written = (text.decode(errors="replace") if isinstance(text, bytes) else str(text)).strip()
    # Alone, ppt may also be parts per thousand.
    if written.lower() != "ppt" and (factor := _PARTS_PER.get(written.lower().removesuffix("v"))):
        return factor, "1"
    match = _SCALED.fullmatch(written)
    return (float(re.sub(r"^10\^?-", "1e-", match[1])), match[2] or "1") if match else (1.0, written)


def stated_unit(name: str, attributes: Mapping[Hashable, object], column: Hashable = None) -> tuple[float, Unit | None]:
    """The pint unit that the attributes state, if any, and the factor that takes the numbers to it."""
    texts = unit_texts(attributes, column)
    units = {(factor, parse_unit(text, name)) for factor, text in map(_factor_and_unit, texts)}
    if len(units) > 1:
        raise TransportError(f"The attributes of {name} state different units, {texts}. Remove the wrong one.")
    return units.pop() if units else (1.0, None)


def _valid_range(attributes: Mapping[Hashable, Any], encoding: Mapping[Hashable, Any]) -> tuple[Any, Any]:
    """xarray unpacks the values but not their limits, which the CF conventions give in the packed type."""
    limits = np.ravel(attributes.get("valid_range", ()))
    ends = list(limits) if len(limits) == 2 else [attributes.get(key) for key in _LIMITS[1:]]
    scale, offset = (float(np.ravel(encoding.get(key, neutral))[0]) for key, neutral in _PACKING.items())
    stored = np.dtype(encoding.get("dtype", float)).kind

    def unpacked(given: Any, outwards: int) -> Any:
        end = np.ravel(given)[0]
        if not isinstance(end, np.number):
            return outwards * np.sign(scale) * np.inf
        if (scale, offset) == (1, 0) or (stored != "f" and end.dtype.kind == "f"):
            return end
        # Half a step keeps a value at the limit inside, however it was rounded.
        return (float(end) + (outwards / 2 if stored != "f" else 0)) * scale + offset

    low, high = sorted(map(unpacked, ends, (-1, 1)))
    return low, high


def _are_all_outside(values: Any, is_outside: Any) -> bool:
    """Whether every value is outside the range. One value throughout does not count: it may mark missing data."""
    known = np.ma.compressed(np.ma.masked_invalid(values))
    return bool(is_outside.sum() >= len(known) > 0 and known.min() < known.max())


def without_fills(name: str, values: Any, attributes: Mapping[Hashable, Any], encoding: Mapping[Hashable, Any]) -> Any:
    """The values, masked where they hold a fill value or leave their valid range. Packed ones are refused."""
    for key, neutral in _PACKING.items():
        if np.any(attributes.get(key, neutral) != neutral):
            raise TransportError(
                f"{name} has the attribute {key}, so its numbers may still be packed. "
                "Decode them, as xarray.decode_cf does, or remove the attribute."
            )
    fills = [fill for key in _FILLS if key in attributes for fill in np.ravel(attributes[key])]
    has_limits = any(key in attributes for key in _LIMITS)
    if not (fills or has_limits) or values.dtype.kind not in "iuf":
        return values
    kind = values.dtype if values.dtype.kind == "f" else float
    missing = np.isin(values, np.array(fills, kind))
    if has_limits:
        low, high = np.array(_valid_range(attributes, encoding), kind)
        is_outside = (values < low) | (values > high)
        if isinstance(values, np.ndarray) and _are_all_outside(values, is_outside):
            raise TransportError(
                f"All of {name} lies outside the valid range of its attributes, {low:g} to {high:g}. If those are from "
                f"before it was unpacked or converted, remove them."
            )
        missing = missing | is_outside
    return np.ma.masked_where(missing, values) if isinstance(values, np.ndarray) else np.where(missing, np.nan, values)


def file_variable(value: Any) -> tuple[Any, Mapping[Hashable, Any]] | None:
    """The values of a netCDF, HDF5 or Zarr variable, and those of its attributes that its reader has not applied."""
    if is_instance(value, "netCDF4", "Variable"):
        attributes, masks, unpacks = value.__dict__, value.mask, value.scale
    elif is_instance(value, "scipy.io", "netcdf_variable"):
        attributes, masks, unpacks = vars(value)["_attributes"], value.maskandscale, value.maskandscale
    elif isinstance(getattr(value, "attrs", None), Mapping) and hasattr(value, "dtype"):
        attributes, masks, unpacks = value.attrs, False, False
    else:
        return None
    applied = [*(_FILLS + _LIMITS if masks else ()), *(_PACKING if unpacks else ())]
    return np.asanyarray(value[...]), {key: item for key, item in attributes.items() if key not in applied}
