"""A plot on a page: title, buttons, canvas, legend and caption."""

from typing import Any

from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QAction, QImage, QKeySequence, QPainter
from PySide6.QtWidgets import QApplication, QWidget

from windapp.pages.content import Plot
from windapp.ui.render import plain, theme
from windapp.ui.render.block import Links, TitledView
from windapp.ui.render.plots.canvas import Canvas
from windapp.ui.render.plots.legend import Legend

_COPY_SCALE, _COPY_MARGIN = 2, 10
_WORTH_MATCHING = 55


class PlotView(TitledView):
    canvas_class: type[Canvas]

    def __init__(self, parent: QWidget, links: Links) -> None:
        super().__init__(parent, links)
        self.canvas: Any = self.canvas_class(self)
        self.legend = Legend(self)
        self._theme = theme.current()
        self._table_keys: frozenset[str] = frozenset()
        self._picked = ""
        self._extent = (0, 0, 0, 0)
        self.add_own_tools()
        self.reset_button = self.add_tool("reset", "Reset zoom")
        self.reset_button.setToolTip(plain.tooltip(f"Reset zoom. {self.canvas.hint}"))
        self.copy_button = self.add_tool("copy", "Copy image")
        self.save_button = self.add_tool("save", "Save image…")
        self.reset_button.clicked.connect(self.canvas.reset_zoom)
        self.copy_button.clicked.connect(self._copy)
        self.save_button.clicked.connect(self._save)
        self.canvas.zoom_changed.connect(self._mark_zoom)
        self.legend.picked.connect(self._pick)
        self.canvas.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        for text, keys, slot in (
            ("Zoom in\t+", QKeySequence(), self.canvas.zoom_in),
            ("Zoom out\t-", QKeySequence(), self.canvas.zoom_out),
            ("Reset zoom\t0", QKeySequence(), self.canvas.reset_zoom),
            ("Copy image", QKeySequence(QKeySequence.StandardKey.Copy), self._copy),
            ("Save image…", QKeySequence(), self._save),
        ):
            action = QAction(
                text, self.canvas, shortcut=keys, shortcutContext=Qt.ShortcutContext.WidgetShortcut
            )
            action.triggered.connect(slot)
            self.canvas.addAction(action)

    def add_own_tools(self) -> None:
        """Buttons that only this kind of plot has."""

    def present(self, block: Plot, state: tuple[Any, ...] | None) -> None:
        zoom, subject, self._picked = state or (None, None, "")
        self._theme = theme.current()
        self.title.setText(block.title)
        self.caption.setText(block.caption)
        self.canvas.setAccessibleName(block.title)
        self.canvas.setAccessibleDescription(f"{block.caption} {self.canvas.hint}".strip())
        self.canvas.show_plot(block, zoom, subject)
        self.legend.show_entries(self.canvas.legend_entries())

    def state(self) -> tuple[Any, ...]:
        return self.canvas.zoom, self.canvas.subject(), self._picked

    def release(self) -> None:
        self.canvas.release()

    def highlight(self, keys: frozenset[str]) -> None:
        if keys and keys != self._table_keys:
            self._picked = ""
        self._table_keys = keys
        keys = frozenset({self._picked}) if self._picked else keys
        self.canvas.highlight(keys)
        self.legend.fade(self.canvas.faded_keys(keys))

    def fit(self, width: int, room: int) -> int:
        """A plot that starts on the first screen gives up some height to end there too."""
        top = self.place_title(width)
        legend_height = self.legend.fit(width)
        height = self.canvas.preferred_height(width)
        spare = room - top - legend_height - 10
        if spare >= 0.7 * self.canvas.least_height:
            height = min(height, max(spare, self.canvas.least_height))
        self._extent = top, width, height, legend_height
        return self.place_caption(top + height + 4 + legend_height, width)

    def stretch(self, height: int, tallest: int) -> int:
        """Beside a much taller plot, the canvas grows. A line more of caption is no reason to."""
        top, width, canvas_height, legend_height = self._extent
        if tallest - height > _WORTH_MATCHING:
            canvas_height += tallest - height
        self.canvas.setGeometry(0, top, width, canvas_height)
        self.legend.setGeometry(0, top + canvas_height + 4, width, legend_height)
        return self.place_caption(top + canvas_height + 4 + legend_height, width)

    def image(self) -> QImage:
        """The title, the plot and its legend as they are on screen, at print resolution."""
        width, height = self.width() + 2 * _COPY_MARGIN, self.legend.geometry().bottom() + 2 * _COPY_MARGIN
        image = QImage(width * _COPY_SCALE, height * _COPY_SCALE, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(_COPY_SCALE)
        image.fill(theme.current().paper)
        with QPainter(image) as painter:
            painter.drawPixmap(
                self.canvas.pos() + QPoint(_COPY_MARGIN, _COPY_MARGIN), self.canvas.picture(_COPY_SCALE)
            )
            for part in (self.title, self.legend):
                corner = part.pos() + QPoint(_COPY_MARGIN, _COPY_MARGIN)
                QWidget.render(part, painter, corner, renderFlags=QWidget.RenderFlag.DrawChildren)
        return image

    def changeEvent(self, event: QEvent) -> None:
        if (
            event.type() == QEvent.Type.PaletteChange
            and self._theme is not theme.current()
            and self.canvas.plot
        ):
            self.present(self.canvas.plot, self.state())
            self.highlight(self._table_keys)

    def _mark_zoom(self) -> None:
        self.reset_button.mark(self.canvas.zoom is not None)

    def _pick(self, key: str) -> None:
        self._picked = "" if key == self._picked else key
        self.highlight(self._table_keys)

    def _copy(self) -> None:
        QApplication.clipboard().setImage(self.image())

    def _save(self) -> None:
        self.links.save_plot_requested.emit(self.canvas.plot)
