"""A building's demand for cold, as a straight line in the weather."""

from itertools import accumulate
from math import exp

import numpy as np

from plantsim.physics import FloatArray

FULL_SUN = 1000.0  # W/m²
INDOORS, DESIGN_HUMIDITY = 0.010, 0.020  # kg of vapour in a kg of air; assumed


def lagged(values: FloatArray, intervals: float) -> FloatArray:
    """The mean in each interval of a first-order lag of this time constant, where the series repeats."""
    if not intervals:
        return values
    kept = exp(-1.0 / intervals)
    ends = np.fromiter(accumulate(((1.0 - kept) * values).tolist(), lambda end, gain: kept * end + gain), float)
    first = ends[-1] / (1.0 - kept ** len(values))
    starts = np.append(0.0, ends[:-1]) + first * kept ** np.arange(len(values))
    return values + (starts - values) * intervals * (1.0 - kept)


def demand_shares(
    warmth: FloatArray,
    light: FloatArray | float,
    humidity: FloatArray | float,
    shares: tuple[float, float, float],
    lag: float,
) -> FloatArray:
    """Of the rating. `warmth` is 0 at the balance temperature and 1 at the design's, and `lag` is in intervals."""
    base, sun, moisture = shares
    sensible = lagged((1.0 - base - sun - moisture) * warmth + sun * light / FULL_SUN, lag)
    damp = np.maximum(humidity - INDOORS, 0.0) / (DESIGN_HUMIDITY - INDOORS)
    return base + np.maximum(sensible, 0.0) + moisture * damp
