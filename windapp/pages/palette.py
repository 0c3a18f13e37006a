"""Colours that suit colour-blind readers, on a light or a dark background."""

from windapp.pages.charts import Dash, Marker

# Resolved by each renderer, since they depend on the background.
INK = "ink"
MUTED = "muted"  # measured histograms and other backdrops

# From the Okabe-Ito and Tol schemes.
BLUE = "#1f83c4"
VERMILION = "#d55e00"
GREEN = "#009e73"
PINK = "#cc79a7"
ORANGE = "#e69f00"
SKY = "#56b4e9"
OLIVE = "#999933"
PURPLE = "#aa4499"

COLOURS = (BLUE, VERMILION, GREEN, PINK, ORANGE, SKY, OLIVE, PURPLE)
DASHES: tuple[Dash, ...] = ("solid", "dash", "dashdot", "dot", "longdash")
MARKERS: tuple[Marker, ...] = ("circle", "square", "triangle", "diamond", "cross")


def colour(index: int) -> str:
    return COLOURS[index % len(COLOURS)]


def dash(index: int) -> Dash:
    """With `colour(index)`, a pair that does not repeat for 40 lines and survives a grey print."""
    return DASHES[index % len(DASHES)]


def marker(index: int) -> Marker:
    return MARKERS[index % len(MARKERS)]
