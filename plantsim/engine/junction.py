"""A header, a bed or two tanks: all loads get the same mix of sources, store and backups."""

from collections.abc import Sequence
from math import inf

from plantsim.engine.allocation import DIFFERENTIAL, ENDLESS, Exchange
from plantsim.engine.hub import Hub, taper
from plantsim.engine.loops import REPLAN, USEFUL, Loop
from plantsim.engine.offers import Pool

MARGIN = 2.0  # K above the loads' need at which a mix is aimed, since the store cools during the step
STORING = 3.0  # K more, at which sources aim where their heat may have to wait in a store
CLOSE = 0.5  # K within which the sources' inlet need not be planned again
NEAR = 0.01  # and of a rise or a drop
EVEN = 1e-3  # of the rise, within which a supply is at the aim
GUARD = 2.0  # K above an earlier load's temperature that later ones leave in a store; they taper off over as much again


class Junction(Exchange):
    drawn = 0.0  # kg/s, when its loads last ran
    ran = False
    charging = 0.0  # kg/s that the sources are expected to push through the store
    warmer = 0.0  # K by which the sources' inlet was above the store's bottom, as a first guess

    def allocate(self, top: float, bottom: float, gives: float) -> None:
        direct, stored, backed = self.pools
        stored.left, self.alone, self.top = gives, False, top
        self.blended = bool(self.blends or self.backup.flow or self._bypassed()) and self._blend(top, bottom, gives)
        if not self.blended:
            inlet = bottom + self.warmer
            self._aim(inlet, self.usual_aim) if self.aimable or self.blends else self.sources_offer(inlet)
            # A backup makes up the heat of a supply that falls during the step, but not the flow
            drawing = self.topped_up and self.offer.flow < self.drawn and self.sign * (top - self.returned) > 0.0
            falling = self.stock.beneath(self.drawn * self.site.horizon) if drawing else top
            self._request_at_the_mix(falling if gives else bottom, bottom, inlet, gives)
        direct.left = self.offer.flow
        spare = backed.left = self.backup.flow and sum(loop.spare(self.returned or bottom) for loop in self.standby)
        drawn = guard = 0.0
        for loop in self.drawing:
            request = loop.request
            fed = self._take(loop, top, guard) if request.flow else 0.0
            if fed == inf or (fed < request.least and not loop.backup.flow):
                direct.left, fed = direct.left + min(fed, self.offer.flow - direct.left), 0.0
            drawn += self.feed(loop, self.supply, fed, bool(drawn))
            if request.flow and request.temperature and not (loop.backup.flow or self.blended or loop.makes_do(top)):
                guard = self.furthest([guard, request.temperature]) if guard else request.temperature
        spare = spare and min(spare - backed.left, drawn)
        sourced = min(self.offer.flow, drawn - spare + self.charging) if self.blended else self.storable(drawn - spare)
        left = Pool(self.offer.flow - sourced) if self.surplus else stored
        for loop in self.surplus:
            loop.walk(supply := self.offer.temperature)
            useful = loop.request.least <= left.left and self.sign * (supply - loop.outlet) > 0.0
            taken = self.feed(loop, supply, left.take(loop.request.flow) if useful else 0.0, True)
            sourced, drawn = sourced + taken, drawn + taken
        self.charge(sourced, spare, drawn, top, bottom)
        self.drawn, self.ran = drawn or self.drawn, bool(drawn)

    def tune(self) -> None:
        super().tune()
        self.direct, self.stored, self.backed = self.pools = Pool(), Pool(), Pool()
        self.usual_aim = self.needs and self.needs + self.sign * (MARGIN + STORING) * self.stock.has_capacity
        self.steady = steady = any(not source.modulates for loop in self.sources for source in loop.sources)
        self.aimable = steady and any(loop.backups or loop.loads[0].needs for loop in self.drawing)
        self.topped_up = isinstance(self.stock, Hub) and all(loop.backups for loop in self.drawing)
        self.blends = bool(self.needs and (self.standby or self.filling or steady or not self.stock.has_capacity))

    def room(self, temperature: float) -> float:
        """A charge that is too cool for the loads must not bury heat that would serve them."""
        spoils = self.blends and self.sign * (self.top - self.needs) > 0.0 > self.sign * (temperature - self.needs)
        return 0.0 if spoils and self.gives else super().room(temperature)

    def _bypassed(self) -> bool:
        return not self.stock.available and bool(self.needs or self.filling)

    def _take(self, loop: Loop, top: float, guard: float) -> float:
        """From the sources, then the store, then the backups. `guard` is the temperature that an earlier load needs."""
        request, sign = loop.request, self.sign
        wanted = request.flow
        usable = 1.0 if self.blended else taper(sign * (top - loop.outlet), loop.useful_drop(loop.least_drop))
        if loop.backups:  # what would cool its return is no help
            useful = taper(sign * (self.supply - loop.outlet), loop.useful_drop(USEFUL))
            wanted = wanted * useful if useful else 0.0
        if guard and not self.backup.flow:
            usable *= taper(sign * (top - guard) - GUARD, GUARD)
        fed = self.direct.take(wanted)
        if fed < wanted and usable and not (self.alone or (request.reserve and self.stock.level() <= request.reserve)):
            fed += (stored := self.stored.take((wanted - fed) * usable))
            if stored and request.reserve:
                self.stock.keep(request.reserve)
        return fed + self.backed.take(wanted - fed) if self.backed.left and fed < wanted else fed

    def _aim(self, inlet: float, aim: float) -> None:
        """Nothing can preheat for a load here, so a source that is able to gives this temperature."""
        for loop in self.sources:
            for source in loop.sources:
                source.needs = aim
        self.sources_offer(inlet)

    def _inlet(self, returned: float, bottom: float, drawn: float, spare: float, temperature: float) -> float:
        """What reaches the sources: the loads' return, and what their `spare` flow brings from store and surplus."""
        stock, self.charging = self.stock, 0.0
        if spare > 0.0 and stock.available:
            self.charging = min(spare * self.room(temperature), stock.most_charge)
        flow, carried = drawn + self.charging, drawn * returned + self.charging * bottom
        heat = Pool(self.sign * (spare - self.charging) * (temperature - bottom)) if self.surplus else None
        for loop in self.surplus if spare > self.charging else ():
            loop.walk(temperature)
            if heat and (drop := self.sign * (temperature - loop.outlet)) > 0.0:
                more = heat.take(loop.request.flow * drop) / drop
                flow, carried = flow + more, carried + more * loop.outlet
        return carried / flow

    def _request_at_the_mix(self, top: float, bottom: float, inlet: float, gives: float) -> None:
        offer, sign = self.offer, self.sign
        self.warmer = 0.0
        if not offer.flow and inlet != bottom:
            self.sources_offer(inlet := bottom)
        if not offer.flow:  # backups in line take their own return, rather than a cooler supply
            bypassed = self.topped_up and self.returned and sign * (self.returned - top) > 0.0
            if not bypassed or (self.loads_request(self.returned) and sign * (top - self.returned) > 0.0):
                self.loads_request(top)
            return
        wanted = 0.0
        if self.topped_up and self.ran:
            mixed, loss = self._mix(self.drawn, top, gives)
            wanted = self.loads_request(mixed, loss)
        if not wanted:
            wanted = self.loads_request(offer.temperature, offer.loss)
        sourced = wanted
        if not wanted and gives and sign * (top - offer.temperature) > 0.0:
            wanted = self.loads_request(top)
        if not wanted:
            if inlet != bottom:
                self.sources_offer(bottom)
            return
        inlet = self._sources_offer_again(wanted, bottom, inlet)
        self.warmer = 0.0 if self.steady else inlet - bottom
        if self.aimable and offer.flow > 1.1 * wanted and offer.flow > 1.1 * self.storable(wanted):
            wanted = sourced = self._held_back(inlet) or wanted
        if len(self.sources) > 1 and offer.flow:  # those that come first may be hotter or cooler than the rest
            left = Pool(whole := self.storable(wanted))
            offer.temperature = sum(left.take(loop.offer.flow) * loop.outlet for loop in self.sources) / whole
        mixed, loss = self._mix(wanted, top, gives)
        if (change := abs(mixed - self.supply)) > REPLAN and change > NEAR * abs(mixed - self.returned):
            short = sourced and offer.flow < wanted
            if self.loads_request(mixed, loss) < offer.flow and short:  # the mix is of no use: the sources alone
                self.loads_request(offer.temperature, offer.loss)
                self.alone = True

    def _mix(self, wanted: float, top: float, gives: float) -> tuple[float, float]:
        """The temperature at which this flow comes from the sources and the store, and the W that it still loses."""
        offer = self.offer
        helps = gives and self.sign * (top - self.returned) > 0.0
        share = offer.flow / wanted if offer.flow < wanted and (helps or not offer.flow) else 1.0
        mixed = top + share * (offer.temperature - top)
        if self.topped_up and share and offer.loss:
            cooled = offer.loss / (wanted * self.loops[0].fluid.heat_capacity(mixed))
            return mixed - self.sign * min(cooled, 0.2 * abs(mixed - self.returned)), 0.0
        return mixed, share * offer.loss

    def _sources_offer_again(self, wanted: float, bottom: float, inlet: float) -> float:
        """From the inlet that they will have beside this draw, which it returns."""
        offer = self.offer
        for _ in range(2):
            if not offer.flow or (inlet == bottom and abs(self.returned - bottom) <= REPLAN):
                break
            hot, spare = offer.temperature, offer.flow - wanted
            if not self.steady:  # it is their heat that is the same whatever reaches them, and not their flow
                heat = offer.flow * (hot - inlet) - wanted * (hot - self.returned)
                spare = heat / (hot - bottom) if self.sign * (hot - bottom) > 0.0 else 0.0
            again = self._inlet(self.returned, bottom, wanted, spare, offer.temperature)
            if abs(again - inlet) <= CLOSE + NEAR * abs(offer.temperature - inlet):
                break
            self.sources_offer(inlet := again)
        return inlet

    def _held_back(self, inlet: float) -> float:
        """With nowhere for their full flow, sources run hotter: as hot as the loads' backups, if they can."""
        for aim in (
            self.furthest([p.backup.temperature for p in self.drawing if p.backup.temperature]),
            self.furthest([p.request.temperature for p in self.drawing if p.request.temperature]),
            0.0,
        ):
            self._aim(inlet, aim)
            if self.offer.flow:
                break
        return self.loads_request(self.offer.temperature, self.offer.loss)

    def _blend(self, top: float, bottom: float, gives: float) -> bool:
        """As much of the sources, and then of the store, as keeps the mix hot enough for the loads.

        False where the loads can be given nothing.
        """
        sign, heaters = self.sign, [loop for loop in self.standby if loop.backup.flow]
        for loop in self.filling:
            loop.walk(bottom)
            heaters += [loop] * bool(loop.backup.flow)
        hottest = self.furthest([loop.backup.temperature for loop in heaters]) or self.needs
        if not self.loads_request(hottest):
            return False
        served = {loop: min(loop.request.flow, ENDLESS) for loop in self.drawing if loop.request.flow}
        inlet = returned = self.returned
        for _ in range(6):  # who is served sets the aim and the return, which in turn set how much there is
            needs = {p: p.request.temperature or hottest - sign * (DIFFERENTIAL + MARGIN) for p in served}
            needed = self.furthest([own for loop, own in needs.items() if not loop.backups]) or returned
            aim = needed + sign * min(MARGIN, sign * (hottest - needed))
            self._aim(inlet, aim + sign * STORING * self.stock.has_capacity)
            self.backups_offer(inlet)
            supplies = [(loop.outlet, self._heat_of(loop, inlet)) for loop in self.sources]
            helps = sign * (top - returned) > min(loop.useful_drop(USEFUL) for loop in served)
            supplies += [(top, gives * self.loops[0].drop(top, returned) if helps else 0.0)]
            supplies += [(p.backup.temperature, p.spare(returned) and self._most(p, returned)) for p in self.standby]
            wanted = sum(min(p.request.flow, ENDLESS) * p.drop(self.supply, p.outlet) for p in self.drawing)
            wanted = max(wanted, 0.0)
            rises = [self.loops[0].drop(own, returned) for own, _ in supplies]
            heats = blend(rises, [most for _, most in supplies], wanted, self.loops[0].drop(aim, returned))
            flows = [heat and heat / rise for heat, rise in zip(heats, rises, strict=True)]
            if not (whole := sum(flows)):
                served = {loop: flow for loop, flow in served.items() if needs[loop] != needed}
                if len(served) in (0, len(needs)):
                    return False
                inlet = returned = _mean_return(served)
                continue
            mixed = sum(flow * own for (own, _), flow in zip(supplies, flows, strict=True)) / whole
            self.loads_request(mixed, sum(flows[: len(self.sources)]) / whole * self.offer.loss)
            left = Pool(whole)
            served = {loop: flow for loop in self.drawing if (flow := left.take(loop.request.flow))}
            spare = self._hold_back(heats, inlet, aim)
            if not served:
                break
            was, returned = (inlet, returned), _mean_return(served)
            rise = self.loops[0].drop(self.offer.temperature, bottom)
            inlet = self._inlet(returned, bottom, whole, spare / rise if rise > 0.0 else 0.0, self.offer.temperature)
            if abs(inlet - was[0]) < 0.2 and abs(returned - was[1]) < 0.1:
                break
        stored, *backed = flows[len(self.sources) :]
        self.returned, self.stored.left = returned, gives if sign * (top - aim) > -0.1 and not any(backed) else stored
        for loop, flow in zip(self.standby, backed, strict=True):
            if loop.backup.flow and sign * (loop.backup.temperature - aim) < 0.0:
                loop.backup.heat *= flow / loop.backup.flow
        return True

    def _heat_of(self, loop: Loop, inlet: float) -> float:
        return min(loop.offer.flow, ENDLESS) * loop.drop(loop.outlet, inlet)

    def _most(self, loop: Loop, inlet: float) -> float:
        return loop.backup.flow * loop.drop(loop.backup.temperature, inlet)

    def _hold_back(self, heats: list[float], inlet: float, aim: float) -> float:
        """A source that is too cool gives only its part of the mix. Returns the heat that the others have to spare."""
        spare = 0.0
        for loop, heat in zip(self.sources, heats, strict=False):
            if (most := self._heat_of(loop, inlet)) > heat:
                if self.sign * (loop.outlet - aim) > -0.1:
                    spare += most - heat
                else:
                    loop.offer.flow *= heat / most
        self.add_up(inlet)
        return spare


