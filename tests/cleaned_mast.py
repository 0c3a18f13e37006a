"""The demo mast as its publishers cleaned it, which is what other tools' figures for it rest on."""

from functools import cache
from pathlib import Path

from tests.support import analysis_of, example
from windapp.model.results.record.flag_files import import_flags

CLEANING_FILE = Path(__file__).parent / "data" / "demo_cleaning_file.csv"


@cache
def publishers_cleaning():
    """Settings with the publishers' flags in place of the automatic ones."""
    changes, _ = import_flags(analysis_of(example("mast")), CLEANING_FILE)
    return changes | {"automatic_flags": False}


def cleaned_mast(*other_records, **settings):
    """An analysis of dataset "A", the mast. Other records become "B", "C"..."""
    return analysis_of(example("mast"), *other_records, **(publishers_cleaning() | settings))
