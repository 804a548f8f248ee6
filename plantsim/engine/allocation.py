"""Share out a hub's heat from the state at the step's start, as a sampled controller would."""

from math import inf, nan
from typing import Any

from plantsim.compiled import Slotted
from plantsim.engine.hub import Hub, Stock
from plantsim.engine.loops import Loop
from plantsim.engine.offers import Limit, Offer, Pool
from plantsim.engine.ports import COLD, HOT, Passage
from plantsim.engine.stores import Zone

DIFFERENTIAL = 4.0  # K below its set point, at which a backup holds a supply
ENDLESS = 1e9  # kg/s, for an exchanger that has no limit of its own
DEMAND, SUPPLY, TEMPERATURE, PRIORITY = map(float, Limit)  # which are recorded faster


class Exchange(Slotted):
    """The loops that charge one stock and those that draw on it, each in order of priority.

    A subclass says in `allocate` how they meet: at a junction, or through a vessel.
    """

    def __init__(self, stock: Stock, home: Hub, loops: list[Loop]) -> None:
        self.stock, self.home, self.loops, self.site, self.sign = stock, home, loops, home.site, home.sign
        self.near, self.far = (HOT, COLD) if home.sign > 0 else (COLD, HOT)
        self.surplus = [loop for loop in loops if loop.takes_surplus()]
        self.drawing = [loop for loop in loops if loop.loads and loop not in self.surplus]
        # A backup may draw its heat from the store that its own loop leaves. That draw follows that loop's
        self.drawing.sort(key=lambda loop: any(own in loops and own.backups for own in loop.served))
        every: list[Any] = [tap.loop for tap in home.taps]
        self.sunless = not any(loop.sources and not loop.loads for loop in every) or isinstance(stock, Zone)
        self.others = [loop for loop in every if loop.loads and loop not in loops]
        self.loads = [load for loop in self.drawing + self.others if not loop.backups for load in loop.loads]
        self.followers = {
            loop: later
            for place, loop in enumerate(self.drawing)
            if (later := [other for other in self.drawing[place + 1 :] if loop in other.behind])
        }
        self.offer, self.backup, self._left = Offer(), Offer(), Pool()
        self.returned = self.supply = self.gives = self._asked = self._room = 0.0
        for loop in loops:
            loop.lay_route(past_stores=False)
            if stock is home and home.has_capacity:
                loop.join_at_home()
            loop.look_ahead = self._look_ahead if loop.loads else None

    def tune(self) -> None:
        """After the components have stated their temperatures, at the start and whenever a setting changes."""
        charging = [loop for loop in self.loops if not loop.loads]
        self.filling = [loop for loop in charging if self.stock.has_capacity and any(map(self._fills, loop.backups))]
        self.sources = [loop for loop in charging if loop.sources or loop in self.filling]
        self.standby = [loop for loop in charging if loop.backups and loop not in self.filling]
        self.backup.flow = self.backup.heat = 0.0
        self.needs = self.stock.needs = self.furthest([load.needs for load in self.loads if load.needs])
        for loop in self.sources:
            loop.needed = self.needs or nan
        for store in getattr(self.stock, "stores", ()) if self.drawing else ():
            store.needs = self.needs

    def _fills(self, backup: Passage) -> bool:
        """With no sun to leave room for, or at a rule's word, a backup fills a store as a source would."""
        component = backup.component
        return self.sunless or component.run_by_rule if component.fills is None else component.fills

    def furthest(self, temperatures: list[float]) -> float:
        """The hottest, or in a chilled loop the coldest; 0 of none."""
        return (max if self.sign > 0 else min)(temperatures, default=0.0)

    def decide(self) -> None:
        stock, self._asked = self.stock, 0.0
        ends = stock.temperatures()
        top, bottom = ends[self.near], ends[self.far]
        if not stock.has_capacity and self.returned:  # a header remembers nothing of its last flow
            bottom = self.returned
        if self.standby:
            self.backups_offer(
                self.returned if self.returned and self.sign * (bottom - self.returned) > 0.0 else bottom
            )
        self.gives = stock.most_discharge if stock.available else 0.0
        self.allocate(top, bottom, self.gives)

    def allocate(self, top: float, bottom: float, gives: float) -> None:
        """`gives` is the most flow that the stock can."""
        raise NotImplementedError

    def backups_offer(self, inlet: float) -> None:
        backup = self.backup
        backup.flow = backup.heat = 0.0
        for loop in self.standby:
            loop.walk(inlet)
            if (own := loop.backup).flow:
                if not backup.flow or self.sign * (own.temperature - backup.temperature) > 0.0:
                    backup.temperature = own.temperature
                backup.flow, backup.heat = backup.flow + own.flow, backup.heat + own.heat

    def sources_offer(self, inlet: float) -> None:
        for loop in self.sources:
            loop.walk(inlet)
            if loop.backup.flow and loop in self.filling:
                loop.offer.flow = max(loop.offer.flow, loop.backup.flow)
        self.add_up(inlet)

    def add_up(self, inlet: float) -> None:
        offer = self.offer
        flow = carried = loss = 0.0
        for loop in self.sources:
            if part := loop.offer.flow:
                part = part if part < ENDLESS else ENDLESS
                flow, carried, loss = flow + part, carried + part * loop.outlet, loss + loop.offer.loss
        offer.flow, offer.temperature, offer.loss = flow, carried / flow if flow else inlet, loss

    def loads_request(self, supply: float, loss: float = 0.0) -> float:
        wanted = returning = 0.0
        for loop in self.drawing:
            loop.walk(self.home.outlet_of(loop.taps[0]) if loop.ported and self.home.available else supply, loss)
            if flow := loop.request.flow:
                flow, loss = flow if flow < ENDLESS else ENDLESS, 0.0
                wanted, returning = wanted + flow, returning + flow * loop.outlet
        self.supply = supply
        if wanted:
            self.returned = returning / wanted
        return wanted

    def _look_ahead(self, loop: Loop, returned: float) -> None:
        """For a coupler whose other loop is decided first: the best that could reach it."""
        stock = self.stock
        ends, gives = stock.temperatures(), stock.most_discharge if stock.available else 0.0
        best, bottom = [ends[self.near] if gives else returned], ends[self.far] if stock.has_capacity else returned
        if not stock.has_capacity:
            self.returned = returned
        self.backups_offer(bottom)
        best += [self.backup.temperature] * bool(self.backup.flow)
        if stock.is_junction or not stock.available:
            self.sources_offer(bottom)
            best += [self.offer.temperature] * bool(self.offer.flow)
            loop.reach = inf if loop.backups else gives + self.offer.flow + self.backup.flow
        else:
            loop.reach = inf
        loop.walk(self.home.outlet_of(loop.taps[0]) if loop.ported else self.furthest(best))

    def feed(self, loop: Loop, supply: float, fed: float, behind: bool) -> float:
        """Run a load's loop, to which the hub gives `fed`. `behind` says that others were served first."""
        flow = loop.backed_up(supply, fed) if loop.backups and loop.request.flow else fed
        if flow < loop.request.flow * (1.0 - 1e-6):
            loop.limit = PRIORITY if behind and not loop.backup.flow else SUPPLY
        elif loop.loads[0].starved or (loop.request.temperature and loop.too_cool()):
            loop.limit = (
                TEMPERATURE if self.gives or self.offer.flow or self.backup.flow or loop.backup.flow else SUPPLY
            )
        else:
            loop.limit = DEMAND
        loop.grant(flow, self.site.now)
        if loop.behind:
            loop.pass_on()
        for follower in self.followers.get(loop, ()):  # a heat pump's source on the same store follows what it got
            follower.walk(self.home.outlet_of(follower.taps[0]) if follower.ported else self.supply)
        if fed < flow:
            for tap in loop.taps:
                loop.admit(tap, fed)
            return fed
        return flow

    def charge(self, sourced: float, backed: float, drawn: float, top: float, bottom: float) -> None:
        """Run the sources, and then the backups, for these flows. The rest of the sources' heat is dumped."""
        left, now = self._left, self.site.now
        left.left = sourced
        charged = carried = 0.0
        for loop in self.sources:
            if flow := loop.offer.flow:
                flow = left.take(flow)
                charged, carried = charged + flow, carried + flow * loop.outlet
            loop.limit = DEMAND if flow < loop.offer.flow * (1.0 - 1e-6) else SUPPLY
            loop.grant(flow, now)
        left.left = backed
        for loop in self.standby:
            own = loop.flow if loop.sources else 0.0
            if (more := left.take(max(loop.backup.flow - own, 0.0))) or not loop.sources:
                loop.limit = SUPPLY if more and own + more >= loop.backup.flow * (1.0 - 1e-6) else DEMAND
                loop.grant(own + more, now)
                charged, carried = charged + more, carried + more * loop.backup.temperature
        if self.stock is not self.home:
            self.stock.route(charged - drawn, carried / charged if charged else top, self.returned or bottom)

    def room(self, temperature: float) -> float:
        if temperature != self._asked:
            self._asked, self._room = temperature, self.stock.room(temperature)
        return self._room

    def storable(self, drawn: float) -> float:
        """The sources' flow that the draw and the stock can take."""
        stock, offer = self.stock, self.offer
        if offer.flow <= drawn or not stock.available:
            return offer.flow if offer.flow < drawn else drawn
        return drawn + min((offer.flow - drawn) * self.room(offer.temperature), stock.most_charge)
