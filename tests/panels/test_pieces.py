"""Lists of intervals, arcs and closed curves that do not meet.

A value that has no formula beside it was computed by an independent solver at two resolutions.
"""
import numpy as np
import pytest
from numpy import exp, pi, sqrt
from program import NO_NET_SLIP, arc, expect, interval, numbers, outcome, problem, segments, solve
from pytest import approx
from scipy.special import ellipe, ellipkm1


@pytest.mark.parametrize("k", [0.9, 0.2, 1e-3, 5e-7])
def test_two_cracks_have_elliptic_integrals_for_their_intensity_factors(k):
    square = ellipe(1 - k**2) / ellipkm1(k**2)
    cracks = [interval(-1, -k, "unbounded"), interval(k, 1, "unbounded")]
    expect(problem(cracks, b=1, f=-1, conditions=NO_NET_SLIP),
           ({"end": 1}, (square - 1) / sqrt(2 * (1 - k**2))),
           ({"end": -k}, (k**2 - square) / sqrt(2 * k * (1 - k**2))), index=2)


@pytest.mark.parametrize("centre, length", [(1e4, 1), (0, 1e-18), (-3e18, 1e18)])
def test_two_cracks_may_lie_anywhere_in_any_units(centre, length):
    square = ellipe(15 / 16) / ellipkm1(1 / 16)
    a, b, c, d = centre + length * np.array([-1, -0.25, 0.25, 1])
    cracks = [interval(a, b, "unbounded"), interval(c, d, "unbounded")]
    expect(problem(cracks, b=1, f=-1, conditions=NO_NET_SLIP),
           ({"end": d}, (square - 1) * sqrt(length * 8 / 15)), index=2)


@pytest.mark.parametrize("count", [3, 40, 300])
def test_plates_in_tandem_have_the_lift_of_one_plate_of_their_total_chord(count):
    lo = 3.0 * np.arange(count)
    hi = lo + 1 + np.arange(count) % 3 / 2
    plates = [interval(a, b, ["unbounded", "bounded"]) for a, b in zip(lo, hi)]
    expect(problem(plates, b=1, f=-1), ({"integral": 1}, pi / 2 * sum(hi - lo)),
           ({"at": 3.5}, sqrt(abs(np.prod((hi - 3.5) / (lo - 3.5))))), index=0)


@pytest.mark.parametrize("alpha", [-0.5 + 0.1j, -0.5 - 0.6j, -0.2 + 0.3j, -0.97, -0.02])
def test_the_exponents_follow_from_the_ratio_of_a_to_b(alpha):
    # u = (1 - t)^α (1 + t)^(-1 - α) if a = -cot πα.
    total = [{"integral": 1, "value": -pi / np.sin(pi * alpha)}]
    expect(problem(interval(-1, 1, "unbounded"), a=-1 / np.tan(pi * alpha), b=1, conditions=total),
           ({"exponent": 1}, alpha), ({"exponent": -1}, -1 - alpha),
           ({"end": 1}, 2**(-1 - alpha)), ({"at": 0.5}, 0.5**alpha * 1.5**(-1 - alpha)), index=1)


def test_an_interface_crack_may_be_a_real_system():
    closed = [{"integral": 1, "value": 0, "component": j} for j in (1, 2)]
    crack = problem(interval(-1, 1, "unbounded"), a=[[0, -0.3], [0.3, 0]], b=1, f=[-1, 0],
                    conditions=closed)
    expect(crack, ({"at": 0.4}, -0.47470803410938195),
           ({"at": 0.4, "component": 2}, -0.1864435139274689), index=2, size=1)


def test_the_free_functions_of_two_cracks_are_linear_over_the_root():
    t = np.array([-1.9, -1.5, -1.2, 1.1, 1.4, 1.8])
    cracks = [interval(-2, -1, "unbounded"), interval(1, 2, "unbounded")]
    result = solve(problem(cracks, b=1, f=-1), index=2, nullity=2, at=list(t))
    assert "free" in " ".join([result["message"], *result["warnings"]])
    found = numbers(result["null_space"])[:, 0].T
    known = (np.sign(t) / sqrt((4 - t**2) * (t**2 - 1)) * [t**0, t]).T
    assert found @ np.linalg.lstsq(found, known, rcond=None)[0] == approx(known, abs=1e-8)


@pytest.mark.parametrize("first, second, index", [
    ("unbounded", "unbounded", 2), ("unbounded", ["bounded", "unbounded"], 1),
    ("unbounded", "bounded", 0), (["unbounded", "bounded"], "bounded", -1),
    ("bounded", "bounded", -2)])
