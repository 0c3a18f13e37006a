from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate, stats

from windapp.engine.distributions.classical import Gamma, Gumbel, Lognormal
from windapp.engine.distributions.entropy import MaximumEntropy
from windapp.engine.distributions.weibull import Weibull, WeibullMixture

SPEEDS = np.array([-1, 0.3, 2, 5.5, 11, 40])
BELL = stats.truncnorm(-2.5, 3.5, loc=5, scale=2)
PAIRS = [
    (Weibull(1.7, 6.0), stats.weibull_min(1.7, scale=6)),
    (Weibull(0.9, 3.0), stats.weibull_min(0.9, scale=3)),
    (WeibullMixture(0.3, 2.0, 6.0, 2.0, 6.0), stats.weibull_min(2, scale=6)),
    (Gamma(3.0, 2.0), stats.gamma(3, scale=2)),
    (Lognormal(1.5, 0.4), stats.lognorm(0.4, scale=np.exp(1.5))),
    (Gumbel(8.0, 2.0), stats.gumbel_r(8, 2)),
    (MaximumEntropy(np.array([-BELL.logpdf(0), -5 / 4, 1 / 8]), 12.0), BELL),
]


@pytest.mark.parametrize(("ours", "theirs"), PAIRS)
def test_distributions_agree_with_scipy(ours, theirs):
    assert ours.pdf(SPEEDS) == pytest.approx(theirs.pdf(SPEEDS), abs=1e-10)
    assert ours.cdf(SPEEDS) == pytest.approx(theirs.cdf(SPEEDS), abs=1e-10)
    assert ours.cdf(2.0) == pytest.approx(theirs.cdf(2.0), abs=1e-10)
    mean, variance, skewness, excess = theirs.stats("mvsk")
    found = (ours.mean_ms, ours.std_ms**2, ours.skewness, ours.kurtosis)
    assert found == pytest.approx((mean, variance, skewness, excess + 3), rel=1e-7)
    assert ours.quantile(np.array([0.1, 0.99])) == pytest.approx(theirs.ppf([0.1, 0.99]), abs=1e-3)
    grid = np.linspace(1e-9, 30, 30_001)
    peaks = grid[[np.argmax(theirs.pdf(grid)), np.argmax(grid**3 * theirs.pdf(grid))]]
    assert (ours.most_probable_ms, ours.most_energetic_ms) == pytest.approx(peaks, abs=0.01)


@pytest.mark.parametrize("plain", [pair[0] for pair in PAIRS] + [WeibullMixture(0.3, 2.0, 3.0, 4.0, 10.0)])
def test_calms_take_their_share_from_everything(plain):
    hybrid = replace(plain, calm_share=0.25)
    assert hybrid.cdf(0) == pytest.approx(0.25)
    assert hybrid.cdf(7) == pytest.approx(0.25 + integrate.quad(hybrid.pdf, 0, 7)[0])
    cube = integrate.quad(lambda v: v**3 * hybrid.pdf(v), 0, 200, points=[12])[0]
    assert hybrid.raw_moment(3) == pytest.approx(cube) == pytest.approx(0.75 * plain.raw_moment(3))


def test_gumbels_negative_speeds_count_as_calm():
    expected = stats.gumbel_r(1, 2).expect(lambda v: v**3, lb=0)
    assert Gumbel(1.0, 2.0).raw_moment(3) == pytest.approx(expected)
