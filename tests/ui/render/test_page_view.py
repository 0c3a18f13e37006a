import gc
import subprocess
import sys
import weakref

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication, QPushButton, QTabBar, QWidget

from windapp.base.notes import Action, Note, warning
from windapp.pages import palette
from windapp.pages.charts import Axis, Chart, HeatMap, Line, Panel, Petals, Rose, Timeline, Trace
from windapp.pages.content import Beside, Buttons, Column, Figure, Figures, Heading, Row, Table, Text
from windapp.pages.page import Page
from windapp.ui.render import theme
from windapp.ui.render.figures import Tile
from windapp.ui.render.notes import NoteView
from windapp.ui.render.page_view import PageView

LEFT = Qt.MouseButton.LeftButton
X = np.arange(5.0)
CHART = Chart("Chart", Axis("x"), Axis("y"), (Line("Line", X, X, palette.BLUE),))
TABLE = Table("Table", (Column("Name"), Column("Value")), tuple(Row((f"r{at}", at)) for at in range(30)))


def every_kind(values):
    return (
        Heading("Heading"),
        Text("Text"),
        Figures((Figure("Mean", 7.5, "m/s"),)),
        Note("Note"),
        Buttons((Action("Do"),)),
        Beside((CHART, Rose("Rose", Axis("Time", "%"), (Petals("All", X, palette.BLUE),)))),
        HeatMap("Heat", Axis("x"), Axis("y"), np.eye(3), Axis("z")),
        Timeline("Timeline", None, None, (Panel(Axis("v"), (Trace("v", values, palette.BLUE),)),)),
        TABLE,
    )


def visible(parent, kind):
    return [child for child in parent.findChildren(kind) if child.isVisible()]


def test_notes_and_the_page_load_without_the_plotting_library():
    code = "import sys, windapp.ui.render.page_view; sys.exit('pyqtgraph' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_blocks_follow_each_other_without_overlap(show):
    widgets = show(*every_kind(X))
    assert all(widget.isVisible() and widget.height() > 0 for widget in widgets)
    for at, widget in enumerate(widgets):
        assert not any(widget.geometry().intersects(other.geometry()) for other in widgets[at + 1 :])


def test_blocks_below_the_first_screen_come_later(view, qtbot):
    view.show_page(Page("page", "Title", "A", (TABLE, CHART, CHART)))
    assert len(view.views()) == 1
    qtbot.waitUntil(lambda: len(view.views()) == 3)


def test_a_new_page_drops_the_blocks_that_were_still_to_come(view, show):
    view.show_page(Page("page", "Title", "A", (TABLE, CHART, CHART)))
    assert len(show(Text("Only this"))) == 1


def test_figures_wrap_and_are_spoken(view, show):
    (figures,) = show(
        Figures(tuple(Figure(f"Step {at}", 1234.5, "MWh", 1, interval=(1.0, 2.0)) for at in range(9)), True)
    )
    tiles = visible(figures, Tile)
    assert len({tile.y() for tile in tiles}) > 1
    assert all(figures.rect().contains(tile.geometry()) for tile in tiles)
    assert tiles[0].accessibleName() == "Step 0: 1,234.5 MWh"
    assert tiles[0].accessibleDescription() == "95%: 1.0 to 2.0"


def test_a_notes_button_asks_for_its_action_and_keeps_its_ampersand(view, show, qtbot):
    action = Action("Use R&D <mast>", {"channel": "R&D"})
    show(warning("<b>Cause</b>", Action("Other"), action))
    (note,), button = visible(view, NoteView), visible(view, QPushButton)[1]
    assert note.label.textFormat() == Qt.TextFormat.PlainText
    assert button.shortcut().isEmpty()
    with qtbot.waitSignal(view.action_requested) as asked:
        qtbot.mouseClick(button, LEFT)
    assert asked.args == [action]


def test_many_notes_fold_to_the_most_urgent_and_leave_the_chart_in_sight(view, show, qtbot):
    notes = [Note(f"Remark {at}. " * 15) for at in range(8)]
    folded, chart = show(*notes, warning("Mind this"), CHART)
    assert [note.note.level for note in visible(view, NoteView)] == ["warning", "info"]
    assert chart.y() + chart.legend.geometry().bottom() < view.height()
    assert folded.more.text() == "7 more"
    qtbot.mouseClick(folded.more, LEFT)
    assert len(visible(view, NoteView)) == 9
    assert chart.y() >= folded.geometry().bottom()


