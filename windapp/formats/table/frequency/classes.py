"""The edges of speed classes, from the ways in which people name them."""

import math
import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from windapp.base.arrays import Floats, Ints
from windapp.formats.options import ClassMark
from windapp.formats.table.words import CALM, find_speed_unit, fold

_NUMBER = r"(\d{1,3}(?:[.,]\d+)?)"
_RANGE = re.compile(
    rf"[\[(\]]?{_NUMBER}(?:-+|to|a|bis|\.\.+|…|;|:|/|<=?[a-z]{{0,5}}<=?|-<|to<){_NUMBER}[\])\[]?"
)
_INTERVAL = re.compile(r"[\[(\]](\d{1,3}(?:\.\d+)?),(\d{1,3}(?:\.\d+)?)[\])\[]")
_BELOW = re.compile(rf"(?:[a-z]?<=?|under|below|lessthan|upto|moinsde|menosde|unter|bis){_NUMBER}")
_ABOVE = re.compile(
    rf"(?:[a-z]?>=?|over|above|morethan|plusde|masde|maisde|uber|ab){_NUMBER}"
    rf"|{_NUMBER}(?:\+|-|-inf|(?:and|or|et|ou|[yoe]|und)(?:above|over|more|plus|mas|mais|mehr))"
)
_SIGNS = str.maketrans({"–": "-", "—": "-", "≤": "<=", "≥": ">=", " ": "", "'": ""})


class Span(NamedTuple):
    lower: float
    upper: float  # infinite for an open class; 0 for calms


def parse_span(text: str) -> Span | None:
    if unit := find_speed_unit(text):
        text = text.replace(unit[1][0], "")
    text = fold(text).translate(_SIGNS)
    if text in CALM:
        return Span(0, 0)
    text = re.sub(rf"^(?:{'|'.join(CALM)})\((.*)\)$|^(?:de|von|from|>=?)(?=\d.*[^\d.,]\d)", r"\1", text)
    if match := _RANGE.fullmatch(text) or _INTERVAL.fullmatch(text):
        return Span(*(float(number.replace(",", ".")) for number in match.groups()))
    if match := _BELOW.fullmatch(text):
        return Span(0, float(match[1].replace(",", ".")))
    if match := _ABOVE.fullmatch(text):
        return Span(float((match[1] or match[2]).replace(",", ".")), math.inf)
    return None


def spans_from_marks(marks: Floats, mark: ClassMark) -> list[Span]:
    """Rising numbers, one for each class. Evenly spaced ones may leave out the empty classes."""
    steps = np.diff(marks)
    width = float(steps.min())
    if np.allclose(steps / width, np.round(steps / width), atol=0.02) and np.median(steps) < 1.02 * width:
        below = {"lower": 0, "centre": width / 2, "upper": width}[mark]
        return [Span(max(0, round(at - below, 9)), round(at - below + width, 9)) for at in marks.tolist()]
    if mark == "centre":
        edges = [max(0, marks[0] - steps[0] / 2), *(marks[:-1] + steps / 2), marks[-1] + steps[-1] / 2]
    else:
        edges = [0, *marks] if mark == "upper" else [*marks, marks[-1] + steps[-1]]
    return [Span(float(edges[index]), float(edges[index + 1])) for index in range(len(marks))]


def edges_of(spans: Sequence[Span]) -> tuple[Floats, Ints]:
    """Edges from 0 without gaps, and the class of each span. The spans rise and do not overlap."""
    real = [span for span in spans if span.upper > 0]
    gaps = [after.lower - before.upper for before, after in pairwise(real)]
    # As in "1-3, 4-6" or "0-0.9, 1-1.9": the gaps are those of rounded readings, not empty classes.
    rounding = min(gaps) if gaps and sum(gap > 1e-9 for gap in gaps) > len(gaps) / 2 else 0
    rounding = float(np.median(gaps)) if rounding == 0 and gaps and np.median(gaps) > 1e-9 else rounding
    edges, classes = [0.0], []
    for span in spans:
        lower, upper = span
        if rounding and math.isfinite(upper) and upper > 0:
            share = 1 if upper % 1 and (upper + rounding + 1e-9) % 0.5 < 1e-6 else 0 if rounding < 1 else 0.5
            upper += share * rounding
            lower -= (1 - share) * rounding
        if upper == 0:
            classes.append(0)
            continue
        if lower > edges[-1] + (rounding if len(edges) > 1 else 0) + 1e-9:
            edges.append(lower)
        if math.isinf(upper):
            upper = edges[-1] + (edges[-1] - edges[-2] if len(edges) > 1 else 1)
        classes.append(len(edges) - 1)
        edges.append(round(upper, 9))
    return np.array(edges), np.array(classes, np.int64)
