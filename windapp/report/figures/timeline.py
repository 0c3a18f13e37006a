"""Channels through time, reduced to what print can show, with every peak and every gap kept."""

from collections.abc import Iterator
from datetime import UTC

import numpy as np
from matplotlib import dates

from windapp.base.arrays import Floats, Ints
from windapp.base.progress import checkpoint
from windapp.pages.charts import Axis, Panel, Timeline, Trace
from windapp.pages.envelope import covered_columns, envelope, first_rows, joins_next, time_seconds
from windapp.report import look
from windapp.report.figures.frame import Frame
from windapp.report.figures.scales import Scale, bottom_room, left_room, scale_of
from windapp.report.figures.sheet import Box, Key, Sheet

_COLUMNS = 700
_MOST_DOTS = 2500
_PANEL_HEIGHTS = (62.0, 150.0)
_PANEL_GAP = 10.0
_DAY_S = 86_400
_LANE = 3.5

_Range = tuple[float, float]


def draw_timeline(sheet: Sheet, room: Box, timeline: Timeline) -> float:
    if not timeline.panels:
        return room.top
    seconds = None if timeline.times is None else time_seconds(timeline.times)
    rows = max((len(trace.values) for panel in timeline.panels for trace in panel.traces), default=0)
    first, last = (1, rows) if seconds is None or not len(seconds) else (seconds[0], seconds[-1])
    span = float(first), float(max(first, last) + (timeline.step_s or 1))
    height = float(np.clip(1.25 * room.height / len(timeline.panels), *_PANEL_HEIGHTS))

    strokes = [
        [_stroke(trace, panel, seconds, timeline.step_s, span) for trace in panel.traces]
        for panel in timeline.panels
    ]
    scales = [
        scale_of(panel.y, [y for _, y in drawn], height, horizontal=False)
        for panel, drawn in zip(timeline.panels, strokes, strict=True)
    ]
    left = max(left_room(scale, height) for scale in scales)
    box = Box(room.left + left, room.top + 5 - height - _PANEL_GAP, room.width - left - 18, height)
    x = _time_scale(span) if seconds is not None else _row_scale(span, box.width)
    keys: dict[tuple[bool, str], Key] = {}
    for panel, drawn, y in zip(timeline.panels, strokes, scales, strict=True):
        box = box._replace(top=box.bottom + _PANEL_GAP)
        frame = Frame(sheet, box, x, y)
        frame.rule(grid_across=True)
        frame.label_left(room.left)
        for place, (trace, (times, values)) in enumerate(zip(panel.traces, drawn, strict=True)):
            colour = look.on_paper(trace.colour)
            pen = {"color": colour, "linewidth": 1.1 if panel.dots else 0.5, "zorder": 3 - place / 100}
            sheet.line(frame.across(times), frame.up(values), box, solid_capstyle="round", **pen)
            for key in (Key(trace.channel, {"color": colour}), *_shade(frame, trace, place)):
                keys[key.filled, key.label] = key
    frame.label_below()
    bottom = box.bottom + bottom_room(x, box.width)
    return bottom + sheet.legend(room._replace(top=bottom), sorted(keys.values(), key=lambda key: key.filled))


def _stroke(
    trace: Trace, panel: Panel, seconds: Ints | None, step_s: int | None, span: _Range
) -> tuple[Floats, Floats]:
    """One path for the whole trace, broken by NaN."""
    checkpoint()
    count = len(trace.values)
    if panel.dots or count <= 2 * _COLUMNS:
        rows = np.unique(np.linspace(0, count - 1, min(count, _MOST_DOTS)).astype(np.intp))
        x, y = (rows + 1 if seconds is None else seconds[rows]).astype(float), trace.values[rows]
        joins = np.zeros(len(x), bool) if panel.dots else joins_next(x, y, step_s)
        # A reading that joins no other is a stroke just long enough to be drawn, which shows as a dot.
        x = np.column_stack((x, x + (span[1] - span[0]) / (8 * _COLUMNS), x))
        y = np.column_stack((y, y, np.where(joins, y, np.nan)))
    else:
        edges = np.linspace(*span, _COLUMNS + 1)
        low, high = envelope(trace.values, first_rows(seconds, count, edges))
        x, y = np.column_stack((edges[:-1], edges[1:])), np.column_stack((low, high))
    return x.ravel(), y.ravel() * panel.factor + panel.offset


def _shade(frame: Frame, trace: Trace, place: int) -> Iterator[Key]:
    """Each trace has a lane for its flags. Only the first is shaded behind too, as it would else seem to
    share the faults of the others."""
    box = frame.box
    for shading in trace.shadings:
        starts, stops = time_seconds(shading.starts), time_seconds(shading.stops)
        runs = covered_columns(starts, stops, frame.x.low, frame.x.high, _COLUMNS, least=3)
        if len(runs):
            colour, lane = look.on_paper(shading.colour), box.top + place * _LANE
            left, right = box.left + runs.T * (box.width / _COLUMNS)
            frame.sheet.rectangles(left, lane, right, lane + _LANE, color=colour, zorder=4)
            if place == 0:
                frame.sheet.rectangles(left, box.top, right, box.bottom, color=colour, alpha=0.35, zorder=1.5)
            yield Key(shading.label, {"color": colour}, filled=True)


def _row_scale(span: _Range, width: float) -> Scale:
    return scale_of(Axis("Row", low=span[0], high=span[1], whole=True), [], width, horizontal=True)


def _time_scale(span: _Range) -> Scale:
    ends = [np.datetime64(int(end), "s").item().replace(tzinfo=UTC) for end in span]
    locator = dates.AutoDateLocator(UTC, minticks=3, maxticks=8)
    stamps = [dates.num2date(day, UTC) for day in locator.tick_values(*ends)]
    stamps = [stamp for stamp in stamps if ends[0] <= stamp <= ends[1]]
    if all(stamp.timestamp() % _DAY_S == 0 for stamp in stamps):
        length = (
            10 if any(stamp.day > 1 for stamp in stamps) else 7 if any(s.month > 1 for s in stamps) else 4
        )
        labels = [stamp.isoformat()[:length] for stamp in stamps]
    else:
        labels = [f"{stamp:%H:%M}\n{stamp.date().isoformat()}" for stamp in stamps]
    return Scale("Date", *span, tuple(stamp.timestamp() for stamp in stamps), tuple(labels))
