"""The module is the one in CSIE_MODULE_FOLDER, here and in every process that a test starts."""
import os
import sys

os.environ["PYTHONPATH"] = os.environ["CSIE_MODULE_FOLDER"]
sys.path.insert(0, os.environ["CSIE_MODULE_FOLDER"])


def pytest_configure(config):
    config.addinivalue_line("filterwarnings", "error")
