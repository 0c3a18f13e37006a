"""The yield under other choices: from each fitted distribution, and of other turbines and hub heights."""

from typing import NamedTuple

from windapp.base.errors import WindappError
from windapp.base.notes import Note
from windapp.base.progress import checkpoint
from windapp.engine.fitting.fits import Fit
from windapp.engine.site.energy import YEAR_H, annual_mwh, fine_classes
from windapp.engine.site.power_curve import PowerCurve
from windapp.formats.turbines.bundled import bundled_turbines
from windapp.model.analysis import Analysis, cached
from windapp.model.results.fit.study import whole_fits
from windapp.model.results.site.base import site_wind, warnings_of
from windapp.model.results.site.climate import climate
from windapp.model.results.site.energy import (
    blades_strike,
    curve_warnings,
    energy_yield,
    hub_wind,
    net_of,
    sensitivity,
)
from windapp.model.results.site.height import carry_speeds, shear_rule
from windapp.model.results.site.turbines import turbines
from windapp.model.results.site.uncertainty import uncertainty_of

_NEIGHBOURS = 2
_MOST_HEIGHTS = 12


class FitYield(NamedTuple):
    fit: Fit
    gross_mwh: float


class FitYields(NamedTuple):
    fitted_at_m: float
    rows: tuple[FitYield, ...]  # best fit first


class Option(NamedTuple):
    """A turbine on a tower. Its figures are None where there is a `reason`."""

    turbine: PowerCurve
    hub_height_m: float
    mean_ms: float | None = None
    gross_mwh: float | None = None
    net_mwh: float | None = None
    capacity_factor: float | None = None
    p90_mwh: float | None = None
    reason: str = ""
    notes: tuple[Note, ...] = ()


@cached
def fit_yields(analysis: Analysis) -> FitYields:
    """Fitted where the wind was measured, so that its rounding and calms are still known, then carried up.

    Shear by sector, hour or month is no function of speed alone, so there the hub-height record is fitted.
    """
    result = energy_yield(analysis)
    at_hub = shear_rule(analysis).by is not None
    parts = ["long-term"] * (climate(analysis).correction is not None) + ["hub-height"] * at_hub
    fitted = analysis.supposing(
        wind_basis="-".join(parts) or "measured",
        averaging_s=0,
        month_weighting=analysis.record.times is not None,
    )
    from_m = result.hub_height_m if at_hub else site_wind(analysis).height_m
    rows = []
    for fit in whole_fits(fitted):
        speeds_ms, shares = fine_classes(fit.distribution.cdf)
        hub_ms = carry_speeds(analysis, speeds_ms, from_m, result.hub_height_m)
        rows.append(FitYield(fit, annual_mwh(result.turbine.power_kw(hub_ms, result.density_kgm3), shares)))
    return FitYields(from_m, tuple(rows))


def compared_turbines(analysis: Analysis, chosen: PowerCurve) -> list[PowerCurve]:
    settings, known = analysis.settings, turbines(analysis.settings)
    if settings.compared_turbines:
        others = [known[name] for name in settings.compared_turbines if name in known]
    else:
        bundled = [curve for curve in bundled_turbines().values() if curve != chosen]
        bundled.sort(
            key=lambda curve: max(curve.rated_kw / chosen.rated_kw, chosen.rated_kw / curve.rated_kw)
        )
        others = [*settings.own_turbines, *bundled[:_NEIGHBOURS]]
    return sorted(dict.fromkeys([chosen, *others]), key=lambda curve: curve.rated_kw)


def _compared_heights_m(analysis: Analysis, hub_m: float) -> list[float]:
    step_m = 20 if hub_m >= 80 else 10 if hub_m >= 30 else 5
    others = analysis.settings.compared_heights_m or (hub_m - step_m, hub_m + step_m)
    if len(others) > _MOST_HEIGHTS:
        raise WindappError(
            f"At most {_MOST_HEIGHTS} hub heights can be compared, and {len(others)} are given."
        )
    return sorted({hub_m, *(height_m for height_m in others if 2 <= height_m <= 300)})


@cached
def options(analysis: Analysis) -> tuple[Option, ...]:
    """By turbine, then by height."""
    result = energy_yield(analysis)
    curves, found = compared_turbines(analysis, result.turbine), []
    for height_m in _compared_heights_m(analysis, result.hub_height_m):
        try:
            found += _options_at(analysis, curves, height_m, result.kept)
        except WindappError as error:
            found += [Option(curve, height_m, reason=str(error)) for curve in curves]
    return tuple(sorted(found, key=lambda option: curves.index(option.turbine)))


def _options_at(analysis: Analysis, curves: list[PowerCurve], height_m: float, kept: float) -> list[Option]:
    wind, found = hub_wind(analysis, height_m), []
    mean_ms = float((wind.speed_ms * wind.shares).sum())
    for curve in curves:
        checkpoint("Comparing turbines")
        if blades_strike(curve, height_m):
            found.append(Option(curve, height_m, reason="The blades would strike the ground."))
            continue
        gross_mwh = annual_mwh(curve.power_kw(wind.speed_ms, wind.density_kgm3), wind.shares)
        net_mwh = net_of(gross_mwh, kept)
        spread = uncertainty_of(analysis, net_mwh, sensitivity(curve, wind, gross_mwh), height_m)
        p90_mwh = spread.exceeded_mwh(90, analysis.settings.horizon_years)
        found.append(
            Option(
                curve,
                height_m,
                mean_ms,
                gross_mwh,
                net_mwh,
                net_mwh * 1000 / curve.rated_kw / YEAR_H,
                p90_mwh,
                notes=warnings_of(wind.series.notes, curve_warnings(curve)),
            )
        )
    return found
