import numpy as np
import pytest
from scipy import stats

from tests.engine.estimators.slow import airport, draws, fitted
from windapp.base.errors import WindappError
from windapp.engine.tally.rounding import STEPS
from windapp.engine.tally.sample import Sample

WIND = draws(2, 6, 20_000)
KNOT, MPH = 1852 / 3600, 0.44704


@pytest.mark.parametrize("digits", [1, 12])
@pytest.mark.parametrize("width", [0.3, 1.0])
def test_tallies_keep_each_groups_moments_and_histogram(digits, width):
    rng = np.random.default_rng(1)
    speeds, groups = draws(1.7, 5, 150_000).round(digits), rng.integers(-1, 3, 150_000)
    speeds[::50], speeds[1::50], speeds[2::500], speeds[3::500] = np.nan, -0.0, -3, np.inf
    sample = Sample(speeds, class_width_ms=width, calm_threshold_ms=0.2)
    tally = sample.tally(groups, 3)
    assert sample.impossible == 600
    for group in range(3):
        own = speeds[(groups == group) & (speeds >= 0) & np.isfinite(speeds)]
        found = (tally.count, tally.mean_ms, tally.std_ms, tally.mean_cube, tally.calm_share, tally.skewness)
        expected = (
            len(own),
            own.mean(),
            own.std(ddof=1),
            np.mean(own**3),
            np.mean(own <= 0.2),
            stats.skew(own),
        )
        assert [one[group] for one in found] == pytest.approx(expected, rel=1e-9)
        assert tally.kurtosis[group] == pytest.approx(stats.kurtosis(own, fisher=False), rel=1e-5)
        shares = np.bincount((own / width + 1e-6).astype(int)) / len(own)
        assert tally.histogram[group][tally.spanned[group]] == pytest.approx(shares, abs=1e-12)


@pytest.mark.parametrize("digits", [1, 12])
def test_a_weight_counts_as_repeated_rows_but_not_as_more_readings(digits):
    speeds, weights = WIND.round(digits), np.arange(len(WIND)) % 3 + 1
    weighted, repeated = Sample(speeds, weights / 2).whole, Sample(speeds.repeat(weights)).whole
    assert weighted.mean_cube == pytest.approx(repeated.mean_cube)
    assert weighted.histogram == pytest.approx(repeated.histogram)
    assert weighted.subset("odd").count[0] == np.sum(speeds.astype(int) % 2)


def test_a_speed_on_an_edge_belongs_to_the_class_that_starts_there():
    assert Sample(np.array([10.8 / 3.6, np.nextafter(3, 0), 2.999])).whole.histogram[0] * 3 == pytest.approx(
        [0, 0, 1, 2]
    )
    assert Sample(np.array([np.float32(0.7)], float), class_width_ms=0.1).whole.histogram.argmax() == 7


def test_calms_over_the_first_edge_stay_in_class_zero():
    tally = Sample(np.array([0, 1.2, 1.5, 1.6, 2.5]), calm_threshold_ms=1.5).whole
    assert tally.histogram[0] == pytest.approx([0.6, 0.2, 0.2])
    assert tally.subset("odd").mean_ms[0] == 1.6


def test_an_absurd_speed_is_named():
    with pytest.raises(WindappError, match=r"1e\+20 m/s"):
        Sample(np.append(WIND, 1e20))


@pytest.mark.parametrize(
    ("speeds", "step"),
    [
        (WIND, "none"),
        (WIND[:10], "none"),
        (WIND.round(), "1"),
        ((2 * WIND).round() / 2, "0.5"),
        ((WIND / 2).round() / 2, "0.5"),
        (WIND.round(1), "0.1"),
        (WIND.round(2), "0.01"),
        (airport(WIND), "knot"),
        (airport(WIND).round(1), "knot"),
        ((airport(WIND) / MPH).round() * MPH, "knot"),
        ((airport(WIND) * 1.15 / KNOT - 0.01).round() * MPH, "knot"),
        ((draws(8, 5, 5000) / MPH).round() * MPH, "mph"),
        ((airport(WIND) * 3.6).round() / 3.6, "knot"),
        ((WIND / MPH).round() * MPH, "mph"),
        (((WIND / MPH).round() * MPH).round(1), "mph"),
        ((WIND * 3.6).round() / 3.6, "km/h"),
        (np.where(np.arange(len(WIND)) % 40, airport(draws(2, 6, len(WIND))), WIND), "knot"),
        (airport(WIND) * 1.37, "uneven"),
    ],
)
def test_rounding_is_detected(speeds, step):
    assert Sample(speeds).resolution.step.id == step


def test_rounding_can_be_overridden():
    assert Sample(WIND.round(), step=STEPS["none"]).whole.columns.true_edges_ms[:3].tolist() == [0, 1, 2]
    assert Sample(WIND.round()).whole.columns.true_edges_ms[:3].tolist() == [0, 0.5, 1.5]


def test_calms_stand_for_all_under_the_lowest_common_speed_despite_strays():
    sample = Sample(np.concatenate([airport(WIND), [KNOT] * 20, [2 * KNOT] * 40]))
    assert sample.resolution.calm_limit_ms == pytest.approx(2.5 * KNOT)
    assert sample.whole.columns.true_edges_ms[:4] / KNOT == pytest.approx([0, 2.5, 3.5, 5.5])


def test_an_airport_record_carried_to_another_height_keeps_its_shape():
    low, high = fitted(airport(WIND), "iml"), fitted(1.37 * airport(WIND), "iml")
    assert (high.k, high.c / 1.37) == pytest.approx((low.k, low.c), rel=1e-6)
    assert high.scores["r2"] > 0.998


@pytest.mark.parametrize("digits", [1, 9])
def test_a_sensor_floor_is_calm_to_interval_likelihood(digits):
    speeds = draws(1.8, 3, 20_000)
    floored = np.where(speeds < 0.85, 0.1, speeds.round(digits))
    found = Sample(floored).resolution
    assert (found.floor_ms, found.floor_share) == pytest.approx((0.1, np.mean(speeds < 0.85)))
    assert fitted(floored, "mlm").k < 1.6
    assert fitted(floored, "iml").k == pytest.approx(1.8, abs=0.03)


def test_stray_zeros_bend_interval_likelihood_little_more_than_they_do_the_moments():
    speeds = np.append(WIND, np.zeros(200))
    assert fitted(speeds, "iml").k == pytest.approx(fitted(speeds, "mom").k, abs=0.03)


def test_the_share_over_a_speed_is_counted_from_unrounded_readings():
    groups, weights = np.arange(len(WIND)) % 4 - 1, np.arange(len(WIND)) % 7 + 1.0
    tally = Sample(WIND, weights).tally(groups, 3).subset("odd").periods([2, 0])
    own = [(groups == group) & (WIND.astype(int) % 2 == 1) for group in (2, 0)]
    expected = [
        np.average(WIND[rows] > speed, weights=weights[rows])
        for rows, speed in zip(own, (5.3, 7.77), strict=True)
    ]
    assert tally.share_over(np.array([5.3, 7.77])) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    "speeds", [WIND, WIND.round(1), draws(0.8, 2, 9999).round(1), draws(1.5, 1, 9999).round()]
)
def test_light_winds_are_no_floor(speeds):
    assert Sample(speeds).resolution.floor_ms is None
