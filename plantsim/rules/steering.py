"""Steer a run by its rules and controllers: read, switch and set between steps, and stop a step at a threshold."""

from collections.abc import Collection, Mapping, Sequence
from datetime import datetime
from math import ceil
from typing import Protocol

from plantsim.compiled import Slotted
from plantsim.engine.bus import LiveBus
from plantsim.engine.component import Controller
from plantsim.engine.layout import Layout
from plantsim.engine.network import Network
from plantsim.engine.site import Site
from plantsim.engine.steps import Step
from plantsim.engine.terms import UNITS, unit_of
from plantsim.errors import InputError
from plantsim.rules.conditions import Comparison
from plantsim.rules.readings import WEATHER, Columns, Reader, Readings
from plantsim.rules.rule import Rule, Switch
from plantsim.rules.settings import ENABLED, Settings, Value, target_of

KELVINS, SHARE = 0.25, 0.01  # by which a step may pass a threshold: of temperature, and of any other quantity
JUMP = 0.8  # a shorter try that still has this share of the change has met a jump
Values = Mapping[str, float]


class Planner(Protocol):
    """Sets targets for the components that the user's rules leave alone."""

    steered: Collection[str]
    guards: bool  # whether `objects` might

    def begin(self, network: Network, bus: LiveBus) -> None:
        """At each start of the weather."""

    def targets(self, now: int) -> Mapping[tuple[str, str], Value]:
        """The same object for as long as they stand."""

    def objects(self, step: Step) -> bool:
        """Whether the step just tried is to be tried again, with other targets."""


def network_of(layout: Layout, site: Site, rules: Sequence[Rule], planned: Collection[str] = ()) -> Network:
    """`planned` are those that something besides the rules may switch off."""
    ruled = {name for rule in rules for name in rule.given.run or ()}
    switched = ruled | {rule.target[0] for rule in rules if rule.target and rule.target[1] == ENABLED}
    free = any(issubclass(part.type, Controller) for part in layout.parts.values())
    return Network(layout, site, set(layout.parts) if free else switched | set(planned), ruled)


class Panel:
    """What a `Controller` is handed."""

    def __init__(self, layout: Layout, readings: Readings) -> None:
        self._layout, self.columns, self._readings = layout, Columns(layout), readings
        self._readers: dict[str, Reader] = {}
        self.values: dict[tuple[str, str], Value] = {}
        self.step: Step

    @property
    def time(self) -> datetime:
        """Local standard time, at the start of the coming step."""
        return self._readings.site.clock(self._readings.site.now)

    def read(self, name: str) -> float:
        """A column of hourly.csv, in the unit in which its name ends."""
        if name not in self._readers:
            self.columns.check(name)
            self._readers[name] = self._readings.reader(name)
        factor, offset = UNITS[unit_of(name)]
        return self._readers[name](self.step) * factor + offset

    def set(self, name: str, value: Value | None) -> None:
        """As a plant file writes it, until it is set again. None gives it back to the file and its rules."""
        if value is None:
            self.values.pop(target_of(name, self._layout), None)
        else:
            self.values[target_of(name, self._layout)] = value.item() if hasattr(value, "item") else value


