from hypothesis import given
from hypothesis import strategies as st

from windapp.pages.content import Column, Row, Table
from windapp.report.fonts import text_width
from windapp.report.grids import fitted
from windapp.report.look import CELL_PADDING


def table_of(columns, *rows):
    return Table("Title", (Column("Name"), *(Column(f"Value {n}", "m/s") for n in range(columns))), rows)


@given(st.text("abc _", min_size=1, max_size=200), st.lists(st.floats(-1e9, 1e9), max_size=40))
def test_any_table_fits_the_page_with_every_number_whole_and_in_order(name, numbers):
    grids = fitted(table_of(len(numbers), Row((name, *numbers))), 1, 475)
    assert [text for grid in grids for text in grid.rows[0].cells[1:]] == [f"{n:z,.2f}" for n in numbers]
    assert [grid.continued for grid in grids] == [False] + [True] * (len(grids) - 1)
    for grid in grids:
        assert sum(grid.widths) < 475.001
        assert grid.rows[0].cells[0] == name
        for text, width in zip(grid.rows[0].cells[1:], grid.widths[1:], strict=True):
            assert text_width(text, grid.size) + 2 * CELL_PADDING < width


def test_a_reason_stands_in_place_of_the_numbers():
    (grid,) = fitted(
        table_of(4, Row(("A", 1, 2, 3, 4)), Row(("B", 1, None), reason="Too few values.")), 1, 475
    )
    assert grid.rows[1].cells == ("B", "1", "Too few values.")


def test_a_reason_with_no_room_goes_under_the_table():
    rows = [Row((name, None, 2), reason="Too few values.") for name in "AB"]
    (grid,) = fitted(table_of(2, *rows), 1, 475, "Caption.")
    assert grid.rows[0].cells == ("A", "–", "2")
    assert grid.note == "Caption. A, B: Too few values."
