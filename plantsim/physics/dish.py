"""The optics of a paraboloid and of a Scheffler reflector, with a Gaussian spread of the reflected beam."""

from math import radians

import numpy as np
from scipy.special import chndtr

from plantsim.physics import FloatArray

SUN_SPREAD = 4.65e-3 / 2  # rad per axis, of an evenly bright disc
SCHEFFLER_ANGLE = radians(43.23)  # of incidence at an equinox
EARTH_TURN = 2 * np.pi / 86400  # rad/s


def paraboloid_intercept(
    diameter: float, focal_length: float, radius: float, spread: float, flat: bool = True
) -> float:
    """The share that enters an aperture at the focus, summed over rings of equal area.

    A ring at the angle ψ is p = 2 f / (1 + cos ψ) away, and its image is p σ wide; on a flat aperture it is
    p σ / cos ψ long. A round target looks the same from every ring.
    """
    angle = 2 * np.arctan(diameter / 2 * np.sqrt((np.arange(200) + 0.5) / 200) / (2 * focal_length))[:, None]
    width = 2 * focal_length / (1 + np.cos(angle)) * spread
    length = width / np.maximum(np.cos(angle), 1e-9) if flat else width
    turn = (np.arange(32) + 0.5) * np.pi / 64
    return float(1 - np.exp(-(radius**2) / (2 * ((length * np.cos(turn)) ** 2 + (width * np.sin(turn)) ** 2))).mean())


def scheffler_aperture(declination: FloatArray, standing: bool) -> FloatArray:
    """Aperture over mirror area: cos(43.23° ± δ / 2), with δ positive in the site's summer. A standing one has +."""
    return np.cos(SCHEFFLER_ANGLE + (declination if standing else -declination) / 2)


def declination_on(day: FloatArray) -> FloatArray:
    """23.44° sin(2π (day − 80) / 365.25), within about a degree."""
    return radians(23.44) * np.sin(2 * np.pi * (day - 80) / 365.25)


def offset_intercept(distance: float, radius: float, spread: float, error: FloatArray) -> FloatArray:
    """The share of a round beam, pointed `error` radians wrong, that enters an aperture `distance` away."""
    reach = min(radius / (distance * spread), 1e3)
    return chndtr(reach**2, 2, np.minimum(np.abs(error) / spread, reach + 10) ** 2)


def stepping_error(interval: float) -> float:
    """The rms error in rad of a drive that catches up with the sun every `interval` seconds."""
    return EARTH_TURN * interval / 12**0.5
