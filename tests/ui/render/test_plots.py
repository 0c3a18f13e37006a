import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from windapp.pages import palette
from windapp.pages.charts import Axis, Band, Bars, Chart, HeatMap, Line, Petals, Points, Rose
from windapp.pages.content import Column, Row, Table
from windapp.ui.render.plots.ticks import ticks

LEFT = Qt.MouseButton.LeftButton
X = np.arange(11.0)
CHART = Chart(
    "Curves",
    Axis("Speed", "m/s"),
    Axis("Power", "kW"),
    (
        Line("<b>Double</b>", X, 2 * X, palette.BLUE, key="double"),
        Line("Square", X, X**2, palette.GREEN, key="square"),
    ),
)


def pixel(canvas, x, y):
    return canvas.view.mapViewToScene(QPointF(x, y))


def colour_at(canvas, x, y):
    picture = canvas.grab().toImage()
    return picture.pixelColor((pixel(canvas, x, y) * picture.devicePixelRatio()).toPoint()).name()


def colours(chart):
    """Of the two curves of `CHART` that are drawn at full strength."""
    picture = chart.canvas.grab().toImage()
    left = int(pixel(chart.canvas, 5, 0).x())
    seen = {picture.pixelColor(x, y).name() for x in range(left, left + 25) for y in range(picture.height())}
    return seen & {palette.BLUE, palette.GREEN}


def test_hovering_reads_every_curve_nearest_first_and_as_plain_text(show, hover):
    (chart,) = show(CHART)
    assert hover(chart.canvas, 6.1, 13) == ["Speed: 6 m/s", "<b>Double</b>: 12 kW", "Square: 36 kW"]


def test_a_log_axis_places_and_reads_true_values(show, hover):
    bars = Bars("Count", np.arange(3.0), np.array([10, 0, 1000.0]), 0.8, palette.BLUE)
    (chart,) = show(
        Chart("Log", Axis("Kind", categories=("a", "b", "c")), Axis("n", low=1, log=True), (bars,))
    )
    assert colour_at(chart.canvas, 2, 2.9) == colour_at(chart.canvas, 0, 0.9) == palette.BLUE
    assert colour_at(chart.canvas, 0, 1.1) != palette.BLUE
    assert hover(chart.canvas, 2.2, 1) == ["Kind: c", "Count: 1,000"]


def test_dragging_zooms_and_the_button_resets(show, drag, qtbot):
    (chart,) = show(CHART)
    canvas = chart.canvas
    drag(canvas, pixel(canvas, 2, 20), pixel(canvas, 6, 60))
    assert np.ravel(canvas.view.viewRange()) == pytest.approx([2, 6, 20, 60])
    (chart,) = show(CHART)
    assert canvas.view.viewRange()[0] == pytest.approx([2, 6])
    qtbot.mouseClick(chart.reset_button, LEFT)
    assert canvas.view.viewRange()[0] == [0, 10]


def test_keys_zoom_and_pan_within_the_data(show, qtbot):
    canvas = show(CHART)[0].canvas
    qtbot.keyClick(canvas, Qt.Key.Key_Plus)
    for _ in range(5):
        qtbot.keyClick(canvas, Qt.Key.Key_Right)
    assert canvas.view.viewRange()[0] == pytest.approx([10 / 3, 10])
    qtbot.keyClick(canvas, Qt.Key.Key_0)
    assert canvas.zoom is None


def test_the_wheel_scrolls_the_page_and_zooms_only_with_control(view, show):
    canvas = show(CHART, CHART, CHART)[0].canvas
    bar, over_plot = view.scroll_area.verticalScrollBar(), QPointF(canvas.mapTo(view, canvas.rect().center()))
    QTest.wheelEvent(
        view.windowHandle(), over_plot, QPoint(0, 120), QPoint(), Qt.KeyboardModifier.ControlModifier
    )
    zoom = canvas.zoom
    assert zoom is not None
    assert bar.value() == 0
    QTest.wheelEvent(view.windowHandle(), over_plot, QPoint(0, -120))
    assert bar.value() > 0
    assert canvas.zoom == zoom


def test_a_selected_row_or_legend_entry_brings_out_its_curve(show, qtbot):
    chart, table = show(CHART, Table("T", (Column("Name"),), (Row(("Square",), key="square"),)))
    qtbot.mouseClick(table.grid.viewport(), LEFT, pos=QPoint(10, 8))
    assert colours(chart) == {palette.GREEN}
    qtbot.keyClick(table.grid, Qt.Key.Key_Escape)
    assert colours(chart) == {palette.BLUE, palette.GREEN}
    qtbot.mouseClick(chart.legend, LEFT, pos=chart.legend.places[0].center())
    assert colours(chart) == {palette.BLUE}


def test_a_legend_of_22_long_labels_stays_clear_of_the_data_and_of_itself(show):
    lines = tuple(
        Line(f"Modified maximum likelihood, odd classes ({at})", X, X + at, palette.colour(at))
        for at in range(22)
    )
    (chart,) = show(Chart("Many", Axis("x"), Axis("y"), lines))
    places = chart.legend.places
    assert len(places) == 22
    assert chart.legend.y() > chart.canvas.geometry().bottom()
    assert all(chart.legend.rect().contains(place) for place in places)
    assert not any(place.intersects(other) for at, place in enumerate(places) for other in places[:at])


