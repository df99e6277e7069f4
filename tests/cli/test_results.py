"""Results, pieces, unknowns and sweeps, as the terminal, CSV and JSON give them."""
import csv
from pathlib import Path

import numpy as np
from numpy import pi, sqrt
from pytest import approx
from scipy.special import ellipe, ellipk

# u = -p t/sqrt(c^2 - t^2), so that K = p sqrt(pi c).
GRIFFITH = """
parameters: {c: 2, p: 3}
contour: {interval: [-c, c], ends: unbounded}
equation: {form: interval, b: 1, f: -p}
conditions: [{integral: 1, value: 0}]
results:
  K: -sqrt(2*pi)*C
  C: {end: c}
"""
TWO_CRACKS = """
contour:
  - {interval: [-1, -0.5], ends: unbounded}
  - {interval: [0.5, 1], ends: unbounded}
equation: {form: interval, b: 1, f: -1}
conditions: [{integral: 1, value: 0, piece: each}]
"""
# The load is pi c^2/2.
CONTACT = """
parameters: {P: 2}
unknowns: {c: 0.5}
contour: {interval: [-c, c], ends: bounded}
equation: {form: interval, b: 1, f: -t}
conditions: [{integral: 1, value: P}]
output: {at: [c/2]}
"""
NAME = '=1+1,"<b>'


def numbers(pairs):
    return np.array(pairs, float) @ [1, 1j]


def rows(name):
    with open(name, newline="") as file:
        return list(csv.reader(file))


def test_results_head_the_terminal_with_the_digits_that_are_known(csie):
    lines = csie("solve", "-", input=GRIFFITH + "  zero: {integral: 1}").stdout.splitlines()
    assert [line.split()[0] for line in lines[2:5]] == ["K", "C", "zero"]
    assert float(lines[2].split()[1]) == approx(3 * sqrt(2 * pi), rel=1e-10)
    assert lines[4].split() == ["zero", "0"] and lines[6].split() == ["status", "solved"]

    # u = 1/(t - 1.1), which is 1/(-2.1) at theta = pi.
    text = "equation: {form: cauchy, a: 1, f: 1/(t - 1.1)}\nresults: {u: {at: pi}, v: 1000*u}"
    lines = csie("solve", "-", "--tolerance=1e-5", input=text).stdout.splitlines()
    for line, exact in zip(lines[2:4], [-1 / 2.1, -1000 / 2.1]):
        shown = line.split()[1]
        assert abs(float(shown) - exact) <= 10.0 ** -len(shown.partition(".")[2]), line


def test_the_json_has_results_vertices_and_the_running_integral(csie):
    result = csie.json("solve", "-", input=GRIFFITH + "output: {at: 1.2, running_integral: true}")
    assert list(result["results"]) == ["K", "C"]
    assert result["results"]["K"] == approx([3 * sqrt(2 * pi), 0], abs=1e-11)
    assert numbers(result["running_integral"][0]) == approx([3 * 1.6])
    assert [vertex["at"] for vertex in result["vertices"]] == [[-2, 0], [2, 0]]
    assert result["vertices"][0]["exponents"][0] == approx([-0.5, 0])


def test_points_on_pieces_are_positions(csie):
    result = csie.json("solve", "-", "--at=0.7,-0.6", "-o", "u.csv", input=TWO_CRACKS)
    assert result["at"] == [[0.7, 0], [-0.6, 0]] and result["piece"] == [2, 1]
    t = np.array([0.7, -0.6])
    exact = -np.sign(t) * (t**2 - ellipe(0.75) / ellipk(0.75)) / sqrt((1 - t**2) * (t**2 - 0.25))
    assert numbers(result["u"][0]) == approx(exact, rel=1e-10)
    assert rows("u.csv")[0] == ["piece", "t_re", "t_im", "u_re", "u_im"]
    assert csie.json("solve", "-", "--points=3", input=TWO_CRACKS)["piece"] == [1, 1, 1, 2, 2, 2]
    assert "--at" in csie("solve", "-", "--at=0", input=TWO_CRACKS, exit=2).stderr


