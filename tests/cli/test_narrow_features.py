"""A feature of a formula that falls between the first samples is resolved or reported."""
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import dawsn, ive

ENDS = "contour: {interval: [-1, 1], ends: [unbounded, unbounded]}\n"
PROBLEMS = {
    "f": ("theta", "equation: {form: hilbert, a: 1, f: p}"),
    "a": ("theta", "equation: {form: cauchy, a: p, f: 1}"),
    "G": ("re(t)", "contour: {curve: 2*cos(theta) + i*sin(theta)}\n"
                   "equation: {form: riemann, G: p, infinity: 1}"),
    "interval": ("t", ENDS + "equation: {form: interval, b: 1, f: p}"),
}


def solve(csie, where, formula, exit):
    variable, problem = PROBLEMS[where]
    text = f"parameters: {{x: {variable} - 0.3, p: '{formula}'}}\n{problem}"
    return csie.json("solve", "-", "--max-nodes", "2048", "--points", "1", input=text, exit=exit)


@pytest.mark.parametrize("where", PROBLEMS)
@pytest.mark.parametrize("feature", [
    "exp(-(x/1e-6)^2)", "exp(-(x/1e-8)^2)", "2^(-1e12*x^2)", "sech(x/1e-6)",
    "tanh(1e7*x) - tanh(1e7*x - 10)", "if(abs(x) < 1e-6, 1, 0)", "(x > 0)*(x <= 1e-6)",
    "max(0, 1 - (x/1e-6)^2)", "re(sqrt(1 - (x/1e-6)^2))"])
def test_a_feature_too_narrow_to_resolve_is_reported(csie, where, feature):
    result = solve(csie, where, f"1 + {feature}", exit=1)
    assert "a narrower feature" in result["message"]
    assert result["error_estimate"] > 1e-3


@pytest.mark.parametrize("where", PROBLEMS)
@pytest.mark.parametrize("smooth", [
    "if(abs(sin(x)) < 1e-8, 1, (exp(sin(x)) - 1)/sin(x))", "abs(sign(sin(x)))",
    "1 + abs(sin(x))^2/9", "if(x < 0, 4 + cos(x), 4 + cos(-x))"])
def test_a_switch_that_changes_nothing_is_no_feature(csie, where, smooth):
    assert solve(csie, where, smooth, exit=0)["status"] == "solved"


def test_a_narrow_peak_is_solved_for(csie):
    text = "equation: {form: hilbert, a: 2, f: 1 + exp(-((theta - 0.3)/1e-4)^2)}"
    result = csie.json("solve", "-", "--tolerance", "1e-10", "--at=0.3,0.3001,2", input=text)
    assert_allclose(np.array(result["u"][0]) @ [1, 1j], [1, (1 + 1 / np.e) / 2, 0.5], rtol=1e-10)


def test_the_transform_of_a_narrow_peak_is_dawsons_integral(csie):
    # The circle differs from the line by O(w^2).
    result = csie.json("transform", "1 + exp(-((theta - 0.3)/1e-4)^2)", "--at=0.3001",
                       "--tolerance", "1e-10")
    assert_allclose(result["values"][0][0], -2 / np.sqrt(np.pi) * dawsn(1), rtol=1e-7)


def peak(variable, place, width):
    return f"exp(-(sin(({variable} - {place})/2)/{width})^2)"


@pytest.mark.parametrize("height, width", [(0.5, 1.3e-3), (1e-8, 6e-4), (1e-8, 4e-3)])
@pytest.mark.parametrize("shape", ["row", "column", "ridge", "point"])
def test_a_narrow_peak_of_a_kernel_is_solved_for(csie, shape, height, width):
    # u + K u = 1, where K has rank one or is a convolution.
    area = 2 * np.pi * ive(0, 0.5 / width**2)
    row, column = peak("theta", 0.3, width), peak("sigma", 2, width)
    kernel, at_peak = {
        "row": (f"{row}/(2*pi)", 1 - height / (1 + height * area / (2 * np.pi))),
        "column": (f"{column}/{area}", 1 / (1 + height)),
        "ridge": (f"{peak('theta - sigma', 1, width)}/{area}", 1 / (1 + height)),
        "point": (f"{row}*{column}/{area}", 1 - height)}[shape]
    text = f"equation: {{form: hilbert, a: 1, k: {height}*{kernel}, f: 1}}"
    result = csie.json("solve", "-", "--tolerance", "1e-4", "--at=0.3", input=text)
    assert abs(result["u"][0][0][0] - at_peak) <= result["error_estimate"] + 1e-14


@pytest.mark.parametrize("equation", ["equation: {form: hilbert, a: 1,",
                                      ENDS + "equation: {form: interval, b: 1,"])
@pytest.mark.parametrize("kernel", [
    "if(abs(t - s) < 1e-6, 1e6, 0)", "exp(-((re(t) - 0.3)/1e-6)^2)",
    "1e6*exp(-1e12*((re(t) - 0.3)^2 + re(s)^2))"])
def test_a_kernel_too_narrow_to_resolve_is_reported(csie, equation, kernel):
    text = f"{equation} k: '{kernel}', f: 1}}"
    result = csie.json("solve", "-", "--max-nodes", "128", "--points", "1", input=text, exit=1)
    assert "k is not resolved" in result["message"]
