import json

import numpy as np
import pytest
from scipy import stats

from tests.cleaned_mast import cleaned_mast
from tests.engine.estimators import slow
from tests.support import analysis_of, channel, example, project_of, record_of, sample
from windapp.base.errors import MissingInput, WindappError
from windapp.base.units import Kind
from windapp.formats.opening import read_record
from windapp.formats.record import FrequencyTable, Record
from windapp.model.analysis import Analysis, Cache
from windapp.model.results.fit.as_json import fit_json
from windapp.model.results.fit.confidence import confidence
from windapp.model.results.fit.notes import record_notes
from windapp.model.results.fit.recommendation import recommendation
from windapp.model.results.fit.study import method_fits, study, whole_fits
from windapp.model.results.fit.tallies import period_kinds, periods, resolution
from windapp.model.results.wind import wind


def raw(speeds, *others, start="2020-01-01", **settings):
    record = record_of(channel("v", speeds), *others, start=start)
    return analysis_of(record, automatic_flags=False, **settings)


def table(edges, labels, weights, **facts):
    found = FrequencyTable(np.array(edges, float), labels, np.array(weights, float), **facts)
    return Record("test", table=found)


def whole(analysis, method):
    return method_fits(analysis, "whole", method, "all")[0]


def test_the_demo_mast_as_json():
    result = fit_json(
        analysis_of(example("mast"), automatic_flags=False, methods=("mlm",)), ["whole", "year"]
    )
    speeds = next(one.values for one in example("mast").channels if one.name == "Spd80mN")
    period, (fit,) = result["periods"][0], result["periods"][0]["fits"]
    assert result["channel"] == "Spd80mN"
    assert [one["period"] for one in result["periods"]] == ["whole", "2016", "2017"]
    assert period["mean_ms"] == pytest.approx(7.498665, abs=1e-6)
    assert period["power_density_wm2"] == pytest.approx(result["air_density"] * np.nanmean(speeds**3) / 2)
    assert (fit["k"], fit["c"]) == pytest.approx(
        stats.weibull_min.fit(speeds[speeds > 0], floc=0)[::2], abs=1e-4
    )
    assert json.loads(json.dumps(result, allow_nan=False)) == result


def test_the_cleaned_mast_agrees_with_other_tools():
    analysis = cleaned_mast()
    likelihood, atlas = whole(analysis, "mlm"), whole(analysis, "wasp")
    assert (likelihood.k, likelihood.c) == pytest.approx((1.93927, 8.45820), abs=1e-4)  # SciPy
    assert (atlas.k, atlas.c) == pytest.approx((1.996339, 8.513228), abs=2e-6)  # windkit 2.2.0


def test_interval_likelihood_recovers_the_mast_from_airport_reporting():
    speeds = 0.55 * wind(analysis_of(example("mast"), automatic_flags=False)).speed_ms
    true, degraded = raw(speeds, start=None), raw(slow.airport(speeds), start=None)
    cube = whole(true, "mlm").distribution.raw_moment(3)
    assert whole(degraded, "iml").distribution.raw_moment(3) == pytest.approx(cube, rel=0.015)
    assert whole(degraded, "mlm").distribution.raw_moment(3) > 1.04 * cube


def test_an_airport_gets_interval_likelihood_and_the_reason():
    speeds = slow.airport(slow.draws(1.9, 4, 20_000))
    fit, reason = recommendation(raw(speeds), "whole", 0)
    k, c = slow.mlm(speeds)
    overstated = stats.weibull_min.mean(k, scale=c) / speeds.mean() - 1
    assert fit.key == "iml/all"
    assert f"{np.mean(speeds == 0):.1%} calms and whole knots" in reason
    assert f"overstates the mean by {overstated:.1%}" in reason
    assert any("overstate the mean by about" in note.text for note in record_notes(raw(speeds)))


def test_the_floor_notes_action_makes_it_calm():
    speeds = np.maximum(slow.draws(1.8, 3, 5000), 0.7151)
    (note,) = (note for note in record_notes(raw(speeds)) if "sensor" in note.text)
    changed = raw(speeds, **note.actions[0].settings)
    assert periods(changed, "whole").tally.calm_share[0] == pytest.approx(np.mean(speeds <= 0.716))
    assert resolution(changed).floor_ms is None


