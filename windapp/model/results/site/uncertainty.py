"""How sure a yield is, and the yields that are exceeded with a given probability."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from windapp.base.notes import Action, Note, warning
from windapp.engine.record.calendar import HOUR_S
from windapp.engine.site.energy import exceeded
from windapp.model.analysis import Analysis, cached
from windapp.model.results.record.wording import counted
from windapp.model.results.site.base import site_wind, years_of_data
from windapp.model.results.site.climate import climate
from windapp.model.results.site.energy import energy_yield
from windapp.model.results.site.height import shear_rule
from windapp.model.results.site.reference import concurrent
from windapp.model.settings import Settings, declaration

HORIZONS_YEARS = (1, 10, 20)
LEVELS = (50, 75, 90, 99)

_ROUGH_SIGMA = 0.3
_MAST_STEP_S = HOUR_S // 6
_MAST, _STATION = 0.025, 0.08
_MEASURED_EXPONENT, _GIVEN_EXPONENT = 0.04, 0.08


class Source(NamedTuple):
    """One standard deviation, as a share."""

    label: str
    of_speed: float | None  # None for one that is given in energy
    of_energy: float
    basis: str


@dataclass(frozen=True, eq=False)
class Uncertainty:
    p50_mwh: float
    sources: tuple[Source, ...]  # all but the years ahead
    year_to_year: float  # of one year's mean speed
    sensitivity: float

    def ahead(self, years: int) -> Source:
        of_speed = self.year_to_year / math.sqrt(years)
        basis = f"{self.year_to_year:.1%} a year, over {counted(years, 'year')}"
        return Source("Years ahead", of_speed, of_speed * abs(self.sensitivity), basis)

    def sigma(self, years: int) -> float:
        """Of the mean yield over the `years` ahead."""
        return math.hypot(*(source.of_energy for source in (*self.sources, self.ahead(years))))

    def exceeded_mwh(self, level_pct: float, years: int) -> float:
        return exceeded(self.p50_mwh, self.sigma(years), level_pct / 100)

    def warnings(self, years: int) -> tuple[Note, ...]:
        """What must be said beside a P90."""
        if self.sigma(years) <= _ROUGH_SIGMA:
            return ()
        largest = max((*self.sources, self.ahead(years)), key=lambda source: source.of_energy)
        text = (
            f"The yield is uncertain by {self.sigma(years):.0%}, so P90 and P99 are only rough. "
            f"The largest source is “{largest.label}”."
        )
        return (warning(text, Action("See the uncertainty", page="uncertainty")),)


@cached
def uncertainty(analysis: Analysis) -> Uncertainty:
    result = energy_yield(analysis)
    return uncertainty_of(analysis, result.net_mwh, result.sensitivity, result.hub_height_m)


def years_behind(analysis: Analysis) -> float | None:
    """The reference's years, or else the measured ones; None for a record without times."""
    series, correction = climate(analysis)
    return correction.years if correction else years_of_data(series)


def uncertainty_of(analysis: Analysis, net_mwh: float, sensitivity: float, height_m: float) -> Uncertainty:
    settings, own, correction = analysis.settings, site_wind(analysis), climate(analysis).correction
    yearly = settings.year_to_year_pct / 100

    def in_speed(setting: str, automatic: float = 0.0, basis: str = "") -> Source:
        given_pct = getattr(settings, setting)
        share = automatic if given_pct is None else given_pct / 100
        label = declaration(setting).label
        return Source(
            label,
            share,
            share * abs(sensitivity),
            basis if given_pct is None else _stated(setting, given_pct),
        )

    def in_energy(setting: str) -> Source:
        given_pct = getattr(settings, setting)
        return Source(declaration(setting).label, None, given_pct / 100, _stated(setting, given_pct))

    if own.step_s is not None and own.step_s <= _MAST_STEP_S:
        sources = [in_speed("uncertainty_measurement_pct", _MAST, "Default for a mast or lidar")]
    else:
        sources = [in_speed("uncertainty_measurement_pct", _STATION, "Default for a station, model or table")]
    if correction is not None:
        r2, shared_years = concurrent(analysis).r2, correction.concurrent_years
        unexplained = yearly * math.sqrt(max(1 - r2, 0) / shared_years)
        basis = f"r² {r2:.2f}, over {_years_text(shared_years)} in common"
        sources.append(in_speed("uncertainty_long_term_pct", unexplained, basis))

    counted_years = years_behind(analysis)
    years = settings.record_years or counted_years or 1.0
    basis = f"{yearly:.1%} a year, over {_years_text(years)}"
    basis += "" if settings.record_years or counted_years else " (assumed)"
    behind = yearly / math.sqrt(years)
    sources.append(Source("Years behind", behind, behind * abs(sensitivity), basis))

    error = _MEASURED_EXPONENT if shear_rule(analysis).is_measured else _GIVEN_EXPONENT
    basis = f"{error:g} in the exponent, from {own.height_m:g} m to {height_m:g} m"
    sources += [
        in_speed("uncertainty_height_pct", error * abs(math.log(height_m / own.height_m)), basis),
        in_speed("uncertainty_terrain_pct"),
        in_energy("uncertainty_power_curve_pct"),
        in_energy("uncertainty_losses_pct"),
    ]
    return Uncertainty(net_mwh, tuple(sources), yearly, sensitivity)


def _stated(setting: str, value: float) -> str:
    return "Default" if value == Settings.model_fields[setting].default else "Your value"


def _years_text(years: float) -> str:
    return counted(years, "year") if years >= 1 else f"{years:.2g} years"
