"""A vessel of water at one temperature, part of which freezes. Its energy is in J above water at 0 °C."""

from math import log

from plantsim.physics import ZERO_CELSIUS

FUSION = 333.6e3  # J/kg
WATER, ICE = 4200.0, 2100.0  # J/(kg K)
FROZEN = 0.8  # of its water, when it is full; assumed


def capacities(latent: float) -> tuple[float, float]:
    """J/K with no ice, and once it is full, of a store that holds `latent` J as ice."""
    mass = latent / FUSION / FROZEN
    return mass * WATER, mass * ICE


def temperature(energy: float, latent: float) -> float:
    melted, frozen = capacities(latent)
    return ZERO_CELSIUS + max(energy, 0.0) / melted + min(energy + latent, 0.0) / frozen


def entropy(energy: float, latent: float) -> float:
    melted, frozen = capacities(latent)
    sensible = (frozen if energy < 0.0 else melted) * log(temperature(energy, latent) / ZERO_CELSIUS)
    return sensible + min(max(energy, -latent), 0.0) / ZERO_CELSIUS


def taken(energy: float, latent: float, passed: float, inlet: float) -> float:
    """J that it takes in a step from a stream: `passed` J/K times the inlet's excess over its end temperature."""
    melted, frozen = capacities(latent)
    end = energy + passed * (inlet - ZERO_CELSIUS)
    if end > 0.0:
        end /= 1.0 + passed / melted
    elif end < -latent:
        end = (end + latent) / (1.0 + passed / frozen) - latent
    return end - energy
