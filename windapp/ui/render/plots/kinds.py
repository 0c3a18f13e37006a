"""The widget for each kind of plot."""

from typing import Any

from windapp.pages.charts import Chart, HeatMap, Rose, Timeline
from windapp.ui.render.block import BlockView
from windapp.ui.render.plots.chart import ChartCanvas
from windapp.ui.render.plots.frame import PlotView
from windapp.ui.render.plots.heat_map import HeatMapCanvas
from windapp.ui.render.plots.rose import RoseCanvas
from windapp.ui.render.plots.timeline import TimelineCanvas


class ChartView(PlotView):
    canvas_class = ChartCanvas


class HeatMapView(PlotView):
    canvas_class = HeatMapCanvas


class RoseView(PlotView):
    canvas_class = RoseCanvas


class TimelineView(PlotView):
    canvas_class = TimelineCanvas

    def add_own_tools(self) -> None:
        self.flag_button = self.add_tool(
            "flag", "Press, then drag over the span to flag. Or Shift+drag.", "Flag a span"
        )
        self.flag_button.setCheckable(True)
        self.flag_button.toggled.connect(self.canvas.set_flagging)
        self.add_tool("plus", "Zoom in").clicked.connect(self.canvas.zoom_in)
        self.add_tool("minus", "Zoom out").clicked.connect(self.canvas.zoom_out)
        self.canvas.span_selected.connect(self._flagged)

    def present(self, block: Any, state: tuple[Any, ...] | None) -> None:
        self.flag_button.setVisible(block.times is not None)
        super().present(block, state)

    def release(self) -> None:
        self.flag_button.setChecked(False)
        super().release()

    def _flagged(self, channels: tuple[str, ...], start: object, stop: object) -> None:
        self.flag_button.setChecked(False)
        self.links.span_selected.emit(channels, start, stop)


PLOT_VIEWS: dict[type, type[BlockView]] = {
    Chart: ChartView,
    HeatMap: HeatMapView,
    Rose: RoseView,
    Timeline: TimelineView,
}
