"""What absorption chillers share: three circuits, a thermostat, cycling and warming up."""

from functools import cached_property
from math import expm1
from typing import Any

import numpy as np

from plantsim.contract import (
    PUMPING,
    STORED,
    Component,
    ComponentParameters,
    Design,
    Duration,
    FluidPort,
    Fraction,
    Kind,
    Passage,
    Role,
    Steps,
    Term,
    parameter,
    taper,
)
from plantsim.materials.fluids import LIQUIDS
from plantsim.physics import ZERO_CELSIUS, FloatArray
from plantsim.physics.absorption import BAND, Machine, Tabulated, duties

HUNTING = 900.0  # s: over longer steps its thermostat is damped, or it would hunt against a tank
TRICKLE = 0.005  # of its chilled flow, for which it is not worth keeping warm
WARMED = 0.95  # of its warmth, from which it may be counted on
COOL_DOWN = 6 * 3600.0  # s, assumed
CIRCUIT_DROP = 40e3  # Pa, assumed


class AbsorberParameters(ComponentParameters):
    """A subclass has `rating`, `maximum_load`, `chilled_temperature` and `cut_out_temperature`, and gives `machine`."""

    start_up: Duration = parameter("15 min", about="Of rated drive heat, to warm it from cold", assumed=True, ge=0)
    cycling_loss: Fraction = parameter(
        "10 %", about="Extra drive heat as its share of running time falls to zero", assumed=True
    )
    electricity: Fraction = parameter("2 %", about="For its own pumps while it runs, of the rating", assumed=True)


class Absorber(Component):
    parameters: Any
    coldest: float
    cycling: float
    pump: float
    warm: float  # J that it holds when it is warm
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
    product = "cold"
    size_units = ("W",)
    settable = ("chilled_temperature",)

    @cached_property
    def machine(self) -> Machine | Tabulated:
        return self.parameters.machine()

    def rating(self) -> float:
        return self.parameters.rating or self.machine.capacity * 1e3

    def sizes(self) -> dict[str, float]:
        return {"W": self.rating()}

    def usual_chilled(self) -> float:
        """The temperature at which to take its chilled liquid's heat capacity."""
        return ZERO_CELSIUS + 10

    def design(self) -> Design:
        """The drive heat at its rating, from the coolest drive that gives that."""
        hot = ZERO_CELSIUS + self.machine.rated_inlet
        return Design(
            self.rating() / self.machine.capacity * self.machine.rated_drive, hot, hot - self.machine.rises[0]
        )

    def start(self) -> None:
        given, rating = self.parameters, self.rating()
        machine, self.rises = self.machine, self.machine.rises
        self.scale = rating / machine.capacity
        self.most_cooling = rating * (given.maximum_load or machine.overload)
        self.hottest_drive = machine.hottest + ZERO_CELSIUS
        self.circuits = self.drive, self.cooling, self.chilled = [
            self.passage(n) for n in ("drive", "cooling", "chilled")
        ]
        heat = self.scale * machine.rated_drive
        self.cut_out = given.cut_out_temperature or machine.cut_out + ZERO_CELSIUS
        typical = (self.cut_out + 10, ZERO_CELSIUS + 30, self.usual_chilled())
        self.specific = [c.fluid.heat_capacity(t) for c, t in zip(self.circuits, typical, strict=True)]
        self.streams = heat / self.rises[0], (heat + rating) / self.rises[1], rating / self.rises[2]
        self.flows = [stream / specific for stream, specific in zip(self.streams, self.specific, strict=True)]
        self.cycling, self.pump = given.cycling_loss, given.electricity * rating
        self.warm, self.warmth = heat * given.start_up, 0.0
        self.ready = self.running = self.opening = self.opened = 0.0
        self.stored_cold = any(p.component.reports(Kind.STORED) for p in self.chilled.loop.passages if p.port.many)
        hubs = (p.component for p in self.chilled.loop.passages if p.port.role is Role.HUB)
        self.backed = any(
            p.port.role is Role.BACKUP
            for hub in hubs
            for tap in hub.taps
            if not tap.loop.loads
            for p in tap.loop.passages
        )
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
        available, supply = self.drive.loop.preview(self.drive, max(self.drive.expected, self.cut_out) - self.rises[0])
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
        if self.backed and self.warmth < WARMED * self.warm:  # so that the backup holds the supply until it cools
            cooling = 0.0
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
