"""Steam reforming of methane at equilibrium: CH4 + H2O = CO + 3 H2, and CO + H2O = CO2 + H2.

The gases are ideal, by the Shomate equations of the NIST Chemistry WebBook, which hold to 1000 °C. Amounts are in
moles per mole of methane fed, in the order CH4, H2O, CO, CO2, H2.
"""

from math import exp, log, sqrt

import numpy as np

from plantsim.physics import GAS_CONSTANT, FloatArray
from plantsim.physics.numerics import root

STANDARD = 298.15
METHANE, WATER, HYDROGEN = 0.016043, 0.018015, 0.002016  # kg/mol
NORMAL_VOLUME = 0.022414  # m³/mol
EVAPORATION = 44.0e3  # J/mol at 25 °C
REFORMING, SHIFT = np.array([-1, -1, 1, 0, 3]), np.array([0, -1, -1, 1, 1])
_SHOMATE = np.array(
    [
        [-0.703029, 108.4773, -42.52157, 5.862788, 0.678565, -76.84376, 158.7163],
        [30.09200, 6.832514, 6.793435, -2.534480, 0.082139, -250.8810, 223.3967],
        [25.56759, 6.096130, 4.054656, -2.671301, 0.131021, -118.0089, 227.3665],
        [24.99735, 55.18696, -33.69137, 7.948387, -0.136638, -403.6075, 228.2431],
        [33.066178, -11.363417, 11.432816, -2.772874, -0.158558, -9.980797, 172.707974],
    ]
)


def enthalpies(temperature: float) -> FloatArray:
    """J/mol, with the heat of formation."""
    t = temperature / 1e3
    return 1e3 * _SHOMATE @ (t, t**2 / 2, t**3 / 3, t**4 / 4, -1 / t, 1.0, 0.0)


_COLD = enthalpies(STANDARD)
# Lower, in J/mol: all ends as CO2 and vapour
HEATING_VALUES = _COLD - np.array([1, 0, 1, 1, 0]) * _COLD[3] - np.array([2, 1, 0, 0, 1]) * _COLD[1]


def equilibrium_constants(temperature: float) -> tuple[float, float]:
    """Of reforming, in bar², and of the shift: exp(−ΔG / R T)."""
    t = temperature / 1e3
    gibbs = enthalpies(temperature) - temperature * _SHOMATE @ (log(t), t, t**2 / 2, t**3 / 3, -0.5 / t**2, 0.0, 1.0)
    return exp(-gibbs @ REFORMING / (GAS_CONSTANT * temperature)), exp(-gibbs @ SHIFT / (GAS_CONSTANT * temperature))


def equilibrium(temperature: float, pressure: float, steam: float, removed: float = 0.0) -> FloatArray:
    """What leaves, for `steam` over 1. A membrane takes the share `removed` of the hydrogen out of the reaction."""
    reforming, shift = equilibrium_constants(temperature)
    kept = 1.0 - removed

    def amounts(x: float) -> FloatArray:
        # The shift's extent y: kept y (3 x + y) = K (x − y) (steam − x − y)
        b, c = 3 * kept * x + shift * steam, shift * x * (steam - x)
        y = 2 * c / (b + sqrt(b * b + 4 * (kept - shift) * c))
        return np.array([1 - x, steam - x - y, x - y, y, 3 * x + y])

    def excess(x: float) -> float:
        methane, water, monoxide, dioxide, hydrogen = amounts(x)
        scale = pressure / 1e5 / (methane + water + monoxide + dioxide + kept * hydrogen)
        return float(monoxide * (kept * hydrogen) ** 3 * scale**2 - reforming * methane * water)

    return amounts(root(excess, 0.0, 1.0, 1e-12))
