"""Headline numbers, as tiles in even rows."""

import math

from PySide6.QtCore import QPointF, QRect, Qt
from PySide6.QtGui import QFontMetrics, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from windapp.pages.content import Figure, Figures
from windapp.pages.text import cell_text, figure_details, is_missing, quantity_text
from windapp.ui.render import plain, theme
from windapp.ui.render.block import BlockView, Links
from windapp.ui.render.widgets import WRAPPED, wrapped_height

_PAD_X, _PAD_Y, _GAP, _ARROW_GAP = 10, 7, 8, 16
_NARROWEST, _NARROWEST_COMPACT, _WIDEST = 116, 92, 300
_LONGEST_BIG_TEXT, _LONGEST_COMPACT_UNIT = 12, 5


class Tile(QWidget):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.label_height = 0  # the same along a row, so that the values line up

    def show_figure(self, figure: Figure) -> None:
        self.figure = figure
        self._value = cell_text(figure.value, figure.digits)
        self.set_compact(False)
        self.setToolTip(plain.tooltip(figure.help))
        self.setAccessibleName(f"{figure.label}: {self._value}{self._unit}")
        self.setAccessibleDescription(f"{self._details} {figure.help}".strip())
        self.update()

    def set_compact(self, compact: bool) -> None:
        """A compact tile has a smaller number, and a long unit on a line of its own."""
        figure = self.figure
        self._unit = quantity_text(figure.value, figure.unit, figure.digits).removeprefix(self._value)
        lines = figure_details(figure)
        if compact and len(self._unit) > _LONGEST_COMPACT_UNIT:
            self._unit, lines = "", (figure.unit, *lines)
        self._details = "\n".join(lines)
        self._number_font = theme.font(1.4 if compact else 1.7, bold=True)
        wordy = isinstance(figure.value, str) and len(self._value) > _LONGEST_BIG_TEXT
        self._value_font = theme.font(1.15, bold=True) if wordy else self._number_font
        self._narrowest = _NARROWEST_COMPACT if compact else _NARROWEST

    def least_width(self) -> int:
        value = QFontMetrics(self._value_font).horizontalAdvance(self._value)
        if isinstance(self.figure.value, str):
            value = min(value, 170)  # words can wrap
        small = QFontMetrics(theme.small_font())
        word = max(map(small.horizontalAdvance, f"{self.figure.label} {self._details}".split()), default=0)
        content = max(value + self.fontMetrics().horizontalAdvance(self._unit), min(word, 170))
        return max(self._narrowest, content + 2 * _PAD_X + 2)

    def heights(self, width: int) -> tuple[int, int, int]:
        """Of the label, the value and the details."""
        inner, small = width - 2 * _PAD_X, QFontMetrics(theme.small_font())
        value = wrapped_height(QFontMetrics(self._value_font), self._value, inner)
        return (
            wrapped_height(small, self.figure.label, inner),
            max(value, QFontMetrics(self._number_font).height()),
            wrapped_height(small, self._details, inner),
        )

    def paintEvent(self, event: QPaintEvent) -> None:
        look = theme.current()
        _, value_height, details_height = self.heights(self.width())
        inner = self.width() - 2 * _PAD_X
        value = QRect(_PAD_X, _PAD_Y + self.label_height, inner, value_height)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(look.tile)
            painter.drawRoundedRect(self.rect(), 6, 6)
            painter.setPen(look.soft_ink)
            painter.setFont(theme.small_font())
            painter.drawText(QRect(_PAD_X, _PAD_Y, inner, self.label_height), WRAPPED, self.figure.label)
            painter.drawText(QRect(_PAD_X, value.bottom() + 1, inner, details_height), WRAPPED, self._details)
            painter.setPen(look.soft_ink if is_missing(self.figure.value) else look.ink)
            painter.setFont(self._value_font)
            drawn = painter.drawText(value, WRAPPED | Qt.AlignmentFlag.AlignVCenter.value, self._value)
            baseline = drawn.bottom() + 1 - painter.fontMetrics().descent()
            painter.setPen(look.soft_ink)
            painter.setFont(self.font())
            painter.drawText(drawn.right() + 2, baseline, self._unit)


class FiguresView(BlockView):
    space_after = 10

    def __init__(self, parent: QWidget, links: Links) -> None:
        super().__init__(parent, links)
        self._tiles: list[Tile] = []
        self._block = Figures(())

    def present(self, block: Figures, state: None) -> None:
        self._block = block
        self._tiles += [Tile(self) for _ in block.items[len(self._tiles) :]]
        for index, tile in enumerate(self._tiles):
            if index < len(block.items):
                tile.show_figure(block.items[index])
            tile.setVisible(index < len(block.items))
        self.update()

    def fit(self, width: int, room: int) -> int:
        tiles = self._tiles[: len(self._block.items)]
        if not tiles:
            return 0
        gap = _ARROW_GAP if self._block.chain else _GAP
        for compact in (False, True):
            least = self._least_widths(tiles, compact)
            if sum(least) + gap * (len(tiles) - 1) <= width:
                return self._place_row(tiles, _even_widths(least, width - gap * (len(tiles) - 1)), 0, gap)
        least = self._least_widths(tiles, False)
        if self._block.chain:
            width -= gap  # for the arrow that leads to the next row
        rows = math.ceil(len(tiles) / max(1, (width + gap) // (max(least) + gap)))
        across = math.ceil(len(tiles) / rows)
        widths = [(width + gap) // across - gap] * across
        top = 0
        for first in range(0, len(tiles), across):
            top += self._place_row(tiles[first : first + across], widths, top, gap) + _GAP
        return top - _GAP

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self._block.chain:
            return
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(theme.current().soft_ink, 1.5))
            for tile in self._tiles[: len(self._block.items)][:-1]:
                x, y = tile.x() + tile.width() + _ARROW_GAP / 2, tile.y() + tile.height() / 2
                painter.drawPolyline([QPointF(x - 2.5, y - 5), QPointF(x + 2.5, y), QPointF(x - 2.5, y + 5)])

    @staticmethod
    def _least_widths(tiles: list[Tile], compact: bool) -> list[int]:
        for tile in tiles:
            tile.set_compact(compact)
        return [tile.least_width() for tile in tiles]

    @staticmethod
    def _place_row(tiles: list[Tile], widths: list[int], top: int, gap: int) -> int:
        heights = [tile.heights(width) for tile, width in zip(tiles, widths, strict=False)]
        label_height = max(label for label, _, _ in heights)
        height = label_height + max(value + details for _, value, details in heights) + 2 * _PAD_Y
        left = 0
        for tile, width in zip(tiles, widths, strict=False):
            tile.label_height = label_height
            tile.setGeometry(left, top, width, height)
            left += width + gap
        return height


def _even_widths(least: list[int], total: int) -> list[int]:
    """Equal shares of `total`, but for the tiles that need more."""
    rest = sorted(least)
    while len(rest) > 1 and rest[-1] > total // len(rest):
        total -= rest.pop()
    return [max(own, min(total // len(rest), _WIDEST)) for own in least]
