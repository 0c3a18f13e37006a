"""The long-term correction, and the checks on it."""

from collections.abc import Iterator

import numpy as np

from windapp.base.notes import Action, Note
from windapp.engine.sectors import sector_labels
from windapp.engine.site.regression import HELD_OUT_BLOCKS, LEAST_SECTOR_COUNT
from windapp.model.analysis import Analysis
from windapp.model.results.record.wording import counted, duration_text, share_text
from windapp.model.results.site.base import warnings_of
from windapp.model.results.site.long_term import (
    LongTerm,
    MethodScore,
    long_term,
    method_scores,
    reference_years,
)
from windapp.model.results.site.reference import concurrent, dropped_share, lag_scan
from windapp.model.settings import declaration
from windapp.pages.charts import Axis, Chart, Layer, Line, Points
from windapp.pages.content import Beside, Block, Buttons, Column, Figure, Figures, Row, Table, Text
from windapp.pages.palette import BLUE, MUTED, VERMILION

_MOST_POINTS = 2500


def _method_name(method: str) -> str:
    return (declaration("long_term_method").choices or {})[method]


def long_term_page(analysis: Analysis) -> Iterator[Block]:
    result, shared = long_term(analysis), concurrent(analysis)
    ours = shared.pairs.site
    yield Figures(
        (
            Figure("Measured mean", result.measured_mean_ms, "m/s", detail="months weighted"),
            Figure(
                "Long-term mean",
                result.mean_ms,
                "m/s",
                help="Each calendar month counts by its length.",
                detail=f"{counted(result.years, 'year')}, at {result.series.height_m:g} m",
            ),
            Figure(
                "Correction",
                100 * (result.mean_ms / result.measured_mean_ms - 1),
                "%",
                1,
                detail=_method_name(result.method).lower(),
            ),
            Figure(
                "Correlation r²",
                shared.r2,
                digits=3,
                help="The share of the site's variation that the reference explains.",
                detail=f"{ours.times.size:,} steps of {duration_text(ours.step_s)}",
            ),
            Figure(
                "Lag",
                shared.lag_h,
                "h",
                -3,
                "Added to the reference's times.",
                "found" if analysis.settings.reference_lag_h is None else "given",
            ),
        )
    )
    yield from result.series.notes
    yearly = _yearly_chart(analysis, result)
    yield Beside((_scatter(analysis, result), yearly)) if yearly else _scatter(analysis, result)
    first, last = (stamp.item().date() for stamp in ours.times[[0, -1]])
    text = f"The records are concurrent from {first} to {last}."
    if dropped := dropped_share(analysis):
        text += (
            f" Steps with under {analysis.settings.long_term_coverage_pct:g}% coverage were dropped, "
            f"with {share_text(dropped)} of the site's values."
        )
    yield Text(text)
    if not analysis.settings.wind_basis.startswith("long-term"):
        basis = "long-term-hub-height" if analysis.settings.wind_basis == "hub-height" else "long-term"
        yield Buttons(
            (Action("Use the long-term record on the distribution and pattern pages", {"wind_basis": basis}),)
        )


def _scatter(analysis: Analysis, result: LongTerm) -> Chart:
    ours, theirs = concurrent(analysis).pairs
    count = ours.speed_ms.size
    rows = np.linspace(0, count - 1, min(count, _MOST_POINTS)).astype(int)
    speeds = np.linspace(0, theirs.speed_ms.max(), 100)
    slope, offset_ms = result.lines.slope[-1], result.lines.offset_ms[-1]
    layers = (
        Points("Concurrent steps", theirs.speed_ms[rows], ours.speed_ms[rows], BLUE),
        Line(_method_name(result.method), speeds, result.lines.predict(speeds), VERMILION),
    )
    caption = (
        f"All sectors: site = {slope:.3f} × reference {'−' if offset_ms < 0 else '+'} "
        f"{abs(offset_ms):.3f} m/s."
    )
    if count > _MOST_POINTS:
        caption += f" {_MOST_POINTS:,} of the {count:,} steps are drawn."
    return Chart(
        "Site against reference",
        Axis("Reference speed", "m/s", 0),
        Axis("Site speed", "m/s", 0),
        layers,
        caption,
    )


