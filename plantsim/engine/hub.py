"""Hubs: the stores and junctions at which loops start and end."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import inf
from typing import ClassVar

from plantsim.compiled import Slotted
from plantsim.engine.component import Component
from plantsim.engine.operation import Seen, Setting, Storage
from plantsim.engine.ports import COLD, HOT, FluidPort, Passage, Port, Role

SHORTEST_STEP = 60.0  # s
USABLE = 0.7  # of a store, that a plan may draw before its supply is taken to be too cool; assumed
IMMERSED_RISE = 1.0  # K by which a backup inside a tank warms the liquid round it at full power


def taper(value: float, width: float) -> float:
    """0 up to zero, 1 from `width` on, and straight between. Sharp switches would make results hang on the step."""
    return 0.0 if value <= 0.0 else value / width if value < width else 1.0


class Stock(Slotted):
    """What the allocation sees of a store, or of several that act as one."""

    available = True
    has_capacity = True
    is_junction = True  # only the net flow of its loops passes through it, so loads get the sources' fluid directly
    most_charge = most_discharge = inf  # net kg/s; a store may set them in `begin`
    supply_mass = 0.0  # kg of fluid that stand between its inlet and its loads
    needs = 0.0  # the highest temperature that its loads need

    def temperatures(self) -> tuple[float, float]:
        """What the hot and the cold end are expected to give in the coming step."""
        raise NotImplementedError

    def beneath(self, mass: float) -> float:
        """Of a tank: the temperature that reaches its loads within a step that draws this much."""
        raise NotImplementedError

    def level(self) -> float:
        """Its state of charge, from 0 to 1, for loads that keep a reserve."""
        raise NotImplementedError

    def room(self, temperature: float) -> float:
        """The share of a charging flow at this temperature that it accepts: 1, tapering to 0 when full."""
        return 1.0

    def keep(self, level: float) -> None:
        """This step's draw is to stop at this level."""

    def route(self, net: float, heated: float, returned: float) -> None:
        """Send the net flow, positive when it charges, through the stores."""


class Hub(Component, Stock):
    """A component with a hot and a cold end, which any number of loops enter and leave.

    The engine mixes what enters each end. A subclass gives `temperatures`, `room` and `through`, or
    `supply` in place of `through` where all of the flow, and not only the net flow, enters it.
    """

    ports: ClassVar[tuple[Port, ...]] = (FluidPort("fluid", Role.HUB),)

    sign = 1  # -1 where it holds cold
    capacity = 0.0  # J, where it has one by design
    fluid_mass = 0.0  # kg of fluid that fill it once
    fill = 1.0  # its level, where it does not keep one itself
    paired: Mapping[Passage, list[Passage]] = {}
    floor = 0.0  # the level that this step's draw is to stop at

    def pair(self, tap: Passage, branch: Passage) -> None:
        """Of a header: lead this loop through this way of a tank, unmixed with its other loops."""
        self.paired = {**self.paired, tap: [*self.paired.get(tap, []), branch], branch: [tap]}

    def port_heights(self) -> dict[str, float]:
        """Ports other than its ends, by name, from 0 at the bottom to 1."""
        return {}

    def connect(self) -> None:
        """Called by the engine before `start`."""
        self.taps = self.passages[self.ports[0].name]
        self.fluid = self.taps[0].fluid
        self.sign = self.taps[0].loop.sign
        self._entering = [[tap for tap in self.taps if tap.enters == end] for end in (HOT, COLD)]
        self._only = [taps[0] if len(taps) == 1 else None for taps in self._entering]
        self.leaving = [[tap for tap in self.taps if tap.leaves == end] for end in (HOT, COLD)]
        self._standing: list[float | None] = [None, None]
        self.inflow = (0.0, 0.0)  # kg/s, by end
        self.net = 0.0  # kg/s from the hot end to the cold one

    def outlet_of(self, tap: Passage) -> float:
        """The temperature expected where this loop leaves."""
        return self.temperatures()[tap.leaves]

    def beneath(self, mass: float) -> float:
        return self.temperatures()[HOT if self.sign > 0 else COLD]

    def level(self) -> float:
        return self.fill

    def keep(self, level: float) -> None:
        self.floor = max(self.floor, level)

    def storage(self, seen: Seen) -> Storage | None:
        """As full as plain running had it; and as empty, unless that never drew on it."""
        if not self.has_capacity:
            return None
        empty = min(seen.least, seen.most - USABLE * self.swing(seen))
        return Storage(self.sign * self.stored() - empty, seen.most - empty)

    def swing(self, seen: Seen) -> float:
        """J between all of it at the supply's temperature and all at the return's."""
        return self.fluid_mass * abs(self.fluid.enthalpy(seen.supply) - self.fluid.enthalpy(seen.returned))

    def steer(self, load: float | None) -> Mapping[str, Setting]:
        return {}

    def through(self, enthalpy: float, duration: float) -> float:
        """The mean enthalpy with which the net flow leaves, having entered with this one."""
        return enthalpy

    def not_under_a_minute(self, bound: float) -> float:
        """A store that is far too small for its flows would otherwise take hours to simulate."""
        if bound >= SHORTEST_STEP:
            return bound
        self.site.warn(
            self.name, "it is so small for its flows that steps of a minute hardly resolve it", SHORTEST_STEP
        )
        return SHORTEST_STEP

    def gather(self) -> None:
        """Add up the flows, once they are decided."""
        hot = cold = leaving = 0.0
        for tap in self.taps:
            if flow := tap.flow:
                if tap.enters == HOT:
                    hot += flow
                else:
                    cold += flow
                if tap.leaves == HOT:
                    leaving += flow
        self.inflow = (hot, cold)
        net = hot - leaving
        self.net = net if net > 1e-12 * hot or net < -1e-12 * hot else 0.0
        self._standing = [None, None]

    def entering(self, end: int) -> float:
        """The mixed enthalpy of what enters an end, where anything does."""
        taps = self._entering[end]
        if len(taps) == 1:
            return taps[0].h_in
        carried = 0.0
        for tap in taps:
            carried += tap.flow * tap.h_in
        return carried / self.inflow[end]

    def supply(self, end: int, duration: float) -> None:
        """Solve one end: what enters there leaves again, joined by the net flow if it arrives there."""
        inflow = self.inflow[end]
        arriving = self.net if end else -self.net
        only = self._only
        if arriving > 0.0:
            enthalpy = self.through(tap.h_in if (tap := only[1 - end]) else self.entering(1 - end), duration)
            if inflow:
                own = tap.h_in if (tap := only[end]) else self.entering(end)
                enthalpy += inflow / (inflow + arriving) * (own - enthalpy)
        elif inflow:
            enthalpy = tap.h_in if (tap := only[end]) else self.entering(end)
        elif (standing := self._standing[end]) is not None:
            enthalpy = standing
        else:
            enthalpy = self._standing[end] = self.fluid.enthalpy(self.temperatures()[end])
        for tap in self.leaving[end]:
            tap.leave(enthalpy)


@dataclass(slots=True)
class End:
    """Of a hub, as the solver sees it."""

    hub: Hub
    end: int

    def solve(self, duration: float) -> None:
        self.hub.supply(self.end, duration)
