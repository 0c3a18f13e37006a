from dataclasses import replace

import numpy as np
import pytest

from tests.model.results.site.made_up import (
    CUBIC,
    YEAR,
    one_height,
    plain,
    vane,
    warned,
    weather,
    with_turbine,
)
from tests.support import channel, example, project_of, record_of
from windapp.base.errors import WindappError
from windapp.base.units import Kind
from windapp.formats.record import Site
from windapp.model.analysis import Analysis
from windapp.model.results.site.energy import energy_yield
from windapp.model.results.site.long_term import long_term, method_scores
from windapp.model.results.site.reference import concurrent
from windapp.model.results.wind import wind

# Ten years from 2001. The site is measured in 2002, which is made a windy year.
SPEEDS, DIRECTIONS = weather(10 * YEAR + 48)
MEASURED = slice(YEAR, 2 * YEAR)
SPEEDS[MEASURED] *= 1.1
TRUTH = 1.2 * SPEEDS + 0.5
REFERENCE = record_of(channel("speed", SPEEDS), vane(DIRECTIONS), start="2001-01-01")
SITE = one_height(TRUTH[MEASURED], start="2002-01-01")


def corrected(site=SITE, other=REFERENCE, **settings):
    project = project_of(site, other, reference="B", automatic_flags=False, **settings)
    return Analysis(project.with_settings("B", {"automatic_flags": False}), "A")


def gross_mwh(site=SITE, other=REFERENCE, **settings):
    turbine = {"own_turbines": (CUBIC,), "turbine": CUBIC.name, "hub_height_m": 10}
    return energy_yield(corrected(site, other, **turbine | settings))


TRUE_MWH = energy_yield(with_turbine(one_height(TRUTH, start="2001-01-01"), curve=CUBIC)).gross_mwh


@pytest.mark.parametrize("method", ["variance-ratio", "least-squares", "orthogonal"])
def test_an_exact_relation_gives_the_sites_true_long_term_wind(method):
    series = wind(corrected(long_term_method=method, wind_basis="long-term"))
    np.testing.assert_allclose(series.speed_ms, TRUTH)


@pytest.mark.parametrize("minutes", [-480, -60, 330, 780])
def test_a_reference_on_another_clock_is_found_and_put_on_the_sites(minutes):
    site = one_height(
        np.repeat(TRUTH[MEASURED], 2),
        start=np.datetime64("2002-01-01T00:00") + np.timedelta64(minutes, "m"),
        step_s=1800,
    )
    if minutes % 60:  # the whole hours of the scan cannot find this one, but the files' zones can
        site = replace(site, site=Site(utc_offset_h=minutes / 60))
    analysis = corrected(site, replace(REFERENCE, site=Site(utc_offset_h=0)))
    assert (concurrent(analysis).lag_h, concurrent(analysis).r2) == pytest.approx((minutes / 60, 1))
    assert long_term(analysis).series.times[0] == REFERENCE.times[0] + np.timedelta64(minutes, "m")
    assert ("different clocks" in warned(long_term(analysis).series.notes)) == (minutes in (-480, 780))


@pytest.mark.parametrize("hours", [3, 24])
def test_a_coarse_reference_does_not_narrow_the_distribution(hours):
    means = one_height(SPEEDS.reshape(-1, hours).mean(axis=1), start="2001-01-01", step_s=3600 * hours)
    assert long_term(corrected(other=means)).mean_ms == pytest.approx(TRUTH.mean(), rel=1e-3)
    # One year's shape stands for ten years'.
    assert gross_mwh(other=means).gross_mwh == pytest.approx(TRUE_MWH, rel=0.02)
    assert "hide the strong" in warned(gross_mwh(other=means, long_term_record="predicted").notes)


def test_a_daily_site_is_paired_with_the_hours_of_its_days():
    days = one_height(TRUTH[MEASURED].reshape(-1, 24).mean(axis=1), start="2002-01-01", step_s=86400)
    assert long_term(corrected(days)).lines.slope[-1] == pytest.approx(1.2)


