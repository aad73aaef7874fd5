import numpy as np
import pytest

import gastransport as gt


@pytest.mark.parametrize(("T", "p"), [(14.5, 1e3), (16, 1e5), (20, 2e5), (22, 1e5), (30, 50e5), (150, 1e5)])
@pytest.mark.parametrize(("query", "tolerance"), [(gt.viscosity, 0.01), (gt.conductivity, 0.03)])
def test_a_quarter_para_is_normal_hydrogen(query, tolerance, T, p):
    """The two forms have their own equations of state, and para its own correlation of conductivity."""
    assert query("ParaHydrogen:0.25,OrthoHydrogen:0.75", T, p) == pytest.approx(query("H2", T, p), rel=tolerance)


@pytest.mark.parametrize(("other", "T"), [("Ne", 40), ("Ne", 28), ("H2", 40), ("H2", 21)])
def test_helium_mixtures_lie_near_their_components_and_the_band_says_why_it_is_wide(other, T):
    found = gt.explain({"He": 0.5, other: 0.5}, T, 1e5, output="viscosity")
    low, high = sorted(gt.viscosity(name, T, 0) for name in ("He", other))
    assert 0.95 * low < found.value < 1.15 * high
    assert found.uncertainty > 2 * gt.explain({"He": 0.5, other: 0.5}, 300, 1e5, output="viscosity").uncertainty
    assert "quantum" in str(found.notes)


def test_they_reach_14_kelvin():
    assert (np.diff(gt.conductivity("He:0.95,H2:0.05", np.linspace(14, 60, 200), 1e5)) > 0).all()
    assert gt.viscosity("Ne:0.01,H2:0.99", 25, 10e5) == pytest.approx(gt.viscosity("H2", 25, 10e5), rel=0.05)


@pytest.mark.parametrize(
    ("mixture", "T", "p", "reason"),
    [
        ("He:0.5,Ne:0.5", 20, 1e5, "Ne would freeze out"),
        ("He:0.5,H2:0.5", 15, 1e5, "H2 would condense"),
        ("He:0.05,H2:0.95", 20, 10e5, "He would boil off"),
        ("He:0.5,H2:0.5", 10, 1e5, r"outside 14–3500 K\. To"),
        ("He:0.5,N2:0.5", 40, 1e5, "outside 50–3500 K.*40 °C"),
    ],
)
def test_refusals_say_why(mixture, T, p, reason):
    with pytest.raises(gt.OutOfRangeError, match=reason):
        gt.viscosity(mixture, T, p)
