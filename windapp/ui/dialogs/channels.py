"""Correcting each channel's kind, unit, height and calibration."""

import math
from collections.abc import Sequence

from PySide6.QtCore import QAbstractItemModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtWidgets import (
    QAbstractItemView,
    QComboBox,
    QHeaderView,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from windapp.base.errors import WindappError
from windapp.base.units import Kind
from windapp.formats.record import Channel, Record
from windapp.model.settings.record import ChannelEdit
from windapp.ui.dialogs.checked import CheckedDialog
from windapp.ui.panel.editors import parse_number
from windapp.ui.widgets import named, plain_label

NAME, KIND, UNIT, HEIGHT, SLOPE, OFFSET = range(6)
_HEADERS = ("Channel", "Kind", "Unit in the file", "Height (m)", "Slope", "Offset")
_KINDS = {kind.label: kind for kind in Kind}
_HIGHEST_M = 2000
_EXPLANATION = (
    "Click a cell to change it. Corrected value = slope × value + offset, with the offset in "
    "m/s, °C, hPa or %; a vane's offset is in degrees clockwise. The measurements are kept as read."
)

Index = QModelIndex | QPersistentModelIndex


class _Choices(QStyledItemDelegate):
    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        combo = QComboBox(parent)
        kind = _KINDS[index.sibling(index.row(), KIND).data()]
        combo.addItems(list(_KINDS if index.column() == KIND else kind.units))
        combo.activated.connect(lambda _: self.commitData.emit(combo))
        return combo

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        assert isinstance(editor, QComboBox)
        model.setData(index, editor.currentText())


class ChannelsDialog(CheckedDialog):
    def __init__(self, record: Record, edits: Sequence[ChannelEdit], parent: QWidget | None = None) -> None:
        super().__init__("Edit channels", parent)
        self.resize(820, 520)
        self._channels = record.channels
        self.edits = tuple(edits)
        self.table = named(QTableWidget(len(record.channels), len(_HEADERS)), "Channels")
        self.table.setHorizontalHeaderLabels(_HEADERS)
        self.table.verticalHeader().hide()
        self.table.horizontalHeader().setSectionResizeMode(NAME, QHeaderView.ResizeMode.Stretch)
        self.table.setColumnWidth(KIND, 160)
        self.table.setColumnWidth(UNIT, 120)
        self.table.setEditTriggers(QAbstractItemView.EditTrigger.AllEditTriggers)
        self.table.setTabKeyNavigation(False)
        choices = _Choices(self.table)
        for column in (KIND, UNIT):
            self.table.setItemDelegateForColumn(column, choices)
        by_name = {edit.name: edit for edit in edits}
        for row, channel in enumerate(record.channels):
            self._fill(row, channel, by_name.get(channel.name, ChannelEdit(name=channel.name)))
        self.table.cellChanged.connect(self._keep_unit_valid)
        self.body.addWidget(plain_label(_EXPLANATION, muted=True, wrap=True))
        self.body.addWidget(self.table)

    def collect(self) -> None:
        self.table.setCurrentIndex(QModelIndex())  # commits the open cell
        edits = [self._edit(row, channel) for row, channel in enumerate(self._channels)]
        if all(
            (edit.kind or channel.kind) is not Kind.SPEED
            for edit, channel in zip(edits, self._channels, strict=True)
        ):
            raise WindappError("At least one channel must be a mean speed.")
        self.edits = tuple(edit for edit in edits if edit != ChannelEdit(name=edit.name))

    def _fill(self, row: int, channel: Channel, edit: ChannelEdit) -> None:
        kind = edit.kind or channel.kind
        unit = kind.units.get(edit.unit or channel.unit, kind.shown_unit).id
        numbers = (channel.height_m if edit.height_m is None else edit.height_m, edit.slope, edit.offset)
        texts = (channel.name, kind.label, unit, *map(_number_text, numbers))
        for column, text in enumerate(texts):
            item = QTableWidgetItem(text)
            if column == NAME:
                item.setFlags(Qt.ItemFlag.ItemIsEnabled)
            self.table.setItem(row, column, item)

    def _text(self, row: int, column: int) -> str:
        return self.table.model().index(row, column).data().strip()

    def _keep_unit_valid(self, row: int, column: int) -> None:
        kind = _KINDS[self._text(row, KIND)]
        if column == KIND and self._text(row, UNIT) not in kind.units:
            self.table.setItem(row, UNIT, QTableWidgetItem(kind.shown_unit.id))

    def _number(self, row: int, column: int, default: float) -> float:
        label, text = f"{_HEADERS[column]} of {self._channels[row].name}", self._text(row, column)
        number = parse_number(text, label) if text else default
        if not math.isfinite(number):
            raise WindappError(f"{label}: “{text}” is not a number.")
        return number

    def _edit(self, row: int, channel: Channel) -> ChannelEdit:
        kind, unit = _KINDS[self._text(row, KIND)], self._text(row, UNIT)
        height_m = (
            None
            if self._text(row, HEIGHT) in ("", _number_text(channel.height_m))
            else self._number(row, HEIGHT, 0)
        )
        if height_m is not None and not 0 < height_m <= _HIGHEST_M:
            raise WindappError(f"The height of {channel.name} must be above 0 and at most {_HIGHEST_M:,} m.")
        slope = self._number(row, SLOPE, 1)
        if slope == 0:
            raise WindappError(f"The slope of {channel.name} cannot be 0. Use 1 for no correction.")
        return ChannelEdit(
            name=channel.name,
            kind=None if kind is channel.kind else kind,
            unit=None if unit == channel.unit else unit,
            height_m=height_m,
            slope=slope,
            offset=self._number(row, OFFSET, 0),
        )


def _number_text(number: float | None) -> str:
    return "" if number is None else f"{number:.10g}"
