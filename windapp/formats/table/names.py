"""What a column's name says about it."""

import re
from dataclasses import dataclass
from functools import lru_cache

from windapp.base.units import Kind
from windapp.formats.table import vocabulary as v
from windapp.formats.table.words import (
    FOOT_M,
    SPEED_KINDS,
    compass_degrees,
    find_speed_unit,
    fold,
    is_unit,
    unit_of,
    word_set,
)

_STATISTICS = v.MEAN | v.HIGHEST | v.LOWEST | v.DEVIATION | v.GUST | {"standard", "type", "padrao"}
_TIME_WORDS = frozenset().union(*v.TIME_PARTS.values())
_KNOWN = frozenset().union(
    *(v.WIND, v.SPEED, v.DIRECTION, v.TEMPERATURE, v.PRESSURE, v.SEA_LEVEL, v.SEA, v.HUMIDITY, v.OTHER),
    *(v.FILLER, v.STATION, v.IDENTIFIER, v.EASTWARD, v.NORTHWARD, _STATISTICS, _TIME_WORDS),
    ("utc", "gmt", "local", "deg", "hpa", "mbar", "point", "compass"),
)
# Words may be run together, but a short one is too easily found inside an unknown word.
_JOINABLE = {word for word in _KNOWN if len(word) > 2} | word_set("ws wd sd ff dd rh id av hi")
_LENGTH_UNITS = {"m": 1.0, "cm": 0.01, "ft": FOOT_M, "feet": FOOT_M} | dict.fromkeys(
    word_set("meter meters metre metres metro metros magl"), 1.0
)
# "10 min" is how long a mean lasts, but WS_60_min and WS60Min are the lowest speed at 60 m.
_DURATION = re.compile(
    r"(?i)(?<![\d.])(?:(?:[1235]|1[05])[ -]?|(?<![a-z_])[36]0[ -]?|\d+[ _-]?(?=minut))"
    r"(?:min(?:s|ut[a-z]*)?)(?![a-z])"
    r"|\d+ ?(?:h|hr|hz|sec)(?![a-z])|/min"
)
_COUNTERS = word_set("ch channel canal kanal no nr id sn column col turbine wtg station site")
_BOOM = re.compile(r"[nsew]{1,3}|north|south|east|west")
_TOKEN = re.compile(r"\d+(?:[.,]\d+)?|[^\W\d_]+")
_CAMEL_JOINT = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])")
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)")
_LONGEST_NAME = 200
_BARE_HEIGHTS_M = (10, 300)
_HIGHEST_M = 1000
_UNITS_IN_NAMES = {"sknt": "knots", "sped": "mph", "tmpf": "°F", "tmpc": "°C", "airtc": "°C"}


@dataclass(frozen=True)
class ColumnName:
    kind: Kind | None = None  # None where the name says nothing
    sure: bool = True  # False for a mere letter, such as T or V
    unit_in_file: str | None = None
    height_m: float | None = None
    bare_height: bool = False  # a number without m or ft
    boom_deg: float | None = None
    words: frozenset[str] = frozenset()
    sensor: tuple[str, ...] = ()  # the same for the mean, deviation and gust of one sensor


@lru_cache(maxsize=8192)
def parse_name(name: str) -> ColumnName:
    name = _DURATION.sub(" ", name[:_LONGEST_NAME])
    speed_unit = None
    if found := find_speed_unit(name):
        # Some words are units only where they stand, as the Miles of WindSpeedMiles is.
        speed_unit = found[1][0] if unit_of(Kind.SPEED, found[1][0]) else found[0]
        name = f"{name[: found[1].start()]} {name[found[1].end() :]}"
        if found[0] == "mph":  # elsewhere, 10' is ten minutes
            name = re.sub(r"(?<=\d)['′]", " ft ", name)
    tokens = _tokens(_BRACKETS.sub(_unless_unit, name) if re.search(r"[(\[] ?(10|0[.,]1)", name) else name)
    height_m, bare, boom_deg = _height(tokens)
    words = frozenset(token for token in tokens if not token[0].isdigit())
    kind, sure = _kind(words, name, speed_unit is not None, height_m is not None)
    unit = speed_unit if kind in SPEED_KINDS else _unit(kind, name) if kind else None
    unit = unit or next((_UNITS_IN_NAMES[word] for word in tokens if word in _UNITS_IN_NAMES), None)
    sensor = tuple(t for t in _tokens(_BRACKETS.sub(_unless_unit, name)) if t not in _STATISTICS)
    return ColumnName(kind, sure, unit, height_m, bare, boom_deg, words, sensor)


