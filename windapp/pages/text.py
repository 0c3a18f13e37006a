"""How numbers and units are written, on screen and on paper alike."""

import math
from numbers import Integral

from windapp.pages.content import Cell, Figure

NO_VALUE = "–"
_UNSPACED_UNITS = ("%", "°", "")


def is_missing(cell: Cell) -> bool:
    return cell is None or (not isinstance(cell, str) and not math.isfinite(cell))


def cell_text(cell: Cell, digits: int = 2) -> str:
    """Negative `digits` count significant digits. Integers never get decimals."""
    if isinstance(cell, str):
        return cell
    if cell is None or is_missing(cell):
        return NO_VALUE
    if isinstance(cell, Integral):
        return f"{cell:,}"
    return f"{cell:z,.{digits}f}" if digits >= 0 else f"{cell:z.{-digits}g}"


def quantity_text(value: Cell, unit: str, digits: int = 2) -> str:
    text = cell_text(value, digits)
    if is_missing(value):
        return text
    return f"{text}{unit}" if unit in _UNSPACED_UNITS else f"{text} {unit}"


def figure_details(figure: Figure) -> tuple[str, ...]:
    """The lines under a headline number."""
    lines = [figure.detail] if figure.detail else []
    if figure.interval is not None:
        low, high = (cell_text(end, figure.digits) for end in figure.interval)
        lines.append(f"95%: {low} to {high}")
    return tuple(lines)


def label_with_unit(label: str, unit: str) -> str:
    return f"{label} ({unit})" if unit else label
