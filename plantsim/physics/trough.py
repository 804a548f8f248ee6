"""The optics of a parabolic trough, and the radial heat balance of its receiver."""

from math import log, pi
from typing import NamedTuple

import numpy as np

from plantsim.physics import GRAVITY, STEFAN_BOLTZMANN, FloatArray
from plantsim.physics.convection import cylinder_natural_nusselt, tube_film
from plantsim.physics.friction import pipe_pressure_drop
from plantsim.physics.kernels import kernel
from plantsim.physics.tables import DENSITY, VISCOSITY, property_at

ATMOSPHERE = 101325.0  # Pa
SKY_DEPRESSION = 5.0  # K below the air
VACUUM_FILM = 1e-4  # W/(m² K) across an intact annulus
STEEL, ROUGHNESS = 20.0, 4.5e-5  # W/(m K), m
HILPERT = ((4e3, 0.615, 0.466), (4e4, 0.174, 0.618), (np.inf, 0.0239, 0.805))  # up to Re: C and n


def tracking_angles(zenith: FloatArray, azimuth: FloatArray, axis: float) -> tuple[FloatArray, FloatArray]:
    """The incidence angle, and the rotation from upright, about a level axis that points to the azimuth `axis`."""
    along, across = np.sin(zenith) * np.cos(azimuth - axis), np.sin(zenith) * np.sin(azimuth - axis)
    return np.arcsin(np.abs(along)), np.abs(np.arctan2(across, np.cos(zenith)))


def incidence_modifier(angle: FloatArray, first: float, second: float) -> FloatArray:
    """1 + (F1 θ + F2 θ²) / cos θ, from 0 to 1, as in SAM. The cosine itself is not in it."""
    return np.clip(1 + (first * angle + second * angle**2) / np.maximum(np.cos(angle), 1e-9), 0.0, 1.0)


def end_factor(angle: FloatArray, focal_path: float, length: float, gap: float, in_row: float) -> FloatArray:
    """What is left when light runs off an assembly's end. All but the last of a row catch their neighbour's."""
    run = focal_path * np.tan(np.minimum(angle, 1.57))
    return np.clip(1 - (run - max(1 - 1 / in_row, 0.0) * np.maximum(run - gap, 0.0)) / length, 0.0, 1.0)


def row_shading(turn: FloatArray, spacing: float, width: float, rows: float) -> tuple[FloatArray, FloatArray]:
    """The shaded share of the worst row, and of the whole field. The row nearest the sun has no shade."""
    worst = np.maximum(1 - np.abs(np.cos(turn)) * spacing / width, 0.0) * (rows > 1)
    return worst, worst * (1 - 1 / max(rows, 1.0))


@kernel(allocates=False)
def wall_resistance(fluid: FloatArray, flow: float, temperature: float, tube: tuple[float, float, float]) -> float:
    """K m/W from an absorber's face to its fluid. `tube` is its bore, outer diameter and length."""
    bore, outer, length = tube
    return 1 / (pi * bore * tube_film(fluid, flow, bore, length, temperature)) + log(outer / bore) / (2 * pi * STEEL)


@kernel()
def loop_hydraulics(
    fluid: FloatArray, flows: FloatArray, temperatures: FloatArray, tube: tuple[float, float, float]
) -> FloatArray:
    """Three rows: a loop's pressure drop, Reynolds number and `wall_resistance`. All are 0 without a flow."""
    bore, _, length = tube
    found = np.zeros((3, len(flows)))
    for step in range(len(flows)):
        flow, temperature = flows[step], temperatures[step]
        if flow > 0.0:
            density, viscosity = property_at(fluid, DENSITY, temperature), property_at(fluid, VISCOSITY, temperature)
            found[0, step] = pipe_pressure_drop(flow, density, viscosity, bore, length, ROUGHNESS, 0.0)
            found[1, step] = 4 * flow / (pi * bore * viscosity)
            found[2, step] = wall_resistance(fluid, flow, temperature, tube)
    return found


def mean_focal_path(width: float, rim_angle: float) -> float:
    """From mirror to focus, averaged over the aperture of a parabola with f = W / (4 tan(φ / 2))."""
    focal = width / (4 * np.tan(rim_angle / 2))
    return float(focal + width**2 / (48 * focal))


def _air(temperature: float, pressure: float) -> tuple[float, float, float]:
    """Conductivity, kinematic viscosity and Prandtl number: eqs. 5 and 6 of Kumar and Kumar (2015)."""
    t = temperature
    viscosity = 18.27e-6 * (291.15 + 120) / (t + 120) * (t / 291.15) ** 1.5
    conductivity = 1.4e-11 * t**3 - 5.3e-8 * t**2 + 1.1e-4 * t - 0.0019
    return conductivity, viscosity * 287 * t / pressure, viscosity * 1009 / conductivity


