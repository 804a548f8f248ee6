"""A pit or a buried tank, with the ground around it."""

from math import pi
from typing import Annotated, Any, Self

import numpy as np
from pydantic import model_validator

from plantsim.cache import remembered
from plantsim.components.storage.profiles import Profiled
from plantsim.components.storage.tank import Tank
from plantsim.contract import (
    STORED,
    Conductivity,
    Count,
    FluidPort,
    Fraction,
    HeatTransferCoefficient,
    Kind,
    Length,
    Parameters,
    Quantity,
    Range,
    Ratio,
    Role,
    Steps,
    Temperature,
    Term,
    Volume,
    parameter,
)
from plantsim.physics import ZERO_CELSIUS, FloatArray, ground
from plantsim.physics import tank as physics

VolumetricCapacity = Annotated[float, Quantity("J/(m^3*K)", "a heat capacity per volume", "2.2 MJ/(m^3*K)")]
AGE = 10  # years for which the ground of the settled year has been warmed; assumed, for the middle of a plant's life


class Soil(Parameters):
    conductivity: Conductivity = parameter("1.5 W/mK", about="Of moist soil", assumed=True, gt=0)
    heat_capacity: VolumetricCapacity = parameter("2.2 MJ/(m^3*K)", about="Likewise", assumed=True, gt=0)
    temperature: Temperature | None = parameter(None, about="Undisturbed; by default the mean of the weather's air")


class PitStoreParameters(Profiled):
    volume: Volume = parameter(about="Of water", gt=0)
    depth: Length | None = parameter(None, about="By default 0.4 of the volume's cube root", assumed=True, gt=0)
    slope: Ratio = parameter(2, about="Of its sides, as run over rise; 0 is an upright tank", assumed=True, ge=0)
    layers: Count = parameter(20, about="Of equal volume", assumed=True, ge=1, le=200)
    lid: HeatTransferCoefficient = parameter("0.2 W/m2K", about="U-value of its cover", assumed=True, gt=0)
    wall: HeatTransferCoefficient = parameter(
        "100 W/m2K", about="U-value of its sides and floor, without the soil; a bare liner's", assumed=True, gt=0
    )
    soil: Soil = parameter({}, about="The ground around it")
    limit: Temperature | None = parameter(
        None, about="Past which nothing charges it: the most for a hot store, the least for a chilled one"
    )
    ports: dict[str, Fraction] = parameter(
        {}, about="Levels by name, as the share of its volume below them, for connections to NAME.PORT"
    )
    initial_temperature: Temperature | None = parameter(None, about="By default that of the soil")

    @property
    def span(self) -> float:
        return self.depth or float(0.4 * self.volume ** (1 / 3))

    @property
    def radii(self) -> tuple[float, float]:
        return ground.cone_radii(self.volume, self.span, self.slope)

    @model_validator(mode="after")
    def _has_a_floor(self) -> Self:
        if self.radii[1] <= 0.0:
            raise ValueError(f"its sides meet above its depth of {self.span:.3g} m. Lower its depth or its slope")
        return self

    def middles(self, cells: int) -> FloatArray:
        edges = ground.layer_depths(*self.radii, self.span, cells)
        return self.span - (edges[1:] + edges[:-1]) / 2


