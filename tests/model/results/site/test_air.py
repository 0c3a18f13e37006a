import numpy as np
import pytest

from tests.model.results.site.made_up import plain, warned
from tests.support import analysis_of, channel, example, record_of
from windapp.base.units import Kind
from windapp.formats.record import Site
from windapp.model.results.site.air import air_density, air_density_at

ROWS = 240
# The International Standard Atmosphere at 1,500 m.
HIGH_K, HIGH_PA, HIGH_KGM3 = 278.4, 84_556.0, 1.0581


def station(elevation_m=None, **readings):
    """Dry air, with sensors on the ground."""
    readings = {"humidity": 0.021, **readings}
    sensors = [
        channel(kind, np.broadcast_to(value, ROWS), Kind(kind), 0.0) for kind, value in readings.items()
    ]
    return record_of(channel("speed", np.full(ROWS, 5.0)), *sensors, site=Site(elevation_m=elevation_m))


def on_the_ground(record, **settings):
    return air_density_at(plain(record, **settings), 0)


def test_a_constant_given_alone_wins_over_the_sensors():
    air = air_density(plain(station(temperature=HIGH_K, pressure=HIGH_PA), air_density_kgm3=1.1))
    assert (air.mean_kgm3, air.source) == (1.1, "constant")


def test_measured_air_is_carried_up_as_the_standard_atmosphere():
    air = air_density_at(plain(station(temperature=288.15, pressure=101_325.0)), 300)
    assert air.mean_kgm3 == pytest.approx(1.1901, abs=3e-4)


def test_the_density_follows_the_described_wind_to_the_hub():
    record = station(temperature=288.15, pressure=101_325.0)
    assert air_density(plain(record, hub_height_m=100)).height_m == 10
    assert air_density(plain(record, hub_height_m=100, wind_basis="hub-height")).height_m == 100


@pytest.mark.parametrize("kind", ["sea_level_pressure", "pressure"])
def test_sea_level_pressure_is_brought_up_even_if_it_is_called_station_pressure(kind):
    air = on_the_ground(station(1500, temperature=HIGH_K, **{kind: 101_325.0}))
    assert (air.method, air.mean_kgm3) == ("measured", pytest.approx(HIGH_KGM3, abs=3e-4))
    assert ("taken as sea-level" in warned(air.notes)) == (kind == "pressure")


def test_sea_level_pressure_is_not_used_without_an_elevation():
    air = on_the_ground(station(temperature=HIGH_K, sea_level_pressure=101_325.0))
    assert air.mean_kgm3 == 1.225
    assert "1.225" in warned(air.notes)


@pytest.mark.parametrize(
    "faults",
    [
        {"pressure": 845.0},
        {"pressure": 0.0},
        {"pressure": 60_000.0},
        {"temperature": 551.0},
        {"humidity": 80.0},
    ],
)
def test_a_sensor_that_is_dead_or_in_the_wrong_unit_is_left_out(faults):
    air = on_the_ground(station(1500, **{"temperature": HIGH_K, "pressure": HIGH_PA} | faults))
    assert air.mean_kgm3 == pytest.approx(HIGH_KGM3, rel=0.01)
    assert next(iter(faults)) in warned(air.notes)


def test_without_an_elevation_a_low_pressure_is_questioned_and_a_dead_one_dropped():
    assert "about 1,500 m" in warned(on_the_ground(station(temperature=HIGH_K, pressure=HIGH_PA)).notes)
    assert on_the_ground(station(temperature=HIGH_K, pressure=60_000.0)).mean_kgm3 == 1.225


def test_wild_readings_do_not_move_the_mean():
    pressures = np.where(np.arange(ROWS) % 5, HIGH_PA, 59_200.0)
    assert on_the_ground(station(temperature=HIGH_K, pressure=pressures)).mean_kgm3 == pytest.approx(
        HIGH_KGM3, abs=3e-4
    )


def test_the_elevation_gives_the_density_that_kidmo_printed_for_garoua():
    assert air_density(analysis_of(example("garoua"))).mean_kgm3 == pytest.approx(1.196, abs=5e-4)


def test_the_elevation_is_corrected_for_a_measured_temperature():
    assert on_the_ground(station(0, temperature=303.15)).mean_kgm3 == pytest.approx(
        1.1644, abs=2e-4
    )  # at 30 °C


def test_the_demo_barometers_drift_is_noticed():
    assert "barometer may have drifted" in warned(air_density(plain(example("mast"))).notes)
    assert not air_density(plain(example("reanalysis"))).notes
