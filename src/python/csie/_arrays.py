"""The caller's numbers as the arrays that the extension takes, and its answers as arrays."""
from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
REAL = np.dtype(np.float64)
COMPLEX = np.dtype(np.complex128)


def numbers(value: Any, key: str) -> Array:
    """An array of REAL or COMPLEX, with any strides. One that is so already is not copied."""
    if type(value) is np.ndarray and (value.dtype is REAL or value.dtype is COMPLEX):
        return value
    if isinstance(value, np.ma.MaskedArray) and np.any(value.mask):
        raise ValueError(f"{key}: some values are masked; fill them in")
    array = np.asarray(value)
    if array.dtype.kind not in "biufc":
        found = f"an array of {array.dtype}" if array.ndim else type(value).__name__
        raise ValueError(f"{key}: numbers are expected, not {found}")
    return array.astype(COMPLEX if array.dtype.kind == "c" else REAL, copy=False)


def real_points(value: Any, key: str) -> Array:
    array = numbers(value, key)
    if array.dtype.kind == "c":
        raise ValueError(f"{key}: real numbers are expected; a point on a closed contour is given "
                         "by its angle theta")
    return array


def flat(array: Array, dtype: np.dtype[Any]) -> Array:
    """One-dimensional, contiguous and aligned."""
    array = np.ascontiguousarray(array, dtype).reshape(-1)
    return array if array.flags.aligned else array.copy()


def shaped(data: bytearray, shape: tuple[int, ...], real: bool = False) -> Array:
    """The complex numbers in `data`, or their real parts. The shape () gives a scalar."""
    values = np.frombuffer(data, COMPLEX).reshape(shape)
    result: Array = (values.real.copy() if real else values)[()]
    return result
