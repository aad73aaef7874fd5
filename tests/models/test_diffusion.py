"""Diffusion coefficients, from measured pairs and from the estimate."""

import numpy as np
import pytest

import gastransport as gt
from gastransport._papers.marrero_mason_1972 import table

ATMOSPHERE = 101325


def found(species, medium, T, p=ATMOSPHERE):
    return gt.explain(medium, T, p, output="diffusivity", species=species)


def test_the_check_value_of_marrero_and_mason():
    ours = found("He", "Ar", 300)
    assert 1e4 * ours.value == pytest.approx(0.756, abs=1e-3)
    assert ours.uncertainty < 0.03
    assert "Marrero" in str(ours)


@pytest.mark.parametrize(
    ("species", "medium", "T", "expected"),
    [
        # The first is water's value by Massman (1998), scaled by mass. The second is from Welty's compilation.
        ("HeavyWater", "Air", 298, 0.250),
        ("NH3", "Air", 273, 0.198),
    ],
)
def test_polar_vapours(species, medium, T, expected):
    ours = found(species, medium, T)
    assert 1e4 * ours.value == pytest.approx(expected, rel=min(ours.uncertainty, 0.05))


def test_the_limit_on_density_depends_on_the_pair():
    """Bogatyrev's measurement here is a quarter below the thin gas's. A like pair is no more dilute, but ideal."""
    with pytest.raises(gt.OutOfRangeError, match="so unlike"):
        found("H2", "H2:0.5,Propane:0.5", 400, 35e5)
    assert found("N2", "N2:0.5,CO:0.5", 400, 35e5).value > 0


@pytest.mark.slow
@pytest.mark.parametrize("names", sorted(map(sorted, table()))[::4], ids="+".join)
@pytest.mark.filterwarnings("ignore::gastransport.EstimateWarning")
def test_a_correlation_is_continued_smoothly(names):
    """Theory has pD go with a power of T between 1.5, for hard spheres, and about 2.5."""
    T = np.geomspace(200, 3500, 300)
    power = np.diff(np.log(T / gt.schmidt(names[0], {names[1]: 0.5, names[0]: 0.5}, T))) / np.diff(np.log(T))
    power += np.diff(np.log(gt.viscosity({names[1]: 0.5, names[0]: 0.5}, T))) / np.diff(np.log(T))
    assert 1.5 < power.min() < power.max() < 2.5
    assert np.abs(np.diff(power)).max() < 0.1


def test_the_band_holds_chlorine_in_air():
    found = gt.explain("Air", 273, 101325, output="diffusivity", species="Chlorine")
    assert abs(found.value / 1.24e-5 - 1) < found.uncertainty  # as compiled by Welty et al. (1984)
