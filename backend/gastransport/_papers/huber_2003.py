"""Tetrafluoromethane by extended corresponding states with nitrogen, 120–623 K, to 51 MPa.

The coefficients are taken from CoolProp's fluid file.
"""

from dataclasses import replace

from .._base.fluids import CF4
from .._base.numeric import polynomial
from .._kernels.program import Compiled
from .._terms.corresponding_states import CorrespondingStates
from .._terms.excess import DenseUncertainty, OlchowySengers
from .._terms.forms import neufeld_viscosity
from .._terms.model import Source
from .lemmon_jacobsen_2004 import NITROGEN

NAME = "huber-2003"
CITATION = "M. L. Huber, A. Laesecke and R. A. Perkins, Ind. Eng. Chem. Res. 42, 3163 (2003), doi:10.1021/ie0300880"

GAS = CorrespondingStates(
    CF4,
    NITROGEN,
    neufeld_viscosity(CF4.molar_mass, sigma=0.4543, epsilon_over_k=164.44),
    f_int=polynomial((1.19864, 1.90048e-4)),
    viscosity_factor=lambda molar: 1.10941 - 0.0630268 * molar / 7109,
    conductivity_factor=lambda molar: 1.0442 + 0.0 * molar,
    critical=OlchowySengers(
        CF4,
        227.51,
        7109.4194,
        3.75e6,
        T_reference=1.5 * 227.51,
        xi0=0.194,
        Gamma=0.0496,
        cutoff=0.5,
        R_D=1.03,
        gamma=1.239,
    ),
    is_alike=True,
)

# CoolProp's file lists this cutoff, but its code takes the general 0.5 nm, as we do.
_WITH_LISTED_CUTOFF = replace(GAS, critical=replace(GAS.critical, cutoff=0.226566))
_RIVAL = Compiled(
    lambda T, rho: GAS.residual_conductivity(T, rho) + _WITH_LISTED_CUTOFF.critical_conductivity(T, rho), 2
)
_BASIS = (
    "not the paper's figure, but twice the most by which a newer nitrogen moves this estimate by corresponding states, "
    "or for conductivity the spread between two readings of its critical term where that is larger"
)
_DENSE = {
    "conductivity": DenseUncertainty(CF4, 0.1, _BASIS, rival=_RIVAL, may_be_rough=lambda T, rho, p: rho > 50),
    "viscosity": DenseUncertainty(CF4, 0.1, _BASIS),
}

MODELS = (GAS.model(Source(NAME, CITATION), (120.0, 623.0), 51e6, 0.05, _DENSE),)
