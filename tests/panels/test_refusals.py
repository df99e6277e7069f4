"""Bad input is refused with its cause and its place."""
import re

import pytest
from program import arc, interval, problem, refusal, segments

FREE = "unbounded"
CRACK = interval(-1, 1, FREE)
TWO = [interval(0, 1, FREE), interval(2, 3, FREE)]
CIRCLE = {"curve": "exp(i*theta)"}
LINE = interval("-inf", "inf")


def on(contour, form="cauchy", **terms):
    return problem(contour, form, **{"b": 1, "f": 1, **terms})


def asking(measure, contour=TWO):
    return {**on(contour), "results": {"x": measure}}


def ray(start, angle):
    return {"ray": {"from": start, "angle": angle}, "ends": [FREE, "auto"]}


REFUSALS = {
    "crossing": (on([segments([0, 2], FREE), segments([1 - 1j, 1 + 1j], FREE)]),
                 "crosses piece 1 at t = 1;"),
    "crossing itself": (on(segments([0, 2, 1 + 1j, 1 - 1j], FREE)), "crosses itself at t = 1;"),
    "crossing a curve": (on([CIRCLE, interval(0, 3, FREE)]), "crosses piece 1 at t = 1;"),
    "crossing far out": (on([ray(0, 0), ray(1j, -1e-3)]), "crosses piece 1 at t = 1000"),
    "overlap": (on([interval(0, 2, FREE), interval(1, 3, FREE)]), "overlaps piece 1"),
    "a piece twice": (on([CRACK, CRACK]), "overlaps piece 1"),
    "turning back": (on(segments([0, 2, 1], FREE)), "overlaps itself"),
    "more than a turn": (on(arc("exp(i*theta)", 0, 7, FREE)), "overlaps.* itself"),
    "an end on a side": (on([CRACK, segments([0.5, 1j], FREE)]), "touches piece 1 at t = 0.5"),
    "tangent circles": (on([CIRCLE, {"curve": "2i + exp(i*theta)"}]), "touches piece 1 at t = 1i"),
    "no length": (on(segments([0, 1, 1, 2], FREE)), "point 2 to point 3.* no length"),
    "one point": (on(segments([1], FREE)), "two"),
    "a constant arc": (on(arc("1 + i", 0, 1, FREE)), "no length"),
    "a reversed interval": (on([CRACK, interval(3, 2, FREE)]), "lo < hi"),
    "a broken arc": (on(arc("theta + i*sign(theta)", -1, 1, FREE)), "jumps at theta = 0"),
    "an open curve": (on([{"curve": "exp(i*theta/2)"}, interval(5, 6, FREE)]), "not closed"),
    "off the real line": (on(segments([0, 1j], FREE), "interval"), "real line"),
    "hilbert on pieces": (on(TWO, "hilbert"), "unit circle"),
    "no ends": (on([TWO[0], interval(2, 3)]), r"contour\[2\].*ends.*bounded"),
    "auto at a free end": (on(interval(0, 1, [FREE, "auto"])), "t = 1.*bounded"),
    "integrable at a finite end": (on(interval(0, 1, [FREE, "integrable"])), "infinity"),
    "unbounded at infinity": (on(interval(0, "inf", [FREE, FREE])), "infinity"),
    "an undecided star": (on([segments([0, tip], ["auto", FREE]) for tip in (1, 1j, -1 - 1j)]),
                          "t = 0.*bounded"),
    "an undecided jump": (problem(None, "riemann", G="if(0 < theta, -1, 1)", g=1), "bounded"),
    "two words at one vertex": (on([interval(0, 1, [FREE, FREE]),
                                    interval(1, 2, ["bounded", FREE])]), "t = 1"),
    "a point in a gap": ({**on(TWO), "output": {"at": [1.5]}}, "1.5 is not on the contour"),
    "a point beside the contour": (asking({"at": "0.5 + 1e-6i"}), "not on the contour"),
    "an end that is none": (asking({"end": 0.5}), "0.5 is no end"),
    "an end that is a corner": (asking({"end": 1}, segments([0, 1, 1j], FREE)), "free end"),
    "an exponent at no vertex": (asking({"exponent": 2.5}), "2.5 is no end or other vertex"),
    "a field on the contour": (asking({"field": 2.5}), "on the contour"),
    "a piece too many": (asking({"integral": 1, "piece": 3}), "piece"),
    "a component too many": (asking({"at": 0.5, "component": 2}), "component"),
    "an integral across a gap": (asking({"integral": 1, "from": 0.5, "to": 2.5}), "piece"),
    "a divergent integral": (asking({"integral": "1/s"}), "integrable|diverge"),
    "a prescribed exponent": (on(TWO, conditions=[{"exponent": 0, "value": 0}]), "exponent"),
    "a cycle": ({**on(TWO), "results": {"x": "y", "y": "2*x"}}, "x.*y"),
    "a pole in f": (on(CRACK, f="1/(t - 0.5)"), "0.5"),
    "an unbounded b": (on(CRACK, b="1/sqrt(1 - t)"), "t = 1"),
    "a growing G": (problem(LINE, "riemann", G="t^2 + 1", infinity=1), "divide"),
    "a vanishing G": (problem(LINE, "riemann", G="1/(t^2 + 1)", infinity=1), "divide"),
    "a pole in k": (problem(interval(-1, 1, "bounded"), k="1/tanh(t - s)", f="t"),
                    r"diagonal.*\bb\b.*-\s*(pi|3\.14)"),
    "a double pole in k": (problem(interval(-1, 1, "bounded"), k="1/(pi*(s - t)^2)", f=1),
                           "hypersingular"),
    "a kernel that is not integrable": (problem(CRACK, a=1, k="1/abs(s - t)", f=1), "integrable"),
}


@pytest.mark.parametrize("name", REFUSALS)
def test_the_message_names_the_cause(name):
    file, pattern = REFUSALS[name]
    message = refusal(file)
    assert re.search(pattern, message), message


@pytest.mark.parametrize("f", ["1", "t", "sin(t)"])
def test_data_that_do_not_decay_are_refused(f):
    assert "infinity" in refusal(problem(LINE, a=2, b=1, f=f))
