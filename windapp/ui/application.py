"""Starting the window, and what must hold for the whole process while it runs."""

import gc
import sys
from collections.abc import Sequence
from functools import partial
from types import TracebackType

from PySide6.QtCore import QEvent, QObject, QTimer, Signal
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

from windapp.base.log import log_unexpected
from windapp.base.notes import Note
from windapp.base.paths import RESOURCES
from windapp.base.version import __version__
from windapp.ui.appearance import apply_palette, apply_theme
from windapp.ui.window.main_window import MainWindow

# The window needs the interpreter lock for every event, and by default waits 5 ms for it each time.
_SWITCH_INTERVAL_S = 0.0005
_COLLECT_MS = 500
_YOUNG_OBJECTS = 2000
_COLLECTIONS_PER_FULL = 10


class Application(QApplication):
    file_opened = Signal(list)

    def event(self, event: QEvent) -> bool:
        # Finder and the Dock send files as events, not as arguments.
        if isinstance(event, QFileOpenEvent):
            self.file_opened.emit([event.file()])
            return True
        return super().event(event)


class _Collector(QObject):
    """Collects garbage on the main thread only: a worker must never destroy a Qt object."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        gc.disable()
        self._modules = 0
        timer = QTimer(self, interval=_COLLECT_MS)
        timer.timeout.connect(self._collect)
        timer.start()

    def _collect(self) -> None:
        young, _, middle_collections = gc.get_count()
        if len(sys.modules) != self._modules:
            # Libraries' objects live for ever and are so many that going through them stalls the window.
            self._modules = len(sys.modules)
            gc.freeze()
        elif young > _YOUNG_OBJECTS:
            gc.collect(2 if middle_collections >= _COLLECTIONS_PER_FULL else 1)


def show_unexpected(window: MainWindow, _: type, error: BaseException, __: TracebackType | None) -> None:
    window.messages.tell("unexpected", Note(f"{log_unexpected(error)} Your work is still open.", "error"))


def start_window() -> MainWindow:
    """Show the main window, with the process set up for it."""
    app = QApplication.instance() or Application(["windapp"])
    assert isinstance(app, QApplication)
    app.setApplicationName("Windapp")
    app.setApplicationVersion(__version__)
    app.setDesktopFileName("windapp")
    app.setWindowIcon(QIcon(str(RESOURCES / "icon.png")))
    app.setStyle("Fusion")
    sys.setswitchinterval(_SWITCH_INTERVAL_S)
    _Collector(app)
    window = MainWindow()
    sys.excepthook = partial(show_unexpected, window)
    apply_theme(window.preferences.theme)
    app.styleHints().colorSchemeChanged.connect(lambda _: apply_palette(window.preferences.theme))
    if isinstance(app, Application):
        app.file_opened.connect(window.importing.open_soon)
    window.show()
    app.processEvents()
    window.load_ahead()
    return window


def run(sources: Sequence[str]) -> int:
    window = start_window()
    window.saving.offer_recovery()
    window.importing.open(sources)
    return QApplication.exec()
