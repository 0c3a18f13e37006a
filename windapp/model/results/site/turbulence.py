"""The turbulence that the analysed anemometer logged."""

from dataclasses import dataclass

import numpy as np

from windapp.base.errors import MissingInput
from windapp.base.notes import Action, Note, warning
from windapp.base.units import Kind
from windapp.engine.site.turbulence import (
    LEAST_BIN_COUNT,
    Category,
    Intensities,
    category,
    intensities,
    speed_bins,
)
from windapp.model.analysis import Analysis, cached
from windapp.model.results.record.channels import channels_of, deviation_channel, speed_channel
from windapp.model.results.record.clean import clean_values
from windapp.model.results.record.series import measured
from windapp.model.results.record.wording import counted, duration_text
from windapp.model.results.site.base import sectors_of, warnings_of, years_of_data

LEAST_SPEED_MS = 2.5  # the foot of the 3 m/s bin; below it the ratio means little
SECTOR_SPEED_MS = 7.5  # sectors are compared in winds that load a turbine
REFERENCE_BIN = 15

_HIGHEST_BIN = 75
_LEAST_REAL_INTENSITY = 0.025  # the open sea has twice this
_STANDARD_STEP_S = 600


@dataclass(frozen=True, eq=False)
class Turbulence:
    label: str
    height_m: float
    by_speed: Intensities  # indexed by the bin's speed in m/s
    by_sector: Intensities | None  # from SECTOR_SPEED_MS up
    by_sector_and_speed: Intensities | None  # sectors x bins
    percentile_90_at_15: float
    category: Category | None
    notes: tuple[Note, ...]

    @property
    def mean_at_15(self) -> float:
        return float(self.by_speed.mean[REFERENCE_BIN])

    @property
    def representative_at_15(self) -> float:
        return float(self.by_speed.representative[REFERENCE_BIN])


@cached
def turbulence(analysis: Analysis) -> Turbulence:
    series = measured(analysis)
    deviation = deviation_channel(analysis, speed_channel(analysis))
    if deviation is None:
        others = [one for one in channels_of(analysis, Kind.SPEED) if deviation_channel(analysis, one)]
        raise MissingInput(
            f"Turbulence needs the standard deviation within each time step, and {series.label} has none.",
            *(Action(f"Use {one.name}", {"channel": one.name}) for one in others[:3]),
        )
    deviation_ms = clean_values(analysis, deviation.name)
    moving = (series.speed_ms >= LEAST_SPEED_MS) & (series.speed_ms < _HIGHEST_BIN)
    # Moving air is never perfectly steady: a zero is a channel that was not logged.
    rows = moving & (deviation_ms > 0)
    if not rows.any():
        raise MissingInput(
            f"{deviation.name} has no values above zero in winds of {LEAST_SPEED_MS:g} m/s or more."
        )
    speeds = series.speed_ms[rows]
    intensity, bins = deviation_ms[rows] / speeds, speed_bins(speeds)
    bin_count = max(int(bins.max()), REFERENCE_BIN) + 1
    by_speed = intensities(intensity, bins, bin_count)

    count = analysis.settings.sectors
    sector, by_sector, by_both = sectors_of(analysis, series, count), None, None
    if sector is not None and (known := (sector := sector[rows]) >= 0).any():
        strong = known & (speeds >= SECTOR_SPEED_MS)
        by_sector = intensities(intensity[strong], sector[strong], count)
        cells = intensities(intensity[known], (sector * bin_count + bins)[known], count * bin_count)
        by_both = Intensities(*(part.reshape(count, bin_count) for part in cells))  # type: ignore[arg-type]

    notes = list(warnings_of(series.notes))
    if zeros := int(np.count_nonzero(moving & (deviation_ms == 0))):
        notes.append(
            Note(f"Left out: {counted(zeros, 'value')} of {deviation.name} at exactly zero in moving air.")
        )
    if series.step_s not in (None, _STANDARD_STEP_S):
        step = duration_text(series.step_s or 0)
        notes.append(
            warning(f"The IEC curves are for deviations over 10 minutes, and this record's step is {step}.")
        )
    if 0 < (at_15 := int(by_speed.counts[REFERENCE_BIN])) < LEAST_BIN_COUNT:
        notes.append(warning(f"The turbulence at 15 m/s rests on only {counted(at_15, 'value')}."))
    if (usual := float(np.median(intensity))) < _LEAST_REAL_INTENSITY:
        text = (
            f"A turbulence of {usual:.1%} is too low for real wind. Check that {deviation.name} is a speed."
        )
        notes.append(warning(text))
    if (years_of_data(series) or 1) < 0.5:
        notes.append(warning("Turbulence changes with the seasons, and the record covers under half a year."))
    percentile = float(np.quantile(intensity[bins == REFERENCE_BIN], 0.9)) if at_15 else np.nan
    return Turbulence(
        series.label,
        series.height_m,
        by_speed,
        by_sector,
        by_both,
        percentile,
        category(by_speed),
        tuple(notes),
    )
