"""The Metadaten_* files in a DWD download, which give the station's position and its anemometer's height."""

from dataclasses import replace
from functools import partial
from pathlib import PurePosixPath

from windapp.base.notes import warning
from windapp.base.units import Kind
from windapp.formats.named import headers
from windapp.formats.named.columns import noted
from windapp.formats.named.format import Description
from windapp.formats.named.stations import dwd
from windapp.formats.reading import InputFile, Reading
from windapp.formats.wording import listed

_HEIGHT = "geberhoehe ueber grund [m]"


def _apply(name: str, rows: list[dict[str, str]], reading: Reading) -> Reading:
    if reading.format != dwd.NAME or reading.times is None:
        return reading
    first, last = (str(stamp)[:10].replace("-", "") for stamp in (reading.times.min(), reading.times.max()))
    rows = [
        row
        for row in rows
        if headers.number(row.get("stations_id")) == headers.number(reading.station)
        and row.get("von_datum", "") <= last
        and (row.get("bis_datum") or last) >= first
    ]
    if rows and "geographie" in name:
        place = (rows[-1].get(key) for key in ("geogr.breite", "geogr.laenge", "stationshoehe"))
        site = headers.site(rows[-1].get("stationsname"), next(place), next(place), next(place), 1)
        return replace(reading, site=site)
    heights = [height for row in rows if (height := headers.height(row.get(_HEIGHT)))]
    if not heights or "geraete_windgeschwindigkeit" not in name:
        return reading
    if len(set(heights)) > 1:
        stood = listed([f"{height:g} m" for height in dict.fromkeys(heights)])
        reading = noted(
            reading,
            warning(f"The anemometer stood at {stood} in turn. The last height is used for all the record."),
        )
    wind = (Kind.SPEED, Kind.GUST, Kind.DIRECTION)
    channels = (
        replace(item, height_m=heights[-1]) if item.kind in wind else item for item in reading.channels
    )
    return replace(reading, channels=tuple(channels))


def describe(file: InputFile) -> Description | None:
    name = PurePosixPath(file.name).name.lower()
    if not name.startswith("metadaten_"):
        return None
    keys = headers.cells(file.first_line.lower(), ";")
    rows = [dict(zip(keys, headers.cells(line, ";"), strict=False)) for line in file.head[1:]]
    alone = (
        f"{file.name} describes a DWD station, but holds no measurements. Open the whole .zip that it "
        "came in."
    )
    return Description(partial(_apply, name, rows), alone)
