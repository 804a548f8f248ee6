"""Run a layout through its weather, and again until its stores end the year as they began it."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime
from math import inf
from weakref import proxy

from plantsim.engine.bus import LiveBus
from plantsim.engine.component import Component, Controller
from plantsim.engine.layout import Layout
from plantsim.engine.network import Network
from plantsim.engine.ports import PIPED
from plantsim.engine.site import Site
from plantsim.engine.stepper import BATCH, Stepper, blame
from plantsim.engine.steps import Steps
from plantsim.rules.rule import Rule
from plantsim.rules.settings import Value
from plantsim.rules.steering import Planner, Steersman, network_of
from plantsim.runs.books import Books, Period
from plantsim.runs.parties import Party, systems_of
from plantsim.weather import Weather

YEAR = 8760  # h
SETTLED = 0.002  # of what a system's loads take in a year, by which its stores may end it changed
REJOINED = 0.25  # of that
MOST_REPEATS = 30
LOOKS = tuple(
    86400 * days for days in (3, 7, 12, 18, 26, 36, *range(48, 240, 16))
)  # s, at which a repeat is set beside the year before


@dataclass(frozen=True)
class Settling:
    period: Period  # the year that stands for the plant's life
    repeats: int
    first_drift: float  # as `SETTLED` counts it, in the first year
    drift: float  # and in this one
    store: str  # that changed most in the first year


@dataclass(frozen=True)
class Run:
    first_hour: datetime
    components: dict[str, Component]  # as they stand at the end
    parties: dict[str, Party]
    first: Period
    settling: Settling | None  # None where the first year is settled, or the weather is not a whole year
    heat_given: dict[str, float]  # J that each component gave to hot loops, net
    destroyed: dict[str, float]  # J of exergy, by component
    loops: list[list[tuple[str, float]]]  # J that each component took from each loop, in the order of flow
    links: list[tuple[str, str, float]]  # sender, receiver and J
    worst_residual: float
    steps: int
    passes: int
    warnings: list[str]
    idle: list[dict[str, str]]  # each component that never ran, or stood by an unmet demand, and why
    short: dict[str, str]  # by load: the main cause of what it lacked


class Years:
    """A run that can be paused. `progress` is given the share done of the first year, and `watch` its steps."""

    def __init__(
        self,
        layout: Layout,
        weather: Weather,
        longest_step: float | None = None,
        rules: Sequence[Rule] = (),
        planner: Planner | None = None,
        *,
        scripted: bool = False,
        progress: Callable[[float], None] | None = None,
        watch: Callable[[Network, Steps], None] | None = None,
    ) -> None:
        self.site, self.progress, self.watch = Site(weather), progress, watch
        with self.blaming():
            network = self.network = network_of(layout, self.site, rules, planner.steered if planner else ())
            bus, steered = LiveBus(network.bus), rules or any(isinstance(c, Controller) for c in network.components)
            self.steering = (
                Steersman(layout, network, bus, rules, planner, scripted) if steered or planner or scripted else None
            )
            self.books = Books(network, in_place=not scripted)
            self.stepper = Stepper(network, longest_step, bus, self.steering)
            self.stepper.begin()
        self.systems = [[c.name for c in members] for members in systems_of(network.components)]
        self.parts: list[Period] = []
        self.script: list[tuple[int, dict[tuple[str, str], Value]]] = []  # from each second, what a script had set

    @contextmanager
    def blaming(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            if (named := blame(error, self.site)) is error:
                raise
            raise named from error

    def post(self, steps: Steps) -> bool:
        self.parts.append(self.books.post(steps))
        if self.watch:
            self.watch(self.network, steps)
        if self.progress:
            self.progress((steps.time[-1] + steps.duration[-1]) / self.site.end)
        return False

    def advance(self, until: float) -> None:
        try:
            self.stepper.advance(until, self.post)
        except Exception:
            with self.blaming():  # which would cost more than an hour's step, were it entered each time
                raise

    def finish(self) -> Run:
        self.advance(inf)
        with self.blaming():
            return self._finish()

    def _finish(self) -> Run:
        network, books, site, parts = self.network, self.books, self.site, self.parts
        first, warnings, known = books.close(parts), site.messages(), set(site.warnings)
        idle, short = books.diagnosis.idle(), books.diagnosis.short()
        destroyed = {component.name: exergy for component, exergy in books.second_law.destroyed.items()}
        given: dict[str, float] = defaultdict(float)
        for passage, heat in books.taken.items():
            given[passage.component.name] -= heat * (passage.loop.sign > 0)
        for link in (link for link in books.sent if link.kind in PIPED):
            given[link.sender.name] += books.sent[link]
            given[link.receiver.name] -= books.sent[link]
        loops = [[(p.component.name, books.taken[p]) for p in loop.passages] for loop in network.loops]
        links = [(k.sender.name, k.receiver.name, sent) for k, sent in books.sent.items() if k.sender and k.receiver]
        steps, passes = self.stepper.steps, max((group.passes for group in network.groups), default=0)
        if settling := self._settle(first) if site.weather.hours >= YEAR else None:
            new = (message for text, message in zip(site.warnings, site.messages(), strict=True) if text not in known)
            warnings += [f"In the settled year, {message}" for message in new]
        return Run(
            first_hour=books.first_hour,
            components=network.by_name,
            parties=books.parties,
            first=first,
            settling=settling,
            heat_given=given,
            destroyed=destroyed,
            loops=loops,
            links=links,
            worst_residual=books.worst_residual,
            steps=steps,
            passes=passes,
            warnings=warnings,
            idle=idle,
            short=short,
        )

    def _settle(self, first: Period) -> Settling | None:
        year, began, repeats = first, dict.fromkeys(self.network.by_name, 0.0), 0
        slow = self._hasten(year)
        drift = first_drift = max(self._gap(year, began, _ends(year, began)), slow)
        store = max(began, key=lambda name: abs(_ends(first, began)[name]))
        while drift > SETTLED and repeats < MOST_REPEATS:
            began, repeats = _ends(year, began), repeats + 1
            year = self._repeat(year, may_rejoin=slow <= SETTLED)
            slow = self._hasten(year)
            drift = max(self._gap(year, began, _ends(year, began)), slow)
        if not repeats:
            return None
        for name, level in began.items():
            year.hourly[f"{name}.stored_kwh"] -= level
        return Settling(year, repeats, first_drift, drift, store)

    def _hasten(self, year: Period) -> float:
        """How far the components' surroundings were from settled, as `_gap` counts it."""
        moved = {name: component.hasten() / 3.6e6 for name, component in self.network.by_name.items()}
        return self._gap(year, moved, dict.fromkeys(moved, 0.0))

    def _repeat(self, before: Period, may_rejoin: bool) -> Period:
        """The same weather from the present state. Once it has rejoined the year before, the rest is that year's."""
        parts: list[Period] = []
        waiting: list[Steps] = []
        self.site.warnings.clear()
        earlier = proxy(before)  # the stepper keeps `post`, in a cycle that is seldom collected

        def post(steps: Steps) -> bool:
            """The books cost much the same for a few days as for a batch, so they wait while the years lie apart."""
            waiting.append(steps)
            end, hours = steps.time[-1] + steps.duration[-1], int((steps.time[-1] + self.books.lead) // 3600) + 1
            then = {name: earlier.hourly[f"{name}.stored_kwh"][hours - 1] for name in self.network.by_name}

            def apart(levels: dict[str, float]) -> bool:
                return not may_rejoin or self._gap(earlier, then, then | levels) > REJOINED * SETTLED

            known = {name: level / 3.6e6 for name, level in self.books.ledger.levels(steps).items()}
            if end < self.site.end and sum(len(each.time) for each in waiting) < BATCH and apart(known):
                return False
            parts.append(self.books.post(Steps.joined(waiting)))
            waiting.clear()
            if apart(_ends(parts[-1], then)):
                return False
            parts.append(earlier.after(hours, end))
            return True

        self.stepper.begin(LOOKS)
        for time, values in [(0, {}), *self.script] if self.script else ():
            self.stepper.advance(time, post)
            if self.steering and not self.stepper.clock.done:
                self.steering.panel.values = dict(values)
                self.steering.apply()
        self.stepper.advance(inf, post)
        return self.books.close(parts)

    def _gap(self, year: Period, one: dict[str, float], other: dict[str, float]) -> float:
        """How far two states lie apart, as a share of a year's energy, in the system where that is most."""
        worst = 0.0
        for names in self.systems:
            if gap := sum(abs(one[name] - other[name]) for name in names):
                taken = sum(year.journal.total(f"{name}.heat_drawn") for name in names) / 3.6e6
                among = (
                    self.network.by_name if len(names) == 1 and not taken else names
                )  # a battery is joined to all by the bus
                passed = max(float(year.hourly[f"{name}.{side}_kw"].sum()) for name in among for side in ("in", "out"))
                worst = max(worst, gap / max(taken or passed, 0.01 * passed, 1.0))
        return worst


def _ends(period: Period, names: dict[str, float]) -> dict[str, float]:
    return {name: float(period.hourly[f"{name}.stored_kwh"][-1]) for name in names}
