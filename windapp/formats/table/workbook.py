"""Spreadsheets, turned sheet by sheet into tab-separated text so that one reader serves both."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from typing import IO

from windapp.base.errors import WindappError
from windapp.base.progress import Cancelled, checkpoint
from windapp.formats.limits import MOST_BYTES, MOST_COLUMNS, PastLimit, too_wide
from windapp.formats.reading import InputFile
from windapp.formats.table.time.dates import DAY_S

MOST_CELLS = 50_000_000  # in the rectangle that a sheet's cells span, which is held in memory whole

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_PIECE_BYTES = 1 << 22
_ROWS_BETWEEN_CHECKPOINTS = 2000
_BREAKS = str.maketrans({"\t": " ", "\r": " ", "\n": " "})
_FAR_CELL = re.compile(rb' r="([A-Z]{2,3})\d|<(?:\w+:)?row r="(\d{5,})"')
# From 24 hours on. LibreOffice writes a hair under the hour as minute "0-1".
_ODS_DURATION = re.compile(r"PT([0-9]{1,8})H0?(-?[0-9]{1,2})M([0-9]{2}(?:\.[0-9]+)?)S")
_ZIP_ERRORS = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    NotImplementedError,
    RuntimeError,
    OSError,
    ValueError,
)


def is_workbook(data: bytes) -> bool:
    """Tells .xlsx, .xls and .ods from other files, plain zip archives among them."""
    if data.startswith(_OLE):
        return True
    if not data.startswith(_ZIP):
        return False
    if b"opendocument.spreadsheet" in data[:200]:
        return True
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            names = set(archive.namelist())
    except _ZIP_ERRORS:
        return any(part in data[:5000] for part in (b"[Content_Types].xml", b"xl/", b"_rels/.rels"))
    return bool(names & {"xl/workbook.xml", "xl/workbook.bin"}) or {"content.xml", "mimetype"} <= names


class Workbook:
    def __init__(self, file: InputFile) -> None:
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        self._name = file.name
        with self._guarded():
            if file.data.startswith(_ZIP):
                _check_size(file)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(file.data))
            sheets = [sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        self.sheets = [sheet.name for sheet in sheets]
        self.visible = [s.name for s in sheets if s.visible == SheetVisibleEnum.Visible] or self.sheets

    def as_text(self, sheet_name: str) -> InputFile:
        """A sheet's rows keep their numbers as lines."""
        with self._guarded():
            sheet = self._book.get_sheet_by_name(sheet_name)
            if sheet.start is None:
                return InputFile(self._name, b"")
            if sheet.width > MOST_COLUMNS:
                raise too_wide(self._name)
            lines = []
            for number, row in enumerate(sheet.iter_rows()):
                if number % _ROWS_BETWEEN_CHECKPOINTS == 0:
                    checkpoint(f"Reading {self._name}", number / (sheet.total_height + 1))
                cells = list(map(_cell_text, row))
                # One column may hold whole lines of a text file.
                lines.append(
                    "\t".join(cells if len(cells) == 1 else map(_escaped, cells)).encode("utf-8", "replace")
                )
        return InputFile(self._name, b"\n".join([*lines, b""]), "utf-8")

    @contextmanager
    def _guarded(self) -> Iterator[None]:
        try:
            yield
        except (WindappError, Cancelled, KeyboardInterrupt, SystemExit):
            raise
        except BaseException as error:  # a panic in the library's Rust is not an Exception
            locked = "password" in f"{type(error).__name__} {error}".lower()
            cause = "is protected by a password" if locked else "is damaged, or is not a workbook"
            raise WindappError(
                f"{self._name} {cause}. Open it in a spreadsheet and save the data as .xlsx or .csv."
            ) from error


def _check_size(file: InputFile) -> None:
    with zipfile.ZipFile(io.BytesIO(file.data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MOST_BYTES:
            raise PastLimit(
                f"{file.name} unpacks to more than {MOST_BYTES // 1024**3} GB, which is the limit."
            )
        for member in archive.infolist():
            if re.fullmatch(r"xl/worksheets/[^/]+\.xml", member.filename):
                with archive.open(member) as sheet:
                    _check_span(file.name, sheet)


def _check_span(name: str, sheet: IO[bytes]) -> None:
    """One stray cell in a far corner would make the library set aside memory for all before it."""
    columns, rows = 26, 9999
    while piece := sheet.read(_PIECE_BYTES):
        checkpoint()
        for letters, number in set(_FAR_CELL.findall(piece)):
            column = sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters)))
            columns, rows = max(columns, column), max(rows, int(number or 0))
        if columns * rows > MOST_CELLS:
            raise PastLimit(
                f"{name} has a sheet that spans more than {MOST_CELLS:,} cells, which is the limit. "
                "Delete stray cells far from the table, or save the table as .csv."
            )


def _cell_text(value: object) -> str:
    if isinstance(value, float):
        text = f"{value:.15g}"
        # A fourth decimal shows that the point is not a thousands mark.
        return text + "0" if text[-4:-3] == "." and text[-3:].isdigit() else text
    if isinstance(value, str) and (span := _ODS_DURATION.fullmatch(value)):
        value = timedelta(seconds=int(span[1]) * 3600 + int(span[2]) * 60 + float(span[3]))
    if isinstance(value, datetime):
        value = (
            (value + timedelta(microseconds=500_000)).replace(microsecond=0) if value.year < 9999 else value
        )
        if value.year > 1900:
            return value.isoformat(" ", "seconds")
        value = value - datetime(1899, 12, 31) if value.timetuple()[:4] == (1900, 1, 1, 0) else value.time()
    if isinstance(value, time):
        value = datetime.combine(date.min, value) - datetime.min
    if isinstance(value, timedelta):
        # A time of day that was filled down by adding an hour keeps its days, unseen.
        total = round(value.total_seconds())
        minutes, seconds = divmod(total % DAY_S if total > DAY_S else total, 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return str(value).translate(_BREAKS)


def _escaped(cell: str) -> str:
    return '"' + cell.replace('"', '""') + '"' if '"' in cell else cell
