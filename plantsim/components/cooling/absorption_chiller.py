"""The vapour absorption machine."""

from functools import cached_property
from math import expm1
from typing import Literal, Self

import numpy as np
from pydantic import model_validator

from plantsim.components.support.rows import FileOrRows, Row
from plantsim.contract import (
    PUMPING,
    STORED,
    Component,
    ComponentParameters,
    Duration,
    FluidPort,
    Fraction,
    Kind,
    Parameters,
    Passage,
    Power,
    Range,
    Ratio,
    Role,
    Steps,
    Temperature,
    TemperatureDifference,
    Term,
    parameter,
    taper,
)
from plantsim.materials.fluids import LIQUIDS
from plantsim.physics import ZERO_CELSIUS, FloatArray
from plantsim.physics.absorption import BAND, BEST_COP, MACHINES, RISES, Machine, Tabulated, duties, tabulate

HUNTING = 900.0  # s: over longer steps its thermostat is damped, or it would hunt against a tank
TRICKLE = 0.005  # of its chilled flow, for which it is not worth keeping warm
COOL_DOWN = 6 * 3600.0  # s, assumed
CIRCUIT_DROP = 40e3  # Pa, assumed


class Duty(Row):
    described_as = "a list of rows with cooling_inlet, drive_inlet, cold and drive"
    columns = {"cooling_inlet_c": (0, 60), "drive_inlet_c": (40, 250), "cold_kw": (0, np.inf), "drive_kw": (0, np.inf)}

    cooling_inlet: Temperature = parameter(about="Of the cooling water", ge=ZERO_CELSIUS, le=ZERO_CELSIUS + 60)
    drive_inlet: Temperature = parameter(about="Of the hot water", ge=ZERO_CELSIUS + 40, le=ZERO_CELSIUS + 250)
    cold: Power = parameter(about="That it gives", ge=0)
    drive: Power = parameter(about="The heat that it takes", ge=0)


class TableConditions(Parameters):
    rating: Power | None = parameter(None, about="Of the machine in the table; by default its most cold", gt=0)
    chilled_outlet: Temperature = parameter(
        "7 degC", about="In all its rows", assumed=True, ge=ZERO_CELSIUS, le=ZERO_CELSIUS + 25
    )
    drive_drop: TemperatureDifference = parameter(
        f"{RISES[0]} K", about="At that rating, which sets the flow", assumed=True, ge=1, le=40
    )
    cooling_rise: TemperatureDifference = parameter(f"{RISES[1]} K", about="Likewise", assumed=True, ge=1, le=20)
    chilled_drop: TemperatureDifference = parameter(f"{RISES[2]} K", about="Likewise", assumed=True, ge=1, le=20)


