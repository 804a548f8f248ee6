"""Moves a plant through its weather: decide, solve, commit."""

from collections.abc import Callable, Sequence
from functools import partial
from math import ceil, inf
from traceback import walk_tb
from types import FrameType
from typing import Protocol

from plantsim.compiled import Slotted
from plantsim.engine.bus import LiveBus
from plantsim.engine.clock import Clock, intervals
from plantsim.engine.component import Component
from plantsim.engine.following import Following
from plantsim.engine.memory import Memory
from plantsim.engine.moisture import Moisture
from plantsim.engine.network import Network
from plantsim.engine.plugin_state import is_a_plugins
from plantsim.engine.plugin_values import checked_step
from plantsim.engine.rationing import Electricity, Fuel, Ration
from plantsim.engine.recorder import Recorder
from plantsim.engine.site import Site
from plantsim.engine.steps import Step, Steps
from plantsim.errors import InputError, SimulationError

BATCH = 3000  # steps between two audits of the books
VAPOUR_PASSES = 60
Post = Callable[[Steps], bool]


def _first_argument(frame: FrameType) -> object:
    return frame.f_locals.get(frame.f_code.co_varnames[0]) if frame.f_code.co_argcount else None


def blame(error: Exception, site: Site) -> Exception:
    """An error from inside a component, with its name and the time."""
    if isinstance(error, InputError | SimulationError):
        return error
    frames = [frame for e in (error, error.__cause__) if e for frame, _ in walk_tb(e.__traceback__)]
    owners = [getattr(error, "raised_in", None), *map(_first_argument, frames)]
    culprits = [owner for owner in owners if isinstance(owner, Component)]
    if not culprits:
        return error
    when = f"{site.clock(site.now):%Y-%m-%d %H:%M}"
    return SimulationError(f"{culprits[-1].name} failed at {when}: {type(error).__name__}: {error}")


class Steering(Protocol):
    """Whatever reads the plant and changes its settings between steps."""

    active: bool  # whether it looks at every step
    reads_bus: bool
    takes_back: bool  # whether `crossing` might ask for it

    def begin(self) -> None:
        """At each start of the weather."""

    def take(self, step: Step) -> None:
        """Its first readings, from a second's trial."""

    def steer(self, span: int) -> int:
        """Switch and set. Returns the seconds, up to `span`, for which that may stand."""

    def crossing(self, step: Step) -> int | None:
        """The seconds at which to try the step again, if it went too far past a threshold."""

    def again(self) -> bool:
        """Before that: whether it has changed a setting."""

    def finish(self) -> None: ...


