import io
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pypdf
import pytest
import typst
from PIL import Image

from tests.report.samples import (
    FOREIGN_NAMES,
    HOSTILE_NAMES,
    PLOTS,
    chart,
    heat_map,
    pdf_pages,
    rose,
    timeline,
)
from windapp.base.errors import WindappError
from windapp.pages.charts import Axis, Bars, Chart, Line, Petals, Points
from windapp.report import fonts
from windapp.report.export import write_plot
from windapp.report.figures.drawing import draw
from windapp.report.figures.scales import scale_of


def texts(*plots):
    root = ElementTree.fromstring(draw(plots, 475, "svg").content)
    return [node.text for node in root.iter("{http://www.w3.org/2000/svg}text")]


def pixels(plot):
    return np.asarray(Image.open(io.BytesIO(draw([plot], 475, "png", dpi=100).content)).convert("RGB"))


def test_widths_are_calibris():
    # Calibri's digits are 1038 of 2048 units wide.
    assert fonts.text_width("2024", 10) == pytest.approx(40 * 1038 / 2048, abs=0.01)


def test_the_bundled_font_has_accented_greek_and_cyrillic_letters():
    assert all(map(fonts.covers, (*FOREIGN_NAMES, *HOSTILE_NAMES)))
    assert not fonts.covers("東京")


@pytest.mark.parametrize("make", PLOTS)
def test_users_text_is_drawn_as_typed(make):
    name = " ".join(("_", *HOSTILE_NAMES))
    assert name in " ".join(texts(make(name)))


def test_a_letter_that_the_bundled_font_lacks_comes_from_another():
    assert b"DejaVuSans" in draw([chart("שלום")], 475, "svg").content


@pytest.mark.parametrize("make", PLOTS)
def test_nothing_touches_the_edge_even_with_a_very_long_name(make):
    picture = pixels(make("Windgeschwindigkeit_" * 4 + " at the northern boom of the old mast" * 3))
    assert all((edge == 255).all() for edge in (picture[0], picture[-1], picture[:, 0], picture[:, -1]))


def pixels_in_the_pdf(plot):
    page = b'#set page(width: auto, height: auto, margin: 0pt)\n#image("plot.svg")'
    files = {"main.typ": page, "plot.svg": draw([plot], 475, "svg").content}
    png = typst.compile(files, format="png", ppi=100, font_paths=[fonts.FOLDER], ignore_system_fonts=True)
    return np.asarray(Image.open(io.BytesIO(png)).convert("RGB"))


@pytest.mark.parametrize("rendered", [pixels, pixels_in_the_pdf])
@pytest.mark.parametrize("log", [False, True])
def test_values_are_drawn_where_the_axes_say(rendered, log):
    def at(x, y):
        return np.array([float(x)]), np.array([float(y)])

    layers = (
        Bars("", *at(50, 100), 100.0, "#00ff00"),  # fills the frame
        Bars("", *at(80, 50), 10.0, "#0000ff"),
        Points("", *at(25, 10), "#ff0000"),
    )
    picture = rendered(
        Chart("", Axis("x", low=0, high=100), Axis("y", "", 1 if log else 0, 100, log), layers)
    )
    green, blue, red = (np.argwhere((picture == ink).all(axis=2)) for ink in 255 * np.eye(3)[[1, 2, 0]])
    corner, size = green.min(axis=0), np.ptp(green, axis=0)
    assert (red.mean(axis=0) - corner) / size == pytest.approx((0.5 if log else 0.9, 0.25), abs=0.01)
    assert (blue.min(axis=0) - corner) / size == pytest.approx(
        (1 - np.log10(50) / 2 if log else 0.5, 0.75), abs=0.01
    )


def test_a_heat_map_shows_its_values_and_leaves_gaps_blank():
    drawn = texts(heat_map())
    assert {"1.25", "-3.50", "6.00"} <= set(drawn)
    assert not any("nan" in text for text in drawn)


