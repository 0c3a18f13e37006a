"""Turns pages' blocks into a document's parts: numbered, fitted to the paper, and with nothing said twice."""

import math
import re
import string
from collections.abc import Iterable, Sequence
from dataclasses import replace

from windapp.base.notes import Note
from windapp.pages.content import Beside, Block, Buttons, Figure, Figures, Heading, Plot, Table, Text
from windapp.pages.text import figure_details, quantity_text
from windapp.report import look
from windapp.report.compose.wording import for_paper, note_text, sentence, sentences
from windapp.report.document import Bullets, Card, Cards, Caution, Paragraph, Part, Picture, Title
from windapp.report.fonts import text_width
from windapp.report.grids import fitted
from windapp.report.plain import printable

_MOST_CARDS_IN_A_ROW = 5
_LONG_SENTENCE = 80  # letters
_CARD_SIZES = (15.0, 14.0, 13.0, 12.0, 11.0)
_LONG_PARAGRAPH = 300
# Labels that a reader cannot be expected to know: capitals, symbols and lone letters.
_ABBREVIATION = re.compile(r"\b[A-Z]{2,}|[A-Za-z][\d²*]|^[a-zA-Z]$|[α-ω]")


class Manuscript:
    def __init__(self, paper: look.Paper) -> None:
        self.parts: list[Part] = []
        self._width = paper.text_width
        self._figures = self._tables = self._chapters = self._appendices = self._sections = 0
        self._chapter = self._site = ""
        self._explained: set[str] = set()
        self._said: set[str] = set()
        self._elsewhere: set[str] = set()

    def title(self, text: str, level: int, *, appendix: bool = False, new_page: bool = False) -> str:
        """Add a heading, and return its number."""
        number = ""
        if level == 1:
            self._appendices += appendix
            self._chapters += not appendix
            self._sections = 0
            number = string.ascii_uppercase[self._appendices - 1] if appendix else str(self._chapters)
            self._chapter = number
        elif level == 2:
            self._sections += 1
            number = f"{self._chapter}.{self._sections}"
        self.parts.append(Title(" ".join(printable(text).split()), level, number, new_page))
        return number

    def paragraph(self, text: str, lead: str = "", *, introduces: bool = False) -> None:
        if text:
            self.parts.append(Paragraph(printable(text), printable(lead), introduces))

    def bullets(self, items: Iterable[str], *, small: bool = False) -> None:
        if texts := tuple(map(printable, items)):
            self.parts.append(Bullets(texts, small))

    def caution(self, text: str) -> None:
        self.parts.append(Caution(printable(text)))

    def notes(self, notes: Iterable[Note]) -> None:
        """Those that are new: plain notes as running text, then each warning on its own."""
        fresh = [(note.level, text) for note in notes if (text := self._new(note_text(note)))]
        paragraphs: list[str] = []
        for text in (text for level, text in fresh if level == "info"):
            # A sentence that opens with a number would run into one that ends with a number.
            if paragraphs and len(paragraphs[-1]) < _LONG_PARAGRAPH and text[0].isupper():
                paragraphs[-1] += f" {text}"
            else:
                paragraphs.append(text)
        for paragraph in paragraphs:
            self.paragraph(paragraph)
        for level, text in fresh:
            if level != "info":
                self.caution(text)

    def start_site(self, name: str) -> None:
        """Name a site, or none, in the captions that follow. Its notes are its own, even if worded alike."""
        self._site = f": {name}" if name else ""
        self._said.clear()

    def explain_elsewhere(self, text: str) -> None:
        """Keep the sentences of `text` out of all captions."""
        self._elsewhere.update(sentences(text))

    def add(self, block: Block) -> None:
        match block:
            case Heading():
                self.title(block.text, 3)
            case Text():
                self.paragraph(self._new(for_paper(block.text)))
            case Note():
                self.notes([block])
            case Figures():
                self._cards(block.items)
            case Table():
                self._table(block)
            case Buttons():
                pass
            case Beside():
                self._picture(block.plots)
            case _:
                self._picture((block,))

    def _new(self, text: str) -> str:
        if text in self._said:
            return ""
        self._said.add(text)
        return text

    def _caption(self, text: str) -> str:
        """A long explanation is given once. A short one, such as the channel and its height, each time."""
        wanted = (one for one in sentences(for_paper(text)) if one not in self._elsewhere)
        kept = (one for one in wanted if len(one) < _LONG_SENTENCE or self._new(one))
        return " ".join(kept)

    def _cards(self, figures: Sequence[Figure]) -> None:
        if not figures:
            return
        rows = math.ceil(len(figures) / _MOST_CARDS_IN_A_ROW)
        per_row = max(3, math.ceil(len(figures) / rows))
        room = self._width / per_row - 2 * look.CARD_PADDING
        cards = [_card(figure) for figure in figures]
        fitting = (
            size
            for size in _CARD_SIZES
            if all(
                text_width(card.value, size, True) + text_width(card.unit, look.SMALL_SIZE, True) <= room
                for card in cards
            )
        )
        self.parts.append(Cards(tuple(cards), per_row, next(fitting, _CARD_SIZES[-1])))

    def _table(self, table: Table) -> None:
        if not table.rows or not table.columns:
            return
        notes = [self._caption(table.caption)]
        for column in table.columns:
            if column.help and _ABBREVIATION.search(column.label) and column.label not in self._explained:
                self._explained.add(column.label)
                notes.append(sentence(f"{column.label}: {for_paper(column.help)}"))
        self._tables += 1
        table = replace(table, title=table.title + self._site)
        self.parts.extend(fitted(table, self._tables, self._width, " ".join(filter(None, notes))))

    def _picture(self, plots: Sequence[Plot]) -> None:
        self._figures += 1
        said = [sentences(plot.caption) for plot in plots]
        shared = [one for one in said[0] if all(one in others for others in said)]
        title, notes = plots[0].title, [self._caption(" ".join(shared))]
        if len(plots) > 1:
            letters = [f"({letter})" for letter in string.ascii_lowercase]
            title = "; ".join(f"{letter} {plot.title}" for letter, plot in zip(letters, plots, strict=False))
            for letter, own in zip(letters, said, strict=False):
                if text := self._caption(" ".join(one for one in own if one not in shared)):
                    notes.append(f"{letter} {text}")
        note = " ".join(notes).strip()
        self.parts.append(
            Picture(self._figures, printable(title + self._site), tuple(plots), printable(note))
        )


def _card(figure: Figure) -> Card:
    text = printable(quantity_text(figure.value, figure.unit, figure.digits))
    value = text.removesuffix(f" {figure.unit}")
    return Card(
        printable(figure.label), value, text[len(value) :], tuple(map(printable, figure_details(figure)))
    )
