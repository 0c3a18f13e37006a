"""Small widgets that several kinds of block share."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QPointF, QRect, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QFont, QFontMetrics, QPainter, QPaintEvent, QPalette, QPen, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea, QLabel, QPushButton, QSizePolicy, QToolButton, QWidget

from windapp.base.notes import Action
from windapp.ui.render import plain, theme

WRAPPED = Qt.TextFlag.TextWordWrap.value
_GAP = 6

# Polylines on a square of 14 pixels.
_GLYPHS: dict[str, tuple[tuple[tuple[float, float], ...], ...]] = {
    "copy": (((4, 4), (13, 4), (13, 13), (4, 13), (4, 4)), ((1, 10), (1, 1), (10, 1))),
    "save": (((7, 1), (7, 9)), ((3.5, 6), (7, 9.5), (10.5, 6)), ((1, 10), (1, 13), (13, 13), (13, 10))),
    "reset": (((1, 5), (1, 1), (5, 1)), ((9, 1), (13, 1), (13, 5)),
              ((13, 9), (13, 13), (9, 13)), ((5, 13), (1, 13), (1, 9))),
    "plus": (((2, 7), (12, 7)), ((7, 2), (7, 12))),
    "minus": (((2, 7), (12, 7)),),
    "flag": (((3, 13), (3, 1), (12, 1), (9.5, 4.5), (12, 8), (3, 8)),),
    "down": (((3, 5), (7, 9), (11, 5)),),
    "up": (((3, 9), (7, 5), (11, 9)),),
}  # fmt: skip


# Greys that suit a light or a dark background.
_SLIM_BAR = """
QScrollBar { background: transparent; border: none; margin: 0; }
QScrollBar:vertical { width: 12px; }
QScrollBar:horizontal { height: 12px; }
QScrollBar::handle { background: rgba(128, 136, 148, 130); border-radius: 3px; margin: 3px; }
QScrollBar::handle:vertical { min-height: 36px; }
QScrollBar::handle:horizontal { min-width: 36px; }
QScrollBar::handle:hover { background: rgba(128, 136, 148, 220); }
QScrollBar::add-line, QScrollBar::sub-line { width: 0; height: 0; }
QScrollBar::add-page, QScrollBar::sub-page { background: transparent; }
"""


def slim_scroll_bars(area: QAbstractScrollArea) -> None:
    for bar in (area.verticalScrollBar(), area.horizontalScrollBar()):
        bar.setStyleSheet(_SLIM_BAR)


def wrapped_height(metrics: QFontMetrics, text: str, width: int) -> int:
    return metrics.boundingRect(QRect(0, 0, max(width, 1), 0), WRAPPED, text).height() if text else 0


class Label(QLabel):
    """Wrapped plain text that can be selected with the mouse."""

    def __init__(self, parent: QWidget, font: QFont | None = None, *, soft: bool = False) -> None:
        self._soft = soft
        super().__init__(parent)
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        if font is not None:
            self.setFont(font)
        self._recolour()

    def place(self, left: int, top: int, width: int, least_height: int = 0) -> int:
        """Take the height that the text needs at this width, and return it."""
        height = max(self.heightForWidth(width) if self.text() else 0, least_height)
        self.setGeometry(left, top, width, height)
        return height

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._recolour()
        super().changeEvent(event)

    def _recolour(self) -> None:
        colour = theme.current().soft_ink if self._soft else theme.current().ink
        if self.palette().color(QPalette.ColorRole.WindowText) != colour:
            own = QPalette()
            own.setColor(QPalette.ColorRole.WindowText, colour)
            own.setColor(QPalette.ColorRole.Text, colour)
            self.setPalette(own)


class GlyphButton(QToolButton):
    """A quiet button with a line drawing, which stays sharp and follows the theme."""

    def __init__(self, parent: QWidget, glyph: str, name: str, text: str = "") -> None:
        super().__init__(parent)
        self.glyph = glyph
        self.marked = False
        self.setText(text)
        self.setFont(theme.small_font())
        self.setAccessibleName(name)
        self.setToolTip(plain.tooltip(name))
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)

    def mark(self, marked: bool) -> None:
        """Draw the eye to the button."""
        if marked != self.marked:
            self.marked = marked
            self.update()

    def sizeHint(self) -> QSize:
        metrics = self.fontMetrics()
        words = metrics.horizontalAdvance(self.text()) + _GAP if self.text() else 0
        return QSize(26 + words, max(24, metrics.height() + 6))

    def paintEvent(self, event: QPaintEvent) -> None:
        look = theme.current()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            active = self.isChecked() or self.isDown() or self.marked
            if active or self.underMouse() or self.hasFocus() or self.isCheckable():
                painter.setPen(look.accent if self.hasFocus() or active else look.rule)
                painter.setBrush(look.tint(look.accent, 0.16) if active else look.tile)
                painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 4, 4)
            pen = QPen(look.accent if active else look.soft_ink, 1.2)
            pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
            painter.setPen(pen)
            painter.drawText(self.rect().adjusted(26, 0, 0, 0), Qt.AlignmentFlag.AlignVCenter, self.text())
            painter.translate(5.5, self.height() // 2 - 7.5)
            for line in _GLYPHS[self.glyph]:
                painter.drawPolyline([QPointF(*point) for point in line])


class ActionBar(QWidget):
    """A button for each action, in rows that wrap."""

    action_requested = Signal(object)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._actions: tuple[Action, ...] = ()
        self._buttons: list[QPushButton] = []
        policy = QSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)

    def offer(self, actions: Sequence[Action]) -> None:
        self._actions = tuple(actions)
        while len(self._buttons) < len(actions):
            button = QPushButton(self)
            button.setAutoDefault(False)
            button.clicked.connect(self._request)
            self._buttons.append(button)
        for index, button in enumerate(self._buttons):
            button.setText(plain.button_text(actions[index].label) if index < len(actions) else "")
            button.setVisible(index < len(actions))
        self._arrange()
        self.updateGeometry()

    def sizeHint(self) -> QSize:
        return self._extent(1 << 20)

    def heightForWidth(self, width: int) -> int:
        return self._extent(width).height()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def _request(self) -> None:
        sender = self.sender()
        if isinstance(sender, QPushButton):
            self.action_requested.emit(self._actions[self._buttons.index(sender)])

    def _arrange(self) -> None:
        for button, place in zip(self._buttons, self._places(self.width()), strict=False):
            button.setGeometry(place)

    def _extent(self, width: int) -> QSize:
        places = self._places(width)
        if not places:
            return QSize(0, 0)
        return QSize(max(place.right() for place in places) + 1, places[-1].bottom() + 1)

    def _places(self, width: int) -> list[QRect]:
        places = []
        left = top = 0
        for button in self._buttons[: len(self._actions)]:
            size = button.sizeHint() + QSize(8, 0)
            if left and left + size.width() > width:
                left, top = 0, top + size.height() + _GAP
            places.append(QRect(left, top, min(size.width(), width), size.height()))
            left += size.width() + _GAP
        return places
