"""The manual's C++ builds and runs against the installed package, moved and outside the checkout.

It is compiled for this very processor, for which Eigen aligns its data differently from csie.
"""
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from pages import PAGES, prepare_folder, texts

CMAKE = os.environ["CMAKE_COMMAND"]
CONSUMER = Path(__file__).with_name("consumer")


def programs(page):
    """Each whole program of the page, and one more that holds all its loose statements."""
    whole = [text for text in texts(page, "cpp") if "int main(" in text]
    loose = "\n".join(text for text in texts(page, "cpp") if text not in whole)
    if not loose:
        return whole
    include = re.compile(r"^#include.*\n", re.M)
    headers = "".join(f"#include <{name}>\n" for name in ("cassert", "csie/csie.hpp", "iostream"))
    body = include.sub("", loose)
    return [*whole, f"{headers}{''.join(include.findall(loose))}int main() {{\n{body}}}\n"]


PROGRAMS = {f"{page.stem}-{number}": (page, text)
            for page in PAGES for number, text in enumerate(programs(page), 1)}


def cmake(*arguments):
    subprocess.run([CMAKE, *arguments], check=True)


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("package")
    cmake("--install", os.environ["CSIE_BUILD"], "--component", "library", "--prefix", folder / "a")
    return (folder / "a").rename(folder / "b")


def build_and_run(text, folder, prefix, *options):
    shutil.copy(CONSUMER / "CMakeLists.txt", folder)
    (folder / "main.cpp").write_text(text)
    cmake("-S", folder, "-B", folder / "build", f"-DCMAKE_PREFIX_PATH={prefix}",
          "-DCMAKE_CXX_FLAGS=-march=native", *options)
    cmake("--build", folder / "build")
    return subprocess.check_output([folder / "build" / "example"], cwd=folder, encoding="utf-8")


def test_the_readme_program_needs_no_yaml_and_prints_what_it_says(prefix, tmp_path):
    text = PROGRAMS["README-1"][1]
    printed = build_and_run(text, tmp_path, prefix, "-DCMAKE_DISABLE_FIND_PACKAGE_yaml-cpp=ON")
    assert printed.splitlines() == re.findall(r"// prints (.*)", text) != []


@pytest.mark.parametrize("name", list(PROGRAMS)[1:])
def test_an_example_builds_and_runs(name, prefix, tmp_path):
    page, text = PROGRAMS[name]
    prepare_folder(page, tmp_path)
    build_and_run(text, tmp_path, prefix, "-DLIBRARY=csie::files")
