"""The import dialog's list of columns, in which each one's kind, unit and height can be corrected."""

import math
from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, QTimer, Signal
from PySide6.QtGui import QFont, QPainter
from PySide6.QtWidgets import (
    QAbstractItemView,
    QComboBox,
    QHeaderView,
    QLineEdit,
    QStyle,
    QStyledItemDelegate,
    QStyleOption,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from windapp.base.units import Kind
from windapp.formats.options import ColumnChoice, TimePart
from windapp.formats.record import Channel
from windapp.formats.table.words import height_of
from windapp.ui.render.plain import tooltip

Index = QModelIndex | QPersistentModelIndex

NAME, KIND, UNIT, HEIGHT, VALID, MEAN = range(6)

_TITLES = ("Column", "Kind", "Unit", "Height (m)", "Values", "Mean as read")
_TIME_LABELS: dict[TimePart, str] = {
    "stamp": "Date, or date and time",
    "clock": "Time of day",
    "year": "Year",
    "month": "Month",
    "day": "Day",
    "day_of_year": "Day of the year",
    "hour": "Hour",
    "minute": "Minute",
    "second": "Second",
}
_MEANINGS: dict[str, dict[str, object]] = {
    **{kind.label: {"kind": kind, "time_part": None, "unit": None} for kind in Kind},
    **{label: {"kind": None, "time_part": part, "unit": None} for part, label in _TIME_LABELS.items()},
}
_HIGHEST_M = 1000
_TOP = QModelIndex()


class ColumnModel(QAbstractTableModel):
    corrected = Signal(object)  # all the corrections

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._rows: list[ColumnChoice] = []
        self._corrections: dict[str, ColumnChoice] = {}
        self._channels: dict[str, Channel] = {}

    def show_columns(
        self,
        guessed: Sequence[ColumnChoice],
        corrections: Sequence[ColumnChoice],
        channels: Sequence[Channel],
    ) -> None:
        self._corrections = {choice.name: choice for choice in corrections}
        self._channels = {channel.name: channel for channel in channels}
        rows = {choice.name: choice for choice in guessed}
        for name, choice in self._corrections.items():
            rows[name] = _with_correction(rows.get(name, choice), choice)
        if rows.keys() == {row.name for row in self._rows}:
            # The same columns keep their places, and an open editor stays open.
            self._rows = [rows[row.name] for row in self._rows]
            self.layoutChanged.emit()
        else:
            self.beginResetModel()
            self._rows = list(rows.values())
            self.endResetModel()

    def choices(self, index: Index) -> list[str]:
        kind = self._rows[index.row()].kind
        return list(_MEANINGS) if index.column() == KIND else list(kind.units if kind else ())

    def rowCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self._rows)

    def columnCount(self, parent: Index = _TOP) -> int:
        return len(_TITLES)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        across = orientation is Qt.Orientation.Horizontal
        return _TITLES[section] if across and role == Qt.ItemDataRole.DisplayRole else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        measures = self._rows[index.row()].kind not in (None, Kind.OTHER)
        editable = index.column() == KIND or (measures and index.column() in (UNIT, HEIGHT))
        return super().flags(index) | (Qt.ItemFlag.ItemIsEditable if editable else Qt.ItemFlag.NoItemFlags)

    def data(self, index: Index, role: int = 0) -> Any:
        row, column = self._rows[index.row()], index.column()
        if role in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.EditRole):
            return self._text(row, column)
        if role == Qt.ItemDataRole.TextAlignmentRole and column >= HEIGHT:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role == Qt.ItemDataRole.FontRole and row.name in self._corrections and column <= HEIGHT:
            font = QFont()
            font.setBold(True)
            return font
        if role == Qt.ItemDataRole.ToolTipRole and column in (NAME, HEIGHT):
            return tooltip(row.name if column == NAME else "Above ground, in metres, or as in 150 ft.")
        return None

    def setData(self, index: Index, value: Any, role: int = 0) -> bool:
        row, text = self._rows[index.row()], str(value).strip()
        if text == self._text(row, index.column()):
            return False
        change: dict[str, object]
        if index.column() == KIND:
            change = _MEANINGS[text]
        elif index.column() == UNIT:
            change = {"unit": text}
        else:
            change = {"height_m": height_of(text)}
            if text and (text.startswith("-") or not 0 < (height_of(text) or 0) < _HIGHEST_M):
                return False
        correction = self._corrections.get(row.name, ColumnChoice(name=row.name)).model_copy(update=change)
        self._corrections[row.name] = correction
        self._rows[index.row()] = row.model_copy(update=change)
        self.dataChanged.emit(self.index(index.row(), NAME), self.index(index.row(), MEAN))
        self.corrected.emit(tuple(c for c in self._corrections.values() if c != ColumnChoice(name=c.name)))
        return True

    def _text(self, row: ColumnChoice, column: int) -> str:
        channel = self._channels.get(row.name)
        if column == NAME:
            return row.name
        if column == KIND:
            return _TIME_LABELS[row.time_part] if row.time_part else row.kind.label if row.kind else ""
        if column == UNIT:
            return row.unit or ""
        if column == HEIGHT:
            return "" if row.height_m is None else f"{row.height_m:g}"
        if channel is None:
            return ""
        if column == VALID:
            return f"{channel.valid_as_read:,}"
        if channel.kind is Kind.DIRECTION or channel.mean_as_read is None or math.isnan(channel.mean_as_read):
            return ""
        unit = channel.kind.shown_unit
        return f"{unit.from_si(channel.mean_as_read):,.2f} {unit.id}".strip()


