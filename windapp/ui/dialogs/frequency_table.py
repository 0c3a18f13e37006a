"""A grid in which a frequency table is typed or pasted."""

import math
from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDoubleSpinBox,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from windapp.base.errors import WindappError
from windapp.base.notes import Note
from windapp.base.units import SPEED_UNITS
from windapp.engine.record.calendar import MONTH_NAMES
from windapp.formats.options import ReadOptions
from windapp.formats.reading import InputFile, Reading
from windapp.formats.record import DEFAULT_HEIGHT_M, Record, Site
from windapp.formats.table.facts import Facts
from windapp.formats.table.frequency.building import WHOLE, Period, build_table
from windapp.formats.table.frequency.classes import Span, parse_span
from windapp.formats.table.frequency.reader import FORMAT, read_frequency_file
from windapp.formats.table.frequency.strips import read_frequencies, read_number
from windapp.formats.table.reader import separated
from windapp.formats.table.remarks import Remarks, quoted
from windapp.formats.table.words import find_speed_unit, is_missing
from windapp.ui.dialogs.checked import CheckedDialog
from windapp.ui.render.notes import NoteView
from windapp.ui.widgets import empty, named, plain_label

FROM, TO, FIRST_PERIOD = range(3)  # each period has two columns: its frequencies and its class means

_FIRST_CLASSES = 26
_MOST_ROWS, _MOST_PERIODS, _MOST_PASTED_LETTERS = 1000, 120, 100_000
_ADVICE = (
    "Type or paste the hours, counts or percentages of each speed class. A whole table, with its headings, "
    "can be pasted from a spreadsheet. Empty classes at the end are left out."
)


class _Grid(QTableWidget):
    paste_asked = Signal()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste):
            self.paste_asked.emit()
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            for item in self.selectedItems():
                item.setText("")
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.setFocus()  # ends the edit
            self.setCurrentCell(min(self.currentRow() + 1, self.rowCount() - 1), self.currentColumn())
        else:
            super().keyPressEvent(event)

    def text(self, row: int, column: int) -> str:
        item = self.item(row, column)
        return item.text().strip() if item else ""

    def put(self, row: int, column: int, text: str) -> None:
        item = QTableWidgetItem(text)
        item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.setRowCount(max(self.rowCount(), row + 1))
        self.setItem(row, column, item)


