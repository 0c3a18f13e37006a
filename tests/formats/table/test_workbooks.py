import io
import random

import openpyxl
import pytest
import xlwt
from odf import opendocument
from odf import table as ods

from tests.formats.table.reading import SPEEDS, TIMES, first, read
from windapp.base.errors import WindappError
from windapp.formats.table import workbook

ROWS = [["Date", "Wind speed"], *([time, speed] for time, speed in zip(TIMES, SPEEDS, strict=True))]


def saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def xlsx(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return saved(book)


def as_xls():
    book, style = xlwt.Workbook(), xlwt.easyxf(num_format_str="DD/MM/YYYY hh:mm")
    sheet = book.add_sheet("Data")
    for index, (time, speed) in enumerate(ROWS):
        sheet.write(index, 0, time, style)
        sheet.write(index, 1, speed)
    return saved(book)


def as_ods():
    book, sheet = opendocument.OpenDocumentSpreadsheet(), ods.Table(name="Data")
    rows = [[{"valuetype": "string", "stringvalue": name} for name in ROWS[0]]]
    rows += [
        [{"valuetype": "date", "datevalue": t.isoformat()}, {"valuetype": "float", "value": v}]
        for t, v in ROWS[1:]
    ]
    for cells in rows:
        sheet.addElement(row := ods.TableRow())
        for cell in cells:
            row.addElement(ods.TableCell(**cell))
    book.spreadsheet.addElement(sheet)
    return saved(book)


BOOKS = {
    "xlsx": lambda: xlsx(Data=ROWS),
    "xls": as_xls,
    "ods": as_ods,
    "notes first": lambda: xlsx(Notes=[["Measured by", "us"]], Empty=[], Data=ROWS),
    "date and time cells": lambda: xlsx(
        Data=[["Date", "Time", "WS"], *([t.date(), t.time(), v] for t, v in ROWS[1:])]
    ),
    "text in one column": lambda: xlsx(Data=[[f"{time};{speed}"] for time, speed in ROWS]),
    "a sheet for each period": lambda: xlsx(A=ROWS[:49], B=[ROWS[0], *ROWS[49:]]),
}


@pytest.mark.parametrize("book", BOOKS)
def test_workbook_gives_the_clean_record(book):
    reading = read(BOOKS[book]())
    assert (reading.times.tolist(), first(reading).values.tolist(), reading.doubts) == (TIMES, SPEEDS, ())


def test_sheets_of_the_same_period_are_a_choice():
    data = xlsx(North=ROWS, South=[ROWS[0], *([time, 1.234] for time in TIMES)])
    assert first(read(data)).values.tolist() == SPEEDS
    assert "South" in read(data).doubts[0]
    assert set(first(read(data, sheet="South")).values) == {1.234}


def test_skipped_rows_keep_their_numbers_in_the_sheet():
    reading = read(xlsx(Data=[[], [], *([None, *row] for row in [*ROWS, ["Mean", 6]])]))
    assert (reading.guessed.header_row, reading.skipped[0].line) == (3, 124)


def test_limits_are_checked_before_the_sheet_is_loaded(monkeypatch):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = 1, 2
    with pytest.raises(WindappError, match="spans more than"):
        read(saved(book))
    monkeypatch.setattr(workbook, "MOST_BYTES", 1000)
    with pytest.raises(WindappError, match="unpacks to more than"):
        read(xlsx(Data=ROWS))


@pytest.mark.parametrize("book", ["xlsx", "xls", "ods"])
def test_a_truncated_workbook_gives_a_message(book):
    data, dice = BOOKS[book](), random.Random(1)
    for _ in range(5):
        with pytest.raises(WindappError, match=r"table\.csv"):
            read(data[: dice.randrange(100, len(data) // 2)])
