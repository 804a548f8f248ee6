"""A stratified tank of hot or chilled liquid."""

from math import inf, pi

import numpy as np

from plantsim.components.support.insulation import Insulation
from plantsim.contract import (
    COLD,
    HOT,
    STORED,
    ComponentParameters,
    Conductance,
    Count,
    FluidPort,
    Hub,
    Kind,
    Length,
    Role,
    Temperature,
    Term,
    Volume,
    parameter,
    taper,
)
from plantsim.materials.fluids import LIQUIDS, LiquidName
from plantsim.physics import ZERO_CELSIUS
from plantsim.physics import tank as physics
from plantsim.physics.tables import CONDUCTIVITY, DENSITY

BAND = 8.0  # K over which charging tapers off at the tank's limit
DRIFT = 3.0  # K by which its mean may move in one step
TURNOVER = 0.1  # of the tank, that may always pass through in one step


class TankParameters(ComponentParameters):
    volume: Volume = parameter(about="Of liquid", gt=0)
    height: Length | None = parameter(None, about="By default twice the diameter", assumed=True, gt=0)
    fluid: LiquidName | None = parameter(None, about="By default that of its loops, or else water")
    layers: Count = parameter(10, about="Of equal size; 1 is a mixed tank", assumed=True, ge=1, le=200)
    insulation: Insulation = parameter({"material": "polyurethane", "thickness": "50 mm"}, about="All round")
    conductance: Conductance | None = parameter(
        None, about="UA to its surroundings, in place of the insulation's", ge=0
    )
    surroundings: Temperature | None = parameter(None, about="Indoors; by default the weather's air")
    limit: Temperature | None = parameter(
        None, about="At which charging stops: the most for a hot tank, the least for a chilled one"
    )
    initial_temperature: Temperature | None = parameter(None, about="By default that of its surroundings")


class Tank(Hub):
    """A stratified tank. It is chilled if a chiller or a cooling load is among its loops, and else hot.

    Flows enter its top and bottom layers, and warmer liquid rises at once.

        m dh/dt = Σ flow (h_entering − h) + k A / Δz (T_above − 2 T + T_below) − UA (T − T_surroundings), in each layer

    Limits: it has no internal coil (use a heat_exchanger), and its inlets stir nothing beyond their own layer.
    """

    type_name = "tank"
    example = {"volume": "4 m^3"}
    Parameters = TankParameters
    parameters: TankParameters
    ports = (FluidPort("fluid", Role.HUB, LIQUIDS),)
    terms = (Term("wall", Kind.LOSS), STORED, Term("top", Kind.STATE, "c"), Term("bottom", Kind.STATE, "c"))
    size_units = ("m^3",)

    def set_points(self, port: FluidPort) -> dict[str, float]:
        return {name: value for name in ("limit", "initial_temperature") if (value := getattr(self.parameters, name))}

    def sizes(self) -> dict[str, float]:
        return {"m^3": self.parameters.volume}

    def start(self) -> None:
        given, fluid = self.parameters, self.fluid
        self.surroundings, self.table = given.surroundings, fluid.table
        initial = given.initial_temperature or max(given.surroundings or self.site.ambient, fluid.lowest + 1)
        typical = np.array(max(ZERO_CELSIUS + (50 if self.sign > 0 else 10), fluid.lowest + 50 * (fluid.lowest > 280)))
        self.mass = given.volume * float(fluid.properties(DENSITY, typical))
        height = given.height or (16 * given.volume / pi) ** (1 / 3)
        section = given.volume / height
        area = 2 * section + height * (4 * pi * section) ** 0.5
        through_wall = area / (given.insulation.thickness / given.insulation.conductivity_at(float(typical)) + 0.1)
        self.wall = (through_wall if given.conductance is None else given.conductance) / given.layers
        self.between = float(fluid.properties(CONDUCTIVITY, typical)) * section * given.layers / height
        self.layer_mass = self.mass / given.layers
        self.state = np.full((2, given.layers), fluid.enthalpy(initial))
        self.ends, self.energy = (initial, initial), self.mass * fluid.enthalpy(initial)
        self.limit = given.limit or (fluid.highest if self.sign > 0 else fluid.lowest)
        self.tried: tuple[float, float] | None = None

    def temperatures(self) -> tuple[float, float]:
        return self.ends

    def room(self, temperature: float) -> float:
        near, far = self.ends if self.sign > 0 else self.ends[::-1]
        watched = near if self.sign * (temperature - self.limit) > 0.5 else far  # a milder source may fill it all
        return min(taper(self.sign * (self.limit - watched), BAND), taper(self.sign * (temperature - far), 1.5))

    def longest_step(self) -> float:
        gain = spread = 0.0
        for tap in self.taps:
            if tap.flow:
                change = tap.expected - self.ends[tap.leaves]
                gain += tap.flow * change
                spread = max(spread, abs(change))
        if not spread:
            return inf
        spread = max(spread, self.ends[HOT] - self.ends[COLD])
        front = abs(self.net) / max(TURNOVER, 2.0 * DRIFT / spread)
        rate = max(abs(gain) / max(DRIFT, TURNOVER * spread), front)
        return self.not_under_a_minute(self.mass / rate) if rate else inf

    def supply(self, end: int, duration: float) -> None:
        top, bottom = self.inflow
        if top or bottom:
            entering = (self.entering(HOT) if top else 0.0, self.entering(COLD) if bottom else 0.0)
            if entering != self.tried:
                self._flush(entering, duration)
            enthalpy = self.outlets[end]
        else:
            enthalpy = self.fluid.enthalpy(self.ends[end])
        for tap in self.leaving[end]:
            tap.leave(enthalpy)

    def _flush(self, entering: tuple[float, float], duration: float) -> None:
        top, bottom = self.tried = entering
        inflow = self.inflow
        self.outlets = physics.flush(
            self.state, self.layer_mass, inflow[HOT], top, inflow[COLD], bottom, self.net, duration
        )

    def commit(self, duration: float) -> tuple[float, ...]:
        top, bottom = self.inflow
        if top or bottom:
            entering = (self.entering(HOT) if top else 0.0, self.entering(COLD) if bottom else 0.0)
            if entering != self.tried:
                self._flush(entering, duration)
        row, self.tried = 1 if top or bottom else 0, None
        ambient = self.surroundings or self.site.ambient
        loss, self.energy, top, bottom = physics.stand(
            self.state, row, self.table, self.layer_mass, self.wall, self.between, ambient, duration
        )
        self.ends = top, bottom
        return loss, self.energy, top, bottom

    def stored(self) -> float:
        return self.energy
