"""An unglazed plate that heats air."""

from math import pi
from typing import Literal

import numpy as np
from scipy.optimize import brentq

from plantsim.components.solar.plane import PlaneParameters, light_on
from plantsim.components.support.coated import Coated
from plantsim.contract import (
    PUMPING,
    Angle,
    Component,
    FluidPort,
    Fraction,
    Kind,
    Length,
    Passage,
    Pressure,
    Range,
    Role,
    Steps,
    Term,
    VolumeFlow,
    parameter,
    sunlight_less,
    taper,
)
from plantsim.kept import rows_of
from plantsim.physics import ZERO_CELSIUS, FloatArray
from plantsim.physics import air_heater as physics
from plantsim.physics.psychrometrics import DRY_AIR, EVAPORATION, air_density
from plantsim.physics.tables import VISCOSITY

LEAST_RISE = 1.0  # K, over which its fan comes on


class AirHeaterParameters(Coated, PlaneParameters):
    kind: Literal["transpired", "flat"] = parameter("transpired", about="Air passes through the plate, or behind it")
    height: Length = parameter("2 m", about="Up the slope", ge=0)
    width: Length = parameter("1 m", about="Along the wall", ge=0)
    depth: Length = parameter("0.2 m", about="Of the plenum behind the plate", gt=0)
    tilt: Angle | None = parameter("90 deg", about="From the horizontal", ge=0, le=pi / 2)
    flow: VolumeFlow | None = parameter(None, about="Of its fan; by default 150 m³/h for each m²", gt=0)
    porosity: Fraction = parameter("0.84 %", about="Of a transpired plate", ge=0.001, le=0.05)
    hole_diameter: Length = parameter("1.2 mm", about="Of a transpired plate", assumed=True, gt=0)
    absorptance: Fraction = parameter("97 %", about="As the paper's Table 2 implies", gt=0)
    emissivity: Fraction = parameter("95 %", about="Of its front", gt=0)
    pressure_drop: Pressure = parameter("50 Pa", about="Of its ducts, at its fan's flow", assumed=True, ge=0)


