"""The contract between the engine and a component, built-in or the user's own."""

from __future__ import annotations

from collections.abc import Generator, Mapping
from math import inf
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Literal, NamedTuple

from plantsim.compiled import Slotted
from plantsim.engine.envelope import Range
from plantsim.engine.faults import Inverter, Synchronous
from plantsim.engine.operation import Operation, Seen, Setting, Storage
from plantsim.engine.ports import Aperture, FluidPort, Link, Passage, Port
from plantsim.engine.site import Site
from plantsim.engine.steps import Steps
from plantsim.engine.terms import Kind, Term
from plantsim.parameters.groups import Parameters, parameter
from plantsim.parameters.quantities import Count, DayTime, Duration, Fraction, Price, Ratio
from plantsim.parameters.series import OR_SERIES, PLAIN, SERIES, OutageSeries
from plantsim.physics import FloatArray
from plantsim.units import YEAR

if TYPE_CHECKING:
    import simpy


Process = Generator["simpy.Event", Any, None]


class Design(NamedTuple):
    """A load's design point, against which a field or a store may be sized."""

    heat: float
    hot: float
    cold: float


class Cost(Parameters):
    capital: Price | tuple[Price, ...] = parameter(about="A lump sum, a price per unit of size, or a list")
    om: Price | Fraction | tuple[Price | Fraction, ...] | None = parameter(
        None, about="Yearly operation and maintenance, likewise or as a share of capital"
    )
    life: Duration | None = parameter(None, about="After which it is replaced; by default the plant's", ge=YEAR)
    replacement: Ratio = parameter("100 %", about="What that costs, over its capital", assumed=True, ge=0)


class Outage(Parameters):
    start: DayTime = parameter(about="Date and time, every year")
    duration: Duration = parameter(about="How long it lasts", gt=0)


class ComponentParameters(Parameters):
    """What every component takes."""

    cost: Cost | None = parameter(None, about="What it costs to build and to keep")
    outages: Annotated[Annotated[tuple[Outage, ...], PLAIN] | Annotated[OutageSeries, SERIES], OR_SERIES] = parameter(
        (), about="Times when it is out of service"
    )
    priority: Count | Literal["surplus"] | None = parameter(
        None, about="1 is served first; by default the order of the connections. A surplus load comes after the store"
    )


