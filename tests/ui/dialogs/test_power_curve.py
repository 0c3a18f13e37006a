import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialogButtonBox

from windapp.ui import prompts
from windapp.ui.dialogs.power_curve import PowerCurveDialog


@pytest.fixture
def dialog(qtbot):
    dialog = PowerCurveDialog(None)
    qtbot.addWidget(dialog)
    dialog.show()
    return dialog


def press_ok(qtbot, dialog):
    qtbot.mouseClick(dialog.buttons.button(QDialogButtonBox.StandardButton.Ok), Qt.MouseButton.LeftButton)


def load(qtbot, dialog, monkeypatch, path, text):
    path.write_text(text, encoding="utf-8")
    monkeypatch.setattr(prompts, "files_to_open", lambda *_: [path])
    qtbot.mouseClick(dialog.load_button, Qt.MouseButton.LeftButton)


def test_a_typed_curve(qtbot, dialog):
    qtbot.keyClicks(dialog.name, "Farm")
    dialog.unit.setCurrentText("W")
    for line in ("3 0", "8 2000", "12 5000"):
        qtbot.keyClicks(dialog.points, line)
        qtbot.keyClick(dialog.points, Qt.Key.Key_Return)
    assert "peaking at 5 kW" in dialog.remarks[0].text
    press_ok(qtbot, dialog)
    assert (dialog.result(), dialog.curve.name, dialog.curve.powers_kw) == (1, "Farm", (0, 2, 5))


def test_an_error_is_shown_and_the_text_is_kept(qtbot, dialog):
    dialog.points.setPlainText("3 0\n8 two\n9 3\n12 5")
    press_ok(qtbot, dialog)
    assert dialog.isVisible() and dialog.curve is None
    assert "Line 2" in dialog.problem
    assert "8 two" in dialog.points.toPlainText()


def test_a_loaded_file_keeps_its_source_and_its_warnings(qtbot, dialog, monkeypatch, tmp_path):
    load(qtbot, dialog, monkeypatch, tmp_path / "big.csv", "3,0\n8,815000\n12,2050000")
    press_ok(qtbot, dialog)
    assert (dialog.curve.name, dialog.curve.source, dialog.curve.rated_kw) == ("big", "big.csv", 2050)
    assert "read as W" in dialog.curve.warnings[0]


def test_a_bad_file_leaves_what_was_typed(qtbot, dialog, monkeypatch, tmp_path):
    dialog.points.setPlainText("3 0")
    load(qtbot, dialog, monkeypatch, tmp_path / "notes.csv", "nothing here")
    assert dialog.remarks[0].text.startswith("notes.csv")
    assert dialog.points.toPlainText() == "3 0"
