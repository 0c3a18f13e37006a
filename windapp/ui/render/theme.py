"""Colours, fonts and line styles, all derived from the application's palette and font."""

from dataclasses import dataclass
from functools import lru_cache

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QFont, QIcon, QPainter, QPalette, QPen, QPixmap
from PySide6.QtWidgets import QApplication

from windapp.pages import palette
from windapp.pages.charts import Dash

# Lengths of stroke and gap, in pen widths.
_DASH_PATTERNS: dict[Dash, list[float]] = {
    "dash": [3.5, 2],
    "dot": [1, 1.6],
    "dashdot": [4.5, 1.6, 1, 1.6],
    "longdash": [7.5, 2.2],
}
SWATCH_WIDTH = 26
_SWATCH_HEIGHT = 14


@dataclass(frozen=True, eq=False)
class Theme:
    dark: bool
    paper: QColor
    ink: QColor
    soft_ink: QColor  # captions, units and tick labels
    backdrop: QColor  # measured histograms
    rule: QColor
    grid: QColor
    tile: QColor
    accent: QColor

    def colour(self, name: str, opacity: float = 1.0) -> QColor:
        """A page's colour: "#rrggbb", or INK or MUTED of the palette."""
        colour = QColor({palette.INK: self.ink, palette.MUTED: self.backdrop}.get(name, name))
        colour.setAlphaF(opacity)
        return colour

    def stroke(self, name: str, opacity: float = 1.0) -> QColor:
        """As `colour`, for lines and markers, which would be lost in a backdrop's grey."""
        grey = mix(self.backdrop, self.ink, 0.3).name()
        return self.colour(grey if name == palette.MUTED else name, opacity)

    def tint(self, colour: QColor, share: float) -> QColor:
        return mix(self.paper, colour, share)


def current() -> Theme:
    colours, active = QApplication.palette(), QPalette.ColorGroup.Active
    return _theme(
        *(colours.color(active, role).rgb() for role in (QPalette.ColorRole.Base, QPalette.ColorRole.Text))
    )


@lru_cache(maxsize=4)
def _theme(paper_rgb: int, ink_rgb: int) -> Theme:
    paper, ink = QColor(paper_rgb), QColor(ink_rgb)
    dark = paper.lightness() < ink.lightness()
    slate = QColor("#a9b8cc" if dark else "#3b5068")
    return Theme(
        dark=dark,
        paper=paper,
        ink=ink,
        soft_ink=mix(mix(paper, ink, 0.7), slate, 0.2),
        backdrop=mix(paper, slate, 0.32),
        rule=mix(paper, slate, 0.24),
        grid=mix(paper, slate, 0.11),
        tile=mix(paper, slate, 0.08 if dark else 0.055),
        accent=QColor(palette.SKY if dark else "#1769a3"),
    )


def mix(first: QColor, second: QColor, share: float) -> QColor:
    """`first` with a `share` (0 to 1) of `second`."""
    ends = ((first.red(), second.red()), (first.green(), second.green()), (first.blue(), second.blue()))
    red, green, blue = (round(one + (other - one) * share) for one, other in ends)
    return QColor(red, green, blue)


def font(scale: float = 1.0, *, bold: bool = False) -> QFont:
    scaled = QApplication.font()
    if scaled.pointSizeF() > 0:
        scaled.setPointSizeF(scaled.pointSizeF() * scale)
    else:
        scaled.setPixelSize(round(scaled.pixelSize() * scale))
    scaled.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
    return scaled


def small_font() -> QFont:
    return font(0.93)


def line_pen(colour: QColor, dash: Dash = "solid", width: float = 2.0) -> QPen:
    pen = QPen(colour, width)
    pen.setCapStyle(Qt.PenCapStyle.FlatCap)
    if dash != "solid":
        pen.setDashPattern(_DASH_PATTERNS[dash])
    return pen


def swatch_icon(colour: str, dash: Dash = "solid") -> QIcon:
    """A short stretch of a curve, `SWATCH_WIDTH` wide. Make it again when the palette changes."""
    icon = QIcon()
    for ratio in (1, 2, 3):
        pixmap = QPixmap(SWATCH_WIDTH * ratio, _SWATCH_HEIGHT * ratio)
        pixmap.setDevicePixelRatio(ratio)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            painter.setPen(line_pen(current().colour(colour), dash))
            painter.drawLine(QPointF(0, _SWATCH_HEIGHT / 2), QPointF(SWATCH_WIDTH, _SWATCH_HEIGHT / 2))
        icon.addPixmap(pixmap)
        icon.addPixmap(pixmap, QIcon.Mode.Selected)
    return icon
