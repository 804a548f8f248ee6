"""A stratified tank: equal, well-mixed layers from top to bottom, whose state is their enthalpy."""

from math import ceil, expm1

from plantsim.physics import FloatArray
from plantsim.physics.kernels import kernel, subkernel
from plantsim.physics.tables import HEAT_CAPACITY, entropy_at, property_at, temperature_at

# The rows of a tank's state: its layers now and after the flows, the mean that leaves each, and room to work in
NOW, FLUSHED, LEAVING, INFLOW, CARRIED, DOWN, ROWS = range(7)


@subkernel()
def let_rise(layers: FloatArray) -> None:
    """Mix each layer that is warmer than the one above it into that one, until none is."""
    for layer in range(1, len(layers)):
        if layers[layer] > layers[layer - 1]:
            first, total = layer, layers[layer]
            while first > 0 and total > layers[first - 1] * (layer - first + 1):
                first -= 1
                total += layers[first]
            for mixed in range(first, layer + 1):
                layers[mixed] = total / (layer - first + 1)


@kernel(allocates=False)
def flush(state: FloatArray, mass: float, ways: FloatArray, used: int, time: float) -> None:
    """Pass flows through the layers, each of `mass` kg, and fill the rows FLUSHED and LEAVING.

    The first `used` of `ways` are four for each flow: kg/s, its enthalpy, and the layers at which it enters and leaves.
    """
    layers, leaving, inflow, carried, down = state[FLUSHED], state[LEAVING], state[INFLOW], state[CARRIED], state[DOWN]
    last = len(layers) - 1
    for layer in range(last + 1):
        layers[layer] = state[NOW, layer]
        leaving[layer] = inflow[layer] = carried[layer] = down[layer] = 0.0
    total = 0.0
    for way in range(0, used, 4):
        flow, enters, leaves = ways[way], int(ways[way + 2]), int(ways[way + 3])
        inflow[enters] += flow
        carried[enters] += flow * ways[way + 1]
        total += flow
        for layer in range(min(enters, leaves), max(enters, leaves)):  # through the face under each layer
            down[layer] += flow if enters < leaves else -flow
    parts = max(ceil(total * time / mass / (0.7 if last else 0.05)), 1)
    share = time / parts / mass
    for _ in range(parts):
        above, from_above = layers[0], 0.0
        for layer in range(last + 1):
            here = layers[layer]
            leaving[layer] += here / parts
            from_below = max(-down[layer], 0.0) * (layers[min(layer + 1, last)] - here)
            layers[layer] += share * (carried[layer] - inflow[layer] * here + from_above * (above - here) + from_below)
            above, from_above = here, max(down[layer], 0.0)
        let_rise(layers)


@kernel(allocates=False)
def stand(
    state: FloatArray,
    row: int,
    table: FloatArray,
    entropy_rows: FloatArray,
    mass: float,
    wall: float,
    between: float,
    ambient: float,
    time: float,
) -> tuple[float, float, float, float, float]:
    """Lose heat through `wall` W/K a layer, exactly, and conduct through `between`, from `row` into row 0.

    Returns the loss in W, the energy held in J, its entropy in J/K, and the temperatures of the top and the bottom.
    """
    layers, midway = state[NOW], state[INFLOW]
    for layer in range(len(layers)):
        midway[layer] = 0.5 * (layers[layer] + state[row, layer])
        layers[layer] = state[row, layer]
    capacity = property_at(table, HEAT_CAPACITY, temperature_at(table, layers[len(layers) // 2]))
    cooled, evened = -expm1(-wall * time / (mass * capacity)), -0.5 * expm1(-2.0 * between * time / (mass * capacity))
    loss = 0.0
    for layer in range(len(layers)):
        lost = capacity * (temperature_at(table, midway[layer]) - ambient) * cooled
        layers[layer] -= lost
        loss += lost
        if layer:
            passed = evened * (layers[layer - 1] - layers[layer])
            layers[layer - 1] -= passed
            layers[layer] += passed
    energy = entropy = 0.0
    for layer in range(len(layers)):
        energy += layers[layer]
        entropy += entropy_at(table, entropy_rows, layers[layer])
    top, bottom = temperature_at(table, layers[0]), temperature_at(table, layers[-1])
    return loss * mass / time, energy * mass, entropy * mass, top, bottom


@kernel(allocates=False)
def midway_temperatures(state: FloatArray, row: int, table: FloatArray, into: FloatArray) -> None:
    """Of each layer, between now and `row`."""
    for layer in range(state.shape[1]):
        into[layer] = temperature_at(table, 0.5 * (state[NOW, layer] + state[row, layer]))


@kernel(allocates=False)
def take_heat(layers: FloatArray, heat: FloatArray, time_per_mass: float) -> None:
    """Take these W from the layers. What is cooled sinks."""
    for layer in range(len(layers)):
        layers[layer] -= heat[layer] * time_per_mass
    let_rise(layers)
