"""Series, tables and wind climates for other tools, read back."""

import csv
from datetime import date

import numpy as np
import pytest

from tests.cleaned_mast import cleaned_mast
from tests.report.samples import HOSTILE_NAMES
from tests.support import analysis_of, channel, example, record_of
from windapp.base.errors import MissingInput, WindappError
from windapp.base.units import Kind
from windapp.formats.opening import read_record
from windapp.formats.record import FrequencyTable, Record
from windapp.model.results.wind import wind
from windapp.pages.content import Column, Row, Table
from windapp.report.export import write_series, write_tab, write_table

SPEEDS = 6 * np.random.default_rng(0).weibull(2, 400)


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def main_of(record):
    return next(one for one in record.channels if one.name == record.main)


def read_tab(path):
    """The mean and the sector shares, by the format's own rules."""
    lines = path.read_text(encoding="ascii").splitlines()
    shares = np.array(lines[3].split(), dtype=float) / 100
    table = np.loadtxt(lines[4:])
    middles = table[:, 0] - np.diff(table[:, 0], prepend=0) / 2
    return middles @ table[:, 1:] @ shares / 1000, shares


def test_a_table_keeps_its_numbers_and_makes_no_formula(tmp_path):
    rows = [Row((name, -1234.56789)) for name in (*HOSTILE_NAMES, "a;=1+1", "@x")]
    rows += [Row(("Gap", np.nan), reason="-none")]
    write_table(
        tmp_path / "t.csv", Table("Title", (Column("+Site"), Column("Power", "W/m²", 0)), tuple(rows))
    )
    header, *read, last = rows_of(tmp_path / "t.csv")
    assert header == ["'+Site", "Power (W/m²)", "Remark"]
    assert [row[0] for row in read] == ["'=1+1", *HOSTILE_NAMES[1:], "a;=1+1", "'@x"]
    assert {row[1] for row in read} == {"-1234.56789"}
    assert last == ["Gap", "", "'-none"]
    assert b'"a;=1+1"' in (tmp_path / "t.csv").read_bytes()


def test_the_cleaned_mast_reads_back_with_its_mean_and_its_channels(tmp_path):
    write_series(tmp_path / "mast.csv", cleaned_mast(), "cleaned")
    read, original = read_record([tmp_path / "mast.csv"]), example("mast")
    # brightwind's figures for the cleaned mast.
    assert main_of(read).valid_as_read == 95_180
    assert main_of(read).mean_as_read == pytest.approx(7.518636, abs=1e-6)
    assert np.array_equal(read.times, original.times)
    facts = [
        [(one.kind, one.height_m, bool(one.parent)) for one in record.channels] for record in (read, original)
    ]
    assert facts[0] == facts[1]


def test_an_airport_reads_back_in_si_on_the_same_clock(tmp_path):
    analysis = analysis_of(example("ewr"), speed_unit="knots")
    write_series(tmp_path / "ewr.csv", analysis, "cleaned")
    read = read_record([tmp_path / "ewr.csv"])
    assert main_of(read).values == pytest.approx(wind(analysis).speed_ms, abs=1e-6, nan_ok=True)
    assert np.array_equal(read.times, example("ewr").times)
    for back, original in zip(read.channels[1:], example("ewr").channels[1:], strict=True):
        assert back.kind == original.kind
        assert np.nanmedian(back.values) == pytest.approx(np.nanmedian(original.values))


@pytest.mark.parametrize("name", [*HOSTILE_NAMES, "=Speed", "Gust 30m", "Speed (knots)", "ws_kmh"])
@pytest.mark.parametrize("start", ["2020-01-01", None])
def test_a_channel_of_any_name_reads_back_as_what_it_is(tmp_path, name, start):
    record = record_of(channel(name, SPEEDS, height_m=42.5), start=start)
    write_series(tmp_path / "s.csv", analysis_of(record, automatic_flags=False), "cleaned")
    read = main_of(read_record([tmp_path / "s.csv"]))
    assert (read.height_m, read.mean_as_read) == (42.5, pytest.approx(SPEEDS.mean(), abs=1e-6))
    assert not any(header.startswith("=") for header in rows_of(tmp_path / "s.csv")[0])


