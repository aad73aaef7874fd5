"""Compiled formulas against NumPy's result for the same code."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gastransport._base.numeric import polynomial, when
from gastransport._kernels.program import Compiled, build
from gastransport._kernels.surface import Surface
from gastransport._kernels.tracing import iterate

SPECIAL = [0.0, -1.0, 1.0, np.inf, -np.inf, np.nan]


@pytest.mark.parametrize(
    ("function", "x"),
    [
        (np.exp, np.r_[np.linspace(-699, 699, 20001), SPECIAL, -1e6, 1e6]),
        (np.log, np.r_[np.geomspace(1e-290, 1e290, 20001), np.linspace(0.5, 2, 2001), SPECIAL]),
        (np.arctan, np.r_[np.geomspace(1e-12, 1e12, 20001), -3.0, 0.0, np.nan]),
    ],
)
def test_elementary_functions(function, x):
    with np.errstate(all="ignore"):
        np.testing.assert_allclose(Compiled(function, 1)(x), function(x), rtol=2e-15)


STEPS = [
    lambda a, b: a * b + 0.3,
    lambda a, b: a - 2 * b,
    lambda a, b: polynomial((0.5, -1.0, 0.0, 0.25, 2.0, -0.3))(a) + b,
    lambda a, b: ((a * b + 0.3) * b + 0.2) * b - 0.1,
    lambda a, b: a / (2 + abs(b)),
    lambda a, b: np.where((a < b) | ~(a != 0.5), a, -b),
    lambda a, b: np.clip(a, -0.5, np.maximum(b, 0.1)),
    lambda a, b: (1 + a**2) ** -0.7 + np.cbrt(1 + b**2),
    lambda a, b: when(a >= b, lambda: a * b + np.sqrt(2 + abs(a)), b),
    lambda a, b: when((a > 0.97) & (b <= 2), lambda: when(b > 0, lambda: a - 2 * b, 7.0), a * b),
]


@given(st.lists(st.tuples(st.sampled_from(STEPS), st.integers(1, 9), st.integers(1, 9)), min_size=1, max_size=25))
def test_any_formula_gives_what_numpy_gives(recipe):
    def formula(*inputs):
        values = list(inputs)
        for step, first, second in recipe:
            values.append(np.arctan(step(values[-first % len(values)], values[-second % len(values)])))
        return sum(values)

    inputs, compiled = np.random.default_rng(0).uniform(-1, 1, (3, 101)), Compiled(formula, 3)
    values = compiled(*inputs)
    np.testing.assert_allclose(values, formula(*inputs), atol=1e-11)
    assert [compiled(*state) for state in inputs.T.tolist()] == values.tolist()


def test_a_branch_on_a_value_is_refused():
    with pytest.raises(TypeError, match="cannot branch"):
        Compiled(lambda x: x if x > 0 else -x, 1)(1.0)


def test_the_kernel_never_sees_arrays_that_it_would_misread():
    for second in (np.ones(3), np.ones(4, int)):
        with pytest.raises(TypeError, match="one length"):
            build(np.add, 2).many(np.empty(0), np.ones(4), second)
    for parameters in (np.ones(2), np.ones((1, 3)), np.ones(1, np.float32)):
        with pytest.raises(TypeError, match="takes 1 parameters"):
            build(np.add, 1, parameters=1).many(parameters, np.ones(4))


def test_a_loop_with_parameters_and_several_results():
    def roots(number, power):
        def newton(root, steps):
            step = (root**power - number) / (power * root ** (power - 1.0))
            return (root - step, steps + 1), abs(step) > 1e-9 * root

        return tuple(iterate(newton, (number + 1, 0.0), most=30)[1:])

    numbers, powers = np.random.default_rng(0).uniform(1.5, 4, (2, 37))
    compiled = Compiled(roots, 1)
    found, steps = compiled(numbers, powers)
    np.testing.assert_allclose(found, numbers ** (1 / powers), rtol=1e-14)
    assert len(set(steps)) > 1
    alone = [compiled(*pair) for pair in zip(numbers.tolist(), powers.tolist(), strict=True)]
    np.testing.assert_array_equal(alone, np.transpose([found, steps]))
    assert compiled(1e100, 2.0)[1] == 30


def test_a_surface_is_exact_for_a_quadratic_and_level_outside():
    def quadratic(x, y):
        return 1 + x * y - 0.3 * x**2 + y**2

    compiled = Compiled(Surface(quadratic(*np.indices((7, 9), float))), 2)
    x, y = np.random.default_rng(0).uniform(1, 5, (2, 50))
    np.testing.assert_allclose(compiled(x, y), quadratic(x, y), atol=1e-12)
    np.testing.assert_allclose(compiled(np.array([-3, 1e300, np.nan]), 99.0), quadratic(np.array([0, 6, np.nan]), 8))
