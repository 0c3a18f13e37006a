import re

import numpy as np
import pytest

from tests.model.results.site.made_up import one_height, weather
from tests.support import analysis_of, channel, example, project_of, record_of
from windapp.base.notes import Note
from windapp.model.analysis import Analysis
from windapp.model.results.site.as_json import assess_json
from windapp.pages.content import Beside, Buttons, Figures, Table
from windapp.pages.page import build_page
from windapp.pages.site.specs import PAGES
from windapp.pages.site.summary import chain

SPECS = {spec.id: spec for spec in PAGES}
SPEEDS, _ = weather(2160)
RECORDS = {
    "airport": lambda: example("jfk"),
    "table": lambda: example("garoua"),
    "bare column": lambda: one_height(SPEEDS, start=None),
    "bare heights": lambda: record_of(
        channel("a", SPEEDS, height_m=40.0), channel("b", SPEEDS * 1.1, height_m=20.0), start=None
    ),
    "three months": lambda: one_height(SPEEDS),
    "daily": lambda: one_height(SPEEDS, step_s=86400),
    "one value": lambda: one_height([5.0]),
    "calm": lambda: one_height(np.zeros(50)),
}


@pytest.fixture(scope="module")
def demo():
    return analysis_of(example("mast"), example("reanalysis"), reference="B", hub_height_m=100)


def figures(blocks):
    return {figure.label: figure for block in blocks if isinstance(block, Figures) for figure in block.items}


def actions(blocks):
    return [action for block in blocks if isinstance(block, Note | Buttons) for action in block.actions]


def check(page):
    assert page.blocks
    for block in page.blocks:
        for part in block.plots if isinstance(block, Beside) else (block,):
            if hasattr(part, "caption"):
                assert part.title and part.caption
            assert not re.search(
                r"\b(nan|inf|None)\b(?! of)", getattr(part, "text", getattr(part, "caption", ""))
            )
        if isinstance(block, Table):
            assert all(len(row.cells) == len(block.columns) for row in block.rows)


@pytest.mark.parametrize("spec", PAGES, ids=SPECS)
def test_the_demo_mast_fills_every_page(demo, spec):
    page = build_page(spec, demo.supposing(long_term_by_sector=True, shear_by="sector"))
    check(page)
    assert not page.lacking


@pytest.mark.parametrize("kind", RECORDS)
@pytest.mark.parametrize(
    "settings", [{}, {"hub_height_m": 30}, {"hub_height_m": 30, "shear_method": "justus"}], ids=str
)
def test_any_record_gives_each_page_or_its_reason_and_every_button_is_a_valid_edit(kind, settings):
    project = project_of(RECORDS[kind](), automatic_flags=False, **settings)
    analysis = Analysis(project, "A")
    for spec in PAGES:
        page = build_page(spec, analysis)
        check(page)
        for action in actions(page.blocks):
            assert action.settings or action.command or action.page in {*SPECS, "data"}
            project.with_settings("A", action.settings)
    assert len(figures(chain(analysis))) == 7


def test_the_chain_the_yield_page_and_the_json_agree(demo):
    steps, printed = figures(chain(demo)), assess_json(demo)
    assert {label: step.value for label, step in steps.items()} == pytest.approx(
        {
            "Measured": 7.498665,
            "Cleaned": printed["mean_ms"],
            "Long-term": printed["long_term"]["mean_ms"],
            "Hub height": printed["hub"]["mean_ms"],
            "Gross": printed["energy"]["gross_mwh"],
            "Net (P50)": printed["energy"]["p50_mwh"],
            "P90": printed["energy"]["p90_mwh"],
        }
    )
    for page in ("yield", "uncertainty"):
        assert figures(build_page(SPECS[page], demo).blocks)["P90"].value == steps["P90"].value


def test_a_button_on_the_yield_page_leads_to_a_p90():
    project = project_of(example("jfk"))
    (action, *_) = actions(build_page(SPECS["yield"], Analysis(project, "A")).blocks)
    page = build_page(SPECS["yield"], Analysis(project.with_settings("A", action.settings), "A"))
    assert figures(page.blocks)["P90"].value > 0


def test_the_long_term_page_offers_the_open_datasets():
    page = build_page(SPECS["long-term"], analysis_of(example("jfk"), example("garoua"), example("lga")))
    assert [action.settings for action in actions(page.blocks) if action.settings] == [{"reference": "C"}]


@pytest.mark.parametrize("words", ["do not overlap", "only 90 days", "long extrapolation", "1/7", "1.225"])
def test_warnings_follow_the_yield_to_the_summary_and_each_of_its_pages(words):
    analysis = analysis_of(
        one_height(SPEEDS, start="2021-01-01"), example("jfk"), reference="B", hub_height_m=30
    )
    for blocks in (
        chain(analysis),
        *(build_page(spec, analysis).blocks for spec in PAGES if spec.tab == "Yield"),
    ):
        assert any(
            isinstance(block, Note) and block.level == "warning" and words in block.text for block in blocks
        )
