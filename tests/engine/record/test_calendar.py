from datetime import datetime, timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from windapp.engine.record import calendar


@given(st.lists(st.datetimes(), max_size=20), st.datetimes(max_value=datetime(9000, 1, 1)))
def test_parts_agree_with_the_standard_library(scattered, start):
    dense = [start + timedelta(hours=7 * step) for step in range(300)]
    for moments in scattered, dense:
        times = np.array([moment.replace(microsecond=0) for moment in moments], "datetime64[s]")
        assert calendar.years(times).tolist() == [moment.year for moment in moments]
        assert calendar.months(times).tolist() == [moment.month - 1 for moment in moments]
        assert calendar.hours(times).tolist() == [moment.hour for moment in moments]


def test_months_count_equally_or_by_length_however_many_values_they_have():
    month, speeds = np.array([0, 0, 0, 1, 1]), np.array([10, 10, 10, 4, np.nan])
    by_length = (31 * 10 + 28 * 4) / 59
    means, counts = calendar.monthly_means(month, speeds)
    assert calendar.mean_of_monthly_means(means, 7 * counts) == 7
    assert calendar.mean_of_monthly_means(means, 7 * counts, by_length=True) == pytest.approx(by_length)
    weights = calendar.month_weights(month, np.isfinite(speeds), 7 * 86400)
    assert weights[4] == 0
    assert np.mean(weights[:4] * speeds[:4]) == pytest.approx(by_length)


@pytest.mark.parametrize(
    ("days", "last_credit"),
    [([30] * 11 + [2], 1), ([30] * 11 + [0.25], 0.25), ([0] * 10 + [30, 3.5], 0.5), ([0] * 10 + [30, 7], 1)],
)
def test_a_month_counts_in_full_from_a_week_of_data_or_from_a_day_in_a_whole_year(days, last_credit):
    assert calendar.month_credits(np.array(days, float))[-2:].tolist() == [1, last_credit]
