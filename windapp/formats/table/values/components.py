"""Speed and direction from a pair of eastward and northward components."""

import numpy as np

from windapp.base.units import Kind
from windapp.formats.table import vocabulary as v
from windapp.formats.table.names import parse_name
from windapp.formats.table.values.column import LARGE_CODES, Column
from windapp.formats.table.words import find_speed_unit


def from_components(columns: list[Column]) -> list[Column]:
    """A speed and a direction for each pair among `columns`. The pair's own kinds become "other"."""
    northward = {key: column for column in columns if (key := _key(column, v.NORTHWARD)) is not None}
    made = []
    for east in columns:
        key = _key(east, v.EASTWARD)
        north = northward.pop(key, None) if key is not None else None
        if north is None or north is east:
            continue
        u, w = _cleaned(east), _cleaned(north)
        if parse_name(east.name).sensor == ("u",) and not (np.any(u < 0) or np.any(w < 0)):
            continue  # a humidity and a speed, in French or Portuguese
        name, height_m = f"{east.name},{north.name}", east.height_m
        found = find_speed_unit(east.unit_in_file or east.name)
        speed = np.hypot(u, w)
        direction = np.where(speed > 0, np.degrees(np.arctan2(-u, -w)) % 360, np.nan)
        made += [
            Column(
                name,
                speed,
                kind=Kind.SPEED,
                unit=east.unit,
                unit_in_file=found[1][0] if found else None,
                height_m=height_m,
            ),
            Column(f"Direction of {name}", direction, kind=Kind.DIRECTION, unit="°", height_m=height_m),
        ]
        for column in (east, north):
            column.kind, column.sure, column.unit = Kind.OTHER, True, None
    return made


def _key(column: Column, letters: frozenset[str]) -> tuple[str, ...] | None:
    """What the name has besides its component."""
    name = parse_name(column.name)
    if not name.words & letters or name.words & (v.DEVIATION | v.HIGHEST | v.LOWEST | v.GUST | v.OTHER):
        return None
    return tuple(token for token in name.sensor if token not in letters)


def _cleaned(column: Column) -> np.ndarray:
    values = column.values
    codes = np.append(LARGE_CODES, column.missing)
    return np.where(np.isin(values, codes) | (np.abs(values) > 1e9), np.nan, values)
