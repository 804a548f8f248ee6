"""A stratified tank of hot or chilled liquid."""

from math import inf, nan, pi
from typing import ClassVar

import numpy as np

from plantsim.components.storage.profiles import Profiled
from plantsim.components.support.insulation import Insulation
from plantsim.components.support.sizing import working_temperature
from plantsim.contract import (
    COLD,
    HOT,
    STORED,
    USABLE,
    AbsolutePressure,
    Conductance,
    Count,
    FluidPort,
    Fraction,
    Hub,
    Kind,
    Length,
    Passage,
    Range,
    Role,
    Seen,
    Steps,
    Storage,
    Temperature,
    Term,
    Volume,
    parameter,
    taper,
)
from plantsim.materials.fluids import LIQUIDS, LiquidName
from plantsim.materials.steam import isobar
from plantsim.physics import ZERO_CELSIUS, FloatArray
from plantsim.physics import tank as physics
from plantsim.physics.psychrometrics import boiling_point
from plantsim.physics.tables import CONDUCTIVITY, DENSITY

BAND = 8.0  # K over which charging tapers off at the tank's limit
DRIFT = 3.0  # K by which its mean may move in one step
UNFILLED = 0.05  # of it, that a plan does not count on filling; assumed
OUTER_FILM = 0.1  # m² K/W, assumed
TURNOVER = 0.1  # of the tank, that may always pass through in one step
HELD_TURNOVER = 0.2  # the most, where a backup keeps it chilled


def _numbers(row: FloatArray) -> "memoryview[float]":
    """Single numbers are read and written several times faster through this."""
    return row.data.cast("B").cast("d")


class TankParameters(Profiled):
    volume: Volume = parameter(about="Of liquid", gt=0)
    height: Length | None = parameter(None, about="By default twice the diameter", assumed=True, gt=0)
    fluid: LiquidName | None = parameter(None, about="By default that of its loops, or else water")
    layers: Count = parameter(10, about="Of equal size; 1 is a mixed tank", assumed=True, ge=1, le=200)
    insulation: Insulation = parameter({"material": "polyurethane", "thickness": "50 mm"}, about="All round")
    conductance: Conductance | None = parameter(
        None, about="UA to its surroundings, in place of the insulation's", ge=0
    )
    surroundings: Temperature | None = parameter(None, about="Indoors; by default the weather's air")
    pressure: AbsolutePressure | None = parameter(
        None,
        about="Of a closed tank of water, which sets where it warns of boiling; by default the air's",
        ge=1e5,
        le=200e5,
    )
    limit: Temperature | None = parameter(
        None, about="Past which nothing charges it: the most for a hot tank, the least for a chilled one"
    )
    ports: dict[str, Fraction] = parameter({}, about="Heights from the bottom by name, for connections to NAME.PORT")
    initial_temperature: Temperature | None = parameter(None, about="By default that of its surroundings")

    @property
    def span(self) -> float:
        return self.height or float((16 * self.volume / pi) ** (1 / 3))


