import json
import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.special import gamma, gammainc

from tests.model.results.site.made_up import (
    CUBIC,
    LINEAR,
    YEAR,
    one_height,
    vane,
    warned,
    weather,
    with_turbine,
)
from tests.support import analysis_of, channel, example, record_of
from windapp.engine.site.power_curve import PowerCurve
from windapp.formats.record import FrequencyTable, Record
from windapp.model.results.site.alternatives import fit_yields, options
from windapp.model.results.site.as_json import assess_json
from windapp.model.results.site.energy import energy_yield
from windapp.model.results.site.uncertainty import uncertainty

K, C = 2.1, 8.0
QUANTILES = C * (-np.log1p(-(np.arange(50_000) + 0.5) / 50_000)) ** (1 / K)
BARE = one_height(QUANTILES, start=None)
SPEEDS, DIRECTIONS = weather(YEAR)


def closed_form_mwh(c=C, density_ratio=1.0):
    """The cubic curve in a Weibull wind: an incomplete gamma function up to rated power, then a constant."""
    rated, cut_out = ((speed_ms / c) ** K for speed_ms in (12 / density_ratio ** (1 / 3), 25))
    rising = density_ratio * c**3 * gamma(1 + 3 / K) * gammainc(1 + 3 / K, rated)
    return 8.76 * (rising + 1728 * (math.exp(-rated) - math.exp(-cut_out)))


def weibull_table(**facts):
    edges = np.arange(41.0)
    weights = -np.diff(np.exp(-((edges / C) ** K)))[None]
    return Record("test", table=FrequencyTable(edges, ("whole",), weights, counted=False, **facts))


@pytest.mark.parametrize("density_kgm3", [1.225, 1.0, 1.3])
@pytest.mark.parametrize("hub_m", [10, 60])
def test_yield_matches_the_closed_form(density_kgm3, hub_m):
    settings = {"air_density_source": "constant", "air_density_kgm3": density_kgm3, "shear_exponent": 0.2}
    analysis = with_turbine(BARE, curve=CUBIC, hub_height_m=hub_m, methods=("mlm", "mom"), **settings)
    expected = closed_form_mwh(C * (hub_m / 10) ** 0.2, density_kgm3 / 1.225)
    # The series has 50,000 quantiles, so each carries 2e-5 of the year.
    assert energy_yield(analysis).gross_mwh == pytest.approx(expected, rel=5e-5)
    assert [row.gross_mwh for row in fit_yields(analysis).rows] == pytest.approx([expected] * 2, rel=1e-4)


def test_a_frequency_table_matches_the_closed_form():
    # Without class means, speeds are taken as even within each class of 1 m/s.
    assert energy_yield(with_turbine(weibull_table(), curve=CUBIC)).gross_mwh == pytest.approx(
        closed_form_mwh(), rel=4e-3
    )


def test_a_table_by_sector_gives_the_yield_of_its_own_sectors():
    table = FrequencyTable(
        np.array([0.0, 4, 8]), ("0°", "120°", "240°"), np.array([[1.0, 0], [0, 1], [0, 2]]), by_sector=True
    )
    result = energy_yield(with_turbine(Record("test", table=table)))
    np.testing.assert_allclose(result.by_sector.gross_mwh, np.array([2, 6, 12]) / 4 * 876)


def test_two_winters_and_one_summer_count_as_a_year():
    record = one_height(np.zeros(YEAR + 59 * 24), start="2021-01-01")
    winter = record.times.astype("datetime64[M]").astype(int) % 12 < 2
    result = energy_yield(with_turbine(one_height(np.where(winter, 10.0, 5.0), start="2021-01-01")))
    assert result.gross_mwh == pytest.approx((59 * 1000 + 306 * 500) * 24 / 1000)
    np.testing.assert_allclose(result.by_month.gross_mwh[:3], [744, 672, 372])


def test_a_gap_is_not_a_calm():
    speeds = np.where(np.arange(YEAR) % 7 < 2, np.nan, 5.0)
    result = energy_yield(with_turbine(one_height(speeds)))
    assert (result.gross_mwh, result.zero_hours) == pytest.approx((4380, 0))
    assert "Only 71%" in warned(result.notes)


def test_months_and_sectors_add_up_although_the_vane_dies():
    directions = np.where(np.arange(YEAR) < 5000, DIRECTIONS, np.nan)
    result = energy_yield(with_turbine(record_of(channel("speed", SPEEDS), vane(directions)), curve=CUBIC))
    for parts in (result.by_month, result.by_sector, result.by_speed):
        totals = (parts.hours.sum(), parts.gross_mwh.sum(), parts.rated_hours.sum())
        assert totals == pytest.approx((8760, result.gross_mwh, result.rated_hours))


def test_losses_multiply():
    analysis = with_turbine(one_height(np.full(YEAR, 6.0)), loss_wake_pct=10)
    result, kept = energy_yield(analysis), 0.9 * 0.97 * 0.98 * 0.98 * 0.99
    assert (result.net_mwh, result.capacity_factor) == pytest.approx((5256 * kept, 0.1 * kept))
    assert sum(loss.mwh for loss in result.losses) == pytest.approx(5256 * (1 - kept))


