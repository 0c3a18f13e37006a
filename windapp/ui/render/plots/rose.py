"""Petals by direction, stacked outwards from the centre."""

import math

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFontMetrics, QPainter, QPainterPath, QPen
from PySide6.QtWidgets import QWidget

from windapp.base.arrays import Floats
from windapp.engine.sectors import sector_index, sector_labels
from windapp.pages.charts import Rose
from windapp.pages.text import label_with_unit
from windapp.ui.render import theme
from windapp.ui.render.plots.canvas import Canvas, Range
from windapp.ui.render.plots.legend import Entry
from windapp.ui.render.plots.ticks import Tick, ticks, value_text

_COMPASS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")
_REACH = 1.17  # of the view, in radii of the outer ring: room for the compass points
_PETAL_SHARE = 0.9
_ARC_POINTS = 9


class RoseCanvas(Canvas):
    """The outer ring has radius 1, and north is up."""

    plot: Rose
    least_height = 230

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAntialiasing(True)
        self.home = ((-_REACH, _REACH), (-_REACH, _REACH))
        self.add_overlay(self._paint_rings, -1000)
        self.add_overlay(self._paint_petals, 5)
        self.add_overlay(self._paint_labels, 10)
        self._keys: frozenset[str] = frozenset()

    def draw(self) -> None:
        stacks = np.array([stack.values for stack in self.plot.stacks] or [np.zeros(1)])
        self._values = np.nan_to_num(stacks, posinf=0).clip(0)
        tops = np.cumsum(self._values, axis=0)
        self._rings = _rings(self.plot, float(tops.max(initial=0)))
        outer = self._rings[-1][0]
        self._petals = [
            _petals((top - own) / outer, top / outer) for top, own in zip(tops, self._values, strict=True)
        ]

    def arrange(self) -> None:
        side = max(min(self.width(), self.height() - QFontMetrics(theme.small_font()).height()), 10)
        self.view.setGeometry(QRectF((self.width() - side) // 2, 0, side, side))

    def preferred_height(self, width: int) -> int:
        return min(width + 16, 340)

    def set_zoom(self, zoom: tuple[Range, Range] | None) -> None:
        if zoom is not None:  # circles stay round
            half = max(high - low for low, high in zoom) / 2
            x, y = (sum(ends) / 2 for ends in zoom)
            zoom = (x - half, x + half), (y - half, y + half)
        super().set_zoom(zoom)

    def legend_entries(self) -> list[Entry]:
        return [
            Entry(stack.label, stack.colour, "area", key=f"label:{stack.label}") for stack in self.plot.stacks
        ]

    def highlight(self, keys: frozenset[str]) -> None:
        if keys != self._keys:
            self._keys = keys
            self.redraw()

    def readout(self, position: QPointF) -> str:
        data, count = self.data_at(position), self._values.shape[1]
        if math.hypot(data.x(), data.y()) > 1 or not count:
            return ""
        sector = int(sector_index(np.array([math.degrees(math.atan2(data.x(), data.y())) % 360]), count)[0])
        values = self._values[:, sector]
        lines = [f"{sector_labels(count)[sector]}: {value_text(self.plot.scale, values.sum())}"]
        if len(values) > 1:
            pairs = zip(self.plot.stacks, values, strict=True)
            lines += [f"{stack.label}: {value_text(self.plot.scale, value)}" for stack, value in pairs]
        return "\n".join(lines)

    def _at(self, bearing_deg: float, radius: float) -> QPointF:
        angle = math.radians(bearing_deg)
        return self.view.mapViewToScene(QPointF(radius * math.sin(angle), radius * math.cos(angle)))

    def _paint_rings(self, painter: QPainter) -> None:
        painter.setClipRect(self.view.geometry())
        painter.setPen(theme.current().rule)
        centre = self._at(0, 0)
        for value, _ in self._rings:
            radius = self._at(90, value / self._rings[-1][0]).x() - centre.x()
            painter.drawEllipse(centre, radius, radius)
        painter.setPen(theme.current().grid)
        for bearing in range(0, 360, 45):
            painter.drawLine(centre, self._at(bearing, 1))

    def _paint_petals(self, painter: QPainter) -> None:
        look, to_pixels = theme.current(), self.view.childGroup.sceneTransform()
        chosen = [entry.key in self._keys for entry in self.legend_entries()]
        painter.setClipRect(self.view.geometry())
        painter.setPen(QPen(look.paper, 0.6))
        for stack, petals, is_chosen in zip(self.plot.stacks, self._petals, chosen, strict=False):
            painter.setBrush(look.colour(stack.colour, 0.2 if any(chosen) and not is_chosen else 1.0))
            painter.drawPath(to_pixels.map(petals))

    def _paint_labels(self, painter: QPainter) -> None:
        look, scale = theme.current(), self.plot.scale
        painter.setFont(theme.small_font())
        painter.setPen(look.ink)
        metrics = painter.fontMetrics()
        title = metrics.elidedText(
            label_with_unit(scale.label, scale.unit), Qt.TextElideMode.ElideMiddle, self.width()
        )
        painter.drawText(self.rect(), Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignBottom, title)
        painter.setClipRect(self.view.geometry())
        box = QRectF(0, 0, 60, metrics.height())
        for at, name in enumerate(_COMPASS):
            painter.setPen(look.soft_ink if at % 2 else look.ink)
            box.moveCenter(self._at(45 * at, 1.12 if at % 2 else 1.09))
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, name)
        bearing = self._emptiest_bearing()
        for value, text in self._rings:
            text += "%" * (scale.unit == "%")
            box = QRectF(0, 0, metrics.horizontalAdvance(text) + 4, metrics.ascent())
            box.moveCenter(self._at(bearing, value / self._rings[-1][0]))
            painter.fillRect(box, look.colour(look.paper.name(), 0.8))
            painter.setPen(look.soft_ink)
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, text)

    def _emptiest_bearing(self) -> float:
        """Between two compass points, and steep enough for the rings' labels to clear each other."""
        totals, bearings = self._values.sum(axis=0), np.array([22.5, 157.5, 202.5, 337.5])
        return float(bearings[totals[sector_index(bearings, len(totals))].argmin()]) if len(totals) else 22.5


def _rings(rose: Rose, longest: float) -> list[Tick]:
    """Three to five rings at round values, the last beyond the longest petal."""
    longest = max(longest, rose.scale.high or 0) or 1.0
    found = ticks(rose.scale, 0, 2 * longest, 10, lambda _: 1)[1:]
    return found[: sum(value < longest * (1 - 1e-9) for value, _ in found) + 1]


def _petals(inner: Floats, outer: Floats) -> QPainterPath:
    path = QPainterPath()
    for sector in np.flatnonzero(outer > inner):
        angles = (sector + np.linspace(-0.5, 0.5, _ARC_POINTS) * _PETAL_SHARE) * 2 * np.pi / len(outer)
        angles = np.r_[angles, angles[::-1]]
        radii = np.repeat([outer[sector], inner[sector]], _ARC_POINTS)
        path.addPolygon(pg.functions.arrayToQPolygonF(radii * np.sin(angles), radii * np.cos(angles)))
        path.closeSubpath()
    return path
