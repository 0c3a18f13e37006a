"""Every named format, in the order in which they are tried."""

from pathlib import PurePosixPath

from windapp.formats.named.descriptions import dwd_metadata, iea43
from windapp.formats.named.format import Description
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
    wyoming,
)
from windapp.formats.options import ReadOptions
from windapp.formats.reading import InputFile, Reading
from windapp.formats.table.reader import read_table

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
    reanalysis.FORMAT,
    # Last, since other formats quote whole reports.
    metar.FORMAT,
)


def read_file(file: InputFile, options: ReadOptions) -> Reading:
    """By the format that knows the file, or else as anyone's own table."""
    known = next((entry for entry in FORMATS if entry.matches(file)), None)
    return known.read(file, options) if known else read_table(file, options)


def may_describe(name: str) -> bool:
    name = PurePosixPath(name).name.lower()
    return name.endswith(".json") or name.startswith("metadaten_")


def describe(file: InputFile) -> Description | None:
    return dwd_metadata.describe(file) or iea43.describe(file)
