import numpy as np
import pytest

from windapp.pages.charts import Axis, Bars, Chart, Panel, Timeline
from windapp.pages.content import Column, Figure, Figures, Row, Table
from windapp.pages.speed_unit import in_speed_unit


def test_figures_and_their_intervals_are_converted():
    block = Figures((Figure("Mean", 10.0, "m/s", interval=(5.0, 20.0)), Figure("k", 2.0)))
    mean, shape = in_speed_unit(block, "km/h").items
    assert (mean.value, *mean.interval) == pytest.approx((36, 18, 72))
    assert (mean.unit, shape.value) == ("km/h", 2.0)


def test_a_column_of_ranges_keeps_the_unit_that_its_text_is_in():
    table = Table("", (Column("Class", "m/s"), Column("Mean", "m/s")), (Row(("3–4", 10.0)), Row(("4–5",))))
    shown = in_speed_unit(table, "km/h")
    assert [column.unit for column in shown.columns] == ["m/s", "km/h"]
    assert [row.cells for row in shown.rows] == [("3–4", pytest.approx(36)), ("4–5",)]


def test_bars_keep_their_height_and_widen_with_the_axis():
    bars = Bars("", np.array([0.5]), np.array([7.0]), 1.0, "ink")
    shown = in_speed_unit(Chart("", Axis("Speed", "m/s", high=10), Axis("Share", "%"), (bars,)), "km/h")
    layer = shown.layers[0]
    assert (layer.x[0], layer.width, layer.y[0], shown.x.high) == pytest.approx((1.8, 3.6, 7, 36))


def test_a_timeline_is_scaled_when_drawn():
    timeline = Timeline("", None, None, (Panel(Axis("Speed", "m/s"), ()), Panel(Axis("Direction", "°"), ())))
    assert [panel.factor for panel in in_speed_unit(timeline, "km/h").panels] == pytest.approx([3.6, 1])
