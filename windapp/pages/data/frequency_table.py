"""A dataset that is a frequency table, shown as it was given."""

from collections.abc import Iterator

import numpy as np

from windapp.formats.record import FrequencyTable
from windapp.pages.content import Block, Column, Row, Table


def frequency_table_blocks(table: FrequencyTable) -> Iterator[Block]:
    totals = table.weights.sum(axis=1, keepdims=True)
    if table.counted:
        whole = bool((table.weights == np.round(table.weights)).all())
        columns = [Column(_period(name), "count", 0 if whole else 2) for name in table.periods]
        yield _by_class(table, "Frequency table", columns, table.weights, "Readings in each speed class.")
    else:
        shares = np.divide(
            100 * table.weights, totals, out=np.full(table.weights.shape, np.nan), where=totals > 0
        )
        columns = [Column(_period(name), "%") for name in table.periods]
        caption = "Share of the time in each speed class. Each column sums to 100%."
        yield _by_class(table, "Frequency table", columns, shares, caption)
    if table.class_means_ms is not None:
        columns = [Column(_period(name), "m/s") for name in table.periods]
        yield _by_class(
            table, "Class means", columns, table.class_means_ms, "The mean speed within each class."
        )


def _period(name: str) -> str:
    return "Whole record" if name == "whole" else name


def _by_class(
    table: FrequencyTable, title: str, columns: list[Column], values: np.ndarray, caption: str
) -> Table:
    cells = np.column_stack((table.edges_ms[:-1], table.edges_ms[1:], values.T))
    edges = (Column("From", "m/s"), Column("Up to", "m/s"))
    return Table(title, (*edges, *columns), tuple(Row(tuple(row)) for row in cells.tolist()), caption)
