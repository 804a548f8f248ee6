"""A fluid loop in a run: one walk gathers its requests and offers, and a granted flow is shared among its parts."""

from collections.abc import Callable
from functools import partial
from math import inf, nan

from plantsim.engine.offers import Offer, Request
from plantsim.engine.plugin_state import is_a_plugins
from plantsim.engine.plugin_values import checked_plan
from plantsim.engine.ports import Circuit, Passage, Role

REPLAN = 2.0  # K: a smaller change in an expected temperature is not worth a second walk
USEFUL = 2.0  # K over a load's return, below which a store is tapered out and then bypassed
ALL = 1.0 - 1e-6
_SOURCE, _LOAD, _BACKUP, _PUMP, _HUB, _VALVE = Role.SOURCE, Role.LOAD, Role.BACKUP, Role.PUMP, Role.HUB, Role.VALVE
_IN_THE_WAY = (Role.PASSIVE, Role.PUMP, Role.OPEN)
Plan = Callable[[Passage, float], float]


class Loop(Circuit):
    """`passages` runs in the direction of flow, from the hub that it leaves or else from after its loads."""

    def prepare(self) -> None:
        """Sort the passages by role, once they are all there."""
        leading = [p for p in self.passages if p.leads]
        self.sources, self.loads, self.backups, self.taps, self.valves = (
            [p for p in leading if p.port.role is role] for role in (_SOURCE, _LOAD, _BACKUP, _HUB, _VALVE)
        )
        self.home = self.passages[0] if self.passages[0].port.role is _HUB else None
        self.ported = any(tap.heights != (None, None) for tap in self.taps)
        self.is_open = any(p.port.role is Role.OPEN for p in self.passages)
        self._joined = False
        self.note_stoppable()
        self.request, self.offer, self.backup = Request(), Offer(), Offer()
        self.outlet = self._tempered = self.passages[0].expected  # the temperature expected back at the start
        self.blend = 1.0  # the loop's flow over what it takes from its hub or sources
        self.pumped: float | None = None  # kg/s, where a pump fixes it
        self.look_ahead: Callable[[Loop, float], None] | None = None
        self.decide_again: Callable[[], None] | None = None  # once it is known what its couplers really get
        self.needed = nan  # the temperature that the loads on its hub need, if they say
        self.reach = inf  # kg/s that its hub could give it, as of the latest look ahead
        self.lay_route(past_stores=True)

    def find_couplers(self) -> None:
        """Once all loops are there: those for whose sake its couplers ask for flow."""
        ports = [(load.component, load.port.serves) for load in self.loads if load.port.serves]
        self.behind: list[Loop] = [passage.loop for owner, port in ports for passage in owner.passages[port]]
        self.served: list[Loop] = [loop for loop in self.behind if loop.loads]
        self.least_drop = 1e-6 if self.served else USEFUL  # K. A coupler judges for itself whether a supply is of use

    def join_at_home(self) -> None:
        """Fluid that goes round its hub still meets the hub's other loops."""
        self._joined = True
        self.note_stoppable()

    def note_stoppable(self) -> None:
        self._stoppable = [p for p in self.passages if p.component.may_stop and not (self._joined and p is self.home)]
        pumped = any(p.port.role is _PUMP or p.component.may_stop for p in self.passages)
        self._fitted = bool(self.valves or pumped)

    def takes_surplus(self) -> bool:
        own = any(load.component.takes_surplus() for load in self.loads)
        return own or any(not loop.taps and loop.takes_surplus() for loop in self.served)

    def pass_on(self) -> None:
        """Where it got less than it asked for, so do the loads behind its couplers."""
        if self.flow >= self.request.flow * self.blend * ALL or self.request.flow == inf:
            return
        for loop in self.behind:
            if not loop.flow or loop.decided_at != self.decided_at:
                continue
            if loop.decide_again and (loop.backups or len(loop.sources) > 1 or loop.taps):
                again, loop.decide_again = loop.decide_again, None  # couplers may form a ring
                again()
                loop.decide_again = again
            elif not (loop.fixed or loop.backups or any(tap.component.is_junction for tap in loop.taps)):
                loop.limit = self.limit if loop.loads else loop.limit
                loop.grant(loop.flow / loop.blend * self.flow / self.blend / self.request.flow, self.decided_at)
                loop.pass_on()

    def lay_route(self, past_stores: bool) -> None:
        last = max((i for i, p in enumerate(self.passages) if p in self.sources + self.loads), default=0)
        self._route: list[tuple[Passage, Role | None, Plan | None]] = []
        for place, passage in enumerate(self.passages):
            if passage.port.role is _HUB:
                self._route += [(passage, _HUB, self.past_hub)] * (past_stores and passage is not self.home)
            elif passage.component.overrides("plan"):
                owner = passage.component
                plan = partial(checked_plan, owner) if is_a_plugins(type(owner)) else owner.plan
                self._route.append((passage, passage.port.role if passage.leads else None, plan))
            elif place < last or not self.loads:
                self._route.append((passage, None, None))

    def walk(self, temperature: float, loss: float = 0.0, heated: float = 1.0, weak: bool = False) -> None:
        """Ask each component in turn, from this temperature and behind pipes that lose `loss` W.

        `heated` is the share of the flow that its sources heat. `weak` backups reach only what the loads need.
        """
        request, offer, backup = self.request, self.offer, self.backup
        fixed = modulated = request.flow = backup.flow = backup.heat = taken = 0.0
        unheated = supply = None
        for passage, role, plan in self._route:
            passage.expected = temperature
            if plan is None:
                loss += passage.loss
            elif not passage.component.available:
                passage.wanted = 0.0
            elif role is _SOURCE:
                # Sources in series each plan from the same inlet, so that their flows add up
                unheated = temperature if unheated is None else unheated
                outlet = plan(passage, unheated if passage.modulates else temperature)
                if (modulated or fixed) and self.sign * (temperature - self.needed) > 0.0 > self.sign * (
                    outlet - self.needed
                ):
                    passage.wanted = 0.0  # its flow would only make the heat of those before it too cool to use
                if passage.wanted > 0.0:
                    if passage.modulates:
                        modulated += passage.wanted
                    elif passage.wanted > fixed:
                        fixed = passage.wanted
                    offer.temperature, loss, supply = outlet, 0.0, None
                    temperature += heated * (outlet - temperature)
            elif role is _LOAD:
                if len(self.loads) > 1:
                    supply, taken = (temperature, 0.0) if supply is None else (supply, taken)
                    temperature, taken = self._in_series(passage, plan, supply, loss, taken)
                    continue
                supply, temperature = temperature, plan(passage, temperature)
                if passage.wanted > 0.0:
                    if loss and passage.modulates:
                        self._carry(passage, loss, supply, temperature)
                    request.flow, request.least, request.reserve = passage.wanted, passage.least, passage.reserve
                request.temperature = passage.needs
            elif role is _BACKUP:
                passage.heat = 0.0
                outlet = plan(passage, temperature)
                if backup.flow and supply is None and not passage.wanted:
                    self._joins_in(passage, plan)
                elif passage.wanted > 0.0:
                    passage.heat = passage.heat or passage.wanted * self.drop(outlet, temperature)
                    backup.flow, backup.temperature = backup.flow + passage.wanted, outlet
                    needed = request.temperature
                    if passage.wanted < request.flow < inf:  # behind the loads, it may be too weak for their flow
                        outlet = temperature + passage.wanted / request.flow * (outlet - temperature)
                    if not weak:
                        temperature = outlet
                    elif self.sign * (temperature - needed) <= 0.0:
                        temperature = needed if self.sign * (outlet - needed) > 0.0 else outlet
                    loss, supply = 0.0, None
                backup.heat += passage.heat
            else:
                temperature = plan(passage, temperature)
                if role is _PUMP:
                    self.pumped = passage.wanted or None
                    self.fixed = self.pumped is not None
                elif role is _VALVE:
                    self._tempered = temperature
        offer.flow, offer.loss, self.outlet = modulated if modulated > fixed else fixed, loss, temperature
        if self.home:
            self.home.expected = temperature
        if self._fitted:
            self._fit()

    def _joins_in(self, passage: Passage, plan: Plan) -> None:
        """A backup behind another has nothing to do at the first's own flow, but lets a larger flow get as hot."""
        inlet = self.backups[0].expected
        if self.sign * (plan(passage, inlet) - self.backup.temperature) > -0.1:
            self.backup.flow += passage.wanted

    def drop(self, first: float, second: float) -> float:
        """J/kg of heat, or in a chilled loop of cold, between two temperatures."""
        enthalpy = self.fluid.enthalpy
        return self.sign * (enthalpy(first) - enthalpy(second))

    def _carry(self, load: Passage, heat: float, supply: float, returned: float) -> None:
        """Its flow also carries the heat that is taken before it."""
        drop = self.sign * (supply - returned) * self.fluid.heat_capacity(0.5 * (supply + returned))
        if drop > 0.0 and (more := 1.0 + self.sign * heat / (load.wanted * drop)) > 1.0:
            more = more if more < 1.5 or len(self.loads) > 1 else 1.5  # a trickle is not worth a hot pipe
            load.wanted, load.least = load.wanted * more, load.least * more

    def _in_series(self, load: Passage, plan: Plan, supply: float, loss: float, taken: float) -> tuple[float, float]:
        """Several loads: the flow is the least that serves each behind those before it. Returns the outlet and heat."""
        request, follows = self.request, load.modulates and bool(load.needs)
        inlet = supply if follows else load.expected
        returned = plan(load, inlet)
        if not load.wanted:
            return returned if load is self.loads[-1] and not request.flow else load.expected, taken
        if load.wanted == inf:
            request.flow = inf
            return returned, taken
        heat = load.wanted * self.drop(inlet, returned)
        if follows:
            self._carry(load, self.sign * taken + loss, supply, returned)
            spare = self.drop(supply, load.needs) if not load.lukewarm or self.drop(supply, load.needs) > 0 else inf
            load.wanted = max(load.wanted, taken / max(spare, self.fluid.heat_capacity(supply)))
        if not request.flow or self.sign * (load.needs - request.temperature) > 0.0:
            request.temperature = load.needs
        if load.wanted > request.flow:
            request.flow, request.least, request.reserve = load.wanted, load.least, load.reserve
        return self.fluid.temperature(
            self.fluid.enthalpy(supply) - self.sign * (taken + heat) / request.flow
        ), taken + heat

    def _fit(self) -> None:
        """Apply a fixed pump, a valve, a stopped pipe and the electricity that there is."""
        request, offer, backup = self.request, self.offer, self.backup
        if flow := self.pumped:  # it runs whenever anything asks for flow, and always where nothing else could
            offer.flow = flow if offer.flow or not (self.sources or self.loads or self.backups) else 0.0
            request.flow, backup.flow = flow if request.flow else 0.0, flow if backup.flow else 0.0
        if self.valves:  # it mixes in the return, so that only part of the flow need come from the hub or the sources
            supply, self.blend = self.valves[-1].expected, 1.0
            if request.flow and self.drop(supply, self._tempered) > 0.0 < self.drop(self._tempered, self.outlet):
                self.blend = self.drop(supply, self.outlet) / self.drop(self._tempered, self.outlet)
                request.flow /= self.blend
        if (most := self.most_flow() / self.blend) < inf:
            request.flow, offer.flow, backup.flow = (
                min(request.flow, most),
                min(offer.flow, most),
                min(backup.flow, most),
            )

    def most_flow(self) -> float:
        """Fluid goes round a source, load, backup or store that is out of service, but not round a pipe or pump."""
        for passage in self._stoppable:
            if not passage.component.available and passage.port.role in _IN_THE_WAY:
                return 0.0
        return self.most

    def past_hub(self, tap: Passage, temperature: float) -> float:
        """What to expect behind a store. A loop that only draws goes round one that would cool it."""
        hub, tap.expected = tap.component, temperature
        stock = hub.outlet_of(tap)
        bypassed = self.loads and not self.sources and self.sign * (stock - temperature) < 0.0
        return stock if hub.has_capacity and hub.available and not bypassed else temperature

    def useful_drop(self, usual: float) -> float:
        """K over its return from which a supply is of full use. One that serves its loads always is."""
        needed = self.sign * (self.request.temperature - self.outlet) if self.request.temperature else 0.0
        return needed if 0.0 < needed < usual else usual

    def makes_do(self, supply: float) -> bool:
        """Whether it takes this although it is too cool, so that nothing is gained by holding others back."""
        return self.loads[0].lukewarm and self.sign * (self.request.temperature - supply) > 0.0

    def too_cool(self) -> bool:
        load = self.loads[0]
        return bool(load.needs) and not load.idle and self.sign * (load.needs - load.expected) > 0.1

    def spare(self, inlet: float) -> float:
        """Restate its backups' offer for this inlet: the flow that their heat brings to their temperature."""
        backup = self.backup
        if backup.flow and not self.fixed and (rise := self.drop(backup.temperature, inlet)) > 0.0:
            backup.flow = min(backup.heat / max(rise, 0.1 * self.fluid.heat_capacity(inlet)), self.most)
        return backup.flow

    def backed_up(self, supply: float, fed: float) -> float:
        """The flow of a load's loop with backups in it, which a hub feeds in part. The rest is its own return."""
        request, backup, returned, mixed = self.request, self.backup, self.outlet, supply
        if fed < request.flow * ALL:
            if not backup.flow:  # the supply was too hot to need them, but there is too little of it
                self.walk(returned)
                returned = self.outlet
            if not (request.flow and backup.flow):
                self.walk(supply)
                return fed
            mixed = returned + min(fed / request.flow, 1.0) * (supply - returned)
            if abs(mixed - self.passages[1].expected) > REPLAN:
                self.walk(mixed)
        whole, flow = fed >= request.flow * ALL, request.flow * self.blend * ALL
        if not 0.0 < backup.flow < flow:
            return request.flow
        if not request.temperature:
            return min(request.flow, max(backup.flow, fed)) if self.served else request.flow
        if backup.heat >= flow * self.drop(backup.temperature, mixed):
            return request.flow
        self.walk(mixed, weak=True)
        return self.backed_flow(self.outlet, inf if whole else fed * self.drop(supply, self.outlet), whole)

    def backed_flow(self, start: float, preheated: float, stored: bool) -> float:
        """No more flow than its backups can bring from `start` to the loads' temperature, beside `preheated` W."""
        request, needed = self.request, self.request.temperature
        if not needed or self.fixed or len(self.loads) > 1 or self.loads[0].lukewarm:
            return request.flow
        heat, whole, own = self.backup.heat, self.drop(needed, start), self.drop(needed, self.backups[0].expected)
        most = min((heat + preheated) / whole if whole > 0.0 else inf, heat / own if stored and own > 0.0 else inf)
        return min(request.flow, most / self.blend)

    def grant(self, flow: float, now: int) -> None:
        """Fix the flow. What a source cannot heat goes round it, so that it is no radiator at night."""
        if flow == inf:
            flow = 0.0  # both ends would follow the other, so nothing drives it
        self.decided_at = now
        if flow or self.flow:
            self.flow = whole = flow * self.blend
            for passage in self.passages:
                passage.flow, passage.bypass = whole, 0.0
            if whole > flow:
                for passage in self.taps + self.sources:
                    self.admit(passage, flow)
            if flow > self.offer.flow:
                for passage in self.sources:
                    self.admit(passage, self.offer.flow)
            for passage in self._stoppable:
                if not passage.component.available:
                    self.admit(passage, 0.0)

    def admit(self, passage: Passage, flow: float) -> None:
        """Let at most this much through one passage, and the rest round it."""
        if flow < passage.flow:
            passage.flow, passage.bypass = flow, 1.0 - flow / self.flow

    def coming_flow(self, now: int) -> float:
        return self.flow if self.decided_at == now or not self.loads else self.request.flow * self.blend

    def preview(self, passage: Passage, returned: float) -> tuple[float, float]:
        if self.decided_at == passage.component.site.now:
            return self.flow, passage.expected
        if self.look_ahead is None or not passage.leads:
            return super().preview(passage, returned)
        look_ahead, self.look_ahead = self.look_ahead, None  # couplers may form a ring
        try:
            look_ahead(self, returned)
        finally:
            self.look_ahead = look_ahead
        limited = self.sources and not self.backup.flow
        return self.offer.flow if limited else min(self.pumped or inf, self.most, self.reach), passage.expected

    def set_ceilings(self) -> None:
        """No source or backup heats past the limit of a store, and no backup past a valve's or a load's."""
        for heater in self.sources + self.backups:
            limits: list[float] = []
            passage = heater.next
            while passage is not heater and passage not in self.loads:
                if passage.port.role is _HUB or (passage.port.role is _VALVE and heater in self.backups):
                    limits += filter(None, [passage.component.temperature_limit()])
                passage = passage.next
            if heater in self.backups and self.loads == [passage]:
                limits += filter(None, [passage.component.temperature_limit()])
            heater.ceiling = (min if self.sign > 0 else max)(limits, default=0.0)
