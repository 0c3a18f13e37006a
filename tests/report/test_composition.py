"""What a report says, before it is set on paper."""

import re
from datetime import datetime

import numpy as np
import pytest

from tests.cleaned_mast import cleaned_mast
from tests.support import analysis_of, channel, example, project_of, record_of
from windapp.base.notes import Note, warning
from windapp.formats.record import Source
from windapp.model.analysis import Analysis
from windapp.model.settings.quality import UserFlag
from windapp.pages.catalogue import PAGES
from windapp.pages.page import build_page
from windapp.report.compose import material, outline
from windapp.report.compose.report import composed
from windapp.report.compose.wording import for_paper, note_text
from windapp.report.document import Bullets, Caution, Contents, Grid, Paragraph, Picture, Title

SPEEDS = 6 * np.random.default_rng(0).weibull(2, 400)


@pytest.fixture(scope="module")
def mast():
    return cleaned_mast(example("reanalysis"), reference="B", hub_height_m=100, subsets=("all", "odd"))


def words(parts):
    texts = []
    for part in parts:
        if isinstance(part, Bullets):
            texts += part.items
        elif isinstance(part, Grid):
            texts += [part.title, *(" | ".join(row.cells) for row in part.rows), part.note]
        elif isinstance(part, Picture):
            texts += [part.title, part.note]
        elif isinstance(part, Title | Paragraph | Caution):
            texts.append(part.text)
    return "\n".join(texts)


def summary_of(*analyses):
    parts = composed(analyses).parts
    return words(parts[: parts.index(Contents())])


def chapters(*analyses):
    return [part.text for part in composed(analyses).parts if isinstance(part, Title) and part.level == 1]


def test_the_summary_has_the_figures_that_other_tools_give(mast):
    summary = summary_of(mast)
    # brightwind on the mast as its publishers cleaned it.
    for figure in (
        "95,180 values",
        "mean speed at 80 m is 7.52 m/s",
        "exponent of 0.143",
        "at 15 m/s is 12.2%",
    ):
        assert figure in summary
    for finding in ("windiest month is February", "most often from", "Corrected to", "hub height of 100 m"):
        assert finding in summary
    assert re.search(r"50-year wind at 100 m is [\d.]+ m/s \(95% .* is I+ [ABC]", summary)
    assert re.search(
        r"[\d,]+ MWh/year gross .* [\d,]+ MWh/year net .* [\d.]+%\. .* [\d,]+ MWh/year \(P90\)", summary
    )


def test_every_block_that_the_outline_names_exists(mast):
    """A page that renames a table would else drop out of the report unnoticed."""
    both = mast.supposing(compared_datasets=("A", "B"))
    found = {page_id: build_page(spec, both) for page_id, spec in PAGES.items()}
    picks = {pick for section in outline.SITE_SECTIONS for topic in section.topics for pick in topic.picks}
    picks |= {pick for topic in outline.COMPARISON.topics for pick in topic.picks}
    single = {one for pick in picks for one in ((pick,) if isinstance(pick, str) else pick)}
    absent = {pick for pick in single if not material.picked(found, pick)}
    assert absent == {"source/Lines that were skipped", "data/Frequency table"}


def test_every_warning_is_in_the_summary_and_no_note_is_repeated_after_it(mast):
    parts = composed([mast]).parts
    summary, body = words(parts[: parts.index(Contents())]), words(parts[parts.index(Contents()) :])
    pages = (build_page(spec, mast) for spec in PAGES.values() if spec.tab != "Sites")
    notes = {
        note_text(block): block.level for page in pages for block in page.blocks if isinstance(block, Note)
    }
    warnings = [text for text, level in notes.items() if level != "info"]
    assert warnings
    assert all(text in summary for text in warnings)
    assert all(body.count(text) <= 1 for text in notes if text)


def test_nothing_speaks_of_the_window(mast):
    for analysis in (mast, analysis_of(example("jfk")), analysis_of(example("garoua"))):
        text = words(composed([analysis]).parts)
        assert not re.findall(r"(?i)\b(click|hover|tick(?:ed)?|button|enter|choose|you|your|nan|inf)\b", text)


def test_a_section_without_data_is_left_out_and_the_summary_says_so():
    garoua = analysis_of(example("garoua"))
    assert not {"Wind patterns", "Turbulence and extreme winds", "Energy yield and uncertainty"} & {
        *chapters(garoua)
    }
    left_out = summary_of(garoua).partition("Left out for lack of data")[2].lower()
    assert all(
        name in left_out for name in ("direction", "turbulence", "long-term", "no hub height was given")
    )


