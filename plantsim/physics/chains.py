"""A store as a row of cells, each a chain of nodes from its fluid into a solid that may melt.

Node 0 is the cell's well-mixed fluid. The state is specific enthalpy, so melting needs no front (the enthalpy
method). Each implicit step is solved exactly, by following its piecewise linear equations from kink to kink, which
conserves energy and keeps the outlet continuous in the inlet.
"""

from math import ceil, inf, log, sqrt

import numpy as np

from plantsim.physics import FloatArray
from plantsim.physics.kernels import kernel, subkernel
from plantsim.physics.tables import HEAT_CAPACITY, copy_into, entropy_at, property_at, temperature_at

MOST_PARTS = 4  # of a step
# The entries of the `medium` array. Enthalpy is zero at the solidus; a solid that never melts has 1e30 of latent heat
# at its sensible heat capacity. BUOYANCY is g β / (ν α) of the melt, or 0 where it does not move.
SOLIDUS, SOLID_CAPACITY, MUSH_CAPACITY, LIQUID_CAPACITY, MELTED, SOLID_K, LIQUID_K, BUOYANCY = range(8)
# The rows of the `chain` array, with a column for each node: its mass in kg; the conduction shape factors in m from
# its middle to its face on the fluid's side and to its far face; its thickness; its conductance to the air in W/K;
# and its shape factor to the next cell.
MASS, NEAR, FAR, THICKNESS, LEAK, AXIAL = range(6)


@subkernel(error_model="numpy")
def temperature_of(medium: FloatArray, enthalpy: float) -> float:
    if enthalpy <= 0.0:
        return medium[SOLIDUS] + enthalpy / medium[SOLID_CAPACITY]
    mush = min(enthalpy, medium[MELTED])
    return medium[SOLIDUS] + mush / medium[MUSH_CAPACITY] + (enthalpy - mush) / medium[LIQUID_CAPACITY]


@kernel(allocates=False, error_model="numpy")
def held_entropy(
    medium: FloatArray, chain: FloatArray, table: FloatArray, entropy_rows: FloatArray, cells: FloatArray
) -> float:
    """J/K, from any zero."""
    total, solidus = 0.0, max(medium[SOLIDUS], 1.0)
    for place in range(cells.shape[1]):
        total += chain[MASS, 0] * entropy_at(table, entropy_rows, cells[0, place, 0])
        for node in range(1, cells.shape[2]):
            enthalpy = cells[0, place, node]
            temperature = temperature_of(medium, enthalpy)
            if enthalpy <= 0.0:
                own = medium[SOLID_CAPACITY] * log(temperature / solidus)
            elif enthalpy <= medium[MELTED]:
                own = medium[MUSH_CAPACITY] * log(temperature / solidus)
            else:
                liquidus = temperature_of(medium, medium[MELTED])
                own = medium[MUSH_CAPACITY] * log(liquidus / solidus) + medium[LIQUID_CAPACITY] * log(
                    temperature / liquidus
                )
            total += chain[MASS, node] * own
    return total


@subkernel(error_model="numpy")
def liquid_share(medium: FloatArray, enthalpy: float) -> float:
    return min(max(enthalpy / medium[MELTED], 0.0), 1.0)


@subkernel(error_model="numpy")
def melt_conductivity(medium: FloatArray, difference: float, thickness: float) -> float:
    """A melt that is heated from outside convects: k_eff / k = 0.18 Ra^¼ across its thickness, and at least 1."""
    rayleigh = medium[BUOYANCY] * difference * thickness**3
    return medium[LIQUID_K] * (0.18 * sqrt(sqrt(rayleigh)) if rayleigh > 953.0 else 1.0)


@subkernel(error_model="numpy")
def _conductances(medium: FloatArray, chain: FloatArray, state: FloatArray, film: float, work: FloatArray) -> None:
    """Row 0 of `work` holds the temperatures; row 1 gets the conductance from each node to the next."""
    nodes, melt = len(state), 0.0
    for node in range(1, nodes):
        melt += chain[THICKNESS, node] * liquid_share(medium, state[node])
    stirred = melt_conductivity(medium, work[0, 1] - work[0, nodes - 1], melt)
    behind = 1.0 / film
    for node in range(1, nodes):
        liquid = liquid_share(medium, state[node])
        # In a node that is melting, the melt lies on the side of the warmer neighbour
        near = medium[SOLID_K] + (min(2.0 * liquid, 1.0) if work[0, 0] > work[0, node] else liquid) * (
            stirred - medium[SOLID_K]
        )
        work[1, node - 1] = 1.0 / (behind + 1.0 / (near * chain[NEAR, node]))
        behind = 1.0 / ((medium[SOLID_K] + liquid * (stirred - medium[SOLID_K])) * chain[FAR, node])
    work[1, nodes - 1] = 0.0


