"""A finished report, in the terms that the PDF and the Word file both print. All text is plain text."""

from dataclasses import dataclass
from typing import NamedTuple

from windapp.pages.content import Plot
from windapp.report.look import Paper


@dataclass(frozen=True)
class Title:
    """A heading. Those of levels 1 and 2 are listed in the contents."""

    text: str
    level: int = 1
    number: str = ""  # such as "2", "2.1" or "A"
    new_page: bool = False


@dataclass(frozen=True)
class Paragraph:
    text: str
    lead: str = ""  # a few words in bold before the text
    introduces: bool = False  # kept on one page with what follows


@dataclass(frozen=True)
class Caution:
    """A warning, set apart from the running text."""

    text: str
    lead: str = "Warning."


@dataclass(frozen=True)
class Bullets:
    items: tuple[str, ...]
    small: bool = False


class Card(NamedTuple):
    label: str
    value: str
    unit: str  # with the space before it
    details: tuple[str, ...]


@dataclass(frozen=True)
class Cards:
    """Headline numbers, in rows."""

    items: tuple[Card, ...]
    per_row: int
    size: float  # of the values


class GridRow(NamedTuple):
    cells: tuple[str, ...]  # if fewer than the columns, the last is text that spans the rest
    strong: bool = False


@dataclass(frozen=True)
class Grid:
    """A table as text, fitted to the page. One that is too wide is continued in further grids."""

    number: int
    title: str
    header: tuple[str, ...]
    rows: tuple[GridRow, ...]
    widths: tuple[float, ...]
    numeric: tuple[bool, ...]  # set flush right
    indents: tuple[float, ...]  # that part text from the numbers on its left
    size: float
    note: str = ""
    continued: bool = False

    @property
    def short(self) -> bool:
        """Whether it is kept on one page."""
        return len(self.rows) <= 14


@dataclass(frozen=True, eq=False)
class Picture:
    number: int
    title: str
    plots: tuple[Plot, ...]
    note: str = ""


@dataclass(frozen=True)
class Contents:
    """The list of headings, on a page of its own."""


Part = Title | Paragraph | Caution | Bullets | Cards | Grid | Picture | Contents


class Logo(NamedTuple):
    png: bytes
    width: float
    height: float


@dataclass(frozen=True)
class Cover:
    title: str
    site: str
    facts: tuple[tuple[str, str], ...]  # such as ("Client", ...)
    author: str
    site_size: float
    header: str  # of every later page
    footer: str
    logo: Logo | None = None


@dataclass(frozen=True, eq=False)
class Document:
    paper: Paper
    cover: Cover
    parts: tuple[Part, ...]
