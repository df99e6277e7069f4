"""Corners, junctions, jumps in the data, fixed singularities and infinite lines."""
import mpmath
import numpy as np
import pytest
from numpy import cos, exp, log, pi, sin, sqrt
from program import (NO_NET_SLIP, arc, expect, interval, numbers, outcome, problem, segments, solve,
                     text)
from pytest import approx
from scipy.interpolate import CubicSpline
from scipy.special import gamma

KUTTA = interval(-1, 1, ["unbounded", "bounded"])
# K/(p √(π c)) for an edge crack of the length c. Its first five digits are published.
EDGE_FACTOR = 0.79303599192547 * sqrt(2)


def vertices(result):
    return numbers([vertex["at"] for vertex in result["vertices"]])


def lift(f, *breaks):
    """∫ u on a plate with the Kutta condition, where f is smooth between the breaks."""
    with mpmath.workdps(60):
        total = mpmath.quad(lambda t: f(t) * mpmath.sqrt((1 + t) / (1 - t)), [-1, *breaks, 1])
    return -float(total)


@pytest.mark.parametrize("x, y, lo, hi, ends", [
    ("t", "s", 0, 1, ["bounded", "unbounded"]),
    ("t", "s", 0, 1e-9, "unbounded"),
    ("(t + 1)", "(s + 1)", -1, 1, "unbounded"),
    ("(t - 100.3)", "(s - 100.3)", 100.3, 102, "unbounded"),
    ("(t - 0.7)", "(s - 0.7)", -2, 0.7, "unbounded")])
def test_an_edge_crack_may_lie_anywhere(x, y, lo, hi, ends):
    k = f"(-1/({x} + {y}) + 6*{x}/({x} + {y})^2 - 4*{x}^2/({x} + {y})^3)/pi"
    tip, sign = (lo, 1) if hi == 0.7 else (hi, -1)
    expect(problem(interval(lo, hi, ends), b=1, k=k, f=-1),
           ({"end": tip}, sign * EDGE_FACTOR * sqrt((hi - lo) / 2)), index=0, uncertainty=1e-13)


@pytest.mark.parametrize("share", [1 / 2, 1 / 4, 1 / 18])
def test_a_slanted_edge_crack_in_shear_opens_as_its_conformal_map_says(share):
    # z = c (ζ - 1)^γ (ζ + 1)^(1 - γ) cuts the half-plane at the angle γ π.
    k = "(t - c*s)/(pi*(s^2 - 2*c*s*t + t^2))"
    crack = problem(interval(0, 1, ["bounded", "unbounded"]), b=1, k=k, f=-sin(pi * share),
                    parameters={"c": cos(2 * pi * share)})
    expect(crack, ({"integral": 1}, -0.5 / (share**share * (1 - share)**(1 - share))), index=0)


@pytest.mark.parametrize("contrast", [-0.95, -0.5, 0.3, 0.9])
def test_the_exponent_at_an_interface_follows_from_the_contrast(contrast):
    alpha = -np.arccos(-contrast) / pi
    crack = problem(interval(0, 1, "unbounded"), b=1, k=f"{contrast}/(pi*(s + t))", f=-1,
                    conditions=NO_NET_SLIP)
    expect(crack, ({"exponent": 0}, alpha), ({"end": 1}, -alpha / (sqrt(2) * sin(pi * alpha / 2))),
           index=1, uncertainty=1e-12)


@pytest.mark.parametrize("step, hinge", [
    ("if(t > 0.5, 1, 0)", 0.5), ("heaviside(3*t - 1)", 1 / 3), ("(1 + sign(t + 0.999))/2", -0.999),
    ("floor(t/2 + 0.5000005)", 0.999999), ("(1 + abs(t)/t)/2", 0), ("1 - im(log(t - 0.2))/pi", 0.2),
    ("if(exp(t) < 2, 0, 1)", log(2))])
def test_a_flap_is_found_however_it_is_written(step, hinge):
    result = expect(problem(KUTTA, b=1, f=f"-({step})"),
                    ({"integral": 1}, np.arccos(hinge) + sqrt(1 - hinge**2)), index=0,
                    uncertainty=1e-15 / (1 - hinge) + 2e-14)
    assert np.sort(vertices(result)) == approx([-1, hinge, 1], abs=1e-14)


