"""Take each batch of steps through the ledger and the accounts, and gather a year's hours."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import ceil

import numpy as np

from plantsim.engine.columns import Rows, columns, in_unit, prefix_of
from plantsim.engine.ledger import Ledger
from plantsim.engine.network import Network
from plantsim.engine.ports import Link, Passage
from plantsim.engine.steps import Steps
from plantsim.physics import FloatArray
from plantsim.runs.diagnosis import Diagnosis
from plantsim.runs.entropy import SecondLaw
from plantsim.runs.journal import Accountant, Journal
from plantsim.runs.limits import CAUSES, lead_of, limits_of, possible
from plantsim.runs.parties import parties_of
from plantsim.runs.ranges import watch_ranges


@dataclass(frozen=True)
class Period:
    """Whole hours in a row."""

    names: tuple[str, ...]  # "NAME.column"; the weather's are under "plant"
    table: FloatArray  # (name, hour)
    journal: Journal

    @cached_property
    def hourly(self) -> dict[str, FloatArray]:
        return dict(zip(self.names, self.table, strict=True))

    @property
    def hours(self) -> int:
        return self.table.shape[1]

    def column(self, key: str) -> FloatArray:
        return self.hourly[key] if key in self.hourly else np.zeros(self.hours)

    def after(self, hours: int, seconds: float) -> "Period":
        return Period(self.names, self.table[:, hours:], self.journal.since(seconds))

    @classmethod
    def joined(cls, parts: Sequence["Period"]) -> "Period":
        # A column of hours kept off begins when a script first switches something
        names = max((part.names for part in parts), key=len)
        tables = [part.table if part.names == names else np.array(list(map(part.column, names))) for part in parts]
        return cls(names, np.concatenate(tables, axis=1), Journal.joined([part.journal for part in parts]))


class Books:
    """`in_place` writes a year's periods into one table. It is for a run that is never copied, and gains no column."""

    def __init__(self, network: Network, in_place: bool = False) -> None:
        self.components = list(network.by_name.values())
        self.parties = parties_of(self.components)
        self.ledger = Ledger(network.components, network.bus)
        self.accountant = Accountant(network.components, network.loops, network.bus, self.parties)
        self.taken: dict[Passage, float] = {p: 0.0 for loop in network.loops for p in loop.passages}  # J
        self.sent: dict[Link, float] = dict.fromkeys(network.links, 0.0)
        self.second_law = SecondLaw(self.components, network.site.weather)
        self.diagnosis, self.network = Diagnosis(network), network
        self.leads = {loop: lead for loop in network.loops if (lead := lead_of(loop))}
        self.loops = network.loops
        start = network.site.weather.start
        self.first_hour = start.replace(minute=0, second=0)
        self.lead = (start - self.first_hour).total_seconds()
        self._in_place = in_place
        self._year: FloatArray | None = None

    @property
    def worst_residual(self) -> float:
        return max(self.ledger.worst_residual, self.accountant.worst_residual)

    def post(self, steps: Steps) -> Period:
        balances = self.ledger.post(steps)
        rows, weather = Rows(steps, (steps.time + self.lead) // 3600, span=3600.0), steps.site.weather
        hourly = {
            "plant.dni_w_m2": rows.power(weather.dni[steps.index]),
            "plant.ghi_w_m2": rows.power(weather.ghi[steps.index]),
            "plant.ambient_c": in_unit(rows.mean(weather.temperature[steps.index]), "c"),
        }
        for passage in self.taken:
            self.taken[passage] += float(steps.heat_taken(passage) @ steps.duration)
        for link in self.sent:
            self.sent[link] += float(steps.power(link) @ steps.duration)
        limits = {loop: limits_of(loop, steps, self.network.can_run_short) for loop in self.loops}
        self.second_law.post(steps, balances)
        self.diagnosis.post(steps, balances, limits)
        for component in self.components:
            own = columns(component, balances[component], steps, rows)
            for loop, lead in self.leads.items():
                for cause in possible(loop, self.network.can_run_short) if lead.component is component else ():
                    hours = rows.sum((limits[loop] == cause) * steps.duration) / 3600
                    own[f"{prefix_of(lead)}limited_by_{CAUSES[cause]}_h"] = hours
            hourly |= {f"{component.name}.{name}": values for name, values in own.items()}
            watch_ranges(component, steps)
        return Period(tuple(hourly), self._table(list(hourly.values()), steps), self.accountant.post(steps, balances))

    def _table(self, hourly: list[FloatArray], steps: Steps) -> FloatArray:
        if not self._in_place:
            return np.array(hourly)
        if self._year is None:
            self._year = np.empty((len(hourly), ceil((steps.site.end + self.lead) / 3600)))
        first = int((steps.time[0] + self.lead) // 3600)
        table = self._year[:, first : first + len(hourly[0])]
        for row, values in zip(table, hourly, strict=True):
            row[:] = values
        return table

    def close(self, parts: list[Period]) -> Period:
        """The year of these periods, which it takes from the list. The last may be the rest of another year."""
        table, self._year, last = self._year, None, parts[-1]
        if table is None:
            year = Period.joined(parts)
        else:
            assert sum(part.hours for part in parts) == table.shape[1]
            table[:, table.shape[1] - last.hours :] = last.table
            year = Period(last.names, table, Journal.joined([part.journal for part in parts]))
        parts.clear()
        return year
