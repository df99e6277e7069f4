"""csie transform on the real line: --interval and --table."""
import math
import re
from pathlib import Path

import pytest

HAT = "x,loss\n1,0\n0,1\n-1,0\n"


def test_a_target_at_a_jump_is_null_with_a_warning(csie):
    result = csie.json("transform", "1", "--interval", "2,12", "--kind", "principal-value",
                       "--at", "2,4", "--field", "0")
    assert result["values"] == [[None, None], [pytest.approx(math.log(4), 1e-14), 0]]
    assert result["field"][0][1] == pytest.approx(-math.log(6) / (2 * math.pi), 1e-14)
    assert result["status"] == "solved" and "t = 2" in result["warnings"][0]
    assert "im value" not in csie("transform", "1", "--interval", "2,12", "--at", "2,4").stdout


def test_a_table_keeps_the_order_of_its_rows(csie):
    Path("hat.csv").write_text(HAT)
    result = csie.json("transform", "--table", "hat.csv", "-o", "image.csv")
    assert result["at"] == [1, 0, -1] and "loss" in result["columns"]
    assert result["values"][0][0] == pytest.approx(-math.log(4) / math.pi, 1e-14)
    assert result["interpolation_error"] > 0.1 and result["warnings"] == []
    assert Path("image.csv").read_text().startswith("t,value_re,value_im\n1,")


@pytest.mark.parametrize("arguments", [
    "1/sqrt(1-t^2) --interval=-1,1", "exp(-(t-500)^2) --interval=-inf,inf", "0 --interval=-inf,0",
    "log(t)/(1+t^2) --interval=0,inf --symmetry odd", "--table hat.csv --interpolation cubic",
])
def test_the_report_draws_the_function_and_its_transform(csie, arguments):
    Path("hat.csv").write_text(HAT)
    csie("transform", *arguments.split(), "-o", "report.html")
    report = Path("report.html").read_text()
    assert report.count('<svg class="plot"') == 2 and not re.search(r'"[^"]*\bnan\b[^"]*"', report)


def test_a_range_moves_the_jump_of_theta(csie):
    result = csie.json("transform", "theta", "--range", "0,2*pi", "--at", "1e-9,pi,4,2*pi")
    exact = [2 * math.log(2 * math.sin(x / 2)) for x in (1e-9, math.pi, 4)]
    assert [value[0] for value in result["values"][:3]] == pytest.approx(exact, 1e-13)
    assert result["values"][3] == [None, None] and result["warnings"]


def test_a_switch_that_theta_never_reaches_is_warned_of(csie):
    formula = ("transform", "if(theta < 4, 1, 0)", "--at", "1")
    assert csie.json(*formula)["warnings"]
    assert not csie.json(*formula, "--range", "0,2*pi")["warnings"]


def test_a_table_is_a_load_in_a_problem(csie):
    # H(u) = -(1 + t^2) has u = -(t^3 + t/2)/sqrt(1 - t^2).
    Path("load.csv").write_text("".join(f"{x},{-1 - x * x}\n" for x in (-1, -0.5, 0.25, 0.5, 1)))
    crack = Path("crack.yaml").read_text()
    Path("load.yaml").write_text(crack.replace("f: -1", "f: {table: load.csv}"))
    u = csie.json("solve", "load.yaml", "--at", "0.6")["u"]
    assert u[0][0][0] == pytest.approx(-(0.216 + 0.3) / 0.8, 1e-11)


@pytest.mark.parametrize("arguments, words", [
    ("t --interval 1", "two ends"), ("t --interval 1,0", "--interval: its ends must rise"),
    ("t --symmetry odd", "needs --interval"), ("t --interval=-1,1 --symmetry odd", "starts at -1"),
    ("t --interval 0,1 --nodes 8", "circle"), ("theta --range 0,1", "one period"),
    ("t --table hat.csv", "cannot be used"), ("t --interval 0,1 --field 0.5", "--field"),
    ("1/(t-0.3)^2 --interval 0,1", "t = 0.3"), ("t --interval 0,inf", "t = inf"),
])
def test_bad_input_is_named(csie, arguments, words):
    assert words in csie("transform", *arguments.split(), exit=2).stderr
