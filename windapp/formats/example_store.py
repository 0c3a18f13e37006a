"""How a bundled example is stored: each column as its distinct values and an index into them."""

import hashlib
import io
import json
from typing import Any

import numpy as np

from windapp.base.errors import WindappError
from windapp.base.notes import Note
from windapp.base.paths import RESOURCES
from windapp.base.units import Kind
from windapp.formats.examples import EXAMPLES, PREFIX
from windapp.formats.record import Channel, FrequencyTable, Record, Site, Source

FOLDER = RESOURCES / "examples"


def pack(facts: dict[str, Any], columns: list[Any], times: Any = None) -> dict[str, Any]:
    """The arrays of an example's .npz file. `columns` are in the units that `facts` gives them."""
    arrays: dict[str, Any] = {"facts": np.frombuffer(json.dumps(facts).encode(), np.uint8)}
    if times is not None:
        arrays["steps"] = np.diff(np.asarray(times, "datetime64[s]").astype(np.int64), prepend=0)
    for number, column in enumerate(columns):
        levels, index = np.unique(np.asarray(column, float), return_inverse=True)
        if len(levels) > 2**16:
            raise ValueError("A column of an example has too many distinct values.")
        arrays[f"levels{number}"] = levels
        # High and low bytes apart compress better.
        arrays[f"index{number}"] = np.stack([index >> 8, index & 255]).astype(np.uint8)
    return arrays


def read_example(name: str) -> Record:
    example = next((example for example in EXAMPLES if example.name == name.lower()), None)
    if example is None:
        known = ", ".join(example.path for example in EXAMPLES)
        raise WindappError(f"There is no {PREFIX}{name}. The examples are {known}.")
    data = (FOLDER / f"{example.name}.npz").read_bytes()
    with np.load(io.BytesIO(data)) as arrays:
        facts = json.loads(arrays["facts"].tobytes())
        content = _table(facts["table"]) if "table" in facts else _series(facts, arrays)
    return Record(
        "Bundled example",
        site=Site(example.title, **facts["site"]),
        notes=tuple(Note(text) for text in facts["notes"]),
        credit=example.credit,
        sources=(Source(example.path, hashlib.sha256(data).hexdigest(), len(data)),),
        origins=(example.path,),
        **content,
    )


def _table(facts: dict[str, Any]) -> dict[str, Any]:
    table = FrequencyTable(
        np.array(facts["edges_ms"], float),
        tuple(facts["periods"]),
        np.array(facts["hours"], float),
        np.array(facts["class_means_ms"], float),
        height_m=facts["height_m"],
    )
    return {"table": table, "rows_as_read": len(table.edges_ms) - 1}


def _series(facts: dict[str, Any], arrays: Any) -> dict[str, Any]:
    times = np.cumsum(arrays["steps"]).astype("datetime64[s]")
    channels = []
    for number, column in enumerate(facts["channels"]):
        kind = Kind(column.pop("kind"))
        high, low = arrays[f"index{number}"]
        values = kind.units[column["unit"]].to_si(arrays[f"levels{number}"])[high.astype(np.intp) << 8 | low]
        valid = values[~np.isnan(values)]
        channels.append(
            Channel(
                kind=kind, values=values, valid_as_read=len(valid), mean_as_read=float(valid.mean()), **column
            )
        )
    return {
        "channels": tuple(channels),
        "times": times,
        "step_s": facts["step_s"],
        "main": facts["main"],
        "rows_as_read": len(times),
        "start_as_read": str(times[0]),
        "end_as_read": str(times[-1]),
    }
