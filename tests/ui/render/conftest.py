import pytest
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QMouseEvent, QTextDocument
from PySide6.QtWidgets import QApplication, QToolTip

from windapp.pages.page import Page
from windapp.ui.render.page_view import PageView


@pytest.fixture
def view(qtbot):
    page_view = PageView()
    qtbot.addWidget(page_view)
    page_view.resize(860, 600)
    page_view.show()
    page_view.activateWindow()
    qtbot.waitActive(page_view)
    return page_view


@pytest.fixture
def show(view, qtbot):
    """Show some blocks, paint them, and give their widgets."""

    def show_blocks(*blocks, page="page", dataset="A"):
        view.show_page(Page(page, "Title", dataset, blocks))
        qtbot.waitUntil(lambda: view.complete)
        view.grab()
        return view.views()

    return show_blocks


def send_mouse(canvas, kind, point, buttons, modifiers=Qt.KeyboardModifier.NoModifier):
    button = Qt.MouseButton.NoButton if kind == QEvent.Type.MouseMove else Qt.MouseButton.LeftButton
    event = QMouseEvent(kind, point, canvas.viewport().mapToGlobal(point), button, buttons, modifiers)
    QApplication.sendEvent(canvas.viewport(), event)


@pytest.fixture
def drag():
    def drag_between(canvas, start, end, modifiers=Qt.KeyboardModifier.NoModifier):
        left = Qt.MouseButton.LeftButton
        send_mouse(canvas, QEvent.Type.MouseButtonPress, start, left, modifiers)
        for point in ((start + end) / 2, end):
            send_mouse(canvas, QEvent.Type.MouseMove, point, left, modifiers)
        send_mouse(canvas, QEvent.Type.MouseButtonRelease, end, Qt.MouseButton.NoButton, modifiers)

    return drag_between


@pytest.fixture
def hover():
    """Move the mouse to a point of the data, and give what the tooltip then shows."""

    def hover_at(canvas, x, y, view=None):
        point = (view or canvas.view).mapViewToScene(QPointF(x, y))
        send_mouse(canvas, QEvent.Type.MouseMove, point, Qt.MouseButton.NoButton)
        document = QTextDocument()
        document.setHtml(QToolTip.text())
        return document.toPlainText().splitlines()

    yield hover_at
    QToolTip.hideText()
