"""Any table with a header row: a logger's, and the body of most other formats."""

import re
from collections.abc import Mapping

import numpy as np

from plantsim.errors import InputError
from plantsim.physics import FloatArray
from plantsim.textfiles import Row
from plantsim.weather.dates import Where, seconds_of, stamps_of, stamps_of_parts
from plantsim.weather.formats.names import check_chosen, is_meteonorm, is_open_meteo, recognise, split_name
from plantsim.weather.options import QUANTITIES, ZONES, Options, zone_hours
from plantsim.weather.readings import IntArray, Readings, Stamps
from plantsim.weather.sheet import Sheet, cells
from plantsim.weather.values import LIGHT


def find_header(sheet: Sheet, options: Options) -> int:
    """The place in `sheet.head` of the row that names the most columns that we know."""
    counts = [len(recognise(row.cells, options.columns)[0]) if _has_words(row) else 0 for row in sheet.head[:150]]
    if max(counts) < 2:
        raise InputError(
            f"{sheet.name}: this is no weather format that plantsim knows, and no row names its columns. A table "
            "needs a time column and names such as DNI, GHI and Temperature; other names are set with columns."
        )
    return counts.index(max(counts))


def _has_words(row: Row) -> bool:
    return len(row.cells) > 1 and any(cell[:1].isalpha() for cell in row.cells)


def _is_data(row: Row) -> bool:
    return sum(bool(re.match(r"[-+]?[.,]?\d", cell)) for cell in row.cells) >= 2


def read_table(sheet: Sheet, place: int, options: Options, name: str, date_order: str | None = None) -> Readings:
    """The rows under the header at `place`, without site or zone unless a time column's name gives one."""
    header = sheet.head[place]
    below = sheet.head[place + 1 : place + 4]
    unit_rows = below[: next((i for i, row in enumerate(below) if _is_data(row)), len(below))]
    names = list(header.cells)
    columns, notes = recognise(names, options.columns)
    check_chosen(names, options.columns, columns, f"{sheet.name}:{header.line}")
    if (
        not {"time", "date"} & set(columns)
        and "hour" not in columns
        and (not names[0] or "unnamed" in names[0].lower())
    ):
        columns["time"] = 0  # a pandas index
    units = {q: " ".join([split_name(names[c])[1], *cells(unit_rows[:1], c)]).lower() for q, c in columns.items()}
    labels = {quantity: names[column] or "time" for quantity, column in columns.items()}
    last_line = (unit_rows[-1] if unit_rows else header).line
    lines, numbers, texts = read_columns(sheet, last_line, columns, labels, header)

    def where(row: int) -> str:
        return f"{sheet.name}:{lines[row]}"

    stamps = _stamps(sheet, numbers, texts, where, options.date_order, date_order, f"{sheet.name}:{header.line}")
    readings = Readings(sheet.name, name, stamps, lines, {q: v for q, v in numbers.items() if q in QUANTITIES}, units)
    readings.notes += notes
    if is_meteonorm(names):
        readings.format, readings.meaning = "Meteonorm", "end"
    elif is_open_meteo(names):  # irradiance is the mean of the preceding interval, unless its name says otherwise
        instants = any("instant" in labels.get(quantity, "").lower() for quantity in LIGHT)
        readings.format, readings.meaning = "Open-Meteo", "middle" if instants else "end"
    _read_time_label(readings, " ".join(labels.get(part, "") for part in ("time", "date", "hour")).lower())
    if "hour" in numbers and "minute" not in numbers and np.all(stamps.second % 3600 == 0):
        readings.meaning = "end" if stamps.second.max() == 86400 else "start"  # hours are counted, not instants
    return readings


def _read_time_label(readings: Readings, label: str) -> None:
    if zone := re.search(r"(?:utc|gmt)\s*[-+][\d:.]+", label):
        readings.stamp_zone = zone_hours(zone[0])
    elif words := [word for word in re.findall(r"[a-z]{3,}", label) if word in ZONES]:
        readings.stamp_zone = ZONES[words[0]]
    for meaning in ("start", "end"):
        if re.search(rf"period.?{meaning}|{meaning}.?time", label):
            readings.meaning = meaning


