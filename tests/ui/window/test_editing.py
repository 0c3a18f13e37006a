import re

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QLineEdit,
)

from tests.ui.window.driver import LEFT, write_record
from windapp.base.notes import Action
from windapp.base.paths import DOCS
from windapp.pages.catalogue import PAGES
from windapp.ui.dialogs import channels
from windapp.ui.window.manual import anchor_of

MEAN = "Mean speed"


@pytest.fixture
def steady(user):
    """Speeds of 4, 5, 6, 7, 8 m/s in turn, for 50 days."""
    user.drop(write_record(user.folder / "steady.csv", [4, 5, 6, 7, 8] * 240))
    assert user.figures[MEAN] == pytest.approx(6)
    return user


def click_item(user, item):
    tree = user.window.workspace.browser.tree
    user.qtbot.mouseClick(tree.viewport(), LEFT, pos=tree.visualItemRect(item).center())
    user.settle()


def test_datasets_are_chosen_renamed_and_removed_in_the_browser(steady):
    steady.open("example:jfk")
    tree = steady.window.workspace.browser.tree
    click_item(steady, tree.topLevelItem(0))
    assert steady.figures[MEAN] == pytest.approx(6)
    steady.press("F2")
    steady.type(tree.findChild(QLineEdit), "<b>A&B</b>")
    steady.wait(lambda: steady.names == ["<b>A&B</b>", "JFK airport"])
    steady.choose("remove")
    assert steady.names == ["JFK airport"]
    assert steady.window.menus.actions["undo"].text() == "&Undo Remove <b>A&&B</b>"
    steady.click("Undo")
    assert tree.currentItem().text(0) == "<b>A&B</b>"
    tree.setFocus()
    steady.press("Del")
    assert steady.names == ["JFK airport"]


def test_a_click_on_a_channel_analyses_it(user):
    user.open("example:mast")
    before, mast = user.figures[MEAN], user.window.workspace.browser.tree.topLevelItem(0)
    click_item(
        user,
        next(mast.child(row) for row in range(mast.childCount()) if "Spd40mN" in mast.child(row).text(0)),
    )
    assert user.window.session.settings.channel == "Spd40mN"
    assert user.figures[MEAN] < before


@pytest.mark.parametrize(
    ("setting", "text", "message"),
    [
        ("hub_height_m", "-5", "Hub height must be from"),
        ("hub_height_m", "tall", "not a number"),
        ("first_day", "1/2/21", "year-month-day"),
    ],
)
def test_a_wrong_setting_is_explained_beside_it_and_changes_nothing(steady, setting, text, message):
    steady.type(setting, text)
    assert message in steady.window.workspace.panel.form.problem.accessibleName()
    assert getattr(steady.window.session.settings, setting) is None


def test_a_decimal_comma_is_understood(steady):
    steady.type("hub_height_m", "32,5")
    assert steady.window.session.settings.hub_height_m == 32.5


def test_the_last_estimator_cannot_be_unticked(steady):
    steady.visit("distribution")
    ticks = steady.window.workspace.panel.estimators.ticks
    ticked = steady.window.session.settings.methods
    for method in ticked:
        steady.click(ticks[method])
    assert steady.window.session.settings.methods == ticked[-1:]
    assert ticks[ticked[-1]].isChecked()


def test_editing_the_site(steady):
    steady.choose("edit_site")
    dialog = steady.dialog
    steady.type(dialog.name_field, "Ridge", enter=False)
    steady.type(dialog.editors["latitude"].line, "100")
    assert "Latitude must be" in dialog.problem
    steady.type(dialog.editors["latitude"].line, "6.1")
    assert (steady.dialog, steady.names, steady.window.session.settings.latitude) == (None, ["Ridge"], 6.1)


def test_editing_a_channel_changes_the_results_and_not_the_measurements(steady):
    steady.choose("edit_channels")
    table = steady.dialog.table
    for column, text in ((channels.UNIT, "km/h"), (channels.SLOPE, "1.8"), (channels.OFFSET, "0.5")):
        table.setCurrentCell(0, column)
        steady.settle()
        editor = table.indexWidget(table.currentIndex())
        if isinstance(editor, QComboBox):
            steady.qtbot.keyClicks(editor, text)
        else:
            steady.type(editor, text, enter=False)
    steady.click("OK", steady.dialog)
    assert steady.figures[MEAN] == pytest.approx(6 / 3.6 * 1.8 + 0.5)
    assert steady.window.session.dataset.record.channels[0].values[0] == 4


