from types import SimpleNamespace

import numpy as np
import pytest
from scipy import signal, stats

from tests.engine.estimators.slow import draws, fitted
from windapp.engine.distributions.weibull import Weibull
from windapp.engine.fitting.bootstrap import measured_intervals, resample
from windapp.engine.fitting.derived import wind_class
from windapp.engine.fitting.heights import speeds_at_height, weibull_at_height
from windapp.engine.fitting.indicators import indicators, regression, relative_errors, wins
from windapp.engine.fitting.ranking import ranks
from windapp.engine.fitting.recommend import recommend
from windapp.engine.tally.sample import Sample


def test_a_subset_is_scored_against_all_the_data():
    speeds = draws(2, 6, 800)
    fit = fitted(speeds, "emj", "odd")
    model = stats.weibull_min(fit.k, scale=fit.c)
    y = np.bincount(speeds.astype(int)) / len(speeds)
    x = np.diff(model.cdf(np.arange(len(y) + 1)))
    assert fit.scores == pytest.approx(
        {
            "rmse": np.sqrt(np.mean((y - x) ** 2)),
            "r2": 1 - np.sum((y - x) ** 2) / np.sum((y - y.mean()) ** 2),
            "r": stats.pearsonr(x, y).statistic,
            "chi2": np.sum((y - x) ** 2 / x),
            "ks": np.abs(np.cumsum(y - x)).max(),
            "mean_error": 100 * (model.mean() / speeds.mean() - 1),
            "std_error": 100 * (model.std() / speeds.std(ddof=1) - 1),
            "power_error": 100 * (model.moment(3) / np.mean(speeds**3) - 1),
        }
    )


def scored(rmse, power_error, key="any/all"):
    scores = {"rmse": rmse, "power_error": power_error}
    return SimpleNamespace(key=key, scores=scores, score=lambda name: np.array([scores[name]]))


def test_small_power_errors_tie_and_rmse_breaks_ties():
    fits = [scored(0.03, 0.0), scored(0.02, -0.4), scored(0.01, 9), scored(np.nan, np.nan), scored(0.04, 0.3)]
    np.testing.assert_equal(ranks(fits)[:, 0], [2, 1, 3, np.nan, 4])
    np.testing.assert_equal(ranks(fits, "power_error")[:, 0], [1, 3, 4, np.nan, 2])


def test_the_recommendation_follows_its_rule():
    off, good, interval = scored(0.01, 6), scored(0.02, 4), scored(0.024, -2, "iml/all")
    assert recommend([off, good, interval], 0.0, False) == (good, "power")
    assert recommend([off, good, interval], 0.02, False) == (interval, "interval")
    assert recommend([good, interval], 0.0, True).fit is interval
    assert recommend([good, scored(0.02, 5.1, "iml/all")], 0.2, True) == (good, "best")
    assert recommend([good, scored(0.03, 0, "iml/all")], 0.2, True).fit is good
    assert recommend([off, scored(0.02, 5.5)], 0.0, False) == (off, "best")


def test_indicators_of_a_case_worked_by_hand():
    measured, model = np.array([2.0, 4, 6, 9]), np.array([1.0, 4.2, 6.3, np.nan])
    found = indicators(measured, model)
    assert relative_errors(measured, model)[:3] == pytest.approx([50, -5, -5])
    rmse, r = (1.13 / 3) ** 0.5, stats.pearsonr(measured[:3], model[:3]).statistic
    assert found == pytest.approx((3, 2 / 3, 20, 0.5, rmse, 25 * rmse, r, 1 - 1.5 / 9.5))
    assert found.grade == "good"
    assert indicators(measured, np.full(4, np.nan)) is None
    assert wins(np.array([[1, 2, np.nan], [1, 3, 5.0]])).tolist() == [2, 2]


def test_regression_agrees_with_scipy():
    x, y = draws(2, 5, 20, 1), draws(2, 5, 20, 2)
    assert regression(x, y) == pytest.approx(stats.linregress(x, y)[:3])
    assert regression(np.full(20, 2.0), y) is None


def test_wind_classes_at_the_tabled_heights_and_between():
    cases = [(99, 10), (100, 10), (399, 10), (401, 10), (330, 30), (799, 50), (260, 100), (280, 100)]
    assert [wind_class(*case) for case in cases] == [1, 2, 6, 7, 4, 6, 1, 2]


def test_justus_by_value_and_by_parameters():
    moved = speeds_at_height(np.array([0, np.nan, 1, np.e]), 10, 100)
    np.testing.assert_allclose(moved, [0, np.nan, 10**0.37, np.e * 10**0.282])
    # A power of a Weibull variable is Weibull, so the two rules must agree.
    expected = weibull_at_height(Weibull(2.0, 5.0), 40, 90)
    speeds = np.array([2.0, 5, 9])
    assert expected.cdf(speeds_at_height(speeds, 40, 90)) == pytest.approx(Weibull(2.0, 5.0).cdf(speeds))


def test_intervals_allow_for_correlated_readings():
    hours, memory, covered, widths = 8760, 0.95, 0, []
    times = np.datetime64("2020-01-01", "s") + 3600 * np.arange(hours)
    for seed in range(40):
        noise = np.random.default_rng(seed).normal(size=hours)
        speeds = (10 + signal.lfilter([2 * (1 - memory**2) ** 0.5], [1, -memory], noise)).round(1)
        low, high = measured_intervals(resample(Sample(speeds), times, speeds > -1).tally).mean_ms
        covered += low < 10 < high
        widths.append(high - low)
    independent = 2 * 1.96 * 2 / hours**0.5
    # The closed form for the mean of a first-order autoregression, six times the independent width.
    assert np.mean(widths) == pytest.approx(independent * ((1 + memory) / (1 - memory)) ** 0.5, rel=0.12)
    assert covered >= 34
    assert resample(Sample(speeds), times, np.arange(hours) < 100) is None
