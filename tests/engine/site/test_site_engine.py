import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from windapp.engine.site import air
from windapp.engine.site.concurrent import Series, pair
from windapp.engine.site.energy import exceeded, spread_classes
from windapp.engine.site.extremes import fit_gumbel, storm_peaks
from windapp.engine.site.power_curve import PowerCurve
from windapp.engine.site.regression import METHODS, fit_lines, held_out_score
from windapp.engine.site.shear import fit_profiles, usable_steps
from windapp.engine.site.turbulence import intensities, speed_bins

seeds = st.integers(0, 10_000)
START = np.datetime64("2020-01-01T00:00:00")
SECOND = np.timedelta64(1, "s")


def scattered(seed, count=600):
    random = np.random.default_rng(seed)
    x = 8 * random.weibull(2, count)
    return x, np.abs(1.1 * x + random.normal(size=count))


def test_moist_air_at_standard_conditions():
    assert air.moist_air_density(288.15, 101_325.0, 0.5) == pytest.approx(1.22123, abs=5e-6)


@pytest.mark.parametrize(
    ("elevation_m", "tabled"), [(0, 1.225), (1000, 1.1116), (2000, 1.0065), (4000, 0.8191)]
)
def test_density_from_elevation_stays_near_the_standard_atmosphere(elevation_m, tabled):
    assert air.density_from_elevation(elevation_m) == pytest.approx(tabled, rel=0.006)


@given(seeds)
def test_each_groups_shear_is_numpys_line_through_its_means(seed):
    random, heights = np.random.default_rng(seed), np.array([20.0, 45.0, 80.0])
    speeds, group = random.uniform(2, 12, (3, 300)), random.integers(-1, 3, 300)
    speeds[1, ::7] = np.nan
    found = fit_profiles(heights, list(speeds), usable_steps(list(speeds), 3), group, 4)
    for index in range(3):
        means = speeds[:, (group == index) & (speeds > 3).all(axis=0)].mean(axis=1)
        assert found.exponent[index] == pytest.approx(np.polyfit(np.log(heights), np.log(means), 1)[0])
    assert np.isnan(found.exponent[3])


def test_turbulence_bins_are_centred_on_whole_speeds():
    assert speed_bins(np.array([14.49, 14.5, 15.49, 15.5])).tolist() == [14, 15, 15, 16]
    found = intensities(np.array([0.1, 0.2, 0.3, 0.4]), np.array([0, 0, 0, 1]), 3)
    np.testing.assert_allclose(found.representative, [0.2 + 1.28 * 0.1, np.nan, np.nan])


def test_gumbel_recovers_its_parameters():
    fit = fit_gumbel(25 - 3 * np.log(-np.log((np.arange(1000) + 0.5) / 1000)))
    assert (fit.location_ms, fit.scale_ms) == pytest.approx((25, 3), rel=2e-3)
    assert fit.reduced_variate(50) == pytest.approx(3.9019, abs=1e-4)


def test_the_interval_holds_the_true_50_year_wind_19_times_in_20():
    samples, truth = np.random.default_rng(1).gumbel(25, 3, (600, 8)), 25 + 3 * 3.9019
    intervals = [fit.interval_ms(fit.reduced_variate(50)) for fit in map(fit_gumbel, samples)]
    # Three standard errors of a share of 600.
    assert np.mean([low < truth < high for low, high in intervals]) == pytest.approx(0.95, abs=0.027)


def test_a_storm_with_a_lull_counts_once():
    speeds = np.zeros(300)
    speeds[[10, 40, 80, 128, 250]] = 21, 25, 22, 23, 19
    times = START + np.arange(300) * 3600 * SECOND
    assert storm_peaks(times, speeds, 20, 48 * 3600).tolist() == [40, 128]


