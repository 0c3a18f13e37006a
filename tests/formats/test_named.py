import io
import json
import zipfile

import h5netcdf
import h5py
import numpy as np
import openpyxl
import pytest
from scipy.io import netcdf_file

from tests.formats.made_files import MADE, OMWC, TAB, write
from windapp.base.errors import WindappError
from windapp.base.units import Kind
from windapp.formats.named import catalogue, headers
from windapp.formats.opening import add_files, read_record
from windapp.formats.options import ReadOptions
from windapp.formats.reading import InputFile


def main(record):
    return next(channel for channel in record.channels if channel.name == record.main)


def said(record):
    return " ".join(note.text for note in record.notes)


def check(record, made, titles=0):
    assert record.format == made.format
    assert main(record).values == pytest.approx(made.speeds, nan_ok=True)
    assert main(record).height_m == made.height_m
    assert (None if record.times is None else str(record.times[0])[:16]) == made.start
    assert record.site.utc_offset_h == made.zone
    assert record.skipped_count == sum(line.line <= titles for line in record.skipped)
    for kind, value in (made.first or {}).items():
        found = [channel for channel in record.channels if channel.kind == kind]
        shown = Kind(kind).shown_unit.from_si(found[0].values[0]) if found else None
        # Humidity and inches of mercury are worked out by hand, to a tenth.
        assert shown == (value if value is None else pytest.approx(value, abs=0.1)), kind


@pytest.mark.parametrize("made", MADE, ids=lambda made: made.name)
@pytest.mark.parametrize(("encoding", "line_end"), [("utf-8", "\n"), ("cp1252", "\r\n"), ("utf-16", "\r")])
def test_made_file(tmp_path, made, encoding, line_end):
    check(read_record([write(tmp_path, made.name, made.text.replace("\n", line_end).encode(encoding))]), made)


@pytest.mark.parametrize("made", MADE, ids=lambda made: made.name)
@pytest.mark.parametrize("above", ["\n", "sep=,\n", "Relevés de vent,,,\nSite:,Lomé\n\n"])
def test_a_title_typed_above_a_format_does_not_hide_it(tmp_path, made, above):
    record = read_record([write(tmp_path, made.name, (above + made.text).encode("cp1252"))])
    check(record, made, titles=above.count("\n"))


def test_a_title_that_states_a_unit_overrules_the_formats_own(tmp_path):
    made = next(made for made in MADE if made.format == "Meteostat" and "wspd" in made.text)
    record = read_record([write(tmp_path, "a.csv", "Wind speeds in m/s\n" + made.text)])
    assert main(record).unit == "m/s"


def test_every_format_has_a_made_file():
    files = [InputFile(made.name, made.text.encode()) for made in MADE]
    files += [InputFile("a.tab", TAB.encode()), InputFile("a.omwc", OMWC.encode())]
    files += [InputFile("a.nc", b"CDF\x01"), InputFile("a.rld", b"")]
    found = {next(entry for entry in catalogue.FORMATS if entry.matches(file)) for file in files}
    assert found == set(catalogue.FORMATS)


def test_named_format_saved_as_a_workbook(tmp_path):
    made = next(made for made in MADE if made.name == "hourly.csv")
    book = openpyxl.Workbook()
    for line in made.text.splitlines():
        book.active.append(line.split(","))
    book.save(tmp_path / "export.xlsx")
    check(read_record([tmp_path / "export.xlsx"]), made)


def test_values_that_a_file_disowns_are_counted_as_read_and_then_left_out(tmp_path):
    made = next(made for made in MADE if made.format == "windPRO")
    record = read_record([write(tmp_path, made.name, made.text)])
    assert main(record).valid_as_read == 4
    assert "Left out 2 speeds" in said(record)


@pytest.mark.parametrize(
    ("name", "station", "speed"),
    [("asos.txt", "BBB", 30 * 0.44704), ("uurgeg.txt", "902", 9.5), ("open-meteo.csv", "1", 3 * 1852 / 3600)],
)
def test_second_station_of_a_file(tmp_path, name, station, speed):
    path = write(tmp_path, name, next(made.text for made in MADE if made.name == name))
    first = read_record([path])
    assert first.doubts and first.stations[1] == station
    second = read_record([path], ReadOptions(station=station))
    assert main(second).values[0] == pytest.approx(speed) and not second.doubts
    assert second.site != first.site
    with pytest.raises(WindappError, match="nowhere"):
        read_record([path], ReadOptions(station="nowhere"))


@pytest.mark.parametrize(("name", "text"), [("a.tab", TAB), ("a.omwc", OMWC)])
def test_wasp_climate(tmp_path, name, text):
    table = read_record([write(tmp_path, name, text)]).table
    assert table.edges_ms.tolist() == [0, 2, 4]
    assert table.weights == pytest.approx(np.array([[0.1, 0], [0.1, 0.1], [0, 0.3], [0.1, 0.3]]))
    assert (table.periods, table.by_sector, table.counted) == (("0°", "90°", "180°", "270°"), True, False)


