"""The About dialog: version, third-party licences and the log folder."""

import platform

from PySide6.QtCore import QSize, Qt, QUrl, qVersion
from PySide6.QtGui import QDesktopServices, QFontDatabase, QIcon
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QListWidget,
    QPlainTextEdit,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from windapp.base.licences import third_party_licences
from windapp.base.paths import RESOURCES, user_folder
from windapp.base.version import __version__


class AboutDialog(QDialog):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle("About Windapp")
        self.resize(880, 560)
        self._logs = user_folder("logs")
        self._licences = third_party_licences()

        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.setSpacing(10)
        layout.addLayout(self._heading())
        layout.addWidget(QLabel("Windapp includes the work of others, under these licences:"))
        layout.addLayout(self._licence_browser(), stretch=1)
        layout.addLayout(self._log_row())
        layout.addWidget(buttons)

    def _heading(self) -> QHBoxLayout:
        icon = QLabel()
        icon.setPixmap(QIcon(str(RESOURCES / "icon.png")).pixmap(QSize(72, 72), self.devicePixelRatio()))
        self.version = QLabel(
            f"<span style='font-size: x-large; font-weight: 600'>Windapp {__version__}</span><br>"
            "Wind resource assessment<br>"
            f"Qt {qVersion()}, Python {platform.python_version()}"
        )
        self.version.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        row = QHBoxLayout()
        row.addWidget(icon)
        row.addWidget(self.version, stretch=1)
        return row

    def _licence_browser(self) -> QHBoxLayout:
        self.licence_text = QPlainTextEdit(readOnly=True)
        self.licence_text.setAccessibleName("Licence text")
        self.licence_text.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.licence_list = QListWidget()
        self.licence_list.setAccessibleName("Libraries, fonts and data")
        self.licence_list.addItems([licence.title for licence in self._licences])
        self.licence_list.setFixedWidth(self.licence_list.sizeHintForColumn(0) + 30)
        self.licence_list.currentRowChanged.connect(self._show_licence)
        self.licence_list.setCurrentRow(0)
        row = QHBoxLayout()
        row.addWidget(self.licence_list)
        row.addWidget(self.licence_text, stretch=1)
        return row

    def _log_row(self) -> QHBoxLayout:
        self.log_folder = QLineEdit(str(self._logs), readOnly=True)
        self.open_logs = QPushButton("&Open folder", autoDefault=False)
        self.open_logs.clicked.connect(self._open_log_folder)
        label = QLabel("&Log folder:")
        label.setBuddy(self.log_folder)
        row = QHBoxLayout()
        row.addWidget(label)
        row.addWidget(self.log_folder, stretch=1)
        row.addWidget(self.open_logs)
        return row

    def _show_licence(self, row: int) -> None:
        self.licence_text.setPlainText(self._licences[row].read())

    def _open_log_folder(self) -> None:
        QDesktopServices.openUrl(QUrl.fromLocalFile(self._logs))
