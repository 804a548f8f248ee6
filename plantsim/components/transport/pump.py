"""A named pump or fan."""

from plantsim.components.support.nanoparticles import Nanoparticles
from plantsim.contract import (
    PUMPING,
    Component,
    ComponentParameters,
    FluidPort,
    Fraction,
    MassFlow,
    Passage,
    Pressure,
    Role,
    Steps,
    parameter,
)
from plantsim.materials.fluids import FluidName
from plantsim.physics import FloatArray


class PumpParameters(ComponentParameters):
    flow: MassFlow | None = parameter(None, about="Whenever the loop runs; by default what the loop asks for", gt=0)
    efficiency: Fraction = parameter("65 %", about="From wire to fluid, for the whole loop", assumed=True, gt=0)
    pressure_drop: Pressure = parameter("0 Pa", about="Of valves and pipework that the plant file leaves out", ge=0)
    fluid: FluidName | None = parameter(None, about="Where nothing else in the loop names it")
    nanoparticles: Nanoparticles | None = parameter(None, about="In the liquid of its loop, and of those joined to it")


class Pump(Component):
    """A pump or fan in place of the loop's implied one, to fix its flow, place, efficiency or cost.

    Each component still books the electricity for its own pressure drop. None of it heats the fluid.
    """

    type_name = "pump"
    Parameters = PumpParameters
    parameters: PumpParameters
    ports = (FluidPort("fluid", Role.PUMP),)
    derived = (PUMPING,)
    settable = ("flow",)

    def start(self) -> None:
        self.fluid = self.passage("fluid")

    def plan(self, passage: Passage, inlet: float) -> float:
        passage.wanted = self.parameters.flow or 0.0
        return inlet

    def solve(self, duration: float) -> None:
        self.fluid.leave(self.fluid.h_in)

    def derive(self, steps: Steps) -> dict[str, FloatArray]:
        return {"pumping": steps.pumping(self.fluid, self.parameters.pressure_drop)}
