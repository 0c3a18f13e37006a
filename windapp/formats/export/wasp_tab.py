"""WAsP's observed wind climate (.tab): the share of time in each sector, and in each speed class of it."""

import unicodedata
from typing import BinaryIO

from windapp.base.arrays import Floats


def write_wasp_tab(
    file: BinaryIO,
    weights: Floats,
    upper_edges_ms: Floats,
    *,
    title: str,
    latitude: float,
    longitude: float,
    height_m: float,
) -> None:
    """`weights` is sectors x classes, on any scale. The first class starts at 0 m/s."""
    totals = weights.sum(axis=1)
    per_mille = 1000 * weights / (totals + (totals == 0))[:, None]
    lines = [
        _ascii_line(title),
        f"{latitude:.5f} {longitude:.5f} {height_m:.2f}",
        f"{len(weights)} 1.00 0.00",  # sectors, speed factor, direction offset
        " " * 8 + _row(100 * totals / totals.sum()),
        *(f"{edge:8.4f}{_row(shares)}" for edge, shares in zip(upper_edges_ms, per_mille.T, strict=True)),
    ]
    file.write("".join(f"{line}\r\n" for line in lines).encode("ascii"))


def _row(values: Floats) -> str:
    return "".join(f"{value:10.4f}" for value in values)


def _ascii_line(text: str) -> str:
    """The format has no stated encoding, so each reader assumes its own. All of them agree on ASCII."""
    letters = unicodedata.normalize("NFKD", " ".join(text.split()))
    kept = (letter for letter in letters if not unicodedata.combining(letter))
    return "".join(letter if " " <= letter <= "~" else "?" for letter in kept)
