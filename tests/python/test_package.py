"""The package as it is installed, documented and typed."""
import inspect
import os
import subprocess
import sys
from pathlib import Path

import csie


def test_the_installed_package_works_after_it_is_moved(tmp_path):
    subprocess.run([os.environ["CMAKE_COMMAND"], "--install", os.environ["CSIE_BUILD"],
                    "--component", "python", "--prefix", tmp_path / "prefix"], check=True)
    (marker,) = (tmp_path / "prefix").rename(tmp_path / "moved").rglob("py.typed")
    printed = subprocess.check_output(
        [sys.executable, "-c", "import csie; print(csie.__file__, csie.hilbert('t', at=0).imag)"],
        env={**os.environ, "PYTHONPATH": str(marker.parents[1])}, cwd=tmp_path, text=True)
    file, value = printed.rsplit(maxsplit=1)
    assert file == str(marker.with_name("__init__.py")) and abs(float(value) - 1) < 1e-12
    assert marker.with_name("_core.pyi").exists()


def test_the_version_is_the_projects():
    project = (Path(__file__).parents[2] / "CMakeLists.txt").read_text()
    assert f"project(csie VERSION {csie.__version__} " in project


def test_every_public_name_is_listed_and_has_a_docstring():
    assert sorted(name for name in vars(csie) if not name.startswith("_")) == sorted(csie.__all__)
    members = [getattr(csie, name) for name in csie.__all__]
    members += [value for name, value in vars(csie.Solution).items() if not name.startswith("_")]
    assert [member for member in members if not inspect.getdoc(member)] == []
