"""Frame rate of panning and zooming a timeline of 5 million points, against one of 5,000."""

import os
import time

import numpy as np

from tests.benchmarks.measure import best_seconds, show

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from PySide6.QtWidgets import QApplication

from windapp.pages import palette
from windapp.pages.charts import Axis, Panel, Shading, Timeline, Trace
from windapp.pages.page import Page
from windapp.ui.render.page_view import PageView

STEP_S = 60
FRAMES = 24


def page_of(rows):
    """Two speeds and a direction, with missing values and a flag for each thousand rows."""
    random = np.random.default_rng(1)
    times = np.datetime64("2010-01-01", "s") + np.arange(rows) * STEP_S
    speed = 8 * random.weibull(2, rows)
    speed[random.integers(0, rows, rows // 100)] = np.nan
    flags = Shading("Icing", times[::1000], times[::1000] + 5 * STEP_S, palette.ORANGE)
    panels = (
        Panel(
            Axis("Speed", "m/s", 0),
            (Trace("80 m", speed, palette.BLUE, (flags,)), Trace("40 m", 0.9 * speed, palette.GREEN)),
        ),
        Panel(
            Axis("Direction", "°", 0, 360),
            (Trace("Vane", 360 * random.random(rows), palette.PINK),),
            dots=True,
        ),
    )
    return Page("timeline", "Timeline", str(rows), (Timeline("Series", times, STEP_S, panels),))


def frame_seconds(view, rows):
    view.show_page(page_of(rows))
    canvas = view.views()[0].canvas
    while not canvas.indexed:
        time.sleep(0.01)
    QApplication.processEvents()
    first, last = canvas.home[0]

    def pan():
        canvas.set_zoom(((first, (first + last) / 2), canvas.home[1]))
        for _ in range(FRAMES):
            canvas.pan_by((last - first) / 2 / FRAMES, 0)
            canvas.viewport().repaint()

    def zoom():
        canvas.reset_zoom()
        for frame in range(FRAMES):
            canvas.zoom_by(1.4 if frame < FRAMES / 2 else 1 / 1.4)
            canvas.viewport().repaint()

    return {"pan": best_seconds(pan) / FRAMES, "zoom": best_seconds(zoom) / FRAMES}


def main():
    application = QApplication([])
    view = PageView()
    view.resize(900, 620)
    view.show()
    application.processEvents()
    small, large = frame_seconds(view, 5_000), frame_seconds(view, 5_000_000)
    for gesture in small:
        show(
            f"Timeline {gesture}: frame rate of 5,000,000 points over 5,000",
            small[gesture] / large[gesture],
            at_least=0.5,
            detail=f"{1 / large[gesture]:.0f} and {1 / small[gesture]:.0f} frames a second",
        )


if __name__ == "__main__":
    main()
