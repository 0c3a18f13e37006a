"""The rules' defaults on real records."""

from datetime import datetime, timedelta

import numpy as np
import pandas as pd
import pytest

from tests.cleaned_mast import CLEANING_FILE, cleaned_mast
from tests.support import analysis_of, example, sample
from windapp.base.units import Kind
from windapp.formats.opening import read_record
from windapp.model.results.record.channels import channels, channels_of, speed_channel
from windapp.model.results.record.clean import clean_values, kept_rows
from windapp.model.results.record.coverage import calendar_means, coverage_summary, gaps
from windapp.model.results.record.effects import cleaning
from windapp.model.results.record.flag_listing import flag_list, switched
from windapp.model.results.record.series import direction_channel, measured

PUBLISHED = pd.read_csv(CLEANING_FILE)


@pytest.fixture(scope="module")
def mast():
    return analysis_of(example("mast"))


def flags_of(analysis, rule):
    return [flag for flag in flag_list(analysis) if flag.marks.rule == rule and flag.marks.excludes]


def wind_sensors(analysis):
    return channels_of(analysis, Kind.SPEED) + channels_of(analysis, Kind.DIRECTION)


def test_means_match_brightwind():
    raw, cleaned = analysis_of(example("mast"), automatic_flags=False), cleaned_mast()
    assert np.nanmean(measured(raw).speed_ms) == pytest.approx(7.498665, abs=5e-7)
    assert np.nanmean(measured(cleaned).speed_ms) == pytest.approx(7.518636, abs=5e-7)
    assert coverage_summary(cleaned).values == 95_180
    assert calendar_means(cleaned).equal_weights_ms == pytest.approx(7.575777, abs=5e-7)


def test_the_three_dead_sensors_are_found_to_within_a_day(mast):
    dead = PUBLISHED[PUBLISHED.Reason == "Invalid"].set_index("Sensor").Start
    found = flags_of(mast, "stuck")
    assert sorted(flag.marks.channel for flag in found) == sorted(dead.index)
    for flag in found:
        assert abs(flag.start - datetime.fromisoformat(dead[flag.marks.channel])) < timedelta(days=1)
        assert flag.stop_row == mast.record.times.size


def test_icing_is_found_in_seven_of_the_eight_episodes(mast):
    episodes = PUBLISHED[PUBLISHED.Sensor == "Spd"][["Start", "Stop"]].map(datetime.fromisoformat).to_numpy()
    iced = flags_of(mast, "icing")
    assert len(episodes) == 8
    assert sum(any(flag.start < stop and start < flag.stop for flag in iced) for start, stop in episodes) >= 7


def test_under_one_percent_of_what_the_publishers_kept_is_excluded(mast):
    theirs = cleaned_mast()
    for name in channels(mast):
        kept = kept_rows(theirs, name)
        assert (kept & ~kept_rows(mast, name)).sum() < 0.01 * kept.sum(), name


def test_what_else_the_demo_mast_shows(mast):
    assert np.nanmin(channels(mast)["P2m"].values) == pytest.approx(59_220)
    assert np.nanmin(clean_values(mast, "P2m")) > 85_000
    assert cleaning(mast).suspect["handbook"].power_change == pytest.approx(-0.027, abs=5e-4)
    assert gaps(mast)[0].duration_s / 86400 == pytest.approx(19.7, abs=0.05)
    assert direction_channel(mast).name == "Dir38mS"
    assert direction_channel(mast.supposing(last_day="2017-08-01")).name == "Dir78mS"


def test_newarks_1048_mph_goes():
    analysis = analysis_of(example("ewr"))
    assert np.nanmax(speed_channel(analysis).values) / 0.44704 == pytest.approx(1048, abs=1)
    assert np.nanmax(measured(analysis).speed_ms) < 25
    assert cleaning(analysis).total.values == 1


def test_central_parks_spikes_go():
    analysis = analysis_of(read_record([sample("stations/spreadsheet-csv/KNYC_Metars.csv")]))
    speed, done = speed_channel(analysis), cleaning(analysis)
    # The next highest reading is 41 km/h.
    assert speed.values[~kept_rows(analysis, speed.name)] * 3.6 == pytest.approx([137, 120.4])
    assert list(done.excluded) == ["spike"]
    only_137 = cleaning(analysis.supposing(**switched(analysis, flags_of(analysis, "spike")[1]))).total
    assert only_137.before.mean_cube / only_137.after.mean_cube == pytest.approx(1.17, abs=0.015)


def test_st_marys_icing_is_found_and_its_summer_kept():
    record = read_record([sample("mast/nrg_sdr_campaign/st_marys_alaska_nrg_sdr_daily.tar.gz")])
    analysis, times = analysis_of(record), record.times
    top, heated = (channel.name for channel in channels_of(analysis, Kind.SPEED)[:2])

    def between(start, stop):
        return (times >= np.datetime64(start)) & (times < np.datetime64(stop))

    # For this week the top cup reads its offset while the heated one shows up to 15 m/s.
    week = between("2007-11-08", "2007-11-15")
    assert not kept_rows(analysis, top)[week].any()
    assert kept_rows(analysis, heated)[week].mean() > 0.95
    for sensor in wind_sensors(analysis):
        assert kept_rows(analysis, sensor.name)[between("2008-06-01", "2008-09-15")].mean() > 0.999
    done = cleaning(analysis)
    assert done.excluded["icing"].values > 0.9 * done.total.values
    at_rest = speed_channel(analysis).values <= 0.4
    assert at_rest.mean() > 0.2
    assert at_rest[kept_rows(analysis, top)].mean() < 0.01


@pytest.mark.parametrize(
    "source",
    [
        "example:jfk",
        "example:lga",
        "example:reanalysis",
        "stations/long/chicago-ohare-isd-lite",
        "stations/epw/DEU_NW_Aachen.105010_TMYx.epw",
        "stations/iem-asos/asos_JFK.txt",
        "stations/knmi/uurgeg_260_1991-2000.txt",
        "stations/metar/metars_LEBL.txt",
        "stations/tmy3/723170TYA.CSV",
        "stations/nasa-power/nasa_power_hourly_malta.csv",
        "stations/west-africa/torkera_era5_1996-2025.csv.gz",
        "mast/wtk_csv/66.68_-162.5_WTK_Alaksa_2019_60min_80m_100m.csv",
    ],
)
def test_clean_records_lose_almost_nothing(source):
    analysis = analysis_of(read_record([source if source.startswith("example:") else sample(source)]))
    for sensor in wind_sensors(analysis):
        read = np.isfinite(sensor.values).sum()
        assert read - kept_rows(analysis, sensor.name).sum() <= 0.001 * read, sensor.name
