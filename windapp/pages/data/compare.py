"""One channel against another, and paired anemometers by direction."""

from collections.abc import Iterator

import numpy as np

from windapp.base.errors import MissingInput
from windapp.base.notes import Action
from windapp.base.units import Kind
from windapp.engine.quality.mast import BREEZE_MS
from windapp.engine.quality.shadow import SECTORS, Pair, sectors_text
from windapp.engine.sectors import sector_centres_deg
from windapp.formats.record import Channel
from windapp.model.analysis import Analysis
from windapp.model.results.record.clean import SHADOW_FREE
from windapp.model.results.record.flags import pairs
from windapp.model.results.record.scatter import compared_channels, scatter
from windapp.pages import palette
from windapp.pages.charts import Axis, Chart, Layer, Line, Points
from windapp.pages.content import Block, Buttons, Column, Figure, Figures, Row, Table


def build_scatter(analysis: Analysis) -> Iterator[Block]:
    (x, y), points = compared_channels(analysis), scatter(analysis)
    figures = [Figure("Values in common", points.count, digits=0)]
    layers: list[Layer] = [Points("Readings", points.x, points.y, palette.BLUE)]
    if np.isfinite(points.slope):
        # A slope between unlike quantities would change with the unit in which speeds are shown.
        if x.kind.shown_unit == y.kind.shown_unit:
            figures.append(
                Figure("Slope", points.slope, digits=4, help=f"Least squares of {y.name} on {x.name}.")
            )
            figures.append(Figure("Offset", points.offset, y.kind.shown_unit.id, 3))
        figures.append(
            Figure("R²", points.r2, digits=4, help="The share of the variance that the line explains.")
        )
        ends = np.array([points.x.min(), points.x.max()])
        layers.append(Line("Least squares", ends, points.slope * ends + points.offset, palette.VERMILION))
    if np.isfinite(points.veer_deg):
        figures.append(Figure("Mean turn", points.veer_deg, "°", 1, f"From {x.name} to {y.name}, clockwise."))
    yield Figures(tuple(figures))
    caption = "Time steps at which both channels are valid and not excluded."
    if points.x.size < points.count:
        caption += f" {points.x.size:,} of them are drawn, the outlying ones included."
    yield Chart(f"{y.name} against {x.name}", _axis(x), _axis(y), tuple(layers), caption)


def _axis(channel: Channel) -> Axis:
    limits = (0, 360) if channel.kind is Kind.DIRECTION else (None, None)
    return Axis(channel.name, channel.kind.shown_unit.id, *limits)


def build_shadow(analysis: Analysis) -> Iterator[Block]:
    compared = [pair for pair in pairs(analysis) if np.isfinite(pair.ratios).any()]
    if not compared:
        raise MissingInput(
            "Finding tower shadow needs two anemometers at one height, a vane, and some weeks of readings.",
            *(Action("Edit channels…", command="edit_channels"),) * bool(analysis.record.channels),
        )
    yield _ratio_chart(compared)
    rows = analysis.record.channels[0].values.size
    yield Table(
        "Shadowed directions",
        (
            Column("Anemometer"),
            Column("Paired with"),
            Column("Shadowed from"),
            Column("Lowest ratio", digits=3),
            Column("Time in shadow", "%", 1),
        ),
        tuple(
            Row(
                (
                    pair.own,
                    pair.other,
                    sectors_text(pair.shadowed) or "Not shadowed",
                    float(np.nanmin(pair.ratios)),
                    100 * int(pair.rows.lengths.sum()) / rows,
                ),
                key=_key(pair),
            )
            for pair in compared
        ),
        f"Where the ratio is over {analysis.settings.shadow_dip_pct:g}% under its usual value. "
        "An anemometer's shadow-free speed takes the other one there, and wherever its own value is missing.",
    )
    if derived := [pair.own + SHADOW_FREE for pair in compared if pair.shadowed.any()]:
        unused = (name for name in derived[:4] if name != analysis.settings.channel)
        yield Buttons(tuple(Action(f"Use {name}", {"channel": name}) for name in unused))


def _key(pair: Pair) -> str:
    return "\n".join(sorted((pair.own, pair.other)))


def _ratio_chart(compared: list[Pair]) -> Chart:
    once: dict[str, Pair] = {}
    for pair in compared:
        once.setdefault(_key(pair), pair)
    centres = np.append(sector_centres_deg(SECTORS), 360)
    lines = tuple(
        Line(
            f"{pair.own} / {pair.other}",
            centres,
            np.append(pair.ratios, pair.ratios[0]),
            palette.colour(index),
            palette.dash(index),
            key=key,
        )
        for index, (key, pair) in enumerate(once.items())
    )
    return Chart(
        "Ratio of paired anemometers by direction",
        Axis("Direction", "°", 0, 360),
        Axis("Speed ratio"),
        lines,
        f"Whole record, both speeds at least {BREEZE_MS:g} m/s. A dip is the first anemometer in the tower's "
        "shadow, and a peak is the second.",
    )
