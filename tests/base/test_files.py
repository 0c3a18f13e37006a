import errno
import os
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from windapp.base.errors import WindappError
from windapp.base.files import replacing, safe_stem
from windapp.base.spreadsheet import as_text, from_text
from windapp.base.units import Kind


def failing(code, winerror=None):
    def fail(*_, **__):
        error = OSError(code, os.strerror(code))
        if winerror:
            error.winerror = winerror
        raise error

    return fail


@pytest.mark.parametrize(
    ("owner", "function", "fault", "cause"),
    [
        (os, "fsync", failing(errno.ENOSPC), "the disk is full"),
        (Path, "open", failing(errno.EROFS), "read-only"),
        (Path, "replace", failing(errno.EACCES, winerror=32), "open in another program"),
    ],
)
def test_a_failed_write_names_the_cause_and_leaves_the_old_file(
    tmp_path, monkeypatch, owner, function, fault, cause
):
    path = tmp_path / "work.txt"
    path.write_bytes(b"old")
    with monkeypatch.context() as patch:
        patch.setattr(owner, function, fault)
        with (
            pytest.raises(WindappError, match=f"work.txt could not be written: .*{cause}"),
            replacing(path) as file,
        ):
            file.write(b"new")
    assert [(left.name, left.read_bytes()) for left in tmp_path.iterdir()] == [("work.txt", b"old")]


@pytest.mark.parametrize(
    ("name", "stem"), [("A&B / Lomé", "A&B _ Lomé"), ("..", "untitled"), ("NUL", "_NUL"), ("<b>?", "_b__")]
)
def test_a_name_cannot_break_a_file_name(name, stem):
    assert safe_stem(name) == stem


@given(st.text("'=+-@ \t1a"))
def test_text_never_starts_a_formula_and_comes_back_as_typed(text):
    assert not as_text(text).lstrip(" ").startswith(tuple("=+-@\t"))
    assert from_text(as_text(text)) == text


@pytest.mark.parametrize(
    ("kind", "unit", "value", "si"),
    [
        (Kind.SPEED, "knots", 3600, 1852),
        (Kind.SPEED, "mph", 3600, 1609.344),
        (Kind.SPEED, "km/h", 36, 10),
        (Kind.TEMPERATURE, "°F", 212, 373.15),
        (Kind.PRESSURE, "mmHg", 760, 101325),
        (Kind.PRESSURE, "inHg", 29.92126, 101325),
    ],
)
def test_units_match_their_definitions(kind, unit, value, si):
    assert kind.units[unit].to_si(value) == pytest.approx(si, rel=1e-6)
