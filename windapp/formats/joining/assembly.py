"""One site's readings as a record."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import fields, replace
from typing import Any

import numpy as np

from windapp.base.arrays import Floats
from windapp.base.errors import WindappError
from windapp.base.notes import Note, warning
from windapp.base.progress import checkpoint
from windapp.base.units import Kind
from windapp.formats.corrections import at_height, named_channel
from windapp.formats.joining.calendars import in_one_year
from windapp.formats.joining.clock import IMPORT_OPTIONS, site_clock
from windapp.formats.joining.matching import Matched, match_channels, row_count
from windapp.formats.joining.steps import DAY_S
from windapp.formats.joining.timeline import Timeline
from windapp.formats.named.columns import MOST_SKIPPED_KEPT, NOMINAL_HEIGHT
from windapp.formats.named.format import Marked
from windapp.formats.options import ReadOptions
from windapp.formats.record import DEFAULT_HEIGHT_M, Channel, Record, Site
from windapp.formats.wording import counted, duration_text, listed

ASSUMED_HEIGHT = warning(
    f"The file gives no height for the wind speed, so {DEFAULT_HEIGHT_M:g} m is assumed.",
    IMPORT_OPTIONS,
    assumes="height",
)

_GOOD_COVERAGE = 0.8  # of the best anemometer's


def assemble(readings: Sequence[Marked], options: ReadOptions, settled: int = 0) -> Record:
    """The first `settled` readings are records made earlier."""
    first, site = readings[0], _site(readings)
    record = Record(
        " + ".join(dict.fromkeys(name for reading in readings for name in reading.format.split(" + "))),
        site=site,
        notes=tuple(note for reading in readings for note in reading.notes),
        doubts=tuple(doubt for reading in readings for doubt in reading.doubts),
        options=options,
        guessed=readings[-1 if settled else 0].guessed.model_copy(
            update={"station": next((reading.station for reading in readings if reading.station), None)}
        ),
        stations=tuple(dict.fromkeys(station for reading in readings for station in reading.stations)),
        skipped_count=sum(reading.skipped_count for reading in readings),
        skipped=tuple(line for reading in readings for line in reading.skipped)[:MOST_SKIPPED_KEPT],
    )
    record = replace(record, table=first.table) if first.table else _with_series(record, readings, settled)
    record = with_main(record, first.source)
    return replace(record, notes=_said_once(record.notes), doubts=tuple(_one_of_each(record.doubts).values()))


def with_main(record: Record, source: str) -> Record:
    """With its main channel, at the height that the user gave or with a note of the one assumed."""
    options, notes = record.options, record.notes
    if record.table is not None:
        if options.channel is not None or options.unit not in (None, "m/s"):
            raise WindappError(f"{source} is a frequency table in m/s. It has no channel or unit to choose.")
        height_m = options.height_m or record.table.height_m
        record = replace(
            record,
            table=replace(record.table, height_m=height_m),
            rows_as_read=len(record.table.edges_ms) - 1,
        )
    else:
        main = (
            named_channel(source, record.channels, options.channel)
            if options.channel
            else _main(source, record.channels)
        )
        height_m = options.height_m or main.height_m
        channels = at_height(record.channels, main, options.height_m) if options.height_m else record.channels
        record = replace(record, channels=tuple(channels), main=main.name)
    if options.height_m:
        notes = tuple(note for note in notes if note != NOMINAL_HEIGHT)
    guessed = record.guessed.model_copy(update={"channel": record.main, "height_m": height_m})
    return replace(record, notes=notes + ((ASSUMED_HEIGHT,) if height_m is None else ()), guessed=guessed)


def _main(source: str, channels: Sequence[Channel]) -> Channel:
    speeds = [channel for channel in channels if channel.kind is Kind.SPEED]
    if not speeds:
        raise WindappError(f"{source} holds no wind speeds: every value is missing.")
    # A dead anemometer covers nothing, however many zeros it logs.
    coverage = [np.count_nonzero(channel.values > 0) for channel in speeds]
    good = [
        channel
        for channel, own in zip(speeds, coverage, strict=True)
        if own >= _GOOD_COVERAGE * max(coverage)
    ]
    return max(good, key=lambda channel: channel.height_m or 0)


def _with_series(record: Record, readings: Sequence[Marked], settled: int) -> Record:
    matched, notes = match_channels(readings)
    speeds = [home for home in matched.values() if home.channel.kind is Kind.SPEED]
    if not speeds:
        raise WindappError(f"{readings[0].source} holds no wind speeds: every value is missing.")
    empty = {
        c.name: None
        for reading in readings
        for c in reading.channels
        if c.kind is Kind.SPEED and not c.valid_as_read
    }
    if names := [name for name in empty if name not in matched]:
        notes.append(
            Note(f"Left out {counted(len(names), 'speed column')} with no values: {listed(names, 6)}.")
        )
    record = replace(record, rows_as_read=sum(map(row_count, readings)))
    if readings[0].times is None:
        channels = tuple(_channel(home, home.values()) for home in matched.values())
        return replace(record, channels=channels, notes=(*record.notes, *notes))

    clock = site_clock(readings, record.site, record.options, settled)
    has_wind = np.zeros(len(clock.seconds), bool)
    for home in speeds:
        has_wind |= ~np.isnan(home.values())
    ranks = [
        np.ones(row_count(reading), np.int64) if reading.rank is None else reading.rank
        for reading in readings
    ]
    timeline = Timeline(
        clock.seconds,
        max(speeds, key=lambda home: home.valid).values(),
        has_wind,
        spot=any(reading.spot for reading in readings),
        rank=np.concatenate(ranks) if any(reading.rank is not None for reading in readings) else None,
    )
    taken = []
    for home in matched.values():
        checkpoint()
        kind, parent = home.channel.kind, matched.get(home.channel.parent or "")
        means = parent.values() if parent and kind is Kind.SPEED_STD else None
        taken.append(_channel(home, timeline.take(home.values(), kind, means)))
    record = replace(record, channels=tuple(taken), doubts=(*record.doubts, *timeline.doubts))
    if readings[0].undated:
        return replace(record, notes=(*record.notes, *notes, *timeline.notes))
    if timeline.step_s and timeline.step_s >= DAY_S:
        notes.append(
            warning(
                f"There is one value for every {duration_text(timeline.step_s).removeprefix('1 ')}. Means "
                "over so long "
                "hide most of the wind's variation: the power density and the energy come out too low, "
                "and k too high."
            )
        )
    start, end = _span_as_read(readings)
    used: dict[str, Any] = {
        "file_utc_offset_h": _first(record.options.file_utc_offset_h, readings[-1].utc_offset_h),
        "site_utc_offset_h": clock.utc_offset_h,
        "stamps": record.options.stamps or readings[-1].stamps or "start",
    }
    return replace(
        record,
        times=timeline.times,
        step_s=timeline.step_s,
        site=replace(record.site, utc_offset_h=clock.utc_offset_h),
        notes=(*record.notes, *notes, *clock.notes, *timeline.notes),
        start_as_read=start,
        end_as_read=end,
        guessed=record.guessed.model_copy(update=used),
    )


def _channel(home: Matched, values: Floats) -> Channel:
    return replace(
        home.channel, values=values, valid_as_read=home.valid, mean_as_read=home.total / home.valid
    )


def _span_as_read(readings: Sequence[Marked]) -> tuple[str, str]:
    times = [reading.times for reading in readings if reading.times is not None]
    if len(times) == 1 and in_one_year(times[0].view(np.int64) - (readings[0].stamps == "end")):
        return str(times[0][0]), str(times[0][-1])
    return str(min(own.min() for own in times)), str(max(own.max() for own in times))


def _first(*values: Any) -> Any:
    return next((value for value in values if value not in (None, "")), values[0])


def _site(readings: Sequence[Marked]) -> Site:
    return Site(
        *(_first(*(getattr(reading.site, item.name) for reading in readings)) for item in fields(Site))
    )


def _one_of_each(texts: Iterable[str]) -> dict[str, str]:
    """The first of the texts that differ only in their figures, by what is left without them."""
    found: dict[str, str] = {}
    for text in texts:
        found.setdefault(_wording(text), text)
    return found


def _wording(text: str) -> str:
    return re.sub(r"\d[\d,.]*", "", text)


def _said_once(notes: Sequence[Note]) -> tuple[Note, ...]:
    """Each of 500 files may have the same thing to say. Warnings come first."""
    alike: dict[str, list[Note]] = {}
    for note in {note.text: note for note in notes}.values():
        alike.setdefault(_wording(note.text), []).append(note)
    once = [
        note
        for group in alike.values()
        for note in (
            group
            if len(group) <= 2
            else [
                replace(group[0], text=f"{group[0].text} The like holds for {len(group) - 1:,} more files.")
            ]
        )
    ]
    return tuple(sorted(once, key=lambda note: note.level == "info"))
