"""The accounts: each step's electricity, fuel, water and products, posted once and checked like the ledger.

Every headline figure is read from them. An entry is an array in W, one value a step, named "what" for the plant or
"NAME.what" for a component.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import reduce

import numpy as np

from plantsim.engine.bus import Bus
from plantsim.engine.component import Component
from plantsim.engine.ledger import LEAST_THROUGHPUT, TOLERANCE, Balance, peak_of
from plantsim.engine.ports import Circuit, Role
from plantsim.engine.steam import SteamPart, piped_in, piped_links
from plantsim.engine.steps import Steps
from plantsim.engine.terms import FROM_BUS, Kind
from plantsim.errors import SimulationError
from plantsim.physics import FloatArray
from plantsim.physics.kernels import kernel
from plantsim.physics.numerics import dot
from plantsim.runs.origin import ORIGINS, SUN, Tracer
from plantsim.runs.parties import Party

SUPPLIES, USES = ("generated", "bought", "discharged"), ("used", "sold", "charged", "curtailed")
Entries = dict[str, FloatArray]


@dataclass(frozen=True)
class Journal:
    """`time` and `duration` are in seconds, and `water` and `amount` are per second. Entries of zeros are left out."""

    entries: Entries
    _totals: dict[str, float] = field(default_factory=dict, init=False, repr=False, compare=False)

    def __getitem__(self, key: str) -> FloatArray:
        return self.entries[key] if key in self.entries else np.zeros(len(self.entries["duration"]))

    def total(self, key: str) -> float:
        """Over all the steps: J, or the amount."""
        if key not in self._totals:
            self._totals[key] = dot(self.entries[key], self.entries["duration"]) if key in self.entries else 0.0
        return self._totals[key]

    def since(self, time: float) -> Journal:
        first = np.searchsorted(self["time"], time)
        return Journal({key: values[first:] for key, values in self.entries.items()})

    @classmethod
    def joined(cls, parts: Sequence[Journal]) -> Journal:
        """Many entries are equal, and those share one array."""
        entries, by_sum = Entries(), dict[float, FloatArray]()
        for key in dict.fromkeys(key for part in parts for key in part.entries):
            values = np.concatenate([part[key] for part in parts])
            twin = by_sum.setdefault(float(values.sum()), values)
            entries[key] = twin if twin is values or np.array_equal(twin, values) else values
        return cls(entries)


class Accountant:
    def __init__(
        self, components: Sequence[Component], loops: Sequence[Circuit], bus: Bus, parties: dict[str, Party]
    ) -> None:
        self.components, self.bus, self.parties = components, bus, parties
        self.tracer = Tracer(components, loops, bus)
        self.traced = [c for c in components if c.product]
        # J in the batteries: of each generator, then of the grid, and last of their first fill
        self.held = np.array([0.0] * (len(bus.generators) + 1) + [sum(store.stored() for store in bus.stores)])
        self.worst_residual = 0.0

    def post(self, steps: Steps, balances: dict[Component, Balance]) -> Journal:
        entries = {"time": steps.time, "duration": steps.duration} | self.bus.flows(steps)
        supplied, taken = (reduce(np.add, [entries[key] for key in keys]) for keys in (SUPPLIES, USES))
        self._check(steps, "The plant's electricity", supplied + entries["unmet"], taken)
        entries |= self._by_party(steps, entries)
        for component, shares in zip(self.traced, self.tracer.follow(steps, balances, self.traced), strict=True):
            entries |= self._product(steps, component, shares, entries)
        for component in self.components:
            entries |= self._consumed(steps, component, balances[component])
        kept = {key: values for key, values in entries.items() if key == "time" or np.count_nonzero(values != 0.0)}
        # A view would keep all of the batch's columns in memory
        return Journal({key: values if values.base is None else values.copy() for key, values in kept.items()})

    def _check(self, steps: Steps, what: str, left: FloatArray, right: FloatArray) -> None:
        peak, gap = max(peak_of(np.abs(left)), peak_of(np.abs(right)), LEAST_THROUGHPUT), np.abs(left - right)
        if not (worst := float(gap.max()) / peak) <= TOLERANCE:
            at = int(np.argmin(gap / peak <= TOLERANCE))
            raise SimulationError(
                f"{what} does not add up at {steps.site.clock(steps.time[at]):%Y-%m-%d %H:%M}: "
                f"{left[at] / 1e3:.6g} kW against {right[at] / 1e3:.6g} kW."
            )
        self.worst_residual = max(self.worst_residual, worst)

    def _by_party(self, steps: Steps, plant: Entries) -> Entries:
        """A system's generators cover its own use first. What they have over, and what others lack, is pooled."""
        made = {c: steps.total(c, Kind.GENERATED) for c in self.bus.generators}
        used = {c: steps.total(c, *FROM_BUS) for c in self.bus.users}
        over: dict[Component, FloatArray] = {}
        lacks: dict[Component, FloatArray] = {}
        for system in {self.parties[c.name].system for c in made | used}:
            own_made, own_used = (
                {c: power for c, power in side.items() if self.parties[c.name].system == system}
                for side in (made, used)
            )
            generated, drawn = (sum(side.values(), steps.zeros()) for side in (own_made, own_used))
            covered = np.minimum(drawn, generated)
            for left, own, whole in ((over, own_made, generated), (lacks, own_used, drawn)):
                if own:
                    uncovered = 1.0 - _ratio(covered, whole)
                    left.update({c: power * uncovered for c, power in own.items()})
        lacking = sum((lacks[c] for c in used), steps.zeros())
        # What is bought beyond that can only have gone into the batteries
        stocked = np.maximum(plant["bought"] - lacking, 0.0) * (plant["charged"] > 0.0)
        bought = _ratio(plant["bought"] - stocked, lacking)
        entries = {f"{c.name}.bought": lacks[c] * bought for c in used} | {f"{c.name}.used": used[c] for c in used}
        entries |= {f"{c.name}.generated": power for c, power in made.items()}
        for store in self.bus.stores:
            entries[f"{store.name}.bought"] = stocked * _ratio(steps.total(store, *FROM_BUS), plant["charged"])
        if sellers := list(made) or self.bus.stores[:1]:
            surplus = np.array([*(over[c] for c in made), stocked, steps.zeros()])
            *shares, resold, filled = self._pooled(steps, plant, surplus)
            filled = filled / len(sellers)  # a first fill is nobody's, so all share it
            for component, share in zip(sellers, shares or [0.0], strict=True):
                entries |= {f"{component.name}.{key}": plant[key] * (share + filled) for key in ("sold", "curtailed")}
                entries[f"{component.name}.fill_sold"] = plant["sold"] * filled
            for store in self.bus.stores[:1]:  # what was bought is the battery's own to sell
                entries[f"{store.name}.sold"] = entries.get(f"{store.name}.sold", 0.0) + plant["sold"] * resold
            sold = np.sum([entries[f"{own.name}.sold"] for own in {*sellers, *self.bus.stores[:1]}], axis=0)
            self._check(steps, "What the generators sell", sold, plant["sold"])
        return entries

    def _pooled(self, steps: Steps, plant: Entries, surplus: FloatArray) -> FloatArray:
        if not self.bus.stores:
            return _ratio(surplus, surplus.sum(axis=0))
        flows = np.array([plant[key] * steps.duration for key in ("charged", "discharged")])
        losses = np.sum([steps.total(store, Kind.LOSS) for store in self.bus.stores], axis=0) * steps.duration
        return _through_stores(surplus * steps.duration, flows, losses, self.held)

    def _product(self, steps: Steps, component: Component, shares: FloatArray, bus: Entries) -> Entries:
        """A generator's product is what the meter sells of its electricity."""
        name, passages = component.name, [p for attached in component.passages.values() for p in attached]
        product = steps.total(component, Kind.PRODUCT, Kind.SERVICE) + bus.get(f"{name}.sold", 0.0)
        filled = bus.get(f"{name}.fill_sold", 0.0)
        by_origin = {
            f"{name}.from_{key}": (product - filled) * share for key, share in zip(ORIGINS, shares, strict=True)
        }
        by_origin[f"{name}.from_first_fill"] += filled
        self._check(steps, f"{name}: the origin of its product", sum(by_origin.values(), steps.zeros()), product)
        drives = (steps.heat_taken(p) for p in passages if p.port.role is Role.LOAD and p.loop.sign > 0)
        drawn = np.maximum(sum(drives, piped_in(component, steps)), 0.0)
        entries = {"product": product, "unmet": steps.total(component, Kind.UNMET)}
        entries |= {"heat_drawn": drawn, "sun_drawn": drawn * shares[SUN] * _raised_for(component, steps)}
        if component.amount:
            entries["amount"] = steps.term(component, component.amount) / steps.duration
        return by_origin | {f"{name}.{key}": values for key, values in entries.items()}

    def _consumed(self, steps: Steps, component: Component, balance: Balance) -> Entries:
        party, entries = self.parties[component.name], {}
        if party.fuel:
            piped = (steps.power(k) for links in component.links.values() for k in links if k.kind == "fuel")
            entries["fuel_bought"] = steps.total(component, Kind.FUEL)
            entries["fuel_burnt"] = sum(piped, entries["fuel_bought"])
        if party.chills:  # it gives cold, whatever heat it rejects
            own = (p for attached in component.passages.values() for p in attached if p.port.cools)
            entries["heat_given"] = sum(map(steps.heat_taken, own), steps.zeros())
        elif party.backup:
            entries["heat_given"] = -piped_in(component, steps) if piped_links(component) else balance.outflow
        if any(term.column == "water_m3" for term in component.terms + component.derived):
            entries["water"] = steps.term(component, "water") / steps.duration
        return {f"{component.name}.{key}": values for key, values in entries.items()}


