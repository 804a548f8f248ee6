"""A tank: all flows pass through it, so its loads get what is at their port and its backups keep that hot."""

from math import inf

from plantsim.engine.allocation import DIFFERENTIAL, ENDLESS, Exchange
from plantsim.engine.hub import Hub, Stock, taper
from plantsim.engine.junction import GUARD, Junction
from plantsim.engine.loops import USEFUL, Loop
from plantsim.engine.offers import Pool

WARMING = 3.0  # K, the most by which a mixed tank warms in a step
FILLING = 0.4  # the room at its top from which surplus loads start, early enough that no source is held back
RECOVERY = 600.0  # s in which a backup aims to reheat the top


class Vessel(Exchange):
    def __init__(self, stock: Stock, home: Hub, loops: list[Loop]) -> None:
        self.bypass = Junction(stock, home, loops) if stock is home else None
        super().__init__(stock, home, loops)

    def decide(self) -> None:
        if self.bypass and not self.stock.available:  # its loops then meet as at a header
            self.bypass.decide()
        else:
            super().decide()

    def tune(self) -> None:
        super().tune()
        if self.bypass and self.home.may_stop:
            self.bypass.tune()
        # Where a backup keeps the top for a load, a cooler flow is let in below
        kept = self.needs and any(loop.backups and not loop.loads for loop in (tap.loop for tap in self.home.taps))  # type: ignore[attr-defined]
        for loop in self.sources:
            for tap in loop.taps:
                tap.needs = self.needs if kept and loop.sources else 0.0

    def allocate(self, top: float, bottom: float, gives: float) -> None:
        backup, sign = self.backup, self.sign
        self.sources_offer(bottom)
        if self.filling and sign * (top - bottom) < WARMING:
            self._keep_at_their_rating(bottom)
        supply = top if gives else bottom
        if backup.flow and not self.needs and sign * (backup.temperature - top) > DIFFERENTIAL + USEFUL:
            supply = backup.temperature
        self.loads_request(supply)
        drawn = guard = 0.0
        heat = self._left
        heat.left = self._heat(bottom) if len(self.drawing) > 1 else 0.0
        for loop in self.drawing:
            near = self.home.outlet_of(loop.taps[0]) if loop.ported else supply
            fed = self._take(loop, near, guard, heat, drawn) if loop.request.flow and gives else 0.0
            drawn += self.feed(loop, near, fed, bool(drawn or guard))
            if (
                (needed := loop.request.temperature)
                and not loop.backup.flow
                and ((fed and not loop.makes_do(near)) or self._reaches(loop))
            ):
                guard = self.furthest([guard, needed]) if guard else needed
        taken, share = self._surplus(top, bottom, drawn) if self.surplus else (0.0, 0.0)
        sourced = self.storable(drawn)
        sourced, drawn = sourced + share * (self.offer.flow - sourced), drawn + taken
        self.charge(sourced, self._backed(top, drawn, sourced) if backup.flow else 0.0, drawn, top, bottom)

    def _keep_at_their_rating(self, bottom: float) -> None:
        """What backups draw from a mixed tank warms during the step, so they need more of it."""
        for loop in self.filling:
            if not (loop.sources or loop.fixed) and (rise := self.sign * (loop.outlet - bottom)) > 2.0 * WARMING:
                loop.offer.flow *= rise / (rise - WARMING)
        self.add_up(bottom)

    def _heat(self, bottom: float) -> float:
        """W that reach its top."""
        offer, heat = self.offer, self.backup.heat
        if offer.flow and self.sign * (offer.temperature - self.needs) > -USEFUL:
            heat += offer.flow * self.loops[0].drop(offer.temperature, bottom) - offer.loss
        return heat

    def _reaches(self, loop: Loop) -> bool:
        """Whether something is heating the tank to what this load, which waits, needs."""
        hot = (
            own.flow and self.sign * (own.temperature - loop.request.temperature) >= 0.0
            for own in (self.offer, self.backup)
        )
        return not loop.loads[0].idle and any(hot)

    def _take(self, loop: Loop, top: float, guard: float, heat: Pool, drawn: float) -> float:
        """Near `guard`, the temperature that an earlier load needs, it gets only the incoming heat that is left."""
        request, sign, stock = loop.request, self.sign, self.stock
        useful = taper(sign * (top - loop.outlet), loop.useful_drop(loop.least_drop))
        if request.flow == inf or not useful or (request.reserve and stock.level() <= request.reserve):
            return 0.0
        fed = request.flow * useful
        if len(self.drawing) > 1:
            share = heat.take(wanted := fed * loop.drop(top, loop.outlet)) / wanted
            if guard:
                coming = stock.beneath((fed + drawn) * self.site.horizon)
                fed *= min(share * taper(sign * (top - guard), 0.8) + taper(sign * (coming - guard), GUARD), 1.0)
        return fed if fed >= request.least or loop.backup.flow else 0.0

    def _surplus(self, top: float, bottom: float, drawn: float) -> tuple[float, float]:
        """As the tank fills, they take what heat the loads leave. Returns their flow, and their share of that heat."""
        offer, stock, taken = self.offer, self.stock, 0.0
        full = max(taper(FILLING - stock.room(top + self.sign * 100.0), 0.25), 1.0 - stock.room(offer.temperature))
        spare = min(offer.flow, ENDLESS) * self.loops[0].drop(offer.temperature, bottom) - offer.loss
        spare -= sum(loop.taps[0].flow * loop.drop(top, loop.outlet) for loop in self.drawing)
        heat = Pool(whole := full * spare if offer.flow and spare > 0.0 else 0.0)
        for loop in self.surplus:
            loop.walk(supply := self.home.outlet_of(loop.taps[0]) if loop.ported else top)
            drop = loop.drop(supply, loop.outlet)
            fed = heat.take(loop.request.flow * drop) / drop if drop > 0.0 and whole else 0.0
            taken += self.feed(loop, supply, fed if fed >= loop.request.least else 0.0, True)
        return taken, whole and 1.0 - heat.left / whole

    def _backed(self, top: float, drawn: float, sourced: float) -> float:
        """The flow that holds the top at their target, against what the draw brings up from beneath."""
        backup, offer, sign, stock = self.backup, self.offer, self.sign, self.stock
        margin = (
            min(max(sign * (backup.temperature - self.needs) - 1.0, 0.0), DIFFERENTIAL) if self.needs else DIFFERENTIAL
        )
        target = backup.temperature - sign * margin
        drawn += sum(loop.taps[0].flow for loop in self.others)
        if not (self.needs or drawn > sourced):
            return 0.0
        hot = sourced if not self.needs or sign * (offer.temperature - top) >= 0.0 else 0.0
        late = sign * (top - (self.needs or target - sign * margin)) < 0.0
        lack = stock.supply_mass * sign * (target - top) / (RECOVERY if late else max(self.site.horizon, RECOVERY))
        lack -= hot * max(sign * (offer.temperature - target), 0.0)  # kg K/s
        if sign < 0 and self.needs:  # a chiller that falls short of the target cannot hold the supply there
            hot *= taper(target + 0.5 - offer.temperature, 0.5)
        rising = max(drawn - hot, 0.0)
        if lack >= rising * margin:
            return max(lack / max(margin, 1.0), rising)
        below = sign * (target - stock.beneath(rising * self.site.horizon))
        return max(lack + rising * below, 0.0) / max(margin + below, 1.0)
