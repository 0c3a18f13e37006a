"""The analysed wind by sector and speed class, as flow models take it."""

from typing import NamedTuple

import numpy as np

from windapp.base.errors import MissingInput, WindappError
from windapp.base.notes import Note, warning
from windapp.engine.sectors import NO_SECTOR
from windapp.engine.wind_climate import BinnedClimate, binned_climate
from windapp.formats.record import FrequencyTable
from windapp.model.analysis import Analysis, cached
from windapp.model.results.fit.tallies import grouping
from windapp.model.results.record.series import calm_threshold_ms
from windapp.model.results.record.wording import share_text
from windapp.model.results.wind import wind

_HIGHEST_SPEED_MS = 150.0
_MANY_WITHOUT_DIRECTION = 0.1


class WindClimate(NamedTuple):
    binned: BinnedClimate
    notes: tuple[Note, ...]


@cached
def wind_climate(analysis: Analysis) -> WindClimate:
    table = analysis.record.table
    if table is not None:
        if not table.by_sector:
            raise _no_directions(analysis)
        return WindClimate(_from_table(table), ())

    series, settings = wind(analysis), analysis.settings
    if series.direction_deg is None:
        raise _no_directions(analysis)
    valid = np.isfinite(series.speed_ms)
    speed_ms, sector = series.speed_ms[valid], grouping(analysis, series, "sector").of_row[valid].astype(int)
    weights = np.ones(len(speed_ms)) if series.weights is None else series.weights[valid]
    if not weights[sector != NO_SECTOR].any():
        raise _no_directions(analysis)
    if speed_ms.min() < 0 or speed_ms.max() > _HIGHEST_SPEED_MS:
        raise WindappError(
            f"{series.label} runs from {speed_ms.min():g} to {speed_ms.max():g} m/s, which no wind does. "
            "Check its unit, or switch the automatic rules on."
        )
    binned = binned_climate(speed_ms, sector, weights, settings.sectors, calm_threshold_ms(analysis, series))

    notes = []
    if spread := np.average(sector == NO_SECTOR, weights=weights):
        text = (
            f"Calms and speeds without a direction, {share_text(spread)} of the time, are spread over the "
            "sectors."
        )
        notes.append(warning(text) if spread > _MANY_WITHOUT_DIRECTION else Note(text))
    return WindClimate(binned, tuple(notes))


def _from_table(table: FrequencyTable) -> BinnedClimate:
    weights = table.weights[[period != "whole" for period in table.periods]]
    if table.edges_ms[0] > 0:
        return BinnedClimate(table.edges_ms, np.pad(weights, ((0, 0), (1, 0))))
    return BinnedClimate(table.edges_ms[1:], weights)


def _no_directions(analysis: Analysis) -> MissingInput:
    return MissingInput(f"A wind climate by sector needs wind directions, and {analysis.name} has none.")