class Stepper(Slotted):
    """Takes a network through its weather, and hands over the steps in batches of whole hours."""

    _latest: Step | None

    def __init__(self, network: Network, longest: float | None, bus: LiveBus, steering: Steering | None) -> None:
        self.network, self.site, self.steering = network, network.site, steering
        self.longest = max(int(longest), 1) if longest else inf
        self.recorder = Recorder(self.site, network.components)
        self.steps, self._spans = 0, intervals(self.site)
        self.observe: Callable[[Step], None] | None = None  # is shown each step that has stood
        components = network.components
        self._moist = network.moisture if network.moisture.setters else None
        self._beginning = [c for c in components if c.overrides("begin")]
        self._bounding = [(c, is_a_plugins(type(c))) for c in components if c.overrides("longest_step")]
        self.bus = bus
        self._note_scarcity()
        self.memory = Memory([*network.stateful(), *self.bus.twins] if self.rations or steering else ())

    def _note_scarcity(self) -> None:
        network, steering = self.network, self.steering
        self.rations: list[Ration] = []
        if followers := [c for c in network.components if c.follows_bus]:
            self.rations.append(Following(self.bus, followers))
        if network.can_run_short:
            self.rations.append(Electricity(self.bus, network.by_priority(network.bus.users), network.ranked))
        self.rations += [Fuel(links) for links in network.shared_fuel()]
        self._settles = bool(self.bus.twins and (network.can_run_short or (steering and steering.reads_bus)))
        self._watches = bool(self.rations or self._settles or (steering and steering.active))

    def allow_switching(self, name: str) -> None:
        self._latest = self.latest()
        self.network.allow_switching(name)
        self.recorder.refresh()
        self._note_scarcity()

    def run(self, post: Post, looks: Sequence[int] = ()) -> None:
        """Once through the weather, from the present state."""
        self.begin(looks)
        self.advance(inf, post)

    def begin(self, looks: Sequence[int] = ()) -> None:
        """Start the weather afresh. Each of `looks` ends a batch."""
        self.site.signals.clear()
        self._begun, self._due, self._whole = False, [inf, *reversed(looks)], 0
        self._latest = None
        self.clock = Clock(self.site, self.network.components, self._spans)

    def advance(self, until: float, post: Post) -> None:
        """To this second, or to the end. `post` is handed the steps, and may stop it."""
        if self.clock.done:
            return
        self._post, steering, step = post, self.steering, self._watched if self._watches else self._step
        self.clock.advance(until, partial(self._observed, step) if self.observe else step, self._hour_ends)
        if self.clock.done:
            self._whole = len(self.recorder.rows)
            self.flush(post)
            if steering:
                steering.finish()

    def _observed(self, step: Callable[[int], int], span: int) -> int:
        went, latest = step(span), self.latest()
        assert self.observe and latest
        self.observe(latest)
        return went

    def _hour_ends(self, now: int) -> bool:
        self._whole = len(self.recorder.rows)
        if now >= self._due[-1]:
            self._due.pop()
        elif self._whole < BATCH:
            return False
        return self.flush(self._post)

    def flush(self, post: Post) -> bool:
        """Hand over the steps of the hours that are whole."""
        if not (count := self._whole):
            return False
        self._latest, self._whole = self.latest(), 0
        return post(self.recorder.take(count))

    def latest(self) -> Step | None:
        """The step just ended."""
        return self._latest if self._watches or not self.recorder.rows else self.recorder.last()

    def trial(self) -> Step:
        """A first second, for readings before any step. It changes the state, which the caller puts back."""
        self.site.now = 0
        step = self._rationed(1, kept=False)[1]
        self.recorder.rows.pop()
        return step

    def _watched(self, span: int) -> int:
        """A step that is tried again while it overdraws a supply, and cut short where it passes a rule's threshold."""
        steering = self.steering
        if not (steering and steering.active):
            went, self._latest = self._rationed(span, kept=False)
            return went
        if not self._begun:
            self._begun = True
            steering.begin()
            self.memory.keep()
            steering.take(self._rationed(1)[1])
            self._take_back()
        span = steering.steer(span)
        if steering.takes_back:
            self.memory.keep()
        went, step = self._rationed(span, steering.takes_back)
        while shorter := steering.crossing(step):
            self._take_back()
            if steering.again():
                self.memory.keep()
            went, step = self._rationed(shorter)
        self._latest = step
        return went

    def _rationed(self, span: int, kept: bool = True) -> tuple[int, Step]:
        scarce = [ration for ration in self.rations if ration.begin()]
        if scarce and not kept:
            self.memory.keep()
        went, step = self._step(span), self.recorder.last()
        while not all(ration.accepts(step) for ration in scarce):
            self._take_back()
            for ration in scarce:
                ration.impose()
            went, step = self._step(span), self.recorder.last()
        for ration in scarce:
            ration.finish(step)
        if self._settles:
            self.bus.settle(step)
        return went, step

    def _take_back(self) -> None:
        self.memory.restore()
        self.recorder.rows.pop()
        self.steps -= 1

    def _step(self, span: int) -> int:
        limit = self.longest
        self.site.horizon = float(span if span < limit else limit)
        self._decide(self.network)
        for component, is_plugin in self._bounding:
            seconds = checked_step(component) if is_plugin else component.longest_step()
            if seconds < limit:
                limit = seconds
        if limit < span:
            span = ceil(limit) if limit > 1.0 else 1
        duration = float(span)
        self._solve(duration)
        if self._moist:
            self._carry_vapour(self._moist, duration)
        self.recorder.commit(duration)
        self.steps += 1
        return span

    def _decide(self, network: Network) -> None:
        if self._moist:
            self._moist.begin()
        for system in network.steam:
            system.begin()
        for component in self._beginning:
            component.begin()
        for control in network.controls:
            control.decide()
        for hub in network.hubs:
            hub.gather()

    def _carry_vapour(self, moisture: Moisture, duration: float) -> None:
        for _ in range(VAPOUR_PASSES):
            if not moisture.carry():
                return
            self._solve(duration)
        raise SimulationError(
            f"{moisture.setters[0].component.name}: the humidity of its air did not converge at "
            f"{self.site.clock(self.site.now):%Y-%m-%d %H:%M}."
        )

    def _solve(self, duration: float) -> None:
        for group in self.network.groups:
            if not group.solve(duration):
                assert group.stuck is not None
                raise SimulationError(
                    f"{group.stuck.component.name}: its loop did not converge at "
                    f"{self.site.clock(self.site.now):%Y-%m-%d %H:%M}. A closed loop needs heat capacity, "
                    "such as a pipe or a store, or a load that follows temperature."
                )
