"""Transforms of arrays, beside SciPy's."""
import tracemalloc

import numpy as np
import pytest
import scipy.fftpack
import scipy.signal
from numpy.testing import assert_allclose, assert_array_equal

import csie


def noise(*shape):
    return np.random.default_rng(shape).standard_normal(shape)


def close(values, expected):
    assert np.shape(values) == np.shape(expected)
    assert_allclose(values, expected, rtol=0, atol=1e-13)


@pytest.mark.parametrize("n", [2, 3, 4, 5, 12, 97, 1000, 4096, 49999, 2 ** 17])
def test_every_length_agrees_with_scipy(n):
    x, y = noise(2, n)
    assert csie.hilbert(x).dtype == np.float64
    close(csie.hilbert(x), scipy.fftpack.hilbert(x))
    close(csie.hilbert(x + 1j * y), scipy.fftpack.hilbert(x + 1j * y))
    close(csie.analytic(x), scipy.signal.hilbert(x))


def test_cauchy_changes_the_sign_of_negative_modes():
    t = np.exp(2j * np.pi * np.arange(11) / 11)
    close(csie.cauchy(2j + t ** 3 + 5 / t), 2j + t ** 3 - 5 / t)


@pytest.mark.parametrize("axis", [0, 1, 2, -1, -3])
@pytest.mark.parametrize("order", "CF")
def test_any_axis_agrees_with_scipy(axis, order):
    x = np.asarray(noise(6, 7, 9), order=order)
    close(csie.analytic(x, axis), scipy.signal.hilbert(x, axis=axis))
    close(csie.hilbert(x, axis=axis), np.apply_along_axis(scipy.fftpack.hilbert, axis, x))


def test_many_series_are_each_transformed():
    x = noise(70000, 64)
    close(csie.analytic(x), scipy.signal.hilbert(x))
    assert csie.hilbert(np.empty((0, 8))).shape == (0, 8)


@pytest.mark.parametrize("view", [
    lambda x: x[1:-1], lambda x: x[::3], lambda x: x[::-1], lambda x: x.view(complex).imag,
    lambda x: np.broadcast_to(x[:1], 8), lambda x: x.astype(">f8"),
    lambda x: np.frombuffer(b"." + x.tobytes(), offset=1)])
def test_any_stride_alignment_and_byte_order_serves(view):
    x = view(noise(4098))
    before = x.astype(float)
    close(csie.hilbert(x), scipy.fftpack.hilbert(before))
    assert_array_equal(x, before)


@pytest.mark.parametrize("dtype", [bool, np.int8, np.uint64, np.float16, np.float32, np.longdouble,
                                   np.complex64, np.clongdouble])
def test_any_dtype_is_transformed_in_double_precision(dtype):
    image = csie.hilbert(np.array([1, 0, 0, 0], dtype))
    close(image, [0, -0.5, 0, 0.5])
    assert image.dtype == (complex if np.dtype(dtype).kind == "c" else float)


def test_a_list_serves_as_an_array():
    close(csie.hilbert([1, 0, -1, 0]), [0, -1, 0, 1])


@pytest.mark.parametrize("dtype", [float, complex])
@pytest.mark.parametrize("axis", [0, 1])
def test_numpy_allocates_only_the_result(dtype, axis):
    x = np.ones((256, 512), dtype)
    tracemalloc.start()
    csie.hilbert(x, axis)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert x.nbytes <= peak < 1.1 * x.nbytes


def test_angles_take_the_place_of_the_axis():
    theta, at, scales = 2 * np.pi * np.arange(15) / 15, noise(2, 3) * 5, np.arange(4.0)
    x = np.cos(3 * theta)[:, None] * scales
    close(csie.hilbert(x, axis=0, at=at), -np.sin(3 * at)[..., None] * scales)
    close(csie.analytic(x.T, at=at), scales[:, None, None] * np.exp(3j * at))
    close(csie.hilbert(x, axis=0, at=0.3), -np.sin(0.9) * scales)
    assert isinstance(csie.hilbert(x[:, 1], at=0.3), float)
    assert csie.hilbert(x[:, 1], at=[]).shape == (0,)


@pytest.mark.parametrize("x, options, words", [
    ([1, np.nan, 2], {}, "index 1 is NaN"),
    ([[1, 2], [3, 4], [np.inf, 5]], {}, "series 2.*index 0 is infinite"),
    ([], {}, "there are none"),
    (1.5, {}, "not a single number"),
    (None, {}, "numbers are expected"),
    (["1", "2"], {}, "numbers are expected"),
    (np.ma.masked_equal([1.0, 2.0], 2), {}, "masked"),
    ([1, 2], {"axis": 1}, "axis 1"),
    ([1, 2], {"at": [1j]}, "angle theta"),
    ([1, 2], {"at": [np.nan]}, "finite"),
    (np.broadcast_to(1.0, 2 ** 26 + 1), {"at": 0}, "the limit is"),
])
def test_bad_input_is_a_value_error(x, options, words):
    with pytest.raises(ValueError, match=words):
        csie.hilbert(x, **options)


@pytest.mark.parametrize("length", [5, 12, 31])
def test_n_pads_or_cuts_as_in_scipy(length):
    x = np.random.default_rng(1).normal(size=(12, 3))
    assert_allclose(csie.analytic(x, axis=0, N=length), scipy.signal.hilbert(x, length, axis=0),
                    atol=1e-14)
    for bad in (0, 2.5, 2 ** 40):
        with pytest.raises(ValueError, match="^N: "):
            csie.hilbert(x[0], N=bad)


def test_a_column_or_a_data_frame_is_not_taken_for_rows_in_silence():
    pandas = pytest.importorskip("pandas")
    column = np.array([[1.0], [0], [-1], [0]])
    for x in (column, column.tolist(), pandas.DataFrame(column), pandas.DataFrame(column * [1, 1])):
        with pytest.warns(UserWarning, match="axis=0"):
            csie.hilbert(x)
        assert_allclose(csie.hilbert(x, axis=0)[:, 0], [0, -1, 0, 1], atol=1e-15)


def test_a_list_does_not_hide_a_mask():
    row = np.ma.array([1.0, 2, 3], mask=[0, 1, 0])
    for x in ([row, row], [[row]], list(row)):
        with pytest.raises(ValueError, match="masked"):
            csie.hilbert(x)
