"""Equations a u + b S u + K u = f with known solutions, by csie and by NumPy and SciPy.

The solution has a pole at the distance `gap` on each side of the circle. The kernel
1/(2 pi i (s - rho t)) maps u to its part that is analytic inside, taken at rho t.
"""
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy.fft
import scipy.linalg
import scipy.sparse.linalg

import csie
from work import Array, Work, random_angles, relative_error

# The first two lie beside the poles, where the error is largest.
CHECKED_ANGLES = np.concatenate([[0, np.pi / 2], random_angles(6)])


@dataclass
class Equation:
    gap: float
    tolerance: float
    rho: tuple[float, float] | None = None
    """rho = rho[0] + rho[1] Re t; there is no kernel without it."""

    def parts_of_u(self, t: Array) -> tuple[Array, Array]:
        return 1 / (1 + self.gap - t), 1 / (t - 1j / (1 + self.gap))

    def exact(self, angles: Array) -> Array:
        plus, minus = self.parts_of_u(np.exp(1j * angles))
        return plus + minus

    def as_text(self) -> dict[str, str]:
        r = 1 + self.gap
        a, b = "(4.5 + t + 0.5/t)", "(1 + 0.25*t*t)"
        plus, minus = f"1/({r} - t)", f"1/(t - i/{r})"
        text = dict(form="cauchy", a=a, b=b, f=f"{a}*({plus} + {minus}) + {b}*({plus} - {minus})")
        if self.rho:
            rho = f"({self.rho[0]} + {self.rho[1]}*re(t))" if self.rho[1] else self.rho[0]
            text["k"] = f"1/(2*pi*i*(s - {rho}*t))"
            text["f"] += f" + 1/({r} - {rho}*t)"
        return text

    def on_grid(self, n: int) -> tuple[Array, Array, Array, Array]:
        """t, a, b and f. The peers meet only a constant rho."""
        t = np.exp(2j * np.pi / n * np.arange(n))
        a, b = 4.5 + t + 0.5 / t, 1 + 0.25 * t * t
        plus, minus = self.parts_of_u(t)
        f = a * (plus + minus) + b * (plus - minus)
        if self.rho:
            f += 1 / (1 + self.gap - self.rho[0] * t)
        return t, a, b, f


def by_csie(equation: Equation, nodes: int | None = None) -> Work:
    settings = dict(tolerance=equation.tolerance) | (dict(nodes=nodes) if nodes else {})
    problem = dict(equation=equation.as_text(), solver=settings)

    def error(u: Any) -> float:
        if u.status != "solved":
            return float("inf")
        return relative_error(u(CHECKED_ANGLES), equation.exact(CHECKED_ANGLES))

    return Work(lambda: csie.solve(problem), error, equation.tolerance)


def output(equation: Equation, points: int) -> Work:
    u, angles = by_csie(equation).run(), random_angles(points)
    return Work(lambda: u(angles), lambda values: relative_error(values, equation.exact(angles)),
                equation.tolerance)


def by_peer(method: Callable[[Equation, int], Array], equation: Equation) -> Work:
    """The method at the least power of two that meets the tolerance, found outside the timing."""
    def error(u: Array) -> float:
        modes, degrees = scipy.fft.fft(u, norm="forward"), scipy.fft.fftfreq(len(u), 1 / len(u))
        values = [np.sum(modes * np.exp(1j * degrees * angle)) for angle in CHECKED_ANGLES]
        return relative_error(np.array(values), equation.exact(CHECKED_ANGLES))

    n = next(2 ** k for k in range(4, 22) if error(method(equation, 2 ** k)) <= equation.tolerance)
    return Work(lambda: method(equation, n), error, equation.tolerance)


def lapack(equation: Equation, n: int) -> Array:
    """The trapezoidal rule's matrix, solved densely."""
    t, a, b, f = equation.on_grid(n)
    matrix = scipy.linalg.circulant(scipy.fft.ifft(np.repeat([1.0, -1.0], n // 2)))
    matrix *= b[:, np.newaxis]
    if equation.rho:
        matrix += (t / n) / (t - equation.rho[0] * t[:, np.newaxis])
    matrix.flat[::n + 1] += a
    solution: Array = np.linalg.solve(matrix, f)
    return solution


def gmres(equation: Equation, n: int) -> Array:
    """GMRES on (c P+ + d P-)(P+/c + P-/d), with c = a + b, d = a - b and P+ by FFT."""
    _, a, b, f = equation.on_grid(n)
    d, twice_b = a - b, 2 * b
    inverse_d = 1 / d
    inverse_gap = 1 / (a + b) - inverse_d

    def plus_part(v: Array) -> Array:
        modes = scipy.fft.fft(v)
        modes[n // 2:] = 0
        values: Array = scipy.fft.ifft(modes, overwrite_x=True)
        return values

    def regularised(v: Array) -> Array:
        u: Array = inverse_d * v + plus_part(inverse_gap * v)
        return u

    def product(v: Array) -> Array:
        u = regularised(v)
        image: Array = d * u + twice_b * plus_part(u)
        return image

    operator = scipy.sparse.linalg.LinearOperator((n, n), product, dtype=complex)
    return regularised(scipy.sparse.linalg.gmres(operator, f, tol=equation.tolerance, atol=0)[0])
