"""From files to one record: sites, overlaps, channels, clocks and steps."""

import hashlib
import shutil

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.formats.made_files import EPW_HEADER, MADE, SDR_HEADER, TAB, epw_line, tabs, write
from windapp.base.errors import WindappError
from windapp.base.units import Kind
from windapp.formats.joining.steps import usual_step
from windapp.formats.opening import add_files, read_record, read_records
from windapp.formats.options import ReadOptions

START = np.datetime64("2021-05-20T00:00", "s")


def speeds(count, seed=0):
    return (np.random.default_rng(seed).weibull(2, count) * 7 + 0.1).round(2)


def table(minutes, *columns, header="Speed 40m (m/s)"):
    stamps = START + np.asarray(minutes, int) * np.timedelta64(60, "s")
    rows = (",".join(map(str, row)).replace("nan", "") for row in zip(stamps, *columns, strict=True))
    return "\n".join([f"Time,{header}", *rows, ""])


def hours(first, end):
    return np.arange(first, end) * 60


def main(record):
    return next(channel for channel in record.channels if channel.name == record.main)


def said(record):
    return " ".join(note.text for note in record.notes)


def made(tmp_path, name):
    return write(tmp_path, name, next(item.text for item in MADE if item.name == name))


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.lists(st.tuples(st.integers(0, 90), st.integers(12, 60)), min_size=1, max_size=4))
def test_any_overlapping_pieces_give_each_hour_once(tmp_path_factory, pieces):
    folder, truth = tmp_path_factory.mktemp("pieces"), speeds(150)
    for number, (first, length) in enumerate(pieces):
        write(folder, f"{number}.csv", table(hours(first, first + length), truth[first : first + length]))
    covered = sorted({hour for first, length in pieces for hour in range(first, first + length)})
    record = read_record([folder])
    assert ((record.times - START).astype(int) // 3600).tolist() == covered
    assert main(record).values.tolist() == truth[covered].tolist()
    assert record.rows_as_read == main(record).valid_as_read == sum(length for _, length in pieces)


def test_a_gap_in_one_file_is_filled_from_the_other(tmp_path):
    write(tmp_path, "a.csv", table(hours(0, 3), [5, np.nan, 7]))
    write(tmp_path, "b.csv", table(hours(1, 4), [6, 7, 8]))
    assert main(read_record([tmp_path])).values.tolist() == [5, 6, 7, 8]


def test_other_speeds_at_the_same_times_are_another_site(tmp_path):
    for seed, name in enumerate(("north", "south")):
        for day in (0, 1):
            write(
                tmp_path, f"{name} {day}.csv", table(hours(24 * day, 24 * day + 24), speeds(48, seed)[day::2])
            )
    with pytest.raises(WindappError, match=r"2 different sites.*speeds differ"):
        read_record([tmp_path])
    records = read_records([tmp_path])
    assert [(record.site.name, len(record.times)) for record in records] == [("north", 48), ("south", 48)]
    for record in records:
        assert (
            main(read_record(record.origins, record.options)).values.tolist() == main(record).values.tolist()
        )


def test_places_apart_are_not_joined_even_in_other_years(tmp_path):
    for name, latitude, year in (("a", "45.5", 2020), ("b", "46.5", 2021)):
        rows = "\n".join(epw_line(f"{year},5,20,{hour}", 100, 3) for hour in (1, 2))
        write(tmp_path, f"{name}.epw", EPW_HEADER.replace("45.5", latitude) + rows)
    with pytest.raises(WindappError, match="111 km apart"):
        read_record([tmp_path])


def test_a_mast_a_model_and_a_table_are_three_records(tmp_path):
    paths = [made(tmp_path, "ridge.dat"), made(tmp_path, "vortex.txt"), write(tmp_path, "a.tab", TAB)]
    records = read_records([*paths, "example:garoua"])
    assert [record.format for record in records] == [
        "Bundled example",
        "Campbell TOA5",
        "Vortex",
        "WAsP .tab",
    ]
    assert [record.origins for record in records[1:]] == [(str(path),) for path in paths]


def test_heights_in_separate_files_join_side_by_side(tmp_path):
    for height in (40, 80):
        write(tmp_path, f"{height}.csv", table(hours(0, 24), speeds(24, height), header=f"Speed {height}m"))
    record = read_record([tmp_path])
    assert ([channel.height_m for channel in record.channels], len(record.times)) == ([40, 80], 24)
    assert not np.isnan([channel.values for channel in record.channels]).any()


def sdr(date, height="50 m", unit="m/s", speed=5):
    rows = "".join(f"{date} {hour:02}:00:00¦{speed}¦1¦9¦2¦90¦5¦0¦0\n" for hour in range(24))
    return tabs(SDR_HEADER.format(height=height, unit=unit) + rows)


def test_a_moved_sensor_is_a_new_channel_but_a_changed_unit_is_not(tmp_path):
    write(tmp_path, "a.txt", sdr("05/20/2021"))
    write(tmp_path, "b.txt", sdr("05/21/2021", unit="mph", speed=10))
    write(tmp_path, "c.txt", sdr("05/22/2021", height="30 m", speed=3))
    record = read_record([tmp_path])
    channels = {channel.name: channel for channel in record.channels}
    assert channels["CH1Avg"].values[::24] == pytest.approx([5, 4.4704, np.nan], nan_ok=True)
    assert channels["CH1Avg (30 m)"].values[::24] == pytest.approx([np.nan, np.nan, 3], nan_ok=True)
    assert channels["CH1SD (30 m)"].parent == "CH1Avg (30 m)"


def test_a_renamed_column_carries_on_only_where_that_is_plain(tmp_path):
    write(tmp_path, "a.csv", table(hours(0, 24), speeds(24), speeds(24), header="WS 40m,WS 60m"))
    write(
        tmp_path, "b.csv", table(hours(24, 48), *[speeds(24)] * 3, header="Speed 40m,Speed 60m A,Speed 60m B")
    )
    record = read_record([tmp_path])
    valid = {channel.name: channel.valid_as_read for channel in record.channels}
    assert valid == {"WS 40m": 48, "WS 60m": 24, "Speed 60m A": 24, "Speed 60m B": 24}
    assert "“Speed 40m” continues “WS 40m”" in said(record)


@pytest.mark.parametrize("days", [(11, 12, 13), (1, 2, 3, 4)])
@pytest.mark.parametrize("pattern", ["{:02}/03/2021", "03/{:02}/2021"])
def test_daily_files_share_one_date_order(tmp_path, days, pattern):
    for day in days:
        write(tmp_path, f"{day}.txt", sdr(pattern.format(day)))
    record = read_record([tmp_path])
    assert record.times[::24].astype("datetime64[D]").astype(str).tolist() == [
        f"2021-03-{day:02}" for day in days
    ]
    assert not record.doubts


def test_a_unit_that_one_file_shows_holds_for_a_calm_day_too(tmp_path):
    knots = np.random.default_rng(1).integers(3, 25, 400)
    write(tmp_path, "a.csv", table(hours(0, 400), (knots * 1.852).round(1), header="Speed"))
    write(tmp_path, "b.csv", table(hours(400, 403), [0, 5.6, 0], header="Speed"))
    assert main(read_record([tmp_path])).values[-2] == pytest.approx(5.6 / 3.6)


def test_adding_needs_no_old_file_and_equals_opening_together(tmp_path):
    old = write(tmp_path, "old/a.txt", sdr("13/03/2021"))
    new = [write(tmp_path, "b.txt", sdr("01/04/2021", speed=7)), shutil.copy(old, tmp_path / "again.txt")]
    together, record = read_record([old, *new]), read_record([old])
    shutil.rmtree(old.parent)
    added = add_files(record, new)
    assert added.times.tolist() == together.times.tolist()
    assert main(added).values.tolist() == main(together).values.tolist()
    for figure in ("rows_as_read", "start_as_read", "end_as_read", "site"):
        assert getattr(added, figure) == getattr(together, figure)
    assert (main(added).mean_as_read, len(added.sources)) == (pytest.approx(17 / 3), 3)


def test_adding_shifts_only_the_new_stamps_and_keeps_the_users_height(tmp_path):
    path = made(tmp_path, "produkt_zehn_min_ff.txt")
    record = read_record([path], ReadOptions(height_m=12))
    later = write(tmp_path, "later.txt", path.read_text(encoding="utf-8").replace("2021052000", "2021052001"))
    added = add_files(record, [later])
    assert [str(stamp)[11:16] for stamp in added.times] == ["01:00", "01:10", "02:00", "02:10"]
    assert [channel.height_m for channel in added.channels if channel.kind is Kind.SPEED] == [12]


def test_another_site_cannot_be_added(tmp_path):
    record = read_record([write(tmp_path, "a.txt", sdr("13/03/2021"))])
    with pytest.raises(WindappError, match="0412 and 0999"):
        add_files(record, [write(tmp_path, "b.txt", sdr("14/03/2021").replace("0412", "0999"))])


def test_specials_do_not_weigh(tmp_path):
    lines = [f"AAA,2021-05-20 {hour:02}:51,5" for hour in range(20)]
    lines += [f"AAA,2021-05-20 05:{minute:02},40" for minute in (3, 17, 26, 44, 58)]
    record = read_record([write(tmp_path, "a.txt", "\n".join(["station,valid,sknt", *lines]))])
    assert main(record).values == pytest.approx([5 * 1852 / 3600] * 20)
    assert (record.step_s, str(record.times[0]), main(record).valid_as_read) == (
        3600,
        "2021-05-20T01:00:00",
        25,
    )
    assert "leaves out 5 rows" in said(record)


@pytest.mark.parametrize("stamps", ["start", "end"])
def test_finer_rows_are_averaged_to_the_usual_step(tmp_path, stamps):
    starts = np.r_[0:20, 20:620:10]
    minutes = starts + (np.where(starts < 20, 1, 10) if stamps == "end" else 0)
    columns = (
        np.r_[fine * 10, [usual] * 60]
        for fine, usual in (([4, 6], 9), ([1, 1], 2), ([7, 8], 12), ([350, 30], 90))
    )
    text = table(minutes, *columns, header="Speed (m/s),Speed std,Gust,Direction")
    record = read_record([write(tmp_path, "a.csv", text)], ReadOptions(stamps=stamps))
    assert (record.step_s, len(record.times), record.times[0]) == (600, 62, START)
    # The deviation of the ten minutes holds the scatter within each minute, and that between them.
    assert [channel.values[0] for channel in record.channels] == pytest.approx([5, 2**0.5, 8, 10])
    assert [channel.values[2] for channel in record.channels] == [9, 2, 12, 90]


@pytest.mark.parametrize(
    ("minutes", "step_min"),
    [
        (np.flatnonzero(np.random.default_rng(0).random(5000) < 0.5) * 10, 10),
        (np.sort(np.r_[hours(0, 99), hours(0, 99) + 53]), 60),
        (np.sort(np.r_[hours(0, 99), hours(0, 99) + 20, hours(0, 99) + 50]), 30),
        (np.r_[0:6000:10, 6000:12000:60], 60),
        (np.r_[0:60000:10, 60000:61000:60], 10),
        (np.arange(100) * 10 + np.random.default_rng(0).integers(-2, 3, 100) / 60, 10),
        (hours(0, 99) * 3, 180),
    ],
    ids=["half missing", "two schedules", "three", "half hourly", "a little hourly", "jitter", "synoptic"],
)
def test_step(minutes, step_min):
    assert usual_step(np.round(minutes * 60).astype(np.int64)) == step_min * 60


@pytest.mark.parametrize("stray", ["1900-01-01T00:00:00", "9999-12-31T23:00:00", "2061-05-20T07:00:00"])
def test_one_stray_date_is_left_out(tmp_path, stray):
    text = table(hours(0, 60), speeds(60)).replace("2021-05-20T07:00:00", stray)
    record = read_record([write(tmp_path, "a.csv", text)])
    assert (len(record.times), record.times[-1] - record.times[0]) == (59, np.timedelta64(59, "h"))
    assert stray[:10] in said(record) or record.skipped_count == 1


def test_two_campaigns_years_apart_are_both_kept(tmp_path):
    record = read_record(
        [write(tmp_path, "a.csv", table(np.r_[hours(0, 200), hours(90000, 90050)], speeds(250)))]
    )
    assert len(record.times) == 250


def test_typical_year_runs_through_one_year(tmp_path):
    days = np.arange("2001-01-01", "2002-01-01", dtype="datetime64[D]").tolist()
    rows = [
        epw_line(f"{2004 - 3 * (day.month % 5 - 2)},{day.month},{day.day},{hour}", 90, day.month)
        for day in days
        for hour in range(1, 25)
    ]
    record = read_record([write(tmp_path, "a.epw", EPW_HEADER + "\n".join(rows))])
    assert record.times.tolist() == np.arange("2001", "2002", 3600, dtype="datetime64[s]").tolist()
    assert main(record).values.tolist() == [day.month for day in days for _ in range(24)]
    assert "typical year" in said(record)


def test_the_users_zones(tmp_path):
    path = write(tmp_path, "a.csv", table(hours(0, 9), speeds(9)))
    record = read_record([path], ReadOptions(file_utc_offset_h=0, site_utc_offset_h=5.5))
    assert (str(record.times[0]), record.site.utc_offset_h) == ("2021-05-20T05:30:00", 5.5)
    assert record.start_as_read == "2021-05-20T00:00:00"


def test_main_channel_is_the_highest_that_works(tmp_path):
    patchy = np.where(np.arange(50) < 20, 9, np.nan)
    columns = speeds(50), speeds(50, 1), speeds(50, 2), np.zeros(50), patchy
    text = table(hours(0, 50), *columns, header="Spd40m,Spd60mN,Spd60mS,Spd80m,Spd100m")
    path = write(tmp_path, "a.csv", text)
    assert read_record([path]).main == "Spd60mN"
    chosen = main(read_record([path], ReadOptions(channel="Spd40m", unit="km/h", height_m=42)))
    assert (chosen.name, chosen.height_m, chosen.values[0]) == (
        "Spd40m",
        42,
        pytest.approx(speeds(50)[0] / 3.6),
    )
    with pytest.raises(WindappError, match=r"Spd4.*Spd60mN"):
        read_record([path], ReadOptions(channel="Spd4"))


@pytest.mark.parametrize(
    "options", [{"height_m": -1}, {"height_m": np.nan}, {"unit": "rods"}, {"site_utc_offset_h": 99}]
)
def test_impossible_options(options):
    with pytest.raises(WindappError):
        read_record(["example:jfk"], ReadOptions(**options))


def test_assumptions_are_said_once_for_many_files(tmp_path):
    for number in range(5):
        write(
            tmp_path,
            f"{number}.csv",
            table(hours(5 * number, 5 * number + 5) * 24, speeds(5), header="Speed"),
        )
    text = said(read_record([tmp_path]))
    assert [
        text.count(words) for words in ("no speed unit", "10 m is assumed", "energy come out too low")
    ] == [1, 1, 1]


def test_checksum_and_name(tmp_path):
    path = write(tmp_path, "Hill top.csv", table(hours(0, 9), speeds(9)))
    record = read_record([path])
    (source,) = record.sources
    assert (source.sha256, source.size_bytes) == (
        hashlib.sha256(path.read_bytes()).hexdigest(),
        path.stat().st_size,
    )
    assert record.site.name == "Hill top"


def test_a_common_channel_name_does_not_join_two_formats(tmp_path):
    paths = [made(tmp_path, "exton.epw"), made(tmp_path, "999111-22222-2020")]
    assert [record.main for record in read_records(paths)] == ["Wind speed", "Wind speed"]


def test_two_formats_of_one_station_join(tmp_path):
    record = read_record([made(tmp_path, "999111-22222-2020"), made(tmp_path, "isd.csv")])
    assert (record.format, main(record).valid_as_read) == ("NOAA ISD-Lite + NOAA ISD CSV", 6)


def test_tables_with_nothing_in_common_join_only_when_added(tmp_path):
    first = write(tmp_path, "a.csv", table(hours(0, 24), speeds(24), header="WS"))
    later = write(tmp_path, "b.csv", table(hours(9000, 9024), speeds(24), header="Vitesse"))
    assert len(read_records([first, later])) == 2
    assert main(add_files(read_record([first]), [later])).valid_as_read == 48


def test_added_reports_keep_to_the_routine_schedule(tmp_path):
    def reports(day):
        lines = [f"AAA,2021-05-{day} {hour:02}:53,5" for hour in range(23)]
        lines += [f"AAA,2021-05-{day} {hour:02}:00,40" for hour in (6, 12, 18)]
        return write(tmp_path, f"{day}.txt", "\n".join(["station,valid,sknt", *lines]))

    added = add_files(read_record([reports(20), reports(21)]), [reports(22)])
    assert main(added).values == pytest.approx([5 * 1852 / 3600] * 69)
    assert (added.rows_as_read, main(added).valid_as_read) == (78, 78)
