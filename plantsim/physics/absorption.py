"""An absorption chiller by its characteristic equation (Kühn and Ziegler), or by its maker's table.

ΔΔt = t_drive − a t_cooling + e t_chilled, in mean external °C. Cooling and drive heat are straight lines in ΔΔt.
"""

from typing import NamedTuple

import numpy as np

from plantsim.physics import ZERO_CELSIUS, FloatArray
from plantsim.physics.kernels import kernel, subkernel

BEST_COP = 3.0  # past any real machine; it takes the cooling to zero with the drive heat
BAND = 3.0  # K above the cut-out, over which it comes to run all the time
RISES = (8.3, 5.0, 5.4)  # K through the drive, cooling and chilled circuits at their rated flows; assumed
CHILLED_WORTH = 1.8 / 2.5  # K of cooling water that a K of chilled water is worth: e / a of Kühn's machine
FADE = 30.0  # K past a table's weak edges, within which its cooling has fallen to zero; assumed

Triple = tuple[float, float, float]


class Machine(NamedTuple):
    capacity: float  # kW, rated
    a: float
    e: float
    cooling_slope: float  # kW/K
    cooling_offset: float  # kW
    drive_slope: float
    drive_offset: float
    cut_out: float  # °C of the drive; assumed, except for the 5 TR machine
    hottest: float = 110.0  # °C of the drive; assumed
    overload: float = 1.3  # the most cooling, over the capacity; assumed
    cooling: float = 30.0  # °C at which the cooling water enters, at its rating; assumed
    chilled: float = 7.0  # and at which the chilled liquid leaves

    @property
    def rated_drive(self) -> float:
        return self.drive_slope * (self.capacity - self.cooling_offset) / self.cooling_slope + self.drive_offset

    @property
    def rated_inlet(self) -> float:
        """°C of the drive that gives its capacity, at `cooling` and `chilled`."""
        thrust = (self.capacity - self.cooling_offset) / self.cooling_slope
        mean = thrust + self.a * (self.cooling + RISES[1] / 2) - self.e * (self.chilled + RISES[2] / 2)
        return mean + RISES[0] / 2

    @property
    def rises(self) -> Triple:
        return RISES


class Tabulated(NamedTuple):
    """A machine that follows a table, in kW and °C. Build it with `tabulate`."""

    capacity: float
    rated_drive: float
    rises: Triple  # K, at its rating and the table's flows
    chilled: float  # at which the table's chilled water leaves
    coolings: FloatArray  # inlets, rising; at the last it has faded out
    drives: FloatArray  # inlets, rising; at the first it has faded out
    grid: FloatArray  # [cold or drive heat, cooling, drive]
    cut_out: float
    hottest: float
    overload: float
    rated_inlet: float  # of the drive, in the row that is nearest to its capacity


def tabulate(rows: FloatArray, chilled: float, capacity: float | None = None, rises: Triple = RISES) -> Tabulated:
    """From rows of cooling inlet, drive inlet, cold and drive heat. By default its capacity is the most cold.

    Each cooling temperature has a curve of two points or more. Towards a cooler drive or warmer cooling water than the
    table's, cold falls on at the table's mean slope and its last COP. Towards cooler water it rises likewise, over
    the table's own span again and up to its most cold. A hotter drive gains nothing.
    """
    rows = rows[np.lexsort((rows[:, 1], rows[:, 0]))]
    coolings = np.unique(rows[:, 0])
    curves = [rows[rows[:, 0] == cooling, 1:] for cooling in coolings]
    curves = [np.vstack([[c[0, 0] - _fade(c[0, 1], c[-1, 1], c[-1, 0] - c[0, 0]), 0.0, 0.0], c]) for c in curves]
    drives = np.unique(np.concatenate([curve[:, 0] for curve in curves]))
    grid = np.array([[*(np.interp(drives, c[:, 0], c[:, k]) for c in curves), 0.0 * drives] for k in (1, 2)])
    shared = drives >= max(curve[1, 0] for curve in curves)
    end = coolings[-1] + _fade(grid[0, -2, shared].mean(), grid[0, 0, shared].mean(), coolings[-1] - coolings[0])
    most = float(rows[:, 2].max())
    first = grid[0, 0]
    gain = np.clip(2 * first - grid[0, -2], first, most) / np.maximum(first, 1e-12)
    grid = np.concatenate([gain * grid[:, :1], grid], axis=1)
    coolings = np.array([2 * coolings[0] - coolings[-1], *coolings, end])
    capacity = capacity or most
    inlet, cold, heat = rows[np.argmin(np.abs(rows[:, 2] - capacity)), 1:]
    limits = float(rows[:, 1].min()) - BAND, max(float(rows[:, 1].max()), 110.0), max(most / capacity, 1.0)
    return Tabulated(
        capacity, float(capacity * heat / cold), rises, chilled, coolings, drives, grid, *limits, float(inlet)
    )


