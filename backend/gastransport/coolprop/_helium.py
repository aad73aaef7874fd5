"""CoolProp's conductivity of helium swings wildly near the critical point. We pass it on, but not in silence."""

import numpy as np

from .._base.fluids import HE
from .._base.numeric import Array
from .._boundary.survey import survey
from .._engine.medium import medium_of
from .._errors import TransportWarning, warn
from .._papers.hands_arp_1981 import scaled_weight
from ._names import CP

# The fault lies below this temperature, in K.
WILD_BELOW = 6.3
_TOLERANCE = 0.1


def warn_if_wild(T: Array, molar_density: Array) -> None:
    rho = molar_density * HE.molar_mass
    with np.errstate(all="ignore"):
        near = scaled_weight(T, rho) > 0
    if not near.any():
        return
    T, rho = T[near], rho[near]
    ours = survey(medium_of((HE,), ()).engine.evaluations["conductivity"].value, T, None, rho).columns[0]
    try:
        theirs = np.ravel(CP.PropsSI("L", "T", T, "D", rho, HE.coolprop_name))
    except ValueError:
        return
    if len(wild := np.flatnonzero(np.abs(theirs / ours - 1) > _TOLERANCE)):
        i = wild[0]
        warn(
            TransportWarning(
                f"CoolProp's conductivity of helium is unsound near its critical point: at {T[i]:g} K and {rho[i]:.4g} "
                f"kg/m³ it is {theirs[i]:.3g} W/(m K), where gastransport.conductivity gives {ours[i]:.3g}."
            )
        )
