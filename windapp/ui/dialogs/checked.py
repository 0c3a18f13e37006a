"""A dialog that stays open, with the cause shown, while what it holds is not valid."""

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QVBoxLayout, QWidget

from windapp.base.errors import WindappError
from windapp.base.notes import Note
from windapp.ui.render.notes import NoteView
from windapp.ui.widgets import empty


class CheckedDialog(QDialog):
    def __init__(self, title: str, parent: QWidget | None) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.problem = ""
        self.body, self._problem_area = QVBoxLayout(), QVBoxLayout()
        self.buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addLayout(self.body, 1)
        layout.addLayout(self._problem_area)
        layout.addWidget(self.buttons)

    def collect(self) -> None:
        """Read the fields, or raise `WindappError`."""
        raise NotImplementedError

    def accept(self) -> None:
        empty(self._problem_area)
        try:
            self.collect()
        except WindappError as error:
            self.problem = str(error)
            self._problem_area.addWidget(NoteView(Note(self.problem, "error")))
        else:
            super().accept()
