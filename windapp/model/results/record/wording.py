"""Phrases that the notes about a record share."""

from datetime import datetime

import numpy as np

from windapp.engine.record.moments import Moments
from windapp.formats import wording
from windapp.formats.wording import counted, duration_text, listed

__all__ = ["change_text", "counted", "duration_text", "listed", "movement_text", "share_text", "stamp_text"]


def stamp_text(stamp: datetime) -> str:
    return wording.stamp_text(np.datetime64(stamp, "s"))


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
