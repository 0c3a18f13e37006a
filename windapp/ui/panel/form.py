"""The settings that a page offers."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from windapp.base.errors import WindappError
from windapp.base.notes import Note
from windapp.pages.page import Field
from windapp.ui.panel.editors import Editor, editor_for
from windapp.ui.render.notes import NoteView
from windapp.ui.session import Session
from windapp.ui.widgets import plain_label, section_heading

_NARROW_EDITOR_PX = 104


def labelled(editor: Editor) -> QWidget:
    row = QWidget()
    layout = QVBoxLayout(row) if editor.wide else QHBoxLayout(row)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(2 if editor.wide else 6)
    if editor.label:
        label = plain_label(editor.label, wrap=True)
        label.setToolTip(editor.toolTip())
        layout.addWidget(label, int(not editor.wide))
    if not editor.wide:
        editor.setFixedWidth(_NARROW_EDITOR_PX)
    layout.addWidget(editor)
    return row


def _shape(field: Field) -> Field:
    """What decides a field's widgets."""
    return replace(field, automatic=None)


class SettingsForm(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._rows: dict[str, tuple[Field, QWidget]] = {}
        self._headings: list[QWidget] = []
        self._fields: tuple[Field, ...] = ()
        self.editors: dict[str, Editor] = {}
        self.problem: NoteView | None = None
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setSpacing(5)
        session.changed.connect(self._show_values)

    def show_fields(self, fields: tuple[Field, ...]) -> bool:
        """Returns whether the rows changed."""
        if fields == self._fields:
            return False
        moved = list(map(_shape, fields)) != list(map(_shape, self._fields))
        self._fields = fields
        if moved:
            self._arrange()
        for field in fields:
            self.editors[field.setting].automatic = field.automatic
        self._show_values()
        return moved

    def _arrange(self) -> None:
        """Rows that stay are kept, so that the keyboard focus stays in them."""
        self._clear_problem()
        shapes = list(map(_shape, self._fields))
        stale = [name for name, (field, _) in self._rows.items() if field not in shapes]
        for widget in (*self._headings, *(self._rows.pop(name)[1] for name in stale)):
            widget.hide()
            widget.deleteLater()
        self.editors = {name: editor for name, editor in self.editors.items() if name in self._rows}
        self._headings = []
        while self._layout.takeAt(0) is not None:
            pass
        group = None
        for field in self._fields:
            if field.group != group:
                group = field.group
                self._headings.append(section_heading(group or "Settings"))
                self._headings[-1].setContentsMargins(0, 8 if len(self._headings) > 1 else 0, 0, 0)
                self._layout.addWidget(self._headings[-1])
            if field.setting not in self._rows:
                editor = self.editors[field.setting] = editor_for(field.setting, field.choices)
                editor.edited.connect(partial(self._apply, field.setting))
                self._rows[field.setting] = (_shape(field), labelled(editor))
            self._layout.addWidget(self._rows[field.setting][1])

    def inputs(self) -> list[QWidget]:
        """What takes the keyboard focus, in the order shown."""
        return [widget for field in self._fields for widget in self.editors[field.setting].inputs]

    def _apply(self, name: str) -> None:
        if name not in self.editors or self._session.dataset is None:
            return
        try:
            self._session.change({name: self.editors[name].value()})
        except WindappError as error:
            self._show_values()
            self.problem = NoteView(Note(str(error), "error"))
            self._layout.insertWidget(self._layout.indexOf(self._rows[name][1]) + 1, self.problem)
        else:
            self._show_values()

    def _show_values(self) -> None:
        self._clear_problem()
        settings = self._session.settings
        for name, editor in self.editors.items():
            editor.show_value(getattr(settings, name))

    def _clear_problem(self) -> None:
        if self.problem is not None:
            self.problem.hide()
            self.problem.deleteLater()
            self.problem = None
