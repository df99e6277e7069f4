"""Formulas and tables on the real line, and broken formulas on the circle, against closed forms."""
import numpy as np
import pytest

import csie

LINE = (-np.inf, np.inf)


def assert_honest(result, exact):
    assert result.status == "solved"
    assert np.abs(result.values - exact).max() <= result.error_estimate * np.abs(exact).max()


@pytest.mark.parametrize("seed", range(8))
def test_random_boxes_and_narrow_bands_far_from_0(seed):
    random = np.random.default_rng(seed)
    a, centre = (float(x) for x in random.uniform(-1, 1, 2) * 10 ** random.uniform(0, 6, 2))
    b = a + abs(a) * 10 ** float(random.uniform(-6, 0))
    width = abs(centre) * 10 ** float(random.uniform(-9, -1))
    f = f"if(t > {a!r}, if(t < {b!r}, 1, 0), 0) + 1/(1 + ((t - {centre!r})/{width!r})^2)"
    for t in (a * (1 + 1e-12), b * (1 - 1e-12), centre + width):
        x = (t - centre) / width
        exact = np.log(abs((b - t) / (a - t))) / np.pi - x / (1 + x * x)
        assert_honest(csie.transform(f, t, interval=LINE), exact)


@pytest.mark.parametrize("f, exact", [
    ("sqrt(0.09 - t^2)", lambda t: -t),
    ("t/sqrt(0.09 - t^2)", lambda t: 1 + 0 * t),
    ("1 + t/sqrt(0.09 - t^2)", lambda t: 1 + np.log((0.3 - t) / (0.3 + t)) / np.pi),
])
def test_a_singularity_that_misses_an_end_by_rounding_is_meant_to_be_there(f, exact):
    t = np.array([-0.2999, 0, 0.1])
    assert_honest(csie.transform(f, t, interval=(-0.3, 0.3)), exact(t))


def test_a_logarithm_and_a_slow_complex_tail():
    t = np.array([1e-12, 0.5, 1e6])
    assert_honest(csie.transform("log(1 + 1/t^2)", t, interval=LINE), -2 * np.arctan(1 / t))
    assert_honest(csie.transform("(t + i)^-0.1", t, interval=LINE), 1j * (t + 1j) ** -0.1)
    assert_honest(csie.transform("sin(t)/t", t[1], interval=LINE), (np.cos(t[1]) - 1) / t[1])


def test_a_formula_is_followed_far_into_a_singularity_at_any_double():
    # Mellin transforms: H r^a = -cot(pi a) r^a on a half-line, for a complex a too.
    t = np.array([0.7 + 1e-12, 5])
    for a in (-0.7 + 0.3j, -0.2 - 1j):
        result = csie.transform(f"(t - 0.7)^({a})", t, interval=(0.7, np.inf))
        assert_honest(result, -(t - 0.7) ** a / np.tan(np.pi * a))


def test_a_jump_that_is_no_double_still_has_no_value():
    with pytest.warns(UserWarning, match="no finite value at t = 0.07"):
        assert np.isnan(csie.hilbert("floor(100*t)", at=0.07, interval=(0.05, 0.1)))


def test_the_kinds_and_the_cauchy_integral():
    t = np.array([[0.5, -2], [3, 10]])

    def f(s):
        return 1 / (1 + s * s)

    image = csie.hilbert(f, at=t, interval=LINE)
    assert image.dtype == float and np.allclose(image, -t * f(t))
    assert np.allclose(csie.cauchy(f, at=t, interval=LINE), -1j * image)
    assert np.allclose(csie.analytic(f, at=t, interval=(0, "inf"), symmetry="even"), 1j / (t + 1j))
    assert np.isclose(csie.transform(1, 4, interval=(2, 12), kind="principal-value").values,
                      np.log(4))
    assert np.isclose(csie.cauchy_integral(f, 3j, interval=LINE), 1 / 8)


def test_tables_lie_along_any_axis_and_may_fall():
    x, hat = np.array([-1, 0, 1]), np.array([0, 1, 0])
    exact = np.array([1, 0, -1]) * np.log(4) / np.pi
    assert np.allclose(csie.hilbert(hat, x=x), exact)
    assert np.allclose(csie.hilbert(hat, x=-x), -exact)
    both = np.outer(hat, [1, 2j])
    assert np.allclose(csie.hilbert(both, x=x, axis=0), np.outer(exact, [1, 2j]))
    assert csie.hilbert(both, x=x, axis=0, at=np.ones((4, 5))).shape == (4, 5, 2)
    assert csie.transform(hat, x=x).interpolation_error > 0.1
    assert np.allclose(csie.hilbert(x=[1, 0, -1, 0]), [0, -1, 0, 1])  # samples, by their old name


def test_a_table_that_is_cut_off_warns():
    with pytest.warns(UserWarning, match="cut off at t = 2"):
        csie.hilbert([0, 1, 1], x=[0, 1, 2], at=0.5)


@pytest.mark.parametrize("f, keywords, words", [
    ([0, 1, 0], dict(x=[0, 2, 1]), "index 2 is out of order"),
    ([0, 1, 0], dict(x=[0, 1]), "2 abscissae for 3"),
    ([0, 1, 0], dict(interval=(0, 1), at=0.5), "x=np.linspace"),
    ([0, 1, 0], dict(symmetry="odd"), "needs an interval"),
    ([0, 1, 0], dict(x=[0, 1, 2], interpolation="cubik"), "cubic"),
    ("t", dict(x=[0, 1]), "interval="),
    ("t", dict(interval=(0, 1)), "needs the targets"),
    ("t", dict(interval=1, at=0), "pair"),
    ("theta", dict(interval=(0, 1), at=0), "theta"),
    ("t", dict(interval=(0, 1), at=np.nan), "not a finite number"),
])
def test_bad_input_is_named(f, keywords, words):
    with pytest.raises(ValueError, match=words):
        csie.hilbert(f, **keywords)


@pytest.mark.parametrize("f, exact", [
    ("sign(theta)", lambda x: -2 / np.pi * np.log(abs(np.tan(x / 2)))),
    ("sign(im(t))", lambda x: -2 / np.pi * np.log(abs(np.tan(x / 2)))),
    ("abs(sin(theta))", lambda x: -2 / np.pi * np.sin(x) * np.log(abs(np.tan(x / 2)))),
    ("log(abs(2*sin(theta/2)))", lambda x: (np.pi * np.sign(x) - x) / 2),
    ("log(abs(1 - t))", lambda x: (np.pi * np.sign(x) - x) / 2),
])
def test_a_broken_formula_on_the_circle_has_full_accuracy(f, exact):
    angles = np.array([-3.1, -1, 1e-12, 0.5, 3])
    assert_honest(csie.transform(f, angles), exact(angles))


def test_the_cauchy_integral_of_a_square_wave():
    z = np.array([0, 0.1j, 0.9, 0.999999j, 1.2, -40j])
    inside = np.where(abs(z) < 1, z, 1 / np.where(z == 0, 1, z))
    exact = 2 / (np.pi * 1j) * np.arctanh(inside)
    assert np.abs(csie.cauchy_integral("sign(theta)", z) - exact).max() < 1e-14
