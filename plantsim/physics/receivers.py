"""Convection from cavity receivers and from external cylinders of tubes."""

from math import cos, log, sin

from plantsim.physics import GRAVITY
from plantsim.physics.convection import AIR_PRANDTL, air_transport, cylinder_crossflow_nusselt
from plantsim.physics.kernels import kernel

CAVITY_WIND_LIMIT = 10.7  # m/s, up to which Ma measured
MEASURED_OPENING = 0.11  # aperture over inner wall in that cavity, assumed


@kernel(allocates=False)
def cavity_film(
    diameter: float,
    aperture: float,
    open_share: float,
    tilt: float,
    wall: float,
    ambient: float,
    wind: float,
    pressure: float,
) -> float:
    """W/(m² K) of a cavity's inner wall, with its aperture facing `tilt` below the horizontal.

    Still air (Stine and McDonald, 1989): Nu = 0.088 Gr^⅓ (T_w / T_a)^0.18 cos^2.47 θ (d / D)^(1.12 − 0.982 d / D).
    Wind, after Ma (1993), as the mean of side-on 0.1967 v^1.849 and head-on f(θ) v^1.401. The wind reaches the wall
    through the aperture alone, so its part is scaled by `open_share`, the aperture's area over the wall's.
    """
    conductivity, kinematic = air_transport(ambient, pressure)
    wind *= pressure / 101325.0  # the same mass flux as in Ma's tests, taken to be at sea level
    tilt, opening = max(tilt, 0.0), aperture / diameter
    grashof = GRAVITY * abs(wall - ambient) / ambient * diameter**3 / kinematic**2
    still = 0.088 * grashof ** (1 / 3) * (wall / ambient) ** 0.18 * max(cos(tilt), 0.0) ** 2.47
    head_on = 0.1634 + 0.7498 * sin(tilt) - 0.5026 * sin(2 * tilt) + 0.3278 * sin(3 * tilt)
    still *= opening ** (1.12 - 0.982 * opening) * conductivity / diameter
    return still + 0.5 * (0.1967 * wind**1.849 + head_on * wind**1.401) * open_share / MEASURED_OPENING


def through_aperture(surface: float, opening: float) -> float:
    """A diffuse, isothermal cavity's absorptance or emittance: ε / (ε + (1 − ε) A_aperture / A_wall)."""
    return surface / (surface + (1.0 - surface) * opening)


@kernel(allocates=False)
def external_film(
    diameter: float, height: float, tube: float, wall: float, ambient: float, wind: float, pressure: float
) -> float:
    """W/(m² K) of an upright cylinder of tubes, after Siebers and Kraabel (1984): (h_n^3.2 + h_f^3.2)^(1/3.2).

    Natural: Nu = 0.098 Gr^⅓ (T_w / T_a)^−0.14. Forced: a smooth cylinder's, rising with the tubes' roughness
    through 2.57e-3 Re^0.98 (k / D = 0.00075) and 0.0135 Re^0.89 (0.003) to at most 0.0455 Re^0.81.
    """
    conductivity, kinematic = air_transport(ambient, pressure)
    grashof = GRAVITY * abs(wall - ambient) / ambient * height**3 / kinematic**2
    natural = 0.098 * grashof ** (1 / 3) * (wall / ambient) ** -0.14 * conductivity / height
    conductivity, kinematic = air_transport(0.5 * (wall + ambient), pressure)
    reynolds, rough = wind * diameter / kinematic, min(max((tube / 2 / diameter - 75e-5) / 225e-5, 0.0), 1.0)
    rising = (1 - rough) * 2.57e-3 * reynolds**0.98 + rough * 0.0135 * reynolds**0.89
    nusselt = max(cylinder_crossflow_nusselt(reynolds, AIR_PRANDTL), min(rising, 0.0455 * reynolds**0.81))
    return (natural**3.2 + (nusselt * conductivity / diameter) ** 3.2) ** (1 / 3.2)


def wind_factor(height: float) -> float:
    """Wind at this height over that at 10 m, by the logarithmic profile of open desert (z0 = 3 mm)."""
    return log(max(height, 10.0) / 0.003) / log(10.0 / 0.003)