def _mean_return(flows: dict[Loop, float]) -> float:
    return sum(flow * loop.outlet for loop, flow in flows.items()) / sum(flows.values())


def blend(rises: Sequence[float], heats: Sequence[float], wanted: float, aim: float) -> list[float]:
    """The heat to take of each supply, the earlier first, for `wanted` W at a mix no cooler than `aim`.

    `rises` and `aim` are in J/kg above the return, and `heats` are the most that each has.
    """
    # What a unit of each one's heat adds to the mix's excess over the aim, and the most heat that it has
    offers = [
        (1.0 - aim / rise, most) if rise > 0.0 < most else (0.0, 0.0) for rise, most in zip(rises, heats, strict=True)
    ]
    taken, credit = [], 0.0

    def excess(place: int, heat: float) -> float:
        left, total = wanted - heat, credit + heat * offers[place][0]
        for worth, most in offers[place + 1 :]:
            if worth > -EVEN:
                total, left = total + worth * min(most, left), left - min(most, left)
        return total

    for place, (worth, most) in enumerate(offers):
        heat = min(most, wanted)
        if worth <= -EVEN and excess(place, heat) < 0.0:
            part, heat = heat, 0.0
            for _ in range(10 * (excess(place, 0.0) > 0.0)):
                part /= 2.0
                heat += part * (excess(place, heat + part) >= 0.0)
        taken.append(heat)
        wanted, credit = wanted - heat, credit + heat * worth
    return taken
