"""Follow each kWh from where it entered the plant, through streams, stores and the bus."""

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import accumulate

import numpy as np

from plantsim.engine.bus import Bus
from plantsim.engine.component import Component
from plantsim.engine.ledger import Balance
from plantsim.engine.ports import Circuit, Passage, Role
from plantsim.engine.steps import Steps
from plantsim.engine.terms import INPUTS, STREAM, Kind
from plantsim.physics import FloatArray
from plantsim.physics.kernels import kernel

ORIGINS = ("sun", "sun_as_electricity", "surroundings", "fuel", "grid", "first_fill")
SUN, SUN_AS_ELECTRICITY, SURROUNDINGS, FUEL, GRID, FIRST_FILL = range(len(ORIGINS))
COUNT = len(ORIGINS)
_OUTSIDE = {Kind.SUN: SUN, Kind.FUEL: FUEL, Kind.GAIN: SURROUNDINGS}

Inflow = tuple[object, object, FloatArray]  # the pool that takes, the pool or the origin that gives, and W


class Tracer:
    """Each component, each stretch of a loop and the bus is a well-mixed pool of energy; of cold, where chilled.

    A stretch holds the heat that its fluid carries above the loop's coldest point. What a component gives from below
    the lowest level that it has had is its first fill.
    """

    def __init__(self, components: Sequence[Component], loops: Sequence[Circuit], bus: Bus) -> None:
        self.components, self.loops, self.bus = [c for c in components if c is not bus.meter], loops, bus
        # Givers before takers, as far as rings allow, so that few sweeps are needed
        pools: list[object] = [bus, *(c for c in self.components if not any(c.passages.values()))]
        for loop in sorted(loops, key=lambda loop: any(p.port.role is Role.LOAD for p in loop.passages)):
            pools += [pool for passage in loop.passages for pool in (passage.component, passage)]
        self.place = {pool: place for place, pool in enumerate(dict.fromkeys(pools), COUNT)}
        self.shares = np.zeros((COUNT + len(self.place), COUNT))
        self.shares[:COUNT], self.shares[COUNT:, FIRST_FILL] = np.eye(COUNT), 1.0
        self.chilled = {c for c in self.components if _signs(c) == {-1}}
        self.lowest, self.latest = (dict.fromkeys(self.components, 0.0) for _ in range(2))

    def follow(self, steps: Steps, balances: dict[Component, Balance], wanted: list[Component]) -> FloatArray:
        """The shares of each origin in the wanted components: an array [component, origin, step]."""
        inflows = [inflow for loop in self.loops for inflow in _along(loop, steps)]
        for component in self.components:
            inflows += self._into(component, steps, balances[component])
        assert self.bus.meter
        inflows.append((self.bus, GRID, self.bus.meter.metered(steps).bought))
        inflows = sorted(
            (inflow for inflow in inflows if np.count_nonzero(inflow[2] != 0.0)),
            key=lambda inflow: self.place[inflow[0]],
        )
        edges = np.array([[self.place[taker], self.place.get(giver, giver)] for taker, giver, _ in inflows], np.int64)
        weights = np.array([weight for _, _, weight in inflows]).reshape(-1, len(steps.time)).T.copy()
        places = np.array([self.place[component] for component in wanted], np.int64)
        return _mix(edges.reshape(-1, 2), weights, self.shares, places)

    def _into(self, component: Component, steps: Steps, balance: Balance) -> Iterator[Inflow]:
        terms, chilled = component.terms + component.derived, component in self.chilled

        def lost_from(name: str | None) -> list[FloatArray]:
            return [steps.term(component, term.name) for term in terms if term.kind is Kind.LOSS and term.of == name]

        for port, links in component.links.items():
            brought, kept = [link for link in links if link.receiver is component], np.ones(1)
            if brought and (lost := lost_from(port)):
                kept = np.maximum(1.0 - sum(lost) / np.maximum(sum(map(steps.power, brought)), 1e-12), 0.0)
            for link in brought:
                made = link.kind == "fuel" and link.sender.reports(Kind.FUEL)  # whatever heat its maker takes
                yield component, FUEL if made else link.sender, steps.power(link) * kept
        if component.reports(Kind.GENERATED):
            yield self.bus, component, np.maximum(steps.total(component, Kind.GENERATED), 0.0)
        roles = {p.port.role for passages in component.passages.values() for p in passages}
        if chilled and Role.LOAD in roles:
            return  # its product is the cold that its stream brings, whatever else warms or cools it

        weight: FloatArray | float = 1.0
        if lost := lost_from(STREAM):  # the other inputs then weigh more in what is left
            taken = sum(steps.heat_taken(p) for passages in component.passages.values() for p in passages)
            weight = np.maximum(taken, 1e-12) / np.maximum(taken - sum(lost), 1e-12)
        keeps_cold = chilled and not roles & {Role.SOURCE, Role.BACKUP}
        for term in terms:
            if term.kind in INPUTS and not keeps_cold:
                giver = _OUTSIDE.get(term.kind, self.bus)
                if giver == SUN and not component.ports and component.reports(Kind.GENERATED):
                    giver = SUN_AS_ELECTRICITY
                left = steps.term(component, term.name) - sum(lost_from(term.name))
                yield component, giver, weight * np.maximum(left, 0.0)
        gains = [loss if keeps_cold else -loss for loss in lost_from(None)]
        if gains := [np.maximum(gain, 0.0) for gain in gains if np.count_nonzero(gain > 0.0)]:
            yield component, SURROUNDINGS, sum(gains, steps.zeros())
        if component.reports(Kind.STORED):
            stored = np.append(self.latest[component], -balance.stored if chilled else balance.stored)
            lowest = np.minimum(np.minimum.accumulate(stored), self.lowest[component])
            self.latest[component], self.lowest[component] = stored[-1], lowest[-1]
            yield component, component, (stored - lowest)[:-1] / steps.duration
            yield component, FIRST_FILL, (lowest[:-1] - lowest[1:]) / steps.duration


