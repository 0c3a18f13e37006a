"""Phrases that notes and messages share."""

from collections.abc import Sequence

import numpy as np

_DURATIONS = (("day", 86400), ("hour", 3600), ("minute", 60), ("second", 1))


def counted(count: float, noun: str) -> str:
    """ "1 value", "2,500 values", "19.7 days"."""
    number = f"{count:,.1f}".removesuffix(".0")
    return f"{number} {noun}" if number == "1" else f"{number} {noun}s"


def duration_text(duration_s: float) -> str:
    noun, size = next((unit for unit in _DURATIONS if duration_s >= unit[1]), _DURATIONS[-1])
    return counted(duration_s / size, noun)


def stamp_text(stamp: np.datetime64) -> str:
    """ "2016-01-09 15:30", with seconds only where there are any."""
    return str(stamp.astype("datetime64[s]")).replace("T", " ").removesuffix(":00")


def listed(names: Sequence[str], most: int = 12) -> str:
    """ "A", "A and B", "A, B and 3 more"."""
    shown = [*names[: most - 1], f"{len(names) - most + 1} more"] if len(names) > most else list(names)
    return " and ".join(filter(None, (", ".join(shown[:-1]), *shown[-1:])))


def zone_text(utc_offset_h: float) -> str:
    """ "UTC", "UTC−5", "UTC+5:30"."""
    hours, minutes = divmod(round(abs(utc_offset_h) * 60), 60)
    offset = f"{'+' if utc_offset_h > 0 else '−'}{hours}" + (f":{minutes:02}" if minutes else "")
    return "UTC" + (offset if utc_offset_h else "")
