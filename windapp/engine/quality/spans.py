"""Runs of rows: the compact form in which flags are kept."""

from typing import NamedTuple, Self

import numpy as np

from windapp.base.arrays import Bools, Ints


class Spans(NamedTuple):
    starts: Ints
    stops: Ints  # not included

    @property
    def size(self) -> int:
        return self.starts.size

    @property
    def lengths(self) -> Ints:
        return self.stops - self.starts

    def where(self, chosen: Bools) -> Self:
        return type(self)(self.starts[chosen], self.stops[chosen])

    def counts(self, marked: Bools) -> Ints:
        """How many marked rows each span holds."""
        if self.size == 0:
            return self.lengths
        edges = np.column_stack(self).ravel()
        order = np.argsort(edges, kind="stable")
        # Sum between neighbouring edges, so that spans may overlap and no row-long table is needed.
        cuts = np.concatenate(([0], edges[order]))
        pieces = np.add.reduceat(np.append(marked, False), cuts, dtype=np.int64)[:-1]
        before = np.empty_like(edges)
        before[order] = np.cumsum(np.where(np.diff(cuts) > 0, pieces, 0))
        return before[1::2] - before[::2]

    def mask(self, rows: int) -> Bools:
        """True for each row inside a span. Spans may overlap, and come in any order."""
        edges = np.concatenate(([0], np.column_stack(self.merged()).ravel(), [rows]))
        return np.repeat(np.arange(edges.size - 1) % 2 == 1, np.diff(edges))

    def merged(self) -> "Spans":
        """The same rows, as rising spans that neither touch nor overlap."""
        spans = self.where(self.lengths > 0)
        if spans.size == 0:
            return spans
        order = np.argsort(spans.starts, kind="stable")
        starts, stops = spans.starts[order], np.maximum.accumulate(spans.stops[order])
        apart = starts[1:] > stops[:-1]
        return Spans(starts[np.append(True, apart)], stops[np.append(apart, True)])


NO_SPANS = Spans(np.empty(0, np.int64), np.empty(0, np.int64))


def runs(marked: Bools) -> Spans:
    edges = np.flatnonzero(np.diff(marked, prepend=False, append=False)).astype(np.int64)
    return Spans(edges[::2], edges[1::2])


def linked_runs(linked: Bools) -> Spans:
    """Runs of two rows or more, where `linked[i]` ties row i to row i + 1."""
    starts, stops = runs(linked)
    return Spans(starts, stops + 1)


def union(*several: Spans) -> Spans:
    starts, stops = zip(NO_SPANS, *several, strict=True)
    return Spans(np.concatenate(starts), np.concatenate(stops)).merged()
