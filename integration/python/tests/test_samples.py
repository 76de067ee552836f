"""Shapes, types and errors of the calls on samples. The mathematics is tested in C++."""

import ctypes
import datetime
import sys
import threading
import tracemalloc

import numpy as np
import pandas as pd
import pytest
import sard
from numpy.testing import assert_allclose, assert_array_equal
from scipy import integrate as classical

X = np.linspace(0, 2, 21)
UNEVEN = X + 0.02 * np.sin(40 * X)

# Each takes y, x and an axis.
CALLS = {
    "integrate": lambda y, x, **k: sard.integrate(y, x, **k),
    "cumulative": lambda y, x, **k: sard.cumulative(y, x, **k),
    "estimate": lambda y, x, **k: sard.estimate(y, x, **k).value,
    "laplace": lambda y, x, **k: sard.laplace(y, x, 0.5, **k),
    "convolve": lambda y, x, **k: sard.convolve_exponential(y, x, 0.5, **k),
}
each_call = pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)


@pytest.mark.parametrize("x", [X, UNEVEN, X[::-1]])
def test_agrees_with_scipy_on_polynomials(x):
    y = 3 * x**2 - x + 1
    expected = classical.simpson(y, x=x)
    assert_allclose(sard.integrate(y, x), expected, rtol=1e-13)
    assert_allclose(sard.estimate(y, x).value, expected, rtol=1e-13)
    assert_allclose(sard.weights(x) @ y, expected, rtol=1e-13)
    assert_allclose(sard.laplace(y, x, 0), expected, rtol=1e-13)
    running = classical.cumulative_trapezoid(2 * x + 1, x, initial=0)
    assert_allclose(sard.cumulative(2 * x + 1, x), running, atol=1e-13)
    assert_allclose(sard.convolve_exponential(2 * x + 1, x, 0), running, atol=1e-13)
    assert_allclose(sard.integrate(y, x, rates=0, order=1), classical.trapezoid(y, x), rtol=1e-13)


@each_call
def test_any_layout_gives_the_results_of_its_rows(call):
    random = np.random.default_rng(1)
    for _ in range(150):
        shape = random.integers(1, 4, random.integers(1, 5))
        axis = int(random.integers(-len(shape), len(shape)))
        shape[axis] = 9
        order = random.permutation(len(shape))
        steps = random.choice([1, 1, 1, 2, -1], len(shape))
        stored = random.uniform(1, 2, (shape * abs(steps))[order]).transpose(np.argsort(order))
        y = stored[tuple(slice(None, None, step) for step in steps)]
        y = np.broadcast_to(y.take([0], 0), y.shape) if random.random() < 0.1 else y
        x = np.cumsum(random.uniform(1, 2, y.shape), axis)
        rows, nodes = (np.moveaxis(each, axis, -1).reshape(-1, 9) for each in (y, x))
        for given, of_rows in ((x, nodes), (nodes[0], [nodes[0]] * len(rows))):
            expected = np.array([call(a.copy(), b) for a, b in zip(rows, of_rows, strict=True)])
            found = call(y, given, axis=axis)
            if expected.ndim == 2:
                assert found.shape == y.shape
                found = np.moveaxis(found, axis, -1)
            else:
                assert found.shape == np.sum(y, axis).shape
            assert_allclose(found.reshape(expected.shape), expected, rtol=1e-13)


@each_call
@pytest.mark.parametrize(
    ("given", "returned"),
    [("f4", "f4"), ("f2", "f4"), (">f8", "f8"), ("c8", "c8"), ("c16", "c16"), ("u1", "f8")],
)
@pytest.mark.parametrize("nodes", ["f4", "f8", "i2", "u8"])
def test_types(call, given, returned, nodes):
    x = np.arange(12)
    for y in (x + 1, np.tile(x + 1, (3, 1))):
        found = call(y.astype(given), x.astype(nodes))
        assert found.dtype == returned
        assert_allclose(found, call(y * 1.0, x * 1.0), rtol=1e-5)


@each_call
def test_complex_samples_keep_both_parts(call):
    assert_allclose(call((1 + 2j) * X, X), (1 + 2j) * call(X, X), atol=1e-13)


