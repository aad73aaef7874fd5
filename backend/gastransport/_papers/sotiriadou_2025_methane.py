"""Viscosity of methane, from the triple point to 625 K and 1000 MPa.

The coefficients are taken from CoolProp 8.1's fluid file. They are in µPa s.
"""

import numpy as np

from .._base.fluids import CH4
from .._base.numeric import Array, Real, maths, polynomial
from .._terms.excess import DenseUncertainty, rainwater_friend, reference_excess
from .._terms.model import Correlation, Model, Note, Source, interpolated
from .._terms.region import Region

NAME = "sotiriadou-2025"
CITATION = (
    "S. G. Sotiriadou, K. D. Antoniadis, M. J. Assael, V. Martinek and M. L. Huber, Int. J. Thermophys. 47, 18 (2025), "
    "doi:10.1007/s10765-025-03690-7"
)

_DILUTE = polynomial(
    (0.0, 0.873963, -0.117213, 3.29256e-4, 2.65091e-2, -9.11659e-3, -1.6505e-3, 1.78886e-3, -3.3886e-4)
)
_VIRIAL = rainwater_friend(112.2, 0.041962409829714e-3)
_T_REDUCING, _MOLAR_DENSITY_REDUCING = 190.56, 10139.128
_DENSE = polynomial((0.0, 1.653650300856, 4.2185350152, -2.84630784, 0.77532))


def dilute_viscosity(T: Real, /) -> Real:
    xp = maths(T)
    return 11.0631e-6 * xp.exp(_DILUTE(xp.log(T / 298.15)))


def residual_viscosity(T: Array, rho: Array) -> Array:
    """The initial-density term, and the rest."""
    molar = rho / CH4.molar_mass
    reduced, delta = T / _T_REDUCING, molar / _MOLAR_DENSITY_REDUCING
    pole = (0.923 * delta + 0.293514) * delta**2 / (reduced - delta + 2.57)
    rest = np.sqrt(reduced) * delta ** (2 / 3) * (pole + (0.513 + reduced**-1.48) * _DENSE(delta))
    return dilute_viscosity(T) * _VIRIAL(T) * molar + 1e-6 * rest


_NOTES = (
    Note(
        "The uncertainty at zero density is ours: from measurements at 210–390 K, and from the spread of references "
        "below."
    ),
)
_VISCOSITY = Correlation(
    dilute_viscosity,
    90.6941,
    625.0,
    interpolated({90: 0.02, 200: 0.005, 625: 0.005}),
    (Source(NAME, CITATION),),
    _NOTES,
)
_DENSE_UNCERTAINTY = DenseUncertainty(
    CH4, 0.03, "the paper's figure for the liquid, which measurements bear out in the dense gas", dense_from=0.5
)
_EXCESS = reference_excess(_VISCOSITY, _DENSE_UNCERTAINTY, residual_viscosity)

MODELS = (Model(NAME, CH4, CITATION, {"viscosity": _VISCOSITY}, {"viscosity": _EXCESS}, Region(CH4, 1000e6)),)
