"""What the loads share that take heat, or cold, from a stream between two temperatures."""

from typing import Any, ClassVar

import numpy as np

from plantsim.components.support.demand import DemandLoad
from plantsim.contract import PUMPING, UNMET, FluidPort, Kind, Passage, Range, Steps, Term, taper
from plantsim.physics import FloatArray
from plantsim.physics.psychrometrics import ROOM

SLACK = 0.3  # of the planned drop in enthalpy
DEMAND = Range("share of the demand met", "%", high=1.0, rating=True)


def share_met(load: DemandLoad, steps: Steps) -> FloatArray:
    delivered = steps.term(load, "delivered")
    demand = delivered + steps.term(load, "unmet")
    return delivered / np.where(demand > 0, demand, np.nan)


class StreamLoad(DemandLoad):
    """Its parameters give `temperature` and `returned`. A subclass calls `between` when these change."""

    parameters: Any
    terms: ClassVar[tuple[Term, ...]] = (Term("delivered", Kind.PRODUCT), UNMET)
    derived = (PUMPING,)
    settable: ClassVar[tuple[str, ...]] = ("rating", "temperature", "return_temperature")
    envelope: ClassVar[tuple[Range, ...]] = (DEMAND,)
    takes_lukewarm = False  # whether a supply short of the required temperature is of some use

    def set_points(self, port: FluidPort) -> dict[str, float]:
        return {"temperature": self.parameters.temperature, "return_temperature": self.parameters.returned}

    def apply_settings(self) -> None:
        super().apply_settings()
        self.between(self.parameters.temperature, self.parameters.returned)

    def between(self, required: float, returned: float) -> None:
        self.fluid = self.passage(self.ports[0].name)
        self.sign, enthalpy = self.fluid.loop.sign, self.fluid.fluid.enthalpy
        self.required, self.returned = required, returned
        self.fluid.needs, self.fluid.lukewarm, self.fluid.modulates = required, self.takes_lukewarm, True
        self.h_required, self.h_returned = enthalpy(required), enthalpy(returned)
        self.band = min(2.0, 0.1 * abs(required - returned))
        furthest = min(ROOM, returned - 2.0) if self.sign > 0 else returned + 2.0
        self.most_slack = max(self.sign * (self.h_returned - enthalpy(max(furthest, self.fluid.fluid.lowest))), 0.0)
        self.most_slack = min(self.most_slack, 0.5 * self.sign * (self.h_required - self.h_returned))
        self.h_poor, self.fading = (
            enthalpy(required - self.sign * self.band),
            0.1 * abs(self.h_required - self.h_returned),
        )
        self.heat = self.slack = 0.0

    def plan(self, passage: Passage, inlet: float) -> float:
        sign = self.sign
        share = 1.0 if self.takes_lukewarm else taper(sign * (inlet - self.required) + self.band, self.band)
        if not share or not self.demand:
            passage.wanted = 0.0
            return self.returned
        excess = sign * (passage.fluid.enthalpy(inlet) - self.h_required)
        drop = sign * (self.h_required - self.h_returned) + (excess if excess > 0.0 else 0.0)
        passage.wanted = share * self.demand / drop
        # A valve would open further for a supply that is poorer than expected but still good enough.
        # The flow is frozen, so for that step the return may go further instead.
        self.slack = min(excess, SLACK * drop, self.most_slack) if excess > 0.0 else 0.0
        return self.returned

    def solve(self, duration: float) -> None:
        fluid = self.fluid
        drop = self.sign * (fluid.h_in - self.h_returned)
        if fluid.flow == fluid.wanted and drop > 0.0:
            earned = 2.0 * drop - self.sign * (self.h_required - self.h_returned)  # none for a lukewarm supply
            drop += self.slack if self.slack < earned else earned if earned > 0.0 else 0.0
        heat = fluid.flow * drop if drop > 0.0 and fluid.wanted else 0.0
        if heat and fluid.loop.fixed and not self.takes_lukewarm:  # no valve has matched the flow to the supply
            share = taper(self.sign * (fluid.inlet_temperature - self.required) + self.band, self.band)
            heat = min(heat, share * self.demand)
        elif (short := self.sign * (self.h_poor - fluid.h_in)) > 0.0 and not self.takes_lukewarm:
            heat *= 1.0 - taper(short, self.fading)  # the supply has turned out too poor to use
        self.heat = heat = heat if heat < self.demand else self.demand
        fluid.leave(fluid.h_in - self.sign * heat / fluid.flow if heat else fluid.h_in)

    def commit(self, duration: float) -> tuple[float, ...]:
        return self.heat, self.demand - self.heat

    def derive(self, steps: Steps) -> dict[str, FloatArray]:
        return {"pumping": steps.pumping(self.fluid, self.parameters.pressure_drop)}

    def exposure(self, steps: Steps) -> dict[str, FloatArray]:
        return {DEMAND.quantity: share_met(self, steps)}
