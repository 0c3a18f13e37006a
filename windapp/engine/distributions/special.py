"""Special functions. SciPy is slow to import, so it loads at the first call."""

from types import ModuleType
from typing import Any

import numpy as np


def special() -> ModuleType:
    import scipy.special

    return scipy.special


def gamma(x: Any) -> Any:
    return special().gamma(x)


def log_gamma(x: Any) -> Any:
    return special().gammaln(x)


def unit_quadrature(points: int) -> tuple[Any, Any]:
    """Gauss-Legendre nodes and weights on 0 to 1."""
    nodes, weights = special().roots_legendre(points)
    return (np.asarray(nodes) + 1) / 2, np.asarray(weights) / 2