def test_each_bounded_end_lowers_the_index(first, second, index):
    result = outcome(problem([interval(-2, -1, first), interval(1, 3, second)], b=1, f="exp(t)"))
    assert result["index"] == index
    assert result["status"] == ("solved" if index >= 0 else "no_solution")
    assert index < 0 or result["nullity"] == index


def test_a_negative_index_is_solved_where_the_load_allows():
    # Φ = √((z² - 1)(z² - 4)) - z² + 5/2
    cracks = [interval(-2, -1, "bounded"), interval(1, 2, "bounded")]
    expect(problem(cracks, b=1, f="5/2 - t^2"), ({"end": 2}, sqrt(12)), ({"end": -1}, -sqrt(6)),
           index=-2, exact="sign(t)*sqrt((t^2 - 1)*(4 - t^2))")


@pytest.mark.parametrize("ratio", [1e-6, 1e6])
def test_a_tiny_plate_far_from_a_large_one_keeps_its_digits(ratio):
    plates = [interval(-2, -1, ["unbounded", "bounded"]),
              interval(0, ratio, ["unbounded", "bounded"])]
    expect(problem(plates, b=1, f=-1), ({"end": 0}, sqrt(ratio / 2)),
           ({"end": -2}, sqrt(1 + ratio / 2)), index=0)


def test_a_piece_may_have_its_own_load_and_its_own_parameters():
    cracks = [interval(-3, -1, "unbounded", f="-exp(t)"),
              interval(0, 1, "unbounded", parameters={"p": 4}), interval(2, 5, "unbounded")]
    expect(problem(cracks, b=1, k="0.1*cos(s - t)", f="-p", parameters={"p": 1},
                   conditions=NO_NET_SLIP),
           ({"end": -3}, 0.10933607010526376), ({"end": 1}, -2.1525447207178727),
           ({"at": 2.5}, 0.9146571156776401), index=3, size=1)


@pytest.mark.parametrize("angle", [0.01, 3 * pi / 4, 3.14])
def test_a_circular_arc_has_the_root_of_its_ends(angle):
    # Φ = (1 - (z - cos φ)/√(z² - 2z cos φ + 1))/2
    expect(problem(arc("exp(i*theta)", -angle, angle, "unbounded"), "cauchy", b=1, f=1,
                   conditions=NO_NET_SLIP),
           ({"field": 0}, np.sin(angle / 2)**2), index=1, size=angle / 3)


def test_a_spiral_has_the_root_of_its_ends():
    a, b, z = 1, 3 * exp(10j), 8j
    root = (z - a) * sqrt((z - b) / (z - a))
    spiral = arc("(1 + theta/5)*exp(i*theta)", 0, 10, "unbounded")
    expect(problem(spiral, "cauchy", b=1, conditions=[{"integral": 1, "value": -2j * pi}]),
           ({"field": z}, 1 / root), index=1)


def test_a_tilted_crack_has_its_opening_for_a_running_integral():
    crack = problem(segments([1 + 1j, 4 + 5j], "unbounded"), "cauchy", b="i", f=-1,
                    conditions=NO_NET_SLIP)
    result = solve(crack, index=1, at=[2.5 + 3j, 3.4 + 4.2j], running_integral=True)
    assert result["piece"] == [1, 1]
    opening = np.array([2.5, 2]) * (0.6 + 0.8j)
    assert numbers(result["running_integral"][0]) == approx(opening, abs=1e-9)


def test_an_integral_may_be_restricted_to_a_piece_or_a_part_of_one():
    plates = [interval(a, b, ["unbounded", "bounded"]) for a, b in [(-3, -2), (-1, 0.5), (1, 1.5)]]
    expect(problem(plates, b=1, f=-1), ({"integral": 1, "piece": 3}, 0.36851699637804924),
           ({"integral": 1, "from": 1, "to": 1.5}, 0.36851699637804924))
    expect(problem(interval(-1, 1, "unbounded"), b=1, conditions=[{"at": 0, "value": 1}]),
           ({"integral": 1, "from": -0.5, "to": 1}, 2 * pi / 3),
           ({"integral": "log(abs(s - 0.3))"}, -pi * np.log(2)),
           ({"integral": "if(s > 0, s, 0)"}, 1),
           ({"integral": "(1 - s)^(-1/4)*sqrt(1 + s)"}, 4 * 2**0.25), size=2)


def test_loves_equation_needs_no_word_on_its_ends():
    expect(problem(interval(-1, 1), a=1, k="-1/(pi*(1 + (s - t)^2))", f=1),
           ({"at": 0}, 1.919031993126952), index=0)


