"""A batch of finished steps, as arrays."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import fsum
from operator import attrgetter
from struct import Struct
from types import SimpleNamespace

import numpy as np

from plantsim.engine.component import Component
from plantsim.engine.moisture import MOISTURE_ROUNDING
from plantsim.engine.ports import Link, Passage, Role
from plantsim.engine.site import Site
from plantsim.engine.solver import ROUNDING
from plantsim.engine.terms import Kind
from plantsim.errors import SimulationError
from plantsim.physics import FloatArray
from plantsim.physics.psychrometrics import EVAPORATION
from plantsim.physics.tables import DENSITY

PUMP_EFFICIENCY = 0.65  # assumed, wire to fluid, for the fan or pump that every loop implies


def _draws_fuel_later(component: Component) -> int:
    """Fuel is drawn by those who take it, so whoever sends it commits after them."""
    sent = [link for links in component.links.values() for link in links if link.sender is component]
    return max((1 + _draws_fuel_later(k.receiver) for k in sent if k.kind == "fuel" and k.receiver), default=0)


class Recorder:
    """Commits each step and keeps its numbers as packed bytes, which numpy takes without converting."""

    def __init__(self, site: Site, components: Sequence[Component]) -> None:
        self.site = site
        self.rows: list[bytes] = []
        watched: list[tuple[object, str]] = [(site, "now"), (site, "index")]
        for component in components:
            if component.may_stop:
                watched += [(component, "available"), (component, "powered")]
            for passages in component.passages.values():
                watched += [(p, name) for p in passages for name in ("flow", "h_in", "h_out")]
                watched += [(p.loop, "flow") for p in passages] + [(p.next, "h_in") for p in passages]
                watched += [(end, "humidity_in") for p in passages if p.loop.moist for end in (p, p.next)]
            watched += [(link, "power") for links in component.links.values() for link in links]
        watched = list(dict.fromkeys(watched))
        self._owners = SimpleNamespace(**{f"o{i}": owner for i, (owner, _) in enumerate(watched)})
        self._read = attrgetter(*(f"o{i}.{name}" for i, (_, name) in enumerate(watched)))
        self._committing = sorted((c for c in components if c.overrides("commit")), key=_draws_fuel_later)
        self._commits = [c.commit for c in self._committing]
        terms = [(c, f"term {term.name}") for c in self._committing for term in c.terms]
        self.columns: list[tuple[object, str]] = [*terms, (site, "duration"), *watched]
        self.places = {column: place for place, column in enumerate(self.columns)}
        self._pack = Struct(f"{len(self.columns)}d").pack

    def commit(self, duration: float) -> None:
        values: list[float] = []
        if self.rows:
            for commit in self._commits:
                values += commit(duration)
        else:
            values = self._commit_carefully(duration)
        self.rows.append(self._pack(*values, duration, *self._read(self._owners)))

    def _commit_carefully(self, duration: float) -> list[float]:
        """The first step of a batch, where a component that miscounts its terms can be named."""
        row: list[float] = []
        for component in self._committing:
            values = component.commit(duration)
            if not isinstance(values, tuple | list) or len(values) != len(component.terms):
                raise SimulationError(
                    f"{component.name}: commit must return a tuple of {len(component.terms)} values, one for each "
                    f"term, but returned {values!r}."
                )
            row += values
        return row

    def last(self) -> Step:
        return Step(self.site, _Row(self.places, np.frombuffer(self.rows[-1])))

    def take(self) -> Steps:
        table = np.frombuffer(b"".join(self.rows)).reshape(-1, len(self.columns))
        self.rows.clear()
        return Steps(self.site, dict(zip(self.columns, table.T.copy(), strict=True)))


_NAMES: dict[tuple[type, tuple[Kind, ...]], list[str]] = {}


def _named(component: Component, kinds: tuple[Kind, ...]) -> list[str]:
    if (key := (type(component), kinds)) not in _NAMES:
        _NAMES[key] = [f"term {term.name}" for term in component.terms + component.derived if term.kind in kinds]
    return _NAMES[key]


class Steps:
    """What `Component.derive` works from. Every array has one value a step."""

    export_room: FloatArray  # W that the meter could sell, for those that `settle`

    def __init__(self, site: Site, columns: dict[tuple[object, str], FloatArray]) -> None:
        self.site = site
        self._columns = columns
        self.time = columns[site, "now"]  # s, at the start of each step
        self.duration = columns[site, "duration"]
        self.index = columns[site, "index"].astype(np.intp)  # into the weather's arrays

    def zeros(self) -> FloatArray:
        return np.zeros(len(self.duration))

    def available(self, component: Component) -> FloatArray:
        """1, or 0 during an outage."""
        try:
            return self._columns[component, "available"]
        except KeyError:
            return np.ones(len(self.duration))

    def powered(self, component: Component) -> FloatArray:
        return self._columns[component, "powered"]

    def total(self, component: Component, *kinds: Kind) -> FloatArray:
        """The sum of a component's terms of these kinds."""
        return sum((self._columns[component, name] for name in _named(component, kinds)), self.zeros())

    def term(self, component: Component, name: str) -> FloatArray:
        return self._columns[component, f"term {name}"]

    def add(self, component: Component, values: dict[str, FloatArray]) -> None:
        self._columns.update({(component, f"term {name}"): array for name, array in values.items()})

    def power(self, link: Link) -> FloatArray:
        return self._columns[link, "power"]

    def flow(self, passage: Passage) -> FloatArray:
        return self._columns[passage, "flow"]

    def inlet(self, passage: Passage) -> FloatArray:
        """Temperature in K."""
        return self._temperature(passage, "h_in")

    def outlet(self, passage: Passage) -> FloatArray:
        """Temperature in K, before any bypass joins."""
        return self._temperature(passage, "h_out")

    def _temperature(self, passage: Passage, side: str) -> FloatArray:
        key = (passage, f"temperature {side}")
        if key not in self._columns:
            self._columns[key] = passage.fluid.temperatures(self._columns[passage, side])
        return self._columns[key]

    def heat_taken(self, passage: Passage) -> FloatArray:
        """W that the fluid loses between this inlet and the next: the same numbers that the neighbours see."""
        if (passage, "heat") not in self._columns:
            drop = self._columns[passage, "h_in"] - self._columns[passage.next, "h_in"]
            vapour = EVAPORATION * self.vapour_taken(passage) if passage.loop.moist else 0.0
            self._columns[passage, "heat"] = self._columns[passage.loop, "flow"] * drop + vapour
        return self._columns[passage, "heat"]

    def humidity(self, passage: Passage) -> FloatArray:
        """The ratio at the inlet, in a moist loop."""
        return self._columns[passage, "humidity_in"]

    def vapour_taken(self, passage: Passage) -> FloatArray:
        """kg/s that the air of a moist loop loses between this inlet and the next."""
        return self._columns[passage.loop, "flow"] * (self.humidity(passage) - self.humidity(passage.next))

    def heat_unresolved(self, passage: Passage) -> FloatArray:
        """W that are lost in the rounding of the loop's enthalpies."""
        return self._columns[passage.loop, "flow"] * (ROUNDING + passage.loop.moist * EVAPORATION * MOISTURE_ROUNDING)

    def pumping(
        self, passage: Passage, pressure_drop: FloatArray | float, flow: FloatArray | None = None
    ) -> FloatArray:
        """Electricity for the loop's fan or pump to make good this passage's pressure drop.

        An implied one stands where the loop is coldest. A named one stands where the file puts it.
        """
        if (key := (passage.loop, "work")) not in self._columns:  # J per kg and Pa
            pumps = [p for p in passage.loop.passages if p.port.role is Role.PUMP]
            temperature = np.minimum.reduce([self.inlet(p) for p in pumps or passage.loop.passages])
            efficiency = pumps[0].component.parameters.efficiency if pumps else PUMP_EFFICIENCY
            self._columns[key] = 1.0 / (passage.fluid.properties(DENSITY, temperature) * efficiency)
        return (self.flow(passage) if flow is None else flow) * pressure_drop * self._columns[key]

    def warn(self, component: Component, text: str, where: FloatArray | np.ndarray) -> None:
        """One warning a run, with the hours in which `where` is true."""
        if where.any():
            self.site.warn(component.name, text, float(self.duration[where.astype(bool)].sum()))


class _Row(dict[tuple[object, str], FloatArray]):
    def __init__(self, places: dict[tuple[object, str], int], row: FloatArray) -> None:
        self.places, self.row = places, row

    def __missing__(self, key: tuple[object, str]) -> FloatArray:
        place = self.places[key]
        return self.row[place : place + 1]


class Step(Steps):
    """The step just tried, as a batch of one. It warns of nothing: the books do that, once the step stands."""

    @property
    def length(self) -> float:
        return self.duration.item()

    def value(self, component: Component, *kinds: Kind) -> float:
        return fsum([self._columns[component, name].item() for name in _named(component, kinds)])

    def alias(self, twin: Component, component: Component) -> None:
        self._columns[twin, "available"] = self.available(component)

    def quietly(self, work: Callable[[Component, Steps], None], components: Sequence[Component]) -> None:
        warnings, self.site.warnings = self.site.warnings, self.site.warnings.copy()
        for component in components:
            work(component, self)
        self.site.warnings = warnings

    def _temperature(self, passage: Passage, side: str) -> FloatArray:
        return np.array([passage.fluid.temperature(self._columns[passage, side].item())])

    def warn(self, component: Component, text: str, where: FloatArray | np.ndarray) -> None:
        pass
