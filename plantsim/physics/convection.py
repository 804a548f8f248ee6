"""Convection inside tubes and around cylinders."""

import math

from plantsim.physics import AIR_GAS_CONSTANT, GRAVITY, FloatArray
from plantsim.physics.friction import LAMINAR_REYNOLDS, TURBULENT_REYNOLDS, across_transition
from plantsim.physics.kernels import kernel, subkernel
from plantsim.physics.tables import CONDUCTIVITY, HEAT_CAPACITY, VISCOSITY, property_at

LAMINAR_NUSSELT = 3.66
TUBE_REYNOLDS_LIMIT = 5e6
AIR_PRANDTL = 0.705  # within 2 % from 250 to 900 K


@subkernel()
def tube_nusselt(reynolds: float, prandtl: float) -> float:
    """Nusselt number of developed flow in a smooth tube, for Re up to 5e6 and 0.5 < Pr < 2000.

    Laminar: 3.66. Turbulent: (f/8)(Re - 1000) Pr / (1 + 12.7 √(f/8) (Pr^⅔ - 1)), with Petukhov's
    f = (0.79 ln Re - 1.64)^-2; Gnielinski (1976). A straight line joins them from Re = 2300 to 4000.
    """
    if reynolds <= LAMINAR_REYNOLDS:
        return LAMINAR_NUSSELT
    turbulent = max(reynolds, TURBULENT_REYNOLDS)
    root = 1 / (math.sqrt(8) * (0.79 * math.log(turbulent) - 1.64))
    nusselt = root**2 * (turbulent - 1000) * prandtl / (1 + 12.7 * root * (prandtl ** (2 / 3) - 1))
    return across_transition(reynolds, LAMINAR_NUSSELT, nusselt)


@subkernel()
def entrance_nusselt(reynolds: float, prandtl: float, slenderness: float) -> float:
    """The mean over a tube of L / D = `slenderness`; if laminar, Hausen's 3.66 + 0.0668 Gz / (1 + 0.04 Gz^⅔)."""
    graetz = min(reynolds, LAMINAR_REYNOLDS) * prandtl / slenderness
    return max(tube_nusselt(reynolds, prandtl), LAMINAR_NUSSELT + 0.0668 * graetz / (1 + 0.04 * graetz ** (2 / 3)))


@kernel(allocates=False)
def tube_film(fluid: FloatArray, flow: float, bore: float, length: float, temperature: float) -> float:
    """W/(m² K) inside one tube."""
    viscosity, conductivity = property_at(fluid, VISCOSITY, temperature), property_at(fluid, CONDUCTIVITY, temperature)
    prandtl = viscosity * property_at(fluid, HEAT_CAPACITY, temperature) / conductivity
    return entrance_nusselt(4 * flow / (math.pi * bore * viscosity), prandtl, length / bore) * conductivity / bore


@subkernel()
def cylinder_natural_nusselt(rayleigh: float, prandtl: float) -> float:
    """Nu = (0.6 + 0.387 Ra^(1/6) / (1 + (0.559/Pr)^(9/16))^(8/27))² on a horizontal cylinder.

    For Ra up to 1e12. Churchill and Chu (1975), doi:10.1016/0017-9310(75)90222-7.
    """
    return (0.6 + 0.387 * rayleigh ** (1 / 6) / (1 + (0.559 / prandtl) ** (9 / 16)) ** (8 / 27)) ** 2


@subkernel()
def cylinder_crossflow_nusselt(reynolds: float, prandtl: float) -> float:
    """Nu = 0.3 + 0.62 Re^½ Pr^⅓ (1 + (Re/282000)^⅝)^⅘ / (1 + (0.4/Pr)^⅔)^¼ across a cylinder.

    For Re Pr above 0.2. Churchill and Bernstein (1977), doi:10.1115/1.3450685.
    """
    laminar = 0.62 * math.sqrt(reynolds) * prandtl ** (1 / 3) / (1 + (0.4 / prandtl) ** (2 / 3)) ** 0.25
    return 0.3 + laminar * (1 + (reynolds / 282000) ** 0.625) ** 0.8


@subkernel()
def air_transport(temperature: float, pressure: float) -> tuple[float, float]:
    """Conductivity and kinematic viscosity, by Sutherland's laws, which hold to 3 % from 200 to 900 K."""
    growth = temperature / 273 * math.sqrt(temperature / 273)
    viscosity = 1.716e-5 * growth * (273 + 111) / (temperature + 111)
    return 0.0241 * growth * (273 + 194) / (temperature + 194), viscosity * AIR_GAS_CONSTANT * temperature / pressure


@subkernel()
def cylinder_in_air(diameter: float, surface: float, ambient: float, wind: float, pressure: float) -> float:
    """Film coefficient in W/(m² K) of a horizontal cylinder outdoors, with the wind across it.

    Nu⁴ = Nu_natural⁴ + Nu_wind⁴, Churchill's rule for transverse flow. The air's properties are taken at
    the film temperature.
    """
    film = (surface + ambient) / 2
    conductivity, kinematic = air_transport(film, pressure)
    rayleigh = GRAVITY * abs(surface - ambient) / film * diameter**3 / kinematic**2 * AIR_PRANDTL
    nusselt = cylinder_natural_nusselt(rayleigh, AIR_PRANDTL)
    if wind > 0:
        forced = cylinder_crossflow_nusselt(wind * diameter / kinematic, AIR_PRANDTL)
        nusselt = math.sqrt(math.sqrt(nusselt**4 + forced**4))
    return nusselt * conductivity / diameter
