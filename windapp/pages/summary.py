"""The Summary page: the few numbers that matter, the fit to use, and every warning."""

from collections.abc import Iterator

from windapp.base.errors import WindappError
from windapp.base.notes import Note
from windapp.model.analysis import Analysis
from windapp.model.results.record.reading_notes import reading_notes
from windapp.pages.content import Block, Buttons, Heading, Text
from windapp.pages.data.controls import RECORD_CONTROLS
from windapp.pages.data.summary import cleaning_notes
from windapp.pages.fit import summary as fit
from windapp.pages.fit.controls import CALM_CONTROLS
from windapp.pages.page import PageSpec
from windapp.pages.site.controls import AIR_DENSITY, BASIS, HUB_HEIGHT, REFERENCE, TURBINE
from windapp.pages.site.summary import chain


def summary(analysis: Analysis) -> Iterator[Block]:
    of_record = [*cleaning_notes(analysis), *reading_notes(analysis)]
    try:
        headline = fit.headline(analysis)
    except WindappError:
        yield from of_record  # they often say why nothing can be fitted
        raise
    reason, *of_fit = fit.recommendation(analysis)
    steps, *rest = chain(analysis)
    of_chain = [block for block in rest if isinstance(block, Note)]
    onward = [action for block in rest if isinstance(block, Buttons) for action in block.actions]
    notes = [*of_record, *of_fit]
    warnings = [note for note in (*notes, *of_chain) if note.level != "info"]
    assessment: list[Block] = [steps, *(note for note in of_chain if note.level == "info")]

    yield headline
    yield Text(reason.text)
    # Until there is a hub height the chain is mostly blank, and the fit is the answer.
    if analysis.settings.hub_height_m is None:
        yield from (*warnings, fit.chart(analysis), Heading("From the wind to the yield"), *assessment)
    else:
        yield from (*assessment, *warnings, fit.chart(analysis))
    yield Buttons((*reason.actions, *onward))
    if remarks := [note for note in notes if note.level == "info"]:
        yield Heading("About this record")
        yield from remarks


_CONTROLS = (HUB_HEIGHT, TURBINE, REFERENCE, *RECORD_CONTROLS, BASIS, *CALM_CONTROLS, *AIR_DENSITY)
PAGES = (
    PageSpec("summary", "Summary", "Summary", summary, _CONTROLS, manual="tutorial.md#read-the-summary"),
)