@each_call
def test_nodes_broadcast(call):
    y = np.stack([X, X**2], axis=1)
    assert_allclose(call(y, UNEVEN[:, None], axis=0), call(y, UNEVEN, axis=0), atol=1e-14)
    rows = np.stack([UNEVEN, X])
    expected = [call(y.T, x) for x in rows]
    assert_allclose(call(np.stack([y.T, y.T]), rows[:, None, :]), expected, atol=1e-14)


@each_call
def test_no_rows(call):
    assert call(np.empty((0, 21)), X).shape[0] == 0


def test_lists_pandas_objects_and_fields():
    packed = np.zeros(4, [("flag", "u1"), ("y", "f8")])
    packed["y"] = squares = [0, 1, 4, 9]
    for y in (squares, pd.Series(squares), pd.Series(squares, dtype="Int64"), packed["y"]):
        assert_allclose(sard.integrate(y), 9)
    assert_allclose(sard.integrate(np.ctypeslib.as_array((ctypes.c_float * 4)(*squares))), 9, 1e-6)
    frame = pd.DataFrame({"a": squares, "b": pd.array([1, None, 1, 1], dtype="Float64")})
    assert_allclose(sard.integrate(frame, frame.index, axis=0, nan_policy="omit"), [9, 3])


def test_times_count_in_seconds():
    seconds = np.arange(9) * 1800
    y = np.exp(-seconds / 3600)
    index = pd.date_range("2024-03-31", periods=9, freq="30min", tz="Europe/Berlin")
    naive = index.tz_convert(None)
    for x in (
        index,
        pd.Series(index),
        list(index.to_pydatetime()),
        naive.values.astype("M8[m]"),
        naive.values.astype("M8[ns]"),
        index - index[0],
    ):
        for call in (CALLS["integrate"], CALLS["cumulative"], CALLS["estimate"]):
            assert_allclose(call(y, x), call(y, seconds), rtol=1e-12)
        assert_allclose(sard.integrate(y, x, rates=1 / 3600), 3600 * -np.expm1(-4), rtol=1e-12)
        assert_allclose(sard.laplace(y, x, [1 / 3600, 0])[0], 1800 * -np.expm1(-8), rtol=1e-5)
        assert_allclose(sard.convolve_exponential(y, x, 1 / 3600), seconds * y, rtol=1e-5)
        assert_allclose(sard.fit_modes(y, x), [1 / 3600])
        assert_allclose(sard.weights(x).sum(), 4 * 3600)
    for start in (index[2], index[2].to_pydatetime(), datetime.timedelta(hours=1), 3600):
        assert_allclose(sard.estimate(y, index, limits=(start, np.inf)).value, 3600 / np.e)
    assert_allclose(sard.estimate(y, naive, limits=(naive.values[2], np.inf)).value, 3600 / np.e)
    for x, start in ((index, naive[2]), (naive, index[2])):
        with pytest.raises(TypeError, match="time zone"):
            sard.estimate(y, x, limits=(start, np.inf))
    for dx in (np.timedelta64(500, "ms"), pd.Timedelta("500ms"), datetime.timedelta(seconds=0.5)):
        assert_allclose(sard.integrate([0, 1, 4, 9], dx=dx), 4.5)
    months = np.array(["2024-02", "2024-03"], "M8[M]")
    assert_allclose(sard.integrate([1, 1], months), 29 * 86400)


def test_time_stamps_lose_nothing():
    stamps = 1_700_000_000_000_000_000 + np.array([0, 1, 3, 4])
    assert_allclose(sard.integrate([0, 1, 9, 16], stamps), 64 / 3)
    for unit in ("M8[ns]", "m8[ns]"):
        assert_allclose(sard.integrate([0, 1, 9, 16], stamps.astype(unit)), 64e-9 / 3)


@pytest.mark.parametrize("name", ["integrate", "estimate"])
def test_nan_policy(name):
    call = CALLS[name]
    y = np.ma.array(np.tile(np.arange(7), (4, 1)))
    y[1, 3] = y[2, 6] = y[3] = np.ma.masked
    for given in (y, list(y), y.astype(float).filled(np.nan)):
        assert_allclose(call(given, None), [18, np.nan, np.nan, np.nan])
        assert_allclose(call(given, None, dx=2, nan_policy="omit"), [36, 36, 25, np.nan])
        with pytest.raises(ValueError, match="NaN"):
            call(given, None, nan_policy="raise")
    days = np.array(["NaT", "2024-01-01", "NaT", "2024-01-03"], "M8[D]")
    assert_allclose(call([9, 1, 9, 1], days, nan_policy="omit"), 2 * 86400)
    assert_allclose(call([1, 1], None, nan_policy="raise"), 1)


