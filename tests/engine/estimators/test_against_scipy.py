"""Likelihood on narrow bins against SciPy on every reading."""

import numpy as np
import pytest
from scipy.optimize import minimize
from scipy.stats import weibull_min

import windapp
from tests.support import analysis_of, sample
from windapp.formats.opening import read_record
from windapp.model.results.fit.confidence import confidence


@pytest.mark.parametrize("k", [0.8, 2, 8])
def test_interval_likelihood_on_unrounded_speeds_is_plain_likelihood(k):
    speeds = 6 * np.random.default_rng(0).weibull(k, 20_000)
    shape, _, scale = weibull_min.fit(speeds, floc=0)
    fit = windapp.fit(speeds, "iml")
    assert (fit.k, fit.c) == pytest.approx((shape, scale), rel=1e-3)


def test_the_mixture_on_unrounded_speeds_is_that_of_plain_likelihood():
    rng = np.random.default_rng(0)
    speeds = np.where(rng.random(8000) < 0.4, 3 * rng.weibull(2.5, 8000), 10 * rng.weibull(4, 8000))

    def misfit(trial):
        share, k1, c1, k2, c2 = trial
        first, second = weibull_min.pdf(speeds, k1, scale=c1), weibull_min.pdf(speeds, k2, scale=c2)
        return -np.log(share * first + (1 - share) * second).mean()

    expected = minimize(misfit, [0.4, 2.5, 3, 4, 10], method="BFGS").x
    assert list(windapp.fit(speeds, "mix2").parameters.values()) == pytest.approx(expected, rel=3e-3)


@pytest.mark.parametrize("digits", [1, 12])
def test_likelihood_leaves_out_the_calms(digits):
    speeds = (6 * np.random.default_rng(0).weibull(2, 20_000)).round(digits)
    speeds[speeds < 2] = 0
    shape, _, scale = weibull_min.fit(speeds[speeds > 0], floc=0)
    fit = windapp.fit(speeds, "mlm")
    assert (fit.k, fit.c) == pytest.approx((shape, scale), rel=1e-4)


def test_a_regime_on_a_sensor_floor_gives_the_mixture_no_endless_tail():
    record = read_record([sample("mast/nrg_sdr_campaign/st_marys_alaska_nrg_sdr_daily.tar.gz")])
    found = confidence(analysis_of(record), "whole", 0, frozenset(["mix2/all"]))
    interval = found.fitted["mix2/all"].mean_cube
    assert interval is None or interval == pytest.approx(found.measured.mean_cube, rel=0.05)
