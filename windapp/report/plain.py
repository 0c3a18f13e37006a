"""Text that every file format can hold."""

import re

_LINE_BREAKS = re.compile("\r\n|[\r\x0b\x0c\x85\u2028\u2029]")
# XML, and so Word, Excel and SVG, has no way to write these.
_UNPRINTABLE = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """`text` as typed, but for control characters, which a logger's header sometimes holds."""
    return _UNPRINTABLE.sub("\ufffd", _LINE_BREAKS.sub("\n", text)).replace("\t", " ")