def _yearly_chart(analysis: Analysis, result: LongTerm) -> Chart | None:
    years, means_ms = reference_years(analysis)
    if years.size < 2:
        return None
    x = years.astype(np.float64)
    first, last = (stamp.item().year for stamp in concurrent(analysis).pairs.site.times[[0, -1]])
    layers: list[Layer] = [
        Line("All years", x[[0, -1]], np.full(2, means_ms.mean()), MUTED, "dash"),
        Line("Yearly mean", x, means_ms, BLUE, marker="circle"),
    ]
    if (shared := (years >= first) & (years <= last)).any():
        layers.append(Points("Concurrent years", x[shared], means_ms[shared], VERMILION, "diamond"))
    caption = (
        f"Full years of {result.reference_name}. "
        f"They vary by {means_ms.std(ddof=1) / means_ms.mean():.1%} (one standard deviation)."
    )
    return Chart(
        "Yearly means of the reference",
        Axis("Year", whole=True),
        Axis("Mean speed", "m/s"),
        tuple(layers),
        caption,
    )


def checks_page(analysis: Analysis) -> Iterator[Block]:
    result = long_term(analysis)
    yield from warnings_of(result.series.notes)
    scores = analysis.later(method_scores)
    yield Note("Scoring the regressions…") if scores is None else _scores_table(result, scores)
    yield _lag_chart(analysis)
    if result.by_sector:
        yield _sector_table(result)


def _scores_table(result: LongTerm, scores: tuple[MethodScore, ...]) -> Table:
    rows = []
    for method, by_sector, lines, score, mean_ms in scores:
        line = (None, None) if by_sector else (float(lines.slope[-1]), float(lines.offset_ms[-1]))
        errors = (score.mean_error, score.mean_scatter, score.power_error, score.power_scatter)
        used = (method, by_sector) == (result.method, result.by_sector)
        use = Action("Use this regression", {"long_term_method": method, "long_term_by_sector": by_sector})
        cells = (
            _method_name(method) + ", by sector" * by_sector,
            *line,
            *(100 * error for error in errors),
            mean_ms,
        )
        rows.append(Row(cells, strong=used, actions=() if used else (use,)))
    scatter = "Root mean square of the single blocks' errors."
    columns = (
        Column("Regression"),
        Column("Slope", digits=3),
        Column("Offset", "m/s", 3),
        Column("Speed bias", "%", 1, "Of the mean speed, all blocks together."),
        Column("Speed scatter", "%", 1, scatter),
        Column("Power bias", "%", 1, "Of the power density, all blocks together."),
        Column("Power scatter", "%", 1, scatter),
        Column("Long-term mean", "m/s"),
    )
    caption = (
        f"The concurrent period is cut into {HELD_OUT_BLOCKS} blocks, and each is predicted from the others. "
        "Bias is predicted over measured for all blocks together, in mean speed and in power density; "
        "scatter is the root mean square of the single blocks' errors. The regression in use is in bold."
    )
    return Table("Regressions scored on held-out blocks", columns, tuple(rows), caption)


def _lag_chart(analysis: Analysis) -> Chart:
    scan, shared = lag_scan(analysis), concurrent(analysis)
    layers = (
        Line("Correlation", scan.lags_h, scan.r2, BLUE),
        Points("Lag used", np.array([shared.lag_h]), np.array([shared.r2]), VERMILION, "diamond"),
    )
    caption = (
        "An hour or two is usual for a reanalysis. "
        "A peak further out means that the records are on different clocks."
    )
    return Chart(
        "Correlation by lag",
        Axis("Hours added to the reference's times", whole=True),
        Axis("r²"),
        layers,
        caption,
    )


def _sector_table(result: LongTerm) -> Table:
    lines = result.lines
    rows = tuple(
        Row((label, int(count), r2, slope, offset_ms, "Its own" if own else "All-sector"))
        for label, slope, offset_ms, r2, count, own in zip(
            sector_labels(lines.counts.size - 1), *lines, strict=False
        )
    )
    columns = (
        Column("Reference sector"),
        Column("Steps"),
        Column("r²", digits=3),
        Column("Slope", digits=3),
        Column("Offset", "m/s", 3),
        Column("Line"),
    )
    caption = (
        f"A sector with under {LEAST_SECTOR_COUNT} steps, or hardly any correlation, "
        "takes the all-sector line."
    )
    return Table(f"{_method_name(result.method)} by sector", columns, rows, caption)
