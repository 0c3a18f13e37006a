"""Showing a page's speeds in the user's unit. Pages are written in m/s and converted here alone."""

from dataclasses import replace
from typing import Any, TypeVar

from windapp.base.units import SPEED_UNITS, Unit
from windapp.pages.charts import Axis, Band, Bars, Chart, HeatMap, Layer, Panel, Rose, Timeline
from windapp.pages.content import Beside, Block, Figure, Figures, Table

SI = "m/s"
B = TypeVar("B", bound=Block)


def in_speed_unit(block: B, unit_id: str) -> B:
    return block if unit_id == SI else _block(block, SPEED_UNITS[unit_id])


def _block(block: Any, unit: Unit) -> Any:
    match block:
        case Figures():
            return replace(block, items=tuple(_figure(figure, unit) for figure in block.items))
        case Table():
            return _table(block, unit)
        case Beside():
            return Beside(tuple(_block(plot, unit) for plot in block.plots))
        case Chart():
            layers = tuple(_layer(layer, block, unit) for layer in block.layers)
            return replace(block, x=_axis(block.x, unit), y=_axis(block.y, unit), layers=layers)
        case HeatMap() if _is_speed(block.scale):
            return replace(block, scale=_axis(block.scale, unit), values=unit.from_si(block.values))
        case Rose() if _is_speed(block.scale):
            stacks = tuple(replace(petals, values=unit.from_si(petals.values)) for petals in block.stacks)
            return replace(block, scale=_axis(block.scale, unit), stacks=stacks)
        case Timeline():
            return replace(block, panels=tuple(_panel(panel, unit) for panel in block.panels))
    return block


def _number(value: Any, unit: Unit) -> Any:
    return value if value is None or isinstance(value, str) else value / unit.factor


def _is_speed(axis: Axis) -> bool:
    return axis.unit == SI and not axis.categories


def _axis(axis: Axis, unit: Unit) -> Axis:
    if not _is_speed(axis):
        return axis
    return replace(axis, unit=unit.id, low=_number(axis.low, unit), high=_number(axis.high, unit))


def _figure(figure: Figure, unit: Unit) -> Figure:
    if figure.unit != SI or isinstance(figure.value, str):
        return figure
    interval = figure.interval and (unit.from_si(figure.interval[0]), unit.from_si(figure.interval[1]))
    return replace(figure, value=_number(figure.value, unit), unit=unit.id, interval=interval)


def _table(table: Table, unit: Unit) -> Table:
    # A column that holds text, such as "3–4", cannot be converted and keeps its unit.
    speeds = {
        index
        for index, column in enumerate(table.columns)
        if column.unit == SI
        and not any(_has_digits(row.cells[index]) for row in table.rows if index < len(row.cells))
    }
    columns = tuple(
        replace(column, unit=unit.id, digits=column.digits or 1) if index in speeds else column
        for index, column in enumerate(table.columns)
    )
    rows = tuple(
        replace(
            row, cells=tuple(_number(cell, unit) if i in speeds else cell for i, cell in enumerate(row.cells))
        )
        for row in table.rows
    )
    return replace(table, columns=columns, rows=rows)


def _has_digits(cell: object) -> bool:
    return isinstance(cell, str) and any(character.isdigit() for character in cell)


def _layer(layer: Layer, chart: Chart, unit: Unit) -> Layer:
    along_x = ("x", "width") if isinstance(layer, Bars) else ("x",)
    along_y = ("low", "high") if isinstance(layer, Band) else ("y",)
    names = (along_x if _is_speed(chart.x) else ()) + (along_y if _is_speed(chart.y) else ())
    return replace(layer, **{name: _number(getattr(layer, name), unit) for name in names})


def _panel(panel: Panel, unit: Unit) -> Panel:
    if not _is_speed(panel.y):
        return panel
    factor, offset = unit.from_si(panel.factor), unit.from_si(panel.offset)
    return replace(panel, y=_axis(panel.y, unit), factor=factor, offset=offset)
