"""A few readings that overhang a month, as a change of zone leaves them, change no comparison."""

import numpy as np
import pytest

from tests.support import analysis_of, channel, record_of
from windapp.pages.catalogue import PAGES
from windapp.pages.content import Figures, Table
from windapp.pages.page import build_page

FOUR_MONTHS = 6 * np.random.default_rng(2).weibull(2, 24 * 120)
EVENING_BEFORE = [0.6, 1.2, 0.9, 2.4, 1.1, 3.3, 0.7, 1.6]


def first_block(page_id, kind, before):
    start = np.datetime64("2021-01-01T00") - len(before)
    record = record_of(channel("v", [*before, *FOUR_MONTHS]), start=str(start))
    page = build_page(PAGES[page_id], analysis_of(record, automatic_flags=False))
    return next(block for block in page.blocks if isinstance(block, kind))


@pytest.mark.parametrize("page_id", ["methods", "methods-indicators", "odd-even-relations"])
def test_wins_indicators_and_regressions_are_those_of_the_full_months(page_id):
    clean, overhanging = (first_block(page_id, Table, before) for before in ([], EVENING_BEFORE))
    expected, found = ([row.cells[2:5] for row in table.rows] for table in (clean, overhanging))
    np.testing.assert_allclose(found, expected, rtol=1e-4, atol=1e-6)


def test_what_is_left_out_is_named():
    caption = first_block("methods-indicators", Table, EVENING_BEFORE).caption
    assert "over 4 periods" in caption and "only a few values: Dec" in caption


def test_the_overhang_is_not_the_calmest_month():
    clean, overhanging = (first_block("months", Figures, before).items for before in ([], EVENING_BEFORE))
    assert overhanging[-1].detail == clean[-1].detail
    assert overhanging[1].value == pytest.approx(clean[1].value, rel=0.01)
