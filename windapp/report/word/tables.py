"""Editable tables. Their rows are written as XML, since python-docx's cells take a millisecond each."""

from collections.abc import Sequence
from typing import Any
from xml.sax.saxutils import escape

from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from windapp.base.progress import checkpoint
from windapp.report import look
from windapp.report.document import Card, Cards, Grid
from windapp.report.word.markup import hex_of, twips

_KEPT_AT_ENDS = 2  # rows of a long table that stay with its header, and with its note


def grid_table(grid: Grid) -> Any:
    properties = '<w:tblStyle w:val="ReportTable"/>{size}<w:tblLook w:val="0620" w:firstRow="1"/>'
    table = _table(properties, grid.widths)
    table.append(_row(_grid_cells(grid, grid.header, strong=False, keep=True), "<w:tblHeader/>"))
    last = len(grid.rows) - 1
    for index, row in enumerate(grid.rows):
        checkpoint()
        near_end = index < _KEPT_AT_ENDS or index > last - _KEPT_AT_ENDS
        keep = bool(grid.note) if index == last else grid.short or near_end
        table.append(_row(_grid_cells(grid, row.cells, row.strong, keep)))
    return table


def cards_table(cards: Cards, width: float) -> Any:
    gaps = "".join(
        f'<w:{side} w:val="single" w:sz="24" w:color="FFFFFF"/>' for side in ("insideH", "insideV")
    )
    margins = "".join(
        f'<w:{side} w:w="{twips(room)}" w:type="dxa"/>'
        for side, room in (("top", 4), ("left", look.CARD_PADDING), ("bottom", 4), ("right", 2))
    )
    each = width / cards.per_row
    size = '<w:tblW w:w="5000" w:type="pct"/>'
    layout = '<w:tblLayout w:type="fixed"/>'
    properties = f"{size}<w:tblBorders>{gaps}</w:tblBorders>{layout}<w:tblCellMar>{margins}</w:tblCellMar>"
    table = _table(properties, [each] * cards.per_row)
    for start in range(0, len(cards.items), cards.per_row):
        row = cards.items[start : start + cards.per_row]
        keep = start + cards.per_row < len(cards.items)
        blanks = _cell(each, _paragraph("KeyDetail", "", keep)) * (cards.per_row - len(row))
        table.append(_row("".join(_card(card, cards.size, each, keep) for card in row) + blanks))
    return table


def _table(properties: str, widths: Sequence[float]) -> Any:
    size = f'<w:tblW w:w="{twips(sum(widths))}" w:type="dxa"/><w:tblLayout w:type="fixed"/>'
    columns = "".join(f'<w:gridCol w:w="{twips(width)}"/>' for width in widths)
    return parse_xml(
        f"<w:tbl {nsdecls('w')}><w:tblPr>{properties.format(size=size)}</w:tblPr>"
        f"<w:tblGrid>{columns}</w:tblGrid></w:tbl>"
    )


def _row(cells: str, properties: str = "") -> Any:
    return parse_xml(f"<w:tr {nsdecls('w')}><w:trPr><w:cantSplit/>{properties}</w:trPr>{cells}</w:tr>")


def _grid_cells(grid: Grid, texts: Sequence[str], strong: bool, keep: bool) -> str:
    font = '<w:rStyle w:val="Strong"/>' if strong else ""
    font += _size(grid.size) if grid.size != look.SMALL_SIZE else ""
    cells = []
    for index, text in enumerate(texts):
        span = len(grid.widths) - index if index == len(texts) - 1 else 1
        style = "TableNumber" if grid.numeric[index] and span == 1 else "TableText"
        spanning = f'<w:gridSpan w:val="{span}"/>' if span > 1 else ""
        paragraph = _paragraph(style, _run(text, font), keep, grid.indents[index])
        cells.append(_cell(sum(grid.widths[index : index + span]), paragraph, spanning))
    return "".join(cells)


def _card(card: Card, size: float, width: float, keep: bool) -> str:
    value = _run(card.value, _size(size)) + _run(card.unit, _size(look.SMALL_SIZE))
    paragraphs = [
        _paragraph("KeyLabel", _run(card.label), keep),
        _paragraph("KeyValue", value, keep),
        *(_paragraph("KeyDetail", _run(detail), keep) for detail in card.details),
    ]
    return _cell(
        width, "".join(paragraphs), f'<w:shd w:val="clear" w:color="auto" w:fill="{hex_of(look.TINT)}"/>'
    )


def _size(points: float) -> str:
    return f'<w:sz w:val="{round(2 * points)}"/>'


def _cell(width: float, paragraphs: str, properties: str = "") -> str:
    return f'<w:tc><w:tcPr><w:tcW w:w="{twips(width)}" w:type="dxa"/>{properties}</w:tcPr>{paragraphs}</w:tc>'


def _paragraph(style: str, runs: str, keep: bool, indent: float = 0) -> str:
    properties = "<w:keepNext/>" if keep else ""
    properties += f'<w:ind w:left="{twips(indent)}"/>' if indent else ""
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{properties}</w:pPr>{runs}</w:p>'


def _run(text: str, font: str = "") -> str:
    lines = "<w:br/>".join(f'<w:t xml:space="preserve">{escape(line)}</w:t>' for line in text.split("\n"))
    return f"<w:r><w:rPr>{font}</w:rPr>{lines}</w:r>"
