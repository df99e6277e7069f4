"""Draws the gallery's pictures from csie's output: python3 docs/pictures/draw.py PROGRAM"""
import json
import subprocess
import sys
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from numpy.typing import NDArray
from PIL import Image
from scipy.special import hankel1

HERE = Path(__file__).parent
PROBLEMS = HERE.parents[1] / "problems"
Numbers = NDArray[np.complex128]


def solve(name: str, *flags: str) -> Any:
    command = [sys.argv[1], "solve", str(PROBLEMS / f"{name}.yaml"), "--json", *flags]
    return json.loads(subprocess.check_output(command))


def numbers(pairs: Any) -> Numbers:
    return np.asarray(np.array(pairs, float) @ [1, 1j], np.complex128)


def listed(points: Any) -> str:
    return ",".join(f"{z.real:.6g}{z.imag:+.6g}i" if z.imag else f"{z.real:.6g}" for z in points)


def pieces(name: str, *flags: str) -> list[tuple[Numbers, Numbers]]:
    """The points of each piece, and u there."""
    result = solve(name, *(flags or ["--points=400"]))
    u = numbers(result["u"][0])
    if "piece" not in result:
        return [(np.array(result["at"], np.complex128), u)]
    t, piece = numbers(result["at"]), np.array(result["piece"])
    return [(t[piece == j], u[piece == j]) for j in np.unique(piece)]


def graph(axes: Any, name: str, *flags: str, colour: str = "C0", label: str = "") -> None:
    for j, (t, u) in enumerate(pieces(name, *flags)):
        axes.plot(t.real, u.real, color=colour, label=None if j else label)


def opening(axes: Any, name: str) -> None:
    """The faces of straight cracks: u's integral from the right tip, by the trapezoidal rule."""
    for t, u in pieces(name, "--points=2000"):
        steps = (np.diff(t) * (u[1:] + u[:-1]) / 2).real
        half = np.append(-np.cumsum(steps[::-1])[::-1], 0)
        axes.fill_between(t.real, -half, half, facecolor="#cfe2f3", edgecolor="C0")
    axes.set(yticks=[], xlabel="t")


def panels(count: int) -> Any:
    return plt.subplots(1, count, figsize=(10, 2.5 if count > 2 else 3.2), layout="constrained")[1]


def save(name: str) -> None:
    path = HERE / f"{name}.png"
    plt.savefig(path, dpi=90)
    plt.close()
    Image.open(path).convert("RGB").quantize(128).save(path, optimize=True)


def fracture() -> None:
    edge, two, zone, kink = panels(4)
    for axes, name, title in [(edge, "edge-crack", "An edge crack's opening"),
                              (two, "two-cracks", "Two cracks"),
                              (zone, "dugdale", "A crack with yield zones")]:
        opening(axes, name)
        axes.set(title=title)
    zone.vlines([-10, 10], *zone.get_ylim(), color="grey", linestyle=":")
    sweep = solve("kinked-crack", "--sweep=angle=0.1:1.5:15", "--tolerance=1e-4")["sweep"]
    for name in "K_I", "K_II":
        kink.plot(np.degrees(sweep["values"]), numbers(sweep["results"][name]).real, label=name)
    kink.set(title="A kinked crack", xlabel="the kink's angle, in degrees")
    kink.legend()


def contact() -> None:
    for axes, (name, title, top) in zip(panels(4), [
            ("hertz-load", "A cylinder", 1400), ("wedge-indenter", "A wedge", 4000),
            ("tilted-punch", "A tilted punch", 400), ("sliding-punch", "A sliding punch", 1.5)]):
        graph(axes, name)
        axes.set(title=title, xlabel="t", ylim=(0, top))


def aerodynamics() -> None:
    *airfoils, wings = panels(4)
    for axes, name, title in zip(airfoils, ["naca-2412", "flap", "tandem-plates"],
                                 ["NACA 2412", "A plate with a flap", "Two plates in tandem"]):
        graph(axes, name)
        axes.set(title=title, xlabel="t", ylim=(0, 1.2))
    graph(wings, "elliptic-wing", label="elliptic")
    graph(wings, "rectangular-wing", colour="C1", label="rectangular")
    wings.set(title="A wing's circulation", xlabel="t")
    wings.legend()


