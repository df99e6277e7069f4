"""Transforms of formulas and callables, the Cauchy integral and the rules."""
import math
import sys

import numpy as np
import pytest
import scipy.integrate
import scipy.special
from numpy.testing import assert_allclose

import csie

ANGLES = np.linspace(-4, 4, 12).reshape(3, 4)


def entire(theta):
    """Its real part has the transform minus its imaginary part."""
    return np.exp(np.exp(1j * theta))


@pytest.mark.parametrize("f", ["exp(cos(theta))*cos(sin(theta))", "re(exp(t))",
                               lambda theta: entire(theta).real])
@pytest.mark.parametrize("at", [0.3, ANGLES])
def test_a_real_function_has_a_real_transform_of_the_angles_shape(f, at):
    image = csie.hilbert(f, at=at)
    assert image.dtype == float and image.shape == np.shape(at)
    assert_allclose(image, -entire(at).imag, atol=1e-12)


def test_each_kind_has_its_factor():
    t = np.exp(1j * ANGLES)
    assert_allclose(csie.hilbert("t + 2/t", at=ANGLES), 1j * (t - 2 / t), atol=1e-12)
    assert_allclose(csie.cauchy("t + 2/t", at=ANGLES), t - 2 / t, atol=1e-12)
    assert_allclose(csie.analytic(np.cos, at=ANGLES), t, atol=1e-12)
    assert_allclose(csie.transform("1/t", ANGLES, kind="complex-hilbert").values, -1j / t)


def test_a_transform_agrees_with_scipys_principal_value():
    def f(theta):
        return 1 / (1.5 + np.sin(theta))

    def smooth_part(x):  # x cot(x/2) f(0.7 + x)
        return 2 * np.cos(x / 2) / np.sinc(x / (2 * np.pi)) * f(0.7 + x)

    integral = scipy.integrate.quad(smooth_part, -np.pi, np.pi, weight="cauchy", wvar=0)[0]
    result = csie.transform(f, 0.7)
    assert result.values == pytest.approx(integral / (2 * np.pi), abs=1e-10)
    assert result.status == "solved" and result.error_estimate <= 1e-12 and result.szego is None


def test_fixed_nodes_give_both_rules_with_opposite_errors():
    with pytest.warns(csie.ConvergenceWarning):
        result = csie.transform("re(exp(t))", 0.3, nodes=4)
    exact = -entire(0.3).imag
    assert (result.szego - exact) * (result.anti_szego - exact) < 0
    assert result.values == pytest.approx((result.szego + result.anti_szego) / 2)


def test_a_jump_warns_at_the_callers_line():
    with pytest.warns(csie.ConvergenceWarning, match="not_converged.*estimate") as caught:
        image = csie.hilbert(np.sign, at=np.pi / 3)
    assert caught[0].filename == __file__
    assert image == pytest.approx(2 / np.pi * np.log(np.sqrt(3)), abs=1e-3)


def test_a_callables_exception_passes_through():
    failure = KeyError("mine")

    def f(theta):
        raise failure

    with pytest.raises(KeyError) as caught:
        csie.hilbert(f, at=0)
    assert caught.value is failure and caught.traceback[-1].name == "f"


@pytest.mark.skipif(sys.version_info < (3, 11), reason="exceptions have no notes")
def test_a_callable_of_one_number_is_told_that_it_gets_arrays():
    with pytest.raises(TypeError) as caught:
        csie.hilbert(math.cos, at=ANGLES)
    assert "calls f with NumPy arrays" in caught.value.__notes__[0]


def test_a_callable_may_keep_and_change_its_argument():
    kept = []

    def f(theta):
        theta *= 2
        kept.append((theta, theta.copy()))
        return np.cos(theta)

    assert_allclose(csie.hilbert(f, at=ANGLES), -np.sin(2 * ANGLES), atol=1e-12)
    assert kept and all(np.array_equal(*pair) for pair in kept)


@pytest.mark.parametrize("f", ["t + 3/t", lambda theta: 4 * np.cos(theta) - 2j * np.sin(theta),
                               [4, -2j, -4, 2j]])
def test_the_cauchy_integral_separates_the_modes(f):
    z = np.array([0.5j, 1 - 1e-12, 1 + 1e-12, -7])
    assert_allclose(csie.cauchy_integral(f, z), np.where(abs(z) < 1, z, -3 / z), atol=1e-12)


@pytest.mark.parametrize("measure", [
    {"weight": "exp(cos(theta))"}, {"weight": lambda theta: np.exp(np.cos(theta))},
    {"weight": np.exp(np.cos(2 * np.pi * np.arange(64) / 64))},
    {"moments": scipy.special.iv(np.arange(6), 1)}])
def test_rules_give_the_bessel_moments(measure):
    rules = csie.szego_rules(5, prescribed=0.4, **measure)
    for (angles, weights), exact_below in (rules.szego, 5), (rules.averaged, 6):
        m = np.arange(exact_below)
        assert_allclose(weights @ np.exp(1j * angles[:, None] * m), scipy.special.iv(m, 1),
                        atol=1e-13)
    assert abs(rules.szego.angles - 0.4).min() < 1e-14 and len(rules.anti_szego.angles) == 5


def test_the_default_weight_is_one():
    assert_allclose(csie.szego_rules(4).szego.weights, [0.25] * 4)


@pytest.mark.parametrize("call, words", [
    (lambda: csie.hilbert("cos(theta)"), "needs the angles"),
    (lambda: csie.hilbert("cos(x)", at=0), "unknown name 'x'"),
    (lambda: csie.hilbert(lambda theta: None, at=0), "f: .*not NoneType"),
    (lambda: csie.hilbert(lambda theta: [theta, theta], at=0), "f: .* returned the shape"),
    (lambda: csie.hilbert(lambda theta: theta * np.nan, at=0), "f: "),
    (lambda: csie.transform([1, 2], 0), "take samples"),
    (lambda: csie.transform("t", 0, kind="hilbret"), "did you mean 'hilbert'"),
    (lambda: csie.transform("t", 0, tolerance=0), "tolerance: 0 is out of range"),
    (lambda: csie.transform("t", 0, nodes=-4), "nodes: -4 is out of range"),
    (lambda: csie.transform("t", 0, nodes=[4]), "nodes: .*not a list"),
    (lambda: csie.cauchy_integral("t", 1j), "on the (unit circle|contour)"),
    (lambda: csie.szego_rules(3, np.cos), "negative"),
    (lambda: csie.szego_rules(1, "1", moments=[1, 0]), "either"),
])
def test_bad_input_is_a_value_error(call, words):
    with pytest.raises(ValueError, match=words):
        call()


def test_a_real_formula_with_complex_terms_has_a_real_transform():
    # |t - 2|^2 = 5 - 4 cos(theta)
    values = csie.hilbert("abs(t - 2)^2", at=[0.3])
    assert values.dtype == np.float64
    assert abs(values[0] - 4 * np.sin(0.3)) < 1e-13
