"""A piece of work to time, with the check of its answer."""
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

LONG_SECONDS = 1.5
"""Work that takes longer than this is timed once."""


@dataclass
class Work:
    run: Callable[[], Any]
    error: Callable[[Any], float]
    """The relative error of what `run` returned."""
    allowed: float


def relative_error(values: Array, exact: Array) -> float:
    return float(np.max(np.abs(values - exact)) / np.max(np.abs(exact)))


def random_angles(count: int) -> Array:
    return np.random.default_rng(count).uniform(-np.pi, np.pi, count)
