"""How CoolProp's data is read. Every result is plain, so that it can be kept as JSON."""

import json
import re
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeAlias

from .coolprop_loader import coolprop, listed
from .store import digest

Json: TypeAlias = dict[str, Any]

OUR_MARK = "gastransport-estimate"
_OF_THE_EQUATION = ("STATES", "molar_mass", "gas_constant", "alpha0", "alphar")
_OF_THE_EDGES = ("pS", "pL", "pV", "rhoL", "rhoV", "melting_line")
_TOPICS = {"density": "EOS", "heat_capacity": "EOS", "conductivity": "CONDUCTIVITY", "viscosity": "VISCOSITY"}


@cache
def _bibliography() -> str:
    path = Path(coolprop().__file__).with_name("CoolPropBibTeXLibrary.bib")
    return path.read_text(encoding="utf-8", errors="replace") if path.exists() else ""


@cache
def _with_doi(key: str) -> str:
    entry = _bibliography().partition("{" + key.partition(",")[0] + ",")[2].partition("\n@")[0]
    doi = re.search(r"(?i)\bdoi\s*=\s*\{([^}]+)\}", entry)
    return key + (f", doi:{doi[1]}" if doi else "")


def stamp(name: str, definition: str | None = None) -> str:
    """It changes with the fluid's definition, and with any setting that could change a value."""
    settings = json.loads(coolprop().get_config_as_json_string())
    that_count = {key: value for key, value in settings.items() if type(value) is not str and "OVERWRITE" not in key}
    return digest(definition or coolprop().get_fluid_param_string(name, "JSON"), that_count)


def fluid(name: str) -> Json:
    """The fields of a `FluidRecord`."""
    stock = coolprop()
    text, state = stock.get_fluid_param_string(name, "JSON"), stock.AbstractState("HEOS", name)
    (definition,) = json.loads(text)
    # Of several models, CoolProp takes the first.
    transport = {key: one[0] if isinstance(one, list) else one for key, one in definition.get("TRANSPORT", {}).items()}
    # A model that we wrote into CoolProp is no reference for us.
    transport = {key: one for key, one in transport.items() if OUR_MARK not in str(one)}
    return {
        "cas": state.fluid_param_string("CAS"),
        "molar_mass": state.molar_mass(),
        "T_critical": state.T_critical(),
        "p_critical": state.p_critical(),
        "molar_density_critical": state.rhomolar_critical(),
        "acentric_factor": state.acentric_factor(),
        "T_triple": state.Tmin(),
        "T_max": state.Tmax(),
        "p_max": state.pmax(),
        "is_blend": state.fluid_param_string("pure") != "true",
        "equation": {key: definition["EOS"][0][key] for key in _OF_THE_EQUATION},
        "edges": {key: line for key, line in definition["ANCILLARIES"].items() if key in _OF_THE_EDGES},
        "sources": {output: _with_doi(stock.get_BibTeXKey(name, topic)) for output, topic in _TOPICS.items()},
        "methods": {key: one.get("type", "correlation") for key, one in transport.items() if isinstance(one, dict)},
        "formula": state.fluid_param_string("formula"),
        "version": stock.get_global_param_string("version"),
        "scaled_from": re.findall(r'"reference_fluid": "(.*?)"', json.dumps(transport)),
        "stamp": stamp(name, text),
    }


def aliases(name: str) -> Json:
    read = coolprop().get_fluid_param_string
    return {"names": [*coolprop().get_aliases(name), read(name, "CAS")], "formula": read(name, "formula")}


def pair(numbers: str) -> Json:
    """For two CAS numbers with & between, in the order in which CoolProp files them. It is empty if they fail."""
    with suppress(ValueError):
        read = coolprop().AbstractState("HEOS", numbers).get_binary_interaction_double
        found = {key: read(0, 1, key) for key in ("betaT", "gammaT", "betaV", "gammaV", "Fij")}
        function = coolprop().get_mixture_binary_pair_data(*numbers.split("&"), "function") if found["Fij"] else None
        return {**found, "function": function}
    return {}


def mixture(name: str) -> Json:
    """The `parts` of a predefined mixture, or CoolProp's `error`."""
    try:
        state = coolprop().AbstractState("HEOS", name.upper())
    except ValueError as error:
        return {"error": str(error)}
    return {"parts": list(zip(state.fluid_names(), state.get_mole_fractions(), strict=True))}


def keys(kind: str) -> list[str]:
    """All that the reader of this name can be asked for."""
    if kind == "mixture":
        return [name for name in listed("predefined_mixtures") if name.endswith(".mix")]
    return listed("mixture_binary_pairs_list" if kind == "pair" else "FluidsList")


READERS = {"fluid": fluid, "aliases": aliases, "pair": pair, "mixture": mixture}