def annulus_ratio(inner: float, outer: float, hot: float, cold: float, pressure: float = ATMOSPHERE) -> float:
    """K_eff / K of air between two cylinders, for Ra* up to 1e7 (Raithby and Hollands). Under 1, air only conducts."""
    _, kinematic, prandtl = _air((hot + cold) / 2, pressure)
    buoyancy = GRAVITY * abs(hot - cold) * 2 / (hot + cold) * prandtl / kinematic**2
    return 0.317 * log(outer / inner) * buoyancy**0.25 / (inner**-0.6 + outer**-0.6) ** 1.25


def to_surroundings(
    diameter: float, emissivity: float, surface: float, ambient: float, wind: float, pressure: float = ATMOSPHERE
) -> float:
    """W/m from a tube by radiation, and by Hilpert's crossflow or natural convection, whichever is more."""
    mean = (surface + ambient) / 2
    conductivity, kinematic, prandtl = _air(mean, pressure)
    reynolds = wind * diameter / kinematic
    forced = next(factor * reynolds**power for limit, factor, power in HILPERT if reynolds < limit)
    rayleigh = GRAVITY * abs(surface - ambient) / mean * diameter**3 * prandtl / kinematic**2
    convection = max(forced, cylinder_natural_nusselt(rayleigh, prandtl)) * conductivity * (surface - ambient)
    return pi * (convection + diameter * emissivity * STEFAN_BOLTZMANN * (surface**4 - (ambient - SKY_DEPRESSION) ** 4))


class Tube(NamedTuple):
    """A receiver's cross-section, in m. `glass` is the envelope's bore, or 0 for a bare tube."""

    absorber: float
    glass: float
    glass_thickness: float
    glass_emissivity: float
    evacuated: bool


def heat_loss(
    tube: Tube, emissivity: float, absorber: float, ambient: float, wind: float, pressure: float = ATMOSPHERE
) -> tuple[float, float]:
    """W/m from an absorber at this temperature, and the envelope's temperature. Air in the annulus is not sealed in."""
    if not tube.glass:
        return to_surroundings(tube.absorber, emissivity, absorber, ambient, wind, pressure), absorber
    exchange = STEFAN_BOLTZMANN / (1 / emissivity + tube.absorber / tube.glass * (1 / tube.glass_emissivity - 1))

    def across(glass: float) -> float:
        film = VACUUM_FILM
        if not tube.evacuated:
            effective = _air((absorber + glass) / 2, pressure)[0] * max(
                annulus_ratio(tube.absorber, tube.glass, absorber, glass, pressure), 1
            )
            film = 2 * effective / (tube.absorber * log(tube.glass / tube.absorber))
        return pi * tube.absorber * (film * (absorber - glass) + exchange * (absorber**4 - glass**4))

    from scipy.optimize import brentq  # late: it is slow to import

    outside = tube.glass + 2 * tube.glass_thickness
    ends = min(absorber, ambient - SKY_DEPRESSION), max(absorber, ambient)
    glass = brentq(
        lambda t: across(t) - to_surroundings(outside, tube.glass_emissivity, t, ambient, wind, pressure),
        *ends,
        xtol=1e-3,
    )
    return across(glass), glass


def optimal_gap(tube: Tube, emissivity: float, absorber: float, ambient: float, wind: float) -> float:
    """The widest air gap that still only conducts, which is where the loss is least."""

    def excess(gap: float) -> float:
        trial = tube._replace(glass=tube.absorber + 2 * gap, evacuated=False)
        return (
            annulus_ratio(
                trial.absorber, trial.glass, absorber, heat_loss(trial, emissivity, absorber, ambient, wind)[1]
            )
            - 1
        )

    from scipy.optimize import brentq  # late: it is slow to import

    return float(brentq(excess, 1e-4, 0.2, xtol=1e-7))


def thermoelectric_efficiency(hot: float, cold: float, merit: float) -> float:
    """Of a generator at its best load: (1 − Tc / Th) (M − 1) / (M + Tc / Th), with M = √(1 + ZT) (Ioffe)."""
    root = (1.0 + merit) ** 0.5
    return float((1.0 - cold / hot) * (root - 1.0) / (root + cold / hot))


def bracket_conductance(absorber: float) -> float:
    """W/(m K) that the supports take from each metre of a receiver of this diameter.

    Forristall (2003), NREL/TP-550-34169: an endless steel fin every 4.06 m, for a tube of 70 mm. Its film of
    20 W/(m² K), that of a light wind, is assumed, and so is the scaling with the diameter.
    """
    film, perimeter, conductivity, section = 20.0, 0.2032, 48.0, 1.613e-4
    return float((film * perimeter * conductivity * section) ** 0.5 / 4.06 * absorber / 0.07)
