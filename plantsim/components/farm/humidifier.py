"""Steam from evacuated tubes, mixed into air."""

from math import atan, expm1, inf, pi, sqrt
from typing import Self

import numpy as np
import simpy
from pydantic import model_validator

from plantsim.components.solar.plane import PlaneParameters, light_on
from plantsim.components.support.coated import Coated
from plantsim.contract import (
    PUMP_EFFICIENCY,
    STORED,
    Component,
    Count,
    FluidPort,
    Fraction,
    Kind,
    Length,
    MassFlow,
    Passage,
    Pressure,
    Process,
    Range,
    Role,
    Schedule,
    Steps,
    Term,
    Volume,
    keep_hours,
    parameter,
    sunlight_less,
)
from plantsim.physics import ZERO_CELSIUS, FloatArray
from plantsim.physics import psychrometrics as air
from plantsim.physics.outdoors import radiant_film

GLASS, GLASS_CAPACITY, HEADER_LOSS = 0.9, 400.0, 0.03  # transmittance, and J/K and W/K for each tube; all assumed
RATED = 500.0  # W/m²


class HumidifierParameters(Coated, PlaneParameters):
    tubes: Count = parameter(40, about="Filled with water", ge=1)
    tube_length: Length = parameter("1.5 m", about="Of each", gt=0)
    absorber_diameter: Length = parameter("37 mm", about="The glass is 10 mm wider", gt=0)
    spacing: Length = parameter("74 mm", about="From one tube's axis to the next", gt=0)
    water: Volume | None = parameter(None, about="In tubes and header; by default 2 L for each tube", gt=0)
    absorptance: Fraction = parameter("92 %", about="Of the absorber", assumed=True, gt=0)
    emissivity: Fraction = parameter("8 %", about="Of the absorber", assumed=True, gt=0)
    back_reflectance: Fraction = parameter("36 %", about="Mean behind the tubes: 86 % over 42 % of their area")
    air_flow: MassFlow | None = parameter(None, about="Of its fan; by default 1.3 kg/h for each tube", gt=0)
    maximum_humidity: Fraction = parameter("95 %", about="Of the air. More steam is blown off", assumed=True, gt=0)
    schedule: Schedule = parameter([{}], about="When the air is wanted")
    pressure_drop: Pressure = parameter("100 Pa", about="Of its duct", assumed=True, ge=0)

    @model_validator(mode="after")
    def _tubes_fit(self) -> Self:
        if self.spacing < self.absorber_diameter + 0.01:
            raise ValueError("its tubes would overlap. spacing must be 10 mm more than absorber_diameter")
        return self


