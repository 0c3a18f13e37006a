"""Paints the flagged spans of a timeline's panel."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QImage, QPainter

from windapp.pages.charts import Shading, Trace
from windapp.pages.envelope import covered_columns, time_seconds
from windapp.ui.render import theme

SHADE = 0.26
_LEAST_WIDTH = 3
_LANE, _LANE_EDGE = 4, 2


def lanes_height(traces: Sequence[Trace]) -> int:
    return (_LANE + _LANE_EDGE + 1) * sum(bool(trace.shadings) for trace in traces[1:])


def paint_shadings(
    painter: QPainter, shadings: Sequence[Shading], area: QRectF, span: tuple[float, float]
) -> None:
    for shading in shadings:
        _paint_spans(painter, shading, theme.current().colour(shading.colour, SHADE), area, span)


def paint_lanes(painter: QPainter, traces: Sequence[Trace], area: QRectF, span: tuple[float, float]) -> None:
    """The flags of all but the first trace, each in a thin lane along the top, edged in its own colour.

    Shading the whole panel for a dead neighbour would make a sound channel look excluded.
    """
    look, lane = theme.current(), QRectF(area.left(), area.top(), area.width(), _LANE)
    for trace in traces[1:]:
        edge = QRectF(lane.left(), lane.bottom(), lane.width(), _LANE_EDGE)
        for shading in trace.shadings:
            _paint_spans(painter, shading, look.colour(shading.colour, 2 * SHADE), lane, span)
            _paint_spans(painter, shading, look.colour(trace.colour), edge, span)
        lane.translate(0, (_LANE + _LANE_EDGE + 1) * bool(trace.shadings))


def _paint_spans(
    painter: QPainter, shading: Shading, colour: QColor, area: QRectF, span: tuple[float, float]
) -> None:
    """As one row of pixels, stretched: hundreds of thin, see-through rectangles paint far slower."""
    columns = int(area.width())
    runs = covered_columns(
        time_seconds(shading.starts), time_seconds(shading.stops), *span, columns, _LEAST_WIDTH
    )
    if len(runs):
        lengths = np.diff(runs.ravel(), prepend=0, append=columns)
        row = np.repeat(np.arange(len(lengths), dtype=np.uint32) % 2 * colour.rgba(), lengths)
        image = QImage(row.data, columns, 1, QImage.Format.Format_ARGB32)
        painter.drawImage(area, image.convertToFormat(QImage.Format.Format_ARGB32_Premultiplied))
