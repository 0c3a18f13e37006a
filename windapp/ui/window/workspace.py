"""The tabs, the page and its panel, kept in step with the project."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QEvent, QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QApplication, QSplitter, QTabBar, QVBoxLayout, QWidget

from windapp.base.notes import Action, Note
from windapp.model.analysis import Analysis
from windapp.pages.catalogue import PAGES, TABS
from windapp.pages.overview import Overview, overview
from windapp.pages.page import Page, PageSpec, build_page
from windapp.ui.jobs import QtJobs
from windapp.ui.panel.side_panel import SidePanel
from windapp.ui.render.page_view import PageView
from windapp.ui.session import Session
from windapp.ui.widgets import named
from windapp.ui.window.browser import Browser

LANE = "page"
_TAB_STYLE = """
QTabBar::tab { padding: 7px 11px; border: none; border-bottom: 3px solid transparent; }
QTabBar::tab:selected { border-bottom-color: palette(highlight); }
QTabBar::tab:!selected { color: palette(placeholder-text); }
QTabBar::tab:hover, QTabBar::tab:focus { background: palette(base); }
"""
_SUB_TAB_STYLE = """
QTabBar::tab { padding: 3px 10px; margin: 4px 0 4px 4px; border: 1px solid transparent; border-radius: 10px; }
QTabBar::tab:selected { background: palette(highlight); color: palette(highlighted-text); }
QTabBar::tab:hover, QTabBar::tab:focus { border-color: palette(text); }
"""


def _tab_bar(name: str, style: str) -> QTabBar:
    bar = named(QTabBar(expanding=False, drawBase=False, usesScrollButtons=True), name)
    bar.setElideMode(Qt.TextElideMode.ElideNone)
    bar.setStyleSheet(style)
    return bar


def _compute(spec: PageSpec, analysis: Analysis) -> tuple[Page, Overview]:
    return build_page(spec, analysis), overview(analysis)


class Workspace(QSplitter):
    status_changed = Signal(str)

    def __init__(self, session: Session, jobs: QtJobs, browser: Browser) -> None:
        super().__init__(childrenCollapsible=False)
        self._session, self._jobs = session, jobs
        self.spec = next(iter(PAGES.values()))
        self._last_in_tab = {tab: specs[0] for tab, specs in TABS.items()}
        self.browser, self.view, self.panel = browser, PageView(), SidePanel(session)
        self.tabs, self.sub_tabs = (
            _tab_bar("Pages", _TAB_STYLE),
            _tab_bar("Parts of this page", _SUB_TAB_STYLE),
        )
        for tab in TABS:
            self.tabs.addTab(tab)
        centre = QWidget()
        layout = QVBoxLayout(centre)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        for widget in (self.tabs, self.sub_tabs, self.view):
            layout.addWidget(widget)
        for index, part in enumerate((browser, centre, self.panel)):
            self.addWidget(part)
            self.setStretchFactor(index, int(part is centre))
        self.setSizes([190, 900, 270])
        self.tabs.currentChanged.connect(self._choose_tab)
        self.sub_tabs.currentChanged.connect(self._choose_sub_tab)
        session.changed.connect(self.recompute)
        session.started.connect(self._show_first_page)
        self._show_first_page()

    def show_page(self, page_id: str) -> None:
        self.spec = self._last_in_tab[PAGES[page_id].tab] = PAGES[page_id]
        siblings = TABS[self.spec.tab]
        with QSignalBlocker(self.tabs), QSignalBlocker(self.sub_tabs):
            self.tabs.setCurrentIndex(list(TABS).index(self.spec.tab))
            titles = [spec.title for spec in siblings]
            if [self.sub_tabs.tabText(index) for index in range(self.sub_tabs.count())] != titles:
                while self.sub_tabs.count():
                    self.sub_tabs.removeTab(0)
                for title in titles:
                    self.sub_tabs.addTab(title)
            self.sub_tabs.setCurrentIndex(titles.index(self.spec.title))
        self.sub_tabs.setVisible(len(siblings) > 1)
        self.recompute()

    def turn_page(self, by: int) -> None:
        ids = list(PAGES)
        self.show_page(ids[(ids.index(self.spec.id) + by) % len(ids)])

    def recompute(self) -> None:
        dataset = self._session.dataset
        if dataset is None:
            self._jobs.cancel(LANE)
            self.view.clear()
            self.panel.clear()
            self.status_changed.emit("")
            return
        self.view.set_busy(True)
        # Another dataset's channels and periods must not be offered for this one.
        self.panel.setEnabled(self.view.page is None or self.view.page.dataset_id == dataset.id)
        self._start(f"Computing {self.spec.title}", hurried=True)

    def cancel(self) -> None:
        """Stop computing. What is on screen is then out of date, so it goes."""
        if self._jobs.busy(LANE):
            self._jobs.cancel(LANE)
            self._fail(Note("Cancelled.", actions=(Action("Compute again", command="recompute"),)))

    def _start(self, title: str, *, hurried: bool) -> None:
        session = self._session
        assert session.dataset is not None
        analysis = Analysis(session.project, session.dataset.id, session.cache, hurried=hurried)
        self._jobs.start(LANE, title, partial(_compute, self.spec, analysis), self._land, self._fail)

    def _land(self, result: tuple[Page, Overview]) -> None:
        page, facts = result
        self._show(page)
        self.browser.show_channels(facts.channels, facts.chosen)
        self.status_changed.emit(facts.status)
        if page.provisional:
            # Painted first: painting beside a busy worker takes twice as long.
            QApplication.sendPostedEvents(None, QEvent.Type.UpdateRequest)
            self._start("Estimating intervals", hurried=False)

    def _fail(self, note: Note) -> None:
        assert self._session.dataset is not None
        page = Page(self.spec.id, self.spec.title, self._session.dataset.id, (note,), lacking=note.text)
        old = self.view.page
        if old is not None and (old.id, old.dataset_id) == (page.id, page.dataset_id):
            # The setting that caused the trouble stays within reach.
            page = replace(page, fields=old.fields)
        self._show(page)
        self.status_changed.emit("")

    def _show(self, page: Page) -> None:
        self.view.show_page(page)
        self.view.set_busy(False)
        self.panel.show_fields(page.fields, estimators=self.spec.estimators)
        self.panel.setEnabled(True)

    def _show_first_page(self) -> None:
        self.show_page(next(iter(PAGES)))

    def _choose_tab(self, index: int) -> None:
        self.show_page(self._last_in_tab[list(TABS)[index]].id)

    def _choose_sub_tab(self, index: int) -> None:
        self.show_page(TABS[self.spec.tab][index].id)
