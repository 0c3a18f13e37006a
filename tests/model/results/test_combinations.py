"""Settings of different steps together, on records whose truth is known."""

from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd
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
from tests.support import analysis_of, channel, example, record_of, sample
from windapp.base.errors import MissingInput
from windapp.base.units import Kind
from windapp.engine.record.calendar import MONTH_NAMES
from windapp.engine.site.energy import exceeded
from windapp.formats.opening import read_record
from windapp.model.results.fit.as_json import fit_json
from windapp.model.results.fit.notes import record_notes
from windapp.model.results.fit.recommendation import recommendation
from windapp.model.results.fit.study import whole_fits
from windapp.model.results.fit.tallies import periods, resolution
from windapp.model.results.record.flag_files import flag_span
from windapp.model.results.record.reading_notes import reading_notes
from windapp.model.results.site.alternatives import fit_yields, options
from windapp.model.results.site.as_json import assess_json
from windapp.model.results.site.energy import energy_yield
from windapp.model.results.site.extremes import extremes, suggested_class
from windapp.model.results.site.uncertainty import uncertainty
from windapp.model.settings.record import ChannelEdit

KNOT = 1852 / 3600
SPEEDS, DIRECTIONS = weather(YEAR)
AT_HUB = {"hub_height_m": 60, "wind_basis": "hub-height"}


@pytest.mark.parametrize("shear", ["automatic", "roughness", "justus"])
def test_a_calm_stays_a_calm_at_the_hub(shear):
    speeds = np.where(SPEEDS < 2, 0.3, SPEEDS)
    record = record_of(channel("speed", speeds), vane(DIRECTIONS))
    analysis = plain(record, calm_threshold_ms=0.3, shear_method=shear, **AT_HUB)
    assert periods(analysis, "whole").tally.calm_share[0] == pytest.approx(np.mean(SPEEDS < 2))
    assert periods(analysis, "sector").tally.count.sum() == np.sum(SPEEDS >= 2)


def test_the_threshold_offered_for_a_floor_is_in_measured_speeds():
    analysis = plain(one_height(np.where(SPEEDS < 2, 0.3, SPEEDS)), **AT_HUB)
    offers = [action.settings for note in record_notes(analysis) for action in note.actions]
    assert {"calm_threshold_ms": 0.3} in offers


@pytest.mark.parametrize("changes", [AT_HUB, {"averaging_s": 10800}])
def test_a_given_rounding_holds_only_for_the_speeds_as_reported(changes):
    given, found = (analysis_of(example("jfk"), rounding=step, **changes) for step in ("knot", None))
    assert resolution(given).step.id != "knot"
    assert whole_fits(given)[0].scores["r2"] == whole_fits(found)[0].scores["r2"] > 0.98


def test_hybrid_calms_reach_the_yield_from_a_distribution():
    rng = np.random.default_rng(1)
    speeds = 8 * rng.weibull(2, 5 * YEAR) * (rng.random(5 * YEAR) > 0.6)
    analysis = with_turbine(one_height(speeds), curve=CUBIC, calms="hybrid", methods=("mlm", "iml", "wasp"))
    expected_mwh = np.mean(np.minimum(speeds, 12) ** 3) * 8.76
    assert [row.gross_mwh for row in fit_yields(analysis).rows] == pytest.approx([expected_mwh] * 3, rel=0.01)


def test_sectors_share_out_the_calms_with_their_idle_hours():
    calm = np.random.default_rng(2).random(YEAR) < 0.8
    east = DIRECTIONS < 180
    # Too light to turn the turbine from the east, and always strong enough from the west.
    record = record_of(channel("speed", np.where(east, 1.0, 10.0) * ~calm), vane(np.where(east, 90, 270)))
    sectors = energy_yield(plain(record, hub_height_m=10, sectors=4)).by_sector
    assert sectors.hours.sum() == pytest.approx(8760)
    assert sectors.zero_hours[[1, 3]] / sectors.hours[[1, 3]] == pytest.approx([1, calm.mean()], abs=0.005)


