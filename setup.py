"""Lets pip build the Python module, with CMake. CMAKE_ARGS gives CMake more options."""
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent
VERSION = re.findall(r"project\(csie VERSION ([\d.]+)", (ROOT / "CMakeLists.txt").read_text())[0]


class BuildWithCMake(build_ext):  # type: ignore[misc]
    def build_extension(self, extension: Extension) -> None:
        if shutil.which("cmake") is None:
            sys.exit("csie is built with CMake, which is not installed; see docs/python.md")
        build = Path(self.build_temp).resolve()
        subprocess.run(
            ["cmake", "--fresh", "-S", str(ROOT), "-B", str(build), "-DCMAKE_BUILD_TYPE=Release",
             "-DCSIE_PYTHON=ON", "-DCSIE_PROGRAM=OFF", "-DCSIE_INSTALL=OFF",
             f"-DPython3_EXECUTABLE={sys.executable}",
             *shlex.split(os.environ.get("CMAKE_ARGS", ""))], check=True)
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(os.cpu_count() or 1)
        subprocess.run(["cmake", "--build", str(build), "--target", "csie_python", "-j", jobs],
                       check=True)
        target = Path(self.get_ext_fullpath(extension.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(build / "python" / "csie" / target.name, target)


setup(version=VERSION, ext_modules=[Extension("csie._core", sources=[])],
      cmdclass={"build_ext": BuildWithCMake})