def test_copy_and_save(view, show, qtbot):
    (chart,) = show(Chart("Bar", Axis("x"), Axis("y"), (Bars("b", X[:1], X[1:2], 1.0, palette.PINK),)))
    qtbot.mouseClick(chart.copy_button, LEFT)
    image = QApplication.clipboard().image()
    assert image.width() > 2 * chart.width()
    assert image.pixelColor(image.rect().center()).name() == palette.PINK
    with qtbot.waitSignal(view.save_plot_requested) as asked:
        qtbot.mouseClick(chart.save_button, LEFT)
    assert asked.args[0].title == "Bar"


@pytest.mark.parametrize("log", [False, True])
@pytest.mark.parametrize(
    "values", [[], [3.0], [0.0, 0.0], [np.nan, np.nan], [np.inf, 1.0, -np.inf], [-1.0, -2.0], [1e-200, 1e200]]
)
def test_awkward_numbers_give_a_finite_view(show, values, log):
    y = np.array(values)
    x = np.arange(len(y), dtype=float)
    (chart, heat, rose) = show(
        Chart(
            "Awkward",
            Axis("x", log=log),
            Axis("y", log=log),
            (
                Line("l", x, y, palette.INK, marker="cross"),
                Bars("b", x, y, 1.0, palette.MUTED),
                Points("p", x, y, palette.BLUE),
                Band("a", x, y, y, palette.BLUE),
            ),
        ),
        HeatMap("Heat", Axis("x"), Axis("y"), y[None, :], Axis("z", log=log)),
        Rose("Rose", Axis("r"), (Petals("p", y, palette.BLUE),)),
    )
    for plot in (chart, heat, rose):
        plot.grab()
        plot.canvas.readout(QPointF(plot.canvas.rect().center()))
        assert all(np.isfinite([low, high]).all() and low < high for low, high in plot.canvas.ranges())


def heat_map(values, **options):
    rows, columns = (
        tuple(f"{name}{at}" for at in range(count)) for name, count in zip("rc", values.shape, strict=True)
    )
    return HeatMap(
        "Heat", Axis("", categories=columns), Axis("", categories=rows), values, Axis("Error", "%"), **options
    )


def test_a_heat_map_runs_from_the_top_and_leaves_gaps_blank(show, hover):
    canvas = show(heat_map(np.array([[0.0, 5], [np.nan, 10]])))[0].canvas
    assert pixel(canvas, 0, 0).y() < pixel(canvas, 0, 1).y()
    # The two ends of the scale, and the paper.
    assert [colour_at(canvas, x + 0.3, y + 0.3) for x, y in ((0, 0), (1, 1), (0, 1))] == [
        "#edf8b1",
        "#225ea8",
        "#ffffff",
    ]
    assert canvas.cell_labels() == {(0, 0): "0.0", (0, 1): "5.0", (1, 1): "10.0"}
    assert hover(canvas, 1, 0) == ["r0, c1", "Error: 5.0%"]


def test_a_large_heat_map_shows_its_values_once_zoomed_in(show, drag):
    canvas = show(heat_map(np.linspace(-1, 3, 22 * 160).reshape(22, 160), diverging=True))[0].canvas
    assert canvas.levels == (-3, 3)
    assert not canvas.cell_labels()
    drag(canvas, pixel(canvas, 9.6, 5), pixel(canvas, 19.4, 5))
    assert len(canvas.cell_labels()) == 22 * 10


def test_a_rose_runs_clockwise_from_north_and_stacks_outwards(show, hover):
    east = np.array([0, 5.0, 0, 0])
    canvas = show(
        Rose(
            "R", Axis("Time", "%"), (Petals("Slow", east, palette.BLUE), Petals("Fast", east, palette.GREEN))
        )
    )[0].canvas
    assert pixel(canvas, 0, 1).y() < pixel(canvas, 0, 0).y()
    assert [colour_at(canvas, x, 0.07) for x in (0.3, 0.7, -0.3)] == [palette.BLUE, palette.GREEN, "#ffffff"]
    assert hover(canvas, 0.5, 0.1) == ["90°: 10%", "Slow: 5%", "Fast: 5%"]


@pytest.mark.parametrize(
    ("axis", "low", "high", "labels"),
    [
        (Axis("Year", whole=True), 2015.3, 2017.7, ["2016", "2017"]),
        (Axis("x"), -0.1, 0.3, ["-0.1", "0.0", "0.1", "0.2", "0.3"]),
        (Axis("x"), 0, 8760, ["0", "2,000", "4,000", "6,000", "8,000"]),
        (Axis("x", log=True), -1, 3, ["0.1", "1", "10", "100", "1,000"]),
        (Axis("x", categories=tuple("abcdefghijkl")), -0.5, 11.5, ["a", "d", "g", "j"]),
    ],
)
def test_ticks(axis, low, high, labels):
    assert [text for _, text in ticks(axis, low, high, 300, lambda _: 60)] == labels
