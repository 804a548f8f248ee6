"""What nearly every run would otherwise import scipy for, which takes longer than most years."""

from collections.abc import Callable
from math import isnan
from sys import float_info

import numpy as np

from plantsim.physics import FloatArray


def root(function: Callable[[float], float], low: float, high: float, tolerance: float) -> float:
    """Where `function` crosses zero between two points at which its signs differ.

    Chandrupatla's method: inverse quadratic interpolation where that is monotonic, and bisection elsewhere.
    """
    new, far, at_new, at_far = low, high, float(function(low)), float(function(high))
    if at_new == 0.0 or at_far == 0.0:
        return low if at_new == 0.0 else high
    if not (at_new < 0.0 < at_far or at_far < 0.0 < at_new):
        raise ValueError(f"the function does not change sign between {low} and {high}")
    share = 0.5
    while True:
        trial = new + share * (far - new)
        if isnan(value := float(function(trial))):
            raise ValueError(f"the function has no value at {trial}")
        if (value > 0.0) == (at_new > 0.0):
            old, at_old = new, at_new
        else:
            old, at_old, far, at_far = far, at_far, new, at_new
        new, at_new = trial, value
        best = new if abs(at_new) < abs(at_far) else far
        least = (2 * float_info.epsilon * abs(best) + tolerance / 2) / abs(far - new)
        if value == 0.0 or least > 0.5:
            return float(best)
        place, rise, share = (new - far) / (old - far), (at_new - at_far) / (at_old - at_far), 0.5
        if rise * rise < place and (1 - rise) * (1 - rise) < 1 - place:
            share = at_new / (at_far - at_new) * at_old / (at_far - at_old)
            share += (old - new) / (far - new) * at_new / (at_old - at_new) * at_far / (at_old - at_far)
        share = min(max(share, least), 1 - least)


def dot(one: FloatArray, other: FloatArray) -> float:
    """`one @ other` without BLAS, which hands long arrays to threads that then spin for a tenth of a second."""
    return float(np.einsum("i,i", one, other))


def differences(values: FloatArray, before: float) -> FloatArray:
    """`np.diff` with `prepend`, in a third of its time."""
    rise = np.empty(len(values))
    rise[0] = values[0] - before
    np.subtract(values[1:], values[:-1], out=rise[1:])
    return rise


def running_extreme(values: FloatArray, width: int, pick: np.ufunc) -> FloatArray:
    """`np.minimum` or `np.maximum` over a centred window, on values that repeat."""
    extreme, covered = np.resize(np.roll(values, width // 2), len(values) + width - 1), 1
    while covered < width:
        more = min(covered, width - covered)
        extreme, covered = pick(extreme[:-more], extreme[more:]), covered + more
    return extreme


def running_mean(values: FloatArray, width: int) -> FloatArray:
    """Over a centred window, on values that repeat."""
    level = values.mean()
    sums = np.cumsum(np.take(values - level, np.arange(-1, len(values) + width - 1) - width // 2, mode="wrap"))
    return level + (sums[width:] - sums[:-width]) / width
