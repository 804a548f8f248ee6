"""A header, a bed or two tanks: all loads get the same mix of sources, store and backups."""

from collections.abc import Sequence
from math import inf

from plantsim.engine.allocation import DIFFERENTIAL, ENDLESS, Exchange
from plantsim.engine.hub import taper
from plantsim.engine.loops import REPLAN, Loop
from plantsim.engine.offers import Pool
from plantsim.engine.stores import USEFUL

MARGIN = 2.0  # K above the loads' need at which a mix is aimed, since the store cools during the step
STRETCH = 0.8  # of their heat, up to which backups fill a store while loads draw: its far end is only an estimate
GUARD = 2.0  # K above an earlier load's temperature that later ones leave in a store; they taper off over as much again


class Junction(Exchange):
    def allocate(self, top: float, bottom: float, gives: float) -> None:
        self.direct, self.stored, self.backed = direct, stored, backed = Pool(), Pool(gives), Pool()
        self.alone = False
        self.blended = bool(self.backup.flow or self.blends) and self._blend(top, bottom, gives)
        if not self.blended:
            self._sources_aim(bottom)
            self._request_at_the_mix(top if gives else bottom, bottom, gives)
        direct.left = self.offer.flow
        spare = backed.left = self.backup.flow and sum(loop.spare(self.returned or bottom) for loop in self.standby)
        drawn = guard = 0.0
        for loop in self.drawing:
            request = loop.request
            fed = self._take(loop, top, guard) if request.flow else 0.0
            if fed == inf or (fed < request.least and not loop.backup.flow):
                direct.left, fed = direct.left + min(fed, self.offer.flow - direct.left), 0.0
            drawn += self.feed(loop, self.supply, fed, bool(drawn))
            if request.flow and request.temperature and not (loop.backup.flow or self.blended):
                guard = self.furthest([guard, request.temperature]) if guard else request.temperature
        spare = min(spare - backed.left, drawn)
        if self.filling and self.needs and drawn and not self.blended:
            for loop in self.filling:
                loop.offer.flow *= STRETCH
            self.add_up(bottom)
        sourced = self.storable(drawn - spare)
        left = Pool(self.offer.flow - sourced) if self.surplus else stored
        for loop in self.surplus:
            loop.walk(supply := self.offer.temperature)
            useful = loop.request.least <= left.left and self.sign * (supply - loop.outlet) > 0.0
            taken = self.feed(loop, supply, left.take(loop.request.flow) if useful else 0.0, True)
            sourced, drawn = sourced + taken, drawn + taken
        self.charge(sourced, spare, drawn, top, bottom)

    def tune(self) -> None:
        super().tune()
        self.aims = bool(self.needs and (self.standby or not self.stock.has_capacity))
        self.blends = bool(self.needs and self.filling) or (self.aims and len(self.sources) > 1)

    def _take(self, loop: Loop, top: float, guard: float) -> float:
        """From the sources, then the store, then the backups. `guard` is the temperature that an earlier load needs."""
        request, sign = loop.request, self.sign
        wanted, usable = request.flow, 1.0 if self.blended else taper(sign * (top - loop.outlet), USEFUL)
        if loop.backups:  # what would cool its return is no help
            wanted = wanted * useful if (useful := taper(sign * (self.supply - loop.outlet), USEFUL)) else 0.0
        if guard and not self.backup.flow:
            usable *= taper(sign * (top - guard) - GUARD, GUARD)
        fed = self.direct.take(wanted)
        if fed < wanted and usable and not (self.alone or (request.reserve and self.stock.level() <= request.reserve)):
            fed += (stored := self.stored.take((wanted - fed) * usable))
            if stored and request.reserve:
                self.stock.keep(request.reserve)
        return fed + self.backed.take(wanted - fed) if self.backed.left and fed < wanted else fed

    def _sources_aim(self, inlet: float) -> None:
        """Nothing can preheat for a load here, so a source that is able to gives its full temperature.

        It aims at the hottest load for which it has anything left, once those before that one are served.
        """
        if not self.aims:
            return self.sources_offer(inlet)
        asking = [load for load in self.loads if load.needs and not load.idle]
        aims = sorted({load.needs for load in asking} or {self.needs}, reverse=self.sign > 0)
        for aim in aims:
            self._aim(inlet, aim + self.sign * MARGIN * bool(self.backup.flow))
            if asking and len(self.sources) > 1:
                self._leave_out(aim - self.sign * USEFUL, inlet)
            if self.offer.flow and aim != aims[-1] and not self.backup.flow:
                self.loads_request(self.offer.temperature)
                before = asking[: [load.needs for load in asking].index(aim)]
                if sum(load.wanted for load in before) > self.offer.flow:
                    continue
            if self.offer.flow:
                break
        return None

    def _aim(self, inlet: float, aim: float) -> None:
        for loop in self.sources:
            for source in loop.sources:
                source.needs = aim
        self.sources_offer(inlet)

    def _leave_out(self, least: float, inlet: float) -> None:
        """Sources that would spoil the mix."""
        for loop in self.sources:
            if self.sign * (loop.outlet - least) < 0.0:
                loop.offer.flow = 0.0
        self.add_up(inlet)

    def _request_at_the_mix(self, top: float, bottom: float, gives: float) -> None:
        offer, sign = self.offer, self.sign
        wanted = sourced = self.loads_request(offer.temperature, offer.loss) if offer.flow else 0.0
        if not wanted and (not offer.flow or (gives and sign * (top - offer.temperature) > 0.0)):
            wanted = self.loads_request(top)
        if not (wanted and offer.flow):
            return
        self._sources_offer_again(wanted, bottom)
        if len(self.sources) > 1 and offer.flow:  # those that come first may be hotter or cooler than the rest
            left = Pool(whole := self.storable(wanted))
            offer.temperature = sum(left.take(loop.offer.flow) * loop.outlet for loop in self.sources) / whole
        helps = gives and sign * (top - self.returned) > 0.0
        share = min(offer.flow / wanted, 1.0) if helps or not offer.flow else 1.0
        if abs((mixed := top + share * (offer.temperature - top)) - self.supply) > REPLAN:
            wanted = self.loads_request(mixed, share * offer.loss)
            if sourced and share < 1.0 and wanted < offer.flow:  # the mix is of no use: give them the sources alone
                self.loads_request(offer.temperature, offer.loss)
                self.alone = True

    def _sources_offer_again(self, wanted: float, bottom: float) -> None:
        """The loads' return reaches the sources first, and the store's far end makes up the rest of their flow."""
        offer, first, held, gap = self.offer, self.offer.flow, self.offer.temperature, self.returned - bottom
        if abs(gap) <= REPLAN or abs(shift := gap * min(wanted / (running := self.storable(wanted)), 1.0)) <= REPLAN:
            return
        self._sources_aim(bottom + shift)
        if offer.flow and running > wanted and abs(offer.temperature - held) < REPLAN:  # 1 / flow is straight in the inlet
            share, slope = wanted / running, (first / offer.flow - 1.0) / shift
            true = gap * share / damping if share < (damping := 1.0 - share * gap * slope) else gap
            if abs(true - shift) > 0.25 * REPLAN:
                self._sources_aim(bottom + true)

    def _blend(self, top: float, bottom: float, gives: float) -> bool:
        """With backups: as much of the sources, and then of the store, as keeps the mix hot enough for the loads.

        False where they do that alone, or nothing is asked.
        """
        sign, heaters = self.sign, [loop for loop in self.standby if loop.backup.flow]
        for loop in self.filling:
            loop.walk(bottom)
            heaters += [loop] * bool(loop.backup.flow)
        hottest = self.furthest([loop.backup.temperature for loop in heaters]) or self.needs
        if not (heaters or self.aims) or not self.loads_request(hottest):
            return False
        served = {loop: min(loop.request.flow, ENDLESS) for loop in self.drawing if loop.request.flow}
        for _ in range(4):  # who is served sets the aim and the return, which in turn set how much there is
            returned = sum(flow * loop.outlet for loop, flow in served.items()) / sum(served.values())
            needs = [p.request.temperature or hottest - sign * (DIFFERENTIAL + MARGIN) for p in served if not p.backups]
            needed = self.furthest(needs) or returned
            aim = needed + sign * min(MARGIN, sign * (hottest - needed))
            self._aim(returned, aim)
            self.backups_offer(returned)
            supplies = [(loop.outlet, loop.offer.flow) for loop in self.sources]
            supplies += [(top, gives if sign * (top - returned) > USEFUL else 0.0)]
            supplies += [(loop.backup.temperature, loop.spare(returned)) for loop in self.standby]
            wanted = sum(min(p.request.flow, ENDLESS) * sign * (self.supply - p.outlet) for p in self.drawing)
            flows = blend([(sign * (own - returned), flow) for own, flow in supplies], wanted, sign * (aim - returned))
            sourced, whole = sum(flows[: len(self.sources)]), sum(flows)
            hot = [sign * (own - aim) > -0.1 for own, _ in supplies]
            ample = sum(loop.offer.flow for loop, good in zip(self.sources, hot, strict=False) if good)
            if not whole or (sourced == whole and whole < ample * (STRETCH if self.filling else 1.0)):
                return False
            mixed = sum(flow * own for (own, _), flow in zip(supplies, flows, strict=True)) / whole
            self.loads_request(mixed, sourced / whole * self.offer.loss)
            left = Pool(whole)
            served = {loop: flow for loop in self.drawing if (flow := left.take(loop.request.flow))}
            if not served or abs(sum(f * p.outlet for p, f in served.items()) / sum(served.values()) - returned) < 0.1:
                break
        for loop, flow in zip(self.sources, flows, strict=False):
            loop.offer.flow = flow
        self.add_up(returned)
        stored, *backed = flows[len(self.sources) :]
        self.returned, self.stored.left = returned, gives if hot[len(self.sources)] and not any(backed) else stored
        for loop, flow in zip(self.standby, backed, strict=True):
            if loop.backup.flow and sign * (loop.backup.temperature - aim) < 0.0:
                loop.backup.heat *= flow / loop.backup.flow
        return True


