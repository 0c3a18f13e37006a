"""A warning stands beside every figure that it touches."""

import pytest

from tests.model.results.site.made_up import YEAR, one_height, weather
from tests.support import analysis_of, example
from windapp.base.notes import Note
from windapp.model.results.site.air import air_density
from windapp.pages.catalogue import PAGES
from windapp.pages.page import build_page


def warnings_on(page_id, analysis):
    blocks = build_page(PAGES[page_id], analysis).blocks
    return " ".join(block.text for block in blocks if isinstance(block, Note) and block.level == "warning")


@pytest.mark.parametrize("page_id", ["summary", "distribution"])
def test_the_power_density_comes_with_the_doubts_about_its_air_and_its_seasons(page_id):
    said = warnings_on(page_id, analysis_of(one_height(weather(2000)[0])))
    assert said.count("taken as 1.225") == said.count("Months are missing") == 1


@pytest.mark.parametrize("page_id", ["summary", "yield", "uncertainty"])
def test_a_rough_p90_says_so(page_id):
    analysis = analysis_of(one_height(weather(YEAR, scale_ms=3)[0]), hub_height_m=100)
    assert "P90 and P99 are only rough" in warnings_on(page_id, analysis)


@pytest.mark.parametrize("page_id", ["distribution", "odd-even", "odd-even-relations"])
@pytest.mark.parametrize("width_ms", [0.25, 1])
def test_halves_of_classes_narrower_than_the_rounding_are_warned_of(page_id, width_ms):
    analysis = analysis_of(example("jfk"), class_width_ms=width_ms, subsets=("all", "odd"))
    assert ("narrower than the rounding" in warnings_on(page_id, analysis)) == (width_ms == 0.25)


def test_the_summary_says_what_was_done_to_the_wind_in_its_headline():
    analysis = analysis_of(example("mast"), example("reanalysis"), reference="B")
    assert "Averaging from" in warnings_on("summary", analysis.supposing(averaging_s=86400))
    blocks = build_page(PAGES["summary"], analysis.supposing(wind_basis="long-term")).blocks
    assert any("record is predicted from" in block.text for block in blocks if isinstance(block, Note))


def test_the_summary_says_why_a_day_gives_no_yield():
    analysis = analysis_of(one_height(weather(24)[0]), hub_height_m=10)
    assert "no yearly yield" in warnings_on("summary", analysis)


@pytest.mark.parametrize("page_id", ["methods-measured", "methods-energy", "methods-data", "years"])
def test_power_by_period_says_what_the_month_s_own_air_would_change(page_id):
    analysis = analysis_of(example("jfk"))
    air = air_density(analysis)
    july = f"{air.by_month_kgm3[6] / air.mean_kgm3 - 1:+.1%} (Jul)"
    assert any(july in getattr(block, "caption", "") for block in build_page(PAGES[page_id], analysis).blocks)
