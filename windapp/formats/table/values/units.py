"""Units that a file does not state, and its codes for missing values."""

import re
from collections.abc import Sequence

import numpy as np

from windapp.base.arrays import Floats
from windapp.base.units import SPEED_UNITS, Kind
from windapp.formats.table.remarks import Remarks, quoted
from windapp.formats.table.values.column import MISSING_CODES, Column
from windapp.formats.table.words import SPEED_KINDS, fold

# (written in, measured in whole...)
_CONVERSIONS = (("km/h", "knots"), ("km/h", "mph"), ("mph", "knots"), ("knots", "mph"))
_METRIC_CONVERSIONS = (("m/s", "knots"), ("m/s", "mph"))
_MOST_CHANCE = 1e-4
_HIGHEST_LIKELY_MEAN_MS = 14
_STORM_MS = 28
_LEAST_OWN_CODE_MS = 45
_POSSIBLE_SI = {
    **dict.fromkeys(SPEED_KINDS, (0.0, 90.0)),
    Kind.DIRECTION: (0.0, 360.0),
    Kind.DIRECTION_STD: (0.0, 360.0),
    Kind.TEMPERATURE: (183.0, 340.0),
    Kind.PRESSURE: (40_000.0, 110_000.0),
    Kind.SEA_LEVEL_PRESSURE: (80_000.0, 110_000.0),
    Kind.HUMIDITY: (0.0, 1.1),
    Kind.OTHER: (-900.0, 1e19),
}
_PRESSURE_UNITS_BY_SIZE = (
    (1.2, "atm"),
    (35, "inHg"),
    (120, "kPa"),
    (1200, "hPa"),
    (12_000, "0.1 hPa"),
    (np.inf, "Pa"),
)


def guess_speed_unit(columns: Sequence[Column], fahrenheit: bool, told: Remarks) -> str:
    """For speed columns that state none."""
    means = [column for column in columns if column.kind is Kind.SPEED] or columns
    values = next((sample for column in means if len(sample := column.sample())), np.empty(0))
    if conversion := _conversion(values):
        written, measured = conversion
        told.warn(
            f"The file states no speed unit. The speeds were read as {written}, because they are whole "
            f"{measured} converted to {written}.",
            "unit",
        )
        return written
    told.assumed.add("unit")
    text = "The file states no speed unit. The speeds were read as m/s."
    # A day or two can be stormy anywhere.
    if len(values) and values.mean() > _HIGHEST_LIKELY_MEAN_MS * (1 if len(values) > 300 else 1.5):
        told.doubt(f"{text} Their mean is very high for that: they may be in km/h, knots or mph.", "unit")
    elif fahrenheit:
        told.doubt(f"{text} Beside temperatures in °F, they may well be in mph or knots.", "unit")
    elif _like_beaufort(means[0].name, values):
        told.doubt(f"{text} They may be Beaufort forces, which must be converted first.", "unit")
    else:
        told.warn(text, "unit")
    return "m/s"


def _like_beaufort(name: str, values: Floats) -> bool:
    named = re.search(r"force|starke|staerke|fuerza|forca", fold(name))
    return bool(named and len(values) and np.all(values % 1 == 0) and values.max() <= 12)


def check_stated_unit(column: Column, told: Remarks) -> None:
    """It may be wrong, or stand above the wrong column."""
    if column.unit is None or not len(values := column.sample()):
        return
    if (usual := Kind.SPEED.units[column.unit].to_si(float(np.median(values)))) > _STORM_MS:
        told.doubt(
            f"Read in {column.unit}, half of {quoted(column.name)} is above {usual:.0f} m/s. Check the "
            "column and its unit.",
            "unit",
        )


