"""Heat rejection for a chiller's cooling water or a turbine's steam."""

from math import exp, inf, log
from typing import Literal, Self

import numpy as np
from pydantic import model_validator

from plantsim.components.cooling.absorption_chiller import AbsorptionChiller
from plantsim.contract import (
    PUMPING,
    Area,
    Component,
    ComponentParameters,
    Conductance,
    Count,
    FluidPort,
    Fraction,
    Kind,
    Length,
    LinkPort,
    Parameters,
    Passage,
    Power,
    Pressure,
    Range,
    Ratio,
    Role,
    Speed,
    Steps,
    Temperature,
    TemperatureDifference,
    Term,
    parameter,
)
from plantsim.errors import InputError
from plantsim.materials.fluids import LIQUIDS
from plantsim.physics import ZERO_CELSIUS, FloatArray
from plantsim.physics import psychrometrics as air
from plantsim.physics.cooling_tower import saturated_enthalpy, saturated_temperature
from plantsim.physics.exchangers import coupling, plate_fin_coil
from plantsim.physics.numerics import root

WATER_RANGE = 5.0  # K by which cooling water falls at the rating
MOST_RANGE = 0.65  # of the design difference, where that is too small for such a fall; assumed
WATER_DROP = 40e3  # Pa, assumed
DESIGN_WET_BULB = ZERO_CELSIUS + 25.0
FAN_EFFICIENCY = 0.65  # assumed
COIL_AIR, SEA_LEVEL = ZERO_CELSIUS + 35.0, 101325.0  # the air of `plate_fin_coil`
TOWER_EFFECTIVENESS, AIR_RISE = 0.7, 13 / 16  # assumed: of the way to saturation, and of the design difference
WATER_SIDE = 0.2  # of a dry coil's resistance at its design flows, where no geometry gives it; assumed
WATER_FILM, WATER_PER_FACE = 5000.0, 7500.0  # W/(m² K) in a coil's tubes, at so many W/K per m² of face; assumed
FLOODED = 2.0  # times a tower's design flow, past which more water wets no more fill; assumed
APPROACH = 0.05  # K over the air or the wet bulb, closer than which the fans do not drive water; assumed
SLOWEST = 0.3  # of the fans' speed, below which some of them stop; assumed


def _conductance(pull: float, air_stream: float, water_stream: float, arrangement: str) -> float:
    """The UA at which these streams have this `coupling`."""
    units = root(lambda n: coupling(n * pull, air_stream, water_stream, arrangement) - pull, 0.5, 1e3, 1e-12)
    return float(units * pull)


class Coil(Parameters):
    face_area: Area = parameter(about="That the air meets", gt=0)
    face_speed: Speed = parameter("2.5 m/s", about="Of the air", assumed=True, gt=0)
    rows: Count = parameter(3, about="Of staggered tubes", ge=1, le=8)
    tube_diameter: Length = parameter("12.5 mm", about="Outside", gt=0)
    tube_pitch: Length = parameter("31.75 mm", about="Between centres", assumed=True, gt=0)
    fin_pitch: Length = parameter("2.6 mm", about="Of the plain aluminium fins", gt=0)
    fin_thickness: Length = parameter("0.15 mm", about="Of one fin", gt=0)

    @model_validator(mode="after")
    def _has_gaps(self) -> Self:
        if self.tube_pitch < 1.2 * self.tube_diameter or self.fin_pitch <= self.fin_thickness:
            raise ValueError("tube_pitch must be at least 1.2 tube diameters, and fin_pitch above fin_thickness")
        return self


