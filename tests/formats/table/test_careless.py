"""Tables as people and programs really write them. Each must give the known record."""

import io
from datetime import timedelta

import numpy as np
import openpyxl
import pytest

from tests.formats.table.reading import SPEEDS, TIMES, comma, first, read, said, table
from windapp.base.errors import WindappError
from windapp.base.units import Kind
from windapp.formats.table.workbook import _cell_text

KNOT, MPH = 1852 / 3600, 0.44704
HOURS = [900, 2100, 1200, 500, 90]

SAME_RECORD = {
    "am or pm apart": ("Date,Hour,AM/PM,ws (m/s)", lambda t, v: f"{t:%m/%d/%Y,%I:%M,%p},{v}"),
    "am or pm between blanks": ("Date Time ws(m/s)", lambda t, v: f"{t:%m/%d/%Y %I:%M %p} {v}"),
    "hours as ranges": ("Date,Hour,ws (m/s)", lambda t, v: f"{t:%d/%m/%Y},{t.hour}-{t.hour + 1},{v}"),
    "minute of the day": ("year;day;min;ws (m/s)", lambda t, v: f"{t:%Y;%j};{60 * t.hour};{v}"),
    "date and minute of the day": (
        "Date,Minute of day,ws (m/s)",
        lambda t, v: f"{t:%Y-%m-%d},{60 * t.hour},{v}",
    ),
    "aligned units, with none for the date": (
        "FECHA     HORA  TEMP    FF\n         [HOA]  [ºC]  [km/hr]",
        lambda t, v: f"{t:%d%m%Y}    {t.hour:2d}  12.5  {v * 3.6:5.2f}",
    ),
    "yymmdd": ("YYMMDD,HHMM,ws (m/s)", lambda t, v: f"{t:%y%m%d,%H%M},{v}"),
    "ddmmyyyy": ("Fecha,Hora,ws (m/s)", lambda t, v: f"{t:%d%m%Y,%H},{v}"),
    "year in the title": ("Wind in 2021\nDate,Time,ws (m/s)", lambda t, v: f"{t:%d/%m,%H:%M},{v}"),
    "month name, year in the title": (
        "Wind in 2021\nDate,ws (m/s)",
        lambda t, v: f"{t:%d}-May {t:%H:%M},{v}",
    ),
    "month with its year": ("Month,Day,Hour,ws (m/s)", lambda t, v: f"May-21,{t.day},{t.hour},{v}"),
    "month over its year": ("Mois,Jour,Heure,ws (m/s)", lambda t, v: f"{t:%m/%Y,%d,%H},{v}"),
    "yyyymm": ("YYYYMM,DD,HH,ws (m/s)", lambda t, v: f"{t:%Y%m,%d,%H},{v}"),
    "a date above each day": (
        "Time,ws (m/s)",
        lambda t, v: ("" if t.hour else f"{t:%d/%m/%Y},\n") + f"{t:%H:%M},{v}",
    ),
    "end before start": ("PeriodEnd,PeriodStart,ws (m/s)", lambda t, v: f"{t:%Y-%m-%d %H}:59,{t},{v}"),
    "named zone": ("time,ws (m/s)", lambda t, v: f"{t:%Y-%m-%dT%H:%M}+02:00[Europe/Paris],{v}"),
    "line breaks of a web page": ("Time,ws (m/s)<br>", lambda t, v: f"{t},{v},\n<br>"),
    "formulas": ("Time,ws (m/s)", lambda t, v: f'="{t}",="{v}"'),
    "single quotes": ("'Time','ws (m/s)'", lambda t, v: f"'{t}','{v}'"),
    "double spacing": ("Time;ws (m/s)", lambda t, v: f"{t};{comma(v)}\n"),
    "dates among the titles": (
        "From;To;Height\n2008-11-01 00:00:00;2023-05-01 06:00:00;392.2\n\nDatum;Tid;Byvind;Vindhastighet",
        lambda t, v: f"{t:%Y-%m-%d;%H:%M};30.5;{v}",
    ),
    "unit in a column": ("Time,Wind speed,Speed unit", lambda t, v: f"{t},{v / KNOT},knots"),
    "unit in the cells": ("Time,Speed", lambda t, v: f"{t},{v * 3.6:.2f} km/h"),
    "unit in words": ("Fecha,Velocidad (kilómetros por hora)", lambda t, v: f"{t},{v * 3.6}"),
    "miles in words": ("Fecha,Velocidad (millas por hora)", lambda t, v: f"{t},{v / MPH}"),
    "miles run on": ("Time,windspeedMiles,windspeedKmph", lambda t, v: f"{t},{v / MPH},{v * 3.6}"),
    "knots without an accent": ("Data,VELOCIDADE EM NOS", lambda t, v: f"{t},{v / KNOT}"),
    "tenths": ("Date,Vitesse (dixièmes de m/s)", lambda t, v: f"{t},{v * 10:.0f}"),
    "times ten": ("Date,Speed (m/s x 10)", lambda t, v: f"{t},{v * 10:.0f}"),
    "a gust in Dutch": ("Datum,Windstoot (m/s),Windsnelheid (m/s)", lambda t, v: f"{t},{v + 3},{v}"),
    "a calculated speed": ("Time,Extrapolated speed 80 m,Speed 10 m", lambda t, v: f"{t},{v + 1},{v}"),
    "a speed from a module": ("Time,Anemometer module (m/s)", lambda t, v: f"{t},{v}"),
    "no name and no values": ("Date\t\tSpeed (m/s)\tRemark", lambda t, v: f"{t.date()}\t{t:%H:%M}\t{v}"),
    "crosswind": ("Time,Crosswind (m/s),Wind Speed (m/s)", lambda t, v: f"{t},1.5,{v}"),
}


