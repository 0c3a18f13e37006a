"""The reader's notes that are still true after the user's corrections."""

from windapp.base.notes import Note
from windapp.model.analysis import Analysis
from windapp.model.results.record.channels import speed_channel
from windapp.model.results.record.clean import SHADOW_FREE


def reading_notes(analysis: Analysis) -> tuple[Note, ...]:
    """Without those on a height, unit or clock that was assumed, once the user has given their own."""
    record, settings = analysis.record, analysis.settings
    if record.table is not None:
        return record.notes
    name = speed_channel(analysis).name.removesuffix(SHADOW_FREE) if settings.channel_edits else ""
    edits = [edit for edit in settings.channel_edits if edit.name == name]
    corrected = {
        "height": any(edit.height_m is not None for edit in edits),
        "unit": any(edit.unit is not None for edit in edits),
        "clock": settings.time_offset_h != 0,
    }
    return tuple(note for note in record.notes if note.assumes is None or not corrected[note.assumes])
