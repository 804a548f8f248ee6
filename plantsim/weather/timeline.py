"""From a file's stamps to evenly spaced intervals on the local standard clock."""

from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta, timezone

import numpy as np

from plantsim.errors import InputError
from plantsim.physics import FloatArray
from plantsim.weather.dates import COMMON_YEAR, LEAP_YEAR
from plantsim.weather.options import Options
from plantsim.weather.readings import IntArray, Readings

DAY = 86400
MAX_INTERVALS = 1_200_000
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_PLACE = {"start": 0.5, "middle": 0.0, "end": -0.5}  # steps from the stamp to the interval's middle


@dataclass(frozen=True)
class Timeline:
    start: datetime
    step: int
    sun_shift: float
    rows: IntArray  # the file's row for each interval; -1 where it has none

    def laid(self, values: FloatArray) -> FloatArray:
        return np.where(self.rows >= 0, values[self.rows], np.nan)

    def when(self, index: int) -> str:
        return f"{self.start + timedelta(seconds=int(index) * self.step):%Y-%m-%d %H:%M}"


def timeline_of(readings: Readings, options: Options, longitude: float) -> Timeline:
    """Each reading gets the clock interval that holds its middle, and keeps its own sun."""
    if len(readings.lines) < 2:
        raise InputError(f"{readings.name}: one row does not show the time step. Give at least two.")
    stamp_zone, local_zone = _zones(readings, options, longitude)
    seconds = _seconds(readings)
    order = _in_order(seconds, readings)
    step, slots = _slots(seconds[order], order, readings)
    rows = np.full(slots[-1] + 1, -1)
    rows[slots] = order
    meaning = _PLACE[options.stamps] * step if options.stamps else _PLACE[readings.meaning] * step + readings.sun_delay
    middle = seconds[order[0]] + meaning + options.time_shift + (local_zone - stamp_zone) * 3600
    into = float(middle % step) if 3600 % step == 0 else step // 2
    start = (_EPOCH + timedelta(seconds=round(middle - into))).replace(tzinfo=timezone(timedelta(hours=local_zone)))
    return _from_new_year(_with_leap_days(Timeline(start, step, into - step / 2, rows), readings))


def _zones(readings: Readings, options: Options, longitude: float) -> tuple[float, float]:
    """That of the stamps, and the site's standard time."""
    offsets = readings.stamps.offset
    if offsets is not None:  # `_seconds` takes them off
        stamp, local = 0.0, float(offsets.min()) / 3600
    elif readings.stamp_zone is not None:
        stamp = readings.stamp_zone
        local = stamp if readings.local_zone is None else readings.local_zone
        if options.timezone is not None and stamp == local != 0 and not readings.zone_is_certain:
            stamp = options.timezone
    elif options.timezone is not None:
        stamp = local = options.timezone
    else:
        raise InputError(
            f'{readings.name}: it does not say which time zone its clock keeps. Set "timezone: +5:30" under '
            "weather in the plant file, or give --timezone."
        )
    if options.timezone is not None:
        local = options.timezone
    elif local == 0 and offsets is None and readings.local_zone is None and readings.format.startswith("PVGIS"):
        return stamp, _guessed_zone(readings, options, longitude)
    if local == 0 and abs(longitude) > 30:  # nobody lives on UTC there, so it is only the stamps' zone
        local = _guessed_zone(readings, options, longitude)
    if abs((local - longitude / 15 + 12) % 24 - 12) > 3.5:  # western China, the furthest real case, is 3 h off
        readings.notes.append(
            f"time zone {local:+g} is far from solar time at longitude {longitude:g}. Check their signs: east "
            f"is positive"
        )
    return stamp, local


def _guessed_zone(readings: Readings, options: Options, longitude: float) -> float:
    latitude = readings.latitude if options.latitude is None else options.latitude
    in_india = latitude is not None and 6 <= latitude <= 36 and 68 <= longitude <= 97.5
    zone = 5.5 if in_india else float(round(longitude / 15))
    readings.notes.append(
        f"its clock is UTC, and local standard time is taken as UTC{zone:+g}. To change that, set timezone"
    )
    return zone


