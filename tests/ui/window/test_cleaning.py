"""Reviewing and overruling flags in the real window."""

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QTableView

from tests.cleaned_mast import CLEANING_FILE
from tests.ui.window.driver import LEFT
from windapp.pages.charts import Timeline


def test_a_flag_is_switched_off_from_its_row(user):
    user.open("example:ewr")
    user.visit("data")
    (grid,) = [view for view in user.window.workspace.view.findChildren(QTableView) if view.isVisible()]
    user.qtbot.mouseClick(grid.viewport(), LEFT, pos=QPoint(30, 8))
    user.click("Switch off")
    user.visit("quality")
    assert user.figures["Values excluded"] == 0
    user.choose("undo")
    assert user.figures["Values excluded"] == 1


def test_the_publishers_list_replaces_the_rules_and_a_tick_adds_a_channel(user):
    def drawn():
        (timeline,) = [block for block in user.page.blocks if isinstance(block, Timeline)]
        return {trace.channel for panel in timeline.panels for trace in panel.traces}

    user.open("example:mast")
    user.visit("data")
    before = drawn()
    user.click("T2m")
    assert drawn() == before | {"T2m"}
    user.click("Automatic rules")
    user.files = [CLEANING_FILE]
    user.click("Import flags…")
    assert "every anemometer" in user.told
    user.visit("quality")
    assert user.figures["Mean after flags"] == pytest.approx(7.518636, abs=5e-7)  # brightwind's
