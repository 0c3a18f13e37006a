"""ERA5, MERRA-2 and other gridded series in NetCDF, one grid point at a time."""

import re
from dataclasses import replace

import numpy as np

from windapp.base.arrays import Floats, Times
from windapp.base.errors import WindappError
from windapp.base.notes import warning
from windapp.base.progress import checkpoint
from windapp.base.units import Kind
from windapp.formats import limits
from windapp.formats.named import headers
from windapp.formats.named.columns import choose_station, noted, with_humidity
from windapp.formats.named.format import Format, marked
from windapp.formats.named.modelled.netcdf_file import CLASSIC, HDF5, Variable, variables
from windapp.formats.named.modelled.reanalysis import WEATHER, on_half_hours
from windapp.formats.options import ReadOptions
from windapp.formats.reading import InputFile, Reading
from windapp.formats.table.facts import ColumnFacts, Facts
from windapp.formats.table.reader import read_arrays
from windapp.formats.table.words import unit_of
from windapp.formats.wording import listed

_SECONDS = {"day": 86400, "hour": 3600, "minute": 60, "second": 1, "millisecond": 1e-3, "nanosecond": 1e-9}
_SINCE = re.compile(
    r"([a-z]+?)s? since (\d{1,4})-(\d\d?)-(\d\d?)(?:[ T](\d\d?)(?::(\d\d?)(?::([\d.]+))?)?)?\s*(.*)"
)
_STANDARD_NAMES = {
    "wind_speed": Kind.SPEED,
    "wind_from_direction": Kind.DIRECTION,
    "wind_speed_of_gust": Kind.GUST,
    "air_temperature": Kind.TEMPERATURE,
    "surface_air_pressure": Kind.PRESSURE,
}
_NAMES = {
    r"(ws|si|wspd|wind_?speed)_?\d*m?": Kind.SPEED,
    r"(wd|wdir|wind_?dir(ection)?)_?\d*m?": Kind.DIRECTION,
}
_COMPONENTS = {"eastward_wind": "u", "northward_wind": "v"}
_MOST_POINTS = 2_000_000
_MOST_POINTS_LISTED = 2000
_SLAB_ROWS = 20_000


