"""A plant under test, and how two of its runs are set side by side."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from plantsim.plant.plant import Plant
from plantsim.studies.laws.observing import Observation, observe
from plantsim.weather import Weather

TOLERANCE = 0.01  # of the demand. A variant takes other steps, and the step is promised to matter no more than this
FINE_STEP = 300.0  # s, that of the run against which the step is promised


@dataclass(frozen=True)
class Finding:
    law: int
    component: str
    change: str  # what was done to it, such as "with 1.5 times its area"
    figures: str
    kept: bool

    def __str__(self) -> str:
        verdict = "keeps" if self.kept else "breaks"
        return f"{self.component}: {self.change}, {self.figures}. That {verdict} law {self.law}."


class Totals(NamedTuple):
    """kWh over a run."""

    delivered: float
    unmet: float
    served: float  # what is delivered, or less what is unmet where that is known: insulation lowers a room's demand
    backup: float
    stored: float
    demand: float

    def times(self, factor: float) -> "Totals":
        return Totals(*(factor * value for value in self))

    def shown_against(self, other: "Totals") -> str:
        pairs = [(key, getattr(self, key), getattr(other, key)) for key in ("delivered", "unmet", "backup")]
        shown = [f"{key} {new:,.4g} against {old:,.4g}" for key, new, old in pairs if new or old or key == "delivered"]
        return f"{', '.join(shown)} kWh"

    def equals(self, other: "Totals", allowance: float = 0.0) -> bool:
        delivered, backup = _margins(self, other)
        return (
            abs(self.delivered - other.delivered) <= delivered + allowance
            and abs(self.backup - other.backup) <= backup + allowance
        )

    def is_worse_than(self, other: "Totals", by_backups: bool) -> bool:
        """A backup hides a loss, so it counts too. Heat that is still in store, or backup that is saved, is no loss."""
        delivered, backup = _margins(self, other)
        gained, burnt, kept = self.served - other.served, self.backup - other.backup, self.stored - other.stored
        if gained + max(-burnt, 0.0) + max(kept, 0.0) < -delivered:
            return True
        return by_backups and gained <= 1e-3 * delivered and burnt - max(kept, 0.0) > backup


def _margins(one: Totals, other: Totals) -> tuple[float, float]:
    demand = max(one.demand, other.demand, 1e-3)
    return TOLERANCE * demand, TOLERANCE * max(demand, one.backup, other.backup)


def totals_of(run: Observation, names: Collection[str] | None = None) -> Totals:
    total = [0.0] * len(Totals._fields)
    for name in names or run.records:
        own = run.records[name]
        served = own.delivered if own.unmet is None else -own.unmet
        row = own.delivered, own.unmet or 0.0, served, own.backup, own.stored, own.demand
        total = [before + value for before, value in zip(total, row, strict=True)]
    return Totals(*total)


@dataclass(frozen=True)
class Bench:
    plant: Plant
    weather: Weather
    longest_step: float | None = None

    def observe(self, plant: Plant) -> Observation:
        return observe(plant, self.weather, self.longest_step)

    @cached_property
    def finer(self) -> "Bench":
        return Bench(self.plant, self.weather, FINE_STEP)

    @cached_property
    def base(self) -> Observation:
        return self.observe(self.plant)

    def compare(self, variant: Plant, name: str) -> tuple[Totals, Totals, Observation]:
        """The variant's totals and the plant's, over all that is joined to this component; and the variant's run."""
        run = self.observe(variant)
        if not self.plant.components[name].type.ports or self.base.rationed:  # the bus joins it to everything
            return totals_of(run), totals_of(self.base), run
        joined = self.base.joined_to(name)
        return (
            totals_of(run, {*joined, *run.records.keys() - self.base.records.keys()}),
            totals_of(self.base, joined),
            run,
        )
