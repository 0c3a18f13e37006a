import math

import numpy as np
import pytest

from tests.model.results.site.made_up import YEAR, one_height, plain, warned, weather
from tests.support import channel, record_of
from windapp.base.errors import MissingInput
from windapp.base.units import Kind
from windapp.model.results.site.extremes import extremes, suggested_class
from windapp.model.results.site.turbulence import turbulence

SPEEDS, _ = weather(12 * YEAR)


def test_annual_maxima_leave_out_a_part_year():
    record = one_height(SPEEDS[: 8 * YEAR + 1000], start="2001-01-01")
    year = record.times.astype("datetime64[Y]").astype(int) + 1970
    found = extremes(plain(record))
    assert found.method == "annual"
    assert found.maxima_ms.tolist() == [
        record.channels[0].values[year == one].max() for one in range(2001, 2009)
    ]


def test_both_methods_agree_with_the_rayleigh_tail():
    # Of n independent Rayleigh speeds a year, one in 50 years exceeds c sqrt(ln(50 n)).
    analysis = plain(one_height(weather(12 * YEAR, memory=0)[0], start="2001-01-01"))
    for method in ("annual", "storms"):
        _, low, high = extremes(analysis.supposing(extreme_method=method)).return_level()
        assert low < 8 * math.sqrt(math.log(50 * YEAR)) < high < 1.3 * low


def test_storms_follow_the_formula_and_are_carried_to_the_hub():
    analysis = plain(
        one_height(SPEEDS[: 2 * YEAR]), hub_height_m=20, shear_exponent=0.2, storm_threshold_ms=21
    )
    found = extremes(analysis)
    assert found.maxima_ms.max() == pytest.approx(SPEEDS[: 2 * YEAR].max() * 2**0.2)
    assert np.diff(found.times).min() >= np.timedelta64(48, "h")
    reduced = -math.log(-math.log(1 - 1 / 50) / (found.maxima_ms.size / 2))
    assert found.return_level()[0] == pytest.approx(
        found.gumbel.location_ms + found.gumbel.scale_ms * reduced, rel=1e-4
    )
    assert "only indicative" in warned(found.notes)
    assert "step is 1 hour" in warned(found.notes)


@pytest.mark.parametrize(
    ("rows", "settings", "words"),
    [
        (2160, {}, "too short for a 50-year wind: it holds 90 days"),
        (YEAR, {"extreme_method": "annual"}, "need 7 calendar years"),
        (YEAR, {"storm_threshold_ms": 50}, "gives 0 separate storms"),
    ],
)
def test_too_little_gives_the_reason(rows, settings, words):
    with pytest.raises(MissingInput, match=words):
        extremes(plain(one_height(SPEEDS[:rows]), **settings))


def test_long_steps_give_no_class_and_daily_means_no_50_year_wind():
    assert suggested_class(plain(one_height(SPEEDS[:9000], step_s=10800))).name is None
    with pytest.raises(MissingInput, match="hide the storms"):
        extremes(plain(one_height(SPEEDS[:3650], step_s=86400)))


def mast(speeds, iref):
    deviations = channel("std", iref * (0.75 * speeds + 5.6), Kind.SPEED_STD, parent="speed")
    return plain(record_of(channel("speed", speeds), deviations, step_s=600))


@pytest.mark.parametrize(
    ("scale", "iref", "name"),
    [
        (0.9, 0.11, "III C"),
        (0.9, 0.13, "III B"),
        (1.13, 0.15, "II A"),
        (1.3, 0.17, "I A+"),
        (0.9, 0.2, "S"),
        (1.6, 0.11, "S"),
    ],
)
def test_the_class_follows_the_wind_and_the_turbulence(scale, iref, name):
    assert suggested_class(mast(SPEEDS * scale, iref)).name == name


def test_light_winds_give_no_turbulence_category():
    assert turbulence(mast(SPEEDS / 3, 0.12)).category is None


def test_turbulence_needs_deviations():
    with pytest.raises(MissingInput, match="standard deviation"):
        turbulence(plain(one_height(SPEEDS)))


@pytest.mark.parametrize(("iref", "doubted"), [(0.008, True), (0.05, False)])
def test_a_turbulence_too_low_for_real_wind_is_doubted(iref, doubted):
    assert (
        any("too low for real wind" in note.text for note in turbulence(mast(SPEEDS, iref)).notes) == doubted
    )
