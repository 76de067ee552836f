"""Turns what the caller holds into the arrays that the extension reads."""

import contextlib
import datetime
import operator
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[Any]
Values: TypeAlias = ArrayLike | Sequence[Any]

_READY = frozenset(map(np.dtype, "fdFD"))
_SECOND = np.timedelta64(1, "s")
_TIMES = (datetime.date, datetime.timedelta, np.datetime64, np.timedelta64)


def _numpy_time(time: Any) -> Any:
    if hasattr(time, "to_numpy"):
        return time.to_numpy()
    if getattr(time, "tzinfo", None) is not None:
        time = time.astimezone(datetime.timezone.utc).replace(tzinfo=None)
    if isinstance(time, datetime.timedelta | np.timedelta64):
        return np.timedelta64(time)
    return np.datetime64(time)


def _has_zone(times: Any) -> bool:
    first = times[0] if isinstance(times, list | tuple) and times else times
    return bool(
        getattr(first, "tzinfo", None) or getattr(getattr(first, "dtype", None), "tz", None)
    )


def _plain(given: Any, name: str) -> Array:
    """An array in which whatever is missing is NaN or NaT."""
    if getattr(getattr(given, "dtype", None), "tz", None) is not None:
        return given.to_numpy(dtype=given.dtype.base)
    if isinstance(given, list | tuple) and given and isinstance(given[0], np.ndarray):
        given = np.ma.array(given)
    array = np.asarray(given)
    if array.dtype == object and array.size and isinstance(array.flat[0], _TIMES):
        array = np.array([_numpy_time(each) for each in array.flat]).reshape(array.shape)
    elif array.dtype == object and not any(isinstance(each, str) for each in array.flat):
        if hasattr(given, "isna"):
            array = np.where(np.asarray(given.isna()), np.nan, array)
        has_complex = any(isinstance(each, complex) for each in array.flat)
        with contextlib.suppress(TypeError):
            array = array.astype(complex if has_complex else float)
    if array.dtype.kind not in "biufcmM":
        raise TypeError(f"{name} must hold numbers, but has the type {array.dtype}.")
    if isinstance(given, np.ma.MaskedArray) and np.ma.is_masked(given):
        missing = array.dtype.type("NaT") if array.dtype.kind in "mM" else np.nan
        array = np.where(np.ma.getmaskarray(given), missing, array)
    return array


def _readable(array: Array, dtype: Any) -> Array:
    """It is copied only if its type or its layout calls for that."""
    array = array.astype(dtype, copy=False)
    is_odd = not array.flags.aligned or any(each % array.itemsize for each in array.strides)
    return array.copy() if is_odd else array


def numbers(given: Any, name: str) -> Array:
    """Real or complex, in single or double precision."""
    if type(given) is np.ndarray and given.dtype in _READY and given.flags.carray:
        return given
    array = _plain(given, name)
    kind = array.dtype.kind
    parts = 2 if kind == "c" else 1
    if kind in "mM" or array.itemsize > 8 * parts:
        raise TypeError(f"{name} has the type {array.dtype}. Convert it to float64 or complex128.")
    is_single = kind in "fc" and array.itemsize <= 4 * parts
    return _readable(array, ("FD" if kind == "c" else "fd")[0 if is_single else 1])


def real(given: Any, name: str) -> float:
    """A duration counts in seconds."""
    if type(given) is float or type(given) is int:
        return float(given)
    if isinstance(given, datetime.timedelta | np.timedelta64):
        return float(_numpy_time(given) / _SECOND)
    array = numbers(given, name)
    if array.ndim != 0 or array.dtype.kind == "c":
        raise TypeError(f"{name} must be one real number.")
    return float(array)


