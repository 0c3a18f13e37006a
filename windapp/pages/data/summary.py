"""What the Summary says about cleaning and coverage."""

from collections.abc import Iterator

from windapp.base.notes import Note
from windapp.model.analysis import Analysis
from windapp.model.results.record.flag_notes import coverage_notes, flag_notes


def cleaning_notes(analysis: Analysis) -> Iterator[Note]:
    yield from flag_notes(analysis)
    yield from coverage_notes(analysis)