class CondenserParameters(ComponentParameters):
    cooling: Literal["dry", "wet", "hybrid"] = parameter("dry", about="Hybrid is dry, with pre-cooled air")
    rating: Power | None = parameter(None, about="Heat rejected at the design difference; by default a turbine's", gt=0)
    design_difference: TemperatureDifference | None = parameter(
        None,
        about="From the air to what enters: by default 16 K, or if wet 10 K (steam: 18 K) over a 25 °C wet bulb",
        assumed=True,
        gt=0,
    )
    conductance: Conductance | None = parameter(
        None, about="UA of a dry coil at its design flows, in place of the design difference", gt=0
    )
    coil: Coil | None = parameter(None, about="A dry coil's geometry, in place of the design difference")
    air_pressure_drop: Pressure = parameter("150 Pa", about="Where no coil gives it", assumed=True, ge=0)
    minimum_temperature: Temperature | None = parameter(
        None, about="Fans stop to hold it: by default 24 °C for leaving water, 30 °C for steam", assumed=True
    )
    spray_above: Temperature = parameter("32 degC", about="Hybrid: of the air, for pre-cooling to start", assumed=True)
    spray_effectiveness: Fraction = parameter("60 %", about="Hybrid: of the way to the wet bulb", assumed=True)
    earth_effectiveness: Fraction = parameter(
        "10 %", about="Hybrid: of the way to the ground's temperature, the air's yearly mean", assumed=True
    )
    cycles: Ratio = parameter(4, about="Wet: of concentration, which sets the blowdown", assumed=True, gt=1)

    @model_validator(mode="after")
    def _one_size(self) -> Self:
        given = [name for name in ("design_difference", "conductance", "coil") if getattr(self, name)]
        if len(given) > 1:
            raise ValueError(f"give only one of {' and '.join(given)}")
        if self.cooling == "wet" and (self.conductance or self.coil):
            raise ValueError("a wet condenser is sized by rating and design_difference, and has no conductance or coil")
        return self


