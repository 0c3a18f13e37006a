"""The Summary page: the few numbers that matter, and the fit to use."""

from collections.abc import Iterator

from windapp.model.analysis import Analysis
from windapp.pages.content import Block
from windapp.pages.data.controls import RECORD_CONTROLS
from windapp.pages.page import PageSpec


def summary(analysis: Analysis) -> Iterator[Block]:
    yield from analysis.record.notes


PAGES = (
    PageSpec(
        "summary", "Summary", "Summary", summary, RECORD_CONTROLS, manual="tutorial.md#read-the-summary"
    ),
)