def blend(supplies: Sequence[tuple[float, float]], wanted: float, aim: float) -> list[float]:
    """The flow to take of each supply, the earlier first, for `wanted` kg K/s at a mix no cooler than `aim`.

    A supply is its temperature above the return, and its most flow.
    """
    # What a unit of each one's heat adds to the mix's excess over the aim, and the most heat that it has
    offers = [(1.0 - aim / rise, rise * flow) if rise > 0.0 and flow > 0.0 else (0.0, 0.0) for rise, flow in supplies]
    flows, credit = [], 0.0

    def excess(place: int, heat: float) -> float:
        left, total = wanted - heat, credit + heat * offers[place][0]
        for worth, most in offers[place + 1 :]:
            if worth > 0.0:
                total, left = total + worth * min(most, left), left - min(most, left)
        return total

    for place, (worth, most) in enumerate(offers):
        heat = min(most, wanted)
        if worth < 0.0 and (short := excess(place, heat)) < -1e-9 * heat:
            high, heat = heat, 0.0
            for _ in range(4):  # the excess is concave, so each chord ends on the safe side
                if (spare := excess(place, heat)) > 0.0:
                    heat += (high - heat) * spare / (spare - short)
        flows.append(heat and heat / supplies[place][0])
        wanted, credit = wanted - heat, credit + heat * worth
    return flows
