"""A series as it was read, and how it is laid on the calendar of a run."""

from dataclasses import dataclass, field
from datetime import datetime
from math import gcd
from typing import NamedTuple

import numpy as np

from plantsim.errors import InputError
from plantsim.physics import FloatArray
from plantsim.series.clock import moment
from plantsim.series.stamps import DAY
from plantsim.weather.readings import IntArray

WEEK = 7 * DAY
WEEKLY = 0.06  # of a year's day-to-day variance: more than this between weekdays is a pattern. Chance gives 0.016
MONTH_LENGTHS = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
MOST_WEEKS = 5  # that repeat


class Laid(NamedTuple):
    times: FloatArray  # s of the run at which it changes, from zero
    values: FloatArray
    notes: tuple[str, ...] = ()

    def at(self, times: FloatArray) -> FloatArray:
        return self.values[np.searchsorted(self.times, times, side="right") - 1]

    def means(self, time: FloatArray, duration: FloatArray | float) -> FloatArray:
        """The exact mean over each span."""
        edges = np.append(self.times, max(float(np.max(time + duration)), self.times[-1]) + 1.0)
        integral = np.append(0.0, np.cumsum(self.values * np.diff(edges)))
        means = (np.interp(time + duration, edges, integral) - np.interp(time, edges, integral)) / duration
        within = np.searchsorted(edges, time, side="right") >= np.searchsorted(edges, time + duration)
        return np.where(within, self.at(time), means)  # which is free of rounding


