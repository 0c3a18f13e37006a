"""Phrases that the notes about a record share."""

from collections.abc import Sequence
from datetime import datetime

import numpy as np

from windapp.engine.record.moments import Moments

_DURATIONS = (("day", 86400), ("hour", 3600), ("minute", 60), ("second", 1))


def counted(count: float, noun: str) -> str:
    """Such as "1 value", "2,500 values", "19.7 days"."""
    number = f"{count:,.1f}".removesuffix(".0")
    return f"{number} {noun}" if number == "1" else f"{number} {noun}s"


def duration_text(duration_s: float) -> str:
    noun, size = next((unit for unit in _DURATIONS if duration_s >= unit[1]), _DURATIONS[-1])
    return counted(duration_s / size, noun)


def stamp_text(stamp: datetime) -> str:
    """Such as "2016-01-09 15:30", with seconds only where there are any."""
    return stamp.isoformat(" ", "seconds").removesuffix(":00")


def listed(names: Sequence[str], most: int = 12) -> str:
    """Such as "A", "A and B", "A, B and 3 more"."""
    shown = [*names[: most - 1], f"{len(names) - most + 1} more"] if len(names) > most else list(names)
    return " and ".join(filter(None, (", ".join(shown[:-1]), *shown[-1:])))


def share_text(share: float) -> str:
    """A share of 1 as a percentage. What is not nothing never reads as 0."""
    percent = abs(share) * 100
    return "under 0.01%" if 0 < percent < 0.005 else f"{percent:,.{2 if percent < 1 else 1}f}%"


def change_text(before: Moments, after: Moments) -> str:
    """Such as "raises the mean by 0.27% and the power density by 0.31%"."""
    mean = movement_text("the mean", after.mean_change(before))
    power = movement_text("the power density", after.power_change(before))
    verb = mean.partition(" ")[0]
    return f"{mean} and {power.removeprefix(f'{verb} ') if verb in ('raises', 'lowers') else power}"


def movement_text(quantity: str, change: float) -> str:
    """Such as "raises the mean by 0.27%", for a relative change."""
    if not np.isfinite(change):
        return f"has an unknown effect on {quantity}"
    if abs(change) < 1e-12:
        return f"leaves {quantity} as it was"
    return f"{'raises' if change > 0 else 'lowers'} {quantity} by {share_text(change)}"
