import numpy as np
import pytest

from tests.engine.estimators.slow import draws
from tests.support import analysis_of, channel, example, project_of, record_of
from windapp.base.notes import Note
from windapp.engine.estimators.catalogue import METHODS, PRESETS
from windapp.model.analysis import Analysis, Cache
from windapp.model.results.fit.as_json import fit_json
from windapp.pages.charts import Chart, HeatMap
from windapp.pages.content import Beside, Figures, Table
from windapp.pages.fit import summary
from windapp.pages.fit.specs import PAGES
from windapp.pages.fit.style import method_style
from windapp.pages.page import build_page

SPECS = {spec.id: spec for spec in PAGES}


def blocks(page_id, analysis, kind):
    return [block for block in build_page(SPECS[page_id], analysis).blocks if isinstance(block, kind)]


def column(table, label):
    index = [one.label for one in table.columns].index(label)
    return [row.cells[index] for row in table.rows if not row.reason]


def series(speeds, **facts):
    return record_of(channel("v", speeds), **facts)


CASES = {
    "every method": lambda: analysis_of(example("jfk"), methods=tuple(METHODS), period="month:Mar"),
    "hybrid halves": lambda: analysis_of(example("lga"), calms="hybrid", **PRESETS[4].settings),
    "table": lambda: analysis_of(example("garoua"), **PRESETS[6].settings),
    "outlier": lambda: analysis_of(
        example("ewr"), automatic_flags=False, rank_by="chi2", compare_score="chi2"
    ),
    "no Weibull": lambda: analysis_of(example("jfk"), methods=("mep",), compare_quantity="std"),
    "bare": lambda: analysis_of(series(draws(0.8, 3, 300), start=None)),
    "one class": lambda: analysis_of(series(draws(3, 0.4, 12)), automatic_flags=False),
    "calm month": lambda: analysis_of(
        series(np.append(np.zeros(744), draws(2, 5, 1450))), automatic_flags=False
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_every_page_is_well_formed(case):
    analysis = CASES[case]()
    for spec in PAGES:
        page = build_page(spec, analysis)
        assert not [block for block in page.blocks if isinstance(block, Note) and block.level == "error"], (
            spec.id
        )
        assert page.blocks
        for block in (
            one for item in page.blocks for one in (item.plots if isinstance(item, Beside) else [item])
        ):
            assert "nan" not in f"{getattr(block, 'caption', '')} {getattr(block, 'text', '')}".split()
            if isinstance(block, Table):
                assert all(len(row.cells) == len(block.columns) or row.reason for row in block.rows), (
                    block.title
                )
                if any(one.unit == "W/m²" for one in block.columns):
                    assert "kg/m³" in block.caption, block.title
            if isinstance(block, Chart):
                assert all(len(layer.x) == len(layer.y) for layer in block.layers)
            if isinstance(block, HeatMap):
                assert block.values.shape == (len(block.y.categories), len(block.x.categories))


@pytest.mark.parametrize(
    ("speeds", "cause"), [([0] * 99, "Every value is a calm"), ([1, 2, 3], "only 3 values")]
)
def test_every_page_names_the_cause_when_nothing_fits(speeds, cause):
    analysis = analysis_of(series(speeds), automatic_flags=False)
    assert all(cause in build_page(spec, analysis).lacking for spec in PAGES)


def test_no_estimator_offers_the_standard_ones():
    (note,) = blocks("distribution", analysis_of(example("jfk"), methods=()), Note)
    assert blocks("distribution", analysis_of(example("jfk"), **note.actions[0].settings), Table)


def test_the_page_and_the_json_show_the_same_numbers():
    analysis = analysis_of(example("jfk"), period="month:Jul")
    july = fit_json(analysis, ["month"])["periods"][6]
    (table,), (figures,) = blocks("distribution", analysis, Table), blocks("distribution", analysis, Figures)
    fits = {f"{fit['method']}/all": fit for fit in july["fits"]}
    assert table.title == "Ranked fits: Jul"
    for label, key in (("k", "k"), ("c", "c"), ("Power density", "power_density_wm2"), ("RMSE", "rmse")):
        assert column(table, label) == pytest.approx([fits[row.key][key] for row in table.rows], rel=1e-12)
    assert [figures.items[0].value, figures.items[3].value] == [july["mean_ms"], july["power_density_wm2"]]


def test_rows_and_curves_share_keys_and_colours_and_bars_hold_all_the_time():
    analysis = analysis_of(example("jfk"), subsets=("all", "odd"))
    (table,), (chart,) = blocks("distribution", analysis, Table), blocks("distribution", analysis, Chart)
    bars, *curves = chart.layers
    assert {(row.key, row.colour) for row in table.rows} == {(line.key, line.colour) for line in curves}
    assert bars.y @ bars.width == pytest.approx(100)
    assert (
        len({method_style(method, subset)[:2] for method in METHODS for subset in ("all", "odd", "even")})
        == 57
    )


def test_intervals_and_times_come_after_the_fit():
    project, cache = project_of(example("jfk")), Cache()
    for page_id in ("odd-even", "distribution"):
        first = build_page(SPECS[page_id], Analysis(project, "A", cache, hurried=True))
        build_page(SPECS[page_id], Analysis(project, "A", cache))
        second = build_page(SPECS[page_id], Analysis(project, "A", cache, hurried=True))
        assert (first.provisional, second.provisional) == (True, False)
    before, after = first.blocks[0].items[1], second.blocks[0].items[1]
    assert before.interval is None
    assert after.interval[0] < before.value < after.interval[1]


def test_a_period_that_is_gone_is_said_to_be():
    notes = blocks("distribution", analysis_of(example("jfk"), period="year:1999"), Note)
    assert "no data for the period “1999”" in notes[0].text


def test_odd_and_even_statistics_and_regressions():
    speeds = draws(2, 5, 24 * 366).round(1)
    analysis, odd = analysis_of(series(speeds), automatic_flags=False), speeds.astype(int) % 2 == 1
    statistics = blocks("odd-even", analysis, Table)[0]
    assert column(statistics, "Share") == pytest.approx([100, 100 * odd.mean(), 100 * (~odd).mean()])
    assert column(statistics, "Highest") == [speeds.max(), speeds[odd].max(), speeds[~odd].max()]
    months = analysis.record.times.astype("M8[M]").astype(int) % 12
    x, y = ([speeds[(months == month) & kept].mean() for month in range(12)] for kept in (odd, True))
    line = np.polyfit(x, y, 1)
    (table,) = blocks("odd-even-relations", analysis, Table)
    found = [column(table, label)[0] for label in ("Slope", "Intercept", "Predicted")]
    assert found == pytest.approx([*line, np.polyval(line, speeds[odd].mean())])


def test_the_summary_is_of_the_whole_record_whatever_the_period():
    whole, march = analysis_of(example("jfk")), analysis_of(example("jfk"), period="month:Mar")
    assert summary.headline(march) == summary.headline(whole)
    assert "interval likelihood is used" in next(summary.recommendation(march)).text
    assert [layer.label for layer in summary.chart(march).layers] == ["Measured", "Interval likelihood (IML)"]
