"""What the pages give for one site's part of a report, and what they lack."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from windapp.base.errors import WindappError
from windapp.base.notes import Note
from windapp.base.progress import checkpoint
from windapp.engine.tally.periods import WHOLE
from windapp.model.analysis import Analysis
from windapp.model.results.record.channels import speed_channel
from windapp.model.results.record.series import direction_channel
from windapp.pages.catalogue import PAGES
from windapp.pages.content import Beside, Block, Figure, Figures, Plot, Table, Text
from windapp.pages.page import Page, build_page
from windapp.report.compose.outline import FIGURES, PLOTS, TEXT, Pick, Section, Topic
from windapp.report.compose.wording import for_paper

# Their warnings and settings bear on every number, whichever sections are printed.
BASIC_PAGES = ("source", "quality", "coverage", "distribution")
_KINDS = {FIGURES: Figures, TEXT: Text, PLOTS: Plot | Beside}


class Passage(NamedTuple):
    topic: Topic
    blocks: list[Block]
    notes: list[Note]


class Omission(NamedTuple):
    title: str
    reason: str


class Material:
    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis
        self.sections: list[tuple[Section, list[Passage]]] = []
        self.omissions: list[Omission] = []
        self.printed_pages: dict[str, Page] = {}
        self._errors: list[Note] = []
        self._pages: dict[tuple[str, bool], Page] = {}

    def gather(self, section: Section) -> None:
        passages, omitted = [], []
        for topic in section.topics:
            if not self._applies(topic):
                if topic.lacks:
                    omitted.append(Omission(topic.title, topic.lacks))
            elif (passage := self._passage(topic)).blocks:
                passages.append(passage)
            elif topic.expected:
                lacking = self.page(page_ids(topic.picks)[0], topic.whole_record).lacking
                omitted.append(Omission(topic.title, for_paper(lacking)))
        if passages:
            self.sections.append((section, passages))
        elif len({omission.reason for omission in omitted}) == 1:
            omitted = [Omission(section.title, omitted[0].reason)]
        self.omissions += omitted

    def page(self, page_id: str, whole_record: bool = True) -> Page:
        if (page_id, whole_record) not in self._pages:
            checkpoint()
            changes = _paper_view(self.analysis, page_id) if whole_record else {}
            analysis = self.analysis.supposing(**changes) if changes else self.analysis
            self._pages[page_id, whole_record] = build_page(PAGES[page_id], analysis)
        return self._pages[page_id, whole_record]

    def figures(self, page_id: str) -> list[Figure]:
        blocks = self.page(page_id).blocks
        return [figure for block in blocks if isinstance(block, Figures) for figure in block.items]

    def notes(self) -> list[Note]:
        """Of what is printed."""
        return [note for _, passages in self.sections for passage in passages for note in passage.notes]

    def warnings(self) -> list[Note]:
        notes = [note for page_id in BASIC_PAGES for note in _notes(self.page(page_id))]
        notes += self.notes()
        return list({note.text: note for note in (*notes, *self._errors) if note.level != "info"}.values())

    def _applies(self, topic: Topic) -> bool:
        try:
            return topic.when(self.analysis)
        except WindappError:
            return True  # the page names the cause

    def _passage(self, topic: Topic) -> Passage:
        pages = {page_id: self.page(page_id, topic.whole_record) for page_id in page_ids(topic.picks)}
        blocks = [block for pick in topic.picks for block in picked(pages, pick)]
        if not blocks:
            self._errors += [
                note for page in pages.values() for note in _notes(page) if note.level == "error"
            ]
            return Passage(topic, [], [])
        self.printed_pages |= pages
        return Passage(topic, blocks, [note for page in pages.values() for note in _notes(page)])


def _paper_view(analysis: Analysis, page_id: str) -> dict[str, object]:
    """The window may show one period, or ten channels. Paper shows the whole, and what is analysed."""
    settings = analysis.settings
    changes: dict[str, object] = {} if settings.period == WHOLE else {"period": WHOLE}
    with suppress(WindappError):  # the page names the cause
        if page_id == "data" and not settings.shown_channels:
            analysed = speed_channel(analysis), direction_channel(analysis)
            changes["shown_channels"] = tuple(channel.name for channel in analysed if channel)
    return changes


def page_ids(picks: Sequence[Pick]) -> list[str]:
    single = (one for pick in picks for one in ((pick,) if isinstance(pick, str) else pick))
    return list(dict.fromkeys(one.partition("/")[0] for one in single))


def unpacked(blocks: Iterable[Block]) -> Iterator[Block]:
    for block in blocks:
        yield from block.plots if isinstance(block, Beside) else (block,)


def _notes(page: Page) -> list[Note]:
    """But for the one that says which input the page lacks, which belongs among the omissions."""
    notes = (block for block in page.blocks if isinstance(block, Note))
    return [note for note in notes if (note.text, note.level) != (page.lacking, "info")]


def picked(pages: dict[str, Page], pick: Pick) -> list[Block]:
    if not isinstance(pick, str):
        plots = [plot for one in pick for plot in picked(pages, one) if isinstance(plot, Plot)]
        return [Beside(tuple(plots))] if plots else []
    page_id, _, title = pick.partition("/")
    blocks = pages[page_id].blocks
    if title in _KINDS:
        return [block for block in blocks if isinstance(block, _KINDS[title])]
    titled = (block for block in unpacked(blocks) if isinstance(block, Plot | Table))
    return list(islice((block for block in titled if block.title.startswith(title)), 1))