class Condenser(Component):
    """Rejects heat from cooling water or from steam: dry, wet, or hybrid.

    Dry is a fin-and-tube coil. Wet is a tower that follows the wet bulb. Hybrid is the dry coil, whose air
    passes through the earth and a water spray on hot days, after Dirbude, Khalifa and Chandra (2018),
    doi:10.1007/978-981-10-4576-9. On steam, only some of its fans run to hold its minimum. On water they slow
    down, to hold its minimum or 0.05 K over the air or wet bulb, and their power falls with the cube of their speed.

        dry: heat = ε C_min (T_in − T_air), with ε of crossflow at its UA and the flows that it has
        wet: heat = ε flow_min (h_saturated(T_in) − h_saturated(T_wet bulb)), after Merkel, with ε of counterflow
        on water, dry: UA_design / UA = (1 − s) speed^−0.6 + s (flow / design flow)^−0.8, with s = 0.2 or the coil's
        on water, wet: UA / UA_design = speed^0.6 (flow / design flow)^0.4
        hybrid: T_air falls by earth_effectiveness towards the ground, then by spray_effectiveness towards the wet bulb

    Limits: the coil's correlation holds for Re from 500 to 24,700. The earth does not warm up with use. A tower so
    small that it would have to boil to take its steam is refused. Its rating holds at the site's altitude, and its
    fans move the same mass of air in any weather. The exponents and s are assumed, and the water stays turbulent.
    """

    type_name = "condenser"
    example = {"rating": "45 kW"}
    Parameters = CondenserParameters
    parameters: CondenserParameters
    ports = (FluidPort("water", Role.LOAD, LIQUIDS[:3], optional=True), LinkPort("steam", "heat", False, optional=True))
    terms = (
        Term("rejected", Kind.LOSS),
        Term("fans_running", Kind.MEAN, "pct"),
        Term("hot_side", Kind.MEAN, "c"),
        Term("fan_speed", Kind.MEAN, "pct"),
    )
    derived = (Term("fan", Kind.PARASITIC), Term("water", Kind.SUM, "m3"), Term("air", Kind.MEAN, "c"), PUMPING)
    envelope = (
        Range("share of fans running", "%", high=1.0, rating=True),
        Range("coil's Reynolds number", "", 500.0, 24700.0, "the range of Gray and Webb's correlation"),
        Range("steam", "°C", low=ZERO_CELSIUS, about="where its condensate freezes"),
        Range(
            "tower's water",
            "°C",
            ZERO_CELSIUS,
            ZERO_CELSIUS + 70,
            "the range from ice to what its fill stands (assumed)",
        ),
        Range("sprayed air", "°C", low=ZERO_CELSIUS, about="where the spray freezes"),
    )
    size_units = ("W",)

    def sizes(self) -> dict[str, float]:
        return {"W": self.rated}

    def start(self) -> None:
        given = self.parameters
        self.water = self.passage("water") if self.passages["water"] else None
        self.steam = self.link("steam") if self.links["steam"] else None
        if self.water and self.steam:
            raise InputError(f"{self.name}: it takes cooling water or steam, not both. Use two condensers.")
        self.rated = given.rating or (self.steam.offered if self.steam else 0.0)
        if not self.rated:
            raise InputError(f'{self.name}: give the heat that it must reject, such as "rating: 45 kW".')
        self.wet = given.cooling == "wet"
        self.difference = given.design_difference or (16.0 if not self.wet else 10.0 if self.water else 18.0)
        self.stream = self.rated / min(WATER_RANGE, MOST_RANGE * self.difference) if self.water else inf
        self.coldest = given.minimum_temperature or ZERO_CELSIUS + (24.0 if self.water else 30.0)
        self.pressure = float(self.site.weather.pressure.mean())
        self._size()
        self._condition_air()
        if self.steam:
            self.steam.sink = self.condensing
        self.alone = self.water is not None and not any(p.port.role is Role.SOURCE for p in self.water.loop.passages)
        passages = self.water.loop.passages if self.water else []
        self.chillers = [
            p.component for p in passages if isinstance(p.component, AbsorptionChiller) and p.port.name == "cooling"
        ]
        self.heat = 0.0

    def _size(self) -> None:
        """The air's flow and pressure drop, and with all fans running its `conductance` and its `pull` on steam.

        Both are in W per K, or if wet per J/kg.
        """
        given, self.reynolds = self.parameters, np.nan
        self.drop, self.design_stream, self.water_side = given.air_pressure_drop, self.stream, WATER_SIDE
        if self.wet:
            hot, cold = (saturated_enthalpy(DESIGN_WET_BULB + rise, self.pressure) for rise in (self.difference, 0.0))
            self.pull = self.rated / (hot - cold)
            self.air_flow = self.pull / TOWER_EFFECTIVENESS
            water = self.stream * self.difference / (hot - cold)
            self.conductance = _conductance(self.pull, self.air_flow, water, "counterflow")
            return
        if coil := given.coil:
            tubes = coil.rows, coil.tube_diameter, coil.tube_pitch, coil.fin_pitch, coil.fin_thickness
            thin = self.pressure / SEA_LEVEL  # the film follows the mass flux, and the drop its square over the density
            side = plate_fin_coil(coil.face_area, thin * coil.face_speed, *tubes, inside=WATER_FILM)
            air_side = plate_fin_coil(coil.face_area, thin * coil.face_speed, *tubes, inside=inf).conductance
            self.design_stream, self.water_side = WATER_PER_FACE * coil.face_area, 1.0 - side.conductance / air_side
            self.air_flow = air.air_density(COIL_AIR, self.pressure) * coil.face_area * coil.face_speed
            self.conductance, self.drop, self.reynolds = side.conductance, side.pressure_drop / thin, side.reynolds
        elif given.conductance:
            self.conductance, self.air_flow = given.conductance, given.conductance / -log(1 - AIR_RISE) / air.DRY_AIR
            self.design_stream = self.air_flow * air.DRY_AIR * AIR_RISE * self.difference / WATER_RANGE
        else:
            pull = self.rated / self.difference
            self.air_flow = pull / AIR_RISE / air.DRY_AIR
            self.conductance = _conductance(pull, pull / AIR_RISE, self.stream, "crossflow")
        self.pull = coupling(self.conductance, self.air_flow * air.DRY_AIR, inf, "crossflow")

    def _condition_air(self) -> None:
        """`cold`: the air that meets the coil, or the wet bulb. `sprayed`: kg of water per kg of that air."""
        given, weather = self.parameters, self.site.weather
        self.cold, self.sprayed = weather.temperature, np.zeros(len(weather))
        if given.cooling != "dry":
            if weather.humidity is None:
                raise InputError(f"{self.name}: {given.cooling} cooling needs weather with humidity or dew point.")
            self.moisture = np.asarray(air.humidity_ratio(weather.temperature, weather.humidity, weather.pressure))
            share = np.clip(weather.temperature - given.spray_above, 0.0, 1.0) * (not self.wet)
            entering = self.cold - share * given.earth_effectiveness * np.maximum(self.cold - self.cold.mean(), 0.0)
            wet = air.wet_bulb(entering, self.moisture, weather.pressure)
            self.cold = wet if self.wet else entering - share * given.spray_effectiveness * (entering - wet)
            if not self.wet:
                added = air.ratio_on_wet_bulb(self.cold, wet, weather.pressure) - self.moisture
                self.sprayed = np.where(share > 0, np.maximum(added, 0.0), 0.0)
        self._cold: list[float] = self.cold.tolist()

    def _conductance_at(self, stream: float, speed: float) -> float:
        """With so many W/K of water, and the fans at this share of their speed."""
        if stream == inf:
            return self.conductance
        flow = stream / self.design_stream
        if self.wet:
            return float(self.conductance * speed**0.6 * min(flow, FLOODED) ** 0.4)
        return float(self.conductance / ((1.0 - self.water_side) / speed**0.6 + self.water_side / flow**0.8))

    def _potential(self, temperature: float, stream: float = inf, speed: float = 1.0) -> float:
        """W that all fans would reject from a stream of so many W/K at this temperature."""
        cold = self._cold[self.site.index]
        if temperature <= cold:
            return 0.0
        conductance, flow = self._conductance_at(stream, speed), speed * self.air_flow
        if not self.wet:
            return coupling(conductance, flow * air.DRY_AIR, stream, "crossflow") * (temperature - cold)
        gap = saturated_enthalpy(min(temperature, 363.0), self.pressure) - saturated_enthalpy(cold, self.pressure)
        # The water counts as the flow of saturated air that would hold as much heat (Braun)
        return coupling(conductance, flow, stream * (temperature - cold) / gap) * gap if gap > 0 else 0.0

    def _share_of_time(self, water: Passage) -> float:
        """A chiller cycles, so its mean flow stands for its whole flow over a share of the time."""
        if not self.chillers or water.loop.fixed:
            return 1.0
        return min(water.loop.flow / sum(chiller.flows[1] for chiller in self.chillers), 1.0)

    def condensing(self, duty: float) -> float:
        """The temperature at which steam gives up this heat."""
        cold = self._cold[self.site.index]
        if self.wet:
            hot = saturated_temperature(
                saturated_enthalpy(cold, self.pressure) + duty / self.pull, self.pressure, cold + 15.0
            )
        else:
            hot = cold + duty / self.pull
        return hot if hot > self.coldest else self.coldest

    def plan(self, passage: Passage, inlet: float) -> float:
        floor = max(self.coldest, self._cold[self.site.index])
        full = self.stream / passage.fluid.heat_capacity(inlet)
        passage.wanted = (full if inlet > floor + 1.0 else 0.0) if self.alone else inf
        return max(inlet - WATER_RANGE, floor)

    def solve(self, duration: float) -> None:
        water = self.water
        if water is None:
            return
        self.heat = 0.0
        self.hot = inlet = water.inlet_temperature
        if water.flow:
            stream = water.flow * water.fluid.heat_capacity(water.expected)
            share = self._share_of_time(water)
            full = share * self._potential(inlet, stream / share)
            floor = water.fluid.enthalpy(max(self.coldest, self._cold[self.site.index] + APPROACH))
            self.heat = max(min(full, water.flow * (water.h_in - floor)), 0.0)
            self.trial = stream / share, share, full
        water.leave(water.h_in - self.heat / water.flow if self.heat else water.h_in)

    def _fans(self) -> tuple[float, float]:
        """The share of them that run on water, and their speed, for the least air that rejects the heat."""
        stream, share, full = self.trial
        if self.heat >= full * (1 - 1e-9):
            return share, 1.0

        flow, power = 1.0, 1.0  # the heat is nearly a power of the air's flow, so a secant on logarithms is quick
        gap = log(self.heat / full)
        for _ in range(50):
            move = gap / power
            flow = max(flow * exp(move), 1e-12)
            if abs(move) < 1e-3 or flow == 1e-12:
                break
            if not (rejected := share * self._potential(self.hot, stream, flow)) > 0.0:  # there is next to no heat
                break
            left = log(self.heat / rejected)
            power, gap = min(max((gap - left) / move, 1e-3), 1.0), left
        speed = max(flow, SLOWEST)
        return share * flow / speed, speed

    def commit(self, duration: float) -> tuple[float, ...]:
        if self.steam:
            if not (duty := self.steam.power):
                return 0.0, 0.0, self.coldest, 0.0
            hot = self.condensing(duty)
            full = self._potential(hot)
            if self.wet and full < duty * (1 - 1e-7):
                raise InputError(
                    f"{self.name}: it would have to boil to reject {duty / 1e3:,.0f} kW. "
                    f"Raise its rating from {self.rated / 1e3:,.0f} kW, or leave that out."
                )
            running = duty / full if hot == self.coldest else 1.0
            return running * full, running, hot, 1.0
        running, speed = self._fans() if self.heat else (0.0, 0.0)
        return self.heat, running, self.hot, speed

    def derive(self, steps: Steps) -> dict[str, FloatArray]:
        index, given = steps.index, self.parameters
        speed = steps.term(self, "fan_speed")
        flow = self.air_flow * steps.term(self, "fans_running") * speed
        water = flow * self.sprayed[index]
        if self.wet:
            hot = np.minimum(steps.term(self, "hot_side"), 363.0)
            saturated, cold = air.humidity_ratio(hot, 1.0, self.pressure), self.cold[index]
            gap = air.moist_enthalpy(hot, saturated) - air.moist_enthalpy(
                cold, air.humidity_ratio(cold, 1.0, self.pressure)
            )
            saturating = steps.term(self, "rejected") / np.maximum(gap, 1e-9)  # kg/s of air
            evaporated = saturating * np.maximum(saturated - self.moisture[index], 0.0)
            water = evaporated * given.cycles / (given.cycles - 1)
        if self.water:
            pumping = steps.pumping(self.water, WATER_DROP)
        else:  # a tower's circulating water, lifted 20 m and warmed by 10 K; assumed
            pumping = self.wet * steps.term(self, "fans_running") * self.rated / (10 * air.LIQUID) * 200 / 0.75
        weather = self.site.weather
        density = air.air_density(weather.temperature[index], weather.pressure[index])
        return {
            "fan": flow / density * self.drop * speed**2 / FAN_EFFICIENCY,
            "water": water / 1e3 * steps.duration,
            "air": self.cold[index],
            "pumping": pumping,
        }

    def sink_temperature(self, steps: Steps) -> FloatArray:
        return self.cold[steps.index]

    def exposure(self, steps: Steps) -> dict[str, FloatArray]:
        fans, hot, index = steps.term(self, "fans_running"), steps.term(self, "hot_side"), steps.index
        working = np.where(fans > 0, 1.0, np.nan)
        found = {
            "share of fans running": fans,
            "coil's Reynolds number": working * self.reynolds,
            "sprayed air": np.where(self.sprayed[index] > 0, working * self.cold[index], np.nan),
        }
        if self.wet:
            found["tower's water"] = working * hot
        elif self.steam:
            found["steam"] = working * hot
        return found
