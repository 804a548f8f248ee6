"""A basin still of one or two effects, per square metre."""

from math import ceil

import numpy as np

from plantsim.physics import FloatArray
from plantsim.physics.kernels import kernel, subkernel
from plantsim.physics.outdoors import EMISSIVITY, radiant_film, sky_temperature, wind_film
from plantsim.physics.psychrometrics import LIQUID, latent_heat, saturation_pressure

PART = 150.0  # s
EXCHANGE = 1 / (1 / 0.96 + 1 / EMISSIVITY - 1)  # of radiation between water and glass
SATURATED = 0.26  # kg of salt in a kg of brine
# The rows of `nodes`, whose columns are the basin, the film if there is one, and the outer glass
CAPACITY, ABSORBED, FED, FEED_TEMPERATURE = range(4)


@subkernel()
def activity(salinity: float) -> float:
    """Brine's vapour pressure over pure water's, by Raoult's law for sea salt (Sharqawy et al., 2010)."""
    return 1.0 / (1.0 + 0.57357 * salinity / (1.0 - salinity))


@subkernel()
def dunkle(water: float, glass: float, salinity: float) -> tuple[float, float]:
    """Convection in W/(m² K) and evaporation in W/m², from water up to its cover. Dunkle (1961).

    h = 0.884 (ΔT + Δp T_water / (268,900 − p_water))^⅓ and q = 0.016273 h Δp, for a mean of about 50 °C.
    """
    vapour = activity(salinity) * saturation_pressure(min(water, 383.0))
    surplus = max(vapour - saturation_pressure(min(glass, 383.0)), 0.0)
    film = 0.884 * max(water - glass + surplus * water / (268.9e3 - vapour), 0.0) ** (1 / 3)
    return film, 0.016273 * film * surplus


@kernel()
def advance(
    nodes: FloatArray, state: FloatArray, brine: tuple[float, float, float], outside: tuple[float, ...], duration: float
) -> tuple[float, float, float, float, float, float, float, float]:
    """Take the temperatures in `state[0]` into `state[1]`.

    `brine` is the basin's mass, its salinity and the feed's; `outside` is the air, the wind and the base's U.
    Returns the salinity; the distillate of basin and film, and all feed, in kg; and the means in W of the latent heat
    and of the losses through the cover, through the base and with the water that leaves.
    """
    mass, salinity, raw = brine
    ambient, wind, base = outside
    count, now, sky = nodes.shape[1], state[1], sky_temperature(ambient)
    for node in range(count):
        now[node] = state[0, node]
    onward, made, fed, upper, value = np.zeros(3), np.zeros(3), np.zeros(3), np.zeros(3), np.zeros(3)
    parts = ceil(duration / PART)
    time, lower, higher, feed, latent, cover, bottom, leaving = duration / parts, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0
    for _ in range(parts):
        radiant, film = EMISSIVITY * radiant_film(now[count - 1], sky), wind_film(wind)
        back = 0.0
        for node in range(count):
            hold = nodes[CAPACITY, node] / time
            gain = hold * now[node] + nodes[ABSORBED, node]
            if node < count - 1:
                gap = now[node] - now[node + 1]
                convection, evaporation = dunkle(now[node], now[node + 1], raw if node else salinity)
                made[node] = evaporation / gap if evaporation else 0.0
                onward[node] = convection + made[node] + EXCHANGE * radiant_film(now[node], now[node + 1])
                fed[node] = max(evaporation / latent_heat(now[node]) - nodes[FED, node], 0.0)  # by the float valve
                hold += LIQUID * (nodes[FED, node] + fed[node]) + (0.0 if node else base)
                gain += LIQUID * (nodes[FED, node] * nodes[FEED_TEMPERATURE, node] + fed[node] * ambient)
                gain += 0.0 if node else base * ambient
            else:
                onward[node] = 0.0
                hold, gain = hold + radiant + film, gain + radiant * sky + film * ambient
            pivot = hold + onward[node] + back * (1.0 - (upper[node - 1] if node else 0.0))
            upper[node], value[node] = onward[node] / pivot, (gain + (back * value[node - 1] if node else 0.0)) / pivot
            back = onward[node]
        now[count - 1] = value[count - 1]
        for node in range(count - 2, -1, -1):
            now[node] = value[node] + upper[node] * now[node + 1]
            heat = made[node] * max(now[node] - now[node + 1], 0.0)
            water, through = heat / latent_heat(now[node]) * time, nodes[FED, node] + fed[node]
            latent, leaving = latent + heat, leaving + LIQUID * through * (now[node] - ambient)
            entering = max(through * time, water)
            feed += entering
            if node:
                higher += water
            else:
                lower += water
                salinity = min((mass * salinity + entering * raw) / (mass + entering - water), SATURATED)
        cover += radiant * (now[count - 1] - sky) + film * (now[count - 1] - ambient)
        bottom += base * (now[0] - ambient)
    return salinity, lower, higher, feed, latent / parts, cover / parts, bottom / parts, leaving / parts


def reflector_gain(angle: FloatArray, length: float, lean: float, reflectivity: float) -> FloatArray:
    """The beam on a long plane between two flat mirrors, over that without them, by one reflection.

    Each mirror is `length` times as long as the plane is wide, and leans out by `lean` from its normal. The sun stands
    `angle` from that normal, seen along the mirrors.
    """
    slant, gain = np.maximum(np.cos(angle), 1e-6), np.zeros_like(angle)
    for glancing in (lean + angle, lean - angle):
        landing = np.clip(np.cos(np.minimum(lean + glancing, np.pi / 2)), 0.0, None)
        gain += reflectivity * np.minimum(length * np.maximum(np.sin(glancing), 0.0), landing) / slant
    return gain + np.maximum(1.0 - length * np.maximum(np.sin(angle - lean), 0.0) / slant, 0.0)
