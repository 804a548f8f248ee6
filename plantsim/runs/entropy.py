"""The second law: the entropy that each component generates in each step, and the exergy that this destroys."""

from collections.abc import Mapping, Sequence
from functools import reduce
from typing import ClassVar

import numpy as np

from plantsim.engine.component import Component
from plantsim.engine.envelope import Range
from plantsim.engine.ledger import Balance
from plantsim.engine.ports import PIPED, Passage, Role
from plantsim.engine.schedule import DAY
from plantsim.engine.steam import SteamPart, entropy_carried, piped_links
from plantsim.engine.steps import Steps
from plantsim.engine.terms import Kind
from plantsim.errors import SimulationError
from plantsim.physics import FloatArray
from plantsim.physics.numerics import differences, running_extreme
from plantsim.weather import Weather

LIGHT = 4 / 3 / 5777.0  # 1/K: the entropy of sunlight for each joule (Petela)
SKY = 20.0  # K below the air, the coldest sky to which whatever faces the sun may lose heat
OUTDOORS = 220.0, 340.0  # K, between which a plugin's surroundings are taken to lie
ALLOWANCE = 1e-3  # of a component's throughput, for the steps' own errors
LEAST = 1e-3  # of its peak throughput, below which the allowance shrinks no further
GAINED = Range("exergy gain", "%", high=ALLOWANCE, about="of its throughput, against the second law")


