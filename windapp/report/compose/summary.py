"""The findings in plain sentences. Each number is a page's headline figure, so the two cannot disagree."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from windapp.base.errors import WindappError
from windapp.engine.tally.periods import WHOLE
from windapp.model.results.fit.recommendation import recommendation
from windapp.model.results.fit.tallies import source
from windapp.model.results.record.coverage import coverage_summary
from windapp.model.results.record.effects import cleaning
from windapp.model.results.record.series import measured
from windapp.model.results.record.wording import counted, duration_text, listed, share_text
from windapp.model.results.site.climate import climate
from windapp.model.results.site.energy import energy_yield
from windapp.model.results.site.height import shear_rule
from windapp.pages.content import Cell, Column, Figure, Figures, Row, Table
from windapp.pages.text import is_missing, quantity_text
from windapp.report.compose.material import Material
from windapp.report.compose.wording import day_text, for_paper, month_text

_COMPARED = (
    ("distribution", "Mean speed", "Mean speed"),
    ("distribution", "Shape k", "Shape k"),
    ("distribution", "Scale c", "Scale c"),
    ("distribution", "Power density", "Power density"),
    ("yield", "Net yield", "Net yield (P50)"),
    ("yield", "P90", "P90"),
)


def key_figures(material: Material) -> Figures:
    figures = material.figures("distribution")
    if "yield" in material.printed_pages:
        figures += material.figures("yield")
    return Figures(tuple(replace(figure, interval=None) for figure in figures))


def findings(material: Material) -> Iterator[tuple[str, str]]:
    """A heading of a word or two, and its sentences."""
    printed = material.printed_pages
    for lead, wanted, sentences in (
        ("Data", True, _data),
        ("Wind", True, _wind),
        ("Patterns", "months" in printed or "roses" in printed, _patterns),
        ("Long term", "long-term" in printed, _long_term),
        ("Height", "height" in printed, _height),
        ("Loads", "turbulence" in printed or "extremes" in printed, _loads),
        ("Yield", "yield" in printed, _yield),
    ):
        try:
            text = " ".join(sentences(material)) if wanted else ""
        except WindappError:
            continue  # the page has the same error, which is among the warnings
        if text:
            yield f"{lead}.", text


def sites_table(materials: Sequence[Material]) -> Table:
    found = [
        [_printed_figure(material, page, label) for page, label, _ in _COMPARED] for material in materials
    ]
    columns: dict[int, Column] = {}
    for index, (_, _, label) in enumerate(_COMPARED):
        if known := [figure for figures in found if (figure := figures[index])]:
            columns[index] = Column(label, known[0].unit, max(figure.digits for figure in known))
    rows = (
        Row(
            (
                material.analysis.name,
                _height_m(material),
                *(_cell(figures[index]) for index in columns),
            )
        )
        for material, figures in zip(materials, found, strict=True)
    )
    caption = "Each site at its own height, with its recommended Weibull fit."
    return Table(
        "Main results", (Column("Site"), Column("Height", "m", -4), *columns.values()), tuple(rows), caption
    )


def sites_finding(materials: Sequence[Material]) -> str:
    text = f"This report assesses {len(materials)} sites."
    powers = [(power, one) for one in materials if (power := _figure(one, "distribution", "Power density"))]
    if len(powers) < 2:
        return text
    powers.sort(key=lambda pair: float(pair[0].value or 0))
    (least, last), (most, first) = powers[0], powers[-1]
    heights = {_height_m(material) for _, material in powers}
    where = f"At {heights.pop():g} m" if len(heights) == 1 else "Each at its own height"
    return (
        f"{text} {where}, {first.analysis.name} has the most power in its wind, {_text(most)} at a mean "
        f"speed of {_value(first, 'distribution', 'Mean speed')}, and {last.analysis.name} has the least, "
        f"{_text(least)} at {_value(last, 'distribution', 'Mean speed')}."
    )


def omission_sentences(material: Material) -> list[str]:
    titles: dict[str, list[str]] = {}
    for title, reason in material.omissions:
        titles.setdefault(reason, []).append(title)
    named = (("; ".join(names).capitalize(), reason) for reason, names in titles.items())
    return [reason if reason.startswith(title) else f"{title}. {reason}".strip() for title, reason in named]


def omissions_by_site(materials: Sequence[Material]) -> list[str]:
    sites: dict[str, list[str]] = {}
    for material in materials:
        if titles := "; ".join(omission.title.lower() for omission in material.omissions):
            sites.setdefault(titles, []).append(material.analysis.name)
    return [f"{listed(names)}: {titles}." for titles, names in sites.items()]


def _height_m(material: Material) -> float | None:
    try:
        return source(material.analysis).height_m
    except WindappError:
        return None


def _figure(material: Material, page_id: str, label: str) -> Figure | None:
    figures = (figure for figure in material.figures(page_id) if figure.label.startswith(label))
    return next((figure for figure in figures if not is_missing(figure.value)), None)


def _printed_figure(material: Material, page_id: str, label: str) -> Figure | None:
    printed = page_id == "distribution" or page_id in material.printed_pages
    return _figure(material, page_id, label) if printed else None


def _cell(figure: Figure | None) -> Cell:
    return figure.value if figure else None


def _text(figure: Figure) -> str:
    return quantity_text(figure.value, figure.unit, figure.digits)


def _value(material: Material, page_id: str, label: str) -> str:
    figure = _printed_figure(material, page_id, label)
    return _text(figure) if figure else ""


def _range(figure: Figure) -> str:
    if figure.interval is None:
        return ""
    low, high = figure.interval
    return f" (95% interval {low:,.{figure.digits}f} to {quantity_text(high, figure.unit, figure.digits)})"


def _data(material: Material) -> Iterator[str]:
    analysis = material.analysis
    extent, record = coverage_summary(analysis), analysis.record
    values = "" if extent.values is None else f" of {counted(extent.values, 'value')}"
    if record.table is not None:
        yield (
            f"The record of {analysis.name} is a frequency table{values}, at {source(analysis).height_m:g} m."
        )
        return
    speed = measured(analysis)
    text = f"The assessment of {analysis.name} rests on {values.removeprefix(' of ')} of {speed.label}"
    text += f" at {speed.height_m:g} m"
    if extent.first and extent.last:
        step = f"in steps of {duration_text(record.step_s)} " if record.step_s else ""
        text += f", {step}from {day_text(extent.first)} to {day_text(extent.last)}"
    yield text + ("." if extent.coverage is None else f", which cover {extent.coverage:.1%} of that time.")
    total = cleaning(analysis).total
    if total.values:
        share = share_text(total.values / total.before.size)
        yield f"Quality control excluded another {counted(total.values, 'value')} ({share})."
    elif analysis.settings.automatic_flags:
        yield "Quality control excluded none."
    if not analysis.settings.automatic_flags:
        yield "The automatic quality rules were off."


def _wind(material: Material) -> Iterator[str]:
    analysis = material.analysis
    mean, power = (_figure(material, "distribution", label) for label in ("Mean speed", "Power density"))
    if mean is None or power is None:
        return
    whose = "long-term mean" if _describes_long_term(material) else "mean"
    whose = f"month-weighted {whose}" if analysis.settings.month_weighting else whose
    yield (
        f"The {whose} speed at {source(analysis).height_m:g} m is {_text(mean)}{_range(mean)}, "
        f"and the power density is {_text(power)}."
    )
    fit = recommendation(analysis, WHOLE, 0).fit
    if fit.method.weibull:
        k, c = (_value(material, "distribution", label) for label in ("Shape k", "Scale c"))
        yield (
            f"The recommended fit is a Weibull distribution with k = {k} and c = {c}, estimated by "
            f"{fit.label}."
        )
    else:
        yield f"The recommended fit is {fit.label}."


def _describes_long_term(material: Material) -> bool:
    analysis = material.analysis
    wanted = analysis.record.table is None and analysis.settings.wind_basis.startswith("long-term")
    return wanted and climate(analysis).correction is not None


def _patterns(material: Material) -> Iterator[str]:
    windiest, calmest = (_printed_figure(material, "months", label) for label in ("Windiest", "Calmest"))
    if windiest and calmest and windiest.detail != calmest.detail:
        yield (
            f"The windiest month is {month_text(windiest.detail)} ({_text(windiest)}) "
            f"and the calmest {month_text(calmest.detail)} ({_text(calmest)})."
        )
    frequent, energetic = (_printed_figure(material, "roses", label) for label in ("Most freq", "Most ener"))
    if frequent and energetic:
        where = "That sector" if energetic.value == frequent.value else f"The sector at {_text(energetic)}"
        yield (
            f"The wind comes most often from the sector at {_text(frequent)} ({frequent.detail}). "
            f"{where} brings the largest share ({energetic.detail})."
        )


def _long_term(material: Material) -> Iterator[str]:
    correction = climate(material.analysis).correction
    mean, before, r2 = (
        _value(material, "long-term", label) for label in ("Long-term", "Measured", "Correlation")
    )
    if correction and mean and before:
        yield (
            f"Corrected to {counted(correction.years, 'year')} of {correction.reference_name}"
            f"{f' (r² = {r2})' if r2 else ''}, the mean speed at {correction.series.height_m:g} m is {mean}, "
            f"against {before} in the measured period with each calendar month weighted by its length."
        )


def _height(material: Material) -> Iterator[str]:
    yield for_paper(f"Speeds are carried to other heights with {shear_rule(material.analysis).text}.")
    at_hub = [
        one for one in material.figures("height") if one.detail == "hub height" and not is_missing(one.value)
    ]
    if at_hub:
        mean = "long-term mean" if at_hub[-1].label.startswith("Long-term") else "mean"
        yield (
            f"At the hub height of {material.analysis.settings.hub_height_m:g} m the {mean} is "
            f"{_text(at_hub[-1])}."
        )


def _loads(material: Material) -> Iterator[str]:
    if mean := _value(material, "turbulence", "Mean at 15"):
        yield f"The mean turbulence intensity at 15 m/s is {mean}."
    if extreme := _printed_figure(material, "extremes", "50-year"):
        yield f"The 50-year wind {extreme.detail.partition(',')[0]} is {_text(extreme)}{_range(extreme)}."
    if name := _value(material, "extremes", "Suggested class"):
        yield f"The turbine class that this suggests, following IEC 61400-1, is {name}."


def _yield(material: Material) -> Iterator[str]:
    result, years = energy_yield(material.analysis), material.analysis.settings.horizon_years
    labels = ("Gross", "Net", "P90", "Capacity factor")
    gross, net, p90, factor = (_value(material, "yield", label) for label in labels)
    yield (
        f"One turbine ({result.turbine.name}) at {result.hub_height_m:g} m would give {gross} gross and, "
        f"after losses of {1 - result.kept:.1%}, {net} net (P50): a capacity factor of {factor}."
    )
    ahead = "yield of any one year" if years == 1 else f"mean yield over {years} years"
    yield f"There is a 90% chance that the {ahead} exceeds {p90} (P90)."
    if climate(material.analysis).correction is None:
        yield "It rests on the measured period alone, with no long-term correction."
