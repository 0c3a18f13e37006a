import numpy as np
import pandas as pd
import pytest
from scipy import stats

from tests.cleaned_mast import cleaned_mast
from tests.support import analysis_of, channel, example, record_of
from windapp.base.notes import Note
from windapp.base.units import Kind
from windapp.engine.patterns import duration_curve
from windapp.engine.record.calendar import MONTH_NAMES
from windapp.engine.tally.periods import RAINY_AND_DRY
from windapp.engine.tally.sample import Sample
from windapp.formats.record import FrequencyTable, Record
from windapp.model.results.patterns import directions, months_by_hour
from windapp.pages.charts import Chart, HeatMap
from windapp.pages.content import Beside, Figures, Table
from windapp.pages.page import build_page
from windapp.pages.patterns.specs import PAGES

SPECS = {spec.id: spec for spec in PAGES}


def page_of(page_id, analysis):
    return build_page(SPECS[page_id], analysis)


def blocks(page, kind):
    flat = [
        part for block in page.blocks for part in (block.plots if isinstance(block, Beside) else (block,))
    ]
    return [block for block in flat if isinstance(block, kind)]


def figures(page):
    return {figure.label: figure for block in blocks(page, Figures) for figure in block.items}


def frame(table):
    labels = [column.label for column in table.columns]
    return pd.DataFrame([row.cells for row in table.rows], columns=labels).set_index(labels[0]).astype(float)


def analysed(speeds, directions_deg=None, start="2019-01-01", step_s=3600, **settings):
    vane = [] if directions_deg is None else [channel("d", directions_deg, Kind.DIRECTION)]
    return analysis_of(
        record_of(channel("v", speeds), *vane, start=start, step_s=step_s), automatic_flags=False, **settings
    )


def table_of(periods, weights, **facts):
    weights = np.array(weights, dtype=float)
    return analysis_of(
        Record("test", table=FrequencyTable(np.arange(weights.shape[1] + 1.0), periods, weights, **facts))
    )


@pytest.fixture(scope="module")
def hourly():
    """Three and a half years, with gaps."""
    random = np.random.default_rng(5)
    times = pd.date_range("2019-01-01", "2022-06-30 23:00", freq="h")
    speeds = (6 + np.sin(times.hour / 4) + times.month / 6) * random.weibull(2, len(times))
    return pd.Series(np.where(random.random(len(times)) < 0.03, np.nan, speeds), times)


def test_monthly_means_of_each_year_match_pandas(hourly):
    table = frame(blocks(page_of("months", analysed(hourly)), Table)[0])
    expected = hourly.groupby([hourly.index.year, hourly.index.month]).mean().unstack()
    np.testing.assert_allclose(table.iloc[:-1, :12], expected, rtol=1e-9)
    np.testing.assert_allclose(table.iloc[-1, :12], hourly.groupby(hourly.index.month).mean(), rtol=1e-9)


def test_yearly_and_seasonal_means_match_pandas_and_part_years_are_set_apart(hourly):
    page = page_of("years", analysed(hourly, seasons=RAINY_AND_DRY))
    table, rainy = frame(blocks(page, Table)[0]), hourly.index.month.isin(range(4, 11))
    for name, values in (("Mean", hourly), ("Rainy", hourly[rainy]), ("Dry", hourly[~rainy])):
        expected = [*values.groupby(values.index.year).mean(), values.mean()]
        np.testing.assert_allclose(table[name], expected, rtol=1e-9)
    assert table["Coverage"]["2020"] == pytest.approx(100 * hourly["2020"].count() / 8784)
    whole = hourly[:"2021"].groupby(lambda stamp: stamp.year).mean()
    assert figures(page)["Whole years"].value == 3
    assert figures(page)["Year-to-year variation"].value == pytest.approx(100 * whole.std() / whole.mean())