def is_time_name(name: str) -> bool:
    words = parse_name(name).words - v.TIME_ASIDES
    return bool(words) and words <= _TIME_WORDS and not re.search(r"\d", name)


def marks_end(name: str) -> bool:
    """Whether a time column is named like "Hour ending" or "PeriodEnd"."""
    words = parse_name(name).words
    return bool(words & v.INTERVAL_END) and not words & v.INTERVAL_START


def _unless_unit(brackets: re.Match[str]) -> str:
    return "" if is_unit(brackets[1]) else brackets[0]


def _tokens(name: str) -> list[str]:
    tokens: list[str] = []
    for run in _TOKEN.findall(name.replace("º", "°")):
        after_number = bool(tokens) and tokens[-1][0].isdigit()
        pieces = (_split_after_number(fold(run)) if after_number else None) or _split(fold(run))
        if pieces is None:
            humps = [fold(hump) for hump in _CAMEL_JOINT.split(run)]
            pieces = tuple(piece for hump in humps for piece in _split(hump) or _long_words(hump))
        tokens += filter(None, pieces)
    return tokens


@lru_cache(maxsize=8192)
def _split(run: str, first: bool = True) -> tuple[str, ...] | None:
    """The known words that make up all of `run`."""
    if run in (_KNOWN if first else _JOINABLE):
        return (run,)
    for cut in range(min(len(run) - 2, 20), 1, -1):
        if run[:cut] in _JOINABLE and (rest := _split(run[cut:], False)):
            return (run[:cut], *rest)
    if first and run[:1] in ("v", "u", "t", "f") and run[1:] in _STATISTICS:
        return run[0], run[1:]
    if first and (boom := re.fullmatch(r"([nsew]{1,3}?)(std|max|min|avg|mean)", run)):
        return boom[1], boom[2]
    return None


def _split_after_number(run: str) -> tuple[str, ...] | None:
    """As in 80mNStd, in any case: a unit of length, perhaps a boom, perhaps more words."""
    for unit in ("m", "ft", ""):
        if not run.startswith(unit):
            continue
        rest = run[len(unit) :]
        for cut in range(4):
            boom, tail = rest[:cut], rest[cut:]
            words = _split(tail, False) if tail else ()
            if words is not None and (not boom or _BOOM.fullmatch(boom) or boom in ("a", "b")):
                return (unit, boom, *words)
    return None


def _long_words(run: str) -> tuple[str, ...]:
    """An unknown compound, with the long words that it starts or ends in."""
    ends = {part for cut in range(5, len(run)) for part in (run[:cut], run[-cut:])}
    return (run, *sorted(ends & _KNOWN))


def _height(tokens: list[str]) -> tuple[float | None, bool, float | None]:
    padded = ["", *tokens, "", ""]
    numbers = [
        (index, float(token.replace(",", ".")))
        for index, token in enumerate(padded)
        if re.fullmatch(r"[0-9]+([.,][0-9]+)?", token)
    ]
    for index, number in numbers:
        if padded[index + 1] in _LENGTH_UNITS and 0 < number < _HIGHEST_M:
            return round(number * _LENGTH_UNITS[padded[index + 1]], 3), False, _boom(padded[index + 2 :])
    for index, number in numbers:
        if _BARE_HEIGHTS_M[0] <= number <= _BARE_HEIGHTS_M[1] and padded[index - 1] not in _COUNTERS:
            return number, True, _boom(padded[index + 1 :])
    return None, False, None


