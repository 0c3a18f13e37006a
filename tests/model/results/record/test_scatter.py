import numpy as np
import pytest

from tests.support import analysis_of, channel, record_of
from windapp.base.units import Kind
from windapp.model.results.record.scatter import scatter

RNG = np.random.default_rng(0)
X = RNG.uniform(2, 12, 50_000)


def test_the_line_uses_every_value_and_the_sample_keeps_an_outlier():
    y = 0.9 * X + RNG.normal(1, 0.3, X.size)
    y[12_346] = 60
    points = scatter(analysis_of(record_of(channel("x", X), channel("y", y)), automatic_flags=False))
    assert (points.slope, points.offset) == pytest.approx(np.polyfit(X, y, 1))
    assert points.r2 == pytest.approx(np.corrcoef(X, y)[0, 1] ** 2)
    assert points.y.size < 5000
    assert points.y.max() == 60


def test_two_vanes_give_their_turn_across_north():
    one = RNG.uniform(0, 360, X.size)
    vanes = channel("a", one, Kind.DIRECTION), channel("b", (one - 12) % 360, Kind.DIRECTION)
    assert scatter(analysis_of(record_of(channel("v", X), *vanes), compare_x="a")).veer_deg == pytest.approx(
        -12
    )
