"""The reader's notes that are still true after the user's corrections."""

import re

from windapp.base.notes import Note
from windapp.model.analysis import Analysis
from windapp.model.results.record.channels import speed_channel
from windapp.model.results.record.clean import SHADOW_FREE

# Notes are stored with the record as plain text, so they are known by their words.
_ASSUMED_HEIGHT = re.compile(r"The file gives no (anemometer )?height")
_ASSUMED_UNIT = re.compile(r"states? no (speed )?unit|do not state their units")
_ASSUMED_CLOCK = re.compile(r"The times are UTC|The file names no time zone")


def reading_notes(analysis: Analysis) -> tuple[Note, ...]:
    """Without those on a height, unit or clock that was assumed, once the user has given their own."""
    record, settings = analysis.record, analysis.settings
    if record.table is not None:
        return record.notes
    name = speed_channel(analysis).name.removesuffix(SHADOW_FREE) if settings.channel_edits else ""
    edits = [edit for edit in settings.channel_edits if edit.name == name]
    corrections = {
        _ASSUMED_HEIGHT: any(edit.height_m is not None for edit in edits),
        _ASSUMED_UNIT: any(edit.unit is not None for edit in edits),
        _ASSUMED_CLOCK: settings.time_offset_h != 0,
    }
    overruled = [words for words, given in corrections.items() if given]
    return tuple(note for note in record.notes if not any(words.search(note.text) for words in overruled))