def test_time_by_speed_is_smooth_on_whole_knots():
    speeds = 6 * np.random.default_rng(3).weibull(2, 10 * YEAR)
    result = energy_yield(plain(one_height(np.round(speeds / KNOT) * KNOT), hub_height_m=80))
    true_shares = np.histogram(speeds * 8 ** (1 / 7), np.arange(21))[0] / speeds.size
    assert result.by_speed.hours[:20] / 8760 == pytest.approx(true_shares, abs=0.002)
    assert result.by_speed.gross_mwh.sum() == pytest.approx(result.gross_mwh)


def test_under_a_week_gives_no_yield():
    analysis = with_turbine(one_height(SPEEDS[:30]))
    with pytest.raises(MissingInput, match="no yearly yield"):
        energy_yield(analysis)
    found = assess_json(analysis)
    assert found["energy"] is None
    assert "7 days" in found["lacking"]["energy"]


def test_a_very_uncertain_p90_is_near_the_yield_of_its_own_lighter_wind():
    light = one_height(SPEEDS / 3)
    analysis = plain(light, hub_height_m=100)
    spread = uncertainty(analysis)
    assert spread.sigma(10) > 0.6
    lighter = 1 - 1.2816 * spread.sigma(10) / spread.sensitivity
    direct = energy_yield(plain(one_height(SPEEDS / 3 * lighter), hub_height_m=100)).net_mwh
    assert spread.exceeded_mwh(90, 10) == pytest.approx(direct, abs=0.06 * spread.p50_mwh)
    assert any("P90 and P99 are only rough" in text for text in assess_json(analysis)["warnings"])


def test_exceedance_falls_with_the_uncertainty_and_never_reaches_zero():
    levels = np.array([exceeded(100, sigma, 0.99) for sigma in np.arange(0, 3, 0.01)])
    assert levels[10] == pytest.approx(100 - 23.263, abs=1e-3)
    assert (levels > 0).all()
    assert ((np.diff(levels) < 0) & (np.diff(levels) > -2.33)).all()


def test_a_summer_thermometer_is_named_when_it_serves_the_whole_long_term():
    summer = {"first_day": date(2016, 6, 1), "last_day": date(2016, 8, 31), "hub_height_m": 80}
    analysis = analysis_of(example("mast"), example("reanalysis"), reference="B", **summer)
    assert "T2m has no readings in Jan" in warned(energy_yield(analysis).notes)
    assert "T2m" not in warned(energy_yield(analysis.supposing(reference=None)).notes)


def test_icing_is_set_against_the_environment_loss():
    speeds, deviations = SPEEDS.copy(), 0.1 * SPEEDS + 0.1
    speeds[500:1500], deviations[500:1500] = 0.3, 0
    record = record_of(
        channel("speed", speeds),
        channel("sd", deviations, Kind.SPEED_STD, parent="speed"),
        channel("t", 260 + SPEEDS, Kind.TEMPERATURE),
    )
    analysis = analysis_of(record, hub_height_m=10)
    assert "iced for 11% of the record" in warned(energy_yield(analysis).notes)
    assert "iced" not in warned(energy_yield(analysis.supposing(loss_environment_pct=6)).notes)


def test_an_excluded_squall_is_named_beside_the_fit_and_the_50_year_wind():
    speeds = SPEEDS / 3
    speeds[4000] = 31
    analysis = analysis_of(one_height(speeds))
    assert "of up to 31.0 m/s" in warned(extremes(analysis).notes)
    assert any("Flags exclude 1 value" in text for text in fit_json(analysis, ["whole"])["warnings"])


def test_a_class_without_a_hub_height_says_what_height_it_is_for():
    analysis = plain(one_height(SPEEDS))
    assert "for a hub at 10 m" in warned(suggested_class(analysis).notes)
    assert "for a hub at" not in warned(suggested_class(analysis.supposing(hub_height_m=10)).notes)


def test_a_station_read_every_three_hours_by_day_is_warned_of():
    speeds = SPEEDS[::3].copy()
    speeds.reshape(-1, 8)[:, [0, 1, 7]] = np.nan
    analysis = with_turbine(one_height(speeds, step_s=10800))
    for notes in (energy_yield(analysis).notes, record_notes(analysis)):
        assert "80% of the values are from 06:00 to 18:00" in warned(notes)


