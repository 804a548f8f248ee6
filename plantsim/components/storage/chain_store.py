"""What stores share whose solid is resolved in depth as well as along the flow."""

from typing import Any

import numpy as np

from plantsim.components.storage.media import enthalpy_of
from plantsim.components.storage.thermocline import TURNOVER, Thermocline, ThermoclineParameters
from plantsim.components.support.insulation import Insulation
from plantsim.components.support.sizing import working_temperature
from plantsim.contract import COLD, HOT, PUMPING, STORED, Count, HeatTransferCoefficient, Kind, Steps, Term, parameter
from plantsim.physics import FloatArray
from plantsim.physics import chains as physics
from plantsim.physics.tables import DENSITY, HEAT_CAPACITY

SWING = 60.0  # K, the least over which latent heat is spread to judge how fast the front moves


class ChainStoreParameters(ThermoclineParameters):
    insulation: Insulation | None = parameter({"thickness": "200 mm"}, about="All round; null for no loss")
    heat_transfer_coefficient: HeatTransferCoefficient | None = parameter(
        None, about="From fluid to solid, in place of the correlation's", gt=0
    )
    cells: Count = parameter(20, about="Along the flow", ge=1, le=500)


class ChainStore(Thermocline):
    """A subclass gives `build`, `film` and `pressure_drop`."""

    parameters: Any
    resolution = "cells"
    terms = (
        Term("wall", Kind.LOSS),
        STORED,
        Term("melted", Kind.STATE, "pct"),
        Term("mean", Kind.STATE, "c"),
        Term("hot_end", Kind.STATE, "c"),
        Term("cold_end", Kind.STATE, "c"),
        Term("net_flow", Kind.MEAN, "kg_s"),
    )
    derived = (PUMPING,)

    length: float  # m along the flow
    surface: float  # m² of one cell, between fluid and solid
    hold_up: float  # m³ of fluid in one cell

    def build(self) -> FloatArray:
        """Set the attributes above, and return one cell's chain without its fluid."""
        raise NotImplementedError

    def film(self, flow: float) -> float:
        """W/(m² K)."""
        raise NotImplementedError

    def pressure_drop(self, flow: FloatArray, temperature: FloatArray) -> FloatArray:
        raise NotImplementedError

    def temperature_limit(self) -> float | None:
        return self.parameters.material.limit if self.sign > 0 else None

    def hottest(self) -> float:
        """Of the set points in its loops."""
        working = [t for tap in self.taps for p in tap.loop.passages for t in p.component.set_points(p.port).values()]
        return max(working, default=self.site.ambient)

    def leak(self, area: float) -> float:
        """W/K from one cell, for the store's whole outer area."""
        insulation = self.parameters.insulation
        if insulation is None:
            return 0.0
        mean = 0.5 * (self.hottest() + self.site.ambient)
        return float(area / (insulation.thickness / insulation.conductivity_at(mean) + 0.1) / self.parts)

    def start(self) -> None:
        given, table = self.parameters, self.fluid.table
        self.parts, self.medium = given.cells, given.material.medium()
        initial = self.begin_at()
        self.chain = chain = self.build()
        working = np.array(working_temperature(self.taps) or np.median(table[:, 0]))
        chain[physics.MASS, 0] = self.hold_up * self.fluid.properties(DENSITY, working)
        self.material_limit, self.insulation_limit = given.material.limit, given.insulation and given.insulation.limit
        self.mass, capacity = self.parts * chain[physics.MASS, 1:].sum(), self.medium[physics.SOLID_CAPACITY]
        melts = self.medium[physics.MELTED] < 1e20
        if melts:
            self.liquidus = physics.temperature_of(self.medium, self.medium[physics.MELTED] * (self.sign > 0))
        spread = capacity + melts * self.medium[physics.MELTED] / max(
            SWING, 0.35 * (self.hottest() - self.site.ambient)
        )
        self.turnover = TURNOVER * (
            self.mass * spread / np.median(table[:, HEAT_CAPACITY]) + self.parts * chain[physics.MASS, 0]
        )
        depth = (1 / chain[physics.NEAR, 1:] + 1 / chain[physics.FAR, 1:])[: chain.shape[1] // 3].sum()
        self.longest = max(0.004 * self.mass / self.parts * capacity * depth / self.medium[physics.SOLID_K], 5.0)
        self.cells = np.empty((2, self.parts, chain.shape[1]))
        self.cells[:] = [[enthalpy_of(self.medium, temperature)] for temperature in initial]
        self.cells[:, :, 0] = [self.fluid.enthalpy(temperature) for temperature in initial]
        self.means = np.zeros(self.parts)
        self.energy = physics.settle(self.medium, chain, self.cells, self.means)[0]
        self.tried: float | None = None
        self.returned = self.empty
        self.lag = 0.0  # K by which its last supply fell short of the surface that it left

    def temperatures(self) -> tuple[float, float]:
        near, lag = self.hot if self.sign > 0 else self.cold, self.lag
        if lag:  # a draw leaves no further from it than it entered
            lag = min(lag, max(self.sign * (near - self.returned), 0.0))
        return (near - lag, self.cold) if self.sign > 0 else (self.hot, near + lag)

    def cell(self, place: int) -> float:
        return self.means.item(place)

    def heat_between(self, low: float, high: float) -> float:
        return float(self.mass * (enthalpy_of(self.medium, high) - enthalpy_of(self.medium, low)))

    def through(self, enthalpy: float, duration: float) -> float:
        if enthalpy != self.tried:
            if self.tried is None:
                self.conductance = self.surface * (
                    self.parameters.heat_transfer_coefficient or self.film(abs(self.net))
                )
            self.tried, drive = enthalpy, (self.net, enthalpy, self.conductance, self.site.ambient)
            self.h_out, self.loss = physics.advance(
                self.medium, self.chain, self.fluid.table, self.cells, drive, duration, self.longest
            )
        return self.h_out

    def commit(self, duration: float) -> tuple[float, ...]:
        if self.site.now >= self.snapshots.due:
            self.snapshots.take(self.means)
        enthalpy = self.entering(HOT if self.net > 0.0 else COLD) if self.net else 0.0
        self.through(enthalpy, duration)
        self.note_return(enthalpy, duration)
        self.tried = None
        if self.net * self.sign < 0.0:
            supplied, self.returned = self.fluid.temperature(self.h_out), self.fluid.temperature(enthalpy)
            self.lag = max(self.hot - supplied if self.sign > 0 else supplied - self.cold, 0.0)
        else:
            self.lag *= 0.5 ** (duration / 1800.0)
        self.energy, melted, self.mean, self.hot, self.cold = physics.settle(
            self.medium, self.chain, self.cells, self.means
        )
        self.entropy = physics.held_entropy(
            self.medium, self.chain, self.fluid.table, self.fluid.entropy_rows, self.cells
        )
        return self.loss, self.energy, melted, self.mean, self.hot, self.cold, self.net

    def stored(self) -> float:
        return self.energy

    def details(self) -> dict[str, dict[str, FloatArray]]:
        return self.snapshots.profile(self.length)

    def derive(self, steps: Steps) -> dict[str, FloatArray]:
        net = steps.term(self, "net_flow")
        return {"pumping": self.pumping(steps, self.pressure_drop(np.abs(net), steps.term(self, "mean")))}
