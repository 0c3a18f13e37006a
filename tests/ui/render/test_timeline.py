import time
from datetime import datetime

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt

from windapp.pages import palette
from windapp.pages.charts import Axis, Panel, Shading, Timeline, Trace
from windapp.pages.content import Column, Row, Table

LEFT = Qt.MouseButton.LeftButton
START = np.datetime64("2020-06-01T00:00", "s")
HOUR_S = 3600
HOUR = np.timedelta64(HOUR_S, "s")


def at(hours):
    return float(START.astype(np.int64)) + hours * HOUR_S


def timeline(speeds, times=None, shadings=()):
    times = START + np.arange(len(speeds)) * HOUR if times is None else times
    return Timeline(
        "Series",
        times,
        HOUR_S,
        (
            Panel(Axis("Speed", "m/s", low=0), (Trace("80 m", speeds, palette.BLUE, shadings),)),
            Panel(Axis("Temperature", "°C"), (Trace("T", speeds + 273.15, palette.GREEN),), offset=-273.15),
        ),
    )


def pixel(canvas, hours, pane=0):
    return QPointF(
        canvas.view.mapViewToScene(QPointF(at(hours), 0)).x(), canvas.panes[pane].view.geometry().center().y()
    )


def column_colours(canvas, hours):
    picture, area, x = canvas.grab().toImage(), canvas.panes[0].view.geometry(), int(pixel(canvas, hours).x())
    return {picture.pixelColor(x, y).name() for y in range(int(area.top()), int(area.bottom()))}


@pytest.fixture(autouse=True)
def far_time_zone(monkeypatch):
    if not hasattr(time, "tzset"):
        yield
        return
    with monkeypatch.context() as patch:
        patch.setenv("TZ", "NZST-12")
        time.tzset()
        yield
    time.tzset()


def test_hovering_reads_the_records_own_clock_in_shown_units_with_its_flags(show, hover):
    iced = Shading("Icing", np.array([START + 5 * HOUR]), np.array([START + 6 * HOUR]), palette.ORANGE)
    canvas = show(timeline(np.arange(48.0), shadings=(iced,)))[0].canvas
    assert hover(canvas, at(5.2), 20, canvas.panes[0].view) == ["1 Jun 2020 05:00", "80 m: 5 m/s (Icing)"]
    assert hover(canvas, at(6), 20, canvas.panes[0].view) == ["1 Jun 2020 06:00", "80 m: 6 m/s"]
    assert hover(canvas, at(30), 20, canvas.panes[1].view) == ["2 Jun 2020 06:00", "T: 30 °C"]
    assert canvas.time_axis.title == "1 Jun 2020 00:00 to 3 Jun 2020 00:00"
    levels = canvas.time_axis.tickValues(*canvas.ranges()[0], 700)
    assert at(24) in [value for _, values in levels for value in values]
    assert canvas.time_axis.tickStrings([at(24), at(30)], 1, HOUR_S) == ["2 Jun", "06:00"]


