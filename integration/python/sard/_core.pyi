from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

from numpy.typing import NDArray

_Array: TypeAlias = NDArray[Any]
_Rates: TypeAlias = Sequence[complex] | None

def integrate(
    y: _Array, x: _Array | float, unit: float, omit: bool, rates: _Rates, order: int | None, /
) -> Any: ...
def cumulative(
    y: _Array, x: _Array | float, unit: float, rates: _Rates, order: int | None, /
) -> _Array: ...
def estimate(
    y: _Array, x: _Array | float, unit: float, omit: bool, limits: tuple[float, float] | None, /
) -> tuple[_Array, _Array]: ...
def laplace(y: _Array, x: _Array | float, unit: float, s: Sequence[complex], /) -> _Array: ...
def convolve_exponential(y: _Array, x: _Array | float, unit: float, k: complex, /) -> _Array: ...
def weights(x: _Array, rates: _Rates, order: int | None, /) -> _Array: ...
def fit_modes(y: _Array, x: _Array | float, /) -> list[complex]: ...
def adaptive(
    f: Callable[..., Any],
    args: tuple[Any, ...],
    flatten: Callable[[Any], _Array],
    a: float,
    b: float,
    rtol: float,
    atol: float,
    points: Sequence[float],
    max_evaluations: int,
    /,
) -> tuple[Any, float, bool, int]: ...
