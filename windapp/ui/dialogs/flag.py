"""Flagging a span of time, with a reason."""

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFormLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QWidget,
)

from windapp.base.errors import WindappError
from windapp.ui.dialogs.checked import CheckedDialog

_REASONS = ("Icing", "Sensor fault", "Maintenance", "Logger fault", "Tower shadow")


class Span(NamedTuple):
    channels: tuple[str, ...]
    start: datetime
    stop: datetime
    reason: str
    excludes: bool


class FlagDialog(CheckedDialog):
    def __init__(
        self,
        offered: Sequence[str],
        ticked: Sequence[str],
        start: datetime,
        stop: datetime,
        parent: QWidget | None = None,
    ) -> None:
        super().__init__("Flag a span", parent)
        self.setMinimumWidth(420)
        # Typed text, since Qt's date editors refuse the hour that this computer's clock skips in spring.
        self.start, self.stop = (QLineEdit(moment.isoformat(" ", "minutes")) for moment in (start, stop))
        self.reason = QComboBox(editable=True)
        self.reason.addItems(_REASONS)
        self.reason.setCurrentText("")
        self.excludes = QCheckBox("Exclude these values (else only mark them as suspect)")
        self.excludes.setChecked(True)
        self.channels = QListWidget()
        for name in sorted(offered, key=lambda name: name not in ticked):
            item = QListWidgetItem(name, self.channels)
            item.setCheckState(Qt.CheckState.Checked if name in ticked else Qt.CheckState.Unchecked)
        form = QFormLayout()
        form.addRow("Reason", self.reason)
        form.addRow("From", self.start)
        form.addRow("Until", self.stop)
        form.addRow("Channels", self.channels)
        form.addRow(self.excludes)
        self.body.addLayout(form)
        self.reason.setFocus()

    def span(self) -> Span:
        items = (self.channels.item(row) for row in range(self.channels.count()))
        names = tuple(item.text() for item in items if item.checkState() == Qt.CheckState.Checked)
        reason = self.reason.currentText().strip()
        return Span(names, _moment(self.start), _moment(self.stop), reason, self.excludes.isChecked())

    def collect(self) -> None:
        span = self.span()
        if not span.reason:
            raise WindappError("Give a reason, so that whoever audits this can follow it.")
        if not span.channels:
            raise WindappError("Tick at least one channel.")
        if span.stop <= span.start:
            raise WindappError("The span must end after it starts.")


def _moment(field: QLineEdit) -> datetime:
    try:
        return datetime.fromisoformat(field.text().strip()).replace(tzinfo=None)
    except ValueError:
        raise WindappError(f"“{field.text()}” is not a time. Write it like 2016-03-31 14:30.") from None
