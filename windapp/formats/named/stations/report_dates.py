"""Dates for airport reports, which themselves give only the day of the month and the time."""

import calendar
import re
from datetime import date, datetime, timedelta

from windapp.base.notes import Note, warning
from windapp.formats.named.format import Marked, marked
from windapp.formats.reading import Reading

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH_NAME = rf"({'|'.join(_MONTHS)})[a-z]{{0,6}}"
_YEAR = r"((?:19|20)\d\d)"
_NOMINAL_START = datetime(2001, 1, 1)


def full_stamp(digits: str) -> datetime | None:
    """From YYYYMMDDHHMM."""
    try:
        return datetime(
            int(digits[:4]), int(digits[4:6]), int(digits[6:8]), int(digits[8:10]), int(digits[10:12])
        )
    except ValueError:
        return None


def _month_in(text: str) -> tuple[int, int] | None:
    if match := re.search(
        rf"(?<![a-z]){_MONTH_NAME}(?:[ _.-]+\d\d?,)?[ _.-]*{_YEAR}(?!\d)", text, re.IGNORECASE
    ):
        return int(match[2]), _MONTHS.index(match[1].lower()) + 1
    if match := re.search(rf"(?<!\d){_YEAR}[-_/.]?(0[1-9]|1[0-2])(?:\d\d)?(?!\d)", text):
        return int(match[1]), int(match[2])
    return None


class ReportCalendar:
    """Follows the months through a run of reports, from the last date in the text or the file's name."""

    def __init__(self, file_name: str) -> None:
        self._month = _month_in(file_name)
        self._day: int | None = None
        self._from_name = self._month
        self._named: tuple[int, int] | None = None  # the month of the name, once a report has needed it
        self._nominal_months = 0
        self.undated = False

    def see(self, text: str) -> None:
        """Take the date of a title line."""
        if month := _month_in(text):
            day = re.search(rf"(?<!\d)(\d\d?) +{_MONTH_NAME}|{_YEAR}[-/]\d\d[-/](\d\d)", text, re.IGNORECASE)
            self._month, self._day, self._from_name = month, int(day[1] or day[4]) if day else None, None

    def stamp(self, day: int, hour: int, minute: int) -> datetime | None:
        if not (1 <= day <= 31 and hour < 24 and minute < 60):
            return None
        # The nearest such day: a fall from 31 to 1 is a new month, and a rise from 1 to 31 the one before.
        turn = 0 if self._day is None else -round((day - self._day) / 31)
        clock = timedelta(hours=hour, minutes=minute)
        if self._month is None:
            self.undated, self._day = True, day
            self._nominal_months = min(max(self._nominal_months + turn, -1200), 1200)
            return _NOMINAL_START + timedelta(days=31 * self._nominal_months + day - 1) + clock
        year, month = divmod(self._month[0] * 12 + self._month[1] - 1 + turn, 12)
        if not date.min.year <= year <= date.max.year or day > calendar.monthrange(year, month + 1)[1]:
            return None
        self._month, self._day, self._named = (year, month + 1), day, self._named or self._from_name
        return datetime(year, month + 1, day) + clock

    def finish(self, reading: Reading) -> Marked:
        notes: tuple[Note, ...] = ()
        if self.undated:
            notes = (
                warning(
                    "The reports give no month or year, so the record has no dates. To give it dates, "
                    "put the "
                    "year and month of the first report in the file's name, as in “airport 2019-03.txt”."
                ),
            )
        elif self._named:
            notes = (
                warning(
                    "The reports give no month or year. Those of the first were taken from the file's name."
                ),
            )
        return marked(reading, spot=True, undated=self.undated, notes=reading.notes + notes)
