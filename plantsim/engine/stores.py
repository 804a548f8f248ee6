"""Several stores as one: in series, in parallel on a header, or a part of a tank between two ports."""

from collections.abc import Sequence
from math import inf
from typing import Any, cast

from plantsim.compiled import Slotted
from plantsim.engine.hub import Hub, Stock, taper
from plantsim.engine.loops import USEFUL, Loop
from plantsim.engine.ports import COLD, HOT, Passage

ALIKE = 5.0  # K below the hottest of parallel stores, within which another gives too


class Group(Stock):
    """What the stores share. `near` is the end that supplies: the hot one, or in a chilled store the cold."""

    def __init__(self, hubs: Sequence[Hub]) -> None:
        self.hubs, self.sign = hubs, hubs[0].sign
        self.near, self.far = (HOT, COLD) if self.sign > 0 else (COLD, HOT)
        self.stores = [hub for hub in hubs if hub.has_capacity]
        self.has_capacity = bool(self.stores)

    def level(self) -> float:
        return sum(s.level() * s.fluid_mass for s in self.stores) / (sum(s.fluid_mass for s in self.stores) or 1.0)

    def beneath(self, mass: float) -> float:
        return self.hubs[0].beneath(mass)

    def keep(self, level: float) -> None:
        for store in self.stores:
            store.keep(level)

    def _ends(self, near: float, far: float) -> tuple[float, float]:
        return (near, far) if self.sign > 0 else (far, near)


class Zone(Group):
    """What one loop sees of a tank, through ports at heights."""

    def __init__(self, tap: Passage) -> None:
        super().__init__([tap.component])
        self.tap, self.hub, self.is_junction = tap, tap.component, False

    def temperatures(self) -> tuple[float, float]:
        self.available = self.hub.available
        return self._ends(self.hub.temperatures()[self.near], self.hub.outlet_of(self.tap))

    def room(self, temperature: float) -> float:
        return float(self.hub.room(temperature, self.temperatures()))


class Series(Group):
    """`hubs` run from the end that supplies. Charging passes them in this order, and drawing against it."""

    def __init__(self, hubs: Sequence[Hub], loops: Sequence[Loop]) -> None:
        super().__init__(hubs)
        self.is_junction, self.supply_mass = hubs[0].is_junction, hubs[0].supply_mass
        self.taps: dict[Hub, list[Any]] = {
            hub: [tap for loop in loops for tap in loop.taps if tap.component is hub] for hub in hubs
        }

    def temperatures(self) -> tuple[float, float]:
        working, sign = [store for store in self.stores if store.available], self.sign
        self.most_charge = max((store.most_charge for store in working), default=0.0)
        self.most_discharge = max((store.most_discharge for store in working), default=0.0)
        giving = [s for s in working if s.most_discharge] or self.hubs
        taking = [s for s in working if s.most_charge] or self.hubs
        self.best = near = sign * max(sign * store.temperatures()[self.near] for store in giving)
        return self._ends(near, sign * min(sign * store.temperatures()[self.far] for store in taking))

    def room(self, temperature: float) -> float:
        """The last store fills last. One that holds an inventory is full or not by itself."""
        working = [store for store in self.stores if store.available and store.most_charge]
        deciding = [store for store in working if store is working[-1] or store.most_charge < inf]
        return max((store.room(temperature) for store in deciding), default=0.0)

    def route(self, net: float, heated: float, returned: float) -> None:
        """Fluid goes round a store that it would spoil. Only the net flow passes a junction, so there all go round."""
        through = self._passed(heated if net > 0.0 else returned, net > 0.0)
        for hub, taps in self.taps.items():
            for tap in taps:
                charges = tap.enters == self.near
                if not hub.is_junction:
                    way = self._passed(tap.loop.outlet, charges) if tap.loop.flow else {}
                    tap.expected = way.get(hub, tap.expected)
                elif way := through if net else {}:
                    tap.expected = way.get(hub, tap.expected) if charges == (net > 0.0) else tap.expected
                if way and hub not in way:
                    tap.loop.admit(tap, 0.0)

    def _passed(self, temperature: float, charging: bool) -> dict[Hub, float]:
        """The stores that a flow passes, and the temperature at which it comes to each.

        One that holds an inventory sends on nothing of use to another, so it works alone.
        """
        passed, sign = dict[Hub, float](), self.sign
        for store in self.stores if charging else reversed(self.stores):
            ends = store.temperatures()
            near, far, most = ends[self.near], ends[self.far], store.most_charge if charging else store.most_discharge
            if not (store.available and most):
                continue
            if most < inf:
                if store.room(temperature) if charging else sign * (near - self.best) > -1e-6:
                    return passed | {store: temperature}
            elif (sign * (temperature - (far - sign * USEFUL if charging else near)) > 0.0) == charging:
                passed[store], temperature = temperature, far if charging else near
        return passed


