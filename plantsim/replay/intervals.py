"""How well least squares has pinned its parameters down, where residuals that lie close in time are alike."""

from itertools import combinations

import numpy as np
from scipy import stats

from plantsim.physics import FloatArray
from plantsim.weather.readings import IntArray

FEWEST_BLOCKS, MOST_BLOCKS = 12, 40
ALIKE = 0.98  # correlation from which two parameters cannot be told apart
SINGULAR = 1e-5  # of the largest singular value; the slopes are differences, and no better than this


def blocks_of(days: IntArray) -> IntArray:
    """Stretches that are taken to err independently: whole days or runs of them, or else equal parts of the rows."""
    distinct, place = np.unique(days, return_inverse=True)
    if len(distinct) < FEWEST_BLOCKS:
        return np.arange(len(days)) * FEWEST_BLOCKS // len(days)
    return place * min(len(distinct), MOST_BLOCKS) // len(distinct)


def half_widths(slopes: FloatArray, residuals: FloatArray, blocks: IntArray) -> FloatArray:
    """Of the 95 % intervals, by a jackknife over blocks on the linearised fit. Infinite where the data say nothing."""
    sizes = np.linalg.norm(slopes, axis=0)
    scaled = slopes / np.where(sizes > 0, sizes, 1.0)
    _, values, directions = np.linalg.svd(scaled, full_matrices=False)
    free = np.abs(directions[values <= SINGULAR * values[0]]).max(axis=0, initial=0.0) > 0.01
    whole, pull, moves = scaled.T @ scaled, scaled.T @ residuals, []
    for block in np.unique(blocks):
        own, left = scaled[blocks == block], residuals[blocks == block]
        moves.append(np.linalg.lstsq(whole - own.T @ own, pull - own.T @ left, rcond=SINGULAR**2)[0])
    count = len(moves)
    spread = np.sqrt((count - 1) * np.var(moves, axis=0)) * stats.t.ppf(0.975, count - 1)
    return np.where(free | (sizes == 0), np.inf, spread / np.where(sizes > 0, sizes, 1.0))


def confounded(slopes: FloatArray) -> list[tuple[int, int]]:
    """The pairs of parameters whose estimates move together."""
    sizes = np.linalg.norm(slopes, axis=0)
    scaled = slopes / np.where(sizes > 0, sizes, 1.0)
    covariance = np.linalg.inv(scaled.T @ scaled + SINGULAR**2 * np.eye(len(sizes)))
    correlation = np.abs(covariance) / np.sqrt(np.outer(np.diag(covariance), np.diag(covariance)))
    return [(one, other) for one, other in combinations(range(len(sizes)), 2) if correlation[one, other] >= ALIKE]
