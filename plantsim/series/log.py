"""A logger's file: many columns, in rows that keep their own times. Nothing is held across a gap."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path

import numpy as np

from plantsim import units
from plantsim.errors import InputError
from plantsim.physics import FloatArray
from plantsim.series.clock import PLACES, standard_seconds
from plantsim.series.labels import plain, split_label, unit_in
from plantsim.series.stamps import DAY, when_of
from plantsim.series.table import Table, open_table
from plantsim.series.values import named_column
from plantsim.weather.readings import IntArray

# Of a missing value
CODES = (-99.0, -99.9, -999.0, -999.9, -6999.0, -7999.0, -9900.0, -9999.0, 9999.0, 99999.0)
LONGER = 1.5  # times the usual step, past which a span holds a gap


@dataclass
class Log:
    table: Table
    seconds: IntArray  # POSIX, of each row's start
    rows: IntArray  # of the table, in order of time
    offset: int  # s by which the file's own standard time is ahead of UTC
    names: dict[str, int]  # ours, as the header or the user's mapping gives them, and their columns
    step: int | None = None  # where most rows are evenly spaced
    read: set[int] = field(default_factory=set)

    def __len__(self) -> int:
        return len(self.rows)

    def where(self, row: int) -> str:
        return self.table.where(int(self.rows[row]))

    def named(self, stem: str) -> str | None:
        """The name that is this one but for its unit."""
        return next((name for name in self.names if stem in (plain(name), split_label(name)[0])), None)

    def values(self, name: str, usual: str, *wanted: str) -> tuple[FloatArray, str]:
        """In the first of the units `wanted` that fits, which is returned too. Blanks and codes are NaN."""
        column = self.names[name]
        self.read.add(column)
        values = self.table.numbers(column)[self.rows]
        if (coded := np.isin(values, CODES) | np.isinf(values)).any():
            self.table.notes.append(f"{coded.sum()} codes such as {values[coded][0]:g} in {name} count as blanks")
        values[coded] = np.nan
        if not wanted:
            return values, ""
        stated = self.table.stated_unit(column)
        stem, ending = split_label(self.table.names[column])
        own = [ending] if "_" in self.table.names[column] or "/" in ending or stem else []
        spelt = [stated] if stated else [text for text in (*own, split_label(name)[1], usual) if text]
        for text in spelt:
            for unit in wanted:
                try:
                    given, target = unit_in(text), units.unit(unit)
                except InputError:
                    continue
                if given.dimension == target.dimension:
                    si = values * float(given.factor) + float(given.zero or 0)
                    return (values if given == target else (si - float(target.zero or 0)) / float(target.factor)), unit
        raise InputError(
            f'{self.table.name}: {self.table.names[column]}: "{spelt[0]}" is not a unit like {" or ".join(wanted)}.'
        )

    def durations(self) -> FloatArray:
        """Each row holds until the next; but before a gap, and at the end, for one step."""
        if len(self) < 2:
            raise InputError(f"{self.table.name}: one row has no length in time. Add a row, or use --steady.")
        spans = np.diff(self.seconds).astype(float)
        if (spans < 1).any():
            raise InputError(
                f"{self.where(int(np.argmax(spans < 1)) + 1)}: time must be at least a second after the row before. "
                "For independent instants, use --steady."
            )
        if self.step:
            same = np.diff(spans) == 0
            thrice = np.convolve(same[1:] & same[:-1], np.ones(3))[: len(spans)] > 0  # a change of step is no gap
            spans = np.where((spans > LONGER * self.step) & ~thrice, self.step, spans)
        return np.append(spans, spans[-1])

    def unread(self) -> list[str]:
        return [name for column, name in enumerate(self.table.names) if name and column not in self.read]


def read_log(
    path: Path,
    columns: Mapping[str, str],
    zone: str | int | None,
    stamps: str | None = None,
    order: str | None = None,
    keep_order: bool = False,
) -> Log:
    """`zone` is for stamps that give none: a name, or seconds ahead of UTC. `columns` maps our names to its own."""
    if stamps not in (None, *PLACES) or order not in (None, "dmy", "mdy"):
        raise InputError("stamps is start, middle or end, and the order of dates is dmy or mdy.")
    table = open_table(path)
    mapped = {ours: named_column(table, theirs) for ours, theirs in columns.items()}
    when = when_of(table, order)
    if when.date is None:
        raise InputError(f"{table.name}: no column gives the date and time. Expected one like 2025-01-15 09:00.")
    clock = when.date * DAY + (0 if when.second is None else when.second)
    named = zone if isinstance(zone, str) and when.offset is None else None
    seconds, offset = standard_seconds(table, clock, when.offset, named, table.notes)
    if offset is None and not isinstance(zone, int):
        raise InputError(f"{table.name}: its times have no zone. Give --timezone, such as +5:30 or Europe/Vienna.")
    offset = int(zone or 0) if offset is None else offset
    rows = np.arange(len(seconds)) if keep_order else np.argsort(seconds, kind="stable")
    if (np.diff(rows) < 0).any():
        table.notes.append(
            "its rows were not in order of time, and have been sorted. For independent instants, use --steady"
        )
    twice = [later for earlier, later in pairwise(rows) if table.rows[earlier].cells == table.rows[later].cells]
    if twice and not keep_order:
        rows = rows[~np.isin(rows, twice)]
        table.notes.append(f"{len(twice)} repeated rows are left out")
    spans, counts = np.unique(np.diff(seconds[rows]), return_counts=True)
    step = int(spans[counts.argmax()]) if counts.sum() >= 4 and counts.max() > counts.sum() / 2 else None
    if step is None and counts.sum() >= 20:  # a clock that is off the beat by some seconds
        middle = np.median(np.diff(seconds[rows]))
        step = round(middle) if counts[np.abs(spans - middle) <= 0.2 * middle].sum() > counts.sum() / 2 else None
    place = PLACES[stamps or ("end" if when.ends else "start")]
    shift = round(place * (step or (np.median(np.diff(seconds[rows])) if len(rows) > 1 else 0)))
    own = {name: column for column, name in enumerate(table.names) if name and column not in when.columns}
    names = mapped | {name: column for name, column in own.items() if column not in mapped.values()}
    return Log(table, seconds[rows] - offset - shift, rows, offset, names, step, set(when.columns))
