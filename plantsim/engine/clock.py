"""simpy owns time: the components' processes and outages, and the steps between their events."""

from collections.abc import Callable, Sequence
from datetime import datetime
from functools import lru_cache
from math import ceil

import numpy as np
import simpy

from plantsim.compiled import Slotted, entry
from plantsim.engine.component import Component, Outage, Process
from plantsim.engine.site import Site
from plantsim.parameters.series import OutageSeries

Intervals = list[tuple[int, int, bool]]


def intervals(site: Site) -> Intervals:
    """The weather's intervals, cut at each clock hour: index, end in seconds, and whether an hour ends."""
    weather = site.weather
    return list(_intervals(-(weather.start.minute * 60 + weather.start.second) % 3600, weather.step, site.end))


@lru_cache(maxsize=2)
def _intervals(first_hour: int, step: int, end: int) -> tuple[tuple[int, int, bool], ...]:
    ends = np.union1d(np.arange(step, end + 1, step), np.arange(first_hour, end, 3600))
    ends = ends[ends > 0]
    on_the_hour = (ends - first_hour) % 3600 == 0
    return tuple(zip(((ends - 1) // step).tolist(), ends.tolist(), on_the_hour.tolist(), strict=True))


def _spans_out(given: Sequence[Outage] | OutageSeries, site: Site) -> list[tuple[float, float]]:
    if isinstance(given, OutageSeries):
        times, out, _ = given.laid(site.weather.start, site.end)
        return list(zip(times[out > 0].tolist(), np.append(times[1:], site.end)[out > 0].tolist(), strict=True))
    spans = []
    for year in range(site.clock(0).year - 1, site.clock(site.end).year + 1):
        for outage in given:
            month, day, second = outage.start
            begins = site.seconds(datetime(year, month, 1)) + (day - 1) * 86400 + second
            spans.append((begins, begins + outage.duration))
    return sorted(spans)


def outages(component: Component, env: simpy.Environment) -> Process:
    def serve(working: bool) -> None:
        component.outage_free = working
        component.check_service()

    for begins, ends in _spans_out(component.parameters.outages, component.site):
        if ends > env.now:
            if begins > env.now:
                serve(True)
                yield env.timeout(begins - env.now)
            serve(False)
            yield env.timeout(ends - env.now)
    serve(True)


class _Environment(simpy.Environment):
    """It numbers the plain events, so that another clock can trigger the same ones."""

    def __init__(self) -> None:
        super().__init__()
        self.events: dict[simpy.Event, int] = {}

    def event(self) -> simpy.Event:  # type: ignore[override]
        self.events[event := simpy.Event(self)] = len(self.events)
        return event


class Clock(Slotted):
    """Once through the weather. Time is kept in whole seconds, so that steps meet events and hours exactly."""

    def __init__(self, site: Site, components: Sequence[Component], spans: Intervals) -> None:
        self.site, self.components, self.spans, self.env = site, components, spans, _Environment()
        self.now, self.place, self.event = 0, 0, 0.0
        self.met: list[tuple[int, tuple[int, ...]]] = []  # each time that it caught up, and the events signalled
        for component in components:
            if component.parameters.outages:
                self.env.process(outages(component, self.env))
            if component.overrides("process"):
                self.env.process(component.process(self.env))

    @property
    def done(self) -> bool:
        return self.place == len(self.spans)

    @entry
    def advance(self, until: float, step: Callable[[int], int], hourly: Callable[[int], bool]) -> None:
        """`step` takes the seconds to the next event and returns how many it went. `hourly` may end the run."""
        site, signals, spans, now = self.site, self.site.signals, self.spans, self.now
        while now < until and self.place < len(spans):
            index, end, hour_ends = spans[self.place]
            site.enter(index)
            stop = end if end <= until else int(until)
            while now < stop:
                if self.event <= now or signals:
                    self.now = now
                    self.catch_up()
                site.now, event = now, self.event
                now += step(stop - now if event >= stop else ceil(event) - now)
            self.now = now
            if now == end:
                self.place += 1
                if hour_ends and hourly(now):
                    self.place = len(spans)

    def catch_up(self) -> None:
        """simpy's own clock moves only when a process is due, which saves an event a step."""
        env, signals = self.env, self.site.signals
        while self.event <= self.now or signals:
            self.met.append((self.now, tuple(env.events.get(signal, -1) for signal in signals)))
            self._meet(signals)

    def _meet(self, signals: list[simpy.Event]) -> None:
        env = self.env
        if signals:
            marker = env.timeout(self.now - env.now)
            while not marker.processed:
                env.step()
        while signals:
            signals.pop(0).succeed()
        while (event := env.peek()) <= self.now:
            env.step()
        self.event = event

    def twin(self) -> "Clock":
        """A process cannot be copied, so new ones are taken through the same past. That changes the components."""
        twin = Clock(self.site, self.components, self.spans)
        for twin.now, numbers in self.met:
            twin._meet([twin.numbered(number) for number in numbers])
        twin.now, twin.place, twin.met = self.now, self.place, self.met.copy()
        return twin

    def numbered(self, number: int) -> simpy.Event:
        return next(event for event, own in reversed(self.env.events.items()) if own == number)
