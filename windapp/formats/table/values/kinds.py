"""What a column measures, judged by its values where its name does not say."""

import numpy as np

from windapp.base.arrays import Floats
from windapp.base.units import Kind
from windapp.formats.table import vocabulary as v
from windapp.formats.table.names import parse_name
from windapp.formats.table.remarks import Remarks, quoted
from windapp.formats.table.values.column import Column
from windapp.formats.table.words import SPEED_KINDS, compass_degrees, word_set

_STATISTICS = v.MEAN | v.HIGHEST | v.LOWEST | v.DEVIATION
_NO_MEANING = v.GENERIC | v.MEAN | v.FILLER | word_set("m ft n s e w b north south east west")
_POSITIONS = word_set("a b c top upper mid middle lower bottom")
_LEAST_ROWS = 24


def settle_kinds(columns: list[Column], about_wind: bool, has_speed: bool, told: Remarks) -> None:
    """Give every column a kind. `has_speed` says that there is a mean speed apart from these columns."""
    has_speed = has_speed or any(column.kind is Kind.SPEED and column.sure for column in columns)
    has_direction = any(column.kind is Kind.DIRECTION and column.sure for column in columns)
    for column in columns:
        if has_direction and not column.sure and parse_name(column.name).words & v.OTHER_DIRECTION:
            column.kind = Kind.OTHER
        elif (column.kind is None or not column.sure) and _holds_compass_points(column):
            column.kind = Kind.DIRECTION
        elif not column.sure and not _bears_out(column, has_speed):
            column.kind = Kind.OTHER
        elif not column.sure and column.kind is Kind.SPEED and not parse_name(column.name).words & v.WIND:
            told.warn(f"The column {quoted(column.name)} was taken to be the mean wind speed.")
    if about_wind and not has_speed:
        for column in columns:
            words = parse_name(column.name).words
            if column.kind is None and column.named and words and words <= _STATISTICS:
                column.kind = parse_name(f"speed {column.name}").kind
    unknown = [column for column in columns if column.kind is None]
    if not has_speed and not any(column.kind is Kind.SPEED for column in columns):
        open_names = [column for column in unknown if _is_blank_name(column) or about_wind]
        alone = len(columns) == 1
        _guess_speeds([c for c in open_names if _like_speed(c.sample(), alone)], len(unknown), told)
    if not any(column.kind is Kind.DIRECTION for column in columns):
        for column in unknown:
            may_be = not column.named or parse_name(column.name).words <= {"d", "deg"}
            if column.kind is None and may_be and _like_direction(column.sample()):
                column.kind = Kind.DIRECTION
                told.warn(f"{quoted(column.name)} was taken to be the wind direction, from its values.")
                break
    for column in columns:
        column.kind = column.kind or Kind.OTHER


def _is_blank_name(column: Column) -> bool:
    return not column.named or parse_name(column.name).words <= _NO_MEANING


def _bears_out(column: Column, has_speed: bool) -> bool:
    values = column.sample()
    if not len(values) or column.kind is None:
        return False
    low, middle, high = np.percentile(values, [2, 50, 98])
    if column.kind is Kind.SPEED and _like_direction(values) and parse_name(column.name).words & v.WIND:
        column.kind = Kind.DIRECTION
    if column.kind in SPEED_KINDS:
        return bool(low >= 0 and middle < 60) and not (has_speed and column.kind is Kind.SPEED)
    if column.kind is Kind.TEMPERATURE:
        return bool((-60 < low <= high < 120 or 210 < low <= high < 330) and not _counts_rows(values))
    if column.kind is Kind.PRESSURE:
        return bool(any(500 < low * scale <= high * scale < 1100 for scale in (1, 10, 0.01)))
    if column.kind is Kind.HUMIDITY:
        return bool(low >= 0 and 25 < high <= 105)
    return _like_direction(values)


def _holds_compass_points(column: Column) -> bool:
    points = [word for word in column.words if compass_degrees(word) is not None]
    return len(points) >= max(3, 0.6 * len(column.words)) and not np.isfinite(column.values).any()