def check(reading):
    assert first(reading).values == pytest.approx(SPEEDS)
    assert reading.times.tolist() == TIMES


def made(header, row, footer="", **options):
    return read(table(header + "\n", lambda t, v, d: row(t, v), footer), **options)


@pytest.mark.parametrize("case", SAME_RECORD)
def test_same_record_without_a_question(case):
    reading = made(*SAME_RECORD[case])
    check(reading)
    assert reading.doubts == ()


@pytest.mark.parametrize(
    ("header", "row", "doubt"),
    [
        ("Time,Vx (m/s),Vm (m/s)", lambda t, v: f"{t},{1.4 * v + 0.3},{v}", "read as its gust"),
        ("Time,V40 ET (m/s),V40 (m/s)", lambda t, v: f"{t},{0.12 * v},{v}", "read as its deviation"),
        ("Time\t\t\tSpeed (m/s)\tDir", lambda t, v: f"{t}\t{v}\t\t200", "do not stand above"),
        ("Time,Temp (F),Speed", lambda t, v: f"{t},60,{v}", "°F"),
        ("", lambda t, v: f"{t},{20 + t.hour % 7}.5,{v}", "No column is named"),
    ],
)
def test_same_record_with_a_question(header, row, doubt):
    reading = made(header, row)
    check(reading)
    assert doubt in " ".join(reading.doubts)


@pytest.mark.parametrize(
    ("header", "row", "doubt"),
    [
        ("Time,Speed", lambda t, v: f"{t},{v} {'m/s' if t.hour < 12 else 'km/h'}", "2 different units"),
        ("Time,Speed (m/s)", lambda t, v: f"{t},{v * 10:.0f}", "Check the column and its unit"),
        ("Zeit,Windstärke", lambda t, v: f"{t},{v // 2:.0f}", "Beaufort"),
    ],
)
def test_units_that_cannot_be_trusted_are_asked_about(header, row, doubt):
    assert doubt in " ".join(made(header, row).doubts)


