"""Every named format, in the order in which they are tried."""

from dataclasses import replace
from pathlib import PurePosixPath

import numpy as np

from windapp.base.errors import WindappError
from windapp.formats.named import titles
from windapp.formats.named.descriptions import dwd_metadata, iea43
from windapp.formats.named.format import Description, Format, marked
from windapp.formats.named.masts import (
    ammonit,
    closed,
    davis,
    hobo,
    kintech,
    nrg,
    nrg_sdr,
    toa5,
    windcube,
    windographer,
    zx,
)
from windapp.formats.named.modelled import (
    nasa_power,
    netcdf,
    nrel,
    open_meteo,
    reanalysis,
    renewables_ninja,
    typical_year,
    vortex,
    wasp,
    windpro,
)
from windapp.formats.named.stations import (
    canada,
    dwd,
    ghcnh,
    inmet,
    iowa,
    isd,
    knmi,
    lcd,
    metar,
    meteo_france,
    meteostat,
    ndbc,
    services,
    wyoming,
)
from windapp.formats.options import ReadOptions
from windapp.formats.reading import InputFile, Reading
from windapp.formats.table.reader import read_sheet, read_table
from windapp.formats.table.sheets import read_workbook
from windapp.formats.table.workbook import is_workbook

FORMATS = (
    # Binary files first, so that they are never decoded as text.
    closed.FORMAT,
    netcdf.FORMAT,
    toa5.FORMAT,
    nrg.FORMAT,
    nrg_sdr.SDR,
    nrg_sdr.WIND_EXPLORER,
    windographer.FORMAT,
    windcube.FORMAT,
    zx.FORMAT,
    ammonit.FORMAT,
    kintech.FORMAT,
    davis.FORMAT,
    hobo.FORMAT,
    windpro.FORMAT,
    vortex.FORMAT,
    nrel.WIND_TOOLKIT,
    nrel.SAM,
    nasa_power.FORMAT,
    open_meteo.FORMAT,
    renewables_ninja.FORMAT,
    typical_year.EPW,
    typical_year.TMY3,
    wasp.TAB,
    wasp.XML,
    isd.CSV,
    isd.RAW,
    isd.LITE,
    ghcnh.FORMAT,
    lcd.FORMAT,
    iowa.FORMAT,
    meteostat.FORMAT,
    dwd.FORMAT,
    knmi.FORMAT,
    meteo_france.CLIMATE,
    meteo_france.SYNOP,
    inmet.FORMAT,
    canada.FORMAT,
    ndbc.FORMAT,
    wyoming.FORMAT,
    *services.FORMATS,
    reanalysis.FORMAT,
    # Last, since other formats quote whole reports.
    metar.FORMAT,
)


def read_file(file: InputFile, options: ReadOptions) -> Reading:
    """By the format that knows the file, or else as anyone's own table."""
    if is_workbook(file.data):
        return read_workbook(file, options.sheet, lambda text, sheet: _read_sheet(text, options, sheet))
    return _read_named(file, options) or read_table(file, options)


def _read_named(file: InputFile, options: ReadOptions) -> Reading | None:
    if known := _format_of(file):
        return known.read(file, options)
    for count, top in titles.possible_titles(file) if options.header_row is None else ():
        if known := _format_of(top):
            reading = known.read(titles.below(file, count), options.model_copy(update={"encoding": None}))
            return titles.renumbered(reading, count, file.decoded.encoding)
    return None


def _format_of(file: InputFile) -> Format | None:
    return next((entry for entry in FORMATS if entry.matches(file)), None)


def _read_sheet(text: InputFile, options: ReadOptions, sheet: str) -> Reading:
    named = _read_named(text, options.model_copy(update={"encoding": None, "separator": None}))
    if named is None:
        return read_sheet(text, options, sheet)
    reading = marked(named)
    if not reading.channels and reading.table is None:
        raise WindappError(f"{text.name} has no measurements on the sheet “{sheet}”.")
    # Sheets may be stacked, after which marks on rows would no longer line up.
    channels = tuple(
        replace(channel, values=np.where(reading.rejected.get(channel.name, False), np.nan, channel.values))
        for channel in reading.channels
    )
    return replace(reading, channels=channels, rejected={}, rank=None)


def may_describe(name: str) -> bool:
    name = PurePosixPath(name).name.lower()
    return name.endswith(".json") or name.startswith("metadaten_")


def describe(file: InputFile) -> Description | None:
    return dwd_metadata.describe(file) or iea43.describe(file)
