"""Help that is true, and a message of our own for every slip on the command line."""
import os
import re
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
COMMANDS = ["solve", "transform", "quadrature", "spectrum"]


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_the_examples_in_the_help_run(csie, command):
    examples = csie(*command.split(), "--help").stdout.split("Examples:\n")[1].split("\n\n")[0]
    assert f"csie {command}" in examples
    path = os.pathsep.join([os.path.dirname(csie.path), os.environ["PATH"]])
    subprocess.run(["sh", "-ec", examples], env={**os.environ, "PATH": path}, check=True)


@pytest.mark.parametrize("page", ["packaging/csie.1", "docs/command-line.md"])
def test_the_manual_has_every_flag(csie, page):
    text = (ROOT / page).read_text().replace("\\-", "-")
    helps = "".join(csie(command, "--help").stdout for command in COMMANDS)
    assert set(re.findall(r"--[a-z-]+", helps)) <= set(re.findall(r"--[a-z-]+", text))


def test_the_version_is_that_of_the_citation(csie):
    version = re.search(r"^version: (.*)", (ROOT / "CITATION.cff").read_text(), re.M)[1]
    assert csie("--version").stdout == f"csie {version}\n"


@pytest.mark.parametrize("formula", ["-sin(theta)", "-1*sin(theta)", "-(sin(theta))", "-im(t)"])
def test_an_expression_may_begin_with_a_minus_sign(csie, formula):
    for words in [formula, "--at", "0"], ["--at", "0", formula]:
        assert csie.json("transform", *words)["values"][0] == pytest.approx([-1, 0])


@pytest.mark.parametrize("words, message", [
    ("", "a command is needed"),
    ("slove plain.yaml", "did you mean 'solve'"),
    ("plain.yaml", "did you mean 'csie solve plain.yaml'"),
    ("solve", "FILE is missing"),
    ("solve plain.yaml real.yaml", "unexpected argument 'real.yaml'"),
    ("solve plain.yaml --tolerence 1e-3", "did you mean '--tolerance'"),
    ("solve plain.yaml --tol 1e-3", "did you mean '--tolerance'"),
    ("solve plain.yaml -nodes 8", "did you mean '--nodes'"),
    ("solve plain.yaml --tolerance", "--tolerance needs a value"),
    ("solve plain.yaml --at= --nodes 8", "--at= needs a value"),
    ("solve plain.yaml -o --nodes 8", "-o needs a value"),
    ("solve plain.yaml --json=yes", "--json takes no value"),
    ("solve plain.yaml --nodes 8 --nodes 9", "--nodes is given twice"),
    ("solve plain.yaml --tolerance 0", "error: --tolerance: "),
    ("solve plain.yaml --nodes 2.5", "error: --nodes: "),
    ("solve plain.yaml --points 1e12", "error: --points: "),
    ("solve plain.yaml --rule gauss", "error: --rule: "),
    ("solve plain.yaml --at 1 --points 2", "--at cannot be used with --points"),
    ("solve crack.yaml --at 2", "error: --at: "),
    ("solve plain.yaml --field 1", "error: --field: "),
    ("transform", "EXPR is missing"),
    ("transform 1 + t", "put quotes around"),
    ("transform t --samples x.csv", "EXPR cannot be used with --samples"),
    ("transform --samples x.csv --nodes 4", "--nodes cannot be used with --samples"),
    ("transform t --column 2", "--column needs --samples"),
    ("transform t --weight 1)+(1", "error: --weight: "),
    ("quadrature", "--nodes is missing"),
    ("quadrature --nodes 2 --weight 1 --moments=1,0,0", "--weight cannot be used with --moments"),
])
def test_a_slip_is_named(csie, words, message):
    run = csie(*words.split(), exit=2)
    assert message in run.stderr and run.stdout == ""
