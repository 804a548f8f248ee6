"""Unglazed plates that heat air: a flat one with a plenum behind it, and a transpired one."""

from math import expm1, pi, sqrt

from plantsim.physics import GRAVITY
from plantsim.physics.convection import AIR_PRANDTL, air_transport
from plantsim.physics.kernels import kernel, subkernel
from plantsim.physics.outdoors import radiant_film
from plantsim.physics.psychrometrics import DRY_AIR, air_density

LEAST_SUCTION = 0.0125  # m/s, under which warm air leaves through the upper holes
Plate = tuple[float, float, float, float, float, float]  # height, width, depth, emissivity, porosity and hole in m


@subkernel()
def wall_nusselt(rayleigh: float, prandtl: float) -> float:
    """(0.825 + 0.387 Ra^(1/6) / (1 + (0.492 / Pr)^(9/16))^(8/27))² on an upright plate. Churchill and Chu (1975)."""
    return (0.825 + 0.387 * rayleigh ** (1 / 6) / (1 + (0.492 / prandtl) ** (9 / 16)) ** (8 / 27)) ** 2


@subkernel()
def hole_nusselt(reynolds: float, porosity: float, wind_ratio: float) -> float:
    """2.75 ((pitch / d)^−1.2 Re^0.43 + 0.011 σ Re (U / V)^0.48), for holes on a triangular pitch. Kutscher (1994).

    For Re from 100 to 2000 in the holes, and a porosity σ from 0.1 to 5 %.
    """
    pitch = sqrt(pi / (2 * sqrt(3.0) * porosity))
    return 2.75 * (pitch**-1.2 * reynolds**0.43 + 0.011 * porosity * reynolds * wind_ratio**0.48)


@kernel(allocates=False)
def balance(
    plate: Plate, absorbed: float, flow: float, inlet: float, air: tuple[float, float, float]
) -> tuple[float, float, float, float, float]:
    """W/m² to the air, by radiation and by convection; the plate's temperature; and the pressure drop in Pa.

    `air` is the ambient temperature, the wind and the pressure. A porosity of 0 makes it a flat plate.
    """
    height, width, depth, emissivity, porosity, hole = plate
    ambient, wind, pressure = air
    conductivity, kinematic = air_transport(inlet, pressure)
    density, carried = air_density(inlet, pressure), flow * DRY_AIR / (height * width)
    suction, speed = flow / (density * height * width), flow / (density * depth * width)
    buoyancy, holes, drop = GRAVITY * height**3 / (ambient * kinematic**2), 0.0, 1.5 * density * speed**2 / 2
    if porosity and flow:
        reynolds = suction / porosity * hole / kinematic
        holes = (1 - porosity) * hole_nusselt(reynolds, porosity, wind / suction) * conductivity / hole
        drop += 6.82 * ((1 - porosity) / porosity) ** 2 * reynolds**-0.236 * density * suction**2 / 2
    along = speed * height / kinematic
    forced = max(0.664 * sqrt(along), 0.037 * along**0.8 - 871.0) * AIR_PRANDTL ** (1 / 3)  # laminar, or partly so
    temperature = inlet + absorbed / (12.0 + carried)
    taken = radiant = front = 0.0
    for _ in range(12):
        natural = wall_nusselt(buoyancy * abs(temperature - ambient) * AIR_PRANDTL, AIR_PRANDTL)
        front = natural * conductivity / height + 3.0 * wind
        if holes:  # suction draws the warm layer in, all but what the wind takes off the far edge
            edge = 0.82 * wind * kinematic * density * DRY_AIR / (suction * width)
            front = min(front, edge + front * max(1.0 - suction / LEAST_SUCTION, 0.0))
        rising = wall_nusselt(buoyancy * abs(temperature - inlet) * AIR_PRANDTL, AIR_PRANDTL)
        back = (rising**3 + forced**3) ** (1 / 3) * conductivity / height
        taken = -carried * expm1(-(holes + back) / carried) if flow else 0.0
        radiant = emissivity * radiant_film(temperature, ambient)
        temperature = (absorbed + taken * inlet + (radiant + front) * ambient) / (taken + radiant + front)
    excess = temperature - ambient
    return taken * (temperature - inlet), radiant * excess, front * excess, temperature, drop
