"""The appendices on methods and assumptions. Only what the report used is described."""

from collections.abc import Sequence

from windapp.engine.estimators.catalogue import METHODS
from windapp.engine.fitting.ranking import ranking_rule
from windapp.engine.fitting.recommend import RULE
from windapp.engine.quality.rules import RULES
from windapp.model.analysis import Analysis
from windapp.model.results.record.reading_notes import reading_notes
from windapp.model.results.site.air import air_density
from windapp.model.settings import declaration
from windapp.pages.content import Column, Row, Table
from windapp.report.compose.manuscript import Manuscript
from windapp.report.compose.material import Material
from windapp.report.compose.wording import for_paper, note_text, sentence

_IEC = "IEC 61400-1, Wind energy generation systems, Part 1: Design requirements"

# By the page whose figures it explains. {iec} is the number of that reference.
_STEPS = {
    "height": (
        "Shear",
        "A measured exponent is the slope of ln(mean speed) on ln(height), over the time steps in which "
        "every height is valid and above the least speed. The roughness length comes from the logarithmic "
        "law on the same means.",
    ),
    "air": (
        "Air density",
        "Where it is measured, ρ = (B/287.05 − φ Pw (1/287.05 − 1/461.5)) / T, with the pressure B in Pa, "
        "the temperature T in K, the relative humidity φ and the vapour pressure Pw = 0.0000205 "
        "exp(0.0631846 T). The power density is half the mean air density times the mean of the cubed "
        "speeds.",
    ),
    "turbulence": (
        "Turbulence",
        "Its intensity is the standard deviation within a time step over that step's mean speed V, in bins "
        "of 1 m/s. The representative value is the bin's mean plus 1.28 standard deviations. It is "
        "compared with Iref (0.75 V + 5.6) / V, where Iref is 0.18, 0.16, 0.14 and 0.12 for categories A+, "
        "A, B and C [{iec}].",
    ),
    "extremes": (
        "Extreme winds",
        "A Gumbel distribution with location μ and scale β is fitted to annual maxima or to the peaks of "
        "independent storms, L a year. The speed that returns once in T years is μ − β ln(−ln(1 − 1/T) / L). "
        "Classes I, II and III withstand 10-minute means of 50, 42.5 and 37.5 m/s [{iec}].",
    ),
    "long-term": (
        "Long-term correction",
        "Site and reference are averaged to a common step and related by a straight line over their "
        "concurrent steps (measure, correlate, predict). The variance-ratio line keeps the site's mean and "
        "standard deviation; least squares narrows the distribution and so understates energy. No "
        "predicted speed is negative.",
    ),
    "yield": (
        "Yield",
        "The power curve is read at V (ρ/ρ₀)^(1/3), where ρ₀ is the air density that the curve holds for; "
        "the cut-out speed stays as it is. A curve that stops short keeps its last value up to the "
        "cut-out. Each loss takes its share of what the others leave.",
    ),
    "uncertainty": (
        "Uncertainty",
        "The sources are taken as independent and normal, and combined as a root sum of squares σ. Those "
        "in speed go through the sensitivity of the yield to speed. P75, P90 and P99 are P50 (1 − z σ), "
        "with z = 0.6745, 1.2816 and 2.3263; under half of the P50 they fall exponentially instead.",
    ),
}

_ASSUMPTIONS = {
    "distribution": "A missing value is never a calm, and no gap is filled. A class includes its lower edge.",
    "time-of-day": "A time stamp marks the start of its interval.",
    "roses": "The first sector is centred on north. Calms belong to no sector.",
    "yield": (
        "The turbine stands where the wind was measured: the flow over the terrain is not modelled. The "
        "wind at hub height stands for the whole rotor, and the years ahead are taken to be like those "
        "analysed."
    ),
}


def ranking_text(analysis: Analysis) -> str:
    return f"{ranking_rule(analysis.settings.rank_by)} {RULE}"


def write_methods(text: Manuscript, sites: Sequence[Material]) -> None:
    settings = sites[0].analysis.settings
    printed = {page_id for site in sites for page_id in site.printed_pages}
    methods = [METHODS[method] for method in dict.fromkeys(settings.methods)]
    references = list(dict.fromkeys(method.reference for method in methods))
    if printed & {"turbulence", "extremes"}:
        references.append(_IEC)

    text.title("Methods", 1, appendix=True)
    if rules := _rules_in_force(sites):
        text.paragraph(
            "These rules were run on each time series, with the thresholds in the settings.",
            "Quality control.",
            introduces=True,
        )
        text.bullets(rules)
    text.paragraph(
        "The Weibull distribution gives the share of time under a speed v as F(v) = 1 − exp(−(v/c)^k), with "
        "shape k and scale c. Below, m is the mean speed, s its standard deviation and Γ the gamma function.",
        "Distributions.",
    )
    rows = (
        Row(
            (
                method.label_for("all"),
                method.formula,
                method.use,
                f"[{references.index(method.reference) + 1}]",
            )
        )
        for method in methods
    )
    text.add(
        Table("Estimators", tuple(map(Column, ("Method", "Definition", "Suits", "Source"))), tuple(rows))
    )
    text.paragraph(ranking_text(sites[0].analysis), "Ranking and recommendation.")
    for page_id, (name, description) in _STEPS.items():
        if page_id in printed:
            text.paragraph(description.format(iec=len(references)), f"{name}.")
    if references:
        text.title("References", 3)
    for number, reference in enumerate(references, start=1):
        text.paragraph(f"[{number}] {sentence(reference)}")


def write_assumptions(text: Manuscript, sites: Sequence[Material]) -> None:
    printed = {"distribution", *(page_id for site in sites for page_id in site.printed_pages)}
    assumptions = [assumption for page_id, assumption in _ASSUMPTIONS.items() if page_id in printed]
    for site in sites:
        own = [note_text(note) for note in reading_notes(site.analysis) if "source" not in site.printed_pages]
        if site.figures("air"):
            air = air_density(site.analysis)
            own.append(
                f"The air density at {air.height_m:g} m is {air.mean_kgm3:.3f} kg/m³. {for_paper(air.detail)}"
            )
        assumptions += [f"{site.analysis.name}: {one}" if len(sites) > 1 else one for one in own if one]
    text.title("Assumptions", 1, appendix=True)
    text.paragraph("These hold besides what the notes in each section say.", introduces=True)
    text.bullets(assumptions)


def _rules_in_force(sites: Sequence[Material]) -> list[str]:
    checked = [site.analysis.settings for site in sites if site.analysis.record.channels]
    return [
        f"{rule.name}. {declaration(rule.switch).help}"
        for rule in RULES
        if any(settings.automatic_flags and getattr(settings, rule.switch) for settings in checked)
    ]