@given(seeds)
def test_regressions_match_their_definitions(seed):
    x, y = scattered(seed)
    axis = np.linalg.svd(np.column_stack([x - x.mean(), y - y.mean()]), full_matrices=False).Vh[0]
    slopes = {
        "least-squares": np.polyfit(x, y, 1)[0],
        "orthogonal": axis[1] / axis[0],
        "variance-ratio": y.std() / x.std(),
    }
    for method, slope in slopes.items():
        lines = fit_lines(x, y, method)
        assert (lines.slope[-1], lines.offset_ms[-1]) == pytest.approx((slope, y.mean() - slope * x.mean()))


@given(seeds, st.sampled_from(METHODS))
def test_no_prediction_is_negative_and_a_thin_sector_takes_the_all_sector_line(seed, method):
    x, y = scattered(seed)
    sector = (np.arange(x.size) < 10).astype(np.int64)
    lines = fit_lines(x + 3, y, method, sector, 3)
    assert lines.own.tolist() == [True, False, False, True]
    assert lines.slope[1] == lines.slope[2] == fit_lines(x + 3, y, method).slope[-1]
    assert lines.predict(x, sector).min() == 0


def test_held_out_blocks_are_really_held_out():
    x, y = scattered(0)
    y[:100] *= 1.5
    blocks = np.arange(600).reshape(6, 100)
    guesses = [
        np.polyval(np.polyfit(np.delete(x, rows), np.delete(y, rows), 1), x[rows]).clip(0) for rows in blocks
    ]
    score = held_out_score(x, y, "least-squares")
    assert score.power_error == pytest.approx(np.sum(np.power(guesses, 3)) / np.sum(y**3) - 1)
    assert score.mean_scatter == pytest.approx(
        np.sqrt(np.mean((np.mean(guesses, axis=1) / y[blocks].mean(axis=1) - 1) ** 2))
    )


def test_common_steps_start_with_the_coarser_series_and_need_their_coverage():
    speeds = np.arange(24.0)
    speeds[10] = np.nan
    site = Series(START + np.arange(24) * 600 * SECOND, 600, speeds)
    reference = Series(START + (1800 + np.arange(5) * 3600) * SECOND, 3600, np.arange(5.0))
    ours, theirs = pair(site, reference, 0, 0.9)
    assert (ours.speed_ms.tolist(), theirs.speed_ms.tolist()) == ([5.5, 17.5], [0, 2])


@given(st.floats(0.7, 1.4))
def test_density_moves_the_curve_but_not_the_cut_out(density):
    curve = PowerCurve("T", (3.0, 12.0, 24.75, 25.0), (0.0, 900.0, 900.0, 0.0), 900.0, cut_out_ms=25.0)
    expected = [0, 100 * (8 * (density / 1.225) ** (1 / 3) - 3), 900, 0]
    np.testing.assert_allclose(curve.power_kw(np.array([1, 8, 24.99, 25.01]), density), expected)


@pytest.mark.parametrize(
    ("speeds", "powers", "stops_at_ms"),
    [
        ((3, 9, 16), (0, 5, 9), 25),
        ((3, 9, 30), (0, 5, 9), 30),
        ((3, 9, 20, 21, 40), (0, 5, 9, 0, 0), 20),
        ((3, 9, 22, 28), (0, 5, 9, 0), 28),
    ],
)
def test_the_cut_out_of_a_curve_that_states_none(speeds, powers, stops_at_ms):
    assert PowerCurve("T", speeds, powers, 9).stops_at_ms == stops_at_ms


@given(st.floats(0.001, 1))
def test_speeds_spread_over_a_class_stay_in_it_and_keep_its_mean(position):
    speeds = spread_classes(np.array([4.0, 6.0]), np.array([4 + 2 * position]))
    assert speeds.mean() == pytest.approx(4 + 2 * position)
    assert 4 <= speeds.min() <= speeds.max() <= 6 + 1e-9


@given(st.floats(-10, 1e4), st.floats(0, 3))
def test_a_surer_yield_is_never_higher(p50, sigma):
    assert exceeded(p50, sigma, 0.99) <= exceeded(p50, sigma, 0.9) <= exceeded(p50, sigma, 0.5) == p50