def test_only_the_date_range_is_written(tmp_path):
    analysis = analysis_of(
        record_of(channel("Speed", SPEEDS)), first_day=date(2020, 1, 3), last_day=date(2020, 1, 3)
    )
    write_series(tmp_path / "s.csv", analysis, "cleaned")
    assert [row[0] for row in rows_of(tmp_path / "s.csv")[1::23]] == [
        "2020-01-03 00:00:00",
        "2020-01-03 23:00:00",
    ]


def test_the_hub_height_series_follows_the_power_law(tmp_path):
    analysis = analysis_of(
        record_of(channel("Speed", SPEEDS)), hub_height_m=80, shear_exponent=1 / 3, automatic_flags=False
    )
    notes = write_series(tmp_path / "s.csv", analysis, "hub-height")
    read = main_of(read_record([tmp_path / "s.csv"]))
    assert (read.height_m, read.mean_as_read) == (80, pytest.approx(2 * SPEEDS.mean(), abs=1e-6))
    assert any(note.level == "warning" and "extrapolation" in note.text for note in notes)


def test_the_long_term_series_spans_the_reference(tmp_path):
    analysis = analysis_of(example("mast"), example("reanalysis"), reference="B")
    write_series(tmp_path / "s.csv", analysis, "long-term")
    read = read_record([tmp_path / "s.csv"])
    assert len(read.times) == len(example("reanalysis").times)
    long_term = wind(analysis.supposing(wind_basis="long-term")).speed_ms
    assert main_of(read).mean_as_read == pytest.approx(np.nanmean(long_term), abs=1e-6)


@pytest.mark.parametrize("which, lacking", [("hub-height", "hub height"), ("long-term", "reference")])
def test_a_series_that_lacks_its_input_is_refused(tmp_path, which, lacking):
    with pytest.raises(MissingInput, match=lacking):
        write_series(tmp_path / "s.csv", analysis_of(example("jfk")), which)
    assert not list(tmp_path.iterdir())


def test_the_masts_tab_has_the_mean_and_sector_shares_of_other_tools(tmp_path):
    write_tab(tmp_path / "mast.tab", cleaned_mast(direction_channel="Dir78mS"))
    mean_ms, shares = read_tab(tmp_path / "mast.tab")
    counts = np.array([2677, 4763, 3767, 4514, 4670, 2616, 10251, 14938, 9731, 11233, 8565, 2458])
    assert shares == pytest.approx(counts / counts.sum(), abs=1e-6)
    assert mean_ms == pytest.approx(7.518636, rel=1e-3)  # classes of 1 m/s


def test_an_airports_tab_keeps_its_calms_in_the_mean(tmp_path):
    analysis = analysis_of(example("ewr"))
    write_tab(tmp_path / "ewr.tab", analysis)
    speeds = wind(analysis).speed_ms
    assert read_tab(tmp_path / "ewr.tab")[0] == pytest.approx(np.nanmean(speeds), rel=2e-3)
    assert np.nanmean(speeds[speeds > 0]) > 1.05 * np.nanmean(speeds)


def test_a_table_by_sector_is_written_as_it_is(tmp_path):
    weights = np.array([[1.0, 3.0], [4.0, 0.0]])
    table = FrequencyTable(np.array([1.0, 3.0, 5.0]), ("0°", "180°"), weights, by_sector=True)
    notes = write_tab(tmp_path / "t.tab", analysis_of(Record("test", table=table)))
    mean_ms, shares = read_tab(tmp_path / "t.tab")
    assert (mean_ms, *shares) == pytest.approx((22 / 8, 0.5, 0.5))
    assert "position is not known" in notes[-1].text


def test_a_tab_needs_directions_and_possible_speeds(tmp_path):
    dead_vane = channel("Vane", [np.nan] * 400, Kind.DIRECTION)
    for record in (example("garoua"), record_of(channel("Speed", SPEEDS), dead_vane)):
        with pytest.raises(MissingInput, match="needs wind directions"):
            write_tab(tmp_path / "t.tab", analysis_of(record))
    with pytest.raises(WindappError, match="which no wind does"):
        write_tab(tmp_path / "t.tab", analysis_of(example("ewr"), automatic_flags=False))
