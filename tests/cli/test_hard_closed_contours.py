"""Problems on closed curves whose kernels are noisy, costly or have a null vector."""
import numpy as np
import pytest
from scipy.special import jv

ELLIPSE_FLOW = """
parameters: {{B: {thickness}, W: exp(-0.2i), dz: -2*sin(theta) + i*B*cos(theta), r: dz/conj(dz)}}
contour: {{curve: {centre} + 2*cos(theta) + i*B*sin(theta)}}
equation:
  form: cauchy
  a: 1
  k: (1/(s - t) - 1/(r*conj(s - t)))/(2*pi*i)
  f: -W - conj(W)/r
conditions: [{{integral: 1, value: 0}}]
exact: (2 + B)*sin(theta - 0.2)/dz
"""


@pytest.mark.parametrize("thickness, centre, tolerance",
                         [(0.2, 0, "1e-6"), (1, 1000, "1e-9"), (1, 1e6, "1e-6")])
def test_the_flow_round_a_thin_or_distant_ellipse(csie, thickness, centre, tolerance):
    text = ELLIPSE_FLOW.format(thickness=thickness, centre=centre)
    result = csie.json("solve", "-", "--tolerance", tolerance, "--points", "1", input=text)
    assert result["nullity"] == 0
    assert result["nodes"] <= 2560
    assert result["true_error"] <= result["error_estimate"]


@pytest.mark.parametrize("centre", [0, 1e5])
def test_a_free_function_that_is_not_resolved_yet_is_no_conflict(csie, centre):
    text = ELLIPSE_FLOW.format(thickness=1, centre=centre)
    on_panels = text.replace("sin(theta)}", f"sin(theta), breaks: [{centre + 2}]}}")
    result = csie.json("solve", "-", "--tolerance", "1e-4", "--points", "1", input=on_panels)
    assert len(result["vertices"]) == 1
    assert result["true_error"] <= result["error_estimate"]


def test_the_straight_sides_of_a_superellipse_do_not_cross(csie):
    text = ("contour: {curve: exp(i*theta)/(cos(theta)^10 + sin(theta)^10)^(1/10)}\n"
            "equation: {form: cauchy, a: 3, b: 1, f: 4*exp(t)}\nexact: exp(t)")
    result = csie.json("solve", "-", "--tolerance", "1e-8", "--points", "1", input=text)
    assert result["true_error"] <= result["error_estimate"]


def test_the_spectrum_of_an_oscillating_kernel(csie):
    text = "equation: {form: hilbert, a: 1, k: exp(100i*cos(theta - sigma))}"
    result = csie.json("spectrum", "-", "--count", "2", "--tolerance", "1e-9", input=text)
    m = np.arange(-200, 201)
    exact = sorted(1 + 2 * np.pi * 1j**m * jv(m, 100), key=abs)[:2]
    assert np.allclose(np.array(result["eigenvalues"]) @ [1, 1j], exact, rtol=0, atol=1e-9)
