"""Everything that a page says, in a form that == can compare."""

import hashlib
from dataclasses import fields, is_dataclass, replace

import numpy as np

from windapp.pages.content import Table


def fingerprint(value):
    if isinstance(value, Table):
        # How long a fit took is the one figure that is never the same twice.
        timed = [column.unit == "ms" for column in value.columns]
        rows = [
            replace(row, cells=tuple(cell for cell, skip in zip(row.cells, timed, strict=False) if not skip))
            for row in value.rows
        ]
        return fingerprint((value.title, value.caption, value.columns, rows))
    if isinstance(value, np.ndarray):
        return value.shape, hashlib.sha1(np.ascontiguousarray(value).view(np.uint8)).hexdigest()
    if is_dataclass(value):
        return type(value).__name__, *(fingerprint(getattr(value, field.name)) for field in fields(value))
    if isinstance(value, tuple | list):
        return tuple(map(fingerprint, value))
    return "nan" if value != value else value