@pytest.mark.parametrize("formula, f, breaks", [
    ("abs(t)", abs, [0]),
    ("min(t, 0.25)", lambda t: min(t, 0.25), [0.25]),
    ("floor(3*t)", lambda t: mpmath.floor(3 * t), [mpmath.mpf(j) / 3 for j in range(-2, 3)]),
    ("sqrt(abs(t - 0.5))", lambda t: abs(t - 0.5)**0.5, [0.5]),
    ("log(abs(t - 0.5))", lambda t: mpmath.log(abs(t - 0.5)), [0.5]),
    ("abs(t - 0.5)^(-1/4)", lambda t: abs(t - 0.5)**-0.25, [0.5]),
    ("log(1 + t)", lambda t: mpmath.log(1 + t), []),
    ("sqrt(1 - t)", lambda t: mpmath.sqrt(1 - t), []),
    ("1/sqrt(1 + t)", lambda t: 1 / mpmath.sqrt(1 + t), [])])
def test_a_load_may_have_kinks_and_integrable_singularities(formula, f, breaks):
    expect(problem(KUTTA, b=1, f=formula), ({"integral": 1}, lift(f, *breaks)), index=0, size=2)


def test_the_mean_line_of_a_naca_2412_has_its_lift():
    def slope(t):
        return (0.4 - (1 + t) / 2) * (0.04 / 0.16 if t < -0.2 else 0.04 / 0.36)
    wing = problem(interval(0, 1, ["unbounded", "bounded"]), b="-1/2",
                   f="0.05 - if(t < p, 2*m/p^2*(p - t), 2*m/(1 - p)^2*(p - t))",
                   parameters={"m": 0.02, "p": 0.4})
    expect(wing, ({"integral": 2}, 2 * lift(lambda t: slope(t) - 0.05, -0.2)), index=0)


def test_a_coefficient_may_have_roots_at_the_ends():
    file = problem(interval(-1, 1, "unbounded"), a="4*t*sqrt(1 - t^2)", b=1,
                   conditions=[{"integral": 1, "value": 1}])
    expect(file, ({"at": 0}, 1.3483823157847585), index=1, tolerance=1e-7)


def test_a_square_wave_has_a_logarithm_for_its_conjugate():
    expect(problem(None, "hilbert", b=1, f="sign(theta)", conditions=[{"integral": 1, "value": 0}]),
           ({"at": 1}, 2 / pi * log(np.tan(0.5))), index=0, exact="2/pi*log(abs(tan(theta/2)))")


def test_a_formula_may_jump_at_the_ends_of_its_range():
    f = "if(theta < pi, sin(theta), 0) + theta"
    file = problem({"range": [0, "2*pi"]}, "hilbert", a=2, f=f)
    expect(file, ({"at": 4}, 2), ({"integral": 1}, 1 + pi**2), index=0)


@pytest.mark.parametrize("gamma", [0.3, -0.45, 0.1 + 0.2j])
def test_a_jump_of_g_on_the_circle_gives_a_power(gamma):
    file = problem(None, "riemann", G=f"if(theta > 0, exp(2i*pi*{text(gamma)}), 1)", infinity=1)
    where, alpha = (0, -gamma) if gamma.real > 0 else ("pi", gamma)
    expect(file, ({"field": 2}, 3**gamma), ({"exponent": where}, alpha), index=0)


def regular_polygon(sides):
    return segments(exp(2j * pi * (np.arange(sides + 1) % sides) / sides))


@pytest.mark.parametrize("contour", [
    regular_polygon(3), regular_polygon(12),
    segments([-1 - 1j, 1 - 1j, 1 + 0.3j, 0.3 + 0.3j, 0.3 + 1j, -1 + 1j, -1 - 1j]),
    segments([-1 - 0.1j, 2, -1 + 0.1j, -1 - 0.1j]),
    arc("2*sin(theta/2)*exp(i*(theta - pi)/4) - 1", 0, "2*pi"),
    {"curve": "exp(i*theta)/(abs(cos(theta)) + abs(sin(theta)))"},
    [arc("exp(i*theta) - 0.5i", 0, "pi"), segments([-1 - 0.5j, 1 - 0.5j])]],
    ids=["triangle", "dodecagon", "L", "wedge", "drop", "diamond", "half-disc"])
def test_a_corner_does_not_disturb_analytic_data(contour):
    # Φ is exp(z) inside and 1/z outside.
    expect(problem(contour, "riemann", G="3 + t", g="exp(t) - (3 + t)/t"),
           ({"field": 0.05j}, exp(0.05j)), ({"field": 3j}, 1 / 3j), index=0, exact="exp(t) - 1/t",
           size=1)


@pytest.mark.parametrize("power", [-2, 3])
def test_a_polygon_has_the_winding_number_for_its_index(power):
    result = outcome(problem(regular_polygon(4), "riemann", G=f"t^({power})", g="1/t^3 + 1/t"))
    assert result["index"] == power
    assert result["status"] == ("solved" if power > 0 else "no_solution")


