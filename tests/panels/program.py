"""Problems as dictionaries, solved by the program, whose path is CSIE."""
import json
import os
import subprocess

import numpy as np

TOLERANCE = 1e-9
# The expected values are themselves computed in double precision.
ROUNDING = 2e-14
NO_NET_SLIP = [{"integral": 1, "value": 0, "piece": "each"}]


def text(z):
    """A number as a formula, with all its digits."""
    z = complex(z)
    return f"({z.real!r} + {z.imag!r}*i)" if z.imag else f"({z.real!r})"


def numbers(pairs):
    return np.array(pairs, dtype=float) @ [1, 1j]


def interval(lo, hi, ends=None, **entries):
    return {"interval": [lo, hi], **({"ends": ends} if ends else {}), **entries}


def segments(points, ends=None, **entries):
    return {"segments": list(points), **({"ends": ends} if ends else {}), **entries}


def arc(z, lo, hi, ends=None, **entries):
    return {"arc": z, "range": [lo, hi], **({"ends": ends} if ends else {}), **entries}


def problem(contour, form="interval", conditions=None, parameters=None, **terms):
    sections = {"parameters": parameters, "contour": contour, "equation": {"form": form, **terms},
                "conditions": conditions}
    return {key: section for key, section in sections.items() if section}


def run(file):
    return subprocess.run([os.environ["CSIE"], "solve", "-", "--json"], capture_output=True,
                          input=json.dumps(file, default=text), encoding="utf-8")


def outcome(file, measures=(), tolerance=TOLERANCE, **output):
    """The JSON result, in which "results" has become the array of the measures' values."""
    results = {f"r{j}": measure for j, measure in enumerate(measures)}
    file = {"solver": {"tolerance": tolerance}, "output": output or {"points": 1}, **file}
    done = run({**file, "results": results} if results else file)
    assert done.returncode != 2 and done.stdout, done.stderr
    result = json.loads(done.stdout)
    if result.get("results"):
        result["results"] = numbers([result["results"][name] for name in results])
    return result


def solve(file, measures=(), index=None, nullity=0, **options):
    result = outcome(file, measures, **options)
    assert result["status"] == "solved", result["message"]
    assert result["nullity"] == nullity and index in (None, result["index"])
    return result


def expect(file, *known, index=None, exact=None, size=0, uncertainty=ROUNDING, **options):
    """Each of `known` is a measure and its value, which must be found to within the estimate.

    That is relative to a measure's size without cancellation, which must be given as `size` if it
    is well above the value. `uncertainty` is that of the values.
    """
    file = {**file, "exact": exact} if exact else file
    result = solve(file, [measure for measure, _ in known], index, **options)
    estimate = result["error_estimate"]
    assert not exact or result["true_error"] <= estimate + ROUNDING
    for j, (measure, value) in enumerate(known):
        error = abs(result["results"][j] - value) / max(abs(value), size)
        assert error <= estimate + uncertainty, f"{measure} is {result['results'][j]}, not {value}"
    return result


def refusal(file):
    """The message, without the line of the file that it quotes."""
    done = run(file)
    assert done.returncode == 2, done.stderr
    return done.stderr.splitlines()[0]
