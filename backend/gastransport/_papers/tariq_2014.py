"""Viscosity of cyclohexane: U. Tariq et al., J. Phys. Chem. Ref. Data 43, 033101 (2014).

The coefficients are taken from CoolProp. Its fluid file has the excess.
"""

from .._terms.forms import inverse_series_viscosity

dilute_viscosity = inverse_series_viscosity(0.19592e-6, (-1.5093, 364.87, -39537.0))
