"""The panel beside the page: the estimators, where they matter, and the page's settings."""

from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QScrollArea, QVBoxLayout, QWidget

from windapp.pages.page import Field
from windapp.ui.panel.estimators import EstimatorList
from windapp.ui.panel.form import SettingsForm
from windapp.ui.session import Session
from windapp.ui.widgets import plain_label

_LEAST_WIDTH_PX = 240


class SidePanel(QScrollArea):
    def __init__(self, session: Session) -> None:
        super().__init__(widgetResizable=True)
        self.setAccessibleName("Settings")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumWidth(_LEAST_WIDTH_PX)
        self.estimators = EstimatorList(session)
        self.form = SettingsForm(session)
        self._nothing = plain_label("This page has no settings.", muted=True)
        content = QWidget()
        layout = QVBoxLayout(content)
        layout.setContentsMargins(4, 8, 8, 8)
        layout.setSpacing(12)
        for widget in (self.estimators, self.form, self._nothing):
            layout.addWidget(widget)
        layout.addStretch(1)
        self.setWidget(content)
        self.estimators.hide()
        self._nothing.hide()

    def clear(self) -> None:
        self.show_fields((), estimators=False)
        self._nothing.hide()

    def show_fields(self, fields: tuple[Field, ...], *, estimators: bool) -> None:
        self.estimators.setVisible(estimators)
        self._nothing.setVisible(not fields and not estimators)
        if self.form.show_fields(fields):
            for first, second in pairwise([self.estimators.more, *self.form.inputs()]):
                QWidget.setTabOrder(first, second)
