"""A glazed flat plate after Hottel, Whillier and Bliss, as set out by Mishra (2019), chapter 3."""

from math import cos, pi, sin, sqrt, tanh

import numpy as np

from plantsim.physics import GRAVITY, STEFAN_BOLTZMANN, FloatArray
from plantsim.physics.kernels import kernel, subkernel
from plantsim.physics.tables import CONDUCTIVITY, DENSITY, HEAT_CAPACITY, VISCOSITY, property_at

SKY_DEPRESSION = 6.0  # K below the air
GAP_RAYLEIGH_LIMIT = 1e6
STEEP = pi / 3  # the tilt up to which Ra cos(tilt) describes a gap

# The entries of the `plate` array
GAP, TILT, PLATE_EMISSIVITY, COVER_EMISSIVITY, BACK, SHEET, PITCH, OUTER, FILM = range(9)


def cover_optics(angle: FloatArray, index: float, extinction: float) -> tuple[FloatArray, FloatArray]:
    """Transmittance and reflectance of one sheet, from Fresnel and Bouguer. `extinction` is K × thickness."""
    angle = np.clip(angle, 1e-6, pi / 2 - 1e-9)
    inside = np.arcsin(np.sin(angle) / index)
    across = (np.sin(inside - angle) / np.sin(inside + angle)) ** 2
    along = (np.tan(inside - angle) / np.tan(inside + angle)) ** 2
    unabsorbed = np.exp(-extinction / np.cos(inside))
    passed = unabsorbed * ((1 - across) / (1 + across) + (1 - along) / (1 + along)) / 2
    return passed, unabsorbed - passed


@subkernel()
def buchberg_nusselt(rayleigh: float) -> float:
    """Across an inclined gap, of Ra cos(tilt) up to 1e6. Buchberg, Catton and Edwards (1976)."""
    if rayleigh < 1708.0:
        return 1.0
    if rayleigh < 5900.0:
        return 1.0 + 1.446 * (1.0 - 1708.0 / rayleigh)
    return 0.229 * rayleigh**0.252 if rayleigh < 9.23e4 else 0.157 * rayleigh**0.285


@subkernel()
def upright_nusselt(rayleigh: float) -> float:
    """Across a tall, upright gap, for Ra up to 1e6. Wright (1996), as in ISO 15099."""
    if rayleigh <= 1e4:
        return 1.0 + 1.7596678e-10 * rayleigh**2.2984755
    return 0.028154 * rayleigh**0.4134 if rayleigh <= 5e4 else 0.0673838 * rayleigh ** (1 / 3)


@subkernel()
def gap_nusselt(rayleigh: float, tilt: float) -> float:
    """Buchberg's up to 60°, then a straight line in the tilt to the upright gap's, as ISO 15099 joins its own.

    Ra is negative where the cover is the warmer: then Nu = 1 + (Nu_upright − 1) sin(tilt), by the same standard.
    """
    if rayleigh < 0.0:
        return 1.0 + (upright_nusselt(-rayleigh) - 1.0) * sin(tilt)
    inclined = buchberg_nusselt(rayleigh * cos(min(tilt, STEEP)))
    if tilt <= STEEP:
        return inclined
    return inclined + (upright_nusselt(rayleigh) - inclined) * (tilt - STEEP) / (pi / 2 - STEEP)


@kernel(allocates=False)
def plate_losses(
    plate: FloatArray, gas: FloatArray, temperature: float, ambient: float, wind: float
) -> tuple[float, float, float, float]:
    """The loss coefficient U, the W/m² lost to the cold sky besides, the factor F', and the Ra that is correlated."""
    sky, outside = ambient - SKY_DEPRESSION, 8.55 + 2.56 * wind
    exchange = STEFAN_BOLTZMANN / (1.0 / plate[PLATE_EMISSIVITY] + 1.0 / plate[COVER_EMISSIVITY] - 1.0)
    cover = ambient + 0.15 * (temperature - ambient)
    for _ in range(3):
        mean = 0.5 * (temperature + cover)
        conductivity, viscosity = property_at(gas, CONDUCTIVITY, mean), property_at(gas, VISCOSITY, mean)
        buoyancy = GRAVITY * (temperature - cover) / mean * plate[GAP] ** 3 * property_at(gas, DENSITY, mean) ** 2
        rayleigh = buoyancy * property_at(gas, HEAT_CAPACITY, mean) / (viscosity * conductivity)
        inner = gap_nusselt(rayleigh, plate[TILT]) * conductivity / plate[GAP]
        inner += exchange * (temperature**2 + cover**2) * (temperature + cover)
        to_sky = plate[COVER_EMISSIVITY] * STEFAN_BOLTZMANN * (cover**2 + sky**2) * (cover + sky)
        cover = (inner * temperature + outside * ambient + to_sky * sky) / (inner + outside + to_sky)
    top = 1.0 / (1.0 / inner + 1.0 / (outside + to_sky))
    loss = top + plate[BACK]
    fin = plate[PITCH] - plate[OUTER]
    reach = sqrt(loss / plate[SHEET]) * fin / 2.0
    factor = 1.0 / (plate[PITCH] * (1.0 / (fin * tanh(reach) / reach + plate[OUTER]) + loss / plate[FILM]))
    rayleigh *= cos(plate[TILT]) if plate[TILT] <= STEEP else 1.0
    return loss, top * SKY_DEPRESSION * to_sky / (outside + to_sky), factor, rayleigh


@kernel()
def gap_rayleighs(plate: FloatArray, gas: FloatArray, states: FloatArray) -> FloatArray:
    """Of a cooled plate, for each row of mean fluid temperature, absorbed W/m², ambient temperature and wind."""
    found = np.empty(len(states))
    for row in range(len(states)):
        mean, absorbed, ambient, wind = states[row]
        loss, _, factor, _ = plate_losses(plate, gas, mean, ambient, wind)
        sheet = mean + (1.0 - factor) * (absorbed / loss - mean + ambient)
        found[row] = plate_losses(plate, gas, sheet, ambient, wind)[3]
    return found
