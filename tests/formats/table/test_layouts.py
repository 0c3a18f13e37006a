import numpy as np
import pytest

from tests.formats.table.reading import DIRECTIONS, SPEEDS, TIMES, comma, first, read, said, table
from tests.support import sample
from windapp.base.errors import WindappError
from windapp.base.units import Kind
from windapp.formats.opening import read_record
from windapp.formats.options import ColumnChoice, ReadOptions
from windapp.formats.reading import InputFile
from windapp.formats.table.facts import ColumnFacts, Facts
from windapp.formats.table.reader import NoSpeedColumn, read_table
from windapp.formats.table.rows import body

CLEAN = table("time,speed,dir\n", lambda t, v, d: f"{t},{v},{d}")
LAYOUTS = {
    "no header": table("", lambda t, v, d: f"{t},{v},{d}"),
    "no header, parts, blanks": table("", lambda t, v, d: f"{t:%Y %m %d %H} {d:4} {v:5}"),
    "names with spaces": table("Timestamp   Wind Speed   Wind Dir\n", lambda t, v, d: f"{t}  {v:6} {d:6}"),
    "blanks and commas": table("time speed dir\n", lambda t, v, d: f"{t} {comma(v)} {d}"),
    "spaces after commas": table("time, ws, wd\n", lambda t, v, d: f'"{t}", "{v}", "{d}"'),
    "dated title": "Created 10-05-2019 14:36\n2019-05-10\n\nLatitude,52.3\n" + CLEAN,
    "commented header": "# a remark\n# " + CLEAN,
    "merged header": table(
        "Date,Wind speed,,Direction\n,Max,Mean,\n", lambda t, v, d: f"{t},{v + 2:.1f},{v},{d}"
    ),
    "line breaks in cells": table(
        'Date,"Wind speed\n(m/s)",Dir,Note\n',
        lambda t, v, d: f"{t},{v},{d}," + ('"a\nb"' if d < 30 else "ok"),
    ),
    "whole lines quoted": table('"time,speed,dir"\n', lambda t, v, d: f'"{t},{v},{d}"'),
    "statistics under a title": table(
        "Wind speed (m/s)\nYear,Month,Day,Hour,Max,Avg,Min,Dir\n",
        lambda t, v, d: f"{t:%Y,%m,%d,%H},{v + 3},{v},{int(v / 2)},{d}",
    ),
    "index column": table(",time,ws,wd\n", lambda t, v, d: f"{TIMES.index(t)},{t},{v},{d}"),
    "row names": table("time,ws,wd\n", lambda t, v, d: f"{TIMES.index(t) + 1},{t},{v},{d}"),
    "side table": table(
        "time,ws,wd,,Class,Mean speed\n", lambda t, v, d: f"{t},{v},{d},," + ("1,9" if t < TIMES[4] else ",")
    ),
    "units in cells": table("Time,Wind Speed,Dir\n", lambda t, v, d: f"{t},{v} m/s,{d}°"),
    "footers": CLEAN + "\nAverage,6.2,\nExported 12/05/2021 by 3 loggers\n",
    "another table": CLEAN + "\ntime,speed_max,dir\n2021-05-10,20,1\n2021-05-11,22,1\n",
    "markdown": table("| time | ws | wd |\n|---|---|---|\n", lambda t, v, d: f"| {t} | {v} | {d} |"),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layout_gives_the_clean_record(layout):
    reading = read(LAYOUTS[layout])
    assert reading.times.tolist() == TIMES
    assert [channel.values.tolist() for channel in reading.channels if channel.kind is Kind.SPEED] == [SPEEDS]
    assert first(reading, Kind.DIRECTION).values.tolist() == DIRECTIONS
    assert not reading.doubts


@pytest.mark.parametrize(
    "text",
    [
        table("", lambda t, v, d: str(v)),
        table("", lambda t, v, d: comma(v)),
        table("Vitesse (m/s)\n", lambda t, v, d: comma(v)),
        table("speed,dir\n", lambda t, v, d: f"{v},{d}", "Average,6.1\n"),
        table("n,speed\n", lambda t, v, d: f"{TIMES.index(t) + 1},{v}"),
        table("speed\n", lambda t, v, d: str(v), f"\n{sum(SPEEDS):.1f}\n"),
        " ".join(map(str, SPEEDS)),
    ],
    ids=range(7),
)
def test_speeds_without_times(text):
    reading = read(text)
    assert reading.times is None
    assert first(reading).values.tolist() == SPEEDS


def test_grid_of_days_by_hours_takes_its_month_and_unit_from_the_title():
    rows = [f"{10 + day}," + ",".join(map(str, SPEEDS[24 * day :][:24])) + ",6" for day in range(5)]
    hours = ",".join(f"{hour:02}:00" for hour in range(24))
    reading = read("\n".join(["Wind, May 2021 (km/h)", f"Day,{hours},Mean", *rows, "Mean" + ",5" * 25]))
    assert reading.times.tolist() == TIMES
    np.testing.assert_allclose(first(reading).values * 3.6, SPEEDS)


def days_by_hours(title, label=""):
    header = f"{title}\n{'Station,' * bool(label)}Day," + ",".join(map(str, range(24)))
    rows = [f"{label}{10 + day}," + ",".join(map(str, SPEEDS[24 * day :][:24])) for day in range(5)]
    return "\n".join([header, *rows, ""])


def test_grids_under_one_another_each_have_their_own_month():
    reading = read(days_by_hours("May 2021") + "\n" + days_by_hours("June"))
    assert reading.times.tolist() == TIMES + [time.replace(month=6) for time in TIMES]
    assert first(reading).values.tolist() == SPEEDS * 2


def test_a_grid_keeps_stations_apart_and_refuses_other_quantities():
    reading = read(days_by_hours("May 2021", "A,") + days_by_hours("", "B,").split("23\n", 1)[1])
    assert (reading.stations, first(reading).values.tolist()) == (("A", "B"), SPEEDS)
    with pytest.raises(WindappError, match="holds the gust"):
        read(days_by_hours("Maximum wind speed"))


@pytest.mark.parametrize("gap", [",", ",,"])
def test_a_second_series_beside_the_first_is_not_given_its_dates(gap):
    reading = read(table(f"Date,WS{gap}Date,WS\n", lambda t, v, d: f"{t},{v}{gap}{t.replace(month=7)},1"))
    assert [channel.name for channel in reading.channels] == ["WS"]
    assert "second table" in reading.doubts[0]


def test_grid_of_hours_by_days_without_a_month_keeps_the_order_of_time():
    values = np.arange(28 * 24).reshape(28, 24) / 100
    rows = [f"{hour}," + ",".join(map(str, values[:, hour])) for hour in range(24)]
    reading = read("\n".join(["Hour," + ",".join(map(str, range(1, 29))), *rows]))
    assert reading.times is None
    assert first(reading).values.tolist() == values.ravel().tolist()


@pytest.mark.parametrize(
    ("header", "labels"),
    [
        ("station", ("A", "B")),
        ("origin", ("1", "2")),
        ("lat,lon", ("5.25,1", "5.5,1")),
        ("unit", ("x1", "x2")),
    ],
)
def test_stacked_stations_are_never_mixed(header, labels):
    text = table(f"{header},time,ws\n", lambda t, v, d: f"{labels[0]},{t},{v}\n{labels[1]},{t},{v + 1}")
    reading = read(text)
    assert (first(reading).values.tolist(), len(reading.stations)) == (SPEEDS, 2)
    assert reading.doubts
    np.testing.assert_allclose(first(read(text, station=reading.stations[1])).values, np.add(SPEEDS, 1))


def test_tables_stacked_under_the_same_header_are_stations_only_if_their_stamps_repeat():
    assert len(read(CLEAN + table("time,speed,dir\n", lambda t, v, d: f"{t},{v + 1},{d}")).stations) == 2
    continued = read(CLEAN + CLEAN.replace("2021", "2022"))
    assert (len(continued.times), continued.stations) == (240, ())
    assert [line.reason for line in continued.skipped] == ["it repeats the header"]


@pytest.mark.parametrize("piece_bytes", [300, 1 << 20])
def test_damaged_lines_are_listed_and_cost_only_themselves(monkeypatch, piece_bytes):
    monkeypatch.setattr(body, "_PIECE_BYTES", piece_bytes)
    lines = CLEAN.splitlines()
    lines[30:30] = ["2021-05-11 04:30:00,1,2,3,4", "", 'logger "restarted', "2021-02-30 00:00:00,5,5"]
    reading = read("\n".join([*lines, "2021-05-15 00:00:00,1"]))
    assert (reading.times.tolist(), first(reading).values.tolist()) == (TIMES, SPEEDS)
    assert [line.line for line in reading.skipped] == [31, 33, 34, 126]
    assert reading.skipped[-1].text == "2021-05-15 00:00:00,1"
    assert reading.skipped_count == 4


def test_a_blank_in_aligned_text_does_not_move_the_next_column():
    text = table(
        "date       hour speed  dir\n", lambda t, v, d: f"{t:%Y-%m-%d   %H} {v if d > 30 else '':5} {d:4}"
    )
    reading = read(text)
    assert first(reading, Kind.DIRECTION).values.tolist() == DIRECTIONS
    assert np.isnan(first(reading).values).tolist() == [d <= 30 for d in DIRECTIONS]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "is empty"),
        (b"\n\n", "is empty"),
        (b"\x89PNG\r\n\x1a\n" + bytes(range(256)), "is a picture"),
        (bytes(range(256)) * 9, "is a binary file"),
        (b"<html><table><tr><td>5</td>", "web page"),
        (b"time,speed\n", "no rows"),
        (b"Dear all,\nthis is a letter.\n", "no table of numbers"),
        (table("time,temperature\n", lambda t, v, d: f"{t},{v}"), "no column of mean wind speed"),
        (table("time,wind gust\n", lambda t, v, d: f"{t},{v}"), "cannot stand in"),
        ("Wind speed,Power [kW]\n" + "".join(f"{v},{v**3}\n" for v in range(3, 12)), "power curve"),
        ("speed" + ",a" * 5000 + "\n" + ("1" + ",2" * 5000 + "\n") * 2, "5,000 columns"),
    ],
    ids=range(11),
)
def test_bad_input_names_its_cause(data, cause):
    with pytest.raises(WindappError, match=f"table.csv.*{cause}"):
        read(data)


