"""Ticking the estimators that are compared."""

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtWidgets import QCheckBox, QToolButton, QVBoxLayout, QWidget

from windapp.engine.estimators.catalogue import METHODS, PRESETS
from windapp.pages.fit.style import method_style
from windapp.ui.panel.inputs import Combo
from windapp.ui.render.plain import tooltip
from windapp.ui.render.theme import SWATCH_WIDTH, swatch_icon
from windapp.ui.session import Session
from windapp.ui.widgets import named, section_heading

_BOX_AND_SWATCH_PX = SWATCH_WIDTH + 30


class _Tick(QCheckBox):
    """Shortens its name to the panel's width, keeping the abbreviation at its end."""

    def __init__(self, label: str) -> None:
        super().__init__(label)
        self.setAccessibleName(label)
        self.setIconSize(QSize(SWATCH_WIDTH, 14))
        self.setMinimumWidth(1)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            room = self.width() - _BOX_AND_SWATCH_PX
            self.setText(
                self.fontMetrics().elidedText(self.accessibleName(), Qt.TextElideMode.ElideMiddle, room)
            )
        return super().event(event)


class EstimatorList(QWidget):
    """Only ticked methods are listed at first, so that nineteen do not bury a newcomer."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.presets = Combo()
        self.presets.setAccessibleName("Sets of estimators")
        self.presets.setPlaceholderText("Your own choice")
        self.presets.setToolTip("Tick a whole set, such as the methods that one paper compares.")
        self.presets.addItems([preset.label for preset in PRESETS])
        self.presets.activated.connect(self._choose_preset)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        layout.addWidget(section_heading("Estimators"))
        layout.addWidget(self.presets)
        self.ticks: dict[str, QCheckBox] = {}
        for method in METHODS.values():
            tick = self.ticks[method.id] = _Tick(method.label_for("all"))
            tick.setToolTip(tooltip(f"{method.label_for('all')}\n{method.use}"))
            tick.clicked.connect(self._apply)
            layout.addWidget(tick)
        self.more = named(QToolButton(autoRaise=True), "List every method")
        self.more.setCheckable(True)
        self.more.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.more.toggled.connect(self._fold)
        layout.addWidget(self.more)
        self._listed: set[str] = set()
        session.changed.connect(self._show_choice)
        session.started.connect(self._fold)
        self._draw_swatches()
        self._show_choice()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._draw_swatches()
        super().changeEvent(event)

    def _draw_swatches(self) -> None:
        for method, tick in self.ticks.items():
            style = method_style(method)
            tick.setIcon(swatch_icon(style.colour, style.dash))

    def _apply(self) -> None:
        ticked = tuple(method for method, tick in self.ticks.items() if tick.isChecked())
        if ticked:
            self._session.change({"methods": ticked})
        self._show_choice()

    def _choose_preset(self, index: int) -> None:
        self._session.change(PRESETS[index].settings, f"Choose {PRESETS[index].label}")
        self._fold()

    def _fold(self) -> None:
        self._listed.clear()
        self._show_choice()

    def _show_choice(self) -> None:
        settings = self._session.settings
        # One that is unticked stays listed, so that it can be ticked again.
        self._listed |= set(settings.methods)
        for method, tick in self.ticks.items():
            tick.setChecked(method in settings.methods)
            tick.setVisible(self.more.isChecked() or method in self._listed)
        self.more.setText("Fewer methods" if self.more.isChecked() else f"All {len(METHODS)} methods…")
        chosen = (set(settings.methods), set(settings.subsets))
        matching = (
            i for i, preset in enumerate(PRESETS) if (set(preset.methods), set(preset.subsets)) == chosen
        )
        self.presets.setCurrentIndex(next(matching, -1))
