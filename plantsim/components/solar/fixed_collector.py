"""What fixed collectors share: a heat balance on the mean fluid temperature, a pump's controller, and stagnation."""

from math import exp, expm1, inf, log
from typing import ClassVar

import numpy as np

from plantsim.components.solar.plane import PlaneLight, PlaneParameters, light_on
from plantsim.contract import (
    PUMPING,
    STORED,
    Component,
    FluidPort,
    Kind,
    MassFlow,
    Passage,
    Pressure,
    Range,
    Role,
    Steps,
    Temperature,
    TemperatureDifference,
    Term,
    parameter,
    sunlight_less,
    taper,
)
from plantsim.materials.fluids import LiquidName
from plantsim.physics import FloatArray

FLOW_PER_AREA = 0.02  # kg/(s m²), as in the collector tests of ISO 9806
STAGNANT = 5.0  # K over its maximum temperature, from which it counts as stagnating


class FixedCollectorParameters(PlaneParameters):
    flow: MassFlow | None = parameter(
        None, about="Of the whole field; by default 0.02 kg/s per m², or SRCC's test flow", gt=0
    )
    fluid: LiquidName | None = parameter(None, about="By default that of its loop, or else water")
    on_difference: TemperatureDifference = parameter(
        "6 K", about="Over the inlet, at which the pump starts", assumed=True, ge=0
    )
    off_difference: TemperatureDifference = parameter(
        "2 K", about="Rise under which the pump runs only part of the time", assumed=True, gt=0
    )
    maximum_temperature: Temperature = parameter(
        "95 degC", about="Of the outlet. Heat beyond it is lost in stagnation", assumed=True
    )
    pressure_drop: Pressure = parameter("30 kPa", about="At full flow, pipework included", assumed=True, ge=0)


