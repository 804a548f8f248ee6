"""From the stamps of dated rows to one even run of intervals on a clock that never changes."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from plantsim.errors import InputError
from plantsim.series.stamps import DAY, When
from plantsim.series.table import Table
from plantsim.weather.dates import COMMON_YEAR, LEAP_YEAR
from plantsim.weather.options import zone_hours
from plantsim.weather.readings import IntArray

HOUR = 3600
MOST_INTERVALS = 3_000_000
PLACES = {"start": 0.0, "middle": 0.5, "end": 1.0}  # steps from an interval's start to its stamp


@dataclass
class Slots:
    start: int  # s since 1970 on its own clock, of the first interval
    step: int
    slots: IntArray  # each row's interval
    zone: int | None = None  # s by which that clock is ahead of UTC; None for the site's standard time
    real_year: bool = True
    notes: list[str] = field(default_factory=list)


def moment(seconds: float) -> str:
    return str(np.datetime64(int(seconds), "s")).replace("T", " ")[:16]


def slots_of(table: Table, when: When, stamps: str | None, timezone: str | None) -> Slots:
    assert when.date is not None
    second = np.zeros_like(when.date) if when.second is None else when.second
    if (np.diff(second) > 0).sum() > len(second) / 2:  # a log sheet keeps the small hours under the day before
        wraps = np.append(0, np.cumsum((np.diff(when.date) == 0) & (np.diff(second) < -0.75 * DAY)))
        begun = np.maximum.accumulate(np.where(np.diff(when.date, prepend=0) != 0, wraps, 0))
        second = second + DAY * (wraps > begun)
    date, real_year = _on_one_year(when.date) if when.real_year else (when.date, False)
    notes: list[str] = []
    seconds, zone = standard_seconds(table, date * DAY + second, when.offset, timezone, notes)
    step, slots = even_steps(table, seconds)
    first = round(seconds.min() / 60) * 60
    if stamps is None:
        stamps = meaning_of(first % DAY, step, (int(slots.max()) + 1) * step, when)
        notes += [f"each stamp is taken as the {stamps} of its interval. To change that, set stamps"] * (
            stamps != "start" and not when.ends
        )
    return Slots(first - round(PLACES[stamps] * step), step, slots, zone, real_year, notes)


def meaning_of(first: int, step: int, span: int, when: When) -> str:
    """Whole days whose first stamp is a step, or half of one, past midnight."""
    if when.starts:
        return "start"
    if when.ends or (first == step < DAY and span % DAY == 0):
        return "end"
    return "middle" if 2 * first == step and span % DAY == 0 else "start"


def _on_one_year(date: IntArray) -> tuple[IntArray, bool]:
    """A typical year takes its months from several years."""
    months = date.astype("datetime64[D]").astype("datetime64[M]")
    distinct = np.unique(months).astype(np.int64)
    day = date - months.astype("datetime64[D]").astype(np.int64)
    if len(distinct) != 12 or len(set(distinct % 12)) != 12 or np.ptp(distinct) == 11:
        return date, True
    month = months.astype(np.int64) % 12
    year = LEAP_YEAR if ((month == 1) & (day == 28)).any() else COMMON_YEAR
    return ((year - 1970) * 12 + month).astype("datetime64[M]").astype("datetime64[D]").astype(np.int64) + day, False


def standard_seconds(
    table: Table, seconds: IntArray, offset: IntArray | None, timezone: str | None, notes: list[str]
) -> tuple[IntArray, int | None]:
    if offset is not None:
        if timezone is not None:
            notes.append("its stamps give their own zone, so timezone has no effect")
        return seconds - offset + offset.min(), int(offset.min())
    zone = None if timezone is None else round(zone_hours(timezone) * HOUR)
    order = slice(None, None, 1 if seconds[-1] >= seconds[0] else -1)
    summer = _summer_time(seconds[order])[order]
    if timezone and "/" in timezone and not summer.any():
        index = pd.DatetimeIndex(seconds.astype("datetime64[s]"))
        local = index.tz_localize(timezone, ambiguous=index.duplicated("last"), nonexistent="NaT")
        if local.hasnans:
            raise InputError(
                f"{table.where(int(np.argmax(local.isna())))}: the clocks of {timezone} skip this time. If the file "
                "keeps standard time all year, give timezone as an offset, such as +1."
            )
        return np.asarray(local.tz_convert("UTC").tz_localize(None).to_numpy("datetime64[s]"), np.int64) + (
            zone or 0
        ), zone
    if summer.any():
        notes.append("its clock follows daylight saving, and is put back to standard time")
    elif zone is None and (skipped := _skipped_hour(np.unique(seconds))):
        notes.append(
            f"it skips the hour of {moment(skipped)}, as a clock with daylight saving would, but is taken to keep "
            'standard time. If it does not, set timezone to a name such as "Europe/Berlin"'
        )
    return seconds - HOUR * summer, zone


def _skipped_hour(seconds: IntArray) -> int:
    """In the small hours of a Sunday in spring or autumn; or 0."""
    step = np.median(np.diff(seconds)) if len(seconds) > 1 else DAY
    lost = (seconds[1:] - HOUR)[np.diff(seconds) == step + HOUR] if step <= HOUR else seconds[:0]
    month = lost.astype("datetime64[s]").astype("datetime64[M]").astype(np.int64) % 12 + 1
    lost = lost[(lost % DAY <= 3 * HOUR) & (lost // DAY % 7 == 3) & np.isin(month, (3, 9, 10))]
    return int(lost[0]) if len(lost) else 0


def _summer_time(seconds: IntArray) -> np.ndarray:
    """By row. The clock skips an hour in one night, and repeats one in another."""
    gaps = np.diff(seconds)
    step = np.median(gaps) if len(gaps) else 0
    at_night = (seconds[1:] + HOUR) % DAY <= 5 * HOUR
    month = seconds[1:].astype("datetime64[s]").astype("datetime64[M]").astype(np.int64) % 12 + 1
    change = np.select([gaps == step + HOUR, gaps == step - HOUR], [1, -1]) * (
        at_night & np.isin(month, (3, 4, 9, 10, 11))
    )
    turns = change[change != 0]
    if not 0 < step <= HOUR or len(turns) < 2 or (turns[1:] == turns[:-1]).any():
        return np.zeros(len(seconds), bool)
    level = np.append(0, np.cumsum(change))
    return np.asarray(level > level.min())


def even_steps(table: Table, seconds: IntArray) -> tuple[int, IntArray]:
    """The step, and each row's interval. A logger's clock may be off the beat by some seconds."""
    distinct = np.unique(seconds)
    if len(distinct) < 2:
        raise InputError(f"{table.where(0)}: one time does not show the step. Give at least two.")
    gaps = np.diff(distinct)
    grain = 1 if np.median(gaps) < 50 else 30
    gaps, counts = np.unique(np.round(gaps / grain) * grain, return_counts=True)
    step = max(int(gaps[counts.argmax()]), 1)
    slots = np.round((seconds - distinct[0]) / step).astype(np.int64)
    if (off := np.abs(seconds - distinct[0] - slots * step) > min(max(0.05 * step, 20), 0.4 * step, 180)).any():
        raise InputError(
            f"{table.where(int(np.argmax(off)))}: this time is off the file's steps of {step / 60:g} min. "
            "The rows must be evenly spaced."
        )
    if slots.max() >= MOST_INTERVALS:
        at = int(np.argmax(np.diff(distinct)))
        raise InputError(
            f"{table.where(int(np.argmax(seconds == distinct[at + 1])))}: there are no rows from "
            f"{moment(distinct[at])} to {moment(distinct[at + 1])}."
        )
    return step, slots
