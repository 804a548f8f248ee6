"""Pressure drop in ducts."""

import math

from plantsim.physics.kernels import kernel, subkernel

LAMINAR_REYNOLDS, TURBULENT_REYNOLDS = 2300.0, 4000.0


@subkernel()
def darcy_friction_factor(reynolds: float, relative_roughness: float) -> float:
    """Darcy's friction factor in a round pipe, for 0 < Re < 1e8 and ε/D up to 0.05.

    Laminar: 64/Re. Turbulent: 1/√f = -1.8 log10((ε/D / 3.7)^1.11 + 6.9/Re), Haaland (1983),
    doi:10.1115/1.3240948. A straight line joins them, so that f is continuous.
    """
    if reynolds <= LAMINAR_REYNOLDS:
        return 64 / reynolds
    root = -1.8 * math.log10((relative_roughness / 3.7) ** 1.11 + 6.9 / max(reynolds, TURBULENT_REYNOLDS))
    return across_transition(reynolds, 64 / LAMINAR_REYNOLDS, 1 / root**2)


@subkernel()
def across_transition(reynolds: float, laminar: float, turbulent: float) -> float:
    """A straight line from `laminar` at Re = 2300 to `turbulent` at 4000, and `turbulent` beyond."""
    share = min((reynolds - LAMINAR_REYNOLDS) / (TURBULENT_REYNOLDS - LAMINAR_REYNOLDS), 1.0)
    return laminar + share * (turbulent - laminar)


@kernel(allocates=False)
def pipe_pressure_drop(
    mass_flow: float,
    density: float,
    viscosity: float,
    diameter: float,
    length: float,
    roughness: float,
    fittings: float,
) -> float:
    """Δp = (f L/D + K) ρ v²/2 in Pa, where `fittings` is K, the sum of the loss coefficients.

    Darcy and Weisbach. For a gas it holds while Δp is under about a tenth of the pressure.
    """
    flux = mass_flow / (math.pi / 4 * diameter**2)
    reynolds = flux * diameter / viscosity
    if reynolds < 1e-12:
        return 0.0
    friction = darcy_friction_factor(reynolds, roughness / diameter)
    return (friction * length / diameter + fittings) * flux**2 / (2 * density)