def test_tab_speed_factor_and_direction_offset(tmp_path):
    table = read_record([write(tmp_path, "a.tab", TAB.replace("4 1.0 0.0", "4 0.5 90"))]).table
    assert table.edges_ms.tolist() == [0, 1, 2]
    assert table.weights.sum(axis=1) == pytest.approx([0.4, 0.1, 0.2, 0.3])


def test_xml_entities_are_not_followed(tmp_path):
    other = write(tmp_path, "other.txt", "text")
    text = f'<!DOCTYPE a [<!ENTITY e SYSTEM "{other.as_uri()}">]>' + OMWC.replace('"Made"', '"&e;"')
    with pytest.raises(WindappError, match="never followed"):
        read_record([write(tmp_path, "a.omwc", text)])


@pytest.mark.parametrize(
    ("name", "program"),
    [("a.rld", "SymphoniePRO"), ("a.RWD", "Data Retriever"), ("a.windog", "Windographer")],
)
def test_closed_format_says_how_to_export(tmp_path, name, program):
    with pytest.raises(WindappError, match=f"(?i)closed format.*(export.*{program}|{program}.*export)"):
        read_record([write(tmp_path, name, bytes(range(256)))])


def classic_era5(path):
    """Packed, on two points, with the last hour in the preliminary version."""
    with netcdf_file(path, "w") as file:
        for name, values in {
            "time": [24, 25, 26],
            "expver": [1, 5],
            "latitude": [50],
            "longitude": [359, 0],
        }.items():
            file.createDimension(name, len(values))
            file.createVariable(name, "i", (name,))[:] = values
        file.variables["time"].units = "hours since 1900-01-01 00:00:00.0"
        for name, speed in (("u100", 3), ("v100", 4)):
            variable = file.createVariable(name, "h", ("time", "expver", "latitude", "longitude"))
            variable.scale_factor, variable.add_offset, variable._FillValue = 0.5, 1.0, np.int16(-32767)
            variable[:] = -32767
            variable[:2, 0] = variable[2:, 1] = [[(speed - 1) * 2, (2 * speed - 1) * 2]]
    return path


def modern_era5(path):
    with h5netcdf.File(path, "w") as file:
        file.dimensions = {"valid_time": 3, "latitude": 1, "longitude": 1}
        time = file.create_variable("valid_time", ("valid_time",), data=1621468800 + 3600 * np.arange(3))
        time.attrs["units"] = "seconds since 1970-01-01"
        file.create_variable("latitude", ("latitude",), data=[-10.25])
        file.create_variable("longitude", ("longitude",), data=[30.0])
        for name, values in {
            "u10": [0, np.nan, 6],
            "v10": [-2, 1, 8],
            "t2m": [290] * 3,
            "sp": [9e4] * 3,
        }.items():
            axes = ("valid_time", "latitude", "longitude")
            file.create_variable(name, axes, data=np.array(values, "f4").reshape(3, 1, 1))
    return path


def test_netcdf_3(tmp_path):
    path = classic_era5(tmp_path / "a.nc")
    record = read_record([path])
    assert (main(record).values.tolist(), main(record).height_m) == ([5, 5, 5], 100)
    assert (record.stations, record.start_as_read) == (("50 N, 1 W", "50 N, 0 E"), "1900-01-02T00:00:00")
    assert main(read_record([path], ReadOptions(station="50 N, 0 E"))).values.tolist() == [10, 10, 10]


def test_netcdf_4(tmp_path):
    record = read_record([modern_era5(tmp_path / "a.nc")])
    assert main(record).values == pytest.approx([2, np.nan, 10], nan_ok=True)
    assert (str(record.times[0]), record.site.latitude, record.doubts) == ("2021-05-20T02:00:00", -10.25, ())
    assert {Kind.TEMPERATURE, Kind.PRESSURE} <= {channel.kind for channel in record.channels}


def test_netcdf_with_heights_and_half_hour_stamps(tmp_path):
    with h5netcdf.File(tmp_path / "a.nc", "w") as file:
        file.dimensions = {"time": 2, "height": 2}
        file.create_variable("time", ("time",), data=[0, 60]).attrs["units"] = (
            "minutes since 1980-01-01 00:30:00"
        )
        file.create_variable("height", ("height",), data=[50.0, 100.0])
        file.create_variable("WS", ("time", "height"), data=[[5.0, 6], [7, 8]]).attrs["units"] = "m s-1"
    record = read_record([tmp_path / "a.nc"])
    assert (main(record).values.tolist(), main(record).height_m) == ([6, 8], 100)
    assert str(record.times[0]) == "1980-01-01T00:00:00"


def test_netcdf_links_to_other_files_are_not_followed(tmp_path):
    path, other = modern_era5(tmp_path / "a.nc"), modern_era5(tmp_path / "b.nc")
    with h5py.File(path, "a") as file:
        file["u100"], file["v100"] = (h5py.ExternalLink(str(other), name) for name in ("u10", "v10"))
    assert [c.height_m for c in read_record([path]).channels if c.kind is Kind.SPEED] == [10]


