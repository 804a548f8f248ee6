"""What a component declares (ports), and what it is handed for them in a run (passages and links)."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from math import inf, nan
from typing import Any, Literal

from plantsim.compiled import Slotted
from plantsim.materials.fluids import Fluid

Owner = Any  # a Component, which is itself written with these types
HOT, COLD = 0, 1
ENDS = ("hot", "cold")
PIPED = ("steam", "feed", "condensate")  # the links that carry a mass flow


class Role(Enum):
    """What a component does to the flow of the loop that it sits in."""

    PASSIVE = "passive"  # takes whatever flows
    SOURCE = "source"  # offers a flow that it can heat
    LOAD = "load"  # asks for a flow
    BACKUP = "backup"  # tops up what the sources and stores leave
    PUMP = "pump"  # may fix the flow
    VALVE = "valve"  # tempers a supply with the return
    HUB = "hub"  # any number of loops start and end here
    OPEN = "open"  # any number of loops leave for the surroundings and start afresh here


_OPEN = Role.OPEN  # looking up an enum's member is slow


@dataclass(frozen=True)
class FluidPort:
    """A way through the component for a fluid: an inlet and its outlet."""

    name: str
    role: Role = Role.PASSIVE
    fluids: tuple[str, ...] = ()  # empty for any; the first is the default
    cools: bool = False  # a source or load of cold, which makes its loop the mirror image
    serves: str | None = None  # a coupler's other port, whose flow this one follows
    optional: bool = False
    moist: bool = False  # it reads its air's `humidity_in`, and sets `humidity_out` in `solve`

    @property
    def kind(self) -> str:
        return "fluid"

    @property
    def many(self) -> bool:
        return self.role in (Role.HUB, Role.OPEN)


@dataclass(frozen=True)
class LinkPort:
    """One end of an edge that is no part of a loop. It carries power, or water and steam one way."""

    name: str
    kind: Literal["light", "heat", "fuel", "steam", "feed", "condensate"]
    sends: bool
    many: bool = False
    optional: bool = False


Port = FluidPort | LinkPort


class Circuit(Slotted):
    """What the passages of one loop share."""

    is_branch = False  # one way through a store that stands in parallel on a header

    def __init__(self, fluid: Fluid, sign: int = 1) -> None:
        self.fluid = fluid
        self.sign = sign  # -1 where the loop carries cold
        self.flow = 0.0
        self.decided_at = -1  # the step in which its flow was last granted
        self.limit: float = 0  # what set its flow: a `Limit`
        self.asked = 0.0  # kg/s that its loads last asked for
        self.most = inf  # kg/s that its pump has the electricity for
        self.fixed = False  # whether a pump or a rig sets the flow, whatever is asked for
        self.is_open = True  # whether its fluid comes fresh from outside
        self.moist = False  # whether the vapour in its air is followed
        self.passages: list[Passage] = []

    @cached_property
    def hottest(self) -> float:
        """The fluid's usual limit, or the end of its range if a set point here or behind a hub is above that."""
        loops, usual = [self], self.fluid.usual
        for loop in loops:
            for passage in loop.passages:
                owner, port = passage.component, passage.port
                if any(value > usual + 1e-9 for value in owner.set_points(port).values()):
                    return self.fluid.highest
                if port.role is Role.HUB:
                    loops += [tap.loop for tap in owner.passages[port.name] if tap.loop not in loops]
        return usual

    def coming_flow(self, now: int) -> float:
        """Its flow in the step that starts now; or while that is undecided, what its loads have asked for."""
        return self.flow

    def preview(self, passage: Passage, returned: float) -> tuple[float, float]:
        """Flow and temperature that could reach a coupler which sends the fluid back at `returned`."""
        return self.flow, self.fluid.temperature(passage.h_in)


