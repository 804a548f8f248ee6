"""Dates and times as people and loggers write them."""

import re
from collections.abc import Callable, Sequence
from datetime import date, timedelta

import numpy as np

from plantsim.errors import InputError
from plantsim.physics import FloatArray
from plantsim.weather.options import zone_hours
from plantsim.weather.readings import IntArray, Stamps

Where = Callable[[int], str]
COMMON_YEAR, LEAP_YEAR = 2002, 2004  # to lay a typical year on; 2002 is midway between leap years
MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")

_CLOCK = re.compile(
    r"(?<![\d.:])(\d{1,2}):(\d\d)(?::(\d\d(?:[.,]\d*)?))?\s*(?:([ap])\.?m\.?)?\s*(z|utc|gmt|ist|(?:utc|gmt)?[-+][\d:]{1,5})?$"
)
_COMPACT = re.compile(r"(\d{8})[ t:_]?(\d\d)(\d\d)?(\d\d)?(z|[-+][\d:]{2,5})?")
_DOTTED_CLOCK = re.compile(r"(^|\s)(\d{1,2})[.h](\d\d)(?:\.(\d\d))?( ?[ap]m)?$")
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?")
_EXCEL_ZERO = date(1899, 12, 30)


def stamps_of(texts: Sequence[str], where: Where, order: str | None, usual: str | None = None) -> Stamps:
    """`order` is the user's "dmy" or "mdy"; `usual` is the format's, for when the dates do not show it."""
    dates: dict[str, int] = {}
    clocks: dict[str, tuple[int, float]] = {}
    which, seconds, offsets = [], [], []
    for row, text in enumerate(texts):
        try:
            day, clock = _halves(text.strip().lower())
            if clock not in clocks:
                clocks[clock] = _clock(clock)
        except (ValueError, OverflowError):
            raise _unreadable(where(row), text) from None
        which.append(dates.setdefault(day, len(dates)))
        seconds.append(clocks[clock][0])
        offsets.append(clocks[clock][1])
    index = np.array(which)
    first = np.unique(index, return_index=True)[1]
    table = _calendar(list(dates), lambda place: (where(int(first[place])), texts[first[place]]), order, usual)
    zoned = ~np.isnan(offsets)
    if zoned.any() and not zoned.all():
        raise InputError(f"{where(int(np.argmin(zoned)))}: this time has no zone, but others have.")
    year, month, day_of_month = table[index].T
    return Stamps(
        year, month, day_of_month, np.array(seconds), np.array(offsets, dtype=np.int64) if zoned.all() else None
    )


def _unreadable(where: str, text: str) -> InputError:
    return InputError(f'{where}: "{text[:40]}" is no date and time. Write it like 2024-03-31 14:30.')


