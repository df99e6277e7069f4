"""Logarithmic and weakly singular kernels, and the terms in u', (S u)' and conj(u).

A value that has no formula beside it was computed by an independent solver at two resolutions.
"""
import numpy as np
import pytest
from numpy import exp, log, pi, sin, sqrt
from program import (NO_NET_SLIP, arc, expect, interval, numbers, outcome, problem, segments, solve,
                     text)
from scipy.optimize import brentq
from scipy.special import ellipe, ellipkm1, erfcx, gamma, hankel1, jv

ARC_LENGTH = "conj(tangent_s)"
SQUARE = segments([0, 1, 1 + 1j, 1j, 0])


@pytest.mark.parametrize("contour, capacity", [
    (interval(-1, 1, "unbounded"), 0.5),
    (interval(1e3, 1e3 + 2**-10, "unbounded"), 2**-12),
    (interval(0, 1e9, "unbounded"), 0.25e9),
    (segments([1j, 3 + 5j], "unbounded"), 1.25),
    ([interval(-1, -0.1, "unbounded"), interval(0.1, 1, "unbounded")], sqrt(0.99) / 2),
    (arc("exp(i*theta)", -2, 2, "unbounded"), sin(1)),
    ({"curve": "2*cos(theta) + i*sin(theta)"}, 1.5),
    (SQUARE, gamma(1 / 4)**2 / (4 * pi**1.5)),
    (segments([0, 1, exp(1j * pi / 3), 0]), sqrt(3) * gamma(1 / 3)**3 / (8 * pi**2)),
    ([segments([0, tip], "unbounded") for tip in (1, 1j, -1, -1j)], 4**-0.25)],
    ids=["interval", "short", "long", "tilted", "two", "arc", "ellipse", "square", "triangle",
         "cross"])
def test_the_charge_at_a_unit_potential_gives_the_capacity(contour, capacity):
    expect(problem(contour, "cauchy", k=f"log(abs(s - t))*{ARC_LENGTH}", f=1),
           ({"integral": ARC_LENGTH}, 1 / log(capacity)), index=0, tolerance=1e-6)


@pytest.mark.parametrize("angle", [0.4, pi / 3, 2.5])
def test_the_charge_at_a_corner_has_the_exponents_of_its_two_wedges(angle):
    bent = segments([1, 0, exp(1j * angle)], "unbounded")
    result = solve(problem(bent, "cauchy", k=f"log(abs(s - t))*{ARC_LENGTH}", f=1), tolerance=1e-4)
    found = min(result["vertices"], key=lambda vertex: abs(complex(*vertex["at"])))["exponents"]
    known = sorted(n * pi / wedge - 1 for wedge in (angle, 2 * pi - angle) for n in range(1, 5))
    assert numbers(found) == pytest.approx([x for x in known if x < 1], abs=1e-12)


def test_an_interval_of_capacity_one_cannot_be_raised_to_a_potential():
    file = problem(interval(-2, 2, "unbounded"), k="log(abs(s - t))", f=1)
    assert outcome(file)["status"] == "no_solution"


@pytest.mark.parametrize("k", ["log(abs(s - t))", "log((s - t)^2)/2", "re(log(t - s))"])
def test_a_logarithmic_equation_may_have_bounded_ends(k):
    file = problem(interval(-1, 1, "bounded"), k=k, f="pi/2*(t^2 - 1/2 - log(2))")
    expect(file, ({"exponent": 1}, 0.5), ({"end": 1}, sqrt(2)), index=-2, exact="sqrt(1 - t^2)")


def test_a_logarithmic_equation_may_have_a_kink_in_its_right_side():
    # ∫ u = -∫ f/√(1 - t²)/(π log 2), since the operator is symmetric.
    expect(problem(interval(-1, 1, "unbounded"), k="log(abs(s - t))", f="abs(t)"),
           ({"integral": 1}, -2 / (pi * log(2))), index=0, tolerance=1e-7)


def test_a_logarithm_may_have_its_image_at_an_end():
    # u = t/√(1 - t²), as the odd half of an interval.
    file = problem(interval(0, 1, ["bounded", "unbounded"]), k="log(abs((s - t)/(s + t)))",
                   f="-pi*t")
    expect(file, ({"integral": 1}, 1))


def test_symms_equation_on_the_circle():
    k = "1 - log(abs(2*sin((sigma - theta)/2)))"
    file = problem(None, "hilbert", k=k, f="1 + cos(2*theta)")
    expect(file, index=0, exact="1/(2*pi) + 2*cos(2*theta)/pi")


def test_sound_meets_a_soft_strip():
    file = problem(interval(-1, 1, "unbounded"), k="i/4*hankel1(0, 5*abs(s - t))", f="-exp(3i*t)")
    expect(file, ({"integral": 1}, 2.053681879235018 + 0.9127435544267885j),
           ({"end": 1}, 0.9743406396203997 - 1.318199727945323j), index=0, size=5)


