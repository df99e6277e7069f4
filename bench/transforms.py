"""Hilbert transforms of real samples, by csie and by SciPy."""
from collections.abc import Callable

import numpy as np
import scipy.fft
import scipy.fftpack

import csie
from work import Array, Work, random_angles, relative_error


def noise(n: int) -> Array:
    return np.random.default_rng(n).standard_normal(n)


def image_modes(samples: Array) -> Array:
    """The modes m >= 0 of the transform, in extended precision."""
    modes: Array = 1j * scipy.fft.rfft(samples.astype(np.longdouble), norm="forward")
    modes[0] = 0
    if len(samples) % 2 == 0:
        modes[-1] = 0
    return modes


def equispaced(method: Callable[[Array], Array], n: int) -> Work:
    samples = noise(n)

    def error(image: Array) -> float:
        return relative_error(image, scipy.fft.irfft(image_modes(samples), n, norm="forward"))

    return Work(lambda: method(samples), error, 1e-14)


def by_csie(n: int) -> Work:
    return equispaced(csie.hilbert, n)


def by_fftpack(n: int) -> Work:
    return equispaced(scipy.fftpack.hilbert, n)


def by_rfft(n: int) -> Work:
    def method(samples: Array) -> Array:
        modes = scipy.fft.rfft(samples)
        modes *= 1j  # irfft ignores the imaginary part of the mean and of the Nyquist mode
        image: Array = scipy.fft.irfft(modes, n, overwrite_x=True)
        return image

    return equispaced(method, n)


def scattered(n: int) -> Work:
    samples, angles = noise(n), random_angles(n)

    def error(image: Array) -> float:
        modes = image_modes(samples)
        degrees = np.arange(len(modes), dtype=np.longdouble)
        exact = [2 * np.sum(modes * np.exp(1j * degrees * angle)).real for angle in angles[:3]]
        return relative_error(image[:3], np.array(exact))

    return Work(lambda: csie.hilbert(samples, at=angles), error, 1e-12)
