"""Hilbert transforms on an interval: of a function, and of a table at uneven abscissae."""
from collections.abc import Callable
from functools import partial

import numpy as np
import scipy.integrate

import csie
from work import Array, Work, relative_error

TARGETS = np.random.default_rng(0).uniform(-0.99, 0.99, 1000)


def density(t: Array) -> Array:
    values: Array = np.exp(t) * np.cos(2.5 * t)
    return values


def principal_values(method: Callable[[], Array]) -> Work:
    """Checked by Gauss's rule, after the singularity is subtracted."""
    s, weights = np.polynomial.legendre.leggauss(40)  # type: ignore[no-untyped-call]
    t = TARGETS[:, np.newaxis]
    smooth = ((density(s) - density(t)) / (s - t)) @ weights
    exact = (smooth + density(TARGETS) * np.log((1 - TARGETS) / (1 + TARGETS))) / np.pi
    return Work(method, lambda values: relative_error(values, exact), 1e-10)


def values_by_csie() -> Work:
    return principal_values(lambda: csie.hilbert(density, at=TARGETS, interval=(-1, 1)))


def values_by_quad() -> Work:
    quad = partial(scipy.integrate.quad, density, -1, 1, weight="cauchy", epsabs=1e-11,
                   epsrel=1e-11)
    return principal_values(lambda: np.array([quad(wvar=t)[0] for t in TARGETS]) / np.pi)


def direct_sum(x: Array, y: Array, at: Array) -> Array:
    """The transform of the broken line through the rows, in blocks that fit the cache."""
    bends = -np.diff(np.concatenate([[0], np.diff(y) / np.diff(x), [0]]))
    blocks = np.array_split(at, min(len(at), max(1, len(x) * len(at) >> 18)))
    gaps = (block[:, np.newaxis] - x for block in blocks)
    image: Array = np.concatenate([(gap * np.log(np.abs(gap) + 1e-300)) @ bends for gap in gaps])
    return image / np.pi


def table(method: Callable[[Array, Array], Array], rows: int) -> Work:
    """A resonance that is 0 at both ends."""
    x = np.cumsum(np.random.default_rng(rows).uniform(0.2, 1.8, rows)) * 10 / rows
    y = np.sin(np.pi * (x - x[0]) / np.ptp(x)) ** 2 / (1 + 9 * (x - 4) ** 2)
    y[-1] = 0
    some = slice(None, None, rows // 10)
    return Work(lambda: method(x, y),
                lambda image: relative_error(image[some], direct_sum(x, y, x[some])), 1e-9)


def table_by_csie(rows: int) -> Work:
    return table(lambda x, y: csie.hilbert(y, x=x), rows)


def table_by_numpy(rows: int) -> Work:
    return table(lambda x, y: direct_sum(x, y, x), rows)
