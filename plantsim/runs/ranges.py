"""Watch each component's envelope, and the ranges that its fluids set."""

from functools import reduce

import numpy as np

from plantsim.engine.component import Component
from plantsim.engine.envelope import Range, watch_envelope
from plantsim.engine.ports import Passage
from plantsim.engine.steps import Steps
from plantsim.engine.terms import Kind
from plantsim.materials.fluids import GASES
from plantsim.physics.psychrometrics import relative_humidity

LIQUID_DROP = Range("pressure drop", "bar", high=40e5, about="the most that common pipework is built for")
GAS_DROP = Range("pressure drop", "bar", high=0.3e5, about="past which a gas can no longer be taken as incompressible")
UNMODELLED = "past which that fluid is not modelled"
UNASKED = "past which it needs over 16 bar, and no set point asks for that"


def watch_ranges(component: Component, steps: Steps) -> None:
    watch_envelope(component, steps)
    own_limit = any("pressure drop" in bounds.quantity for bounds in type(component).envelope)
    for passages in filter(None, component.passages.values()):
        _watch_fluid(passages, steps)
        for passage in passages:
            if (drop := steps.pressure_drops.get(passage)) is not None and not own_limit:
                (GAS_DROP if passage.fluid.name in GASES else LIQUID_DROP).watch(component, steps, drop)
            if passage.loop.moist:
                _watch_dew(passage, steps)


def _watch_fluid(passages: list[Passage], steps: Steps) -> None:
    component, fluid, hottest = passages[0].component, passages[0].fluid, passages[0].loop.hottest
    outlets = [steps.outlet(p) for p in passages]
    low, high = reduce(np.minimum, outlets), reduce(np.maximum, outlets)
    if fluid.lowest <= low.min() and high.max() <= hottest:
        return
    wet = component.reports(Kind.STORED) or np.any([steps.flow(p) > 0.0 for p in passages], axis=0)
    above = UNMODELLED if hottest == fluid.highest else UNASKED
    for limit, values in (
        (Range(fluid.label, "°C", low=fluid.lowest, about=UNMODELLED), low),
        (Range(fluid.label, "°C", high=hottest, about=above), high),
    ):
        limit.watch(component, steps, np.where(wet, values, np.nan))


def _watch_dew(passage: Passage, steps: Steps) -> None:
    site, ratio = steps.site, steps.humidity(passage.next)
    wet = relative_humidity(steps.inlet(passage.next), ratio, site.weather.pressure[steps.index]) > 1.02
    wet &= (ratio > np.take(site.humidities, steps.index) + 1e-6) & (steps.flow(passage) > 0)
    steps.warn(passage.component, "its air is below the dew point, and condensation is not modelled", wet)
