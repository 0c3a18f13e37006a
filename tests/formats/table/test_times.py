from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from tests.formats.table.reading import TIMES, read, said, table
from windapp.formats.options import ColumnChoice

STAMPS = {
    "Date": ["%b %d %Y %I:%M %p", "%a %d %B %Y %H:%M", "%a %b %d %H:%M:%S %Y", "%H:%M %d/%m/%Y"],
    "time": ["%Y%m%d:%H%M", "%Y%m%dT%H%M%S", "%Y-%m-%dT%H", "%d.%m.%Y %H.%M", "%Y%m%d%H", "%m/%d/%y %I %p"],
    "Fecha": ["%d de mayo de %Y %H:%M", "%Y-%m-%d %H:%M:%S.000", "%d/%m/%Y %H:%M - %H:59"],
    "date;time": ["%Y%m%d;%H%M", "%Y%m%d;%H%M%S", "%Y/%m/%d;%H00 UTC", "%Y-%m-%d;1899-12-30 %H:%M"],
    "Date;Hour": ["%Y-%m-%d;%H", "%Y-%m-%d 00:00:00;%H:%M", "%Y-%m-%d;%H:00-%H:59"],
    "Year;DOY;Hour": ["%Y;%j;%H", "%Y;%j;%H%M"],
    "Ano;Mês;Dia;Hora": ["%Y;Maio;%d;%H"],
    "YY;MM;DD;hh;mm": ["%y;%m;%d;%H;%M"],
}


def speeds_at(stamps):
    return "time,ws\n" + "".join(f"{stamp},{index % 9}.5\n" for index, stamp in enumerate(stamps))


@pytest.mark.parametrize(("header", "pattern"), [(h, p) for h, patterns in STAMPS.items() for p in patterns])
def test_ways_to_write_a_stamp(header, pattern):
    reading = read(table(f"{header};ws\n", lambda t, v, d: f"{t.strftime(pattern)};{v}"))
    assert reading.times.tolist() == TIMES


@pytest.mark.parametrize("scale", [1, 1000])
def test_unix_time_is_utc(scale):
    reading = read(speeds_at(int(time.replace(tzinfo=UTC).timestamp()) * scale for time in TIMES))
    assert (reading.times.tolist(), reading.utc_offset_h) == (TIMES, 0)


def test_a_date_written_once_holds_for_the_hours_below_it():
    text = table("Date,Hour,ws\n", lambda t, v, d: f"{'' if t.hour else t.date()},{t.hour},{v}")
    assert read(text).times.tolist() == TIMES


def test_time_columns_can_be_named():
    text = table("vuosi,kk,pv,klo,ws\n", lambda t, v, d: f"{t:%Y,%m,%d,%H},{v}")
    parts = {"vuosi": "year", "kk": "month", "pv": "day", "klo": "hour"}
    columns = tuple(ColumnChoice(name=name, time_part=part) for name, part in parts.items())
    assert read(text, columns=columns).times.tolist() == TIMES


def test_one_ambiguous_day_is_a_doubt_until_the_order_is_given():
    text = speeds_at(f"03/04/2020 {hour}:00" for hour in range(24))
    assert read(text).doubts
    assert read(text).assumed >= {"date_order"}
    chosen = read(text, date_order="mdy")
    assert (chosen.times[0], chosen.doubts) == (datetime(2020, 3, 4), ())


@pytest.mark.parametrize("pattern", ["%d/%m/%Y", "%m/%d/%Y"])
def test_monthly_dates_over_several_years_are_not_taken_for_days(pattern):
    months = [datetime(year, month, 1) for year in (2019, 2020) for month in range(1, 13)]
    assert read(speeds_at(month.strftime(pattern) for month in months)).times.tolist() == months


def test_dates_that_a_spreadsheet_half_converted_are_mended():
    stamps = [f"{t:%Y-%d-%m %H:%M}" if t.day <= 12 else f"{t:%d/%m/%Y %H:%M}" for t in TIMES]
    reading = read(speeds_at(stamps))
    assert reading.times.tolist() == TIMES
    assert "swapped" in said(reading)


@pytest.mark.parametrize(
    ("zone", "standard_h"), [("Europe/Berlin", 1), ("America/Chicago", -6), ("Australia/Melbourne", 10)]
)
@pytest.mark.parametrize("pattern", ["%Y-%m-%d %H:%M", "%Y-%m-%dT%H:%M%z"])
@pytest.mark.parametrize("order", [1, -1])
def test_clock_changes_give_standard_time(zone, standard_h, pattern, order):
    moments = [datetime(2021, 3, 1, tzinfo=UTC) + timedelta(hours=hour) for hour in range(6200)][::order]
    reading = read(speeds_at(moment.astimezone(ZoneInfo(zone)).strftime(pattern) for moment in moments))
    assert reading.times.tolist() == [m.replace(tzinfo=None) + timedelta(hours=standard_h) for m in moments]
    assert reading.utc_offset_h == (standard_h if "%z" in pattern else None)


def test_one_missing_hour_in_standard_time_moves_nothing():
    hours = [datetime(2021, 3, 1) + timedelta(hours=hour) for hour in range(10_000)]
    hours.remove(datetime(2021, 3, 28, 2))
    assert read(speeds_at(hours)).times.tolist() == hours
    assert read(speeds_at(hours[:7000])).times.tolist() == hours[:7000]