def _seconds(readings: Readings) -> IntArray:
    """Since 1970. Months from different years, and a leap year without its 29 February, are laid on one year."""
    year, month, day, second, offset = readings.stamps
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    wrong = (
        (month < 1) | (month > 12) | ((months.astype("datetime64[D]") + (day - 1)).astype("datetime64[M]") != months)
    )
    if (wrong := (wrong & ~((month == 2) & (day == 29))) | (year < 1800) | (year > 2200)).any():
        row = int(np.argmax(wrong))
        raise InputError(f"{readings.where(row)}: there is no day {day[row]} in month {month[row]} of {year[row]}.")
    same_day = np.append(False, (np.diff(day) == 0) & (second[:-1] > DAY // 2))
    if np.count_nonzero(np.diff(second) > 0) > len(second) / 2:
        second = np.where((second == 0) & same_day, DAY, second)  # 00:00 for the day's end
    clock = second if offset is None else second - offset

    def on(years: IntArray) -> IntArray:
        days = ((years - 1970) * 12 + month - 1).astype("datetime64[M]").astype("datetime64[D]").astype(np.int64)
        return (days + day - 1) * DAY + clock

    real = on(year)
    if np.all(np.diff(real) == real[1] - real[0]):
        return real
    turned = np.cumsum(np.diff(month, prepend=month[0]) == -11)
    turned -= int(np.count_nonzero(turned == 0) < len(turned) / 10)  # the first rows are the old year's last
    laid = [on(base + turned) for base in (COMMON_YEAR, LEAP_YEAR)]
    fitting = [times for times in laid if np.all(np.diff(times) >= 0) and np.ptp(times) <= 366 * DAY]
    best = min(fitting, key=lambda times: (np.count_nonzero(np.diff(times) == 0), np.ptp(times)), default=real)
    repeats = np.count_nonzero(np.diff(best) == 0) > np.count_nonzero(np.diff(real) == 0)
    return real if repeats or (np.ptp(real) <= np.ptp(best) and np.all(np.diff(real) >= 0)) else best


def _in_order(seconds: IntArray, readings: Readings) -> IntArray:
    """The rows by time, without those that only repeat another."""
    order = np.argsort(seconds, kind="stable")
    if np.any(np.diff(order) < 0):
        readings.notes.append("its rows were not in order of time, and have been sorted")
    twice = np.flatnonzero(np.diff(seconds[order]) == 0)
    first, second = order[twice], order[twice + 1]
    for values in readings.values.values():
        differ = (values[first] != values[second]) & ~(np.isnan(values[first]) & np.isnan(values[second]))
        if differ.any():
            at = int(np.argmax(differ))
            raise InputError(
                f"{readings.where(second[at])}: this time also stands on line {readings.lines[first[at]]}, with other "
                "values. If the clock follows daylight saving, write each time with its offset."
            )
    if twice.size:
        readings.notes.append(f"{twice.size} repeated rows were dropped")
    if len(order) - twice.size < 2:
        raise InputError(f"{readings.name}: all its rows have the same time.")
    return np.delete(order, twice + 1)


def _slots(seconds: IntArray, order: IntArray, readings: Readings) -> tuple[int, IntArray]:
    """The step, and each row's interval. A logger's clock may be off the beat by some seconds."""
    gaps, counts = np.unique(np.round(np.diff(seconds) / 30) * 30, return_counts=True)
    step = int(gaps[counts.argmax()])
    if not 60 <= step <= 3600:
        shown = np.median(np.diff(seconds)) / 60
        raise InputError(
            f"{readings.name}: its rows are {shown:.4g} minutes apart, and steps from 1 to 60 minutes can be read. "
            "Monthly means go into a small YAML file instead."
        )
    slots = np.round((seconds - seconds[0]) / step).astype(np.int64)
    off = np.abs(seconds - seconds[0] - slots * step) > max(0.05 * step, 20)
    if (off := off | np.append(False, np.diff(slots) == 0)).any():
        raise InputError(
            f"{readings.where(order[np.argmax(off)])}: this time is off the file's {step / 60:g}-minute steps."
        )
    if slots[-1] >= min(MAX_INTERVALS, 20 * len(slots) + 10_000):
        at = int(np.argmax(np.diff(slots)))
        before, after = (np.datetime64(int(value), "s") for value in seconds[at : at + 2])
        raise InputError(
            f"{readings.where(order[at + 1])}: there are no rows from {before} to {after}.".replace("T", " ")
        )
    return step, slots


def _with_leap_days(timeline: Timeline, readings: Readings) -> Timeline:
    """Several years may come without their 29 February, which then repeats the day before."""
    rows, per_day = timeline.rows.copy(), DAY // timeline.step
    edges = np.flatnonzero(np.diff(rows < 0, prepend=False, append=False)).reshape(-1, 2)
    for first, end in edges:
        if end - first == per_day <= first and timeline.when(first + per_day // 2)[5:10] == "02-29":
            rows[first:end] = rows[first - per_day : first]
            readings.notes.append(f"{timeline.when(first + per_day // 2)[:10]} is missing, and repeats the day before")
    return replace(timeline, rows=rows)


def _from_new_year(timeline: Timeline) -> Timeline:
    """Whole years on another zone's clock begin some hours off New Year. Those hours move to the other end."""
    start, step, count = timeline.start, timeline.step, len(timeline.rows)
    new_year = start.replace(year=(start + timedelta(days=1)).year, month=1, day=1, hour=0, minute=0, second=0)
    early, years = (new_year - start).total_seconds(), round(count * step / (365.25 * DAY))
    whole = (new_year.replace(year=new_year.year + years) - new_year).total_seconds() == count * step
    if whole and abs(early) < DAY and early % step == 0:
        return replace(timeline, start=new_year, rows=np.roll(timeline.rows, -int(early // step)))
    return timeline