def _conversion(values: Floats) -> tuple[str, str] | None:
    """Speeds measured in whole units and written in another keep to a comb that gives both away."""
    levels, counts = np.unique(values[values > 0], return_counts=True)
    if not 5 <= len(levels) <= 150:
        return None
    resolution = next((r for r in (1, 0.1, 0.01) if np.allclose(levels / r, np.round(levels / r))), 0.002)
    for written, measured in (*_CONVERSIONS, *_METRIC_CONVERSIONS):
        tooth = SPEED_UNITS[measured].factor / SPEED_UNITS[written].factor
        on_comb = np.abs(levels - np.round(levels / tooth) * tooth) <= 0.501 * resolution + 2e-5 * levels
        chance = min(resolution / tooth, 1) ** max(0, int(on_comb.sum() - 3 * (~on_comb).sum()))
        if counts[on_comb].sum() >= 0.98 * counts.sum() and chance < _MOST_CHANCE:
            return written, measured
    return None


def guess_unit(column: Column, kind: Kind, imperial: bool, told: Remarks) -> str:
    """For a column that is not a speed."""
    values = column.sample() if kind not in (Kind.OTHER, Kind.DIRECTION_STD) else np.empty(0)
    if kind in (Kind.PRESSURE, Kind.SEA_LEVEL_PRESSURE):
        values = values[values > 0]
    unit = kind.shown_unit.id
    if not len(values):
        return unit
    middle, high = np.sort(values)[[len(values) // 2, len(values) * 99 // 100]]
    if kind is Kind.TEMPERATURE:
        unit = "K" if middle > 200 else "0.1 °C" if high > 135 else "°F" if high > 55 or imperial else unit
    elif kind is Kind.HUMIDITY:
        return "fraction" if 0 < high <= 1.05 else unit
    elif kind is Kind.DIRECTION:
        levels = np.unique(values)
        if len(values) >= 100 and 18 < levels[-1] <= 36 and len(levels) > 15 and np.all(levels % 1 == 0):
            unit = "10°" if levels[-1] >= 33 else unit
        elif len(values) >= 300 and 0 < levels[-1] <= 16:
            told.doubt(f"{quoted(column.name)} was read as degrees, but none is above {levels[-1]:.0f}.")
    else:
        unit = next(name for limit, name in _PRESSURE_UNITS_BY_SIZE if middle < limit)
        if 720 < middle < 780 and kind is Kind.SEA_LEVEL_PRESSURE:
            unit = "mmHg"
        elif 720 < middle < 780:
            told.warn(f"{quoted(column.name)} states no unit. It was read as hPa, but may be in mmHg.")
    if unit != kind.shown_unit.id:
        told.warn(f"{quoted(column.name)} states no unit. It was read as {unit}, judging by its values.")
    return unit


def remove_missing_codes(column: Column, kind: Kind, unit: str) -> list[float]:
    """Put NaN for the codes, and return those that the format did not announce.

    Any other impossible value stays, for the quality rules to report.
    """
    values = column.values
    if column.missing:
        values[np.isin(values, column.missing)] = np.nan
    if not len(values):
        return []
    lowest, highest = np.fmin.reduce(values), np.fmax.reduce(values)
    low, high = map(kind.units[unit].from_si, _POSSIBLE_SI[kind])
    if kind in SPEED_KINDS and high >= 99 and highest >= 99 and not np.any((values > 75) & (values < 99)):
        high = 98  # possible in km/h or knots, but not with nothing near it
    codes: list[float] = []
    if lowest < low or highest > high:
        rows = np.flatnonzero((values < low) | (values > high))
        suspects = values[rows]
        huge = np.abs(suspects) > 1e9
        coded = np.isin(np.where(huge, 0, suspects).round(3), MISSING_CODES)
        values[rows[coded | huge]] = np.nan
        codes = [] if kind is Kind.OTHER else np.unique(suspects[coded]).tolist()
    if kind in SPEED_KINDS and highest > (least := kind.units[unit].from_si(_LEAST_OWN_CODE_MS)):
        codes += _remove_own_code(values, least)
    return codes


def _remove_own_code(values: Floats, least: float) -> list[float]:
    """One and the same speed, again and again and far above all others, such as 88.8 or 255."""
    highest = np.fmax.reduce(values)
    coded = values == highest
    next_highest = np.fmax.reduce(values, where=~coded, initial=0)
    if not (highest > least and coded.sum() >= 3 and highest > 2 * next_highest > 0):
        return []
    values[coded] = np.nan
    return [float(highest)]
