"""Random Riemann problems on segments and circular arcs, with their solutions in closed form.

On each piece G = exp(2 pi i (γ + δ t)). So X(z) = Π (z - v)^n exp Σ ∫ (γ + δ s)/(s - z) ds has
X⁺ = G X⁻, where the integer n at each vertex v brings the exponent there into its class, and the
index is -Σ n (Muskhelishvili, Singular Integral Equations, chapter 10). If Q is rational and R is
the principal part of X Q, then Φ = X Q - R solves the problem with g = (G - 1) R.
"""
from copy import copy
from dataclasses import dataclass

import numpy as np
from numpy import exp, log, pi
from program import arc, problem, segments, text

# The middle of the real parts that each word allows for an exponent.
CLASSES = {"unbounded": -0.5, "auto": 0, "bounded": 0.5}
# The exponents stay this far within their classes, and from 0.
MARGIN = 0.08


@dataclass(frozen=True)
class Piece:
    start: complex
    end: complex
    turn: float  # of the tangent; 0 for a segment
    gamma: complex
    delta: complex

    def point(self, x):
        share = np.expm1(1j * self.turn * x) / np.expm1(1j * self.turn) if self.turn else x
        return self.start + (self.end - self.start) * share

    def log_x(self, z, on_it=False):
        """∫ (γ + δ s)/(s - z) ds, for a z on the piece or outside the lens that it spans."""
        ratio = (self.end - z) / (self.start - z)
        plain = log(abs(ratio)) + 0.5j * self.turn if on_it else log(ratio)
        return (self.gamma + self.delta * z) * plain + self.delta * (self.end - self.start)

    def halves(self, x):
        middle = self.point(x)
        return [Piece(self.start, middle, self.turn * x, self.gamma, self.delta),
                Piece(middle, self.end, self.turn * (1 - x), self.gamma, self.delta)]

    def reversed(self):
        return Piece(self.end, self.start, -self.turn, -self.gamma, -self.delta)


def complex_number(random, real, imaginary):
    return complex(random.uniform(-real, real), random.uniform(-imaginary, imaginary))


def corners(random, kind):
    """The start and the end of each piece. All lie in |z| < 1.5."""
    count = int(random.integers(3, 5) if kind in ("polygon", "star") else random.integers(1, 4))
    around = random.uniform(0.7, 1.3, 4) * exp(2j * pi * (np.arange(4) + random.uniform(0, 0.3, 4))
                                               / count)
    heights = 0.3 / count * random.uniform(-1, 1, 2 * count + 2)
    along = np.linspace(-1.2, 1.2, heights.size) + 1j * heights
    return {"apart": [(along[2 * j], along[2 * j + 1]) for j in range(count)],
            "chain": [(along[j], along[j + 1]) for j in range(max(count, 2))],
            "polygon": [(around[j], around[(j + 1) % count]) for j in range(count)],
            "star": [(0.1j, around[j]) for j in range(count)]}[kind]


def exponents(pieces):
    """The power of z - v in exp Σ ∫ (γ + δ s)/(s - z) ds at each vertex v."""
    found = {}
    for piece in pieces:
        for vertex, sign in [(piece.start, -1), (piece.end, 1)]:
            found[vertex] = found.get(vertex, 0) + sign * (piece.gamma + piece.delta * vertex)
    return found


class Riemann:
    def __init__(self, random, kind):
        while not self.draw(random, kind):
            pass
        self.index = -sum(self.integers.values())
        self.poles = 2.5 * exp(2j * pi * np.arange(max(1, 1 - self.index)) / max(1, 1 - self.index))
        self.residues = [self.x(p) / np.prod([p - q for q in self.poles if q != p])
                         for p in self.poles]

    def draw(self, random, kind):
        """Returns whether every exponent keeps the margin."""
        self.pieces = [Piece(start, end, random.choice([0, random.uniform(-0.5, 0.5)]),
                             complex_number(random, 0.5, 0.1), complex_number(random, 0.1, 0.05))
                       for start, end in corners(random, kind)]
        self.words, self.integers, self.exponents = {}, {}, {}
        for vertex, alpha in exponents(self.pieces).items():
            free = self.is_free(vertex)
            self.words[vertex] = str(random.choice(["unbounded", "bounded"])) if free else "auto"
            middle = CLASSES[self.words[vertex]]
            self.integers[vertex] = round(middle - alpha.real)
            alpha = self.exponents[vertex] = alpha + self.integers[vertex]
            if abs(alpha.real - middle) > 0.5 - MARGIN or abs(alpha.real) < MARGIN:
                return False
        return True

    def on(self, pieces):
        """The same problem, on pieces that were split, reversed or reordered."""
        same = copy(self)
        same.pieces = pieces
        return same

    def is_free(self, vertex):
        return sum(vertex in (piece.start, piece.end) for piece in self.pieces) == 1

    def x(self, z, on=None):
        powers = np.prod([(z - vertex)**n for vertex, n in self.integers.items()])
        return powers * exp(sum(piece.log_x(z, piece is on) for piece in self.pieces))

    def field(self, z):
        return self.x(z) / np.prod(z - self.poles) - sum(self.residues / (z - self.poles))

    def u(self, piece, t):
        return 2j * np.sin(pi * (piece.gamma + piece.delta * t)) * self.x(t, piece) / np.prod(
            t - self.poles)

    def file(self, shift=0, factor=1):
        """The problem, with each point z moved to shift + factor z."""
        def shape(piece):
            start, end = shift + factor * piece.start, shift + factor * piece.end
            ends = [self.words.get(vertex, "auto") for vertex in (piece.start, piece.end)]
            values = {"power": piece.gamma, "slope": piece.delta}
            if not piece.turn:
                return segments([start, end], ends, parameters=values)
            turn = text(piece.turn / 2)
            share = f"exp(i*{turn}*(theta - 1))*sin({turn}*theta)/sin({turn})"
            z = f"{text(start)} + {text(end - start)}*{share}"
            return arc(z, 0, 1, ends, parameters=values)

        r = " + ".join(f"{text(c)}/(w - {text(p)})" for c, p in zip(self.residues, self.poles))
        parameters = {"power": 0, "slope": 0, "w": f"(t - {text(shift)})/{text(factor)}",
                      "jump": "exp(2i*pi*(power + slope*w))"}
        fixed = 1.8 * exp(2j * pi * (np.arange(self.index) + 0.3) / max(1, self.index))
        conditions = [{"field": shift + factor * z, "value": self.field(z)} for z in fixed]
        return problem([shape(piece) for piece in self.pieces], "riemann", G="jump",
                       g=f"(jump - 1)*({r})", parameters=parameters, conditions=conditions)