def _fade(weakest: float, strongest: float, span: float) -> float:
    """K past the weak end at which a straight line through both ends reaches zero."""
    return min(weakest * span / (strongest - weakest), FADE) if strongest > weakest else FADE


# Yazaki's catalogue curves for its WFC-SC5, as digitised to about 0.5 kW in github.com/foundation-zero/power-hub.
# Cooling inlet and drive inlet in °C, cold and drive heat in kW. Chilled water is taken to leave at 7 °C.
YAZAKI_TABLE = np.array(
    [
        *([27, 70, 10, 12.5], [27, 80, 16.5, 21], [27, 87, 21, 30], [27, 95, 22.5, 37]),
        *([29.5, 70, 7, 10], [29.5, 80, 14, 18], [29.5, 87, 18, 26], [29.5, 95, 21, 34]),
        *([31, 70, 6, 9], [31, 80, 13, 17], [31, 87, 17.5, 25], [31, 95, 19.5, 32]),
        *([32, 70, 4, 7], [32, 80, 10, 14], [32, 87, 15, 22.5], [32, 95, 16, 27.5]),
    ]
)
YAZAKI_RISES = (5.12, 4.01, 5.42)  # K, of its rated duties in 1.2, 2.55 and 0.77 L/s


# voltas_5tr is a calibration to the five COPs of Gundu et al. (2018), with cooling water assumed at 30 °C.
# Those after it are as tabulated by oemof.thermal, after Kühn and Ziegler and Puig-Arnavat et al.
MACHINES: dict[str, Machine | Tabulated] = {
    "yazaki_wfc_sc5": tabulate(YAZAKI_TABLE, 7.0, 17.5, YAZAKI_RISES),
    "voltas_5tr": Machine(17.58, 2.2, 1.2, 0.885, -6.586, 0.983, -1.557, 72.0),
    "kuehn": Machine(10.0, 2.5, 1.8, 0.42, 0.9, 0.51, 2.0, 60.0, overload=1.7),  # it is tabulated at 16.4 kW
    "rotartica": Machine(4.5, 2.704, 1.883, 0.196, 2.476, 0.232, 4.271, 70.0),
    "safarik": Machine(15.0, 2.138, 2.252, 0.452, -8.037, 0.489, -4.913, 70.0),
    "broad_double_effect": Machine(1163.0, 2.162, 4.499, 15.459, -911.572, 10.807, -603.85, 125.0, hottest=190.0),
}


AMMONIA_SLOPE = 1.2  # K of drive for a K of lift, in ammonia and water (Dühring's rule); assumed
LEAST_THRUST, IDLE_HEAT = 8.0, 0.15  # K of ΔΔt at which cooling starts, and the share of the rated heat there; assumed


def ammonia_thrust(drive: float, cooling: float, chilled: float) -> float:
    """ΔΔt of a single stage of ammonia and water, from mean temperatures. At zero the solution just boils."""
    return drive - cooling - AMMONIA_SLOPE * (cooling - chilled)


def ammonia_machine(capacity: float, cop: float, drive: float, cooling: float, chilled: float) -> Machine:
    """Through one rated point: kW, the inlets of drive and cooling water in °C, and the chilled outlet."""
    span = ammonia_thrust(drive - RISES[0] / 2, cooling + RISES[1] / 2, chilled + RISES[2] / 2) - LEAST_THRUST
    if span < 5.0:
        raise ValueError(
            f"a drive of {drive:g} °C cannot lift heat from {chilled:g} to {cooling:g} °C. "
            f"It needs at least {drive - span + 5.0:.0f} °C"
        )
    slope, heat = capacity / span, capacity / cop
    drive_slope = (1.0 - IDLE_HEAT) * heat / span
    lines = slope, -slope * LEAST_THRUST, drive_slope, IDLE_HEAT * heat - drive_slope * LEAST_THRUST
    cut_out = drive - 0.75 * span
    return Machine(capacity, 1 + AMMONIA_SLOPE, AMMONIA_SLOPE, *lines, cut_out, 180.0, 1.3, cooling, chilled)


def duties(
    machine: Machine | Tabulated, scale: float, inlets: Triple, streams: Triple, most: float
) -> tuple[float, float]:
    """Cooling and drive heat in W, for inlets in K and streams in W/K of drive, cooling and chilled water.

    `scale` is W per kW of the machine's own. The machine throttles rather than cool more than `most`.
    """
    hot, warm, cold = inlets
    if hot <= warm:
        return 0.0, 0.0
    if isinstance(machine, Machine):
        cooling, drive = _by_equation(machine, scale, inlets, streams, most)
    else:
        cooling, drive = _by_table(machine, scale, inlets, streams, most)
    if drive <= 0.0:
        return 0.0, 0.0
    means = (
        hot - 0.5 * drive / streams[0],
        warm + 0.5 * (drive + cooling) / streams[1],
        cold - 0.5 * cooling / streams[2],
    )
    best = min(max(reversible_cop(*means), 0.0), BEST_COP) if means[1] > means[2] else BEST_COP
    cooling = min(cooling, drive * best)
    # At starved flows no outlet may pass the temperature that drives it
    share = min(1.0, streams[0] * (hot - warm) / drive, streams[1] * (hot - warm) / (drive + cooling))
    return share * cooling, share * drive