class FixedCollector(Component):
    """A subclass sets `area`, `capacity` and `absorbed_series` in `prepare`, and gives `respond`."""

    parameters: FixedCollectorParameters
    ports = (FluidPort("fluid", Role.SOURCE),)
    terms = (Term("thermal", Kind.LOSS), Term("stagnation", Kind.LOSS), STORED, Term("mean", Kind.STATE, "c"))
    derived = (*sunlight_less("shading", "optical"), PUMPING)
    size_units = ("m^2",)
    default_fluid = "water"
    settable = ("flow",)
    envelope: ClassVar[tuple[Range, ...]] = (
        Range("outlet", "°C", high="maximum_temperature", about="past which it gives no heat", rating=True),
        Range("mean temperature", "°C", high="stagnation_threshold", about="where it stagnates"),
    )

    test_flow = FLOW_PER_AREA
    capacity: float  # J/K
    absorbed_series: FloatArray  # W

    def prepare(self, light: PlaneLight) -> None:
        raise NotImplementedError

    def respond(self, absorbed: float) -> tuple[float, float]:
        """The fluid gains `drive` − `conductance` × (its mean temperature − ambient). Return those two."""
        raise NotImplementedError

    def set_points(self, port: FluidPort) -> dict[str, float]:
        return {"maximum_temperature": self.parameters.maximum_temperature}

    def start(self) -> None:
        given = self.parameters
        self.stream, self.area = self.passage("fluid"), self.sizes()["m^2"]
        self.light = light_on(given, self.site.weather)
        self.prepare(self.light)
        self._absorbed: list[float] = self.absorbed_series.tolist()
        self.on, self.off = given.on_difference, given.off_difference
        self.temperature, self.running = self.site.ambient, False
        self.stagnation_threshold = given.maximum_temperature + STAGNANT
        self.lead = 0.0  # K by which its mean was above its inlet

    def apply_settings(self) -> None:
        given = self.parameters
        self.full_flow, self.hottest = given.flow or self.test_flow * self.area, given.maximum_temperature
        self.h_hottest = self.stream.fluid.enthalpy(min(self.hottest, self.stream.ceiling or inf))

    def begin(self) -> None:
        self.absorbed = self._absorbed[self.site.index]
        self.drive, self.conductance = self.respond(self.absorbed) if self.area else (0.0, 0.0)
        # Where it would stagnate
        self.settled = self.site.ambient + (self.drive / self.conductance if self.area else 0.0)
        self.warm_up, self.specific = inf, 0.0

    def plan(self, passage: Passage, inlet: float) -> float:
        passage.wanted, self.warm_up = 0.0, inf
        ready = inlet + (0.0 if self.running else self.on)
        aim = passage.needs if inlet + 0.01 < passage.needs <= self.hottest and not passage.loop.fixed else 0.0
        if self.settled <= ready or self.settled <= aim or not self.absorbed or inlet >= self.hottest:
            return inlet
        units = log((self.settled - inlet) / (self.settled - aim)) if aim else 0.0
        if aim:  # its mean at that outlet
            ready = max(ready, self.settled - (aim - inlet) / units)
        if not self.running and self.temperature < ready - 1.0 and self.capacity:
            left = (self.settled - self.temperature) / (self.settled - ready)
            self.warm_up = max(self.capacity / self.conductance * log(left), 60.0)
            return inlet
        stream = self.full_flow * passage.fluid.heat_capacity(inlet)
        rise = (self.settled - inlet) * -expm1(-self.conductance / stream)
        if inlet + rise < aim:  # a slower flow gets hotter
            passage.wanted = self.full_flow * self.conductance / stream / units
            return aim
        passage.wanted = self.full_flow * taper(rise, self.off)
        return min(inlet + max(rise, self.off), self.hottest)

    def longest_step(self) -> float:
        return self.warm_up

    def solve(self, duration: float) -> None:
        stream, conductance = self.stream, self.conductance
        fluid, flow = stream.fluid, stream.flow
        if not self.area:
            self.end, self.mean, self.dumped = self.settled, self.settled, 0.0
            stream.leave(stream.h_in)
            return
        if not flow:
            spent = conductance * duration / self.capacity if self.capacity else inf
            gap = self.temperature - self.settled
            self.end = self.settled + gap * exp(-spent)
            self.mean, self.dumped = self.settled - gap * expm1(-spent) / spent, 0.0
            stream.leave(fluid.enthalpy(self.end if self.end < self.hottest else self.hottest))
            return
        inlet = fluid.temperature(stream.h_in)
        if not self.specific:  # held for the step, so that the outlet is continuous in the inlet
            self.specific = fluid.heat_capacity(stream.expected)
        inertia = self.capacity / duration
        pull = conductance + inertia
        target = (conductance * self.settled + inertia * self.temperature) / pull
        carried = flow * self.specific
        # Where the mean lies between inlet and outlet: by the steady profile, but so that nothing overshoots
        units = conductance / carried
        steady = 0.5 + units / 12 if units < 0.1 else -1.0 / expm1(-units) - 1.0 / units
        place, lead = max(steady, 1.0 - carried / pull), 0.0
        if place > steady:  # the part of the profile that this cuts off is carried over from the step before
            lead = max(min(self.lead, steady * (self.settled - stream.expected) * -expm1(-units)), 0.0)
        heat = (target - inlet + lead * (place / steady - 1.0)) / (1.0 / pull + place / carried)
        if target < inlet:  # over a wide drop, the one heat capacity would take the fluid below the plate
            heat = max(heat, flow * (fluid.enthalpy(target) - stream.h_in))
        self.end = self.mean = target - heat / pull
        most = max(flow * (self.h_hottest - stream.h_in), 0.0)
        self.dumped = heat - most if heat > most else 0.0
        stream.leave(stream.h_in + (heat - self.dumped) / flow)

    def commit(self, duration: float) -> tuple[float, ...]:
        self.temperature, self.running = self.end, self.stream.wanted > 0.0 or self.stream.flow > 0.0
        self.lead = self.mean - self.stream.inlet_temperature if self.stream.flow else 0.0
        lost = self.absorbed - self.drive + self.conductance * (self.mean - self.site.ambient)
        return lost, self.dumped, self.capacity * self.end, self.end

    def stored(self) -> float:
        return self.capacity * self.temperature

    def derive(self, steps: Steps) -> dict[str, FloatArray]:
        if not self.area:
            return {term.name: steps.zeros() for term in self.derived}
        index, light, given = steps.index, self.light, self.parameters
        # Under its full flow the pump runs part of the time, at the full drop
        forced = np.maximum(steps.flow(self.stream) / self.full_flow, 1.0) if self.stream.loop.fixed else 1.0
        return {
            "sunlight": self.area * light.total[index],
            "shading": self.area * light.shaded[index],
            "optical": self.area * (light.beam + light.diffuse)[index] - self.absorbed_series[index],
            "pumping": steps.pumping(self.stream, given.pressure_drop * forced**2),
        }

    def exposure(self, steps: Steps) -> dict[str, FloatArray]:
        outlet = steps.outlet(self.stream)
        heating = (steps.flow(self.stream) > 0.0) & (outlet > steps.inlet(self.stream) + 0.01)
        # What it dumps beside a trickle of flow, it would really lose by getting hotter
        mean, lost = steps.term(self, "mean"), np.maximum(steps.term(self, "thermal"), 1e-9)
        excess = np.maximum(mean - self.site.weather.temperature[steps.index], 0.0)
        hotter = excess * np.minimum(steps.term(self, "stagnation") / lost, 2.0)
        return {"outlet": np.where(heating, outlet, np.nan), "mean temperature": mean + hotter}
