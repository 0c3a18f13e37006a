"""What the window shows while nothing is open."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import (
    QCommandLinkButton,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QStyle,
    QVBoxLayout,
    QWidget,
)

from windapp.base.paths import RESOURCES
from windapp.formats.examples import EXAMPLES
from windapp.ui.render.plain import button_text, tooltip
from windapp.ui.widgets import empty, heading, plain_label, section_heading

_BUTTONS = {
    "open": "Open…",
    "open_folder": "Open a folder…",
    "paste": "Paste a table",
    "frequency_table": "Type a frequency table…",
    "tutorial": "Tutorial",
}
_MOST_RECENT = 4
_WIDTH_PX = 900


class Welcome(QWidget):
    command_requested = Signal(str)
    open_requested = Signal(list)

    def __init__(self) -> None:
        super().__init__()
        column = QWidget()
        column.setMaximumWidth(_WIDTH_PX)
        layout = QVBoxLayout(column)
        layout.setSpacing(10)
        layout.addStretch(2)
        layout.addLayout(self._banner())
        layout.addLayout(self._buttons())
        layout.addSpacing(16)
        self._recent_heading = section_heading("Recent projects")
        self._recent = QHBoxLayout()
        layout.addWidget(self._recent_heading)
        layout.addLayout(self._recent)
        layout.addSpacing(6)
        layout.addWidget(section_heading("Examples"))
        layout.addLayout(self._examples())
        layout.addStretch(3)
        QHBoxLayout(self).addWidget(column)

    def show_recent(self, paths: Sequence[Path]) -> None:
        empty(self._recent)
        self._recent_heading.setVisible(bool(paths))
        for path in paths[:_MOST_RECENT]:
            name = self.fontMetrics().elidedText(path.stem, Qt.TextElideMode.ElideMiddle, 180)
            button = QPushButton(button_text(name))
            button.setToolTip(tooltip(str(path)))
            button.clicked.connect(partial(self._open, str(path)))
            self._recent.addWidget(button)
        self._recent.addStretch()

    def _open(self, source: str) -> None:
        self.open_requested.emit([source])

    def _command(self, command: str) -> None:
        self.command_requested.emit(command)

    def _banner(self) -> QHBoxLayout:
        icon = QLabel()
        icon.setPixmap(QIcon(str(RESOURCES / "icon.png")).pixmap(84))
        words = QVBoxLayout()
        words.addWidget(heading("Drop a wind record here", 2.0))
        kinds = "A mast, airport or reanalysis file, a spreadsheet, a folder or an archive, just as it came."
        words.addWidget(plain_label(f"{kinds} Nothing leaves this computer.", muted=True, wrap=True))
        banner = QHBoxLayout()
        banner.setSpacing(18)
        banner.addWidget(icon)
        banner.addLayout(words, 1)
        words.setSpacing(2)
        words.setAlignment(Qt.AlignmentFlag.AlignVCenter)
        return banner

    def _buttons(self) -> QHBoxLayout:
        row = QHBoxLayout()
        for command, title in _BUTTONS.items():
            button = QPushButton(title)
            button.setObjectName(command)
            button.setMinimumHeight(34)
            button.clicked.connect(partial(self._command, command))
            row.addWidget(button)
        return row

    def _examples(self) -> QGridLayout:
        grid = QGridLayout()
        for index, example in enumerate(EXAMPLES):
            button = QCommandLinkButton(example.title, example.shows)
            button.setObjectName(f"example:{example.name}")
            button.setIcon(self.style().standardIcon(QStyle.StandardPixmap.SP_FileIcon))
            button.setToolTip(tooltip(example.credit))
            button.clicked.connect(partial(self._open, f"example:{example.name}"))
            grid.addWidget(button, *divmod(index, 3))
        return grid