def test_an_unknown_is_a_result_and_may_place_the_output(csie):
    result = csie.json("solve", "-", "--set=c=3", input=CONTACT)
    assert result["results"]["c"] == approx([2 / sqrt(pi), 0], rel=1e-12)
    assert result["at"] == approx([1 / sqrt(pi)]) and result["warnings"] == []
    assert "parameters" in csie("spectrum", "-", input=CONTACT, exit=2).stderr


def test_a_search_without_a_root_gives_its_best_values(csie):
    result = csie.json("solve", "-", "--set=P=-1", "--at=100", input=CONTACT, exit=1)
    assert "no root" in result["message"] and result["results"]["c"][0] > 0


def test_a_sweep_has_a_row_for_each_value(csie):
    c = np.linspace(1, 4, 7)
    result = csie.json("solve", "-", "--sweep=c=1:4:7", "--set=p=1", "-o", "k.csv", input=GRIFFITH)
    sweep = result["sweep"]
    assert sweep["parameter"] == "c" and sweep["values"] == list(c)
    assert numbers(sweep["results"]["K"]) == approx(sqrt(pi * c), rel=1e-11)
    header, *table = rows("k.csv")
    assert header == ["c", "status", "error_estimate", "K_re", "K_im", "C_re", "C_im"]
    assert [float(row[3]) for row in table] == [pair[0] for pair in sweep["results"]["K"]]
    text = csie("solve", "-", "--sweep=P=1,2", input=CONTACT).stdout.splitlines()
    assert text[-3].split() == ["P", "status", "estimate", "c"]
    assert float(text[-1].split()[-1]) == approx(2 / sqrt(pi), rel=1e-10)


def test_a_failed_value_stops_no_other_and_the_exit_is_the_worst(csie):
    result = csie.json("solve", "-", "--sweep=c=1,-1,4", input=GRIFFITH, exit=2)
    assert result["sweep"]["status"] == ["solved", "bad_input", "solved"]
    assert result["sweep"]["results"]["K"][1] == [None, None] and "c = -1" in result["message"]
    text = "parameters: {r: 0}\nequation: {form: cauchy, a: 1/r, b: 1, f: 1}\nresults: {u: {at: 0}}"
    result = csie.json("solve", "-", "--sweep=r=0,1,2", "--set=r=3", input=text, exit=3)
    assert result["sweep"]["status"] == ["bad_input", "not_normal", "solved"]


def test_a_sweep_that_cannot_work_is_refused(csie):
    for flags, words in [(["--sweep=q=1,2"], "no parameter 'q'"), (["--sweep=c=1,2"], "unknown"),
                         (["--sweep=P=1:2"], "LO:HI:COUNT"), (["--sweep=P=1", "--at=0"], "--at"),
                         (["--sweep=P=1,2", "--set=c=-1"], "interval")]:
        assert words in csie("solve", "-", *flags, input=CONTACT, exit=2).stderr


def test_the_name_of_a_result_stays_text(csie):
    result = csie.json("solve", "-", "--sweep=c=1,2", "-o", "k.csv", "-o", "k.html",
                       input=GRIFFITH + f"  '{NAME}': 2*K")
    assert NAME in result["sweep"]["results"]
    assert rows("k.csv")[0][-1] == f"'{NAME}_im"
    assert "<b>" not in Path("k.html").read_text()


def test_too_few_nodes_are_not_blamed_on_an_unknown(csie):
    text = CONTACT.replace("f: -t", "f: 'if(abs(t) < 0.3, -1, 1)'").replace("conditions", "#")
    result = csie.json("solve", "-", "--nodes", "5", input=text, exit=1)
    assert result["status"] == "not_converged"
