"""A heat pump whose refrigerant boils in a bare collector."""

from typing import Literal, Self

import numpy as np
import simpy
from pydantic import model_validator

from plantsim.components.solar.plane import PlaneParameters, light_on
from plantsim.components.support.coated import Coated
from plantsim.contract import (
    PUMPING,
    AbsolutePressure,
    Area,
    Component,
    FluidPort,
    Fraction,
    HeatTransferCoefficient,
    Kind,
    Mass,
    Passage,
    Pressure,
    Process,
    Range,
    Ratio,
    Role,
    Schedule,
    Steps,
    Temperature,
    TemperatureDifference,
    Term,
    VolumeFlow,
    keep_hours,
    parameter,
    sunlight_less,
    taper,
)
from plantsim.errors import InputError
from plantsim.materials.fluids import GASES, FluidName
from plantsim.materials.refrigerants import CONDENSING, cycle_table
from plantsim.physics import ZERO_CELSIUS, FloatArray
from plantsim.physics import heat_pump as physics
from plantsim.physics.outdoors import radiant_film, sky_temperature, wind_film

LEAST_RISE = 5.0  # K, under which it runs less and less
TO_REFRIGERANT = 150.0  # W/(m² K) from the plate, fin and boiling together; assumed
Point = tuple[float, float, float, float, float]


class HeatPumpParameters(Coated, PlaneParameters):
    area: Area = parameter(about="Of the unglazed collector", gt=0)
    displacement: VolumeFlow = parameter(about="Swept by the compressor", gt=0)
    refrigerant: Literal["r22", "r290", "r1270", "blend"] = parameter("r290", about="A blend is of R290 and R1270")
    r1270_share: Fraction | None = parameter(None, about="Of a blend, by mass")
    outlet_temperature: Temperature = parameter(
        "50 degC", about="The flow is set to hold it. With the approach, at most 80 °C", ge=ZERO_CELSIUS + 20
    )
    approach: TemperatureDifference = parameter("5 K", about="From the outlet up to condensing", assumed=True, ge=0)
    isentropic_efficiency: Fraction = parameter("55 %", about="From the wire", assumed=True, gt=0)
    shell_loss: Fraction = parameter("15 %", about="Of the compressor's electricity", assumed=True)
    clearance: Fraction = parameter("5 %", about="Of the swept volume", assumed=True, le=0.15)
    maximum_pressure: AbsolutePressure | None = parameter(
        None, about="Of the compressor. It caps the outlet temperature", gt=0
    )
    absorptance: Fraction = parameter("90 %", about="Of the plate", assumed=True, gt=0)
    emissivity: Fraction = parameter("90 %", about="Of the plate", assumed=True, gt=0)
    back_loss: HeatTransferCoefficient = parameter("1.5 W/m2K", about="The default is 25 mm of glass wool", ge=0)
    charge: Mass = parameter("1.1 kg", about="With R22. Others fill the same volume, for a price per kg", gt=0)
    r1270_price_ratio: Ratio = parameter(1.75, about="What a kg of R1270 in a blend counts as, in that price", gt=0)
    schedule: Schedule = parameter([{}], about="When it may run")
    pressure_drop: Pressure | None = parameter(
        None, about="Of its condenser; by default 20 kPa for a liquid and 200 Pa for a gas", assumed=True, ge=0
    )
    fluid: FluidName | None = parameter(None, about="By default that of its loop")

    @model_validator(mode="after")
    def _can_work(self) -> Self:
        if (self.refrigerant == "blend") != (self.r1270_share is not None):
            raise ValueError('"refrigerant: blend" and r1270_share go together')
        if self.outlet_temperature + self.approach > CONDENSING[-1]:
            raise ValueError("outlet_temperature and approach must add up to at most 80 °C")
        return self

    def table(self) -> FloatArray:
        return cycle_table({"r22": None, "r290": 0.0, "r1270": 1.0, "blend": self.r1270_share}[self.refrigerant])


