"""Facts about columns, and changes to readings, that several formats share."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from windapp.base.arrays import Bools, Floats, Times
from windapp.base.errors import WindappError
from windapp.base.notes import Note, warning
from windapp.base.units import Kind
from windapp.formats.named import headers
from windapp.formats.options import ReadOptions
from windapp.formats.reading import InputFile, Reading, Texts
from windapp.formats.record import Channel, SkippedLine
from windapp.formats.table.facts import ColumnFacts, Facts
from windapp.formats.table.reader import read_arrays, read_table
from windapp.formats.table.words import unit_of
from windapp.formats.wording import listed

AnyReading = TypeVar("AnyReading", bound=Reading)

OTHER = ColumnFacts(Kind.OTHER)
NOMINAL_HEIGHT = Note(
    "The file gives no anemometer height. 10 m is the standard for this kind of file.", assumes="height"
)
MOST_SKIPPED_KEPT = 200

_STATISTICS = {
    (Kind.SPEED, "sd"): Kind.SPEED_STD,
    (Kind.SPEED, "max"): Kind.GUST,
    (Kind.SPEED, "min"): Kind.SPEED_MIN,
    (Kind.DIRECTION, "sd"): Kind.DIRECTION_STD,
}
_STATISTIC_WORDS = {"": "avg", "mean": "avg", "std": "sd", "stdev": "sd", "stddev": "sd", "gust": "max"}
_MEASURED = (Kind.SPEED, Kind.DIRECTION, Kind.TEMPERATURE, Kind.PRESSURE, Kind.HUMIDITY)


def read_by_facts(file: InputFile, options: ReadOptions, facts: Facts) -> Reading:
    """A known header shows the separator more surely than rows of free text do."""
    if facts.separator is None and facts.header_line is not None:
        facts = replace(facts, separator=headers.separator_of(headers.line_at(file, facts.header_line)))
    return read_table(file, options, facts)


def column(
    kind: Kind, unit: str, height_m: float | None = None, *missing: float, parent: str | None = None
) -> ColumnFacts:
    """A column whose unit the format defines."""
    return ColumnFacts(kind, unit, unit, height_m and float(height_m), parent=parent, missing=missing)


def statistic(
    quantity: Kind,
    word: str,
    unit: str | None,
    height_m: float | None,
    mean: str,
    boom_deg: float | None = None,
) -> ColumnFacts:
    """One statistic (`Avg`, `SD`, `Max`...) of a sensor whose mean is in the column `mean`."""
    word = _STATISTIC_WORDS.get(word.lower(), word.lower())
    kind = quantity if word == "avg" else _STATISTICS.get((quantity, word), Kind.OTHER)
    if kind is Kind.OTHER:
        return OTHER
    parent = None if word == "avg" else mean
    return ColumnFacts(kind, unit_in_file=unit or None, height_m=height_m, boom_deg=boom_deg, parent=parent)


def quantity_of(unit: str, description: str = "") -> Kind:
    """What a sensor measures, by its unit, unless its description says that it is not the wind or the air."""
    kind = next((kind for kind in _MEASURED if unit and unit_of(kind, unit)), Kind.OTHER)
    not_this = {
        Kind.SPEED: r"vert|\bw\b|prop.*27106",
        Kind.DIRECTION: r"incl|tilt|track|azim|zenith|solar|sun",
        Kind.TEMPERATURE: r"\bpv|module|panel|soil|logger|internal|water|dew",
        Kind.HUMIDITY: r"soil|avail|batt",
    }
    return Kind.OTHER if kind in not_this and re.search(not_this[kind], description, re.I) else kind


def rewritten(file: InputFile, text: str) -> InputFile:
    return InputFile(file.name, text.encode(), "utf-8")


def numbers(texts: Texts, convert: Callable[[str], float | None] = headers.number) -> Floats:
    known = {text: convert(text) for text in set(texts)}
    return np.array([known[text] for text in texts], float)


def among(texts: Texts | Sequence[str], wanted: set[str]) -> Bools:
    return np.fromiter((text in wanted for text in texts), bool, len(texts))


def first_text(reading: Reading, name: str | None) -> str:
    return next((text for text in reading.texts.get(name or "", ()) if text), "")


def located(
    reading: AnyReading, names: Sequence[str | None], utc_offset_h: float | None = None
) -> AnyReading:
    """With the site that its text columns of name, latitude, longitude and elevation give."""
    name, latitude, longitude, elevation = (first_text(reading, name) for name in names)
    return replace(reading, site=headers.site(name, latitude, longitude, elevation, utc_offset_h))


def noted(reading: AnyReading, *notes: Note) -> AnyReading:
    return replace(reading, notes=(*reading.notes, *notes))


def humidity_pct(temperature_c: Floats, dew_point_c: Floats) -> Floats:
    """By the Magnus formula, with the coefficients of Alduchov and Eskridge (1996)."""

    def exponent(celsius: Floats) -> Floats:
        celsius = np.where(np.abs(celsius) < 90, celsius, np.nan)
        return 17.625 * celsius / (243.04 + celsius)

    return np.minimum(100 * np.exp(exponent(dew_point_c) - exponent(temperature_c)), 100)


def with_humidity(reading: AnyReading, temperature: str, dew_point: str) -> AnyReading:
    """With relative humidity in place of the dew point, which was read as a temperature."""
    channels = {channel.name: channel for channel in reading.channels}
    dew = channels.pop(dew_point, None)
    if dew is not None and temperature in channels:
        share = humidity_pct(channels[temperature].values - 273.15, dew.values - 273.15) / 100
        channels[dew_point] = Channel("Relative humidity", Kind.HUMIDITY, share, "%")
    return replace(reading, channels=tuple(channels.values()))


def with_arrays(
    reading: Reading, arrays: Mapping[str, Floats], options: ReadOptions, facts: Facts
) -> Reading:
    """A reading of text columns, with the channels that its format made of them."""
    made = read_arrays(reading.source, arrays, reading.times, options, facts)
    guessed = reading.guessed.model_copy(update={"unit": made.guessed.unit, "columns": made.guessed.columns})
    return replace(reading, channels=made.channels, notes=reading.notes + made.notes, guessed=guessed)


def of_one_station(
    source: str,
    ids: Sequence[str],
    arrays: Mapping[str, Floats],
    times: Times,
    skipped: Sequence[SkippedLine],
    options: ReadOptions,
    facts: Facts,
) -> tuple[Reading, Bools]:
    """The reading of the chosen station or else the first, and which rows are its own."""
    stations = tuple(dict.fromkeys(ids))
    station, notes = choose_station(source, stations, options)
    rows = among(ids, {station})
    reading = read_arrays(
        source, {name: values[rows] for name, values in arrays.items()}, times[rows], options, facts
    )
    return replace(
        noted(reading, *notes),
        station=station,
        stations=stations if len(stations) > 1 else (),
        doubts=reading.doubts + tuple(note.text for note in notes),
        skipped_count=len(skipped),
        skipped=tuple(skipped[:MOST_SKIPPED_KEPT]),
    ), rows


def choose_station(
    source: str, stations: Sequence[str], options: ReadOptions, noun: str = "station"
) -> tuple[str, tuple[Note, ...]]:
    if not stations:
        raise WindappError(f"{source} has no line that could be read as an observation.")
    if options.station is None:
        text = (
            f"The file holds {len(stations):,} {noun}s. The first, {stations[0]}, was read; choose "
            "another in the import options."
        )
        return stations[0], (warning(text),) if len(stations) > 1 else ()
    if options.station not in stations:
        raise WindappError(f"{source} has no {noun} “{options.station}”. It has {listed(stations)}.")
    return options.station, ()
