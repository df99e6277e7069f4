"""Each command's flags reach the library, and its result reaches the user."""
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose


def assert_complex(pairs, expected):
    assert_allclose(np.array(pairs) @ [1, 1j], expected, rtol=0, atol=1e-11)


def test_solve_gives_256_points_from_zero_in_json(csie):
    result = csie.json("solve", "plain.yaml")
    theta = 2 * np.pi * np.arange(256) / 256
    assert (result["format"], result["status"], result["index"]) == (1, "solved", 0)
    assert result["true_error"] <= 1e-12 and result["null_space"] == []
    assert_allclose(result["at"], theta, rtol=1e-15)
    assert_complex(result["u"], [1 / (np.exp(1j * theta) - 2)])


def test_set_at_and_field_override_the_file(csie):
    result = csie.json("solve", "plain.yaml", "--set", "r=3", "--at", "-pi,20*pi", "--field=0,5")
    assert_complex(result["u"], [[-1 / 4, -1 / 2]])
    assert_complex(result["field"], [[-1 / 3, 0]])


def test_a_problem_may_come_from_standard_input(csie):
    result = csie.json("solve", "-", "--points", "2", input=Path("real.yaml").read_text())
    assert_complex(result["u"], [[1, -1]])


def test_an_interval_is_tabulated_at_chebyshev_points_with_its_ends(csie):
    result = csie.json("solve", "crack.yaml", "--points", "3")
    assert_allclose(result["at"], [-0.75**0.5, 0, 0.75**0.5], rtol=1e-15)
    assert_complex(result["u"], [[3**0.5, 0, -3**0.5]])
    assert_allclose(result["ends"]["exponents"], [-0.5, -0.5])
    assert_complex(result["ends"]["coefficients"], [[0.5**0.5, -0.5**0.5]])


def test_free_functions_are_warned_of_and_listed(csie):
    assert "warning" in csie("solve", "family.yaml", "--json").stderr
    result = csie.json("solve", "family.yaml", "--points", "5")
    assert result["nullity"] == 2 and np.shape(result["null_space"]) == (2, 1, 5, 2)


def test_an_exact_solution_of_another_equation_is_warned_of(csie):
    problem = Path("real.yaml").read_text() + "exact: cos(theta)"
    assert csie("solve", "-", input=problem).stderr == ""
    assert "differs from 'exact'" in csie("solve", "-", input=problem + " + 1e-6").stderr


@pytest.mark.parametrize("arguments, exit, status, members", [
    (["peak.yaml"], 1, "not_converged", {"u", "error_estimate"}),
    (["plain.yaml", "--nodes", "8"], 1, "not_converged", {"u", "error_estimate"}),
    (["absent.yaml"], 2, "bad_input", set()),
    (["plain.yaml", "--no-such-flag"], 2, "bad_input", set()),
    (["unsolvable.yaml"], 3, "no_solution", {"index"}),
    (["vanishing.yaml"], 3, "not_normal", set()),
])
def test_every_exit_has_its_json_and_its_message(csie, arguments, exit, status, members):
    result = csie.json("solve", *arguments, exit=exit)
    assert (result["format"], result["status"]) == (1, status)
    assert members <= result.keys() and ("u" in result) == ("u" in members)
    assert result["message"] and result["message"] in csie("solve", *arguments, exit=exit).stderr


def test_a_jump_is_solved_for(csie):
    # H^2 = -1 without the mean, so u = (2f - Hf)/5, and Hf = -(2/pi) log|tan((theta - 1)/2)|.
    result = csie.json("solve", "jump.yaml", "--tolerance", "1e-8", "--at=1.001,2,-1")
    x = np.array([1.001, 2, -1]) - 1
    exact = (2 * np.sign(x) + 2 / np.pi * np.log(abs(np.tan(x / 2)))) / 5
    assert abs(np.array(result["u"][0]) @ [1, 1j] - exact).max() < 1e-8


def test_json_stays_valid_for_a_name_that_is_not_utf8(csie):
    assert '"\\\ufffd' in csie.json("solve", b'"\\\xff.yaml', exit=2)["message"]


@pytest.mark.parametrize("kind, positive, negative", [
    ("hilbert", 1j, -1j), ("cauchy", 1, -1), ("complex-hilbert", 1j, -1j), ("analytic", 2, 0)])
def test_each_kind_has_its_multipliers(csie, kind, positive, negative):
    result = csie.json("transform", "t + 3/t", "--kind", kind, "--at", "0")
    assert_complex(result["values"], [positive + 3 * negative])


def test_a_weight_multiplies_the_whole_function(csie):
    result = csie.json("transform", "1 + cos(theta)", "--weight", "1 + 1", "--at", "pi/2")
    assert_complex(result["values"], [-2])


def test_literal_rules_give_half_their_difference_as_the_estimate(csie):
    result = csie.json("transform", "exp(2*cos(theta))", "--nodes", "4", "--at", "pi/16", exit=1)
    szego, anti = np.array(result["szego"]), np.array(result["anti_szego"])
    assert_allclose(result["estimate"], (anti - szego) / 2)
    assert_allclose(result["values"], (anti + szego) / 2)


def test_samples_keep_their_own_angles_and_a_repeated_last_row(csie):
    theta = np.linspace(-np.pi, np.pi, 9)
    np.savetxt("cos.csv", np.c_[theta, np.cos(theta)], delimiter=",")
    result = csie.json("transform", "--samples", "cos.csv")
    assert_allclose(result["at"], theta, atol=1e-15)
    assert_complex(result["values"], -np.sin(theta))
    result = csie.json("transform", "--samples", "cos.csv", "--at=0.3,100", "--field=0.5,4")
    assert_complex(result["values"], -np.sin([0.3, 100]))
    assert_complex(result["field"], [0.25, -0.125])


def test_the_uniform_rule_has_equal_weights_and_the_prescribed_node(csie):
    result = csie.json("quadrature", "--nodes", "4", "--prescribed", "-1", "--integrate", "2 + t")
    assert_allclose(result["szego"]["angles"], -1 + np.pi / 2 * np.arange(-1, 3))
    assert_allclose(result["anti_szego"]["weights"], [0.25] * 4)
    assert_complex([result["integral"][rule] for rule in ("szego", "anti_szego", "averaged")], 2)


def test_the_averaged_rule_returns_the_last_moment(csie):
    result = csie.json("quadrature", "--nodes", "2", "--moments=1,0.5i,-0.1", "--integrate", "t^2")
    assert_complex(result["integral"]["averaged"], -0.1)


def test_the_spectrum_repeats_a_double_eigenvalue(csie):
    result = csie.json("spectrum", "operator.yaml", "--near", "5", "--count", "2")
    assert_complex(result["eigenvalues"], [2 + np.pi] * 2)
    assert result["smallest_singular_value"] == pytest.approx(2)
