"""Loops that are decided alone: closed on themselves, open to the air, or with a store between source and load."""

from math import inf

from plantsim.compiled import Slotted
from plantsim.engine.hub import IMMERSED_RISE, taper
from plantsim.engine.loops import REPLAN, USEFUL, Loop
from plantsim.engine.offers import Limit
from plantsim.engine.ports import HOT, Passage

DEMAND, SUPPLY, TEMPERATURE, _ = Limit


class Ring(Slotted):
    """The flow is the load's, as far as the sources give it. A backup or a store in line makes up the rest."""

    def __init__(self, loop: Loop) -> None:
        self.loop, self.loops = loop, [loop]
        self.site = loop.passages[0].component.site
        self.stores = [tap.component for tap in loop.taps if tap.component.has_capacity]
        self.aims = bool(loop.sources and loop.loads and not self.stores)
        self.rounds = 6 * any(len(source.component.passages) > 1 and source.modulates for source in loop.sources)
        loop.look_ahead, loop.decide_again = self._look_ahead, self.decide

    def tune(self) -> None:
        pass

    def _start(self, returned: float) -> float:
        lowest, hottest = self.loop.fluid.lowest, self.loop.hottest
        returned = lowest if returned < lowest else hottest if returned > hottest else returned
        return self.loop.past_hub(self.loop.home, returned) if self.loop.home else returned

    def _aim(self) -> None:
        """With no backup to finish the work, a source that is able to gives the temperature that the loads need."""
        loop = self.loop
        needs = [load.needs for load in loop.loads if load.needs and not load.lukewarm and not load.idle]
        backed = any(backup.component.available for backup in loop.backups)
        for source in loop.sources:
            source.needs = needs[0] if needs and not backed and source is loop.sources[-1] else 0.0

    def _look_ahead(self, loop: Loop, returned: float) -> None:
        if self.aims:
            self._aim()
        loop.walk(self._start(returned))

    def decide(self) -> None:
        loop, stores = self.loop, self.stores
        request, offer = loop.request, loop.offer
        if self.aims:
            self._aim()
        start = self._start(loop.outlet)
        loop.walk(start)
        if (request.flow or offer.flow or self.aims) and abs((again := self._start(loop.outlet)) - start) > REPLAN:
            loop.walk(start := again)
        for _ in range(self.rounds):  # an exchanger's outlet hangs on the flow that is asked of it
            asked, loop.asked = loop.asked, min(request.flow, offer.flow or inf) or loop.asked
            if abs(loop.asked - asked) <= 0.01 * asked or loop.asked == inf:
                break
            loop.walk(start)
        heated = 1.0
        if 0.0 < offer.flow < request.flow and (loop.backups or stores):
            loop.walk(start, heated=(heated := offer.flow / request.flow))
            if loop.backups and not stores and not loop.backup.flow:  # hot enough, but too little of it
                loop.walk(start, heated=(heated := 0.0))
        flow = request.flow
        if loop.backup.flow and flow:
            flow = self._backed(start, heated)
        elif loop.sources and not stores and offer.flow < flow:
            flow = offer.flow if offer.flow >= request.least else 0.0
        if not loop.loads and not (stores and (loop.sources or loop.backups)):
            flow = offer.flow
        elif stores and (offered := offer.flow or (0.0 if loop.loads or loop.sources else loop.backup.flow)):
            temperature = offer.temperature if loop.sources else loop.outlet
            flow = max(flow, offered * max(store.room(temperature) for store in stores))
        loop.limit = self._limit(flow)
        loop.grant(flow, self.site.now)
        if loop.behind:
            loop.pass_on()
        for tap in loop.taps:
            if flow and tap.enters != tap.leaves:
                self._admit(tap)

    def _backed(self, start: float, heated: float) -> float:
        loop = self.loop
        request, offer = loop.request, loop.offer
        if loop.backup.flow >= request.flow * loop.blend * (1.0 - 1e-6):
            return request.flow
        if loop.is_open and not (request.temperature and (offer.flow or loop.loads[0].lukewarm)):
            return min(request.flow, max(loop.backup.flow, offer.flow))  # more fresh fluid would only carry heat off
        if not request.temperature:
            return min(request.flow, max(loop.backup.flow, offer.flow)) if loop.served else request.flow
        if loop.backup.heat >= request.flow * loop.drop(loop.backup.temperature, loop.backups[0].expected):
            return request.flow
        loop.walk(start, heated=heated, weak=True)
        base = self.site.ambient if loop.is_open else loop.outlet
        sun = offer.flow * loop.drop(offer.temperature, loop.sources[0].expected) if offer.flow else 0.0
        return loop.backed_flow(base, inf if self.stores else sun, bool(self.stores) or offer.flow == inf)

    def _limit(self, flow: float) -> Limit:
        loop = self.loop
        if not loop.loads:
            return DEMAND if flow < loop.offer.flow else SUPPLY
        load, starved = loop.loads[0], loop.sources and not (loop.offer.flow or loop.backup.flow or self.stores)
        if flow < loop.request.flow * (1.0 - 1e-6) and loop.request.flow < inf:
            return SUPPLY
        if load.starved or loop.too_cool():
            return SUPPLY if starved else TEMPERATURE
        return DEMAND

    def _admit(self, tap: Passage) -> None:
        """A store takes what its inventory allows."""
        loop, hub = self.loop, tap.component
        if (tap.enters == HOT) == (hub.sign > 0):
            loop.admit(tap, hub.most_charge)
        elif loop.loads and not loop.sources:
            useful = taper(hub.sign * (hub.outlet_of(tap) - tap.expected), loop.useful_drop(USEFUL))
            loop.admit(tap, min(useful * loop.flow, hub.most_discharge))
        else:
            loop.admit(tap, hub.most_discharge)


class Element(Slotted):
    """A backup inside a tank. The liquid round it always moves, and its own thermostat sets its heat."""

    def __init__(self, loop: Loop) -> None:
        self.loop, self.loops, self.tap = loop, [loop], loop.taps[0]

    def tune(self) -> None:
        pass

    def decide(self) -> None:
        loop, tank = self.loop, self.tap.component
        loop.walk(temperature := tank.outlet_of(self.tap))
        self.tap.expected = temperature + IMMERSED_RISE * bool(loop.backup.flow)
        flow = loop.backup.heat / (IMMERSED_RISE * loop.fluid.heat_capacity(temperature))
        loop.grant(flow if tank.available else 0.0, tank.site.now)
