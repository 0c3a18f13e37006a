import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from windapp.engine.sectors import NO_SECTOR
from windapp.engine.wind_climate import binned_climate

KNOT_MS = 1852 / 3600


def climate(speeds, sectors, weights=None, count=4, calm_ms=0.0, rounding_ms=0.0):
    speeds = np.asarray(speeds, dtype=float)
    weights = np.ones(len(speeds)) if weights is None else np.asarray(weights, dtype=float)
    return binned_climate(
        speeds, np.asarray(sectors), weights, count, calm_ms=calm_ms, rounding_ms=rounding_ms
    )


def test_speeds_are_counted_in_classes_closed_on_the_left():
    result = climate([0.5, 1.0, 1.9, 2.0], [0, 0, 2, 2], weights=[1, 2, 3, 4])
    assert result.upper_edges_ms.tolist() == [1, 2, 3]
    assert result.weights.tolist() == [[1, 2, 0], [0, 0, 0], [0, 3, 4], [0, 0, 0]]


def test_calms_are_spread_pro_rata_in_a_class_of_their_own():
    result = climate([0, 0, 1.5, 1.5, 1.5, 2.5], [0, NO_SECTOR, 1, 1, 1, 3])
    assert result.upper_edges_ms.tolist() == [0.01, 1, 2, 3]
    assert result.weights[:, 0].tolist() == [0, 1.5, 0, 0.5]
    assert result.mean_ms == pytest.approx(7 / 6, abs=0.002)


def test_a_rounded_speed_is_shared_over_its_interval():
    assert climate([2.0], [0], rounding_ms=1.0).weights[0].tolist() == [0, 0.5, 0.5]


def test_an_airport_record_keeps_its_mean():
    random = np.random.default_rng(1)
    knots = np.round(3.5 * random.weibull(1.8, 20_000) / KNOT_MS)
    speeds = np.where(knots < 3, 0, knots) * KNOT_MS
    result = climate(speeds, random.integers(0, 4, len(speeds)), rounding_ms=KNOT_MS)
    assert result.mean_ms == pytest.approx(speeds.mean(), rel=0.003)
    assert np.mean(np.floor(speeds) + 0.5) > 1.03 * speeds.mean()  # what plain classes would say


def test_speeds_without_a_direction_go_where_such_speeds_blow_from():
    result = climate(
        [2.5] * 600 + [9.5] * 600, ([0] * 400 + [NO_SECTOR] * 200) + ([1] * 400 + [NO_SECTOR] * 200)
    )
    assert result.weights[0, 2] == pytest.approx(600, abs=1)
    assert result.weights[1, 9] == pytest.approx(600, abs=1)


@given(st.integers(0, 1000), st.floats(0, 0.9), st.sampled_from([4, 12, 36]))
def test_class_totals_and_sector_shares_are_kept(seed, missing, count):
    random = np.random.default_rng(seed)
    speeds = 8 * random.weibull(2, 500)
    sectors = np.where(random.random(500) < missing, NO_SECTOR, random.integers(0, count, 500))
    result = climate(speeds, sectors, count=count)
    counts = np.bincount(sectors[sectors != NO_SECTOR], minlength=count)
    assert result.weights.sum(axis=1) / 500 == pytest.approx(counts / counts.sum(), abs=1e-6)
    assert result.weights.sum(axis=0) == pytest.approx(np.bincount(speeds.astype(int)))