def read_columns(
    sheet: Sheet, after_line: int, columns: Mapping[str, int], labels: Mapping[str, str], header: Row | None = None
) -> tuple[IntArray, dict[str, FloatArray], dict[str, list[str]]]:
    """Each row's line, the columns of numbers, and the columns of dates and times as text."""
    lines: list[int] = []
    texts: dict[str, list[str]] = {quantity: [] for quantity in ("date", "time") if quantity in columns}
    numbers: dict[str, list[FloatArray]] = {quantity: [] for quantity in columns if quantity not in texts}
    ended: Row | None = None
    for piece in sheet.pieces(after_line):
        rows = []
        for row in piece:
            if row.cells[0][:1].isdigit() or _is_data(row):
                if ended and len(row.cells) > 2:
                    raise InputError(f'{sheet.name}:{ended.line}: "{ended.cells[0][:40]}" stands among the data rows.')
                if not ended:
                    rows.append(row)
            elif not (header and row.cells == header.cells):  # joined files repeat it
                ended = ended or row  # notes under the table
        if header and (long := next((row for row in rows if len(row.cells) > len(header.cells) + 1), None)):
            raise InputError(
                f"{sheet.name}:{long.line}: {len(long.cells)} values stand under {len(header.cells)} names. "
                "If commas separate the columns, write decimal points."
            )
        lines += [row.line for row in rows]
        for quantity, column in texts.items():
            column += cells(rows, columns[quantity])
        for quantity, parts in numbers.items():
            parts.append(sheet.numbers(rows, cells(rows, columns[quantity]), labels[quantity]))
    if not lines:
        raise InputError(f"{sheet.name}: there are no rows of data under line {after_line}.")
    return np.array(lines), {quantity: np.concatenate(parts) for quantity, parts in numbers.items()}, texts


def _stamps(
    sheet: Sheet,
    numbers: dict[str, FloatArray],
    texts: dict[str, list[str]],
    where: Where,
    order: str | None,
    usual: str | None,
    header: str,
) -> Stamps:
    has_parts = {"month", "day"} <= set(numbers) or "day_of_year" in numbers
    times, dates = texts.get("time"), texts.get("date")
    if times and all(re.fullmatch(r"\d{1,4}|\d{1,2}[.,]\d+", text) for text in times[:50]) and (dates or has_parts):
        clock = sheet.numbers([Row(0, [])] * len(times), times, "time")
        numbers["hour"], times = clock * 24 if 0 < np.nanmax(clock) <= 1 and len(times) > 2 else clock, None
    if times and len(times[0]) > 11:
        return stamps_of(times, where, order, usual)
    if times and dates:
        days = [re.sub(r"[ T]0?0:00(:00)?$", "", text) for text in dates]
        if re.fullmatch(r"\d{5}", days[0]):  # Excel's count of days
            return stamps_of(days, where, None)._replace(second=_clocks(times, where))
        return stamps_of([f"{day} {time}" for day, time in zip(days, times, strict=True)], where, order, usual)
    if has_parts and (times or "hour" in numbers):
        stamps = stamps_of_parts({"hour": np.zeros(len(times or ()))} | numbers, where)
        return stamps._replace(second=_clocks(times, where)) if times and "hour" not in numbers else stamps
    if dates and "hour" in numbers:
        return stamps_of(dates, where, order, usual)._replace(
            second=seconds_of(numbers["hour"], numbers.get("minute"), where)
        )
    if column := times or dates:
        return stamps_of(column, where, order, usual)
    raise InputError(
        f"{header}: no column gives the time. Expected one named Time or Timestamp, or Year, Month, Day and Hour. "
        'Another name is set with "columns: {time: NAME}". Daily data cannot be read.'
    )


def _clocks(times: list[str], where: Where) -> IntArray:
    return stamps_of([f"2002-01-01 {time}" for time in times], where, None).second
