"""From a file's bytes to UTF-8 lines."""

import codecs
import re
from typing import NamedTuple

import numpy as np

from windapp.base.errors import WindappError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_TEXT = {
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"GIF8": "a picture",
    b"II*\x00": "a picture",
    b"MM\x00*": "a picture",
    b"%PDF": "a PDF document",
    b"PK\x03\x04": "an archive or an office document",
    b"\xd0\xcf\x11\xe0": "an office document",
    b"PAR1": "a Parquet file",
}
_CONTROLS = bytes([*range(1, 9), *range(14, 26), *range(28, 32)])
_SAMPLE_BYTES = 8192
_CHUNK_BYTES = 1 << 20
_FOREIGN_WORD = re.compile(rb"[\x80-\xff]{4}")
_OTHER_CODE_PAGES = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gbk", "cp949", "cp1252"]
# What the degree sign and common accented letters look like in each Western code page.
_WESTERN_LETTERS = "°ºéèêàâçãõáíóúñäöüßÉ²³µ"


class Decoded(NamedTuple):
    utf8: bytes  # lines end in LF or CRLF; empty where the file is not text
    start: int  # of the text, after any byte-order mark
    encoding: str
    instead: str = ""  # what the file is, where it is not text


def decode(name: str, data: bytes, encoding: str | None = None) -> Decoded:
    for mark, what in _NOT_TEXT.items():
        if data.startswith(mark):
            return Decoded(b"", 0, "", what)
    encoding = encoding or _wide_encoding(data)
    sound = False
    if encoding is None:
        sample = data[:_SAMPLE_BYTES].rstrip(b"\0")
        if len(sample) - len(sample.translate(None, _CONTROLS)) > len(sample) / 50 + 1:
            return Decoded(b"", 0, "", "a binary file")
        sound = _is_utf8(data)
        encoding = "utf-8" if sound else _code_page(data)
    try:
        if not sound:
            data = data.decode(encoding, "replace").encode("utf-8", "replace")
    except (LookupError, UnicodeError) as error:
        raise WindappError(f"{name} cannot be read in the encoding “{encoding}”.") from error
    if b"\0" in data:
        data = data.replace(b"\0", b"")  # a logger that loses power pads its file with these
    if data.endswith(b"\x1a"):
        data = data[:-1]
    start = 0
    while data.startswith(codecs.BOM_UTF8, start):
        start += len(codecs.BOM_UTF8)
    return Decoded(_without_bare_returns(data), start, encoding)


def first_lines(utf8: bytes, most_lines: int, most_bytes: int, start: int = 0) -> list[str]:
    text = utf8[start : start + most_bytes].decode("utf-8", "replace")
    lines = text.replace("\r\n", "\n").split("\n", most_lines)
    cut_short = len(lines) > most_lines or (start + most_bytes < len(utf8) and len(lines) > 1)
    return lines[:-1] if cut_short or not lines[-1] else lines


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    sample = data[:_SAMPLE_BYTES]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) > 0.35 * len(sample) and min(even, odd) < 0.05 * len(sample):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _is_utf8(data: bytes) -> bool:
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        for start in range(0, len(data), _CHUNK_BYTES):
            chunk = memoryview(data)[start : start + _CHUNK_BYTES]
            if np.frombuffer(chunk, np.uint8).max() > 127 or decoder.getstate()[0]:
                decoder.decode(bytes(chunk))
        decoder.decode(b"", final=True)
    except UnicodeDecodeError:
        return False
    return True


def _code_page(data: bytes) -> str:
    """A table has too few words for statistics, unless whole words are in another alphabet."""
    sample = data[: 8 * _SAMPLE_BYTES]
    as_utf8 = sample.decode("utf-8", "ignore")
    if data.startswith(codecs.BOM_UTF8) or any(letter in as_utf8 for letter in _WESTERN_LETTERS):
        return "utf-8"  # with damaged bytes
    if _FOREIGN_WORD.search(sample):
        from charset_normalizer import from_bytes

        words = b"\n".join(line for line in sample.splitlines() if not line.isascii())
        if best := from_bytes(words, cp_isolation=_OTHER_CODE_PAGES).best():
            return best.encoding
    high = sample.translate(None, bytes(range(128)))
    return max(
        ("cp1252", "cp850", "mac-roman"),
        key=lambda page: sum(map(high.decode(page, "replace").count, _WESTERN_LETTERS)),
    )


def _without_bare_returns(data: bytes) -> bytes:
    """Looks only at the file's two ends: a stray return in between still ends a row when it is parsed."""
    ends = data[: 8 * _SAMPLE_BYTES].rstrip(b"\r") + b"\n" + data[-_SAMPLE_BYTES:]
    if ends.count(b"\r") == ends.count(b"\r\n"):
        return data
    return data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
