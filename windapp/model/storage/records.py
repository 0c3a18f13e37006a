"""A record as JSON facts and a Parquet table."""

import dataclasses
from collections.abc import Callable, Mapping
from functools import cache
from typing import IO, Any, TypeVar, get_type_hints

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from pydantic import TypeAdapter

from windapp.base.progress import checkpoint
from windapp.formats.record import Channel, FrequencyTable, Record

T = TypeVar("T")

TIME_COLUMN = "time"
_ROWS_AT_ONCE = 250_000
_TABLE_ARRAYS = ("edges_ms", "weights", "class_means_ms")
_NOT_FACTS: dict[type, tuple[str, ...]] = {
    Record: ("channels", "times", "table"),
    Channel: ("values",),
    FrequencyTable: _TABLE_ARRAYS,
}


@cache
def _adapters(kind: Any) -> dict[str, TypeAdapter]:
    types = get_type_hints(kind)
    names = (field.name for field in dataclasses.fields(kind) if field.name not in _NOT_FACTS[kind])
    return {name: TypeAdapter(types[name]) for name in names}


def _facts(item: Any) -> dict[str, Any]:
    return {
        name: adapter.dump_python(getattr(item, name), mode="json", fallback=lambda scalar: scalar.item())
        for name, adapter in _adapters(item.__class__).items()
    }


def _build(kind: Callable[..., T], facts: Mapping[str, Any], **arrays: object) -> T:
    adapters = _adapters(kind)
    known = {name: adapters[name].validate_python(facts[name]) for name in adapters if name in facts}
    return kind(**known, **arrays)


def _column_name(index: int) -> str:
    # Numbered, since a channel may be called anything, "time" included.
    return f"channel_{index}"


def record_facts(record: Record) -> dict[str, Any]:
    facts = _facts(record) | {"channels": [_facts(channel) for channel in record.channels], "table": None}
    if record.table is not None:
        arrays = {name: getattr(record.table, name) for name in _TABLE_ARRAYS}
        facts["table"] = _facts(record.table) | {
            name: None if array is None else _with_nulls(array) for name, array in arrays.items()
        }
    return facts


def _with_nulls(array: np.ndarray) -> list[Any]:
    numbers = array.astype(object)
    numbers[~np.isfinite(array)] = None
    return numbers.tolist()


def write_values(record: Record, file: IO[bytes]) -> None:
    columns: dict[str, np.ndarray] = {} if record.times is None else {TIME_COLUMN: record.times}
    columns |= {_column_name(index): channel.values for index, channel in enumerate(record.channels)}
    schema = pa.schema((name, pa.from_numpy_dtype(values.dtype)) for name, values in columns.items())
    rows = len(record.channels[0].values)
    with pq.ParquetWriter(file, schema, compression="zstd") as writer:
        for start in range(0, rows, _ROWS_AT_ONCE):
            checkpoint("Saving", start / rows)
            part = [values[start : start + _ROWS_AT_ONCE] for values in columns.values()]
            writer.write_table(pa.table(part, schema=schema))


def read_record(facts: Mapping[str, Any], values: pq.ParquetFile | None) -> Record:
    """Raises `ValueError`, `KeyError` or `TypeError` where the parts do not make a record."""
    if values is None:
        return _build(Record, facts, table=_read_table(facts["table"]))

    def column(name: str, dtype: str) -> Any:
        checkpoint()
        return values.read([name], use_threads=False)[name].to_numpy().astype(dtype, copy=False)

    channels = tuple(
        _build(Channel, channel, values=column(_column_name(index), "float64"))
        for index, channel in enumerate(facts["channels"])
    )
    if not channels or any(channel.unit not in channel.kind.units for channel in channels):
        raise ValueError("a channel is missing or has an unknown unit")
    times = column(TIME_COLUMN, "datetime64[s]") if TIME_COLUMN in values.schema_arrow.names else None
    if times is not None and not (times[1:] > times[:-1]).all():
        raise ValueError("its time stamps are out of order")
    return _build(Record, facts, channels=channels, times=times)


def _read_table(facts: Mapping[str, Any]) -> FrequencyTable:
    arrays = {name: None if facts[name] is None else np.array(facts[name], float) for name in _TABLE_ARRAYS}
    table = _build(FrequencyTable, facts, **arrays)
    shape = (len(table.periods), len(table.edges_ms) - 1)
    if any(part is not None and part.shape != shape for part in (table.weights, table.class_means_ms)):
        raise ValueError("its frequency table does not match its classes")
    return table
