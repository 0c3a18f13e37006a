import base64
from datetime import date

import pytest
from PySide6.QtCore import QDate, Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QDialog, QFileDialog

from tests.support import channel, project_of, record_of
from windapp.model.settings.report import SECTIONS
from windapp.ui.dialogs.export_report import ExportReportDialog


@pytest.fixture
def project():
    record = record_of(channel("Speed", [1, 2, 3]))
    return project_of(record, record, record)


@pytest.fixture
def shown(qtbot):
    def show(project, dataset_id="B"):
        dialog = ExportReportDialog(project, dataset_id)
        qtbot.addWidget(dialog)
        dialog.show()
        return dialog

    return show


def toggle(qtbot, ticks, row):
    ticks.setCurrentRow(row)
    qtbot.keyClick(ticks, Qt.Key.Key_Space)


def choose_logo(qtbot, monkeypatch, dialog, path):
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(path), ""))
    qtbot.mouseClick(dialog.choose_logo, Qt.MouseButton.LeftButton)


def test_enter_exports_the_dataset_in_view_as_pdf_and_changes_nothing(qtbot, shown, project):
    dialog = shown(project)
    qtbot.keyClick(dialog.fields["report_client"], Qt.Key.Key_Return)
    assert dialog.result() == QDialog.DialogCode.Accepted
    assert (dialog.suffix, dialog.dataset_ids, dialog.changes) == (".pdf", ("B",), {})


def test_the_project_remembers_every_choice(qtbot, shown, project):
    dialog = shown(project)
    qtbot.keyClick(dialog.format, Qt.Key.Key_Down)
    qtbot.keyClick(dialog.paper, Qt.Key.Key_Down)
    toggle(qtbot, dialog.sections, list(SECTIONS).index("patterns"))
    qtbot.keyClicks(dialog.fields["report_client"], "<b>A&B")
    qtbot.keyClicks(dialog.comments, "=1+1")
    qtbot.keyClick(dialog.today, Qt.Key.Key_Space)
    dialog.date.setDate(QDate(2024, 2, 29))
    assert dialog.changes == {
        "report_format": ".docx",
        "report_paper": "letter",
        "report_sections": tuple(name for name in SECTIONS if name != "patterns"),
        "report_client": "<b>A&B",
        "report_comments": "=1+1",
        "report_date": date(2024, 2, 29),
    }
    again = shown(project.with_settings("B", dialog.changes), "A")
    assert (again.suffix, again.changes) == (".docx", {})
    assert again.fields["report_client"].text() == "<b>A&B"


def test_a_comparison_needs_two_datasets_and_a_report_needs_one(qtbot, shown, project):
    dialog = shown(project)
    comparison = dialog.sections.item(list(SECTIONS).index("comparison"))
    assert not comparison.flags() & Qt.ItemFlag.ItemIsEnabled
    toggle(qtbot, dialog.datasets, 2)
    assert dialog.dataset_ids == ("B", "C")
    assert comparison.flags() & Qt.ItemFlag.ItemIsEnabled
    toggle(qtbot, dialog.datasets, 1)
    toggle(qtbot, dialog.datasets, 2)
    assert not dialog.export.isEnabled()
    assert "at least one" in dialog.message.text()


def test_a_large_logo_is_kept_as_a_small_png_and_can_be_removed(qtbot, monkeypatch, shown, project, tmp_path):
    picture = QImage(3000, 1000, QImage.Format.Format_RGB32)
    picture.fill(Qt.GlobalColor.blue)
    picture.save(str(tmp_path / "logo é.jpg"))
    dialog = shown(project)
    choose_logo(qtbot, monkeypatch, dialog, tmp_path / "logo é.jpg")
    png = base64.b64decode(dialog.changes["report_logo"])
    assert png.startswith(b"\x89PNG")
    assert QImage.fromData(png).size().toTuple() == (1200, 400)
    qtbot.mouseClick(dialog.remove_logo, Qt.MouseButton.LeftButton)
    assert dialog.changes == {}


def test_a_file_that_is_no_picture_is_named(qtbot, monkeypatch, shown, project, tmp_path):
    (tmp_path / "notes.png").write_text("not a picture", encoding="utf-8")
    dialog = shown(project)
    choose_logo(qtbot, monkeypatch, dialog, tmp_path / "notes.png")
    assert "notes.png could not be read as a picture" in dialog.message.text()
    assert dialog.changes == {}
