"""A well-mixed drying chamber, with a thin layer of produce at the temperature of its air."""

from math import ceil, exp, expm1, sqrt

from plantsim.physics import GRAVITY, ZERO_CELSIUS
from plantsim.physics.kernels import kernel, subkernel
from plantsim.physics.outdoors import through_cover
from plantsim.physics.psychrometrics import DRY_AIR, EVAPORATION, LIQUID, ROOM, air_density, relative_humidity

PART = 600.0  # s
DRY_MATTER = 1500.0  # J/(kg K), assumed
REFERENCE = ZERO_CELSIUS + 50.0
STACK, DISCHARGE, WIND_PRESSURE = 0.15, 0.6, 1e-4  # m between the vents, and two coefficients; all assumed

Box = tuple[float, float, float, float]  # m² of cover, W/K of walls, m² of vent, J/K
# Dry mass; time constant at 50 °C; activation energy over R; Oswin's factor and exponent; final moisture, dry basis
Layer = tuple[float, float, float, float, float, float]
Outside = tuple[float, float, float, float, float]  # W absorbed, K, humidity ratio, Pa, m/s
Supply = tuple[float, float, float, float, float]  # kg/s, J/(kg K), K, humidity ratio, and kg/s of fresh air with it


@subkernel()
def capacity_of(box: Box, layer: Layer, moisture: float) -> float:
    return box[3] + layer[0] * (DRY_MATTER + LIQUID * moisture)


@subkernel()
def _removable(layer: Layer, moisture: float, temperature: float, relative: float, time: float) -> float:
    """kg/s, by Lewis's law towards Oswin's isotherm. It is negative where the air is too damp."""
    dry, constant, activation, factor, exponent, _ = layer
    relative = min(max(relative, 1e-6), 1.0 - 1e-9)
    rate = exp(activation * (1.0 / REFERENCE - 1.0 / temperature)) / constant
    return dry * (moisture - factor * (relative / (1.0 - relative)) ** exponent) * -expm1(-rate * time) / time


@kernel(allocates=False)
def advance(
    box: Box, layer: Layer, state: tuple[float, float], outside: Outside, supply: Supply, duration: float
) -> tuple[float, float, float, float, float, float]:
    """From a temperature and a moisture (dry basis) to those at the end.

    Then the means of temperature, humidity ratio, the loss through cover and walls, and that with fresh air, in W.
    """
    cover, walls, vent, _ = box
    absorbed, ambient, humidity, pressure, wind = outside
    flow, specific, inlet, damp, fresh = supply
    temperature, moisture = state
    parts = ceil(duration / PART)
    time, mean, mean_humidity, surface, aired = duration / parts, 0.0, 0.0, 0.0, 0.0
    for _ in range(parts):
        capacity, end = capacity_of(box, layer, moisture), temperature
        for _ in range(2):
            film, sink = through_cover(end, ambient, wind, 0.0, 1.0)
            draught = sqrt(GRAVITY * STACK * (abs(end - ambient) + 0.1) / ambient + WIND_PRESSURE * wind * wind)
            air = fresh + air_density(ambient, pressure) * DISCHARGE * vent * draught
            mixed, outer = (air * humidity + flow * damp) / (air + flow), walls + air * DRY_AIR
            # The end temperature is ROOM + (gain − E × EVAPORATION) / (hold − E × LIQUID), for E kg/s evaporated
            hold = capacity / time + cover * film + outer + flow * specific
            gain = capacity / time * (temperature - ROOM) + absorbed + cover * film * (sink - ROOM)
            gain += outer * (ambient - ROOM) + flow * specific * (inlet - ROOM)
            low, high = 0.0, min(layer[0] * (moisture - layer[5]) / time, 0.25 * 273.0 * hold / EVAPORATION)
            over = under = 0.0
            for turn in range(16 if high > 0.0 else 0):
                trial = low if turn == 0 else high if turn == 1 else 0.5 * (low + high)
                at = max(ROOM + (gain - trial * EVAPORATION) / (hold - trial * LIQUID), 200.0)
                relative = relative_humidity(at, mixed + trial / (air + flow), pressure)
                surplus = _removable(layer, moisture, at, relative, time) - trial
                if surplus > 0.0:
                    low, over = trial, surplus
                else:
                    high, under = trial, surplus
                if low == high:
                    break
            evaporated = low + (high - low) * over / (over - under) if high > low else low
            end = ROOM + (gain - evaporated * EVAPORATION) / (hold - evaporated * LIQUID)
        temperature = end
        moisture -= evaporated * time / layer[0] if evaporated else 0.0
        mean, mean_humidity = mean + end, mean_humidity + mixed + evaporated / (air + flow)
        surface += cover * film * (end - sink) + walls * (end - ambient)
        aired += air * DRY_AIR * (end - ambient)
    return temperature, moisture, mean / parts, mean_humidity / parts, surface / parts, aired / parts