def test_only_the_chosen_sections_are_printed_but_the_datas_warnings_and_credit_stay():
    record = record_of(
        channel("Speed", SPEEDS), notes=(warning("The unit is assumed."),), credit="From a friend."
    )
    analysis = analysis_of(record, report_sections=("distribution",))
    assert chapters(analysis) == ["Summary", "Distribution of wind speed", "Credit for the data"]
    assert "The unit is assumed." in summary_of(analysis)


def test_only_the_chosen_sites_are_compared():
    project = project_of(*(record_of(channel("Speed", SPEEDS * factor)) for factor in (1, 1.5, 0.5)))
    analyses = [Analysis(project, name) for name in "AC"]
    assert chapters(*analyses)[:4] == ["Summary", "Comparison of sites", "A", "C"]
    ranking = next(
        part for part in composed(analyses).parts if getattr(part, "title", "").startswith("Sites comp")
    )
    assert [row.cells[0] for row in ranking.rows] == ["A", "C"]
    assert re.search(r"A has the most power .* C has the least", summary_of(*analyses))


def test_speeds_follow_the_display_unit():
    analysis = analysis_of(record_of(channel("Speed", SPEEDS)), speed_unit="km/h")
    assert f"mean speed at 10 m is {3.6 * SPEEDS.mean():.2f} km/h" in summary_of(analysis)


def test_a_period_chosen_in_the_window_is_added_and_does_not_replace_the_whole():
    speeds = np.concatenate((SPEEDS[:31], 2 * SPEEDS[31:59]))
    analysis = analysis_of(
        record_of(channel("Speed", speeds), step_s=86400), period="month:Feb", automatic_flags=False
    )
    assert f"is {speeds.mean():.2f} m/s" in summary_of(analysis)
    titles = [part.title for part in composed([analysis]).parts if isinstance(part, Grid)]
    assert {"Ranked fits", "Ranked fits: Feb"} <= {*titles}


def test_the_appendices_hold_what_is_needed_to_repeat_the_work():
    flag = UserFlag(
        channel=None, start=datetime(2020, 1, 2), stop=datetime(2020, 1, 3), reason="Crane nearby"
    )
    sources = tuple(Source(f"day{number:03}.txt", f"{number:064x}", 10) for number in range(100))
    analysis = analysis_of(
        record_of(channel("Speed", SPEEDS), sources=sources),
        methods=("wasp",),
        stuck_hours=12,
        user_flags=(flag,),
        channel_edits=({"name": "Speed", "slope": 1.025},),
    )
    text = words(composed([analysis]).parts)
    for expected in ("[1] Troen and Petersen", "| 12 h", "2020-01-02 00:00 | 2020-01-03 00:00", "| 1.025 |"):
        assert expected in text
    assert "100 files, day000.txt to day099.txt | 1,000 |" in text


@pytest.mark.parametrize(
    "record",
    [
        record_of(channel("Speed", SPEEDS), start=None),
        record_of(channel("Speed", np.zeros(100))),
        record_of(channel("Speed", [1.0, 2.0, 3.0])),
        record_of(channel("Speed", [np.nan] * 10)),
    ],
    ids=["no times", "all calms", "three rows", "no values"],
)
def test_a_poor_record_gives_a_report_with_a_warning(record):
    summary = summary_of(analysis_of(record, hub_height_m=80))
    assert "gave no warning" not in summary
    assert not re.findall(r"\b(nan|None)\b|  | is \.", summary)


def test_instructions_are_dropped_but_never_a_whole_warning():
    assert for_paper("It drifts. If so, flag that time. Enter 2.5 m. It is kept.") == "It drifts. It is kept."
    assert (
        for_paper("The first was read; choose another. It is 2 km off.")
        == "The first was read. It is 2 km off."
    )
    assert note_text(warning("Check the unit.")) == "Check the unit."
    assert note_text(Note("Enter a hub height.")) == ""


@pytest.mark.parametrize(("hub_m", "of_others"), [(15, 1), (60, 0)])
def test_a_long_extrapolation_is_said_once_and_as_of_the_height_that_it_concerns(hub_m, of_others):
    summary = summary_of(analysis_of(example("jfk"), hub_height_m=hub_m))
    assert summary.count("long extrapolation") == 1
    assert summary.count("heights compared: From 10 m to 20 m") == of_others
