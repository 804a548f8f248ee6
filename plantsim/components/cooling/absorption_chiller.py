"""The vapour absorption machine."""

from math import expm1
from typing import Literal

import numpy as np

from plantsim.contract import (
    PUMPING,
    STORED,
    Component,
    ComponentParameters,
    Duration,
    FluidPort,
    Fraction,
    Kind,
    Passage,
    Power,
    Range,
    Ratio,
    Role,
    Steps,
    Temperature,
    Term,
    parameter,
    taper,
)
from plantsim.materials.fluids import LIQUIDS
from plantsim.physics import ZERO_CELSIUS, FloatArray
from plantsim.physics.absorption import MACHINES, duties

BAND = 3.0  # K above the cut-out, over which it comes to run all the time
RISES = (8.3, 5.0, 5.4)  # K through the drive, cooling and chilled circuits at their rated flows
HUNTING = 900.0  # s: over longer steps its thermostat is damped, or it would hunt against a tank
TRICKLE = 0.005  # of its chilled flow, for which it is not worth keeping warm
COOL_DOWN = 6 * 3600.0  # s, assumed
CIRCUIT_DROP = 40e3  # Pa, assumed


class AbsorptionChillerParameters(ComponentParameters):
    preset: Literal["voltas_5tr", "kuehn", "rotartica", "safarik", "broad_double_effect"] = parameter(
        "voltas_5tr", about="Whose characteristic equation it follows. The first is a calibration"
    )
    rating: Power | None = parameter(None, about="Of cooling, to which the preset is scaled; by default its own", gt=0)
    maximum_load: Ratio | None = parameter(
        None, about="The most cooling, of the rating; by default 130 %, and 170 % for kuehn", assumed=True, ge=1, le=2
    )
    chilled_temperature: Temperature = parameter(
        "6 degC", about="It throttles rather than go below this", assumed=True, ge=ZERO_CELSIUS + 3
    )
    cut_out_temperature: Temperature | None = parameter(
        None, about="Of the drive; by default the preset's", assumed=True
    )
    start_up: Duration = parameter("15 min", about="Of rated drive heat, to warm it from cold", assumed=True, ge=0)
    cycling_loss: Fraction = parameter(
        "10 %", about="Extra drive heat as its share of running time falls to zero", assumed=True
    )
    electricity: Fraction = parameter("2 %", about="For its own pumps while it runs, of the rating", assumed=True)


