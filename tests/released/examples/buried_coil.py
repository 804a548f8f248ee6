"""A component of your own: a coil in the ground, which takes heat from whatever flows through it."""

from math import exp
from typing import Annotated

from plantsim.contract import Component, ComponentParameters, FluidPort, Kind, Quantity, Term, parameter

Conductance = Annotated[float, Quantity("W/K", "a conductance", "200 W/K")]
Temperature = Annotated[float, Quantity("K", "a temperature", "25 degC", absolute=True)]


class BuriedCoilParameters(ComponentParameters):
    conductance: Conductance = parameter(about="UA from the fluid to the soil", gt=0)
    soil: Temperature = parameter("25 degC", about="Far from the coil", assumed=True)


class BuriedCoil(Component):
    """A coil in the ground."""

    type_name = "buried_coil"
    Parameters = BuriedCoilParameters
    ports = (FluidPort("fluid"),)
    terms = (Term("ground", Kind.LOSS),)

    def start(self) -> None:
        self.stream = self.passage("fluid")

    def solve(self, duration: float) -> None:
        """May be called several times in a step, so it changes no state."""
        stream, given = self.stream, self.parameters
        self.heat = 0.0
        if stream.flow:
            capacity = stream.flow * stream.fluid.heat_capacity(stream.expected)
            self.heat = capacity * (stream.inlet_temperature - given.soil) * (1 - exp(-given.conductance / capacity))
        stream.leave(stream.h_in - self.heat / stream.flow if stream.flow else stream.h_in)

    def commit(self, duration: float) -> tuple[float, ...]:
        """The value of each of `terms`, in W. The ledger checks them against the stream."""
        return (self.heat,)
