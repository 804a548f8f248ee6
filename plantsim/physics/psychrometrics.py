"""Moist air, from the ASHRAE Handbook's equations. Every function takes floats or arrays.

They are written here because PsychroLib, which the tests compare with, takes one value at a time.
"""

from typing import Any

import numpy as np

from plantsim.physics import AIR_GAS_CONSTANT, ZERO_CELSIUS, FloatArray
from plantsim.physics.kernels import kernel, subkernel

Values = Any  # a float or an array
DRY_AIR, VAPOUR, LIQUID, LATENT = 1006.0, 1860.0, 4186.0, 2501e3  # J/(kg K), and J/kg at 0 °C
MASS_RATIO = 0.621945
# A moist stream carries its dry air's enthalpy, and this much for each kg of vapour: from water at ROOM to vapour
ROOM, EVAPORATION = ZERO_CELSIUS + 20.0, 2454e3


@subkernel()
def air_density(temperature: Values, pressure: Values) -> Values:
    return pressure / (AIR_GAS_CONSTANT * temperature)


@subkernel()
def latent_heat(temperature: float) -> float:
    return LATENT - (LIQUID - VAPOUR) * (temperature - ZERO_CELSIUS)


@subkernel()
def saturation_pressure(temperature: Values) -> Values:
    """Pa over liquid water, 0 to 200 °C (Hyland and Wexler), and over supercooled water below that."""
    t = temperature
    return np.exp(
        -5.8002206e3 / t
        + 1.3914993
        + t * (-4.8640239e-2 + t * (4.1764768e-5 - 1.4452093e-8 * t))
        + 6.5459673 * np.log(t)
    )


@subkernel()
def humidity_ratio(temperature: Values, relative: Values, pressure: Values) -> Values:
    """kg of vapour per kg of dry air."""
    vapour = np.minimum(relative * saturation_pressure(temperature), 0.99 * pressure)
    return MASS_RATIO * vapour / (pressure - vapour)


@subkernel()
def relative_humidity(temperature: Values, ratio: Values, pressure: Values) -> Values:
    return pressure * ratio / (MASS_RATIO + ratio) / saturation_pressure(temperature)


@subkernel()
def moist_enthalpy(temperature: Values, ratio: Values) -> Values:
    """J per kg of dry air, from dry air and liquid water at 0 °C."""
    celsius = temperature - ZERO_CELSIUS
    return DRY_AIR * celsius + ratio * (LATENT + VAPOUR * celsius)


def ratio_on_wet_bulb(temperature: FloatArray, wet: FloatArray, pressure: FloatArray) -> FloatArray:
    """The humidity ratio of air at `temperature` whose wet bulb is `wet`."""
    t, w = temperature - ZERO_CELSIUS, wet - ZERO_CELSIUS
    saturated = humidity_ratio(wet, 1.0, pressure)
    return ((LATENT - (LIQUID - VAPOUR) * w) * saturated - DRY_AIR * (t - w)) / (LATENT + VAPOUR * t - LIQUID * w)


def wet_bulb(temperature: FloatArray, ratio: FloatArray, pressure: FloatArray) -> FloatArray:
    """The thermodynamic wet bulb in K, by Newton's method from above."""
    wet = np.minimum(temperature, ZERO_CELSIUS + 60.0)
    for _ in range(7):
        here = ratio_on_wet_bulb(temperature, wet, pressure)
        wet = wet - (here - ratio) * 0.01 / (ratio_on_wet_bulb(temperature, wet + 0.01, pressure) - here)
    return np.minimum(wet, temperature)


def boiling_point(pressure: float) -> float:
    temperature = ZERO_CELSIUS + 100.0
    for _ in range(8):
        temperature += 28.0 * float(np.log(pressure / saturation_pressure(temperature)))
    return temperature


@kernel(allocates=False)
def room_for_steam(
    temperature: float, ratio: float, offered: float, superheat: float, most: float, pressure: float
) -> float:
    """Of the steam offered to a kg of air, what it can take up to the relative humidity `most`.

    Each kg of steam also warms the air by `superheat` J.
    """
    taken = 0.0
    for _ in range(12 if offered else 0):
        saturated = humidity_ratio(min(temperature + taken * superheat / DRY_AIR, 372.0), most, pressure)
        taken = min(max(saturated - ratio, 0.0), offered)
    return taken
