"""Sard-optimal quadrature, with the arguments of ``scipy.integrate``."""

from ._functions import adaptive
from ._samples import (
    convolve_exponential,
    cumulative,
    estimate,
    fit_modes,
    integrate,
    laplace,
    weights,
)

__all__ = [
    "adaptive",
    "convolve_exponential",
    "cumulative",
    "estimate",
    "fit_modes",
    "integrate",
    "laplace",
    "weights",
]
