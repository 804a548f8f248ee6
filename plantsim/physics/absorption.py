"""An absorption chiller by its characteristic equation (Kühn and Ziegler).

ΔΔt = t_drive − a t_cooling + e t_chilled, in mean external °C. Cooling and drive heat are straight lines in ΔΔt.
"""

from typing import NamedTuple

from plantsim.physics import ZERO_CELSIUS

BEST_COP = 3.0  # past any real machine; it takes the cooling to zero with the drive heat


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


# The first is a calibration to the five COPs of Gundu et al. (2018), with cooling water assumed at 30 °C.
# The others are as tabulated by oemof.thermal, after Kühn and Ziegler and Puig-Arnavat et al.
MACHINES = {
    "voltas_5tr": Machine(17.58, 2.2, 1.2, 0.885, -6.586, 0.983, -1.557, 72.0),
    "kuehn": Machine(10.0, 2.5, 1.8, 0.42, 0.9, 0.51, 2.0, 60.0, overload=1.7),  # it is tabulated at 16.4 kW
    "rotartica": Machine(4.5, 2.704, 1.883, 0.196, 2.476, 0.232, 4.271, 70.0),
    "safarik": Machine(15.0, 2.138, 2.252, 0.452, -8.037, 0.489, -4.913, 70.0),
    "broad_double_effect": Machine(1163.0, 2.162, 4.499, 15.459, -911.572, 10.807, -603.85, 125.0, hottest=190.0),
}


def duties(
    machine: Machine, scale: float, inlets: tuple[float, float, float], streams: tuple[float, float, float], most: float
) -> tuple[float, float]:
    """Cooling and drive heat in W, for inlets in K and streams in W/K of drive, cooling and chilled water.

    `scale` is W per kW of the machine's own. The machine throttles rather than cool more than `most`.
    """
    _, a, e, cooling_slope, cooling_offset, drive_slope, drive_offset = machine[:7]
    hot, warm, cold = inlets
    if hot <= warm:
        return 0.0, 0.0
    # A mean temperature is its inlet moved by half its own duty, which leaves one linear equation in ΔΔt
    by_drive = scale * (0.5 / streams[0] + 0.5 * a / streams[1])
    by_cooling = scale * (0.5 * e / streams[2] + 0.5 * a / streams[1])
    free = (
        hot - a * warm + e * cold - ZERO_CELSIUS * (1.0 - a + e) - by_drive * drive_offset - by_cooling * cooling_offset
    )
    thrust = free / (1.0 + by_drive * drive_slope + by_cooling * cooling_slope)
    thrust = min(thrust, (most / scale - cooling_offset) / cooling_slope)
    drive = scale * (drive_slope * thrust + drive_offset)
    if drive <= 0.0:
        return 0.0, 0.0
    cooling = max(scale * (cooling_slope * thrust + cooling_offset), 0.0)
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


def reversible_cop(drive: float, cooling: float, chilled: float) -> float:
    return (drive - cooling) / drive * chilled / (cooling - chilled)