class AbsorptionChiller(Component):
    """A lithium bromide chiller, whose capacity and COP follow its drive, cooling and chilled water.

    It follows the characteristic equation, and never passes its maximum load or the reversible COP. At part load it
    cycles, and its three flows are the means over that. From cold, it warms up before it cools.

        ΔΔt = t_drive − a t_cooling + e t_chilled, in mean °C (Kühn and Ziegler)
        cold = s ΔΔt + r, and drive heat = s' ΔΔt + r'

    Limits: the lines are fits, and hold near the temperatures at which each machine was tested. It does not
    crystallise. While it runs it needs the cooler of its whole rating, however small the load. With no chilled tank, a
    machine that cannot reach its load's temperature in one pass gives nothing.
    """

    type_name = "absorption_chiller"
    example = {"rating": "5 TR"}
    Parameters = AbsorptionChillerParameters
    parameters: AbsorptionChillerParameters
    ports = (
        FluidPort("drive", Role.LOAD, LIQUIDS[:3], serves="chilled"),
        FluidPort("chilled", Role.SOURCE, LIQUIDS[:2], cools=True),
        FluidPort("cooling", Role.SOURCE, LIQUIDS[:2], serves="chilled"),
    )
    terms = (
        Term("cold", Kind.SERVICE),
        Term("drive", Kind.MEAN),
        Term("standing", Kind.LOSS),
        STORED,
        Term("solution_pump", Kind.PARASITIC),
    )
    derived = (PUMPING,)
    envelope = (
        Range("cooling", "kW", high="most_cooling", rating=True),
        Range("drive", "°C", high="hottest_drive", about="past which its solution may crystallise (assumed)"),
        Range("leaving cooling water", "°C", high=ZERO_CELSIUS + 55, about="the assumed reach of that equation"),
        Range(
            "cooling water",
            "°C",
            ZERO_CELSIUS + 15,
            ZERO_CELSIUS + 45,
            "the assumed reach of its characteristic equation",
        ),
    )
    product = "cold"
    size_units = ("W",)
    settable = ("chilled_temperature",)

    def rating(self) -> float:
        return self.parameters.rating or MACHINES[self.parameters.preset].capacity * 1e3

    def sizes(self) -> dict[str, float]:
        return {"W": self.rating()}

    def start(self) -> None:
        given, rating = self.parameters, self.rating()
        self.machine = machine = MACHINES[given.preset]
        self.scale = rating / machine.capacity
        self.most_cooling = rating * (given.maximum_load or machine.overload)
        self.hottest_drive = machine.hottest + ZERO_CELSIUS
        self.circuits = self.drive, self.cooling, self.chilled = [
            self.passage(n) for n in ("drive", "cooling", "chilled")
        ]
        thrust = (machine.capacity - machine.cooling_offset) / machine.cooling_slope
        heat = self.scale * (machine.drive_slope * thrust + machine.drive_offset)
        self.cut_out = given.cut_out_temperature or machine.cut_out + ZERO_CELSIUS
        typical = (self.cut_out + 10, ZERO_CELSIUS + 30, ZERO_CELSIUS + 10)
        self.specific = [c.fluid.heat_capacity(t) for c, t in zip(self.circuits, typical, strict=True)]
        self.streams = heat / RISES[0], (heat + rating) / RISES[1], rating / RISES[2]
        self.flows = [stream / specific for stream, specific in zip(self.streams, self.specific, strict=True)]
        self.cycling, self.pump = given.cycling_loss, given.electricity * rating
        self.warm, self.warmth = heat * given.start_up, 0.0
        self.ready = self.running = self.opening = self.opened = 0.0
        self.stored_cold = any(p.component.reports(Kind.STORED) for p in self.chilled.loop.passages if p.port.many)
        self.expected, self.sink = (0.0, 0.0), self.site.ambient

    def apply_settings(self) -> None:
        self.coldest = self.parameters.chilled_temperature

    def plan(self, passage: Passage, inlet: float) -> float:
        if passage is not self.chilled:
            if not self.chilled.flow:
                passage.wanted = 0.0
                return inlet
            place = 0 if passage is self.drive else 1
            passage.wanted = self._share_of_time() * self.flows[place]
            cooling, heat = self.expected
            return inlet + ((cooling + heat) / self.streams[1] if place else -heat / self.streams[0])
        available, supply = self.drive.loop.preview(self.drive, max(self.drive.expected, self.cut_out) - RISES[0])
        self.ready = taper(supply - self.cut_out, BAND)
        passage.wanted = 0.0
        self.drive.starved = inlet > self.coldest and not (self.ready and available)
        if not self.ready or not available or inlet <= self.coldest:
            return inlet
        most = min(self.streams[2] * (inlet - self.coldest), self.most_cooling)
        self.expected = cooling, _ = duties(self.machine, self.scale, (supply, self.sink, inlet), self.streams, most)
        # Rather than throttle at a poor COP, it cycles
        self.opening = taper(inlet - self.coldest - 1.0, 3.0)
        if self.running and self.site.horizon > HUNTING:
            self.opening += (1.0 - max(HUNTING / self.site.horizon, 0.5)) * (self.opened - self.opening)
        passage.wanted = self.ready * min(available / self.flows[0], 1.0) * self.opening * self.flows[2]
        return inlet - max(cooling / self.streams[2], 1.5)

    def _share_of_time(self) -> float:
        """For which it runs. With no store to wait on, that also makes good what cycling and standing lose."""
        share = min(self.chilled.flow / self.flows[2], 1.0)
        if share < TRICKLE or self.stored_cold or not self.expected[1]:
            return share
        standing = self.warm / COOL_DOWN / self.expected[1]
        return (share * (1.0 + self.cycling) + standing) / (1.0 + standing + share * self.cycling)

    def solve(self, duration: float) -> None:
        drive, cooling, chilled = self.circuits
        cold = heat = kept = self.running = 0.0
        if drive.flow and cooling.flow and chilled.flow and self.ready:
            running = self.running = self.ready if chilled.loop.fixed else self._share_of_time()
            passing = running if chilled.loop.fixed else min(chilled.flow / self.flows[2], 1.0)
            first, second, third = self.specific
            streams = drive.flow * first / running, cooling.flow * second / running, chilled.flow * third / passing
            inlets = drive.inlet_temperature, cooling.inlet_temperature, chilled.inlet_temperature
            most = min(streams[2] * max(inlets[2] - self.coldest, 0.0), self.most_cooling)
            cold, heat = duties(self.machine, self.scale, inlets, streams, most)
            warm = taper(inlets[0] - self.site.ambient, BAND)  # a drive colder than the air cannot warm it up
            cold, heat = warm * cold, warm * heat
            if heat:
                heat *= running
                kept = min((self.warm - self.warmth) / duration + self.warm * (1.0 - running) / COOL_DOWN, heat)
                cold *= running * (1.0 - kept / heat) / (1.0 + self.cycling * (1.0 - running))
                cold = min(cold, chilled.flow * third * max(inlets[2] - self.coldest, 0.0))
        self.cold, self.heat, self.kept = cold, heat, kept
        drive.leave(drive.h_in - heat / drive.flow if heat else drive.h_in)
        chilled.leave(chilled.h_in - cold / chilled.flow if cold else chilled.h_in)
        cooling.leave(cooling.h_in + (cold + heat - kept) / cooling.flow if heat else cooling.h_in)

    def commit(self, duration: float) -> tuple[float, ...]:
        cooled = (1.0 - self.running) * duration / COOL_DOWN
        end = (self.warmth + self.kept * duration) / (1.0 + cooled)
        lost = end * cooled if self.kept else self.warmth * -expm1(-cooled)
        self.warmth += self.kept * duration - lost
        self.opened = self.opening
        if self.running:
            self.sink = self.cooling.inlet_temperature
        elif self.sink > self.site.ambient:  # its cooler goes on cooling the water, so it may start again
            self.sink += (self.sink - self.site.ambient) * expm1(-duration / HUNTING)
        return self.cold, self.heat, lost / duration, self.warmth, self.running * self.pump

    def stored(self) -> float:
        return self.warmth

    def derive(self, steps: Steps) -> dict[str, FloatArray]:
        return {"pumping": sum((steps.pumping(circuit, CIRCUIT_DROP) for circuit in self.circuits), steps.zeros())}

    def exposure(self, steps: Steps) -> dict[str, FloatArray]:
        running = np.where(steps.term(self, "cold") > 0, 1.0, np.nan)
        return {
            "cooling": steps.term(self, "cold"),
            "drive": running * steps.inlet(self.drive),
            "leaving cooling water": running * steps.outlet(self.cooling),
            "cooling water": running * steps.inlet(self.cooling),
        }
