"""Make the manual's screenshots from the real window. Needs a display, or xvfb-run."""

import os
import tempfile
import time
from pathlib import Path

from PySide6.QtWidgets import QApplication, QDialog, QWidget

from windapp.base.paths import HOME_VARIABLE
from windapp.ui.application import start_window
from windapp.ui.window.main_window import MainWindow

IMAGES = Path(__file__).resolve().parent.parent / "docs" / "images"
_LAYOUT_S = 0.3


def settle(window: MainWindow) -> None:
    quiet_since = time.monotonic()
    while time.monotonic() - quiet_since < _LAYOUT_S:
        QApplication.processEvents()
        time.sleep(0.005)
        if window.jobs.active:
            quiet_since = time.monotonic()


def shoot(window: MainWindow, name: str, widget: QWidget | None = None) -> None:
    # The first grab lacks the wider axis labels.
    for _ in range(2):
        settle(window)
        picture = (widget or window).grab()
    picture.save(str(IMAGES / f"{name}.png"))


def tour(window: MainWindow) -> None:
    window.choose_theme("light")
    window.showNormal()
    window.resize(1366, 768)
    window.importing.open(["example:mast"])
    shoot(window, "summary")
    for page in ("data", "distribution"):
        window.workspace.show_page(page)
        shoot(window, page)
    window.trigger("example_reanalysis")
    window.workspace.show_page("long-term")
    shoot(window, "long-term")
    window.session.change({"hub_height_m": 100})
    window.workspace.show_page("yield")
    shoot(window, "yield")
    window.trigger("export_report")
    shoot(window, "export", next(dialog for dialog in window.findChildren(QDialog) if dialog.isVisible()))


def main() -> None:
    IMAGES.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        os.environ[HOME_VARIABLE] = home
        window = start_window()
        tour(window)
        window.jobs.close()
        window.saving.close()


if __name__ == "__main__":
    main()
