"""Which column holds a series, and its values in SI."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from plantsim import units
from plantsim.errors import InputError, suggestion
from plantsim.physics import FloatArray
from plantsim.series.labels import multiple_in, plain, price_in, unit_in
from plantsim.series.table import Table, shape

FLAG, PRICE = "flag", "/J"
_WORDS = dict.fromkeys(("yes", "y", "true"), 1.0) | dict.fromkeys(("no", "n", "false"), 0.0)


class Kind(NamedTuple):
    """What a series is of."""

    name: str  # "a demand"
    units: tuple[str, ...]  # in SI. A rate may also be given as each interval's amount
    example: str
    names: str  # a pattern that its column's name is likely to hold
    least: float = -np.inf


class Scale(NamedTuple):
    unit: str
    factor: float
    zero: float = 0.0
    amounts: bool = False
    currency: str | None = None


def scale_of(kind: Kind, written: str) -> Scale | None:
    """None where that is no unit of this kind."""
    if kind.units == (FLAG,):
        return Scale(FLAG, 1.0)
    times, written = multiple_in(written)
    try:
        if kind.units == (PRICE,):
            price = price_in(written)
            return Scale(PRICE, times * price.value, currency=price.currency) if price.is_per("J") else None
        given = unit_in(written)
    except InputError:
        return None
    for unit in kind.units:
        if given.dimension == units.unit(unit).dimension and (unit != "K" or given.zero is not None):
            return Scale(unit, times * float(given.factor), float(given.zero or 0))
        if unit != "K" and given.dimension == units.unit(f"s {unit}").dimension:
            return Scale(unit, times * float(given.factor), amounts=True)
    return None


def column_of(table: Table, kind: Kind, taken: Sequence[int]) -> int:
    """The only column that could be meant: by its numbers, its unit, and then its name."""
    shapes = ("number", "text") if kind.units == (FLAG,) else ("number",)
    free = [place for place in range(len(table.names)) if place not in taken and table.shape_of(place) in shapes]
    if not free:
        named = [p for p, name in enumerate(table.names) if p not in taken and name]
        if len(named) == 1:
            return named[0]  # reading it will say what is wrong with it
        hint = ' Write a list of outages in the plant file, as "outages: [{start: 15 Jun 10:00, duration: 3 h}]".'
        raise InputError(
            f"{table.where(0)}: no column holds numbers for {kind.name}, beside the times.{hint * (FLAG in kind.units)}"
        )
    found = free
    for fits in (
        lambda place: bool(table.names[place]),
        lambda place: plain(table.names[place]) == "demand_kw",
        lambda place: not table.unit_of(place) or scale_of(kind, table.unit_of(place)) is not None,
        lambda place: bool(re.search(kind.names, plain(table.names[place]))),
    ):
        found = [place for place in found if fits(place)] or found
    if sum(shape(table.names[place]) == "time" for place in found) > 2:
        raise InputError(f"{table.name}: its times run across the columns. Turn it so that each has a row.")
    if len(found) > 1:
        names = ", ".join(table.names[place] or f"column {place + 1}" for place in found)
        raise InputError(
            f"{table.name}: several columns could hold {kind.name}: {names}. Choose one, as in "
            f'"{{file: {table.name}, column: {table.names[found[0]] or "NAME"}}}".'
        )
    return found[0]


def named_column(table: Table, name: str) -> int:
    if (column := table.find(name)) is None:
        raise InputError(f'{table.name}: there is no column "{name}".{suggestion(name, filter(None, table.names))}')
    return column


def values_of(table: Table, column: int, kind: Kind, unit: str | None) -> tuple[FloatArray, Scale, str]:
    """In SI, with NaN for blanks; their scale; and their unit as written."""
    label, own = table.names[column] or f"column {column + 1}", table.unit_of(column)
    if (scale := scale_of(kind, unit or own)) is None:
        fault = f'"{unit or own}" is no unit of {kind.name}' if unit or own else "it has no unit"
        raise InputError(
            f'{table.name}: {label}: {fault}. Write one in the header, as in "({kind.example})", or give '
            f'"{{file: {table.name}, unit: {kind.example}}}".'
        )
    if unit and scale_of(kind, own) not in (None, scale, scale._replace(currency=None)):
        table.notes.append(f"{label} is read in {unit}, as the plant file says, and not in {own}")
    written = _flags(table, column) if scale.unit == FLAG else table.numbers(column)
    titled = " ".join(re.findall(r"\bin (?:'000|[a-z]+)", table.titles, re.IGNORECASE))
    times = multiple_in(f"{label} {titled}")[0]
    if times != 1 and not unit and multiple_in(own)[0] == 1 and scale.unit not in (FLAG, "K"):
        table.notes.append(f"{label} is multiplied by {times:,.0f}, as its heading says. To change that, set unit")
        scale = scale._replace(factor=scale.factor * times)
    values = written * scale.factor + scale.zero
    if (wrong := np.isinf(values) | (values < kind.least)).any():
        row = int(np.argmax(wrong))
        raise InputError(
            f"{table.where(row)}: {label}: {written[row]:g} is not possible for {kind.name}. "
            "Leave the cell empty if the value is missing."
        )
    if scale.amounts and len(values) >= 12 and (np.diff(values) >= 0).all() and values[-1] > values[0]:
        advice = f"{label} never falls. If it is a meter's running total, give the differences instead"
        if re.search("reading|cumul|totali|register", label.lower()):
            raise InputError(f"{table.name}: {advice}.")
        table.notes.append(advice)
    return values, scale, unit or own


def _flags(table: Table, column: int) -> FloatArray:
    """1 where it is out. A column that is named for availability says the opposite."""
    texts, name = [text.lower() for text in table.texts(column)], plain(table.names[column])
    if re.search(r"hours|hrs|minutes|duration|\((h|min)\)", name):
        raise InputError(f"{table.name}: {table.names[column]}: a length does not say when. Give 0 or 1 for each hour.")
    if set(texts) <= {"on", "off", ""}:
        return np.array([{"on": 0.0, "off": 1.0}.get(text, np.nan) for text in texts])
    values = table.sheet.numbers(table.rows, [str(_WORDS.get(text, text)) for text in texts], table.names[column])
    if (wrong := ~np.isin(values, (0.0, 1.0)) & ~np.isnan(values)).any():
        row = int(np.argmax(wrong))
        raise InputError(f'{table.where(row)}: {table.names[column]}: expected 0 or 1, but got "{texts[row]}".')
    if re.search("out|cut|down|fail|shut|trip|unavail|maint|off", name):
        return values
    if re.search("avail|service|running|online|supply|status|power", name):
        return 1.0 - values
    table.notes.append("1 is taken as out of service. For the opposite, name the column available")
    return values
