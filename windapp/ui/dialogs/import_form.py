"""The import dialog's choices for the file as a whole. Each shows what was guessed until it is changed."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QFormLayout, QWidget

from windapp.base.units import Kind
from windapp.formats.options import ReadOptions
from windapp.formats.record import Record
from windapp.formats.table.preview import Preview
from windapp.formats.wording import zone_text
from windapp.ui.render.plain import tooltip
from windapp.ui.widgets import named, section_heading

Choices = Mapping[Any, str]

_ODD_ZONES_H = (-9.5, -3.5, 3.5, 4.5, 5.5, 5.75, 6.5, 9.5, 10.5, 12.75)
_ZONES = {float(hours): zone_text(hours) for hours in sorted([*range(-12, 15), *_ODD_ZONES_H])}
_ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "cp1252": "Western",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1256": "Arabic",
    "gbk": "Chinese",
    "cp932": "Japanese",
    "cp850": "DOS",
    "mac-roman": "Old Macintosh",
}
_HEIGHTS = {float(height): f"{height} m" for height in (2, 10, 20, 30, 40, 50, 60, 80, 100, 120)}
_MOST_HEADER_LINES = 300

# Section -> option -> label, help and the choices that do not depend on the file.
_FIELDS: dict[str, dict[str, tuple[str, str, Choices]]] = {
    "File": {
        "sheet": ("Sheet", "Sheets that continue one another are joined, unless you choose one.", {}),
        "encoding": ("Encoding", "Change it if accents or degree signs look wrong.", _ENCODINGS),
        "separator": (
            "Separator",
            "What stands between two columns.",
            {",": "Comma", ";": "Semicolon", "\t": "Tab", " ": "Spaces", "|": "Bar"},
        ),
        "decimal": ("Decimal mark", "As in 5.3 or 5,3.", {".": "Point", ",": "Comma"}),
        "header_row": ("Header row", "The line that names the columns.", {}),
    },
    "Time": {
        "date_order": (
            "Date order",
            "Whether 03/04 is the 3rd of April or the 4th of March.",
            {"dmy": "Day first", "mdy": "Month first", "ymd": "Year first"},
        ),
        "stamps": (
            "Stamps mark",
            "Which end of its interval a stamp names.",
            {"start": "The start", "end": "The end"},
        ),
        "file_utc_offset_h": ("File's zone", "The clock that the stamps are written in.", _ZONES),
        "site_utc_offset_h": ("Site's zone", "The site's standard time, in which hours are shown.", _ZONES),
    },
    "Wind": {
        "station": ("Station", "Only one station or grid point is read.", {}),
        "channel": ("Main speed", "The column that is analysed first.", {}),
        "unit": ("Speed unit", "Of all speed columns.", {unit: unit for unit in Kind.SPEED.units}),
        "height_m": ("Height", "Above ground. Any other height can be set once the table is open.", _HEIGHTS),
        "class_mark": (
            "Classes named by",
            "What the single number that names each class stands for.",
            {"lower": "Lower edge", "centre": "Centre", "upper": "Upper edge"},
        ),
    },
}
_NOTHING_GUESSED = {
    "sheet": "Automatic",
    "date_order": "Plain from the dates",
    "stamps": "Not stated",
    "file_utc_offset_h": "Not stated",
    "site_utc_offset_h": "Not stated",
    "unit": "As in each column",
}


class ImportForm(QWidget):
    chosen = Signal(str, object)  # an option's name and its value; None to guess

    def __init__(self) -> None:
        super().__init__()
        self._layout = QFormLayout(self, verticalSpacing=5)
        self._layout.setContentsMargins(0, 0, 6, 0)
        self._layout.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.boxes: dict[str, QComboBox] = {}
        self._headings = {section: section_heading(section) for section in _FIELDS}
        self._values: dict[str, list[object]] = {}
        for section, fields in _FIELDS.items():
            self._layout.addRow(self._headings[section])
            for name, (label, help_text, _) in fields.items():
                box = self.boxes[name] = named(QComboBox(), label)
                box.setToolTip(tooltip(help_text))
                box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
                box.setMinimumContentsLength(19)
                box.activated.connect(lambda row, name=name: self.chosen.emit(name, self._values[name][row]))
                self._layout.addRow(label, box)

    def show_choices(
        self, options: ReadOptions, guessed: ReadOptions, record: Record | None, preview: Preview
    ) -> None:
        speeds = [column.name for column in guessed.columns if column.kind is Kind.SPEED]
        lines = [row.line + 1 for row in preview.rows[:_MOST_HEADER_LINES]]
        from_file: dict[str, Choices] = {
            "sheet": {sheet: sheet for sheet in preview.sheets},
            "header_row": {0: "None"} | {line: f"Line {line}" for line in lines},
            "station": {station: station for station in (record.stations if record else ())},
            "channel": {name: name for name in speeds or preview.columns},
        }
        if record is not None:
            guessed = guessed.model_copy(update={"channel": record.main})
        hidden = _not_applying(record, preview, guessed)
        for section, fields in _FIELDS.items():
            shown = {name for name in fields if name not in hidden or getattr(options, name) is not None}
            self._layout.setRowVisible(self._headings[section], bool(shown))
            for name, (_, _, choices) in fields.items():
                self._layout.setRowVisible(self.boxes[name], name in shown)
                self._fill(name, from_file.get(name, choices), getattr(options, name), getattr(guessed, name))

    def _fill(self, name: str, choices: Choices, value: object, guess: object) -> None:
        if value is not None:
            automatic = "Automatic"
        elif guess is None:
            automatic = _NOTHING_GUESSED.get(name, "Automatic")
        else:
            automatic = f"{choices.get(guess, guess)} (automatic)"
        items = {None: automatic, **choices}
        items.setdefault(value, str(value))
        box = self.boxes[name]
        if self._values.get(name) != list(items):
            self._values[name] = list(items)
            box.clear()
            box.addItems(list(items.values()))
        box.setItemText(0, automatic)
        box.setCurrentIndex(self._values[name].index(value))


def _not_applying(record: Record | None, preview: Preview, guessed: ReadOptions) -> set[str]:
    hidden = {"encoding", "separator"} if preview.sheets else {"sheet"}
    is_table = record is None or record.table is not None or guessed.decimal is not None
    if not preview.rows or not is_table:
        hidden |= {"encoding", "separator", "decimal", "header_row"}
    if record is None or not record.stations:
        hidden.add("station")
    if record is not None and record.times is None:
        hidden |= _FIELDS["Time"].keys()
    if record is not None and record.table is not None:
        hidden |= {"channel", "decimal", "header_row"}
    else:
        hidden.add("height_m")
    return hidden if guessed.class_mark else hidden | {"class_mark"}
