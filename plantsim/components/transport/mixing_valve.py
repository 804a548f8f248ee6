"""A thermostatic three-way valve."""

from plantsim.contract import Component, ComponentParameters, FluidPort, Passage, Role, Temperature, parameter


class MixingValveParameters(ComponentParameters):
    outlet_temperature: Temperature = parameter(about="To which it tempers the supply")


class MixingValve(Component):
    """Tempers a load's supply with that load's return, so that less is drawn from the store or the source.

    It is set at the start of each step, so its outlet follows the set point only as well as that estimate.
    A backup before it heats no further than that set point.
    """

    type_name = "mixing_valve"
    example = {"outlet_temperature": "75 degC"}
    Parameters = MixingValveParameters
    parameters: MixingValveParameters
    ports = (FluidPort("fluid", Role.VALVE),)
    settable = ("outlet_temperature",)

    def set_points(self, port: FluidPort) -> dict[str, float]:
        return {"outlet_temperature": self.parameters.outlet_temperature}

    def start(self) -> None:
        self.fluid = self.passage("fluid")

    def apply_settings(self) -> None:
        self.set_point = self.parameters.outlet_temperature

    def temperature_limit(self) -> float:
        return self.parameters.outlet_temperature

    def commit(self, duration: float) -> tuple[float, ...]:
        stream = self.fluid
        if stream.flow and stream.loop.sign * (stream.inlet_temperature - self.set_point) > 5:
            self.site.warn(self.name, "its outlet is over 5 K past the set point", duration)
        return ()

    def plan(self, passage: Passage, inlet: float) -> float:
        return self.set_point if passage.loop.sign * (inlet - self.set_point) > 0.0 else inlet

    def solve(self, duration: float) -> None:
        self.fluid.leave(self.fluid.h_in)
