"""Reduces a long series to what a picture can show, keeping every peak and every gap."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from windapp.base.arrays import Bools, Floats, Ints, Times

_BLOCK = 64
_BLOCKS_AT_ONCE = 8192
_GAP_STEPS = 1.5  # readings further apart than this many steps are not joined


class BlockExtremes(NamedTuple):
    """The lowest and highest value of each short block of rows, which spares later passes over them all."""

    low: Floats
    high: Floats


class Envelope(NamedTuple):
    """For each column of a picture. NaN where the column holds no value."""

    low: Floats
    high: Floats


def time_seconds(times: Times) -> Ints:
    """Seconds from 1970 on the record's own clock, without a copy."""
    return times.astype("datetime64[s]", copy=False).view(np.int64)


def block_extremes(values: Floats) -> BlockExtremes:
    """One pass over all rows, in pieces so that other threads get their turn."""
    lows, highs = [np.empty(0)], [np.empty(0)]
    for first in range(0, len(values), _BLOCK * _BLOCKS_AT_ONCE):
        piece = values[first : first + _BLOCK * _BLOCKS_AT_ONCE]
        starts = np.arange(0, len(piece), _BLOCK)
        lows.append(np.fmin.reduceat(piece, starts))
        highs.append(np.fmax.reduceat(piece, starts))
    return BlockExtremes(np.concatenate(lows), np.concatenate(highs))


def first_rows(seconds: Ints | None, rows: int, positions: Floats) -> Ints:
    """The first row at or after each position: a time, or a row number from 1 if `seconds` is None."""
    whole = np.ceil(positions).astype(np.int64)  # searching for floats would convert all the times
    return np.clip(whole - 1, 0, rows) if seconds is None else np.searchsorted(seconds, whole)


def envelope(values: Floats, edges: Ints, extremes: BlockExtremes | None = None) -> Envelope:
    """The exact extremes of rows `edges[i]` up to `edges[i + 1]`, for each i.

    With `extremes`, only the blocks that an edge cuts are read row by row.
    """
    if extremes is None or edges[-1] - edges[0] < _BLOCK * len(edges):
        return Envelope(_reduce(np.fmin, values, edges), _reduce(np.fmax, values, edges))
    blocks = edges // _BLOCK
    cut, rank = np.unique(blocks, return_inverse=True)
    full = len(values) // _BLOCK
    by_block = values[: full * _BLOCK].reshape(full, _BLOCK)
    cut_rows = np.concatenate((by_block[cut[cut < full]].ravel(), values[full * _BLOCK :]))
    cut_edges = rank * _BLOCK + edges % _BLOCK

    def extreme(pick: np.ufunc, of_blocks: Floats) -> Floats:
        uncut = of_blocks[blocks[0] : blocks[-1]].copy()
        uncut[cut[:-1] - blocks[0]] = np.nan
        return pick(_reduce(pick, cut_rows, cut_edges), _reduce(pick, uncut, blocks - blocks[0]))

    return Envelope(extreme(np.fmin, extremes.low), extreme(np.fmax, extremes.high))


def joined(columns: Envelope) -> Envelope:
    """Stretch each column to meet the one before it, so that strokes read as one line."""
    low, high = columns.low.copy(), columns.high.copy()
    with np.errstate(invalid="ignore"):
        low[1:] = np.where(columns.high[:-1] < low[1:], columns.high[:-1], low[1:])
        high[1:] = np.where(columns.low[:-1] > high[1:], columns.low[:-1], high[1:])
    return Envelope(low, high)


def joins_next(positions: Floats, values: Floats, step: float | None) -> Bools:
    """Whether a line runs from each reading to the next: not across a missing value or missing rows."""
    known = np.isfinite(values)
    joins = np.zeros(len(values), dtype=bool)
    joins[:-1] = known[:-1] & known[1:]
    if step:
        joins[:-1] &= np.diff(positions) <= _GAP_STEPS * step
    return joins


def covered_columns(
    starts: Ints, stops: Ints, low: float, high: float, columns: int, least: int = 1
) -> NDArray[np.intp]:
    """Runs of columns, as rows of (first, past the last), that any span touches; `least` wide or more."""
    seen = (stops > low) & (starts < high)
    scale = columns / (high - low)
    first, past = np.floor((starts[seen] - low) * scale), np.ceil((stops[seen] - low) * scale)
    lacking = np.maximum(least - (past - first), 0)
    firsts = np.clip(first - lacking // 2, 0, columns).astype(np.intp)
    pasts = np.clip(past + (lacking + 1) // 2, 0, columns).astype(np.intp)
    depth = np.cumsum(np.bincount(firsts, minlength=columns + 1) - np.bincount(pasts, minlength=columns + 1))
    return np.flatnonzero(np.diff(depth > 0, prepend=False)).reshape(-1, 2)


def _reduce(pick: np.ufunc, values: Floats, edges: Ints) -> Floats:
    result = np.full(len(edges) - 1, np.nan)
    filled = edges[1:] > edges[:-1]
    if filled.any():
        result[filled] = pick.reduceat(values[: edges[-1]], edges[:-1][filled])
    return result
