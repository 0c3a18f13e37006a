"""Paints a long series at a cost that depends on the pixels, not on the rows."""

import weakref
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter, QPen

from windapp.base.arrays import Floats, Ints
from windapp.pages import envelope
from windapp.pages.charts import Panel, Trace
from windapp.ui.render import theme

MOST_DIRECT_ROWS = 120_000  # more than this are indexed on a worker thread
_MOST_DOTS = 5000
_MOST_JOINED_PER_PIXEL = 1.0

_indexer = ThreadPoolExecutor(1, thread_name_prefix="timeline")
_indexes: dict[object, Future[envelope.BlockExtremes]] = {}


def index_of(values: Floats) -> Future[envelope.BlockExtremes]:
    """Made once for each stretch of memory, whichever view of it a page brings, and dropped with it."""
    owner = values
    while isinstance(owner.base, np.ndarray):
        owner = owner.base
    key = id(owner), values.ctypes.data, values.shape, values.strides
    if key not in _indexes:
        _indexes[key] = _indexer.submit(envelope.block_extremes, values)
        weakref.finalize(owner, _indexes.pop, key, None)
    return _indexes[key]


@dataclass(frozen=True)
class Window:
    """The stretch of a timeline that is in sight, cut into columns of pixels."""

    seconds: Ints | None
    step: int | None
    low: float
    high: float
    edges: Ints

    @classmethod
    def of(
        cls, seconds: Ints | None, rows: int, step: int | None, low: float, high: float, columns: int
    ) -> "Window":
        edges = envelope.first_rows(seconds, rows, np.linspace(low, high, max(columns, 1) + 1))
        return cls(seconds, step, low, high, edges)

    def positions(self, rows: slice) -> Floats:
        if self.seconds is None:
            return np.arange(rows.start, rows.stop, rows.step or 1) + 1.0
        return self.seconds[rows].astype(np.float64)


@dataclass(frozen=True)
class Shape:
    """What to paint for one trace: strokes between the points that `joins`, and dots at the others."""

    x: Floats
    y: Floats
    joins: np.ndarray
    columns: int = 0  # if there are any, the strokes are upright, one for each column of pixels


def shape_of(trace: Trace, panel: Panel, window: Window) -> Shape:
    values, edges = trace.values, window.edges
    count = int(edges[-1] - edges[0])
    indexed = count <= MOST_DIRECT_ROWS or index_of(values).done()
    if panel.dots or not indexed:
        # A power of two keeps the same rows in sight while panning.
        stride = 1 << (count // _MOST_DOTS).bit_length()
        rows = slice(int(edges[0]) // stride * stride, int(edges[-1]), stride)
        x, y = window.positions(rows), values[rows]
        joins, columns = np.zeros(len(x), dtype=bool), 0
    elif count <= _MOST_JOINED_PER_PIXEL * len(edges):
        rows = slice(max(int(edges[0]) - 1, 0), min(int(edges[-1]) + 1, len(values)))
        x, y = window.positions(rows), values[rows]
        joins, columns = envelope.joins_next(x, y, window.step), 0
    else:
        extremes = index_of(values).result() if count > MOST_DIRECT_ROWS else None
        y = np.column_stack(envelope.joined(envelope.envelope(values, edges, extremes))).ravel()
        centres = window.low + (np.arange(len(edges) - 1) + 0.5) * (window.high - window.low) / (
            len(edges) - 1
        )
        x, joins, columns = np.repeat(centres, 2), np.arange(len(y)) % 2 == 0, len(centres)
    known = np.isfinite(y)
    if columns:
        known = np.repeat(known[::2] & known[1::2], 2)
    return Shape(x[known], y[known] * panel.factor + panel.offset, joins[known], columns)


def paint_shape(
    painter: QPainter, shape: Shape, colour: QColor, area: QRectF, ranges: list[list[float]]
) -> None:
    if not len(shape.x):
        return
    (left, right), (low, high) = ranges
    x = area.left() + (shape.x - left) * (area.width() / (right - left))
    y = area.bottom() - np.clip((shape.y - low) / (high - low), -100, 100) * area.height()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, not shape.columns and bool(shape.joins.any()))
    if shape.columns:
        painter.setPen(theme.line_pen(colour, width=area.width() / shape.columns))
        lines = pg.Qt.internals.PrimitiveArray(pg.QtCore.QLineF, 4)
        lines.resize(len(x) // 2)
        lines.ndarray()[:] = np.column_stack(
            (x[::2], np.fmax(y[::2], y[1::2]) + 0.5, x[::2], np.fmin(y[::2], y[1::2]) - 0.5)
        )
        painter.drawLines(*lines.drawargs())
        return
    sparse = len(x) < area.width() / 8
    if shape.joins.any():
        path = pg.arrayToQPath(x, y, connect=shape.joins, finiteCheck=False)
        painter.strokePath(path, QPen(colour, 1 if sparse else 0))  # 0 is the thinnest, and far quicker

    dots = np.ones(len(x), dtype=bool) if sparse else ~shape.joins & ~np.roll(shape.joins, 1)
    size = 3.0 if sparse else 2.0 if len(x) < _MOST_DOTS / 3 else 1.5
    squares = pg.Qt.internals.PrimitiveArray(QRectF, 4)
    squares.resize(int(dots.sum()))
    if dots.any():
        squares.ndarray()[:, :2] = np.column_stack((x[dots], y[dots])) - size / 2
        squares.ndarray()[:, 2:] = size
        painter.setPen(pg.mkPen(None))
        painter.setBrush(colour)
        painter.drawRects(*squares.drawargs())
