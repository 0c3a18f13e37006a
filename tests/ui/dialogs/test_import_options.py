import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QDialog

from windapp.formats.opening import read_record
from windapp.formats.options import ReadOptions
from windapp.ui.dialogs.import_columns import HEIGHT, KIND, MEAN
from windapp.ui.dialogs.import_memory import recalled, remember
from windapp.ui.dialogs.import_options import ImportDialog


def write(folder, name="a.csv", header="Date;Vitesse"):
    rows = "".join(f"03/04/2020 {hour:02}:00;{3 + hour % 2},1\n" for hour in range(24))
    (folder / name).write_text(f"<b>{name}</b>\n{header}\n{rows}Total;86,4\n", encoding="utf-8")
    return [str(folder / name)]


@pytest.fixture
def opened(qtbot):
    def open_dialog(origins):
        dialog = ImportDialog(origins, ReadOptions())
        qtbot.addWidget(dialog)
        dialog.show()
        qtbot.waitUntil(lambda: not dialog.reading, timeout=30_000)
        return dialog

    return open_dialog


def pick(qtbot, box, text):
    for _ in range(box.findText(text) - box.currentIndex()):
        qtbot.keyClick(box, Qt.Key.Key_Down)


def click_cell(qtbot, table, row, column):
    place = table.visualRect(table.model().index(row, column)).center()
    qtbot.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, pos=place)
    return table.indexWidget(table.model().index(row, column))


def test_shows_the_file_the_guesses_the_doubts_and_the_skipped_lines(opened, tmp_path):
    dialog = opened(write(tmp_path))
    shown = {name: box.currentText() for name, box in dialog.form.boxes.items() if box.isVisible()}
    assert shown["separator"] == "Semicolon (automatic)"
    assert shown["decimal"] == "Comma (automatic)"
    assert shown["header_row"] == "Line 2 (automatic)"
    assert not shown.keys() & {"sheet", "station", "class_mark"}
    assert "day first or month first" in dialog.alerts.itemAt(0).widget().note.text
    assert dialog.preview.model().index(1, 1).data() == "Vitesse"
    assert dialog.table.model().index(1, MEAN).data() == "3.60 m/s"
    assert dialog.skipped.model().index(0, 3).data() == "Total;86,4"
    assert dialog.width() <= 1366
    assert dialog.height() <= 700


def test_import_waits_for_the_last_correction(qtbot, opened, tmp_path):
    dialog = opened(write(tmp_path))
    pick(qtbot, dialog.form.boxes["date_order"], "Month first")
    pick(qtbot, dialog.form.boxes["unit"], "km/h")
    qtbot.keyClicks(click_cell(qtbot, dialog.table, 1, HEIGHT), "100 ft")
    with qtbot.waitSignal(dialog.accepted, timeout=30_000):
        dialog.accept()
    (channel,) = dialog.record.channels
    assert (channel.mean_as_read, channel.height_m) == pytest.approx((1, 30.48))
    assert (str(dialog.record.times[0]), dialog.record.doubts) == ("2020-03-04T00:00:00", ())
    assert (dialog.options.date_order, dialog.options.unit) == ("mdy", "km/h")


def test_a_file_that_does_not_read_yet_can_be_put_right_and_back(qtbot, opened, tmp_path):
    dialog = opened(write(tmp_path, header="Date;Rapido"))
    assert "no column of mean wind speed" in dialog.problem
    assert not dialog.import_button.isEnabled()
    box = click_cell(qtbot, dialog.table, 1, KIND)
    qtbot.waitUntil(box.view().isVisible)
    qtbot.keyClick(box.view(), Qt.Key.Key_Home)
    qtbot.keyClick(box.view(), Qt.Key.Key_Return)
    qtbot.waitUntil(dialog.import_button.isEnabled, timeout=30_000)
    assert dialog.record.main == "Rapido"
    qtbot.mouseClick(dialog.reset_button, Qt.MouseButton.LeftButton)
    qtbot.waitUntil(lambda: dialog.record is None, timeout=30_000)


def test_closing_while_reading_delivers_nothing(qtbot, tmp_path):
    dialog = ImportDialog(write(tmp_path), ReadOptions())
    qtbot.addWidget(dialog)
    dialog.reject()
    qtbot.wait(100)
    QApplication.processEvents()
    assert (dialog.record, dialog.result()) == (None, QDialog.DialogCode.Rejected)


def test_a_file_that_has_gone_is_an_error_in_the_dialog(opened, tmp_path):
    assert "does not exist" in opened([str(tmp_path / "gone.csv")]).problem


def test_corrections_are_recalled_for_the_same_layout_only_and_say_so(tmp_path):
    assert recalled(write(tmp_path)) is None
    remember(write(tmp_path), ReadOptions(unit="knots", station="A"))
    alike = write(tmp_path, "b.csv")
    assert recalled(alike) == ReadOptions(unit="knots", recalled=True)
    assert any("earlier file" in note.text for note in read_record(alike, recalled(alike)).notes)
    assert recalled(write(tmp_path, "c.csv", "Date;Speed")) is None
    assert recalled(["example:mast"]) is None
    remember(alike, ReadOptions())
    assert recalled(alike) is None


def test_a_damaged_memory_is_passed_over(tmp_path, private_home):
    remember(write(tmp_path), ReadOptions(unit="knots"))
    (kept,) = private_home.rglob("*.json")
    kept.write_bytes(b'{"unit": ')
    assert recalled(write(tmp_path)) is None
