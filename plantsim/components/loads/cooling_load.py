"""A demand for cold."""

from typing import Self

from pydantic import model_validator

from plantsim.components.loads.stream_load import StreamLoad
from plantsim.components.support.demand import DemandParameters
from plantsim.contract import UNMET, FluidPort, Kind, Role, Temperature, Term, parameter
from plantsim.materials.fluids import FluidName


class CoolingLoadParameters(DemandParameters):
    temperature: Temperature = parameter("12 degC", about="The warmest supply that serves it", assumed=True)
    return_temperature: Temperature | None = parameter(None, about="By default 5 K warmer", assumed=True)
    fluid: FluidName | None = parameter(None, about="By default that of its loop, or else water")

    @property
    def returned(self) -> float:
        return self.return_temperature or self.temperature + 5.0

    @model_validator(mode="after")
    def _returns_warmer(self) -> Self:
        if self.returned <= self.temperature:
            raise ValueError("give a return_temperature that is above the temperature")
        return self


class CoolingLoad(StreamLoad):
    """A demand for cold at a required temperature: constant, by shifts or from a CSV file.

        cold = min(demand, flow (h_return − h_in))

    Limits: the demand does not follow the weather; give a profile for that.
    """

    type_name = "cooling_load"
    example = {"rating": "8 kW"}
    Parameters = CoolingLoadParameters
    parameters: CoolingLoadParameters
    ports = (FluidPort("fluid", Role.LOAD, cools=True),)
    terms = (Term("delivered", Kind.SERVICE), UNMET, Term("removed", Kind.GAIN))
    product = "cold"
    default_fluid = "water"

    def commit(self, duration: float) -> tuple[float, ...]:
        return self.heat, self.demand - self.heat, self.heat
