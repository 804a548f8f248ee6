"""A batch of finished steps, as arrays."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce
from math import fsum

import numpy as np

from plantsim.engine.moisture import MOISTURE_ROUNDING
from plantsim.engine.ports import Link, Owner, Passage, Role
from plantsim.engine.site import Site
from plantsim.engine.solver import BYPASSED, ROUNDING
from plantsim.engine.terms import Kind
from plantsim.materials.fluids import GASES
from plantsim.physics import FloatArray
from plantsim.physics.psychrometrics import EVAPORATION
from plantsim.physics.tables import DENSITY

SEA_LEVEL = 101325.0  # Pa, at which the gases are tabulated
PUMP_EFFICIENCY = 0.65  # assumed, wire to fluid, for the fan or pump that every loop implies


_NAMES: dict[tuple[type, tuple[Kind, ...]], list[str]] = {}


def _named(component: Owner, kinds: tuple[Kind, ...]) -> list[str]:
    if (key := (type(component), kinds)) not in _NAMES:
        _NAMES[key] = [f"term {term.name}" for term in component.terms + component.derived if term.kind in kinds]
    return _NAMES[key]


class Steps:
    """What `Component.derive` works from. Every array has one value a step."""

    export_room: FloatArray  # W that the meter could sell, for those that `settle`
    import_room: FloatArray  # and buy

    def __init__(self, site: Site, columns: dict[tuple[object, str], FloatArray]) -> None:
        self.site = site
        self._columns = columns
        self.pressure_drops: dict[Passage, FloatArray] = {}  # Pa, as given to `pumping`
        self.time = columns[site, "now"]  # s, at the start of each step
        self.duration = columns[site, "duration"]
        self.index = columns[site, "index"].astype(np.intp)  # into the weather's arrays

    @staticmethod
    def joined(batches: Sequence[Steps]) -> Steps:
        """Batches in a row, as they came from the recorder."""
        if len(batches) == 1:
            return batches[0]
        columns = {key: np.concatenate([batch._columns[key] for batch in batches]) for key in batches[0]._columns}
        return Steps(batches[0].site, columns)

    def zeros(self) -> FloatArray:
        return np.zeros(len(self.duration))

    def available(self, component: Owner, what: str = "available") -> FloatArray:
        """1, or 0 during an outage."""
        try:
            return self._columns[component, what]
        except KeyError:
            return np.ones(len(self.duration))

    def watched(self, owner: object, name: str) -> FloatArray:
        """An attribute that the recorder keeps."""
        return self._columns[owner, name]

    def total(self, component: Owner, *kinds: Kind) -> FloatArray:
        """The sum of a component's terms of these kinds."""
        total = self.zeros()
        for name in _named(component, kinds):
            total += self._columns[component, name]
        return total

    def term(self, component: Owner, name: str) -> FloatArray:
        return self._columns[component, f"term {name}"]

    def add(self, component: Owner, values: dict[str, FloatArray]) -> None:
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
            enthalpy = self._columns[passage, side]
            passed_on = side == "h_out" and not np.count_nonzero(enthalpy != self._columns[passage.next, "h_in"])
            self._columns[key] = self.inlet(passage.next) if passed_on else passage.fluid.temperatures(enthalpy)
        return self._columns[key]

    def heat_taken(self, passage: Passage) -> FloatArray:
        """W that the fluid loses between this inlet and the next: the same numbers that the neighbours see."""
        if (passage, "taken") not in self._columns:
            drop = self._columns[passage, "h_in"] - self._columns[passage.next, "h_in"]
            vapour = EVAPORATION * self.vapour_taken(passage) if passage.loop.moist else 0.0
            self._columns[passage, "taken"] = self._columns[passage.loop, "flow"] * drop + vapour
        return self._columns[passage, "taken"]

    def humidity(self, passage: Passage) -> FloatArray:
        """The ratio at the inlet, in a moist loop."""
        return self._columns[passage, "humidity_in"]

    def vapour_taken(self, passage: Passage) -> FloatArray:
        """kg/s that the air of a moist loop loses between this inlet and the next."""
        return self._columns[passage.loop, "flow"] * (self.humidity(passage) - self.humidity(passage.next))

    def heat_unresolved(self, passage: Passage) -> FloatArray:
        """W that are lost in the rounding of the loop's enthalpies."""
        if (key := (passage, "unresolved")) not in self._columns:
            vapour = passage.loop.moist * EVAPORATION * MOISTURE_ROUNDING
            rounding = np.where(self._columns[passage, "flow"] > 0.0, ROUNDING + vapour, BYPASSED + vapour)
            self._columns[key] = self._columns[passage.loop, "flow"] * rounding
        return self._columns[key]

    def density(self, passage: Passage, temperature: FloatArray) -> FloatArray:
        """kg/m³. A gas is at the site's pressure."""
        density = passage.fluid.properties(DENSITY, temperature)
        return density * self.site.weather.pressure[self.index] / SEA_LEVEL if passage.fluid.name in GASES else density

    def pumping(
        self, passage: Passage, pressure_drop: FloatArray | float, flow: FloatArray | None = None
    ) -> FloatArray:
        """Electricity for the loop's fan or pump to make good this passage's pressure drop.

        An implied one stands where the loop is coldest. A named one stands where the file puts it.
        """
        if (key := (passage.loop, "work")) not in self._columns:  # J per kg and Pa
            pumps = [p for p in passage.loop.passages if p.port.role is Role.PUMP]
            temperature = reduce(np.minimum, [self.inlet(p) for p in pumps or passage.loop.passages])
            efficiency = pumps[0].component.parameters.efficiency if pumps else PUMP_EFFICIENCY
            self._columns[key] = 1.0 / (self.density(passage, temperature) * efficiency)
        flow = self.flow(passage) if flow is None else flow
        self.pressure_drops[passage] = np.where(flow > 0.0, pressure_drop, 0.0)
        return flow * pressure_drop * self._columns[key]

    def warn(self, component: Owner, text: str, where: FloatArray | np.ndarray) -> None:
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

    settled = False  # whether the bus has been

    def __init__(self, site: Site, places: dict[tuple[object, str], int], row: FloatArray) -> None:
        super().__init__(site, _Row(places, row))
        self._derived: set[Owner] = set()

    @property
    def length(self) -> float:
        return self.duration.item()

    def value(self, component: Owner, *kinds: Kind) -> float:
        return fsum([self._columns[component, name].item() for name in _named(component, kinds)])

    def alias(self, twin: Owner, component: Owner) -> None:
        self._columns[twin, "available"] = self.available(component)
        for name in component.watched:
            self._columns[twin, name] = self._columns[component, name]

    def derive_once(self, derive: Callable[[Owner, Steps], None], components: Sequence[Owner]) -> None:
        warnings, self.site.warnings = self.site.warnings, self.site.warnings.copy()
        for component in components:
            if component not in self._derived:
                self._derived.add(component)
                derive(component, self)
        self.site.warnings = warnings

    def _temperature(self, passage: Passage, side: str) -> FloatArray:
        return np.array([passage.fluid.temperature(self._columns[passage, side].item())])

    def warn(self, component: Owner, text: str, where: FloatArray | np.ndarray) -> None:
        pass
