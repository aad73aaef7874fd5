"""`HAPropsSI` with a conductivity or a viscosity among its inputs."""

import warnings

import numpy as np
import pytest

import gastransport as gt
from gastransport.coolprop import HAPropsSI


@pytest.mark.parametrize("key", ["k", "Conductivity", "mu", "Visc"])
@pytest.mark.parametrize(("T", "other", "known"), [(400, "W", 0.3), (300, "R", 1.0), (350, "Tdp", 320), (250, "W", 0)])
def test_the_temperature_comes_back(key, T, other, known):
    value = HAPropsSI(key, "T", T, "P", 101325, other, known)
    with warnings.catch_warnings(record=True, action="always") as caught:
        assert HAPropsSI("T", other, known, key, value, "P", 101325) == pytest.approx(T, rel=1e-8)
    # In saturated air, both properties peak as water takes over.
    assert not caught or other == "R"


def test_the_humidity_comes_back():
    W = np.array([0.0, 0.3, 2.0])
    viscosity = HAPropsSI("mu", "Tdb", 400, "P", 101325, "W", W)
    assert HAPropsSI("W", "Tdb", 400, "P", 101325, "mu", viscosity) == pytest.approx(W, rel=1e-7, abs=1e-9)
    assert HAPropsSI("k", "T", 400, "P", 101325, "mu", viscosity[1]) == pytest.approx(
        HAPropsSI("k", "T", 400, "P", 101325, "W", 0.3)
    )


def test_two_humidities_with_one_conductivity():
    conductivity = HAPropsSI("k", "T", 400, "P", 101325, "W", 0.02)
    with pytest.warns(gt.TransportWarning, match="may have psi_w = 0.03.* or 0."):
        assert HAPropsSI("W", "T", 400, "P", 101325, "k", conductivity) == pytest.approx(0.02)


def test_a_value_that_no_state_has():
    with pytest.raises(ValueError):  # noqa: PT011
        HAPropsSI("T", "k", 1.0, "P", 101325, "W", 0.01)
