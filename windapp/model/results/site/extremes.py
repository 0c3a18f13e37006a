"""The 50-year wind, and the turbine class that it and the turbulence suggest."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from windapp.base.arrays import Floats, Ints, Times
from windapp.base.errors import MissingInput
from windapp.base.notes import Action, Note, warning
from windapp.engine.quality.rules import SPIKE
from windapp.engine.record.calendar import HOUR_S, years
from windapp.engine.site import extremes as engine
from windapp.engine.site.turbulence import ABOVE_CATEGORIES, LEAST_BIN_COUNT, LEAST_TOP_SPEED_MS
from windapp.model.analysis import Analysis, cached
from windapp.model.results.record.channels import speed_channel
from windapp.model.results.record.clean import marked_rows
from windapp.model.results.record.corrected import rows_analysed
from windapp.model.results.record.series import WindSeries, measured
from windapp.model.results.record.wording import counted, duration_text, listed
from windapp.model.results.site.base import warnings_of, year_mean_ms, years_of_data
from windapp.model.results.site.climate import assessed_wind
from windapp.model.results.site.height import carried, hub_height_actions
from windapp.model.results.site.turbulence import turbulence

LEAST_YEARS = 7
DESIGN_YEARS = 50

_LONGEST_STEP_S = 3 * HOUR_S
_FULL_YEAR = 0.8
_LEAST_STORM_YEARS = 0.8
_STORMS_A_YEAR = 4
_WANTED_STORMS, _LEAST_STORMS, _MOST_STORMS = 12, 8, 1000
_MEAN_OVER_VREF = 0.2


@dataclass(frozen=True, eq=False)
class Extremes:
    method: Literal["annual", "storms"]
    height_m: float
    step_s: int
    years: float
    threshold_ms: float | None
    times: Times
    maxima_ms: Floats
    gumbel: engine.Gumbel
    notes: tuple[Note, ...]

    def return_level(self, return_years: float = DESIGN_YEARS) -> tuple[float, float, float]:
        """The speed [m/s], and the ends of its 95% interval."""
        reduced = self.gumbel.reduced_variate(return_years)
        low, high = self.gumbel.interval_ms(reduced)
        return float(self.gumbel.speed_ms(reduced)), float(low), float(high)


@dataclass(frozen=True)
class SuggestedClass:
    wind_class: str | None  # "I", "II", "III", or "S" for none of those
    category: str | None  # of turbulence
    notes: tuple[Note, ...]

    @property
    def name(self) -> str | None:
        if self.wind_class is None:
            return None
        if self.wind_class == engine.ABOVE_CLASSES or self.category == ABOVE_CATEGORIES:
            return "S"
        return f"{self.wind_class} {self.category or ''}".strip()


@cached
def extremes(analysis: Analysis) -> Extremes:
    """Of the measurements, at hub height if one is given. A regression does not keep the extremes."""
    settings, own = analysis.settings, measured(analysis)
    series = carried(analysis, own, settings.hub_height_m or own.height_m)
    stamps, step_s, speeds, held = series.times, series.step_s, series.speed_ms, years_of_data(series)
    if stamps is None or step_s is None or held is None:
        raise MissingInput(f"Extreme winds need times, and {analysis.name} has none.")
    if step_s > _LONGEST_STEP_S:
        raise MissingInput(f"Steps of {duration_text(step_s)} hide the storms, so they give no 50-year wind.")
    notes = list(warnings_of(series.notes))
    peaks, partial = _annual_peaks(stamps, speeds, step_s)
    method: Literal["annual", "storms"] = "annual"
    threshold_ms, per_year = None, 1.0
    if settings.extreme_method == "annual" and peaks.size < LEAST_YEARS:
        raise MissingInput(
            f"Annual maxima need {LEAST_YEARS} calendar years with {_FULL_YEAR:.0%} of their values, "
            f"and the record has {peaks.size}.",
            Action("Use independent storms", {"extreme_method": "automatic"}),
        )
    if settings.extreme_method == "storms" or peaks.size < LEAST_YEARS:
        threshold_ms, peaks = _storms(analysis, stamps, speeds, held)
        method, per_year = "storms", peaks.size / held
    elif partial:
        notes.append(Note(f"Left out, with under {_FULL_YEAR:.0%} of their values: {listed(partial)}."))
        if np.nanmax(speeds) > speeds[peaks].max():
            text = (
                f"The highest speed of the record, {np.nanmax(speeds):.1f} m/s, "
                "is in a year that is left out."
            )
            notes.append(warning(text, Action("Use independent storms", {"extreme_method": "storms"})))
    if np.ptp(speeds[peaks]) == 0:
        raise MissingInput(
            "The maxima are all equal, as from a sensor at the end of its range, so nothing can be fitted."
        )
    if round(held) < LEAST_YEARS and method == "storms":
        notes.append(
            warning(
                f"The 50-year wind rests on {counted(held, 'year')} of data and is only indicative: its "
                "interval does not allow for that time having been calmer or stormier than most."
            )
        )
    if step_s != 600:
        effect = (
            "That misses the peaks, so the true value is higher, "
            "and far higher if the record is a reanalysis."
        )
        notes.append(
            warning(
                "The IEC classes are for 10-minute means, "
                f"and this record's step is {duration_text(step_s)}. "
                + (
                    effect
                    if step_s > 600
                    else "Shorter means peak higher, so this value errs on the safe side."
                )
            )
        )
    notes += _spike_warnings(analysis, own)
    gumbel = engine.fit_gumbel(speeds[peaks], per_year)
    return Extremes(
        method,
        series.height_m,
        step_s,
        held,
        threshold_ms,
        stamps[peaks],
        speeds[peaks],
        gumbel,
        tuple(notes),
    )


def _spike_warnings(analysis: Analysis, own: WindSeries) -> list[Note]:
    """A squall between two quiet hours looks just like a fault."""
    speed, rows = speed_channel(analysis), rows_analysed(analysis)
    spikes_ms = speed.values[rows][marked_rows(analysis, speed.name, SPIKE.id, excludes=True)[rows]]
    spikes_ms = spikes_ms[spikes_ms > np.nanmax(own.speed_ms)]
    if spikes_ms.size == 0:
        return []
    text = (
        f"The spike rule excludes {counted(spikes_ms.size, 'reading')} above all that are kept, of up to "
        f"{spikes_ms.max():.1f} m/s at {own.height_m:g} m. If that was real weather, such as a squall, "
        "the 50-year wind is too low."
    )
    return [warning(text, Action("Show the flags", page="data"))]


def _annual_peaks(stamps: Times, speeds: Floats, step_s: int) -> tuple[Ints, list[str]]:
    """The row of each full year's maximum, and the years that are not full."""
    rows = np.flatnonzero(np.isfinite(speeds))
    year = years(stamps)[rows]
    counts = np.bincount(year - year[0])
    present = np.flatnonzero(counts)
    full = counts[present] * step_s >= _FULL_YEAR * engine.YEAR_S
    return engine.peaks_of_runs(speeds, rows, year)[full], [str(one) for one in present[~full] + year[0]]


