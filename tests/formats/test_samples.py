"""Real files, against figures that were worked out from them without this program."""

import json
from functools import cache

import numpy as np
import pytest

from tests.support import SAMPLES, sample
from windapp.base.errors import WindappError
from windapp.base.units import Kind
from windapp.formats.opening import read_record, read_records


def expected():
    for folder in ("mast", "stations"):
        listing = SAMPLES / folder / "expected.json"
        for entry in json.loads(listing.read_text(encoding="utf-8")) if listing.exists() else []:
            if "mean_ms" in entry:
                yield entry | {"file": f"{folder}/{entry['file']}"}


@cache
def campaign():
    return read_record([sample("mast/nrg_sdr_campaign/st_marys_alaska_nrg_sdr_daily.tar.gz")])


@pytest.mark.parametrize("entry", list(expected()), ids=lambda entry: entry["file"])
def test_sample_opens_with_no_options(entry):
    record = campaign() if "campaign" in entry["file"] else read_record([sample(entry["file"])])
    if record.table is not None:
        table = record.table
        centres = (table.edges_ms[1:] + table.edges_ms[:-1]) / 2
        assert table.weights.shape == (entry["sectors"], entry["bins"])
        assert np.average(centres, weights=table.weights.sum(axis=0)) == pytest.approx(
            entry["mean_ms"], abs=1e-5
        )
        assert table.height_m == entry["height_m"]
        return
    channels = {channel.name: channel for channel in record.channels}
    speed = channels.get(entry["speed_column"]) or channels[record.main]
    assert speed.kind is Kind.SPEED
    # The figures are given to six decimals.
    assert (speed.valid_as_read, speed.mean_as_read) == (
        entry["valid"],
        pytest.approx(entry["mean_ms"], abs=1e-6),
    )
    assert record.rows_as_read == entry["rows"]
    if entry["valid"] > entry["rows"] / 2:
        assert record.main == speed.name
    if entry.get("start"):
        assert (record.start_as_read, record.end_as_read) == (entry["start"], entry["end"])
        assert np.all(np.diff(record.times) > np.timedelta64(0))
    if entry.get("height_m"):
        assert speed.height_m == entry["height_m"]
    if entry.get("direction_column") and entry["format"] != "meteostat-daily":  # whose column is empty
        assert any(channel.kind is Kind.DIRECTION for channel in record.channels)
    assert record.skipped_count == 0


def test_494_daily_files_are_one_record():
    record = campaign()
    assert (len(record.times), record.step_s, record.doubts) == (69391 - 24, 600, ())
    assert [channel.height_m for channel in record.channels if channel.kind is Kind.SPEED] == [39, 29, 30, 21]
    assert (record.site.utc_offset_h, record.site.longitude) == (-9, pytest.approx(-163.247))
    assert len(record.notes) < 5


@pytest.mark.parametrize("folder", ["boston-logan-epw", "chicago-ohare-isd-lite"])
def test_folder_of_years_is_one_record(folder):
    entries = [entry for entry in expected() if folder in entry["file"]]
    record = read_record([sample(f"stations/long/{folder}")])
    main = next(channel for channel in record.channels if channel.name == record.main)
    valid = [entry["valid"] for entry in entries]
    assert len(record.times) == sum(entry["rows"] for entry in entries)
    assert np.nanmean(main.values) == pytest.approx(
        np.average([e["mean_ms"] for e in entries], weights=valid)
    )
    assert (len(record.sources), record.site.name != "", record.step_s) == (len(entries), True, 3600)


def test_folders_of_two_airports_are_two_records():
    assert [len(record.sources) for record in read_records([sample("stations/long")])] == [14, 5]


@pytest.mark.parametrize(
    "name",
    ["iem-asos/asos_JFK.txt", "isd-raw/722540-13904-2014", "lcd/3876540.csv", "isd-csv/07156099999.csv"],
)
def test_airport_reports_are_thinned_to_hours(name):
    record = read_record([sample(f"stations/{name}")])
    assert record.step_s == 3600
    assert not np.any(record.times.astype(np.int64) % 3600)


def test_task_43_description_needs_its_data():
    description = sample("mast/iea43_json/demo_data_iea43_wra_data_model.json")
    with pytest.raises(WindappError, match="together with the mast's data"):
        read_record([description])
    record = read_record([sample("mast/mast_csv/demo_data2.csv"), description])
    assert (record.site.name, record.site.latitude, record.main) == ("Demo Mast", 53.3049, "Spd80mN")
