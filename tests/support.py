"""Helpers that tests of several layers share."""

from functools import cache
from pathlib import Path

import numpy as np
import pytest

from windapp.base.units import Kind
from windapp.formats.record import Channel, Record
from windapp.model.analysis import Analysis
from windapp.model.project import Dataset, Project

SAMPLES = Path(__file__).resolve().parents[2] / "shared" / "samples"


def sample(relative):
    """The path of a real file from the sample collection, which is not part of the project."""
    if not SAMPLES.is_dir():
        pytest.skip(f"the collection of real sample files is not at {SAMPLES}")
    return SAMPLES / relative


@cache
def example(name):
    from windapp.formats.opening import read_record

    return read_record([f"example:{name}"])


def channel(name, values, kind=Kind.SPEED, height_m=10.0, **facts):
    return Channel(
        name, kind, np.asarray(values, dtype=float), kind.shown_unit.id, height_m=height_m, **facts
    )


def record_of(*channels, start="2020-01-01", step_s=3600, **facts):
    """A regular record; `start=None` gives one with no times."""
    rows = len(channels[0].values)
    if start is None:
        return Record("test", channels, main=channels[0].name, rows_as_read=rows, **facts)
    times = np.datetime64(start, "s") + np.arange(rows) * np.timedelta64(step_s, "s")
    return Record("test", channels, times, step_s, main=channels[0].name, rows_as_read=rows, **facts)


def project_of(*records, **settings):
    """Datasets named and identified "A", "B"...; the settings go to the first."""
    datasets = tuple(
        Dataset(name, record, id=name) for name, record in zip("ABCDEFGH", records, strict=False)
    )
    return Project(datasets).with_settings("A", settings)


def analysis_of(*records, **settings):
    return Analysis(project_of(*records, **settings), "A")