class Steersman(Slotted):
    """The stepper's `Steering`."""

    def __init__(
        self,
        layout: Layout,
        network: Network,
        bus: LiveBus,
        rules: Sequence[Rule],
        planner: Planner | None = None,
        scripted: bool = False,
    ) -> None:
        self.planner = planner
        self.planned: Mapping[tuple[str, str], Value] = {}
        self.site, self.readings, self.settings = network.site, Readings(network, bus), Settings(layout, network)
        self.switches = [Switch(rule, network.site) for rule in rules]
        self.controllers = [c for c in network.components if isinstance(c, Controller)]
        self.panel = Panel(layout, self.readings)
        names = {name: None for rule in rules for own in rule.comparisons for name, _ in own.factors}
        self.readers = {name: self.readings.reader(name) for name in names}
        self.of_weather = [(name, read) for name, read in self.readers.items() if name in WEATHER]
        self.active = bool(rules or self.controllers or planner)
        self.takes_back = bool(names) or bool(planner and planner.guards)
        self.reads_bus = scripted or bool(self.controllers or planner) or any(map(self.readings.needs_bus, names))
        self.runs, self.stopped = 0, 0.0

    def begin(self) -> None:
        self.runs += 1
        if self.planner:
            self.planner.begin(self.readings.network, self.readings.bus)
        for switch in self.switches:
            switch.start(self.stopped)
        self.apply()

    def take(self, step: Step) -> None:
        self.panel.step, self.values = step, {name: read(step) for name, read in self.readers.items()}

    def steer(self, span: int) -> int:
        now, values, changed = self.site.now, self.values, bool(self.controllers)
        for name, read in self.of_weather:
            values[name] = read(self.panel.step)
        for switch in self.switches:
            changed |= switch.update(now, values)
            span = int(min(span, switch.stands_for(now)))
        for controller in self.controllers:
            try:
                if controller.available or controller.looks_when_off:
                    controller.control(self.panel)
            except InputError as error:
                raise InputError(f"{controller.name}: {error}") from None
        if self._has_new_targets() or changed:
            self.apply()
        self.before, self.tried = values, dict[Comparison, float]()
        return span

    def _has_new_targets(self) -> bool:
        if not self.planner or (targets := self.planner.targets(self.site.now)) is self.planned:
            return False
        changed, self.planned = targets != self.planned, targets
        return changed

    def again(self) -> bool:
        if changed := self._has_new_targets():
            self.apply()
        return changed

    def apply(self) -> None:
        """A component runs while any of its rules is on. Of rules that set one thing, the first that is on wins."""
        values: dict[tuple[str, str], Value] = {}
        allowed: dict[str, bool] = {}
        for switch in self.switches:
            if switch.on and switch.rule.target:
                values.setdefault(switch.rule.target, switch.rule.given.to)
            for name in switch.rule.given.run or ():
                allowed[name] = switch.on or allowed.get(name, False)
        values |= {(name, ENABLED): False for name, runs in allowed.items() if not runs}
        self.settings.apply({**self.planned, **values, **self.panel.values})

    def crossing(self, step: Step) -> int | None:
        self.take(step)
        length, now = step.length, self.site.now
        if self.planner and self.planner.objects(step):
            return int(length)
        self.stopped = now + length
        share = min((self._share(s, length) for s in self.switches if s.comparisons and s.watches(now)), default=1.0)
        return max(min(ceil(share * length), int(length) - 1), 1) if share < 1.0 < length else None

    def _share(self, switch: Switch, length: float) -> float:
        """Of the step just tried, after which the rule would switch, if it has gone too far past that."""
        before, after = self.before, self.values
        truths = [comparison.holds(before) for comparison in switch.comparisons]
        if switch.wanted(truths) != switch.on:  # it has only just switched, and those readings no longer hold
            return 0.0 if switch.wanted([c.holds(after) for c in switch.comparisons]) != switch.on else 1.0
        crossed = []
        for place, comparison in enumerate(switch.comparisons):
            start, end = comparison.margin(before), comparison.margin(after)
            if comparison.holds(after) != truths[place]:
                crossed.append((start / (start - end), place, False))
            elif start * (2.0 * end - start) < 0.0 and self._lags(comparison) and length > 120:
                crossed.append((1.0, place, True))
        for _, place, hidden in sorted(crossed):
            truths[place] = not truths[place]
            if switch.wanted(truths) != switch.on:
                last = (
                    place == max(crossed)[1] or switch.wanted([c.holds(after) for c in switch.comparisons]) != switch.on
                )
                return self._short_of(switch.comparisons[place], hidden, last)
        return 1.0

    def _lags(self, comparison: Comparison) -> bool:
        """A step's mean temperature may be short of a threshold that its end has passed."""
        means = (name not in self.readings.states and name not in WEATHER for name, _ in comparison.factors)
        return comparison.of_temperatures and any(means)

    def _short_of(self, comparison: Comparison, hidden: bool, stays: bool) -> float:
        start, end = comparison.margin(self.before), comparison.margin(self.values)
        size = max(abs(factor * self.values[name]) for name, factor in comparison.factors)
        allowed = KELVINS if comparison.of_temperatures else SHARE * max(abs(comparison.constant), size * 0.1)
        change, earlier = abs(end - start), self.tried.get(comparison)
        if hidden:
            self.tried[comparison] = change
            return 0.5 if earlier is None and change > 2.0 * allowed else 1.0
        if abs(end) <= allowed and stays:
            return 1.0
        self.tried[comparison] = abs(end)
        if earlier is not None and abs(end) > JUMP * earlier:
            return 0.0
        return (abs(start) + 0.5 * min(allowed, abs(end))) / change

    def stateful(self) -> list[object]:
        return [self, self.settings, self.panel, *self.switches, *filter(None, [self.planner])]

    def finish(self) -> None:
        self.settings.apply({})
        if self.runs == 1:
            for switch in self.switches:
                switch.warn()
