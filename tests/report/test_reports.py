"""Whole reports, written and read back."""

import base64
import io
import re
import zipfile
from datetime import date
from functools import cache

import docx
import numpy as np
import openpyxl
import pypdf
import pytest
from docx.oxml.ns import qn
from PIL import Image

from tests.report.samples import FOREIGN_NAMES, HOSTILE_NAMES, pdf_pages, squeezed, word_text
from tests.support import analysis_of, channel, example, record_of
from windapp.base.errors import WindappError
from windapp.base.progress import Cancelled, Monitor, monitored
from windapp.base.version import __version__
from windapp.model.analysis import Analysis, Cache
from windapp.model.project import Dataset, Project
from windapp.pages.catalogue import PAGES
from windapp.pages.content import Figures, Table
from windapp.pages.page import build_page
from windapp.pages.text import cell_text, label_with_unit, quantity_text
from windapp.report.compose.report import composed
from windapp.report.document import Grid, Picture
from windapp.report.export import REPORT_SUFFIXES, write_report

# Pages whose first table is printed.
PRINTED = (
    "distribution",
    "sector-weibull",
    "extremes",
    "long-term-checks",
    "yield",
    "uncertainty",
    "turbines",
)


@pytest.fixture(scope="module")
def mast():
    return analysis_of(
        example("mast"),
        example("reanalysis"),
        reference="B",
        hub_height_m=100,
        report_client="The client",
        report_date=date(2024, 3, 9),
        report_comments="First remark.\n\nSecond remark.",
    )


@pytest.fixture(scope="module")
def report(mast, tmp_path_factory):
    @cache
    def written(suffix):
        path = tmp_path_factory.mktemp("report") / f"mast{suffix}"
        write_report(path, [mast])
        return path.read_bytes()

    return written


def blocks_of(analysis, page_id, kind):
    return [block for block in build_page(PAGES[page_id], analysis).blocks if isinstance(block, kind)]


def text_of(content, suffix):
    if suffix == ".xlsx":
        book = openpyxl.load_workbook(io.BytesIO(content))
        return " ".join(
            str(cell) for sheet in book for row in sheet.values for cell in row if cell is not None
        )
    return " ".join(pdf_pages(content)) if suffix == ".pdf" else word_text(content)


def short_report(tmp_path, suffix, analyses):
    write_report(tmp_path / f"report{suffix}", analyses)
    return (tmp_path / f"report{suffix}").read_bytes()


@pytest.mark.parametrize("suffix", [".pdf", ".docx"])
def test_the_pages_numbers_are_printed(mast, report, suffix):
    text = text_of(report(suffix), suffix)
    for page_id in PRINTED:
        table = blocks_of(mast, page_id, Table)[0]
        for row in table.rows:
            cells = (
                cell_text(cell, column.digits) for cell, column in zip(row.cells, table.columns, strict=True)
            )
            assert squeezed(" ".join(cells)) in text
    for page_id in ("quality", "distribution", "height", "turbulence", "extremes", "long-term", "yield"):
        for figure in blocks_of(mast, page_id, Figures)[0].items:
            assert f"{figure.label} {quantity_text(figure.value, figure.unit, figure.digits)}" in text


def test_pdf_and_word_hold_the_same_captions_in_the_same_order(mast, report):
    numbered = [part for part in composed([mast]).parts if isinstance(part, Grid | Picture)]
    captions = [
        f"{'Table' if isinstance(part, Grid) else 'Figure'} {part.number}. {part.title}" for part in numbered
    ]
    assert len(captions) > 40
    for suffix in (".pdf", ".docx"):
        text = text_of(report(suffix), suffix)
        places = [text.index(caption) for caption in captions]
        assert places == sorted(places)


def test_the_pdf_has_a_cover_a_summary_of_one_page_and_true_contents(report):
    cover, summary, contents, *_ = pages = pdf_pages(report(".pdf"))
    assert all(
        fact in cover for fact in ("Wind resource assessment", "The client", "9 March 2024", __version__)
    )
    assert "1 Summary" in summary
    assert "Warnings" in summary
    assert "Contents" in contents
    for heading in ("Wind patterns", "Comments", "Sources"):
        number, page = re.search(rf"(\w+) {heading}[ .]+(\d+)", contents).groups()
        assert f"{number} {heading}" in pages[int(page) - 1]
    assert all(f"Page {number} of {len(pages)}" in page for number, page in enumerate(pages[1:], start=2))


def test_the_pdfs_figures_are_vectors_and_its_only_font_is_embedded(report):
    pages = pypdf.PdfReader(io.BytesIO(report(".pdf"))).pages
    assert b"/Subtype/Image" not in report(".pdf").replace(b" ", b"")
    names = {
        font.get_object()["/BaseFont"] for page in pages for font in page["/Resources"]["/Font"].values()
    }
    assert all(re.match(r"/[A-Z]{6}\+Carlito", name) for name in names)


