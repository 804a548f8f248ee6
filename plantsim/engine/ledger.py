"""The ledger: for every component and step, in − out − loss must be the change in its energy, and in its water."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import isfinite

import numpy as np

from plantsim.engine.bus import Bus
from plantsim.engine.component import Component
from plantsim.engine.steam import piped_links
from plantsim.engine.steps import Steps
from plantsim.engine.terms import INPUTS, OUTPUTS, Kind
from plantsim.errors import SimulationError
from plantsim.physics import FloatArray
from plantsim.physics.numerics import differences
from plantsim.physics.psychrometrics import EVAPORATION

TOLERANCE = 1e-6  # of the component's peak throughput
LEAST_THROUGHPUT = 1.0  # W: an idle component is held to a microwatt
LEAST_WATER = 1e-6  # kg/s
ROUNDING = 1e-14  # of the energy stored or carried


@dataclass(frozen=True)
class Balance:
    """One component's books for a batch of steps, in W; `stored` is in J since the start of the run."""

    inflow: FloatArray
    outflow: FloatArray
    loss: FloatArray
    stored: FloatArray

    @cached_property
    def throughput(self) -> FloatArray:
        return np.maximum(np.maximum(np.abs(self.inflow), np.abs(self.outflow)), np.abs(self.loss))


def peak_of(sizes: FloatArray) -> float:
    """The largest that is finite, or 0."""
    peak = float(sizes.max())
    return peak if isfinite(peak) else float(np.nan_to_num(sizes, posinf=0.0).max())


def flows_of(component: Component, steps: Steps) -> tuple[FloatArray, FloatArray, FloatArray]:
    """W that go in, that go out, and that are lost in rounding."""
    inflow, outflow = steps.total(component, *INPUTS), steps.total(component, *OUTPUTS)
    noise, zeros = steps.zeros(), steps.zeros()
    for passages in component.passages.values():
        for passage in passages:
            heat = steps.heat_taken(passage)
            inflow += np.maximum(heat, zeros)
            outflow -= np.minimum(heat, zeros)
            noise += steps.heat_unresolved(passage)
    for links in component.links.values():
        for link in links:
            if link.sender is component:
                outflow += steps.power(link)
            else:
                inflow += steps.power(link)
    return inflow, outflow, noise


class Ledger:
    """Port flows come from the streams that the neighbours see, and the rest from the component's physics."""

    def __init__(self, components: Sequence[Component], bus: Bus) -> None:
        self.components, self.bus = components, bus
        self._first = {c: c.stored() for c in components}
        self._latest = dict(self._first)
        self._peak = dict.fromkeys(components, LEAST_THROUGHPUT)
        self._water = dict.fromkeys(components, (0.0, LEAST_WATER))  # held, and the peak flow
        self.worst_residual = 0.0

    def post(self, steps: Steps, before: dict[Component, FloatArray] | None = None) -> dict[Component, Balance]:
        """Settle the bus and audit. `before` gives the stored energy before steps that are not in a row."""
        self.bus.settle(steps)
        for component in self.components:
            self._audit_water(component, steps)
        return {c: self._audit(c, steps, before[c] if before else None) for c in self.components}

    def levels(self, steps: Steps) -> dict[str, float]:
        """J stored at the end of steps that are not yet posted, of each component that records all of its own."""
        return {
            c.name: float(steps.total(c, Kind.STORED)[-1]) - self._first[c]
            for c in self.components
            if not any(term.kind is Kind.STORED for term in c.derived)
        }

    def _audit_water(self, component: Component, steps: Steps) -> None:
        moist = [p for passages in component.passages.values() for p in passages if p.loop.moist]
        piped = [steps.watched(k, "flow") * (1 if k.receiver is component else -1) for k in piped_links(component)]
        if not (moist or piped or component.reports(Kind.WATER_IN, Kind.WATER_OUT)):
            return
        (before, peak), held = self._water[component], steps.total(component, Kind.WATER_HELD)
        flows = [steps.vapour_taken(passage) for passage in moist] + [
            *piped,
            steps.total(component, Kind.WATER_IN) / steps.duration,
            -steps.total(component, Kind.WATER_OUT) / steps.duration,
            -differences(held, before) / steps.duration,
        ]
        peak = max(peak, peak_of(np.abs(flows)))
        self._water[component], imbalance = (float(held[-1]), peak), np.sum(flows, axis=0)
        noise = sum((steps.heat_unresolved(passage) for passage in moist), steps.zeros()) / EVAPORATION
        residual = np.maximum(np.abs(imbalance) - noise, 0.0) / peak
        if not (residual <= TOLERANCE).all():
            at = int(np.argmin(residual <= TOLERANCE))
            raise SimulationError(
                f"{component.name}: the water balance does not close at "
                f"{steps.site.clock(steps.time[at]):%Y-%m-%d %H:%M}, by {3600 * imbalance[at]:.3g} kg/h."
            )
        self.worst_residual = max(self.worst_residual, float(residual.max()))

    def _audit(self, component: Component, steps: Steps, before: FloatArray | None) -> Balance:
        inflow, outflow, noise = flows_of(component, steps)
        loss, stored = steps.total(component, Kind.LOSS), steps.total(component, Kind.STORED)
        balance = Balance(inflow, outflow, loss, stored - self._first[component])
        change = (differences(stored, self._latest[component]) if before is None else stored - before) / steps.duration
        self._latest[component] = float(stored[-1])

        peak = self._peak[component] = max(self._peak[component], peak_of(balance.throughput))
        noise += ROUNDING * np.abs(stored) / steps.duration
        imbalance = inflow - outflow - loss - change
        excess = np.abs(imbalance) - noise
        if not (worst := float(excess.max()) / peak) <= TOLERANCE:
            at = int(np.argmin(excess / peak <= TOLERANCE))
            raise SimulationError(
                f"{component.name}: the energy balance does not close at "
                f"{steps.site.clock(steps.time[at]):%Y-%m-%d %H:%M}. In {inflow[at] / 1e3:.6g} kW, "
                f"out {outflow[at] / 1e3:.6g} kW, loss {loss[at] / 1e3:.6g} kW and storage "
                f"{change[at] / 1e3:.6g} kW leave {imbalance[at] / 1e3:.3g} kW."
            )
        self.worst_residual = max(self.worst_residual, worst)
        return balance
