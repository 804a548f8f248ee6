"""Prices that follow the time of day."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime
from itertools import pairwise, product
from typing import Annotated, Any

import numpy as np
from pydantic import BeforeValidator

from plantsim.engine.schedule import DAY, DAYS, Shift, listed, spans_between
from plantsim.parameters.groups import parameter
from plantsim.parameters.quantities import Ratio
from plantsim.physics import FloatArray


class PricePeriod(Shift):
    factor: Ratio = parameter(about="Times the price")


PricePeriods = Annotated[tuple[PricePeriod, ...], BeforeValidator(listed)]


def mean_factors(periods: Sequence[PricePeriod], start: datetime, time: FloatArray, duration: FloatArray) -> FloatArray:
    """The exact mean factor of each step. The first period that applies counts, and without one it is 1."""
    if not periods:
        return np.ones(len(time))
    end = float(time[-1] + duration[-1])
    spans = [np.array(spans_between([period], start, end)).reshape(-1) for period in periods]
    changes = np.unique(np.concatenate([[0.0, end], *spans]))
    factors = np.ones(len(changes))
    for period, own in reversed(list(zip(periods, spans, strict=True))):
        factors[np.searchsorted(own, changes, side="right") % 2 == 1] = period.factor
    integral = np.append(0.0, np.cumsum(factors[:-1] * np.diff(changes)))
    return (np.interp(time + duration, changes, integral) - np.interp(time, changes, integral)) / duration


def dearest(periods: Sequence[PricePeriod], efficiency: float) -> tuple[float, list[dict[str, Any]]]:
    """The least factor at which a store of this efficiency sells, and the shifts in which it does.

    On each day, they are the dearest that repay it against all of that day's cheaper times.
    """
    spans = list(pairwise(sorted({0.0, float(DAY), *(time for p in periods for time in (p.start, p.end))})))
    days: dict[tuple[int, tuple[float, float]], list[str]] = defaultdict(list)
    least = np.inf
    for month, day in product(range(1, 13), range(7)):
        factors = [next((p.factor for p in periods if _covers(p, month, day, start)), 1.0) for start, _ in spans]
        levels = pairwise(sorted(set(factors), reverse=True))
        dear = next((high for high, low in levels if high * efficiency > max(low, 0.0)), np.inf)
        least = min(least, dear)
        for span, factor in zip(spans, factors, strict=True):
            if factor >= dear:
                days[month, span].append(DAYS[day])
    months: dict[tuple[tuple[str, ...], tuple[float, float]], list[int]] = defaultdict(list)
    for (month, span), names in days.items():
        months[tuple(names), span].append(month)
    return least, [
        {"start": _clock(start), "end": _clock(end), "days": list(names), "months": own}
        for (names, (start, end)), own in months.items()
    ]


def _covers(period: PricePeriod, month: int, day: int, second: float) -> bool:
    began = day - (period.end < period.start and second < period.end)
    inside = (period.start <= second) + (second < period.end) + (period.end < period.start) >= 2
    return inside and DAYS[began] in period.days and month in period.months


def _clock(second: float) -> str:
    return f"{second // 3600:02.0f}:{second // 60 % 60:02.0f}:{second % 60:02.0f}".removesuffix(":00")
