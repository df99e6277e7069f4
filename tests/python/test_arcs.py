"""Contours of so many arcs that their far field is compressed."""
import numpy as np

import csie

COUNT = 50
ENDS = np.array([[3 * j - 0.7, 3 * j + 0.6 + 0.1 * np.sin(j)] for j in range(COUNT)])
POINTS = np.array([0.1, 30.2, 147.3])


def test_a_system_on_many_cracks_has_its_closed_form() -> None:
    """The Cauchy integral of √((t - a)/(b - t)) over a crack (a, b) is known everywhere."""
    a, b = ENDS.T

    def image(t: np.ndarray) -> np.ndarray:  # type: ignore[type-arg]
        ratio = (np.real(t)[..., np.newaxis] - a) / (np.real(t)[..., np.newaxis] - b)
        return np.array((1 - np.sqrt(np.maximum(ratio, 0))).sum(-1))

    u = csie.solve(dict(
        contour=[dict(interval=pair, ends=["bounded", "unbounded"]) for pair in ENDS.tolist()],
        equation=dict(form="interval", b=[[1, 0.5], ["0.25*i", 2]],
                      f=[lambda t: 2 * image(t), lambda t: (4 + 0.25j) * image(t)])),
        tolerance=1e-8)
    own = np.searchsorted(b, POINTS)
    exact = np.sqrt((POINTS - a[own]) / (b[own] - POINTS))
    assert u.status == "solved"
    np.testing.assert_allclose(u(POINTS), [exact, 2 * exact], rtol=1e-7)
