"""An editor for each type of setting."""

from collections.abc import Mapping
from datetime import date
from types import NoneType, UnionType
from typing import Any, Union, get_args, get_origin

from PySide6.QtCore import QLocale, QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QGridLayout,
    QLineEdit,
    QWidget,
)

from windapp.base.errors import WindappError
from windapp.model.settings import Settings, declaration
from windapp.model.settings.declare import Setting
from windapp.pages.text import label_with_unit
from windapp.ui.panel.inputs import Combo, Spin
from windapp.ui.render.plain import button_text, tooltip
from windapp.ui.widgets import named

_SHORT_CHOICE = 6  # letters; such ticks fit three to a row


class Editor(QWidget):
    """`edited` fires on the user's changes alone; `value` may raise `WindappError`."""

    edited = Signal()
    wide = False  # takes the panel's whole width, under its label

    def __init__(self, setting: Setting, *inputs: QWidget, columns: int = 1) -> None:
        super().__init__()
        self.setting = setting
        self.inputs = inputs
        self.automatic: Any = None  # the value that None stands for, where the page has said
        self.label = label_with_unit(setting.label, setting.unit)
        self.setToolTip(tooltip(setting.help))
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(2)
        for index, widget in enumerate(inputs):
            grid.addWidget(widget, *divmod(index, columns))
            widget.setAccessibleName(widget.accessibleName() or self.label)
            widget.setAccessibleDescription(setting.help)

    def value(self) -> Any:
        raise NotImplementedError

    def show_value(self, value: Any) -> None:
        raise NotImplementedError


class Switch(Editor):
    wide = True

    def __init__(self, setting: Setting) -> None:
        self.box = QCheckBox(button_text(setting.label))
        super().__init__(setting, self.box)
        self.label = ""
        self.box.clicked.connect(self.edited)

    def value(self) -> bool:
        return self.box.isChecked()

    def show_value(self, value: bool) -> None:
        self.box.setChecked(value)


class Number(Editor):
    def __init__(self, setting: Setting, *, whole: bool) -> None:
        self.spin = Spin()
        super().__init__(setting, self.spin)
        self._whole = whole
        self.spin.setLocale(QLocale.c())
        self.spin.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.spin.setKeyboardTracking(False)
        self.spin.setDecimals(setting.digits)
        self.spin.setRange(
            -1e6 if setting.low is None else setting.low, 1e6 if setting.high is None else setting.high
        )
        self.spin.setSingleStep(setting.step)
        self.spin.valueChanged.connect(self.edited)

    def value(self) -> float:
        return round(self.spin.value()) if self._whole else self.spin.value()

    def show_value(self, value: float) -> None:
        if value != self.spin.value():
            with QSignalBlocker(self.spin):
                self.spin.setValue(value)


class Choice(Editor):
    def __init__(self, setting: Setting, choices: Mapping[object, str], *, optional: bool) -> None:
        self.combo = Combo()
        super().__init__(setting, self.combo)
        offered = {None: setting.automatic, **choices} if optional else choices
        self._choices = choices
        self._values = list(offered)
        self.combo.addItems(list(offered.values()))
        self.wide = optional or any(len(label) > 2 * _SHORT_CHOICE for label in offered.values())
        self.combo.activated.connect(self.edited)

    def value(self) -> object:
        return self._values[self.combo.currentIndex()]

    def show_value(self, value: object) -> None:
        if self._values and self._values[0] is None and None not in self._choices:
            meant = f": {self._choices[self.automatic]}" if self.automatic in self._choices else ""
            self.combo.setItemText(0, f"{self.setting.automatic}{meant}")
        # The model falls back on the first choice where a stored one no longer exists.
        self.combo.setCurrentIndex(self._values.index(value) if value in self._values else 0)


