"""The integrals of samples."""

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np

from . import _core
from ._arguments import Array, Nodes, Record, Values, numbers, order_of, rates_of, real

_NanPolicy: TypeAlias = Literal["propagate", "omit", "raise"]


class Estimate(NamedTuple):
    """An area, and how far it may be from the true one."""

    value: Any
    error: Any


def integrate(
    y: Values,
    x: Values | None = None,
    *,
    dx: Any = 1.0,
    axis: int = -1,
    rates: Values | None = None,
    order: int | None = None,
    nan_policy: _NanPolicy = "propagate",
) -> Any:
    """Integrate samples with fixed weights, in place of ``trapezoid`` or ``simpson``.

    Parameters
    ----------
    y : array_like
        Real, complex or integer samples. A masked entry counts as NaN.
    x : array_like, optional
        Monotone nodes, of one dimension or of y's shape. Times count in seconds.
        A node that is given twice marks a jump.
    dx : float or timedelta, optional
        The step, if there is no `x`.
    axis : int, optional
        The axis along which to integrate.
    rates : float or array_like, optional
        The rule is exact on ``exp(-k x)`` for each of these k. Complex ones come in
        conjugate pairs.
    order : int, optional
        From 1 to 24. Leave it out on sparse or graded nodes. With no `rates`, one of the
        functions on which it is exact is an exponential. So the trapezoid rule is
        ``rates=0, order=1``.
    nan_policy : {'propagate', 'omit', 'raise'}, optional
        'omit' leaves out each NaN with its node, so one at an end shortens the range.
        A row with nothing left gives NaN.

    Returns
    -------
    scalar or ndarray
        y's shape without `axis`. It is in single precision if y is.

    Examples
    --------
    >>> print(f"{integrate([0, 1, 4, 9]):.12f}")
    9.000000000000
    """
    r = Record(y, x, dx, axis)
    omit = r.omits_nan(nan_policy)
    areas = _core.integrate(r.y, r.spacing, r.unit, omit, rates_of(rates, r.unit), order_of(order))
    return r.y.dtype.type(areas) if r.y.ndim == 1 else r.one_a_row(areas)


def cumulative(
    y: Values,
    x: Values | None = None,
    *,
    dx: Any = 1.0,
    axis: int = -1,
    rates: Values | None = None,
    order: int | None = None,
) -> Array:
    """Integrate up to each node, in place of ``cumulative_trapezoid(..., initial=0)``.

    Parameters
    ----------
    y, x, dx, axis, rates, order
        As for `integrate`.

    Returns
    -------
    ndarray
        y's shape. Along `axis` it starts at 0, and ends at the result of `integrate`.
    """
    r = Record(y, x, dx, axis)
    return r.one_a_node(
        _core.cumulative(r.y, r.spacing, r.unit, rates_of(rates, r.unit), order_of(order))
    )


def estimate(
    y: Values,
    x: Values | None = None,
    *,
    dx: Any = 1.0,
    axis: int = -1,
    limits: Sequence[Any] | None = None,
    nan_policy: _NanPolicy = "propagate",
) -> Estimate:
    """Find the area under samples, with an error bar. It finds any exponentials itself.

    Parameters
    ----------
    y, x, dx, axis, nan_policy
        As for `integrate`.
    limits : pair, optional
        The part to integrate. A limit may lie up to a step outside the nodes, or anywhere
        beyond the last one if the samples decay, also at ``inf``. If `x` holds dates, a limit
        is a date, or else counts from the first of them.

    Returns
    -------
    value : scalar or ndarray
        y's shape without `axis`.
    error : scalar or ndarray
        It covers the true error in about 95% of cases, but not what no sample shows.
    """
    r = Record(y, x, dx, axis)
    part = None
    if limits is not None:
        if len(limits) != 2:
            raise ValueError(f"There are {len(limits)} limits, but there must be two.")
        a, b = (r.nodes.position(each) if r.nodes else real(each, "A limit") for each in limits)
        part = (a, b)
    values, errors = _core.estimate(r.y, r.spacing, r.unit, r.omits_nan(nan_policy), part)
    return Estimate(r.one_a_row(values), r.one_a_row(errors))


def _with_nodes_or_step(y: Values, x: Any, axis: int) -> Record:
    if x is None:
        raise TypeError("x must be the nodes or their step.")
    return Record(y, None, x, axis) if np.ndim(x) == 0 else Record(y, x, 1.0, axis)


def laplace(y: Values, x: Any, s: Values, *, axis: int = -1) -> Any:
    """Integrate ``y(x) exp(-s x)`` from the first node to the last, however large s is.

    Parameters
    ----------
    y, axis
        As for `integrate`.
    x : array_like or float
        The nodes, or their step from 0. Dates count in seconds from the first.
    s : array_like
        Real or complex. A Fourier integral has ``s = 1j * w``.

    Returns
    -------
    scalar or ndarray
        y's shape without `axis`, followed by the shape of `s`.
    """
    r = _with_nodes_or_step(y, x, axis)
    rates = numbers(s, "s")
    scaled = [each * r.unit for each in rates.ravel().tolist()]
    return r.one_a_row(_core.laplace(r.y, r.spacing, r.unit, scaled), rates.shape)


def convolve_exponential(y: Values, x: Any, k: complex, *, axis: int = -1) -> Array:
    """Integrate ``y(t) exp(-k (x - t))`` from the first node to each node x.

    Parameters
    ----------
    y, x, axis
        As for `laplace`.
    k : float or complex
        The rate at which the past fades.

    Returns
    -------
    ndarray
        y's shape.
    """
    r = _with_nodes_or_step(y, x, axis)
    rate = numbers(k, "k")
    if rate.ndim != 0:
        raise TypeError("k must be one number.")
    return r.one_a_node(_core.convolve_exponential(r.y, r.spacing, r.unit, rate.item() * r.unit))


def weights(x: Values, *, rates: Values | None = None, order: int | None = None) -> Array:
    """Find the weights w for which ``w @ y`` is ``integrate(y, x)``.

    Parameters
    ----------
    x : array_like
        Monotone nodes, of one dimension.
    rates, order
        As for `integrate`.

    Returns
    -------
    ndarray
        One for each node, in single precision if x is.
    """
    nodes = Nodes(x)
    if nodes.values.ndim != 1:
        raise ValueError(f"x has {nodes.values.ndim} dimensions, but must have one.")
    found = _core.weights(nodes.values, rates_of(rates, nodes.unit), order_of(order)) * nodes.unit
    return found.astype(np.float32) if nodes.values.dtype == np.float32 else found


def fit_modes(y: Values, x: Values | None = None, *, dx: Any = 1.0) -> Array:
    """Find the rates k of a sum of ``exp(-k x)``, with or without a constant baseline.

    Parameters
    ----------
    y : array_like
        Real samples, of one dimension.
    x, dx
        As for `integrate`.

    Returns
    -------
    ndarray
        What ``rates=`` takes, the slowest first. It is complex if a mode rings, and empty if
        no rate stands out from the noise.
    """
    r = Record(y, x, dx, -1)
    if r.y.ndim != 1:
        raise ValueError(f"y has {r.y.ndim} dimensions, but must have one.")
    rates = np.array(_core.fit_modes(r.y, r.spacing), complex) / r.unit
    return rates if rates.imag.any() else rates.real.copy()