@pytest.mark.parametrize("radius", [0.5, 1.49])
def test_a_riemann_problem_on_an_annulus(radius):
    # Φ is exp(z) + 1/z between the curves, and 0 beyond them.
    curves = [{"curve": "2*cos(theta) + 1.5i*sin(theta)"}, {"curve": f"{radius}*exp(-i*theta)"}]
    expect(problem(curves, "riemann", G="3 + t", g="exp(t) + 1/t"),
           ({"field": 1.7}, exp(1.7) + 1 / 1.7), index=0, exact="exp(t) + 1/t")


def test_each_closed_curve_adds_its_winding_number_to_the_index():
    curves = [{"curve": "exp(i*theta)", "G": "t^2"}, {"curve": "4 + exp(i*theta)", "G": "t - 4"}]
    solve(problem(curves, "riemann", g=1), index=3, nullity=3)


def test_a_hole_beside_a_crack():
    pieces = [{"curve": "exp(i*theta)", "a": 2}, interval(1.3, 3, "unbounded")]
    expect(problem(pieces, "cauchy", b=1, f="t", conditions=[{**NO_NET_SLIP[0], "piece": 2}]),
           ({"end": 1.3}, -1.1245624148974618j),
           ({"at": 1j}, 0.02817111586542595 + 0.37139116532149025j), index=1, size=1)


def test_a_matrix_jump_may_be_the_identity_at_its_ends():
    # It belongs to the nonlinear Schrödinger equation.
    jump = problem(interval(-5.5, 5.5, "bounded"), "riemann", G=[["1 - r^2", "r"], ["-r", 1]],
                   infinity=[1, 0], parameters={"r": "0.5*exp(-t^2)"})
    expect(jump, ({"field": 1 + 1j}, 0.9847854664616504 - 0.014938097892888j), index=0)


def test_a_system_may_mix_units():
    c, e, eps, tau, charge = 2.56e10, 12.7, 6.46e-9, 4.2e6, 1e-3
    closed = [{**NO_NET_SLIP[0], "component": j} for j in (1, 2)]
    cracks = [interval(-1e-3, -2e-4, "unbounded"), interval(2e-4, 1e-3, "unbounded")]
    tip = (ellipe(0.96) / ellipkm1(0.04) - 1) * sqrt(1e-3 / 1.92) / (c * eps + e**2)
    expect(problem(cracks, b=[[c, e], [e, -eps]], f=[-tau, -charge], conditions=closed),
           ({"end": 1e-3}, tip * (eps * tau + e * charge)),
           ({"end": 1e-3, "component": 2}, tip * (e * tau - c * charge)), index=4)


@pytest.mark.parametrize("contour, place", [
    (interval(-1, 1, "unbounded"), "0.5"),
    ([interval(-4, -3, "unbounded"), interval(0, 1, "unbounded")], "t = 0.5")])
def test_a_vanishing_symbol_is_named(contour, place):
    result = outcome(problem(contour, a="2i*t", b=1, f=1))
    assert result["status"] == "not_normal" and place in result["message"]


def test_a_load_that_nearly_allows_bounded_ends_is_solved_to_a_loose_tolerance_only():
    file = problem(interval(-1, 1, "bounded"), b=1, f="0.333333 - 2*t^2/3")
    assert outcome(file)["status"] == "no_solution"
    assert solve(file, [{"at": 0.6}], tolerance=1e-4)["results"] == approx([0.32], rel=1e-4)


@pytest.mark.parametrize("tolerance", [1e-10, 1e-11, 1e-12])
def test_rounding_is_not_taken_for_a_defect(tolerance):
    cracks = [interval(-2, -1, "bounded"), interval(1, 2, "bounded")]
    expect(problem(cracks, b=1, f="5/2 - t^2"), exact="sign(t)*sqrt((t^2 - 1)*(4 - t^2))",
           tolerance=tolerance)


def test_many_cracks_may_each_have_a_net_slip():
    # Φ = Π (z - c)/√((z - a)(z - b)) - 1 has Φ⁺ + Φ⁻ = -2, for any c.
    a = 3.0 * np.arange(60)
    b, c = a + 1, a + 0.5 + 0.3 * np.sin(a)

    def times_root(j, t):
        others = np.arange(len(a)) != j
        factors = abs(t[:, None] - c[others]) / sqrt(
            (t[:, None] - a[others]) * (t[:, None] - b[others]))
        return (c[j] - t) * factors.prod(axis=1)

    nodes = (1 + np.cos(pi * (np.arange(40) + 0.5) / 40)) / 2
    slips = [{"integral": 1, "piece": j + 1, "value": pi * times_root(j, a[j] + nodes).mean()}
             for j in range(len(a))]
    cracks = [interval(lo, hi, "unbounded") for lo, hi in zip(a, b)]
    expect(problem(cracks, b=1, f=-1, conditions=slips),
           *[({"end": b[j]}, times_root(j, b[j:j + 1])[0]) for j in (0, 31, 59)], index=60, size=1)
