"""Evaporative cooling by Merkel's theory: heat follows the gap to the enthalpy of saturated air."""

from plantsim.physics.kernels import kernel
from plantsim.physics.psychrometrics import humidity_ratio, moist_enthalpy


@kernel(allocates=False)
def saturated_enthalpy(temperature: float, pressure: float) -> float:
    return moist_enthalpy(temperature, humidity_ratio(temperature, 1.0, pressure))  # type: ignore[return-value]


@kernel(allocates=False)
def saturated_temperature(enthalpy: float, pressure: float, start: float) -> float:
    """The inverse, by Newton's method. The curve is convex, so steps from below are held to 15 K."""
    temperature = start
    for _ in range(40):
        here = saturated_enthalpy(temperature, pressure)
        change = (enthalpy - here) * 1e-3 / (saturated_enthalpy(temperature + 1e-3, pressure) - here)
        temperature += min(change, 15.0, 0.7 * (368.0 - temperature))
        if abs(change) < 1e-9:
            break
    return temperature