class SecondLaw:
    """A store that does not follow its own entropy is checked at the most lenient of the temperatures that it shows."""

    strict: ClassVar[bool] = False  # whether a breach stops the run, as in the tests

    def __init__(self, components: Sequence[Component], weather: Weather) -> None:
        # An outer layer may still be at the air's temperature of up to a day before
        width, air = int(2 * DAY // weather.step) + 1, weather.temperature
        self._air = running_extreme(air, width, np.minimum), running_extreme(air, width, np.maximum)
        self.destroyed = dict.fromkeys(components, 0.0)  # J of exergy
        self._held = {c: np.nan for c in components if c.follows_entropy}
        self._stored, self._peak = dict.fromkeys(components, 0.0), dict.fromkeys(components, 1.0)
        self._shown: dict[Component, tuple[float, float]] = {}

    def post(self, steps: Steps, balances: Mapping[Component, Balance]) -> None:
        air, entropies = steps.site.weather.temperature[steps.index], dict[Passage, FloatArray]()
        extremes, exergy = (self._air[0][steps.index], self._air[1][steps.index]), air * steps.duration
        for component, balance in balances.items():
            best, lenient = self._generated(component, balance, steps, air, extremes, entropies)
            self.destroyed[component] += float(best @ exergy)
            peak = self._peak[component] = max(self._peak[component], float(balance.throughput.max()))
            if _holds_water(component) or lenient.min() >= 0.0:
                continue
            gain = -air * lenient / np.maximum(balance.throughput, max(LEAST * peak, 1.0))
            if gain.max() > ALLOWANCE and (gain := gain * _within_its_fluids(component, steps)).max() > ALLOWANCE:
                if self.strict:
                    when = f"{steps.site.clock(steps.time[gain.argmax()]):%Y-%m-%d %H:%M}"
                    raise SimulationError(f"{component.name}: it destroys entropy at {when}, by {gain.max():.2%}.")
                GAINED.watch(component, steps, gain)

    def _generated(
        self,
        component: Component,
        balance: Balance,
        steps: Steps,
        air: FloatArray,
        extremes: tuple[FloatArray, FloatArray],
        known: dict[Passage, FloatArray],
    ) -> tuple[FloatArray, FloatArray]:
        """W/K: the best estimate, and the most that it could be."""
        if component.overrides("settle"):  # a battery or the grid deals only in work
            return (lost := balance.loss / air), lost
        passages = [passage for own in component.passages.values() for passage in own]
        sink = component.sink_temperature(steps)
        sink = air if sink is None else sink
        generated, given, slack = balance.loss / sink, steps.zeros(), steps.zeros()
        for passage in passages:
            given += _given(passage, steps, known, air)
            slack += steps.heat_unresolved(passage)
        slack /= air
        if not type(component).__module__.startswith("plantsim."):  # its losses may go to the ground, or to a room
            slack += np.maximum(balance.loss / OUTDOORS[0], balance.loss / OUTDOORS[1]) - generated
        elif component.reports(Kind.SUN):
            slack += np.maximum(balance.loss, 0.0) * (1.0 / (sink - SKY) - 1.0 / sink)
        if component.reports(Kind.SUN):
            generated -= LIGHT * steps.total(component, Kind.SUN)
        if any(component.links.values()):
            generated += _linked(component, steps, air)
        generated += given
        unplaced = self._place(component, balance, passages, steps, sink, generated)
        if unplaced := [heat for heat in unplaced if np.count_nonzero(heat != 0.0)]:
            low, high = self._temperatures(component, passages, steps, air)
            coldest, hottest = np.minimum(low, extremes[0]), np.maximum(high, extremes[1])
            taken = sum((steps.heat_taken(passage) for passage in passages), steps.zeros())
            # Such heat is counted at the mean temperature of the stream that brought it
            each = np.divide(-given, taken, out=2.0 / (low + high), where=np.abs(taken) > 1e-3)
            each = np.minimum(np.maximum(each, 1.0 / high), 1.0 / low)
            for heat in unplaced:
                generated += (best := heat * each)
                slack += np.maximum(heat / coldest, heat / hottest) - best
        return generated, generated + slack

    def _place(
        self,
        component: Component,
        balance: Balance,
        passages: list[Passage],
        steps: Steps,
        sink: FloatArray | float,
        generated: FloatArray,
    ) -> list[FloatArray]:
        """Heat that is stored or delivered, or taken from what a load cools. Fuel and electricity carry no entropy.

        What has a known entropy is added to `generated`, and the rest is returned.
        """
        unplaced = []
        if component.reports(Kind.GAIN):
            if any(p.port.cools and p.port.role is Role.LOAD for p in passages):
                unplaced.append(-steps.total(component, Kind.GAIN))
            else:
                generated -= steps.total(component, Kind.GAIN) / sink
        if component.reports(Kind.PRODUCT, Kind.FUEL):
            unplaced.append(np.maximum(steps.total(component, Kind.PRODUCT) - steps.total(component, Kind.FUEL), 0.0))
        change = differences(balance.stored, self._stored[component]) / steps.duration
        self._stored[component] = float(balance.stored[-1])
        if component.follows_entropy:
            held = steps.watched(component, "entropy")
            rise = differences(held, self._held[component]) / steps.duration
            self._held[component] = float(held[-1])
            if not np.isfinite(rise).all():
                unplaced.append(np.where(np.isnan(rise), change, 0.0))
                rise = np.nan_to_num(rise)
            generated += rise
        elif passages or piped_links(component):
            unplaced.append(change)
        return unplaced

    def _temperatures(
        self, component: Component, passages: list[Passage], steps: Steps, air: FloatArray
    ) -> tuple[FloatArray, FloatArray]:
        """The coldest and the hottest that it shows, in each step or at that step's start."""
        own = [steps.term(component, term.name) for term in component.terms if term.unit == "c"]
        for passage in passages:
            outlet = steps.outlet(passage)
            own += [outlet, np.where(steps.flow(passage) > 0.0, steps.inlet(passage), outlet)]
        low, high = reduce(np.minimum, own or [air]), reduce(np.maximum, own or [air])
        if not component.reports(Kind.STORED):
            return low, high
        first = self._shown.get(component, (low[0], high[0]))
        self._shown[component] = low[-1], high[-1]
        earlier = np.concatenate([first[:1], low[:-1]]), np.concatenate([first[1:], high[:-1]])
        return np.minimum(low, earlier[0]), np.maximum(high, earlier[1])


def _given(passage: Passage, steps: Steps, known: dict[Passage, FloatArray], air: FloatArray) -> FloatArray:
    """W/K that its stream gains, between this inlet and the next. Vapour counts as heat at the air's temperature."""
    for end in (passage, passage.next):
        if end not in known:
            known[end] = end.fluid.entropies(steps.inlet(end))
    given = steps.watched(passage.loop, "flow") * (known[passage.next] - known[passage])
    if passage.loop.moist:
        sensible = steps.watched(passage.loop, "flow") * (
            steps.watched(passage, "h_in") - steps.watched(passage.next, "h_in")
        )
        return given - (steps.heat_taken(passage) - sensible) / air
    return given


def _linked(component: Component, steps: Steps, air: FloatArray) -> FloatArray:
    """W/K that leave by its links of light, heat and steam, less what comes."""
    net = steps.zeros()
    for link in (link for links in component.links.values() for link in links if link.kind != "fuel"):
        if link.kind in PIPED:
            net = net + entropy_carried(link, steps) * (1 if link.sender is component else -1)
            continue
        each: FloatArray | float = LIGHT
        if link.kind == "heat":
            temperature = steps.watched(link, "temperature")
            each = 1.0 / np.where(np.isnan(temperature), air, temperature)
        net = net + steps.power(link) * each * (1 if link.sender is component else -1)
    return net


def _within_its_fluids(component: Component, steps: Steps) -> FloatArray:
    """1, or 0 where a fluid is past its table, of which there is a warning already."""
    within = steps.zeros() + 1.0
    for passage in (passage for passages in component.passages.values() for passage in passages):
        outlet = steps.outlet(passage)
        within *= (outlet >= passage.fluid.lowest) & (outlet <= passage.fluid.highest)
    return within


def _holds_water(component: Component) -> bool:
    """The entropy of evaporation is not followed, so these are not checked."""
    moist = any(p.port.moist for passages in component.passages.values() for p in passages)
    wet = component.reports(Kind.WATER_IN) and component.reports(Kind.WATER_OUT)
    return moist or (wet and not isinstance(component, SteamPart))
