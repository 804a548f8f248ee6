"""A bed of particles with a fluid flowing through it, in one dimension and two temperatures.

The state is the solid's enthalpy by cell, hot end first. The fluid holds no heat of its own.
"""

from math import ceil, lgamma, log, sqrt

from plantsim.physics import STEFAN_BOLTZMANN, ZERO_CELSIUS, FloatArray
from plantsim.physics.kernels import kernel, subkernel
from plantsim.physics.tables import CONDUCTIVITY, HEAT_CAPACITY, VISCOSITY, property_at

# The entries of the `bed` array. FILM and AXIAL are negative where a correlation gives them.
(
    HEIGHT,
    SECTION,
    PARTICLE,
    VOID,
    CELL_MASS,
    CAPACITY,
    CAPACITY_SLOPE,
    SOLID_CONDUCTIVITY,
    FILM,
    AXIAL,
    LARGEST_RATIO,
    FIRST_ENTHALPY,
    ENTHALPY_SPACING,
    SIDE,
    LID,
    WALL_A,
    WALL_B,
    WALL_C,
) = range(18)


@subkernel()
def wakao_nusselt(reynolds: float, prandtl: float) -> float:
    """Particle to fluid: Nu = 2 + 1.1 Re^0.6 Pr^(1/3), for Re up to 3000 (Wakao and Kaguei, 1982)."""
    return 2.0 + 1.1 * reynolds**0.6 * prandtl ** (1.0 / 3.0)


@kernel(allocates=False)
def wakao_film(fluid: FloatArray, flux: float, particle: float, temperature: float) -> float:
    """W/(m² K), at a mass flux through the empty section."""
    viscosity, conductivity = property_at(fluid, VISCOSITY, temperature), property_at(fluid, CONDUCTIVITY, temperature)
    prandtl = viscosity * property_at(fluid, HEAT_CAPACITY, temperature) / conductivity
    return wakao_nusselt(flux * particle / viscosity, prandtl) * conductivity / particle


def ergun_gradient(
    flux: FloatArray, density: FloatArray, viscosity: FloatArray, particle: float, void: float
) -> FloatArray:
    """Pressure drop in Pa/m at a mass flux through the empty section (Ergun, 1952)."""
    shape = (1.0 - void) / (void**3 * particle)
    return flux / density * shape * (150.0 * viscosity * (1.0 - void) / particle + 1.75 * flux)


@subkernel(forceinline=True, error_model="numpy")
def _temperature(bed: FloatArray, enthalpy: float) -> float:
    root = sqrt(bed[CAPACITY] ** 2 + 2.0 * bed[CAPACITY_SLOPE] * enthalpy)
    return ZERO_CELSIUS + 2.0 * enthalpy / (bed[CAPACITY] + root)


@kernel(allocates=False)
def held_entropy(bed: FloatArray, cells: FloatArray) -> float:
    """J/K, from any zero."""
    logs, product, total = 0.0, 1.0, 0.0
    for cell in range(cells.shape[1]):
        temperature = _temperature(bed, cells[0, cell])
        product, total = product * temperature, total + temperature
        if product > 1e200:  # one logarithm serves many cells
            logs, product = logs + log(product), 1.0
    constant = bed[CAPACITY] - bed[CAPACITY_SLOPE] * ZERO_CELSIUS
    return (constant * (logs + log(product)) + bed[CAPACITY_SLOPE] * total) * bed[CELL_MASS]


@subkernel()
def transfer_units(bed: FloatArray, fluid: FloatArray, flow: float, temperature: float) -> float:
    """Schumann's y for the whole bed. Conduction within a particle adds d / 10 k to the film's resistance."""
    capacity, film = property_at(fluid, HEAT_CAPACITY, temperature), bed[FILM]
    if film < 0.0:
        film = wakao_film(fluid, flow / bed[SECTION], bed[PARTICLE], temperature)
        film = 1.0 / (1.0 / film + bed[PARTICLE] / (10.0 * bed[SOLID_CONDUCTIVITY]))
    return film * 6.0 * (1.0 - bed[VOID]) / bed[PARTICLE] * bed[SECTION] * bed[HEIGHT] / (flow * capacity)


