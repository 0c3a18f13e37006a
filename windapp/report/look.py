"""The measures and colours that the PDF, the Word file and the figures share. Lengths are in points."""

from typing import NamedTuple

from windapp.pages import palette


class Paper(NamedTuple):
    width: float
    height: float

    @property
    def text_width(self) -> float:
        return self.width - 2 * SIDE_MARGIN


PAPERS = {"a4": Paper(595.28, 841.89), "letter": Paper(612.0, 792.0)}
SIDE_MARGIN = 60.0
TOP_MARGIN = 68.0
BOTTOM_MARGIN = 60.0

BODY_SIZE = 10.5
SMALL_SIZE = 9.0
CELL_PADDING = 4.0
CARD_PADDING = 7.0
COVER_LABEL_WIDTH = 105.0

INK = "#1c2430"
GREY = "#5b6673"
ACCENT = "#17466e"
RULE = "#c9d1d9"
TINT = "#eef3f8"
WARNING = "#b45f06"
WARNING_TINT = "#fdf5e8"

_ON_WHITE = {palette.INK: INK, palette.MUTED: "#b4bdc7"}


def on_paper(colour: str) -> str:
    return _ON_WHITE.get(colour, colour)
