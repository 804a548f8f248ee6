"""Choose, from more mirrors than are needed, those that give a design power."""

from collections.abc import Callable
from math import acos, asin, atan2, cos, radians, sin, tan

import numpy as np

from plantsim.physics import FloatArray
from plantsim.physics.heliostat_optics import FieldGeometry, FieldOptics

SOLSTICE = radians(23.44)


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
