"""Joining more files to a record that was made earlier."""

from collections.abc import Sequence
from dataclasses import replace

from windapp.base.errors import WindappError
from windapp.formats.corrections import at_height
from windapp.formats.joining.assembly import ASSUMED_HEIGHT, assemble
from windapp.formats.joining.clock import site_clock
from windapp.formats.joining.matching import row_count
from windapp.formats.joining.sites import by_site, contradiction, could_follow
from windapp.formats.named.format import Description, Marked, marked
from windapp.formats.record import Record


def joined(record: Record, readings: Sequence[Marked], descriptions: Sequence[Description]) -> Record:
    """Where they overlap, the record's values stand."""
    earlier = _as_reading(record)
    for description in descriptions:
        described = description.apply(earlier)
        if described is earlier and not readings:
            raise WindappError(
                f"The description that was added names none of the channels of {record.site.name}."
            )
        earlier = marked(described, stamps="start")
    readings = sorted(
        (_at_given_height(reading, record) for reading in readings),
        key=lambda reading: 0 if reading.times is None else int(reading.times.min().astype(int)),
    )
    _check(earlier, readings, record)
    if earlier.times is not None and any(reading.spot for reading in readings):
        # Thinned by their own schedule first, which the record's rounded stamps no longer show.
        options = record.options.model_copy(update={"site_utc_offset_h": record.site.utc_offset_h})
        new = assemble([earlier, _as_reading(assemble(readings, options))], record.options, settled=2)
    else:
        new = assemble([earlier, *readings], record.options, settled=1)
    dated = [reading.times for reading in readings if reading.times is not None]
    return replace(
        new,
        credit=record.credit,
        rows_as_read=record.rows_as_read + sum(map(row_count, readings)),
        start_as_read=record.start_as_read
        and min([record.start_as_read, *(str(own.min()) for own in dated)]),
        end_as_read=record.end_as_read and max([record.end_as_read, *(str(own.max()) for own in dated)]),
    )


def _as_reading(record: Record) -> Marked:
    return Marked(
        record.site.name,
        record.format,
        record.channels,
        record.times,
        utc_offset_h=record.site.utc_offset_h,
        stamps="start",
        site=record.site,
        station=record.guessed.station,
        stations=record.stations,
        skipped_count=record.skipped_count,
        skipped=record.skipped,
        notes=tuple(note for note in record.notes if note.text != ASSUMED_HEIGHT.text),
        guessed=record.guessed,
    )


def _at_given_height(reading: Marked, record: Record) -> Marked:
    main = next((channel for channel in reading.channels if channel.name == record.main), None)
    if main is None or record.options.height_m is None:
        return reading
    return replace(reading, channels=tuple(at_height(reading.channels, main, record.options.height_m)))


def _check(earlier: Marked, readings: Sequence[Marked], record: Record) -> None:
    def refusal(reading: Marked, reason: str) -> WindappError:
        return WindappError(
            f"{reading.source} cannot be added to {earlier.source}: {reason}. Open it as a dataset of its "
            "own."
        )

    for reading in readings:
        if reading.table is not None or reading.undated or (reading.times is None) != (earlier.times is None):
            raise refusal(reading, "only one of the two has dates")
    if earlier.times is None or not readings:
        return
    # Compared on one clock.
    seconds = site_clock([earlier, *readings], record.site, record.options, settled=1).seconds
    aligned, first = [earlier], len(earlier.times)
    for reading in readings:
        assert reading.times is not None
        aligned.append(
            replace(reading, times=seconds[first : first + len(reading.times)].view("datetime64[s]"))
        )
        first += len(reading.times)
    for group in by_site(aligned)[1:]:
        other = aligned[group[0]]
        if (reason := contradiction(earlier, other)) or not could_follow(earlier, other):
            raise refusal(other, reason or "it has no station or speed channel in common with it")
    if len(by_site(aligned[1:])) > 1:
        raise WindappError("The files to add are not all of one site. Add those of this site alone.")
