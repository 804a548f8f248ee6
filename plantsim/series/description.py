"""How a series was understood, as plain data and in words."""

from typing import Any, NamedTuple

from plantsim.money import figure
from plantsim.physics import ZERO_CELSIUS
from plantsim.series.calendar import MONTH_LENGTHS, WEEK, Series
from plantsim.series.clock import moment
from plantsim.series.stamps import DAY
from plantsim.series.values import FLAG, PRICE


class Shown(NamedTuple):
    unit: str
    factor: float
    total_unit: str = ""  # of an hour of `unit`
    zero: float = 0.0


SHOWN = {
    "W": Shown("kW", 1e-3, "kWh"),
    "kg/s": Shown("kg/h", 3600.0, "kg"),
    "m^3/s": Shown("L/h", 3.6e6, "L"),
    "K": Shown("°C", 1.0, zero=-ZERO_CELSIUS),
    PRICE: Shown("per kWh", 3.6e6),
    FLAG: Shown("out of service", 1.0, "h"),
}


def described(series: Series) -> dict[str, Any]:
    """The total and the peak are the file's own, over its span."""
    shown = SHOWN[series.unit]
    values = series.rates * shown.factor + shown.zero
    mean = float(values.mean(axis=1) @ MONTH_LENGTHS / 365 if series.by_month else values.mean())
    hours = 8760 if series.by_month else series.span / 3600
    return {
        "file": series.name,
        "column": series.column,
        "read_as": f"{series.written_unit} in each interval" if series.amounts else series.written_unit,
        "span": _span(series),
        "step": "1 month" if series.by_month and series.span == series.step else _step(series.step),
        "unit": shown.unit,
        "total": mean * hours if shown.total_unit else None,
        "total_unit": shown.total_unit or None,
        "mean": mean,
        "least": float(values.min()),
        "peak": float(values.max()),
    }


def _step(seconds: int) -> str:
    size, unit = next(each for each in ((DAY, "day"), (3600, "h"), (60, "min"), (1, "s")) if seconds % each[0] == 0)
    return f"{seconds // size} {unit}"


def _span(series: Series) -> str:
    period = {DAY: "a day", WEEK: "a week"}.get(series.span)
    zone = "" if series.zone is None else f" (UTC{series.zone / 3600:+g})"
    if series.by_month:
        return "twelve months" if series.span == series.step else f"{period} for each month{zone}"
    if not series.dated:
        return f"{period} that repeats{zone}"
    first, last = (moment(time)[0 if series.real_year else 5 :] for time in (series.start, series.start + series.span))
    return f"{first} to {last}{zone}" + ", repeated" * series.repeats


def in_words(about: dict[str, Any]) -> str:
    source = ", ".join(filter(None, (about["file"], about["column"] and f'column "{about["column"]}"')))
    source += f", read as {about['read_as']}" * bool(about["read_as"])
    if about["total"] is None:
        size = f"mean {figure(about['mean'])}, from {figure(about['least'])} to a peak of {figure(about['peak'])}"
        size += f" {about['unit']}"
    elif about["total_unit"] == "h":
        size = f"total {about['total']:,.1f} h {about['unit']}"
    else:
        size = f"total {figure(about['total'])} {about['total_unit']}, peak {figure(about['peak'])} {about['unit']}"
    return f"{source}; span {about['span']}; step {about['step']}; {size}"
