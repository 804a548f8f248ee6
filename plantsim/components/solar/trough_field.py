"""A field of parabolic troughs."""

from math import inf, pi
from typing import Literal, Self

import numpy as np
from pydantic import model_validator

from plantsim.components.solar.collector import AreaCapacity
from plantsim.components.solar.trough_parts import AMBIENTS, WINDS, Mirror, Receiver, Thermoelectric, loss_curves
from plantsim.components.support.sizing import served_design
from plantsim.contract import (
    PUMPING,
    STORED,
    Angle,
    Component,
    ComponentParameters,
    Conductivity,
    Count,
    FluidPort,
    Fraction,
    Irradiance,
    Kind,
    Length,
    MassFlow,
    Passage,
    Power,
    Pressure,
    Range,
    Ratio,
    Role,
    Speed,
    Steps,
    Temperature,
    Term,
    parameter,
    sunlight_less,
)
from plantsim.errors import InputError
from plantsim.materials.fluids import LIQUIDS, LiquidName
from plantsim.physics import ZERO_CELSIUS, FloatArray
from plantsim.physics import trough as physics
from plantsim.physics.convection import TUBE_REYNOLDS_LIMIT
from plantsim.physics.tables import DENSITY

DESIGN_DNI, DESIGN_AMBIENT = 950.0, ZERO_CELSIUS + 25.0
WARM = 3.0  # K below its working temperature, at which the field starts to deliver
RUN_DOWN_STEP = 0.075  # of the time constant with which its outlet falls once the sun has gone
FITTINGS = 1.4  # times the absorbers' own pressure drop; assumed
OPTICAL_LOSSES = ("stow", "cosine", "shading", "incidence", "optical")


class TroughFieldParameters(ComponentParameters):
    collector: Mirror = parameter(
        "skytrough", about="eurotrough_et150, solargenix_sgx1, skytrough, sam_process_heat, or its keys"
    )
    receiver: Receiver = parameter(
        "schott_ptr70", about="schott_ptr70, schott_ptr80, or its keys. `name` takes one to change"
    )
    thermoelectric: Thermoelectric | None = parameter(None, about="Elements between the absorber and the fluid's tube")
    loops: Count | None = parameter(None, about="In parallel", ge=0)
    solar_multiple: Ratio | None = parameter(
        None, about="In place of `loops`: its heat at 950 W/m² over its loads' design heat", ge=0
    )
    assemblies: Count = parameter(8, about="In each loop, which runs out and back in two rows", ge=1)
    axis: Literal["north_south", "east_west"] = parameter("north_south", about="Level")
    row_spacing: Length = parameter("15 m", about="From centre to centre", gt=0)
    assembly_gap: Length = parameter("1 m", about="Between those in a row", ge=0)
    stow_angle: Angle = parameter("10 deg", about="It stows this close to facing the horizon", ge=0, lt=pi / 2)
    stow_shading: Fraction = parameter("100 %", about="It stows when rows shade more than this; SAM does at 50 %", gt=0)
    stow_wind_speed: Speed = parameter("25 m/s", about="It stows above it", gt=0)
    fluid: LiquidName | None = parameter(None, about="By default that of its loop, or else Therminol VP-1")
    inlet_temperature: Temperature = parameter("293 degC", about="At the design point")
    outlet_temperature: Temperature = parameter("391 degC", about="The flow is set to hold it")
    delivery_temperature: Temperature | None = parameter(
        None, about="Below it the field recirculates; by default a third of the way from inlet to outlet"
    )
    shutdown_temperature: Temperature | None = parameter(
        None, about="Without sun, it delivers its minimum flow until its outlet is this cool; by default it stops"
    )
    freeze_temperature: Temperature | None = parameter(
        None, about="Electric heat holds the coldest point at it; by default 15 K over the fluid's limit"
    )
    minimum_flow: MassFlow = parameter("1 kg/s", about="Of one loop", ge=0)
    maximum_flow: MassFlow = parameter("12 kg/s", about="Of one loop; beyond it, mirrors defocus", gt=0)
    heat_capacity: AreaCapacity = parameter(
        "3 Wh/m2K", about="Of fluid, steel and headers, per aperture", assumed=True, gt=0
    )
    bracket_loss: Conductivity | None = parameter(
        None, about="Of the receiver's supports, per metre of it; booked with the piping. By default Forristall's", ge=0
    )
    piping_loss: Irradiance = parameter("1 W/m^2", about="Per aperture, at the design temperatures", assumed=True, ge=0)
    header_pressure_drop: Pressure = parameter("0 bar", about="At the maximum flow, besides that of the loops", ge=0)
    pump_efficiency: Fraction = parameter("85 %", about="From wire to fluid, unless its loop has a pump", gt=0)
    tracking_power: Power = parameter("125 W", about="Of one assembly", ge=0)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if (self.loops is None) == (self.solar_multiple is None):
            raise ValueError("give either loops or solar_multiple")
        if self.inlet_temperature >= self.outlet_temperature or self.minimum_flow > self.maximum_flow:
            raise ValueError(
                "inlet_temperature must be below outlet_temperature, and minimum_flow at most maximum_flow"
            )
        if self.row_spacing < self.collector.width:
            raise ValueError("row_spacing must be at least the collector's width")
        if (self.freeze_temperature or 0) >= self.inlet_temperature or (
            self.delivery_temperature or 0
        ) > self.outlet_temperature:
            raise ValueError(
                "freeze_temperature must be below the inlet's, and delivery_temperature at most the outlet's"
            )
        shutdown = self.shutdown_temperature
        if shutdown and not self.inlet_temperature < shutdown < self.outlet_temperature:
            raise ValueError("shutdown_temperature must lie between inlet_temperature and outlet_temperature")
        return self


