"""Shifts: when a load works."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from functools import lru_cache
from typing import Annotated, Any, Literal, Self

import numpy as np
import simpy
from pydantic import BeforeValidator, model_validator

from plantsim.engine.component import Process
from plantsim.engine.site import Site
from plantsim.parameters.groups import Parameters, parameter
from plantsim.parameters.quantities import Count, TimeOfDay
from plantsim.physics import FloatArray

DAY = 86400
DAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")


def listed(value: Any) -> Any:
    """Let one item stand for a list of one, which may also be empty."""
    return value if isinstance(value, list | tuple) else [value]


def as_list(value: Any) -> Any:
    """Likewise, but never empty."""
    items = listed(value)
    if not items:
        raise ValueError("the list is empty, so it would never work. Leave the key out to work all the time")
    return items


def _day(value: Any) -> Any:
    full = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
    word = str(value).lower()
    return word[:3] if word in full + DAYS else value


Day = Annotated[Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"], BeforeValidator(_day)]


class Shift(Parameters):
    start: TimeOfDay = parameter("00:00", about="Local standard time")
    end: TimeOfDay = parameter("24:00", about="An earlier time than the start falls on the next day")
    days: Annotated[tuple[Day, ...], BeforeValidator(as_list)] = parameter(
        DAYS, about="On which it starts, by the calendar of the weather's year"
    )
    months: Annotated[tuple[Count, ...], BeforeValidator(as_list)] = parameter(
        tuple(range(1, 13)), about="In which it starts", ge=1, le=12
    )

    @model_validator(mode="after")
    def _has_length(self) -> Self:
        if self.start == self.end:
            raise ValueError("the shift ends when it starts. For the whole day, write 00:00 and 24:00")
        return self


Schedule = Annotated[tuple[Shift, ...], BeforeValidator(as_list)]


def working_spans(shifts: Sequence[Shift], site: Site) -> list[tuple[float, float]]:
    """Start and end of each stretch of work, in seconds of the run, with shifts that touch joined."""
    return spans_between(shifts, site.weather.start, site.end)


def spans_between(shifts: Sequence[Shift], first: datetime, seconds: float) -> list[tuple[float, float]]:
    times = tuple((shift.start, shift.end, tuple(shift.days), tuple(shift.months)) for shift in shifts)
    # Without its zone, since the same instant in two zones would be one key
    return list(_spans_between(times, first.replace(tzinfo=None), int(seconds) // DAY))


@lru_cache(maxsize=64)
def _spans_between(
    shifts: tuple[tuple[float, float, tuple[str, ...], tuple[int, ...]], ...], first: datetime, whole_days: int
) -> tuple[tuple[float, float], ...]:
    midnight = first.replace(hour=0, minute=0, second=0)
    spans = []
    for day in range(-1, whole_days + 2):
        date = midnight + timedelta(days=day)
        for start, end, days, months in shifts:
            if DAYS[date.weekday()] in days and date.month in months:
                zero = (date - first).total_seconds()
                spans.append((zero + start, zero + end + (DAY if end < start else 0)))
    joined: list[tuple[float, float]] = []
    for start, end in sorted(spans):
        if joined and start <= joined[-1][1]:
            joined[-1] = (joined[-1][0], max(end, joined[-1][1]))
        elif end > 0:
            joined.append((max(start, 0.0), end))
    return tuple(joined)


def worked_between(shifts: Sequence[Shift], first: datetime, edges: FloatArray) -> FloatArray:
    """The seconds of work between each two edges, which count from `first` and may begin before it."""
    spans = np.array(spans_between(shifts, first + timedelta(seconds=edges[0]), edges[-1] - edges[0])).reshape(-1)
    if not spans.size:
        return np.zeros(len(edges) - 1)
    so_far = np.append(0.0, np.cumsum(np.diff(spans) * (np.arange(len(spans) - 1) % 2 == 0)))
    return np.diff(np.interp(edges - edges[0], spans, so_far))


def keep_hours(component: Any, shifts: Sequence[Shift], env: simpy.Environment) -> Process:
    """A simpy process that keeps `component.working` up to date."""
    for opens, closes in working_spans(shifts, component.site):
        if opens > env.now:
            component.working = False
            yield env.timeout(opens - env.now)
        component.working = True
        yield env.timeout(closes - env.now)
    component.working = False
