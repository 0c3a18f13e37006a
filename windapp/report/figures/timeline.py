"""Channels through time, reduced to what print can show, with every peak and every gap kept."""

from datetime import UTC

import numpy as np
from matplotlib import dates
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from windapp.base.arrays import Floats, Ints
from windapp.base.progress import checkpoint
from windapp.pages.charts import Axis, Panel, Timeline, Trace
from windapp.pages.envelope import covered_columns, envelope, first_rows, joins_next, time_seconds
from windapp.report import look
from windapp.report.figures.scales import Scale, bottom_room, left_room, put_bottom, put_left, scale_of
from windapp.report.figures.sheet import Box, Sheet

_COLUMNS = 700
_MOST_DOTS = 2500
_PANEL_HEIGHTS = (62.0, 150.0)
_PANEL_GAP = 10.0
_DAY_S = 86_400
_SHADING_ALPHA = 0.35
_LANE_SHARE = 0.04  # of a panel's height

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
    channels: dict[str, Artist] = {}
    flags: dict[str, Artist] = {}
    for panel, drawn, y in zip(timeline.panels, strokes, scales, strict=True):
        box = box._replace(top=box.bottom + _PANEL_GAP)
        axes = sheet.axes(box)
        put_left(sheet, axes, box, y, room.left)
        axes.set(xlim=span, xticks=[])
        axes.grid(axis="y")
        lane = (y.high - y.low) * _LANE_SHARE
        for place, (trace, stroke) in enumerate(zip(panel.traces, drawn, strict=True)):
            colour, width = look.on_paper(trace.colour), 1.1 if panel.dots else 0.5
            axes.add_line(
                Line2D(*stroke, color=colour, linewidth=width, solid_capstyle="round", zorder=3 - place / 100)
            )
            channels[trace.channel] = Line2D([], [], color=colour)
            top = y.high - (place + 1) * lane, lane
            flags |= _shade(axes, trace, span, top, None if place else (y.low, y.high - y.low))
    put_bottom(sheet, axes, box, x)
    bottom = box.bottom + bottom_room(x, box.width)
    legend = [(handle, label) for label, handle in (*channels.items(), *flags.items())]
    return bottom + sheet.legend(room._replace(top=bottom), legend)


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


def _shade(axes: Axes, trace: Trace, span: _Range, lane: _Range, behind: _Range | None) -> dict[str, Artist]:
    """Flags go in the trace's lane. Only the first trace is shaded behind too, or it would seem to share the
    others' faults. Both are a bottom and a height."""
    samples: dict[str, Artist] = {}
    column = (span[1] - span[0]) / _COLUMNS
    for shading in trace.shadings:
        starts, stops = time_seconds(shading.starts), time_seconds(shading.stops)
        runs = covered_columns(starts, stops, *span, _COLUMNS, least=3)
        if len(runs):
            colour = look.on_paper(shading.colour)
            bars = [(span[0] + first * column, (past - first) * column) for first, past in runs]
            axes.broken_barh(bars, lane, color=colour, linewidth=0, zorder=4)
            if behind:
                axes.broken_barh(bars, behind, color=colour, alpha=_SHADING_ALPHA, linewidth=0)
            samples[shading.label] = Patch(facecolor=colour)
    return samples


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