def potential() -> None:
    strips, square, sheet, discs = panels(4)
    graph(strips, "two-strips")
    strips.set(title="Two strips", xlabel="t", ylim=(-8, 8))
    graph(square, "charged-square", "--at=" + listed(np.linspace(0.001, 0.999, 400)))
    square.set(title="A side of a square", xlabel="t", ylim=(0, 1))
    t = np.append(np.linspace(-3, -0.002, 300), np.linspace(1.002, 1.998, 200))
    graph(sheet, "strip-and-half-plane", "--at=" + listed(t))
    sheet.set(title="A strip beside a sheet", xlabel="t", ylim=(-2, 3))
    for j, gap in enumerate([0.2, 0.5, 1]):
        graph(discs, "disc-capacitor", f"--set=d={gap}", colour=f"C{j}", label=f"d = {gap}")
    discs.set(title="Love's function", xlabel="t")
    discs.legend()


def waves() -> None:
    density, wave = panels(2)
    [(t, u)] = pieces("soft-strip", "--points=200")
    density.plot(t.real, u.real, t.real, u.imag)
    density.set(title="u on the strip", xlabel="t", ylim=(-20, 20))
    density.legend(["real part", "imaginary part"])
    x, y = np.meshgrid(np.linspace(-4, 4, 200), np.linspace(-2.4, 2.4, 120))
    # Gauss and Chebyshev's rule, on the points at which an interval's solution is given.
    strengths = np.pi / t.size * np.sqrt(1 - t**2) * u
    scattered = 0.25j * hankel1(0, 5 * abs((x + 1j * y)[..., None] - t)) @ strengths
    wave.pcolormesh(x, y, (np.exp(3j * x + 4j * y) + scattered).real, cmap="RdBu", vmin=-2, vmax=2)
    wave.plot([-1, 1], [0, 0], "k", linewidth=2)
    wave.set(title="The whole wave, which comes from below", aspect=1)


def riemann_hilbert() -> None:
    painleve, arms = panels(2)
    sweep = solve("painleve", "--sweep=x=-3:3:19", "--tolerance=1e-3")["sweep"]
    painleve.plot(sweep["values"], numbers(sweep["results"]["q"]).real)
    painleve.set(title="The Hastings–McLeod function", xlabel="x")
    x, y = np.meshgrid(np.linspace(-2, 2, 90), np.linspace(-1.3, 1.3, 60))
    field = numbers(solve("three-arms", "--field=" + listed((x + 1j * y).flat))["field"][0])
    arms.pcolormesh(x, y, np.angle(field).reshape(x.shape), cmap="twilight")
    for t, _ in pieces("three-arms"):
        arms.plot(t.real, t.imag, "k", linewidth=2)
    arms.set(title="The phase of Φ round three arms", aspect=1)


def dispersion() -> None:
    absorption, form_factor = panels(2)
    t = np.linspace(0, 2.5, 400)
    absorption.plot(t, (1 / (1 - t**2 - 0.2j * t)).real, "C1", label="the dispersion, given")
    graph(absorption, "kramers-kronig", "--at=" + listed(t), label="the absorption, found")
    absorption.set(title="A Lorentz oscillator", xlabel="t")
    absorption.legend()
    z = np.linspace(-3, 6, 400) + 1e-9j
    field = numbers(solve("omnes-function", "--field=" + listed(z))["field"][0])
    form_factor.plot(z.real, field.real, z.real, field.imag)
    form_factor.set(title="A form factor, just above the real axis", xlabel="t")
    form_factor.legend(["real part", "imaginary part"])


if __name__ == "__main__":
    plt.rcParams.update({"axes.spines.top": False, "axes.spines.right": False, "font.size": 9,
                         "legend.frameon": False})
    for draw in fracture, contact, aerodynamics, potential, waves, riemann_hilbert, dispersion:
        draw()
        save(draw.__name__.replace("_", "-"))
