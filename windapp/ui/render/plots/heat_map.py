"""A grid of coloured cells, with its colour bar."""

import math

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetrics, QLinearGradient, QPainter
from PySide6.QtWidgets import QWidget

from windapp.base.arrays import Floats
from windapp.pages.charts import HeatMap
from windapp.pages.text import cell_text, label_with_unit, quantity_text
from windapp.ui.render import theme
from windapp.ui.render.plots.canvas import Canvas, Range
from windapp.ui.render.plots.ticks import Tick, ticks

# Yellow-green-blue, from Cynthia Brewer's ColorBrewer.
_SEQUENTIAL = pg.ColorMap(None, ["#edf8b1", "#c7e9b4", "#7fcdbb", "#41b6c4", "#1d91c0", "#225ea8"])
_DIVERGING = {  # by whether the theme is dark: zero is near the colour of the paper
    False: pg.ColorMap(None, ["#2166ac", "#92c5de", "#f1f1f1", "#f4a582", "#b2182b"]),
    True: pg.ColorMap(None, ["#8cc8f5", "#2f6c9e", "#35383e", "#a5492f", "#ffa982"]),
}
_BAR_GAP, _BAR_WIDTH = 12, 12
_LEAST_RULED_CELL = 9


class HeatMapCanvas(Canvas):
    plot: HeatMap

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.view.invertY(True)
        self.left, self.bottom = self.add_axis("left", self.view), self.add_axis("bottom", self.view)
        self.image = pg.ImageItem(axisOrder="row-major")
        self.view.addItem(self.image, ignoreBounds=True)
        self.add_overlay(self._paint_over, 10)

    def draw(self) -> None:
        heat = self.plot
        rows, columns = heat.values.shape
        self.left.describe(heat.y, grid=False)
        self.bottom.describe(heat.x, grid=False)
        self.home = ((-0.5, max(columns, 1) - 0.5), (-0.5, max(rows, 1) - 0.5))
        self.least_height = min(16 * rows + 60, 420)
        self._map = _DIVERGING[theme.current().dark] if heat.diverging else _SEQUENTIAL
        values = _scaled(heat, heat.values)
        self.levels = low, high = _levels(heat, values)
        self._colours = self._map.map(np.nan_to_num((values - low) / (high - low)).clip(0, 1), mode="byte")
        self._colours[~np.isfinite(values)] = 0
        self.image.setVisible(bool(values.size))
        if values.size:
            self.image.setImage(self._colours, autoLevels=False, levels=None)
            self.image.setRect(QRectF(-0.5, -0.5, columns, rows))

    def subject(self) -> object:
        return self.plot.x, self.plot.y

    def least_span(self, home: Range) -> float:
        return 1.0

    def arrange(self) -> None:
        metrics = self.left.metrics
        labels = max(
            (metrics.horizontalAdvance(text) for _, text in self._bar_ticks(self.height())), default=0
        )
        self.frame(self.left, self.bottom, _BAR_GAP + _BAR_WIDTH + labels + metrics.height() + 14)

    def preferred_height(self, width: int) -> int:
        rows = len(self.plot.values)
        return max(rows * (26 if rows <= 12 else 20), 130) + 44 + self.bottom.extra_height(width * 0.65)

    def readout(self, position: QPointF) -> str:
        heat, data = self.plot, self.data_at(position)
        row, column = round(data.y()), round(data.x())
        rows, columns = heat.values.shape
        if not (self.view.geometry().contains(position) and 0 <= row < rows and 0 <= column < columns):
            return ""
        names = [
            axis.categories[at] for axis, at in ((heat.y, row), (heat.x, column)) if at < len(axis.categories)
        ]
        value = quantity_text(float(heat.values[row, column]), heat.scale.unit, heat.digits)
        return f"{', '.join(names)}\n{heat.scale.label}: {value}"

    def cell_labels(self) -> dict[tuple[int, int], str]:
        """The values of the cells in sight, or none if they do not all fit."""
        metrics, (width, height) = QFontMetrics(theme.font(0.87)), self._cell_size()
        if height < metrics.ascent() + 1 or width < metrics.horizontalAdvance("0") + 3:
            return {}
        columns, rows = self._in_sight()
        values = self.plot.values
        labels = {
            (row, column): cell_text(float(values[row, column]), self.plot.digits)
            for row in rows
            for column in columns
            if math.isfinite(values[row, column])
        }
        return (
            labels
            if metrics.horizontalAdvance(max(labels.values(), key=len, default="")) + 3 <= width
            else {}
        )

    def _cell_size(self) -> tuple[float, float]:
        (left, right), (top, bottom) = self.ranges()
        return self.view.width() / (right - left), self.view.height() / (bottom - top)

    def _in_sight(self) -> list[range]:
        return [
            range(max(round(low), 0), min(round(high) + 1, count))
            for (low, high), count in zip(self.ranges(), self.plot.values.shape[::-1], strict=True)
        ]

    def _bar_ticks(self, length: float) -> list[Tick]:
        return ticks(self.plot.scale, *self.levels, length, lambda _: 1.5 * self.left.metrics.height())

    def _paint_over(self, painter: QPainter) -> None:
        self._paint_bar(painter)
        area, (width, height) = self.view.geometry(), self._cell_size()
        corner = self.view.mapViewToScene(QPointF(-0.5, -0.5))
        columns, rows = self._in_sight()
        painter.setClipRect(area)
        paper = theme.current().paper
        for column in columns[1:] if width >= _LEAST_RULED_CELL else ():
            painter.fillRect(
                QRectF(round(corner.x() + column * width - 0.5), area.top(), 1, area.height()), paper
            )
        for row in rows[1:] if height >= _LEAST_RULED_CELL else ():
            painter.fillRect(
                QRectF(area.left(), round(corner.y() + row * height - 0.5), area.width(), 1), paper
            )
        painter.setFont(theme.font(0.87))
        bright = self._colours[..., :3] @ np.array([0.299, 0.587, 0.114]) > 135
        inks = QColor("white"), QColor("#111111")
        for (row, column), text in self.cell_labels().items():
            painter.setPen(inks[int(bright[row, column])])
            cell = QRectF(corner.x() + column * width, corner.y() + row * height, width, height)
            painter.drawText(cell, Qt.AlignmentFlag.AlignCenter, text)

    def _paint_bar(self, painter: QPainter) -> None:
        look, area, metrics = theme.current(), self.view.geometry(), self.left.metrics
        bar = QRectF(area.right() + _BAR_GAP, area.top(), _BAR_WIDTH, area.height())
        gradient = QLinearGradient(bar.bottomLeft(), bar.topLeft())
        for share in np.linspace(0, 1, 17):
            gradient.setColorAt(share, self._map.map(share, mode="qcolor"))
        painter.fillRect(bar, gradient)
        painter.setFont(theme.small_font())
        painter.setPen(look.soft_ink)
        low, high = self.levels
        for value, text in self._bar_ticks(bar.height()):
            y = bar.bottom() - (value - low) / (high - low) * bar.height()
            painter.drawLine(QPointF(bar.right(), y), QPointF(bar.right() + 2, y))
            painter.drawText(QPointF(bar.right() + 5, y + metrics.capHeight() / 2), text)
        title = label_with_unit(self.plot.scale.label, self.plot.scale.unit)
        length = max(bar.height() + 12, min(metrics.horizontalAdvance(title) + 2, self.height()))
        painter.save()
        painter.setPen(look.ink)
        painter.translate(self.width() - metrics.height(), length + 2)
        painter.rotate(-90)
        text = metrics.elidedText(title, Qt.TextElideMode.ElideMiddle, int(length))
        painter.drawText(QRectF(0, 0, length, metrics.height()), Qt.AlignmentFlag.AlignCenter, text)
        painter.restore()


def _scaled(heat: HeatMap, values: Floats) -> Floats:
    return np.log10(np.where(values > 0, values, np.nan)) if heat.scale.log else values


def _levels(heat: HeatMap, values: Floats) -> Range:
    known = values[np.isfinite(values)]
    given = _scaled(heat, np.array([heat.scale.low, heat.scale.high], dtype=np.float64))
    low, high = np.where(np.isnan(given), (known.min(), known.max()) if known.size else (0, 1), given)
    if heat.diverging:
        reach = float(max(abs(low), abs(high))) or 1.0
        return -reach, reach
    if high - low > 1e-9 * abs(high):
        return float(low), float(high)
    margin = float(abs(high)) * 0.05 or 1.0
    return float(high) - margin * np.isnan(given[0]), float(max(low, high)) + margin
