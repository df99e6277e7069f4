"""The manual's commands, problem files and Python examples do what it says.

A `console` block is "$ command" lines, each followed by what it prints. "..." skips any lines.
"""
import math
import os
import re
import subprocess
import sys
from decimal import Decimal

import pytest
from pages import PAGES, ROOT, blocks, file_name, prepare_folder, texts

NUMBER = r"(-?\d+\.?\d*(?:e[-+]?\d+)?)"
# Processors differ in their last digits, and so in any error that is mere rounding.
PRECISION = 1e-9
# Counts of nodes and measures of error are the solver's to tune. Only their order is compared.
TUNED = re.compile(r'(nodes|error.estimate|true.error|residual|defect)"?:? ?$')
ORDER = 100
# A result has as many digits as its error estimate allows. It may lose some, but not below these.
LEAST_DIGITS = 7


def same_when_rounded(shown, printed):
    digits = min(len(Decimal(text).as_tuple().digits) for text in (shown, printed))
    last_place = 10.0**(Decimal(shown).adjusted() + 1 - digits)
    return digits >= LEAST_DIGITS and abs(float(shown) - float(printed)) <= last_place


def same_number(shown, printed, before, after):
    if same_when_rounded(shown, printed):
        return True
    shown, printed = float(shown), float(printed)
    if max(abs(shown), abs(printed)) < PRECISION:
        return True
    if TUNED.search(before) or after.startswith(" nodes"):
        return shown / ORDER <= printed <= shown * ORDER
    return math.isclose(shown, printed, rel_tol=PRECISION)


def same_line(shown, printed):
    shown, printed = (re.split(NUMBER, " ".join(line.split())) for line in (shown, printed))
    return shown[::2] == printed[::2] and all(
        same_number(shown[j], printed[j], shown[j - 1], shown[j + 1])
        for j in range(1, len(shown), 2))


def same_output(shown, printed):
    if not shown:
        return not printed
    if shown[0].strip() == "...":
        return any(same_output(shown[1:], printed[j:]) for j in range(len(printed) + 1))
    return bool(printed) and same_line(shown[0], printed[0]) and same_output(shown[1:], printed[1:])


def run(command, folder):
    path = os.pathsep.join([os.path.dirname(os.environ["CSIE"]), os.environ["PATH"]])
    return subprocess.run(["bash", "-c", re.sub(r"^scripts/run ", "csie ", command)], cwd=folder,
                          env={**os.environ, "PATH": path}, stdin=subprocess.DEVNULL,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8")


def lines(text):
    return [line for line in text.splitlines() if line.strip()]


def pages_with(*languages):
    pages = [page for page in PAGES if any(texts(page, language) for language in languages)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


def test_the_comparison_notices_a_wrong_digit_and_a_missing_line():
    assert same_output(["u  0.5  2e-16", "..."], ["u 0.50000000000001 -3e-15", "more"])
    assert not same_output(["u 0.5"], ["u 0.500001"])
    assert same_output(["K 1.772453851"], ["K 1.7724539"])
    assert not same_output(["K 1.772453851"], ["K 1.7724537"])
    assert not same_output(["K 1.772453851"], ["K 1.772"])
    assert same_output(["nodes 64", "error estimate 2e-6"], ["nodes 128", "error estimate 5e-6"])
    assert not same_output(["error estimate 2e-13"], ["error estimate 2e-6"])
    assert not same_output(["...", "u 0.5"], ["u 0.5", "more"])


@pages_with("console")
def test_commands_print_what_is_shown(page, tmp_path):
    prepare_folder(page, tmp_path)
    for block in texts(page, "console"):
        for command, shown in re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
            result = run(command, tmp_path)
            right = same_output(lines(shown), lines(result.stdout)) if lines(shown) else (
                result.returncode == 0)
            assert right, f"$ {command}\n{result.stdout}"


def without_comments(text):
    return [line for line in lines(text) if not line.startswith("#")]


def test_the_readme_shows_an_example_as_it_is():
    text = texts(PAGES[0], "yaml")[0]
    assert without_comments(text) == without_comments((ROOT / file_name(text)).read_text())


@pages_with("yaml")
def test_problem_files_are_accepted(page, tmp_path):
    prepare_folder(page, tmp_path)
    # A file that a command of the page uses may be meant to show an error.
    commands = "".join(texts(page, "console"))
    for text in texts(page, "yaml"):
        if (name := file_name(text)) and "equation:" in text and name not in commands:
            result = run(f"csie solve {name}", tmp_path)
            assert result.returncode in (0, 1, 3), result.stdout


@pytest.mark.skipif(not os.environ.get("CSIE_MODULE_FOLDER"), reason="CSIE_PYTHON is off")
@pages_with("python")
def test_python_examples_run(page, tmp_path):
    prepare_folder(page, tmp_path)
    code = [text for text in texts(page, "python") if not file_name(text)]
    (tmp_path / "page.py").write_text("\n".join(code))
    subprocess.run([sys.executable, "page.py"], cwd=tmp_path, check=True,
                   env={**os.environ, "PYTHONPATH": os.environ["CSIE_MODULE_FOLDER"]})


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    prose = page.read_text()
    for _, text in blocks(page):
        prose = prose.replace(text, "")
    for target in re.findall(r"\]\((?!https?:)([^)#]+)", re.sub(r"`[^`\n]+`", "", prose)):
        assert (page.parent / target).exists(), target


def test_the_readme_links_every_page():
    readme = (ROOT / "README.md").read_text()
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []
