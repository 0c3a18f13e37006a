"""The pieces of WordprocessingML that python-docx has no call for."""

from typing import Any

from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.text.paragraph import Paragraph

TWIPS_PER_POINT = 20


def element(tag: str, *children: Any, **attributes: object) -> Any:
    made = OxmlElement(f"w:{tag}", {qn(f"w:{name}"): str(value) for name, value in attributes.items()})
    made.extend(children)
    return made


def hex_of(colour: str) -> str:
    return colour.removeprefix("#").upper()


def twips(points: float) -> int:
    return round(points * TWIPS_PER_POINT)


def border(side: str, points: float, colour: str, space: int = 0) -> Any:
    return element(side, val="single", sz=round(points * 8), space=space, color=hex_of(colour))


def shading(colour: str) -> Any:
    return element("shd", val="clear", color="auto", fill=hex_of(colour))


def field_start(instruction: str) -> list[Any]:
    code = element("instrText")
    code.text = f" {instruction} "
    code.set(qn("xml:space"), "preserve")
    marks = element("fldChar", fldCharType="begin"), code, element("fldChar", fldCharType="separate")
    return [element("r", mark) for mark in marks]


def field_end() -> Any:
    return element("r", element("fldChar", fldCharType="end"))


def field(instruction: str, shown: str) -> list[Any]:
    """The runs of a field, which shows `shown` until it is updated."""
    result = element("r")
    result.text = shown
    return [*field_start(instruction), result, field_end()]


def add_field(paragraph: Paragraph, instruction: str, shown: str) -> None:
    paragraph._p.extend(field(instruction, shown))


def for_word_alone(runs: list[Any]) -> Any:
    """Runs that Word 2013 and later read, and that other programs pass over."""
    choice = parse_xml(
        '<mc:AlternateContent xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006" '
        f'xmlns:w15="http://schemas.microsoft.com/office/word/2012/wordml" {nsdecls("w")}>'
        '<mc:Choice Requires="w15"/><mc:Fallback/></mc:AlternateContent>'
    )
    choice[0].extend(runs)
    return choice
