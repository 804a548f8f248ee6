"""When each row of a table is: by its date, or by its place in a day, a week or a year that repeats."""

import re
from dataclasses import dataclass, field

import numpy as np

from plantsim.errors import InputError
from plantsim.series.labels import plain, split_label
from plantsim.series.table import MONTH, WEEKDAY, Table
from plantsim.weather.dates import COMMON_YEAR, LEAP_YEAR, MONTHS, stamps_of, whole
from plantsim.weather.options import ZONES, zone_hours
from plantsim.weather.readings import IntArray, Stamps

DAY = 86400
WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
_COUNTED = {  # columns of numbers, by their names
    "year": "year yr",
    "month": "month mon mo month_no",
    "day": "day dy day_of_month",
    "day_of_year": "doy day_of_year",
    "weekday": "weekday day_of_week dow",
    "hour": "hour hr hours hour_of_day hour_of_year hour_of_week hour_ending hour_beginning he hour_no time",
    "minute": "minute min",
    "block": "block time_block block_no slot period interval",
    "date": "date timestamp datetime date_time time_stamp",
    "index": "s_no sr_no sl_no no index id row",
}
_RANGE = re.compile(
    r"(.*\d\d?[:.]\d\d(?::00)?(?: ?[ap]m)?)(?:\s+[-–]\s+|\s*(?:–|to)\s*)\d.*|(\d\d?:\d\d)-\d\d?:\d\d", re.I
)
_CLOCK = re.compile(
    r"\d\d?((:\d\d){1,2}(\.\d+)?|\.\d\d) ?([ap]\.?m\.?)?( ?(z|[-+][\d:]+))?|\d\d? ?[ap]\.?m\.?", re.IGNORECASE
)
_ABBREVIATIONS = {
    "pst": "-8",
    "pdt": "-7",
    "mst": "-7",
    "mdt": "-6",
    "cst": "-6",
    "cdt": "-5",
    "est": "-5",
    "edt": "-4",
}
_ABBREVIATIONS |= {"gmt": "+0", "bst": "+1", "cet": "+1", "cest": "+2"}
_HOURS = re.compile(r"(?<![\d:])(\d\d):?(\d\d) ?hrs?$", re.IGNORECASE)
_MONTH_ONLY = re.compile(
    rf"{MONTH.pattern}\.?([-/ ,']+(\d{{4}}|\d\d))?|(\d{{4}})[-/](\d\d?)|(\d\d?)[-/](\d{{4}})", re.I
)


@dataclass
class When:
    """Whatever the rows say. With a `date`, the weekday and month add nothing."""

    columns: list[int] = field(default_factory=list)  # that it was read from
    date: IntArray | None = None  # days since 1970
    year: IntArray | None = None
    month: IntArray | None = None  # from 0
    weekday: IntArray | None = None  # from Monday
    second: IntArray | None = None  # of the day; or from the start, where hours are counted on
    offset: IntArray | None = None  # s ahead of UTC
    ends: bool = False  # whether the header says that a stamp ends its interval
    starts: bool = False
    slots: bool = False  # whether its times are ranges, each of which ends where another begins
    real_year: bool = True  # whether its dates have their own weekdays


def when_of(table: Table, order: str | None, but: int | None = None) -> When:
    """`but` is the column of values, where the user has named it."""
    when, texts, counted = When(), dict[str, list[str]](), dict[str, int]()
    for column, name in enumerate(table.names):
        shape, key = table.shape_of(column), plain(re.sub(r"\(.*\)|\[.*\]|\.", " ", name))
        part = next((part for part, names in _COUNTED.items() if key in names.split()), None)
        if column != but and shape and re.fullmatch(r"(time_?)?zone|tz|(utc_|gmt_)?offset", key):
            when.columns.append(column)
            when.offset = _offsets(table, column)
            continue
        if column == but or not (shape == "time" or (shape == "number" and part)):
            continue
        when.columns.append(column)
        own = [_HOURS.sub(r"\1:\2", text) if text[-1:] in "sSrR" else text for text in table.texts(column)]
        if len(set(own)) <= len(own) / 6 and re.fullmatch(r"\d{4}-\d\d", own[0]) and re.match(r"fy|year|fin", key):
            continue  # a financial year
        if part and shape == "number" and not (part in ("date", "hour") and re.fullmatch(r"\d{5,}([.,]\d*)?", own[0])):
            counted.setdefault("day_of_year" if part == "date" else part, column)
        elif (kind := _kind_of(own)) not in texts:  # a second is the interval's other end
            texts[kind] = own
        else:
            continue
        when.ends |= bool(re.search(r"end(ing)?\b|^(he|to)$|reading", key.replace("_", " ")))
        when.starts |= bool(re.search("start|begin|^from", key))
        label = f"{name} {table.units[column]}".lower().replace("_", " ")
        if zone := re.search(rf"\b(?:(?:utc|gmt)\s*[-+][\d:.]+|(?:{'|'.join(z for z in ZONES if z != 'z')})\b)", label):
            when.offset = np.full(len(table.rows), round(zone_hours(zone[0].replace(" ", "")) * 3600))
    _read_texts(when, table, texts, order)
    _read_counts(when, table, counted)
    return when


