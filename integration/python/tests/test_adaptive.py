"""`adaptive` on Python functions."""

import functools
import math
import operator
import signal

import numpy as np
import pytest
import sard
from numpy.testing import assert_allclose
from scipy.integrate import quad


def test_agrees_with_quad_and_counts_its_calls():
    calls = []

    def f(x, a, b):
        calls.append(x)
        return a * x**5 + b

    value, error, converged, evaluations = sard.adaptive(f, -1, 2, args=(3, 4))
    assert converged and evaluations == len(calls) and error < 1e-6
    assert_allclose(value, quad(f, -1, 2, args=(3, 4))[0], rtol=1e-13)
    assert_allclose(sard.adaptive(pow, 0, 1, args=2).value, 1 / 3)


@pytest.mark.parametrize(
    ("f", "expected"),
    [
        (lambda x: 2, 4),
        (lambda x: np.float32(2), 4),
        (lambda x: x * 1j, 2j),
        (lambda x: [x], np.array([2])),
        (lambda x: np.array([[x, 1], [x * x, 0]]).T, np.array([[2, 8 / 3], [2, 0]])),
        (lambda x: (x, 1j), np.array([2, 2j])),
        (lambda x: 1.0 if x < 1 else 1j, 1 + 1j),
        (lambda x: 1j if x < 1 else 1.0, 1 + 1j),
    ],
)
def test_values_of_any_kind(f, expected):
    calls = []
    found = sard.adaptive(lambda x: calls.append(x) or f(x), 0, 2, points=[1])
    assert np.shape(found.value) == np.shape(expected)
    assert np.iscomplexobj(found.value) == np.iscomplexobj(expected)
    assert found.evaluations == len(calls)
    assert_allclose(found.value, expected, rtol=1e-12)


@pytest.mark.parametrize(
    ("f", "b", "expected"),
    [
        (lambda x: 1 / math.sqrt(x), 1, 2),
        (math.log, 1, -1),
        (np.log, 1, -1),
        (lambda x: x**3 / (math.exp(x) - 1), math.inf, math.pi**4 / 15),
        (lambda x: np.array([np.log(x), 1 / math.sqrt(x)]), 1, [-1, 2]),
    ],
)
def test_what_quad_never_samples_does_no_harm(f, b, expected):
    assert_allclose(sard.adaptive(f, 0, b).value, expected, rtol=1e-7)


@pytest.mark.parametrize("raised", [KeyError("mine"), ValueError("mine"), ZeroDivisionError()])
@pytest.mark.parametrize("value", [1.0, np.ones(2)])
def test_an_exception_passes_through(raised, value):
    def f(x):
        if x > 0.4:
            raise raised
        return value

    with pytest.raises(type(raised)) as caught:
        sard.adaptive(f, 0, 1)
    assert caught.value is raised


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="It needs a timer.")
def test_a_signal_stops_a_function_that_is_written_in_c():
    noise = iter(np.random.default_rng(1).random(2_000_000).tolist())
    before = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_REAL, 0.005)
            sard.adaptive(functools.partial(next, noise), 0, 1, max_evaluations=2_000_000)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)
    assert operator.length_hint(noise) > 1_000_000


def test_a_miss_gives_a_warning():
    with pytest.warns(UserWarning, match="missed its tolerance") as caught:
        found = sard.adaptive(lambda x: math.sin(1000 * x), 0, 1, max_evaluations=50)
    assert not found.converged and found.evaluations <= 50 and caught[0].filename == __file__
    assert sard.adaptive(lambda x: (x + 0.1) - x - 0.1, 0, 1, atol=1e-12).converged


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: sard.adaptive(1, 0, 1), TypeError, "callable"),
        (lambda: sard.adaptive(lambda x: None, 0, 1), TypeError, "None"),
        (lambda: sard.adaptive(lambda x: sard.adaptive(abs, 0, x), 0, 1), TypeError, ".value"),
        (lambda: sard.adaptive(str, 0, 1), TypeError, "numbers"),
        (lambda: sard.adaptive(lambda x: np.ones(1 + (x > 0.5)), 0, 1), ValueError, "shape"),
        (lambda: sard.adaptive(lambda x: x if x < 0.5 else [x, x], 0, 1), ValueError, "shape"),
        (lambda: sard.adaptive(abs, 0, math.nan), ValueError, "bound"),
        (lambda: sard.adaptive(abs, 0, 1j), TypeError, "real"),
        (lambda: sard.adaptive(abs, 0, 1, rtol=-1), ValueError, "relative"),
        (lambda: sard.adaptive(abs, 0, 1, max_evaluations=-1), ValueError, "max_evaluations"),
    ],
)
def test_bad_input(call, error, words):
    with pytest.raises(error, match=words):
        call()