class FrequencyTableDialog(CheckedDialog):
    """After acceptance, `record` holds the table."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__("Frequency table", parent)
        self.record: Record | None = None
        self._shares = False  # known of a pasted table whose percentages are whole numbers
        self.name = QLineEdit(placeholderText="Frequency table")
        self.unit = QComboBox()
        self.unit.addItems(list(SPEED_UNITS))
        self.height_m = QDoubleSpinBox(
            minimum=0.5, maximum=500, value=DEFAULT_HEIGHT_M, decimals=1, suffix=" m"
        )
        self.periods = QLineEdit(
            placeholderText="One period. For several, give names with commas: 2019, 2020"
        )
        self.months, self.paste_button = QPushButton("&Twelve months"), QPushButton("&Paste")
        self.means = QCheckBox("With the &mean speed of each class")
        self.grid = named(_Grid(_FIRST_CLASSES, FIRST_PERIOD), "Classes and frequencies")
        self.paste_notes = QVBoxLayout()
        self._arrange()
        for row in range(_FIRST_CLASSES):
            self.grid.put(row, FROM, str(row))
            self.grid.put(row, TO, str(row + 1))
        self.grid.setItemPrototype(self.grid.item(0, 0).clone())  # type: ignore[union-attr]
        self.grid.itemPrototype().setText("")
        self._show_columns()
        self.grid.setCurrentCell(0, FIRST_PERIOD)
        self.periods.textChanged.connect(self._show_columns)
        self.unit.currentTextChanged.connect(self._show_columns)
        self.means.toggled.connect(self._show_columns)
        self.months.clicked.connect(lambda: self.periods.setText(", ".join(name[:3] for name in MONTH_NAMES)))
        self.paste_button.clicked.connect(self.paste)
        self.grid.paste_asked.connect(self.paste)
        self.grid.currentCellChanged.connect(self._grow)

    def collect(self) -> None:
        names = self._period_names()
        weights = range(FIRST_PERIOD, FIRST_PERIOD + 2 * len(names), 2)
        filled = [row for row in range(self.grid.rowCount()) if any(self.grid.text(row, c) for c in weights)]
        if not filled:
            raise WindappError("Enter the frequency of each class.")
        rows = [row for row in range(filled[-1] + 1) if row in filled or self.grid.text(row, FROM)]
        spans = [self._span(row, row == rows[-1]) for row in rows]
        periods = []
        for name, column in zip(names, weights, strict=True):
            for row in rows:
                self._number(row, column)
            means = (
                np.array([self._number(row, column + 1) for row in rows]) if self.means.isChecked() else None
            )
            periods.append(
                Period(name, read_frequencies([self.grid.text(row, column) for row in rows]), means)
            )
        told = Remarks()
        table = build_table(
            spans, periods, self.unit.currentText(), self.height_m.value(), told, self._shares
        )
        self.record = Record(
            FORMAT,
            table=table,
            site=Site(self.name.text().strip() or self.name.placeholderText()),
            notes=tuple(Note(note.text, note.level) for note in told.notes),
            rows_as_read=len(rows),
        )

    def paste(self) -> None:
        text = QGuiApplication.clipboard().text()[:_MOST_PASTED_LETTERS]
        rows = [line.split("\t") for line in text.splitlines()]
        empty(self.paste_notes)
        if all(is_missing(cell) or not math.isnan(read_number(cell)) for row in rows for cell in row):
            self._paste_cells(rows)
            return
        file = InputFile("The pasted table", text.encode("utf-8", "replace"))
        try:
            reading = read_frequency_file(*separated(file, ReadOptions(), Facts(), False), ReadOptions(), ())
        except WindappError as error:
            self.paste_notes.addWidget(NoteView(Note(str(error), "error")))
            return
        if reading is None:
            headed = len(rows) > 1 and all(math.isnan(read_number(cell)) for cell in rows[0] if cell)
            self._paste_cells(rows[1:] if headed and not parse_span(rows[0][0]) else rows)
        else:
            self._take(reading, find_speed_unit(text) is not None)
            for doubt in reading.doubts:
                self.paste_notes.addWidget(NoteView(Note(doubt, "warning")))

    def _arrange(self) -> None:
        form = QFormLayout()
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.ExpandingFieldsGrow)
        form.addRow("&Name", self.name)
        form.addRow("Speed &unit", self.unit)
        form.addRow("&Height", self.height_m)
        form.addRow("Pe&riods", self.periods)
        tools = QHBoxLayout()
        tools.addWidget(self.means, 1)
        for button in (self.months, self.paste_button):
            button.setAutoDefault(False)
            tools.addWidget(button)
        self.grid.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.body.addLayout(form)
        self.body.addLayout(tools)
        self.body.addWidget(self.grid, 1)
        self.body.addWidget(plain_label(_ADVICE, muted=True, wrap=True))
        self.body.addLayout(self.paste_notes)
        self.resize(760, 620)

    def _period_names(self) -> list[str]:
        names = [name.strip() for name in self.periods.text().split(",") if name.strip()]
        return names[:_MOST_PERIODS] or [""]

    def _show_columns(self) -> None:
        """Columns are hidden and never removed, so that nothing typed is lost while a name is edited."""
        unit = self.unit.currentText()
        titles = [f"From ({unit})", f"To ({unit})"]
        for name in self._period_names():
            titles += [name or "Frequency", f"{name} mean" if name else f"Mean ({unit})"]
        self.grid.setColumnCount(max(self.grid.columnCount(), len(titles)))
        self.grid.setHorizontalHeaderLabels(titles)
        for column in range(FIRST_PERIOD, self.grid.columnCount()):
            self.grid.setColumnHidden(
                column, column >= len(titles) or (column % 2 == 1 and not self.means.isChecked())
            )

    def _grow(self, row: int) -> None:
        if row == self.grid.rowCount() - 1 < _MOST_ROWS:
            self.grid.setRowCount(row + 2)

    def _paste_cells(self, rows: Sequence[Sequence[str]]) -> None:
        """From the current cell on. Periods are added for columns that do not fit."""
        top, left = max(self.grid.currentRow(), 0), max(self.grid.currentColumn(), 0)
        if left == FROM and rows and all(parse_span(row[0]) for row in rows if row[0]):
            rows = [[row[0], "", *row[1:]] for row in rows]
        possible = range(left, FIRST_PERIOD + 2 * _MOST_PERIODS)
        columns = [c for c in possible if c < FIRST_PERIOD or c % 2 == 0 or self.means.isChecked()]
        columns = columns[: max(map(len, rows), default=0)]
        names = self._period_names()
        if columns and (needed := columns[-1] // 2) > len(names):
            names += [""] * (needed - len(names))
            self.periods.setText(", ".join(name or f"Period {n}" for n, name in enumerate(names, 1)))
        for row, cells in enumerate(rows[: _MOST_ROWS - top], top):
            for column, cell in zip(columns, cells, strict=False):
                self.grid.put(row, column, cell.strip())

    def _take(self, reading: Reading, states_unit: bool) -> None:
        table = reading.table
        assert table is not None
        unit = SPEED_UNITS.get(reading.guessed.unit or "", SPEED_UNITS["m/s"])
        if states_unit:
            self.unit.setCurrentText(unit.id)
        self.height_m.setValue(table.height_m or self.height_m.value())
        names = ["Whole" if name == WHOLE else name.replace(",", " ") for name in table.periods]
        self.periods.setText(", ".join(names) if len(names) > 1 else "")
        self.means.setChecked(table.class_means_ms is not None)
        self._shares = not table.counted
        self.grid.clearContents()
        edges = unit.from_si(table.edges_ms)
        columns = [edges[:-1], edges[1:]]
        for index, weights in enumerate(table.weights[:_MOST_PERIODS]):
            columns += [
                weights,
                weights[:0] if table.class_means_ms is None else unit.from_si(table.class_means_ms[index]),
            ]
        for column, values in enumerate(columns):
            for row, value in enumerate(values):
                self.grid.put(row, column, "" if math.isnan(value) else f"{value:.10g}")

    def _span(self, row: int, is_last: bool) -> Span:
        if span := parse_span(self.grid.text(row, FROM)):
            return span
        lower, upper = self._number(row, FROM), self._number(row, TO)
        if math.isnan(lower) or (math.isnan(upper) and not is_last):
            self.grid.setCurrentCell(row, FROM if math.isnan(lower) else TO)
            raise WindappError(f"Row {row + 1} has a frequency, but not both edges of its class.")
        return Span(lower, math.inf if math.isnan(upper) else upper)

    def _number(self, row: int, column: int) -> float:
        text = self.grid.text(row, column)
        number = read_number(text)
        if not math.isfinite(number) and not is_missing(text):
            self.grid.setCurrentCell(row, column)
            raise WindappError(f"Row {row + 1}: {quoted(text)} is not a number.")
        return number
