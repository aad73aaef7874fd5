"""Viscosity of the three xylenes, by one group and in one form. The coefficients are taken from CoolProp.

F. L. Cao et al., J. Phys. Chem. Ref. Data 45, 013103 (2016) for m-xylene and 45, 023102 (2016) for o-xylene;
B. Balogun et al., J. Phys. Chem. Ref. Data 44, 013103 (2015) for p-xylene.
"""

from typing import NamedTuple

from .._base.numeric import Array, polynomial
from .._terms.forms import double_power_series, inverse_series_viscosity

_MOLAR_MASS = 106.165  # g/mol
_CROSS_SECTION = (-1.4933, 473.2, -57033.0)
_INITIAL_DENSITY = polynomial((13.2814, -10862.4, 1664060.0))  # in 1/T, for µPa s L/mol


class Xylene(NamedTuple):
    factor: float  # of the viscosity at zero density
    T_critical: float
    molar_density_critical: float  # mol/L
    terms: tuple[tuple[float, float, float], ...]  # µPa s, and the powers of Tc/T and of δ, beside a common δ^(2/3)

    def at_zero(self, T: Array) -> Array:
        return inverse_series_viscosity(1e-6 * self.factor, _CROSS_SECTION)(T)

    def residual(self, T: Array, rho: Array) -> Array:
        molar = rho / _MOLAR_MASS
        delta, series = molar / self.molar_density_critical, double_power_series(*zip(*self.terms, strict=True))
        return 1e-6 * (_INITIAL_DENSITY(1 / T) * molar + delta ** (2 / 3) * series(self.T_critical / T, delta))


META = Xylene(
    0.22115, 616.89, 2.665,
    ((-0.268950, -0.5, 6.8), (0.320971, -0.2, 6.8), (-0.0290018, -0.5, 3.3), (1.72866e-10, 2.7, 22),
     (14.7728, -0.5, 1.6), (-18.9852, -1.5, 0.6), (17.1128, -0.5, 0.4)),
)  # fmt: skip
ORTHO = Xylene(
    0.22225, 630.259, 2.6845,
    ((-2.05581e-3, -0.5, 10.3), (2.65651e-3, 0.3, 10.3), (2.38762, -0.5, 3.3), (1.77616e-12, 3.9, 25),
     (10.4497, -0.5, 1.7), (-18.2446, -1.5, 0.7), (15.9587, -0.5, 0.4)),
)  # fmt: skip
PARA = Xylene(
    0.22005, 616.168, 2.69392,
    ((122.919, 0, 1.5), (-282.329, 0, 2), (279.348, 0, 3), (-146.776, 0, 4), (28.361, 0, 5), (-0.004585, 0, 11),
     (15.337, 0.5, 1.5), (-0.0004382, 0.5, 11), (0.00002307, 0.5, 15)),
)  # fmt: skip