@subkernel(error_model="numpy")
def _cell(
    medium: FloatArray,
    chain: FloatArray,
    fluid: FloatArray,
    state: FloatArray,
    work: FloatArray,
    drive: tuple[float, float, float, float, float],
) -> float:
    """One implicit step of one cell, in place. Returns its loss in W."""
    flow, h_in, film, ambient, time = drive
    nodes = len(state)
    temperature, onward, slope, upper, change, gained, phase = (
        work[0],
        work[1],
        work[2],
        work[3],
        work[4],
        work[5],
        work[6],
    )
    temperature[0] = temperature_at(fluid, state[0])
    # The heat capacity halfway to the inlet keeps a sharp front from overshooting
    halfway = 0.5 * (h_in - state[0]) / property_at(fluid, HEAT_CAPACITY, temperature[0]) if flow else 0.0
    slope[0] = 1.0 / property_at(fluid, HEAT_CAPACITY, temperature[0] + halfway)
    for node in range(1, nodes):
        temperature[node] = temperature_of(medium, state[node])
        phase[node] = 0.0 if state[node] <= 0.0 else 1.0 if state[node] < medium[MELTED] else 2.0
    _conductances(medium, chain, state, film, work)
    for node in range(nodes):
        gained[node] = 0.0
    for _ in range(4 * nodes):
        for node in range(1, nodes):
            slope[node] = 1.0 / medium[SOLID_CAPACITY + int(phase[node])]
        back = arriving = 0.0
        for node in range(nodes):
            after = min(node + 1, nodes - 1)
            leaving, inertia = onward[node] * (temperature[node] - temperature[after]), chain[MASS, node] / time
            surplus = arriving - leaving - chain[LEAK, node] * (temperature[node] - ambient) - inertia * gained[node]
            pivot = inertia + slope[node] * (back + onward[node] + chain[LEAK, node])
            if node:
                surplus += back * slope[node - 1] * change[node - 1]
                pivot -= back * slope[node - 1] * upper[node - 1]
            else:
                surplus, pivot = surplus + flow * (h_in - state[0]), pivot + flow
            change[node], upper[node] = surplus / pivot, onward[node] * slope[after] / pivot
            back, arriving = onward[node], leaving
        share, first = 1.0, 0
        for node in range(nodes - 1, 0, -1):
            change[node - 1] += upper[node - 1] * change[node]
            if change[node] > 0.0:
                kink = 0.0 if phase[node] == 0.0 else medium[MELTED] if phase[node] == 1.0 else inf
            else:
                kink = -inf if phase[node] == 0.0 else 0.0 if phase[node] == 1.0 else medium[MELTED]
            if abs(change[node]) > 1e-9 and (kink - state[node]) / change[node] < share:
                share, first = max((kink - state[node]) / change[node], 0.0), node
        for node in range(nodes):
            state[node] += share * change[node]
            gained[node] += share * change[node]
            temperature[node] += share * change[node] * slope[node]
        if not first:
            break
        phase[first] += 1.0 if change[first] > 0.0 else -1.0
    loss = 0.0
    for node in range(nodes):
        loss += chain[LEAK, node] * (temperature[node] - ambient)
    return loss


@kernel(error_model="numpy")
def advance(
    medium: FloatArray,
    chain: FloatArray,
    fluid: FloatArray,
    cells: FloatArray,
    drive: tuple[float, float, float, float],
    time: float,
    longest: float,
) -> tuple[float, float]:
    """Take `cells[0]` (cell, node) into `cells[1]`, in parts of about `longest` seconds.

    `drive` is the flow (positive from the hot end), its enthalpy, a cell's film in W/K and the air's temperature.
    Returns the outlet's mean enthalpy and the loss in W.
    """
    flow, h_in, film, ambient = drive
    state, work, count = cells[1], np.zeros((7, cells.shape[2])), cells.shape[1]
    copy_into(state, cells[0])
    parts = min(max(ceil(time / longest), 1), MOST_PARTS if flow else 2)
    h_out = loss = 0.0
    for _ in range(parts):
        enthalpy = h_in
        for place in range(count):
            cell = state[place if flow > 0.0 else count - 1 - place]
            loss += _cell(medium, chain, fluid, cell, work, (abs(flow), enthalpy, film, ambient, time / parts))
            enthalpy = cell[0]
        h_out += enthalpy
        for node in range(1, cells.shape[2] if chain[AXIAL, 1] else 0):
            share = min(
                medium[SOLID_K] * chain[AXIAL, node] * time / parts / (chain[MASS, node] * medium[SOLID_CAPACITY]), 0.3
            )
            carried = 0.0
            for place in range(count - 1):
                moved = share * (state[place, node] - state[place + 1, node])
                state[place, node] += carried - moved
                carried = moved
            state[count - 1, node] += carried
    return h_out / parts, loss / parts


@kernel(allocates=False, error_model="numpy")
def settle(
    medium: FloatArray, chain: FloatArray, cells: FloatArray, means: FloatArray
) -> tuple[float, float, float, float, float]:
    """Make `cells[1]` the state, and put each cell's mean solid temperature in `means`.

    Returns the energy in J, the liquid share, the mean temperature, and the solid's surface at the hot and cold end.
    """
    copy_into(cells[0], cells[1])
    state = cells[0]
    solid = energy = liquid = total = 0.0
    for node in range(1, state.shape[1]):
        solid += chain[MASS, node]
    for place in range(len(state)):
        energy += chain[MASS, 0] * state[place, 0]
        means[place] = 0.0
        for node in range(1, state.shape[1]):
            energy += chain[MASS, node] * state[place, node]
            liquid += chain[MASS, node] * liquid_share(medium, state[place, node])
            means[place] += chain[MASS, node] / solid * temperature_of(medium, state[place, node])
        total += means[place]
    ends = temperature_of(medium, state[0, 1]), temperature_of(medium, state[len(state) - 1, 1])
    return energy, liquid / (solid * len(state)), total / len(means), ends[0], ends[1]
