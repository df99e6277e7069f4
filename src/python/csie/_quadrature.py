"""Szegő rules for a positive measure on the unit circle."""
from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import COMPLEX, REAL, Array, flat, numbers
from ._entries import Function
from ._outcomes import warn_unless_solved


class Quadrature(NamedTuple):
    """The integral of f is about weights @ f(angles). The angles ascend in (-pi, pi]."""

    angles: Array
    weights: Array


@dataclass(frozen=True, eq=False)
class SzegoRules:
    """What szego_rules() returns, for n nodes.

    szego is exact for t**m with |m| < n, and at |m| = n the error of anti_szego has the other sign.
    averaged has the nodes of both, and is exact for |m| <= n. status is "not_converged" if the
    weight could not be resolved, and message says it in words.
    """

    szego: Quadrature
    anti_szego: Quadrature
    averaged: Quadrature
    status: str
    message: str


def szego_rules(nodes: int, weight: ArrayLike | Function | None = None, *,
                moments: ArrayLike | None = None, prescribed: float = 0.0) -> SzegoRules:
    """The Szegő, anti-Szegő and averaged rules of the measure weight(theta) dtheta/(2 pi).

    weight: a formula, a callable of theta, or samples at theta = 2 pi j/n; 1 by default.
    moments: in place of a weight, the measure's integrals of 1, t, ..., t**nodes.
    prescribed: the angle of one of the Szegő nodes.
    """
    if moments is not None:
        if weight is not None:
            raise ValueError("give either weight or moments: each defines the measure")
        moments = numbers(moments, "moments")
        if moments.ndim != 1:
            raise ValueError("moments: a one-dimensional array is expected")
        moments = flat(moments, COMPLEX)
    if isinstance(weight, (list, tuple)):
        weight = numbers(weight, "weight")
    found = _core.szego_rules(nodes, 1.0 if weight is None else weight, moments, prescribed)
    warn_unless_solved(found["status"], found["message"])
    szego, anti_szego, averaged = (
        Quadrature(np.frombuffer(angles, REAL), np.frombuffer(weights, REAL))
        for angles, weights in found["rules"])
    return SzegoRules(szego, anti_szego, averaged, found["status"], found["message"])
