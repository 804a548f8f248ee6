"""Share out electricity and fuel where there is too little, by priority.

A pump's draw, a burner's fuel and a turbine's output are known only once a step is solved. So a step that overdraws
is taken back, and tried again with each user held to its share.
"""

from collections.abc import Sequence
from math import inf

from plantsim.compiled import Slotted
from plantsim.engine.bus import LiveBus
from plantsim.engine.component import Component
from plantsim.engine.offers import Pool
from plantsim.engine.ports import Circuit, Link, Role
from plantsim.engine.steps import Step
from plantsim.engine.terms import Kind

SPARE = 1e-4  # of the supply, that may be left over while a user is held back
SEARCHES = 8  # tries that may also raise a share
MOST_TRIES = 16
TRICKLE = 0.02  # a loop that would be cut to less than this share of its flow is stopped
ROUNDING, NOTHING = 1e-12, 1e-3  # of the supply, and W


class Ration(Slotted):
    """One scarce supply. Call `begin`, then `accepts` after each try and `impose` before the next, then `finish`."""

    def begin(self) -> bool:
        """Whether this step might have to be tried again."""
        self.allowed: list[float] = []  # W by user, in order of priority; empty while none is held back
        self.tries = 0
        return True

    def accepts(self, step: Step) -> bool:
        raise NotImplementedError

    def impose(self) -> None:
        raise NotImplementedError

    def finish(self, step: Step) -> None:
        raise NotImplementedError

    def _fits(self, supply: float, left: float, draws: list[float]) -> bool:
        """Each user may have what those before it leave of `left`. If they did not, their shares are set anew."""
        self.tries += 1
        excess = sum(draws) - left
        over = excess > ROUNDING * supply
        pool = Pool(max(left - over * excess * 2.0 ** (self.tries - SEARCHES) * (self.tries > SEARCHES), 0.0))
        fair = []
        for draw in draws:
            fair.append(pool.left * (1.0 - ROUNDING) if pool.left > NOTHING and self.tries < MOST_TRIES - 4 else 0.0)
            pool.take(draw)
        settled = all(given >= due - SPARE * supply for given, due in zip(self.allowed, fair, strict=False))
        if not over and (settled or self.tries >= SEARCHES):
            return True
        self.allowed = fair
        return False


class Fuel(Ration):
    """Burners on one holder, each of which is offered all that it has."""

    def __init__(self, links: Sequence[Link]) -> None:
        self.links = links

    def accepts(self, step: Step) -> bool:
        supply = self.links[0].offered
        return self._fits(supply, supply, [link.power for link in self.links])

    def impose(self) -> None:
        for link, power in zip(self.links, self.allowed, strict=False):
            link.allowed = power

    def finish(self, step: Step) -> None:
        for link in self.links:
            link.allowed = inf


class Electricity(Ration):
    """Drives first, then pumps and fans, then freeze protection, then heaters and compressors."""

    def __init__(self, bus: LiveBus, users: Sequence[Component], loops: Sequence[Circuit]) -> None:
        self.bus, self.users, self.loops = bus, users, loops
        self.heaters = sorted((c for c in users if c.throttles), key=lambda c: c.reports(Kind.ELECTRIC_BACKUP))

    def begin(self) -> bool:
        self.flows: dict[Circuit, float] = {}
        self.stopped: list[Component] = []
        return super().begin() and self.bus.meter.can_give(1.0) < inf

    def impose(self) -> None:
        for component, power in zip(self.heaters, self.allowed, strict=False):
            component.electricity = power
        for loop, flow in self.flows.items():
            loop.most = flow
        for component in self.stopped:
            component.drives_powered = False
            component.check_service()

    def accepts(self, step: Step) -> bool:
        supply = self.bus.supply(step)
        heating = [step.value(c, Kind.ELECTRIC, Kind.ELECTRIC_BACKUP) for c in self.heaters]
        driving = {
            c: step.value(c, Kind.PARASITIC)
            + (0.0 if c.throttles else step.value(c, Kind.ELECTRIC, Kind.ELECTRIC_BACKUP))
            for c in self.users
        }
        left = supply - sum(driving.values())
        if left >= -ROUNDING * supply or any(heating):
            return bool(self.flows and left >= -ROUNDING * supply) or self._fits(supply, max(left, 0.0), heating)
        self.tries, self.allowed = self.tries + 1, [0.0] * len(heating)
        self._cut(driving, Pool(supply if self.tries < MOST_TRIES - 1 else 0.0))
        return self.tries > MOST_TRIES

    def _cut(self, driving: dict[Component, float], pool: Pool) -> None:
        """A drive runs or stops. A loop's pump runs for the share of the time that its electricity allows."""
        pumping = dict.fromkeys(self.loops, 0.0)
        for component, power in driving.items():
            if loops := _pumped_loops(component):
                for loop in loops:
                    pumping[loop] += power / len(loops)
            elif power > pool.left:
                self.stopped.append(component)
            else:
                pool.take(power)
        for loop, power in pumping.items():
            if (given := pool.take(power)) < power:
                share = given / power * (1.0 - 0.01 * self.tries * (loop in self.flows))
                self.flows[loop] = loop.flow * share if share > TRICKLE else 0.0

    def finish(self, step: Step) -> None:
        if self.allowed or self.flows or self.stopped:
            meter = self.bus.meter
            meter.site.warn(meter.name, "there is too little electricity for all that would run", step.length)
            for component in self.heaters:
                component.electricity = inf
            for loop in self.flows:
                loop.most = inf
            for component in self.stopped:
                component.drives_powered = True
                component.check_service()


def _pumped_loops(component: Component) -> list[Circuit]:
    """The loops whose flow makes it draw. Only the net flow is pumped through a store."""
    flowing = [p for passages in component.passages.values() for p in passages if p.flow]
    if flowing and flowing[0].port.role is Role.HUB:
        net = sum(p.flow * (p.leaves - p.enters) for p in flowing)
        flowing = [p for p in flowing if (p.leaves - p.enters) * net > 0.0] or flowing
    return [p.loop for p in flowing]
