import numpy as np
import pytest
from scipy import integrate, optimize, stats

from tests.engine.estimators import slow
from tests.engine.estimators.slow import airport, draws, fitted
from windapp.engine.estimators.catalogue import METHODS, PRESETS
from windapp.model.settings import validated

PLAIN = ("gm", "emj", "eml", "epf", "mom", "mlm", "mmlm", "mma", "eem", "lm", "pwmbp", "wasp", "rayleigh")
KNOT = 1852 / 3600


def with_calms(rows):
    speeds = draws(1.9, 6, rows)
    return np.where(speeds < 0.9, 0, speeds)


@pytest.mark.parametrize("subset", ["all", "odd", "even"])
@pytest.mark.parametrize("method", PLAIN)
def test_weibull_estimators_follow_their_definitions(method, subset):
    speeds = draws(2.1, 7, 900)
    kept = speeds if subset == "all" else speeds[speeds.astype(int) % 2 == (subset == "odd")]
    fit = fitted(speeds, method, subset)
    assert (fit.k, fit.c) == pytest.approx(getattr(slow, method)(kept), rel=1e-6)


@pytest.mark.parametrize("method", sorted(set(PLAIN) - {"eem"}))
def test_calm_treatments(method):
    speeds = with_calms(900)
    published, hybrid = fitted(speeds, method), fitted(speeds, method, hybrid=True)
    k, c = getattr(slow, method)(speeds[speeds > 0])
    assert (published.k, published.c) == pytest.approx(getattr(slow, method)(speeds), rel=1e-6)
    assert (hybrid.k, hybrid.c) == pytest.approx((k, c), rel=1e-6)
    windy = np.mean(speeds > 0)
    assert hybrid.distribution.raw_moment(3) == pytest.approx(windy * stats.weibull_min.moment(3, k, scale=c))
    assert hybrid.distribution.cdf(0) == pytest.approx(1 - windy)


# The error that narrow bins bring. Sampling error at this size is 4e-3.
BIN_ERROR = {"lm": 5e-4, "pwmbp": 5e-4}


@pytest.mark.parametrize("k", [0.8, 2, 8])
@pytest.mark.parametrize("method", PLAIN)
def test_narrow_bins_change_little(method, k):
    speeds = draws(k, 6, 40_000)
    fit = fitted(speeds, method)
    assert (fit.k, fit.c) == pytest.approx(getattr(slow, method)(speeds), rel=BIN_ERROR.get(method, 1e-6))


@pytest.mark.parametrize("digits", [1, 3, 12])
def test_likelihoods_agree_with_scipy(digits):
    speeds = draws(1.9, 5, 5000).round(digits)
    windy = speeds[speeds > 0]
    expected = {
        "mlm": stats.weibull_min.fit(windy, floc=0)[::2],
        "gamma": stats.gamma.fit(windy, floc=0)[::2],
        "lognormal": stats.norm.fit(np.log(windy)),
        "gumbel": stats.gumbel_r.fit(speeds),
    }
    for method, parameters in expected.items():
        found = [parameter.value for parameter in fitted(speeds, method).distribution.parameters]
        assert found == pytest.approx(parameters, abs=1e-4), method


def test_interval_likelihood_agrees_with_scipys_censored_fit():
    speeds = airport(draws(1.9, 4, 1500))
    ends = np.where(speeds[:, None] > 0, speeds[:, None] + [-KNOT / 2, KNOT / 2], [0, 2.5 * KNOT])
    k, _, c = stats.weibull_min.fit(stats.CensoredData(interval=ends), floc=0)
    fit = fitted(speeds, "iml")
    assert (fit.k, fit.c) == pytest.approx((k, c), abs=2e-4)  # where SciPy's simplex stops
    assert (fit.k, fit.c) == pytest.approx(slow.iml(*ends.T, None), rel=1e-6)


def test_interval_likelihood_undoes_airport_reporting():
    speeds = airport(draws(1.9, 4, 113_952))
    plain, interval = fitted(speeds, "mlm"), fitted(speeds, "iml")
    true_cube = stats.weibull_min.moment(3, 1.9, scale=4)
    assert (plain.k, plain.c) == pytest.approx((2.32, 4.40), abs=0.02)
    assert plain.distribution.raw_moment(3) / true_cube == pytest.approx(1.10, abs=0.015)
    assert (interval.k, interval.c) == pytest.approx((1.9, 4), abs=0.015)
    assert interval.distribution.raw_moment(3) / true_cube == pytest.approx(1, abs=0.01)
    assert interval.scores["rmse"] < 0.001  # so the class edges follow the rounding


def test_wind_atlas_does_not_jump_with_the_rounding():
    for c in np.linspace(6, 7, 5):
        assert fitted(draws(2, c, 50_000).round(), "wasp").k == pytest.approx(2, abs=0.04)


@pytest.mark.parametrize("order", [2, 3, 4, 5, 6])
def test_maximum_entropy_keeps_the_moments(order):
    speeds = with_calms(1000)
    found = fitted(speeds, "mep", order=order).distribution
    assert found.top_ms == np.floor(speeds.max()) + 1

    def moment(power):
        return integrate.quad(
            lambda v: v**power * np.exp(-np.polyval(found.multipliers[::-1], v)), 0, found.top_ms
        )[0]

    assert [moment(power) for power in range(order + 1)] == pytest.approx(
        [np.mean(speeds**power) for power in range(order + 1)], rel=1e-6
    )


def test_mixture_finds_two_regimes_and_the_greatest_likelihood():
    speeds = np.concatenate([draws(2.5, 3, 6000, 1), draws(4, 10, 14_000, 2)]).round(1)
    found = [parameter.value for parameter in fitted(speeds, "mix2").distribution.parameters]
    assert found == pytest.approx([0.3, 2.5, 3, 4, 10], rel=0.04)
    values, counts = np.unique(speeds, return_counts=True)

    def cost(parameters):
        share, k1, c1, k2, c2 = parameters
        ends = np.maximum(values + np.array([[-0.05], [0.05]]), 0)
        over = share * np.exp(-((ends / c1) ** k1)) + (1 - share) * np.exp(-((ends / c2) ** k2))
        return -counts @ np.log(over[0] - over[1])

    options = {"xatol": 1e-6, "fatol": 1e-8, "maxfev": 4000}
    best = optimize.minimize(cost, [0.3, 2.5, 3, 4, 10], method="Nelder-Mead", options=options)
    assert found == pytest.approx(best.x, rel=1e-3)


def test_presets_are_valid_settings_and_abbreviations_are_distinct():
    for preset in PRESETS:
        assert validated(preset.settings)["methods"] == preset.methods
    names = [
        method.abbreviation_for(subset) for method in METHODS.values() for subset in ("all", "odd", "even")
    ]
    assert len(set(names)) == 3 * 19
