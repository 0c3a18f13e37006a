"""Searches that run for all periods at once, which SciPy's do not. NaN marks a period with no answer."""

from collections.abc import Callable

import numpy as np

from windapp.base.arrays import Floats, Ints
from windapp.base.progress import checkpoint

LOWEST_SHAPE, HIGHEST_SHAPE = 0.05, 500.0

# Given parameters (some periods x parameters) and those periods' positions: value, gradient and Hessian.
Objective = Callable[[Floats, Ints], tuple[Floats, Floats, Floats]]


def bisect_shape(rising: Callable[[Floats], Floats], periods: int) -> Floats:
    """The Weibull shape at which a cheap function crosses zero upwards."""
    low, high = np.full(periods, LOWEST_SHAPE), np.full(periods, HIGHEST_SHAPE)
    bracketed = (rising(low) < 0) & (rising(high) > 0)
    factor = HIGHEST_SHAPE / LOWEST_SHAPE
    for _ in range(42):
        factor **= 0.5
        middle = low * factor
        low = np.where(rising(middle) < 0, middle, low)
    return np.where(bracketed, low, np.nan)


def newton_root(rising: Callable[[Floats], tuple[Floats, Floats]], start: Floats) -> Floats:
    """The positive root of a rising function that gives its value and slope. Steps stay in a bracket."""
    root, low, high = start, np.zeros(len(start)), np.full(len(start), np.inf)
    for _ in range(80):
        value, slope = rising(root)
        step = value / slope
        # Newton's method squares the error, so the step that is taken last leaves about 1e-12.
        moving = np.abs(step) > 1e-6 * root
        if not moving.any():
            break
        np.copyto(low, root, where=value < 0)
        np.copyto(high, root, where=value > 0)
        proposed = root - step
        strays = moving & ((proposed <= low) | (proposed >= high))
        root = (
            np.where(strays, (low + np.minimum(high, 3 * root)) / 2, proposed) if strays.any() else proposed
        )
    return np.where(moving, np.nan, root - step)


def golden_minimum(cost: Callable[[Floats], Floats], low: Floats, high: Floats) -> Floats:
    shrink = (np.sqrt(5) - 1) / 2
    best = high - shrink * (high - low)
    best_cost = cost(best)
    for _ in range(36):
        trial = np.where(best - low < high - best, low + shrink * (high - low), high - shrink * (high - low))
        trial_cost = cost(trial)
        better = trial_cost < best_cost
        loser = np.where(better, best, trial)
        best, best_cost = np.where(better, trial, best), np.where(better, trial_cost, best_cost)
        low, high = np.where(loser < best, loser, low), np.where(loser > best, loser, high)
    return best


def minimise(
    objective: Objective, start: Floats, *, tolerance: float = 1e-13, steps: int = 200
) -> tuple[Floats, Floats]:
    """Damped Newton steps, until one promises less than `tolerance`. Gives the parameters and the value."""
    found, lowest = np.full_like(start, np.nan), np.full(len(start), np.nan)
    active, here, length = np.arange(len(start)), start.copy(), np.ones(len(start))
    value, gradient, hessian = objective(here, active)
    going = _finite(value, gradient, hessian)
    for _ in range(steps):
        checkpoint()
        active, here, length = active[going], here[going], length[going]
        value, gradient, hessian = value[going], gradient[going], hessian[going]
        if not len(active):
            break
        # Taking each curvature as positive makes the step go downhill where the objective is not convex.
        curvatures, axes = np.linalg.eigh(hessian)
        curvatures = np.maximum(np.abs(curvatures), 1e-15 * np.abs(curvatures).max(axis=1, keepdims=True))
        step = -np.einsum("pij,pj->pi", axes, np.einsum("pij,pi->pj", axes, gradient) / curvatures)
        promise = -np.vecdot(step, gradient)
        stuck = length < 1e-12
        # Rounding error can hide a gain that is already too small to matter.
        done = (promise < tolerance) | ((length < 1e-3) & (promise < 1e3 * tolerance))
        found[active[done]], lowest[active[done]] = here[done], value[done]
        going = ~(done | stuck)
        if not going.any():
            break
        trial = here + length[:, None] * step
        tried = objective(trial, active)
        better = _finite(*tried) & (tried[0] < value)
        for kept, new in zip((here, value, gradient, hessian), (trial, *tried), strict=True):
            kept[better] = new[better]
        length = np.where(better, np.minimum(3 * length, 1), length / 4)
    return found, lowest


def _finite(value: Floats, gradient: Floats, hessian: Floats) -> np.ndarray:
    return np.isfinite(value + gradient.sum(axis=1) + hessian.sum(axis=(1, 2)))