def _by_equation(machine: Machine, scale: float, inlets: Triple, streams: Triple, most: float) -> tuple[float, float]:
    _, a, e, cooling_slope, cooling_offset, drive_slope, drive_offset = machine[:7]
    hot, warm, cold = inlets
    # A mean temperature is its inlet moved by half its own duty, which leaves one linear equation in ΔΔt
    by_drive = scale * (0.5 / streams[0] + 0.5 * a / streams[1])
    by_cooling = scale * (0.5 * e / streams[2] + 0.5 * a / streams[1])
    free = (
        hot - a * warm + e * cold - ZERO_CELSIUS * (1.0 - a + e) - by_drive * drive_offset - by_cooling * cooling_offset
    )
    thrust = free / (1.0 + by_drive * drive_slope + by_cooling * cooling_slope)
    thrust = min(thrust, (most / scale - cooling_offset) / cooling_slope)
    return max(scale * (cooling_slope * thrust + cooling_offset), 0.0), scale * (drive_slope * thrust + drive_offset)


def _by_table(machine: Tabulated, scale: float, inlets: Triple, streams: Triple, most: float) -> tuple[float, float]:
    """The table is entered at the inlets that would give the same mean temperatures at its own flows.

    Chilled water that is warmer than the table's counts as cooler cooling water. It throttles at a constant COP.
    """
    capacity, heat, rises = machine.capacity, machine.rated_drive, machine.rises
    shifts = (  # K/kW
        0.5 * (scale / streams[0] - rises[0] / heat),
        0.5 * (scale / streams[1] - rises[1] / (heat + capacity)),
        0.5 * (scale / streams[2] + rises[2] / capacity) * CHILLED_WORTH,
    )
    warm = inlets[1] - ZERO_CELSIUS - CHILLED_WORTH * (inlets[2] - ZERO_CELSIUS - machine.chilled)
    cooling, drive = _enter(machine.coolings, machine.drives, machine.grid, inlets[0] - ZERO_CELSIUS, warm, shifts)
    if cooling * scale > most:
        scale = most / cooling
    return scale * cooling, scale * drive


@kernel(allocates=False)
def _enter(
    coolings: FloatArray, drives: FloatArray, grid: FloatArray, hot: float, warm: float, shifts: Triple
) -> tuple[float, float]:
    """Cold and drive heat where the table's cooling inlet is `warm` moved by those duties.

    That is nearly a straight line in the inlet, so secants find it, and bisection steps in where they stray.
    """
    low, high, cold, heat = coolings[0], coolings[-1], 0.0, 0.0
    if warm >= high:
        return cold, heat
    trial, before, excess_before = max(warm, low), 0.0, 0.0
    for attempt in range(100):
        cold, heat = _along(coolings, drives, grid, hot, trial, shifts[0])
        excess = trial - warm - shifts[1] * (cold + heat) - shifts[2] * cold
        low, high = (low, trial) if excess > 0.0 else (trial, high)
        if abs(excess) < 1e-12 or high - low < 1e-12:
            break
        slope = (excess - excess_before) / (trial - before) if attempt else 1.0
        before, excess_before = trial, excess
        trial = min(max(trial - excess / slope, coolings[0]), coolings[-1]) if slope > 0.0 else trial
        if not low <= trial <= high or trial == before or (attempt > 8 and attempt % 2):
            trial = 0.5 * (low + high)
    return cold, heat


@subkernel()
def _along(
    coolings: FloatArray, drives: FloatArray, grid: FloatArray, hot: float, warm: float, shift: float
) -> tuple[float, float]:
    """Cold and drive heat on the curve at `warm`, where its drive inlet is `hot` less `shift` times that heat."""
    row = 0
    while coolings[row + 1] < warm:
        row += 1
    weight = (warm - coolings[row]) / (coolings[row + 1] - coolings[row])
    cold, heat, short = 0.0, 0.0, hot - drives[0]
    if short <= 0.0:
        return cold, heat
    for column in range(1, len(drives)):
        next_cold = grid[0, row, column] + weight * (grid[0, row + 1, column] - grid[0, row, column])
        next_heat = grid[1, row, column] + weight * (grid[1, row + 1, column] - grid[1, row, column])
        next_short = hot - shift * next_heat - drives[column]
        if next_short <= 0.0:
            share = short / (short - next_short)
            return cold + share * (next_cold - cold), heat + share * (next_heat - heat)
        cold, heat, short = next_cold, next_heat, next_short
    return cold, heat


def reversible_cop(drive: float, cooling: float, chilled: float) -> float:
    return (drive - cooling) / drive * chilled / (cooling - chilled)
