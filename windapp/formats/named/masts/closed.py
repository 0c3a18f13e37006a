"""Binary files that only their maker's program can read."""

from pathlib import PurePosixPath

from windapp.base.errors import WindappError
from windapp.formats.named.format import Format
from windapp.formats.options import ReadOptions
from windapp.formats.reading import InputFile, Reading

_UNPACK = ("an archive of a kind that Windapp does not unpack", "Unpack it, and open the folder")
_WAYS_OUT = {
    ".rld": (
        "a raw NRG SymphoniePRO file, in a closed format",
        "Export it as text with SymphoniePRO Desktop or NRG Cloud, and open the .txt file",
    ),
    ".rwd": (
        "a raw NRG Symphonie file, in a closed format",
        "Export it as text with Symphonie Data Retriever, and open the .txt file",
    ),
    ".windog": (
        "a Windographer workbook, in a closed format",
        "In Windographer, export the data as a time series text file, and open that",
    ),
    ".zph": ("a raw ZX lidar file, in a closed format", "Export it as CSV text with Waltz, and open that"),
    ".grib": ("a GRIB file", "Download the data as NetCDF or CSV instead"),
    ".7z": _UNPACK,
    ".rar": _UNPACK,
}
_TOB = ("a binary Campbell Scientific table", "Export it as TOA5 text with CardConvert, and open that")


def way_out(name: str, data: bytes = b"") -> str:
    """The message for a file that cannot be read here; empty for any other."""
    is_tob = data.startswith((b'"TOB1"', b'"TOB2"', b'"TOB3"'))
    found = _TOB if is_tob else _WAYS_OUT.get(PurePosixPath(name).suffix.lower())
    return f"{name} is {found[0]}. {found[1]}." if found else ""


def _refuse(file: InputFile, options: ReadOptions) -> Reading:
    raise WindappError(way_out(file.name, file.data))


FORMAT = Format(lambda file: way_out(file.name, file.data), _refuse)