def test_anemometers_at_unstated_heights_stay_speeds():
    reading = made("Time,WS1,WS2", lambda t, v: f"{t},{v},{0.7 * v}")
    assert [channel.kind for channel in reading.channels] == [Kind.SPEED] * 2


def test_a_unit_below_the_table_or_in_the_name_of_the_file():
    check(made("Time,Speed", lambda t, v: f"{t},{v / KNOT}", "\nWind speeds are in knots\n"))
    check(made("Time,Speed", lambda t, v: f"{t},{v}", "Highest wind of the month: 95 km/h\n"))
    named = made("Time,Speed", lambda t, v: f"{t},{v * 3.6}", name="wind_kmh.csv")
    check(named)
    assert "name of the file" in said(named)


@pytest.mark.parametrize("code", [88.8, 255, 6553.5])
def test_a_code_of_the_files_own_is_no_wind(code):
    reading = made("Time,Speed (m/s)", lambda t, v: f"{t},{v if t.hour else code}")
    assert np.isnan(first(reading).values).tolist() == [not time.hour for time in TIMES]
    assert f"{code}" in said(reading)


@pytest.mark.parametrize("calm", ["CALM,", "0,<0.5"])
def test_calms_are_zeros_however_they_are_written(calm):
    reading = made("Time,Dir,Speed (m/s)", lambda t, v: f"{t},200,{v}" if t.hour else f"{t},{calm}")
    assert first(reading).values[::24].tolist() == [0] * 5


def test_stations_without_wind_are_passed_over():
    reading = made("Place,Time,Speed (m/s)", lambda t, v: f"Dry,{t},\nWindy,{t},{v}")
    check(reading)
    assert (reading.station, reading.stations) == ("Windy", ("Dry", "Windy"))


def test_a_turbines_own_readings_are_not_the_weather():
    header = "Time,Oil Temp,Nac_Temp,Azimuth,WindDir_Relative,Speed,WindDir_Abs,Amb_Temp,PressurehPa"
    reading = made(header, lambda t, v: f"{t},45,30,{t.hour * 15},{t.hour * 15},{v},200,10,1000")
    found = [first(reading, kind).values[0] for kind in (Kind.DIRECTION, Kind.TEMPERATURE, Kind.PRESSURE)]
    assert found == pytest.approx([200, 283.15, 100_000])


@pytest.mark.parametrize(("name", "height_m"), [("Speed @100' (mph)", 30.48), ("WS_200cm", 2)])
def test_heights_in_other_units(name, height_m):
    assert first(made(f"Time,{name}", lambda t, v: f"{t},{v}")).height_m == height_m


def test_titles_and_names_that_explain_themselves():
    header = "Latitude (decimal degrees): 45.5\nLongitude (positive means East): -8.25\nHour ending,ws"
    reading = made(header, lambda t, v: f"{t},{v}")
    assert (reading.site.latitude, reading.site.longitude, reading.stamps) == (45.5, -8.25, "end")


@pytest.mark.parametrize("names", [[f"V{hour:02}" for hour in range(24)], ["6h", "12h", "18h"]])
def test_grids_of_few_or_prefixed_hours(names):
    days = np.reshape(SPEEDS[: 5 * len(names)], (5, -1))
    rows = [f"2021-05-{day}," + ",".join(map(str, speeds)) for day, speeds in enumerate(days, 20)]
    reading = read("\n".join([",".join(["Date", *names]), *rows]))
    assert first(reading).values == pytest.approx(days.ravel())
    assert reading.times.tolist()[-1].hour == (23 if len(names) == 24 else 18)


def test_one_long_row_of_speeds_is_read_to_its_end():
    assert len(first(read(",".join(map(str, SPEEDS * 1000)))).values) == 120_000


def test_decimals_under_the_name_data_are_no_dates():
    assert first(made("Data", lambda t, v: f"{v}")).values.tolist() == SPEEDS


