"""The IEA Wind Task 43 WRA data model: JSON that says what each of a mast's columns measures."""

import json
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from windapp.base.errors import WindappError
from windapp.base.notes import Note
from windapp.base.units import Kind
from windapp.formats.corrections import redeclared
from windapp.formats.named import headers
from windapp.formats.named.columns import noted, statistic
from windapp.formats.named.format import Description
from windapp.formats.options import ColumnChoice
from windapp.formats.reading import InputFile, Reading
from windapp.formats.record import Channel
from windapp.formats.table.facts import ColumnFacts
from windapp.formats.table.words import unit_of

_QUANTITIES = {
    "wind_speed": Kind.SPEED,
    "wind_direction": Kind.DIRECTION,
    "air_temperature": Kind.TEMPERATURE,
    "air_pressure": Kind.PRESSURE,
    "relative_humidity": Kind.HUMIDITY,
}
_EVER = np.datetime64("0001-01-01", "s")


@dataclass(frozen=True)
class _Use:
    """What a column holds from one date on."""

    point: str
    since: np.datetime64
    facts: ColumnFacts


def _items(parent: Any, key: str) -> list[dict[str, Any]]:
    value = parent.get(key) if isinstance(parent, dict) else None
    return [item for item in value if isinstance(item, dict)] if isinstance(value, list) else []


def _date(text: object) -> np.datetime64:
    try:
        return np.datetime64(
            headers.search(r"^(\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d)?)", str(text)) or "0001", "s"
        )
    except ValueError:
        return _EVER


def _uses(location: dict[str, Any]) -> dict[str, list[_Use]]:
    uses: dict[str, list[_Use]] = {}
    for point in _items(location, "measurement_point"):
        quantity = _QUANTITIES.get(str(point.get("measurement_type_id")), Kind.OTHER)
        booms = [
            headers.number(item.get("boom_orientation_deg")) for item in _items(point, "mounting_arrangement")
        ]
        boom_deg = booms[-1] % 360 if booms and booms[-1] is not None else None
        # Version 1.0 renamed the list.
        for config in _items(point, "logger_measurement_config") or _items(point, "sensor_config"):
            columns = {
                str(item.get("column_name")): "ignored"
                if item.get("is_ignored")
                else str(item.get("statistic_type_id"))
                for item in _items(config, "column_name")
            }
            mean = next((name for name, word in columns.items() if word == "avg"), "")
            unit = str(config.get("measurement_units_id") or "").replace("_", " ")
            # The point's height is the true one; the configuration's is what was typed into the logger.
            height_m = headers.height(point.get("height_m")) or headers.height(config.get("height_m"))
            for name, word in columns.items():
                facts = statistic(quantity, word, unit, height_m, mean, boom_deg)
                facts = replace(
                    facts, unit=unit_of(facts.kind, unit) if facts.kind and facts.unit_in_file else None
                )
                uses.setdefault(name, []).append(
                    _Use(str(point.get("name")), _date(config.get("date_from")), facts)
                )
    return {name: sorted(found, key=lambda use: use.since) for name, found in uses.items()}


def _described(channel: Channel, uses: list[_Use], reading: Reading) -> list[Channel]:
    """One channel, or one for each sensor where the column was rewired."""

    def of(use: _Use) -> Channel:
        facts = use.facts
        changed = redeclared(channel, facts.kind, facts.unit, facts.height_m)
        unit_in_file = channel.unit_in_file or facts.unit_in_file
        return replace(
            changed, boom_deg=facts.boom_deg, parent=facts.parent or None, unit_in_file=unit_in_file
        )

    if reading.times is None or len({use.point for use in uses}) == 1:
        return [of(uses[-1])]
    current = np.maximum(np.searchsorted([use.since for use in uses], reading.times, "right") - 1, 0)
    points = np.array([use.point for use in uses])[current]
    channels = []
    for point, use in {use.point: use for use in uses}.items():
        whole = of(use)
        values = np.where(points == point, whole.values, np.nan)
        parent = whole.parent and f"{whole.parent} ({point})"
        channels.append(replace(whole, name=f"{channel.name} ({point})", values=values, parent=parent))
    return channels


def _apply(source: str, locations: list[dict[str, Any]], reading: Reading) -> Reading:
    names = {channel.name for channel in reading.channels}
    location, uses = max(
        ((item, _uses(item)) for item in locations), key=lambda pair: len(names & set(pair[1]))
    )
    if not names & set(uses):
        return reading
    channels = [
        described
        for channel in reading.channels
        for described in (
            _described(channel, uses[channel.name], reading) if channel.name in uses else [channel]
        )
    ]
    loggers = sorted(
        _items(location, "logger_main_config"), key=lambda logger: _date(logger.get("date_from"))
    )
    start = _EVER if reading.times is None else reading.times.min()
    logger = ([{}, *loggers[:1]] + [item for item in loggers if _date(item.get("date_from")) <= start])[-1]
    ends, zone = (
        logger.get("timestamp_is_end_of_period"),
        headers.utc_offset(logger.get("offset_from_utc_hrs")),
    )
    site = headers.site(
        str(location.get("name") or ""), location.get("latitude_ddeg"), location.get("longitude_ddeg")
    )
    return replace(
        noted(
            reading, Note(f"The kinds, heights and booms of the channels are those that {source} describes.")
        ),
        channels=tuple(channels),
        site=replace(site, elevation_m=reading.site.elevation_m, utc_offset_h=reading.site.utc_offset_h),
        utc_offset_h=zone if reading.utc_offset_h is None else reading.utc_offset_h,
        stamps=reading.stamps if ends is None else "end" if ends else "start",
    )


def describe(file: InputFile) -> Description | None:
    if not file.name.lower().endswith(".json") or b'"measurement_location"' not in file.decoded.utf8:
        return None
    try:
        locations = _items(json.loads(file.text), "measurement_location")
    except (ValueError, RecursionError) as error:
        raise WindappError(f"{file.name} is not valid JSON: {error}.") from error
    if not locations:
        raise WindappError(f"{file.name} describes no measurement location.")
    latest = {name: uses[-1].facts for location in locations for name, uses in _uses(location).items()}
    return Description(
        partial(_apply, file.name, locations),
        f"{file.name} describes a mast's columns (IEA Task 43), but holds no measurements. "
        "Open it together with the mast's data files.",
        tuple(ColumnChoice(name=name, kind=facts.kind, unit=facts.unit) for name, facts in latest.items()),
    )
