"""The vocabulary of plots. pyqtgraph draws it on screen and matplotlib on paper."""

from dataclasses import dataclass
from typing import Literal

from windapp.base.arrays import Floats, Times

Dash = Literal["solid", "dash", "dot", "dashdot", "longdash"]
Marker = Literal["", "circle", "square", "triangle", "diamond", "cross"]


@dataclass(frozen=True)
class Axis:
    label: str
    unit: str = ""  # exactly "m/s" for a speed, which is then shown in the user's unit
    low: float | None = None
    high: float | None = None
    log: bool = False
    categories: tuple[str, ...] = ()  # names of the positions 0, 1, 2...
    whole: bool = False  # ticks at whole numbers only, written plainly: years, hours


@dataclass(frozen=True, eq=False)
class Line:
    label: str  # "" leaves a layer out of the legend
    x: Floats
    y: Floats  # NaN breaks the line
    colour: str  # "#rrggbb", or INK or MUTED of the palette
    dash: Dash = "solid"
    marker: Marker = ""
    key: str = ""


@dataclass(frozen=True, eq=False)
class Bars:
    label: str
    x: Floats  # centres; bars that stand side by side come already shifted
    y: Floats
    width: float | Floats
    colour: str
    key: str = ""


@dataclass(frozen=True, eq=False)
class Points:
    label: str
    x: Floats  # a few thousand at most
    y: Floats
    colour: str
    marker: Marker = "circle"
    key: str = ""


@dataclass(frozen=True, eq=False)
class Band:
    label: str
    x: Floats
    low: Floats
    high: Floats
    colour: str
    key: str = ""


Layer = Line | Bars | Points | Band


@dataclass(frozen=True, eq=False)
class Chart:
    title: str
    x: Axis
    y: Axis
    layers: tuple[Layer, ...]
    caption: str = ""  # how to read it


@dataclass(frozen=True, eq=False)
class HeatMap:
    title: str
    x: Axis  # its categories name the columns
    y: Axis  # its categories name the rows, from the top
    values: Floats  # rows x columns; NaN is left blank
    scale: Axis  # what the colour means
    digits: int = 1
    diverging: bool = False  # centred on zero
    caption: str = ""


@dataclass(frozen=True, eq=False)
class Petals:
    label: str
    values: Floats  # by sector, clockwise from north
    colour: str


@dataclass(frozen=True, eq=False)
class Rose:
    title: str
    scale: Axis
    stacks: tuple[Petals, ...]  # stacked outwards
    caption: str = ""


@dataclass(frozen=True, eq=False)
class Shading:
    """Flagged spans of one trace."""

    label: str
    starts: Times
    stops: Times
    colour: str


@dataclass(frozen=True, eq=False)
class Trace:
    channel: str
    values: Floats  # row for row with the timeline's times; may be millions long, and is never copied
    colour: str
    shadings: tuple[Shading, ...] = ()


@dataclass(frozen=True, eq=False)
class Panel:
    y: Axis
    traces: tuple[Trace, ...]
    dots: bool = False  # for directions, where a line would sweep across north
    factor: float = 1.0  # shown value = value x factor + offset
    offset: float = 0.0


@dataclass(frozen=True, eq=False)
class Timeline:
    """Panels stacked on one time axis. Renderers keep peaks, and break the line at gaps."""

    title: str
    times: Times | None  # None for a bare column, which is drawn against its row numbers
    step_s: int | None
    panels: tuple[Panel, ...]
    caption: str = ""