def test_u_has_its_limit_at_a_vertex_where_it_is_continuous():
    square = problem(regular_polygon(4), "riemann", G=2, g="exp(t) - 2/t")
    corners = np.array([1, 1j, -1, -1j])
    result = solve(square, at=list(corners))
    assert numbers(result["u"][0]) == approx(exp(corners) - 1 / corners, abs=3e-9)
    # The logarithms of the two halves cancel at the kink.
    expect(problem(KUTTA, b=1, f="abs(t)"), ({"at": 0}, -2 / pi))


@pytest.mark.parametrize("arms", [3, 5])
def test_a_star_has_the_root_of_its_tips(arms):
    # Φ = z^((n - 3)/2)/√(z^n - 1) has the charge, and is bounded at the centre.
    star = [segments([0, exp(2j * pi * j / arms)], ["bounded", "unbounded"]) for j in range(arms)]
    moments = [{"integral": f"s^{j}", "value": -2j * pi if j == (arms - 3) // 2 else 0}
               for j in range((arms - 1) // 2)]
    expect(problem(star, "cauchy", b=1, conditions=moments),
           ({"field": 2}, sqrt(2 / (2**arms - 1))), index=(arms - 1) // 2)


@pytest.mark.parametrize("p", [0.1, 0.5, 0.9])
def test_a_solution_on_a_half_line_may_decay_slowly(p):
    file = problem(interval(0, "inf", ["bounded", "auto"]), a=cos(pi * p), b=sin(pi * p),
                   f="1/(1 + t)")
    expect(file, ({"at": 2}, 2**p / 3), ({"at": 1e4}, 1e4**p / 10001), ({"end": 0}, 1), index=0,
           exact=f"t^{p}/(1 + t)")


@pytest.mark.parametrize("start, scale", [(-1e3, 1), (0, 1e-6), (0, 1e6), (5, 100)])
def test_a_half_line_may_have_any_start_and_any_scale(start, scale):
    file = problem(interval(start, "inf", ["bounded", "auto"]), b=1,
                   f=f"1/(1 + (t - {text(start)})/{scale})")
    expect(file, ({"at": start + 2 * scale}, sqrt(2) / 3), index=0)


def test_the_omnes_function_of_a_decaying_phase():
    file = problem(interval(1, "inf", ["unbounded", "auto"]), "riemann", G="exp(2i/t)", infinity=1)
    expect(file, ({"field": -3}, 4**(1 / (3 * pi))), ({"exponent": 1}, -1 / pi), index=0)


@pytest.mark.parametrize("power, centre, width", [(1, 0, 1), (0.5, 0, 1), (1, 50, 1), (1, 0, 1e-4),
                                                  (0.5, 0, 1e5)])
def test_the_wiener_hopf_factors_on_the_real_line(power, centre, width):
    file = problem(interval("-inf", "inf"), "riemann", G=f"((x^2 + 4)/(x^2 + 1))^{power}",
                   infinity=1, parameters={"x": f"(t - {centre})/{width}"})
    expect(file, ({"field": centre + 1j * width}, 1.5**power),
           ({"field": centre - 3j * width}, 0.8**power), index=0)


@pytest.mark.parametrize("power", [-1, 2])
def test_the_real_line_has_the_winding_number_for_its_index(power):
    result = outcome(problem(interval("-inf", "inf"), "riemann", G=f"((t - i)/(t + i))^({power})",
                             g="1/(1 + t^2)"))
    assert result["index"] == power
    assert result["status"] == ("solved" if power > 0 else "no_solution")


def test_hilberts_transform_is_inverted_on_the_real_line():
    expect(problem(interval("-inf", "inf"), b=1, f="1/(1 + t^2)"), ({"at": 2}, 0.4), index=0,
           exact="t/(1 + t^2)")


def test_a_ray_carries_the_charge_opposite_to_an_interval():
    pieces = [interval("-inf", 0, ["integrable", "unbounded"]), interval(1, 2, "unbounded")]
    charge = 2 * float(mpmath.ellipk(0.5)) / sqrt(2)
    expect(problem(pieces, b=1, conditions=[{"integral": 1, "value": 1, "piece": 2}]),
           ({"at": 1.5}, 1 / (charge * sqrt(0.375))), ({"integral": 1, "piece": 1}, -1), index=1)


def test_four_rays_give_the_hastings_mcleod_solution():
    def ray(sixths, G):
        return {"ray": {"from": 0, "angle": f"{sixths}*pi/6"}, "G": G}
    up, down = "i*exp(8i/3*t^3)", "i*exp(-8i/3*t^3)"
    rays = [ray(1, [[1, f"-{up}"], [0, 1]]), ray(5, [[1, up], [0, 1]]),
            ray(7, [[1, 0], [down, 1]]), ray(11, [[1, 0], [f"-{down}", 1]])]
    expect(problem(rays, "riemann", infinity=[1, 0]),
           ({"integral": 1, "component": 2}, -1j * pi * 0.36706155154807807), index=0)


def test_the_kind_of_the_equation_may_change_from_piece_to_piece():
    # A wedge with cohesive zones. The values were computed by an independent solver.
    zone = {"a": 1, "b": 0, "f": "-pi/4"}
    pieces = [interval(-1.5, -1, ["bounded"] * 2, **zone), interval(-1, 1, ["bounded"] * 2),
              interval(1, 1.5, ["bounded"] * 2, **zone)]
    expect(problem(pieces, b=1, f="-pi/2*sign(t)"), ({"integral": 1}, 1.3853889708296117),
           ({"at": 0.5}, 0.8610887514405728), size=3)


def test_a_mean_line_may_have_logarithms_at_both_ends():
    # The NACA line a = 1 carries a uniform load.
    wing = problem(interval(0, 1, ["unbounded", "bounded"]), b="-1/2",
                   f="0.1 - 0.4/(4*pi)*(log(1 - t) - log(t))")
    expect(wing, ({"integral": 2}, 0.2 * pi + 0.4), index=0)


def test_data_that_are_not_analytic_have_a_kink_at_each_corner():
    # ∮ S u dt = -∮ u dt, and ∮ conj(t) dt is 2i times the area.
    expect(problem(regular_polygon(4), "cauchy", a=3, b=1, f="conj(t)"), ({"integral": 1}, 2j))


def test_a_branch_cut_of_g_is_a_jump():
    expect(problem(None, "riemann", G="t^0.3", infinity=1), ({"field": 2}, 1.5**0.3), index=0)


def test_a_matrix_jump_may_have_no_basis_of_eigenvectors():
    file = problem(interval(-1, 1, "unbounded"), "riemann", G=[[1, 1], [0, 1]], infinity=[0, 1])
    expect(file, ({"field": 2}, log(1 / 3) / (2j * pi)), index=0)


def test_an_integral_over_the_real_line_is_within_the_estimate():
    # Lorentzians add their widths under convolution.
    file = problem(interval("-inf", "inf"), a=1, k="1/(pi*(1 + (s - t)^2))",
                   f="1/(1 + t^2) + 2/(4 + t^2)")
    expect(file, ({"at": 0}, 1), ({"integral": 1}, pi), index=0)


def test_a_formula_may_stand_for_its_limits_on_the_real_line():
    # The upper factor is Γ(1 - iz)/(Γ(1/2 - iz) √(1 - iz)).
    file = problem(interval("-inf", "inf"), "riemann", G="t/tanh(pi*t)/sqrt(t^2 + 1)", infinity=1)
    expect(file, ({"field": 1j}, sqrt(2 / pi)), index=0)


@pytest.mark.parametrize("power", [3, 5])
def test_a_load_may_jump_in_a_higher_derivative(power):
    file = problem(interval(-1, 1, "unbounded"), b=1, f=f"abs(t)^{power}", conditions=NO_NET_SLIP)
    expect(file, ({"end": 1}, gamma((power + 1) / 2) / gamma(power / 2 + 1) / sqrt(2 * pi)),
           tolerance=1e-12)


@pytest.mark.parametrize("rows, noise, tolerance", [(11, 0, 1e-11), (40, 0.01, 1e-11),
                                                    (1001, 0, 1e-10)])
def test_a_tabulated_load_is_solved_for_through_every_knot(tmp_path, rows, noise, tolerance):
    x = np.linspace(-1, 1, rows)
    y = np.exp(x) * np.cos(3 * x) + noise * np.random.default_rng(1).standard_normal(rows)
    np.savetxt(tmp_path / "load.csv", np.c_[x, y], delimiter=",", header="x,p", comments="")
    # The end coefficient is ∫ f(cos φ)(1 + cos φ) dφ/(π √2), taken from knot to knot.
    nodes, weights = np.polynomial.legendre.leggauss(20)
    edges = np.arccos(x[::-1])
    halves = np.diff(edges)[:, None] / 2
    t = np.cos(edges[:-1, None] + halves * (1 + nodes))
    end = (CubicSpline(x, y)(t) * (1 + t) * halves * weights).sum() / (pi * sqrt(2))
    file = problem(interval(-1, 1, "unbounded"), b=1, f={"table": str(tmp_path / "load.csv")},
                   conditions=NO_NET_SLIP)
    expect(file, ({"end": 1}, end), size=1, tolerance=tolerance)
