"""The Word file's styles. All formatting is in them, so that a house style is a matter of editing them."""

from typing import Any

from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml.ns import qn
from docx.shared import Pt, RGBColor

from windapp.report import fonts, look
from windapp.report.word.markup import border, element, hex_of, shading, twips

TABLE = "Report Table"
HEADINGS = {1: "Heading 1", 2: "Heading 2", 3: "Heading 3"}
CONTENTS = {1: "toc 1", 2: "toc 2"}
HEADING_INDENT = 28.0

# In the order that the schema gives, the paragraph properties which follow borders and shading.
_AFTER_SHADING = ("w:tabs", "w:spacing", "w:ind", "w:contextualSpacing", "w:jc", "w:outlineLvl")


def define_styles(word: Document, width: float, site_size: float) -> None:
    defaults = word.styles.element.find(f"{qn('w:docDefaults')}/{qn('w:rPrDefault')}/{qn('w:rPr')}")
    family = dict.fromkeys(("ascii", "hAnsi", "cs"), fonts.WORD_FAMILY)
    defaults.replace(defaults.find(qn("w:rFonts")), element("rFonts", **family))
    defaults.find(qn("w:lang")).set(qn("w:val"), "en-GB")
    _style(word, "Normal", look.BODY_SIZE, look.INK, after=6).paragraph_format.line_spacing = 1.0
    _cover_styles(word, site_size)
    _heading_styles(word, width)
    _warning_style(word)
    word.styles["List Bullet"].paragraph_format.space_after = Pt(3)
    word.styles["List Bullet"].element.pPr.remove(
        word.styles["List Bullet"].element.pPr.find(qn("w:contextualSpacing"))
    )
    _style(word, "Small Bullet", look.SMALL_SIZE, after=2).base_style = word.styles["List Bullet"]
    _style(word, "Lead-in", after=6).paragraph_format.keep_with_next = True
    _style(word, "Figure", before=10, after=3).paragraph_format.keep_with_next = True
    _style(word, "Caption", 9.5, look.INK, bold=True, after=3).paragraph_format.keep_with_next = True
    table_caption = _style(word, "Table Caption", before=10, after=3)
    table_caption.base_style = word.styles["Caption"]
    _style(
        word, "Caption Note", look.SMALL_SIZE, look.GREY, before=2, after=10
    ).paragraph_format.keep_together = True
    _style(word, "Table Gap", 4, after=3)
    _style(word, "Table Text", look.SMALL_SIZE, before=1.5, after=1.5)
    number = _style(word, "Table Number", look.SMALL_SIZE, before=1.5, after=1.5)
    number.paragraph_format.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    _style(word, "Key Label", look.SMALL_SIZE, look.GREY)
    _style(word, "Key Value", 15, look.ACCENT, bold=True)
    _style(word, "Key Detail", 8, look.GREY)
    label = word.styles.add_style("Caption Label", WD_STYLE_TYPE.CHARACTER)
    label.font.color.rgb = RGBColor.from_string(hex_of(look.ACCENT))
    _table_style(word)


def _style(
    word: Document,
    name: str,
    size: float | None = None,
    colour: str = "",
    *,
    bold: bool | None = None,
    before: float = 0,
    after: float = 0,
    builtin: bool = False,
) -> Any:
    """Define a paragraph style afresh."""
    if name in word.styles:
        style = word.styles[name]
        style.element._remove_rPr()
        style.element._remove_pPr()
    else:
        style = word.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, builtin)
        style.base_style = word.styles["Normal"]
    style.font.size = None if size is None else Pt(size)
    style.font.bold = bold
    if colour:
        style.font.color.rgb = RGBColor.from_string(hex_of(colour))
    style.paragraph_format.space_before, style.paragraph_format.space_after = Pt(before), Pt(after)
    return style


def _decorate(style: Any, *properties: Any) -> None:
    for added in properties:
        style.element.pPr.insert_element_before(added, *_AFTER_SHADING)


