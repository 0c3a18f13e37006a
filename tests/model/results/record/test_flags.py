from datetime import date, datetime

import numpy as np
import pytest

from tests.support import analysis_of, channel, example, project_of, record_of
from windapp.base.errors import WindappError
from windapp.base.units import Kind
from windapp.formats.record import Site
from windapp.model.analysis import Analysis, Cache
from windapp.model.results.record import flags
from windapp.model.results.record.channels import channels, deviation_channel, speed_channel
from windapp.model.results.record.clean import clean_values
from windapp.model.results.record.effects import cleaning
from windapp.model.results.record.flag_files import export_flags, flag_span, import_flags
from windapp.model.results.record.flag_listing import flag_list, flags_json, removed, switched
from windapp.model.results.record.series import measured
from windapp.model.settings import Settings

SPEEDS = [4, 5, 900, 6, 7, -1, 5, 6]
RECORD = record_of(
    channel("Spd8", SPEEDS),
    channel("Spd80", [4, 5, 6, 6, 7, 6, 5, 6]),
    channel("Spd8Std", [1] * 8, Kind.SPEED_STD, parent="Spd8"),
    site=Site(utc_offset_h=1),
)


def at(hour):
    return datetime(2020, 1, 1, hour)


def gone(analysis, name="Spd8"):
    return np.flatnonzero(np.isnan(clean_values(analysis, name))).tolist()


def imported(tmp_path, lines):
    path = tmp_path / "flags.csv"
    path.write_text(f"Sensor,Start,Stop,Reason\n{lines}", encoding="utf-8")
    changes, notes = import_flags(analysis_of(RECORD), path)
    return analysis_of(RECORD, automatic_flags=False, **changes), " ".join(note.text for note in notes)


def test_rules_and_their_switches_leave_the_measurements_alone():
    assert gone(analysis_of(RECORD)) == gone(analysis_of(RECORD), "Spd8Std") == [2, 5]
    assert gone(analysis_of(RECORD, automatic_flags=False)) == []
    assert gone(analysis_of(RECORD, flag_impossible=False, flag_spike=False)) == []
    assert RECORD.channels[0].values.tolist() == SPEEDS


def test_one_flag_is_switched_off_and_on_and_stays_off_under_a_time_offset():
    analysis = analysis_of(RECORD)
    off = switched(analysis, flag_list(analysis)[0])
    overruled = analysis_of(RECORD, time_offset_h=3, **off)
    assert gone(overruled) == [5]
    assert [flag["start"] for flag in flags_json(overruled)] == ["2020-01-01T08:00:00"]
    assert switched(overruled, flag_list(overruled)[0]) == {"flags_off": ()}


def test_a_span_is_half_open_exact_and_moves_with_the_data():
    shifted = analysis_of(RECORD, time_offset_h=2, automatic_flags=False)
    changes = flag_span(shifted, ["Spd8"], at(5), at(3), "Service")
    stored = Settings.model_validate(Settings(**changes).model_dump(mode="json")).user_flags
    analysis = analysis_of(RECORD, automatic_flags=False, user_flags=stored)
    assert (gone(analysis), gone(analysis, "Spd80")) == ([1, 2], [])
    assert flags_json(analysis) == [
        {"rule": "user", "channel": "Spd8", "start": "2020-01-01T01:00:00", "end": "2020-01-01T03:00:00"}
        | {"excluded": 2, "suspect": 0, "reason": "Service"}
    ]
    assert gone(analysis.supposing(**switched(analysis, flag_list(analysis)[0]))) == []
    assert removed(analysis, 0) == {"user_flags": ()}


def test_a_suspect_flag_excludes_nothing():
    analysis = analysis_of(RECORD, **flag_span(analysis_of(RECORD), None, at(0), at(2), "Odd", False))
    assert gone(analysis) == [2, 5]
    assert cleaning(analysis).suspect["user"].after.mean_ms == 6


@pytest.mark.parametrize(
    ("record", "names", "stop", "message"),
    [
        (RECORD, ["Spd8"], at(1), "no readings"),
        (RECORD, ["Spd"], at(2), "no channel called"),
        (RECORD, [], at(2), "at least one"),
        (record_of(channel("v", SPEEDS), start=None), ["v"], at(2), "no times"),
    ],
)
def test_spans_that_cannot_be_flagged(record, names, stop, message):
    with pytest.raises(WindappError, match=message):
        flag_span(analysis_of(record), names, at(1), stop, "")


