"""Each rule on a made-up mast, into which a known fault is put."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from windapp.base.units import Kind
from windapp.engine.quality.mast import Mast, Sensor
from windapp.engine.quality.rules import RULES, inspect
from windapp.model.settings.quality import QualitySettings

ROWS = 6000
KNOT = 1852 / 3600
KINDS = {"v": Kind.SPEED, "s": Kind.SPEED_STD, "g": Kind.GUST, "d": Kind.DIRECTION, "e": Kind.DIRECTION_STD}
KINDS |= {"t": Kind.TEMPERATURE, "p": Kind.PRESSURE}
PARENTS = {"s": "v", "g": "v", "e": "d"}


def mast_columns(celsius=10.0):
    """Named by kind, height and boom. The wind swings between 5 and 11 m/s and goes round the compass."""
    rng, row = np.random.default_rng(1), np.arange(ROWS)
    wind = 8 + 3 * np.sin(row / 50)
    columns = {name: wind + rng.normal(0, 0.1, ROWS) for name in ("v80a", "v80b", "v40a")}
    columns |= {"s80a": rng.uniform(0.5, 1, ROWS), "d80a": row * 1.7 % 360, "e80a": rng.uniform(3, 9, ROWS)}
    return columns | {
        "t02a": 273.15 + celsius + rng.normal(0, 0.2, ROWS),
        "p02a": rng.normal(95000, 30, ROWS),
    }


def found(columns, step_s=600, file_unit=1.0, **thresholds):
    """{(rule, channel, excludes): [(start, stop)...]}"""
    sensors = tuple(
        Sensor(name, KINDS[name[0]], np.asarray(values, float), float(name[1:3]), parent_of(name), file_unit)
        for name, values in columns.items()
    )
    times = step_s and np.datetime64("2020-01-01", "s") + np.arange(sensors[0].values.size) * step_s
    result = {}
    for rule, finding in inspect(Mast(sensors, times, step_s), QualitySettings(**thresholds)):
        spans = np.column_stack(finding.spans).tolist()
        result.setdefault((rule.id, finding.channel, finding.excludes), []).extend(map(tuple, spans))
    return result


def parent_of(name):
    return PARENTS[name[0]] + name[1:] if name[0] in PARENTS else None


def excluded(columns, **options):
    return {key[:2]: spans for key, spans in found(columns, **options).items() if key[2]}


def airport(rows=20_000):
    """Hourly whole knots, calm under three, from a persistent wind."""
    noise = np.random.default_rng(2).normal(size=(2, rows + 59))
    east, north = (np.convolve(part, 0.93 ** np.arange(60), "valid") * 2 for part in noise)
    knots = np.round(np.hypot(east, north))
    knots[knots < 3] = 0
    direction = np.round(np.degrees(np.arctan2(east, north)) % 360, -1) * (knots > 0)
    return {"v10a": knots * KNOT, "d10a": direction, "t02a": 260 + noise[0, :rows]}


@pytest.mark.parametrize("celsius", [10, -10])
def test_a_healthy_mast_has_no_flags(celsius):
    assert found(mast_columns(celsius)) == {}


def test_every_threshold_is_a_setting_of_one_rule():
    declared = [name for rule in RULES for name in (rule.switch, *rule.thresholds)]
    others = {"automatic_flags", "user_flags", "flags_off", "listed_flags"}
    assert sorted(declared) == sorted(QualitySettings.model_fields.keys() - others)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("v80a", -0.1),
        ("v80a", 75.1),
        ("v80a", 1e300),
        ("v80a", np.inf),
        ("d80a", 361),
        ("t02a", 186.8),
        ("p02a", 0),
    ],
)
def test_impossible_values(name, value):
    columns = mast_columns()
    columns[name][100] = value
    assert found(columns) == {("impossible", name, True): [(100, 101)]}


def test_a_code_of_nines_is_not_a_storm_in_knots():
    columns = airport()
    columns["v10a"][100:103] = 99 * KNOT
    assert excluded(columns, step_s=3600, file_unit=KNOT) == {("impossible", "v10a"): [(100, 103)]}
    columns["v10a"][[99, 103]] = 80 * KNOT
    assert excluded(columns, step_s=3600, file_unit=KNOT) == {}


@pytest.mark.parametrize(("name", "value"), [("v80a", 40), ("p02a", 59200), ("t02a", 310), ("t02a", 250)])
def test_a_lone_spike_is_excluded(name, value):
    columns = mast_columns()
    columns[name][100] = value
    assert found(columns) == {("spike", name, True): [(100, 101)]}


def test_a_squall_on_every_anemometer_is_only_suspect():
    columns = mast_columns()
    for name in ("v80a", "v80b", "v40a"):
        columns[name][100] = 30
    assert found(columns) == {("spike", name, False): [(100, 101)] for name in ("v80a", "v80b", "v40a")}


def test_a_gust_supports_a_lone_anemometer():
    columns = airport() | {"g10a": np.full(20_000, np.nan)}
    columns["v10a"][[100, 200]], columns["g10a"][[100, 300]] = 30, (38, 12)
    assert excluded(columns, step_s=3600) == {("spike", "v10a"): [(200, 201)]}


@pytest.mark.parametrize("shape", [0.8, 1, 2, 8])
@pytest.mark.parametrize("step_s", [None, 3600])
def test_independent_draws_have_no_spikes(shape, step_s):
    assert excluded({"v10a": np.random.default_rng(3).weibull(shape, 20_000) * 3}, step_s=step_s) == {}


def test_a_sorted_column_is_not_stuck():
    assert found({"v10a": np.sort(airport()["v10a"])}, step_s=None) == {}


@pytest.mark.parametrize(("name", "value"), [("v80a", 8.0), ("v80b", 0.35), ("d80a", 123.0)])
def test_a_stuck_sensor_is_found_across_missing_values(name, value):
    columns = mast_columns()
    columns[name][1000:1060] = value
    columns[name][1005:1055:10] = np.nan
    assert excluded(columns) == {("stuck", name): [(1000, 1060)]}
    assert excluded(columns, stuck_hours=24) == {}


def test_a_sensor_that_was_dead_from_the_start():
    columns = mast_columns() | {"v80b": np.zeros(ROWS)}
    assert excluded(columns) == {("stuck", "v80b"): [(0, ROWS)]}


def test_a_lone_constant_is_only_suspect():
    assert found({"v10a": np.full(ROWS, 8.0)}) == {("stuck", "v10a", False): [(0, ROWS)]}


def test_whole_knots_and_long_cold_calms_are_not_faults():
    columns = airport()
    columns["v10a"][500:510] = 7 * KNOT
    columns["v10a"][1000:1100] = columns["d10a"][1000:1100] = 0
    flags = found(columns, step_s=3600)
    assert list(flags) == [("stuck", "v10a", False)]
    [(start, stop)] = flags["stuck", "v10a", False]
    assert start <= 1000 < 1100 <= stop


def test_an_airport_stuck_for_days_is_found():
    columns = airport()
    columns["v10a"][499:601] = [0, *[7 * KNOT] * 100, 0]
    assert excluded(columns, step_s=3600) == {("stuck", "v10a"): [(500, 600)]}


def test_ice_takes_only_the_affected_sensors_and_only_in_the_cold():
    for celsius, expected in ((-3, {("icing", "v80b"), ("icing", "d80a")}), (10, set())):
        columns = mast_columns(celsius)
        columns["v80b"][100:112] *= 0.3
        columns["d80a"][100:112], columns["e80a"][100:112] = 200, 0
        assert excluded(columns) == {key: [(100, 112)] for key in expected}


def test_ice_on_every_cup_at_once():
    columns = mast_columns(-3)
    for name in ("v80a", "v80b", "v40a"):
        columns[name][100:400] = 0.4
    assert excluded(columns) == {("icing", name): [(100, 400)] for name in ("v80a", "v80b", "v40a")}


def test_days_of_light_air_in_frost_are_not_ice():
    columns = mast_columns(-3)
    for name in ("v80a", "v80b", "v40a"):
        columns[name][100:400] = np.random.default_rng(4).uniform(0.3, 1.4, 300)
    assert found(columns) == {}


def test_a_neighbour_stuck_high_does_not_make_the_others_look_iced():
    columns = mast_columns(-3)
    columns["v80b"][1000:1200] = 30
    assert excluded(columns) == {("stuck", "v80b"): [(1000, 1200)]}


def test_columns_of_other_sites_or_units_are_not_held_against_each_other():
    columns = mast_columns(-3)
    columns["v80b"] *= 3.6
    columns["v40a"] = 6 + 5.9 * np.sin(np.arange(ROWS) / 31)
    assert found(columns) == {}


def test_tower_shadow_across_north_is_suspect():
    columns = mast_columns()
    shadowed = (columns["d80a"] >= 347.5) | (columns["d80a"] < 12.5)
    columns["v80a"][shadowed] *= 0.85
    flags = found(columns)
    assert list(flags) == [("shadow", "v80a", False)]
    assert [row for span in flags["shadow", "v80a", False] for row in range(*span)] == list(
        np.flatnonzero(shadowed)
    )


def test_handbook_limits_never_exclude():
    columns = mast_columns()
    columns["g80a"] = columns["v80a"] * 1.3
    columns["s80a"][10], columns["g80a"][20] = 3.1, 40
    columns["v40a"][30:40] += 5
    assert found(columns) == {
        ("handbook", "v80a", False): [(10, 11), (20, 21)],
        ("handbook", "v40a", False): [(30, 40)],
    }


@given(st.data(), st.integers(1, 40), st.sampled_from([None, 60, 3600, 86400]))
def test_any_values_give_spans_inside_the_record_and_stay_as_they_were(data, rows, step_s):
    value = st.sampled_from([np.nan, 0, 0.4, 5, 5, 30, 270, -999, 1e300])
    columns = {
        name: np.array(data.draw(st.lists(value, min_size=rows, max_size=rows))) for name in mast_columns()
    }
    for values in columns.values():
        values.flags.writeable = False
    assert all(
        0 <= start < stop <= rows for spans in found(columns, step_s).values() for start, stop in spans
    )
