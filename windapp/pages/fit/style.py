"""A method's colour, dash and marker, which are the same on every page."""

from typing import NamedTuple

from windapp.engine.estimators.catalogue import METHODS
from windapp.engine.tally.tally import SUBSETS
from windapp.pages import palette
from windapp.pages.charts import Dash, Marker


class Style(NamedTuple):
    colour: str
    dash: Dash
    marker: Marker


# Odd and even fits are a lighter and a darker shade of their method's colour.
_SHADES = {"odd": (255, 0.35), "even": (0, 0.25)}


def method_style(method_id: str, subset: str = "all") -> Style:
    place = list(METHODS).index(method_id)
    colour = palette.colour(place)
    if subset in _SHADES:
        towards, share = _SHADES[subset]
        parts = (round(part + share * (towards - part)) for part in bytes.fromhex(colour[1:]))
        colour = f"#{bytes(parts).hex()}"
    turn = place + list(SUBSETS).index(subset)
    return Style(colour, palette.dash(turn), palette.marker(turn))
