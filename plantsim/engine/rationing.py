"""Share out electricity where there is too little: drives first, then pumps and fans, then heaters.

A step's draw is known only once it is solved. So a step that the bus cannot bear is tried again with less.
"""

from collections.abc import Sequence
from copy import copy
from math import inf

import numpy as np

from plantsim.engine.bus import Bus, derive, net_draw
from plantsim.engine.component import Component
from plantsim.engine.ports import Circuit, Role
from plantsim.engine.steps import Step
from plantsim.engine.terms import FROM_BUS, Kind

SPARE = 1e-4  # of the supply, that may be left over while a heater is held back
SEARCHES = 8  # tries that may also raise a heater's share
MOST_TRIES = 16
TRICKLE = 0.02  # a loop that would be cut to less than this share of its flow is stopped
ROUNDING, NOTHING = 1e-12, 1e-3  # of the supply, and W


class Rationing:
    """Call `begin`, then `impose` before each try and `accepts` after it, then `finish`."""

    def __init__(self, bus: Bus, loops: Sequence[Circuit]) -> None:
        assert bus.meter
        self.bus, self.meter, self.loops = bus, bus.meter, loops
        self.stores = [copy(store) for store in bus.stores]  # these follow each step; the books settle the others
        self.deriving = [c for c in bus.others if any(t.kind in (*FROM_BUS, Kind.GENERATED) for t in c.derived)]
        # What keeps a fluid from freezing comes before what stands in for the sun
        self.heaters = sorted((c for c in bus.users if c.throttles), key=lambda c: c.reports(Kind.ELECTRIC_BACKUP))

    def begin(self) -> bool:
        """Whether this step might have to be tried again."""
        self.allowed: dict[Component, float] = {}
        self.flows: dict[Circuit, float] = {}
        self.stopped: dict[Component, bool] = {}  # and whether it was available
        self.tries = 0
        return self.meter.can_give(1.0) < inf

    def impose(self) -> None:
        for component, power in self.allowed.items():
            component.electricity = power
        for loop, flow in self.flows.items():
            loop.most = flow
        for component in self.stopped:
            component.available = component.powered = False

    def _read(self, step: Step) -> float:
        """Note what each component draws, and return what is generated."""
        step.quietly(derive, self.deriving)
        self.heating = {c: step.value(c, Kind.ELECTRIC, Kind.ELECTRIC_BACKUP) for c in self.heaters}
        self.driving = {
            c: step.value(c, Kind.PARASITIC) * c.powered
            + (0.0 if c.throttles else step.value(c, Kind.ELECTRIC, Kind.ELECTRIC_BACKUP))
            for c in self.bus.users
        }
        generated = sum(step.value(c, Kind.GENERATED) for c in self.bus.generators)
        self.demand = sum(self.heating.values()) + sum(self.driving.values()) - generated
        return generated

    def accepts(self, step: Step) -> bool:
        self.tries += 1
        duration = step.length
        reserve = self.meter.can_give(duration)
        for store, own in zip(self.stores, self.bus.stores, strict=True):
            reserve += store.can_give(duration) if own.available else 0.0
        supply, excess = self._read(step) + reserve, self.demand - reserve
        left = max(supply - sum(self.driving.values()), 0.0)
        if excess <= ROUNDING * supply:
            if not self.allowed or self.flows or self.tries >= SEARCHES:
                return True
            fair = self._shares(left)
            if all(self.allowed[c] >= fair[c] - SPARE * supply for c in self.heaters):
                return True
            self.allowed = fair
        elif self.tries > MOST_TRIES:
            return True
        elif any(self.heating.values()):
            fair = self._shares(max(left - excess * 2.0**self.tries * (self.tries >= SEARCHES) / 2**SEARCHES, 0.0))
            self.allowed = fair if self.tries < MOST_TRIES - 4 else dict.fromkeys(fair, 0.0)
        else:
            self.allowed = dict.fromkeys(self.heaters, 0.0)
            self._cut_drives(supply if self.tries < MOST_TRIES - 1 else 0.0)
        return False

    def _shares(self, left: float) -> dict[Component, float]:
        """Each heater may have what those before it leave."""
        shares = {}
        for heater in self.heaters:
            shares[heater] = left * (1.0 - ROUNDING) if left > NOTHING else 0.0
            left = max(left - self.heating[heater], 0.0)
        return shares

    def _cut_drives(self, left: float) -> None:
        """A drive runs or stops. A loop's pump runs for the share of the time that its electricity allows."""
        pumping = dict.fromkeys(self.loops, 0.0)
        for component, power in self.driving.items():
            if loops := _pumped_loops(component):
                for loop in loops:
                    pumping[loop] += power / len(loops)
            elif power > left:
                self.stopped.setdefault(component, component.available)
            else:
                left -= power
        for loop, power in pumping.items():
            if power > left:
                share = left / power * (1.0 - 0.01 * self.tries * (loop in self.flows))
                self.flows[loop] = loop.flow * share if share > TRICKLE else 0.0
            left = max(left - power, 0.0)

    def finish(self, step: Step) -> None:
        if not self.tries and self.stores:
            self._read(step)
        if self.stores:
            demand, step.export_room = np.array([self.demand]), self.meter.can_take(step)
            for store, own in zip(self.stores, self.bus.stores, strict=True):
                step.alias(store, own)
                step.add(store, store.settle(demand, step))
                demand = demand + net_draw(store, step)
        if self.tries > 1:
            self.meter.site.warn(self.meter.name, "there is too little electricity for all that would run", step.length)
        for component in self.allowed:
            component.electricity = inf
        for loop in self.flows:
            loop.most = inf
        for component, available in self.stopped.items():
            component.available, component.powered = available, True


def _pumped_loops(component: Component) -> list[Circuit]:
    """The loops whose flow makes it draw. Only the net flow is pumped through a store."""
    flowing = [p for passages in component.passages.values() for p in passages if p.flow]
    if flowing and flowing[0].port.role is Role.HUB:
        net = sum(p.flow * (p.leaves - p.enters) for p in flowing)
        flowing = [p for p in flowing if (p.leaves - p.enters) * net > 0.0] or flowing
    return [p.loop for p in flowing]
