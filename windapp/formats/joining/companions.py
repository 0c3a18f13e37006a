"""Files without a speed that hold the direction or the weather of one that has it."""

import numpy as np

from windapp.base.notes import warning
from windapp.base.units import Kind
from windapp.formats.joining.batch import Batch, Part
from windapp.formats.joining.matching import with_counts
from windapp.formats.joining.sites import contradiction
from windapp.formats.named.format import marked
from windapp.formats.table.reader import NoSpeedColumn

_WANTED = (Kind.DIRECTION, Kind.TEMPERATURE, Kind.PRESSURE, Kind.SEA_LEVEL_PRESSURE, Kind.HUMIDITY)
_LEAST_SHARED = 0.8  # of a companion's stamps


def with_companions(parts: list[Part], batch: Batch) -> list[Part]:
    """`parts` are of the one site opened. Their companions are taken out of `batch.refused`."""
    stamps = [part.reading.times for part in parts if part.reading.times is not None]
    found = []
    for refused in list(batch.refused) if stamps else ():
        if not isinstance(refused.error, NoSpeedColumn) or (reading := refused.error.reading).times is None:
            continue
        channels = tuple(with_counts(channel) for channel in reading.channels if channel.kind in _WANTED)
        same_clock = all(part.reading.utc_offset_h == reading.utc_offset_h for part in parts)
        if not channels or not same_clock or any(contradiction(reading, part.reading) for part in parts):
            continue
        if np.isin(reading.times, np.concatenate(stamps)).mean() >= _LEAST_SHARED:
            note = warning(
                f"{reading.source} has no speeds, but the same stamps. It was taken as of this site."
            )
            notes = (*reading.notes, note)
            own = marked(reading, channels=channels, notes=notes, stamps=parts[0].reading.stamps)
            found.append(Part(refused.member, own))
            batch.refused.remove(refused)
    return [*parts, *found]
