"""A process that needs heat at a temperature."""

from typing import Self

from pydantic import model_validator

from plantsim.components.loads.stream_load import StreamLoad
from plantsim.components.support.demand import DemandParameters
from plantsim.contract import Design, FluidPort, Role, Temperature, parameter
from plantsim.materials.fluids import FluidName
from plantsim.physics.psychrometrics import ROOM


class HeatLoadParameters(DemandParameters):
    temperature: Temperature = parameter(about="The least at which the process takes heat")
    return_temperature: Temperature | None = parameter(
        None, about="By default a quarter of the way from `temperature` down to 20 °C", assumed=True
    )
    fluid: FluidName | None = parameter(None, about="Where nothing else in the loop names it")

    @property
    def returned(self) -> float:
        return self.return_temperature or self.temperature - 0.25 * (self.temperature - ROOM)

    @model_validator(mode="after")
    def _returns_cooler(self) -> Self:
        if self.returned >= self.temperature:
            raise ValueError("give a return_temperature that is below the temperature")
        return self


class HeatLoad(StreamLoad):
    """A demand for heat at a required temperature: constant, by shifts or from a CSV file.

    A hotter supply lowers its flow. A colder one is taken less and less, and not at all from 2 K short (or a
    tenth of its drop, if that is less), so a store can be drawn that far below the temperature. What it does
    not get is reported as unmet.

        heat = min(demand, flow (h_in − h_return))

    Limits: demand that is not met is not made up later. Where its supply cools within a step, it may return a little
    colder than stated.
    """

    type_name = "heat_load"
    example = {"rating": "30 kW", "temperature": "70 degC"}
    Parameters = HeatLoadParameters
    parameters: HeatLoadParameters
    ports = (FluidPort("fluid", Role.LOAD),)
    product = "heat"

    def design(self) -> Design:
        given = self.parameters
        return Design(self.design_demand(), given.temperature, given.returned)
