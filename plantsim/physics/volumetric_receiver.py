"""An open volumetric air receiver: a porous absorber that is lit from the front and cooled by air."""

from math import exp, sqrt

from plantsim.physics import STEFAN_BOLTZMANN, FloatArray
from plantsim.physics.kernels import kernel, subkernel
from plantsim.physics.tables import CONDUCTIVITY, HEAT_CAPACITY, enthalpy_at, property_at, temperature_at

CHANNEL_NUSSELT = 3.61  # laminar flow in a square channel at uniform flux
CHANNEL_FRICTION = 56.9  # Darcy factor times Reynolds number in a square channel

# The entries of the `absorber` array
(
    AREA,
    DEPTH,
    PORE,
    POROSITY,
    SOLID_CONDUCTIVITY,
    ABSORPTANCE,
    EMISSIVITY,
    CAPACITY,
    AIR_RETURN,
    CASING,
    CEILING,
) = range(11)


@subkernel()
def front_ratio(capacity_flux: float, exchange: float, conductivity: float, depth: float) -> float:
    """The front face's rise above the entering air, over the air's own rise. It is at least 1.

    The exact steady solution for two temperatures, with the heat absorbed at the front and an adiabatic
    back: k θs'' = hv (θs − θf) and G cp θf' = hv (θs − θf). `capacity_flux` is G cp and `exchange` is hv.
    """
    if capacity_flux <= 0.0:
        return 1.0
    rate = exchange / capacity_flux
    root = sqrt(rate * rate + 4.0 * exchange / conductivity)
    slow = 2.0 * exchange / conductivity / (rate + root)
    decay = exp(-root * depth)
    return 1.0 + (slow + (rate + slow) * decay) / (rate * (1.0 - decay))


@subkernel()
def _ratio(absorber: FloatArray, air: FloatArray, flow: float, mean: float) -> float:
    if flow <= 0.0:
        return 1.0
    film = CHANNEL_NUSSELT * property_at(air, CONDUCTIVITY, mean) / absorber[PORE]
    return front_ratio(
        flow / absorber[AREA] * property_at(air, HEAT_CAPACITY, mean),
        film * 4.0 * absorber[POROSITY] / absorber[PORE],
        absorber[SOLID_CONDUCTIVITY] * (1.0 - absorber[POROSITY]),
        absorber[DEPTH],
    )


@subkernel()
def _face_losses(absorber: FloatArray, front: float, ambient: float, wind: float) -> tuple[float, float]:
    radiation = absorber[EMISSIVITY] * STEFAN_BOLTZMANN * absorber[AREA] * (front**4 - ambient**4)
    return radiation, (5.7 + 3.8 * wind) * absorber[AREA] * (front - ambient)  # McAdams, for a plate in wind


@kernel(allocates=False)
def idle_loss(absorber: FloatArray, front: float, ambient: float, wind: float) -> float:
    """W that the face loses at this temperature."""
    radiation, convection = _face_losses(absorber, front, ambient, wind)
    return radiation + convection


@subkernel()
def _losses(
    absorber: FloatArray,
    air: FloatArray,
    flow: float,
    h_in: float,
    outlet: float,
    ambient: float,
    wind: float,
) -> tuple[float, float, float, float]:
    """Radiation and convection in W, return-air loss in J/kg, and the front temperature."""
    h_ambient = enthalpy_at(air, ambient)
    h_returned = h_in + absorber[CASING] * (enthalpy_at(air, outlet) - h_in)
    entering = temperature_at(air, h_ambient + absorber[AIR_RETURN] * (h_returned - h_ambient))
    front = entering + _ratio(absorber, air, flow, 0.5 * (entering + outlet)) * (outlet - entering)
    if outlet < entering:
        front = outlet  # a cold absorber is warmed from within, and has no hot face
    radiation, convection = _face_losses(absorber, front, ambient, wind)
    return radiation, convection, (1.0 - absorber[AIR_RETURN]) * (h_returned - h_ambient), front