class Passage:
    """A fluid port in a run: read `flow` (kg/s) and `h_in` (J/kg), and call `leave`."""

    __slots__ = (
        "bypass",
        "ceiling",
        "component",
        "enters",
        "expected",
        "flow",
        "fluid",
        "h_in",
        "h_out",
        "heat",
        "heights",
        "humidity_in",
        "humidity_out",
        "idle",
        "leads",
        "least",
        "leaves",
        "loop",
        "loss",
        "lukewarm",
        "modulates",
        "needs",
        "next",
        "passed",
        "peak",
        "port",
        "reserve",
        "solved",
        "starved",
        "wanted",
    )

    def __init__(self, component: Owner, port: FluidPort, loop: Circuit, temperature: float) -> None:
        self.component = component
        self.port = port
        self.loop = loop
        self.fluid = loop.fluid
        self.next = self
        self.flow = 0.0
        self.bypass = 0.0  # share of the loop's flow that goes round this passage
        self.h_in = self.h_out = self.passed = loop.fluid.enthalpy(temperature)
        self.humidity_in = self.humidity_out = 0.0  # kg of vapour in a kg of air

        # What the component states, in `plan` or before
        self.wanted = 0.0  # kg/s that a load requests, or that a source or backup offers
        self.needs = 0.0  # the least temperature that serves a load. For a source, that which the engine asks of it
        self.lukewarm = self.idle = False  # a load that also takes a cooler supply; one that has no demand now
        self.starved = False  # a load that states no need, and asks for nothing only because its supply is too poor
        self.least = 0.0  # a load's least flow: offered less, it takes none
        self.reserve = 0.0  # the level of its store, down to which a load draws
        self.heat = 0.0  # W that a backup has; by default those of its flow and outlet
        self.loss = 0.0  # W that a pipe is losing
        self.modulates = False  # its flow follows its heat: sources in series add up, and loads carry the pipes' loss

        # What the engine states
        self.leads = True  # False where a coupler only takes what passes (waste heat)
        self.expected = temperature  # the inlet temperature given to `plan`
        self.ceiling = 0.0  # the temperature past which it may not heat, or 0
        self.enters, self.leaves = COLD, HOT  # at a hub
        self.heights: tuple[float | None, float | None] = (None, None)  # of its inlet and outlet, if not at those ends
        self.solved = nan  # the inlet at the latest solve
        self.peak = 0.0  # largest heat flow so far, which scales the solver's tolerance

    @property
    def inlet_temperature(self) -> float:
        return self.fluid.temperature(self.h_in)

    @property
    def ends_outside(self) -> bool:
        return self.next.port.role is _OPEN

    @property
    def lets_out(self) -> bool:
        """Whether used air should leave here: it has nowhere else to go, or would otherwise go round for ever."""
        return not self.loop.is_open or self.next.port.role is _OPEN

    def leave(self, enthalpy: float) -> None:
        """Send the fluid on with this mean enthalpy. With no flow, give that of the standing fluid."""
        self.h_out = enthalpy = float(enthalpy)  # so that anything else fails in the component that gave it
        if self.bypass:
            enthalpy += self.bypass * (self.h_in - enthalpy)
        self.passed = self.next.h_in = enthalpy


@dataclass(frozen=True)
class Aperture:
    """The opening that a receiver shows to the mirrors. Angles are None where it should face the field."""

    shape: Literal["circle", "rectangle", "cylinder"]
    width: float  # the diameter of a circle or cylinder
    height: float
    azimuth: float | None = None  # of the outward normal, clockwise from north
    tilt: float | None = None  # of the outward normal, below the horizontal
    repeats: bool = False  # whether the receiver can stand for one on each of several dishes


class Link:
    """A `LinkPort`'s edge in a run. Both ends hold the same object; powers are in W."""

    __slots__ = (
        "allowed",
        "aperture",
        "copies",
        "enthalpy",
        "flow",
        "heating_value",
        "height",
        "kind",
        "offered",
        "power",
        "pressure",
        "receiver",
        "sender",
        "sink",
        "temperature",
        "tilts",
    )

    def __init__(self, kind: str, sender: Owner, receiver: Owner) -> None:
        self.kind = kind
        self.sender = sender
        self.receiver = receiver
        self.offered = 0.0  # the most that the sender can give: for light and fuel, set in `begin`
        self.allowed = inf  # fuel: this receiver's share of that, where several would overdraw it
        self.power = 0.0  # what passes in this step, and what the ledger posts to both ends
        self.temperature = nan  # heat: where it is taken
        self.sink: Callable[[float], float] | None = None  # heat: the receiver's temperature for a duty
        self.heating_value = 0.0  # fuel: J/m³
        self.flow = self.enthalpy = self.pressure = 0.0  # piped: kg/s, J/kg and Pa
        self.aperture: Aperture | None = None  # light: from the receiver's `aperture`, before `start`
        # Light, from the sender's `start`: how many receivers share it, their height in m, and by weather interval
        # the angle below the horizontal at which they look
        self.copies, self.height = 1, 0.0
        self.tilts: list[float] | None = None
