"""Ice on a coil of glycol."""

from math import exp, expm1, inf, log
from typing import Self

from pydantic import model_validator

from plantsim.components.support.sizing import served_design
from plantsim.contract import (
    COLD,
    HOT,
    PUMPING,
    STORED,
    ComponentParameters,
    Conductance,
    Duration,
    Energy,
    FluidPort,
    Fraction,
    Hub,
    Kind,
    Pressure,
    Range,
    Role,
    Seen,
    Steps,
    Storage,
    Term,
    parameter,
    taper,
)
from plantsim.physics import ZERO_CELSIUS, FloatArray, ice

COIL = 20 * 3600.0  # K s: the capacity over the bare coil's conductance; assumed
MARGIN = 3.0  # K under its loads' need, at which its greatest flow leaves
FULL = 0.04  # of its capacity, over which charging tapers off
RATED_LOSS = 25.0  # K from the air to the ice, at which `daily_loss` holds


class IceStoreParameters(ComponentParameters):
    capacity: Energy | None = parameter(None, about="The latent heat of its ice when it is full", gt=0)
    hours: Duration | None = parameter(None, about="In place of `capacity`: of its loads' design cooling", gt=0)
    conductance: Conductance | None = parameter(
        None, about="UA of its bare coil; by default 50 W/K for each kWh", assumed=True, gt=0
    )
    daily_loss: Fraction = parameter("1 %", about="Of its capacity, in air at 25 °C", assumed=True, le=0.2)
    initial_charge: Fraction = parameter("0 %", about="Of its ice. It starts at 0 °C")
    pressure_drop: Pressure = parameter("60 kPa", about="Of its coil", assumed=True, ge=0)

    @model_validator(mode="after")
    def _one_size(self) -> Self:
        if (self.capacity is None) == (self.hours is None):
            raise ValueError("give either capacity or hours")
        return self


class IceStore(Hub):
    """A vessel of water that a coil of glycol freezes and melts from within. Only its loops' net flow passes the coil.

    Glycol under 0 °C charges it, and its loads' return melts it. It gives no more flow than it can cool for them, so
    its power falls as it empties. Ice, or melted water, round the tubes adds to their resistance.

        heat = flow cp (T_in − T_store) (1 − exp(−UA / (flow cp)))
        UA = conductance / (1 + x), with x the share that is frozen in a charge, and that is melted in a draw (assumed)

    Limits: its water is at one temperature and does not supercool. A partial charge is taken to lie on the tubes as a
    whole one does. Its loads are on its glycol, or behind a heat_exchanger. When it is full, 80 % of its water is
    frozen (assumed).
    """

    type_name = "ice_store"
    example = {"capacity": "100 kWh"}
    Parameters = IceStoreParameters
    parameters: IceStoreParameters
    ports = (FluidPort("fluid", Role.HUB, ("glycol",), cools=True),)
    terms = (
        Term("wall", Kind.LOSS),
        STORED,
        Term("ice", Kind.STATE, "pct"),
        Term("water", Kind.STATE, "c"),
        Term("coil", Kind.MEAN, "kg_s"),
    )
    derived = (PUMPING,)
    size_units = ("J",)
    follows_entropy = True
    envelope = (Range("ice", "°C", low=ZERO_CELSIUS - 10, about="where it may freeze solid and burst (assumed)"),)

    def sizes(self) -> dict[str, float]:
        return {"J": self.capacity}

    def start(self) -> None:
        given = self.parameters
        self.capacity = given.capacity or (given.hours or 0.0) * served_design(self.taps[0], "hours", "capacity").heat
        self.conductance = given.conductance or self.capacity / COIL
        self.wall = given.daily_loss * self.capacity / (86400 * RATED_LOSS)
        self.energy, self.temperature = -given.initial_charge * self.capacity, ZERO_CELSIUS
        self.specific, self.sensible = self.fluid.heat_capacity(ZERO_CELSIUS), ice.capacities(self.capacity)[0]
        self.fluid_mass = self.capacity / (self.specific * 10.0)
        self.fill, self.heat, self.ends = given.initial_charge, 0.0, (ZERO_CELSIUS, ZERO_CELSIUS)

    def _coil(self, charging: bool) -> float:
        return self.conductance / (1.0 + (self.fill if charging else 1.0 - self.fill))

    def begin(self) -> None:
        own = self.temperature
        returned = max([own, *(tap.expected for tap in self.taps if tap.enters == HOT)])
        aim = self.needs - MARGIN - own if self.needs else inf
        units = min(max(log((returned - own) / aim), 1.0), 3.0) if returned - own > aim > 0.0 else 1.0 + 2 * (aim <= 0)
        self.most_discharge = self._coil(False) / (units * self.specific)
        self.most_charge = self._coil(True) / self.specific
        self.ends = own, own + (returned - own) * exp(-units)

    def storage(self, seen: Seen) -> Storage:
        return Storage(-self.energy, self.capacity)

    def temperatures(self) -> tuple[float, float]:
        return self.ends

    def room(self, temperature: float) -> float:
        return min(taper(1.0 - self.fill, FULL), taper(self.temperature - temperature, 1.5))

    def _passed(self, flow: float) -> float:
        """W/K from its inlet to its water."""
        stream = flow * self.specific
        return -stream * expm1(-self._coil(self.net < 0.0) / stream)

    def longest_step(self) -> float:
        if not (self.net and self.available):
            return inf
        inlets = [tap.expected for tap in self.taps if tap.flow and tap.enters == (HOT if self.net > 0.0 else COLD)]
        power = self._passed(abs(self.net)) * max(abs(inlet - self.temperature) for inlet in inlets)
        left = -self.energy if self.net > 0.0 else (self.capacity + self.energy) * (self.energy <= 0.0)
        step = min(max(0.5 * left, 0.5 * self.sensible), 0.1 * self.capacity)
        return self.not_under_a_minute(step / power) if power else inf

    def through(self, enthalpy: float, duration: float) -> float:
        self.heat, flow = 0.0, abs(self.net)
        if self.available:
            inlet = self.fluid.temperature(enthalpy)
            self.heat = ice.taken(self.energy, self.capacity, self._passed(flow) * duration, inlet) / duration
            reach = flow * (enthalpy - self.fluid.enthalpy(self.temperature))  # no outlet passes its water
            self.heat = min(self.heat, reach) if reach > 0.0 else max(self.heat, reach)
        return enthalpy - self.heat / flow

    def commit(self, duration: float) -> tuple[float, ...]:
        self.energy += self.heat * duration * bool(self.net)
        gained = ice.taken(self.energy, self.capacity, self.wall * duration, self.site.ambient)
        self.energy += gained
        self.temperature, self.entropy = (f(self.energy, self.capacity) for f in (ice.temperature, ice.entropy))
        self.fill = min(max(-self.energy / self.capacity, 0.0), 1.0)
        return -gained / duration, self.energy, self.fill, self.temperature, abs(self.net) * self.available

    def stored(self) -> float:
        return self.energy

    def derive(self, steps: Steps) -> dict[str, FloatArray]:
        return {"pumping": steps.pumping(self.taps[0], self.parameters.pressure_drop, steps.term(self, "coil"))}

    def exposure(self, steps: Steps) -> dict[str, FloatArray]:
        return {"ice": steps.term(self, "water")}
