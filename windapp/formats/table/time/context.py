"""What the names, the titles and the file's own name add to the time columns."""

import re
from collections.abc import Collection
from dataclasses import replace

import pyarrow as pa
import pyarrow.compute as pc

from windapp.formats.options import DateOrder, ReadOptions, TimePart
from windapp.formats.table.facts import Facts
from windapp.formats.table.plan import Plan
from windapp.formats.table.preamble import Preamble
from windapp.formats.table.remarks import Remarks
from windapp.formats.table.rows.body import Body
from windapp.formats.table.rows.layout import Layout
from windapp.formats.table.time.stamps import Conventions

_HOLDS_THE_HOUR: tuple[TimePart, ...] = ("clock", "hour", "stamp")


def conventions(layout: Layout, plan: Plan, options: ReadOptions, facts: Facts) -> Conventions:
    in_header = " ".join(layout.names[index] + layout.units[index] for index in plan.time.values())
    stated: DateOrder | None = None
    if re.search(r"(?i)\b(dd|jj|tt)[-/.]mm\b", in_header):
        stated = "dmy"
    elif re.search(r"(?i)(?<![-/.y])\bmm[-/.]dd\b", in_header):
        stated = "mdy"
    return Conventions(
        options.date_order or facts.date_order,
        stated or facts.usual_date_order,
        layout.decimals[plan.time.get("stamp", plan.time.get("clock", 0))],
    )


def with_period(
    given: Conventions, parts: Collection[TimePart], preamble: Preamble, told: Remarks
) -> Conventions:
    """With the year and the month for rows that lack them."""
    lacks_month = "day" in parts and not {"stamp", "year", "month"} & set(parts) and preamble.month is None
    if lacks_month and preamble.month_in_name:
        told.warn("The rows give no month or year. Those in the name of the file were used.")
        return replace(given, year=preamble.month_in_name[0], month=preamble.month_in_name[1])
    return replace(given, year=preamble.year, month=preamble.month)


def time_texts(body: Body, plan: Plan, preamble: Preamble, told: Remarks) -> dict[TimePart, pa.ChunkedArray]:
    parts = {part: body.texts[index] for part, index in plan.time.items()}
    holder = next((part for part in _HOLDS_THE_HOUR if part in parts), None)
    if holder and plan.half_day is not None:
        parts[holder] = pc.binary_join_element_wise(parts[holder], body.texts[plan.half_day], " ")
    if preamble.day and holder and parts.keys() <= {"clock", "hour", "minute", "second"}:
        clocks = pc.binary_join_element_wise(*parts.values(), " ")
        if len(clocks.unique()) > 0.9 * len(clocks):  # they repeat in a table of several days
            told.warn("The rows give no date. That in the title or the name of the file was used.")
            parts["stamp"] = pa.chunked_array([pa.repeat(preamble.day, len(clocks))])
    return parts
