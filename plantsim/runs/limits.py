"""What limited each loop in each step: the allocation's own word, or whatever kept one of its components off."""

from math import inf

import numpy as np

from plantsim.engine.component import Component
from plantsim.engine.loops import Loop
from plantsim.engine.offers import Limit
from plantsim.engine.ports import Passage, Role
from plantsim.engine.steps import Steps
from plantsim.engine.terms import Kind
from plantsim.physics import FloatArray

CAUSES = ("demand", "supply", "temperature", "priority", "rule", "outage", "electricity")
DEMAND, SUPPLY, TEMPERATURE, PRIORITY = Limit
RULE, OUTAGE, ELECTRICITY = range(len(Limit), len(CAUSES))
SHORT = 0.005  # of a step's demand: less unmet than this is the controls' rounding


def lead_of(loop: Loop) -> Passage | None:
    """The passage after which a loop is named."""
    return next(iter(loop.loads + loop.sources + loop.backups), None)


def possible(loop: Loop, rationed: bool) -> list[int]:
    """The causes that get a column. They follow from the plant alone, so that every year has the same."""
    components = [passage.component for passage in loop.passages]
    return [
        *(DEMAND, SUPPLY),
        *[TEMPERATURE] * bool(loop.loads),
        *[PRIORITY] * bool(loop.loads),
        *[RULE] * any(component.switched for component in components),
        *[OUTAGE] * any(component.parameters.outages for component in components),
        *[ELECTRICITY] * rationed,
    ]


def unmet_of(load: Component, steps: Steps) -> FloatArray:
    unmet = steps.total(load, Kind.UNMET)
    return np.where(unmet > SHORT * (unmet + steps.total(load, Kind.PRODUCT, Kind.SERVICE)), unmet, 0.0)


def kept_off(component: Component, steps: Steps) -> np.ndarray:
    """By step: the cause that held it back, or 0."""
    if not component.may_stop:
        return np.zeros(len(steps.duration), int)
    drawn = steps.total(component, Kind.ELECTRIC, Kind.ELECTRIC_BACKUP)
    held = steps.watched(component, "electricity") <= 1.001 * drawn if component.throttles else False
    ruled, unpowered = (steps.watched(component, name) == 0 for name in ("rule_allows", "drives_powered"))
    return np.select(
        [ruled, unpowered, steps.available(component) == 0, held], [RULE, ELECTRICITY, OUTAGE, ELECTRICITY]
    )


def _working(backup: Passage, steps: Steps) -> tuple[FloatArray, FloatArray]:
    return np.abs(steps.heat_taken(backup)), steps.watched(backup, "heat")


def limits_of(loop: Loop, steps: Steps, rationed: bool) -> np.ndarray:
    """By step, a place in `CAUSES`. Where loads report what they lack, that says whether their demand was met."""
    limits = steps.watched(loop, "limit").astype(int)
    reporting = [load.component for load in loop.loads if load.component.reports(Kind.UNMET)]
    reporting = [load for load in reporting if not getattr(load, "outlets", None)]  # steam is wanted further on
    if reporting:
        short = np.any([unmet_of(load, steps) > 0.0 for load in reporting], axis=0)
        cool = [loop.sign * (p.needs - steps.inlet(p)) > 0.1 for p in loop.loads if p.needs]
        found = np.where(np.any(cool, axis=0) & (steps.watched(loop, "flow") > 0.0), TEMPERATURE, SUPPLY)
        limits = np.where(short, np.where(limits == DEMAND, found, limits), DEMAND)
    if loop.backups and not reporting and (loop.loads or not loop.sources):
        given, most = (sum(part) for part in zip(*(_working(p, steps) for p in loop.backups), strict=True))
        spent = given >= 0.98 * most
        limits = np.where(spent & (given > 0.0), SUPPLY, limits) if loop.loads else np.where(spent, SUPPLY, DEMAND)
    for link in (k for p in loop.backups for links in p.component.links.values() for k in links if k.kind == "fuel"):
        behind = steps.watched(link, "allowed") < 0.999 * steps.watched(link, "offered")
        limits = np.where(behind & (limits == SUPPLY) & bool(loop.loads), PRIORITY, limits)
    free = limits != DEMAND if loop.loads else True
    for passage in (p for p in loop.passages if p.component.may_stop):
        cause = kept_off(passage.component, steps)
        if passage.port.role is Role.HUB and not loop.loads:  # fluid may go round it
            cause = cause * (steps.watched(loop, "flow") == 0.0)
        stops = not reporting and (passage is lead_of(loop) or passage.port.role in (Role.PASSIVE, Role.PUMP))
        limits = np.where((cause > 0) & (free | stops), cause, limits)
    return np.where(free & (steps.watched(loop, "most") < inf), ELECTRICITY, limits) if rationed else limits
