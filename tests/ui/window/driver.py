"""Works the real window by clicks and keys. Only the system's file dialogs are stood in for."""

import gc
import time

import numpy as np
from PySide6.QtCore import QEvent, QMimeData, QPoint, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QAbstractButton, QApplication, QCheckBox, QDialog, QFileDialog, QMessageBox

from windapp.base.notes import Note
from windapp.pages.catalogue import PAGES, TABS
from windapp.pages.content import Figures
from windapp.ui.window.main_window import MainWindow

LEFT = Qt.MouseButton.LeftButton
PATIENCE_S = 60


def write_record(path, speeds=None, header="Timestamp,Speed 10m (m/s)", start="2021-01-01T00:00"):
    if speeds is None:
        speeds = np.round(7 * np.random.default_rng(3).weibull(2, 2000), 2)
    stamps = np.datetime64(start) + np.arange(len(speeds)) * np.timedelta64(1, "h")
    path.write_text("\n".join([header, *map("{},{}".format, stamps, speeds)]), encoding="utf-8")
    return path


class Driver:
    def __init__(self, qtbot, monkeypatch, folder):
        self.qtbot, self.folder = qtbot, folder
        self.files = []  # what the next file dialogs answer
        self.answers = []  # the buttons to press in the next questions
        self.questions = []
        monkeypatch.setattr(
            QFileDialog, "getOpenFileNames", lambda *_: ([self._next_file()] if self.files else [], "")
        )
        monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: self._next_file())
        monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (self._next_file(), ""))
        self._answering = QTimer(interval=5)
        self._answering.timeout.connect(self._answer)
        self._answering.start()
        self._windows = []
        self.window = self.another_window()

    def another_window(self):
        window = MainWindow()
        self._windows.append(window)
        window.showNormal()
        window.resize(1366, 768)
        window.activateWindow()
        self.qtbot.waitUntil(window.isActiveWindow)
        return window

    def leave(self):
        self._answering.stop()
        for window in self._windows:
            for dialog in window.findChildren(QDialog):
                dialog.reject()
            window.jobs.close()
            window.saving.close()
            window.importing.close()
            window.hide()
            window.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        self._windows = self.window = None
        gc.collect(1)

    def _next_file(self):
        return str(self.files.pop(0)) if self.files else ""

    def _answer(self):
        box = QApplication.activeModalWidget()
        if isinstance(box, QMessageBox):
            self.questions.append(box.text())
            wanted = self.answers.pop(0) if self.answers else None
            next((button for button in box.buttons() if button.text() == wanted), box.escapeButton()).click()

    def wait(self, condition):
        deadline = time.monotonic() + PATIENCE_S
        while True:
            QApplication.processEvents()
            QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
            if condition():
                return
            assert time.monotonic() < deadline, "the window did not get there"
            time.sleep(0.002)

    def settle(self):
        window = self.window
        self.wait(
            lambda: not window.jobs.active and (not window.session.dataset or window.workspace.view.complete)
        )
        QApplication.processEvents()  # layouts show their new widgets a turn later

    def open(self, *sources):
        self.window.importing.open(sources)
        self.settle()
        assert self.window.messages.notes == []

    def drop(self, *paths, settle=True):
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
        rest = (Qt.DropAction.CopyAction, data, LEFT, Qt.KeyboardModifier.NoModifier)
        enter = QDragEnterEvent(QPoint(600, 400), *rest)
        QApplication.sendEvent(self.window, enter)
        assert enter.isAccepted()
        QApplication.sendEvent(self.window, QDropEvent(QPointF(600, 400), *rest))
        QApplication.processEvents()
        if settle:
            self.settle()

    def press(self, keys):
        self.window.activateWindow()
        self.qtbot.waitUntil(self.window.isActiveWindow)
        self.qtbot.keySequence(self.window, keys)
        self.settle()

    def choose(self, command):
        assert self.window.menus.actions[command].isEnabled()
        self.window.trigger(command)
        self.settle()

    def click(self, target, within=None):
        if isinstance(target, str):
            buttons = (within or self.window).findChildren(QAbstractButton)
            (target,) = [
                button
                for button in buttons
                if button.isVisible() and button.text().replace("&", "") == target
            ]
        place = QPoint(8, target.height() // 2) if isinstance(target, QCheckBox) else target.rect().center()
        self.qtbot.mouseClick(target, LEFT, pos=place)
        self.settle()

    def visit(self, page_id):
        spec, workspace = PAGES[page_id], self.window.workspace
        self.qtbot.mouseClick(
            workspace.tabs, LEFT, pos=workspace.tabs.tabRect(list(TABS).index(spec.tab)).center()
        )
        QApplication.processEvents()
        place = workspace.sub_tabs.tabRect(TABS[spec.tab].index(spec)).center()
        self.qtbot.mouseClick(workspace.sub_tabs, LEFT, pos=place)
        self.settle()
        assert self.page.id == page_id

    def editor(self, setting):
        return self.window.workspace.panel.form.editors[setting]

    def type(self, field, text, *, enter=True):
        field = self.editor(field).inputs[0] if isinstance(field, str) else field
        field.setFocus()
        self.qtbot.keyClick(field, Qt.Key.Key_A, Qt.KeyboardModifier.ControlModifier)
        self.qtbot.keyClick(field, Qt.Key.Key_Backspace)
        self.qtbot.keyClicks(field, text)
        if enter:
            self.qtbot.keyClick(field, Qt.Key.Key_Return)
        self.settle()

    @property
    def dialog(self):
        return next((dialog for dialog in self.window.findChildren(QDialog) if dialog.isVisible()), None)

    @property
    def page(self):
        return self.window.workspace.view.page

    @property
    def figures(self):
        blocks = [block for block in self.page.blocks if isinstance(block, Figures)]
        return {figure.label: figure.value for block in reversed(blocks) for figure in block.items}

    @property
    def names(self):
        return [dataset.name for dataset in self.window.session.project.datasets]

    @property
    def told(self):
        """Every note in sight."""
        in_page = self.page.blocks if self.window.session.dataset and self.page else ()
        return " ".join(
            note.text for note in (*self.window.messages.notes, *in_page) if isinstance(note, Note)
        )
