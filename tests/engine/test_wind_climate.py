import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from windapp.engine.sectors import NO_SECTOR
from windapp.engine.wind_climate import binned_climate

KNOT_MS = 1852 / 3600


def climate(speeds, sectors, weights=None, count=4):
    speeds = np.asarray(speeds, dtype=float)
    weights = np.ones(len(speeds)) if weights is None else np.asarray(weights, dtype=float)
    return binned_climate(speeds, np.asarray(sectors), weights, count, 0.0)


def moment(result, order):
    """As a reader finds it, from the middles of the classes."""
    edges = np.append(0, result.upper_edges_ms)
    return np.average(((edges[:-1] + edges[1:]) / 2) ** order, weights=result.weights.sum(axis=0))


def test_plain_counts_are_given_where_they_keep_the_mean():
    result = climate([0.5, 1.0, 1.75, 2.5], [0, 0, 2, 2], weights=[1, 2, 4, 3])
    assert result.upper_edges_ms.tolist() == [1, 2, 3]
    assert result.weights.tolist() == [[1, 2, 0], [0, 0, 0], [0, 4, 3], [0, 0, 0]]


def test_calms_are_spread_pro_rata_in_a_class_of_their_own():
    result = climate([0, 0, 1.0, 1.0, 1.0, 1.25], [0, NO_SECTOR, 1, 1, 1, 3])
    assert result.upper_edges_ms.tolist() == [0.01, 0.5, 1, 1.5, 2]
    assert result.weights.tolist() == [[0] * 5, [1.5, 0, 1.5, 1.5, 0], [0] * 5, [0.5, 0, 0, 1, 0]]


def test_an_airport_record_keeps_its_mean_and_its_power():
    random = np.random.default_rng(1)
    knots = np.round(3.5 * random.weibull(1.8, 20_000) / KNOT_MS)
    speeds = np.where(knots < 3, 0, knots) * KNOT_MS
    result = climate(speeds, random.integers(0, 4, len(speeds)))
    assert moment(result, 1) == pytest.approx(speeds.mean(), rel=0.001)
    assert moment(result, 3) == pytest.approx(np.mean(speeds**3), rel=0.01)
    assert np.mean(np.floor(speeds) + 0.5) > 1.03 * speeds.mean()  # what plain classes would say


def test_speeds_without_a_direction_go_where_such_speeds_blow_from():
    result = climate(
        [2.5] * 600 + [9.5] * 600, ([0] * 400 + [NO_SECTOR] * 200) + ([1] * 400 + [NO_SECTOR] * 200)
    )
    assert result.weights[0, 2] == pytest.approx(600, abs=1)
    assert result.weights[1, 9] == pytest.approx(600, abs=1)


@given(st.integers(0, 1000), st.floats(0, 0.9), st.sampled_from([4, 12, 36]), st.sampled_from([0, 1, 6]))
def test_the_mean_and_the_sector_shares_are_kept(seed, missing, count, decimals):
    random = np.random.default_rng(seed)
    speeds = np.round(random.uniform(2, 12) * random.weibull(2, 500), decimals)
    sectors = np.where(random.random(500) < missing, NO_SECTOR, random.integers(0, count, 500))
    result = climate(speeds, sectors, count=count)
    counts = np.bincount(sectors[(sectors != NO_SECTOR) & (speeds > 0)], minlength=count)
    assert result.weights.sum(axis=1) / 500 == pytest.approx(counts / counts.sum(), abs=1e-6)
    assert moment(result, 1) == pytest.approx(speeds.mean(), rel=0.001)
