"""Loads the extension with lazy binding, so that the transforms work in a build with no solver."""
import importlib
import os
import sys

flags = sys.getdlopenflags()
sys.setdlopenflags(os.RTLD_LAZY)
importlib.import_module("csie._core")
sys.setdlopenflags(flags)
