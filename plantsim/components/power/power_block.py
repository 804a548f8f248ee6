"""A steam cycle with its generator."""

from collections.abc import Callable
from math import inf, isnan, log
from typing import Annotated, Self

import numpy as np
import simpy
from pydantic import BeforeValidator, model_validator

from plantsim.components.storage.two_tank import PumpWork
from plantsim.components.support.infeed import Alternator
from plantsim.contract import (
    PUMPING,
    Component,
    ComponentParameters,
    Design,
    Duration,
    FluidPort,
    Fraction,
    Hub,
    Kind,
    LinkPort,
    Operation,
    Passage,
    Power,
    Process,
    Range,
    Ratio,
    Role,
    Setting,
    Shift,
    Steps,
    Synchronous,
    Temperature,
    Term,
    listed,
    parameter,
    working_spans,
)
from plantsim.materials.fluids import GASES, FluidName
from plantsim.physics import ZERO_CELSIUS, FloatArray
from plantsim.physics.numerics import root
from plantsim.physics.psychrometrics import wet_bulb
from plantsim.physics.steam_cycle import rejected_heat, saturation_at

TOO_HOT = 30.0  # K over the design's condensing temperature; assumed
OVERHEAT = 20.0  # K over the design inlet; assumed
OVERLOAD = 1.05  # of a generator over its turbine; assumed
STEAM_GAP = 25.0  # K from the fluid's mean temperature down to the steam's; assumed
OFF, STARTING, STANDBY, RUNNING = range(4)
FULL = 0.98  # of the store, from which holding back would only defocus


class Period(Shift):
    load: Ratio = parameter("100 %", about="The most that it takes, of its design heat, until the store is full", ge=0)
    keep: Fraction = parameter("0 %", about="Of the store, that it leaves for later")


class PowerBlockParameters(ComponentParameters):
    rating: Power = parameter(about="Gross, at the design point", gt=0)
    net_rating: Power | None = parameter(None, about="On which the CUF is counted; by default 90 % of the gross", gt=0)
    efficiency: Fraction = parameter("35.6 %", about="Gross, at the design point", gt=0)
    inlet_temperature: Temperature = parameter("391 degC", about="At the design point")
    outlet_temperature: Temperature = parameter("293 degC", about="At which the fluid returns")
    condensing_temperature: Temperature = parameter(
        "58 degC", about="At the design point, and always without a condenser"
    )
    minimum_temperature: Temperature | None = parameter(
        None, about="Of the inlet; by default a third of the way from the outlet to the design inlet", assumed=True
    )
    minimum_load: Fraction = parameter("20 %", about="Of the design heat", gt=0)
    maximum_load: Ratio = parameter("100 %", about="Of the design heat", gt=0, le=1.5)
    maximum_flow: Ratio = parameter(
        "110 %", about="Of its design flow, or of that for a higher maximum_load", assumed=True, ge=1
    )
    generator_rating: Power | None = parameter(
        None,
        about="The most gross power; by default 5 % over the rating, or over a higher maximum_load",
        assumed=True,
        gt=0,
    )
    choking_pressure: Fraction = parameter(
        "40 %", about="Of the design's condensing pressure, at full load. A lower one gains nothing", assumed=True, gt=0
    )
    part_load_loss: Fraction = parameter(
        "18 %", about="Efficiency falls by this × (1 − load)^2.5; a calibration to SAM's default cycle"
    )
    start_up_time: Duration = parameter("0.5 h", about="The least that a start takes", ge=0)
    start_up_energy: Duration = parameter("0.2 h", about="Of design heat, that a start takes", ge=0)
    start_up_load: Fraction | None = parameter(
        None, about="Of the design heat, the least on which it starts; by default minimum_load", gt=0
    )
    start_up_reserve: Duration | None = parameter(
        None,
        about="Of design heat, that it waits for in a store; by default the start's and an hour at its minimum",
        assumed=True,
        ge=0,
    )
    standby_heat: Fraction = parameter("20 %", about="Of the design heat, that keeps it ready below its minimum", gt=0)
    standby_time: Duration = parameter("2 h", about="The longest that it stands by", ge=0)
    fixed_load: Fraction = parameter("0.55 %", about="Electricity at all hours, of the gross rating")
    pump: PumpWork = parameter("0.55 kJ/kg", about="Electricity per mass of fluid", ge=0)
    dispatch: Annotated[tuple[Period, ...], BeforeValidator(listed)] = parameter(
        (), about="Times of day at which it holds heat back; the first that applies counts"
    )
    fluid: FluidName | None = parameter(None, about="Where nothing else in the loop names it")
    alternator: Alternator = parameter({}, about="For the fault current at the grid connection")

    def ideal(self, inlet: float, condensing: float) -> float:
        """Carnot's efficiency, from the mean temperature at which the steam takes up its heat."""
        mean = (inlet - self.outlet_temperature) / log(inlet / self.outlet_temperature)
        return 1.0 - condensing / (mean - STEAM_GAP)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        least = self.minimum_temperature or self.inlet_temperature
        if not self.outlet_temperature + 5 < least <= self.inlet_temperature or self.minimum_load > self.maximum_load:
            raise ValueError(
                "outlet_temperature, minimum_temperature and inlet_temperature must rise in this order, by 5 "
                "K at least, "
                "and minimum_load be at most maximum_load"
            )
        if self.efficiency >= (ideal := self.ideal(self.inlet_temperature, self.condensing_temperature)):
            raise ValueError(f"efficiency must be under Carnot's, which is {100 * ideal:.0f} % at these temperatures")
        if (self.net_rating or 0) > self.rating:
            raise ValueError("net_rating cannot exceed rating")
        if self.generator_rating and self.generator_rating < self.rating:
            raise ValueError("generator_rating must be at least rating")
        return self


