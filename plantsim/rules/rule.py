"""A rule of the plant file's `controls`: what it says, and when it is on."""

from collections import deque
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import ceil, inf
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, model_validator

from plantsim.compiled import Slotted
from plantsim.engine.schedule import DAY, Schedule, listed, working_spans
from plantsim.engine.site import Site
from plantsim.parameters.groups import Parameters, parameter
from plantsim.parameters.quantities import Duration
from plantsim.rules.conditions import Comparison, Condition

MOST_SWITCHES = 30  # in an hour, after which each state is held for as long as keeps to that
BRIEF = {True: 120, False: 900}  # s: a shorter spell counts as chatter, by whether the rule has an `until`


class RuleParameters(Parameters):
    run: Annotated[tuple[str, ...], BeforeValidator(listed)] | None = parameter(
        None, about="The component, or components, that may run only while the rule is on"
    )
    set: str | None = parameter(None, about="NAME.PARAMETER, which has the value of `to` while the rule is on")
    to: Any = parameter(None, about="As the component's own parameter is written")
    when: str | None = parameter(None, about="The condition on which it comes on")
    until: str | None = parameter(None, about="The condition on which it goes off; by default the end of `when`")
    schedule: Schedule | None = parameter(None, about="The times outside which it is off")
    minimum_run: Duration = parameter("0 min", about="For which it stays on", ge=0)
    minimum_rest: Duration = parameter("0 min", about="For which it stays off", ge=0)

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if bool(self.run) == bool(self.set):
            raise ValueError('a rule has either "run: NAME", or "set: NAME.PARAMETER" with "to"')
        if (self.to is None) == bool(self.set):
            raise ValueError('"set" needs "to", the value' if self.set else '"to" belongs with "set", not with "run"')
        if isinstance(self.to, dict | list):
            raise ValueError('"to" is one value, such as "55 degC"')
        if self.when is None and self.schedule is None:
            raise ValueError('nothing turns it on. Give "when", a "schedule", or both')
        return self


@dataclass(frozen=True)
class Rule:
    label: str  # "controls.0 (run: element)"
    given: RuleParameters
    when: Condition | None
    until: Condition | None
    target: tuple[str, str] | None  # the component and the parameter that it sets

    @property
    def comparisons(self) -> tuple[Comparison, ...]:
        return tuple(own for condition in (self.when, self.until) if condition for own in condition.comparisons)


class Switch(Slotted):
    """A rule in a run. Times are in seconds of the weather."""

    def __init__(self, rule: Rule, site: Site) -> None:
        self.rule, self.site, self.comparisons = rule, site, rule.comparisons
        schedule = rule.given.schedule
        self.spans = working_spans(schedule, site) if schedule else [(0.0, inf)]
        self.on = self.spent = self.was_on = False
        self.since, self.free = -inf, 0.0  # when it last switched, and when it may again
        self.recent = deque([-inf] * MOST_SWITCHES, MOST_SWITCHES)
        self.brief = self.held = 0

    def start(self, shift: float) -> None:
        """At the start of the weather, which is `shift` before the time at which it stopped."""
        self.edges, self.passed = (*(edge for span in self.spans for edge in span), inf), 0
        self.open, self.since, self.free = False, self.since - shift, self.free - shift
        self.recent = deque([time - shift for time in self.recent], MOST_SWITCHES)

    def watches(self, now: float) -> bool:
        """Whether its conditions could switch it in the step from `now`."""
        return self.open and now >= self.free and not self.spent

    def wanted(self, truths: Sequence[bool]) -> bool:
        when, until = self.rule.when, self.rule.until
        if until and until.holds(truths[len(when.comparisons) :] if when else truths):
            return False
        return (self.on and until is not None) or when is None or when.holds(truths)

    def update(self, now: float, values: Mapping[str, float]) -> bool:
        """Whether it has switched."""
        while self.edges[self.passed] <= now:
            self.passed, self.open = self.passed + 1, not self.open
        self.spent &= self.open
        if self.watches(now):
            on = self.wanted([comparison.holds(values) for comparison in self.comparisons])
            self.spent = not on and self.rule.when is None  # `until` alone ends the shift's one run
        else:
            on = self.on and self.open
        if on == self.on:
            return False
        self._switch(on, now)
        return True

    def _switch(self, on: bool, now: float) -> None:
        given = self.rule.given
        hold = given.minimum_run if on else given.minimum_rest
        limited = given.minimum_run or given.minimum_rest
        self.brief += self.open and now - self.since < BRIEF[bool(self.rule.until or limited)]
        if now - self.recent[0] <= 3600:
            hold, self.held = max(hold, 3600 / MOST_SWITCHES), self.held + 1
        self.recent.append(now)
        self.on, self.was_on, self.since, self.free = on, True, now, now + hold

    def stands_for(self, now: float) -> float:
        """Seconds until the clock alone could switch it."""
        ends = min(self.edges[self.passed], self.free if self.free > now else inf)
        return ends if ends == inf else ceil(ends - now)

    def warn(self) -> None:
        label, site = self.rule.label, self.site
        if self.held or self.brief >= max(4, site.end / DAY / 2):
            advice = "Move its two thresholds apart" if self.rule.until else 'Give it an "until"'
            held = f", and was held to {MOST_SWITCHES} switches an hour" * bool(self.held)
            site.warn(
                label,
                f"it chatters: it switched back within minutes {self.brief:,} times{held}. "
                f'{advice}, or set a "minimum_run" and a "minimum_rest"',
            )
        if self.rule.target and not self.was_on:
            site.warn(label, "it was never on, so it had no effect")