class Branch(Slotted):
    """One store, or several in series, on a header. It has a loop for each way."""

    def __init__(self, loops: Sequence[Loop], hubs: Sequence[Hub], near: int) -> None:
        self.stock: Stock = hubs[0] if len(hubs) == 1 else Series(hubs, loops)
        self.all = loops
        self.loops = {loop.taps[1].enters == near: loop for loop in loops}  # by whether it charges
        self.mass, self.ranked = sum(hub.fluid_mass for hub in hubs), any(hub.rank() < inf for hub in hubs)

    def most(self, charging: bool) -> float:
        if charging not in self.loops or not self.stock.available:
            return 0.0
        return min(self.loops[charging].most_flow(), self.stock.most_charge if charging else self.stock.most_discharge)


class Parallel(Group):
    """They share the net flow by size, so that two halves act as the whole; or in order, if one has a priority."""

    def __init__(self, header: Hub, branches: Sequence[Branch], stores: Sequence[Hub]) -> None:
        super().__init__(stores)
        self.header, self.branches = header, branches
        self._ways = {
            tap: [loop for branch in branches for loop in branch.all if loop.taps[0] in own]
            for tap, own in header.paired.items()
        }
        self.ranked, self.heated = any(branch.ranked for branch in branches), 0.0
        self.is_junction, self.supply_mass = not header.paired, sum(branch.stock.supply_mass for branch in branches)

    def temperatures(self) -> tuple[float, float]:
        sign, branches = self.sign, self.branches
        self.ends = [branch.stock.temperatures() for branch in branches]
        self.available = self.header.available
        self.header.fill, self.header.capacity = self.level(), sum(store.capacity for store in self.stores)
        tops = [sign * ends[self.near] if b.most(False) else -inf for b, ends in zip(branches, self.ends, strict=True)]
        enough = min(max(tops), sign * self.needs + ALIKE - USEFUL) if self.needs and self.ranked else max(tops)
        self.giving = self._shares([taper(top - enough + ALIKE, ALIKE) if top > -inf else 0.0 for top in tops], False)
        self.most_discharge = sum(b.most(False) for b, share in zip(branches, self.giving, strict=True) if share)
        self.room(self.heated or self.ends[0][self.near])
        near, far = (
            sum(share * ends[end] for share, ends in zip(shares, self.ends, strict=True)) or self.ends[0][end]
            for end, shares in ((self.near, self.giving), (self.far, self.taking))
        )
        return self._ends(near, far)

    def room(self, temperature: float) -> float:
        rooms = [branch.stock.room(temperature) if branch.most(True) else 0.0 for branch in self.branches]
        self.heated, self.taking = temperature, self._shares(rooms, True)
        self.most_charge = sum(b.most(True) for b, share in zip(self.branches, self.taking, strict=True) if share)
        return max(rooms)

    def beneath(self, mass: float) -> float:
        return sum(share * b.stock.beneath(share * mass) for b, share in zip(self.branches, self.giving, strict=True))

    def _shares(self, openings: list[float], charging: bool) -> list[float]:
        if not any(openings):
            openings = [float(bool(branch.most(charging))) for branch in self.branches]
        weights, left = [], 1.0
        for branch, opening in zip(self.branches, openings, strict=True):
            weights.append(left * opening if self.ranked else branch.mass * opening)
            left *= 1.0 - opening
        return [weight / (sum(weights) or 1.0) for weight in weights]

    def route(self, net: float, heated: float, returned: float) -> None:
        if not self.is_junction:
            return self._split(net, heated, returned)
        now, charging = self.header.site.now, net > 0.0
        for branch, share in zip(self.branches, self.taking if charging else self.giving, strict=True):
            for way, loop in branch.loops.items():
                loop.grant(abs(net) * share * (way == charging), now)
                loop.outlet = heated if way else returned
                for passage in loop.passages:
                    passage.expected = loop.outlet
            if isinstance(branch.stock, Series):
                branch.stock.route(net * share, heated, returned)
        return None

    def _split(self, net: float, heated: float, returned: float) -> None:
        """Among tanks. A backup heats those from which the loads draw."""
        for tap in self.header.taps:
            if not tap.loop.is_branch:
                shares = self.taking if cast(Loop, tap.loop).sources or not any(self.giving) else self.giving
                for way, share in zip(self._ways[tap], shares, strict=True):
                    way.grant(tap.flow * share, self.header.site.now)
                    way.outlet = tap.expected
                    for passage in way.passages:
                        passage.expected, passage.needs = tap.expected, tap.needs
        for branch in self.branches:
            if isinstance(branch.stock, Series):
                branch.stock.route(net, heated, returned)