def test_periods_pool_their_own_rows():
    speeds = slow.draws(2, 6, 24 * 100).round(1)
    directions = channel("d", np.tile([350.0, 100, np.nan], 800), Kind.DIRECTION)
    analysis = raw(speeds, directions, methods=("mlm",), seasons="Early: Jan-Feb", day_start_h=8, sectors=4)
    hours = np.arange(len(speeds)) % 24
    for kind, labels, first in (
        ("month", ("Jan", "Feb", "Mar", "Apr"), speeds[: 31 * 24]),
        ("season", ("Early",), speeds[: 60 * 24]),
        ("day-night", ("Day", "Night"), speeds[(hours >= 8) & (hours < 18)]),
        ("sector", ("0°", "90°"), speeds[::3]),
    ):
        found = study(analysis, kind)
        assert found.labels == labels
        assert (found.fits[0].k[0], found.fits[0].c[0]) == pytest.approx(slow.mlm(first))


def test_a_bare_column_has_only_the_whole_record():
    analysis = raw(slow.draws(2, 6, 500), start=None)
    assert period_kinds(analysis) == ("whole",)
    assert "need the time" in confidence(analysis, "whole", 0, frozenset()).basis
    with pytest.raises(MissingInput, match="has no times"):
        study(analysis, "month")


def test_intervals_surround_the_estimate_and_repeat():
    analysis = analysis_of(example("jfk"))
    found = confidence(analysis, "whole", 0, frozenset(["iml/all"])).fitted["iml/all"]
    assert found.k[0] < whole(analysis, "iml").k < found.k[1]
    assert (
        found
        == confidence(analysis_of(example("jfk")), "whole", 0, frozenset(["iml/all", "mlm/odd"])).fitted[
            "iml/all"
        ]
    )
    low, high = confidence(analysis, "month", 6, frozenset()).measured.mean_ms
    assert low < periods(analysis, "month").tally.mean_ms[6] < high < found.mean_ms[1]


def test_a_table_of_shares_with_uneven_classes():
    edges = np.array([0.5, 1, 2, 3, 5, 8, 12, 30])
    shares = np.diff(stats.weibull_min.cdf(edges, 2.2, scale=6))
    analysis = analysis_of(table(edges, ("whole",), [shares], counted=False))
    fit = whole(analysis, "iml")
    assert (fit.k, fit.c) == pytest.approx(slow.iml(edges[:-1], edges[1:], shares), rel=1e-6)
    assert fit.k == pytest.approx(2.2, abs=0.05)
    assert fit_json(analysis, ["whole"])["periods"][0]["n"] is None


def test_a_tables_months_pool_into_seasons_and_the_whole():
    means = np.array([[0.6, 1.4, 2.2], [0.8, 1.6, np.nan]])
    analysis = analysis_of(table(range(4), ("Jan", "Jul"), [[10, 20, 10], [30, 30, 0]], class_means_ms=means))
    assert period_kinds(analysis) == ("whole", "month", "season")
    assert periods(analysis, "season").labels == ("Dec-Feb", "Jun-Aug")
    assert periods(analysis, "whole").tally.class_means_ms[0] == pytest.approx([0.75, 1.52, 2.2])
    sectors = analysis_of(table(range(4), ("0°", "180°"), [[1, 2, 1], [3, 3, 1]], by_sector=True))
    assert period_kinds(sectors) == ("whole", "sector")


@pytest.mark.parametrize(
    ("speeds", "cause"),
    [([0] * 99, "Every value is a calm"), ([1, 2, 3], "only 3 values"), ([np.nan] * 9, "no ")],
)
def test_a_record_that_cannot_be_fitted_names_the_cause(speeds, cause):
    for result in (whole_fits, lambda analysis: fit_json(analysis, ["whole"])):
        with pytest.raises(WindappError, match=cause):
            result(raw(speeds))


def test_choosing_another_method_keeps_the_fits_already_made():
    project, cache = project_of(example("jfk"), methods=("mlm",)), Cache()
    before = study(Analysis(project, "A", cache), "month").fits[0]
    changed = project.with_settings("A", {"methods": ("mlm", "mep"), "entropy_order": 4})
    assert study(Analysis(changed, "A", cache), "month").fits[0] is before


@pytest.mark.parametrize("path", ["stations/long/boston-logan-epw", "stations/lcd/3876540.csv"])
def test_converted_airport_records_are_seen_to_be_knots(path):
    assert resolution(analysis_of(read_record([sample(path)]))).step.id == "knot"


def test_the_lagos_floor():
    analysis = analysis_of(
        read_record([sample("stations/west-africa/Lagos_FRMY.epw")]), automatic_flags=False
    )
    assert (resolution(analysis).floor_ms, resolution(analysis).floor_share) == pytest.approx(
        (0.1, 0.11), abs=0.006
    )
    shapes = whole(analysis, "mlm").k, whole(analysis.supposing(calm_threshold_ms=0.1), "mlm").k
    assert shapes == pytest.approx((1.25, 1.65), abs=0.01)
