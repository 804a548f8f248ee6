"""What a plugin states in a step, as plain floats: a mistake is named at once, and both kinds of step agree."""

from math import isnan

import numpy as np

from plantsim.engine.component import Component
from plantsim.engine.ports import Passage
from plantsim.errors import SimulationError


def _number(component: Component, value: object, what: str) -> float:
    """An array of one number passes for it."""
    if isinstance(value, float):
        return value
    try:
        return float(np.asarray(value).item())
    except (TypeError, ValueError):
        when = f"{component.site.clock(component.site.now):%Y-%m-%d %H:%M}"
        raise SimulationError(f"{component.name} failed at {when}: {what} must be a number, not {value!r}.") from None


def checked_plan(component: Component, passage: Passage, inlet: float) -> float:
    outlet = _number(component, component.plan(passage, inlet), "what plan returns")
    passage.wanted = _number(component, passage.wanted, "wanted")
    passage.needs = _number(component, passage.needs or 0.0, "needs")
    if isnan(passage.wanted):
        component.site.warn(component.name, "the flow that it wanted was not a number, and was taken as none")
    return outlet


def checked_step(component: Component) -> float:
    seconds: object = component.longest_step()  # whatever its annotation says
    return _number(component, seconds, "what longest_step returns")
