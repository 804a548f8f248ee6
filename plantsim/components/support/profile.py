"""A demand's profile: read from a CSV file, and laid on the calendar of a run."""

import re
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np

from plantsim.contract import DAY, Site
from plantsim.errors import InputError
from plantsim.physics import FloatArray
from plantsim.textfiles import Table

COLUMN = "demand_kw"
LABELS = ("time", "timestamp", "datetime", "hour")  # columns that say when a row is
_CLOCK = r"(\d{1,4})(?:[.,]0+|:(\d\d)(?::00)?)? ?([ap]m)?"
_LOCAL_DATE = re.compile(rf"(\d\d?)[-/.](\d\d?)[-/.](\d{{4}}|\d\d)(?:,? +({_CLOCK}))?", re.IGNORECASE)


def read_profile(path: Path) -> FloatArray:
    """The demand in W, by row."""
    table = Table.read(path, [COLUMN])
    count = len(table)
    if count not in (24, 168) and not any(count % hours == 0 == 3600 % (count // hours) for hours in (8760, 8784)):
        raise InputError(
            f"{path}: it has {count} rows. A profile has 24 (a day), 168 (a week), "
            "or 8760 or 8784 (a year), or a multiple of these last for shorter steps."
        )
    for column in LABELS:
        if column in table and (column != "hour" or _step(count) == 3600):
            _check_times(table, column)
    return table.floats(COLUMN, low=0.0) * 1e3


def _step(count: int) -> int:
    """Seconds that each of a profile's rows covers."""
    return 3600 if count <= 168 else 3600 * (8784 if count % 8784 == 0 else 8760) // count


def _check_times(table: Table, column: str) -> None:
    """Rows count by their place, so labels that say otherwise (a fiscal year, a sorted sheet) must not pass."""
    texts = table.texts(column)
    # Only one reading of the likes of 01/02/2025 can put every row in its place
    row, readable = max(_first_misfit(texts, day_first) for day_first in (True, False))
    if row == len(texts):
        return
    place = f'{table.where(row)}: {column}: "{texts[row]}"'
    if not readable:
        raise InputError(f"{place} is not like 2025-01-01 00:00 or 00:00. Write it so, or drop the column.")
    start = {24: "00:00", 168: "00:00 on Monday"}.get(len(texts), "the first hour of 1 January")
    raise InputError(
        f"{place} is out of place. The rows must run from {start} in steps of {_step(len(texts)) / 60:g} min, "
        "without daylight saving."
    )


def _first_misfit(texts: list[str], day_first: bool) -> tuple[int, bool]:
    """The first row whose label is wrong, or else the count of rows, and whether the label could be read."""
    step, shift = _step(len(texts)), 0.0
    for row, text in enumerate(texts):
        try:
            second, period = _position(text, texts[0], len(texts), day_first)
        except ValueError:
            return row, False
        if row == 0:
            shift = second  # a label may stand anywhere from its row's start to its end
        if shift > step or (second - shift - row * step) % period:
            return row, True
    return len(texts), True


def _position(text: str, first: str, count: int, day_first: bool) -> tuple[float, int]:
    """The seconds from the start of a profile that a label names, and the period after which they repeat."""
    if (second := _time_of_day(text)) is not None:
        return second, DAY
    moment = _moment(text, day_first)
    if moment.tzinfo and (zone := _moment(first, day_first).tzinfo):
        moment = moment.astimezone(zone)
    moment = moment.replace(tzinfo=None)
    zero = datetime(2000 if count % 8784 == 0 else 2001, 1, 1)  # 2001 began on a Monday
    if count > 168:  # a typical year takes its months from several years
        moment = moment.replace(year=zero.year, day=1) + timedelta(days=moment.day - 1)
    period = count * _step(count)
    return (moment - zero).total_seconds() % period, period


def _time_of_day(text: str) -> int | None:
    if not (match := re.fullmatch(_CLOCK, text.lower())):
        return None
    hour = int(match[1]) % 12 + 12 * (match[3] == "pm") if match[3] else int(match[1])
    return hour * 3600 + int(match[2] or 0) * 60


def _moment(text: str, day_first: bool) -> datetime:
    if not (match := _LOCAL_DATE.fullmatch(text)):
        return datetime.fromisoformat(text)
    day, month = (match[1], match[2]) if day_first else (match[2], match[1])
    year = int(match[3]) + 2000 * (len(match[3]) == 2)
    return datetime(year, int(month), int(day)) + timedelta(seconds=_time_of_day(match[4] or "0") or 0)


def laid_on_calendar(profile: FloatArray, site: Site) -> tuple[FloatArray, FloatArray]:
    """The seconds of the run at which the demand changes, from zero, and its values."""
    count = len(profile)
    is_leap = count % 8784 == 0
    step = _step(count)
    start = np.datetime64(site.clock(0).replace(tzinfo=None), "s")
    first = start.astype(np.int64) // step * step
    clock = np.arange(first, start.astype(np.int64) + site.end, step)
    times = np.maximum(clock - start.astype(np.int64), 0).astype(float)
    if count <= 168:
        return times, profile[(clock + 3 * DAY) // step % count]  # the epoch was a Thursday
    years = clock.astype("datetime64[s]").astype("datetime64[Y]")
    second = clock - years.astype("datetime64[s]").astype(np.int64)
    leap_year = (years + 1).astype("datetime64[D]") - years.astype("datetime64[D]") == np.timedelta64(366, "D")
    second += DAY * (second >= 59 * DAY) * (int(is_leap) - leap_year.astype(int))  # 29 February repeats the 28th
    return times, profile[second // step]
