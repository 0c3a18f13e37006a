"""The site assessment as the command line prints it."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from windapp.base.errors import MissingInput
from windapp.base.notes import Note
from windapp.model.analysis import Analysis
from windapp.model.results.record.flag_listing import flags_json
from windapp.model.results.record.flag_notes import coverage_notes, flag_notes
from windapp.model.results.record.reading_notes import reading_notes
from windapp.model.results.site.air import air_density_at
from windapp.model.results.site.base import site_wind, year_mean_ms
from windapp.model.results.site.climate import assessed_wind, climate
from windapp.model.results.site.energy import energy_yield
from windapp.model.results.site.extremes import extremes, suggested_class
from windapp.model.results.site.height import hub_height_m, shear_rule
from windapp.model.results.site.reference import concurrent
from windapp.model.results.site.shear import measured_shear
from windapp.model.results.site.turbulence import turbulence
from windapp.model.results.site.uncertainty import HORIZONS_YEARS, LEVELS, uncertainty

_Part = tuple[dict[str, Any], tuple[Note, ...]]


def assess_json(analysis: Analysis) -> dict[str, Any]:
    """Strict JSON. A part that lacks its inputs is null, and `lacking` says why."""
    series = site_wind(analysis)
    air = air_density_at(analysis, series.height_m)
    valid = np.isfinite(series.speed_ms)
    notes = [*reading_notes(analysis), *flag_notes(analysis), *coverage_notes(analysis)]
    notes += [*climate(analysis).series.notes, *air.notes]
    parts: dict[str, Any] = {}
    lacking = {}
    for key, part in _PARTS.items():
        try:
            parts[key], more = part(analysis)
            notes += more
        except MissingInput as lack:
            parts[key], lacking[key] = None, str(lack)
    weights = None if series.weights is None else series.weights[valid]
    return _strict(
        {
            "channel": series.label,
            "height_m": series.height_m,
            "mean_ms": float(np.average(series.speed_ms[valid], weights=weights)),
            "air_density": air.mean_kgm3,
            "air_density_source": air.source,
            **parts,
            "lacking": lacking,
            "notes": list(dict.fromkeys(note.text for note in notes)),
            "warnings": list(dict.fromkeys(note.text for note in notes if note.level != "info")),
            "flags": [] if analysis.record.table is not None else flags_json(analysis),
        }
    )


def _shear(analysis: Analysis) -> _Part:
    shear = measured_shear(analysis)
    return {
        "exponent": shear.exponent,
        "roughness_m": shear.roughness_m,
        "channels": list(shear.channels),
        "steps": shear.steps,
    }, shear.notes


def _turbulence(analysis: Analysis) -> _Part:
    found = turbulence(analysis)
    return {
        "mean_at_15": found.mean_at_15,
        "representative_at_15": found.representative_at_15,
        "category": found.category and found.category.name,
    }, found.notes


def _extremes(analysis: Analysis) -> _Part:
    found, suggested = extremes(analysis), suggested_class(analysis)
    speed_ms, *interval_ms = found.return_level()
    return {
        "method": found.method,
        "height_m": found.height_m,
        "v50_ms": speed_ms,
        "v50_interval_ms": interval_ms,
        "turbine_class": suggested.name,
    }, (*found.notes, *suggested.notes)


def _long_term(analysis: Analysis) -> _Part:
    correction = climate(analysis).correction
    if correction is None:
        given = analysis.settings.reference is not None
        raise MissingInput(climate(analysis).series.notes[-1].text if given else "No reference is given.")
    shared = concurrent(analysis)
    return {
        "reference": correction.reference_name,
        "method": correction.method,
        "by_sector": correction.by_sector,
        "slope": float(correction.lines.slope[-1]),
        "offset_ms": float(correction.lines.offset_ms[-1]),
        "r2": shared.r2,
        "lag_h": shared.lag_h,
        "concurrent_steps": shared.pairs.site.times.size,
        "years": correction.years,
        "mean_ms": correction.mean_ms,
    }, ()


def _hub(analysis: Analysis) -> _Part:
    series = assessed_wind(analysis, hub_height_m(analysis))
    return {
        "height_m": series.height_m,
        "shear_method": shear_rule(analysis).method,
        "mean_ms": year_mean_ms(series),
        "air_density": air_density_at(analysis, series.height_m).mean_kgm3,
    }, series.notes


def _energy(analysis: Analysis) -> _Part:
    result, spread, horizon = energy_yield(analysis), uncertainty(analysis), analysis.settings.horizon_years

    def levels(years: int) -> dict[str, float]:
        exceeded = {f"p{level}_mwh": spread.exceeded_mwh(level, years) for level in LEVELS}
        return {"years": years, "uncertainty": spread.sigma(years), **exceeded}

    return {
        "turbine": result.turbine.name,
        "rated_kw": result.turbine.rated_kw,
        "hub_height_m": result.hub_height_m,
        "gross_mwh": result.gross_mwh,
        "net_mwh": result.net_mwh,
        "capacity_factor": result.capacity_factor,
        **levels(horizon),
        "exceedance": [levels(years) for years in HORIZONS_YEARS],
    }, (*result.notes, *spread.warnings(horizon))


_PARTS: dict[str, Callable[[Analysis], _Part]] = {
    "shear": _shear,
    "turbulence": _turbulence,
    "extremes": _extremes,
    "long_term": _long_term,
    "hub": _hub,
    "energy": _energy,
}


def _strict(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _strict(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_strict(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
