"""How an outcome other than a plain solution reaches the caller."""
from __future__ import annotations

import inspect
import warnings


class SolveError(Exception):
    """The equation cannot be solved. str() of it says why.

    status is "no_solution" if a solvability condition fails or the conditions conflict, and
    "not_normal" if det(a + b) or det(a - b) vanishes on the contour. index is then None.
    """

    def __init__(self, message: str, status: str, index: int | None = None) -> None:
        super().__init__(message, status, index)  # all of them, so that it can be pickled
        self.status = status
        self.index = index

    def __str__(self) -> str:
        return f"{self.status}: {self.args[0]}"


class ConvergenceWarning(RuntimeWarning):
    """The error estimate misses the tolerance. The values are the best that were found."""


class NullSpaceWarning(RuntimeWarning):
    """The equation has a family of solutions, of which the one of least norm is returned."""


def warn(message: str, category: type[Warning] = UserWarning) -> None:
    """Warns at the caller's line, however deep in this package the call is."""
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, category, stacklevel=level)


def warn_unless_solved(status: str, message: str, error_estimate: float | None = None) -> None:
    if status != "solved":
        estimate = "" if error_estimate is None else f" (error estimate {error_estimate:.1e})"
        warn(f"{status}: {message}{estimate}", ConvergenceWarning)