def _boom(following: list[str]) -> float | None:
    if following[0].isdecimal() and following[1] == "deg" and int(following[0]) <= 360:
        return float(following[0])
    return compass_degrees(following[0]) if _BOOM.fullmatch(following[0]) else None


def _kind(words: frozenset[str], name: str, speed_unit: bool, has_height: bool) -> tuple[Kind | None, bool]:
    about_time = words & word_set("time date hora heure zeit uhrzeit") and not speed_unit
    if words & v.OTHER or about_time or re.search(r"(?i)\b[zw][- _]wind|\^\s?[23]|[²³]|_q$", name):
        return Kind.OTHER, True
    extreme = bool(words & (v.HIGHEST | v.LOWEST | v.GUST))
    angle = _unit(Kind.DIRECTION, name) is not None
    if not speed_unit and (words & v.DIRECTION or (angle and words & v.WIND)):
        if extreme or words & v.DEVIATION:
            return Kind.OTHER if extreme else Kind.DIRECTION_STD, True
        return Kind.DIRECTION, not words & v.OTHER_DIRECTION
    if not speed_unit and (weather := _weather(words, name, has_height)):
        return (Kind.OTHER, True) if extreme or words & v.DEVIATION else weather
    sure = speed_unit or bool(words & (v.SPEED | v.GUST))
    letter = bool(words & v.MAYBE_SPEED) and len(words - _STATISTICS - _LENGTH_UNITS.keys()) <= 2
    if not (sure or letter or words & v.WIND):
        return (Kind.DIRECTION, False) if angle or (has_height and "d" in words) else (None, True)
    if "%" in name:
        return Kind.OTHER, True
    sure = (sure or has_height) and not words & v.CALCULATED
    if words & v.DEVIATION:
        return Kind.SPEED_STD, sure
    if words & (v.GUST | v.HIGHEST):
        return Kind.GUST, sure
    return Kind.SPEED_MIN if words & v.LOWEST else Kind.SPEED, sure


def _weather(words: frozenset[str], name: str, has_height: bool) -> tuple[Kind, bool] | None:
    if words & v.SEA_LEVEL or (words & v.PRESSURE and words & v.SEA):
        return Kind.SEA_LEVEL_PRESSURE, True
    if words & v.SEA or (
        words & v.MACHINERY and words & (v.TEMPERATURE | v.PRESSURE) and not words & v.OUTDOORS
    ):
        return Kind.OTHER, True
    short = len(words - _STATISTICS - v.FILLER - {"m", "deg"}) <= 3
    for kind, plain, letters in (
        (Kind.HUMIDITY, v.HUMIDITY, v.MAYBE_HUMIDITY),
        (Kind.PRESSURE, v.PRESSURE, v.MAYBE_PRESSURE),
        (Kind.TEMPERATURE, v.TEMPERATURE, v.MAYBE_TEMPERATURE),
    ):
        if words & plain:
            return kind, True
        if short and words & letters and not words & (v.SPEED | v.WIND):
            return kind, has_height or _unit(kind, name) is not None
    return None


def _unit(kind: Kind, name: str) -> str | None:
    """In brackets, or as the last word or two."""
    pieces = re.split(r"[\s_,;/]+|(?=°)", name.strip())
    endings = [" ".join(pieces[-2:]), pieces[-1]] if len(pieces) > 1 else []
    humps = _CAMEL_JOINT.split(pieces[-1])
    for text in (*_BRACKETS.findall(name), *endings, *re.findall("[hk]Pa$", name), *humps[1:][-1:]):
        if text.strip() and unit_of(kind, text):
            return text.strip(" ()[]")
    return None
