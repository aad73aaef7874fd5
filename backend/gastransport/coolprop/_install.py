"""Our transport models as CoolProp fluid definitions, written into CoolProp itself."""

import json
import threading

from .._base.fluids import AIR, CF4, CH4, CO, N2, O2, Fluid, find
from .._errors import TransportError
from .._models.pure.registry import default_model
from .._papers import huber_2003, huber_2018
from ._fitted import transport
from ._names import CP
from ._tables import keep_apart

_CRITICAL_TERMS = {CO: huber_2018.GAS.critical, CF4: huber_2003.GAS.critical}
_FALLBACK = "we fall back on CoolProp's own model outside our range, and that would then be lost"
_REFUSED = {
    N2: f"CoolProp scales R14 and other fluids from nitrogen, so their values would move; and {_FALLBACK}",
    O2: _FALLBACK,
    CH4: _FALLBACK,
    AIR: _FALLBACK,
}
_originals: dict[Fluid, str] = {}
_installed: dict[Fluid, str] = {}
_lock = threading.Lock()


def _installable(name: str) -> Fluid:
    fluid = find(name, kind="gas to install")
    if fluid in _REFUSED:
        raise TransportError(
            f"{fluid.formula} cannot be installed: {_REFUSED[fluid]}. Use gastransport.coolprop.PropsSI for it."
        )
    return fluid


def _definition(fluid: Fluid) -> str:
    return _originals.get(fluid) or str(CP.get_fluid_param_string(fluid.coolprop_name, "JSON"))


def fluid_json(fluid: str = "CO") -> str:
    """CoolProp's definition of CO or CF4 with our transport, for `add_fluids_as_JSON` in the same CoolProp version."""
    gas = _installable(fluid)
    definition = json.loads(_definition(gas))
    definition[0]["TRANSPORT"] = transport(default_model(gas), _CRITICAL_TERMS[gas])
    return json.dumps(definition)


def _overwrite(definition: str) -> None:
    before = CP.get_config_bool(CP.OVERWRITE_FLUIDS)
    CP.set_config_bool(CP.OVERWRITE_FLUIDS, True)
    try:
        CP.add_fluids_as_JSON("HEOS", definition)
    finally:
        CP.set_config_bool(CP.OVERWRITE_FLUIDS, before)


def install(fluid: str = "CO") -> None:
    """Give CoolProp our transport for CO, or on request CF4, in this process. A second call does nothing.

    States made earlier keep what they had. CoolProp checks no range, and gives no uncertainty.
    """
    gas = _installable(fluid)
    with _lock:
        if gas not in _originals:
            original, ours = _definition(gas), fluid_json(fluid)
            _overwrite(ours)
            _originals[gas], _installed[gas] = original, ours
            keep_apart(_installed.values())


def uninstall(fluid: str | None = None) -> None:
    """Restore CoolProp's own definition of a fluid, or of all that were installed."""
    with _lock:
        for gas in (CO, CF4) if fluid is None else (find(fluid),):
            if gas in _originals:
                _overwrite(_originals[gas])
                del _originals[gas], _installed[gas]
                keep_apart(_installed.values())
