"""A run that a script steps, reads, sets and copies.

Copies share one network, and take turns at it: each keeps its state while another runs. So a copy is cheap, and needs
of a component only what taking a step back does.
"""

from __future__ import annotations

from copy import copy, deepcopy
from threading import RLock

import simpy

from plantsim.compiled import attributes_of
from plantsim.engine.memory import Memory
from plantsim.engine.steps import Step
from plantsim.errors import InputError
from plantsim.rules.settings import ENABLED, Value, target_of
from plantsim.runs.run import Years


class _Seat:
    def __init__(self, timeline: Timeline) -> None:
        self.taken_by, self.lock = timeline, RLock()


class Timeline:
    def __init__(self, years: Years) -> None:
        self.years, self._seat = years, _Seat(self)
        self._memory: Memory | None = None
        self._first: Step | None = None

    def _stateful(self) -> list[object]:
        network, stepper, steering = self.years.network, self.years.stepper, self.years.steering
        own = steering.stateful() if steering else []
        return [*network.stateful(), *network.groups, *stepper.bus.twins, stepper, stepper.recorder, *own]

    def _kept(self) -> Memory:
        (memory := Memory(self._stateful(), whole=True)).keep()
        return memory

    def __enter__(self) -> Years:
        """Take the network over."""
        self._seat.lock.acquire()
        if (other := self._seat.taken_by) is not self:
            other._memory, self._seat.taken_by = other._kept(), self
            assert self._memory
            self._memory.restore()
        return self.years

    def __exit__(self, *error: object) -> None:
        self._seat.lock.release()

    def read(self, name: str) -> float:
        with self as years, years.blaming():
            stepper, clock = years.stepper, years.stepper.clock
            assert years.steering
            if not clock.done:
                years.site.enter(clock.spans[clock.place][0])
            years.steering.panel.step = stepper.latest() or self._trial()
            return years.steering.panel.read(name)

    def _trial(self) -> Step:
        if self._first is None:
            self.years.stepper.clock.catch_up()
            memory = self._kept()
            self._first = self.years.stepper.trial()
            memory.restore()
        return self._first

    def set(self, name: str, value: Value | None) -> None:
        with self as years, years.blaming():
            assert years.steering
            panel, before = years.steering.panel, dict(years.steering.panel.values)
            panel.set(name, value)
            if panel.values == before:
                return
            owner, key = target_of(name, years.steering.settings.layout)
            if key == ENABLED and not years.network.by_name[owner].switched:
                years.stepper.allow_switching(owner)
            years.site.now = now = years.stepper.clock.now
            try:
                years.steering.apply()
            except InputError:
                panel.values = before
                years.steering.apply()
                raise
            if years.script and years.script[-1][0] == now:
                years.script.pop()
            years.script.append((now, dict(panel.values)))

    def copy(self) -> Timeline:
        with self as years, years.blaming():
            components, stepper = years.network.components, years.stepper
            if fixed := [component.name for component in components if not component.copyable]:
                raise InputError(f"{fixed[0]} keeps its state outside plantsim, so this run cannot be copied.")
            twin, memory, clock = copy(self), self._kept(), stepper.clock
            twin.years = copy(years)
            shared = [*self._stateful(), years.network.bus, years.site.weather, years.books.parties]
            twin.years.books = deepcopy(years.books, {id(each): each for each in shared})
            twin.years.parts, twin.years.script, twin.years.progress = years.parts.copy(), years.script.copy(), None
            signals, own = [clock.env.events[signal] for signal in years.site.signals], clock.twin()
            events = [
                (c, key, value)
                for c in components
                for key, value in attributes_of(c).items()
                if isinstance(value, simpy.Event)
            ]
            memory.restore()
            for component, key, event in events:
                setattr(component, key, event)
            stepper.clock, years.site.signals[:] = own, map(own.numbered, signals)
            twin._memory = self._kept()
            memory.restore()
            return twin