def test_the_rules_run_again_only_for_their_own_settings(monkeypatch):
    runs, inspect, cache = [], flags.inspect, Cache()
    monkeypatch.setattr(flags, "inspect", lambda *arguments: runs.append(1) or inspect(*arguments))
    project = project_of(RECORD)
    edits = [
        {},
        flag_span(analysis_of(RECORD), None, at(0), at(1), ""),
        {"channel": "Spd80", "time_offset_h": 1, "first_day": date(2020, 1, 1), "sectors": 8},
        {"automatic_flags": False},
        {"automatic_flags": True, "flags_off": ("x",)},
        {"highest_speed_ms": 50},
    ]
    counts = []
    for edit in edits:
        project = project.with_settings("A", edit)
        measured(Analysis(project, "A", cache))
        counts.append(len(runs))
    assert counts == [1, 1, 1, 1, 1, 2]


def test_effects_on_the_mean_and_the_power_density():
    effect = cleaning(analysis_of(record_of(channel("v", [2, 4, 90])))).excluded["impossible"]
    assert effect.mean_change == pytest.approx(3 / 32 - 1)
    assert effect.power_change == pytest.approx(36 / ((8 + 64 + 90**3) / 3) - 1)


def test_exported_flags_exclude_the_same_values_when_imported(tmp_path):
    automatic = analysis_of(example("mast"), time_offset_h=1.5)
    export_flags(automatic, tmp_path / "flags.csv")
    bare = automatic.supposing(automatic_flags=False)
    again = bare.supposing(**import_flags(bare, tmp_path / "flags.csv")[0])
    for name in ("Spd80mN", "Spd80mSStd", "Dir58mS", "P2m"):
        assert gone(again, name) == gone(automatic, name) != []
    assert import_flags(again, tmp_path / "flags.csv")[0]["user_flags"] == again.settings.user_flags


def test_a_name_is_never_matched_by_its_beginning(tmp_path):
    analysis, notes = imported(tmp_path, "Spd8,,2020-01-01 02:00,\nSp,2020-01-01,,")
    assert (gone(analysis), gone(analysis, "Spd80")) == ([0, 1], [])
    assert "no channel called “Sp”" in notes
    with pytest.raises(WindappError, match="No flag"):
        imported(tmp_path, "Sp,,,")


def test_a_word_for_a_kind_is_spelled_out(tmp_path):
    analysis, notes = imported(tmp_path, "Spd,2020-01-01 07:00,9999-12-31 23:59,")
    assert gone(analysis) == gone(analysis, "Spd80") == [7]
    assert "every anemometer: Spd8 and Spd80" in notes


def test_times_with_a_zone_are_moved_to_the_sites_clock(tmp_path):
    analysis, notes = imported(
        tmp_path, "All,2020-01-01 00:00Z,2020-01-01 01:00Z,\nAll,1999-01-01,1999-02-01,"
    )
    assert gone(analysis) == [1]
    assert "No reading falls in the span of 1 line" in notes


def test_the_shadow_free_speed_takes_the_other_anemometer_where_that_is_valid():
    row = np.arange(5000)
    wind, direction = 8 + 3 * np.sin(row / 50), row * 1.7 % 360
    shadowed = (direction >= 172.5) & (direction < 192.5)
    north, south = np.where(shadowed, 0.8, 1) * wind, 1.01 * wind
    north[:10], south[-1000:] = np.nan, 99
    record = record_of(
        channel("N", north),
        channel("S", south),
        channel("N sd", north / 10, Kind.SPEED_STD, parent="N"),
        channel("S sd", south / 10, Kind.SPEED_STD, parent="S"),
        channel("vane", direction, Kind.DIRECTION),
        step_s=600,
    )
    assert "N (shadow-free)" not in channels(analysis_of(record))
    analysis = analysis_of(record, channel="N (shadow-free)")
    expected = np.where((shadowed & (row < 4000)) | (row < 10), south, north)
    np.testing.assert_array_equal(measured(analysis).speed_ms, expected)
    deviation = deviation_channel(analysis, speed_channel(analysis))
    np.testing.assert_array_equal(clean_values(analysis, deviation.name), expected / 10)
    assert cleaning(analysis).suspect["shadow"].values == shadowed[4000:].sum()
    assert speed_channel(analysis.supposing(shadow_dip_pct=40)).name == "N"