def test_hourly_means_match_pandas(hourly):
    analysis = analysed(hourly, seasons=RAINY_AND_DRY)
    expected = hourly.groupby([hourly.index.month, hourly.index.hour]).mean().unstack()
    np.testing.assert_allclose(blocks(page_of("month-by-hour", analysis), HeatMap)[0].values, expected)
    by_season, by_month = blocks(page_of("time-of-day", analysis), Chart)
    dry = hourly[hourly.index.month.isin([11, 12, 1, 2, 3])]
    assert [line.label for line in by_season.layers] == ["Rainy", "Dry", "All months"]
    np.testing.assert_allclose(by_season.layers[1].y, dry.groupby(dry.index.hour).mean())
    np.testing.assert_allclose([line.y for line in by_month.layers], expected)


def test_month_weights_reach_the_hourly_means():
    # Two Januaries at 2 m/s and one February at 9 m/s.
    times = pd.date_range("2019-01-01", "2020-01-31 23:00", freq="h")
    speeds = np.select([times.month == 1, times.month == 2], [2.0, 9.0], np.nan)
    means = months_by_hour(analysed(speeds, month_weighting=True)).sums.pooled(0).mean_ms
    np.testing.assert_allclose(means, (31 * 2 + 28 * 9) / 59)


def test_a_few_reports_between_the_usual_hours_make_no_peak():
    speeds = np.where(np.arange(24 * 60) % 3 == 0, 4.0, np.nan)
    speeds[1] = 25
    page = page_of("time-of-day", analysed(speeds))
    assert figures(page)["Windiest hour"].value == 4
    assert any("1 value" in note.text for note in blocks(page, Note))


def test_the_demo_masts_patterns_match_brightwind():
    analysis = cleaned_mast(direction_channel="Dir78mS")
    counts = [2677, 4763, 3767, 4514, 4670, 2616, 10251, 14938, 9731, 11233, 8565, 2458]
    page = page_of("roses", analysis)
    table = frame(blocks(page, Table)[0])
    assert table["Values"][:12].tolist() == counts
    np.testing.assert_allclose(table["Share of time"][:12], 100 * np.array(counts) / sum(counts))
    assert figures(page)["Most frequent"].value == "210° SSW"
    assert any("no valid direction" in note.text for note in blocks(page, Note))
    assert figures(page_of("months", analysis))["Mean of monthly means"].value == pytest.approx(
        7.575777, abs=1e-6
    )


def test_calms_stand_apart_and_energy_goes_with_the_cube():
    # Airports give a calm the direction 0, which must not count as north.
    speeds = [0, 0, 2, 2, 2, 2, 4, 4, 3, 3]
    found = directions(analysed(speeds, [0, 0, 360, 350, 10, 44, 45, 90, np.nan, np.nan], sectors=4))
    assert (found.calm_share, found.undirected_share) == pytest.approx((0.2, 0.2))
    assert found.time_shares.sum(axis=1) == pytest.approx([0.8 * 4 / 6, 0.8 * 2 / 6, 0, 0])
    assert found.energy_shares.sum(axis=1) == pytest.approx([32 / 160, 128 / 160, 0, 0])
    assert found.band_edges_ms[found.time_shares[1].argmax()] == 4


def test_each_sectors_weibull_matches_scipy_and_an_empty_sector_says_so():
    random = np.random.default_rng(1)
    north, west = 5 * random.weibull(1.6, 800), 9 * random.weibull(2.6, 1200)
    analysis = analysed(
        np.r_[north, west], np.repeat([5.0, 265.0], [800, 1200]), sectors=4, sector_method="mlm"
    )
    rows = blocks(page_of("sector-weibull", analysis), Table)[0].rows
    for row, speeds in ((rows[0], north), (rows[3], west)):
        k, _, c = stats.weibull_min.fit(speeds, floc=0)
        assert row.cells[4:6] == pytest.approx((k, c), rel=1e-3)
    assert rows[1].reason == "No wind from this sector."