@dataclass(frozen=True)
class Series:
    """`values` are in `unit`, and run in even steps from `start`, unless they are by month."""

    name: str
    column: str
    written_unit: str
    unit: str  # SI
    values: FloatArray  # with `by_month`: twelve rows, each a day or a week from Monday
    step: int
    start: int = 4 * DAY  # s since 1970, whose first Monday this is
    zone: int | None = None
    dated: bool = False
    real_year: bool = False
    by_month: bool = False
    amounts: bool = False  # whether the file gave each interval's total. A month's is then still one
    year: int | None = None  # that the user chose
    currency: str | None = None
    notes: tuple[str, ...] = field(default=())

    @property
    def span(self) -> int:
        return self.values.shape[-1] * self.step

    @property
    def rates(self) -> FloatArray:
        """Its values with no amounts among them, in a common year."""
        monthly = self.by_month and self.amounts and self.span == self.step
        return self.values / (MONTH_LENGTHS[:, None] * DAY) if monthly else self.values

    @property
    def peak(self) -> float:
        return float(self.rates.max())

    @property
    def repeats(self) -> bool:
        return self.span == DAY or (self.span % WEEK == 0 and self.span <= MOST_WEEKS * WEEK)

    def laid(self, start: datetime, seconds: float) -> Laid:
        """`start` is in the site's standard time."""
        offset = start.utcoffset()
        local = round(offset.total_seconds()) if offset else 0
        zero = int(np.datetime64(start.replace(tzinfo=None), "s").astype(np.int64))
        first, notes = self.start + (0 if self.zone is None else local - self.zone), []
        if self.zone and abs(self.zone - local) > 3600:
            notes.append(
                f"its stamps are in UTC{self.zone / 3600:+g}, and are moved to the site's UTC{local / 3600:+g}"
            )
        grain = gcd(self.step, DAY, first % DAY)
        days = np.arange(zero // DAY, -int(-(zero + seconds) // DAY))
        clock = (days[:, None] * DAY + np.arange(0, DAY, grain)).reshape(-1)
        if self.by_month:
            months = np.repeat(months_of(days), DAY // grain)
            values = self.values[months.astype(np.int64) % 12, (clock - first) % self.span // self.step]
            values = values / (length_of(months) * DAY) if self.amounts and self.span == self.step else values
        elif self.repeats:
            values = self.values[(clock - first) % self.span // self.step]
            notes += [f"its {self.span // WEEK} weeks repeat all year"] * (self.span > WEEK and seconds > self.span)
        else:
            values = self._by_date(first, grain, days, notes).reshape(-1)
        inside = (clock + grain > zero) & (clock < zero + seconds)
        clock, values = clock[inside], values[inside]
        if np.isnan(values).any():
            raise InputError(
                f"{self.name}: it runs from {moment(first)} to {moment(first + self.span)}, and has nothing for "
                f"{moment(clock[np.isnan(values).argmax()])[5:]} of the weather's year. Give a whole year, or one day "
                "or week to repeat."
            )
        changes = np.diff(values, prepend=np.nan) != 0
        return Laid(np.maximum(clock[changes] - zero, 0).astype(float), values[changes], tuple(notes))

    def long_intervals(self, start: datetime, seconds: float) -> FloatArray | None:
        """Where it gives the totals of whole days or months: their edges around the run, in seconds from its start."""
        if not self.amounts or self.step < DAY:
            return None
        zero = np.datetime64(start.replace(tzinfo=None), "s")
        unit = "M" if self.by_month and self.span == self.step else "D"
        first, last = (time.astype(f"datetime64[{unit}]") for time in (zero, zero + int(seconds)))
        edges = (np.arange(first, last + 2) - zero).astype("timedelta64[s]").astype(float)
        return edges if self.step == DAY else np.arange(edges[0], edges[-1] + self.step, self.step)

    def _by_date(self, first: int, grain: int, days: IntArray, notes: list[str]) -> FloatArray:
        """A row for each of the run's days; NaN where the file has none."""
        own = np.arange(first // DAY, -(-(first + self.span) // DAY))
        places = (own[:, None] * DAY + np.arange(0, DAY, grain) - first) // self.step
        table = np.where((places >= 0) & (places < len(self.values)), self.values.take(places, mode="clip"), np.nan)
        weekly = self.real_year and _follows_the_week(table)
        if self.span >= 365 * DAY:  # a first and last day that are cut make each other whole
            apart = 364 if weekly else 365 + (self.span >= 366 * DAY and _leap_day_in(own[:366]))
            for row, other in ((0, min(apart, len(own) - 1)), (-1, max(len(own) - 1 - apart, 0))):
                table[row] = np.where(np.isnan(table[row]), table[other], table[row])
        if self.year is None and self.real_year and own[0] <= days[0] and days[-1] <= own[-1]:
            return table[days - own[0]]
        source = self._same_dates(own[int(first % DAY > DAY / 2 and self.span >= 365 * DAY) :], days, notes)
        if weekly and (days - source)[source >= own[0]].any():
            source = np.where(source >= own[0], _same_weekdays(source, days, own[~np.isnan(table).any(axis=1)]), source)
            notes.append("its days are moved by up to six, within their months, to keep their days of the week")
        return np.where((source >= own[0])[:, None], table.take(source - own[0], axis=0, mode="clip"), np.nan)

    def _same_dates(self, own: IntArray, days: IntArray, notes: list[str]) -> IntArray:
        """The file's day of the same date as each of the run's, or one before its first."""
        years, start = max(self.span // (365 * DAY), 1), own[0]
        if self.year is not None:
            chosen = own[_years_of(own) == self.year]
            if not len(chosen) or own[-1] - chosen[0] < 364:
                raise InputError(
                    f"{self.name}: no twelve months of it begin in {self.year}. It runs from "
                    f"{moment(self.start)} to {moment(self.start + self.span)}."
                )
            years, start = 1, chosen[0]
        elif self.span > (len(days) + 31) * DAY and self.span > 396 * DAY:
            used = "twelve months are" if len(days) <= 366 else f"{min(years, round(len(days) / 365))} years are"
            notes.append(f"it is longer than the weather, and its first {used} used. To choose, set year")
        turn = (days - days[0]) * 4 // 1461 % years
        month = months_of(days).astype(np.int64) % 12
        day = days - months_of(days).astype("datetime64[D]").astype(np.int64)

        def in_year(year: IntArray) -> IntArray:
            months = ((year - 1970) * 12 + month).astype("datetime64[M]")  # 29 February repeats the 28th
            return np.asarray(months.astype("datetime64[D]").astype(np.int64) + np.minimum(day, length_of(months) - 1))

        base = np.full(len(days), _years_of(np.array([start]))[0])
        source = in_year(base + (in_year(base) < start) + turn)
        return np.where(source <= own[-1], source, np.where(self.span >= 52 * WEEK, own[-1], own[0] - 1))


def months_of(days: IntArray) -> np.ndarray:
    return days.astype("datetime64[D]").astype("datetime64[M]")


def length_of(months: np.ndarray) -> IntArray:
    return np.asarray(((months + 1).astype("datetime64[D]") - months.astype("datetime64[D]")).astype(np.int64))


def _years_of(days: IntArray) -> IntArray:
    return np.asarray(months_of(days).astype(np.int64) // 12 + 1970)


def _leap_day_in(days: IntArray) -> bool:
    months = months_of(days)
    return bool(((length_of(months) == 29) & (months_of(days + 1) != months)).any())


def _follows_the_week(table: FloatArray) -> bool:
    """Whether the days of the week explain enough of how each day differs from the seven around it."""
    table = table[~np.isnan(table).any(axis=1)]
    if len(table) < 21:
        return True
    sums = np.cumsum(np.vstack([0.0 * table[:1], table]), axis=0)
    apart = table[3:-3] - (sums[7:] - sums[:-7]) / 7
    between = sum(len(apart[day::7]) * float((apart[day::7].mean(axis=0) ** 2).sum()) for day in range(7))
    whole = float((apart**2).sum())
    return whole > 1e-12 * float((table**2).sum()) and between > min(WEEKLY * 365 / len(table), 0.5) * whole


def _same_weekdays(source: IntArray, days: IntArray, whole: IntArray) -> IntArray:
    """The nearest day with the run's weekday, in the same month where the file has one."""
    nearest = source + (days - source + 3) % 7 - 3
    other = nearest - 7 * np.sign(nearest - source)
    has_nearest, has_other = np.isin(nearest, whole), np.isin(other, whole)
    stays = has_nearest & ((months_of(nearest) == months_of(source)) | ~has_other)
    return np.where(stays, nearest, np.where(has_other, other, source))