@kernel(allocates=False)
def flow_for_outlet(
    absorber: FloatArray,
    air: FloatArray,
    light: float,
    inlet: float,
    outlet: float,
    ambient: float,
    wind: float,
) -> float:
    """The steady flow that leaves at `outlet`; zero where the light cannot hold that temperature."""
    h_in = enthalpy_at(air, inlet)
    flow = 0.0
    for _ in range(40):
        radiation, convection, spilt, _ = _losses(absorber, air, flow, h_in, outlet, ambient, wind)
        rise = enthalpy_at(air, outlet) - h_in + spilt
        better = (absorber[ABSORPTANCE] * light - radiation - convection) / rise
        if flow == 0.0 and better <= 0.0:
            return 0.0
        if abs(better - flow) <= 1e-5 * flow:
            return better
        flow = max(flow + 0.8 * (better - flow), 0.5 * flow)
    return flow


@kernel(allocates=False)
def receiver_step(
    absorber: FloatArray,
    air: FloatArray,
    light: float,
    flow: float,
    h_in: float,
    start: float,
    ambient: float,
    wind: float,
    duration: float,
) -> tuple[float, float, float, float, float, float, float]:
    """One implicit step, with the heat capacity lumped at the outlet temperature.

    Mirrors defocus rather than let the outlet pass its ceiling. Returns the outlet's temperature and
    enthalpy, the light taken, the losses by radiation, convection and return air, and the front temperature.
    """
    outlet = absorber[CEILING] if light > 0.0 else start
    before = excess_before = first_slope = 0.0
    inlet = temperature_at(air, h_in)
    low, high = min(start, ambient, inlet) - 1.0, max(start, ambient, inlet, outlet) + 1.0
    for attempt in range(200):
        radiation, convection, spilt, front = _losses(absorber, air, flow, h_in, outlet, ambient, wind)
        h_out = enthalpy_at(air, outlet)
        needed = radiation + convection + flow * (h_out - h_in + spilt)
        needed += absorber[CAPACITY] * (outlet - start) / duration
        if attempt == 0 and light > 0.0 and needed <= absorber[ABSORPTANCE] * light:
            light = max(needed, 0.0) / absorber[ABSORPTANCE]
            if needed >= 0.0:
                break
        excess = needed - absorber[ABSORPTANCE] * light
        if attempt == 0:
            slope = absorber[CAPACITY] / duration + 1200.0 * flow
            slope += absorber[AREA] * (5.7 + 3.8 * wind + 4.0 * STEFAN_BOLTZMANN * front**3)
            first_slope = slope
        else:
            slope = (excess - excess_before) / (outlet - before)
        low, high = (low, outlet) if excess > 0.0 else (outlet, high)
        if abs(excess) <= 1e-10 * min(slope, first_slope) or high - low < 1e-12:
            break
        before, excess_before = outlet, excess
        outlet -= excess / slope if slope > 0.0 else 0.0
        if not low < outlet < high or (attempt > 10 and attempt % 2):
            outlet = 0.5 * (low + high)
    return outlet, h_out, light, radiation, convection, flow * spilt, front


def correlated_efficiency(light_per_flow: float, porosity: float) -> float:
    """Heat to the air through the absorber over the power on the aperture, with `light_per_flow` in J/kg.

    Sachdeva and Chandra (2018), eq. 17, doi:10.1007/978-981-10-4576-9_22: a fit to an electrically heated
    rig, for 100 to 400 kJ/kg and porosities of 42 to 62 %.
    """
    return 0.994 * (light_per_flow / 1e3) ** -0.083 * (1.0 - porosity) ** -0.34


def correlated_light_per_flow(rise: float, porosity: float) -> float:
    """The inverse: power on the aperture per unit flow that raises the air's enthalpy by `rise`."""
    return 1e3 * (rise / 1e3 / correlated_efficiency(1e3, porosity)) ** (1.0 / 0.917)
