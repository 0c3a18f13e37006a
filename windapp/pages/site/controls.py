"""The controls of the site assessment. Other pages offer some of them too."""

from collections.abc import Callable
from dataclasses import replace

from windapp.model.analysis import Analysis
from windapp.model.results.record.neighbours import anemometers
from windapp.model.results.site.alternatives import compared_turbines
from windapp.model.results.site.base import site_wind
from windapp.model.results.site.energy import LOSSES
from windapp.model.results.site.extremes import extremes
from windapp.model.results.site.height import hub_height_m
from windapp.model.results.site.reference import candidates, concurrent
from windapp.model.results.site.shear import has_heights, measured_shear
from windapp.model.results.site.turbines import chosen_turbine, turbines
from windapp.model.results.site.uncertainty import uncertainty, years_behind
from windapp.model.settings import declaration
from windapp.pages.data.controls import channel_label, has_times
from windapp.pages.page import Control

_MEASURED_SHEAR = ("power-law", "log-law")


def _declared(setting: str) -> dict[object, str]:
    return dict(declaration(setting).choices or {})


def _group(
    heading: str, *controls: Control | str, when: Callable[[Analysis], bool] | None = None
) -> tuple[Control, ...]:
    return tuple(
        Control(one, when=when, group=heading) if isinstance(one, str) else replace(one, group=heading)
        for one in controls
    )


def _takes_constant(analysis: Analysis) -> bool:
    source = analysis.settings.air_density_source
    return source == "constant" or (source == "automatic" and analysis.settings.air_density_kgm3 is not None)


def _bases(analysis: Analysis) -> dict[object, str]:
    """The records whose inputs are given, and the one that is chosen."""
    settings = analysis.settings
    inputs = {"long-term": settings.reference, "hub-height": settings.hub_height_m}
    lacking = [part for part, given in inputs.items() if given is None]
    return {
        basis: label
        for basis, label in _declared("wind_basis").items()
        if basis == settings.wind_basis or not any(part in str(basis) for part in lacking)
    }


def _has_bases(analysis: Analysis) -> bool:
    return analysis.record.table is None and len(_bases(analysis)) > 1


def _shear_methods(analysis: Analysis) -> dict[object, str]:
    return {
        method: label
        for method, label in _declared("shear_method").items()
        if method not in _MEASURED_SHEAR or has_heights(analysis) or method == analysis.settings.shear_method
    }


def _takes_exponent(analysis: Analysis) -> bool:
    method, given = analysis.settings.shear_method, analysis.settings.shear_exponent is not None
    return method == "exponent" or (method == "automatic" and (given or not has_heights(analysis)))


def _takes_terrain(analysis: Analysis) -> bool:
    return analysis.settings.shear_method == "roughness" and analysis.settings.roughness_m is None


def _takes_roughness(analysis: Analysis) -> bool:
    method = analysis.settings.shear_method
    return method == "roughness" or (method == "automatic" and analysis.settings.roughness_m is not None)


def _uses_measured_shear(analysis: Analysis) -> bool:
    settings = analysis.settings
    given = settings.shear_exponent is not None or settings.roughness_m is not None
    automatic = settings.shear_method == "automatic" and not given
    return has_heights(analysis) and (automatic or settings.shear_method in _MEASURED_SHEAR)


def _anemometers(analysis: Analysis) -> dict[object, str]:
    return {one.name: channel_label(one) for one in anemometers(analysis)}


def _turbines(analysis: Analysis) -> dict[object, str]:
    return {name: name for name in turbines(analysis.settings)}


def _references(analysis: Analysis) -> dict[object, str]:
    return {other.dataset_id: other.name for other in candidates(analysis)}


def _has_reference(analysis: Analysis) -> bool:
    return analysis.settings.reference is not None


def _has_directions(analysis: Analysis) -> bool:
    return analysis.record.table is None and site_wind(analysis).direction_deg is not None


def _may_use_storms(analysis: Analysis) -> bool:
    return has_times(analysis) and analysis.settings.extreme_method != "annual"


def _automatic_turbine(analysis: Analysis) -> str:
    return chosen_turbine(analysis.settings, hub_height_m(analysis)).name


def _automatic_comparison(analysis: Analysis) -> tuple[str, ...]:
    chosen = chosen_turbine(analysis.settings, hub_height_m(analysis))
    return tuple(curve.name for curve in compared_turbines(analysis, chosen))


def _uncertainty(setting: str, when: Callable[[Analysis], bool] | None = None) -> Control:
    def automatic_pct(analysis: Analysis) -> float | None:
        label = declaration(setting).label
        shares = (source.of_speed for source in uncertainty(analysis).sources if source.label == label)
        return next((100 * share for share in shares if share is not None), None)

    return Control(setting, when=when, automatic=automatic_pct)


AIR_DENSITY = _group("Air", "air_density_source", Control("air_density_kgm3", when=_takes_constant))
BASIS = Control("wind_basis", _bases, _has_bases, "Record")
SECTORS = Control("sectors", when=_has_directions, group="Record")
HUB_HEIGHT, TURBINE = _group(
    "Turbine", "hub_height_m", Control("turbine", _turbines, automatic=_automatic_turbine)
)
SHEAR = _group(
    "Height",
    Control("shear_method", _shear_methods),
    Control("shear_exponent", when=_takes_exponent),
    Control("terrain", when=_takes_terrain),
    Control("roughness_m", when=_takes_roughness),
    Control("shear_by", when=_uses_measured_shear),
)
PROFILE = _group(
    "Profile",
    "shear_least_speed_ms",
    Control(
        "shear_channels",
        _anemometers,
        has_heights,
        automatic=lambda analysis: measured_shear(analysis).channels,
    ),
    when=has_heights,
)
STORMS = _group(
    "Extremes",
    Control("extreme_method", when=has_times),
    Control(
        "storm_threshold_ms", when=_may_use_storms, automatic=lambda analysis: extremes(analysis).threshold_ms
    ),
    "storm_separation_h",
    when=_may_use_storms,
)
REFERENCE = Control("reference", _references, has_times, "Long term")
CORRECTION = _group(
    "Long term",
    "long_term_method",
    "long_term_by_sector",
    Control("reference_lag_h", when=_has_reference, automatic=lambda analysis: concurrent(analysis).lag_h),
    "long_term_coverage_pct",
    "long_term_record",
    when=_has_reference,
)
LOSS_CONTROLS = _group("Losses", *LOSSES)
HORIZON = Control("horizon_years", group="Turbine")
UNCERTAINTIES = (
    *_group(
        "Uncertainty in speed",
        _uncertainty("uncertainty_measurement_pct"),
        _uncertainty("uncertainty_long_term_pct", when=_has_reference),
        _uncertainty("uncertainty_height_pct"),
        "uncertainty_terrain_pct",
        "year_to_year_pct",
        Control("record_years", automatic=lambda analysis: years_behind(analysis) or 1.0),
    ),
    *_group("Uncertainty in energy", "uncertainty_power_curve_pct", "uncertainty_losses_pct"),
)
COMPARED = _group(
    "Compared", "compared_heights_m", Control("compared_turbines", _turbines, automatic=_automatic_comparison)
)
