"""A vapour-compression cycle whose evaporator is a bare plate outdoors."""

from plantsim.physics import ZERO_CELSIUS, FloatArray
from plantsim.physics.kernels import kernel, subkernel

# A cycle's table is [quantity, evaporating, condensing], at each kelvin from these temperatures on
COLDEST, COOLEST = ZERO_CELSIUS - 30.0, ZERO_CELSIUS + 20.0
SUCTION_PRESSURE, DISCHARGE_PRESSURE, SUCTION_DENSITY, EFFECT, ISENTROPIC_WORK, LIQUID_DENSITY = range(6)
LEAST_LIFT = 15.0  # K, which the expansion valve needs; assumed
Compressor = tuple[float, float, float]  # m³/s swept, the share of clearance, and the isentropic efficiency


@subkernel()
def look_up(table: FloatArray, quantity: int, evaporating: float, condensing: float) -> float:
    across, along = evaporating - COLDEST, condensing - COOLEST
    row, column = min(max(int(across), 0), table.shape[1] - 2), min(max(int(along), 0), table.shape[2] - 2)
    across, along, grid = across - row, along - column, table[quantity]
    near = grid[row, column] + along * (grid[row, column + 1] - grid[row, column])
    far = grid[row + 1, column] + along * (grid[row + 1, column + 1] - grid[row + 1, column])
    return near + across * (far - near)


@subkernel()
def cycle(table: FloatArray, compressor: Compressor, evaporating: float, condensing: float) -> tuple[float, float]:
    """W drawn from the evaporator, and W of electricity. The clearance gas re-expands with an exponent of 1.1."""
    swept, clearance, efficiency = compressor
    ratio = look_up(table, DISCHARGE_PRESSURE, evaporating, condensing)
    ratio /= look_up(table, SUCTION_PRESSURE, evaporating, condensing)
    filled = max(1.0 - clearance * (ratio ** (1 / 1.1) - 1.0), 0.0)
    flow = swept * filled * look_up(table, SUCTION_DENSITY, evaporating, condensing)
    work = look_up(table, ISENTROPIC_WORK, evaporating, condensing) / efficiency
    return flow * look_up(table, EFFECT, evaporating, condensing), flow * work


@kernel(allocates=False)
def running(
    table: FloatArray, compressor: Compressor, plate: tuple[float, float], condensing: float
) -> tuple[float, float, float]:
    """The cycle's two powers, and the evaporating temperature at which it takes what the plate gives.

    `plate` is its W/K to the refrigerant, and the temperature at which it would stand idle.
    """
    low, high = COLDEST, min(COLDEST + table.shape[1] - 1, condensing - LEAST_LIFT)
    for _ in range(34):
        middle = 0.5 * (low + high)
        if plate[0] * (plate[1] - middle) > cycle(table, compressor, middle, condensing)[0]:
            low = middle
        else:
            high = middle
    drawn, work = cycle(table, compressor, low, condensing)
    # At the table's cold end it runs only as much as the plate allows
    share = min(max(plate[0] * (plate[1] - low) / drawn, 0.0), 1.0) if drawn else 0.0
    return share * drawn, share * work, low
