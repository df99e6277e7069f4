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
FEW_NODES = ("--max-nodes", "2048", "--points", "1")
WIDTH = 1e-6
# Each with its area over WIDTH. A patch has breaks, which a peak has not.
PEAKS = {"exp(-(x/1e-6)^2)": np.sqrt(np.pi), "exp(-(x/1e-8)^2)": np.sqrt(np.pi) / 100,
         "2^(-1e12*x^2)": np.sqrt(np.pi / np.log(2)), "sech(x/1e-6)": np.pi,
         "tanh(1e7*x) - tanh(1e7*x - 10)": 2}
PATCHES = {"if(abs(x) < 1e-6, 1, 0)": 2, "(x > 0)*(x <= 1e-6)": 1,
           "max(0, 1 - (x/1e-6)^2)": 4 / 3, "re(sqrt(1 - (x/1e-6)^2))": np.pi / 2}


def solve(csie, where, formula, *flags, more="", exit=0):
    variable, problem = PROBLEMS[where]
    text = f"parameters: {{x: {variable} - 0.3, p: '{formula}'}}\n{problem}\n{more}"
    return csie.json("solve", "-", *flags, input=text, exit=exit)


def values(result):
    return np.array(result["u"][0]) @ [1, 1j]


@pytest.mark.parametrize("where", ["f", "a", "G"])
@pytest.mark.parametrize("feature", PEAKS)
def test_a_peak_too_narrow_to_resolve_is_reported(csie, where, feature):
    result = solve(csie, where, f"1 + {feature}", *FEW_NODES, exit=1)
    assert "a narrower feature" in result["message"]
    assert result["error_estimate"] > 1e-3


@pytest.mark.parametrize("where", ["f", "a"])
@pytest.mark.parametrize("patch, height", zip(PATCHES, [1, 1, 3 / 4, np.sqrt(3 / 4)]))
def test_a_narrow_patch_on_the_circle_is_solved_for(csie, where, patch, height):
    result = solve(csie, where, f"1 + {patch}", "--tolerance", "1e-8", "--at=0.3000005,2")
    inside = 1 + height if where == "f" else 1 / (1 + height)
    assert_allclose(values(result), [inside, 1], rtol=1e-8)


@pytest.mark.parametrize("patch, area", zip(PATCHES, [
    2 * np.log(2), np.log(2), 4 * np.sqrt(2) * np.arcsinh(1) - 4, np.pi - 2]))
def test_a_narrow_patch_of_a_jump_condition_is_solved_for(csie, patch, area):
    # log Phi(0) is the integral of log G dt/(2 pi i t), and `area` that of log G dx/WIDTH. The
    # ellipse crosses re t = 0.3 twice, and there d arg t/dx = 2/(|t|^2 sqrt(4 - x^2)).
    turn = 2 / (1 + 0.75 * 0.3**2) / np.sqrt(4 - 0.3**2)
    result = solve(csie, "G", f"1 + {patch}", "--tolerance", "1e-6", "--points", "1",
                   more="results: {centre: {field: 0}}")
    centre = complex(*result["results"]["centre"])
    assert_allclose(centre - 1, WIDTH * area * turn / np.pi, rtol=1e-2)


@pytest.mark.parametrize("feature, area", {**PEAKS, **PATCHES}.items())
def test_a_narrow_load_on_a_crack_acts_as_a_point_force(csie, feature, area):
    result = solve(csie, "interval", f"1 + {feature}", "--tolerance", "1e-8", "--at=-0.5,0.8",
                   more="conditions: [{integral: 1, value: 0}]")
    t = np.array([-0.5, 0.8])
    force = WIDTH * area * np.sqrt(1 - 0.3**2) / (np.pi * (t - 0.3))
    assert_allclose(values(result) * np.sqrt(1 - t**2) - t, force, rtol=1e-3)


@pytest.mark.parametrize("where", PROBLEMS)
@pytest.mark.parametrize("smooth", [
    "if(abs(sin(x)) < 1e-8, 1, (exp(sin(x)) - 1)/sin(x))", "abs(sign(sin(x)))",
    "1 + abs(sin(x))^2/9", "if(x < 0, 4 + cos(x), 4 + cos(-x))"])
def test_a_switch_that_changes_nothing_is_no_feature(csie, where, smooth):
    assert solve(csie, where, smooth, *FEW_NODES)["status"] == "solved"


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


@pytest.mark.parametrize("kernel", [
    "exp(-((re(t) - 0.3)/1e-6)^2)", "1e6*exp(-1e12*((re(t) - 0.3)^2 + re(s)^2))"])
def test_a_kernel_too_narrow_to_resolve_is_reported(csie, kernel):
    text = f"equation: {{form: hilbert, a: 1, k: '{kernel}', f: 1}}"
    result = csie.json("solve", "-", "--max-nodes", "128", "--points", "1", input=text, exit=1)
    assert "k is not resolved" in result["message"]


def test_a_narrow_band_of_a_kernel_on_the_circle_is_solved_for(csie):
    text = "equation: {form: hilbert, a: 1, k: 'if(abs(t - s) < 1e-6, 1e6, 0)', f: 1}"
    result = csie.json("solve", "-", "--tolerance", "1e-6", "--at=0.3,2", input=text)
    assert_allclose(values(result), 1 / 3, rtol=1e-6)


@pytest.mark.parametrize("kernel, at_peak", [
    ("if(abs(t - s) < 1e-6, 1e6, 0)", 1 / 3),
    ("exp(-((t - 0.3)/1e-6)^2)", 1 - 2 / (1 + WIDTH * np.sqrt(np.pi))),
    ("1e6*exp(-1e12*((t - 0.3)^2 + s^2))", 1 - np.sqrt(np.pi))])
def test_a_narrow_kernel_on_an_interval_is_solved_for(csie, kernel, at_peak):
    # u + K u = 1, where K has rank one or doubles a u that varies slowly.
    text = ("contour: {interval: [-1, 1]}\n"
            f"equation: {{form: interval, a: 1, k: '{kernel}', f: 1}}")
    result = csie.json("solve", "-", "--tolerance", "1e-4", "--at=0.3", input=text)
    assert_allclose(values(result), at_peak, atol=1e-4)