@pytest.mark.parametrize("rows", [20_000, 400_000])
def test_one_gust_survives_zooming_out(show, qtbot, rows):
    speeds = np.full(rows, 5.0)
    speeds[rows // 3 + 1], speeds[rows // 3 + 2] = 40, np.nan
    canvas = show(timeline(speeds))[0].canvas
    qtbot.waitUntil(lambda: canvas.panes[0].shapes[0].y.max() == 40)
    assert canvas.panes[0].view.viewRange()[1][1] >= 40


@pytest.mark.parametrize("rows", [200, 20_000])
def test_missing_rows_and_missing_values_are_gaps(show, rows):
    hours = np.arange(rows)
    hours[rows // 2 :] += rows // 4
    speeds = np.where((hours > 0.1 * rows) & (hours < 0.2 * rows), np.nan, 5.0)
    canvas = show(timeline(speeds, START + hours * HOUR))[0].canvas

    def has_line(hours):
        return any(int(name[5:], 16) - int(name[1:3], 16) > 50 for name in column_colours(canvas, hours))

    assert [has_line(share * rows) for share in (0.05, 0.15, 0.3, 0.62, 1.0)] == [
        True,
        False,
        True,
        False,
        True,
    ]


def test_the_flag_button_then_a_drag_selects_that_panels_readings(view, show, drag, qtbot):
    (plot,) = show(timeline(np.ones(48)))
    qtbot.mouseClick(plot.flag_button, LEFT)
    with qtbot.waitSignal(view.span_selected) as selected:
        drag(plot.canvas, pixel(plot.canvas, 20.4, pane=1), pixel(plot.canvas, 9.5, pane=1))
    assert selected.args == [("T",), datetime(2020, 6, 1, 10), datetime(2020, 6, 1, 21)]
    assert not plot.flag_button.isChecked()
    assert plot.canvas.zoom is None


def test_shift_drag_flags_and_a_plain_drag_zooms_then_pans(view, show, drag, qtbot):
    canvas = show(timeline(np.ones(480)))[0].canvas
    with qtbot.waitSignal(view.span_selected):
        drag(canvas, pixel(canvas, 100), pixel(canvas, 200), Qt.KeyboardModifier.ShiftModifier)
    with qtbot.assertNotEmitted(view.span_selected):
        drag(canvas, pixel(canvas, 100), pixel(canvas, 200))
        assert canvas.ranges()[0] == pytest.approx((at(100), at(200)), abs=60)
        drag(canvas, pixel(canvas, 150), pixel(canvas, 120))
        assert canvas.ranges()[0] == pytest.approx((at(130), at(230)), abs=60)
    canvas = show(timeline(np.zeros(480)))[0].canvas
    assert canvas.ranges()[0] == pytest.approx((at(130), at(230)), abs=60)
    assert show(timeline(np.zeros(480)), dataset="B")[0].canvas.zoom is None


def test_the_overview_chooses_and_slides_the_span(show, drag):
    canvas = show(timeline(np.ones(400)))[0].canvas
    strip = canvas.overview

    def along(share):
        return QPointF(strip.left() + share * strip.width(), strip.center().y())

    drag(canvas, along(0.25), along(0.5))
    assert canvas.ranges()[0] == pytest.approx((at(100), at(200)), abs=60)
    drag(canvas, along(0.4), along(0.65))
    assert canvas.ranges()[0] == pytest.approx((at(200), at(300)), abs=60)


def test_a_selected_row_shows_its_span(show, qtbot):
    row = Row(("Icing",), span=(datetime(2020, 6, 11), datetime(2020, 6, 12)))
    plot, table = show(timeline(np.ones(2000)), Table("Flags", (Column("Rule"),), (row,)))
    qtbot.mouseClick(table.grid.viewport(), LEFT, pos=QPoint(10, 8))
    assert plot.canvas.ranges()[0] == (at(216), at(288))


def test_a_bare_column_is_drawn_by_row_and_cannot_be_flagged(show, hover):
    panel = Panel(Axis("Speed", "m/s"), (Trace("v", np.arange(10.0), palette.BLUE),))
    (plot,) = show(Timeline("Column", None, None, (panel,)))
    assert not plot.flag_button.isVisible()
    assert hover(plot.canvas, 3.1, 5, plot.canvas.panes[0].view) == ["Row 3", "v: 2 m/s"]


def test_only_the_first_traces_flags_shade_the_whole_panel(show):
    def flagged(first_hour):
        ends = START + np.array([[first_hour], [first_hour + 20]]) * HOUR
        return (Shading("Dead", *ends, palette.VERMILION),)

    traces = (
        Trace("a", np.ones(100), palette.BLUE, flagged(10)),
        Trace("b", np.ones(100), palette.GREEN, flagged(60)),
    )
    times = START + np.arange(100) * HOUR
    canvas = show(Timeline("Series", times, HOUR_S, (Panel(Axis("Speed"), traces),)))[0].canvas
    assert "#ffffff" not in column_colours(canvas, 20.5)
    assert {"#ffffff", palette.GREEN} <= column_colours(canvas, 70.5)
