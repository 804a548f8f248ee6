"""The one electrical bus: generated + bought + discharged = used + sold + charged + curtailed."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from plantsim.engine.component import Component
from plantsim.engine.steps import Steps
from plantsim.engine.terms import FROM_BUS, Kind
from plantsim.errors import SimulationError
from plantsim.physics import FloatArray


class Metered(NamedTuple):
    """W by step."""

    bought: FloatArray
    sold: FloatArray
    curtailed: FloatArray
    unmet: FloatArray  # drawn by something that could not be stopped, with nothing to supply it
    import_room: FloatArray  # how much more could have been bought


class Meter(Component):
    """Where the plant meets the outside. It settles last, and every plant has one."""

    bus_order = 9

    def can_run_short(self) -> bool:
        raise NotImplementedError

    def can_take(self, steps: Steps) -> FloatArray:
        """The most W that can be sold."""
        raise NotImplementedError

    def metered(self, steps: Steps) -> Metered:
        raise NotImplementedError


class Bus:
    """Sorts a plant's components by what they do with electricity, and settles it on a batch of steps."""

    def __init__(self, components: Sequence[Component]) -> None:
        self.meter = next((c for c in components if isinstance(c, Meter)), None)  # a rig has none
        settlers = sorted((c for c in components if c.overrides("settle")), key=lambda c: c.bus_order)
        self.stores = [c for c in settlers if c is not self.meter]
        self.others = [c for c in components if c not in settlers]
        self.users = [c for c in self.others if c.reports(*FROM_BUS)]
        self.generators = [c for c in self.others if c.reports(Kind.GENERATED)]

    def settle(self, steps: Steps) -> None:
        """Add every component's `derived` terms to the steps."""
        demand = steps.zeros()
        for component in self.others:
            derive(component, steps)
            demand += net_draw(component, steps)
        if self.meter:
            steps.export_room = self.meter.can_take(steps)
            for component in (*self.stores, self.meter):
                _add(component, steps, component.settle(demand, steps))
                demand = demand + net_draw(component, steps)


def derive(component: Component, steps: Steps) -> None:
    _add(component, steps, component.derive(steps))
    if component.may_stop:
        drives = (term.name for term in component.terms + component.derived if term.kind is Kind.PARASITIC)
        steps.add(component, {name: steps.term(component, name) * steps.powered(component) for name in drives})


def net_draw(component: Component, steps: Steps) -> FloatArray:
    return np.subtract(steps.total(component, *FROM_BUS), steps.total(component, Kind.GENERATED))


def _add(component: Component, steps: Steps, values: dict[str, FloatArray]) -> None:
    if missing := {term.name for term in component.derived} ^ set(values):
        raise SimulationError(f"{component.name}: `derived` and its values differ in {sorted(missing)}.")
    steps.add(component, values)
