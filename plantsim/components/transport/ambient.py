"""The open air."""

from plantsim.contract import Component, FluidPort, Kind, Passage, Role, Term
from plantsim.physics.psychrometrics import EVAPORATION


class Ambient(Component):
    """The open air, where an open loop starts and ends. Naming `ambient` in a connection is enough."""

    type_name = "ambient"
    ports = (FluidPort("air", Role.OPEN, ("air",), moist=True),)
    terms = (Term("exhaust", Kind.LOSS), Term("vapour", Kind.WATER_OUT, "kg"))

    def start(self) -> None:
        self.streams = self.passages["air"]

    def plan(self, passage: Passage, inlet: float) -> float:
        return self.site.ambient

    def solve(self, duration: float) -> None:
        self.fresh = self.streams[0].fluid.enthalpy(self.site.ambient)
        for stream in self.streams:
            stream.leave(self.fresh)

    def commit(self, duration: float) -> tuple[float, ...]:
        heat = vapour = 0.0
        for stream in self.streams:
            heat += stream.flow * (stream.h_in - self.fresh)
            vapour += stream.flow * (stream.humidity_in - self.site.humidity) * stream.loop.moist
        return heat + vapour * EVAPORATION, vapour * duration
