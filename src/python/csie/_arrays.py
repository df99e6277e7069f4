"""The caller's numbers as the arrays that the extension takes, and its answers as arrays."""
from __future__ import annotations

from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
REAL = np.dtype(np.float64)
COMPLEX = np.dtype(np.complex128)
MOST_AXES = 32  # NumPy's own limit
MOST_SAMPLES = 2 ** 26


def has_masked_values(value: Any, depth: int = 0) -> bool:
    """np.asarray would drop the mask of an array, and those of the arrays in a list."""
    if isinstance(value, np.ma.MaskedArray):
        return bool(np.any(value.mask))
    return (isinstance(value, (list, tuple)) and depth < MOST_AXES
            and not set(map(type, value)) <= {int, float, complex}
            and any(has_masked_values(item, depth + 1) for item in value))


def resized(rows: Array, length: Any) -> Array:
    """Cut short or padded with zeros along the last axis."""
    if isinstance(length, bool) or not isinstance(length, Integral) or int(length) < 1:
        raise ValueError(f"N: a positive whole number is expected, not {length!r:.60}")
    if int(length) > MOST_SAMPLES:
        raise ValueError(f"N: the limit is {MOST_SAMPLES} samples")
    padding = int(length) - rows.shape[-1]
    if padding <= 0:
        return rows[..., :int(length)]
    return np.pad(rows, [(0, 0)] * (rows.ndim - 1) + [(0, padding)])


def numbers(value: Any, key: str) -> Array:
    """An array of REAL or COMPLEX, with any strides. One that is so already is not copied."""
    if type(value) is np.ndarray and (value.dtype is REAL or value.dtype is COMPLEX):
        return value
    if has_masked_values(value):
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
