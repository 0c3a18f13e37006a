"""The strip above the page, for what concerns no page: a file that did not open, a finished export."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from PySide6.QtWidgets import QHBoxLayout, QToolButton, QVBoxLayout, QWidget

from windapp.base.notes import Action, Note
from windapp.ui.widgets import named

_MOST_MESSAGES = 3


class _Message(QWidget):
    def __init__(self, note: Note, offers: Mapping[str, Callable[[], None]], bar: "MessageBar") -> None:
        from windapp.ui.render.notes import NoteView

        super().__init__()
        self.note, self._offers, self._bar = note, offers, bar
        view = NoteView(replace(note, actions=(*note.actions, *map(Action, offers))))
        view.action_requested.connect(self._act)
        close = named(QToolButton(autoRaise=True), "Dismiss")
        close.setText("×")
        close.setToolTip("Dismiss")
        close.clicked.connect(self._dismiss)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(8, 6, 8, 0)
        layout.addWidget(view, 1)
        layout.addWidget(close)

    def _dismiss(self) -> None:
        self._bar.dismiss(self)

    def _act(self, action: Action) -> None:
        self._dismiss()
        if action.label in self._offers:
            self._offers[action.label]()
        else:
            self._bar.perform(action)


class MessageBar(QWidget):
    def __init__(self, perform: Callable[[Action], None]) -> None:
        super().__init__()
        self.perform = perform
        self._messages: dict[str, _Message] = {}
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setSpacing(0)

    @property
    def notes(self) -> list[Note]:
        return [message.note for message in self._messages.values()]

    def tell(self, topic: str, note: Note, offers: Mapping[str, Callable[[], None]] | None = None) -> None:
        """Show `note` in place of the last one on its topic. Each offer becomes a button."""
        self.clear(topic)
        if len(self._messages) >= _MOST_MESSAGES:
            self.clear(next(iter(self._messages)))
        self._messages[topic] = _Message(note, offers or {}, self)
        self._layout.addWidget(self._messages[topic])

    def clear(self, topic: str) -> None:
        if (message := self._messages.pop(topic, None)) is not None:
            message.hide()
            message.deleteLater()

    def dismiss(self, message: _Message) -> None:
        for topic in [topic for topic, shown in self._messages.items() if shown is message]:
            self.clear(topic)
