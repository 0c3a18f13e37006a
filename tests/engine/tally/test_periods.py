import numpy as np
import pandas as pd
import pytest

from windapp.base.errors import WindappError
from windapp.engine.tally.periods import RAINY_AND_DRY, Calendar, month_hours, parse_seasons

INDEX = pd.date_range("1968-11-20", "1972-03-05", freq="7h", unit="s")


def labels(calendar, kind):
    names, of_row = calendar.grouping(INDEX.to_numpy(), kind)
    return np.array([*names, "none"])[of_row].tolist()


@pytest.mark.parametrize(("kind", "pattern"), [("month", "%b"), ("year", "%Y"), ("year-month", "%Y-%m")])
def test_calendar_periods_agree_with_pandas(kind, pattern):
    assert labels(Calendar(), kind) == INDEX.strftime(pattern).tolist()


def test_the_users_seasons_and_hours():
    calendar = Calendar(parse_seasons("Harmattan: December to 2; jul, Aug"), 20, 5)
    names = {12: "Harmattan", 1: "Harmattan", 2: "Harmattan", 7: "jul, Aug", 8: "jul, Aug"}
    assert labels(calendar, "season-day-night") == [
        f"{names[time.month]}, {'night' if 5 <= time.hour < 20 else 'day'}" if time.month in names else "none"
        for time in INDEX
    ]
    assert [season.months for season in parse_seasons(RAINY_AND_DRY)] == [
        tuple(range(3, 10)),
        (10, 11, 0, 1, 2),
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "at least one"),
        ("Wet: Apr-Okt", "“Okt” is not a month"),
        ("A: 1-4; B: 4-8", "April is in both A and B"),
        ("A: 1; A: 2", "Two seasons"),
        ("13", "not a month"),
    ],
)
def test_bad_seasons_name_the_cause(text, message):
    with pytest.raises(WindappError, match=message):
        parse_seasons(text)


def test_hours_of_a_month():
    assert [month_hours(label) for label in ("Jan", "Feb", "2020-02", "whole")] == [744, 672, 696, 730]
