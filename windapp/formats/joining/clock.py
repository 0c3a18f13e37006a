"""From each file's own stamps to the start of each interval, in the site's standard time."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from windapp.base.arrays import Ints
from windapp.base.notes import Action, Note, warning
from windapp.formats.joining.calendars import in_one_year
from windapp.formats.joining.steps import DAY_S, HOUR_S, interval_lengths
from windapp.formats.named.format import Marked
from windapp.formats.options import ReadOptions
from windapp.formats.record import Site
from windapp.formats.wording import zone_text

IMPORT_OPTIONS = Action("Import options…", command="import_options")


@dataclass(frozen=True)
class Clock:
    seconds: Ints  # the readings' rows, one after another
    utc_offset_h: float | None
    notes: tuple[Note, ...]


def site_clock(readings: Sequence[Marked], site: Site, options: ReadOptions, settled: int = 0) -> Clock:
    """The first `settled` readings are on the site's clock already."""
    notes: list[Note] = []
    stamps = _interval_starts(readings, options, settled, notes)
    offsets = [
        reading.utc_offset_h
        if number < settled or options.file_utc_offset_h is None
        else options.file_utc_offset_h
        for number, reading in enumerate(readings)
    ]
    # A day's mean belongs to its date, in any zone.
    daily = all(not np.any(seconds % DAY_S) for seconds in stamps) and sum(map(len, stamps)) > 1
    known = [offset for offset in offsets if offset is not None]
    if settled:
        zone = site.utc_offset_h
    elif daily:
        zone = known[0] if known else None
    else:
        zone, note = _zone(known, site, options, all(reading.local for reading in readings))
        notes += [note] if note else []
    if known and len(known) < len(offsets) and not daily:
        notes.append(
            warning(
                "Only some of the files name their time zone. The others were taken to be on the site's "
                "clock."
            )
        )
    for number, offset in enumerate(offsets):
        if not daily and offset is not None and zone is not None and offset != zone:
            stamps[number] = stamps[number] + round((zone - offset) * HOUR_S)
    return Clock(stamps[0] if len(stamps) == 1 else np.concatenate(stamps), zone, tuple(notes))


def _zone(
    known: list[float], site: Site, options: ReadOptions, local: bool
) -> tuple[float | None, Note | None]:
    zone = site.utc_offset_h if options.site_utc_offset_h is None else options.site_utc_offset_h
    if not known:
        text = "The file names no time zone. Its times were taken as the site's standard time."
        return zone, None if local or zone is not None else Note(
            text, actions=(IMPORT_OPTIONS,), assumes="clock"
        )
    # A logger that is not on UTC was set to the site's own zone.
    zone = next(filter(None, known), None) if zone is None else zone
    if zone is not None:
        moved = next((offset for offset in known if offset != zone), None)
        text = (
            f"The times were moved from {zone_text(moved or 0)} to the site's standard time, "
            f"{zone_text(zone)}."
        )
        return zone, None if moved is None else Note(text)
    if site.longitude is None:
        text = (
            "The times are UTC, since the file does not say where the site is. For local times of day, "
            "give the site's zone."
        )
        return 0.0, warning(text, IMPORT_OPTIONS, assumes="clock")
    zone = float(round(site.longitude / 15))
    if zone == 0:
        return zone, Note(
            "The times are UTC, which is the zone of the site's longitude.",
            actions=(IMPORT_OPTIONS,),
            assumes="clock",
        )
    text = (
        f"The times were moved from UTC to {zone_text(zone)}, the zone of the site's longitude. Its civil "
        "zone may differ."
    )
    return zone, warning(text, IMPORT_OPTIONS, assumes="clock")


def _interval_starts(
    readings: Sequence[Marked], options: ReadOptions, settled: int, notes: list[Note]
) -> list[Ints]:
    stamps, shares = [], []  # the share of its interval that lies before a stamp
    for number, reading in enumerate(readings):
        assert reading.times is not None
        seconds = reading.times.view(np.int64)
        marks = reading.stamps if number < settled or options.stamps is None else options.stamps
        share = 1 if marks == "end" else 0.5 if reading.centred and options.stamps is None else 0
        # Midnight at the end of a month's last interval still belongs to that month.
        if typical := in_one_year(seconds - (share == 1)):
            seconds = typical[0] + (share == 1)
            notes.append(
                warning(
                    "This is a typical year, with months from different years. They were all dated "
                    f"{typical[1]}, "
                    "so it cannot be compared hour by hour with another record."
                )
            )
        stamps.append(seconds)
        shares.append(share)
    for share, where in ((1, "end"), (0.5, "middle")):
        # Together, since one short file may not show its step.
        if numbers := [number for number, own in enumerate(shares) if own == share]:
            pooled = np.concatenate([stamps[number] for number in numbers])
            starts = pooled - (interval_lengths(pooled) * share).astype(np.int64)
            cuts = np.cumsum([len(stamps[number]) for number in numbers])[:-1]
            for number, seconds in zip(numbers, np.split(starts, cuts), strict=True):
                stamps[number] = seconds
            notes.append(
                Note(f"The file's stamps mark the {where} of each interval. They were moved to its start.")
            )
    return stamps