def test_a_flag_needs_a_reason_excludes_its_span_and_survives_a_csv_file(steady):
    steady.choose("flag_span")
    dialog = steady.dialog
    steady.type(dialog.stop, "2021-01-01 02:00")
    assert "reason" in dialog.problem
    steady.type(dialog.reason.lineEdit(), "=birds", enter=False)
    steady.click("OK", dialog)
    without_first_two = pytest.approx((6 * 1200 - 4 - 5) / 1198)
    assert steady.figures[MEAN] == without_first_two
    steady.files = [steady.folder / "flags.csv"] * 2
    steady.choose("export_flags")
    steady.click("Undo")
    assert steady.figures[MEAN] == pytest.approx(6)
    steady.choose("import_flags")
    assert steady.figures[MEAN] == without_first_two
    assert steady.window.session.settings.user_flags[0].reason == "=birds"


def test_more_files_join_the_record(steady):
    steady.files = [write_record(steady.folder / "later.csv", [9, 10, 11] * 400, start="2021-02-20T00:00")]
    steady.choose("add_files")
    assert (len(steady.names), steady.figures[MEAN]) == (1, pytest.approx(8))


def test_a_pasted_table_opens(user):
    rows = (f"2021-01-{1 + hour // 24:02} {hour % 24:02}:00\t{18 * (1 + hour % 3)}" for hour in range(240))
    QApplication.clipboard().setText("\n".join(["Date\tVitesse (km/h)", *rows]))
    user.press("Ctrl+V")
    assert user.figures[MEAN] == pytest.approx(10)


def test_the_speed_unit_is_shown_and_kept_for_the_next_project(steady):
    steady.window.editing.choose_speed_unit("km/h")
    steady.settle()
    assert steady.figures[MEAN] == pytest.approx(21.6)
    assert steady.another_window().session.settings.speed_unit == "km/h"


def test_f1_opens_the_manual_at_the_page_in_view(steady):
    steady.visit("distribution")
    steady.press("F1")
    assert steady.window.manual.isVisible()
    assert steady.window.manual.place == PAGES["distribution"].manual


def anchors(name):
    return {
        anchor_of(heading)
        for heading in re.findall(r"^#+ (.*)$", (DOCS / name).read_text(encoding="utf-8"), re.M)
    }


def test_every_page_and_link_points_to_a_place_in_the_manual():
    places = [spec.manual for spec in PAGES.values()]
    for page in DOCS.glob("*.md"):
        links = re.findall(r"\]\((?!https?:)([^)]+)\)", page.read_text(encoding="utf-8"))
        places += [page.name + link if link.startswith("#") else link for link in links]
    broken = [
        place
        for place in places
        for name, _, anchor in [place.partition("#")]
        if not (DOCS / name).is_file() or (anchor and anchor not in anchors(name))
    ]
    assert broken == []


def test_the_keyboard_reaches_every_control_and_each_has_a_name(user):
    user.open("example:mast")
    user.window.session.change({"hub_height_m": 100})
    kinds = (QAbstractButton, QComboBox, QLineEdit, QAbstractSpinBox, QAbstractItemView)
    for page in PAGES:
        user.visit(page)
        user.window.workspace.tabs.setFocus()
        reached = []
        while (focus := QApplication.focusWidget()) not in reached:
            reached.append(focus)
            user.qtbot.keyClick(focus, Qt.Key.Key_Tab)
        inputs = user.window.workspace.panel.form.inputs()
        assert [widget for widget in reached if widget in inputs] == inputs, page
        nameless = [
            widget
            for widget in reached
            if isinstance(widget, kinds)
            and not (widget.accessibleName() or (isinstance(widget, QAbstractButton) and widget.text()))
        ]
        assert nameless == [], page


def test_a_reference_opened_from_the_page_is_attached_and_the_site_stays_in_view(steady):
    steady.visit("long-term")
    steady.files = [
        write_record(steady.folder / "nearby.csv", [3, 5, 6, 7, 9] * 4000, start="2020-01-01T00:00")
    ]
    steady.click("Open a file…")
    session = steady.window.session
    assert (session.dataset.name, session.project.dataset(session.settings.reference).name) == (
        "steady",
        "nearby",
    )


def test_a_button_whose_action_cannot_be_taken_says_why(airport):
    airport.window.perform(Action("Import options…", command="import_options"))
    assert "no import options" in airport.told
