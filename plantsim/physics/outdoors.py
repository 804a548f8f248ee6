"""What a surface or a single cover loses to the wind and the sky."""

from plantsim.physics import STEFAN_BOLTZMANN
from plantsim.physics.kernels import subkernel

INSIDE_FILM = 3.0  # W/(m² K), assumed
EMISSIVITY = 0.9  # of glass, soil and leaves; assumed


@subkernel()
def sky_temperature(ambient: float) -> float:
    """Of a clear sky, 0.0552 T^1.5 (Swinbank, 1963), and no warmer than the air."""
    return min(0.0552 * ambient**1.5, ambient)


@subkernel()
def wind_film(wind: float) -> float:
    """W/(m² K) by convection alone, 2.8 + 3 v (Watmuff et al., 1977)."""
    return 2.8 + 3.0 * wind


@subkernel()
def radiant_film(one: float, other: float) -> float:
    """W/(m² K) between two black surfaces."""
    return STEFAN_BOLTZMANN * (one * one + other * other) * (one + other)


@subkernel()
def through_cover(inside: float, ambient: float, wind: float, clear: float, facing: float) -> tuple[float, float]:
    """W/(m² K) of a thin cover, and the temperature to which it leads.

    `clear` is its long-wave transmittance, and `facing` the floor's area over its own.
    """
    sky = sky_temperature(ambient)
    inner = INSIDE_FILM + facing * EMISSIVITY * (1.0 - clear) * radiant_film(inside, 0.5 * (inside + ambient))
    radiant, film = EMISSIVITY * (1.0 - clear) * radiant_film(ambient, sky), wind_film(wind)
    held, direct = 1.0 / (1.0 / inner + 1.0 / (film + radiant)), facing * EMISSIVITY * clear * radiant_film(inside, sky)
    to_sky = held * facing * radiant / (film + radiant) + direct
    return held + direct, ambient + to_sky / (held + direct) * (sky - ambient)