def test_each_sector_has_its_line_and_a_dead_vane_the_all_sector_one():
    factors = np.where((DIRECTIONS >= 45) & (DIRECTIONS < 135), 0.7, 1.2)
    alive = np.arange(SPEEDS.size) < 5 * YEAR
    other = record_of(channel("speed", SPEEDS), vane(np.where(alive, DIRECTIONS, np.nan)), start="2001-01-01")
    site = one_height((SPEEDS * factors)[MEASURED], start="2002-01-01")
    analysis = corrected(site, other, long_term_by_sector=True, sectors=4, reference_lag_h=0)
    result = long_term(analysis)
    np.testing.assert_allclose(result.series.speed_ms[alive], (SPEEDS * factors)[alive], atol=1e-9)
    assert np.isfinite(result.series.speed_ms).all()
    scatter = {(one.method, one.by_sector): one.score.power_scatter for one in method_scores(analysis)}
    assert scatter["least-squares", True] < 1e-9 < scatter["least-squares", False]


def test_long_term_directions_are_turned_to_the_sites_vane():
    site = record_of(SITE.channels[0], vane((DIRECTIONS[MEASURED] + 30) % 360), start="2002-01-01")
    turn = (long_term(corrected(site)).series.direction_deg - DIRECTIONS) % 360
    np.testing.assert_allclose(turn, 30, atol=1e-6)


def test_the_long_term_yield_uses_the_sites_air():
    weather_channels = (
        channel("T", np.full(YEAR, 278.4), Kind.TEMPERATURE),
        channel("P", np.full(YEAR, 84_556.0), Kind.PRESSURE),
    )
    result = gross_mwh(record_of(SITE.channels[0], *weather_channels, start="2002-01-01"))
    assert result.density_kgm3 == pytest.approx(1.056, abs=1e-3)
    assert result.gross_mwh < 0.95 * TRUE_MWH


def test_three_months_are_corrected_to_the_whole_year_with_a_warning():
    result = gross_mwh(one_height(TRUTH[YEAR : YEAR + 2160], start="2002-01-01"))
    assert result.gross_mwh == pytest.approx(TRUE_MWH)
    assert "shares only 90 days" in warned(result.notes)


@pytest.mark.parametrize(
    ("other", "words"),
    [
        (one_height(SPEEDS[:YEAR], start="1990-01-01"), r"\(1990-01-01 to 1990-12-31\) do not overlap"),
        (one_height(SPEEDS[:YEAR], start="2001-01-02"), "a correction needs at least"),
        (one_height(np.full(YEAR, 5.0), start="2002-01-01"), "does not rise and fall"),
        (one_height(SPEEDS[:120], start="2000-01-01", step_s=31 * 86400), "daily values or finer"),
        (example("garoua"), "has no times"),
    ],
)
def test_a_reference_that_cannot_serve_is_named_and_the_yield_says_that_it_is_uncorrected(other, words):
    with pytest.raises(WindappError, match=words):
        long_term(corrected(other=other))
    result = gross_mwh(other=other)
    assert result.gross_mwh == pytest.approx(energy_yield(with_turbine(SITE, curve=CUBIC)).gross_mwh)
    assert "No long-term correction is made" in warned(result.notes)


def test_a_dataset_is_not_its_own_reference():
    with pytest.raises(WindappError, match="its own reference"):
        long_term(plain(SITE, reference="A"))


@pytest.mark.parametrize(
    ("speeds", "words"),
    [
        (SPEEDS + 1.5 * weather(SPEEDS.size, seed=1)[0], "is poor"),
        (SPEEDS[: 3 * YEAR], "only 3 years"),
        (SPEEDS * np.linspace(1.2, 0.8, SPEEDS.size), "fall by"),
    ],
)
def test_a_doubtful_reference_is_warned_of_beside_the_yield(speeds, words):
    assert words in warned(gross_mwh(other=one_height(speeds, start="2001-01-01")).notes)


def test_a_sound_reference_raises_no_warning():
    assert warned(long_term(corrected()).series.notes) == ""


def test_a_prediction_of_the_wrong_shape_is_caught_by_the_power_curve():
    gusty = one_height(SPEEDS[MEASURED] ** 2.2 / 16, start="2002-01-01")
    assert "predicted speeds give" in warned(gross_mwh(gusty).notes)
