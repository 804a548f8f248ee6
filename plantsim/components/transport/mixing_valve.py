"""A thermostatic three-way valve."""

from plantsim.contract import Component, ComponentParameters, FluidPort, Passage, Role, Steps, Temperature, parameter
from plantsim.physics import FloatArray


class MixingValveParameters(ComponentParameters):
    outlet_temperature: Temperature = parameter(about="To which it tempers the supply")


class MixingValve(Component):
    """Tempers a load's supply with that load's return, so that less is drawn from the store or the source.

    It is set at the start of each step, so its outlet follows the set point only as well as that estimate.
    """

    type_name = "mixing_valve"
    example = {"outlet_temperature": "75 degC"}
    Parameters = MixingValveParameters
    parameters: MixingValveParameters
    ports = (FluidPort("fluid", Role.VALVE),)

    def set_points(self, port: FluidPort) -> dict[str, float]:
        return {"outlet_temperature": self.parameters.outlet_temperature}

    def start(self) -> None:
        self.fluid, self.set_point = self.passage("fluid"), self.parameters.outlet_temperature

    def plan(self, passage: Passage, inlet: float) -> float:
        return self.set_point if passage.loop.sign * (inlet - self.set_point) > 0.0 else inlet

    def solve(self, duration: float) -> None:
        self.fluid.leave(self.fluid.h_in)

    def derive(self, steps: Steps) -> dict[str, FloatArray]:
        beyond = (self.fluid.loop.sign * (steps.outlet(self.fluid) - self.set_point) > 5) & (steps.flow(self.fluid) > 0)
        steps.warn(self, "its outlet is over 5 K past the set point; is a backup before it set higher", beyond)
        return {}
