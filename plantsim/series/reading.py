"""The way in for a series: from a file's rows to even steps with no gaps."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from plantsim.errors import InputError
from plantsim.physics import FloatArray
from plantsim.series.calendar import MONTH_LENGTHS, WEEK, Series, length_of, months_of
from plantsim.series.clock import HOUR, PLACES, Slots, even_steps, meaning_of, moment, slots_of
from plantsim.series.labels import plain
from plantsim.series.stamps import DAY, WEEKDAYS, When, when_of
from plantsim.series.table import Table, open_table
from plantsim.series.values import FLAG, Kind, column_of, named_column, values_of
from plantsim.weather.dates import COMMON_YEAR, LEAP_YEAR, MONTHS
from plantsim.weather.options import zone_hours
from plantsim.weather.readings import IntArray

STEP_CHANGE = 12  # gaps in a row, each after one value
MONDAY = 4 * DAY  # the first of 1970


@dataclass(frozen=True)
class Settings:
    column: str | None = None
    unit: str | None = None
    sheet: str | None = None
    stamps: str | None = None
    date_order: str | None = None
    timezone: str | None = None
    longest_gap: float = 6.0 * HOUR
    year: int | None = None


def read_series(path: Path, kind: Kind, settings: Settings) -> Series:
    """Raises InputError."""
    try:
        status = path.stat()
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}.") from None
    return _read(path, (status.st_mtime_ns, status.st_ctime_ns, status.st_size), kind, settings)


@lru_cache(maxsize=32)
def _read(path: Path, version: tuple[int, ...], kind: Kind, settings: Settings) -> Series:
    table = open_table(path, settings.sheet)
    column = None if settings.column is None else named_column(table, settings.column)
    when = _when(table, settings.date_order, column)
    column = column_of(table, kind, when.columns) if column is None else column
    values, scale, written = values_of(table, column, kind, settings.unit)
    placed = _Placing(table, values, settings, scale.unit == FLAG, scale.amounts).of(when)
    if settings.year is not None and not (placed.get("real_year") or placed.get("by_month")):
        raise InputError(f"{table.name}: its rows have no years to choose from. Leave out year.")
    if scale.amounts and placed.get("by_month") and re.search("daily|per_day|a_day", plain(table.names[column])):
        placed["values"] = placed["values"] * (MONTH_LENGTHS[:, None] if placed["step"] == DAY else 1)
        table.notes.append(f"{table.names[column]} is taken as the amount of each day")
    if scale.amounts and not (placed.get("by_month") and placed["values"].shape[1] == 1):
        placed["values"] = placed["values"] / placed["step"]
    placed["values"].flags.writeable = False
    about = table.name, table.names[column], written, scale.unit
    notes = tuple(table.notes)
    return Series(*about, **placed, amounts=scale.amounts, year=settings.year, currency=scale.currency, notes=notes)


def _when(table: Table, order: str | None, column: int | None) -> When:
    """Where the dates could have either order, one day is the same in both, and twelve firsts are months."""
    if order is None and len(table.rows) <= 1441:
        try:
            either = [when_of(table, own, column) for own in ("dmy", "mdy")]
        except InputError:
            either = []
        for when in either:
            if when.date is not None and (
                _is_monthly(when) or (len(set(when.date[:-1])) == 1 and np.ptp(when.date) <= 1)
            ):
                return when
        dates = [when.date for when in either if when.date is not None]
        if dates and (dates[0] != dates[1]).any() and all(np.abs(np.diff(own)).max() > 7 for own in dates):
            raise InputError(
                f"{table.where(int(np.argmax(dates[0] != dates[1])))}: this date could have the day or the month "
                'first, and the others do not settle it. Set "date_order: dmy" or "date_order: mdy".'
            )
    return when_of(table, order, column)


def _is_monthly(when: When) -> bool:
    if when.date is None or len(when.date) < 12 or (when.second is not None and np.ptp(when.second)):
        return False
    return len(np.unique(months_of(when.date))) == len(when.date)


def _uneven(second: IntArray) -> bool:
    return len(set(np.diff(np.sort(second % DAY), append=(second % DAY).min() + DAY))) > 1


@dataclass
class _Placing:
    """Gives the fields of a `Series` that say when its values hold."""

    table: Table
    values: FloatArray
    settings: Settings
    flags: bool
    amounts: bool

    def of(self, when: When) -> dict[str, Any]:
        if when.date is not None and _is_monthly(when):
            ends = self.settings.stamps == "end" or (when.ends and not self.settings.stamps)
            months = months_of(when.date - 15 * ends).astype(np.int64)
            if not self.settings.stamps and (ends or (months_of(when.date - 1) == months_of(when.date)).any()):
                which = "that mostly lies before" if ends else "of"
                self.table.notes.append(f"each row is taken as the month {which} its date. To change that, set stamps")
            when = When(month=months % 12, year=months // 12 + 1970)
        if when.date is not None:
            return self._dated(slots_of(self.table, when, self.settings.stamps, self.settings.timezone))
        if when.month is None and when.weekday is None:
            when = self._counted(when)
        return self.of(when) if when.date is not None else self._repeating(when)

    def _counted(self, when: When) -> When:
        """Rows with no day count on from Monday, or from 1 January."""
        count, second = len(self.values), when.second
        if second is None:
            if count - 1 in (12, 24, 168, 8760, 8784) and np.isclose(
                self.values[:-1].sum(), self.values[-1], rtol=1e-4
            ):
                self.table.notes.append(f"line {self.table.rows.pop().line}: a row of totals is left out")
                self.values, count = self.values[:-1], count - 1
            if count == 12:
                self.table.notes.append("its twelve rows are taken as the months from January")
                return When(month=np.arange(12))
            spans = [DAY] * (count == 24) + [WEEK] * (count == 168) + [count * DAY] * (count in (365, 366))
            spans += [hours * HOUR for hours in (8760, 8784) if count % hours == 0 == HOUR % (count // hours)]
            if not spans:
                raise InputError(
                    f"{self.table.name}: it has {count} rows and no times. Add a column of times, or give 24 rows for "
                    "a day, 168 for a week from Monday, 12 for the months, or a year of days, hours or parts of hours."
                )
            second = np.arange(count) * (spans[0] // count)
        elif not (when.slots and count < 24) and (turns := np.diff(second) < -DAY // 3).sum() > 1:
            second = second + DAY * np.append(0, np.cumsum(turns))
        if np.ptp(second) <= DAY:
            return replace(when, second=second)
        if np.ptp(second) <= WEEK:
            return replace(when, weekday=np.zeros(count, np.int64), second=second)
        leap = np.ptp(second) + np.median(np.diff(second)) >= 366 * DAY
        year = np.datetime64(str(LEAP_YEAR if leap else COMMON_YEAR), "D")
        return replace(when, date=year.astype(np.int64) + second // DAY, second=second % DAY, real_year=False)

    def _dated(self, slots: Slots) -> dict[str, Any]:
        self.table.notes += slots.notes
        step, count = slots.step, int(slots.slots.max()) + 1
        if slots.step < 60:
            raise InputError(f"{self.table.name}: its rows are {step} s apart, and the shortest step is 1 min.")
        values = self._in_slots(self.values, slots.slots, count)
        held = np.unique(slots.slots)
        apart = (
            np.convolve(np.diff(held) > 1, np.ones(STEP_CHANGE), "valid") if len(held) > STEP_CHANGE else np.zeros(1)
        )
        if apart.max() == STEP_CHANGE:
            row = int(np.argmax(slots.slots == held[apart.argmax() + 1]))
            raise InputError(
                f"{self.table.where(row)}: from here its rows are further apart than its usual {step / 60:g} min. "
                "Give the whole file one step."
            )
        if (count - 1) * step in (DAY, WEEK) and step < DAY:
            self.table.notes.append("its last row begins the next day, and is left out")
            values = values[:-1]
        days = (slots.start + np.arange(len(values)) * step) // DAY
        leap_day = (length_of(months_of(days)) == 29) & (months_of(days + 1) != months_of(days))
        for day in np.unique(days[leap_day & (days > days[0] + 1)]):
            if DAY % step == 0 and np.isnan(values[own := np.flatnonzero(days == day)]).all():
                values[own] = values[own - DAY // step]
                self.table.notes.append(f"{moment(day * DAY)[:10]} is missing, and repeats the day before")
        values = self._filled(values, step, slots.slots, lambda place: moment(slots.start + place * step))
        clock = {key: getattr(slots, key) for key in ("step", "start", "zone", "real_year")}
        return {"values": values, "dated": True, **clock}

    def _repeating(self, when: When) -> dict[str, Any]:
        """A day or a week, perhaps one for each month."""
        settings, rows = self.settings, len(self.values)
        period, second = DAY if when.weekday is None else WEEK, when.second
        step, shift = DAY, 0
        if when.slots and when.month is when.weekday is None and second is not None and _uneven(second):
            return self._slots(when)
        if second is not None:
            step = even_steps(self.table, second if np.ptp(second) else second + np.arange(rows) * DAY)[0]
            if DAY % step or step < 60:
                raise InputError(f"{self.table.name}: its steps of {step / 60:g} min do not fill a day evenly.")
            begins = int(second[0] if second[0] <= step else second.min())
            stamps = settings.stamps or meaning_of(begins, step, DAY, when)
            if stamps != "start" and not (settings.stamps or when.ends):
                self.table.notes.append(
                    f"each time is taken as the {stamps} of its interval. To change that, set stamps"
                )
            if stamps == "end" and when.weekday is not None and second.max() < DAY:  # 00:00 under the day that it ends
                second = np.where((second == 0) & np.append(False, np.diff(when.weekday) == 0), DAY, second)
            second = second - round(PLACES[stamps] * step)
            shift = int(second[0]) % step
        times = (0 if second is None else second) + (0 if when.weekday is None else when.weekday * DAY)
        count, keep = period // step, np.ones(rows, bool)
        if when.month is None and rows == count + 1 and np.ptp(times) == period:
            self.table.notes.append("its last row begins the next day, and is left out")
            keep[-1] = False
        if when.month is not None and when.year is not None:
            keep = self._twelve_months(when.year * 12 + when.month)
        slots = np.round((times - shift) / step).astype(np.int64) % count + (
            0 if when.month is None else when.month * count
        )

        def label(place: int) -> str:
            month, (day, clock) = MONTHS[place // count % 12], divmod(place % count * step + shift, DAY)
            words = [month.title()] * (when.month is not None) + [WEEKDAYS[day % 7].title()] * (period == WEEK)
            return " ".join(words + [moment(clock)[11:]] * (step < DAY))

        values = self._in_slots(self.values, np.where(keep, slots, -1), count * (1 if when.month is None else 12))
        values = self._filled(values, step if count > 1 else 28 * DAY, slots, label)
        zone = None if when.offset is None else int(when.offset[0])
        if settings.timezone and zone is None:
            zone = round(zone_hours(settings.timezone) * HOUR)
        shaped = values if when.month is None else values.reshape(12, count)
        return {
            "values": shaped,
            "step": step,
            "start": MONDAY + shift,
            "zone": zone,
            "by_month": when.month is not None,
        }

    def _slots(self, when: When) -> dict[str, Any]:
        """A day in slots of any lengths, as a tariff is."""
        assert when.second is not None
        order = np.argsort(begins := when.second % DAY)
        step = int(np.gcd.reduce([*begins, DAY]))
        place = order[np.searchsorted(begins[order], np.arange(0, DAY, step), side="right") - 1]
        if np.isnan(self.values).any():
            raise InputError(f"{self.table.where(int(np.isnan(self.values).argmax()))}: this slot has no value.")
        values = self.values / np.bincount(place) if self.amounts else self.values
        return {"values": values[place], "step": step, "start": MONDAY}

    def _twelve_months(self, months: IntArray) -> np.ndarray:
        year, first = self.settings.year, months.min()
        if year is not None:
            first = max(first, year * 12)
            if first // 12 != year or first + 11 > months.max():
                raise InputError(f"{self.table.name}: no twelve months of it begin in {year}.")
        elif len(np.unique(months)) <= 12:
            return np.ones(len(months), bool)
        else:
            self.table.notes.append("its first twelve months are used. To choose others, set year")
        return np.asarray((months >= first) & (months < first + 12))

    def _in_slots(self, values: FloatArray, slots: IntArray, count: int) -> FloatArray:
        laid, rows = np.full(count, np.nan), np.flatnonzero((slots >= 0) & ~np.isnan(values))
        laid[slots[rows[::-1]]] = values[rows[::-1]]
        if (differ := rows[laid[slots[rows]] != values[rows]]).size:
            earlier = self.table.rows[int(np.argmax(slots == slots[differ[0]]))].line
            raise InputError(
                f"{self.table.where(int(differ[0]))}: this time also stands on line {earlier}, with another value. "
                "If the clock follows daylight saving, write each time with its offset."
            )
        if repeated := len(rows) - len(np.unique(slots[rows])):
            self.table.notes.append(f"{repeated} repeated rows are left out")
        return laid

    def _filled(self, values: FloatArray, step: int, slots: IntArray, label: Callable[[int], str]) -> FloatArray:
        missing = np.isnan(values)
        if not missing.any():
            return values
        runs = np.flatnonzero(np.diff(missing, prepend=False, append=False)).reshape(-1, 2)
        for first, end in runs[(np.diff(runs)[:, 0] * step > self.settings.longest_gap) | missing.all()][:1]:
            row = int(np.argmin(np.where(slots >= first, slots, slots.max() + first - slots + 1)))
            span = label(first) if end - first == 1 else f"{label(first)} to {label(end - 1)}"
            raise InputError(
                f"{self.table.where(row)}: there is no value for {span}. Gaps of up to "
                f"{self.settings.longest_gap / HOUR:g} h are filled. Mend the file, or raise longest_gap."
            )
        known = np.flatnonzero(~missing)
        filled = np.interp(np.arange(len(values)), known, values[known])
        count = int(missing.sum())
        self.table.notes.append(
            f"{count:,} missing value{'s, the first' if count > 1 else ','} at {label(runs[0, 0])}, "
            f"{'are' if count > 1 else 'is'} filled in from the neighbours"
        )
        return np.round(filled) if self.flags else filled