def test_a_hankel_kernel_on_the_circle_has_grafs_eigenvalues():
    file = problem(None, "hilbert", k="hankel1(0, 3*abs(s - t))", f="t^2")
    expect(file, ({"at": 0}, 1 / (2 * pi * jv(2, 3) * hankel1(2, 3))), index=0)


@pytest.mark.parametrize("p", [0.1, 0.5, 0.8])
def test_a_kernel_may_be_a_weak_power(p):
    file = problem(interval(-1, 1), a=1, k=f"{p}*abs(s - t)^({p} - 1)",
                   f=f"1 + (1 + t)^{p} + (1 - t)^{p}")
    expect(file, ({"at": 0.3}, 1), index=0, exact="1", tolerance=1e-7)


def test_a_volterra_equation_gives_the_exponential():
    expect(problem(interval(0, 3), a=1, k="-if(s < t, 1, 0)", f=1), ({"at": 3}, exp(3)), index=0,
           exact="exp(t)")


def test_abels_equation_of_the_second_kind_gives_the_error_function():
    expect(problem(interval(0, 1), a=1, k="if(s < t, 1/sqrt(t - s), 0)", f=1),
           ({"at": 0.5}, erfcx(sqrt(pi / 2))), index=0, size=1, tolerance=1e-7)


def test_springs_bridge_a_crack():
    crack = problem(interval(-1, 1, "unbounded"), b=1, k="-3*heaviside(t - s)", f=-1,
                    conditions=NO_NET_SLIP)
    expect(crack, ({"end": 1}, -0.30470701392930494), ({"integral": "s"}, -0.44992239825547364),
           index=1, tolerance=1e-7)


@pytest.mark.parametrize("strength", [3 / 8, 0.495, -4])
def test_a_convolution_on_a_half_line_has_an_exponential_solution(strength):
    rate = sqrt(1 - 2 * strength)
    height = (1 - rate) / strength
    expect(problem(interval(0, "inf"), a=1, k=f"{-strength}*exp(-abs(s - t))", f="exp(-t)"),
           ({"at": 0.2}, height * exp(-rate / 5)), ({"integral": 1}, height / rate), index=0)


@pytest.mark.parametrize("centre, c", [(0, 1), (500, 0.25), (0, 1e-12), (0, 1e12)])
def test_a_finite_part_gives_the_opening_of_a_crack(centre, c):
    crack = problem(interval(centre - c, centre + c), hypersingular=1, f=-1)
    expect(crack, ({"at": centre}, c), ({"end": centre + c}, sqrt(2 * c)),
           ({"integral": 1}, pi * c**2 / 2), ({"exponent": centre - c}, 0.5), index=0)


@pytest.mark.parametrize("k", [0.2, 1e-4])
def test_a_finite_part_closes_each_of_two_cracks(k):
    square = ellipe(1 - k**2) / ellipkm1(k**2)
    expect(problem([interval(-1, -k), interval(k, 1)], hypersingular=1, f=-1),
           ({"end": 1}, 2 * (1 - square) / sqrt(2 * (1 - k**2))),
           ({"end": k}, 2 * (square - k**2) / sqrt(2 * k * (1 - k**2))), index=0)


@pytest.mark.parametrize("contour", [
    arc("theta + i*(1 - theta^2)", -1, 1), segments([-1, 0.3 + 0.5j, 1]),
    [interval(-1, 0.2), interval(0.2, 1)]], ids=["parabola", "corner", "joined"])
def test_a_finite_part_sees_only_the_ends_of_an_arc(contour):
    # Φ = (z - √(z² - 1))/2
    expect(problem(contour, "cauchy", hypersingular=1, f=1), ({"field": 2}, 1 - sqrt(3) / 2),
           index=0)


def test_a_finite_part_takes_a_load_that_jumps():
    # ∫ u = -∫ f √(1 - t²), since the operator is symmetric.
    expect(problem(interval(-1, 1), hypersingular=1, f="-if(abs(t) < 0.5, 1, 0)"),
           ({"integral": 1}, pi / 6 + sqrt(3) / 4), index=0)


def test_a_system_may_have_finite_parts():
    file = problem(interval(-1, 1), hypersingular=[[2, 1], [0, 1e-9]], f=["-2 - 2*t", "-2e-9*t"])
    expect(file, index=0, exact=["sqrt(1 - t^2)", "t*sqrt(1 - t^2)"])


def test_a_buried_crack_by_its_opening():
    crack = problem(interval(-1, 1), hypersingular=1, f=-1, parameters={"r": "s + t + 4"},
                    k="(-1/r^2 + 12*(t + 2)/r^3 - 12*(t + 2)^2/r^4)/pi")
    expect(crack, ({"end": -1}, 1.5433375418306874), ({"end": 1}, 1.4904449966651376), index=0)


def test_prandtls_equation_for_a_rectangular_wing():
    expect(problem(interval(-1, 1), a="3/pi", hypersingular=-0.25, f=1),
           ({"integral": 1}, 1.5101416626592559), index=0)


