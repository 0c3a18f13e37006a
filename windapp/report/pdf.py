"""A document as PDF, set by typst from resources/report/report.typ. Text reaches it only as JSON data."""

import base64
import json
from dataclasses import fields
from functools import cache
from typing import Any, BinaryIO

import typst

from windapp.base.paths import RESOURCES
from windapp.report import fonts, look
from windapp.report.document import (
    Bullets,
    Cards,
    Caution,
    Document,
    Grid,
    Logo,
    Paragraph,
    Part,
    Picture,
    Title,
)
from windapp.report.fonts import with_long_words_broken as broken
from windapp.report.pictures import drawings

_TEMPLATE = RESOURCES / "report" / "report.typ"
_INDENT = 24.0  # at least that of a bullet, a warning or a heading's number


def write_pdf(file: BinaryIO, document: Document) -> None:
    drawn = drawings(document, "svg")
    files = {f"{number}.svg": drawing.content for number, drawing in drawn.items()}
    if document.cover.logo:
        files["logo.svg"] = _as_svg(document.cover.logo)
    width = document.paper.text_width
    data = json.dumps(
        {
            "look": _look(document),
            "cover": _cover(document),
            "figure_widths": {number: drawing.width for number, drawing in drawn.items()},
            "parts": [{"kind": type(part).__name__} | _data(part, width) for part in document.parts],
        },
        ensure_ascii=False,
    )
    files |= {"main.typ": _TEMPLATE.read_bytes(), "report.json": data.encode()}
    foreign = not fonts.covers("".join(set(data)))
    file.write(typst.compile(files, font_paths=_fonts(foreign), format="pdf"))  # type: ignore[call-overload]


@cache
def _fonts(foreign: bool) -> typst.Fonts:
    """Listing the system's fonts can take seconds, so it is done only for a script that needs them."""
    folders = [fonts.FOLDER, fonts.FALLBACK_FOLDER] if foreign else [fonts.FOLDER]
    return typst.Fonts(include_system_fonts=foreign, include_embedded_fonts=foreign, font_paths=folders)


def _as_svg(logo: Logo) -> bytes:
    """typst takes only text as a file in memory."""
    size = f'width="{logo.width}" height="{logo.height}"'
    picture = f'<image {size} href="data:image/png;base64,{base64.b64encode(logo.png).decode()}"/>'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size}>{picture}</svg>'.encode()


def _look(document: Document) -> dict[str, Any]:
    return {
        "fonts": [fonts.FAMILY, fonts.FALLBACK_FAMILY],
        "width": document.paper.width,
        "height": document.paper.height,
        "side": look.SIDE_MARGIN,
        "top": look.TOP_MARGIN,
        "bottom": look.BOTTOM_MARGIN,
        "size": look.BODY_SIZE,
        "small": look.SMALL_SIZE,
        "padding": look.CELL_PADDING,
        "cover_label": look.COVER_LABEL_WIDTH,
        "ink": look.INK,
        "grey": look.GREY,
        "accent": look.ACCENT,
        "rule": look.RULE,
        "tint": look.TINT,
        "warning": look.WARNING,
        "warning_tint": look.WARNING_TINT,
    }


def _cover(document: Document) -> dict[str, Any]:
    cover, width = document.cover, document.paper.text_width
    return _fields(cover) | {
        "title": broken(cover.title, width, 17),
        "site_lines": broken(cover.site, width, cover.site_size, bold=True),
        "facts": [(label, broken(text, width - look.COVER_LABEL_WIDTH, 11.5)) for label, text in cover.facts],
        "logo": cover.logo.width if cover.logo else None,
    }


def _fields(part: Any) -> dict[str, Any]:
    return {field.name: getattr(part, field.name) for field in fields(part)}


def _data(part: Part, width: float) -> dict[str, Any]:
    """typst lets a word that is wider than its column run over the edge, so such words are broken here."""

    def running(text: str) -> str:
        return broken(text, width - _INDENT, look.BODY_SIZE)

    data = _fields(part)
    match part:
        case Title():
            data["text"] = broken(part.text, width - _INDENT, 17 if part.level == 1 else 12.5, bold=True)
        case Paragraph() | Caution():
            data["text"] = running(part.text)
        case Bullets():
            data["items"] = [running(item) for item in part.items]
        case Cards():
            inside = width / part.per_row - 2 * look.CARD_PADDING - 3
            data["items"] = [
                (
                    broken(card.label, inside, look.SMALL_SIZE),
                    broken(card.value, inside, part.size, bold=True),
                    card.unit,
                    [broken(detail, inside, 8) for detail in card.details],
                )
                for card in part.items
            ]
        case Grid():
            data |= {
                "title": running(part.title),
                "note": running(part.note),
                "header": _cells(part, part.header, bold=True),
                "rows": [(_cells(part, row.cells, row.strong), row.strong) for row in part.rows],
                "short": part.short,
            }
        case Picture():
            del data["plots"]
            data |= {"title": running(part.title), "note": running(part.note)}
    return data


def _cells(grid: Grid, texts: tuple[str, ...], bold: bool) -> list[str]:
    widths = [*grid.widths[: len(texts) - 1], sum(grid.widths[len(texts) - 1 :])]
    return [
        broken(text, width - indent - 2 * look.CELL_PADDING, grid.size, bold)
        for text, width, indent in zip(texts, widths, grid.indents, strict=False)
    ]
