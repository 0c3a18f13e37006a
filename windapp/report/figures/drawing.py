"""Plots in, picture files out. Safe on any thread: pyplot is never loaded."""

import io
import logging
import string
import threading
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from typing import Any, Literal, NamedTuple

import matplotlib
import numpy as np
from matplotlib import font_manager
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.ft2font import FT2Font
from matplotlib.text import Text
from PIL import Image

from windapp.base.progress import checkpoint
from windapp.pages.charts import Chart, HeatMap, Rose, Timeline
from windapp.pages.content import Plot
from windapp.report import fonts, look
from windapp.report.figures.chart import draw_chart
from windapp.report.figures.heat_map import draw_heat_map
from windapp.report.figures.rose import draw_rose
from windapp.report.figures.sheet import SIZE, Box, Sheet
from windapp.report.figures.timeline import draw_timeline

Format = Literal["png", "svg", "pdf"]

_GAP = 12.0
_TITLE_SIZE = 9.5
# Embedding a font logs remarks on its dates, which would reach the command line's standard error.
logging.getLogger("fontTools").setLevel(logging.ERROR)

_STYLE: dict[Any, Any] = {
    "font.family": [fonts.FAMILY],
    "font.size": SIZE,
    "text.parse_math": False,
    "text.color": look.INK,
    "text.hinting": "no_hinting",
    "lines.linewidth": 1.3,
    "lines.markersize": 4,
    "lines.markeredgewidth": 0,
    "pdf.fonttype": 42,
    "svg.hashsalt": "windapp",
}
# matplotlib's settings and fonts are shared by the whole process.
_drawing = threading.Lock()


class Drawing(NamedTuple):
    content: bytes
    width: float
    height: float


def draw(
    plots: Sequence[Plot], width: float, kind: Format, *, dpi: int = 220, standalone: bool = False
) -> Drawing:
    """`plots` side by side, `width` points wide.

    A standalone picture carries its title, and as SVG it has its letters as outlines, to need no font.
    """
    with _style(standalone):
        sheet = Sheet(width)
        try:
            height = _lay_out(sheet, plots, standalone)
            checkpoint()
            return Drawing(_saved(sheet, kind, dpi), width, height)
        finally:
            sheet.release()


@contextmanager
def _style(standalone: bool) -> Iterator[None]:
    with _drawing, matplotlib.rc_context():
        _register_fonts()
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_STYLE | {"svg.fonttype": "path" if standalone else "none"})
        yield


@cache
def _register_fonts() -> None:
    for path in (fonts.REGULAR, fonts.BOLD):
        font_manager.fontManager.addfont(path)
    # A letter that no font on this computer has is drawn as a box, which says as much as the warning.
    warnings.filterwarnings("ignore", r"Glyph \d+ .* missing from font")


def _lay_out(sheet: Sheet, plots: Sequence[Plot], standalone: bool) -> float:
    border = 8.0 if standalone else 0.0
    each = (sheet.width - 2 * border - _GAP * (len(plots) - 1)) / len(plots)
    if len(plots) > 1:
        titles = [
            f"({letter}) {plot.title}" for letter, plot in zip(string.ascii_lowercase, plots, strict=False)
        ]
    else:
        titles = [plots[0].title] if standalone else []
    title_lines = [fonts.wrapped(title, each, _TITLE_SIZE, bold=True) for title in titles]
    top = border + max((len(lines) * _TITLE_SIZE * 1.25 + 4 for lines in title_lines), default=0)
    body = 230.0 if standalone else 145.0 if len(plots) == 1 else 128.0
    bottom = top
    for index, plot in enumerate(plots):
        room = Box(border + index * (each + _GAP), top, each, body)
        if titles:
            title = "\n".join(title_lines[index])
            sheet.text(room.centre, border + 1, title, size=_TITLE_SIZE, weight="bold", ha="center", va="top")
        bottom = max(bottom, _draw_plot(sheet, room, plot))
    height = bottom + border + 2
    sheet.finish(height)
    for text in sheet.figure.findobj(Text):
        if not fonts.covers(text.get_text()):
            families = [family for letter in text.get_text() if (family := _family_with(letter))]
            text.set_fontfamily([*dict.fromkeys([fonts.FAMILY, *families])])
            # The SVG's reader would choose other fonts, of other widths.
            matplotlib.rcParams["svg.fonttype"] = "path"
    return height


def _draw_plot(sheet: Sheet, room: Box, plot: Plot) -> float:
    match plot:
        case Chart():
            return draw_chart(sheet, room, plot)
        case HeatMap():
            return draw_heat_map(sheet, room, plot)
        case Rose():
            return draw_rose(sheet, room, plot)
        case Timeline():
            return draw_timeline(sheet, room, plot)


@cache
def _family_with(letter: str) -> str | None:
    """A font of this computer that has a letter which the report's own lacks."""
    if fonts.covers(letter):
        return None
    upright = [entry for entry in font_manager.fontManager.ttflist if entry.style == "normal"]
    upright.sort(key=lambda entry: (entry.name != fonts.FALLBACK_FAMILY, entry.weight != 400, entry.name))
    for entry in upright:
        if "lastresort" in entry.name.replace(" ", "").lower():
            continue
        try:
            if FT2Font(entry.fname).get_char_index(ord(letter)):
                return entry.name
        except (OSError, RuntimeError):
            continue  # removed or damaged since matplotlib listed it
    return None


def _saved(sheet: Sheet, kind: Format, dpi: int) -> bytes:
    file = io.BytesIO()
    if kind == "png":
        sheet.figure.set_dpi(dpi)
        canvas = FigureCanvasAgg(sheet.figure)
        canvas.draw()
        picture = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
        picture.save(file, "PNG", dpi=(dpi, dpi), compress_level=3)
    elif kind == "svg":
        FigureCanvasSVG(sheet.figure).print_svg(
            file, metadata=dict.fromkeys(("Creator", "Date", "Format", "Type"))
        )
    else:
        from matplotlib.backends.backend_pdf import FigureCanvasPdf  # slow to load, and no report needs it

        FigureCanvasPdf(sheet.figure).print_pdf(file, metadata={"Creator": "Windapp"})
    return file.getvalue()