def test_the_word_file_has_real_styles_captions_contents_and_tables(report):
    word = docx.Document(io.BytesIO(report(".docx")))
    styled = {(paragraph.style.name, paragraph.text) for paragraph in word.paragraphs}
    assert {
        ("Title", "A"),
        ("Heading 1", "Summary"),
        ("Heading 2", "Uncertainty"),
        ("Normal", "Second remark."),
    } <= styled
    assert ("Caption", "Figure 1. Coverage by channel and month") in styled
    fields = {node.text.split()[0] for node in word.element.body.iter(qn("w:instrText"))}
    assert fields == {"TOC", "PAGEREF", "SEQ"}
    targets = {link.get(qn("w:anchor")) for link in word.element.body.iter(qn("w:hyperlink"))}
    assert targets == {mark.get(qn("w:name")) for mark in word.element.body.iter(qn("w:bookmarkStart"))}
    assert " PAGE " in word.sections[0].footer._element.xml
    tables = [table for table in word.tables if table.style.name == "Report Table"]
    assert len(tables) > 25
    assert all(table.rows[0]._tr.xpath("w:trPr/w:tblHeader") for table in tables)


def test_the_workbook_holds_every_table_with_numbers_as_numbers(mast, report):
    sheets = {sheet["A1"].value: sheet for sheet in openpyxl.load_workbook(io.BytesIO(report(".xlsx")))}
    wanted = [spec.id for spec in PAGES.values() if spec.tab not in ("Summary", "Sites")]
    tables = {page_id: blocks_of(mast, page_id, Table) for page_id in wanted}
    assert {table.title for found in tables.values() for table in found} <= sheets.keys()
    for table in (table for page_id in PRINTED for table in tables[page_id]):
        header, *rows = sheets[table.title].iter_rows(min_row=4, max_col=len(table.columns), values_only=True)
        assert header == tuple(label_with_unit(column.label, column.unit) for column in table.columns)
        for row, read in zip(table.rows, rows, strict=True):
            cells = [None if cell != cell or cell == "" else cell for cell in row.cells]
            assert list(read) == [
                pytest.approx(one, rel=1e-14) if isinstance(one, float) else one for one in cells
            ]


@pytest.mark.parametrize("suffix", REPORT_SUFFIXES)
def test_sources_credit_and_version_are_given_for_the_site_and_its_reference(report, suffix):
    text = text_of(report(suffix), suffix)
    for record in (example("mast"), example("reanalysis")):
        assert record.sources[0].sha256 in text
        assert record.credit[:50] in text
    assert f"Windapp {__version__}" in text


@pytest.mark.parametrize("suffix", REPORT_SUFFIXES)
def test_users_text_stays_text(tmp_path, suffix):
    names = (*HOSTILE_NAMES, *FOREIGN_NAMES, "<r>&</r>")
    speeds = 6 * np.random.default_rng(0).weibull(2, 300)
    datasets = tuple(Dataset(name, record_of(channel(name, speeds))) for name in names)
    settings = {
        "report_sections": ("comparison",),
        "report_client": " ".join(names),
        "report_author": "bell\x07",
        "report_comments": "*bold* _slant_ // gone @ref -- 'a' {x} \\ ~",
    }
    project, results = Project(datasets).with_settings(None, settings), Cache()
    content = short_report(tmp_path, suffix, [Analysis(project, dataset.id, results) for dataset in datasets])
    text = text_of(content, suffix)
    assert settings["report_comments"] in text
    assert all(text.count(name) >= 5 for name in names)
    if suffix == ".xlsx":
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            assert not any(b"<f>" in archive.read(name) for name in archive.namelist())


def test_letter_paper_and_a_logo(tmp_path):
    logo = io.BytesIO()
    Image.new("RGB", (300, 100), "red").save(logo, "PNG")
    encoded = base64.b64encode(logo.getvalue()).decode()
    analysis = analysis_of(example("garoua"), report_paper="letter", report_logo=encoded, report_sections=())
    cover = pypdf.PdfReader(io.BytesIO(short_report(tmp_path, ".pdf", [analysis]))).pages[0]
    assert (cover.mediabox.width, cover.mediabox.height, len(cover.images)) == (612, 792, 1)
    word = docx.Document(io.BytesIO(short_report(tmp_path, ".docx", [analysis])))
    assert (word.sections[0].page_width.inches, word.sections[0].page_height.inches) == (8.5, 11)
    assert word.inline_shapes[0].width / word.inline_shapes[0].height == pytest.approx(3, rel=1e-3)


def test_a_damaged_logo_is_named(tmp_path):
    with pytest.raises(WindappError, match="logo kept in the project is damaged"):
        write_report(tmp_path / "report.pdf", [analysis_of(example("garoua"), report_logo="AAAA")])
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("suffix", REPORT_SUFFIXES)
@pytest.mark.parametrize("at", [0.0, 0.75])
def test_progress_rises_and_a_cancelled_export_leaves_the_old_file(tmp_path, suffix, at):
    path, fractions = tmp_path / f"report{suffix}", []
    path.write_bytes(b"old")

    def report(doing, fraction):
        fractions.append(fraction)
        if fraction >= at:
            monitor.cancelled.set()

    monitor = Monitor(report)
    with monitored(monitor), pytest.raises(Cancelled):
        write_report(path, [analysis_of(example("garoua"))])
    assert fractions == sorted(fractions)
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"old"]