class Ticks(Editor):
    wide = True

    def __init__(self, setting: Setting, choices: Mapping[object, str]) -> None:
        self.boxes = {value: named(QCheckBox(button_text(label)), label) for value, label in choices.items()}
        short = all(len(label) <= _SHORT_CHOICE for label in choices.values())
        super().__init__(setting, *self.boxes.values(), columns=3 if short else 1)
        for value, box in self.boxes.items():
            box.setMinimumWidth(1)  # a long name is cut rather than widening the panel
            if not short:
                box.setToolTip(tooltip(choices[value]))
            box.clicked.connect(self.edited)

    def value(self) -> tuple[object, ...]:
        return tuple(value for value, box in self.boxes.items() if box.isChecked())

    def show_value(self, value: tuple[object, ...] | None) -> None:
        for choice, box in self.boxes.items():
            box.setChecked(choice in (value or self.automatic or ()))


class Typed(Editor):
    """A line of text, which its subclasses turn into a value."""

    wide = True

    def __init__(self, setting: Setting) -> None:
        self.line = QLineEdit()
        if setting.suggestions:
            combo = Combo()
            combo.addItems(list(setting.suggestions))
            combo.setLineEdit(self.line)
            combo.setCompleter(None)  # type: ignore[arg-type]
            combo.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        super().__init__(setting, combo if setting.suggestions else self.line)
        if setting.suggestions:
            combo.activated.connect(self.edited)
        self.line.editingFinished.connect(self._finish)

    def _finish(self) -> None:
        if self.line.isModified():
            self.line.setModified(False)
            self.edited.emit()

    def value(self) -> Any:
        return self.line.text().strip()

    def text_of(self, value: Any) -> str:
        return value

    def show_value(self, value: Any) -> None:
        # A result that arrives must not wipe out what is being typed.
        if not (self.line.isModified() and self.line.hasFocus()):
            self.line.setText("" if value is None else self.text_of(value))
            self.line.setCursorPosition(0)


class OptionalNumber(Typed):
    wide = False

    def __init__(self, setting: Setting) -> None:
        super().__init__(setting)
        self.line.setPlaceholderText(setting.automatic)

    def show_value(self, value: float | None) -> None:
        if self.automatic is not None:
            self.line.setPlaceholderText(f"Auto: {self.automatic:.{self.setting.digits}f}")
        super().show_value(value)

    def value(self) -> float | None:
        text = super().value().removesuffix(self.setting.unit)
        return parse_number(text, self.setting.label) if text else None

    def text_of(self, value: float) -> str:
        return f"{value:.10g}"


class Numbers(Typed):
    def __init__(self, setting: Setting) -> None:
        super().__init__(setting)
        self.line.setPlaceholderText("Numbers, separated by spaces")

    def value(self) -> tuple[float, ...]:
        words = super().value().replace(";", " ").replace(",", " ").split()
        return tuple(parse_number(word, self.setting.label) for word in words)

    def text_of(self, value: tuple[float, ...]) -> str:
        return ", ".join(f"{number:.10g}" for number in value)


class Day(Typed):
    wide = False

    def __init__(self, setting: Setting) -> None:
        super().__init__(setting)
        self.line.setPlaceholderText("YYYY-MM-DD")

    def value(self) -> date | None:
        text = super().value()
        try:
            return date.fromisoformat(text) if text else None
        except ValueError:
            raise WindappError(
                f"{self.setting.label}: write the day as year-month-day, like 2016-03-31."
            ) from None

    def text_of(self, value: date) -> str:
        return value.isoformat()


def parse_number(text: str, label: str) -> float:
    try:
        return float(text.replace(",", ".").replace("−", "-"))
    except ValueError:
        raise WindappError(f"{label}: “{text}” is not a number.") from None


def editor_for(name: str, choices: Mapping[object, str] | None = None) -> Editor:
    setting = declaration(name)
    annotation: Any = Settings.model_fields[name].annotation
    options = get_args(annotation) if get_origin(annotation) in (Union, UnionType) else (annotation,)
    optional = NoneType in options
    kind = next(get_origin(option) or option for option in options if option is not NoneType)
    if choices is not None:
        return Ticks(setting, choices) if kind is tuple else Choice(setting, choices, optional=optional)
    if kind is bool:
        return Switch(setting)
    if kind in (int, float):
        return OptionalNumber(setting) if optional else Number(setting, whole=kind is int)
    if kind is date:
        return Day(setting)
    return Numbers(setting) if kind is tuple else Typed(setting)
