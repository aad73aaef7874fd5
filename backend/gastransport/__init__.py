"""Transport properties of N2, O2, CO, CH4, CF4, air and gas mixtures, with their uncertainty and sources."""

from ._backend import TransportBackend
from ._base.version import VERSION as _VERSION
from ._errors import (
    CompositionWarning,
    CriticalRegionWarning,
    EquationOfStateWarning,
    EstimateWarning,
    ExtrapolationWarning,
    FallbackWarning,
    OutOfRangeError,
    PhaseWarning,
    TransportError,
    TransportWarning,
    TwoPhaseError,
)
from ._explanation import Explanation
from ._export import export
from ._fitting import Fit, FittedCurve, fit
from ._humid_air import humid_air
from ._properties import Derivatives, Phase, Properties, Saturation
from ._queries import (
    ModelInfo,
    conductivity,
    derivatives,
    diffusivity,
    explain,
    kinematic_viscosity,
    lewis,
    models,
    prandtl,
    properties,
    saturation,
    schmidt,
    thermal_diffusivity,
    viscosity,
)

__version__ = _VERSION

__all__ = [
    "CompositionWarning",
    "CriticalRegionWarning",
    "Derivatives",
    "EquationOfStateWarning",
    "EstimateWarning",
    "Explanation",
    "ExtrapolationWarning",
    "FallbackWarning",
    "Fit",
    "FittedCurve",
    "ModelInfo",
    "OutOfRangeError",
    "Phase",
    "PhaseWarning",
    "Properties",
    "Saturation",
    "TransportBackend",
    "TransportError",
    "TransportWarning",
    "TwoPhaseError",
    "conductivity",
    "derivatives",
    "diffusivity",
    "explain",
    "export",
    "fit",
    "humid_air",
    "kinematic_viscosity",
    "lewis",
    "models",
    "prandtl",
    "properties",
    "saturation",
    "schmidt",
    "thermal_diffusivity",
    "viscosity",
]

# Tracebacks then name the public errors, not the private file that holds them.
for _error in (TransportError, OutOfRangeError, TwoPhaseError):
    _error.__module__ = __name__