def _halves(text: str) -> tuple[str, str]:
    """The date's text and the clock's."""
    if len(text) > 60:
        raise ValueError
    if len(text) in (16, 19) and text[4] == "-" and text[10] in " t" and text[13] == ":":
        return text[:10], text[11:]
    if re.fullmatch(r"\d{5}([.,]\d*)?|(9\d{8}|1\d{9})(\d{3})?", text):  # Excel's days, or POSIX time
        value = float(text.replace(",", "."))
        whole = round(value * 86400 if value < 1e5 else value / (1e3 if value > 1e11 else 1) + 25569 * 86400)
        clock = f"{whole // 3600 % 24}:{whole // 60 % 60:02}:{whole % 60:02}{'' if value < 1e5 else 'z'}"
        return (_EXCEL_ZERO + timedelta(days=whole // 86400)).isoformat(), clock
    if compact := _COMPACT.fullmatch(text):
        return compact[1], f"{compact[2]}:{compact[3] or '00'}:{compact[4] or '00'}{compact[5] or ''}"
    if " " in text:
        text = _DOTTED_CLOCK.sub(lambda found: f" {found[2]}:{found[3]}:{found[4] or '00'}{found[5] or ''}", text)
    if clock_found := _CLOCK.search(text):
        return re.sub(r"(?<=\d)t$", "", text[: clock_found.start()].strip(" ,_")), clock_found[0]
    return text, "0:00"  # a spreadsheet drops the time at midnight


def _clock(text: str) -> tuple[int, float]:
    """The second of the day, and the zone's seconds or NaN."""
    found = _CLOCK.fullmatch(text)
    if not found:
        raise ValueError
    hour, minute, second = int(found[1]), int(found[2]), float((found[3] or "0").replace(",", "."))
    if hour > (12 if found[4] else 24) or minute > 59 or second > 60:
        raise ValueError
    if found[4]:
        hour = hour % 12 + 12 * (found[4] == "p")
    return round(hour * 3600 + minute * 60 + second), zone_hours(found[5]) * 3600 if found[5] else np.nan


def _fields(text: str) -> tuple[int, int, int, bool]:
    """Year, month, day, and whether the last two may be the other way round."""
    words = re.findall(r"[a-z]+|\d+", re.sub(r"(?<=\d)(st|nd|rd|th)", "", _WEEKDAY.sub("", text)))
    if len(words) == 1 and len(words[0]) == 8:
        words = [words[0][:4], words[0][4:6], words[0][6:]]
    names = [word for word in words if word.isalpha()]
    if names:
        month, numbers = MONTHS.index(names[0][:3]) + 1, [word for word in words if word is not names[0]]
        day, year = [*numbers, str(COMMON_YEAR)][:2] if len(numbers) == 1 else numbers
        if len(day) == 4:
            day, year = year, day
        return _year(year), month, int(day), False
    first, second, third = [*words, str(COMMON_YEAR)] if len(words) == 2 else words
    if len(first) == 4:
        return int(first), int(second), int(third), False
    return _year(third), int(first), int(second), True


def _year(text: str) -> int:
    return int(text) + (0 if len(text) > 2 else 1900 if int(text) >= 60 else 2000)


def _calendar(
    texts: list[str], origin: Callable[[int], tuple[str, str]], order: str | None, usual: str | None
) -> IntArray:
    """Year, month and day of each distinct date."""
    rows = []
    for place, text in enumerate(texts):
        try:
            rows.append(_fields(text))
            if max(rows[-1]) > 9999:
                raise ValueError
        except ValueError:
            raise _unreadable(*origin(place)) from None
    table = np.array(rows, dtype=np.int64)
    loose = table[:, 3] == 1
    month_first = table[:, :3]
    day_first = np.where(loose[:, None], table[:, [0, 2, 1]], month_first)
    if order is None and not np.array_equal(month_first, day_first):
        breaks = {"mdy": _breaks(month_first), "dmy": _breaks(day_first)}
        order = usual if breaks["mdy"] == breaks["dmy"] else min(breaks, key=breaks.__getitem__)
        if order is None and np.isfinite(breaks["mdy"]):
            where, text = origin(int(np.argmax(loose)))
            raise InputError(
                f'{where}: "{text}" could have the day or the month first, and the other dates do not settle it. '
                'Set "date_order: dmy" or "date_order: mdy" (--date-order).'
            )
    return day_first if order == "dmy" else month_first


def _breaks(table: IntArray) -> float:
    """How often a date is not next to the one before; infinite if one has no such month."""
    if table[:, 1].max() > 12:
        return np.inf
    return float(np.count_nonzero(np.abs(np.diff(table[:, 1] * 31 + table[:, 2])) > 4))


def whole(values: FloatArray, label: str, low: int, high: int, where: Where) -> IntArray:
    wrong = np.flatnonzero(~((values >= low) & (values <= high) & (values == np.round(values))))
    if wrong.size:
        shown = "nothing" if np.isnan(values[wrong[0]]) else f"{values[wrong[0]]:g}"
        raise InputError(
            f"{where(int(wrong[0]))}: {label}: expected a whole number from {low} to {high}, but got {shown}."
        )
    return values.astype(np.int64)


def stamps_of_parts(parts: dict[str, FloatArray], where: Where) -> Stamps:
    """From columns of year, month and day or day of the year, hour (or HHMM) and minute."""
    hour = parts["hour"]
    year = parts.get("year", np.full(len(hour), float(COMMON_YEAR)))
    years = whole(np.where(year < 100, year + np.where(year >= 60, 1900, 2000), year), "year", 1800, 2200, where)
    if "month" in parts and "day" in parts:
        month, day = whole(parts["month"], "month", 1, 12, where), whole(parts["day"], "day", 1, 31, where)
    else:
        dates = (years - 1970).astype("datetime64[Y]") + (
            whole(parts["day_of_year"], "day of the year", 1, 366, where) - 1
        ).astype("timedelta64[D]")
        months = dates.astype("datetime64[M]")
        years, month = np.divmod(months.astype(np.int64), 12)
        years, month, day = years + 1970, month + 1, (dates - months).astype(np.int64) + 1
    return Stamps(years, month, day, seconds_of(hour, parts.get("minute"), where))


def seconds_of(hour: FloatArray, minute: FloatArray | None, where: Where) -> IntArray:
    if minute is not None:
        return whole(hour, "hour", 0, 24, where) * 3600 + whole(minute, "minute", 0, 60, where) * 60
    if (hour > 24).any():
        hours, minutes = np.divmod(whole(hour, "time as HHMM", 0, 2400, where), 100)
        return hours * 3600 + whole(minutes.astype(float), "minute of HHMM", 0, 59, where) * 60
    return whole(np.round(hour * 60), "hour, in minutes", 0, 1440, where) * 60
