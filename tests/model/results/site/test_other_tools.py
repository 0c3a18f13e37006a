"""The demo mast, cleaned by its publishers' list, against brightwind 2.7.0, windkit 2.2.0 and SciPy.

Their figures have six decimals, so 1e-6 is rounding alone. A wider tolerance gives its reason.
"""

import numpy as np
import pytest

from tests.cleaned_mast import cleaned_mast
from tests.support import analysis_of, example
from windapp.engine.sectors import sector_index
from windapp.engine.site.air import moist_air_density
from windapp.model.results.fit.study import whole_fits
from windapp.model.results.record.clean import clean_values
from windapp.model.results.record.coverage import calendar_means
from windapp.model.results.site.air import air_density_at
from windapp.model.results.site.long_term import long_term
from windapp.model.results.site.reference import concurrent, lag_scan
from windapp.model.results.site.shear import measured_shear
from windapp.model.results.site.turbulence import turbulence
from windapp.model.results.wind import wind


def printed(expected, tolerance=1e-6):
    return pytest.approx(expected, abs=tolerance)


@pytest.fixture(scope="module")
def mast():
    return cleaned_mast(example("reanalysis"), reference="B", reference_lag_h=0, direction_channel="Dir78mS")


def test_raw_and_cleaned_mean(mast):
    assert wind(analysis_of(example("mast"), automatic_flags=False)).speed_ms.mean() == printed(7.498665)
    assert np.nanmean(wind(mast).speed_ms) == printed(7.518636)
    assert np.isfinite(wind(mast).speed_ms).sum() == 95_180


def test_mean_of_monthly_means(mast):
    assert calendar_means(mast).equal_weights_ms == printed(7.575777)


@pytest.mark.parametrize(
    ("method", "k", "c", "tolerance"),
    [
        ("mlm", 1.93927, 8.45820, 1e-4),  # SciPy's simplex search stops at 1e-4
        ("wasp", 1.996339, 8.513228, 3e-6),
    ],
)
def test_weibull(mast, method, k, c, tolerance):
    (fit,) = whole_fits(mast.supposing(methods=(method,)))
    assert (fit.k, fit.c) == printed((k, c), tolerance)


def test_shear_takes_the_north_booms_by_itself(mast):
    shear = measured_shear(mast)
    assert (shear.channels, shear.steps) == (("Spd40mN", "Spd60mN", "Spd80mN"), 79_514)
    assert (shear.exponent, shear.roughness_m) == printed((0.143429, 0.054854))


def test_turbulence_at_15(mast):
    found = turbulence(mast)
    assert found.by_speed.counts[15] == 1933
    assert found.mean_at_15 == printed(0.122358)
    assert found.percentile_90_at_15 == printed(0.161577)


def test_counts_in_twelve_sectors(mast):
    sector = sector_index(wind(mast).direction_deg, 12)
    expected = [2677, 4763, 3767, 4514, 4670, 2616, 10251, 14938, 9731, 11233, 8565, 2458]
    assert np.bincount(sector[sector >= 0]).tolist() == expected


def test_mean_air_density(mast):
    readings = (clean_values(mast, name) for name in ("T2m", "P2m", "RH2m"))
    assert np.nanmean(moist_air_density(*readings)) == printed(1.180507)
    # brightwind keeps the reading of 592 hPa, which is 0.45 kg/m³ too low: 5e-6 in a mean of 95,625.
    assert air_density_at(mast, 2).mean_kgm3 == printed(1.180507 + 5e-6, 2e-6)


@pytest.mark.parametrize(
    ("method", "slope", "offset_ms", "tolerance"),
    [
        ("least-squares", 0.989217, -0.036162, 1e-6),
        ("orthogonal", 1.178287, -1.481934, 1e-4),  # brightwind iterates and stops; ours is the closed form
        ("variance-ratio", 1.151544, -1.277438, 1e-6),
    ],
)
def test_hourly_regressions(mast, method, slope, offset_ms, tolerance):
    lines = long_term(mast.supposing(long_term_method=method)).lines
    assert (lines.slope[-1], lines.offset_ms[-1]) == printed((slope, offset_ms), tolerance)
    assert (concurrent(mast).r2, lines.counts[-1]) == printed((0.737941, 12_369))


def test_the_reference_fits_best_an_hour_or_two_later(mast):
    assert lag_scan(mast).best_h in (1, 2)
    assert np.nanmax(lag_scan(mast).r2) == printed(0.759, 1e-3)
