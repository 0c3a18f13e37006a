"""A whole page on screen: its blocks in a scrolling column."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace
from datetime import datetime
from itertools import groupby
from typing import Any

from PySide6.QtCore import QEvent, QObject, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPalette, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QFrame, QScrollArea, QWidget

from windapp.base.notes import Action, Note
from windapp.pages.charts import Timeline
from windapp.pages.content import Beside, Block, Buttons, Figures, Heading, Plot, Table, Text
from windapp.pages.page import Page
from windapp.ui.render import theme
from windapp.ui.render.block import BlockView, ButtonsView, HeadingView, Links, TextView
from windapp.ui.render.figures import FiguresView
from windapp.ui.render.notes import Notes, NotesView
from windapp.ui.render.table.view import TableView
from windapp.ui.render.widgets import slim_scroll_bars

_MARGIN, _TOP, _GAP = 16, 12, 16
_NARROWEST_PLOT = 250
_DIM_AFTER_MS = 180
_MOST_REMEMBERED_PAGES = 200

_VIEWS: dict[type, type[BlockView]] = {
    Heading: HeadingView,
    Text: TextView,
    Notes: NotesView,
    Figures: FiguresView,
    Table: TableView,
    Buttons: ButtonsView,
}

_Place = tuple[type, int]  # the kind of block, and how many of that kind come before it
_Row = list[tuple[_Place, Any]]


@dataclass
class _Memory:
    """What the user did to one page of one dataset."""

    scroll: int = 0
    states: dict[_Place, Any] = field(default_factory=dict)


class PageView(QWidget):
    action_requested = Signal(object)
    span_selected = Signal(object, object, object)
    save_plot_requested = Signal(object)
    save_table_requested = Signal(object)

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.page: Page | None = None
        self._views: dict[_Place, BlockView] = {}
        self._shown: list[list[_Place]] = []
        self._waiting: list[_Row] = []
        self._memories: dict[tuple[str, str], _Memory] = defaultdict(_Memory)
        self._memory = _Memory()

        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)
        self.scroll_area = QScrollArea(self)
        self.scroll_area.setFrameShape(QFrame.Shape.NoFrame)
        self.scroll_area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.scroll_area.setBackgroundRole(QPalette.ColorRole.Base)
        self.scroll_area.verticalScrollBar().setSingleStep(28)
        slim_scroll_bars(self.scroll_area)
        self._sheet = QWidget()
        self.scroll_area.setWidget(self._sheet)
        self._sheet.setBackgroundRole(QPalette.ColorRole.Base)
        self.setFocusProxy(self.scroll_area)
        self._veil = _Veil(self)

        self._dim_timer = QTimer(self, singleShot=True, interval=_DIM_AFTER_MS)
        self._dim_timer.timeout.connect(self._veil.show)
        self._build_timer = QTimer(self, singleShot=True, interval=1)
        self._build_timer.timeout.connect(self._build_next)

        self._links = Links(self)
        self._links.action_requested.connect(self.action_requested)
        self._links.span_selected.connect(self.span_selected)
        self._links.save_plot_requested.connect(self.save_plot_requested)
        self._links.save_table_requested.connect(self.save_table_requested)
        self._links.selection_changed.connect(self._highlight)
        self._links.span_requested.connect(self._show_span)
        self._links.height_changed.connect(self._arrange)

    def show_page(self, page: Page) -> None:
        """Show what is in sight now, and the blocks below it over the next turns of the event loop."""
        self._remember()
        self.page = page
        self._memory = self._memories[page.id, page.dataset_id]
        self.scroll_area.setAccessibleName(page.title)
        self._shown, self._waiting = (
            [],
            _rows(tuple(_without_links_to(page.id, block) for block in page.blocks)),
        )
        bottom = _TOP
        while self._waiting and bottom < self._memory.scroll + self.height():
            bottom = self._place(self._present(self._waiting.pop(0)), bottom)
        self._put_away_the_rest()
        self._finish(bottom)
        self.scroll_area.verticalScrollBar().setValue(self._memory.scroll)
        self._highlight()

    def clear(self) -> None:
        self._remember()
        self.page, self._shown, self._waiting = None, [], []
        self._put_away_the_rest()
        self._finish(0)
        self.set_busy(False)

    def set_busy(self, busy: bool) -> None:
        """Dim the page, unless its successor comes so soon that dimming would only flicker."""
        if not busy:
            self._dim_timer.stop()
            self._veil.hide()
        elif not self._dim_timer.isActive():
            self._dim_timer.start()

    @property
    def dimmed(self) -> bool:
        return not self._veil.isHidden()

    @property
    def complete(self) -> bool:
        """Whether the blocks below the first screen are there too."""
        return not self._waiting

    def views(self) -> list[BlockView]:
        return [self._views[place] for row in self._shown for place in row]

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.scroll_area.setGeometry(self.rect())
        self._veil.setGeometry(self.rect())
        self._arrange()

    def showEvent(self, event: QShowEvent) -> None:
        if not self.isWindow():
            self.window().installEventFilter(self)
        self.setPalette(QPalette())

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        # A new palette stops at any ancestor that a style sheet has touched, so fetch it.
        if event.type() == QEvent.Type.PaletteChange:
            self.setPalette(QPalette())
        return False

    def _remember(self) -> None:
        if self.page is None:
            return
        self._memory.scroll = self.scroll_area.verticalScrollBar().value()
        self._memory.states |= {place: self._views[place].state() for row in self._shown for place in row}
        if len(self._memories) > _MOST_REMEMBERED_PAGES:
            del self._memories[next(iter(self._memories))]

    def _present(self, row: _Row) -> list[_Place]:
        for place, block in row:
            if place not in self._views:
                self._views[place] = _view_class(place[0])(self._sheet, self._links)
            self._views[place].present(block, self._memory.states.get(place))
        self._shown.append([place for place, _ in row])
        return self._shown[-1]

    def _build_next(self) -> None:
        if self._waiting:
            self._present(self._waiting.pop(0))
            self._arrange()
            self._highlight()

    def _put_away_the_rest(self) -> None:
        shown = {place for row in self._shown for place in row}
        for place, view in self._views.items():
            if place not in shown and not view.isHidden():
                if view.isAncestorOf(self.focusWidget() or self):
                    self.scroll_area.setFocus()  # else Qt moves the focus on, and scrolls to it
                view.hide()
                view.release()

    def _arrange(self) -> None:
        bottom = _TOP
        for row in self._shown:
            bottom = self._place(row, bottom)
        self._finish(bottom)

    def _place(self, row: list[_Place], top: int) -> int:
        # The scroll bar's width is always kept free, so that its coming and going moves nothing.
        bar = self.scroll_area.verticalScrollBar().sizeHint().width()
        width = max(self.width() - _MARGIN - max(_MARGIN, bar + 8), _NARROWEST_PLOT)
        across = max(1, min(len(row), (width + _GAP) // (_NARROWEST_PLOT + _GAP)))
        each = (width + _GAP) // across - _GAP
        for first in range(0, len(row), across):
            views = [self._views[place] for place in row[first : first + across]]
            # Later plots keep their height: squeezing one to fit what is left makes it a strip.
            room = self.height() - top if row[0][0] is Table or row is self._first_plots() else 0
            heights = [view.fit(each, room) for view in views]
            for index, (view, height) in enumerate(zip(views, heights, strict=True)):
                view.setGeometry(
                    _MARGIN + index * (each + _GAP), top, each, view.stretch(height, max(heights))
                )
                view.show()
            top += max(view.height() + view.space_after for view in views)
        return top

    def _first_plots(self) -> list[_Place] | None:
        return next((row for row in self._shown if issubclass(row[0][0], Plot)), None)

    def _finish(self, bottom: int) -> None:
        if self._waiting:
            self._sheet.resize(self.width(), max(bottom, self._sheet.height()))
            self._build_timer.start()
            return
        last_space = self.views()[-1].space_after if self._shown else 0
        self._sheet.resize(self.width(), max(bottom - last_space + _TOP // 2, self.height()))
        self._order_tabs()

    def _order_tabs(self) -> None:
        """Reused widgets would keep the order in which they were first made."""
        previous: QWidget = self.scroll_area
        for view in self.views():
            for child in view.findChildren(QWidget):
                if child.focusPolicy() & Qt.FocusPolicy.TabFocus and child.focusProxy() is None:
                    QWidget.setTabOrder(previous, child)
                    previous = child

    def _highlight(self) -> None:
        keys = frozenset().union(*(view.selected_keys() for view in self.views()))
        for view in self.views():
            view.highlight(keys)

    def _show_span(self, start: datetime, stop: datetime) -> None:
        for row in self._shown:
            for place in row:
                if place[0] is Timeline:
                    timeline: Any = self._views[place]
                    timeline.canvas.show_span(start, stop)


class _Veil(QWidget):
    def __init__(self, view: PageView) -> None:
        super().__init__(view)
        self._view = view
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.hide()

    def paintEvent(self, event: QPaintEvent) -> None:
        colour = QColor(theme.current().paper)
        colour.setAlphaF(0.55)
        with QPainter(self) as painter:
            painter.fillRect(event.rect(), colour)
            if self._view.page is None:
                painter.setPen(self.palette().color(QPalette.ColorRole.PlaceholderText))
                painter.drawText(
                    self.rect(), Qt.AlignmentFlag.AlignCenter, "Checking and fitting the record…"
                )


def _view_class(kind: type) -> type[BlockView]:
    if kind in _VIEWS:
        return _VIEWS[kind]
    from windapp.ui.render.plots.kinds import PLOT_VIEWS

    return PLOT_VIEWS[kind]


def _without_links_to(page_id: str, block: Block) -> Block:
    """A note travels between pages. On the page that its button leads to, that button would do nothing."""
    if not isinstance(block, Note):
        return block
    return replace(
        block, actions=tuple(one for one in block.actions if one != Action(one.label, page=page_id))
    )


def _rows(blocks: tuple[Block, ...]) -> list[_Row]:
    """The blocks that stand side by side, with each run of notes made one block."""
    last_exhibit = max(
        (at for at, block in enumerate(blocks) if isinstance(block, Plot | Beside | Table)), default=0
    )
    rows: list[tuple[Any, ...]] = []
    for are_notes, group in groupby(enumerate(blocks), lambda item: isinstance(item[1], Note)):
        run = dict(group)
        if are_notes:
            notes = tuple(block for block in run.values() if isinstance(block, Note))
            rows.append((Notes(notes, foldable=max(run) < last_exhibit),))
        else:
            rows += [block.plots if isinstance(block, Beside) else (block,) for block in run.values()]
    seen: Counter[type] = Counter()

    def place(block: object) -> _Place:
        seen[type(block)] += 1
        return type(block), seen[type(block)]

    return [[(place(block), block) for block in row] for row in rows if row]
