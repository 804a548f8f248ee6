"""What backups share: they top a stream up to a set point, within a limit."""

from math import inf

import numpy as np

from plantsim.contract import (
    IMMERSED_RISE,
    Component,
    ComponentParameters,
    FluidPort,
    Fraction,
    Operation,
    Passage,
    Power,
    Range,
    Role,
    Setting,
    Steps,
    Temperature,
    parameter,
)
from plantsim.materials.fluids import GASES
from plantsim.physics import FloatArray
from plantsim.physics.psychrometrics import ROOM

LEAST_RISE = 5.0  # K, which bounds the flow with which it fills a store
FAN_RISE = 0.4  # likewise for air, as a share of its rise from the cold: no fan is built for more; assumed


class HeaterParameters(ComponentParameters):
    rating: Power = parameter(about="Most heat that it gives", gt=0)
    outlet_temperature: Temperature = parameter(about="It heats the fluid up to this")
    inside: str | None = parameter(None, about="The tank in which it sits, in place of a connection")
    height: Fraction | None = parameter(None, about="In that tank, from the bottom; by default 50 %", assumed=True)


class Heater(Component):
    """A subclass has the parameter `efficiency`, and books `heat` in its `commit`."""

    limit: float  # W that it can give in this step
    efficiency: float
    size_units = ("W",)
    can_be_immersed = True
    envelope = (Range("load", "%", high=1.0, about="of its rating", rating=True),)
    settable = ("outlet_temperature", "rating")

    def set_points(self, port: FluidPort) -> dict[str, float]:
        return {"outlet_temperature": self.parameters.outlet_temperature}

    def sizes(self) -> dict[str, float]:
        return {"W": self.parameters.rating}

    def start(self) -> None:
        self.fluid, self.heat, self.rated = self.passage("fluid"), 0.0, self.parameters.rating

    def apply_settings(self) -> None:
        given = self.parameters
        self._aim(0.0)
        loop, rise = self.fluid.loop, LEAST_RISE
        if loop.fluid.name in GASES and not any(p.port.role is Role.LOAD for p in loop.passages):
            rise = max(rise, FAN_RISE * (self.set_point - ROOM))
        self.least_rise = rise * loop.fluid.heat_capacity(self.set_point)
        self.limit, self.efficiency, self.immersed = given.rating, given.efficiency, bool(given.inside)

    def heating(self, source: str) -> Operation:
        """Its `operation`, on this source of energy."""
        given = self.parameters
        return Operation({"fluid": given.rating, source: -given.rating / given.efficiency}, temperature=self.set_point)

    def steer(self, load: float | None) -> dict[str, Setting]:
        return {"rating": f"{load * self.rated:.6g} W"} if load else {"enabled": False}

    def _aim(self, above: float) -> None:
        self.set_point = min(self.parameters.outlet_temperature + above, self.fluid.ceiling or inf)
        self.target = self.fluid.fluid.enthalpy(self.set_point)

    def plan(self, passage: Passage, inlet: float) -> float:
        passage.heat = self.limit
        if self.immersed and self.limit > 0.0:  # it is the tank that is to be at the set point, and not its own outlet
            self._aim(0.99 * IMMERSED_RISE * min(self.heat / self.limit, 1.0))
        if inlet >= self.set_point or self.limit <= 0.0:
            passage.wanted = 0.0
            return inlet
        rise = self.target - passage.fluid.enthalpy(inlet)
        passage.wanted = self.limit / (rise if rise > self.least_rise else self.least_rise)
        return self.set_point

    def exposure(self, steps: Steps) -> dict[str, FloatArray]:
        offered = steps.watched(self.fluid, "heat")  # which a rule or its fuel may have lowered
        return {"load": np.abs(steps.heat_taken(self.fluid)) / np.maximum(offered, self.parameters.rating)}

    def solve(self, duration: float) -> None:
        fluid = self.fluid
        heat = fluid.flow * (self.target - fluid.h_in)
        if heat <= 0.0:
            self.heat = 0.0
            fluid.leave(fluid.h_in)
        elif heat <= self.limit:
            self.heat = heat
            fluid.leave(self.target)
        else:
            self.heat = self.limit
            fluid.leave(fluid.h_in + self.limit / fluid.flow)