def test_errors_and_closing_notes_are_never_folded(view, show):
    show(*(Note(f"Failure {at}", "error") for at in range(4)), CHART, *(Note(f"Why {at}") for at in range(4)))
    assert len(visible(view, NoteView)) == 8


def test_scroll_position_is_kept_for_the_same_page_of_the_same_dataset(view, show):
    bar = view.scroll_area.verticalScrollBar()
    show(TABLE, CHART, CHART)
    bar.setValue(700)
    show(TABLE, CHART, CHART)
    assert bar.value() == 700
    show(TABLE, CHART, CHART, dataset="B")
    assert bar.value() == 0
    show(TABLE, CHART, CHART)
    assert bar.value() == 700


def test_only_a_slow_change_dims_the_page(view, show, qtbot):
    show(CHART)
    view.set_busy(True)
    assert not view.dimmed
    qtbot.waitUntil(lambda: view.dimmed)
    view.set_busy(False)
    assert not view.dimmed


def test_many_page_changes_add_no_widgets_or_items_and_free_the_data(view, show):
    def population():
        gc.collect()
        canvases = [widget.canvas for widget in view.views() if hasattr(widget, "canvas")]
        return len(view.findChildren(QWidget)), [len(canvas.scene().items()) for canvas in canvases]

    show(*every_kind(X))
    before = population()
    for at in range(8):
        show(Text("Between"), page="other")
        show(*every_kind(X), dataset=str(at))
    assert population() == before

    values = np.arange(200_000.0)
    held = weakref.ref(values)
    timeline = show(*every_kind(values))[-2]
    while not timeline.canvas.indexed:
        QApplication.processEvents()
    del values
    view.clear()
    gc.collect()
    assert held() is None
    assert view.page is None


@pytest.fixture
def darken(qapp):
    original = qapp.palette()

    def apply():
        dark = QPalette(original)
        dark.setColor(QPalette.ColorRole.Base, QColor("#101214"))
        dark.setColor(QPalette.ColorRole.Text, QColor("#f0f0f0"))
        qapp.setPalette(dark)
        qapp.processEvents()

    yield apply
    qapp.setPalette(original)


def test_a_change_of_palette_recolours_what_is_shown(view, show, darken):
    text, chart = show(Text("Words"), CHART)
    darken()
    picture = view.grab().toImage()
    assert theme.current().dark
    assert picture.pixelColor(2, 2).name() == "#101214"
    assert picture.pixelColor(chart.canvas.mapTo(view, QPoint(1, 1))).name() == "#101214"
    assert text.label.palette().windowText().color().name() == "#f0f0f0"


def test_tab_reaches_the_blocks_in_the_pages_order(view, show, qtbot):
    show(TABLE, CHART)
    chart, table = show(CHART, TABLE)
    view.setFocus()
    reached = []
    for _ in range(7):
        qtbot.keyClick(view.focusWidget(), Qt.Key.Key_Tab)
        reached.append(view.focusWidget())
    assert reached.index(chart.canvas) < reached.index(table.grid)
    assert all(widget.accessibleName() for widget in reached)


def test_swatches_differ_by_dash(qapp):
    solid, dotted = (
        theme.swatch_icon(palette.BLUE, dash).pixmap(26, 14).toImage() for dash in ("solid", "dot")
    )
    assert [solid.pixelColor(x, 7).name() for x in range(26)] == [palette.BLUE] * 26
    assert min(dotted.pixelColor(x, 7).alpha() for x in range(26)) == 0


def test_a_note_has_no_button_to_the_page_that_it_is_on(view, show):
    show(warning("Cause", Action("Here", page="air"), Action("There", page="shear")), page="air")
    assert [button.text() for button in visible(view, QPushButton)] == ["There"]


def test_the_palette_is_followed_beside_a_styled_tab_bar(qtbot, darken):
    window = QWidget()
    qtbot.addWidget(window)
    centre = QWidget(window)
    tabs, view = QTabBar(centre), PageView(centre)
    tabs.setStyleSheet("QTabBar::tab { padding: 3px; }")
    tabs.addTab("Tab")
    view.setGeometry(0, 40, 400, 300)
    centre.resize(400, 340)
    window.show()
    view.show_page(Page("page", "Title", "A", (Text("Words"),)))
    window.grab()
    darken()
    assert view.grab().toImage().pixelColor(2, 2).name() == "#101214"