def test_a_japanese_code_page_keeps_its_names():
    text = table("年月日時,風速(m/s),気温(℃)\n", lambda t, v, d: f"{t},{v},12")
    assert first(read(text.encode("cp932"))).name == "風速(m/s)"


def test_of_stacked_quantities_the_speed_is_read_in_its_own_unit():
    rows = table(
        "time,parameter,value,unit\n", lambda t, v, d: f"{t},dir,{d},deg\n{t},wind speed,{3.6 * v},km/h"
    )
    assert first(read(rows)).values == pytest.approx(SPEEDS)
    assert "2 quantities" in said(read(rows))


def test_json_is_named_as_such():
    with pytest.raises(WindappError, match="is a JSON document"):
        read('{"hourly": {"wind_speed": [1, 2]}}')


@pytest.mark.parametrize(
    ("header", "row", "has_means"),
    [
        ("i,V (m/s),Vm (m/s),fi,f(vi) (%)", "{n},{i}-{n},{i}.6,{hours},{share}", True),
        ("Wind speed range (m/s)  Mean speed  Frequency", "{i} - {n}   {i}.6   {hours}", True),
        ("", "{i}-{n} {i}.6 {hours}", True),
        ("Vmin,Vmax,Vmean,Frequency", "{i},{n},{i}.6,{hours}", True),
        ("Mean wind speed (m/s),Frequency", "{i}.6,{hours}", True),
        ("Hours,Class", "{hours},{i}-{n}", False),
        ("Speed,Hours", "{as_date},{hours}", False),
        ("Bin,Frequency\nMore", "{n},{hours}", False),
    ],
)
def test_frequency_tables_as_they_are_typed(header, row, has_means):
    dates = ["0-1", "02-Jan", "03-Feb", "2021-03-04", "2021-05-04 00:00:00"]
    header, _, footer = header.partition("\n")
    rows = [
        row.format(i=i, n=i + 1, hours=hours, share=round(hours / 47.9, 2), as_date=dates[i])
        for i, hours in enumerate(HOURS)
    ]
    found = read("\n".join([header, *rows, footer and f"{footer},0"])).table
    assert found.edges_ms.tolist() == [0, 1, 2, 3, 4, 5]
    assert (found.weights.tolist(), found.counted) == ([HOURS], True)
    assert not has_means or found.class_means_ms[0] == pytest.approx(np.arange(5) + 0.6)


@pytest.mark.parametrize(
    ("name", "header", "clock", "rows"),
    [
        ("log_2021_05_10.csv", "Time", "%H:%M", 24),
        ("log.csv", "Date: 10.05.2021\nHour,Minute", "%H,%M", 24),
        ("Lomé mai 2021.csv", "Day,Hour", "%d,%H", 120),
        ("wind-202105.csv", "Day,Hour", "%d,%H", 120),
    ],
)
def test_dates_from_a_title_or_the_name_of_the_file(name, header, clock, rows):
    reading = read("\n".join([f"{header},ws", *(f"{time:{clock}},5.5" for time in TIMES[:rows])]), name)
    assert reading.times.tolist() == TIMES[:rows]
    assert "name of the file" in said(reading)


def test_the_date_in_a_name_is_not_that_of_several_days():
    assert made("Time,ws", lambda t, v: f"{t:%H:%M},{v}", name="2021-05-10.csv").times is None


def test_a_time_of_day_that_was_filled_down_past_midnight():
    book, packed = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Date", "Time", "Speed"])
    for time, speed in zip(TIMES, SPEEDS, strict=True):
        book.active.append([time.date(), time - TIMES[0] + timedelta(days=2), speed])
    book.save(packed)
    check(read(packed.getvalue(), "book.xlsx"))


def test_an_open_document_time_past_midnight():
    assert _cell_text("PT49H30M00S") == "01:30:00"
    assert _cell_text("PT49H0-1M59.999999162S") == "01:00:00"
