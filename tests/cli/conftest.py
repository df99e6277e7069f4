"""The program is tested as a user runs it, in an empty folder. CSIE is its path."""
import json
import os
import subprocess

import pytest


def refuse_constant(name):
    raise ValueError(f"{name} is not JSON")


class Program:
    path = os.environ["CSIE"]

    def __call__(self, *arguments, exit=0, **options):
        options = {"stdout": subprocess.PIPE, "input": "", **options}
        if "stdin" in options:
            del options["input"]
        run = subprocess.run([self.path, *arguments], stderr=subprocess.PIPE, encoding="utf-8",
                             errors="surrogateescape", **options)
        assert run.returncode == exit, run.stderr
        return run

    def json(self, *arguments, **options):
        text = self(*arguments, "--json", **options).stdout
        return json.loads(text.encode(), parse_constant=refuse_constant)

    def start(self, *arguments, **options):
        return subprocess.Popen([self.path, *arguments], **options)


PROBLEMS = {
    # u = 1/(t - 2), on which S is the identity.
    "plain": "parameters: {r: 2}\nequation: {form: cauchy, a: 3 + t, b: 1, f: (4 + t)/(t - r)}\n"
             "exact: 1/(t - r)",
    # u = cos(theta), since H cos = -sin.
    "real": "equation: {form: hilbert, a: 2, b: 1, f: 2*cos(theta) - sin(theta)}",
    # a + b = 1 and a - b = t^2.
    "family": "equation: {form: cauchy, a: (1 + t^2)/2, b: (1 - t^2)/2, f: 1}",
    "system": "equation: {form: cauchy, a: [[2, 0], [0, 4]], f: [2*t, 4i]}",
    # u = -t/sqrt(1 - t^2).
    "crack": "contour: {interval: [-1, 1], ends: [unbounded, unbounded]}\n"
             "equation: {form: interval, b: 1, f: -1}\nconditions: [{integral: 1, value: 0}]",
    "jump": "equation: {form: hilbert, a: 2, b: 1, f: sign(sin(theta - 1))}",
    # The peak is narrower than the spacing of the nodes.
    "peak": "equation: {form: hilbert, a: 2, b: 1, f: 1 + exp(-((theta - 1)/1e-6)^2)}\n"
            "solver: {max_nodes: 2048}",
    "unsolvable": "equation: {form: hilbert, b: 1, f: 1 + cos(theta)}",
    "vanishing": "equation: {form: cauchy, a: t, b: 1, f: 1}",
    # The eigenvalue 2 + pi is double.
    "operator": "equation: {form: hilbert, a: 2, k: cos(theta - sigma)}",
}


@pytest.fixture
def csie(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in PROBLEMS.items():
        (tmp_path / f"{name}.yaml").write_text(text + "\n")
    return Program()
