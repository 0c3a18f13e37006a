"""Telling apart the stations, grid points or heights that one table stacks."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from windapp.base.arrays import Bools, Floats, Ints
from windapp.base.errors import WindappError
from windapp.base.units import Kind
from windapp.formats.record import Site
from windapp.formats.table import vocabulary as v
from windapp.formats.table.names import parse_name
from windapp.formats.table.remarks import IMPORT_OPTIONS, Remarks, quoted
from windapp.formats.table.rows.cells import to_number

_MOST_STATIONS = 20_000
REPEATED_SHARE = 0.25
_APART_DEG = 0.05  # further than a moored buoy or a GPS fix wanders


class Labels(NamedTuple):
    """A label for each row."""

    texts: list[str]  # different, in order of appearance
    codes: Ints


def labels_of(texts: Sequence[str], codes: Ints) -> Labels:
    """A blank cell continues the label above it."""
    merged = {text: index for index, text in enumerate(dict.fromkeys(texts))}
    codes = np.array([merged[text] for text in texts], np.int64)[codes]
    if "" in merged and len(filled := np.flatnonzero(codes != merged[""])):
        codes = codes[np.maximum.accumulate(np.where(codes == merged[""], filled[0], np.arange(len(codes))))]
    used, first, codes = np.unique(codes, return_index=True, return_inverse=True)
    order, names = np.argsort(first), list(merged)
    return Labels([names[code] for code in used[order]], np.argsort(order)[codes])


def joined(labels: Sequence[Labels]) -> Labels:
    result = labels[0]
    for other in labels[1:]:
        size = len(other.texts)
        pairs, codes = np.unique(result.codes * size + other.codes, return_inverse=True)
        texts = [f"{result.texts[pair // size]}, {other.texts[pair % size]}" for pair in pairs.tolist()]
        result = labels_of(texts, codes)
    return result


def role_of(name: str) -> str | None:
    """What a column with this name says about where its rows were measured."""
    words = parse_name(name).words - {"deg", "m", "n", "e", "x", "y", "de", "du", "degrees", "north", "east"}
    for role, known in (
        ("latitude", v.LATITUDE),
        ("longitude", v.LONGITUDE),
        ("elevation", v.ELEVATION),
        ("height", v.HEIGHT),
    ):
        if words & known and words <= known | {"station"} and parse_name(name).height_m is None:
            return role
    if not any(map(str.isdigit, name)) and words & v.STATION and words <= v.STATION | v.IDENTIFIER:
        return "station"
    return "station" if words == {"name"} else None


def find_stations(
    places: Mapping[str, Labels], others: Iterator[tuple[str, Labels]], seconds: Ints | None, told: Remarks
) -> Labels | None:
    """`places` are the columns with a role, by name. `others` are looked at only if stamps still repeat."""
    by_role = {role_of(name): labels for name, labels in list(places.items())[::-1]}
    found = by_role.get("station")
    if found is not None and len(found.texts) > max(len(found.codes) / 2, 1) and not _repeats(seconds, None):
        found = None  # a serial number
    if {"latitude", "longitude"} <= by_role.keys() and (found is None or _repeats(seconds, found)):
        points = joined([by_role["latitude"], by_role["longitude"]])
        if len(points.texts) > 1 and (
            _tells_apart(seconds, points) or (found is None and _far_apart(points))
        ):
            found = points
    if not _repeats(seconds, found):
        return found
    for name, labels in (*places.items(), *others):
        if not 1 < len(labels.texts) <= min(_MOST_STATIONS, len(labels.codes) / 2):
            continue
        labels = Labels([f"{name} {text}" for text in labels.texts], labels.codes)
        labels = labels if found is None or len(found.texts) == 1 else joined([found, labels])
        if _tells_apart(seconds, labels):
            told.doubts.append(
                f"The stamps repeat, once for each value of {quoted(name)}. Choose which to read."
            )
            return labels
    return found


def repeated_share(seconds: Ints, labels: Labels | None = None) -> float:
    if len(seconds) < 2 or np.all(seconds[1:] > seconds[:-1]):
        return 0
    keys = seconds if labels is None else seconds * len(labels.texts) + labels.codes
    return float(np.count_nonzero(np.diff(np.sort(keys)) == 0) / len(keys))


def _repeats(seconds: Ints | None, labels: Labels | None) -> bool:
    return seconds is not None and repeated_share(seconds, labels) > REPEATED_SHARE


def _tells_apart(seconds: Ints | None, labels: Labels) -> bool:
    return seconds is not None and _repeats(seconds, None) and repeated_share(seconds, labels) < 0.02


def _far_apart(points: Labels) -> bool:
    if 10 * len(points.texts) > len(points.codes):
        return False
    places = np.array([[to_number(part, ".") for part in text.split(", ")[:2]] for text in points.texts])
    return bool(np.any(np.abs(places - places[0]) > _APART_DEG))


def labels_from_values(values: Floats) -> Labels:
    levels, codes = np.unique(values, return_inverse=True)
    if len(levels) > _MOST_STATIONS:
        return Labels([""], np.zeros(len(values), np.int64))
    return labels_of([f"{level:.10g}" for level in levels], codes)


def choose_station(source: str, labels: Labels, has_wind: Bools, wanted: str | None, told: Remarks) -> int:
    """Unless one is `wanted`, the first that has any wind in its rows."""
    if len(labels.texts) == 1:
        return 0
    if wanted is not None and wanted not in labels.texts:
        raise WindappError(
            f"{source} has no station {quoted(wanted)}. It holds {quoted(*labels.texts)}.", IMPORT_OPTIONS
        )
    # Rows may also be stacked by quantity.
    speeds = [
        text
        for text in labels.texts
        if parse_name(text).words & v.SPEED and parse_name(text).kind is Kind.SPEED
    ]
    first = speeds[0] if speeds else labels.texts[labels.codes[has_wind].min() if has_wind.any() else 0]
    if wanted is None:
        what = "quantities under one another" if speeds else "stations or grid points"
        told.warn(f"The file holds {len(labels.texts):,} {what}. Only {quoted(first)} was read.")
        told.doubts.append(f"The file holds {len(labels.texts):,} {what}. Choose one.")
    return labels.texts.index(first if wanted is None else wanted)


def place_value(places: Mapping[str, Labels], role: str, row: int) -> float | None:
    for name, labels in places.items():
        if (
            role_of(name) == role
            and abs(number := to_number(labels.texts[labels.codes[row]].replace(",", "."), ".")) < 1e5
        ):
            return number
    return None


def site_at(site: Site, places: Mapping[str, Labels], row: int) -> Site:
    """`site`, with what it lacks taken from one row."""
    latitude, longitude, elevation_m = (
        place_value(places, r, row) for r in ("latitude", "longitude", "elevation")
    )
    on_earth = latitude is not None and abs(latitude) <= 90
    if site.latitude is None and on_earth and longitude is not None and abs(longitude) <= 360:
        site = replace(site, latitude=latitude, longitude=longitude - 360 * (longitude > 180))
    if site.elevation_m is None and elevation_m is not None and -450 < elevation_m < 9000:
        site = replace(site, elevation_m=elevation_m)
    names = [labels.texts[labels.codes[row]] for name, labels in places.items() if role_of(name) == "station"]
    return (
        site
        if site.name or not names
        else replace(site, name=min(names, key=lambda name: not name[:1].isalpha()))
    )