def _counts_rows(values: Floats) -> bool:
    steps = np.diff(values)
    return len(values) > 3 and bool(np.all(values % 1 == 0) and np.mean(steps == np.median(steps)) > 0.9)


def _like_speed(values: Floats, alone: bool) -> bool:
    if not len(values):
        return False
    low, middle, high = np.percentile(values, [2, 50, 98])
    return bool(low >= 0 and middle < 45 and high < 130) and (alone or not _counts_rows(values))


def _like_direction(values: Floats) -> bool:
    if not len(values):
        return False
    low, middle, high = np.percentile(values, [1, 50, 99])
    return bool(low >= 0 and middle > 20 and 105 < high <= 360 and low < high) and not _counts_rows(values)


def _guess_speeds(candidates: list[Column], unknown: int, told: Remarks) -> None:
    if not candidates:
        return
    at_heights = [column for column in candidates if column.height_m]
    if at_heights:
        for column in at_heights:
            column.kind = Kind.SPEED
        names = quoted(*(column.name for column in at_heights))
        told.warn(f"No column is named as a wind speed. {names} were taken to be mean speeds.")
        return
    mean = _mean_among([one for one in candidates[:8] if _nears_calm(one.sample())] or candidates[:8])
    mean.kind = Kind.SPEED
    text = f"No column is named as a wind speed. {quoted(mean.name)} was taken to be the mean speed."
    sole = len(candidates) == 1 and (unknown == 1 or _is_blank_name(mean))
    (told.warn if sole else told.doubt)(text)


def _nears_calm(values: Floats) -> bool:
    """Wind does, and the temperature of a warm place does not."""
    low, middle = np.percentile(values, [2, 50])
    return bool(low <= 0.5 * middle)


def unmask_statistic(speeds: list[Column], told: Remarks) -> None:
    """The first of a few speeds is the main one, so its name alone must not vouch for it."""
    first = speeds[0]
    place = (first.height_m, first.boom_deg, first.unit)
    alike = [one for one in speeds if (one.height_m, one.boom_deg, one.unit) == place]
    # Names that differ only in a number, or in where the sensor is, are those of several anemometers.
    named = {parse_name(one.name).words - _POSITIONS for one in alike}
    if not 2 <= len(alike) == len(named) <= 4 or parse_name(first.name).words & v.MEAN:
        return
    mean = _mean_among(alike)
    above = _under(mean, first, 0.4, 0.85)
    if len(first.values) < _LEAST_ROWS or not (above or _under(first, mean, 0.03, 0.25)):
        return
    for column in alike:
        if _under(mean, column, 0.4, 0.9):
            column.kind = Kind.GUST
        elif _under(column, mean, 0.4, 0.9):
            column.kind = Kind.SPEED_MIN
        elif _under(column, mean, 0.03, 0.25):
            column.kind = Kind.SPEED_STD
    side, what = ("above", "gust") if above else ("below", "deviation")
    told.doubt(f"{quoted(first.name)} is always well {side} {quoted(mean.name)}, and was read as its {what}.")


def _under(lower: Column, upper: Column, least: float, most: float) -> bool:
    both = (lower.values >= 0) & (upper.values > 0) & (upper.values < 99)
    ratios = lower.values[both] / upper.values[both]
    return bool(len(ratios) and np.mean(ratios <= 1) > 0.98 and least < np.median(ratios) < most)


def _mean_among(candidates: list[Column]) -> Column:
    """The first that is not the gust, the lowest value or the deviation of another."""
    rest = [one for one in candidates if not any(_under(one, other, 0, 0.25) for other in candidates)]
    gusts = [one for one in rest if any(_under(other, one, 0.4, 0.9) for other in rest)]
    middle = [one for one in gusts if any(_under(one, other, 0.4, 0.9) for other in rest)]
    return (middle or [one for one in rest if one not in gusts] or candidates)[0]