def test_an_unknown_column_can_be_named_as_the_speed():
    text = table("jaro,rapido\n", lambda t, v, d: f"{t},{v}")
    with pytest.raises(NoSpeedColumn) as refusal:
        read(text)
    assert [column.name for column in refusal.value.guessed.columns] == ["jaro", "rapido"]
    assert first(read(text, channel="rapido")).values.tolist() == SPEEDS
    chosen = first(
        read(text, columns=(ColumnChoice(name="rapido", kind=Kind.SPEED, unit="km/h", height_m=40),))
    )
    assert (chosen.height_m, chosen.values[0]) == (40, pytest.approx(SPEEDS[0] / 3.6))


def test_titles_give_the_site():
    titles = (
        "Station: Lomé\nLatitude: 6° 10' N\nLongitude: 1.25 W\nAltitude: 20 m\nAnemometer height: 33 ft\n"
    )
    reading = read(titles + CLEAN)
    site = reading.site
    assert (site.name, site.longitude, site.elevation_m) == ("Lomé", -1.25, 20)
    assert (site.latitude, first(reading).height_m) == pytest.approx((6 + 1 / 6, 10.058))
    assert "no speed unit" in said(reading)


def test_facts_overrule_guesses_and_leave_the_rest_unread():
    facts = Facts(
        "logger",
        names=("when", "kind", "a", "b"),
        data_line=1,
        end=r"\[",
        columns={"a": ColumnFacts(Kind.SPEED, "0.1 m/s", height_m=30, missing=(555,), name="Cup")},
        only=True,
        texts=("kind",),
    )
    data = b"LOGGER\n2020-01-01 00:00,NA,55,1\n2020-01-01 01:00,x,555,2\n[End]\n2020-01-01 02:00,y,1,1\n"
    reading = read_table(InputFile("a", data), ReadOptions(), facts)
    (channel,) = reading.channels
    assert (channel.name, channel.height_m, reading.texts["kind"].tolist()) == ("Cup", 30, ["NA", "x"])
    np.testing.assert_array_equal(channel.values, [5.5, np.nan])
    assert not reading.notes


@pytest.mark.parametrize(
    "path",
    [
        "mast/mast_csv/demo_data2.csv",
        "mast/mast_csv/PCWG_Dataset_3.dat",
        "mast/xlsx/wind_data.xlsx",
        "stations/spreadsheet-csv/KNYC_Metars.csv",
        "stations/spreadsheet-xlsx/wind_hour_by_day.xlsx",
        "stations/era5-csv/berlin_era5_wind_20241231_20241231.csv",
    ],
)
def test_real_tables_open_without_questions(path):
    assert read_record([sample(path)]).doubts == ()
