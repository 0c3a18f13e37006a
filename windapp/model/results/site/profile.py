"""Mean speeds at the measurement height, at the hub and in between. Each month counts by its length."""

import numpy as np

from windapp.base.arrays import Floats
from windapp.base.notes import Note
from windapp.model.analysis import Analysis, cached
from windapp.model.results.site.base import site_wind, year_mean_ms, year_shares
from windapp.model.results.site.climate import assessed_wind
from windapp.model.results.site.height import at_height, carry_speeds, hub_height_m, shear_rule

_HEIGHTS = 40
_CLASS_WIDTH_MS = 0.05


@cached
def measured_mean_ms(analysis: Analysis) -> float:
    return year_mean_ms(site_wind(analysis))


@cached
def hub_mean(analysis: Analysis, *, long_term: bool) -> tuple[float, tuple[Note, ...]]:
    """With the notes of that wind. `long_term` holds only where there is a reference."""
    series = (assessed_wind if long_term else at_height)(analysis, hub_height_m(analysis))
    return year_mean_ms(series), series.notes


def carried_means(analysis: Analysis) -> tuple[Floats, Floats]:
    """Heights from near the ground to above the hub, and the mean speed at each by the overall shear."""
    own_m = site_wind(analysis).height_m
    low_m, top_m = sorted((own_m, analysis.settings.hub_height_m or max(own_m, 50.0)))
    heights_m = np.linspace(
        max(low_m / 4, 2 * (shear_rule(analysis).roughness_m or 0)), top_m * 1.15, _HEIGHTS
    )
    speeds_ms, shares = _classes(analysis)
    return heights_m, np.array([carry_speeds(analysis, speeds_ms, own_m, z) @ shares for z in heights_m])


@cached
def _classes(analysis: Analysis) -> tuple[Floats, Floats]:
    """The means and shares of narrow classes, which are carried far faster than the rows."""
    series = site_wind(analysis)
    speeds_ms, shares = np.nan_to_num(series.speed_ms), year_shares(series)
    index = np.ceil(np.clip(speeds_ms, 0, 100) / _CLASS_WIDTH_MS).astype(np.int64)
    totals, sums = (np.bincount(index, terms).astype(np.float64) for terms in (shares, shares * speeds_ms))
    held = totals > 0
    return sums[held] / totals[held], totals[held]