def task_43(*points):
    def point(name, kind, height_m, since, columns):
        listed = [{"column_name": column, "statistic_type_id": word} for column, word in columns.items()]
        unit = "deg" if kind == "wind_direction" else "mph"
        config = {"date_from": since, "measurement_units_id": unit, "column_name": listed}
        return {
            "name": name,
            "measurement_type_id": kind,
            "height_m": height_m,
            "mounting_arrangement": [{"boom_orientation_deg": 360}],
            "logger_measurement_config": [config],
        }

    location = {
        "name": "Ridge",
        "latitude_ddeg": 50,
        "longitude_ddeg": 20,
        "logger_main_config": [{"offset_from_utc_hrs": 1, "timestamp_is_end_of_period": True}],
        "measurement_point": [point(*facts) for facts in points],
    }
    return json.dumps({"measurement_location": [location]})


OPAQUE = "Time,A,B,C\n2021-05-20 00:10,10,1,200\n2021-05-20 00:20,20,2,210\n"


def test_task_43_names_opaque_columns(tmp_path):
    write(tmp_path, "data.csv", OPAQUE)
    points = (
        ("Top", "wind_speed", 90, None, {"A": "avg", "B": "sd"}),
        ("Vane", "wind_direction", 88, None, {"C": "avg"}),
    )
    write(tmp_path, "mast.json", task_43(*points))
    record = read_record([tmp_path])
    assert [(c.kind, c.height_m, c.boom_deg, c.parent) for c in record.channels] == [
        (Kind.SPEED, 90, 0, None),
        (Kind.SPEED_STD, 90, 0, "A"),
        (Kind.DIRECTION, 88, 0, None),
    ]
    assert main(record).values == pytest.approx([4.4704, 8.9408])
    assert (record.site.name, record.site.utc_offset_h, str(record.times[0])) == (
        "Ridge",
        1,
        "2021-05-20T00:00:00",
    )
    assert main(read_record([tmp_path], ReadOptions(unit="m/s"))).values.tolist() == [10, 20]


def test_task_43_splits_a_rewired_column(tmp_path):
    write(tmp_path, "data.csv", OPAQUE)
    low, top = (
        ("Low", "wind_speed", 40, "2020-01-01", {"A": "avg"}),
        ("Top", "wind_speed", 90, "2021-05-20T00:15", {"A": "avg"}),
    )
    write(tmp_path, "mast.json", task_43(low, top))
    speeds = [channel for channel in read_record([tmp_path]).channels if channel.kind is Kind.SPEED]
    assert [(c.name, c.height_m, np.isnan(c.values).tolist()) for c in speeds] == [
        ("A (Low)", 40, [False, True]),
        ("A (Top)", 90, [True, False]),
    ]


def test_task_43_added_afterwards(tmp_path):
    record = read_record([write(tmp_path, "data.csv", OPAQUE.replace(",A,", ",Speed,"))])
    added = add_files(
        record, [write(tmp_path, "a.json", task_43(("Top", "wind_speed", 90, None, {"Speed": "avg"})))]
    )
    assert main(added).height_m == 90 and "10 m is assumed" not in said(added)
    assert main(added).mean_as_read == pytest.approx(15 * 0.44704)


def test_dwd_download_gives_position_and_height(tmp_path):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("produkt_ff.txt", next(made.text for made in MADE if made.format == "DWD"))
        archive.writestr(
            "Metadaten_Geographie_00999.txt",
            "Stations_id;Stationshoehe;Geogr.Breite;Geogr.Laenge;von_datum;bis_datum;Stationsname\n"
            "999;80.0;51.5;7.5;19900101;        ;Exdorf\n",
        )
        archive.writestr(
            "Metadaten_Geraete_Windgeschwindigkeit_00999.txt",
            "Stations_ID;Geberhoehe ueber Grund [m];Von_Datum;Bis_Datum;eor;\n"
            "999;10;19900101;20091231;eor;\n999;18.5;20100101;20251231;eor;\ngeneriert: 01.01.2026\n",
        )
    record = read_record([write(tmp_path, "stundenwerte.zip", packed.getvalue())])
    assert (record.site.name, record.site.elevation_m, main(record).height_m) == ("Exdorf", 80, 18.5)
    assert "Skipped" not in said(record)


@pytest.mark.parametrize(
    ("text", "hours"),
    [
        ("UTC-5:00", -5),
        ("UTC+05:30", 5.5),
        ("-04.0", -4),
        ("GMT+0545", 5.75),
        ("UTC", 0),
        ("-3.5", -3.5),
        ("", None),
    ],
)
def test_zones(text, hours):
    assert headers.utc_offset(text) == hours


def test_free_text_in_the_rows_does_not_mislead_about_the_separator(tmp_path):
    remarks = " ".join(map(str, range(1000, 1040)))
    rows = [f"99911122222\t2021-05-20T0{hour}:00:00\tMET {remarks}\t1{hour}" for hour in range(3)]
    path = write(tmp_path, "lcd.txt", "\n".join(["STATION\tDATE\tREM\tHourlyWindSpeed", *rows]))
    assert main(read_record([path])).values == pytest.approx(0.44704 * np.array([10, 11, 12]))
