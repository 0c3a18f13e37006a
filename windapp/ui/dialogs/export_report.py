"""The choices for a report: its format, sites, sections, cover and the user's comments."""

import base64
from collections.abc import Iterable, Mapping
from typing import Any

from PySide6.QtCore import QBuffer, QDate, QIODevice, QSize, Qt
from PySide6.QtGui import QImageReader, QPixmap
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDateEdit,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QFormLayout,
    QGroupBox,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QPlainTextEdit,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from windapp.model.project import Project
from windapp.model.settings import declaration
from windapp.model.settings.report import SECTIONS

_COVER_FIELDS = ("report_title", "report_client", "report_author", "report_organisation", "report_number")
_LONGEST_FIELD = 200
_LARGEST_LOGO = QSize(1200, 600)  # pixels: sharp in print, and small in the project file
_PREVIEW = QSize(130, 28)
_KEY = Qt.ItemDataRole.UserRole


class ExportReportDialog(QDialog):
    """Once accepted, `changes` are the settings that differ from the project's."""

    def __init__(self, project: Project, dataset_id: str, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export report")
        self._settings = settings = project.settings_of(dataset_id)
        self._logo = settings.report_logo

        self.format = _choice("report_format", settings.report_format)
        self.paper = _choice("report_paper", settings.report_paper)
        self.datasets = _ticks({dataset.id: dataset.name for dataset in project.datasets}, [dataset_id])
        self.datasets.setToolTip("Several datasets make one report, with a comparison.")
        self.sections = _ticks(SECTIONS, settings.report_sections)
        self.sections.setToolTip(declaration("report_sections").help)
        self.fields = {name: QLineEdit(getattr(settings, name)) for name in _COVER_FIELDS}
        self.today = QCheckBox(declaration("report_date").automatic)
        self.today.setChecked(settings.report_date is None)
        day = settings.report_date
        self.date = QDateEdit(QDate(day.year, day.month, day.day) if day else QDate.currentDate())
        self.date.setCalendarPopup(True)
        self.date.setDisplayFormat("yyyy-MM-dd")
        self.preview = QLabel()
        self.choose_logo = QPushButton("Choose…", autoDefault=False)
        self.remove_logo = QPushButton("Remove", autoDefault=False)
        self.comments = QPlainTextEdit(settings.report_comments)
        self.comments.setPlaceholderText(declaration("report_comments").help)
        self.comments.setTabChangesFocus(True)
        self.message = QLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.export = buttons.addButton("Export…", QDialogButtonBox.ButtonRole.AcceptRole)
        self._lay_out(buttons)
        self.export.setDefault(True)

        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.choose_logo.clicked.connect(self._ask_for_logo)
        self.remove_logo.clicked.connect(self._forget_logo)
        for signal in (self.format.currentIndexChanged, self.datasets.itemChanged, self.today.toggled):
            signal.connect(self._refresh)
        self._refresh()

    @property
    def suffix(self) -> str:
        return self.format.currentData()

    @property
    def dataset_ids(self) -> tuple[str, ...]:
        return _ticked(self.datasets)

    @property
    def changes(self) -> dict[str, object]:
        chosen: dict[str, object] = {
            "report_format": self.suffix,
            "report_paper": self.paper.currentData(),
            "report_sections": _ticked(self.sections),
            "report_date": None if self.today.isChecked() else self.date.date().toPython(),
            "report_logo": self._logo,
            "report_comments": self.comments.toPlainText().strip(),
            **{name: field.text().strip() for name, field in self.fields.items()},
        }
        return {name: value for name, value in chosen.items() if value != getattr(self._settings, name)}

    def _lay_out(self, buttons: QDialogButtonBox) -> None:
        left = QVBoxLayout()
        left.addWidget(_form("File", {"&Format": self.format, "&Paper": self.paper}))
        left.addWidget(_framed("&Datasets", self.datasets), 1)
        left.addWidget(_framed("&Sections", self.sections))
        self.datasets.setMinimumHeight(3 * self.sections.sizeHintForRow(0) + 6)
        self.sections.setFixedHeight(len(SECTIONS) * self.sections.sizeHintForRow(0) + 6)

        rows: dict[str, QWidget] = {}
        for name, field in self.fields.items():
            field.setMaxLength(_LONGEST_FIELD)
            field.setToolTip(declaration(name).help)
            rows[declaration(name).label] = field
        self.preview.setFixedSize(_PREVIEW)
        rows["Date"] = _row(self.date, self.today)
        rows["Logo"] = _row(self.preview, self.choose_logo, self.remove_logo)
        right = QVBoxLayout()
        right.addWidget(_form("Cover", rows))
        right.addWidget(_framed("Your &comments", self.comments), 1)

        columns, foot, whole = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        columns.addLayout(left, 2)
        columns.addLayout(right, 3)
        foot.addWidget(self.message, 1)
        foot.addWidget(buttons)
        whole.addLayout(columns, 1)
        whole.addLayout(foot)
        self.resize(780, 540)

    def _refresh(self) -> None:
        count = len(self.dataset_ids)
        self.export.setEnabled(count > 0)
        self.message.setText(
            f"One report on {count} datasets." if count > 1 else "" if count else "Tick at least one dataset."
        )
        comparison = self.sections.item(list(SECTIONS).index("comparison"))
        flags, enabled = comparison.flags(), Qt.ItemFlag.ItemIsEnabled
        comparison.setFlags(flags | enabled if count > 1 else flags & ~enabled)
        comparison.setToolTip("" if count > 1 else "Tick two datasets or more to compare them.")
        self.paper.setEnabled(self.suffix != ".xlsx")
        self.date.setEnabled(not self.today.isChecked())
        self.remove_logo.setEnabled(bool(self._logo))
        self._show_logo()

    def _show_logo(self) -> None:
        picture = QPixmap()
        try:
            picture.loadFromData(base64.b64decode(self._logo))
        except ValueError:
            picture = QPixmap()
        if picture.isNull():
            self.preview.setText("Damaged" if self._logo else "None")
            return
        ratio = self.devicePixelRatioF()
        picture = picture.scaled(
            _PREVIEW * ratio, Qt.AspectRatioMode.KeepAspectRatio, Qt.TransformationMode.SmoothTransformation
        )
        picture.setDevicePixelRatio(ratio)
        self.preview.setPixmap(picture)

    def _forget_logo(self) -> None:
        self._logo = ""
        self._refresh()

    def _ask_for_logo(self) -> None:
        path, _ = QFileDialog.getOpenFileName(
            self, "Choose a logo", "", "Pictures (*.png *.jpg *.jpeg *.bmp *.svg)"
        )
        if not path:
            return
        reader = QImageReader(path)
        reader.setDecideFormatFromContent(True)
        reader.setAutoTransform(True)
        size = reader.size()
        if size.isValid() and (size.boundedTo(_LARGEST_LOGO) != size or reader.format() == b"svg"):
            reader.setScaledSize(size.scaled(_LARGEST_LOGO, Qt.AspectRatioMode.KeepAspectRatio))
        image = reader.read()
        if image.isNull():
            self.message.setText(
                f"{path} could not be read as a picture. Choose a PNG, JPEG, BMP or SVG file."
            )
            return
        png = QBuffer()
        png.open(QIODevice.OpenModeFlag.WriteOnly)
        image.save(png, "PNG")  # type: ignore[call-overload]
        self._logo = base64.b64encode(png.data().data()).decode("ascii")
        self._refresh()


def _choice(setting: str, value: object) -> QComboBox:
    box = QComboBox()
    box.setToolTip(declaration(setting).help)
    for key, label in (declaration(setting).choices or {}).items():
        box.addItem(label, key)
    box.setCurrentIndex(box.findData(value))
    return box


def _ticks(labels: Mapping[str, str], ticked: Iterable[str]) -> QListWidget:
    ticks = QListWidget()
    ticks.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    for key, label in labels.items():
        item = QListWidgetItem(label, ticks)
        item.setData(_KEY, key)
        item.setCheckState(Qt.CheckState.Checked if key in ticked else Qt.CheckState.Unchecked)
    return ticks


def _ticked(ticks: QListWidget) -> tuple[Any, ...]:
    items = (ticks.item(row) for row in range(ticks.count()))
    return tuple(item.data(_KEY) for item in items if item.checkState() == Qt.CheckState.Checked)


def _form(title: str, rows: Mapping[str, QWidget]) -> QGroupBox:
    box = QGroupBox(title)
    form = QFormLayout(box)
    form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    for label, widget in rows.items():
        form.addRow(label, widget)
    return box


def _framed(title: str, widget: QWidget) -> QGroupBox:
    box = QGroupBox(title)
    widget.setAccessibleName(title.replace("&", ""))
    QVBoxLayout(box).addWidget(widget)
    return box


def _row(*widgets: QWidget) -> QWidget:
    row = QWidget()
    layout = QHBoxLayout(row)
    layout.setContentsMargins(0, 0, 0, 0)
    for widget in widgets:
        layout.addWidget(widget)
    layout.addStretch()
    return row