class Humidifier(Component):
    """Boils water in evacuated tubes, and mixes the steam into a stream of air.

    The defaults are those of Lawrance, Saraswat and Yadav (2018), doi:10.1007/978-981-10-4576-9. Alone, or last in a
    loop from `ambient`, it delivers its air: the product is that air's enthalpy over the open air's, rated at 500 W/m².
    Otherwise the moist air goes on. In a loop that is not from `ambient`, it takes fresh air and lets the old out.

        C dT/dt = τ α (beam on the tubes + light off the reflector) − ε σ A (T⁴ − T_air⁴) − header loss, up to boiling
        steam = the same surplus / (h_steam − h_feed), as far as the air stays under its maximum humidity

    Limits: its water is at one temperature, so none boils before all is hot. The level is kept up from the mains.
    """

    type_name = "humidifier"
    example = {"tubes": 800}
    Parameters = HumidifierParameters
    parameters: HumidifierParameters
    ports = (FluidPort("air", Role.SOURCE, ("air",), optional=True, moist=True),)
    terms = (
        Term("delivered", Kind.PRODUCT),
        *(Term(name, Kind.LOSS) for name in ("thermal", "blow_off", "exhaust")),
        STORED,
        Term("feed", Kind.WATER_IN, "kg"),
        Term("vapour", Kind.WATER_OUT, "kg"),
        Term("steam", Kind.SUM, "kg"),
        Term("water", Kind.SUM, "m3"),
        Term("tubes", Kind.STATE, "c"),
        Term("supply", Kind.MEAN, "c"),
        Term("fan", Kind.PARASITIC),
    )
    derived = sunlight_less("optical")
    envelope = (
        Range("water", "°C", high="boiling_point", rating=True),
        Range("water", "°C", low=ZERO_CELSIUS, about="and ice is not modelled"),
    )
    product, amount = "heat", "steam"
    excused = {5: "the water that it evaporates can cool its air, which a hot load is better without"}
    size_units = ("m^2",)

    def sizes(self) -> dict[str, float]:
        return {"m^2": self.parameters.tubes * self.parameters.tube_length * self.parameters.spacing}

    def rating(self) -> float:
        return RATED * self.sizes()["m^2"]

    def start(self) -> None:
        given, weather, area = self.parameters, self.site.weather, self.sizes()["m^2"]
        self.stream = self.passage("air") if self.passages["air"] else None
        self.humidities, self.pressures = self.site.needs_humidity(self.name), weather.pressure.tolist()
        light, filled = light_on(given, weather), given.absorber_diameter / given.spacing
        free = sqrt(1 - filled**2)
        seen = 1 - free + filled * atan(free / filled)  # by a plane, of a row of tubes (Hottel)
        covered = np.minimum(filled / np.maximum(np.cos(light.sideways), 1e-6), 1.0)
        caught = light.beam * covered + light.diffuse * seen
        caught += (light.beam + light.diffuse - caught) * given.back_reflectance * seen
        self.sunlight, self.absorbed = area * light.total, area * GLASS * given.absorptance * caught
        self._absorbed: list[float] = self.absorbed.tolist()
        self.capacity = 1e3 * (given.water or 0.002 * given.tubes) * air.LIQUID + GLASS_CAPACITY * given.tubes
        self.radiates = given.emissivity * pi * given.absorber_diameter * given.tube_length * given.tubes
        self.boiling_point = air.boiling_point(float(weather.pressure.mean()))
        self.fan, self.temperature, self.working = given.air_flow or given.tubes * 1.3 / 3600, self.site.ambient, True

    def process(self, env: simpy.Environment) -> Process:
        return keep_hours(self, self.parameters.schedule, env)

    def stored(self) -> float:
        return self.capacity * self.temperature

    def begin(self) -> None:
        ambient, self.light = self.site.ambient, self._absorbed[self.site.index]
        self.leak = self.radiates * radiant_film(self.temperature, ambient) + HEADER_LOSS * self.parameters.tubes
        self.net = self.light - self.leak * (self.temperature - ambient)
        self.superheat = air.VAPOUR * (self.boiling_point - air.ROOM)  # J/kg by which steam is above the vapour in air
        self.rise = air.EVAPORATION + self.superheat - air.LIQUID * (ambient - air.ROOM)
        self.boils = self.net > 0.0 and self.temperature >= self.boiling_point - 1e-9
        self.raised = self.net / self.rise if self.boils else 0.0
        self.blows = self.boils and self.working and self.available

    def plan(self, passage: Passage, inlet: float) -> float:
        passage.wanted = self.fan * self.blows
        start = inlet if passage.loop.is_open else self.site.ambient
        return start + self.raised * self.superheat / (self.fan * air.DRY_AIR) if self.blows else inlet

    def longest_step(self) -> float:
        if self.boils or not self.net:
            return inf
        # Its loss is held for the step
        return (
            min(self.boiling_point - self.temperature if self.net > 0.0 else inf, 8.0) * self.capacity / abs(self.net)
            + 1.0
        )

    def solve(self, duration: float) -> None:
        stream, site = self.stream, self.site
        self.flow = flow = stream.flow if stream else self.fan * self.blows
        fresh = not (stream and stream.loop.is_open)
        inlet = site.ambient if fresh or not stream else stream.inlet_temperature
        self.entering = self.humidities[site.index] if fresh or not stream else stream.humidity_in
        offered = self.raised / flow if flow and self.blows else 0.0
        # Steam cannot warm air past its own temperature
        offered = min(offered, max(self.boiling_point - site.ambient, 0.0) * air.DRY_AIR / self.superheat)
        added = air.room_for_steam(
            inlet, self.entering, offered, self.superheat, self.parameters.maximum_humidity, self.pressures[site.index]
        )
        self.added, self.supply = added, inlet + added * self.superheat / air.DRY_AIR
        if stream:
            self.h_open = stream.fluid.enthalpy(site.ambient)
            self.h_start = self.h_open if fresh else stream.h_in
            stream.humidity_out = site.humidity if stream.ends_outside else self.entering + added
            stream.leave(self.h_open if stream.ends_outside else self.h_start + added * self.superheat)

    def commit(self, duration: float) -> tuple[float, ...]:
        stream, ambient, flow, raised = self.stream, self.site.ambient, self.flow, self.raised
        loss = self.leak * (self.temperature - ambient)
        if not self.boils:
            units = self.leak * duration / self.capacity
            loss += self.net * (1.0 + expm1(-units) / units)  # the mean over an exponential approach
            end = self.temperature + (self.light - loss) * duration / self.capacity
            self.temperature = min(end, self.boiling_point)
            raised = (end - self.temperature) * self.capacity / duration / self.rise
        steam, content = flow * self.added, air.EVAPORATION + self.superheat
        delivered, exhaust, carried = steam * content, 0.0, 0.0
        if stream:
            carried = flow * (stream.humidity_out - stream.humidity_in)
            exhaust = flow * (stream.h_in - self.h_start + (stream.humidity_in - self.entering) * air.EVAPORATION)
            brought = flow * (self.h_start - self.h_open + (self.entering - self.site.humidity) * air.EVAPORATION)
            if not stream.ends_outside:
                delivered = 0.0
            elif self.working:
                delivered += brought
            else:
                exhaust += brought
        loss += raised * (self.rise - content)  # enthalpies count from water at 20 °C, and the feed is at ambient
        fan = flow / air.air_density(ambient, self.pressures[self.site.index]) * self.parameters.pressure_drop
        heat = delivered, loss, (raised - steam) * content, exhaust, self.stored()
        water = raised * duration, (raised - carried) * duration, steam * duration, raised * duration / 1e3
        return *heat, *water, self.temperature, self.supply, fan / PUMP_EFFICIENCY

    def derive(self, steps: Steps) -> dict[str, FloatArray]:
        sunlight = self.sunlight[steps.index]
        return {"sunlight": sunlight, "optical": sunlight - self.absorbed[steps.index]}

    def exposure(self, steps: Steps) -> dict[str, FloatArray]:
        return {"water": steps.term(self, "tubes")}
