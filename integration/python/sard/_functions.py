"""The integral of a function."""

import operator
import warnings
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arguments import Array, numbers, real
from ._samples import Estimate

# The bounds and the far probes would draw warnings that `quad` never does.
_quietly = np.errstate(all="ignore")(_core.adaptive)


class Integral(NamedTuple):
    """The result of `adaptive`."""

    value: Any
    error: float
    converged: bool
    evaluations: int


def adaptive(
    f: Callable[..., Any],
    a: float,
    b: float,
    *,
    args: Any = (),
    rtol: float = 2.0**-26,
    atol: float = 0.0,
    points: ArrayLike | None = None,
    max_evaluations: int = 100_000,
) -> Integral:
    """Integrate a function to a tolerance, in place of ``quad`` or ``quad_vec``.

    Parameters
    ----------
    f : callable
        ``f(x, *args)`` returns a real or complex number, or an array of one shape.
    a, b : float
        The bounds, which may be infinite.
    args : tuple, optional
        Further arguments of `f`.
    rtol, atol : float, optional
        The error may be `rtol` times the integral of ``abs(f)``, or `atol` if that is more.
        Each component of an array meets this by itself.
    points : array_like, optional
        Where `f` may jump, kink or be singular. Name a narrow peak too: one that none of the
        first 21 samples touches is missed with no warning.
    max_evaluations : int, optional
        `f` is never called more often.

    Returns
    -------
    value : float, complex or ndarray
        It is 0.0 if the bounds are equal, since `f` is then not called.
    error : float
        That of the worst component.
    converged : bool
    evaluations : int

    Warns
    -----
    UserWarning
        If the tolerance was missed.

    Notes
    -----
    Unlike ``quad``, it also evaluates `f` at the bounds. There, beside one of `points`, and far
    out on an infinite range, an ``ArithmeticError`` or a plain ``ValueError`` counts as a pole.
    Any other exception passes through. NumPy's warnings about floating-point errors are off
    while it runs.

    Examples
    --------
    >>> print(f"{adaptive(np.log, 0, 1).value:.7f}")
    -1.0000000
    """
    shape: tuple[int, ...] | None = None

    def flatten(value: Any) -> Array:
        nonlocal shape
        if value is None or isinstance(value, Integral | Estimate):
            raise TypeError(f"f must return numbers, such as a result's .value, and not {value}.")
        array = numbers(value, "The value of f")
        if shape not in (None, array.shape):
            raise ValueError(f"f returned the shape {array.shape}, after {shape}.")
        shape = array.shape
        return np.ravel(array).astype(complex if array.dtype.kind == "c" else float, copy=False)

    if not callable(f):
        raise TypeError("f must be callable.")
    if operator.index(max_evaluations) < 0:
        raise ValueError(f"max_evaluations is {max_evaluations}, but must be positive.")
    breaks = [] if points is None else [real(each, "A point") for each in np.ravel(points)]
    value, error, converged, evaluations = _quietly(
        f,
        args if isinstance(args, tuple) else (args,),
        flatten,
        real(a, "a"),
        real(b, "b"),
        real(rtol, "rtol"),
        real(atol, "atol"),
        breaks,
        max_evaluations,
    )
    if not converged:
        warnings.warn(
            f"sard.adaptive missed its tolerance: the error may be {error:.2g} after {evaluations} "
            "evaluations. Name jumps and poles in `points`, or raise `max_evaluations` or `atol`. "
            "The integral may also diverge.",
            stacklevel=2,
        )
    return Integral(np.reshape(value, shape) if shape else value, error, converged, evaluations)
