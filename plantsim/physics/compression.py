"""A compression chiller or heat pump: an ideal cycle of propane, scaled to pass through a data sheet's points."""

from typing import NamedTuple

import numpy as np

from plantsim.physics import ZERO_CELSIUS, FloatArray
from plantsim.physics.heat_pump import COLDEST, COOLEST, cycle
from plantsim.physics.kernels import kernel, subkernel

WARMEST, HOTTEST = ZERO_CELSIUS + 30.0, ZERO_CELSIUS + 80.0  # of evaporating and condensing, where the cycle ends
USUAL = ZERO_CELSIUS + 65.0  # condensing. A machine that is rated hotter has a refrigerant to suit
LEAST_LIFT = 25.0  # K between evaporating and condensing, which its controls keep; assumed
FADE = 3.0  # K before the cycle's ends, over which it unloads
BEST = 0.85  # of the reversible COP, which no machine reaches
IDEAL = (1.0, 0.05, 1.0)  # a compressor of 1 m³/s with 5 % of clearance


class Sheet(NamedTuple):
    """Build it with `calibrate`. `grid` is [heat moved or work, outlet, outside], as factors on the ideal cycle."""

    cycles: FloatArray
    outlets: FloatArray
    outsides: FloatArray
    grid: FloatArray
    sign: float  # 1 for a heat pump, and -1 for a chiller
    approaches: tuple[float, float]  # K to the refrigerant, from the outlet and from what enters the other side
    shift: float  # K by which its refrigerant works hotter than propane


def calibrate(cycles: FloatArray, rows: FloatArray, sign: int, approaches: tuple[float, float]) -> Sheet:
    """From rows of outside and outlet temperature, product and electricity. Past the last row its factors hold."""
    condensing = rows[:, 1] + approaches[0] if sign > 0 else rows[:, 0] + approaches[1]
    shift = max(float(condensing.max()) - USUAL, 0.0) if sign > 0 else 0.0
    ideal = np.array([_ideal(cycles, float(sign), approaches, shift, outlet, side)[:2] for side, outlet in rows[:, :2]])
    factors = np.column_stack([rows[:, 2] - (sign > 0) * rows[:, 3], rows[:, 3]]) / ideal
    outlets, outsides = np.unique(rows[:, 1]), np.unique(rows[:, 0])
    order = np.argsort(rows[:, 0])
    curves = [order[rows[order, 1] == outlet] for outlet in outlets]
    grid = np.array([[np.interp(outsides, rows[curve, 0], own[curve]) for curve in curves] for own in factors.T])
    return Sheet(cycles, outlets, outsides, grid, float(sign), approaches, shift)


@subkernel()
def _ideal(
    cycles: FloatArray, sign: float, approaches: tuple[float, float], shift: float, outlet: float, outside: float
) -> tuple[float, float, float]:
    """The cycle's heat moved and work, and the share of them that is left near its ends."""
    own, other = outlet + sign * approaches[0] - shift, outside - sign * approaches[1] - shift
    evaporating, condensing = (other, own) if sign > 0 else (own, other)
    share = min(max(min(evaporating - COLDEST, HOTTEST - condensing) / FADE, 0.0), 1.0)
    evaporating = min(max(evaporating, COLDEST), WARMEST)
    condensing = min(max(condensing, COOLEST, evaporating + LEAST_LIFT), HOTTEST)
    moved, work = cycle(cycles, IDEAL, evaporating, condensing)
    return moved, work, share


@subkernel()
def _place(axis: FloatArray, value: float) -> tuple[int, int, float]:
    upper = 0
    while upper < len(axis) and axis[upper] < value:
        upper += 1
    if upper == 0 or upper == len(axis):
        return max(upper - 1, 0), max(upper - 1, 0), 0.0
    return upper - 1, upper, (value - axis[upper - 1]) / (axis[upper] - axis[upper - 1])


@subkernel()
def _between(grid: FloatArray, row: tuple[int, int, float], column: tuple[int, int, float]) -> float:
    (low, high, up), (left, right, along) = row, column
    lower = (1 - along) * grid[low, left] + along * grid[low, right]
    return (1 - up) * lower + up * ((1 - along) * grid[high, left] + along * grid[high, right])


@kernel(allocates=False)
def full_load(
    cycles: FloatArray,
    outlets: FloatArray,
    outsides: FloatArray,
    grid: FloatArray,
    sign: float,
    approaches: tuple[float, float],
    shift: float,
    outlet: float,
    outside: float,
) -> tuple[float, float]:
    """W of heat or cold, and of electricity. Call it with a `Sheet` unpacked."""
    moved, work, share = _ideal(cycles, sign, approaches, shift, outlet, outside)
    row, column = _place(outlets, outlet), _place(outsides, outside)
    moved *= share * _between(grid[0], row, column)
    work = max(
        share * _between(grid[1], row, column) * work, moved * sign * (outlet - outside) / min(outlet, outside) / BEST
    )
    return moved + work if sign > 0 else moved, work


def electricity_share(load: float, minimum: float, loss: float) -> float:
    """Of the full-load electricity. Under its `minimum` load it cycles, and its COP falls in a line by up to `loss`."""
    return load if load >= minimum else load / (1.0 - loss * (1.0 - load / minimum))


def load_for(share: float, minimum: float, loss: float) -> float:
    """The inverse of `electricity_share`."""
    return share if share >= minimum else share * (1.0 - loss) / (1.0 - share * loss / minimum)
