"""Notes: one alone, and a run of them with the surplus folded away."""

from dataclasses import dataclass

from PySide6.QtCore import QPoint, QRect, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from windapp.base.notes import Note
from windapp.pages import palette
from windapp.ui.render import theme
from windapp.ui.render.block import BlockView, Links
from windapp.ui.render.widgets import ActionBar, GlyphButton, Label

_COLOURS = {"error": "#d1383d", "warning": palette.ORANGE, "info": palette.BLUE}
_SIGNS = {"error": "×", "warning": "!", "info": "i"}
_NAMES = {"error": "Error", "warning": "Warning", "info": "Note"}
_URGENCY = ("error", "warning", "info")
_TEXT_LEFT, _PAD, _GAP = 32, 5, 4
_MOST_UNFOLDED = 2


class NoteView(QWidget):
    """A note in the colour of its level, with a button for each way out."""

    action_requested = Signal(object)

    def __init__(self, note: Note, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.label = Label(self)
        self._bar = ActionBar(self)
        self._bar.action_requested.connect(self.action_requested)
        policy = QSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)
        self.show_note(note)

    def show_note(self, note: Note) -> None:
        self.note = note
        self.label.setText(note.text)
        self._bar.offer(note.actions)
        self.setAccessibleName(f"{_NAMES[note.level]}: {note.text}")
        self._arrange()
        self.updateGeometry()
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(600, self.heightForWidth(600))

    def heightForWidth(self, width: int) -> int:
        text, buttons = self._places(width)
        return max(text.bottom(), buttons.bottom()) + 1 + _PAD

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def paintEvent(self, event: QPaintEvent) -> None:
        look, colour = theme.current(), QColor(_COLOURS[self.note.level])
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(look.tint(colour, 0.09 if self.note.level == "info" else 0.15))
            painter.drawRoundedRect(self.rect(), 5, 5)
            badge = QRectF(9, self.label.y() + (self.fontMetrics().height() - 15) / 2, 15, 15)
            painter.setBrush(colour)
            painter.drawEllipse(badge)
            painter.setPen(QColor("black" if self.note.level == "warning" else "white"))
            sign = theme.font(bold=True)
            sign.setPixelSize(11)
            painter.setFont(sign)
            painter.drawText(badge, Qt.AlignmentFlag.AlignCenter, _SIGNS[self.note.level])

    def _arrange(self) -> None:
        text, buttons = self._places(self.width())
        self.label.setGeometry(text)
        self._bar.setGeometry(buttons)

    def _places(self, width: int) -> tuple[QRect, QRect]:
        """Buttons stand beside the text while they leave it most of the width."""
        inner, buttons = max(width - _TEXT_LEFT - _PAD, 40), self._bar.sizeHint()
        if buttons.width() > 0.42 * inner:
            text = QRect(_TEXT_LEFT, _PAD, inner, self.label.heightForWidth(inner))
            return text, QRect(_TEXT_LEFT, text.bottom() + _PAD, inner, self._bar.heightForWidth(inner))
        text_width = inner - buttons.width() - 8
        text_height = self.label.heightForWidth(text_width)
        height = max(text_height, buttons.height())
        return (
            QRect(_TEXT_LEFT, _PAD + (height - text_height) // 2, text_width, text_height),
            QRect(QPoint(width - _PAD - buttons.width(), _PAD + (height - buttons.height()) // 2), buttons),
        )


@dataclass(frozen=True)
class Notes:
    """Notes that follow each other on a page."""

    notes: tuple[Note, ...]
    foldable: bool  # whether they stand in the way of a plot or a table


class NotesView(BlockView):
    space_after = 10

    def __init__(self, parent: QWidget, links: Links) -> None:
        super().__init__(parent, links)
        self._block = Notes((), False)
        self._unfolded = False
        self._views: list[NoteView] = []
        self.more = GlyphButton(self, "down", "Show or hide the other notes")
        self.more.clicked.connect(self._toggle)

    def present(self, block: Notes, state: bool | None) -> None:
        self._block, self._unfolded = block, bool(state)
        notes = list(block.notes)
        kept = len(notes)
        if block.foldable and len(notes) > _MOST_UNFOLDED:
            notes.sort(key=lambda note: _URGENCY.index(note.level))
            kept = max(_MOST_UNFOLDED, sum(note.level == "error" for note in notes))
        self._label_fold(notes[kept:])
        shown = notes if self._unfolded else notes[:kept]
        for note in shown[len(self._views) :]:
            self._views.append(NoteView(note, self))
            self._views[-1].action_requested.connect(self.links.action_requested)
        for index, view in enumerate(self._views):
            if index < len(shown) and view.note != shown[index]:
                view.show_note(shown[index])
            view.setVisible(index < len(shown))

    def state(self) -> bool:
        return self._unfolded

    def fit(self, width: int, room: int) -> int:
        """The fold's button shares the last note's line, to spare the first screen."""
        shown = [view for view in self._views if not view.isHidden()]
        button = self.more.sizeHint()
        top = 0
        for view in shown:
            shares = view is shown[-1] and not self.more.isHidden()
            own_width = width - button.width() - _GAP if shares else width
            view.setGeometry(0, top, own_width, view.heightForWidth(own_width))
            if shares:
                self.more.setGeometry(own_width + _GAP, top, button.width(), view.height())
            top += view.height() + _GAP
        return top - _GAP

    def _label_fold(self, folded: list[Note]) -> None:
        warnings = sum(note.level == "warning" for note in folded)
        text = f"{len(folded)} more"
        if warnings:
            text += f" ({warnings} warning{'s' * (warnings > 1)})"
        self.more.setText("Fewer" if self._unfolded else text)
        self.more.glyph = "up" if self._unfolded else "down"
        self.more.setVisible(bool(folded))

    def _toggle(self) -> None:
        self.present(self._block, not self._unfolded)
        self.links.height_changed.emit()