def _raised_for(user: Component, steps: Steps) -> float:
    """The heat that goes into steam for each joule that is drawn. Its flash and its mains lose the rest."""
    if not isinstance(user, SteamPart) or not user.steam_system or not user.inlets:
        return 1.0
    nets = {part: float(piped_in(part, steps) @ steps.duration) for part in user.steam_system.parts}
    raised = -sum(net for net in nets.values() if net < 0.0)
    drawn = sum(net for part, net in nets.items() if net > 0.0 and (part.product or any(part.passages.values())))
    return max(raised / drawn, 1.0) if drawn > 0.0 else 1.0


def _ratio(part: FloatArray, whole: FloatArray) -> FloatArray:
    return np.divide(part, whole, out=np.zeros(part.shape), where=whole > 0.0)


@kernel()
def _through_stores(surplus: FloatArray, flows: FloatArray, losses: FloatArray, held: FloatArray) -> FloatArray:
    """Each generator's share of the pool, by step. Batteries give back the mix that they took. All is in J."""
    shares = np.empty_like(surplus)
    for step in range(surplus.shape[1]):
        content, pool = held.sum(), surplus[:, step].sum() + flows[1, step]
        for own in range(len(held)):
            kept = held[own] / content if content > 0.0 else 1.0 / len(held)
            share = shares[own, step] = (surplus[own, step] + kept * flows[1, step]) / pool if pool > 0.0 else kept
            lost = losses[step] * (kept if flows[1, step] > 0.0 else share)
            held[own] = max(held[own] + share * flows[0, step] - kept * flows[1, step] - lost, 0.0)
    return shares
