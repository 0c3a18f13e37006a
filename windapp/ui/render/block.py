"""What the page asks of the widget for each block, and the simplest of those widgets."""

from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from windapp.pages.content import Buttons, Heading, Text
from windapp.ui.render import theme
from windapp.ui.render.widgets import ActionBar, GlyphButton, Label


class Links(QObject):
    """How the blocks of a page speak to the page."""

    action_requested = Signal(object)
    span_selected = Signal(object, object, object)
    save_plot_requested = Signal(object)
    save_table_requested = Signal(object)
    selection_changed = Signal()
    span_requested = Signal(object, object)
    height_changed = Signal()


class BlockView(QWidget):
    """Shows one block after another: building widgets costs more than a redraw may take."""

    space_after = 14

    def __init__(self, parent: QWidget, links: Links) -> None:
        super().__init__(parent)
        self.links = links

    def present(self, block: Any, state: Any) -> None:
        """Show `block`. `state` is None, or what `state()` gave when this place was last shown."""
        raise NotImplementedError

    def fit(self, width: int, room: int) -> int:
        """Lay out for `width` and return the height. `room` is what is left of the first screen."""
        raise NotImplementedError

    def stretch(self, height: int, tallest: int) -> int:
        """After `fit`: grow towards the height of the tallest neighbour, and return the height taken."""
        return height

    def state(self) -> Any:
        """What the user has done here that should outlast a redraw."""
        return None

    def release(self) -> None:
        """Let go of the block's data while this widget waits for its next use."""

    def selected_keys(self) -> frozenset[str]:
        return frozenset()

    def highlight(self, keys: frozenset[str]) -> None:
        """Bring out whatever has one of these keys."""


class TitledView(BlockView):
    """A title with buttons at its right, and a caption below the content."""

    space_after = 18

    def __init__(self, parent: QWidget, links: Links) -> None:
        super().__init__(parent, links)
        self.title = Label(self, theme.font(1.05, bold=True))
        self.caption = Label(self, theme.small_font(), soft=True)
        self.tools: list[GlyphButton] = []

    def add_tool(self, glyph: str, name: str, text: str = "") -> GlyphButton:
        self.tools.append(GlyphButton(self, glyph, name, text))
        return self.tools[-1]

    def place_title(self, width: int) -> int:
        right = width
        tools = [tool for tool in self.tools if not tool.isHidden()]
        height = max(tool.sizeHint().height() for tool in tools)
        for tool in reversed(tools):
            right -= tool.sizeHint().width()
            tool.setGeometry(right, 0, tool.sizeHint().width(), height)
            right -= 2
        return self.title.place(0, 0, right - 4, height) + 2

    def place_caption(self, top: int, width: int) -> int:
        height = self.caption.place(0, top + 4, width)
        return top + height + 4 if height else top


class TextView(BlockView):
    space_after = 10

    def __init__(self, parent: QWidget, links: Links) -> None:
        super().__init__(parent, links)
        self.label = Label(self)

    def present(self, block: Text | Heading, state: None) -> None:
        self.label.setText(block.text)

    def fit(self, width: int, room: int) -> int:
        return self.label.place(0, 0, width)


class HeadingView(TextView):
    space_after = 8

    def __init__(self, parent: QWidget, links: Links) -> None:
        super().__init__(parent, links)
        self.label.setFont(theme.font(1.3, bold=True))


class ButtonsView(BlockView):
    def __init__(self, parent: QWidget, links: Links) -> None:
        super().__init__(parent, links)
        self._bar = ActionBar(self)
        self._bar.action_requested.connect(links.action_requested)

    def present(self, block: Buttons, state: None) -> None:
        self._bar.offer(block.actions)

    def fit(self, width: int, room: int) -> int:
        self._bar.resize(width, self._bar.heightForWidth(width))
        return self._bar.height()
