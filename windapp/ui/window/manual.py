"""The manual, read from the bundled Markdown pages."""

import re
from itertools import product

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QTextCursor, QTextDocument, QTextFrameFormat, QTextTable
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QPushButton, QTextBrowser, QVBoxLayout, QWidget

from windapp.base.paths import DOCS
from windapp.ui.widgets import named

_WIDEST_IMAGE_PX = 800


def anchor_of(heading: str) -> str:
    """The anchor that Markdown sites give a heading."""
    return re.sub(r"[^\w\- ]", "", heading.strip().lower()).replace(" ", "-")


class _Pages(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> object:
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return super().loadResource(kind, name)
        image = QImage(str(DOCS / QUrl(name).path()))
        image.setDevicePixelRatio(self.devicePixelRatioF())
        width = min(image.width(), round(_WIDEST_IMAGE_PX * self.devicePixelRatioF()))
        return image.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)


class Manual(QWidget):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("Windapp manual")
        self.resize(900, 660)
        self._visited: list[str] = []
        self.pages = named(_Pages(openLinks=False), "Manual")
        self.pages.document().setDocumentMargin(24)
        self.pages.anchorClicked.connect(self._follow)
        self._back, contents = QPushButton("Back"), QPushButton("Contents")
        self._back.clicked.connect(self._go_back)
        contents.clicked.connect(lambda: self.show_place("index.md"))
        self._search = named(QLineEdit(placeholderText="Find on this page"), "Find on this page")
        self._search.returnPressed.connect(self._find)
        bar = QHBoxLayout()
        for widget in (self._back, contents, self._search):
            bar.addWidget(widget)
        layout = QVBoxLayout(self)
        layout.addLayout(bar)
        layout.addWidget(self.pages)

    @property
    def place(self) -> str:
        return self._visited[-1]

    def show_place(self, place: str) -> None:
        name, _, anchor = place.partition("#")
        self._visited.append(place)
        self._back.setEnabled(len(self._visited) > 1)
        self.pages.setMarkdown((DOCS / name).read_text(encoding="utf-8"))
        self._space_out()
        self.show()
        self.raise_()
        self.activateWindow()
        self._scroll_to(anchor)

    def _space_out(self) -> None:
        document = self.pages.document()
        for table in document.rootFrame().childFrames():
            if isinstance(table, QTextTable):
                self._rule(table)
        block = document.begin().next()
        while block.isValid():
            if (heading := block.blockFormat()).headingLevel():
                heading.setTopMargin(18)
                heading.setBottomMargin(4)
                QTextCursor(block).setBlockFormat(heading)
            block = block.next()

    def _rule(self, table: QTextTable) -> None:
        style = table.format()
        style.setCellPadding(5)
        style.setBorder(0)
        style.setBorderCollapse(True)
        style.setBottomMargin(8)
        table.setFormat(style)
        for row, column in product(range(table.rows()), range(table.columns())):
            cell = table.cellAt(row, column)
            edges = cell.format().toTableCellFormat()
            edges.setBottomBorder(1)
            edges.setBottomBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
            edges.setBottomBorderBrush(self.palette().mid())
            cell.setFormat(edges)

    def _scroll_to(self, anchor: str) -> None:
        document = self.pages.document()
        block = document.begin()
        while block.isValid() and not (
            block.blockFormat().headingLevel() and anchor_of(block.text()) == anchor
        ):
            block = block.next()
        document.size()  # finishes the layout, and so the scroll bar's range
        top = document.documentLayout().blockBoundingRect(block).top() if block.isValid() else 0
        self.pages.verticalScrollBar().setValue(round(top))

    def _follow(self, link: QUrl) -> None:
        name = link.path() or self.place.partition("#")[0]
        if link.isRelative() and (DOCS / name).is_file():
            self.show_place(f"{name}#{link.fragment()}")

    def _go_back(self) -> None:
        self._visited.pop()
        self.show_place(self._visited.pop())

    def _find(self) -> None:
        if not self.pages.find(self._search.text()):
            self.pages.moveCursor(QTextCursor.MoveOperation.Start)
            self.pages.find(self._search.text())
