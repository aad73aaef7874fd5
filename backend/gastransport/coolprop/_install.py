"""Our transport models as CoolProp fluid definitions, written into CoolProp itself."""

import json
import threading

import numpy as np

from .._base.fluids import AIR, CF4, CH4, CO, N2, O2, Fluid, ScaledSpecies, component
from .._base.numeric import BAR
from .._base.reading import OUR_MARK, Json
from .._engine.evaluation import ROUGH_FROM
from .._errors import EstimateWarning, TransportError, TransportWarning, warn
from .._models.pure.builder import best_record
from .._models.pure.estimates import LIQUID_BELOW
from .._models.pure.registry import pure_model
from .._papers import huber_2003, huber_2018
from .._terms.excess import OlchowySengers
from ._fitted import block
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
_OUTPUTS = ("conductivity", "viscosity")
_CAN_REFUSE = not CP.get_global_param_string("version").startswith("8.0")
_originals: dict[Fluid, str] = {}
_installed: dict[Fluid, str] = {}
_lock = threading.Lock()


def _outputs(fluid: Fluid) -> list[str]:
    """Those that we install."""
    return [output for output in _OUTPUTS if fluid in _CRITICAL_TERMS or output not in fluid.record.transport]


def _installable(name: str) -> Fluid:
    fluid = component(name, "gas to install")
    if isinstance(fluid, ScaledSpecies):
        raise TransportError(f"{fluid.formula} cannot be installed: CoolProp has no equation of state for it.")
    if fluid in _REFUSED or not _outputs(fluid):
        reason = _REFUSED.get(fluid, "CoolProp has its own conductivity and viscosity of it")
        raise TransportError(
            f"{fluid.formula} cannot be installed: {reason}. Use gastransport.coolprop.PropsSI for it."
        )
    return fluid


def _band(fluid: Fluid, output: str) -> float:
    """Of the thin gas at room temperature, or else where it starts to boil."""
    return float(pure_model(fluid, None).dilute[output].uncertainty(np.array(max(300.0, 0.7 * fluid.T_critical))))


def _range(fluid: Fluid) -> str:
    model, liquid = (
        pure_model(fluid, None),
        "is NaN" if _CAN_REFUSE else "is not valid, but CoolProp 8.0 still gives one",
    )
    return (
        f"It is for the gas and the supercritical fluid, up to {model.T_range('viscosity')[1]:g} K and "
        f"{model.region.p_max / BAR:g} bar. For the liquid below "
        f"{LIQUID_BELOW * fluid.T_critical:.4g} K the value {liquid}."
    )


def _block(fluid: Fluid, output: str) -> Json:
    model = pure_model(fluid, None)
    if fluid in _CRITICAL_TERMS:
        return {"BibTeX": model.name, **block(model, output, _CRITICAL_TERMS[fluid])}
    note = f"A fit to the default of gastransport, good to ±{_band(fluid, output):.1%} in the thin gas. {_range(fluid)}"
    critical = best_record(fluid, output).critical
    fitted = block(model, output, critical if isinstance(critical, OlchowySengers) else None, _CAN_REFUSE)
    return {"BibTeX": OUR_MARK, "note": note, **fitted}


def _warn_of_limits(fluid: Fluid) -> None:
    if fluid in _CRITICAL_TERMS:
        return
    if not _CAN_REFUSE:
        warn(TransportWarning(f"CoolProp cannot check the range of our model of {fluid.formula}. {_range(fluid)}"))
    if rough := [f"{name} ±{band:.0%}" for name in _outputs(fluid) if (band := _band(fluid, name)) > ROUGH_FROM]:
        warn(EstimateWarning(f"Our model of {fluid.formula} is an estimate: {' and '.join(rough)} in the thin gas."))


def _definition(fluid: Fluid) -> str:
    return _originals.get(fluid) or str(CP.get_fluid_param_string(fluid.coolprop_name, "JSON"))


def fluid_json(fluid: str = "CO") -> str:
    """CoolProp's definition of a fluid with our transport, for `add_fluids_as_JSON` in the same CoolProp version.

    It serves CO, CF4, and every fluid for which CoolProp lacks the conductivity or the viscosity.
    """
    gas = _installable(fluid)
    _warn_of_limits(gas)
    definition = json.loads(_definition(gas))
    definition[0].setdefault("TRANSPORT", {}).update({output: _block(gas, output) for output in _outputs(gas)})
    return json.dumps(definition)


def _overwrite(definition: str) -> None:
    before = CP.get_config_bool(CP.OVERWRITE_FLUIDS)
    CP.set_config_bool(CP.OVERWRITE_FLUIDS, True)
    try:
        CP.add_fluids_as_JSON("HEOS", definition)
    finally:
        CP.set_config_bool(CP.OVERWRITE_FLUIDS, before)


def install(fluid: str = "CO") -> None:
    """Give CoolProp our transport for a fluid that `fluid_json` serves, in this process. A second call does nothing.

    States made earlier keep what they had. CoolProp gives no uncertainty.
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
        for gas in list(_originals) if fluid is None else [component(fluid, "fluid")]:
            if gas in _originals:
                _overwrite(_originals[gas])
                del _originals[gas], _installed[gas]
                keep_apart(_installed.values())