def test_the_duration_curve_of_whole_knots_follows_the_true_wind():
    truth, knot = stats.weibull_min(2, scale=6), 1852 / 3600
    speeds = np.round(truth.ppf((np.arange(20_000) + 0.5) / 20_000) / knot) * knot
    curve = duration_curve(Sample(speeds).whole)
    # Reading the rounded speeds as exact is up to 0.04 off.
    np.testing.assert_allclose(
        curve.share_above(np.arange(1.0, 15)), truth.sf(np.arange(1.0, 15)), atol=0.003
    )
    assert curve.speed_exceeded(0.5) == pytest.approx(truth.median(), abs=0.01)


def test_hours_in_each_class_by_year(hourly):
    table = frame(blocks(page_of("duration", analysed(hourly)), Table)[0])
    assert table["2020"]["2 to 3 m/s"] == pytest.approx(hourly["2020"].between(2, 3, inclusive="left").sum())
    assert table["In a mean year"].sum() == pytest.approx(8760)


@pytest.mark.parametrize("scale", [1, 0.1], ids=["counts", "shares"])
def test_a_table_by_sector_gives_roses(scale):
    weights = scale * np.array([[1, 2], [0, 0], [3, 0], [0, 4]])
    found = directions(table_of(("0°", "90°", "180°", "270°"), weights, by_sector=True, counted=scale == 1))
    assert found.time_shares.sum(axis=1) == pytest.approx([0.3, 0, 0.3, 0.4])
    assert found.energy_shares.sum() == pytest.approx(1)
    assert found.mean_ms[[0, 2, 3]] == pytest.approx([3.5 / 3, 0.5, 1.5])


def test_month_weights_reach_the_rose():
    # Two Januaries from the north and one February from the south.
    times = pd.date_range("2019-01-01", "2020-01-31 23:00", freq="h")
    speeds = np.where(times.month <= 2, 5.0, np.nan)
    found = directions(analysed(speeds, 180.0 * (times.month == 2), sectors=4, month_weighting=True))
    assert found.time_shares.sum(axis=1) == pytest.approx([31 / 59, 0, 28 / 59, 0])
    assert found.undirected_share == 0


def test_a_table_by_month_gives_monthly_and_seasonal_means():
    analysis = table_of(MONTH_NAMES, [[12 - month, month] for month in range(12)])
    means = frame(blocks(page_of("months", analysis), Table)[0]).iloc[0, :12]
    np.testing.assert_allclose(means, 0.5 + np.arange(12) / 12)
    assert frame(blocks(page_of("years", analysis), Table)[0])["Mean"]["Mar-May"] == pytest.approx(0.75)


AWKWARD = {
    "no times": lambda: analysed(np.arange(50) / 5, np.arange(50) * 7.0, start=None),
    "daily": lambda: analysed(np.arange(400) % 13, step_s=86400),
    "one value": lambda: analysed([3.0], [10.0]),
    "all calm": lambda: analysed(np.zeros(100), np.zeros(100)),
    "constant": lambda: analysed(np.full(100, 5.0), np.full(100, 90.0)),
    "dead vane": lambda: analysed(np.arange(100) % 9, np.full(100, np.nan)),
    "outside its seasons": lambda: analysed(np.arange(100) % 9, seasons="Summer: Jun-Aug"),
    "before 1970": lambda: analysed(np.arange(2000) % 9, start="1969-12-01"),
    "shares": lambda: table_of(("2019", "2020"), [[0.2, 0.5, 0.3], [0.3, 0.5, 0.2]], counted=False),
    "garoua": lambda: analysis_of(example("garoua"), speed_unit="knots"),
}


@pytest.mark.parametrize("name", AWKWARD)
def test_an_awkward_record_gives_a_page_or_a_reason(name):
    analysis = AWKWARD[name]()
    for spec in PAGES:
        page = build_page(spec, analysis)
        assert page.lacking or blocks(page, Table) or blocks(page, Chart)
        words = [block.text for block in blocks(page, Note)] + [one.detail for one in figures(page).values()]
        assert not any("nan" in text.lower().split() or "nan%" in text for text in words)
