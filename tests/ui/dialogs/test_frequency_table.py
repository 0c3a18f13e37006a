import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from windapp.ui.dialogs.frequency_table import FrequencyTableDialog


@pytest.fixture
def dialog(qtbot):
    dialog = FrequencyTableDialog()
    qtbot.addWidget(dialog)
    dialog.show()
    return dialog


def paste(qtbot, dialog, text):
    QApplication.clipboard().setText(text)
    qtbot.keyClick(dialog.grid, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)


def test_typing_down_a_column(qtbot, dialog):
    qtbot.keyClicks(dialog.name, "Garoua")
    dialog.unit.setCurrentText("km/h")
    for row, digit in enumerate("594"):
        qtbot.keyClick(dialog.grid, digit)
        qtbot.keyClick(dialog.grid.indexWidget(dialog.grid.currentIndex()), Qt.Key.Key_Return)
        qtbot.waitUntil(lambda row=row, digit=digit: dialog.grid.text(row, 2) == digit)
        assert (dialog.grid.currentRow(), dialog.isVisible()) == (row + 1, True)
    dialog.accept()
    table = dialog.record.table
    assert (dialog.record.site.name, table.weights.tolist(), table.height_m) == ("Garoua", [[5, 9, 4]], 10)
    assert table.edges_ms * 3.6 == pytest.approx([0, 1, 2, 3])


def test_pasting_a_whole_table(qtbot, dialog):
    paste(qtbot, dialog, "Class (knots)\tMean\tHours\n0-2\t1,2\t10\n2-4\t3,1\t20\n4-6\t4,9\t5\n")
    assert (dialog.unit.currentText(), dialog.means.isChecked()) == ("knots", True)
    dialog.accept()
    assert dialog.record.table.weights.tolist() == [[10, 20, 5]]
    assert dialog.record.table.class_means_ms[0] * 3600 / 1852 == pytest.approx([1.2, 3.1, 4.9])


def test_pasting_numbers_under_the_months(qtbot, dialog):
    qtbot.mouseClick(dialog.months, Qt.MouseButton.LeftButton)
    paste(qtbot, dialog, "1\t2\n3\t4\n5\t6\n")
    dialog.accept()
    assert dialog.record.table.periods == ("Jan", "Feb")
    assert dialog.record.table.weights.tolist() == [[1, 3, 5], [2, 4, 6]]


def test_a_faulty_pasted_table_is_explained(qtbot, dialog):
    paste(qtbot, dialog, "Class\tHours\n0-2\t10\n1-4\t20\n4-6\t5\n")
    assert "overlaps" in dialog.paste_notes.itemAt(0).widget().note.text


@pytest.mark.parametrize(
    ("text", "cause"), [("", "Enter the frequency"), ("1\nx2\n3", "Row 2"), ("1\n-2\n3", "impossible")]
)
def test_errors_are_shown_and_the_dialog_stays(qtbot, dialog, text, cause):
    paste(qtbot, dialog, text)
    dialog.accept()
    assert cause in dialog.problem
    assert (dialog.record, dialog.isVisible()) == (None, True)
