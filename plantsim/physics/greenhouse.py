"""A greenhouse per square metre of floor: its air and crop, its topsoil, and panels that may melt."""

from math import ceil

from plantsim.physics import FloatArray
from plantsim.physics.chains import SOLID_CAPACITY, SOLID_K, liquid_share, melt_conductivity, temperature_of
from plantsim.physics.kernels import kernel, subkernel
from plantsim.physics.outdoors import through_cover
from plantsim.physics.psychrometrics import DRY_AIR, EVAPORATION, humidity_ratio

PART = 300.0  # s
# All assumed: J/K of air, crop and frame; J/K of topsoil, its W/K to the air and to the deep ground
AIR, SOIL, SOIL_FILM, DEEP = 12e3, 150e3, 7.0, 1.0
VENT_BAND = 4.0  # K over which the vents open
DAMP = 0.3  # of relative humidity, over which transpiration stops as the air saturates

# m² of cover; its long-wave transmittance; kg/s with the vents shut, and more when open; K at which they start to open;
# K of the deep ground; the lowest and highest K for the crop
House = tuple[float, float, float, float, float, float, float, float]
Panels = tuple[float, float, float, float]  # kg, m² of faces, their film, and the thickness
Outside = tuple[float, float, float, float, float, float, float]  # W to crop, soil and vapour; K, ratio, Pa, m/s
Supply = tuple[float, float, float, float, float]  # air's kg/s, K and humidity ratio; the heater's most W and set point


@subkernel()
def _flows(house: House, outside: Outside, supply: Supply, air: float) -> tuple[float, float, float]:
    """At this temperature: kg/s of outside air, kg/s transpired, and the relative humidity."""
    opened = min(max((air - house[4]) / VENT_BAND, 0.0), 1.0) * min(max(air - outside[3], 0.0), 1.0)
    fresh, most = house[2] + opened * house[3], outside[2] / EVAPORATION
    flow, saturated = fresh + supply[0], humidity_ratio(min(max(air, 200.0), 370.0), 1.0, outside[5])
    entering = (fresh * outside[4] + supply[0] * supply[2]) / flow / saturated
    transpired = most * min(max((1.0 - entering) / (DAMP + most / (flow * saturated)), 0.0), 1.0)
    return fresh, transpired, entering + transpired / (flow * saturated)


@subkernel()
def _to_panels(panels: Panels, medium: FloatArray, enthalpy: float, difference: float, time: float) -> float:
    """W/K, less what their own warming takes off in this time."""
    mass, faces, film, thickness = panels
    if not mass:
        return 0.0
    liquid = liquid_share(medium, enthalpy)
    melt = melt_conductivity(medium, difference, 0.5 * thickness * liquid)
    conductance = faces / (1.0 / film + thickness / (6.0 * (medium[SOLID_K] + liquid * (melt - medium[SOLID_K]))))
    return conductance / (1.0 + conductance * time / (mass * medium[SOLID_CAPACITY]))


@kernel(allocates=False)
def advance(
    house: House,
    panels: Panels,
    medium: FloatArray,
    state: tuple[float, float, float],
    outside: Outside,
    supply: Supply,
    duration: float,
) -> tuple[float, ...]:
    """From the air's and the soil's temperature and the panels' enthalpy to those at the end.

    Then the means of: W through the cover, with outside air and into the ground; kg/s transpired; kg/s of outside air;
    W of heating; the air's temperature and relative humidity; and the shares of the time too hot and too cold.
    """
    cover, clear, _, _, _, ground, lowest, highest = house
    crop_light, soil_light, _, ambient, _, _, wind = outside
    blown, inlet, _, heater, set_point = supply
    air, soil, enthalpy = state
    parts = ceil(duration / PART)
    time = duration / parts
    lost = vented = sunk = water = changed = heated = mean = damp = hot = cold = 0.0
    for _ in range(parts):
        film, sink = through_cover(air, ambient, wind, clear, 1.0 / cover)
        panel, soil_hold = temperature_of(medium, enthalpy), SOIL / time + SOIL_FILM + DEEP
        to_panel = _to_panels(panels, medium, enthalpy, air - panel, time)
        alone = (SOIL / time * soil + soil_light + DEEP * ground) / soil_hold  # the soil's end, less the air's part
        hold = AIR / time + cover * film + to_panel + blown * DRY_AIR + SOIL_FILM * (1.0 - SOIL_FILM / soil_hold)
        gain = AIR / time * air + crop_light + cover * film * sink + to_panel * panel + blown * DRY_AIR * inlet
        gain += SOIL_FILM * alone
        fresh, transpired, relative = _flows(house, outside, supply, set_point)
        short = hold * set_point - gain + fresh * DRY_AIR * (set_point - ambient) + transpired * EVAPORATION
        heating = min(max(short, 0.0), heater)
        gain += heating
        low, high = min(gain / hold, ambient) - outside[2] / hold - 1e-3, max(gain / hold, ambient) + 1e-3
        over = under = 0.0
        for turn in range(14):
            trial = low if turn == 0 else high if turn == 1 else 0.5 * (low + high)
            fresh, transpired, relative = _flows(house, outside, supply, trial)
            surplus = gain - hold * trial - fresh * DRY_AIR * (trial - ambient) - transpired * EVAPORATION
            if surplus > 0.0:
                low, over = trial, surplus
            else:
                high, under = trial, surplus
        fresh, transpired, relative = _flows(house, outside, supply, low + (high - low) * over / (over - under))
        air = (gain + fresh * DRY_AIR * ambient - transpired * EVAPORATION) / (hold + fresh * DRY_AIR)
        soil = alone + SOIL_FILM * air / soil_hold
        enthalpy += to_panel * (air - panel) * time / panels[0] if to_panel else 0.0
        lost, vented = lost + cover * film * (air - sink), vented + fresh * DRY_AIR * (air - ambient)
        sunk, water, changed = sunk + DEEP * (soil - ground), water + transpired, changed + fresh
        heated, mean, damp = heated + heating, mean + air, damp + min(relative, 1.0)
        hot, cold = hot + (air > highest), cold + (air < lowest)
    n = parts
    return (
        air,
        soil,
        enthalpy,
        lost / n,
        vented / n,
        sunk / n,
        water / n,
        changed / n,
        heated / n,
        mean / n,
        damp / n,
        hot / n,
        cold / n,
    )