class Component(Slotted):
    """One box of a plant. A run makes its own instances, so state lives on `self`.

    A step calls `begin`, `plan` and `longest_step` (decide), then `solve` until the plant agrees, then
    `commit`. Override only what you need: hooks left alone cost nothing. Everything is in SI units.
    """

    type_name: ClassVar[str]
    Parameters: ClassVar[type[ComponentParameters]] = ComponentParameters
    example: ClassVar[Mapping[str, Any]] = {}  # its required parameters at a typical size, for the docs and the tests
    resolution: ClassVar[str | None] = None  # the parameter, and attribute `parts`, that says how finely it is divided
    ports: ClassVar[tuple[Port, ...]] = ()
    terms: ClassVar[tuple[Term, ...]] = ()  # what `commit` returns, in this order
    derived: ClassVar[tuple[Term, ...]] = ()  # what `derive` or `settle` returns, by name
    product: ClassVar[str | None] = None  # such as "heat", "cold" or "electricity", if it can be a plant's output
    amount: ClassVar[str | None] = None  # the SUM term that counts its product in litres or tonnes, if any
    size_units: ClassVar[tuple[str, ...]] = ()  # the keys of `sizes`
    default_fluid: ClassVar[str | None] = None  # where nothing in its loops names one
    carries_cold: ClassVar[bool] = False  # a coupler whose loops are either both hot or both chilled
    stands_alone: ClassVar[bool] = False  # whether it works with none of its several optional ports connected
    bus_order: ClassVar[int] = 0  # among those that `settle`, lower goes first
    settable: ClassVar[tuple[str, ...]] = ()  # the parameters that a rule may change in a run
    can_be_immersed: ClassVar[bool] = False  # whether it has the parameters `inside` and `height`
    envelope: ClassVar[tuple[Range, ...]] = ()  # its ratings and valid ranges, whose values `exposure` gives
    excused: ClassVar[Mapping[int, str]] = {}  # by number, the laws that it need not keep, and why
    follows_entropy: ClassVar[bool] = False  # whether `commit` sets `entropy`, in J/K from its state and any zero
    watched: ClassVar[tuple[str, ...]] = ()  # attributes that a setting changes and that `derive` or `settle` reads
    copyable: ClassVar[bool] = True  # whether all of its state is in its attributes
    throttles: ClassVar[bool] = False  # whether its electric heating stays within `electricity`
    foreign: ClassVar[bool] = False  # whether its model is code in a file that the plant names, and needs leave to run

    site: Site
    parts: int
    entropy = 0.0
    electricity = inf  # W of electric heating that the bus allows it in this step
    follows_bus = False  # a generator that is to give what the plant uses; set it in `start`
    asked_load = 1.0  # the share of its rating that the bus then asks of it in this step
    outage_free = rule_allows = drives_powered = True  # it is `available` while all three hold
    switched = run_by_rule = False  # whether anything may switch it off, and whether a `run` rule does
    fills: bool | None = None  # of a backup on a store: whether it fills it, where that is set
    may_stop = False  # whether the engine might ever take it out of service

    def __init__(self, name: str, parameters: Any) -> None:
        self.name = name
        self.parameters = parameters
        self.available = True  # False in an outage or when switched off, when the engine keeps fluid away from it
        self.passages: dict[str, list[Passage]] = {port.name: [] for port in self.ports}
        self.links: dict[str, list[Link]] = {port.name: [] for port in self.ports}

    def passage(self, port: str) -> Passage:
        """The passage of a fluid port, from `start` on."""
        return self.passages[port][0]

    def link(self, port: str) -> Link:
        """The link of a light, heat or fuel port, from `start` on."""
        return self.links[port][0]

    def check_service(self) -> None:
        self.available = self.outage_free and self.rule_allows and self.drives_powered

    def _priority(self) -> int | str | None:
        """A plugin's own parameter of this name is not the engine's."""
        fields = type(self.parameters).model_fields["priority"], ComponentParameters.model_fields["priority"]
        return self.parameters.priority if fields[0].description == fields[1].description else None

    def rank(self) -> float:
        """Its place among those that want the same thing. Lower goes first, and equals keep their order."""
        return priority if isinstance(priority := self._priority(), int) else inf

    def takes_surplus(self) -> bool:
        return self._priority() == "surplus"

    # Before a run

    @classmethod
    def variant(cls, parameters: Any) -> type[Component]:
        """The class that stands for it, where its ports or terms follow from its parameters."""
        return cls

    def fluids(self, port: FluidPort) -> tuple[str, ...]:
        """The fluids that the port takes, the default first; none for any."""
        chosen = getattr(self.parameters, "fluid", None)
        return (chosen,) if chosen else port.fluids

    def set_points(self, port: FluidPort) -> dict[str, float]:
        """Temperatures, by parameter, that the port's fluid must be able to reach."""
        return {}

    def design(self) -> Design | None:
        """Of a load, from its parameters and `site`. It may be called before `start`."""
        return None

    def aperture(self) -> Aperture | None:
        """The opening that a receiver of light shows."""
        return None

    def start(self) -> None:
        """Set the state, and work out on arrays whatever depends on `self.site.weather` alone."""

    def apply_settings(self) -> None:
        """Work out what follows from `settable` parameters: after `start`, and whenever a rule has changed one."""

    def temperature_limit(self) -> float | None:
        """Of a store: past which nothing is to heat the fluid that comes to it. Of a valve or a load: no backup."""
        return None

    def process(self, env: simpy.Environment) -> Process:
        """A simpy process, whose events end steps. `env.now` is in seconds from the start of the weather."""
        yield from ()

    # A step

    def begin(self) -> None:
        """Look at the weather and the state, and set `offered` on the links that this component sends."""

    def plan(self, passage: Passage, inlet: float) -> float:
        """Set `passage.wanted` for this inlet temperature, and return the outlet temperature to expect.

        It may be called more than once in a step, and the flow granted may differ from the flow wanted.
        """
        return inlet

    def longest_step(self) -> float:
        """Seconds for which the flows, now decided, may stay frozen. Called once, so modes can be set here."""
        return inf

    def solve(self, duration: float) -> None:
        """Call `leave` on each passage. Be continuous and monotone in the inlets, and change no state."""

    def commit(self, duration: float) -> tuple[float, ...]:
        """Advance the state as the last `solve` found it, and return the values of `terms`."""
        return ()

    def stored(self) -> float:
        """Energy held, in J from any zero, worked out from the state."""
        return 0.0

    # After a batch of steps, on arrays

    def derive(self, steps: Steps) -> dict[str, FloatArray]:
        """The values of `derived`: whatever the step itself does not need is cheaper here."""
        return {}

    def exposure(self, steps: Steps) -> Mapping[str, FloatArray | float]:
        """By quantity of its `envelope`: the value in each step, or NaN where the range does not apply then."""
        return {}

    def sink_temperature(self, steps: Steps) -> FloatArray | float | None:
        """Of whatever takes its losses and gives its gains, where that is not the weather's air."""
        return None

    def settle(self, demand: FloatArray, steps: Steps) -> dict[str, FloatArray]:
        """For a battery or the grid: the values of `derived`, given the bus's net demand in W."""
        return {}

    def can_give(self, duration: float) -> float:
        """For a battery or the grid: the most W that it can give in a step of this length."""
        return 0.0

    # For dispatch

    def operation(self) -> Operation | None:
        """Of a machine that may be run for the prices, after `start`."""
        return None

    def storage(self, seen: Seen) -> Storage | None:
        """Of a store, whenever a plan is made."""
        return None

    def steer(self, load: float | None) -> Mapping[str, Setting]:
        """The settings that hold it to this share of its full load, or a store to this share of its capacity.

        A battery's load is its power, negative to charge, and None where it is to follow the plant's own use.
        """
        return {} if load else {"enabled": False}

    # After a run

    def hasten(self) -> float:
        """Before the weather is repeated: move slow surroundings, such as soil, to where many repeats would bring them.

        Returns the J by which that changes its loss in the next repeat, against the last.
        """
        return 0.0

    def burns(self) -> str | None:
        """The name of its fuel, where that is not the name of its FUEL term; "" for none."""
        return None

    def infeed(self) -> Synchronous | Inverter | None:
        """Of whatever gives electricity: how it feeds a short circuit."""
        return None

    def details(self) -> dict[str, dict[str, FloatArray]]:
        """Tables for the report, by column: "mirrors" or "profile"."""
        return {}

    def sizes(self) -> dict[str, float]:
        """Sizes by SI unit, such as {"m^2": 312.5}, for prices per unit."""
        return {}

    def rating(self) -> float:
        """The rated product in W, for the CUF."""
        return 0.0

    @classmethod
    def overrides(cls, hook: str) -> bool:
        return getattr(cls, hook) is not getattr(Component, hook)

    @classmethod
    def reports(cls, *kinds: Kind) -> bool:
        return any(term.kind in kinds for term in cls.terms + cls.derived)


class Controller(Component):
    """A component with no ports that steers others. Its `longest_step` sets how often it looks."""

    looks_when_off: ClassVar[bool] = False  # whether `control` is also called while it is out of service

    def control(self, plant: Any) -> None:
        """Before each step: call `plant.read("tank.top_c")`, and `plant.set("boiler.enabled", False)`."""
        raise NotImplementedError