class HeatPump(Component):
    """A direct-expansion heat pump: its refrigerant boils in an unglazed collector, on sunlight and the air's heat.

    The layout is that of Vinoth Kumar et al. (2018), doi:10.1007/978-981-10-4576-9. The cycle is CoolProp's, with 5 K
    of superheat and no subcooling. A smaller flow than it asks for makes it run for part of the time. Of its heat,
    only the light that its plate passes on counts in the solar fraction, and the compressor's work if that is from PV.

        flow = displacement × ρ_suction × (1 − clearance ((p_high / p_low)^(1/1.1) − 1))
        flow × effect = A (α G + h (T_air − T_plate) + h_r (T_sky − T_plate)), which sets the evaporating temperature
        heat = flow (effect + (1 − shell_loss) Δh_isentropic / η), condensing at the outlet + approach

    Limits: it evaporates from −30 to 30 °C, and at least 15 K under condensing. It condenses at up to 80 °C, where
    its table ends, so outlet_temperature + approach may be no more. Frost, dew and starts are not modelled. A
    blend's glide, under 0.5 K, is left out.
    """

    type_name = "heat_pump"
    example = {"area": "40 m^2", "displacement": "30 m^3/h"}
    Parameters = HeatPumpParameters
    parameters: HeatPumpParameters
    ports = (FluidPort("fluid", Role.SOURCE),)
    terms = (
        Term("compressor", Kind.ELECTRIC_BACKUP),
        Term("from_air", Kind.GAIN),
        Term("plate", Kind.LOSS, of="sunlight"),
        Term("shell", Kind.LOSS, of="compressor"),
        Term("running", Kind.SUM, "h"),
        Term("evaporating", Kind.MEAN, "c"),
        Term("condensing", Kind.MEAN, "c"),
    )
    derived = (*sunlight_less("optical"), PUMPING)
    size_units = ("m^2", "kg")
    default_fluid = "water"
    throttles = True
    settable = ("outlet_temperature",)
    envelope = (
        Range("discharge pressure", "bar", high="maximum_pressure", about="the compressor's limit", rating=True),
        Range("pressure ratio", "", high=12, about="the most that one stage is assumed to reach"),
        Range(
            "evaporator",
            "°C",
            low=physics.COLDEST + 1,
            about="where its oversized compressor would trip on low pressure",
        ),
        Range("collector", "°C", low=ZERO_CELSIUS, about="where frost forms, which is not modelled"),
    )

    def set_points(self, port: FluidPort) -> dict[str, float]:
        return {"outlet_temperature": self.parameters.outlet_temperature}

    def sizes(self) -> dict[str, float]:
        given = self.parameters
        own, r22 = (table[physics.LIQUID_DENSITY, 0, 20] for table in (given.table(), cycle_table(None)))  # at 40 °C
        dearer = 1 + (given.r1270_share or 0.0) * (given.r1270_price_ratio - 1)
        return {"m^2": given.area, "kg": float(given.charge * own / r22 * dearer)}

    def start(self) -> None:
        given, self.stream, self.working = self.parameters, self.passage("fluid"), True
        self.table, self.stream.modulates = given.table(), True
        self.compressor = given.displacement, given.clearance, given.isentropic_efficiency
        light = light_on(given, self.site.weather)
        self.sunlight, self.absorbed = (
            given.area * light.total,
            given.area * given.absorptance * (light.beam + light.diffuse),
        )
        self._absorbed: list[float] = self.absorbed.tolist()
        self.sky_view = (1 + np.cos(light.tilt)) / 2

    def apply_settings(self) -> None:
        given = self.parameters
        self.set_point = min(given.outlet_temperature, self.stream.ceiling or given.outlet_temperature)
        if given.maximum_pressure:
            self._cap(given.maximum_pressure)
        self.h_set = self.stream.fluid.enthalpy(self.set_point)

    def _cap(self, pressure: float) -> None:
        pressures = self.table[physics.DISCHARGE_PRESSURE, 0]
        if pressure < pressures[10]:
            raise InputError(
                f"{self.name}.maximum_pressure: it needs {pressures[10] / 1e5:.1f} bar to condense at 30 °C."
            )
        hottest = (
            physics.COOLEST
            + float(np.interp(pressure, pressures, np.arange(len(pressures))))
            - self.parameters.approach
        )
        if hottest < self.set_point:
            self.set_point = hottest
            self.site.warn(self.name, f"its maximum_pressure holds its outlet to {hottest - ZERO_CELSIUS:.1f} °C")

    def process(self, env: simpy.Environment) -> Process:
        return keep_hours(self, self.parameters.schedule, env)

    def begin(self) -> None:
        given, ambient, self.light = self.parameters, self.site.ambient, self._absorbed[self.site.index]
        sky = sky_temperature(ambient)
        radiant = given.area * given.emissivity * radiant_film(ambient, sky)
        self.leak = radiant + given.area * (wind_film(self.site.wind) + given.back_loss)
        self.surroundings = ambient + radiant * self.sky_view * (sky - ambient) / self.leak
        conductance = 1 / (1 / self.leak + 1 / (TO_REFRIGERANT * given.area))
        self.plate = conductance, self.surroundings + self.light / self.leak
        self._full: Point | None = None

    def _at(self, outlet: float) -> Point:
        """While it runs: W of heat, W from the plate, W of electricity, and the two temperatures."""
        condensing = max(outlet + self.parameters.approach, physics.COOLEST)
        drawn, work, evaporating = physics.running(self.table, self.compressor, self.plate, condensing)
        return drawn + (1 - self.parameters.shell_loss) * work, drawn, work, evaporating, condensing

    def full(self) -> Point:
        self._full = self._full or self._at(self.set_point)
        return self._full

    def _powered(self, point: Point) -> float:
        """The share of the time for which there is electricity."""
        return self.electricity / point[2] if self.electricity < point[2] else 1.0

    def plan(self, passage: Passage, inlet: float) -> float:
        passage.wanted, rise = 0.0, self.set_point - inlet
        if self.working and rise > 0.0:
            lift = self.h_set - passage.fluid.enthalpy(min(inlet, self.set_point - LEAST_RISE))
            passage.wanted = self.full()[0] / lift * taper(rise, LEAST_RISE) * self._powered(self.full())
        return self.set_point if passage.wanted else inlet

    def solve(self, duration: float) -> None:
        stream, self.duty = self.stream, 0.0
        if (needed := stream.flow * (self.h_set - stream.h_in)) <= 0.0 or not (self.working and self.full()[0]):
            stream.leave(stream.h_in)
            return
        self.point = self.full()
        self.duty = min(needed / self.point[0], 1.0)
        for _ in range(6 if needed > self.point[0] else 0):  # too much flow for the set point: it condenses cooler
            self.point = self._at(
                min(stream.fluid.temperature(stream.h_in + self.point[0] / stream.flow), self.set_point)
            )
        self.duty = min(self.duty, self._powered(self.point))
        stream.leave(stream.h_in + self.duty * self.point[0] / stream.flow)

    def commit(self, duration: float) -> tuple[float, ...]:
        duty, idle = self.duty, self.plate[1]
        if not duty:
            return 0.0, 0.0, self.leak * (idle - self.surroundings), 0.0, 0.0, idle, self.site.ambient
        _, drawn, work, evaporating, condensing = self.point
        plate = idle - drawn / self.leak
        gained = duty * self.leak * (self.surroundings - plate)
        lost = (1 - duty) * self.leak * (idle - self.surroundings) - min(gained, 0.0)
        shell = duty * work * self.parameters.shell_loss
        return duty * work, max(gained, 0.0), lost, shell, duty * duration, evaporating, condensing

    def derive(self, steps: Steps) -> dict[str, FloatArray]:
        drop = self.parameters.pressure_drop
        drop = drop if drop is not None else 200.0 if self.stream.fluid.name in GASES else 20e3
        sunlight, pumping = self.sunlight[steps.index], steps.pumping(self.stream, drop)
        return {"sunlight": sunlight, "optical": sunlight - self.absorbed[steps.index], "pumping": pumping}

    def exposure(self, steps: Steps) -> dict[str, FloatArray]:
        duty = steps.term(self, "running") / steps.duration
        duty, evaporating = np.where(duty > 1e-9, duty, np.nan), steps.term(self, "evaporating")
        drawn = (self.absorbed[steps.index] + steps.term(self, "from_air") - steps.term(self, "plate")) / duty
        suctions, discharges = self.table[physics.SUCTION_PRESSURE, :, 0], self.table[physics.DISCHARGE_PRESSURE, 0]
        low = np.interp(evaporating, physics.COLDEST + np.arange(len(suctions)), suctions)
        high = np.interp(steps.term(self, "condensing"), physics.COOLEST + np.arange(len(discharges)), discharges)
        high = np.where(np.isnan(duty), np.nan, high)
        return {
            "discharge pressure": high,
            "evaporator": np.where(np.isnan(duty), np.nan, evaporating),
            "pressure ratio": high / low,
            "collector": evaporating + drawn / (TO_REFRIGERANT * self.parameters.area),
        }
