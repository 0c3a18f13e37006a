import numpy as np
import pytest
from scipy import stats

from tests.support import analysis_of, channel, example, project_of, record_of
from windapp.base.notes import Note
from windapp.model.analysis import Analysis
from windapp.model.results.comparison import compared_sites
from windapp.model.results.site.energy import energy_yield
from windapp.pages.content import Table
from windapp.pages.page import build_page
from windapp.pages.sites.specs import PAGES

RANKING, STATISTICS, METHODS = PAGES
SPEEDS = np.random.default_rng(2).weibull(2, 8760)


def site(speeds, height_m=10.0):
    return record_of(channel("v", speeds, height_m=height_m), start="2021-01-01")


def compared(*records, **settings):
    """The settings go to every dataset."""
    project = project_of(*records)
    for dataset in project.datasets:
        project = project.with_settings(dataset.id, {"automatic_flags": False, **settings})
    return Analysis(project, "A")


def tables(spec, analysis):
    return [block for block in build_page(spec, analysis).blocks if isinstance(block, Table)]


def column(table, label):
    at = [column.label for column in table.columns].index(label)
    return {row.cells[0]: row.cells[at] for row in table.rows}


def test_sites_rank_by_power_density_or_by_mean():
    steady, gusty = 5.9 + SPEEDS / 4, 6 * SPEEDS
    (table,) = tables(RANKING, compared(site(steady), site(gusty)))
    assert list(column(table, "Rank").items()) == [("B", 1), ("A", 2)]
    assert column(table, "Power density")["B"] == pytest.approx(0.5 * 1.225 * np.mean(gusty**3))
    (table,) = tables(RANKING, compared(site(steady), site(gusty), rank_sites_by="mean"))
    assert list(column(table, "Rank")) == ["A", "B"]


def test_unequal_heights_warn_and_the_warnings_button_levels_them():
    analysis = compared(site(6 * SPEEDS, 10), site(7 * SPEEDS, 80), shear_exponent=0.2)
    note = next(block for block in build_page(RANKING, analysis).blocks if isinstance(block, Note))
    assert (note.level, note.actions[0].settings) == ("warning", {"common_height_m": 80})
    (table,) = tables(
        RANKING, compared(site(6 * SPEEDS, 10), site(7 * SPEEDS, 80), shear_exponent=0.2, common_height_m=80)
    )
    assert column(table, "Mean speed") == pytest.approx(
        {"A": 6 * 8**0.2 * SPEEDS.mean(), "B": 7 * SPEEDS.mean()}
    )
    assert column(table, "Rank") == {"A": 1, "B": 2}
    assert "A: carried with your exponent of 0.2" in table.caption


def test_the_weibull_at_a_common_height_is_that_of_the_carried_readings():
    speeds = 5 * SPEEDS
    carried = speeds * 5 ** (0.37 - 0.088 * np.log(speeds))  # Justus, from 10 m to 50 m
    (found,) = compared_sites(
        compared(site(speeds), shear_method="justus", common_height_m=50, methods=("mlm",))
    )
    k, _, c = stats.weibull_min.fit(carried, floc=0)
    assert (found.weibull.k, found.weibull.c) == pytest.approx((k, c), rel=1e-3)
    assert found.wind.mean_ms == pytest.approx(carried.mean())


def test_a_frequency_table_keeps_its_shape_at_another_height():
    (own,), (raised,) = (
        compared_sites(analysis_of(example("garoua"), shear_exponent=0.2, common_height_m=height_m))
        for height_m in (None, 50)
    )
    assert (raised.weibull.k, raised.weibull.c) == pytest.approx((own.weibull.k, own.weibull.c * 5**0.2))
    assert raised.wind.mean_ms == pytest.approx(own.wind.mean_ms * 5**0.2, rel=1e-3)


@pytest.mark.parametrize("spec", PAGES, ids=lambda spec: spec.id)
def test_a_broken_dataset_gives_its_reason_and_stops_no_other(spec):
    analysis = compared(site(np.full(100, np.nan)), site(6 * SPEEDS), site(np.zeros(100)), hub_height_m=80)
    rows = {row.cells[0]: row for row in tables(spec, analysis)[0].rows}
    assert "has no values" in rows["A"].reason
    assert not rows["B"].reason
    assert None not in rows["B"].cells


def test_a_hub_height_adds_each_sites_own_yield():
    analysis = compared(site(5 * SPEEDS), site(7 * SPEEDS), hub_height_m=80)
    table, _ = tables(RANKING, analysis)
    assert column(table, "Rank") == {"B": 1, "A": 2}
    yields = {each.name: energy_yield(each) for each in analysis.datasets()}
    assert list(column(table, "Net energy").items()) == [(name, yields[name].net_mwh) for name in "BA"]
    rated_mwh = yields["B"].turbine.rated_kw * 8.76
    assert column(table, "Net capacity factor")["B"] == pytest.approx(
        100 * yields["B"].net_mwh / rated_mwh, rel=1e-3
    )


def test_statistics_match_scipy():
    table, _ = tables(STATISTICS, compared(site(6 * SPEEDS)))
    expected = (
        6 * SPEEDS.mean(),
        6 * SPEEDS.std(ddof=1),
        stats.skew(SPEEDS),
        stats.kurtosis(SPEEDS, fisher=False),
    )
    assert table.rows[0].cells[3:7] == pytest.approx(expected, rel=1e-5)


def test_the_best_method_is_named_for_each_site_and_month():
    # The Wind Atlas method keeps the power density by construction, so it wins on that score.
    analysis = compared(
        site(6 * SPEEDS), site(4 * SPEEDS[: 31 * 24]), methods=("emj", "wasp"), rank_by="power_error"
    )
    best, wins = tables(METHODS, analysis)
    assert best.rows[0].cells == ("A", *["WAsP"] * 13)
    assert best.rows[1].cells == ("B", "WAsP", "WAsP", *[None] * 11)
    assert [row.cells[1:] for row in wins.rows] == [(2, 13), (0, 0)]


def test_a_reference_is_left_out_unless_it_is_chosen():
    analysis = analysis_of(site(6 * SPEEDS), site(5 * SPEEDS), site(4 * SPEEDS), reference="B")
    assert list(column(tables(RANKING, analysis)[0], "Rank")) == ["A", "C"]
    chosen = analysis.supposing(compared_datasets=("B", "C", "since closed"))
    assert all([row.cells[0] for row in tables(spec, chosen)[0].rows] == ["B", "C"] for spec in PAGES)
