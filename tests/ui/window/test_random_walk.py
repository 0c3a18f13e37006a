"""A seeded random walk through the window's real actions. WINDAPP_WALK_STEPS makes it longer."""

import os
import random

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractButton, QCheckBox, QComboBox, QDoubleSpinBox

from tests.pages.fingerprint import fingerprint
from tests.ui.window.driver import LEFT
from windapp.base.log import log_path
from windapp.base.units import SPEED_UNITS
from windapp.formats.examples import EXAMPLES
from windapp.model.analysis import Analysis
from windapp.pages.catalogue import PAGES
from windapp.pages.page import build_page
from windapp.ui.panel.editors import Day, Numbers, OptionalNumber

STEPS = int(os.environ.get("WINDAPP_WALK_STEPS", "70"))
DAYS = ("", "", "2013-03-01", "2013-03-02", "2016-06-01", "2017-02-01", "1900-01-01", "9999-12-31", "x")


class Walk:
    def __init__(self, user, seed):
        self.user, self.window, self.random = user, user.window, random.Random(seed)

    def step(self):
        moves = {
            self.turn_page: 6,
            self.change_setting: 9,
            self.tick_estimator: 2,
            self.page_button: 2,
            self.menu: 3,
            self.undo_or_redo: 3,
            self.choose_in_browser: 1,
            self.add_example: 1,
            self.change_unit: 0.5,
        }
        move = self.random.choices(list(moves), list(moves.values()))[0]
        (move if self.window.session.dataset else self.add_example)()
        if self.user.dialog is not None:
            if self.random.random() < 0.5:
                self.user.dialog.accept()
            if self.user.dialog is not None:
                self.user.dialog.reject()

    def turn_page(self):
        self.window.workspace.show_page(self.random.choice(list(PAGES)))

    def change_setting(self):
        editors = list(self.window.workspace.panel.form.editors.values())
        if not editors or not self.window.workspace.panel.isEnabled():
            return
        editor = self.random.choice(editors)
        widget, setting = self.random.choice(editor.inputs), editor.setting
        if isinstance(widget, QCheckBox):
            widget.click()
        elif isinstance(widget, QComboBox):
            for _ in range(self.random.randint(1, 4)):
                self.user.qtbot.keyClick(
                    widget, self.random.choice([Qt.Key.Key_Down, Qt.Key.Key_Down, Qt.Key.Key_Up])
                )
        else:
            low, high = setting.low or 0, setting.high or 100
            number = f"{self.random.choice([low, high, self.random.uniform(low, high)]):.{setting.digits}f}"
            if isinstance(editor, Day):
                text = self.random.choice(DAYS)
            elif isinstance(editor, OptionalNumber | Numbers) or isinstance(widget, QDoubleSpinBox):
                text = self.random.choice([number, number, number, ""])
            else:
                text = "<b>=1+1"
            widget.selectAll()
            self.user.qtbot.keyClick(widget, Qt.Key.Key_Delete)
            self.user.qtbot.keyClicks(widget, text + "\r")

    def tick_estimator(self):
        estimators = self.window.workspace.panel.estimators
        if self.random.random() < 0.3:
            self.user.qtbot.keyClick(estimators.presets, Qt.Key.Key_Down)
        else:
            self.random.choice(list(estimators.ticks.values())).click()

    def page_button(self):
        buttons = [
            button
            for button in self.window.workspace.view.findChildren(QAbstractButton)
            if button.isVisible()
        ]
        if buttons:
            self.random.choice(buttons).click()

    def menu(self):
        command = self.random.choice(
            [name for name in self.window.menus.actions if name not in ("quit", "paste", "rename")]
        )
        self.window.trigger(command)

    def undo_or_redo(self):
        self.window.trigger(self.random.choice(["undo", "undo", "redo"]))

    def choose_in_browser(self):
        tree = self.window.workspace.browser.tree
        item = tree.topLevelItem(self.random.randrange(tree.topLevelItemCount()))
        item = self.random.choice([item, *map(item.child, range(item.childCount()))])
        self.user.qtbot.mouseClick(tree.viewport(), LEFT, pos=tree.visualItemRect(item).center())

    def add_example(self):
        if len(self.user.names) < 3:
            self.window.importing.open([f"example:{self.random.choice(EXAMPLES).name}"])

    def change_unit(self):
        self.window.editing.choose_speed_unit(self.random.choice(list(SPEED_UNITS)))

    def check(self):
        """The screen shows what a computation from nothing gives."""
        self.user.settle()
        assert not log_path().exists(), log_path().read_text(encoding="utf-8")
        session, workspace = self.window.session, self.window.workspace
        if session.dataset is None:
            assert self.window.welcome.isVisible()
            return
        fresh = build_page(workspace.spec, Analysis(session.project, session.dataset.id))
        assert fresh.blocks and not workspace.view.dimmed
        assert fingerprint(self.user.page) == fingerprint(fresh)
        self.window.grab()


@pytest.mark.parametrize("name", [example.name for example in EXAMPLES])
def test_a_random_walk_raises_nothing_and_leaves_no_stale_figure(user, name):
    user.open(f"example:{name}")
    walk = Walk(user, name)
    for _ in range(STEPS):
        walk.step()
        # Otherwise the next step comes while this one is still being computed.
        if walk.random.random() < 0.6:
            walk.check()
    walk.check()
