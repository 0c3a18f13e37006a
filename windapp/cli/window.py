"""The commands that need Qt."""

import os
import sys
from collections.abc import Sequence
from types import ModuleType

from windapp.base.errors import WindappError

_WITHOUT_WINDOW = "A report needs no window: windapp report FILE -o report.pdf"


def _has_display() -> bool:
    variables = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return sys.platform in ("win32", "darwin") or any(os.environ.get(name) for name in variables)


def _application() -> ModuleType:
    try:
        from windapp.ui import application
    except ImportError as error:
        raise WindappError(f"The window's libraries did not load ({error}). {_WITHOUT_WINDOW}") from error
    return application


def open_window(sources: Sequence[str]) -> int:
    if not _has_display():
        raise WindappError(f"There is no display to open the window on. {_WITHOUT_WINDOW}")
    return _application().run(sources)


def self_test(_: object) -> int:
    if not _has_display():
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    _application()
    from windapp.ui.self_test.run import run

    return run()
