"""A document as a .docx file, with numbered headings, caption fields and a table of contents."""

import io
from datetime import UTC, datetime
from typing import Any, BinaryIO

import docx
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml.ns import qn
from docx.shared import Pt
from docx.text.paragraph import Paragraph as WordParagraph

from windapp.base.progress import checkpoint
from windapp.report import look
from windapp.report.document import (
    Bullets,
    Cards,
    Caution,
    Contents,
    Document,
    Grid,
    Paragraph,
    Part,
    Picture,
    Title,
)
from windapp.report.pictures import drawings
from windapp.report.word import styles
from windapp.report.word.markup import add_field, element, field, field_end, field_start, for_word_alone
from windapp.report.word.tables import cards_table, grid_table

_COVER_TOP = 170.0
_LONGEST_PROPERTY = 255


def write_word(file: BinaryIO, document: Document) -> None:
    writer = _Writer(document)
    for part in document.parts:
        checkpoint()
        writer.add(part)
    writer.word.save(file)


class _Writer:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._drawings = drawings(document, "png")
        self.word = docx.Document()
        styles.define_styles(self.word, document.paper.text_width, document.cover.site_size)
        self._style_ids = {style.name: style.style_id for style in self.word.styles}
        self._numbers = styles.heading_numbers(self.word, "decimal")
        self._letters = styles.heading_numbers(self.word, "upperLetter")
        self._listed = [part for part in document.parts if isinstance(part, Title) and part.level <= 2]
        self._marked = 0
        self._page_is_over = True
        self._set_up_pages()
        self._set_properties()
        self._cover()

    def add(self, part: Part) -> None:
        match part:
            case Title():
                self._title(part)
            case Paragraph():
                self._led(part.lead, part.text, "Lead-in" if part.introduces else "Normal")
            case Caution():
                self._led(part.lead, part.text, "Warning")
            case Bullets():
                for item in part.items:
                    self._paragraph("Small Bullet" if part.small else "List Bullet", item)
            case Cards():
                self._table(cards_table(part, self._document.paper.text_width), "")
            case Grid():
                self._caption("Table", part.number, part.title, "Table Caption", part.continued)
                self._table(grid_table(part), part.note)
            case Picture():
                self._picture(part)
            case Contents():
                self._contents()

    def _paragraph(self, style: str, text: str = "") -> WordParagraph:
        paragraph = self.word.add_paragraph(text)
        paragraph._p.style = self._style_ids[style]  # python-docx's own look-up reads every style each time
        return paragraph

    def _led(self, lead: str, text: str, style: str) -> None:
        paragraph = self._paragraph(style)
        if lead:
            paragraph.add_run(f"{lead} ")._r.style = "Strong"
        paragraph.add_run(text)

    def _table(self, table: Any, note: str) -> None:
        self._paragraph("Caption Note" if note else "Table Gap", note)._p.addprevious(table)

    def _title(self, title: Title) -> None:
        paragraph = self._paragraph(styles.HEADINGS[title.level], title.text)
        if title.new_page or self._page_is_over:
            paragraph.paragraph_format.page_break_before = True
            paragraph.paragraph_format.space_before = Pt(0)
            self._page_is_over = False
        if title.number:
            number = paragraph._p.get_or_add_pPr().get_or_add_numPr()
            number.get_or_add_ilvl().val = title.level - 1
            number.get_or_add_numId().val = self._numbers if title.number[0].isdigit() else self._letters
        if title.level <= 2:
            paragraph._p.insert(1, element("bookmarkStart", id=self._marked, name=_bookmark(self._marked)))
            paragraph._p.append(element("bookmarkEnd", id=self._marked))
            self._marked += 1

    def _caption(
        self, kind: str, number: int, title: str, style: str, continued: bool = False
    ) -> WordParagraph:
        paragraph = self._paragraph(style, f"{kind} ")
        add_field(paragraph, f"SEQ {kind} \\c" if continued else f"SEQ {kind} \\* ARABIC", str(number))
        paragraph.add_run(" (continued). " if continued else ". ")
        for run in paragraph.runs:
            run._r.style = self._style_ids["Caption Label"]
        paragraph.add_run(title)
        return paragraph

    def _picture(self, picture: Picture) -> None:
        drawing = self._drawings[picture.number]
        self._image(self._paragraph("Figure"), drawing.content, drawing.width, picture.title)
        caption = self._caption("Figure", picture.number, picture.title, "Caption")
        if picture.note:
            self._paragraph("Caption Note", picture.note)
        else:
            caption.paragraph_format.keep_with_next = False

    def _image(self, paragraph: WordParagraph, png: bytes, width: float, description: str) -> None:
        shape = paragraph.add_run().add_picture(io.BytesIO(png), width=Pt(width))
        shape._inline.docPr.set("descr", description)
        for side in "LRTB":
            shape._inline.set(f"dist{side}", "0")

    def _contents(self) -> None:
        """Only the program that lays out the pages knows their numbers. Word fills in a TOC field on
        opening. LibreOffice would leave it blank, but fills in page references that stand outside one."""
        self._paragraph("TOC Heading", "Contents").paragraph_format.page_break_before = True
        for index, title in enumerate(self._listed):
            entry = self._paragraph(styles.CONTENTS[title.level])._p
            if index == 0:
                entry.append(for_word_alone(field_start('TOC \\o "1-2" \\h \\z')))
            text = element("r")
            text.text = f"{title.number}\t{title.text}\t".lstrip("\t")
            page = field(f"PAGEREF {_bookmark(index)} \\h", "")
            entry.append(element("hyperlink", text, *page, anchor=_bookmark(index)))
        self._paragraph("Table Gap")._p.append(for_word_alone([field_end()]))
        self._page_is_over = True

    def _cover(self) -> None:
        cover = self._document.cover
        top = self._paragraph("Cover Logo")
        if cover.logo:
            self._image(top, cover.logo.png, cover.logo.width, "Logo")
        top.paragraph_format.space_after = Pt(_COVER_TOP - (cover.logo.height if cover.logo else 0))
        self._paragraph("Subtitle", cover.title)
        self._paragraph("Title", cover.site)
        for label, text in cover.facts:
            self._paragraph("Cover Fact", f"{label}\t{text}")

    def _set_up_pages(self) -> None:
        section, cover = self.word.sections[0], self._document.cover
        section.page_width, section.page_height = (Pt(side) for side in self._document.paper)
        section.left_margin = section.right_margin = Pt(look.SIDE_MARGIN)
        section.top_margin, section.bottom_margin = Pt(look.TOP_MARGIN), Pt(look.BOTTOM_MARGIN)
        section.footer_distance = Pt(28)
        section.different_first_page_header_footer = True
        section.header.paragraphs[0].text = cover.header
        footer = section.footer.paragraphs[0]
        footer.add_run(f"{cover.footer}\tPage ")
        add_field(footer, "PAGE", "")
        footer.add_run(" of ")
        add_field(footer, "NUMPAGES", "")

        compatibility = self.word.settings.element.find(qn("w:compat"))
        compatibility.addprevious(element("updateFields", val="true"))
        for setting in compatibility.iter(qn("w:compatSetting")):
            if setting.get(qn("w:name")) == "compatibilityMode":
                setting.set(qn("w:val"), "15")

    def _set_properties(self) -> None:
        properties, cover = self.word.core_properties, self._document.cover
        properties.title = f"{cover.title}: {cover.site}"[:_LONGEST_PROPERTY]
        properties.author = properties.last_modified_by = cover.author[:_LONGEST_PROPERTY]
        properties.comments = ""
        properties.created = properties.modified = datetime.now(UTC)
        # The template's preview shows an empty page.
        links = self.word.part.package.rels
        for key in [key for key, link in links.items() if link.reltype == RELATIONSHIP_TYPE.THUMBNAIL]:
            del links[key]


def _bookmark(index: int) -> str:
    return f"_Toc{100000 + index}"