def test_laplace_takes_arrays_of_s():
    s = np.array([[0.5, 2j], [1 + 1j, 40]])
    for x in (X, 0.1):
        found = sard.laplace(np.ones((21, 3), "f4"), x, s, axis=0)
        assert found.shape == (3, 2, 2) and found.dtype == "c8"
        assert_allclose(found[1], -np.expm1(-2 * s) / s, rtol=1e-6)
    assert_allclose(sard.convolve_exponential(np.ones(21), 0.1, 2j), -np.expm1(-2j * X) / 2j)


def test_fitted_rates_go_into_the_rules():
    x = np.linspace(0, 2, 41)
    y = np.exp(-2 * x) * np.cos(30 * x)
    rates = sard.fit_modes(y, dx=0.05)
    assert_allclose(np.sort_complex(rates), [2 - 30j, 2 + 30j])
    assert_allclose(sard.integrate(y, x, rates=rates), (-np.expm1(-4 - 60j) / (2 + 30j)).real)
    assert sard.fit_modes(np.exp(-x), x).dtype == float
    assert sard.integrate(y, x, rates=sard.fit_modes(np.ones(20))) == sard.integrate(y, x)


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: sard.integrate([1, 2, 3], [0, 2, 1]), ValueError, "monoton"),
        (lambda: sard.integrate(np.ones((2, 3)), [0, 2, 1]), ValueError, "monoton"),
        (lambda: sard.integrate([1, 2, 3], [0, 1]), ValueError, "shape"),
        (lambda: sard.integrate([1, 2, 3], 0.1), ValueError, "shape"),
        (lambda: sard.integrate([]), ValueError, "sample"),
        (lambda: sard.integrate(1.0), ValueError, "dimension"),
        (lambda: sard.integrate([1, 2], axis=1), ValueError, "axis"),
        (lambda: sard.integrate([1, 2], dx=np.nan), ValueError, "finite"),
        (lambda: sard.integrate([1, 2], dx=[1, 2]), TypeError, "one real"),
        (lambda: sard.integrate([1, 2], order=-1), ValueError, "order"),
        (lambda: sard.integrate([1, 2], order=1.5), TypeError, "integer"),
        (lambda: sard.integrate(X, rates=1j), ValueError, "conjugate"),
        (lambda: sard.integrate([1, 2], nan_policy="drop"), ValueError, "nan_policy"),
        (lambda: sard.integrate(["1", "2"]), TypeError, "numbers"),
        (lambda: sard.integrate([1, 2], [0, 1j]), TypeError, "real"),
        (lambda: sard.integrate([1, 2], np.array([0, 1], "m8[M]")), TypeError, "months"),
        (lambda: sard.estimate(X, limits=(0, np.inf)), ValueError, "decay"),
        (lambda: sard.estimate(X, X, limits=(0, datetime.date.min)), TypeError, "date"),
        (lambda: sard.integrate([1, 1], np.array(["1700", "2200"], "M8[ns]")), ValueError, "apart"),
        (lambda: sard.integrate(np.sin, [0, 1]), TypeError, "y must hold numbers"),
        (lambda: sard.fit_modes(X * 1j), TypeError, "real"),
        (lambda: sard.weights(np.ones((2, 2))), ValueError, "dimensions"),
    ],
)
def test_bad_input(call, error, words):
    with pytest.raises(error, match=words):
        call()


def test_contiguous_data_is_not_copied():
    y = np.ones((100, 50, 200))
    y.flags.writeable = False
    tracemalloc.start()
    for axis in range(3):
        sard.integrate(y, axis=axis)
    sard.estimate(pd.Series(y.ravel(), copy=False))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < y.nbytes / 10


def test_the_gil_is_released():
    # With so long a switch interval, this thread runs again only when the other lets go.
    y = np.random.default_rng(2).normal(size=(2000, 500))
    results = []
    worker = threading.Thread(target=lambda: results.append(sard.estimate(y)))
    interval = sys.getswitchinterval()
    sys.setswitchinterval(100)
    try:
        worker.start()
        ran_meanwhile = not results
        worker.join()
    finally:
        sys.setswitchinterval(interval)
    assert ran_meanwhile
    assert_array_equal(results[0].value, sard.estimate(y).value)