class PitStore(Tank):
    """A stratified store of water that is dug into the ground: a pit with sloping sides, or an upright tank.

    Its water behaves as a tank's. Its lid lies level with the ground and loses heat to the air. Its sides and floor
    warm the soil, which gives some of that back when the water is cold. The first year starts with undisturbed soil.
    In the settled year, the soil has been warmed by ten years like it.

        lid loss = U A (T_top − T_air)
        ρc ∂T/∂t = k ∇²T in the soil, in radius and depth

    Limits: it is round, the soil is uniform, and no groundwater flows, which can multiply the loss. Its inlets stir
    nothing beyond their own layer. The soil's heat counts as lost, and not as stored.
    """

    type_name = "pit_store"
    example = {"volume": "200 m^3"}
    Parameters = PitStoreParameters  # type: ignore[assignment]
    parameters: Any
    ports = (FluidPort("fluid", Role.HUB, ("water",)),)
    terms = (
        Term("lid", Kind.LOSS),
        Term("ground", Kind.LOSS),
        STORED,
        Term("top", Kind.STATE, "c"),
        Term("bottom", Kind.STATE, "c"),
    )
    envelope = (
        Range("temperature", "°C", high="boiling_point", about="where unpressurised water boils at this site"),
        Range("wall", "°C", high=ZERO_CELSIUS + 95, about="assumed, the most that a plastic liner stands"),
    )

    def _pressure(self) -> float | None:
        return None

    def enclose(self) -> float:
        given, soil = self.parameters, self.parameters.soil
        (top, bottom), depth = given.radii, given.span
        radii = top - (top - bottom) * (np.arange(ground.ROWS) + 0.5) / ground.ROWS
        edges = ground.layer_depths(top, bottom, depth, given.layers)
        inputs = radii, edges, soil.conductivity, soil.heat_capacity, 1 / given.wall, 1 / given.lid
        self.modes = ground.Modes(*remembered(("ground", *inputs), lambda: ground.ground_modes(*inputs)))
        self.lid = pi * top**2 * given.lid
        self.undisturbed: float = soil.temperature or float(self.site.weather.temperature.mean())
        self.soil, self.soil_at_first = np.zeros(len(self.modes.rates)), np.zeros(len(self.modes.rates))
        self.around = np.zeros(given.layers + 1)
        self.elapsed = self.faded_for = self.soil_entropy = 0.0
        return self.undisturbed

    def longest_step(self) -> float:
        """A layer's loss is held for the step, so it may not cool far in one."""
        conductance = self.lid + self.modes.conductances[:-1].max()
        cooling = 0.5 * self.supply_mass * self.fluid.heat_capacity(self.ends[0]) / conductance
        return min(super().longest_step(), self.not_under_a_minute(cooling))

    def commit(self, duration: float) -> tuple[float, ...]:
        if self.flowing:
            self._flush(duration)
        row, air, around = physics.FLUSHED if self.flowing else physics.NOW, self.site.ambient, self.around
        physics.midway_temperatures(self.state, row, self.table, around)
        around[-1] = air
        if duration != self.faded_for:
            self.faded_for, self.left = duration, ground.fading(self.modes.rates, duration)
        heat = ground.conduct(self.soil, *self.modes, self.left, around - self.undisturbed)[:-1]
        # Soil that gives heat back, or takes it from water colder than the air, is not at the air's temperature
        touched = around[:-1] - heat / self.modes.conductances[:-1]
        self.soil_entropy += float(np.maximum(heat / touched - heat / air, 0.0).sum()) * duration
        lid, into_soil = self.lid * float(around[0] - air), float(heat.sum())
        heat[0] += lid
        physics.take_heat(self.state[row], heat, duration / self.supply_mass)
        self._stand(row, 0.0, air, duration)
        self.entropy += self.soil_entropy
        self.elapsed += duration
        return lid, into_soil, self.energy, *self.ends

    def hasten(self) -> float:
        period, self.elapsed = self.elapsed, 0.0
        if period < self.site.end:  # the repeat rejoined the year before, whose soil was settled
            return 0.0
        rates, before = self.modes.rates, self.soil_at_first
        self.soil = ground.after_repeats(rates, before, self.soil, period, max(AGE * 365 * 86400 / period, 1.0))
        self.soil_at_first = self.soil.copy()
        lasting = (self.soil - before) * ground.fading(rates, period)[1] * period
        return abs(float(lasting @ self.modes.coupling[:, :-1].sum(axis=1)))

    def sink_temperature(self, steps: Steps) -> None:
        return None
