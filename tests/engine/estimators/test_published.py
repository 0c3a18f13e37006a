import numpy as np
import pytest

from tests.engine.estimators.slow import fitted
from windapp.engine.distributions.weibull import Weibull
from windapp.engine.estimators.catalogue import METHODS
from windapp.engine.estimators.entropy import from_moments
from windapp.engine.fitting.derived import power_density_wm2, wind_class
from windapp.engine.fitting.fits import FitOptions, fit_tally
from windapp.engine.fitting.heights import weibull_at_height
from windapp.engine.fitting.scores import ks_critical
from windapp.engine.tally.classed import tally_of_classes

# Kidmo et al. (2015), Table 3.
GAROUA = tally_of_classes(
    np.arange(12.0),
    np.array([[11866, 20430, 11809, 5303, 2071, 735, 243, 72, 32, 6, 1]]),
    np.array([[0.686, 1.471, 2.440, 3.427, 4.421, 5.416, 6.409, 7.393, 8.491, 9.332, 10.467]]),
)


def with_moments(mean, std):
    shape = np.tile([-1.0, -0.5, 0.0, 0.25, 1.25], 20)
    return mean + std * shape / shape.std(ddof=1)


def garoua(method):
    return fit_tally(GAROUA, METHODS[method], "all", FitOptions())[0]


# Salami et al. (2018), Tables 3 to 6: Lomé and Ouagadougou, each all, odd and even.
@pytest.mark.parametrize(
    ("mean", "std", "k", "c_justus", "c_lysen"),
    [
        (3.52870, 2.02964, 1.82327, 3.97037, 3.97318),
        (3.52034, 2.03017, 1.81807, 3.96046, 3.96328),
        (3.53756, 2.02906, 1.82882, 3.98088, 3.98368),
        (2.99562, 1.66267, 1.89527, 3.37560, 3.37781),
        (3.06272, 1.63272, 1.98012, 3.45524, 3.45727),
        (2.92961, 1.68904, 1.81861, 3.29592, 3.29826),
    ],
)
def test_empirical_methods_match_salami(mean, std, k, c_justus, c_lysen):
    justus, lysen = (fitted(with_moments(mean, std), method) for method in ("emj", "eml"))
    # Inputs and results are both printed to five decimals.
    assert (justus.k, justus.c, lysen.k, lysen.c) == pytest.approx((k, c_justus, k, c_lysen), abs=2e-5)


@pytest.mark.parametrize(
    ("mean", "std", "k", "c", "tolerance"),
    [(2.99562, 1.66267, 1.87126, 3.37404, 1e-4), (1.915, 1.168, 1.6866, 2.1453, 1e-3)],
    ids=["Ouagadougou", "Garoua"],
)
def test_moments_match_print(mean, std, k, c, tolerance):
    fit = fitted(with_moments(mean, std), "mom")
    assert (fit.k, fit.c) == pytest.approx((k, c), abs=tolerance)


def test_garoua_table_gives_kidmos_fits():
    fit = garoua("mmlm")
    assert (fit.k, fit.c) == pytest.approx((1.8084, 2.1688), abs=1e-4)
    assert (fit.k, fit.c) == pytest.approx((1.8114, 2.1678), abs=4e-3)  # as printed, from unrounded means
    assert garoua("gm").c == pytest.approx(2.174, abs=1e-3)
    assert garoua("mma").reason == "Not defined for a mean speed under 2 m/s."


def test_garoua_scored_at_class_edges_ranks_likelihood_and_justus_above_pattern_factor():
    rmse = {method: garoua(method).scores["rmse"] for method in ("mlm", "emj", "epf")}
    assert max(rmse["mlm"], rmse["emj"]) < rmse["epf"] < 0.02  # the half-class shift would give 0.059


def test_garoua_derived_figures_match_kidmo():
    weibull = Weibull(1.6245, 2.1389)
    power_wm2 = power_density_wm2(weibull.raw_moment(3), 1.196)
    assert (weibull.most_probable_ms, weibull.most_energetic_ms) == pytest.approx((1.187, 3.505), abs=1e-3)
    assert (weibull.mean_ms, power_wm2) == pytest.approx((1.915, 10.208), abs=2e-3)
    assert wind_class(power_wm2, 10) == 1
    scales = [weibull_at_height(weibull, 10, height).c for height in (20, 30)]
    assert scales == pytest.approx([2.6389, 2.9840], abs=1e-4)
    assert ks_critical(0.6863 / 11**0.5, 11) == pytest.approx(0.7671, abs=1e-4)


def test_entropy_multipliers_match_otunla():
    found = from_moments(np.array([[2.33726336, 5.82583118, 15.30430263]]), np.array([8.0]))
    assert found.multipliers[0] == pytest.approx([7.570265, -5.892610, 1.127839, 0.035532], abs=2e-5)
