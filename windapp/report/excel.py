"""Every table of the chosen sections as a workbook, with the headline figures and the notes before them."""

from collections.abc import Iterator, Sequence
from typing import BinaryIO

from windapp.base.notes import Note
from windapp.base.progress import stage
from windapp.formats.export.workbook import write_workbook
from windapp.model.analysis import Analysis
from windapp.pages.catalogue import PAGES
from windapp.pages.charts import HeatMap
from windapp.pages.content import Column, Figures, Row, Table
from windapp.pages.page import Page
from windapp.pages.text import label_with_unit
from windapp.report.cells import worksheet_of
from windapp.report.compose.cover import cover_facts, report_title, site_names
from windapp.report.compose.material import Material, page_ids, unpacked
from windapp.report.compose.outline import COMPARISON, Section
from windapp.report.compose.report import chosen_sections, comparing
from windapp.report.compose.settings import settings_tables
from windapp.report.compose.sources import reading_sentences, sources_table, with_references
from windapp.report.plain import printable

_GATHERED = 0.8  # the share of the export that is done once the pages are built
# Whose it is, its section, and the page.
_Placed = tuple[str, Section, Page]


def write_excel(file: BinaryIO, analyses: Sequence[Analysis]) -> None:
    settings = analyses[0].settings
    sites = [Material(analysis) for analysis in analyses]
    wanted = [
        (site.analysis.name, site, section) for site in sites for section in chosen_sections(site.analysis)
    ]
    if len(sites) > 1 and COMPARISON.id in settings.report_sections:
        wanted.insert(0, ("All sites", Material(comparing(analyses)), COMPARISON))
    pages: list[_Placed] = []
    for done, (name, material, section) in enumerate(wanted):
        with stage(f"{name}: {section.title.lower()}", _GATHERED * done / len(wanted)):
            material.gather(section)
            pages += [(name, section, material.page(one, whole_record=False)) for one in _page_ids(section)]
    with stage("Writing the workbook", _GATHERED):
        _write(file, sites, pages)


def _write(file: BinaryIO, sites: Sequence[Material], pages: Sequence[_Placed]) -> None:
    analyses = [site.analysis for site in sites]
    settings = analyses[0].settings
    sheets = [worksheet_of(table, "Summary") for table in (_figures_table(pages), _notes_table(sites, pages))]
    for name, section, page in pages:
        sheets += [worksheet_of(table, f"{name}: {section.title}") for table in _tables(page)]
    datasets = with_references(analyses)
    if "appendices" in settings.report_sections:
        sheets += [
            worksheet_of(table, "Appendix") for table in (*settings_tables(sites), sources_table(datasets))
        ]
    facts = [*cover_facts(analyses), *((one.name, " ".join(reading_sentences(one))) for one in datasets)]
    if settings.report_comments:
        facts.append(("Comments", settings.report_comments))
    title = f"{report_title(analyses)}: {site_names(analyses)}"
    write_workbook(file, title, [(printable(label), printable(text)) for label, text in facts], sheets)


def _page_ids(section: Section) -> list[str]:
    if section.tabs:
        return [spec.id for spec in PAGES.values() if spec.tab in section.tabs]
    return page_ids([pick for topic in section.topics for pick in topic.picks])


def _tables(page: Page) -> Iterator[Table]:
    for block in unpacked(page.blocks):
        if isinstance(block, Table) and block.rows:
            yield block
        elif isinstance(block, HeatMap):
            columns = (Column(name, block.scale.unit, block.digits) for name in block.x.categories)
            rows = zip(block.y.categories, block.values.tolist(), strict=True)
            yield Table(
                block.title,
                (Column(label_with_unit(block.y.label, block.y.unit)), *columns),
                tuple(Row((name, *values)) for name, values in rows),
                f"{block.scale.label}. {block.caption}",
            )


def _figures_table(pages: Sequence[_Placed]) -> Table:
    rows = (
        Row((name, page.title, one.label, one.value, one.unit, *(one.interval or (None, None)), one.detail))
        for name, _, page in pages
        for block in page.blocks
        if isinstance(block, Figures)
        for one in block.items
    )
    labels = ("Site", "Subject", "Figure", "Value", "Unit", "95% from", "95% to", "Detail")
    return Table("Headline figures", tuple(Column(label, digits=-4) for label in labels), tuple(rows))


def _notes_table(sites: Sequence[Material], pages: Sequence[_Placed]) -> Table:
    notes = [(site.analysis.name, note) for site in sites for note in site.warnings()]
    notes += [(name, block) for name, _, page in pages for block in page.blocks if isinstance(block, Note)]
    notes.sort(key=lambda named: named[1].level == "info")
    cells = dict.fromkeys(
        (name, "Note" if note.level == "info" else "Warning", note.text) for name, note in notes
    )
    return Table("Warnings and notes", tuple(map(Column, ("Site", "Kind", "Text"))), tuple(map(Row, cells)))