class Tank(Hub):
    """A stratified tank. It is chilled if a chiller or a cooling load is among its loops, and else hot.

    Flows enter and leave its top and bottom layers, or those of its `ports`, and warmer liquid rises at once.
    Where a backup keeps the top hot, a cooler charge enters at the first layer that is no hotter than it.

        m dh/dt = Σ flow (h_entering − h) + k A / Δz (T_above − 2 T + T_below) − UA (T − T_surroundings), in each layer

    Limits: it holds the mass that fills it at the hottest set point of its loops. Its inlets stir nothing beyond
    their own layer. A heater or a heat_exchanger may sit `inside` it.
    """

    type_name = "tank"
    example = {"volume": "4 m^3"}
    Parameters = TankParameters
    parameters: TankParameters
    ports = (FluidPort("fluid", Role.HUB, LIQUIDS),)
    terms: ClassVar[tuple[Term, ...]] = (
        Term("wall", Kind.LOSS),
        STORED,
        Term("top", Kind.STATE, "c"),
        Term("bottom", Kind.STATE, "c"),
    )
    size_units = ("m^3",)
    settable = ("limit",)
    wall = 0.0  # W/K of each layer, where that is all of its loss
    is_junction, follows_entropy = False, True
    envelope = (
        Range("temperature", "°C", high="boiling_point", about="where water boils at its pressure"),
        Range("wall", "°C", high="insulation_limit", about="the most that its insulation stands"),
    )

    def set_points(self, port: FluidPort) -> dict[str, float]:
        own = {name: value for name in ("limit", "initial_temperature") if (value := getattr(self.parameters, name))}
        return own | self.parameters.profile_extremes()

    def sizes(self) -> dict[str, float]:
        return {"m^3": self.parameters.volume}

    def port_heights(self) -> dict[str, float]:
        return self.parameters.ports

    def temperature_limit(self) -> float | None:
        return self.parameters.limit

    def _pressure(self) -> float | None:
        return self.parameters.pressure

    def start(self) -> None:
        given, fluid = self.parameters, self.fluid
        closed, air = self._pressure(), float(self.site.weather.pressure.mean())
        self.boiling_point = None if fluid.name != "water" else isobar(closed).boiling if closed else boiling_point(air)
        self.table, around = fluid.table, self.enclose()
        uniform = given.initial_temperature or max(around, fluid.lowest + 1)
        initial = given.starting_temperatures(given.layers, uniform)
        usual = max(ZERO_CELSIUS + (50 if self.sign > 0 else 10), fluid.lowest + 50 * (fluid.lowest > 280))
        typical = np.array(working_temperature(self.taps) or usual)
        self.mass = given.volume * float(fluid.properties(DENSITY, typical))
        height = given.span
        section = given.volume / height
        self.between = float(fluid.properties(CONDUCTIVITY, typical)) * section * given.layers / height
        self.fluid_mass, self.supply_mass = self.mass, self.mass / given.layers
        self.state = np.zeros((physics.ROWS, given.layers))
        # Liquid that starts warmer than that above it rises at once
        enthalpies = np.array([fluid.enthalpy(temperature) for temperature in initial])
        physics.let_rise(enthalpies)
        if enthalpies[0] != fluid.enthalpy(initial[0]) or enthalpies[-1] != fluid.enthalpy(initial[-1]):
            initial = [fluid.temperature(float(enthalpy)) for enthalpy in enthalpies]
        self.state[: physics.FLUSHED + 1] = enthalpies
        self.ends, self.energy = (initial[0], initial[-1]), self.mass * float(self.state[physics.NOW].mean())
        # Each loop, and the layers at which it enters and leaves
        self.ways = {
            tap: (self._layer(tap.heights[0], tap.enters), self._layer(tap.heights[1], tap.leaves)) for tap in self.taps
        }
        self.outlets = [[(tap, self.ways[tap][1]) for tap in taps] for taps in self.leaving]
        self.flowing: list[Passage] = []
        self.kept = any(p.port.role is Role.BACKUP for tap in self.taps for p in tap.loop.passages)
        roles = ({p.port.role for p in tap.loop.passages} for tap in self.taps)
        self.held_cold = self.sign < 0 and any(Role.BACKUP in own and Role.LOAD not in own for own in roles)
        self.flow_array = np.zeros(4 * len(self.taps))
        self.flows = _numbers(self.flow_array)
        self.now, self.passing = _numbers(self.state[physics.NOW]), _numbers(self.state[physics.LEAVING])

    def enclose(self) -> float:
        """Work out its walls, and return the temperature around them at the start."""
        given = self.parameters
        section = given.volume / given.span
        area = 2 * section + given.span * (4 * pi * section) ** 0.5
        self.area, self.wall = area / given.layers, (given.conductance or 0.0) / given.layers
        self.insulant = given.insulation.coefficients if given.conductance is None else None
        self.insulation_limit = given.insulation.limit if given.conductance is None else None
        self.thickness, self.surroundings = given.insulation.thickness, given.surroundings
        return given.surroundings or self.site.ambient

    def _layer(self, height: float | None, end: int) -> int:
        count = self.parameters.layers
        return (count - 1) * end if height is None else max(count - 1 - int(height * count + 1e-9), 0)

    def apply_settings(self) -> None:
        self.limit = self.parameters.limit or (self.taps[0].loop.hottest if self.sign > 0 else self.fluid.lowest)

    def storage(self, seen: Seen) -> Storage:
        supply = (min if self.sign > 0 else max)(seen.supply, self.limit)
        swing = self.swing(seen._replace(supply=supply))
        empty = self.sign * self.mass * self.fluid.enthalpy(supply) - USABLE * swing
        loss = self.wall * self.parameters.layers / (self.mass * self.fluid.heat_capacity(supply))
        return Storage(self.sign * self.energy - empty, (USABLE - UNFILLED) * swing, max(loss, 1e-8))

    def temperatures(self) -> tuple[float, float]:
        return self.ends

    def outlet_of(self, tap: Passage) -> float:
        if tap.heights[1] is None:
            return self.ends[tap.leaves]
        return self.fluid.temperature(self.now[self.ways[tap][1]])

    def beneath(self, mass: float) -> float:
        last, turnover = self.parameters.layers - 1, self._turnover(self.ends[HOT] - self.ends[COLD])
        depth = min(1.0 + min(mass, turnover * self.mass) / self.supply_mass, last)
        layers = [(k if self.sign > 0 else last - k) for k in (int(depth), min(int(depth) + 1, last))]
        upper, lower = (self.now[layer] for layer in layers)
        return self.fluid.temperature(upper + depth % 1.0 * (lower - upper))

    def _turnover(self, spread: float) -> float:
        share = 2.0 * DRIFT / spread if spread > DRIFT else 2.0
        return share if share > TURNOVER else TURNOVER

    def room(self, temperature: float, ends: tuple[float, float] | None = None) -> float:
        near, far = ends or self.ends if self.sign > 0 else (ends or self.ends)[::-1]
        watched = near if self.sign * (temperature - self.limit) > 0.5 else far  # a milder source may fill it all
        return min(taper(self.sign * (self.limit - watched), BAND), taper(self.sign * (temperature - far), 1.5))

    def _level_of(self, tap: Passage, layer: int) -> int:
        """A flow that would spoil the top enters at the first layer that is no hotter than it."""
        if tap.heights[0] is None:
            enthalpy, now, last = self.fluid.enthalpy(tap.expected), self.now, self.ways[tap][1]
            while layer != last and self.sign * (now[layer] - enthalpy) > 0.0:
                layer += self.sign
        return layer

    def longest_step(self) -> float:
        gain = spread = net = 0.0
        ends, flows, place = self.ends, self.flows, 0
        self.flowing = flowing = []
        for tap, (enters, leaves) in self.ways.items():
            if (flow := tap.flow) and self.available:
                if tap.needs:
                    enters = self._level_of(tap, enters)
                flowing.append(tap)
                flows[place], flows[place + 1], flows[place + 2], flows[place + 3] = flow, nan, enters, leaves
                place += 4
                change = tap.expected - (self.outlet_of(tap) if tap.heights[1] is not None else ends[tap.leaves])
                gain += flow * change
                net += flow if enters < leaves else -flow if enters > leaves else 0.0
                if change > spread or -change > spread:
                    spread = abs(change)
        if not spread:
            return inf
        if ends[HOT] - ends[COLD] > spread:
            spread = ends[HOT] - ends[COLD]
        turnover = self._turnover(spread)
        if self.needs and net * self.sign < 0.0 and not self.kept:
            turnover = min(turnover, self._usable())
        front = abs(net) / turnover
        if self.held_cold and self.needs:  # a backup must hold its supply within a kelvin or so
            front = max(front, max(tap.flow for tap in flowing) / HELD_TURNOVER)
        rate = abs(gain) / (TURNOVER * spread if TURNOVER * spread > DRIFT else DRIFT)
        return self.not_under_a_minute(self.mass / (rate if rate > front else front)) if rate or front else inf

    def _usable(self) -> float:
        """The share of it that may be drawn before its supply could fall short of what the loads need."""
        needed, count = self.fluid.enthalpy(self.needs), self.parameters.layers
        hot = sum(self.sign * (layer - needed) > 0.0 for layer in self.now)
        near = self.sign * (self.ends[HOT if self.sign > 0 else COLD] - self.needs) > -2.0
        return max(0.5 * hot / count, 0.5 * TURNOVER) if near and hot < count else inf

    def supply(self, end: int, duration: float) -> None:
        if not self.available and any(self.inflow):
            return super().supply(end, duration)
        layers = self._flush(duration) if self.flowing else self.now
        for tap, layer in self.outlets[end]:
            tap.leave(layers[layer])
        return None

    def _flush(self, duration: float) -> "memoryview[float]":
        """What leaves each layer."""
        flows, place, changed = self.flows, 1, False
        for tap in self.flowing:
            if flows[place] != tap.h_in:
                flows[place], changed = tap.h_in, True
            place += 4
        if changed:
            physics.flush(self.state, self.supply_mass, self.flow_array, place - 1, duration)
        return self.passing

    def commit(self, duration: float) -> tuple[float, ...]:
        if self.flowing:
            self._flush(duration)
        row = physics.FLUSHED if self.flowing else physics.NOW
        ambient = self.surroundings or self.site.ambient
        if self.insulant:  # its conductivity is the mean from the liquid's temperature to the air's
            middle = 0.25 * (self.ends[HOT] + self.ends[COLD]) + 0.5 * ambient - ZERO_CELSIUS
            first, second, third = self.insulant
            half = middle + ZERO_CELSIUS - ambient
            conductivity = first + middle * second + third * (middle * middle + half * half / 3.0)
            self.wall = self.area / (self.thickness / conductivity + OUTER_FILM)
        return self._stand(row, self.wall, ambient, duration)

    def _stand(self, row: int, wall: float, ambient: float, duration: float) -> tuple[float, ...]:
        loss, self.energy, self.entropy, top, bottom = physics.stand(
            self.state,
            row,
            self.table,
            self.fluid.entropy_rows,
            self.supply_mass,
            wall,
            self.between,
            ambient,
            duration,
        )
        self.ends = top, bottom
        return loss, self.energy, top, bottom

    def exposure(self, steps: Steps) -> dict[str, FloatArray]:
        return dict.fromkeys(("temperature", "wall"), steps.term(self, "top"))

    def sink_temperature(self, steps: Steps) -> float | None:
        return self.surroundings

    def stored(self) -> float:
        return self.energy