def _storms(analysis: Analysis, stamps: Times, speeds: Floats, held_years: float) -> tuple[float, Ints]:
    if held_years < _LEAST_STORM_YEARS:
        raise MissingInput(
            "The record is too short for a 50-year wind: it holds "
            f"{duration_text(held_years * engine.YEAR_S)} of data, "
            "and the storms of a whole year are the least that is needed."
        )
    given_ms, separation_s = (
        analysis.settings.storm_threshold_ms,
        analysis.settings.storm_separation_h * HOUR_S,
    )
    wanted = max(round(_STORMS_A_YEAR * held_years), _WANTED_STORMS)
    threshold_ms = given_ms or engine.storm_threshold_ms(stamps, speeds, wanted, separation_s)
    peaks = engine.storm_peaks(stamps, speeds, threshold_ms, separation_s)
    if not max(_LEAST_STORMS, held_years / 2) <= peaks.size <= _MOST_STORMS:
        raise MissingInput(
            f"A threshold of {threshold_ms:g} m/s gives {counted(peaks.size, 'separate storm')}, "
            f"where about {wanted} are wanted.",
            *([Action("Find a threshold", {"storm_threshold_ms": None})] if given_ms else []),
        )
    return threshold_ms, peaks


@cached
def suggested_class(analysis: Analysis) -> SuggestedClass:
    """Following IEC 61400-1, by the 50-year wind, the mean and the turbulence."""
    found, notes = extremes(analysis), []
    speed_ms, _, high_ms = found.return_level()
    if found.step_s > HOUR_S:
        text = (
            f"No turbine class is suggested: steps of {duration_text(found.step_s)} "
            "miss the peaks of the storms."
        )
        return SuggestedClass(None, None, (warning(text),))
    if analysis.settings.hub_height_m is None:
        text = (
            f"The class is for a hub at {found.height_m:g} m, where the wind was measured. "
            "A higher hub may need a stronger turbine."
        )
        notes.append(warning(text, *hub_height_actions(analysis)))
    mean_ms = year_mean_ms(assessed_wind(analysis, found.height_m))
    by_storms, needed_ms = engine.turbine_class(speed_ms), mean_ms / _MEAN_OVER_VREF
    wind_class = engine.turbine_class(max(speed_ms, needed_ms))
    if wind_class != by_storms:
        notes.append(
            Note(
                f"The 50-year wind would allow class {by_storms}, but the mean speed of {mean_ms:.1f} m/s is "
                f"above the {_MEAN_OVER_VREF * engine.CLASSES[by_storms]:g} m/s that it is designed for."
            )
        )
    if (stricter := engine.turbine_class(max(high_ms, needed_ms))) != wind_class:
        notes.append(
            warning(
                f"Class {wind_class} is not certain: the 50-year wind's "
                f"interval reaches into class {stricter}."
            )
        )
    try:
        category = turbulence(analysis).category
        lack = f"no speed from {LEAST_TOP_SPEED_MS} m/s up has {LEAST_BIN_COUNT} values"
    except MissingInput:
        category, lack = None, "the record has no standard deviations"
    if category is None:
        notes.append(Note(f"The class has no turbulence category, since {lack}."))
    return SuggestedClass(wind_class, category.name if category else None, tuple(notes))
