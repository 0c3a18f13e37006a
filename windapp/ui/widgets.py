"""Small widgets that the window and its dialogs share."""

from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QLabel, QLayout, QWidget

W = TypeVar("W", bound=QWidget)


def named(widget: W, accessible_name: str) -> W:
    widget.setAccessibleName(accessible_name)
    return widget


def plain_label(text: str = "", *, muted: bool = False, wrap: bool = False) -> QLabel:
    label = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    if muted:
        label.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    return label


def heading(text: str, scale: float = 1.0, *, muted: bool = False) -> QLabel:
    label = plain_label(text, muted=muted)
    font = label.font()
    font.setBold(True)
    font.setPointSizeF(font.pointSizeF() * scale)
    label.setFont(font)
    return label


def section_heading(text: str) -> QLabel:
    return heading(text.upper(), 0.88, muted=True)


def empty(layout: QLayout) -> None:
    while (item := layout.takeAt(0)) is not None:
        if (widget := item.widget()) is not None:
            widget.hide()
            widget.deleteLater()
