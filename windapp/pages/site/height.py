"""The wind's profile, and its shear by sector, hour and month."""

from collections.abc import Iterator

import numpy as np

from windapp.base.errors import MissingInput
from windapp.base.notes import Action, Note
from windapp.engine.site.shear import Profiles
from windapp.model.analysis import Analysis
from windapp.model.results.record.wording import share_text
from windapp.model.results.site.base import site_wind
from windapp.model.results.site.climate import climate
from windapp.model.results.site.height import hub_height_actions, shear_rule
from windapp.model.results.site.profile import carried_means, hub_mean, measured_mean_ms
from windapp.model.results.site.shear import (
    GROUPINGS,
    LEAST_STEPS,
    Grouping,
    MeasuredShear,
    group_labels,
    measured_shear,
    shear_by,
)
from windapp.pages.charts import Axis, Chart, Layer, Line, Points
from windapp.pages.content import Beside, Block, Buttons, Column, Figure, Figures, Row, Table
from windapp.pages.palette import BLUE, INK, MUTED, VERMILION
from windapp.pages.site.parts import MONTH_AXIS, positions

_EXPONENT_HELP = "α in v₂ = v₁ (z₂/z₁)^α: the slope of ln(mean speed) on ln(height)."
_ROUGHNESS_HELP = "The height at which the fitted log law reaches zero speed."


def height_page(analysis: Analysis) -> Iterator[Block]:
    own, rule, hub_m = site_wind(analysis), shear_rule(analysis), analysis.settings.hub_height_m
    try:
        shear = measured_shear(analysis)
    except MissingInput:
        shear = None
    figures = _shear_figures(shear) if shear else []
    if not rule.is_measured:
        figures.append(_rule_figure(analysis))
    weighted = "months weighted" if own.times is not None else ""
    figures.append(Figure(f"Mean at {own.height_m:g} m", measured_mean_ms(analysis), "m/s", detail=weighted))
    if hub_m is None:
        yield Figures(tuple(figures))
        yield from rule.notes
        yield Note("Enter a hub height to carry the wind to it.", actions=hub_height_actions(analysis))
    else:
        mean_ms, notes = hub_mean(analysis, long_term=False)
        if hub_m != own.height_m:
            figures.append(Figure(f"Mean at {hub_m:g} m", mean_ms, "m/s", detail="hub height"))
        if climate(analysis).correction is not None:
            long_term_ms, _ = hub_mean(analysis, long_term=True)
            figures.append(Figure(f"Long-term at {hub_m:g} m", long_term_ms, "m/s", detail="hub height"))
        yield Figures(tuple(figures))
        yield from (*notes, *rule.notes)
    carried = _carried_chart(analysis)
    yield Beside((_fit_chart(analysis, shear), carried)) if shear else carried
    if shear:
        yield _heights_table(analysis, shear)
    if (
        hub_m is not None
        and analysis.record.table is None
        and not analysis.settings.wind_basis.endswith("hub-height")
    ):
        basis = "long-term-hub-height" if analysis.settings.wind_basis == "long-term" else "hub-height"
        yield Buttons(
            (
                Action(
                    "Use the hub-height record on the distribution and pattern pages", {"wind_basis": basis}
                ),
            )
        )


def _shear_figures(shear: MeasuredShear) -> list[Figure]:
    span = f"measured, {shear.heights_m[0]:g} to {shear.heights_m[-1]:g} m"
    return [
        Figure("Shear exponent", shear.exponent, digits=3, help=_EXPONENT_HELP, detail=span),
        Figure("Roughness length", shear.roughness_m, "m", -3, _ROUGHNESS_HELP, span),
    ]


def _rule_figure(analysis: Analysis) -> Figure:
    rule = shear_rule(analysis)
    if rule.exponent is not None:
        detail = "assumed" if rule.method == "assumed" else "given"
        return Figure("Exponent used", rule.exponent, digits=3, help=_EXPONENT_HELP, detail=detail)
    if rule.roughness_m is not None:
        return Figure("Roughness used", rule.roughness_m, "m", -3, _ROUGHNESS_HELP, "given")
    return Figure(
        "Shear used", "Justus", help="Each speed has its own exponent, which falls as the speed rises."
    )


def _fit_chart(analysis: Analysis, shear: MeasuredShear) -> Chart:
    top_m = max(shear.heights_m[-1], analysis.settings.hub_height_m or 0) * 1.15
    heights_m = np.linspace(shear.heights_m[0] / 2, top_m, 60)
    layers = (
        Line("Power law", shear.profile.power_law_ms(heights_m), heights_m, BLUE),
        Line("Log law", shear.profile.log_law_ms(heights_m), heights_m, VERMILION, "dash"),
        Points("Measured", shear.profile.means_ms[0], shear.heights_m, INK),
    )
    least_ms = analysis.settings.shear_least_speed_ms
    caption = f"Means of the time steps in which every height is valid and above {least_ms:g} m/s."
    return Chart("Measured profile", Axis("Mean speed", "m/s"), Axis("Height", "m", 0), layers, caption)


