"""Choose, from more mirrors than are needed, those that give a design power."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache
from math import acos, asin, atan2, cos, radians, sin, tan

import numpy as np

from plantsim.cache import remembered
from plantsim.physics import FloatArray
from plantsim.physics.heliostat_layout import Spacing, radial_stagger
from plantsim.physics.heliostat_optics import FieldGeometry, FieldOptics, as_pivots
from plantsim.progress import slow_work

SOLSTICE = radians(23.44)


@dataclass(frozen=True)
class Pattern:
    """The arguments of `radial_stagger`, and the pivots' height."""

    tower_height: float
    first_ring: float
    width: float
    height: float
    clearance: float
    span: float
    spacing: Spacing
    pivot_height: float

    def pivots(self, count: int) -> FloatArray:
        rule = {key: value for key, value in vars(self).items() if key != "pivot_height"}
        return np.column_stack([radial_stagger(count, **rule), np.full(count, self.pivot_height)])


@lru_cache(maxsize=16)
def designed(
    name: str, pattern: Pattern, count: int, one: FieldGeometry, latitude: float, share_needed: float
) -> tuple[FloatArray, float]:
    """What is `chosen` from `count` places, for mirrors like that of the field of `one`. The pivots are read-only."""

    def choose() -> list[np.ndarray]:
        places, focal_lengths = pattern.pivots(count), one.focal_lengths and one.focal_lengths * count
        candidates = replace(one, pivots=as_pivots(places[:, :2], places[:, 2]), focal_lengths=focal_lengths)
        advance = slow_work(f"Laying out {name} from {count:,} places")
        return [np.asarray(each) for each in chosen(candidates, latitude, share_needed, advance)]

    pivots, reached = remembered(("layout", pattern, count, one, latitude, share_needed), choose)
    pivots.flags.writeable = False
    return pivots, reached.item()


def _sun(latitude: float, declination: float, hour_angle: float) -> tuple[float, float]:
    """Azimuth and elevation."""
    up = sin(latitude) * sin(declination) + cos(latitude) * cos(declination) * cos(hour_angle)
    north = cos(latitude) * sin(declination) - sin(latitude) * cos(declination) * cos(hour_angle)
    return atan2(-cos(declination) * sin(hour_angle), north), asin(min(up, 1.0))


def chosen(
    candidates: FieldGeometry,
    latitude: float,
    share_needed: float,
    progress: Callable[[float], None] = lambda share: None,
) -> tuple[FloatArray, float]:
    """The best mirrors of a northern field whose optical efficiencies at the design point add up to `share_needed`.

    Mirrors are ranked by their mean over the mornings and afternoons of an equinox and of both solstices. The design
    point is noon at the summer solstice. Returns their pivots, and the sum that they reach. `progress` is given the
    share done.
    """
    optics, pivots = FieldOptics(candidates), np.array(candidates.pivots)
    score = np.zeros(len(pivots))
    for done, (declination, weight) in enumerate(((-SOLSTICE, 1.0), (0.0, 2.0), (SOLSTICE, 1.0)), 1):
        progress(done / 5)
        half_day = acos(min(max(-tan(latitude) * tan(declination), -1.0), 1.0))
        azimuth, elevation = _sun(latitude, declination, 0.42 * half_day)
        if elevation > 0:
            score += weight * half_day * optics.remaining(azimuth, elevation)[-1]
    progress(4 / 5)
    score += score[optics.nearest(pivots * (-1.0, 1.0, 1.0))]  # the morning is the afternoon's mirror image
    order = np.argsort(-score, kind="stable")
    reached = np.cumsum(optics.remaining(*_sun(latitude, SOLSTICE, 0.0))[-1][order])
    count = min(int(np.searchsorted(reached, share_needed)) + 1, len(order))
    return pivots[np.sort(order[:count])], float(reached[count - 1])