class AbsorptionChillerParameters(ComponentParameters):
    preset: Literal["yazaki_wfc_sc5", "voltas_5tr", "kuehn", "rotartica", "safarik", "broad_double_effect"] | None = (
        parameter(
            None,
            about="Whose machine it follows; with no `table`, by default the first. The first two are calibrations",
        )
    )
    table: FileOrRows[Duty] | None = parameter(
        None,
        about="A maker's figures, in place of a preset. A file has `cooling_inlet_c`, `drive_inlet_c`, `cold_kw` and "
        "`drive_kw`. It needs two cooling temperatures or more, each with two drive temperatures or more",
    )
    table_conditions: TableConditions | None = parameter(None, about="At which `table` holds")
    rating: Power | None = parameter(
        None, about="Of cooling, to which the preset or table is scaled; by default its own", gt=0
    )
    maximum_load: Ratio | None = parameter(
        None,
        about="The most cooling, of the rating; by default a table's most, 170 % for kuehn, and else 130 %",
        assumed=True,
        ge=1,
        le=2,
    )
    chilled_temperature: Temperature = parameter(
        "6 degC", about="It throttles rather than go below this", assumed=True, ge=ZERO_CELSIUS + 3
    )
    cut_out_temperature: Temperature | None = parameter(
        None, about="Of the drive; by default the preset's, or 3 K under a table's coolest", assumed=True
    )
    start_up: Duration = parameter("15 min", about="Of rated drive heat, to warm it from cold", assumed=True, ge=0)
    cycling_loss: Fraction = parameter(
        "10 %", about="Extra drive heat as its share of running time falls to zero", assumed=True
    )
    electricity: Fraction = parameter("2 %", about="For its own pumps while it runs, of the rating", assumed=True)

    @model_validator(mode="after")
    def _table_is_usable(self) -> Self:
        if self.table is None:
            if self.table_conditions:
                raise ValueError("table_conditions is for a table, and none is given")
            return self
        if self.preset:
            raise ValueError("give either preset or table")
        rows = self.rows()
        for cooling, drive, cold, heat in rows:
            where = f"at {drive:g} °C of drive and {cooling:g} °C of cooling water"
            if not 0 < cold <= BEST_COP * heat or drive <= cooling:
                raise ValueError(
                    f"table: no machine makes {cold:g} kW of cold from {heat:g} kW {where}. Correct or drop it"
                )
            if (rows[:, :2] == (cooling, drive)).all(axis=1).sum() > 1:
                raise ValueError(f"table: there are several rows {where}. Keep one")
        counts = np.unique(rows[:, 0], return_counts=True)[1]
        if len(counts) < 2 or counts.min() < 2:
            raise ValueError("table: give two cooling temperatures or more, each with two drive temperatures or more")
        return self

    def rows(self) -> FloatArray:
        """Of its table, in °C and kW."""
        return np.round((Duty.read(self.table or ()) - [ZERO_CELSIUS, ZERO_CELSIUS, 0, 0]) / [1, 1, 1e3, 1e3], 9)

    def machine(self) -> Machine | Tabulated:
        if self.table is None:
            return MACHINES[self.preset or "yazaki_wfc_sc5"]
        at = self.table_conditions or TableConditions()
        rises = at.drive_drop, at.cooling_rise, at.chilled_drop
        return tabulate(self.rows(), at.chilled_outlet - ZERO_CELSIUS, at.rating and at.rating / 1e3, rises)


class AbsorptionChiller(Component):
    """A lithium bromide chiller, whose capacity and COP follow its drive, cooling and chilled water.

    It follows a maker's table or a characteristic equation, and never passes its maximum load or the reversible COP.
    The default is a calibration: it interpolates in Yazaki's table for the WFC-SC5, which has drives of 70 to 95 °C and
    cooling water of 27 to 32 °C. At part load it cycles, and its three flows are the means over that. From cold, it
    warms up before it cools.

        ΔΔt = t_drive − a t_cooling + e t_chilled, in mean °C (Kühn and Ziegler)
        cold = s ΔΔt + r, and drive heat = s' ΔΔt + r'
        in a table, 1 K warmer chilled water counts as 0.72 K cooler cooling water (assumed)

    Limits: the lines are fits, and hold near the temperatures at which each machine was tested. Past a table's edges it
    keeps the edge's COP, never passes the table's most cold, and gains nothing from a hotter drive. It does not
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
        Range("drive inlet", "°C", high="table_hottest", about="where the given table ends"),
        Range("cooling inlet", "°C", "table_coolest", "table_warmest", "where the given table ends"),
    )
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

    def start(self) -> None:
        given, rating = self.parameters, self.rating()
        machine, self.rises = self.machine, self.machine.rises
        self.table_coolest = self.table_warmest = self.table_hottest = None
        if given.table:
            inlets = Duty.read(given.table)[:, :2]
            self.table_coolest, (self.table_warmest, self.table_hottest) = inlets[:, 0].min(), inlets.max(axis=0)
        self.scale = rating / machine.capacity
        self.most_cooling = rating * (given.maximum_load or machine.overload)
        self.hottest_drive = machine.hottest + ZERO_CELSIUS
        self.circuits = self.drive, self.cooling, self.chilled = [
            self.passage(n) for n in ("drive", "cooling", "chilled")
        ]
        heat = self.scale * machine.rated_drive
        self.cut_out = given.cut_out_temperature or machine.cut_out + ZERO_CELSIUS
        typical = (self.cut_out + 10, ZERO_CELSIUS + 30, ZERO_CELSIUS + 10)
        self.specific = [c.fluid.heat_capacity(t) for c, t in zip(self.circuits, typical, strict=True)]
        self.streams = heat / self.rises[0], (heat + rating) / self.rises[1], rating / self.rises[2]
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
            "drive inlet": running * steps.inlet(self.drive),
            "cooling inlet": running * steps.inlet(self.cooling),
            "leaving cooling water": running * steps.outlet(self.cooling),
            "cooling water": running * steps.inlet(self.cooling),
        }