class TroughField(Component):
    """Loops of parabolic troughs that hold their outlet temperature by their flow, and by defocusing.

    The receiver's loss comes from a radial heat balance (Kumar and Kumar, 2015). The field's mass has one mean
    temperature: it cools at night, is kept from freezing, and recirculates in the morning until it is warm. The
    heater is at the inlet and the fluid cools along the loop, so the mean is held above the freeze temperature. With a
    shutdown_temperature, the field gives up its own heat when the sun fails, and starts the night cooler.

        absorbed = DNI × area × cos θ × unshaded × (1 + (F1 θ + F2 θ²) / cos θ) × end factor × optical efficiency
        C dT_mean/dt = absorbed − receiver loss − piping loss − flow (h_out − h_in)
        kept from freezing: T_mean = T_freeze + min(losses / (2 minimum flow c_p), design rise / 4)
        running down: T_out = 2 T_mean − T_in
        receiver loss: radiation and annulus convection (Raithby and Hollands) to the glass, then wind (Hilpert) and sky
        thermoelectric η = (1 − T_fluid / T_absorber) (M − 1) / (M + T_fluid / T_absorber), with M = √(1 + ZT)

    Limits: all loops are alike, the ground is level and the rows stand side by side. The annulus's Ra* is below 1e7.
    """

    type_name = "trough_field"
    example = {"loops": 1, "assemblies": 2}
    Parameters = TroughFieldParameters
    parameters: TroughFieldParameters
    ports = (FluidPort("fluid", Role.SOURCE),)
    terms = (
        Term("defocus", Kind.LOSS, of="sunlight"),
        Term("receiver", Kind.LOSS),
        Term("piping", Kind.LOSS),
        Term("freeze_protection", Kind.ELECTRIC),
        Term("thermoelectric", Kind.GENERATED),
        STORED,
        Term("mean", Kind.STATE, "c"),
    )
    derived = (*sunlight_less(*OPTICAL_LOSSES), Term("tracking", Kind.PARASITIC), PUMPING)
    size_units = ("m^2",)
    default_fluid = "therminol_vp1"
    throttles = True
    settable = ("outlet_temperature",)
    envelope = (
        Range("wind while tracking", "m/s", high="stow_wind_speed", about="above which it stows", rating=True),
        Range("flow in a loop", "kg/s", high="maximum_flow", about="its maximum_flow"),
        Range("pump's flow in a loop", "kg/s", low="minimum_flow", about="its minimum_flow"),
        Range("Reynolds number", "", high=TUBE_REYNOLDS_LIMIT, about="the end of Gnielinski's correlation"),
        Range("absorber", "°C", high=ZERO_CELSIUS + 650, about="the most that its steel is assumed to stand"),
        Range("width over absorber diameter", "", high=120, about="to which its intercept factor is assumed to hold"),
    )
    excused = dict.fromkeys((2, 4), "the row nearest the sun has no shade, so a smaller field loses a smaller share")

    def fluids(self, port: FluidPort) -> tuple[str, ...]:
        return (self.parameters.fluid,) if self.parameters.fluid else (*LIQUIDS[2:], *LIQUIDS[:2])

    def set_points(self, port: FluidPort) -> dict[str, float]:
        names = ("inlet_temperature", "outlet_temperature", "freeze_temperature")
        return {name: value for name in names if (value := getattr(self.parameters, name))}

    def sizes(self) -> dict[str, float]:
        return {"m^2": self.area}

    def start(self) -> None:
        given, weather = self.parameters, self.site.weather
        self.stream, mirror = self.passage("fluid"), given.collector
        self.stream.modulates, fluid = True, self.stream.fluid
        self.set_point, self.h_set = given.outlet_temperature, fluid.enthalpy(given.outlet_temperature)
        self.spread = self.set_point - given.inlet_temperature
        self.middle = self.set_point - self.spread / 2
        self.efficiency = (
            mirror.intercept_factor * mirror.reflectance * mirror.cleanliness * given.receiver.optical_efficiency()
        )
        drop = given.thermoelectric.temperature_drop if given.thermoelectric else 0.0
        pressure = float(weather.pressure.mean())
        curves = loss_curves(given.receiver, self.middle + drop, self.set_point + 30 + 1.2 * drop, pressure)
        self.loops = self._loops_for_multiple(curves) if given.solar_multiple else given.loops or 0
        self.area, length = (
            self.loops * given.assemblies * mirror.aperture,
            self.loops * given.assemblies * mirror.length,
        )
        wind = weather.wind_speed * weather.pressure / pressure  # the same Reynolds number at the curves' pressure
        self._curves: list[list[float]] = (length * _at(curves, weather.temperature, wind)).tolist()
        self.legs = drop / (DESIGN_DNI * self.efficiency * self.area) if self.area else 0.0  # K/W
        self.converted = 0.0
        self.length = length
        self.tube = given.receiver.bore, given.receiver.absorber_diameter, given.assemblies * mirror.length
        self.capacity, self.piping = (
            given.heat_capacity * self.area,
            given.piping_loss * self.area / (self.middle - DESIGN_AMBIENT) + self._brackets() * length,
        )
        self.least_flow, self.most_flow = self.loops * given.minimum_flow, self.loops * given.maximum_flow
        self.freezing = given.freeze_temperature or min(fluid.lowest + 15, given.inlet_temperature)
        self.specific = (self.h_set - fluid.enthalpy(given.inlet_temperature)) / self.spread
        self.circulated = self.least_flow * fluid.heat_capacity(self.freezing)  # W/K
        self.running_down = False
        self.temperature: float = max(self.site.ambient, self.freezing)
        self.end, self.best = self.temperature, 0.0  # the hottest outlet that it could have given
        self._optics()
        slope = self._loss(self.set_point + 1, self._curves[0]) - self._loss(self.set_point, self._curves[0])
        self.stable = 0.2 * self.capacity / (slope + self.piping) if self.area else inf  # s: the losses are explicit

    def apply_settings(self) -> None:
        given, enthalpy = self.parameters, self.stream.fluid.enthalpy
        self.set_point = min(given.outlet_temperature, self.stream.ceiling or given.outlet_temperature)
        self.h_set, self.h_hot = enthalpy(self.set_point), enthalpy(self.set_point - WARM)
        self.middle = self.set_point - self.spread / 2
        self.delivery = min(given.delivery_temperature or self.set_point - 2 / 3 * self.spread, self.set_point)

    def _brackets(self) -> float:
        """W/K for each metre of receiver."""
        given = self.parameters
        own = given.bracket_loss
        return physics.bracket_conductance(given.receiver.absorber_diameter) if own is None else own

    def _loops_for_multiple(self, curves: FloatArray) -> float:
        """A share of a loop is allowed, so that results are smooth in the multiple."""
        given = self.parameters
        curve = _at(curves, np.array([DESIGN_AMBIENT]), np.array([3.0]))[0]
        loss = given.collector.length * float(curve @ (self.middle - DESIGN_AMBIENT) ** np.arange(1, 5))
        loss += given.collector.length * self._brackets() * (self.middle - DESIGN_AMBIENT)
        each = given.assemblies * (given.collector.aperture * (DESIGN_DNI * self.efficiency - given.piping_loss) - loss)
        if each <= 0:
            raise InputError(
                f"{self.name}: at {DESIGN_DNI:g} W/m² it loses more than it absorbs, so it has no solar multiple."
            )
        return (given.solar_multiple or 0.0) * served_design(self.stream, "solar_multiple", "loops").heat / each

    def _optics(self) -> None:
        given, mirror, weather = self.parameters, self.parameters.collector, self.site.weather
        angle, turn = physics.tracking_angles(
            weather.sun.zenith, weather.sun.azimuth, 0.0 if given.axis == "north_south" else pi / 2
        )
        rows = max(self.loops, 1) * min(given.assemblies, 2)
        worst, shaded = physics.row_shading(turn, given.row_spacing, mirror.width, rows)
        self.tracking = (turn <= pi / 2 - given.stow_angle) & (weather.wind_speed <= given.stow_wind_speed)
        ends = physics.end_factor(angle, mirror.path, mirror.length, given.assembly_gap, given.assemblies / 2)
        factors = [
            self.area * weather.dni,
            self.tracking & (worst <= given.stow_shading),
            np.cos(angle),
            1 - shaded,
            physics.incidence_modifier(angle, *mirror.incidence_modifier) * ends,
            np.full(len(weather), self.efficiency),
        ]
        self.chain = np.cumprod(factors, axis=0)
        self._absorbed: list[float] = self.chain[-1].tolist()

    def _loss(self, absorber: float, curve: list[float]) -> float:
        excess = absorber - self.site.ambient
        if excess <= 0.0:
            return excess * curve[0]
        return excess * (curve[0] + excess * (curve[1] + excess * (curve[2] + excess * curve[3])))

    def begin(self) -> None:
        index = self.site.index
        self.light, self.curve = self._absorbed[index] if self.available else 0.0, self._curves[index]
        self.bound, self.held, self.delivering = self.stable, False, self.stream.flow > 0.0
        self.running_down = False
        if self.legs:
            self._convert()

    def _convert(self) -> None:
        """Take the electricity out of the light. `converted` is that per watt that is left."""
        assert self.parameters.thermoelectric
        through = max(self.light - self._working_loss(self.temperature, 0.0, self.light, self.legs), 0.0)
        hot, merit = self.temperature + through * self.legs, self.parameters.thermoelectric.figure_of_merit
        electricity = through * physics.thermoelectric_efficiency(hot, self.temperature, merit)
        self.light -= electricity
        self.converted = electricity / self.light if electricity else 0.0

    def _resistance(self, flow: float, mean: float) -> float:
        """K/W from the absorbers' face to the fluid."""
        wall = physics.wall_resistance(self.stream.fluid.table, flow / self.loops, mean, self.tube)
        return wall / self.length + self.legs

    def _working_loss(self, mean: float, spread: float, most: float, resistance: float) -> float:
        """Of the receivers, by Gauss's two points along the loop, while the fluid takes at most `most` watts.

        Only what is not lost crosses the wall, so Newton's method brings the face down to that balance.
        """
        curve, rise, lost = self.curve, most * resistance, 0.0
        for _ in range(40):
            face = mean + rise
            lost = 0.5 * (self._loss(face - 0.2887 * spread, curve) + self._loss(face + 0.2887 * spread, curve))
            if not rise or (surplus := rise - resistance * (self.light - lost)) <= 0.0:
                break
            excess = face - self.site.ambient
            slope = max(curve[0] + excess * (2 * curve[1] + excess * (3 * curve[2] + excess * 4 * curve[3])), 0.0)
            step = min(surplus / (1.0 + resistance * slope), rise)
            rise, lost = rise - step, lost - slope * step
            if step < 2.0:
                break
        return lost

    def plan(self, passage: Passage, inlet: float) -> float:
        passage.wanted, self.bound, self.running_down = 0.0, self.stable, False
        spread = self.set_point - inlet
        if spread <= 1.0:
            return inlet
        if not self.light:
            return self._run_down(passage, inlet)
        mean = min(inlet + 0.5 * spread, self.middle + 0.25 * self.spread)
        lift, net, piped = (
            self.h_set - passage.fluid.enthalpy(inlet),
            self.light,
            self.piping * (mean - self.site.ambient),
        )
        for _ in range(8):  # the film and the flow depend on each other, which matters only where the film is poor
            resistance = self._resistance(min(max(net / lift, self.least_flow), self.most_flow), mean)
            before, net = net, self.light - self._working_loss(mean, spread, self.light, resistance) - piped
            if net <= 0.0:
                return self._run_down(passage, inlet)
            if (before - net) * (resistance - self.legs) < 2.0:
                break
        flow, outlet = net / lift, self.set_point
        if flow < self.least_flow:
            flow, outlet = self.least_flow, inlet + spread * flow / self.least_flow
            mean = 0.5 * (inlet + outlet)
        if outlet > self.best:
            self.best = outlet
        if outlet < self.delivery:
            return self._run_down(passage, inlet)
        mean = min(mean, self.middle)
        # A field whose outlet is hot stays on, whatever inlet it is asked about
        on = self.delivering and passage.h_out >= self.h_hot
        if not on and self.temperature < mean - (0.25 * self.spread if self.delivering else WARM):
            gain = self.light - self._working_loss(0.5 * (self.temperature + mean), 0.0, self.light, self.legs)
            self.bound = (
                min(self.capacity * (mean - self.temperature) / gain, self.stable) if gain > 0.0 else self.stable
            )
            return inlet
        passage.wanted = flow if flow < self.most_flow else self.most_flow
        return outlet

    def _run_down(self, passage: Passage, inlet: float) -> float:
        """Offer the heat that the loops hold, in steps that end where the outlet reaches the shutdown temperature."""
        shutdown, mean = self.parameters.shutdown_temperature, self.temperature
        if not (shutdown and self.delivering and self.available and self.least_flow):
            return inlet
        outlet = min(2.0 * mean - inlet, self.set_point)
        if outlet < max(shutdown + 0.2, inlet + 1.0):
            return inlet
        carried = self.least_flow * self.specific
        lost = self._working_loss(mean, outlet - inlet, 0.0, 0.0) + self.piping * (mean - self.site.ambient)
        fall = 2.0 * (carried * (outlet - inlet) + lost - self.light) / self.capacity  # K/s, of the outlet
        self.bound = min(RUN_DOWN_STEP * self.capacity / (2.0 * carried), self.stable)
        if fall > 0.0:
            self.bound = min(self.bound, (outlet - shutdown) / fall)
        passage.wanted, self.running_down = self.least_flow, True
        return outlet

    def shortcoming(self) -> str | None:
        if not 0.0 < self.best < self.delivery:
            return None
        return (
            f"at its minimum_flow its outlet reaches at most {self.best - ZERO_CELSIUS:.0f} °C, "
            f"and its delivery_temperature is {self.delivery - ZERO_CELSIUS:.0f} °C"
        )

    def longest_step(self) -> float:
        return self.bound

    def solve(self, duration: float) -> None:
        stream, inertia = self.stream, self.capacity / duration
        if not self.area:
            self.end, self.taken, self.lost, self.piped, self.heated = self.site.ambient, 0.0, 0.0, 0.0, 0.0
            stream.leave(stream.h_in)
            return
        if not stream.flow:
            self._recirculate(inertia)
            stream.leave(stream.fluid.enthalpy(self.end))
            return
        carried, start = stream.flow * self.specific, self.temperature
        if not self.held:  # held for the step: the losses, and the outlet's lead over the mean
            self.piped = self.piping * (start - self.site.ambient)
            spread = max(min(self.set_point - stream.expected, self.light / carried), 0.0)
            resistance, self.held = self._resistance(stream.flow, start), True
            if self.running_down:
                self.lead = max(min(start - stream.expected, self.set_point - start), 0.0)
                self.lost = self._working_loss(start, 2.0 * self.lead, self.light, resistance)
            else:
                self.lost = self._working_loss(start, spread, carried * spread, resistance)
                self.lead = 0.5 * max(min(spread, (self.light - self.lost - self.piped) / carried), 0.0)
        inlet, losses = stream.inlet_temperature, self.lost + self.piped
        # With all its light, and with none, the mass settles at these temperatures
        dark = (inertia * start + carried * (inlet - self.lead) - losses) / (inertia + carried)
        lead, most = self.lead, inlet + stream.flow * (self.h_set - stream.h_in) / carried
        if dark + lead > most:  # a cooler inlet steepens the profile only as fast as the flow carries the heat off
            less = min((dark + lead - most) * (inertia + carried) / inertia, lead)
            lead, dark = lead - less, dark + less * carried / (inertia + carried)
        self.end = max(min(dark + self.light / (inertia + carried), most - lead), dark)
        self.taken, self.heated = (self.end - dark) * (inertia + carried), 0.0
        stream.leave(stream.h_in + self.specific * (self.end + lead - inlet))

    def _recirculate(self, inertia: float) -> None:
        start, ambient = self.temperature, self.site.ambient
        ceiling = self.middle if start < self.middle else start
        short = self._loss(start, self.curve) - self.light
        guess, protected = start - short / inertia, self._protected(short + self.piping * (start - ambient))
        floor = min(protected, start) if self.electricity else 0.0
        mean = 0.5 * (start + (ceiling if guess > ceiling else guess if guess > floor else floor))
        self.lost, self.piped = (
            self._loss(mean + self.light * self.legs * (start < self.middle), self.curve),
            self.piping * (mean - ambient),
        )
        dark = start - (self.lost + self.piped) / inertia
        self.taken = min(self.light, max((self.middle - dark) * inertia, 0.0)) if self.light else 0.0
        self.end, self.heated = dark + self.taken / inertia, 0.0
        if self.end < protected:
            self.heated = min((protected - self.end) * inertia, self.electricity)
            self.end += self.heated / inertia

    def _protected(self, lost: float) -> float:
        """The mean temperature at which the loops' far end is at the freeze temperature, while they lose this."""
        if lost <= 0.0 or not self.circulated:
            return self.freezing
        return self.freezing + min(0.5 * lost / self.circulated, 0.25 * self.spread)  # the limit is assumed

    def commit(self, duration: float) -> tuple[float, ...]:
        self.temperature = end = self.end
        dumped = (self.light - self.taken) * (1.0 + self.converted)
        return dumped, self.lost, self.piped, self.heated, self.taken * self.converted, self.capacity * end, end

    def stored(self) -> float:
        return self.capacity * self.temperature

    def derive(self, steps: Steps) -> dict[str, FloatArray]:
        if not self.area:
            return {term.name: steps.zeros() for term in self.derived}
        given, available, stream = self.parameters, steps.available(self), self.stream
        chain = self.chain[:, steps.index]
        chain[1:] *= available
        flow, (loop, _, walls) = steps.flow(stream), self._hydraulics(steps)
        if given.receiver.coating:
            given.receiver.watch(self, steps, self._face(steps, walls), vacuum=given.receiver.envelope == "evacuated")
        drop = FITTINGS * loop + given.header_pressure_drop * (flow / self.most_flow) ** 2
        pumping = steps.pumping(stream, drop)
        if not any(passage.port.role is Role.PUMP for passage in stream.loop.passages):
            pumping = flow / stream.fluid.properties(DENSITY, steps.inlet(stream)) * drop / given.pump_efficiency
        return {
            "sunlight": chain[0],
            **dict(zip(OPTICAL_LOSSES, chain[:-1] - chain[1:], strict=True)),
            "tracking": self.tracking[steps.index] * available * self.loops * given.assemblies * given.tracking_power,
            "pumping": pumping,
        }

    def _hydraulics(self, steps: Steps) -> FloatArray:
        flow = steps.flow(self.stream) / self.loops
        return physics.loop_hydraulics(self.stream.fluid.table, flow, steps.term(self, "mean").copy(), self.tube)

    def _face(self, steps: Steps, walls: FloatArray) -> FloatArray:
        """The absorber's temperature at the outlet."""
        taken = self.chain[-1, steps.index] * steps.available(self) - steps.term(self, "defocus")
        through = np.maximum(taken - steps.term(self, "receiver"), 0.0)
        return steps.outlet(self.stream) + through * (walls / self.length + self.legs)

    def exposure(self, steps: Steps) -> dict[str, FloatArray]:
        if not self.area:
            return {}
        given, (_, reynolds, walls) = self.parameters, self._hydraulics(steps)
        lit, flow = self.chain[-1, steps.index] > 0.0, steps.flow(self.stream) / self.loops
        return {
            "wind while tracking": np.where(lit, self.site.weather.wind_speed[steps.index], np.nan),
            "flow in a loop": flow,
            "pump's flow in a loop": np.where((flow > 0.0) & self.stream.loop.fixed, flow, np.nan),
            "Reynolds number": reynolds,
            "absorber": self._face(steps, walls),
            "width over absorber diameter": lit * given.collector.width / given.receiver.absorber_diameter,
        }


def _at(curves: FloatArray, ambient: FloatArray, wind: FloatArray) -> FloatArray:
    """The loss curve of each interval."""
    cold, warm = (np.array([np.interp(wind, WINDS, column) for column in table.T]).T for table in curves)
    return cold + ((ambient - AMBIENTS[0]) / (AMBIENTS[1] - AMBIENTS[0]))[:, None] * (warm - cold)
