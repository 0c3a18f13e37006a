import math

import pytest
from PySide6.QtCore import QLocale, QPoint, Qt
from PySide6.QtGui import QTextDocument
from PySide6.QtWidgets import QApplication, QPushButton

from windapp.base.notes import Action
from windapp.pages.content import Column, Row, Table

LEFT = Qt.MouseButton.LeftButton
COLUMNS = (Column("Name"), Column("Speed", "m/s", help="Mean of <all> values"), Column("Count"))
FIX = Action("Fix it", {"sectors": 16})
ROWS = (
    Row(("b", 10.0, 1200), key="b"),
    Row(("failed", None, math.nan), key="failed", reason="Too few values.", actions=(FIX,)),
    Row(("a", -2.5, 3), key="a"),
    Row(("c", 9.0, 7), key="c"),
)
TABLE = Table("Speeds", COLUMNS, ROWS)


@pytest.fixture(autouse=True)
def english_numbers():
    original = QLocale()
    QLocale.setDefault(QLocale.c())
    yield
    QLocale.setDefault(original)


def names(table):
    return [table.model.index(row, 0).data() for row in range(table.model.rowCount())]


def click_header(qtbot, table, column):
    header = table.grid.header
    qtbot.mouseClick(header.viewport(), LEFT, pos=QPoint(header.sectionViewportPosition(column) + 15, 10))


def click_row(qtbot, table, row):
    qtbot.mouseClick(
        table.grid.viewport(), LEFT, pos=table.grid.visualRect(table.model.index(row, 0)).center()
    )


def test_a_header_sorts_by_value_with_blanks_last_and_then_restores_the_order(show, qtbot):
    (table,) = show(TABLE)
    for expected in (["a", "c", "b", "failed"], ["b", "c", "a", "failed"], ["b", "failed", "a", "c"]):
        click_header(qtbot, table, 1)
        assert names(table) == expected


@pytest.mark.parametrize("ordered", [["Jan", "Feb", "Apr", "Dec"], ["0°", "22.5°", "30°", "120°"]])
def test_months_and_numbered_names_sort_as_people_expect(show, qtbot, ordered):
    (table,) = show(Table("T", (Column("Period"),), tuple(Row((name,)) for name in reversed(ordered))))
    click_header(qtbot, table, 0)
    assert names(table) == ordered


def test_the_keyboard_selects_sorts_and_copies(show, qtbot):
    (table,) = show(TABLE)
    table.grid.setFocus()
    for key in (Qt.Key.Key_Down, Qt.Key.Key_Down):
        qtbot.keyClick(table.grid, key)
    qtbot.keyClick(table.grid, Qt.Key.Key_Down, Qt.KeyboardModifier.AltModifier)
    assert names(table) == ["a", "b", "c", "failed"]
    qtbot.keyClick(table.grid, Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    assert QApplication.clipboard().text() == "Name\tSpeed (m/s)\tCount\na\t-2.5\t3\n"


def test_sort_and_selection_outlast_new_numbers(show, qtbot):
    (table,) = show(TABLE)
    click_header(qtbot, table, 1)
    click_row(qtbot, table, 0)
    (table,) = show(Table("Speeds", COLUMNS, (Row(("a", 20.0, 3), key="a"), ROWS[0], ROWS[3])))
    assert names(table) == ["c", "b", "a"]
    assert table.selected_keys() == {"a"}
    (table,) = show(TABLE, dataset="B")
    assert names(table) == ["b", "failed", "a", "c"]
    assert not table.selected_rows()


def test_copy_gives_headers_plain_numbers_and_reasons(show, qtbot):
    (table,) = show(TABLE)
    qtbot.mouseClick(table.copy_button, LEFT)
    assert QApplication.clipboard().text().splitlines()[:3] == [
        "Name\tSpeed (m/s)\tCount",
        "b\t10\t1200",
        "failed\tToo few values.\t",
    ]


def test_copied_numbers_take_the_users_decimal_comma(show, qtbot):
    QLocale.setDefault(QLocale("fr_FR"))
    (table,) = show(TABLE)
    qtbot.mouseClick(table.copy_button, LEFT)
    assert "a\t-2,5\t3" in QApplication.clipboard().text()


@pytest.mark.parametrize("text", ["=1+1", "+1", "-A1", "@SUM(A1)", " =1", "x\t=1", "x\n=1", '"=1"'])
def test_copied_text_cannot_become_a_formula(show, qtbot, text):
    (table,) = show(Table("T", (Column(text),), (Row((text,)),)))
    qtbot.mouseClick(table.copy_button, LEFT)
    lines = QApplication.clipboard().text().splitlines()
    assert len(lines) == 2
    assert all("\t" not in line and line[0] in "'x" for line in lines)


def test_saving_asks_for_the_table_as_it_is_sorted(view, show, qtbot):
    (table,) = show(TABLE)
    click_header(qtbot, table, 0)
    with qtbot.waitSignal(view.save_table_requested) as asked:
        qtbot.mouseClick(table.save_button, LEFT)
    assert [row.cells[0] for row in asked.args[0].rows] == ["a", "b", "c", "failed"]


def test_a_selected_row_offers_its_actions(view, show, qtbot):
    (table,) = show(TABLE)
    click_row(qtbot, table, 1)
    (button,) = table.findChildren(QPushButton)
    assert table.rect().contains(button.mapTo(table, button.rect().bottomRight()))
    with qtbot.waitSignal(view.action_requested) as asked:
        qtbot.mouseClick(button, LEFT)
    assert asked.args == [FIX]
    click_row(qtbot, table, 0)
    assert not button.isVisible()


def test_a_header_tooltip_keeps_angle_brackets(show):
    (table,) = show(TABLE)
    document = QTextDocument()
    document.setHtml(table.model.headerData(1, Qt.Orientation.Horizontal, Qt.ItemDataRole.ToolTipRole))
    assert document.toPlainText() == "Mean of <all> values"


def test_long_text_wraps_and_needs_no_scroll_bar(show):
    rows = (
        Row(("Short", 1.0, 1)),
        Row(("Several words " * 25, 1.0, 1)),
        Row(("x", None, None), reason="Why " * 40),
    )
    (table,) = show(Table("T", COLUMNS, rows))
    grid = table.grid
    assert min(grid.rowHeight(1), grid.rowHeight(2)) > grid.rowHeight(0)
    assert grid.horizontalScrollBar().maximum() == grid.verticalScrollBar().maximum() == 0


def test_thousands_of_rows_scroll_inside_and_keep_their_place(view, show):
    long = Table("T", COLUMNS, tuple(Row((f"r{at}", at / 3, at)) for at in range(5000)))
    (table,) = show(long)
    assert table.height() < view.height()
    table.grid.verticalScrollBar().setValue(3000)
    (table,) = show(long)
    assert table.grid.rowAt(1) == 3000


def test_a_table_without_rows_or_with_short_rows_is_drawn(show):
    empty, short = show(Table("Empty", COLUMNS, ()), Table("Short", COLUMNS, (Row(("only",)),)))
    assert empty.grid.height() == empty.grid.header.height()
    assert short.model.index(0, 2).data() == "–"
