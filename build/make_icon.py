"""Draw resources/icon.png: a turbine above a Weibull curve. Packaging makes .ico and .icns from it."""

import math
from pathlib import Path

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QLinearGradient, QPainter, QPainterPath, QPolygonF, QTransform

ICON = Path(__file__).resolve().parent.parent / "resources" / "icon.png"
SIDE = 1024
TILE = QRectF(64, 64, 896, 896)
HUB = QPointF(610, 410)


def gradient(top: str, bottom: str, from_y: float) -> QLinearGradient:
    shade = QLinearGradient(0, from_y, 0, TILE.bottom())
    shade.setColorAt(0, QColor(top))
    shade.setColorAt(1, QColor(bottom))
    return shade


def closed(points: list[QPointF]) -> QPainterPath:
    path = QPainterPath()
    path.addPolygon(QPolygonF(points))
    path.closeSubpath()
    return path


def weibull_hill(k: float = 2.0) -> QPainterPath:
    points = []
    for step in range(201):
        x = 2.5 * step / 200
        density = k * x ** (k - 1) * math.exp(-(x**k))
        points.append(QPointF(TILE.left() + TILE.width() * step / 200, 860 - 350 * density))
    return closed([*points, TILE.bottomRight(), TILE.bottomLeft()])


def blade(degrees: float) -> QPainterPath:
    path = QPainterPath(QPointF(-20, 0))
    path.cubicTo(-24, -100, -20, -220, -8, -296)
    path.quadTo(0, -312, 8, -296)
    path.cubicTo(30, -220, 78, -96, 20, 0)
    return QTransform().translate(HUB.x(), HUB.y()).rotate(degrees).map(path)


def draw() -> QImage:
    image = QImage(SIDE, SIDE, QImage.Format.Format_ARGB32)
    image.fill(Qt.GlobalColor.transparent)
    tile = QPainterPath()
    tile.addRoundedRect(TILE, 200, 200)
    x, y = HUB.x(), HUB.y()
    tower = closed([QPointF(x - 16, y), QPointF(x + 16, y), QPointF(x + 34, 900), QPointF(x - 34, 900)])
    white = QColor("white")
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.fillPath(tile, gradient("#0b3c73", "#1479c4", TILE.top()))
        painter.fillPath(tower, QColor("#dcebf7"))
        painter.fillPath(tile.intersected(weibull_hill()), gradient("#5fe3c4", "#12a594", 560))
        for degrees in (20, 140, 260):
            painter.fillPath(blade(degrees), white)
        painter.setBrush(white)
        painter.drawEllipse(HUB, 46, 46)
        painter.setBrush(QColor("#0f5394"))
        painter.drawEllipse(HUB, 17, 17)
    return image


if __name__ == "__main__":
    draw().save(str(ICON))
