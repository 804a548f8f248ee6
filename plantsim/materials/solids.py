"""Solids that hold heat. The values are rounded handbook figures, so treat them as assumed."""

from dataclasses import dataclass
from math import sqrt

from plantsim.physics import ZERO_CELSIUS


@dataclass(frozen=True, slots=True)
class Solid:
    """Heat capacity is a straight line in temperature, valid from ambient up to `limit`."""

    density: float  # kg/m³
    heat_capacity: float  # J/(kg K) at 0 °C
    heat_capacity_slope: float  # J/(kg K²)
    conductivity: float  # W/(m K)
    limit: float  # K: where it melts, or the highest temperature of service

    def heat_capacity_at(self, temperature: float) -> float:
        return self.heat_capacity + self.heat_capacity_slope * (temperature - ZERO_CELSIUS)

    def enthalpy(self, temperature: float) -> float:
        """J/kg above 0 °C."""
        celsius = temperature - ZERO_CELSIUS
        return celsius * (self.heat_capacity + 0.5 * self.heat_capacity_slope * celsius)

    def temperature(self, enthalpy: float) -> float:
        """The inverse of `enthalpy`."""
        root = sqrt(self.heat_capacity**2 + 2.0 * self.heat_capacity_slope * enthalpy)
        return ZERO_CELSIUS + 2.0 * enthalpy / (self.heat_capacity + root)


def _solid(density: float, capacity: float, slope: float, conductivity: float, limit_c: float) -> Solid:
    return Solid(density, capacity, slope, conductivity, limit_c + ZERO_CELSIUS)


SOLIDS = {
    "rock": _solid(2700, 820, 0.45, 2.0, 800),  # basalt or dolerite
    "alumina": _solid(3600, 850, 0.50, 12.0, 1500),
    "magnesia": _solid(3000, 960, 0.36, 5.0, 1500),
    "concrete": _solid(2200, 850, 0.0, 1.5, 450),
    "cast_iron": _solid(7200, 560, 0.0, 37.0, 700),
    "steel": _solid(7850, 450, 0.42, 45.0, 1300),
    "aluminium": _solid(2700, 885, 0.50, 220.0, 660),
    "copper": _solid(8930, 383, 0.10, 390.0, 1084),
    "brass": _solid(8530, 375, 0.15, 115.0, 900),
    "silicon_carbide": _solid(3100, 780, 0.55, 30.0, 1400),
}
