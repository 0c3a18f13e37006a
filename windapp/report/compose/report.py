"""The whole report: summary, contents, results, the user's comments and the appendices."""

from collections.abc import Sequence

from windapp.base.notes import Note
from windapp.base.progress import stage
from windapp.model.analysis import Analysis
from windapp.model.results.record.wording import listed
from windapp.pages.content import Figures, Text
from windapp.pages.sites.common import named_notes
from windapp.report import look
from windapp.report.compose import summary
from windapp.report.compose.cover import cover_of
from windapp.report.compose.manuscript import Manuscript
from windapp.report.compose.material import Material, Passage
from windapp.report.compose.methods import ranking_text, write_assumptions, write_methods
from windapp.report.compose.outline import COMPARISON, SITE_SECTIONS, Section
from windapp.report.compose.settings import settings_tables
from windapp.report.compose.sources import write_sources
from windapp.report.compose.wording import note_text
from windapp.report.document import Contents, Document
from windapp.report.pictures import START

_MOST_WARNINGS_IN_FULL_SIZE = 6


def composed(analyses: Sequence[Analysis]) -> Document:
    paper = look.PAPERS[analyses[0].settings.report_paper]
    cover = cover_of(analyses, paper)
    sites = _gathered(analyses)
    with stage("Writing the text", START):
        return Document(paper, cover, tuple(_written(sites, paper).parts))


def _written(sites: Sequence[Material], paper: look.Paper) -> Manuscript:
    analyses = [site.analysis for site in sites]
    settings = analyses[0].settings
    text = Manuscript(paper)
    if "appendices" in settings.report_sections:
        text.explain_elsewhere(ranking_text(analyses[0]))

    if len(sites) == 1:
        _summary(text, sites[0])
        text.parts.append(Contents())
        _sections(text, sites[0], level=1)
    else:
        comparison = _comparison(analyses, sites)
        _summary_of_sites(text, sites, comparison)
        text.parts.append(Contents())
        _sections(text, comparison, level=1)
        for site in sites:
            text.title(site.analysis.name, 1, new_page=True)
            text.start_site(site.analysis.name)
            _findings(text, site)
            _omissions(text, summary.omission_sentences(site))
            _sections(text, site, level=2)
        text.start_site("")

    if comments := [line for line in settings.report_comments.splitlines() if line.strip()]:
        text.title("Comments", 1)
        for comment in comments:
            text.paragraph(comment)
    if "appendices" in settings.report_sections:
        write_methods(text, sites)
        text.title("Settings", 1, appendix=True)
        text.paragraph(
            "With the source files, these settings give every number in this report.", introduces=True
        )
        for table in settings_tables(sites):
            text.add(table)
        write_assumptions(text, sites)
        write_sources(text, analyses)
    elif credits := dict.fromkeys(one.record.credit for one in analyses if one.record.credit):
        text.title("Credit for the data", 1)
        text.bullets(credits)
    return text


def comparing(analyses: Sequence[Analysis]) -> Analysis:
    """A view in which the Sites pages hold these datasets, and none of the others that are open."""
    return analyses[0].supposing(compared_datasets=tuple(one.dataset_id for one in analyses))


def chosen_sections(analysis: Analysis) -> list[Section]:
    return [section for section in SITE_SECTIONS if section.id in analysis.settings.report_sections]


def _gathered(analyses: Sequence[Analysis]) -> list[Material]:
    sites = [Material(analysis) for analysis in analyses]
    steps = [(site, section) for site in sites for section in chosen_sections(site.analysis)]
    for done, (site, section) in enumerate(steps):
        with stage(f"{site.analysis.name}: {section.title.lower()}", START * done / len(steps)):
            site.gather(section)
    return sites


def _comparison(analyses: Sequence[Analysis], sites: Sequence[Material]) -> Material:
    """Without the notes that only repeat a site's own."""
    comparison = Material(comparing(analyses))
    if COMPARISON.id in analyses[0].settings.report_sections:
        comparison.gather(COMPARISON)
    own = tuple(note.text for site in sites for note in site.notes())
    for _, passages in comparison.sections:
        for passage in passages:
            passage.notes[:] = [note for note in passage.notes if not note.text.endswith(own)]
    return comparison


def _summary(text: Manuscript, site: Material) -> None:
    text.title("Summary", 1)
    _findings(text, site)
    _warnings(text, site.warnings())
    _omissions(text, summary.omission_sentences(site))


def _summary_of_sites(text: Manuscript, sites: Sequence[Material], comparison: Material) -> None:
    text.title("Summary", 1)
    text.paragraph(summary.sites_finding(sites))
    text.add(summary.sites_table(sites))
    shared = {note.text: note for note in comparison.notes() if note.level != "info"}
    _warnings(
        text, [*shared.values(), *named_notes([(site.analysis.name, site.warnings()) for site in sites])]
    )
    _omissions(text, summary.omissions_by_site(sites))


def _findings(text: Manuscript, site: Material) -> None:
    text.add(summary.key_figures(site))
    for lead, sentences in summary.findings(site):
        text.paragraph(sentences, lead)


def _warnings(text: Manuscript, warnings: Sequence[Note]) -> None:
    text.title("Warnings", 3)
    if warnings:
        # Small print keeps a long list, and so the summary, to one page.
        text.bullets(map(note_text, warnings), small=len(warnings) > _MOST_WARNINGS_IN_FULL_SIZE)
    else:
        text.paragraph("The checks of the data and the results gave no warning.")


def _omissions(text: Manuscript, sentences: Sequence[str]) -> None:
    if sentences:
        text.title("Left out for lack of data", 3)
        text.bullets(sentences)


def _sections(text: Manuscript, material: Material, level: int) -> None:
    warned_in: dict[str, str] = {}
    for section, passages in material.sections:
        number = text.title(section.title, level)
        text.paragraph(section.lead, introduces=True)
        for passage in passages:
            place = text.title(passage.topic.title, level + 1) or number
            _passage(text, passage, place, warned_in)


def _passage(text: Manuscript, passage: Passage, place: str, warned_in: dict[str, str]) -> None:
    """Headline figures, then the notes and warnings that bear on them, then plots and tables."""
    topic, blocks, notes = passage
    text.paragraph(topic.lead, introduces=True)
    for block in blocks:
        if isinstance(block, Figures | Text):
            text.add(block)
    text.notes(notes)
    places = dict.fromkeys(warned_in.setdefault(note.text, place) for note in notes if note.level != "info")
    if topic.inherits_warnings and (earlier := [other for other in places if other != place]):
        sections = f"section{'s' * (len(earlier) > 1)} {listed(earlier)}"
        text.caution(f"The warnings in {sections} apply to these figures too.")
    for block in blocks:
        if not isinstance(block, Figures | Text):
            text.add(block)
