"""One row for each time step: sorted, without stray dates, repeated stamps, special reports or finer rows."""

from dataclasses import dataclass

import numpy as np

from windapp.base.arrays import Bools, Floats, Ints
from windapp.base.notes import Note, warning
from windapp.base.units import Kind
from windapp.formats.joining.calendars import strays
from windapp.formats.joining.steps import DAY_S, HOUR_S, commonest, run_steps, usual_step
from windapp.formats.wording import counted, duration_text, listed, stamp_text

SAME_SPEED_MS = 0.15  # two exports of one reading differ by no more than their rounding

_LEAST_ROWS = 20


class Timeline:
    """Made from the rows as they were read; `take` then gives any of their columns on the final times."""

    def __init__(
        self, seconds: Ints, speed_ms: Floats, has_wind: Bools, *, spot: bool, rank: Ints | None
    ) -> None:
        self.notes: list[Note] = []
        self.doubts: list[str] = []
        self._order: Ints | None = None
        self._repeats: _Repeats | None = None
        self._slots: _Slots | None = None
        seconds = self._without_repeats(self._sorted(seconds, rank), speed_ms)
        if self._order is not None or self._repeats is not None:
            has_wind = self._unique(np.where(has_wind, 1.0, np.nan)) == 1
        step_s = _wind_step(seconds, has_wind)
        if step_s is not None and step_s <= DAY_S and DAY_S % step_s == 0:
            seconds = self._thinned(seconds, has_wind, step_s, spot)
        self.step_s, self.times = step_s, seconds.view("datetime64[s]")

    def take(self, values: Floats, kind: Kind, means: Floats | None = None) -> Floats:
        """`means` are those that a deviation is about."""
        values = self._unique(values)
        if self._slots is None:
            return values
        return self._slots.take(values, kind, None if means is None else self._unique(means))

    def _unique(self, values: Floats) -> Floats:
        values = values if self._order is None else values[self._order]
        return values if self._repeats is None else self._repeats.take(values)

    def _sorted(self, seconds: Ints, rank: Ints | None) -> Ints:
        if not np.all(seconds[1:] > seconds[:-1]):
            self._order = np.argsort(seconds, kind="stable") if rank is None else np.lexsort((rank, seconds))
            seconds = seconds[self._order]
        stray = strays(seconds)
        if stray.any():
            days = (
                np.unique(seconds[stray].view("datetime64[s]").astype("datetime64[D]")).astype(str).tolist()
            )
            text = (
                f"Left out {counted(stray.sum(), 'row')} dated years away from all the rest: "
                f"{listed(days, 4)}."
            )
            self.notes.append(warning(text))
            self._order = np.flatnonzero(~stray) if self._order is None else self._order[~stray]
        return seconds[~stray] if stray.any() else seconds

    def _without_repeats(self, seconds: Ints, speed_ms: Floats) -> Ints:
        is_first = np.append(True, seconds[1:] != seconds[:-1])
        if is_first.all():
            return seconds
        later = np.flatnonzero(~is_first)
        repeats = _Repeats(np.flatnonzero(is_first), later, np.cumsum(is_first)[later] - 1)
        speed_ms = self._unique(speed_ms)
        differ = later[np.abs(speed_ms[later] - repeats.take(speed_ms)[repeats.owners]) > SAME_SPEED_MS]
        text = f"{counted(len(later), 'row')} repeated a time stamp. Each stamp counts once."
        if len(differ):
            first = stamp_text(seconds[differ[0]].view("datetime64[s]"))
            text += f" The speed differed in {len(differ):,}, first at {first}; the first value was kept."
        self.notes.append(warning(text) if len(differ) > len(seconds) / 100 else Note(text))
        if len(differ) > len(seconds) / 5:
            self.doubts.append(
                "Many rows share a time stamp but not a speed. A time or station column may have been missed."
            )
        self._repeats = repeats
        return seconds[is_first]

    def _thinned(self, seconds: Ints, has_wind: Bools, step_s: int, spot: bool) -> Ints:
        gaps = np.diff(seconds)
        if np.all(gaps == step_s) and not spot:
            return seconds
        runs = run_steps(seconds)
        coarse = runs[runs > step_s]
        if coarse.sum() > (coarse.sum() + len(seconds) * step_s) / 20:
            self.notes.append(
                warning(
                    f"For {counted(coarse.sum() / DAY_S, 'day')} there is a value only every "
                    f"{duration_text(commonest(coarse))}, not every {duration_text(step_s)}. "
                    "That time weighs less than the rest."
                )
            )
        if gaps.min() >= step_s and not spot:
            return seconds
        finer = (runs > 0) & (runs < step_s) & (not spot)
        fine = np.append(finer, False) | np.append(False, finer)
        regular = has_wind & ~fine
        phase = commonest(seconds[regular if regular.any() else slice(None)] % step_s)
        slot = (seconds - phase + np.where(fine, 0, (step_s - 1) // 2)) // step_s
        slot = np.maximum.accumulate(slot)
        firsts = np.flatnonzero(np.diff(slot, prepend=slot[0] - 1))
        if len(firsts) < len(seconds):
            off_schedule = np.abs(seconds - phase - slot * step_s)
            chosen = np.lexsort((off_schedule, ~has_wind, slot))[firsts]
            self._slots = _Slots(firsts, chosen, np.logical_or.reduceat(fine, firsts))
            self._tell_thinning(self._slots, has_wind, step_s)
        if spot and step_s <= HOUR_S:
            phase = step_s * (phase > step_s / 2)  # the report of 12:51 is that of 13:00
        return slot[firsts] * step_s + phase

    def _tell_thinning(self, slots: "_Slots", has_wind: Bools, step_s: int) -> None:
        sizes, step = np.add.reduceat(has_wind.astype(np.int64), slots.firsts), duration_text(step_s)
        if averaged := sizes[slots.averaged].sum():
            self.notes.append(
                Note(f"The logging step changes. {counted(averaged, 'finer row')} were averaged to {step}.")
            )
        if dropped := np.maximum(sizes[~slots.averaged] - 1, 0).sum():
            self.notes.append(
                Note(
                    f"One value was kept for each step of {step}, the one nearest the schedule, so that "
                    "stormy "
                    "hours with special reports do not weigh more. That leaves out "
                    f"{counted(dropped, 'row')}."
                )
            )


def _wind_step(seconds: Ints, has_wind: Bools) -> int | None:
    """Rows without wind, such as daily summaries and logger events, count only where there is little else."""
    gaps = np.diff(seconds)
    if len(gaps) and np.count_nonzero(has_wind) < _LEAST_ROWS and not np.any(gaps % commonest(gaps)):
        return usual_step(seconds)
    return usual_step(seconds[has_wind]) or usual_step(seconds)


@dataclass(frozen=True)
class _Repeats:
    firsts: Ints
    later: Ints  # the rows that repeat a stamp
    owners: Ints  # for each of those, the place of its stamp among `firsts`

    def take(self, values: Floats) -> Floats:
        """The first value at each stamp that is not missing."""
        kept = values[self.firsts]
        fills = np.flatnonzero(np.isnan(kept[self.owners]) & ~np.isnan(values[self.later]))
        owners, first = np.unique(self.owners[fills], return_index=True)
        kept[owners] = values[self.later[fills[first]]]
        return kept


@dataclass(frozen=True)
class _Slots:
    firsts: Ints
    chosen: Ints  # the row that stands for each step
    averaged: Bools  # steps that hold rows of a finer logging step

    def take(self, values: Floats, kind: Kind, means: Floats | None) -> Floats:
        if not self.averaged.any():
            return values[self.chosen]
        with np.errstate(all="ignore"):
            return np.where(self.averaged, self._pooled(values, kind, means), values[self.chosen])

    def _pooled(self, values: Floats, kind: Kind, means: Floats | None) -> Floats:
        if kind in (Kind.GUST, Kind.SPEED_MIN):
            return (np.fmax if kind is Kind.GUST else np.fmin).reduceat(values, self.firsts)
        if kind is Kind.DIRECTION:
            angles = np.radians(np.where((values >= 0) & (values <= 360), values, np.nan))
            return (
                np.degrees(np.arctan2(self._mean(np.sin(angles)), self._mean(np.cos(angles)))).round(6) % 360
            )
        if kind is Kind.SPEED_STD and means is not None:
            between = np.maximum(self._mean(means**2) - self._mean(means) ** 2, 0)
            return np.sqrt(self._mean(values**2) + between)
        if kind in (Kind.SPEED_STD, Kind.DIRECTION_STD):
            return np.sqrt(self._mean(values**2))
        return self._mean(values)

    def _mean(self, values: Floats) -> Floats:
        valid = ~np.isnan(values)
        counts = np.add.reduceat(valid.astype(np.int64), self.firsts)
        return np.add.reduceat(np.where(valid, values, 0), self.firsts) / counts