def _signs(component: Component) -> set[int]:
    return {p.loop.sign for passages in component.passages.values() for p in passages}


def _chilled_by(component: Component) -> list[Passage]:
    return [p for passages in component.passages.values() for p in passages if p.port.cools and p.loop.sign < 0]


def _along(loop: Circuit, steps: Steps) -> Iterator[Inflow]:
    """A passage stands for the stretch behind it."""
    taken = [steps.heat_taken(p) if loop.sign > 0 else -steps.heat_taken(p) for p in loop.passages]
    so_far, zeros = list(accumulate(taken)), steps.zeros()
    most = reduce(np.maximum, so_far)
    for place, passage in enumerate(loop.passages):
        before = loop.passages[place - 1]
        if before is not passage:
            yield passage, before, most - so_far[place - 1]
        given, chilled = np.maximum(-taken[place], zeros), _chilled_by(passage.component) if loop.sign > 0 else []
        if chilled:  # what a chiller rejects is its drive, and the heat that it took from what it cools
            removed = np.clip(sum(map(steps.heat_taken, chilled)), 0.0, given)
            yield passage, SURROUNDINGS, removed
            given = given - removed
        yield passage, passage.component, given
        yield passage.component, before, np.maximum(taken[place], zeros)


def _mix(edges: np.ndarray, weights: FloatArray, shares: FloatArray, wanted: np.ndarray) -> FloatArray:
    """Each pool becomes the mean of what flows in. An edge to itself is what it held. `shares` is updated in place."""
    history = np.empty((len(wanted), COUNT, len(weights)))
    _sweep(edges, weights, shares, wanted, history, (shares.copy(), np.zeros(COUNT), np.empty(len(edges), np.int64)))
    return history


@kernel(allocates=False)
def _sweep(
    edges: np.ndarray,
    weights: FloatArray,
    shares: FloatArray,
    wanted: np.ndarray,
    history: FloatArray,
    room: tuple[FloatArray, FloatArray, np.ndarray],
) -> None:
    before, mixed, flowing = room
    for step in range(len(weights)):
        count, backward = 0, False
        for edge in range(len(edges)):
            if weights[step, edge] > 0.0:
                flowing[count], count = edge, count + 1
                backward |= edges[edge, 1] > edges[edge, 0]
                if edges[edge, 0] == edges[edge, 1]:
                    for origin in range(COUNT):
                        before[edges[edge, 0], origin] = shares[edges[edge, 0], origin]
        for _ in range(200):
            change = total = 0.0
            for place in range(count):
                edge = flowing[place]
                taker, giver, weight = edges[edge, 0], edges[edge, 1], weights[step, edge]
                total += weight
                for origin in range(COUNT):
                    mixed[origin] += weight * (before[giver, origin] if giver == taker else shares[giver, origin])
                if place + 1 == count or edges[flowing[place + 1], 0] != taker:
                    for origin in range(COUNT):
                        share = mixed[origin] / total
                        change = max(change, abs(share - shares[taker, origin]))
                        shares[taker, origin], mixed[origin] = share, 0.0
                    total = 0.0
            if change < 1e-7 or not backward:  # with every giver before its taker, one sweep is exact
                break
        for place in range(len(wanted)):
            for origin in range(COUNT):
                history[place, origin, step] = shares[wanted[place], origin]