def _with_correction(guess: ColumnChoice, correction: ColumnChoice) -> ColumnChoice:
    if correction.time_part or correction.kind not in (None, guess.kind):
        return correction
    return guess.model_copy(update=correction.model_dump(exclude_none=True))


class _Editors(QStyledItemDelegate):
    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        model = index.model()
        if index.column() == HEIGHT or not isinstance(model, ColumnModel):
            return QLineEdit(parent)
        box = QComboBox(parent, maxVisibleItems=len(_MEANINGS))
        box.addItems(model.choices(index))
        box.setCurrentIndex(-1)
        box.activated.connect(self._finish)
        QTimer.singleShot(0, box, box.showPopup)
        return box

    def _finish(self) -> None:
        box = self.sender()
        self.commitData.emit(box)
        self.closeEditor.emit(box)

    def setModelData(self, editor: QWidget, model: Any, index: Index) -> None:
        if not isinstance(editor, QComboBox) or editor.currentText():
            super().setModelData(editor, model, index)

    def paint(self, painter: QPainter, option: Any, index: Index) -> None:
        """An arrow shows which cells open a list."""
        super().paint(painter, option, index)
        if index.column() != HEIGHT and index.flags() & Qt.ItemFlag.ItemIsEditable:
            arrow: Any = QStyleOption()
            arrow.initFrom(option.widget)
            arrow.rect = option.rect.adjusted(option.rect.width() - 16, 6, -5, -6)
            option.widget.style().drawPrimitive(QStyle.PrimitiveElement.PE_IndicatorArrowDown, arrow, painter)


class ColumnTable(QTableView):
    def __init__(self) -> None:
        super().__init__()
        self.columns = ColumnModel(self)
        self.setModel(self.columns)
        self.setItemDelegate(_Editors(self))
        self.setAccessibleName("Columns")
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        triggers = QAbstractItemView.EditTrigger
        self.setEditTriggers(triggers.EditKeyPressed | triggers.AnyKeyPressed)
        self.clicked.connect(self._edit_if_possible)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.horizontalHeader().setSectionResizeMode(NAME, QHeaderView.ResizeMode.Stretch)
        widest = {KIND: "Date, or date and time", UNIT: "fraction", VALID: "9,999,999", MEAN: "1,013.25 hPa"}
        for column, text in widest.items():
            self.setColumnWidth(column, self.fontMetrics().horizontalAdvance(text) + 30)

    def _edit_if_possible(self, index: QModelIndex) -> None:
        if index.flags() & Qt.ItemFlag.ItemIsEditable and self.indexWidget(index) is None:
            self.edit(index)