def _condensing(sink: Callable[[float], float], rejected: Callable[[float], float], mean: float, last: float) -> float:
    """Where the condenser takes just what the cycle leaves; `mean` if it is too small for any work to be done."""

    def excess(temperature: float) -> float:
        return min(sink(rejected(temperature)), mean) - temperature

    first = excess(last := min(last, mean))
    second = excess(last + first)
    if abs(second) <= 0.1 * abs(first):  # as with any condenser of a sensible size
        return last + first + second
    return root(excess, 1.0, mean, 1e-3)


def _condensable(sink: Callable[[float], float], heat: float, temperature: float) -> float:
    """As much of the heat as the condenser takes from steam at this temperature."""
    low, high = 0.0, heat
    for _ in range(40):
        middle = 0.5 * (low + high)
        low, high = (middle, high) if sink(middle) <= temperature else (low, middle)
    return high


class PowerBlock(Component):
    """A steam cycle, whose efficiency follows its inlet temperature, its load and its condenser's temperature.

    It keeps a fixed share of Carnot's efficiency, less a part-load loss. A start takes time and heat. From a
    store alone, it starts only if there is enough for the start and an hour at its minimum, or its
    start_up_reserve. A start that runs out of heat is lost. Its flow has a limit, so a cool supply gives less.
    It takes less heat rather than pass its generator's rating. Its exhaust chokes at a pressure in proportion to the
    load, and a condenser that is colder than that gains nothing.

        η = η_design × η_Carnot / η_Carnot,design × (1 − part_load_loss (1 − load)^2.5)
        η_Carnot = 1 − T_exhaust / T_mean, with T_mean the log mean of the fluid's inlet and outlet, less 25 K
        rejected = T_exhaust (heat / T_mean + entropy generated)

    Limits: the fluid always returns at outlet_temperature. It warns, and does not trip, when its steam condenses
    30 K above the design. Steam that a condenser cannot take even at T_mean is blown off. The rejected heat
    comes from the same η as the gross power, so it is identically heat − gross, and its books check neither. Two
    checks are independent: in each run, gross power against the reversible work of the fluid's own stream; and in the
    tests, how the rejected heat follows the condensing temperature at full load, against a reheat cycle on CoolProp's
    steam. The design efficiency is an input, and the part-load loss a calibration.
    """

    type_name = "power_block"
    example = {"rating": "150 kW"}
    Parameters = PowerBlockParameters
    parameters: PowerBlockParameters
    ports = (FluidPort("fluid", Role.LOAD), LinkPort("steam", "heat", sends=True, optional=True))
    terms = (
        Term("gross", Kind.GENERATED),
        Term("start_up", Kind.LOSS),
        Term("standby", Kind.LOSS),
        Term("rejected", Kind.LOSS),
        Term("starts", Kind.SUM, "count"),
        Term("condensing", Kind.MEAN, "c"),
    )
    derived = (Term("fixed", Kind.PARASITIC), PUMPING)
    envelope = (
        Range("gross power", "kW", high="generator_rating", rating=True),
        Range(
            "share of the reversible work", "%", high=1.0, about="by the entropy that its fluid gives up", rating=True
        ),
        Range("flow", "kg/s", high="most_flow", about="past which the rest goes round it"),
        Range("inlet", "°C", high="hottest_inlet", about="an assumed 20 K over the design"),
        Range("condensing temperature", "°C", low=ZERO_CELSIUS, about="where its condensate freezes"),
        Range("condensing temperature", "°C", high="trip_temperature", about="where a turbine would trip (assumed)"),
        Range("exhaust's lead over the wet bulb", "K", low=0.0, about="which no cooling reaches. Give it a condenser"),
    )
    product = "electricity"
    size_units = ("W",)
    settable = ("maximum_load",)

    def set_points(self, port: FluidPort) -> dict[str, float]:
        return {name: getattr(self.parameters, name) for name in ("inlet_temperature", "outlet_temperature")}

    def design(self) -> Design:
        given = self.parameters
        return Design(given.rating / given.efficiency, given.inlet_temperature, given.outlet_temperature)

    def rating(self) -> float:
        return self.parameters.net_rating or 0.9 * self.parameters.rating

    def infeed(self) -> Synchronous:
        return self.parameters.alternator.infeed(self.generator_rating)

    def sizes(self) -> dict[str, float]:
        return {"W": self.parameters.rating}

    def start(self) -> None:
        given, self.heat_rating = self.parameters, self.design().heat
        self.stream, self.steam = self.passage("fluid"), self.link("steam") if self.links["steam"] else None
        self.stream.modulates = True
        self.condenser = self.steam.receiver if self.steam else None
        if self.steam:
            self.steam.offered = self.heat_rating - given.rating
            if isnan(self.steam.temperature):
                self.steam.temperature = given.condensing_temperature
        self.returned, self.h_returned = given.outlet_temperature, self.stream.fluid.enthalpy(given.outlet_temperature)
        self.coolest = given.minimum_temperature or self.returned + (given.inlet_temperature - self.returned) / 3
        self.quality = given.efficiency / given.ideal(given.inlet_temperature, given.condensing_temperature)
        self.least, self.most = given.minimum_load * self.heat_rating, given.maximum_load * self.heat_rating
        self.standby, self.part_load = min(given.standby_heat * self.heat_rating, self.least), given.part_load_loss
        self.start_heat = given.start_up_energy * self.heat_rating
        self.start_power = min(max(self.start_heat / max(given.start_up_time, 1.0), self.least), self.most)
        self.start_least = min((given.start_up_load or given.minimum_load) * self.heat_rating, self.start_power)
        self.start_reserve = self.start_heat + 3600.0 * self.least
        if given.start_up_reserve is not None:
            self.start_reserve = given.start_up_reserve * self.heat_rating
        taps = [p.component for p in self.stream.loop.passages if isinstance(p.component, Hub)]
        self.store = taps[0] if taps else None
        self.allowed, self.keep, self.condensing = inf, 0.0, given.condensing_temperature
        self.state = self.mode = OFF
        self.heat_left = self.time_left = self.limit = self.planned = self.needed = 0.0
        self.design_flow = self.heat_rating / (self.stream.fluid.enthalpy(given.inlet_temperature) - self.h_returned)
        self.trip_temperature = given.condensing_temperature + TOO_HOT
        self.hottest_inlet = given.inlet_temperature + OVERHEAT
        self.built_for, self.allowed_load = 1.0, given.maximum_load
        self.apply_settings()

    def apply_settings(self) -> None:
        given = self.parameters
        self.most = given.maximum_load * self.heat_rating
        self.built_for = max(self.built_for, given.maximum_load)  # a rule that holds it back does not shrink it
        self.most_flow = given.maximum_flow * self.built_for * self.design_flow
        self.generator_rating = given.generator_rating or OVERLOAD * self.built_for * given.rating

    def operation(self) -> Operation:
        given = self.parameters

        def flows(load: float) -> dict[str, float]:
            gross = load * given.rating * (1.0 - given.part_load_loss * max(1.0 - load, 0.0) ** 2.5)
            return {"fluid": -load * self.heat_rating, "electricity": gross - given.pump * load * self.design_flow}

        share, start = given.minimum_load / self.allowed_load, {"fluid": -self.start_heat}
        seconds = max(given.start_up_time, self.start_heat / self.start_power)
        return Operation(flows(self.allowed_load), share, flows(given.minimum_load), start, seconds)

    def steer(self, load: float | None) -> dict[str, Setting]:
        least = self.parameters.minimum_load
        return {"maximum_load": max(round(load * self.allowed_load, 2), least)} if load else {"enabled": False}

    def process(self, env: simpy.Environment) -> Process:
        periods = [(working_spans([period], self.site), period) for period in self.parameters.dispatch]
        changes = sorted({time for spans, _ in periods for span in spans for time in span})
        for time in changes:
            yield env.timeout(time - env.now)
            for spans, _ in periods:
                while spans and spans[0][1] <= time:
                    spans.pop(0)
            period = next((period for spans, period in periods if spans and spans[0][0] <= time), None)
            self.allowed, self.keep = (period.load * self.heat_rating, period.keep) if period else (inf, 0.0)

    def hold_steady(self) -> None:
        self.state, self.start_heat = RUNNING, -1.0

    def plan(self, passage: Passage, inlet: float) -> float:
        allowed, store, state = min(self.allowed, self.most), self.store, self.state
        if allowed < self.most and store and store.level() >= FULL:
            allowed, self.overflowing = self.most, True
        else:
            self.overflowing = False
        drop = passage.fluid.enthalpy(inlet) - self.h_returned
        too_cool = inlet < self.coolest or self.most_flow * drop < self.least * (1 - 1e-9)
        passage.starved = too_cool and allowed >= self.least
        if too_cool or allowed < self.least or (self.condenser and not self.condenser.available):
            passage.wanted = 0.0
            return self.returned
        warm = state >= STANDBY or self.start_heat < 0.0 or not (self.start_heat or self.parameters.start_up_time)
        self.limit, self.warm = self._governed(allowed, inlet) if warm else self.start_power, warm
        self.planned = min(self.limit, self.most_flow * drop)
        passage.wanted = self.planned / drop
        may_idle = state == RUNNING or (state == STANDBY and self.time_left > 0.0)
        self.needed = self.standby if may_idle else self.least if warm else min(self.start_least, self.planned)
        passage.least = self.needed / drop * (1 - 1e-9)
        passage.reserve = max(self.keep, 0.99 * FULL * self.overflowing)
        if state == OFF and store and store.capacity:
            passage.reserve = max(passage.reserve, min(self.start_reserve / store.capacity, 0.5))
        return self.returned

    def _cycle(self, heat: float, inlet: float) -> tuple[float, float, float]:
        """The steam's mean temperature, its share of the reversible work, and where its exhaust chokes."""
        given, load = self.parameters, heat / self.heat_rating
        mean = (inlet - self.returned) / log(inlet / self.returned) - STEAM_GAP
        quality = self.quality * (1.0 - self.part_load * (1.0 - load) ** 2.5) if load < 1.0 else self.quality
        return mean, quality, saturation_at(given.condensing_temperature, given.choking_pressure * load)

    def _governed(self, allowed: float, inlet: float) -> float:
        """As much of the heat allowed as the generator can use."""
        heat, steam, most = allowed, self.steam, self.generator_rating
        for _ in range(3):
            mean, quality, choked = self._cycle(heat, inlet)
            if heat == allowed and heat * quality * (1.0 - choked / mean) <= most:
                break
            condensing = self.condensing if not steam else steam.sink(heat - most) if steam.sink else steam.temperature
            efficiency = quality * (1.0 - max(condensing, choked) / mean)
            if allowed * efficiency <= most:
                return allowed
            heat = max(most / efficiency, self.least)
        return heat

    def longest_step(self) -> float:
        stream, given = self.stream, self.parameters
        if not (stream.flow and stream.wanted):
            self.mode = OFF
            return inf
        heat = self.planned * min(stream.flow / stream.wanted, 1.0)
        spent = self.state == OFF or (self.state == STANDBY and self.time_left <= 0.0)
        if stream.loop.fixed and heat < self.needed * (1 - 1e-6) and spent:  # no valve stops too small a flow
            self.mode = OFF
            return inf
        if not self.warm:
            if self.state == OFF:
                self.heat_left, self.time_left = self.start_heat, given.start_up_time
            self.mode = STARTING
            return max(self.time_left, self.heat_left / heat, 1.0)
        if heat >= self.least * (1 - 1e-6):
            self.mode = RUNNING
            return inf
        if self.state != STANDBY:
            self.time_left = given.standby_time
        self.mode, self.limit = STANDBY, self.standby
        return max(self.time_left, 1.0)

    def solve(self, duration: float) -> None:
        stream = self.stream
        heat = min(stream.flow, self.most_flow) * (stream.h_in - self.h_returned) if self.mode else 0.0
        self.heat = heat = 0.0 if heat <= 0.0 else heat if heat < self.limit else self.limit
        stream.leave(stream.h_in - heat / stream.flow if heat else stream.h_in)

    def commit(self, duration: float) -> tuple[float, ...]:
        mode, heat, steam = self.mode, self.heat, self.steam
        started, self.state = float(mode == STARTING and self.state == OFF), mode
        if mode == RUNNING and heat:
            gross, rejected = self._convert(heat)
            if steam:
                steam.power, steam.temperature = rejected, self.condensing
                if steam.sink and not gross:
                    steam.power = _condensable(steam.sink, rejected, self.condensing)
                rejected -= steam.power
            return gross, 0.0, 0.0, rejected, 0.0, self.condensing
        if steam:
            steam.power = 0.0
        self.time_left -= duration
        if mode == STARTING:
            self.heat_left -= heat * duration
            if self.time_left <= 0.0 and self.heat_left <= 0.02 * self.start_heat:
                self.state = RUNNING
            return 0.0, heat, 0.0, 0.0, started, self.condensing
        return 0.0, 0.0, heat, 0.0, 0.0, self.condensing

    def _convert(self, heat: float) -> tuple[float, float]:
        """Gross power and rejected heat. The condenser's temperature and the heat that it gets settle each other."""
        steam, most = self.steam, self.generator_rating
        mean, quality, choked = self._cycle(heat, self.stream.inlet_temperature)
        # Its valves throttle away what would overload the generator, as a warmer exhaust would
        floor = max(choked, mean * (1.0 - most / (heat * quality)))

        def rejected(condensing: float) -> float:
            return rejected_heat(heat, mean, min(max(condensing, floor), mean), quality)

        if steam and steam.sink:
            self.condensing = _condensing(steam.sink, rejected, mean, self.condensing)
        elif steam:
            self.condensing = steam.temperature
        return heat * quality * max(1.0 - max(self.condensing, floor) / mean, 0.0), rejected(self.condensing)

    def derive(self, steps: Steps) -> dict[str, FloatArray]:
        given = self.parameters
        return {
            "fixed": steps.zeros() + given.fixed_load * given.rating,
            "pumping": given.pump * steps.flow(self.stream),
        }

    def exposure(self, steps: Steps) -> dict[str, FloatArray]:
        stream, gross, condensing = self.stream, steps.term(self, "gross"), steps.term(self, "condensing")
        flow, inlet, heat = steps.flow(stream), steps.inlet(stream), steps.heat_taken(stream)
        running = heat > steps.term(self, "start_up") + steps.term(self, "standby") + 1e-6 * self.heat_rating
        # From the stream's own ends, and so apart from the cycle's model
        outlet = np.minimum(steps.outlet(stream), inlet - 1e-6)
        reversible = heat * (1.0 - condensing * np.log(inlet / outlet) / (inlet - outlet))
        found = {
            "gross power": gross,
            "share of the reversible work": gross
            / np.where(running & (gross > 0), np.maximum(reversible, 1e-9), np.nan),
            "flow": np.where(stream.loop.fixed, flow, np.nan),
            "inlet": np.where((flow > 0) & (stream.fluid.name not in GASES), inlet, np.nan),
            "condensing temperature": np.where(running, condensing, np.nan),
        }
        weather, index = self.site.weather, steps.index
        if not self.steam and (condensing < weather.temperature[index]).any():
            wet = wet_bulb(weather.temperature[index], np.take(self.site.humidities, index), weather.pressure[index])
            found["exhaust's lead over the wet bulb"] = np.where(running, condensing - wet, np.nan)
        return found
