"""Transient heat flow in an insulated pipe.

The pipe is a row of cells. Each is a chain of nodes from the fluid through the wall and the shells of
insulation to the air, stepped by the implicit Euler method, its resistances frozen over the step.
Conduction along the pipe is neglected. `prepare` folds each chain into one conductance and one
temperature, `outlet` carries the fluid past them, and `advance` unfolds the chains into the new state.

The fluid's balance is solved exactly on its enthalpy table. So at any step energy is conserved, the
outlet rises with the inlet, and no temperature leaves the range of inlet, air and old state.
"""

import math

import numpy as np

from plantsim.physics import STEFAN_BOLTZMANN, ZERO_CELSIUS, FloatArray
from plantsim.physics.convection import cylinder_in_air, tube_nusselt
from plantsim.physics.friction import pipe_pressure_drop
from plantsim.physics.kernels import kernel, subkernel
from plantsim.physics.tables import (
    CONDUCTIVITY,
    DENSITY,
    ENTHALPY,
    HEAT_CAPACITY,
    TEMPERATURE,
    VISCOSITY,
    entropy_at,
    property_at,
    temperature_at,
)

SHELLS = 3
NODES = 1 + SHELLS  # the wall, then the shells

# The columns of a cell's row. Its state comes first; the rest is scratch that `prepare` rewrites.
HELD = 0  # enthalpy of the fluid in the cell, which is also what leaves it
BULK = 1  # mean temperature of the fluid along the cell
SURFACE = 2  # temperature of the outer surface
SOLID = 3  # temperatures of the nodes
_PULL = SOLID + NODES  # the fluid gives off _PULL × (its temperature - _TARGET)
_TARGET = _PULL + 1
_OUTSIDE = _TARGET + 1  # the surface gives off _OUTSIDE × (its temperature - _SINK)
_SINK = _OUTSIDE + 1
_TO_AIR = _SINK + 1  # K/W from the surface to the air
_ONWARD = _TO_AIR + 1  # each node passes on _ONWARD × (its temperature - _BEYOND)
_BEYOND = _ONWARD + NODES
_COLUMNS = _BEYOND + NODES

# The entries of the design array. Lengths, masses and capacities are those of one cell.
_BORE, _LENGTH, _OUTER, _ROUGHNESS, _FITTINGS, _HOLD_UP, _EMISSIVITY, _FIXED_FILM, _K0, _K1, _K2 = range(11)
_CAPACITY = _K2 + 1  # J/K of each node
_SHAPE = _CAPACITY + NODES  # resistance × conductivity, from each node to the next or to the surface


def design_array(
    *,
    cell_length: float,
    bore: float,
    wall_thickness: float,
    wall_capacity: float,
    insulation_thickness: float,
    insulation_capacity: float,
    conductivity: tuple[float, float, float],
    liquid_density: float,
    emissivity: float,
    outside_film: float | None,
    roughness: float,
    fittings: float,
) -> FloatArray:
    """What the kernels need to know of a pipe.

    Capacities are in J/(m³ K). `conductivity` is a, b, c of a + b t + c t² with t in °C.
    `liquid_density` is zero for a gas, and `outside_film` None for the correlations.
    """
    inner = bore / 2 + wall_thickness
    faces = np.geomspace(inner, inner + insulation_thickness, SHELLS + 1)  # shells of like resistance
    radii = np.concatenate([[inner], np.sqrt(faces[1:] * faces[:-1]), faces[-1:]])
    volumes = math.pi * np.diff(np.concatenate([[0, bore / 2], faces]) ** 2) * cell_length
    film = -1.0 if outside_film is None else outside_film
    return np.concatenate(
        [
            [bore, cell_length, 2 * faces[-1], roughness, fittings, volumes[0] * liquid_density],
            [emissivity, film, *conductivity, volumes[1] * wall_capacity],
            volumes[2:] * insulation_capacity,
            np.abs(np.diff(np.log(radii))) / (2 * math.pi * cell_length),
        ]
    )


def uniform_cells(count: int, temperature: float, enthalpy: float) -> FloatArray:
    """The state of a pipe that is at one temperature throughout."""
    cells = np.zeros((count, _COLUMNS))
    cells[:, HELD] = enthalpy
    cells[:, BULK:_PULL] = temperature
    return cells


@kernel(allocates=False)
def stored_energy(cells: FloatArray, design: FloatArray) -> float:
    """Joules in the wall, the insulation and the liquid, from an arbitrary zero."""
    energy = 0.0
    for cell in range(len(cells)):
        energy += design[_HOLD_UP] * cells[cell, HELD]
        for node in range(NODES):
            energy += design[_CAPACITY + node] * cells[cell, SOLID + node]
    return energy


