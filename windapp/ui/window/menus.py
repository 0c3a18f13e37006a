"""The menu bar and its buttons, made from the declared actions."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolBar, QWidget

from windapp.base.units import SPEED_UNITS
from windapp.formats.examples import EXAMPLES
from windapp.ui.appearance import THEMES
from windapp.ui.render.plain import button_text, tooltip
from windapp.ui.window.actions import MENUS, TOOLBAR, UNLISTED, Command, Menu

if TYPE_CHECKING:
    from windapp.ui.window.main_window import MainWindow


_TOOLBAR_STYLE = """
QToolBar { border: none; border-bottom: 1px solid palette(mid); padding: 2px 6px; }
#foremost { border: 1px solid palette(mid); border-radius: 4px; padding: 2px 8px; }
#foremost:enabled { background: palette(highlight); color: palette(highlighted-text); }
#foremost:hover { border-color: palette(text); }
"""


class _Entry(NamedTuple):
    title: str
    run: Callable[[], None]
    ticked: bool | None = None


class Menus:
    def __init__(self, window: "MainWindow") -> None:
        self._window = window
        self.commands: dict[str, Command] = {}
        self.actions: dict[str, QAction] = {}
        for menu in MENUS:
            self._build(window.menuBar().addMenu(menu.title), menu)
        for command in UNLISTED:
            self._action(command)
        self._build_toolbar()

    def refresh(self) -> None:
        for name, command in self.commands.items():
            self.actions[name].setEnabled(bool(command.needs.holds(self._window)))
        history = self._window.session.history
        for name, step in (("undo", history.undo_name), ("redo", history.redo_name)):
            self.actions[name].setText(f"{self.commands[name].title} {button_text(step)}".strip())
            self.actions[name].setToolTip(tooltip(f"{TOOLBAR[name]} {step}"))

    def _action(self, command: Command) -> QAction:
        action = QAction(command.title, self._window, menuRole=command.role)
        if isinstance(command.keys, QKeySequence.StandardKey):
            action.setShortcuts(command.keys)
        else:
            action.setShortcut(QKeySequence(command.keys))
        action.triggered.connect(partial(self._run, command.id))
        self.commands[command.id], self.actions[command.id] = command, action
        return action

    def _run(self, command_id: str) -> None:
        self._window.finish_typing()
        self.commands[command_id].run(self._window)

    def _build(self, widget: QMenu, menu: Menu) -> None:
        if menu.fill:
            widget.aboutToShow.connect(partial(self._fill, widget, getattr(self, f"_{menu.fill}")))
        for item in menu.items:
            if item is None:
                widget.addSeparator()
            elif isinstance(item, Menu):
                self._build(widget.addMenu(item.title), item)
            else:
                widget.addAction(self._action(item))

    def _build_toolbar(self) -> None:
        bar = QToolBar("Main actions", movable=False)
        bar.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        for name, title in TOOLBAR.items():
            if name == "export_report":
                spacer = QWidget()
                spacer.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
                bar.addWidget(spacer)
            self.actions[name].setIconText(title)
            bar.addAction(self.actions[name])
        bar.setStyleSheet(_TOOLBAR_STYLE)
        bar.widgetForAction(self.actions["export_report"]).setObjectName("foremost")
        self._window.addToolBar(bar)

    def _fill(self, widget: QMenu, entries: Callable[[], Iterator[_Entry]]) -> None:
        widget.clear()
        for entry in entries():
            action = widget.addAction(button_text(entry.title))
            action.setMenuRole(QAction.MenuRole.NoRole)
            action.setCheckable(entry.ticked is not None)
            action.setChecked(bool(entry.ticked))
            action.triggered.connect(lambda _=False, run=entry.run: run())
        if widget.isEmpty():
            widget.addAction("None yet").setEnabled(False)

    def _recent(self) -> Iterator[_Entry]:
        for path in self._window.preferences.recent:
            yield _Entry(str(path), partial(self._window.importing.open, [path]))

    def _examples(self) -> Iterator[_Entry]:
        for example in EXAMPLES:
            yield _Entry(example.title, partial(self._window.importing.open, [f"example:{example.name}"]))

    def _speed_units(self) -> Iterator[_Entry]:
        chosen = self._window.session.settings.speed_unit
        for unit in SPEED_UNITS:
            yield _Entry(unit, partial(self._window.editing.choose_speed_unit, unit), unit == chosen)

    def _themes(self) -> Iterator[_Entry]:
        for theme, title in THEMES.items():
            yield _Entry(
                title, partial(self._window.choose_theme, theme), theme == self._window.preferences.theme
            )
