"""One known record, written in every kind of container that Windapp reads."""

import gzip
import tarfile
import zipfile
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

import h5netcdf
import numpy as np
import xlsxwriter
from scipy.io import netcdf_file

_START = datetime(2020, 1, 1)
_HOURS = 24 * 20
_RANDOM = np.random.default_rng(1)
SPEEDS_MS = np.round(7 * _RANDOM.weibull(2, _HOURS), 2)
_DIRECTIONS_DEG = _RANDOM.integers(0, 360, _HOURS)
_HEADER = ("Date", "Wind speed 10 m (m/s)", "Wind direction (°)")


def write_containers(folder: Path) -> list[Path]:
    rows = [
        (_START + timedelta(hours=hour), float(SPEEDS_MS[hour]), int(_DIRECTIONS_DEG[hour]))
        for hour in range(_HOURS)
    ]
    text = "\n".join(";".join(map(str, row)) for row in (_HEADER, *rows))
    paths = [
        folder / f"Lomé site{suffix}"
        for suffix in (".csv", ".csv.gz", ".zip", ".tar.gz", ".xlsx", " 3.nc", " 4.nc")
    ]
    plain, gzipped, zipped, tarred, workbook, netcdf3, netcdf4 = paths
    plain.write_text(text, encoding="cp1252")
    gzipped.write_bytes(gzip.compress(text.encode("utf-16")))
    with zipfile.ZipFile(zipped, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(plain, plain.name)
    with tarfile.open(tarred, "w:gz") as tar:
        tar.add(plain, plain.name)
    with xlsxwriter.Workbook(workbook, {"default_date_format": "yyyy-mm-dd hh:mm"}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate((_HEADER, *rows)):
            sheet.write_row(number, 0, row)
    with netcdf_file(netcdf3, "w") as classic:
        for name, (dimensions, values, units) in _grid().items():
            if dimensions == (name,):
                classic.createDimension(name, len(values))
            variable = classic.createVariable(name, "f8", dimensions)
            variable[:], variable.units = values, units
    with h5netcdf.File(netcdf4, "w") as modern:
        for name, (dimensions, values, units) in _grid().items():
            if dimensions == (name,):
                modern.dimensions[name] = len(values)
            modern.create_variable(name, dimensions, data=values).attrs["units"] = units
    return paths


def _grid() -> dict[str, tuple[tuple[str, ...], Any, str]]:
    angle, cell = np.radians(_DIRECTIONS_DEG), ("time", "latitude", "longitude")
    return {
        "time": (("time",), np.arange(float(_HOURS)), f"hours since {_START}"),
        "latitude": (("latitude",), np.array([6.25]), "degrees_north"),
        "longitude": (("longitude",), np.array([1.25]), "degrees_east"),
        "u10": (cell, (-SPEEDS_MS * np.sin(angle)).reshape(-1, 1, 1), "m s**-1"),
        "v10": (cell, (-SPEEDS_MS * np.cos(angle)).reshape(-1, 1, 1), "m s**-1"),
    }
