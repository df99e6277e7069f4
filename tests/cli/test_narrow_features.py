"""A feature of a formula that falls between the first samples is resolved or reported."""
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import dawsn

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