@pytest.mark.parametrize("span, a", [(1, 2), (7.5, 40)])
def test_an_elliptic_wing_has_an_elliptic_load(span, a):
    wing = problem(interval(-span, span), a=f"{a}/sqrt({span}^2 - t^2)", hypersingular=-1, f=a + 1)
    expect(wing, ({"integral": 1}, pi * span**2 / 2), exact=f"sqrt({span}^2 - t^2)")


@pytest.mark.parametrize("terms, f", [
    ({"hypersingular": -1}, "4*cos(3*theta) + 2"),
    ({"derivative": 2}, "cos(3*theta) - 6*sin(3*theta) + 2"),
    ({"derivative": 2, "hypersingular": -1}, "4*cos(3*theta) - 6*sin(3*theta) + 2")])
def test_derivatives_on_the_circle_multiply_each_mode(terms, f):
    expect(problem(None, "hilbert", a=1, f=f, **terms), index=0, exact="cos(3*theta) + 2")


def test_the_finite_part_on_the_circle_leaves_the_constant_free():
    solve(problem(None, "hilbert", hypersingular=1, f="cos(theta)"), index=0, nullity=1)


def test_a_stringer_needs_one_condition():
    terms = {"derivative": 1, "b": -1, "f": "-2*t - ((1 - t^2)*log((1 - t)/(1 + t)) - 2*t)/pi"}
    solve(problem(interval(-1, 1), **terms), index=1, nullity=1)
    expect(problem(interval(-1, 1), conditions=[{"at": -1, "value": 0}], **terms),
           ({"at": 0.5}, 0.75), index=1, exact="1 - t^2")


def test_a_derivative_alone_is_a_differential_equation_along_the_contour():
    file = problem(segments([0, 1, 1 + 2j]), "cauchy", a=-1, derivative=1,
                   conditions=[{"at": 0, "value": 1}])
    expect(file, ({"at": 1 + 2j}, exp(1 + 2j)), ({"at": 1}, exp(1)), index=1, exact="exp(t)")


def test_a_conjugate_term_on_the_circle():
    expect(problem(None, "cauchy", a=3, b=1, conjugate={"a": 1}, f="4i*t - i/t"), index=0,
           exact="i*t")


def test_a_conjugate_term_counts_real_dimensions():
    file = problem(interval(-1, 1, "unbounded"), b=1, conjugate={"b": 0.5}, f="-1 - i")
    solve(file, index=2, nullity=2)
    expect({**file, "conditions": NO_NET_SLIP}, ({"end": 1}, -(2 / 3 + 2j) / sqrt(2)), index=2)


def elastic_crack(contour, f=-1):
    """The dislocation density of a crack in the plane; f = -1 for a unit pressure."""
    k = "(conj(tangent_t)^2/conj(s - t) - 1/(s - t))/(2*pi)"
    other = "(1/conj(s - t) - (s - t)*conj(tangent_t)^2/conj(s - t)^2)*conj(tangent_s)^2/(2*pi)"
    return problem(contour, "cauchy", b="i", k=k, conjugate={"k": other}, f=f,
                   conditions=[{"integral": 1, "value": 0}])


@pytest.mark.parametrize("angle, centre, radius", [(1, 0, 1), (3, 0, 1), (0.3, 40 - 7j, 1e-2)])
def test_a_circular_crack_has_muskhelishvilis_intensity_factors(angle, centre, radius):
    crack = arc(f"{text(centre)} + {radius}*exp(i*theta)", -angle, angle, "unbounded")
    tip = -sqrt(radius * sin(angle) / 2) / (1 + sin(angle / 2)**2) * exp(-0.5j * angle)
    expect(elastic_crack(crack), ({"end": centre + radius * exp(1j * angle)}, tip), index=2,
           uncertainty=2e-14 + 1e-15 * abs(centre) / radius)


@pytest.mark.parametrize("degrees", [5, 90, -135])
def test_a_kink_has_the_exponent_of_williams(degrees):
    wedge = pi + abs(np.radians(degrees))
    root = brentq(lambda x: sin(x * wedge) + x * sin(wedge), 0.5, 0.999, xtol=1e-15)
    crack = segments([-1, 0, 0.5 * exp(1j * np.radians(degrees))], "unbounded")
    expect(elastic_crack(crack), ({"exponent": 0}, root - 1), index=2, size=1, tolerance=1e-5)


@pytest.mark.parametrize("shift", [0, 3 - 2j])
def test_a_kinked_crack_under_tension(shift):
    points = shift + np.array([-1, 0, 0.5 * exp(0.25j * pi)])
    expect(elastic_crack(segments(points, "unbounded"), "-(1 + conj(tangent_t)^2)/2"),
           ({"end": points[2]}, -0.33139106133678736 + 0.36046554755175975j), index=2,
           uncertainty=1e-9, tolerance=1e-7)


def test_a_cruciform_crack_under_pressure():
    # K/(p √(π c)) = 0.86354 is published.
    arms = [segments([0, tip], "unbounded") for tip in (1, 1j, -1, -1j)]
    expect(elastic_crack(arms), ({"end": 1}, -0.6106164738904558), index=2, uncertainty=1e-11,
           tolerance=1e-7)
