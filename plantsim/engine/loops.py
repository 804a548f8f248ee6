"""A fluid loop in a run: what its components ask for, and how a granted flow is shared among them."""

from collections.abc import Callable
from math import inf

from plantsim.engine.hub import Hub
from plantsim.engine.ports import Circuit, Passage, Role

_SOURCE, _LOAD, _BACKUP, _PUMP, _HUB = Role.SOURCE, Role.LOAD, Role.BACKUP, Role.PUMP, Role.HUB
_VALVE = Role.VALVE
_IN_THE_WAY = (Role.PASSIVE, Role.PUMP, Role.OPEN)
Plan = Callable[[Passage, float], float]


class Loop(Circuit):
    """`passages` runs in the direction of flow, from the hub that it leaves or else from after its loads."""

    def prepare(self) -> None:
        """Sort the passages by role, once they are all there."""
        leading = [p for p in self.passages if p.leads]
        self.sources = [p for p in leading if p.port.role is _SOURCE]
        self.loads = [p for p in leading if p.port.role is _LOAD]
        self.backups = [p for p in leading if p.port.role is _BACKUP]
        self.taps = [p for p in self.passages if p.port.role is _HUB]
        self.valves = [p for p in self.passages if p.port.role is Role.VALVE]
        self.blend = 1.0  # the loop's flow over what it takes from its hub or sources
        self.only_draws = bool(self.loads) and not self.sources
        self.home = self.passages[0] if self.passages[0].port.role is _HUB else None
        self._breakable = [p for p in self.passages if p.component.may_stop]
        self._fitted = bool(self.valves or self._breakable or any(p.port.role is _PUMP for p in self.passages))
        last = max((i for i, p in enumerate(self.passages) if p in self.sources + self.loads), default=0)
        self._route: list[tuple[Passage, Role | None, Plan | None]] = []
        for place, passage in enumerate(self.passages):
            if passage is self.home:
                continue
            if passage.port.role is _HUB or passage.component.overrides("plan"):
                role = passage.port.role if passage.leads else Role.PASSIVE
                self._route.append((passage, role, passage.component.plan))
            elif place < last or not self.loads:
                self._route.append((passage, None, None))

        self._pipes = {passage: 0.0 for passage, _, plan in self._route if plan is None}  # each one's last drift

        self.offered = self.wanted = self.spare = 0.0  # kg/s, by its sources, loads and backups
        self.least = self.reserve = 0.0  # of the load that asks for most
        self.pumped: float | None = None  # kg/s, where a pump fixes it
        self.outlet = self.passages[0].expected  # the temperature expected back at the start
        self.heated = self.outlet  # and that expected from its last source
        self._tempered = self.outlet
        self.drift = 0.0
        self.is_open = any(p.port.role is Role.OPEN for p in self.passages)
        self.backed = False  # whether a backup is ready
        self.decided_at = -1  # the step in which its flow was last granted
        self.look_ahead: Callable[[Loop, float], None] | None = None

    def plan(self, temperature: float, dilution: float = 1.0, drift: float = 0.0) -> None:
        """Walk round once from this temperature. `dilution` is the share of the flow that its sources heat."""
        fixed = modulated = wanted = spare = 0.0
        unheated = None
        self.backed = False
        for passage, role, plan in self._route:
            if plan is None:
                passage.expected = temperature
                drift += passage.drift  # a pipe
                continue
            passage.expected, passage.drift = temperature, drift
            if not passage.component.available:
                passage.wanted = 0.0
            elif role is _SOURCE:
                # Sources in series each plan from the same inlet, so that their flows add up
                unheated = temperature if unheated is None else unheated
                heated = plan(passage, unheated if passage.modulates else temperature)
                if passage.wanted > 0.0:
                    if passage.modulates:
                        modulated += passage.wanted
                    elif passage.wanted > fixed:
                        fixed = passage.wanted
                    self.heated = heated
                    temperature += dilution * (heated - temperature)
                    drift = 0.0
            elif role is _LOAD:
                temperature = plan(passage, temperature)
                if passage.wanted > wanted:
                    wanted, self.least, self.reserve = passage.wanted, passage.least, passage.reserve
            elif role is _BACKUP:
                heated = plan(passage, temperature + drift)  # it also makes good what the pipes lose
                if passage.wanted > 0.0:
                    self.backed, temperature, drift = True, heated, 0.0
                    spare = passage.wanted if passage.wanted > spare else spare
            elif role is _HUB:
                temperature = self.past_hub(passage, temperature)
            else:
                temperature = plan(passage, temperature)
                if role is _PUMP:
                    self.pumped = passage.wanted or None
                    self.fixed = self.pumped is not None
                elif role is _VALVE:
                    self._tempered = temperature
        self.offered = modulated if modulated > fixed else fixed
        self.wanted, self.spare, self.outlet, self.drift = wanted, spare, temperature, drift
        if self.home:
            self.home.expected = temperature
        if self._fitted:
            if self.pumped is not None:
                self._follow_pump(self.pumped)
            if self.valves:
                self._temper(self.valves[-1].expected)
            if self._blocked():
                self.offered = self.wanted = self.spare = 0.0
        if (most := self.most / self.blend) < inf:
            self.offered, self.wanted, self.spare = (min(f, most) for f in (self.offered, self.wanted, self.spare))

    def _follow_pump(self, flow: float) -> None:
        """A fixed pump runs whenever anything asks for flow, and always where nothing else could."""
        self.offered = flow if self.offered or not (self.sources or self.loads or self.backups) else 0.0
        self.wanted = flow if self.wanted else 0.0
        self.spare = flow if self.spare else 0.0

    def _temper(self, supply: float) -> None:
        """A valve mixes in the return, so that only part of the flow need come from the hub or the sources."""
        enthalpy, self.blend = self.fluid.enthalpy, 1.0
        if self.wanted and self.sign * (supply - self._tempered) > 0.0 < self.sign * (self._tempered - self.outlet):
            returned = enthalpy(self.outlet)
            self.blend = (enthalpy(supply) - returned) / (enthalpy(self._tempered) - returned)
            self.wanted /= self.blend

    def _blocked(self) -> bool:
        """Fluid goes round a source, load, backup or store that is out of service, but not round a pipe."""
        return any(not p.component.available and p.port.role in _IN_THE_WAY for p in self._breakable)

    def past_hub(self, tap: Passage, temperature: float) -> float:
        """What to expect behind a store. A loop that only draws goes round one that would cool it."""
        hub = tap.component
        assert isinstance(hub, Hub)
        tap.expected = temperature
        stock = hub.temperatures()[tap.leaves]
        bypassed = self.only_draws and self.sign * (stock - temperature) < 0.0
        return stock if hub.has_capacity and not bypassed else temperature

    def grant(self, flow: float, step: int) -> None:
        """Fix the flow. What a source cannot heat goes round it, so that it is no radiator at night."""
        if flow == inf:
            flow = 0.0  # both ends would follow the other, so nothing drives it
        self.decided_at = step
        if flow or self.flow:
            if self.flow:
                for passage in self._pipes:
                    self._learn_drift(passage)
            self.flow = whole = flow * self.blend
            for passage in self.passages:
                passage.flow, passage.bypass = whole, 0.0
            if whole > flow:
                for passage in self.taps + self.sources:
                    self.admit(passage, flow)
            if flow > self.offered:
                for passage in self.sources:
                    self.admit(passage, self.offered)
            for passage in self._breakable:
                if not passage.component.available:
                    self.admit(passage, 0.0)

    def _learn_drift(self, pipe: Passage) -> None:
        """Expect the milder of what a pipe did in its last two steps: the chill of a cold start soon passes."""
        seen = (pipe.h_out - pipe.h_in) / self.fluid.heat_capacity(pipe.expected)
        pipe.drift, self._pipes[pipe] = (seen if abs(seen) < abs(self._pipes[pipe]) else self._pipes[pipe]), seen

    def admit(self, passage: Passage, flow: float) -> None:
        """Let at most this much through one passage, and the rest round it."""
        if flow < passage.flow:
            passage.flow, passage.bypass = flow, 1.0 - flow / self.flow

    def preview(self, passage: Passage, returned: float) -> tuple[float, float]:
        if self.decided_at == passage.component.site.now:
            return self.flow, passage.expected + passage.drift
        if self.look_ahead is None or not passage.leads:
            return super().preview(passage, returned)
        look_ahead, self.look_ahead = self.look_ahead, None  # couplers may form a ring
        try:
            look_ahead(self, returned)
        finally:
            self.look_ahead = look_ahead
        limited = self.sources and not self.backed
        return self.offered if limited else min(self.pumped or inf, self.most), passage.expected + passage.drift