@pytest.mark.parametrize("months", [3, 12])
def test_a_table_of_some_months_is_no_year(months):
    record = example("garoua")
    weights = np.tile(record.table.weights, (months, 1))
    table = replace(record.table, periods=MONTH_NAMES[:months], weights=weights, class_means_ms=None)
    notes = energy_yield(analysis_of(replace(record, table=table), hub_height_m=10)).notes
    assert ("nothing for Apr" in warned(notes)) == (months == 3)


def test_a_compared_height_brings_its_own_warning():
    analysis = with_turbine(one_height(SPEEDS), compared_heights_m=(40,))
    assert {"long extrapolation" in warned(one.notes) for one in options(analysis)} == {True, False}


def test_a_flag_drawn_on_a_shifted_clock_takes_those_hours_out_of_the_day():
    analysis = plain(one_height(SPEEDS), time_offset_h=-5)
    start, stop = pd.Timestamp("2020-03-01 04:00"), pd.Timestamp("2020-03-04 09:00")
    changes = flag_span(analysis, None, start.to_pydatetime(), stop.to_pydatetime(), "Service", True)
    labels, tally = periods(analysis.supposing(**changes), "day-night")
    kept = pd.Series(SPEEDS, pd.date_range("2019-12-31 19:00", periods=YEAR, freq="h"))
    kept = kept[(kept.index < start) | (kept.index >= stop)]
    day = kept.between_time("06:00", "17:59")
    position = [label.lower() for label in labels].index("day")
    assert (tally.count[position], tally.mean_ms[position]) == pytest.approx((len(day), day.mean()))


def test_what_was_assumed_in_reading_is_not_said_once_it_is_corrected(tmp_path):
    path = tmp_path / "wind.csv"
    stamps = pd.date_range("2020", periods=300, freq="h", name="time")
    pd.Series(SPEEDS[:300], stamps, name="speed").to_csv(path)
    analysis = analysis_of(read_record([path]))
    corrections = {
        "10 m is assumed": {"channel_edits": (ChannelEdit(name="speed", height_m=50),)},
        "read as m/s": {"channel_edits": (ChannelEdit(name="speed", unit="knots"),)},
        "no time zone": {"time_offset_h": 2},
    }
    for words, changes in corrections.items():
        said = " ".join(fit_json(analysis.supposing(**changes), ["whole"])["notes"])
        assert {other for other in corrections if other in said} == corrections.keys() - {words}


@pytest.mark.parametrize(
    "path", ["meteostat-daily/export.csv", "west-africa/Lagos_FRMY.epw", "long/chicago-ohare-isd-lite"]
)
def test_a_named_format_s_assumptions_are_not_said_once_corrected(path):
    record = read_record([sample(f"stations/{path}")])
    edit = ChannelEdit(name=record.main, height_m=20, unit="knots")
    left = reading_notes(analysis_of(record, channel_edits=(edit,), time_offset_h=1))
    assert len(left) < len(record.notes)
    assert not [note for note in left if any(words in note.text for words in ("10 m", "km/h", "are UTC"))]


@pytest.mark.parametrize(
    "settings",
    [{"calms": "hybrid"}, {"reference": "B", "wind_basis": "long-term"}],
    ids=["hybrid", "predicted"],
)
def test_the_reason_blames_no_calms_that_do_no_harm(settings):
    own = example("jfk" if "calms" in settings else "mast")
    reason = recommendation(analysis_of(own, example("reanalysis"), **settings), "whole", 0).reason
    assert "calms" not in reason
    assert "plain likelihood" not in reason


def test_one_light_reading_tilts_the_graphical_line_and_the_page_says_so():
    speeds = np.round(6 * np.random.default_rng(4).weibull(2, 100_000) / KNOT) * KNOT
    speeds[speeds < 1.5] = 0
    speeds[0] = 0.98
    analysis = plain(one_height(speeds), methods=("gm",))
    edges = np.arange(1, speeds.max())
    under = np.array([np.mean(speeds[speeds > 0] < edge) for edge in edges])
    k, intercept = np.polyfit(np.log(edges), np.log(-np.log1p(-under)), 1)
    (fit,) = whole_fits(analysis)
    assert (fit.k, fit.c) == pytest.approx((k, np.exp(-intercept / k)))
    assert any("the lowest class holds 1 and" in note.text for note in record_notes(analysis))
