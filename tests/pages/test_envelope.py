from itertools import pairwise

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from windapp.pages import envelope


@given(st.integers(0, 2**32), st.integers(1, 6000), st.integers(1, 12), st.floats(0, 1))
def test_the_envelope_is_each_columns_exact_range_with_or_without_the_index(seed, rows, columns, missing):
    random = np.random.default_rng(seed)
    values = np.where(random.random(rows) < missing, np.nan, random.normal(size=rows))
    edges = np.sort(random.choice(np.r_[0, rows, random.integers(0, rows, 8), 0:rows:640], columns + 1))
    known = [[value for value in values[first:past] if value == value] for first, past in pairwise(edges)]
    for extremes in (None, envelope.block_extremes(values)):
        found = envelope.envelope(values, edges, extremes)
        np.testing.assert_array_equal(found.low, [min(column, default=np.nan) for column in known])
        np.testing.assert_array_equal(found.high, [max(column, default=np.nan) for column in known])


def test_columns_are_joined_to_their_neighbours_but_not_across_a_gap():
    joined = envelope.joined(
        envelope.Envelope(np.array([0, 5, 1, np.nan, 9]), np.array([1, 6, 2, np.nan, 9]))
    )
    np.testing.assert_array_equal(joined, [[0, 1, 1, np.nan, 9], [1, 6, 5, np.nan, 9]])


def test_a_line_breaks_at_missing_values_and_missing_rows():
    joins = envelope.joins_next(np.array([0, 10, 20, 30, 40, 70.0]), np.array([1, 1, np.nan, 1, 1, 1]), 10)
    assert joins.tolist() == [True, False, False, True, False, False]


def test_spans_merge_and_the_shortest_still_covers_a_column():
    starts, stops = np.array([-50, 200, 250, 701, 2000]), np.array([10, 300, 400, 702, 3000])
    assert envelope.covered_columns(starts, stops, 0, 1000, 10).tolist() == [[0, 1], [2, 4], [7, 8]]
    assert envelope.covered_columns(starts[3:], stops[3:], 0, 1000, 10, least=3).tolist() == [[6, 9]]