class Nodes:
    """`values` times `unit` are the caller's nodes. Times stay whole, and so lose nothing."""

    __slots__ = ("given", "origin", "unit", "values")

    def __init__(self, given: Any) -> None:
        self.given = given
        self.unit = 1.0
        self.origin: Any = None
        x = _plain(given, "x")
        if x.dtype.kind in "mM":
            x = self._ticks(x)
        if x.dtype.kind == "c":
            raise TypeError("x must be real.")
        is_whole = x.dtype.kind in "iu" and (x.dtype != np.uint64 or bool(np.all(x < 2**63)))
        self.values = _readable(x, np.int64) if is_whole else numbers(x, "x")

    def _ticks(self, times: Array) -> Array:
        is_missing = np.isnat(times)
        is_calendar = np.datetime_data(times.dtype)[0] in ("Y", "M")
        if times.dtype.kind == "M":
            times = times.astype("M8[D]") if is_calendar else times
            known = times[~is_missing].astype(np.int64)
            if known.size and int(known.max()) - int(known.min()) >= 2**63:
                raise ValueError(
                    f"The dates in x are too far apart for {times.dtype}. Use a coarser unit."
                )
            self.origin = times.flat[np.argmin(is_missing)] if times.size else None
            times = times - (times if self.origin is None else self.origin)
        elif is_calendar:
            raise TypeError("x counts months or years, which have no fixed length in seconds.")
        self.unit = float(np.ones((), times.dtype) / _SECOND)
        ticks = times.astype(np.int64)
        return np.where(is_missing, np.nan, ticks) if is_missing.any() else ticks

    def position(self, given: Any) -> float:
        """Of a limit, among `values`. Beside times, a number counts seconds."""
        is_date = isinstance(given, datetime.date | np.datetime64)
        if is_date and self.origin is None:
            raise TypeError("A limit may be a date or a time of day only if x holds such times.")
        if is_date and _has_zone(given) != _has_zone(self.given):
            raise TypeError("A limit must have a time zone if x has one, and otherwise none.")
        if given is None:
            raise TypeError("A limit must be a number or a time, but is None.")
        return real(_numpy_time(given) - self.origin if is_date else given, "A limit") / self.unit


class Record:
    """The samples with their axis last, and either their nodes or their step."""

    __slots__ = ("axis", "nodes", "spacing", "unit", "y")

    def __init__(self, y: Any, x: Any, dx: Any, axis: int) -> None:
        self.y = given = numbers(y, "y")
        self.axis = axis
        if given.ndim == 0:
            raise ValueError("y must have at least one dimension.")
        is_moved = operator.index(axis) != -1
        if is_moved:
            self.y = np.moveaxis(given, axis, -1)
        self.nodes = None if x is None else Nodes(x)
        if self.nodes is None:
            self.spacing: Array | float = real(dx, "dx")
            self.unit = 1.0
            return
        x = self.nodes.values
        if x.ndim == given.ndim > 1 and x.shape[axis] == given.shape[axis]:
            # Rows share their weights only where x has one dimension.
            with contextlib.suppress(ValueError):
                x = x.ravel() if x.size == x.shape[axis] else np.broadcast_to(x, given.shape)
        if x.shape != given.shape and x.shape != self.y.shape[-1:]:
            raise ValueError(
                f"x has the shape {x.shape}, but must have y's shape {given.shape}, or a node for "
                f"each of the {self.y.shape[-1]} samples along axis {axis}. Pass a step as dx=, "
                "and another axis as axis=."
            )
        self.spacing = np.moveaxis(x, axis, -1) if is_moved and x.ndim > 1 else x
        self.unit = self.nodes.unit

    def one_a_row(self, results: Array, more: tuple[int, ...] = ()) -> Any:
        return results.reshape(self.y.shape[:-1] + more)[()]

    def one_a_node(self, results: Array) -> Array:
        return np.moveaxis(results.reshape(self.y.shape), -1, self.axis)

    def omits_nan(self, nan_policy: str) -> bool:
        """Whether there is a NaN to be left out. Raises an error if there must be none."""
        if nan_policy == "propagate":
            return False
        if nan_policy not in ("omit", "raise"):
            raise ValueError(
                f"nan_policy is {nan_policy!r}, but must be 'propagate', 'omit' or 'raise'."
            )
        has_nan = np.isnan(self.y).any() or (
            self.nodes is not None and np.isnan(self.spacing).any()
        )
        if has_nan and nan_policy == "raise":
            raise ValueError("The input holds NaN or a masked entry, and nan_policy is 'raise'.")
        return bool(has_nan)


def rates_of(given: Any, unit: float) -> list[complex] | None:
    if given is None:
        return None
    rates = numbers(given, "rates")
    if rates.ndim > 1:
        raise ValueError("rates must be a number or have one dimension.")
    return [complex(each) * unit for each in rates.flat]


def order_of(given: Any) -> int | None:
    return None if given is None else operator.index(given)