@pytest.mark.parametrize("sector, side", [(0, (-1, 0)), (1, (0, 1)), (2, (1, 0)), (3, (0, -1))])
def test_a_rose_runs_clockwise_from_north_at_the_top(sector, side):
    def centre(values):
        picture = pixels(replace(rose(), stacks=(Petals("", values, "#ff0000"),)))
        return np.argwhere((picture == (255, 0, 0)).all(axis=2)).mean(axis=0)

    offset = centre(np.eye(4)[sector]) - centre(np.ones(4))
    assert tuple(np.round(offset / np.abs(offset).max())) == side


def test_a_long_timeline_keeps_a_single_peak_and_stays_small():
    plot = timeline(rows=400_000)
    plot.panels[0].traces[0].values[123_457] = 80.0
    assert "80" in texts(replace(plot, panels=plot.panels[:1]))
    assert len(draw([plot], 475, "svg").content) < 300_000


def test_a_gap_in_the_times_is_drawn_as_a_gap():
    for rows in (200, 20_000):
        plot = timeline(rows=rows)
        times = plot.times + np.where(np.arange(rows) < rows // 2, 0, rows * 600)
        trace = replace(plot.panels[0].traces[0], colour="#ff0000", shadings=())
        picture = pixels(replace(plot, times=times, panels=(replace(plot.panels[0], traces=(trace,)),)))[:200]
        red = ((picture[..., 0] > 200) & (picture[..., 1] < 150)).any(axis=0)
        assert red[100:200].any()
        assert not red[280:400].any()


@pytest.mark.parametrize("values", [[], [np.nan, np.nan], [0.0, 0.0], [5.0], [-np.inf, 1e-12]])
@pytest.mark.parametrize("log", [False, True])
def test_a_chart_with_nothing_much_to_show_is_still_drawn(values, log):
    line = Line("Empty", np.array(values), np.array(values), "#000000")
    assert "Across" in texts(Chart("Title", Axis("Across", log=log), Axis("Up", log=log), (line,)))


def test_ticks_are_written_plainly():
    def labels(axis, low, high):
        return scale_of(axis, [np.array([low, high])], 300, horizontal=True).labels

    assert labels(Axis("Year", whole=True), 2015, 2017) == ("2015", "2016", "2017")
    assert labels(Axis("Years", log=True), 1, 100) == ("1", "2", "5", "10", "20", "50", "100")
    assert labels(Axis("Shear"), 0.1, 0.2) == ("0.10", "0.12", "0.14", "0.16", "0.18", "0.20")


def test_drawing_on_threads_is_repeatable_and_leaves_matplotlib_as_it_was():
    with matplotlib.rc_context({"text.usetex": True, "font.size": 30}), ThreadPoolExecutor(3) as pool:
        drawn = set(pool.map(lambda _: draw([chart()], 475, "svg").content, range(3)))
        assert matplotlib.rcParams["font.size"] == 30
    assert drawn == {draw([chart()], 475, "svg").content}
    assert "matplotlib.pyplot" not in sys.modules


def test_a_chart_is_saved_at_publication_quality(tmp_path):
    for suffix in ("PNG", "svg", "pdf"):
        write_plot(tmp_path / f"chart.{suffix}", chart("Lomé"))
    with Image.open(tmp_path / "chart.PNG") as picture:
        assert picture.info["dpi"][0] == pytest.approx(300, abs=0.01)
        assert picture.width > 2000
    svg = (tmp_path / "chart.svg").read_text(encoding="utf-8")
    assert "<image" not in svg
    assert "<text" not in svg  # outlines, which need no font
    pdf = (tmp_path / "chart.pdf").read_bytes()
    assert "Speeds at Lomé" in pdf_pages(pdf)[0]
    assert not pypdf.PdfReader(io.BytesIO(pdf)).pages[0].images


def test_an_unknown_ending_is_refused(tmp_path):
    with pytest.raises(WindappError, match=r"chart\.gif: the name must end in \.png, \.svg or \.pdf"):
        write_plot(tmp_path / "chart.gif", chart())
    assert not list(tmp_path.iterdir())
