"""The import dialog: shows how a file was understood, and reads it again as the user corrects that."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFrame,
    QHBoxLayout,
    QScrollArea,
    QSplitter,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from windapp.base.errors import WindappError
from windapp.base.notes import Note, warning
from windapp.formats.opening import read_record
from windapp.formats.options import ColumnChoice, ReadOptions
from windapp.formats.record import Record
from windapp.formats.table.preview import Preview, preview_of
from windapp.formats.table.reader import NoSpeedColumn
from windapp.formats.wording import counted, duration_text, stamp_text
from windapp.ui.dialogs.import_columns import ColumnTable
from windapp.ui.dialogs.import_form import ImportForm
from windapp.ui.dialogs.import_preview import LinesView
from windapp.ui.jobs import QtJobs
from windapp.ui.render.notes import NoteView
from windapp.ui.widgets import empty, plain_label

_LANE = "import-options"
_MOST_ALERTS = 3
_MOST_NOTES = 40
# After a change to one of these, the columns may be others.
_RESHAPING = ("sheet", "separator", "header_row", "encoding")


@dataclass(frozen=True)
class _Attempt:
    preview: Preview
    guessed: ReadOptions | None = None
    record: Record | None = None
    problem: str = ""


def _attempt(origins: Sequence[str], options: ReadOptions) -> _Attempt:
    try:
        record = read_record(origins, options)
    except WindappError as error:
        guessed = error.guessed if isinstance(error, NoSpeedColumn) else None
        return _Attempt(preview_of(origins, options), guessed, problem=str(error))
    used = {name: getattr(options, name) or getattr(record.guessed, name) for name in ("sheet", "separator")}
    sources = {source.name for source in record.sources}
    return _Attempt(preview_of(origins, options.model_copy(update=used), sources), record.guessed, record)


class ImportDialog(QDialog):
    """After acceptance, `options` and `record` hold the result."""

    def __init__(self, origins: Sequence[str], options: ReadOptions, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Import options")
        self.options = options.model_copy(update={"recalled": False})
        self.record: Record | None = None
        self.problem = ""
        self._origins = tuple(origins)
        self._guessed = ReadOptions()
        self._accept_when_read = False
        self._jobs = QtJobs()
        self._build()
        self.form.show_choices(self.options, self._guessed, None, Preview())
        self._read()

    @property
    def reading(self) -> bool:
        return self._jobs.busy(_LANE)

    def accept(self) -> None:
        self.buttons.setFocus()  # ends any edit, which may start another reading
        self._accept_when_read = self.reading
        if self.record is not None and not self.reading:
            super().accept()

    def done(self, result: int) -> None:
        self._jobs.close(wait=False)
        super().done(result)

    def _build(self) -> None:
        self.form, self.table = ImportForm(), ColumnTable()
        self.preview, self.skipped = LinesView("The top of the file"), LinesView("Skipped lines")
        self.form.chosen.connect(self._choose)
        self.table.columns.corrected.connect(partial(self._choose, "columns"))
        self.alerts, self.notes = QVBoxLayout(), QVBoxLayout()
        self.notes.setAlignment(Qt.AlignmentFlag.AlignTop)
        notes = QScrollArea(widgetResizable=True)
        notes.setFrameShape(QFrame.Shape.NoFrame)
        all_notes = QWidget()
        all_notes.setLayout(self.notes)
        notes.setWidget(all_notes)
        self.tabs = QTabWidget()
        for page, title in ((self.table, "Columns"), (notes, "Notes"), (self.skipped, "Skipped lines")):
            self.tabs.addTab(page, title)
        self._caption, self.summary = plain_label(muted=True, wrap=True), plain_label(wrap=True)
        top = QWidget()
        top_layout = QVBoxLayout(top)
        top_layout.setContentsMargins(0, 0, 0, 6)
        top_layout.addWidget(self._caption)
        top_layout.addWidget(self.preview, 1)
        right = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        right.addWidget(top)
        right.addWidget(self.tabs)
        right.setSizes([220, 340])

        standard = QDialogButtonBox.StandardButton
        self.buttons = QDialogButtonBox(standard.Ok | standard.Cancel)
        self.import_button = self.buttons.button(standard.Ok)
        self.import_button.setText("Import")
        self.reset_button = self.buttons.addButton(
            "&Undo all corrections", QDialogButtonBox.ButtonRole.ResetRole
        )
        self.reset_button.clicked.connect(self._reset)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)

        middle, layout = QHBoxLayout(), QVBoxLayout(self)
        middle.addWidget(self.form)
        middle.addWidget(right, 1)
        layout.addLayout(self.alerts)
        layout.addLayout(middle, 1)
        layout.addWidget(self.summary)
        layout.addWidget(self.buttons)
        self.resize(1100, 650)

    def _choose(self, name: str, value: object) -> None:
        if getattr(self.options, name) != value:
            stale = {"columns": (), "channel": None} if name in _RESHAPING else {}
            self.options = self.options.model_copy(update={**stale, name: value})
            self._read()

    def _reset(self) -> None:
        self.options = ReadOptions()
        self._read()

    def _read(self) -> None:
        self.summary.setText("Reading…")
        self.reset_button.setEnabled(self.options != ReadOptions())
        self._jobs.start(
            _LANE, "", partial(_attempt, self._origins, self.options), self._show, self._show_fault
        )

    def _show_fault(self, note: Note) -> None:
        self._show(_Attempt(Preview(), problem=note.text))

    def _show(self, attempt: _Attempt) -> None:
        record, preview = attempt.record, attempt.preview
        self.record, self.problem = record, attempt.problem
        self._guessed = attempt.guessed or self._guessed
        self.form.show_choices(self.options, self._guessed, record, preview)
        columns = self._guessed.columns
        if not columns and record is None:
            columns = tuple(ColumnChoice(name=name) for name in preview.columns)
        self.table.columns.show_columns(columns, self.options.columns, record.channels if record else ())
        self.preview.show_preview(preview)
        self._caption.setText(f"The top of {preview.name}" if preview.rows else "There is no text to show.")
        self.skipped.show_skipped(record.skipped if record else ())
        self._show_notes(record)
        self.summary.setText(_summary(record) if record else "")
        self.import_button.setEnabled(record is not None)
        if self._accept_when_read:
            self.accept()

    def _show_notes(self, record: Record | None) -> None:
        alerts = [warning(doubt) for doubt in record.doubts] if record else [Note(self.problem, "error")]
        notes = [Note(note.text, note.level) for note in record.notes] if record else []
        for layout, shown in ((self.alerts, alerts[:_MOST_ALERTS]), (self.notes, notes[:_MOST_NOTES])):
            empty(layout)
            for note in shown:
                layout.addWidget(NoteView(note))
        skipped = record.skipped_count if record else 0
        self.tabs.setTabText(1, f"Notes ({len(notes)})")
        self.tabs.setTabText(2, f"Skipped lines ({skipped:,})")
        self.tabs.setTabEnabled(0, self.table.columns.rowCount() > 0)


def _summary(record: Record) -> str:
    if record.table is not None:
        periods, classes = record.table.weights.shape
        top_ms = record.table.edges_ms[-1]
        return f"Frequencies of {classes} classes up to {top_ms:.3g} m/s, for {counted(periods, 'period')}."
    text = counted(record.rows_as_read, "row")
    if record.times is not None and len(record.times):
        text += f", {stamp_text(record.times[0])} to {stamp_text(record.times[-1])}"
        text += f", a step of {duration_text(record.step_s)}" if record.step_s else ""
    else:
        text += ", without times"
    main = next((channel for channel in record.channels if channel.name == record.main), None)
    if main is None or main.mean_as_read is None:
        return f"{text}."
    return f"{text}. The mean of {main.name} is {main.mean_as_read:.2f} m/s."