@kernel(allocates=False)
def held_entropy(cells: FloatArray, design: FloatArray, table: FloatArray, entropy_rows: FloatArray) -> float:
    """J/K, likewise."""
    entropy = 0.0
    for node in range(NODES):
        logs = 0.0
        for cell in range(len(cells)):
            logs += math.log(cells[cell, SOLID + node])
        entropy += design[_CAPACITY + node] * logs
    for cell in range(len(cells) if design[_HOLD_UP] else 0):
        entropy += design[_HOLD_UP] * entropy_at(table, entropy_rows, cells[cell, HELD])
    return entropy


@kernel()
def prepare(
    cells: FloatArray,
    design: FloatArray,
    table: FloatArray,
    mass_flow: float,
    seconds: float,
    ambient: float,
    wind: float,
    pressure: float,
    likely_inlet: float,
) -> None:
    """Work out how each cell will answer the fluid over a step. The state is left as it is.

    A trial step at the enthalpy `likely_inlet` shows at which temperatures to take the properties.
    Hot insulation conducts three times as well as cold, so those of the start would flatter a warm-up.
    """
    _meet_air(cells, design, ambient, wind, pressure)
    _respond(cells, cells, design, table, mass_flow, seconds)
    if mass_flow > 0:
        trial = cells.copy()
        _take_step(trial, design, table, mass_flow, seconds, likely_inlet)
        _respond(cells, trial, design, table, mass_flow, seconds)


@subkernel()
def _meet_air(cells: FloatArray, design: FloatArray, ambient: float, wind: float, pressure: float) -> None:
    area = math.pi * design[_OUTER] * design[_LENGTH]
    convection = design[_FIXED_FILM]
    if convection < 0:
        convection = cylinder_in_air(design[_OUTER], _mean(cells, SURFACE), ambient, wind, pressure)
    emission = design[_EMISSIVITY] * STEFAN_BOLTZMANN
    for cell in range(len(cells)):
        # Radiation follows its tangent: with a lagged secant, a hot bare pipe swings from step to step.
        surface = cells[cell, SURFACE]
        tangent = 4 * emission * max(surface, ambient) ** 3
        secant = emission * (surface**2 + ambient**2) * (surface + ambient)
        film = max(convection + tangent, 1e-12)
        cells[cell, _OUTSIDE] = film * area
        cells[cell, _SINK] = ambient + (tangent - secant) / film * max(surface - ambient, 0.0)
        cells[cell, _TO_AIR] = 1 / (max(convection + secant, 1e-12) * area)


@subkernel()
def _respond(
    cells: FloatArray, like: FloatArray, design: FloatArray, table: FloatArray, flow: float, seconds: float
) -> None:
    """Set each cell's pull and target, with properties at the temperatures of `like`."""
    for cell in range(len(cells)):
        outward = _fold(cells, like, cell, design, seconds) + cells[cell, _TO_AIR]
        inward = _fluid_to_wall(table, design, like[cell, BULK], flow, outward)
        cells[cell, _PULL] /= 1 + cells[cell, _PULL] * inward


@subkernel()
def _mean(cells: FloatArray, column: int) -> float:
    total = 0.0
    for cell in range(len(cells)):
        total += cells[cell, column]
    return total / len(cells)


@subkernel()
def _fold(cells: FloatArray, like: FloatArray, cell: int, design: FloatArray, seconds: float) -> float:
    """Reduce a cell's chain to what its wall sees, from the air inwards; return the insulation's K/W."""
    pull, target = cells[cell, _OUTSIDE], cells[cell, _SINK]
    outer = like[cell, SURFACE] - ZERO_CELSIUS
    total = 0.0
    for node in range(NODES - 1, -1, -1):
        inner = like[cell, SOLID + node] - ZERO_CELSIUS
        # The mean of k between the two temperatures gives the exact steady flow (Kirchhoff).
        mean_square = (inner**2 + inner * outer + outer**2) / 3
        conductivity = design[_K0] + design[_K1] * (inner + outer) / 2 + design[_K2] * mean_square
        resistance = design[_SHAPE + node] / conductivity
        onward = pull / (1 + pull * resistance)
        cells[cell, _ONWARD + node], cells[cell, _BEYOND + node] = onward, target
        inertia = design[_CAPACITY + node] / seconds
        pull = onward + inertia
        target += inertia / pull * (cells[cell, SOLID + node] - target)
        total += resistance
        outer = inner
    cells[cell, _PULL], cells[cell, _TARGET] = pull, target
    return total


@subkernel()
def _fluid_to_wall(table: FloatArray, design: FloatArray, bulk: float, flow: float, outward: float) -> float:
    """K/W from the fluid that leaves a cell to its wall, given the K/W from the wall to the air.

    It is the film's resistance, less what makes the steady cell follow exp(-UA / ṁc) exactly. It stops
    at zero, where a slow flow leaves at the wall's temperature.
    """
    heat_capacity = property_at(table, HEAT_CAPACITY, bulk)
    viscosity = property_at(table, VISCOSITY, bulk)
    conductivity = property_at(table, CONDUCTIVITY, bulk)
    reynolds = 4 * flow / (math.pi * design[_BORE] * viscosity)
    nusselt = tube_nusselt(reynolds, viscosity * heat_capacity / conductivity)
    film = 1 / (math.pi * design[_LENGTH] * nusselt * conductivity)
    stream = flow * heat_capacity
    if stream * (film + outward) < 0.02:  # exp(-50) of the inlet would be left
        return 0.0
    units = 1 / (stream * (film + outward))
    if units < 1e-4:  # the series, where the difference below would lose its digits
        return max(film - (0.5 - units / 12) / stream, 0.0)
    return max(1 / (stream * math.expm1(units)) - outward, 0.0)