def _carried_chart(analysis: Analysis) -> Chart:
    own, hub_m = site_wind(analysis), analysis.settings.hub_height_m
    heights_m, means_ms = carried_means(analysis)
    layers: list[Layer] = [
        Line("Profile used", means_ms, heights_m, BLUE),
        Points("Measured", np.array([measured_mean_ms(analysis)]), np.array([own.height_m]), INK),
    ]
    if hub_m is not None and hub_m != own.height_m:
        mean_ms, _ = hub_mean(analysis, long_term=False)
        layers.append(Points("Hub", np.array([mean_ms]), np.array([hub_m]), VERMILION, "diamond"))
    caption = f"All speeds of the measured period ({own.label}), carried with {shear_rule(analysis).text}."
    return Chart(
        "Mean speed by height", Axis("Mean speed", "m/s"), Axis("Height", "m", 0), tuple(layers), caption
    )


def _heights_table(analysis: Analysis, shear: MeasuredShear) -> Table:
    profile, heights_m = shear.profile, shear.heights_m
    speeds = (profile.means_ms[0], profile.power_law_ms(heights_m), profile.log_law_ms(heights_m))
    rows = [Row(cells) for cells in zip(shear.channels, heights_m, *speeds, strict=True)]
    columns = (
        Column("Anemometer"),
        Column("Height", "m", -4),
        *(Column(label, "m/s", 3) for label in ("Measured mean", "Power law", "Log law")),
    )
    caption = (
        f"From {shear.steps:,} of the {shear.valid_steps:,} time steps in which every height is valid. The "
        f"least speed of {analysis.settings.shear_least_speed_ms:g} m/s drops "
        f"{share_text(1 - shear.steps / shear.valid_steps)}."
    )
    return Table("The profile at each anemometer", columns, tuple(reversed(rows)), caption)


def shear_page(analysis: Analysis) -> Iterator[Block]:
    shear = measured_shear(analysis)
    found = {by: profiles for by in GROUPINGS if (profiles := shear_by(analysis, by)) is not None}
    if not found:
        raise MissingInput(
            f"Shear by sector, hour or month needs directions or times, and {analysis.name} has neither."
        )
    yield from shear.notes
    if "sector" not in found:
        yield Note("The record has no directions, so there is no shear by sector.")
    charts = tuple(_group_chart(analysis, shear, by, profiles) for by, profiles in found.items())
    yield charts[0]
    if len(charts) > 1:
        yield Beside(charts[1:]) if len(charts) > 2 else charts[1]
    yield from (_group_table(analysis, by, profiles) for by, profiles in found.items())


def _group_chart(analysis: Analysis, shear: MeasuredShear, by: Grouping, profiles: Profiles) -> Chart:
    x = positions(profiles.counts.size)
    axis, caption = {
        "sector": (
            Axis("Direction", categories=group_labels(analysis, by)),
            "Rough ground upwind raises the shear. So can the mast's own shadow.",
        ),
        "hour": (Axis("Hour of the day", whole=True), "Stable air at night raises the shear."),
        "month": (MONTH_AXIS, "All years pooled."),
    }[by]
    layers = (
        Line("Overall", x[[0, -1]], np.full(2, shear.exponent), MUTED, "dash"),
        Line(
            f"By {by}",
            x,
            np.where(profiles.counts >= LEAST_STEPS, profiles.exponent, np.nan),
            BLUE,
            marker="circle",
        ),
    )
    return Chart(f"Shear exponent by {by}", axis, Axis("Exponent"), layers, caption)


def _group_table(analysis: Analysis, by: Grouping, profiles: Profiles) -> Table:
    rows = tuple(
        Row((label, int(count), exponent, roughness_m))
        if count >= LEAST_STEPS
        else Row((label, int(count), None, None), reason="Too few time steps")
        for label, count, exponent, roughness_m in zip(
            group_labels(analysis, by), profiles.counts, profiles.exponent, profiles.roughness_m, strict=True
        )
    )
    columns = (
        Column(by.capitalize()),
        Column("Time steps"),
        Column("Exponent", digits=3, help=_EXPONENT_HELP),
        Column("Roughness length", "m", 4, _ROUGHNESS_HELP),
    )
    caption = (
        f"Each {by} is fitted to its own mean speeds. "
        "There is no roughness length where the speed falls with height."
    )
    return Table(f"Shear by {by}", columns, rows, caption)
