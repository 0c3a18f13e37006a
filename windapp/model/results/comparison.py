"""Every open dataset, side by side. A dataset that fails gives its reason and stops no other."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from windapp.base.arrays import Floats
from windapp.base.errors import WindappError
from windapp.base.notes import Note
from windapp.engine.distributions.weibull import Weibull
from windapp.engine.fitting.derived import power_density_wm2
from windapp.engine.fitting.fits import Fit, fit_tally
from windapp.engine.fitting.study import Periods, Study
from windapp.engine.record.calendar import MONTH_NAMES
from windapp.engine.tally.periods import WHOLE
from windapp.engine.tally.tally import Tally
from windapp.model.analysis import Analysis, cached
from windapp.model.results.fit.study import fit_options, study
from windapp.model.results.fit.tallies import period_kinds, periods, periods_of, sample_of, source
from windapp.model.results.patterns import leading_weibull, spread
from windapp.model.results.site.air import AirDensity, air_density, air_density_at
from windapp.model.results.site.energy import Yield, energy_yield
from windapp.model.results.site.height import at_height, carried, carry_speeds, shear_rule
from windapp.model.results.wind import wind


@dataclass(frozen=True, eq=False)
class SiteWind:
    """One site's wind at the height at which it is compared."""

    height_m: float
    tally: Tally  # of the whole record
    count: float  # of the readings; infinite for a table of shares
    months: Periods | None
    air: AirDensity
    span: tuple[np.datetime64, np.datetime64] | None  # of the first and the last valid value
    notes: tuple[Note, ...]
    shear: str = ""  # what carried it to this height, if anything did

    @property
    def mean_ms(self) -> float:
        return float(self.tally.mean_ms[0])

    @property
    def power_wm2(self) -> float:
        return float(power_density_wm2(self.tally.mean_cube[0], self.air.mean_kgm3))

    @property
    def monthly_means_ms(self) -> Floats:
        if self.months is None:
            return np.full(12, np.nan)
        return spread(self.months, MONTH_NAMES, self.months.tally.mean_ms)


@dataclass(frozen=True, eq=False)
class ComparedSite:
    position: int  # among the open datasets, which fixes its colour
    analysis: Analysis
    wind: SiteWind | None = None
    weibull: Fit | None = None
    energy: Yield | None = None
    reason: str = ""  # why there is no wind, or no Weibull
    energy_reason: str = ""
    rank: int | None = None


class SiteStudy(NamedTuple):
    analysis: Analysis
    whole: Study | None
    months: Study | None
    reason: str


@cached
def site_wind(analysis: Analysis) -> SiteWind:
    height_m, own, whole = analysis.settings.common_height_m, source(analysis), periods(analysis, WHOLE).tally
    count, span = float(whole.count[0]), _span(analysis)
    if height_m is None or height_m == own.height_m:
        months = periods(analysis, "month") if "month" in period_kinds(analysis) else None
        return SiteWind(own.height_m, whole, count, months, air_density(analysis), span, own.notes)
    if analysis.record.table is not None:
        series = at_height(analysis, height_m)
    else:
        # From the anemometer's height in one step, even if the other pages describe the hub's.
        basis = "long-term" if analysis.settings.wind_basis.startswith("long-term") else "measured"
        plain = analysis if basis == analysis.settings.wind_basis else analysis.supposing(wind_basis=basis)
        series = carried(analysis, wind(plain), height_m)
    readings = sample_of(analysis, series)
    months = None if series.times is None else periods_of(analysis, series, readings, "month")
    air, shear = air_density_at(analysis, height_m), shear_rule(analysis).text
    return SiteWind(height_m, readings.whole, count, months, air, span, series.notes, shear)


def _span(analysis: Analysis) -> tuple[np.datetime64, np.datetime64] | None:
    series = wind(analysis) if analysis.record.table is None else None
    if series is None or series.times is None:
        return None
    valid = np.isfinite(series.speed_ms)
    return series.times[valid.argmax()], series.times[-1 - valid[::-1].argmax()]


@cached
def site_weibull(analysis: Analysis) -> Fit:
    """By the method that suits the record as it stands."""
    fit, compared, own_m = leading_weibull(analysis), site_wind(analysis), source(analysis).height_m
    weibull = fit.distribution
    if compared.height_m == own_m or not isinstance(weibull, Weibull):
        return fit
    if shear_rule(analysis).by is None:
        # Each such rule is of the form a v^b, which turns one Weibull exactly into another.
        c, doubled = carry_speeds(analysis, np.array([1.0, 2.0]) * weibull.c, own_m, compared.height_m)
        return replace(fit, distribution=replace(weibull, k=weibull.k / np.log2(doubled / c), c=c))
    refit = fit_tally(compared.tally, fit.method, fit.subset, fit_options(analysis, fit.method))[0]
    if not isinstance(refit, Fit):
        raise WindappError(f"{refit.label}: {refit.reason}")
    return refit


def compared_datasets(analysis: Analysis) -> dict[int, Analysis]:
    """By position among the open datasets: those that the user chose, or else all but the references."""
    datasets, chosen = dict(enumerate(analysis.datasets())), analysis.settings.compared_datasets
    references = {each.settings.reference for each in datasets.values()}
    return (
        {at: each for at, each in datasets.items() if each.dataset_id in chosen}
        or {at: each for at, each in datasets.items() if each.dataset_id not in references}
        or datasets
    )


def compared_sites(analysis: Analysis, *, with_energy: bool = True) -> list[ComparedSite]:
    """Best first, then those without a rank. Yields are worked out only where a hub height is set."""
    wanted = with_energy and analysis.settings.hub_height_m is not None
    sites = [_compared(position, each, wanted) for position, each in compared_datasets(analysis).items()]
    basis = ranking_basis(analysis)
    if basis == "energy" and not with_energy:
        basis = "power"
    merits = [_merit(site, basis) for site in sites]
    ranked = [
        site
        if merit is None
        else replace(site, rank=1 + sum(other > merit for other in merits if other is not None))
        for site, merit in zip(sites, merits, strict=True)
    ]
    return sorted(ranked, key=lambda site: site.rank or len(sites) + 1)


def ranking_basis(analysis: Analysis) -> str:
    wanted = analysis.settings.rank_sites_by or "energy"
    return "power" if wanted == "energy" and analysis.settings.hub_height_m is None else wanted


def _merit(site: ComparedSite, basis: str) -> float | None:
    if basis == "energy":
        return site.energy.net_mwh if site.energy else None
    if site.wind is None:
        return None
    return site.wind.mean_ms if basis == "mean" else site.wind.power_wm2


def _compared(position: int, analysis: Analysis, with_energy: bool) -> ComparedSite:
    site = ComparedSite(position, analysis)
    try:
        site = replace(site, wind=site_wind(analysis))
        site = replace(site, weibull=site_weibull(analysis))
    except WindappError as error:
        site = replace(site, reason=str(error))
    try:
        return replace(site, energy=energy_yield(analysis)) if with_energy else site
    except WindappError as error:
        return replace(site, energy_reason=str(error))


def site_studies(analysis: Analysis) -> list[SiteStudy]:
    """The chosen methods on each dataset at its own height, in the order in which they were opened."""
    return [_site_study(each) for each in compared_datasets(analysis).values()]


def _site_study(analysis: Analysis) -> SiteStudy:
    try:
        months = study(analysis, "month") if "month" in period_kinds(analysis) else None
        return SiteStudy(analysis, study(analysis, WHOLE), months, "")
    except WindappError as error:
        return SiteStudy(analysis, None, None, str(error))
