from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QDesktopServices

from windapp.base.version import __version__
from windapp.ui.dialogs.about import AboutDialog


@pytest.fixture
def about(qtbot):
    dialog = AboutDialog()
    qtbot.addWidget(dialog)
    dialog.show()
    return dialog


def test_opens_on_the_version_and_qts_licence(about):
    assert f"Windapp {__version__}" in about.version.text()
    assert "GNU LESSER GENERAL PUBLIC LICENSE" in about.licence_text.toPlainText()


def test_choosing_a_library_shows_its_licence(about, qtbot):
    qtbot.keyClicks(about.licence_list, "numpy")
    assert "NumPy Developers" in about.licence_text.toPlainText()


def test_log_folder_is_shown_and_opens(about, qtbot, private_home, monkeypatch):
    opened = []
    monkeypatch.setattr(QDesktopServices, "openUrl", opened.append)
    qtbot.mouseClick(about.open_logs, Qt.MouseButton.LeftButton)
    assert Path(about.log_folder.text()) == private_home / "logs"
    assert [Path(url.toLocalFile()) for url in opened] == [private_home / "logs"]