class AirHeater(Component):
    """An unglazed metal plate that heats air: flat with a plenum behind it, or transpired.

    The defaults are those of Dubey and Mishra. A transpired plate always draws fresh air through its holes, by
    Kutscher's correlations, and lets out whatever a loop brings back to it. The fan runs while the air gains heat.

        α G = (h_front + h_radiation) (T_plate − T_air) + ε m c (T_plate − T_in) / A
        ε = 1 − exp(−(h_holes + h_back) A / m c)
        h_front = Churchill and Chu's + 3 wind. Under suction at V it is 0.82 ρ c ν wind / (V width)
        h_back³ = Churchill and Chu's³ + a flat plate's³ at the plenum's speed
        Nu_holes = 2.75 ((pitch / d)^−1.2 Re^0.43 + 0.011 porosity Re (wind / V)^0.48)

    Limits: the plate has no mass, radiates to the air's temperature and absorbs alike at every angle. The wall behind
    it takes no heat. Natural convection is that of an upright plate at any tilt.
    """

    type_name = "air_heater"
    example = {"width": "20 m", "height": "3 m"}
    Parameters = AirHeaterParameters
    parameters: AirHeaterParameters
    ports = (FluidPort("air", Role.SOURCE, ("air",), moist=True),)
    terms = (
        *(Term(name, Kind.LOSS) for name in ("radiation", "convection", "exhaust")),
        Term("vapour", Kind.WATER_OUT, "kg"),
        Term("plate", Kind.MEAN, "c"),
        Term("drop", Kind.MEAN, "pa"),
    )
    derived = (*sunlight_less("optical"), PUMPING)
    size_units = ("m^2",)
    envelope = (
        Range("holes' Reynolds number", "", 100, 2000, about="the end of Kutscher's correlation"),
        Range("speed in the plenum", "m/s", high=20, about="to which the flow is assumed to spread evenly"),
        Range("plate", "°C", high=ZERO_CELSIUS + 200, about="the most that a painted sheet is assumed to stand"),
    )

    def sizes(self) -> dict[str, float]:
        return {"m^2": self.parameters.height * self.parameters.width}

    def start(self) -> None:
        given, weather, self.stream = self.parameters, self.site.weather, self.passage("air")
        self.area, self.transpired = given.height * given.width, given.kind == "transpired"
        self.plate = (
            given.height,
            given.width,
            given.depth,
            given.emissivity,
            given.porosity * self.transpired,
            given.hole_diameter,
        )
        light = light_on(given, weather)
        self.sunlight, self.absorbed = light.total, given.absorptance * (light.beam + light.diffuse)
        if not self.area:
            self.absorbed = np.zeros(len(weather))
        self.fan = (given.flow or self.area * 150 / 3600) * air_density(weather.temperature, weather.pressure)
        self._rows = rows_of(np.column_stack([self.absorbed, self.fan, weather.pressure]))

    def begin(self) -> None:
        self.light, self.flow, pressure = self._rows[self.site.index]
        self.air = self.site.ambient, self.site.wind, pressure

    def plan(self, passage: Passage, inlet: float) -> float:
        passage.wanted = 0.0
        if not self.light:
            return inlet
        start = self.site.ambient if self.transpired else inlet
        heat = physics.balance(self.plate, self.light, self.flow, start, self.air)[0]
        outlet = start + heat * self.area / (self.flow * DRY_AIR)
        if start + 2 * LEAST_RISE < outlet < passage.needs and not passage.loop.fixed:
            return self._slowed(passage, start, inlet)
        passage.wanted = self.flow * taper(outlet - max(start, inlet) - LEAST_RISE, LEAST_RISE)
        return outlet if passage.wanted else inlet

    def _slowed(self, passage: Passage, start: float, inlet: float) -> float:
        """Its fan slows, down to a tenth, to reach the temperature that is asked for."""

        def short(flow: float) -> float:
            heat = physics.balance(self.plate, self.light, flow, start, self.air)[0]
            return float(passage.needs - start - heat * self.area / (flow * DRY_AIR))

        if short(0.1 * self.flow) >= 0.0:
            return inlet
        passage.wanted = brentq(short, 0.1 * self.flow, self.flow, rtol=1e-3)
        return passage.needs

    def solve(self, duration: float) -> None:
        stream, site = self.stream, self.site
        if not self.area:
            self.found, self.h_start = (0.0, 0.0, 0.0, site.ambient, 0.0), stream.h_in
            stream.humidity_out = stream.humidity_in
            stream.leave(stream.h_in)
            return
        fresh = self.transpired and stream.flow > 0.0
        inlet = stream.inlet_temperature if stream.flow and not fresh else site.ambient
        self.found = physics.balance(self.plate, self.light, stream.flow, inlet, self.air)
        self.h_start = stream.fluid.enthalpy(inlet) if fresh else stream.h_in
        stream.humidity_out = site.humidity if fresh else stream.humidity_in
        stream.leave(self.h_start + self.found[0] * self.area / stream.flow if stream.flow else stream.h_in)

    def commit(self, duration: float) -> tuple[float, ...]:
        stream, (_, radiation, convection, plate, drop) = self.stream, self.found
        vapour = stream.flow * (stream.humidity_in - stream.humidity_out)
        exhaust = stream.flow * (stream.h_in - self.h_start) + vapour * EVAPORATION
        return radiation * self.area, convection * self.area, exhaust, vapour * duration, plate, drop

    def derive(self, steps: Steps) -> dict[str, FloatArray]:
        if not self.area:
            return {term.name: steps.zeros() for term in self.derived}
        given, flow, index = self.parameters, steps.flow(self.stream), steps.index
        given.watch(self, steps, steps.term(self, "plate"))
        drop = steps.term(self, "drop") + given.pressure_drop * (flow / self.fan[index]) ** 2
        return {
            "sunlight": self.area * self.sunlight[index],
            "optical": self.area * (self.sunlight - self.absorbed)[index],
            "pumping": steps.pumping(self.stream, drop),
        }

    def exposure(self, steps: Steps) -> dict[str, FloatArray]:
        if not self.area:
            return {}
        given, weather, flow, index = self.parameters, self.site.weather, steps.flow(self.stream), steps.index
        ambient = weather.temperature[index]
        speed = flow / (air_density(ambient, weather.pressure[index]) * given.depth * given.width)
        found = {"speed in the plenum": speed, "plate": steps.term(self, "plate")}
        if self.transpired:
            viscosity = self.stream.fluid.properties(VISCOSITY, ambient)
            reynolds = flow / (self.area * given.porosity) * given.hole_diameter / viscosity
            steady = flow > (0.0 if self.stream.loop.fixed else 0.5 * self.fan[index])  # its own fan tapers off
            found["holes' Reynolds number"] = np.where(steady, reynolds, np.nan)
        return found