def _cover_styles(word: Document, site_size: float) -> None:
    _style(word, "Cover Logo").paragraph_format.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    _style(word, "Subtitle", 17, look.GREY, after=4)
    title = _style(word, "Title", site_size, look.ACCENT, bold=True, after=28)
    _decorate(title, element("pBdr", border("bottom", 1.5, look.ACCENT, space=8)))
    fact = _style(word, "Cover Fact", 11.5, after=6).paragraph_format
    fact.left_indent, fact.first_line_indent = Pt(look.COVER_LABEL_WIDTH), Pt(-look.COVER_LABEL_WIDTH)
    fact.tab_stops.add_tab_stop(Pt(look.COVER_LABEL_WIDTH))


def _heading_styles(word: Document, width: float) -> None:
    for level, size, before, after in ((1, 17, 20, 6), (2, 12.5, 13, 4), (3, look.BODY_SIZE, 10, 3)):
        style = _style(word, HEADINGS[level], size, look.ACCENT, bold=True, before=before, after=after)
        style.paragraph_format.keep_with_next = True
        style.element.pPr.append(element("outlineLvl", val=level - 1))
    _style(word, "TOC Heading", 17, look.ACCENT, bold=True, after=6).base_style = word.styles["Normal"]
    for level, name in CONTENTS.items():
        top = level == 1
        entry = _style(word, name, bold=top, before=6 if top else 0, after=1, builtin=True).paragraph_format
        entry.left_indent = Pt(0 if top else 18)
        entry.tab_stops.add_tab_stop(Pt(18 if top else 46))
        entry.tab_stops.add_tab_stop(Pt(width), WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)
    _style(word, "Header", look.SMALL_SIZE, look.GREY)
    footer = _style(word, "Footer", look.SMALL_SIZE, look.GREY)
    footer.paragraph_format.tab_stops.add_tab_stop(Pt(width), WD_TAB_ALIGNMENT.RIGHT)
    _decorate(footer, element("pBdr", border("top", 0.5, look.RULE, space=4)))


def _warning_style(word: Document) -> None:
    style = _style(word, "Warning", 9.5, before=4, after=6)
    style.paragraph_format.left_indent = Pt(9)
    style.paragraph_format.keep_together = True
    top, bottom = (border(side, 0.5, look.WARNING_TINT, space=3) for side in ("top", "bottom"))
    borders = element("pBdr", top, border("left", 2, look.WARNING, space=7), bottom)
    _decorate(style, borders, shading(look.WARNING_TINT))


def _table_style(word: Document) -> None:
    style = word.styles.add_style(TABLE, WD_STYLE_TYPE.TABLE)
    style.base_style = word.styles["Normal Table"]
    lines = (
        border("top", 0.75, look.ACCENT),
        border("bottom", 0.5, look.RULE),
        border("insideH", 0.5, look.RULE),
    )
    margins = (element(side, w=twips(look.CELL_PADDING), type="dxa") for side in ("left", "right"))
    style.element.append(element("tblPr", element("tblBorders", *lines), element("tblCellMar", *margins)))
    header = element(
        "tcPr",
        element("tcBorders", border("bottom", 0.75, look.ACCENT)),
        shading(look.TINT),
        element("vAlign", val="bottom"),
    )
    style.element.append(element("tblStylePr", element("rPr", element("b")), header, type="firstRow"))


def heading_numbers(word: Document, top_format: str) -> int:
    """Add a list that numbers headings as 1 and 1.1, or as A and A.1. Returns its id."""
    numbering = word.part.numbering_part.element
    definitions = numbering.findall(qn("w:abstractNum"))
    identity = 1 + max(int(known.get(qn("w:abstractNumId"))) for known in definitions)
    indent = twips(HEADING_INDENT)
    levels = [
        element(
            "lvl",
            element("start", val=1),
            element("numFmt", val=number_format),
            element("lvlText", val=pattern),
            element("pPr", element("ind", left=indent, hanging=indent)),
            ilvl=level,
        )
        for level, (number_format, pattern) in enumerate(((top_format, "%1"), ("decimal", "%1.%2")))
    ]
    kind = element("multiLevelType", val="multilevel")
    definitions[-1].addnext(element("abstractNum", kind, *levels, abstractNumId=identity))
    return numbering.add_num(identity).numId
