from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest

from tests.support import analysis_of, channel, example, record_of
from windapp.base.notes import Note
from windapp.base.units import Kind
from windapp.pages.charts import HeatMap, Timeline
from windapp.pages.content import Table
from windapp.pages.data.specs import PAGES
from windapp.pages.data.summary import cleaning_notes
from windapp.pages.page import build_page

SPECS = {spec.id: spec for spec in PAGES}
SPEEDS = np.random.default_rng(0).uniform(3, 9, 500)
HOURLY = record_of(channel("v", SPEEDS), channel("d", SPEEDS * 30, Kind.DIRECTION))
STRAY = replace(HOURLY, times=np.append(np.datetime64("1900-01-01", "s"), HOURLY.times[1:]))


def blocks(page, analysis, kind):
    return [block for block in build_page(SPECS[page], analysis).blocks if isinstance(block, kind)]


def notes_of(analysis):
    return " ".join(note.text for note in cleaning_notes(analysis))


@pytest.fixture(scope="module")
def mast():
    return analysis_of(example("mast"))


@pytest.mark.parametrize(
    ("record", "settings"),
    [
        (lambda: example("garoua"), {}),
        (lambda: example("ewr"), {"listed_flags": "suspect", "time_offset_h": -5}),
        (lambda: example("mast"), {"channel": "Spd60mN (shadow-free)", "listed_flags": "suspect"}),
        (lambda: record_of(channel("v", [3, 900, 4]), start=None), {}),
        (lambda: record_of(channel("v", [5])), {}),
        (lambda: record_of(channel("v", [0] * 100), channel("w", [np.nan] * 100)), {}),
        (lambda: record_of(channel("v", [900, 900]), channel("w", [1, 1])), {}),
        (lambda: HOURLY, {"first_day": "2030-01-01"}),
        (lambda: HOURLY, {"first_day": "2020-01-09", "last_day": "2020-01-02"}),
        (lambda: HOURLY, {"shown_channels": ("gone",), "compare_x": "d", "automatic_flags": False}),
        (lambda: STRAY, {}),
    ],
)
def test_every_page_says_something_and_never_nan(record, settings):
    analysis = analysis_of(record(), **settings)
    texts = [notes_of(analysis)]
    for spec in PAGES:
        page = build_page(spec, analysis)
        assert page.blocks
        texts += [block.text for block in page.blocks if isinstance(block, Note)]
        for table in (block for block in page.blocks if isinstance(block, Table)):
            assert all(row.reason or len(row.cells) == len(table.columns) for row in table.rows)
    assert not {"nan", "nan%", "inf", "inf%", "None"} & set(" ".join(texts).replace(".", " ").split())


def test_a_flags_row_jumps_to_its_shading_and_switches_it_off(mast):
    def vane_shadings(analysis):
        [timeline] = blocks("data", analysis, Timeline)
        [trace] = [trace for panel in timeline.panels for trace in panel.traces if trace.channel == "Dir78mS"]
        return {shading.label: shading.starts.tolist() for shading in trace.shadings}

    [table] = blocks("data", mast, Table)
    [row] = [row for row in table.rows if row.cells[:2] == ("Dir78mS", "Stuck sensor")]
    assert row.span[0] == datetime(2017, 8, 11, 2, 10)
    assert vane_shadings(mast)["Stuck sensor"] == [row.span[0]]
    assert "Stuck sensor" not in vane_shadings(mast.supposing(**row.actions[0].settings))


def test_an_impossible_value_does_not_flatten_the_plot():
    [timeline] = blocks("data", analysis_of(example("ewr")), Timeline)
    assert timeline.panels[0].y.high < 30


def test_a_stray_date_does_not_stretch_the_coverage_map():
    assert blocks("coverage", analysis_of(STRAY), HeatMap)[0].y.categories == ("1900", "2020")


def test_the_summary_tells_of_exclusions_suspects_and_gaps(mast):
    text = notes_of(mast)
    for phrase in ("icing", "raises the mean", "of Dir58mS", "power density by 2.7%", "19.7 days"):
        assert phrase in text
    assert "rules are off" in notes_of(mast.supposing(automatic_flags=False))


def test_the_summary_offers_the_shadow_free_speed(mast):
    notes = cleaning_notes(mast.supposing(channel="Spd60mN"))
    assert {"channel": "Spd60mN (shadow-free)"} in [
        action.settings for note in notes for action in note.actions
    ]


def test_the_summary_warns_of_missing_months_and_a_constant_vane():
    text = notes_of(analysis_of(record_of(channel("v", SPEEDS), channel("d", [0] * 500, Kind.DIRECTION))))
    assert "only for Jan" in text
    assert "d never changes" in text


def test_a_frequency_table_is_shown_as_given():
    record = example("garoua")
    table = blocks("data", analysis_of(record), Table)[0]
    assert [row.cells[0] for row in table.rows] == record.table.edges_ms[:-1].tolist()
