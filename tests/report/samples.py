"""Blocks of every kind, and ways to read exported files back."""

import io
import re
from functools import cache

import docx
import numpy as np
import pypdf
from docx.oxml.ns import qn

from windapp.pages import palette
from windapp.pages.charts import (
    Axis,
    Band,
    Bars,
    Chart,
    HeatMap,
    Line,
    Panel,
    Petals,
    Points,
    Rose,
    Shading,
    Timeline,
    Trace,
)

HOSTILE_NAMES = ("=1+1", '#import "x"', r"$\frac$", "<b>", "A&B / Lomé")
FOREIGN_NAMES = ("Αθήνα", "Москва", "Đà Nẵng")


def chart(name="Measured"):
    x = np.arange(12.0)
    layers = (
        Bars(name, x + 0.5, x * (12 - x), 1.0, palette.MUTED),
        Band("Interval", x, x, x + 5, palette.SKY),
        Line("Fitted", x, 3 * x, palette.BLUE, "dash", "square"),
        Points("Readings", x, 30 - x, palette.INK),
    )
    return Chart(f"Speeds at {name}", Axis(name, "m/s"), Axis("Share", "%"), layers, f"From {name}.")


def heat_map(name="Mast"):
    values = np.array([[1.25, np.nan, -3.5], [4.0, 5.0, 6.0]])
    x, y = Axis("Month", categories=("Jan", "Feb", "Mar")), Axis("Site", categories=(name, "Other"))
    return HeatMap(f"Error at {name}", x, y, values, Axis("Error", "%"), 2, diverging=True)


def rose(name="Slow"):
    petals = np.array([1.0, 8, 2, 0, 3, 4, 1, 2])
    stacks = Petals(name, petals, palette.BLUE), Petals("Fast", petals / 2, palette.ORANGE)
    return Rose(f"Rose of {name}", Axis("Share of time", "%"), stacks)


def timeline(name="Speed", rows=5000):
    times = np.datetime64("2020-01-01", "s") + np.arange(rows) * 600
    values = 8 * np.random.default_rng(0).weibull(2, rows)
    flagged = Shading("Icing", times[rows // 4 :][:1], times[rows // 3 :][:1], palette.SKY)
    panels = (
        Panel(Axis("Speed", "m/s"), (Trace(name, values, palette.BLUE, (flagged,)),)),
        Panel(Axis("Direction", "°", 0, 360), (Trace("Vane", values * 40 % 360, palette.GREEN),), dots=True),
    )
    return Timeline(f"Record of {name}", times, 600, panels)


PLOTS = (chart, heat_map, rose, timeline)


def squeezed(text):
    return re.sub(r"\s+", " ", text).strip()


@cache
def pdf_pages(content):
    return [squeezed(page.extract_text()) for page in pypdf.PdfReader(io.BytesIO(content)).pages]


def word_text(content):
    body = docx.Document(io.BytesIO(content)).element.body
    return squeezed(" ".join(paragraph.text for paragraph in body.iter(qn("w:p"))))
