"""The vocabulary of a page. All text is plain text, never markup."""

from dataclasses import dataclass
from datetime import datetime

from windapp.base.notes import Action, Note
from windapp.pages.charts import Chart, HeatMap, Rose, Timeline

Cell = float | int | str | None  # None, NaN and infinity are shown as a dash


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Text:
    text: str


@dataclass(frozen=True)
class Figure:
    label: str
    value: Cell
    unit: str = ""  # exactly "m/s" for a speed, which is then shown in the user's unit
    digits: int = 2
    help: str = ""
    detail: str = ""  # a short line under the value
    interval: tuple[float, float] | None = None  # 95%, in the same unit


@dataclass(frozen=True)
class Figures:
    """Headline numbers, side by side."""

    items: tuple[Figure, ...]
    chain: bool = False  # each is a step that leads to the next


@dataclass(frozen=True)
class Column:
    label: str
    unit: str = ""
    digits: int = 2  # after the point; negative for that many significant digits
    help: str = ""


@dataclass(frozen=True)
class Row:
    cells: tuple[Cell, ...]
    key: str = ""  # selecting the row highlights the chart layers that have this key
    colour: str = ""  # a swatch before the row's name
    strong: bool = False
    reason: str = ""  # shown in place of the cells that the row lacks
    span: tuple[datetime, datetime] | None = None  # selecting the row shows this span in the timeline
    actions: tuple[Action, ...] = ()  # offered while the row is selected


@dataclass(frozen=True)
class Table:
    title: str
    columns: tuple[Column, ...]
    rows: tuple[Row, ...]
    caption: str = ""  # how to read it


@dataclass(frozen=True)
class Buttons:
    """On screen only."""

    actions: tuple[Action, ...]


Plot = Chart | HeatMap | Rose | Timeline


@dataclass(frozen=True)
class Beside:
    """Two or three small plots in a row."""

    plots: tuple[Plot, ...]


Block = Heading | Text | Note | Figures | Table | Buttons | Beside | Plot
