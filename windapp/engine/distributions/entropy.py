"""The maximum-entropy distribution, f(v) = exp(-(a0 + a1 v + ... + aN v^N)), from 0 to a top speed."""

from dataclasses import dataclass

import numpy as np

from windapp.base.arrays import Floats
from windapp.engine.distributions.distribution import Distribution, Parameter, PerPeriod, column
from windapp.engine.distributions.special import unit_quadrature

_PANELS, _POINTS = 48, 10


def panel_quadrature() -> tuple[Floats, Floats]:
    """Nodes and weights on 0 to 1, panel by panel. Panels narrow towards both ends, where peaks can hide."""
    edges = _panel_edges()
    nodes, weights = unit_quadrature(_POINTS)
    widths = np.diff(edges)[:, None]
    return (edges[:-1, None] + widths * nodes).ravel(), (widths * weights).ravel()


def _panel_edges() -> Floats:
    return (1 - np.cos(np.linspace(0, np.pi, _PANELS + 1))) / 2


@dataclass(frozen=True, eq=False)
class MaximumEntropy(Distribution):
    multipliers: Floats  # a0 to aN along the last axis, for v in m/s
    top_ms: PerPeriod  # beyond it the formula may grow without bound, and the density is zero

    @property
    def parameters(self) -> tuple[Parameter, ...]:
        orders = range(self.multipliers.shape[-1])
        multipliers = (Parameter(f"a{order}", self.multipliers[..., order][()]) for order in orders)
        return (*multipliers, Parameter("top", self.top_ms, "m/s"))

    def _formula(self, speeds_ms: Floats) -> Floats:
        exponent = np.zeros(())
        for multiplier in self.multipliers.T[::-1]:
            exponent = exponent * speeds_ms + column(multiplier)
        return np.exp(-exponent)

    def _pdf(self, speeds_ms: Floats) -> Floats:
        return np.where(speeds_ms > column(self.top_ms), 0.0, self._formula(speeds_ms))

    def _cdf(self, speeds_ms: Floats) -> Floats:
        top, edges = column(self.top_ms), _panel_edges()
        nodes, weights = panel_quadrature()
        masses = self._formula(top * nodes) * weights
        panels = masses.reshape(*masses.shape[:-1], _PANELS, _POINTS).sum(axis=-1)
        position = np.minimum(speeds_ms / top, 1)
        panel = np.clip(np.searchsorted(edges, position) - 1, 0, _PANELS - 1)
        start, width = edges[panel], position - edges[panel]
        rest = sum(
            weight * width * self._formula(top * (start + width * node))
            for node, weight in zip(*unit_quadrature(_POINTS), strict=True)
        )
        before = np.take_along_axis(np.cumsum(panels, axis=-1) - panels, panel, axis=-1)
        return np.minimum(top * (before + rest), 1)

    def _raw_moment(self, order: float) -> PerPeriod:
        nodes, weights = panel_quadrature()
        speeds_ms = column(self.top_ms) * nodes
        return self.top_ms * ((speeds_ms**order * self._formula(speeds_ms)) @ weights)
