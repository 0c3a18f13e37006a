import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from windapp.engine.quality.spans import Spans, runs

ROWS = 30
MASKS = st.lists(st.booleans(), min_size=ROWS, max_size=ROWS).map(np.array)


@given(MASKS)
def test_runs_give_back_their_mask(marked):
    assert np.array_equal(runs(marked).mask(ROWS), marked)


@given(MASKS, st.lists(st.tuples(st.integers(0, ROWS), st.integers(0, ROWS)).map(sorted), max_size=8))
def test_overlapping_and_empty_spans_agree_with_slicing(marked, ends):
    spans = Spans(*np.array(ends, np.int64).reshape(-1, 2).T)
    assert spans.counts(marked).tolist() == [marked[start:stop].sum() for start, stop in ends]
    assert spans.mask(ROWS).tolist() == [any(a <= row < b for a, b in ends) for row in range(ROWS)]