def _offsets(table: Table, column: int) -> IntArray:
    texts, known = table.texts(column), {}
    for row, text in enumerate(texts):
        try:
            if text not in known:
                known[text] = round(zone_hours(_ABBREVIATIONS.get(text.lower(), text)) * 3600)
        except InputError as error:
            raise InputError(f"{table.where(row)}: {table.names[column]}: {error}") from None
        if "/" in text:
            raise InputError(f'{table.where(row)}: rename this column, and set "timezone: {text}" in the plant file.')
    return np.array([known[text] for text in texts])


def _kind_of(texts: list[str]) -> str:
    sample = [_start_of(text) for text in texts[:: len(texts) // 40 + 1] if text]
    if all(_CLOCK.fullmatch(text) for text in sample[:1] + sample[-1:]):
        return "clock"
    if all(_CLOCK.fullmatch(rest) or not rest for rest in (WEEKDAY.sub("", t).strip(" .,") for t in sample)):
        return "weekday"
    return (
        "month"
        if all(map(_MONTH_ONLY.fullmatch, sample))
        and len(set(texts)) <= 240 > len(texts) / 48
        and (len({text[:3] for text in texts}) > 1 or texts[0][0].isdigit())
        and not _has_days(texts)
        else "date"
    )


def _has_days(texts: list[str]) -> bool:
    """ "Jan 01" to "Jan 31" are days, and "Jan 24" alone in its month is a year."""
    return texts[0][0].isalpha() and len({text for text in texts if text[:3] == texts[0][:3]}) > 20


def _start_of(text: str) -> str:
    found = _RANGE.fullmatch(text)
    return (found[1] or found[2]) if found else text


def _clocks(table: Table, texts: list[str]) -> Stamps:
    known = {text: re.sub(r"^(\d\d?)(?= ?[apAP])", r"\1:00", _start_of(text)) for text in set(texts)}
    for row, text in enumerate(texts):
        if not _CLOCK.fullmatch(known[text]):
            raise InputError(f'{table.where(row)}: "{text[:40]}" is no time of day. Write it like 14:30.')
    return stamps_of([f"{COMMON_YEAR}-01-01 {known[text]}" for text in texts], table.where, None)


def _filled_down(texts: list[str]) -> list[str]:
    """A date is often written only in the first row of its day."""
    for row in range(1, len(texts)):
        texts[row] = texts[row] or texts[row - 1]
    return texts


def _read_texts(when: When, table: Table, texts: dict[str, list[str]], order: str | None) -> None:
    if "clock" in texts:
        stamps = _clocks(table, texts["clock"])
        ends = [re.findall(r"(\d\d?)[:.](\d\d)", text) for text in set(texts["clock"])]
        edges = [{(int(own[side][0]) % 24, own[side][1]) for own in ends if len(own) == 2} for side in (0, 1)]
        when.slots = bool(edges[0]) and edges[0] == edges[1]
        when.second, when.offset = stamps.second, when.offset if stamps.offset is None else stamps.offset
    if "date" in texts:
        dates = _filled_down(texts["date"]) if "clock" in texts else texts["date"]
        dates = list(map(_start_of, dates)) if _RANGE.fullmatch(dates[0]) else dates
        if dates[0].rpartition(" ")[2].lower() in _ABBREVIATIONS:
            dates = [f"{a} {_ABBREVIATIONS.get(b.lower(), b)}" for a, _, b in (text.rpartition(" ") for text in dates)]
        stamps = stamps_of(dates, table.where, order)
        when.real_year = not (stamps.year[0] == COMMON_YEAR and not re.search(r"2002|[-/.]02( |$)", dates[0]))
        when.date = _days(table, stamps.year if when.real_year else None, stamps.month, stamps.day)
        if stamps.second.any() or (when.second is None and ":" in dates[0]):
            when.second = stamps.second
        when.offset = when.offset if stamps.offset is None else stamps.offset
    elif "weekday" in texts:
        names = _filled_down(texts["weekday"])
        when.weekday = _looked_up(table, [name[:3].lower() for name in names], WEEKDAYS, "day of the week")
        if any(rests := [WEEKDAY.sub("", name).strip(" .,") for name in names]):
            when.second = _clocks(table, rests).second
    if "month" in texts and when.date is None:
        _read_months(when, table, _filled_down(texts["month"]))


def _looked_up(table: Table, keys: list[str], choices: tuple[str, ...], what: str) -> IntArray:
    if (row := next((row for row, key in enumerate(keys) if key not in choices), None)) is not None:
        raise InputError(f'{table.where(row)}: "{keys[row]}" is no {what}.')
    return np.array([choices.index(key) for key in keys])


def _read_months(when: When, table: Table, texts: list[str]) -> None:
    numbers = [sorted(re.findall(r"\d+", text), key=len) for text in texts]
    if texts[0][0].isalpha():
        when.month = _looked_up(table, [text[:3].lower() for text in texts], MONTHS, "month")
    else:
        when.month = (
            whole(np.array([float(own[0]) if own else np.nan for own in numbers]), "month", 1, 12, table.where) - 1
        )
    if all(numbers):
        when.year = np.array([int(own[-1]) + 2000 * (len(own[-1]) < 4) for own in numbers])


def _days(table: Table, year: IntArray | None, month: IntArray, day: IntArray) -> IntArray:
    if year is None:
        year = np.full(len(day), LEAP_YEAR if ((month == 2) & (day == 29)).any() else COMMON_YEAR)
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    dates = months.astype("datetime64[D]") + (day - 1)
    if (wrong := (month < 1) | (month > 12) | (dates.astype("datetime64[M]") != months)).any():
        row = int(np.argmax(wrong))
        raise InputError(f"{table.where(row)}: there is no day {day[row]} in month {month[row]} of {year[row]}.")
    return np.asarray(dates.astype(np.int64))


def _read_counts(when: When, table: Table, columns: dict[str, int]) -> None:
    def counts(part: str, low: int, high: int) -> IntArray:
        return whole(table.numbers(columns[part]), table.names[columns[part]], low, high, table.where)

    if when.date is None:
        if "year" in columns:
            when.year = (year := counts("year", 0, 2200)) + 2000 * (year < 100)
        if "month" in columns and when.month is None:
            when.month = counts("month", 1, 12) - 1
        day = next((part for part in ("day_of_year", "day", "weekday") if part in columns), None)
        if day == "day" and when.month is not None:
            when.date = _days(table, when.year, when.month + 1, counts("day", 1, 31))
        elif day and when.weekday is None:
            _read_day_numbers(when, table, counts(day, 0, 366), columns[day])
        when.real_year = when.year is not None
    if when.second is not None:
        return
    if "hour" in columns:
        hours = table.numbers(columns["hour"])
        if "minute" in columns:
            hours = hours + counts("minute", 0, 60) / 60
        elif np.nanmax(hours) <= 1 and len(hours) > 2:  # a spreadsheet's share of the day
            hours = hours * 24
        elif 100 <= np.nanmax(hours) <= 2400 and not (hours % 100 % 5).any():  # HHMM
            hours = hours // 100 + hours % 100 / 60
        when.second = whole(np.round(hours * 60), "hour, in minutes", 0, 60 * 10**6, table.where) * 60
    elif "block" in columns:
        blocks = counts("block", 0, 10**6)
        if (count := int(np.ptp(blocks)) + 1) in (24, 48, 96, 288):
            when.second = (blocks - blocks.min()) * (DAY // count)


def _read_day_numbers(when: When, table: Table, days: IntArray, column: int) -> None:
    if days.max() > 31:
        year = (
            when.year if when.year is not None else np.full(len(days), LEAP_YEAR if days.max() == 366 else COMMON_YEAR)
        )
        when.date = _days(table, year, np.ones_like(days), np.ones_like(days)) + days - (days.min() > 0)
    elif days.max() > days.min():
        raise InputError(
            f'{table.where(0)}: the numbers under "{split_label(table.names[column])[0]}" do not say which day is '
            "which. Write dates, or names such as Mon."
        )
