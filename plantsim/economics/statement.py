"""What a period's accounts say of a plant's output: how much, from where, and for how much demand."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property, reduce

import numpy as np

from plantsim.economics.settings import KWH
from plantsim.errors import SimulationError
from plantsim.physics import FloatArray
from plantsim.physics.numerics import dot
from plantsim.runs.journal import Journal
from plantsim.runs.parties import Party

COMMON_YEAR, MEAN_YEAR = 8760, 8766  # h
ELECTRICITY = "electricity"
# As users see them, and the journal's entries behind each
ORIGINS = {
    "sun": ("sun", "sun_as_electricity"),
    "surroundings": ("surroundings",),
    "fuel": ("fuel",),
    "grid": ("grid",),
    "first_fill": ("first_fill",),
}


def years_in(hours: float) -> float:
    """Whole years count as such, with or without their leap days."""
    whole = round(hours / MEAN_YEAR)
    return whole if whole and 0 <= hours - whole * COMMON_YEAR <= 24 * (whole // 4 + 1) else hours / MEAN_YEAR


def check_sum(what: str, parts: Iterable[float], whole: float) -> None:
    """Two ways to one figure must meet, as the ledger's sides do."""
    parts = list(parts)
    if not abs(sum(parts) - whole) <= 1e-6 * max(abs(whole), *map(abs, parts), 1e-6):
        raise SimulationError(f"{what} does not add up: its parts give {sum(parts):.8g}, and the whole is {whole:.8g}.")


@dataclass(frozen=True, eq=False)
class Statement:
    """Arrays are in W by step. They and the totals are before availability, unless they say otherwise."""

    journal: Journal
    parties: dict[str, Party]
    outputs: tuple[str, ...]
    availability: float
    start: datetime
    hours: float

    @property
    def kind(self) -> str:
        return self.parties[self.outputs[0]].product or ""

    @property
    def years(self) -> float:
        return years_in(self.hours)

    def of(self, names: Iterable[str], entry: str) -> FloatArray:
        total, entries = np.zeros(len(self.journal["duration"])), self.journal.entries
        for name in names:
            if (key := f"{name}.{entry}") in entries:
                total += entries[key]
        return total

    def kwh(self, power: FloatArray) -> float:
        return dot(power, self.journal["duration"]) / KWH

    def total(self, name: str, entry: str) -> float:
        """In kWh."""
        return self.journal.total(f"{name}.{entry}") / KWH

    @cached_property
    def sellers(self) -> list[str]:
        """The generators whose sales are output: those named, and any without a product that is built into them.

        So is what a battery has bought and sells again.
        """
        systems = {self.parties[name].system for name in self.outputs if self.kind == ELECTRICITY}
        return [
            name
            for name, party in self.parties.items()
            if (party.generates and party.system in systems and (name in self.outputs or not party.product))
            or (party.stores_electricity and systems)
        ]

    @cached_property
    def other_sellers(self) -> list[str]:
        return [name for name in self.parties if f"{name}.sold" in self.journal.entries and name not in self.sellers]

    @cached_property
    def netted(self) -> FloatArray:
        """The bought electricity that is taken off an electric output. Generators share a system's by rating."""
        netted = self.of([], "")
        makers = {name: party for name, party in self.parties.items() if party.product == ELECTRICITY}
        for name, user in self.parties.items() if self.kind == ELECTRICITY else ():
            if f"{name}.bought" in self.journal.entries:
                own = {key: maker for key, maker in makers.items() if maker.system == user.system} or makers
                ratings = {key: maker.rating or 1.0 for key, maker in own.items()}
                share = sum(ratings.get(key, 0.0) for key in self.outputs) / sum(ratings.values())
                netted = netted + share * self.journal[f"{name}.bought"]
        return netted

    @cached_property
    def output(self) -> FloatArray:
        built_in = [name for name in self.sellers if name not in self.outputs]
        return self.of(self.outputs, "product") + self.of(built_in, "sold") - self.netted

    @cached_property
    def origin(self) -> dict[str, float]:
        """Each origin's share of the output. All are zero where there is none."""
        product = self.kwh(self._made)
        return {key: self.kwh(power) / product if product > 0 else 0.0 for key, power in self._traced.items()}

    @cached_property
    def _traced(self) -> dict[str, FloatArray]:
        traced = {
            key: reduce(np.add, [self.of(self.outputs, f"from_{name}") for name in names])
            for key, names in ORIGINS.items()
        }
        return traced | {"grid": traced["grid"] + self._resold}

    @cached_property
    def _resold(self) -> FloatArray:
        return self.of([name for name in self.sellers if self.parties[name].stores_electricity], "sold")

    @cached_property
    def _made(self) -> FloatArray:
        return self.of(self.outputs, "product") + self._resold

    def output_from(self, origin: str) -> FloatArray:
        """What is netted off a power plant's sales is taken from each origin by its share."""
        return self._traced[origin] + (self.output - self._made) * self.origin[origin]

    @cached_property
    def energy_kwh(self) -> float:
        """Net of availability."""
        return self.kwh(self.output) * self.availability

    @property
    def rated_kw(self) -> float:
        return sum(self.parties[name].rating for name in self.outputs) / 1e3

    @property
    def cuf(self) -> float:
        return self.energy_kwh / (self.rated_kw * self.hours) if self.rated_kw else 0.0

    @property
    def unmet_kwh(self) -> float:
        return self.kwh(self.of(self.outputs, "unmet"))

    @property
    def amount(self) -> float:
        """In SI, net of availability."""
        return sum(self.journal.total(f"{name}.amount") for name in self.outputs) * self.availability

    @property
    def water_m3(self) -> float:
        return sum(self.journal.total(f"{name}.water") for name in self.parties)

    def self_supplied(self, name: str) -> float:
        """kWh that a component uses of the plant's own electricity."""
        return max(self.total(name, "used") - self.total(name, "bought"), 0.0)

    def fuels(self, entry: str) -> dict[str, float]:
        """kWh by fuel, of "fuel_burnt" or "fuel_bought"."""
        totals: dict[str, float] = {}
        for name, party in self.parties.items():
            if party.fuel:
                totals[party.fuel] = totals.get(party.fuel, 0.0) + self.total(name, entry)
        return totals

    def products(self) -> dict[str, float]:
        """kWh by kind, where each leaves the plant: at the loads, and at the meter."""
        totals: dict[str, float] = {}
        for name, party in self.parties.items():
            if party.final or party.generates:
                kind = party.product or ELECTRICITY
                totals[kind] = totals.get(kind, 0.0) + self.total(name, "product" if party.product else "sold")
        return totals