@kernel(allocates=False)
def blow(
    bed: FloatArray,
    fluid: FloatArray,
    balanced: FloatArray,
    cells: FloatArray,
    flow: float,
    h_in: float,
    time: float,
) -> tuple[float, bool]:
    """Pass `flow` (positive from the hot end) over row 0 of `cells`, and leave the outcome in row 1.

    `balanced` is the fluid's enthalpy at the solid's temperature, on an even grid of solid enthalpy.
    The box scheme adds no diffusion of its own, so the front keeps its true width.
    Returns the outlet's mean enthalpy, and whether the inlet is too far away to touch it.
    """
    count = cells.shape[1]
    state = cells[1]
    for cell in range(count):
        state[cell] = cells[0, cell]
    middle = _temperature(bed, 0.5 * (state[0] + state[count - 1]))
    units = transfer_units(bed, fluid, abs(flow), middle) / count
    passed = abs(flow) * time / bed[CELL_MASS]
    # So many that no cell can overshoot the fluid that warms it
    parts = max(ceil(passed * bed[LARGEST_RATIO] * min(2.0 * units, 1.0)), 1)
    gain = passed / parts
    solid_capacity = bed[CAPACITY] + bed[CAPACITY_SLOPE] * (middle - ZERO_CELSIUS)
    courant = gain * property_at(fluid, HEAT_CAPACITY, middle) / solid_capacity
    share = min(units / (1.0 + 0.5 * units * (1.0 + courant)), 1.0)
    scale, last, total = 1.0 / bed[ENTHALPY_SPACING], len(balanced) - 2, 0.0
    origin = bed[FIRST_ENTHALPY]
    ordered = state if flow > 0.0 else state[::-1]
    for part in range(parts):
        enthalpy = h_in
        for cell in range(count):
            position = (ordered[cell] - origin) * scale
            row = min(max(int(position), 0), last)
            level = balanced[row] + (position - row) * (balanced[row + 1] - balanced[row])
            ordered[cell] += gain * share * (enthalpy - level)
            enthalpy = (1.0 - share) * enthalpy + share * level
        total += enthalpy
        if part > count and abs(enthalpy - h_in) < 1e-9 and abs(ordered[count - 1] - ordered[0]) < 1e-6:
            total += enthalpy * (parts - 1 - part)  # flushed through: nothing more can change
            break
    return total / parts, _out_of_reach(count, parts, share)


@subkernel()
def _out_of_reach(count: int, parts: int, share: float) -> bool:
    """Heat gets through only if fewer than `parts` cells catch it: a binomial tail."""
    if parts > 0.5 * share * count:
        return False
    if share >= 1.0:
        return True
    caught = parts - 1
    ways = lgamma(count + 1.0) - lgamma(caught + 1.0) - lgamma(count - caught + 1.0)
    return log(parts) + ways + caught * log(share) + (count - caught) * log(1.0 - share) < -23.0


@kernel(allocates=False, error_model="numpy")  # with no check for zero, several cells go at once
def rest(
    bed: FloatArray, cells: FloatArray, row: int, ambient: float, time: float
) -> tuple[float, float, float, float, float]:
    """Conduct along the bed and lose heat through its wall, implicitly, from `row` of `cells` into row 0.

    Returns the loss in W, the energy held in J, and the mean temperatures of the hot tenth, the cold
    tenth and the whole.
    """
    count = cells.shape[1]
    temperature, onward, upper, solved = cells[2], cells[3], cells[4], cells[5]
    for cell in range(count):
        temperature[cell] = _temperature(bed, cells[row, cell])
    mean = _mean(temperature, 0, count)
    wall = 0.5 * (mean + ambient) - ZERO_CELSIUS
    wall = bed[WALL_A] + wall * (bed[WALL_B] + wall * bed[WALL_C])
    side, lid = wall * bed[SIDE] / count, wall * bed[LID]
    geometry, inertia = bed[SECTION] * count / bed[HEIGHT], bed[CELL_MASS] / time
    for cell in range(count - 1):
        onward[cell] = geometry * _axial_conductivity(bed, 0.5 * (temperature[cell] + temperature[cell + 1]))
    onward[count - 1] = 0.0

    back = previous_upper = previous = 0.0
    for cell in range(count):
        held = inertia * (bed[CAPACITY] + bed[CAPACITY_SLOPE] * (temperature[cell] - ZERO_CELSIUS))
        leak = side + lid * ((cell == 0) + (cell == count - 1))
        pivot = 1.0 / (held + leak + onward[cell] + back * (1.0 - previous_upper))
        previous = solved[cell] = (held * temperature[cell] + leak * ambient + back * previous) * pivot
        previous_upper = upper[cell] = onward[cell] * pivot
        back = onward[cell]
    for cell in range(count - 2, -1, -1):
        solved[cell] += upper[cell] * solved[cell + 1]

    loss = energy = arriving = 0.0
    for cell in range(count):
        leaving = onward[cell] * (solved[cell] - solved[min(cell + 1, count - 1)])
        leaked = (side + lid * ((cell == 0) + (cell == count - 1))) * (solved[cell] - ambient)
        cells[0, cell] = cells[row, cell] + (arriving - leaving - leaked) / inertia
        loss, energy, arriving = loss + leaked, energy + cells[0, cell], leaving
    tenth = max(count // 10, 1)
    return loss, energy * bed[CELL_MASS], _mean(solved, 0, tenth), _mean(solved, count - tenth, count), mean


@subkernel()
def _mean(values: FloatArray, first: int, end: int) -> float:
    """To load a kernel that calls `np.mean`, numba imports scipy's linear algebra."""
    total = 0.0
    for place in range(first, end):
        total += values[place]
    return total / (end - first)


@subkernel(forceinline=True, error_model="numpy")
def _axial_conductivity(bed: FloatArray, temperature: float) -> float:
    """Through particles in series with the gas and the radiation across their voids. An assumed model."""
    if bed[AXIAL] >= 0.0:
        return bed[AXIAL]
    across = 0.3 + 0.7 * 4.0 * STEFAN_BOLTZMANN * bed[PARTICLE] * temperature * temperature * temperature
    return across * bed[SOLID_CONDUCTIVITY] / (across * (1.0 - bed[VOID]) + bed[SOLID_CONDUCTIVITY])
