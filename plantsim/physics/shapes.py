"""Capsules and finned tubes as one-dimensional chains of shells."""

from math import log, pi

import numpy as np

from plantsim.physics import FloatArray
from plantsim.physics.chains import AXIAL, FAR, MASS, NEAR, THICKNESS


def equivalent_body(diameter: float, length: float) -> tuple[float, float, float]:
    """A finite cylinder as a body whose area grows as r^n: the exponent n, its radius, and a factor on conductivity.

    It has the cylinder's surface per volume, (n + 1) / R, and the first two moments of its charging time:
    R² / ((n + 1) (n + 3)), and the square of that times 2 (n + 3) / (n + 5).
    """
    from scipy.special import jn_zeros

    radial, axial = jn_zeros(0, 40)[:, None], pi * (np.arange(2000) + 0.5)
    times = 1 / ((2 * radial / diameter) ** 2 + (2 * axial / length) ** 2)
    first, second = (float(np.sum(8 / (radial * axial) ** 2 * times**power)) for power in (1, 2))
    spread = second / first**2
    exponent = (5 * spread - 6) / (2 - spread)
    radius = (exponent + 1) / (4 / diameter + 2 / length)
    return exponent, radius, radius**2 / ((exponent + 1) * (exponent + 3) * first)


def capsule_chain(exponent: float, radius: float, volume: float, density: float, shells: int) -> FloatArray:
    """`volume` of slabs (n = 0), long cylinders (1) or spheres (2), from their surface inwards. Node 0 is empty."""
    faces = radius * (1 - np.linspace(0, 1, shells + 1) ** 1.3)  # thinner outside, where the gradients are
    middles, area = (faces[:-1] + faces[1:]) / 2, volume * (exponent + 1) / radius * (faces / radius) ** exponent
    chain = np.zeros((6, shells + 1))
    chain[MASS, 1:] = density * volume * -np.diff((faces / radius) ** (exponent + 1))
    chain[THICKNESS, 1:] = -np.diff(faces)
    chain[NEAR, 1:], chain[FAR, 1:] = (
        area[:-1] / (faces[:-1] - middles),
        np.maximum(area[1:], 1e-12) / (middles - faces[1:]),
    )
    return chain


def fin_gain(tube: float, fins: int, height: float, thickness: float, conductivity_ratio: float) -> float:
    """By how much lengthwise fins raise the conductance of the ring of solid that they stand in.

    Perfect fins make a tube of radius r conduct like one of r_f ((1 + (r / r_f)^N)² / 4)^(1/N), by conformal mapping.
    What they add then has half of their own resistance in series with it.
    """
    if not fins:
        return 1.0
    tip = tube + height
    bare, perfect = 2 * pi / log(tip / tube), -2 * pi * fins / log((1 + (tube / tip) ** fins) ** 2 / 4)
    return 1 + 1 / (1 / (perfect - bare) + height / (2 * fins * thickness * conductivity_ratio)) / bare


def tube_chain(
    inner: float, outer: float, tip: float, gain: float, length: float, density: float, shells: int
) -> FloatArray:
    """The solid around `length` of tube, from the tube outwards. Out to `tip` it conducts `gain` times as well."""
    faces = np.geomspace(inner, outer, shells + 1)
    middles = np.sqrt(faces[:-1] * faces[1:])

    def resistance(radius: FloatArray) -> FloatArray:
        return (np.log(np.minimum(radius, tip) / inner) / gain + np.log(np.maximum(radius, tip) / tip)) / (
            2 * pi * length
        )

    chain = np.zeros((6, shells + 1))
    chain[AXIAL, 1:] = pi * np.diff(faces**2)
    chain[MASS, 1:], chain[THICKNESS, 1:] = density * length * chain[AXIAL, 1:], np.diff(faces)
    chain[NEAR, 1:] = 1 / (resistance(middles) - resistance(faces[:-1]))
    chain[FAR, 1:] = 1 / (resistance(faces[1:]) - resistance(middles))
    return chain
