"""Folders, archives, the limits, and damaged files."""

import gzip
import io
import random
import tarfile
import tracemalloc
import zipfile

import pytest

from tests.formats.made_files import MADE, OMWC, TAB, write
from tests.formats.test_named import classic_era5, modern_era5, task_43
from windapp.base.errors import WindappError
from windapp.base.progress import Cancelled, Monitor, monitored
from windapp.formats import limits
from windapp.formats.opening import read_record


def day(number):
    return (
        "Time,Speed (m/s)\n" + "".join(f"2021-05-{number} {hour:02}:00,{hour}.5\n" for hour in range(24))
    ).encode()


def zipped(files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return packed.getvalue()


def tarred(files, links=()):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w:gz") as archive:
        for name, data in files.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(data)
            archive.addfile(entry, io.BytesIO(data))
        for target in links:
            entry = tarfile.TarInfo("link.csv")
            entry.type, entry.linkname = tarfile.SYMTYPE, str(target)
            archive.addfile(entry)
    return packed.getvalue()


def test_folder_of_archives_and_stray_files(tmp_path):
    write(tmp_path, "Hill/a.csv.gz", gzip.compress(day(20)))
    write(
        tmp_path,
        "Hill/more/b.zip",
        zipped({"b.csv": day(21), "c.gz": gzip.compress(day(22)), "__MACOSX/._b.csv": b"x"}),
    )
    write(tmp_path, "Hill/d.tar.gz", tarred({"./d.csv": day(23), "mast.jpg": b"\xff\xd8\xff"}))
    write(tmp_path, "Hill/visit.txt", "We changed the battery.")
    write(tmp_path, "Hill/.DS_Store", b"\0\1")
    record = read_record([tmp_path / "Hill"])
    notes = " ".join(note.text for note in record.notes)
    assert (len(record.times), record.site.name) == (96, "Hill")
    assert [source.name for source in record.sources] == ["a.csv.gz", "b.zip", "d.tar.gz"]
    assert "visit.txt" in notes and "mast.jpg" in notes and "DS_Store" not in notes and "MACOSX" not in notes


def test_paths_and_links_in_archives_are_not_followed(tmp_path):
    outside = write(tmp_path, "outside.csv", day(25))
    path = write(tmp_path, "in/a.tar.gz", tarred({"../written.csv": day(20)}, links=[outside]))
    assert len(read_record([path]).times) == 24
    assert sorted(item.name for item in tmp_path.rglob("*")) == ["a.tar.gz", "in", "outside.csv"]


def test_archives_two_deep_but_not_three(tmp_path):
    two = zipped({"inner.zip": zipped({"a.csv": day(20)})})
    assert len(read_record([write(tmp_path, "two.zip", two)]).times) == 24
    with pytest.raises(WindappError, match="more than 2 deep"):
        read_record([write(tmp_path, "three.zip", zipped({"two.zip": two}))])


def test_too_many_files(tmp_path):
    with pytest.raises(WindappError, match="more than 20,000 files"):
        read_record([write(tmp_path, "a.zip", zipped({f"{number}.csv": b"" for number in range(20_001)}))])


@pytest.mark.parametrize("pack", ["folder", "zip", "tar"])
def test_size_limit_counts_all_files_together(tmp_path, monkeypatch, pack):
    files = {f"{number}.csv": day(number) for number in range(10, 30)}
    for name, data in {"folder": files, "zip": {"a.zip": zipped(files)}, "tar": {"a.tgz": tarred(files)}}[
        pack
    ].items():
        write(tmp_path, name, data)
    monkeypatch.setattr(limits, "MOST_BYTES", 19 * len(day(10)))
    with pytest.raises(WindappError, match="unpacked"):
        read_record([tmp_path])


def test_five_gigabytes_are_refused_before_the_memory_is_spent(tmp_path):
    path = write(tmp_path, "a.csv.gz", gzip.compress(b"1,2\n" * 2**22) * 320)
    tracemalloc.start()
    try:
        with pytest.raises(WindappError, match="more than 4 GB"):
            read_record([path])
        assert tracemalloc.get_traced_memory()[1] < 50e6
    finally:
        tracemalloc.stop()


def test_too_many_columns(tmp_path):
    text = ",".join(f"Speed{n}" for n in range(5001)) + ("\n" + ",".join(["1.5"] * 5001)) * 3
    with pytest.raises(WindappError, match="5,000"):
        read_record([write(tmp_path, "a.csv", text)])


@pytest.mark.parametrize(
    ("name", "data", "words"),
    [
        ("a.gz", gzip.compress(day(20))[:-20], "a.gz is damaged"),
        ("a.zip", zipped({"a.csv": day(20)})[:-30], "a.zip is damaged"),
        ("a.zip", zipped({}), "no file of measurements"),
        ("a.csv", b"", "a.csv is empty"),
        ("a.csv", b"Time,Speed\n2021-05-20 00:00,\n2021-05-20 01:00,-999\n", "a.csv"),
    ],
    ids=["cut gz", "cut zip", "empty zip", "empty", "no speeds"],
)
def test_nothing_to_read(tmp_path, name, data, words):
    with pytest.raises(WindappError, match=words):
        read_record([write(tmp_path, name, data)])


def test_a_missing_path_is_not_passed_over(tmp_path):
    with pytest.raises(WindappError, match=r"gone\.csv does not exist"):
        read_record([write(tmp_path, "a.csv", day(20)), tmp_path / "gone.csv"])


def test_reading_can_be_cancelled(tmp_path):
    for number in range(20, 25):
        write(tmp_path, f"{number}.csv", day(number))
    seen = []
    monitor = Monitor(lambda doing, _: (seen.append(doing), monitor.cancelled.set()))
    with monitored(monitor), pytest.raises(Cancelled):
        read_record([tmp_path])
    assert seen == ["Reading 20.csv"]


def mutated(data, chance):
    """Cut short, or with a few bytes, fields or lines changed."""
    place, lines = chance.randrange(len(data)), data.split(b"\n")
    line = chance.randrange(len(lines))
    junk = chance.choice(
        [b"", b"\0", b'"', b"\n", b",", b"-", b"9" * 30, b"1e999", b"nan", b"\xff\xfe", b" ", b"0"]
    )
    return chance.choice(
        [
            data[:place],
            data[:place] + junk + data[place + chance.randrange(12) :],
            bytes(chance.randrange(256) if chance.random() < 3 / len(data) else byte for byte in data),
            b"\n".join(lines[:line] + lines[line + 1 :]),
            b"\n".join(lines[: line + 1] + lines[line:]),
        ]
    )


def originals(folder):
    files = {made.name: made.text.encode()[:3000] for made in MADE}
    return files | {
        "a.tab": TAB.encode(),
        "a.omwc": OMWC.encode(),
        "a.json": task_43(("Top", "wind_speed", 90, "2020-01-01", {"A": "avg"})).encode(),
        "a.zip": zipped({"a.csv": day(20), "b.csv": day(21)}),
        "a.tgz": tarred({"a.csv": day(20)}),
        "3.nc": classic_era5(folder / "3.nc").read_bytes(),
    }


def test_damaged_files_give_a_record_or_a_message(tmp_path):
    chance, outcomes = random.Random(4), set()
    cut_netcdf_4 = [("4.nc", modern_era5(tmp_path / "4.nc").read_bytes()[:size]) for size in (9, 500, 5000)]
    damaged = [(name, mutated(data, chance)) for name, data in originals(tmp_path).items() for _ in range(8)]
    for name, data in damaged + cut_netcdf_4:
        try:
            record = read_record([write(tmp_path, name, data)])
        except WindappError as error:
            outcomes.add("message")
            assert str(error), name
        else:
            outcomes.add("record")
            assert record.times is None or all(len(c.values) == len(record.times) for c in record.channels), (
                name
            )
    assert outcomes == {"message", "record"}


@pytest.mark.parametrize("columns", [limits.MOST_COLUMNS + 1, 100_000])
def test_a_table_of_too_many_columns_ends_the_opening_of_its_folder(tmp_path, columns):
    write(tmp_path, "a.csv", day(20))
    write(tmp_path, "wide.csv", "Time" + ",Speed" * columns + "\n2021-05-21 00:00" + ",5.5" * columns + "\n")
    with pytest.raises(WindappError, match=r"wide\.csv has more than 5,000 columns"):
        read_record([tmp_path])


def test_a_numbered_station_takes_the_name_of_its_folder(tmp_path):
    rows = "".join(f"12345,2021-05-20 {hour:02}:00,{hour}.5\n" for hour in range(24))
    path = write(tmp_path, "north-cape/2021.csv", "Station,Time,Speed (m/s)\n" + rows)
    assert read_record([path.parent]).site.name == "north-cape (12345)"
    assert read_record([path]).site.name == "Station 12345"


def test_a_direction_in_a_file_of_its_own_joins_the_speeds_with_its_stamps(tmp_path):
    write(tmp_path, "speed.csv", day(20))
    write(tmp_path, "direction.csv", day(20).replace(b"Speed (m/s)", b"Direction"))
    write(tmp_path, "elsewhen.csv", day(25).replace(b"Speed (m/s)", b"Temperature"))
    record = read_record([tmp_path])
    assert [channel.name for channel in record.channels] == ["Speed (m/s)", "Direction"]
    assert record.channels[1].values.tolist() == [hour + 0.5 for hour in range(24)]
    assert any("Skipped 1 file. " in note.text and "elsewhen.csv" in note.text for note in record.notes)


def test_files_named_by_a_number_take_the_name_of_their_folder(tmp_path):
    paths = [write(tmp_path, f"north-cape/12345-{number}.csv", day(number)) for number in (20, 21)]
    assert read_record(paths).site.name == "north-cape (12345)"