def test_the_share_that_rests_on_a_held_value_is_given():
    short = PowerCurve("Short", (0.0, 5.0, 10.0), (0.0, 50.0, 100.0), 100.0)
    result = energy_yield(with_turbine(one_height([5.0, 5.0, 20.0, 26.0], start=None), curve=short))
    assert (result.gross_mwh, result.held_share, result.zero_hours) == pytest.approx((438, 0.5, 2190))
    assert "50.0% of the yield rests on that" in warned(result.notes)


def test_exceedance_by_hand():
    analysis = with_turbine(one_height(np.full(YEAR, 6.0)), uncertainty_measurement_pct=3, record_years=4)
    found = uncertainty(analysis)
    for years in (1, 10, 20):
        # Measurement, position, years behind and ahead at a sensitivity of 1; then power curve and losses.
        sigma = math.hypot(3, 2, 6 / 2, 6 / math.sqrt(years), 5, 2) / 100
        for level, z in {50: 0, 75: 0.6745, 90: 1.2816, 99: 2.3263}.items():
            assert found.exceeded_mwh(level, years) == pytest.approx(
                found.p50_mwh * (1 - z * sigma), rel=1e-5
            )


def test_the_sensitivity_is_the_closed_forms():
    slope = (closed_form_mwh(C * 1.001) - closed_form_mwh(C * 0.999)) / 0.002 / closed_form_mwh()
    assert energy_yield(with_turbine(BARE, curve=CUBIC)).sensitivity == pytest.approx(slope, rel=2e-3)


def test_one_reading_that_overhangs_a_month_does_not_carry_that_month():
    speeds = np.append(0.5, SPEEDS[:744])
    overhanging, within = (
        energy_yield(with_turbine(one_height(speeds, start=start), curve=LINEAR)).gross_mwh
        for start in ("2021-07-31T23:00", "2021-08-01T00:00")
    )
    alone = energy_yield(with_turbine(one_height(speeds[1:], start="2021-08-01"), curve=LINEAR)).gross_mwh
    assert (overhanging, within) == pytest.approx((alone, alone), rel=0.01)


@pytest.mark.parametrize(
    ("record", "curve", "words"),
    [
        (one_height(SPEEDS[:2160], start="2021-01-01"), LINEAR, "90 days, all in Jan, Feb and Mar"),
        (one_height(SPEEDS[:8040], start="2021-01-01"), LINEAR, "stand for the whole of Dec"),
        (one_height(SPEEDS[:400], step_s=86400), LINEAR, "steps of 1 day"),
        (one_height(np.where(np.arange(YEAR) % 24 < 6, np.nan, SPEEDS)), LINEAR, "daily cycle"),
        (BARE, LINEAR, "no times"),
        (BARE, replace(LINEAR, rotor_diameter_m=30), "strike the ground"),
        (BARE, replace(LINEAR, warnings=("Read as W.",)), "Read as W."),
        (one_height(np.zeros(YEAR)), LINEAR, "makes no energy"),
    ],
)
def test_a_warning_follows_the_yield_into_the_json(record, curve, words):
    printed = assess_json(with_turbine(record, curve=curve))
    assert words in " ".join(printed["warnings"])
    assert set(printed["warnings"]) <= set(printed["notes"])
    json.dumps(printed, allow_nan=False)


def test_a_warning_about_the_cleaning_follows_the_yield():
    speeds = np.where(np.arange(YEAR) < 1000, 99.0, SPEEDS)
    assert "Flags exclude" in warned(energy_yield(analysis_of(one_height(speeds), hub_height_m=10)).notes)


def test_a_whole_clean_year_raises_no_warning():
    assert warned(energy_yield(with_turbine(one_height(SPEEDS))).notes) == ""


def test_each_compared_option_is_the_yield_that_choosing_it_gives():
    analysis = analysis_of(example("jfk"), hub_height_m=30, compared_turbines=("SD6 5.2 kW", "GE 1.5 MW"))
    found = options(analysis)
    assert [bool(option.reason) for option in found] == [False] * 6 + [True, True, False]
    for option in found[:6]:
        chosen = analysis.supposing(turbine=option.turbine.name, hub_height_m=option.hub_height_m)
        expected = (energy_yield(chosen).net_mwh, uncertainty(chosen).exceeded_mwh(90, 10))
        assert (option.net_mwh, option.p90_mwh) == pytest.approx(expected)


def test_the_demo_mast_needs_only_a_hub_height():
    printed = assess_json(analysis_of(example("mast"), hub_height_m=100))
    energy = printed["energy"]
    assert 0 < energy["p90_mwh"] < energy["p50_mwh"] < energy["gross_mwh"] < energy["rated_kw"] * 8.76
    assert printed["long_term"] is None
    assert any(note.startswith(energy["turbine"]) for note in printed["notes"])


def test_parts_without_their_inputs_are_null():
    printed = assess_json(analysis_of(example("garoua")))
    assert [printed[key] for key in ("shear", "turbulence", "long_term", "energy")] == [None] * 4
    assert printed["mean_ms"] == pytest.approx(1.915, abs=2e-3)  # Kidmo et al. (2015)
