"""What backups share: they top a stream up to a set point, within a limit."""

from plantsim.contract import Component, ComponentParameters, FluidPort, Passage, Power, Temperature, parameter

LEAST_RISE = 5.0  # K, which bounds the flow of a loop that the heater drives


class HeaterParameters(ComponentParameters):
    rating: Power = parameter(about="Most heat that it gives", gt=0)
    outlet_temperature: Temperature = parameter(about="It heats the fluid up to this")


class Heater(Component):
    """A subclass has the parameter `efficiency`, and books `heat` in its `commit`."""

    size_units = ("W",)

    def set_points(self, port: FluidPort) -> dict[str, float]:
        return {"outlet_temperature": self.parameters.outlet_temperature}

    def sizes(self) -> dict[str, float]:
        return {"W": self.parameters.rating}

    def start(self) -> None:
        self.fluid, self.set_point = self.passage("fluid"), self.parameters.outlet_temperature
        self.target = self.fluid.fluid.enthalpy(self.set_point)
        self.least_rise = LEAST_RISE * self.fluid.fluid.heat_capacity(self.set_point)
        self.limit, self.efficiency, self.heat = self.parameters.rating, self.parameters.efficiency, 0.0

    def plan(self, passage: Passage, inlet: float) -> float:
        if inlet >= self.set_point or self.limit <= 0.0:
            passage.wanted = 0.0
            return inlet
        rise = self.target - passage.fluid.enthalpy(inlet)
        passage.wanted = self.limit / (rise if rise > self.least_rise else self.least_rise)
        return self.set_point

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
