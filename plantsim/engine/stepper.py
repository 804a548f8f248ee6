"""The simpy process that moves a plant through its weather: decide, solve, commit."""

from collections.abc import Callable, Iterator, Sequence
from datetime import datetime
from math import ceil, inf
from traceback import walk_tb

import numpy as np
import simpy

from plantsim.engine.component import Component, Process
from plantsim.engine.memory import Memory
from plantsim.engine.moisture import Moisture
from plantsim.engine.network import Network
from plantsim.engine.rationing import Rationing
from plantsim.engine.recorder import Recorder
from plantsim.engine.site import Site
from plantsim.engine.steps import Steps
from plantsim.errors import InputError, SimulationError

BATCH = 3000  # steps between two audits of the books
VAPOUR_PASSES = 60
Intervals = Iterator[tuple[int, int, bool]]


def intervals(site: Site) -> Intervals:
    """The weather's intervals, cut at each clock hour: index, end in seconds, and whether an hour ends."""
    weather = site.weather
    first_hour = -(weather.start.minute * 60 + weather.start.second) % 3600
    ends = np.union1d(np.arange(weather.step, site.end + 1, weather.step), np.arange(first_hour, site.end, 3600))
    ends = ends[ends > 0]
    on_the_hour = (ends - first_hour) % 3600 == 0
    return zip(((ends - 1) // weather.step).tolist(), ends.tolist(), on_the_hour.tolist(), strict=True)


def outages(component: Component, env: simpy.Environment) -> Process:
    site = component.site
    spans = []
    for year in range(site.clock(0).year - 1, site.clock(site.end).year + 1):
        for outage in component.parameters.outages:
            month, day, second = outage.start
            begins = site.seconds(datetime(year, month, 1)) + (day - 1) * 86400 + second
            spans.append((begins, begins + outage.duration))
    for begins, ends in sorted(spans):
        if ends > env.now:
            if begins > env.now:
                component.available = True
                yield env.timeout(begins - env.now)
            component.available = False
            yield env.timeout(ends - env.now)
    component.available = True


def blame(error: Exception, site: Site) -> Exception:
    """An error from inside a component, with its name and the time."""
    if isinstance(error, InputError | SimulationError):
        return error
    frames = [frame for e in (error, error.__cause__) if e for frame, _ in walk_tb(e.__traceback__)]
    culprits = [owner for frame in frames if isinstance(owner := frame.f_locals.get("self"), Component)]
    if not culprits:
        return error
    when = f"{site.clock(site.now):%Y-%m-%d %H:%M}"
    return SimulationError(f"{culprits[-1].name} failed at {when}: {type(error).__name__}: {error}")


class Clock:
    """Runs the components' simpy processes, with the steps between their events.

    Time is kept in whole seconds, so that steps meet events and hours exactly.
    """

    def __init__(self, site: Site, components: Sequence[Component]) -> None:
        self.site = site
        self.env = simpy.Environment()
        for component in components:
            if component.parameters.outages:
                self.env.process(outages(component, self.env))
            if component.overrides("process"):
                self.env.process(component.process(self.env))

    def run(self, spans: Intervals, step: Callable[[int], int], hourly: Callable[[int], bool]) -> None:
        """`step` takes the seconds to the next event and returns how many it went. `hourly` may end the run."""
        self.env.run(self.env.process(self._process(spans, step, hourly)))

    def _process(self, spans: Intervals, step: Callable[[int], int], hourly: Callable[[int], bool]) -> Process:
        """simpy's own clock is caught up only when another process is due, which saves an event a step."""
        site, signals, env = self.site, self.site.signals, self.env
        now, event = 0, 0.0
        for index, end, hour_ends in spans:
            site.enter(index)
            while now < end:
                if event <= now or signals:
                    yield env.timeout(now - env.now)
                    while signals:
                        signals.pop(0).succeed()
                    event = env.peek()
                    continue
                site.now = now
                now += step(end - now if event >= end else ceil(event) - now)
            if hour_ends and hourly(now):
                return


class Stepper:
    """Takes a network through its weather, and hands over the steps in batches of whole hours."""

    def __init__(self, network: Network, longest: float | None) -> None:
        self.network, self.site = network, network.site
        self.longest = max(int(longest), 1) if longest else inf
        self.recorder = Recorder(self.site, network.components)
        self.steps = 0
        components = network.components
        self._moist = network.moisture if network.moisture.setters else None
        self._decisions = [self._moist.begin] if self._moist else []
        self._decisions += [c.begin for c in components if c.overrides("begin")]
        self._decisions += [control.decide for control in network.controls]
        self._decisions += [hub.gather for hub in network.hubs]
        self._bounds = [c.longest_step for c in components if c.overrides("longest_step")]
        self.rationing = Rationing(network.bus, network.loops) if network.can_run_short else None
        self.memory = Memory(network.stateful() if self.rationing else ())

    def run(self, post: Callable[[Steps], bool], looks: Sequence[int] = ()) -> None:
        """Once through the weather, from the present state. Each of `looks` ends a batch; `post` may stop it."""
        rows, due = self.recorder.rows, [inf, *reversed(looks)]

        def hour_ends(now: int) -> bool:
            if now >= due[-1]:
                due.pop()
            elif len(rows) < BATCH:
                return False
            return post(self.recorder.take())

        self.site.signals.clear()
        step = self._rationed if self.rationing else self._step
        Clock(self.site, self.network.components).run(intervals(self.site), step, hour_ends)
        if rows:
            post(self.recorder.take())

    def _rationed(self, span: int) -> int:
        rationing, recorder = self.rationing, self.recorder
        assert rationing
        if may_fail := rationing.begin():
            self.memory.keep()
        went = self._step(span)
        step = recorder.last()
        while may_fail and not rationing.accepts(step):
            self.memory.restore()
            recorder.rows.pop()
            self.steps -= 1
            rationing.impose()
            went = self._step(span)
            step = recorder.last()
        rationing.finish(step)
        return went

    def _step(self, span: int) -> int:
        limit = self.longest
        self.site.horizon = float(span if span < limit else limit)
        for decide in self._decisions:
            decide()
        for bound in self._bounds:
            seconds = bound()
            if seconds < limit:
                limit = seconds
        if limit < span:
            span = ceil(limit) if limit > 1.0 else 1
        duration = float(span)
        self._solve(duration)
        if self._moist:
            self._carry_vapour(self._moist, duration)
        self.recorder.commit(duration)
        self.steps += 1
        return span

    def _carry_vapour(self, moisture: Moisture, duration: float) -> None:
        for _ in range(VAPOUR_PASSES):
            if not moisture.carry():
                return
            self._solve(duration)
        raise SimulationError(
            f"{moisture.setters[0].component.name}: the humidity of its air did not converge at "
            f"{self.site.clock(self.site.now):%Y-%m-%d %H:%M}."
        )

    def _solve(self, duration: float) -> None:
        for group in self.network.groups:
            if not group.solve(duration):
                assert group.stuck is not None
                raise SimulationError(
                    f"{group.stuck.component.name}: its loop did not converge at "
                    f"{self.site.clock(self.site.now):%Y-%m-%d %H:%M}. A closed loop needs heat capacity, "
                    "such as a pipe or a store, or a load that follows temperature."
                )