@subkernel()
def _leaving(
    table: FloatArray, flow: float, inlet: float, flush: float, held: float, pull: float, target: float
) -> tuple[float, float]:
    """Enthalpy h and temperature T for which flow (inlet - h) + flush (held - h) = pull (T - target)."""
    mass = flow + flush
    total = flow * inlet + flush * held + pull * target
    low, high = 0, len(table) - 1
    while high - low > 1:
        middle = (low + high) // 2
        if mass * table[middle, ENTHALPY] + pull * table[middle, TEMPERATURE] <= total:
            low = middle
        else:
            high = middle
    enthalpy, temperature = table[low, ENTHALPY], table[low, TEMPERATURE]
    rise, warming = table[high, ENTHALPY] - enthalpy, table[high, TEMPERATURE] - temperature
    part = (total - mass * enthalpy - pull * temperature) / (mass * rise + pull * warming)
    return enthalpy + part * rise, temperature + part * warming


@kernel(allocates=False)
def outlet(
    cells: FloatArray, design: FloatArray, table: FloatArray, mass_flow: float, seconds: float, inlet: float
) -> float:
    """The mean enthalpy that leaves over the prepared step, for an inlet enthalpy."""
    flush = design[_HOLD_UP] / seconds
    for cell in range(len(cells)):
        pull, target = cells[cell, _PULL], cells[cell, _TARGET]
        inlet = _leaving(table, mass_flow, inlet, flush, cells[cell, HELD], pull, target)[0]
    return inlet


@kernel(allocates=False)
def advance(
    cells: FloatArray, design: FloatArray, table: FloatArray, mass_flow: float, seconds: float, inlet: float
) -> tuple[float, float, float]:
    """Take the prepared step. Return the loss to the air in W, the stored J and the pressure drop in Pa."""
    loss = _take_step(cells, design, table, mass_flow, seconds, inlet)
    return loss, stored_energy(cells, design), _pressure_drop(cells, design, table, mass_flow)


@kernel(allocates=False)
def stand(
    cells: FloatArray,
    design: FloatArray,
    table: FloatArray,
    seconds: float,
    ambient: float,
    wind: float,
    pressure: float,
) -> tuple[float, float, float]:
    """`advance` with no flow, in parts: one long implicit step would keep the pipe too warm."""
    _meet_air(cells, design, ambient, wind, pressure)
    parts = min(math.ceil(seconds / 900.0), 4) if cells[0, SOLID] - ambient > 50.0 else 1
    loss = 0.0
    for _ in range(parts):
        _respond(cells, cells, design, table, 0.0, seconds / parts)
        loss += _take_step(cells, design, table, 0.0, seconds / parts, cells[0, HELD]) / parts
    return loss, stored_energy(cells, design), 0.0


@subkernel()
def _take_step(
    cells: FloatArray, design: FloatArray, table: FloatArray, mass_flow: float, seconds: float, inlet: float
) -> float:
    flush = design[_HOLD_UP] / seconds
    inlet_temperature = temperature_at(table, inlet)
    loss = 0.0
    for cell in range(len(cells)):
        pull, target = cells[cell, _PULL], cells[cell, _TARGET]
        inlet, leaving = _leaving(table, mass_flow, inlet, flush, cells[cell, HELD], pull, target)
        cells[cell, HELD] = inlet
        cells[cell, BULK] = (inlet_temperature + leaving) / 2 if mass_flow > 0 else leaving
        inlet_temperature = leaving
        heat = pull * (leaving - target)
        for node in range(NODES):
            onward, beyond = cells[cell, _ONWARD + node], cells[cell, _BEYOND + node]
            inertia = design[_CAPACITY + node] / seconds
            excess = (heat + inertia * (cells[cell, SOLID + node] - beyond)) / (inertia + onward)
            cells[cell, SOLID + node] = beyond + excess
            heat = onward * excess
        cells[cell, SURFACE] = cells[cell, _SINK] + heat / cells[cell, _OUTSIDE]
        loss += heat
    return loss


@subkernel()
def _pressure_drop(cells: FloatArray, design: FloatArray, table: FloatArray, mass_flow: float) -> float:
    bulk = _mean(cells, BULK)
    density, viscosity = property_at(table, DENSITY, bulk), property_at(table, VISCOSITY, bulk)
    length = design[_LENGTH] * len(cells)
    return pipe_pressure_drop(
        mass_flow, density, viscosity, design[_BORE], length, design[_ROUGHNESS], design[_FITTINGS]
    )
