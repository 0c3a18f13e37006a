from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest

from tests.support import analysis_of, channel, record_of
from windapp.base.errors import WindappError
from windapp.base.notes import Note, warning
from windapp.base.units import Kind
from windapp.model.results.record.channels import channels
from windapp.model.results.record.coverage import coverage_summary, gaps, monthly_coverage
from windapp.model.results.record.series import measured, shaped


def wind_of(record, **settings):
    analysis = analysis_of(record, automatic_flags=False, **settings)
    series = shaped(analysis, measured(analysis))
    return series, " ".join(note.text for note in series.notes)


def test_averaging_says_what_it_dropped_and_what_it_did_to_the_power_density():
    record = record_of(channel("v", [2, 6] * 3 + [2, 6]), step_s=600)
    series, notes = wind_of(record, averaging_s=3600)
    np.testing.assert_array_equal(series.speed_ms, [4, np.nan])
    assert series.step_s == 3600
    assert "lowers the power density by 42.9%" in notes  # 1 - 4³ / ((2³ + 6³) / 2)
    assert "2 values (25.0%)" in notes


def test_averaging_that_cannot_be_done_says_so():
    assert "without times" in wind_of(record_of(channel("v", [1, 2]), start=None), averaging_s=3600)[1]
    assert "Nothing was averaged" in wind_of(record_of(channel("v", [1, 2])), averaging_s=600)[1]
    with pytest.raises(WindappError, match="least coverage"):
        wind_of(record_of(channel("v", [1, 2])), averaging_s=86400)


def test_month_weighting_undoes_a_second_january():
    speeds = np.array([10.0] * 31 + [4.0] * 334 + [10.0] * 31)
    series, notes = wind_of(
        record_of(channel("v", speeds), start="2021-01-01", step_s=86400), month_weighting=True
    )
    assert np.mean(series.weights * speeds) == pytest.approx((31 * 10 + 334 * 4) / 365)
    assert "lowers the mean" in notes
    assert "no data" not in notes


def test_month_weighting_warns_of_missing_and_thin_months():
    _, notes = wind_of(record_of(channel("v", [5] * 307), step_s=86400), month_weighting=True)
    assert "no data for Dec" in notes
    assert "too little data in Nov" in notes


def test_the_readers_warnings_follow_the_numbers():
    record = record_of(channel("v", [1, 2]), notes=(Note("Read."), warning("Knots assumed.")))
    assert wind_of(record)[1] == "Knots assumed."


@pytest.mark.parametrize(
    ("speeds", "settings", "message"),
    [
        ([np.nan] * 2, {}, "has no values"),
        ([1, 2], {"first_day": "2021-01-01"}, "no values from 2021-01-01 to its end"),
        ([100, 200], {}, "Flags exclude every value"),
    ],
)
def test_nothing_left_names_the_cause(speeds, settings, message):
    with pytest.raises(WindappError, match=message):
        measured(analysis_of(record_of(channel("v", speeds)), **settings))


def test_corrections_carry_to_the_deviation_and_keep_calms_and_faults_what_they_were():
    record = record_of(
        channel("v", [0, 36, -1]),
        channel("sd", [0, 3.6, 0], Kind.SPEED_STD, parent="v"),
        channel("d", [350, 5, 999], Kind.DIRECTION),
    )
    edits = [
        {"name": "v", "unit": "km/h", "slope": 2, "offset": -0.5, "height_m": 40},
        {"name": "d", "offset": 20},
    ]
    corrected = channels(analysis_of(record, channel_edits=edits))
    assert corrected["v"].values == pytest.approx([0, 19.5, -1 / 3.6])
    assert (corrected["sd"].values, corrected["sd"].height_m) == (pytest.approx([0, 2, 0]), 40)
    assert corrected["d"].values.tolist() == [10, 25, 999]


def test_coverage_counts_absent_rows_missing_values_and_flags_within_the_date_range():
    speeds = np.random.default_rng(0).uniform(3, 9, 24 * 59)
    speeds[24 * 31 : 24 * 33], speeds[24 * 33 : 24 * 34] = np.nan, 900
    whole = record_of(channel("v", speeds), start="2021-01-01")
    rows = np.r_[0 : 24 * 34, 24 * 38 : 24 * 59]
    record = replace(whole, times=whole.times[rows], channels=(channel("v", speeds[rows]),))
    analysis = analysis_of(record)
    by_month = monthly_coverage(analysis)
    assert (by_month.kept["v"] / by_month.possible).tolist() == [1, 0.75]
    assert gaps(analysis) == ((datetime(2021, 2, 1), datetime(2021, 2, 8), 7 * 86400),)
    part = coverage_summary(analysis.supposing(first_day="2021-02-05", last_day="2021-02-10"))
    assert part == (72, 0.5, datetime(2021, 2, 8), datetime(2021, 2, 10, 23))
