import math

import numpy as np
import pytest

from tests.model.results.site.made_up import one_height, plain, vane, warned, weather
from tests.support import analysis_of, channel, example, record_of
from windapp.base.errors import MissingInput, WindappError
from windapp.model.results.site.height import at_height
from windapp.model.results.site.shear import measured_shear, shear_by
from windapp.model.results.wind import wind

SPEEDS, DIRECTIONS = weather(6000, memory=0.5)
EASTERLY = (DIRECTIONS >= 45) & (DIRECTIONS < 135)


def mast(exponent, directions=DIRECTIONS, low_m=40.0):
    low = channel("low", SPEEDS * (low_m / 80) ** exponent, height_m=low_m)
    return record_of(channel("top", SPEEDS, height_m=80.0), low, vane(directions))


@pytest.mark.parametrize(
    ("settings", "factors"),
    [
        ({}, 3 ** (1 / 7)),
        ({"shear_exponent": 0.2}, 3**0.2),
        ({"shear_method": "roughness", "terrain": "rough"}, math.log(30 / 0.25) / math.log(10 / 0.25)),
        ({"roughness_m": 0.01}, math.log(3000) / math.log(1000)),
        ({"shear_method": "justus"}, 3 ** (0.37 - 0.088 * np.log(SPEEDS))),
    ],
)
def test_one_height_is_carried_by_the_chosen_rule(settings, factors):
    series = at_height(plain(one_height(SPEEDS), **settings), 30)
    np.testing.assert_allclose(series.speed_ms, SPEEDS * factors)
    assert "long extrapolation" in warned(series.notes)
    assert ("1/7 is assumed" in warned(series.notes)) == (not settings)


def test_a_measured_exponent_carries_the_record_without_a_warning():
    series = wind(plain(mast(0.2), hub_height_m=120, wind_basis="hub-height"))
    np.testing.assert_allclose(series.speed_ms, SPEEDS * 1.5**0.2)
    assert (series.height_m, warned(series.notes)) == (120, "")


def test_the_measured_log_law_finds_its_roughness():
    heights = [channel(f"{z}", SPEEDS * math.log(z / 0.1) / 6, height_m=z) for z in (60.0, 40.0, 20.0)]
    analysis = plain(record_of(*heights), shear_method="log-law")
    assert measured_shear(analysis).roughness_m == pytest.approx(0.1)
    np.testing.assert_allclose(at_height(analysis, 90).speed_ms, SPEEDS * math.log(900) / 6)


def test_under_a_dead_vane_speeds_take_the_overall_shear_and_are_not_lost():
    exponents, alive = np.where(EASTERLY, 0.3, 0.1), np.arange(SPEEDS.size) < 3000
    analysis = plain(mast(exponents, np.where(alive, DIRECTIONS, np.nan)), shear_by="sector", sectors=4)
    np.testing.assert_allclose(shear_by(analysis, "sector").exponent, [0.1, 0.3, 0.1, 0.1])
    series = at_height(analysis, 100)
    expected = np.where(alive, exponents, measured_shear(analysis).exponent)
    np.testing.assert_allclose(series.speed_ms, SPEEDS * 1.25**expected)
    assert "50.0% of the speeds take the overall shear" in warned(series.notes)


def test_shear_by_hour_follows_the_clock():
    exponents = np.where(np.arange(SPEEDS.size) % 24 < 6, 0.3, 0.1)
    np.testing.assert_allclose(
        at_height(plain(mast(exponents), shear_by="hour"), 100).speed_ms, SPEEDS * 1.25**exponents
    )


def test_a_dead_anemometer_is_left_out_of_the_profile():
    dead = channel("dead", np.where(np.arange(SPEEDS.size) < 100, SPEEDS, np.nan), height_m=60.0)
    assert measured_shear(plain(record_of(*mast(0.2).channels, dead))).channels == ("low", "top")


def test_one_ticked_anemometer_does_not_throw_the_measured_shear_away():
    assert measured_shear(plain(mast(0.2), shear_channels=("top",))).exponent == pytest.approx(0.2)


@pytest.mark.parametrize(
    ("record", "words"), [(mast(-0.2), "outside the usual"), (mast(0.2, low_m=78.0), "only 78 to 80 m")]
)
def test_a_doubtful_profile_is_warned_of(record, words):
    assert words in warned(at_height(plain(record), 100).notes)


def test_an_anemometer_off_the_profile_is_named():
    odd = channel("odd", SPEEDS * 0.75**0.2 * 1.06, height_m=60.0)
    assert "odd reads 3.9% above" in warned(measured_shear(plain(record_of(*mast(0.2).channels, odd))).notes)


def test_one_height_offers_other_ways():
    with pytest.raises(MissingInput, match="two heights") as caught:
        measured_shear(plain(one_height(SPEEDS)))
    assert len(caught.value.actions) == 3


def test_the_log_law_is_refused_among_the_obstacles():
    with pytest.raises(WindappError, match="does not hold at 3 m"):
        at_height(plain(one_height(SPEEDS), shear_method="roughness", terrain="chaotic"), 3)


def test_a_hub_below_the_ground_is_refused():
    with pytest.raises(WindappError, match="Hub height must be from 2"):
        plain(one_height(SPEEDS), hub_height_m=-5)


def test_a_frequency_table_is_carried_with_its_class_means():
    table = example("garoua").table
    mean_ms = np.average(table.class_means_ms[0], weights=table.weights[0])
    series = at_height(analysis_of(example("garoua"), shear_exponent=0.2), 30)
    assert np.average(series.speed_ms, weights=series.weights) == pytest.approx(mean_ms * 3**0.2)


def test_a_basis_without_its_inputs_is_the_measured_wind_and_says_so():
    series = wind(plain(one_height(SPEEDS), wind_basis="long-term-hub-height"))
    np.testing.assert_array_equal(series.speed_ms, SPEEDS)
    assert "No reference" in warned(series.notes)
    assert "No hub height" in warned(series.notes)


def test_an_anemometer_nearer_to_the_hub_is_offered_with_what_it_changes():
    heights = {"top": (200.0, SPEEDS), "dead": (100.0, SPEEDS * np.nan), "near": (90.0, 0.95 * SPEEDS)}
    lidar = record_of(*(channel(name, values, height_m=at_m) for name, (at_m, values) in heights.items()))
    notes = at_height(plain(lidar, shear_exponent=0.2), 100).notes
    (offer,) = (note for note in notes if "nearer" in note.text)
    assert f"raises the mean there by {0.95 * (200 / 90) ** 0.2 - 1:.1%}" in warned([offer])
    assert offer.actions[0].settings == {"channel": "near"}
