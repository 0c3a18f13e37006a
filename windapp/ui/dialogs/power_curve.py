"""Adding a turbine: its power curve from a file, or typed or pasted."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import (
    QComboBox,
    QDoubleSpinBox,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QPlainTextEdit,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from windapp.base.errors import WindappError
from windapp.base.notes import Note, warning
from windapp.engine.site.air import STANDARD_DENSITY_KGM3
from windapp.engine.site.power_curve import HIGHEST_SPEED_MS, PowerCurve
from windapp.formats.turbines.files import SUFFIXES, read_power_curve
from windapp.formats.turbines.points import KW_IN, finished
from windapp.formats.turbines.text import draft_from_text
from windapp.ui import prompts
from windapp.ui.dialogs.checked import CheckedDialog
from windapp.ui.render.notes import NoteView
from windapp.ui.widgets import empty, named, plain_label

_FILTERS = f"Power curves ({' '.join(f'*{suffix}' for suffix in SUFFIXES)});;All files (*)"
_UNNAMED = "My turbine"


def _optional_number(unit: str, highest: float, digits: int, unknown: str) -> QDoubleSpinBox:
    """Zero stands for not given."""
    box = QDoubleSpinBox(suffix=f" {unit}", maximum=highest, decimals=digits)
    box.setSpecialValueText(unknown)
    return box


class PowerCurveDialog(CheckedDialog):
    """After acceptance, `curve` is the turbine."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__("Add a power curve", parent)
        self.curve: PowerCurve | None = None
        self.remarks: list[Note] = []
        self._loaded: PowerCurve | None = None

        self.load_button = QPushButton("&Load a CSV, .wtg or .pow file…", autoDefault=False)
        self.name = QLineEdit(placeholderText=_UNNAMED, maxLength=80)
        self.unit = QComboBox()
        self.unit.addItems(list(KW_IN))
        self.unit.setCurrentText("kW")
        self.unit.setToolTip("Used unless a heading over the powers gives the unit.")
        self.rated = _optional_number("kW", 50_000, 2, "From the curve")
        self.diameter = _optional_number("m", 500, 2, "Not known")
        self.cut_out = _optional_number("m/s", HIGHEST_SPEED_MS, 2, "From the curve, else 25 m/s")
        self.density = QDoubleSpinBox(suffix=" kg/m³", decimals=3, minimum=0.5, maximum=1.6, singleStep=0.005)
        self.density.setValue(STANDARD_DENSITY_KGM3)
        self.points = named(QPlainTextEdit(tabChangesFocus=True), "Wind speeds and powers")
        self.points.setPlaceholderText("3    0\n4    66\n5    154\n…")
        self._remarks_area = QVBoxLayout()
        self._lay_out()

        self.load_button.clicked.connect(self._browse)
        self.points.textChanged.connect(self._review)
        self.unit.currentIndexChanged.connect(self._review)
        for box in (self.rated, self.diameter, self.cut_out):
            box.valueChanged.connect(self._review)

    def _lay_out(self) -> None:
        form = QFormLayout()
        form.addRow(self.load_button)
        form.addRow("&Name", self.name)
        form.addRow("&Rated power", self.rated)
        form.addRow("Rotor &diameter", self.diameter)
        form.addRow("Cut-out &speed", self.cut_out)
        form.addRow("Curve's &air density", self.density)
        form.addRow("Power &unit", self.unit)
        table = QVBoxLayout()
        table.addWidget(plain_label("Or type or paste: speed (m/s), then power"))
        table.addWidget(self.points)
        columns = QHBoxLayout()
        columns.setSpacing(16)
        columns.addLayout(form, 1)
        columns.addLayout(table, 1)
        self.body.addLayout(columns, 1)
        self.body.addLayout(self._remarks_area)
        self.resize(700, 440)

    def _browse(self) -> None:
        if paths := prompts.files_to_open(self, "Open a power curve", _FILTERS):
            self.load(paths[0])

    def load(self, path: str | Path) -> None:
        """Fill the fields from a file, or show why it cannot be read and leave them as they are."""
        try:
            curve = read_power_curve(path)
        except WindappError as error:
            self._show([Note(str(error), "error")])
            return
        lines = (
            f"{speed!r}\t{power!r}" for speed, power in zip(curve.speeds_ms, curve.powers_kw, strict=True)
        )
        self._loaded = curve
        self.name.setText(curve.name)
        self.unit.setCurrentText("kW")
        self.rated.setValue(curve.rated_kw)
        self.diameter.setValue(curve.rotor_diameter_m or 0)
        self.cut_out.setValue(curve.cut_out_ms or 0)
        self.density.setValue(curve.density_kgm3)
        self.points.setPlainText("\n".join(lines))

    def _entered(self) -> PowerCurve:
        text = self.points.toPlainText()
        draft = draft_from_text(text, self.name.text().strip() or _UNNAMED)
        draft.power_unit = draft.power_unit or self.unit.currentText()
        draft.rated_kw, draft.rotor_diameter_m = self.rated.value() or None, self.diameter.value() or None
        draft.cut_out_ms, draft.density_kgm3 = self.cut_out.value() or None, self.density.value()
        curve = finished(draft)
        if self._loaded is None:
            return curve
        if (curve.speeds_ms, curve.powers_kw) != (self._loaded.speeds_ms, self._loaded.powers_kw):
            return replace(curve, source=f"{self._loaded.source}, edited")
        # What was assumed in reading the file still holds for its points.
        warnings = tuple(dict.fromkeys((*self._loaded.warnings, *curve.warnings)))
        return replace(
            curve, source=self._loaded.source, hub_height_m=self._loaded.hub_height_m, warnings=warnings
        )

    def _review(self) -> None:
        """Say how the text is read as it is typed. An unfinished curve is an error only on OK."""
        try:
            curve = self._entered()
        except WindappError:
            self._show([])
            return
        reading = (
            f"{len(curve.speeds_ms)} points from {curve.speeds_ms[0]:g} to {curve.speeds_ms[-1]:g} m/s, "
            f"peaking at {max(curve.powers_kw):,g} kW and cutting out at {curve.stops_at_ms:g} m/s."
        )
        self._show([Note(reading), *map(warning, curve.warnings)])

    def _show(self, remarks: list[Note]) -> None:
        self.remarks = remarks
        empty(self._problem_area)
        empty(self._remarks_area)
        for note in remarks:
            self._remarks_area.addWidget(NoteView(note))

    def collect(self) -> None:
        self.curve = self._entered()
