"""The well-stirred air of a convective furnace, between its supply, its load and its lining."""

from plantsim.physics import FloatArray
from plantsim.physics.kernels import kernel
from plantsim.physics.tables import HEAT_CAPACITY, enthalpy_at, property_at


@kernel(allocates=False)
def chamber_balance(
    air: FloatArray,
    flow: float,
    h_in: float,
    load_conductance: float,
    load: float,
    lining_conductance: float,
    lining: float,
    rating: float,
    ceiling: float,
) -> tuple[float, float, float]:
    """Heat from the supply, heat to the load, and the chamber's temperature.

    A damper holds the supply's heat between zero and `rating` and the chamber under `ceiling`; the
    circulating fan holds the load's heat under `rating`.
    """
    ceiling = min(ceiling, load + rating / load_conductance)  # a hot lining is drawn on before the supply
    most = load_conductance * (ceiling - load) + lining_conductance * (ceiling - lining)
    heat = most = min(max(most, 0.0), rating)
    for _ in range(30):
        conductance = load_conductance + lining_conductance
        chamber = (heat + load_conductance * load + lining_conductance * lining) / conductance
        if load_conductance * (chamber - load) > rating:
            conductance, chamber = lining_conductance, lining + (heat - rating) / lining_conductance
        excess = heat - flow * (h_in - enthalpy_at(air, chamber))
        better = heat - excess / (1.0 + flow * property_at(air, HEAT_CAPACITY, chamber) / conductance)
        better = min(max(better, 0.0), most)
        if abs(better - heat) <= 1e-12 * rating:
            break
        heat = better
    return heat, min(load_conductance * (chamber - load), rating), chamber
