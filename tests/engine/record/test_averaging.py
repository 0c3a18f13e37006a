import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from windapp.engine.record.averaging import long_steps, step_directions, step_means

START = np.datetime64("2020-01-01T00:00:00")


def hourly(count):
    return long_steps(START + np.arange(count) * 600, 600, 3600, 0.9)


@given(st.integers(0, 2**32), st.sampled_from([(0.0, 1), (0.5, 3), (0.9, 6), (1.0, 6)]))
def test_means_agree_with_pandas(seed, coverage_and_count):
    rng = np.random.default_rng(seed)
    times = START + np.flatnonzero(rng.random(200) < 0.9) * 600
    speeds = np.where(rng.random(times.size) < 0.1, np.nan, rng.uniform(0, 20, times.size))
    steps = long_steps(times, 600, 3600, coverage_and_count[0])
    hours = pd.Series(speeds, times).resample("1h")
    expected = hours.mean().where(hours.count() >= coverage_and_count[1]).dropna()
    means = step_means(steps, speeds)
    assert np.array_equal(steps.times[np.isfinite(means)], expected.index)
    assert means[np.isfinite(means)] == pytest.approx(expected.to_numpy())


def test_nine_of_ten_values_are_ninety_percent():
    assert long_steps(START + np.arange(10) * 60, 60, 600, 0.9).least_count == 9


def test_a_stray_date_adds_one_step():
    times = np.array(["0001-01-01T00:10", "2020-01-01T00:00", "2020-01-01T00:50"], "datetime64[s]")
    steps = long_steps(times, 600, 3600, 0)
    assert steps.times.astype(str).tolist() == ["0001-01-01T00:00:00", "2020-01-01T00:00:00"]


@pytest.mark.parametrize(
    ("directions", "mean"),
    [([350, 10], 0), ([360, 360], 0), ([0, 90], 45), ([15, 15], 15), ([90, 270], np.nan)],
)
def test_directions_average_as_vectors(directions, mean):
    np.testing.assert_array_equal(step_directions(hourly(6), np.array(directions * 3, float)), [mean])


def test_calms_neither_point_north_nor_spoil_the_coverage():
    directions, speeds = np.array([0, 0, np.nan, 200, 200, 200]), np.array([0, 0, 0, 4.0, 4, 4])
    assert step_directions(hourly(6), directions, speeds).tolist() == [200]