def _times(source: str, time: Variable) -> Times:
    since = _SINCE.match(time.text("units").lower())
    calendar = time.text("calendar").lower()
    if since is None or since[1] not in _SECONDS:
        raise WindappError(f"{source} counts time in “{time.text('units')}”, which is not understood.")
    if calendar not in ("", "standard", "gregorian", "proleptic_gregorian"):
        raise WindappError(f"{source} uses the model calendar “{calendar}”, which has no real dates.")
    year, month, day, hour, minute, second = (int(float(part or 0)) for part in since.groups()[1:7])
    offset_s = hour * 3600 + minute * 60 + second - (headers.utc_offset(since[8]) or 0) * 3600
    if year < 1582 and calendar != "proleptic_gregorian":
        offset_s += (year // 100 - year // 400 - 2) * 86400  # the date is a Julian one
    seconds = time.values() * _SECONDS[since[1]] + offset_s
    if not np.all(np.abs(seconds) < 4e11):
        raise WindappError(f"{source} has missing or impossible values in its time axis.")
    return np.datetime64(f"{year:04}-{month:02}-{day:02}", "s") + seconds.round().astype("timedelta64[s]")


def _label(north: float, east: float) -> str:
    east = (east + 180) % 360 - 180
    return f"{round(abs(north), 3):g} {'NS'[bool(north < 0)]}, {round(abs(east), 3):g} {'EW'[bool(east < 0)]}"


def _point(
    source: str, found: dict[str, Variable], time_axis: str, options: ReadOptions
) -> tuple[dict[str, int], Reading]:
    """The index of the chosen grid point on each axis, and a reading with only the facts of the choice."""
    names = [headers.first_of(found, pattern) for pattern in ("x?lat(itude)?", "x?lon(g|gitude)?")]
    empty = Reading(source, "")
    if names[0] is None or names[1] is None:
        return {}, empty
    latitude, longitude = found[names[0]], found[names[1]]
    if time_axis in latitude.dimensions:
        return {}, empty
    gridded = latitude.dimensions != longitude.dimensions
    if latitude.data.size * (longitude.data.size if gridded else 1) > _MOST_POINTS:
        raise WindappError(f"{source} has more than {_MOST_POINTS:,} grid points. Download a smaller area.")
    north, east = latitude.values(), longitude.values()
    if gridded:
        north, east = (
            np.reshape(axis, north.shape + east.shape) for axis in np.meshgrid(north, east, indexing="ij")
        )
    shown = [*map(_label, north.flat[:_MOST_POINTS_LISTED], east.flat[:_MOST_POINTS_LISTED])]
    wanted = [headers.degrees(part) for part in (options.station or "").split(",")]
    if len(wanted) == 2 and wanted[0] is not None and wanted[1] is not None:
        apart = np.hypot(
            north - wanted[0], ((east - wanted[1] + 180) % 360 - 180) * np.cos(np.radians(north))
        )
        if np.nanmin(apart) > 1:
            raise WindappError(
                f"{source} has no grid point near {options.station}. It has {'; '.join(shown[:6])}."
            )
        chosen, notes = int(np.nanargmin(apart)), empty.notes
    else:
        chosen, notes = 0, choose_station(source, shown, options, "grid point")[1]
    axes = latitude.dimensions + (longitude.dimensions if gridded else ())
    label = _label(north.flat[chosen], east.flat[chosen])
    return dict(zip(axes, map(int, np.unravel_index(chosen, north.shape)), strict=True)), replace(
        empty,
        station=label,
        stations=tuple(dict.fromkeys([*shown, label])) if len(shown) > 1 else (),
        site=headers.site("", round(float(north.flat[chosen]), 5), round(float(east.flat[chosen]), 5)),
        notes=notes,
        doubts=tuple(note.text for note in notes),
    )


def _series(variable: Variable, time_axis: str, index: dict[str, int]) -> Floats:
    shape = dict(zip(variable.dimensions, variable.data.shape, strict=True))
    slabs = []
    for first in range(0, shape[time_axis], _SLAB_ROWS):
        checkpoint()
        slab = np.full(min(_SLAB_ROWS, shape[time_axis] - first), np.nan)
        # Final and preliminary ERA5 data lie side by side, each missing where the other is not.
        for version in range(min(shape.get("expver", 1), 4)):
            where = {**index, "expver": version, time_axis: slice(first, first + _SLAB_ROWS)}
            values = variable.measurements(tuple(where.get(axis, 0) for axis in variable.dimensions))
            slab = np.where(np.isnan(slab), values, slab)
        slabs.append(slab)
    return np.concatenate(slabs)


def _facts(name: str, variable: Variable) -> tuple[str, ColumnFacts | None] | None:
    """The column's name and facts; no facts for a component, which is known by its name."""
    standard, unit = variable.text("standard_name"), variable.text("units")
    if re.fullmatch(r"[uv](\d+m?)?", name, re.IGNORECASE):
        return name, None
    if standard in _COMPONENTS and re.fullmatch("[uv](as?|wnd)", name):
        return _COMPONENTS[standard] + ("10" if name.endswith("as") else ""), None
    kind = _STANDARD_NAMES.get(standard) or next(
        (k for words, k in _NAMES.items() if re.fullmatch(words, name, re.I)), None
    )
    facts = WEATHER.get(name.lower()) or (
        kind and ColumnFacts(kind, height_m=headers.height(name.replace("-", " ")))
    )
    if not facts or facts.kind is None:
        return None
    unit = re.sub(r"m s(\*\*|\^)?-1", "m/s", unit)
    return name, replace(facts, unit_in_file=unit) if unit_of(facts.kind, unit) else facts


def _read(file: InputFile, options: ReadOptions) -> Reading:
    with variables(file) as found:
        clocks = [
            name for name, item in found.items() if " since " in item.text("units") and item.data.ndim == 1
        ]
        clock = headers.first_of(clocks, "valid_time", "time", ".*")
        if clock is None or not found[clock].data.size:
            raise WindappError(f"{file.name} has no time axis, so it holds no wind record.")
        (time_axis,), rows = found[clock].dimensions, found[clock].data.size
        level = headers.first_of(
            (name for name in found if found[name].data.ndim == 1), "heights?|z|altitude"
        )
        levels = found[level].data.size if level else 1
        if rows * len(found) * levels * 8 > limits.MOST_BYTES or levels > limits.MOST_COLUMNS:
            raise limits.PastLimit(
                f"{file.name} unpacks to more than can be opened at once. Download a shorter period."
            )
        times = _times(file.name, found[clock])
        index, choice = _point(file.name, found, time_axis, options)
        arrays, columns, unknown_axes = {}, {}, set()
        for stored, variable in found.items():
            known = _facts(stored, variable)
            if known is None or time_axis not in variable.dimensions:
                continue
            name, facts = known
            sizes = dict(zip(variable.dimensions, variable.data.shape, strict=True))
            unknown_axes |= {axis for axis, size in sizes.items() if size > 1} - {
                time_axis,
                level,
                "expver",
                *index,
            }
            heights = found[level].values() if level and level in sizes else [None]
            for number, height_m in enumerate(heights):
                label = name if height_m is None else f"{name}{height_m:g}m"
                arrays[label] = _series(variable, time_axis, index | {level or "": number})
                if facts is not None:
                    columns[label] = (
                        facts if height_m is None else replace(facts, height_m=headers.height(height_m))
                    )
        if not arrays:
            raise WindappError(
                f"{file.name} has no wind. It needs a speed, or a pair such as u100 and v100; it has "
                f"{listed([*found])}."
            )
    table = Facts(
        "NetCDF", utc_offset_h=0, stamps="start", columns=columns, speed_unit="m/s", site=choice.site
    )
    reading = with_humidity(read_arrays(file.name, arrays, times, options, table), "t2m", "d2m")
    if unknown_axes:
        reading = noted(
            reading, warning(f"Only the first value along {listed(sorted(unknown_axes))} was read.")
        )
    return marked(
        noted(reading, *choice.notes),
        station=choice.station,
        stations=choice.stations,
        doubts=reading.doubts + choice.doubts,
        centred=on_half_hours(reading),
    )


FORMAT = Format(lambda file: file.data.startswith((*CLASSIC, HDF5)), _read)
