"""Compiled look-ups in a fluid's property table.

A table has one row per temperature, evenly spaced. Enthalpy is extended in a straight line beyond its
ends, so that a trial value outside the range stays invertible; the other properties keep their end values.
"""

from math import log

from plantsim.physics import FloatArray
from plantsim.physics.kernels import subkernel

TEMPERATURE, ENTHALPY, HEAT_CAPACITY, DENSITY, VISCOSITY, CONDUCTIVITY = range(6)


@subkernel()
def _locate(table: FloatArray, temperature: float) -> tuple[int, float]:
    position = (temperature - table[0, TEMPERATURE]) / (table[1, TEMPERATURE] - table[0, TEMPERATURE])
    row = min(max(int(position), 0), table.shape[0] - 2)
    return row, position - row


@subkernel()
def property_at(table: FloatArray, column: int, temperature: float) -> float:
    """Heat capacity, density, viscosity or conductivity, by its column."""
    row, part = _locate(table, temperature)
    return table[row, column] + min(max(part, 0.0), 1.0) * (table[row + 1, column] - table[row, column])


@subkernel()
def enthalpy_at(table: FloatArray, temperature: float) -> float:
    """Specific enthalpy in J/kg."""
    row, part = _locate(table, temperature)
    return table[row, ENTHALPY] + part * (table[row + 1, ENTHALPY] - table[row, ENTHALPY])


@subkernel()
def temperature_at(table: FloatArray, enthalpy: float) -> float:
    """The exact inverse of `enthalpy_at`."""
    low, high = 0, table.shape[0] - 1
    while high - low > 1:
        middle = (low + high) // 2
        if table[middle, ENTHALPY] <= enthalpy:
            low = middle
        else:
            high = middle
    part = (enthalpy - table[low, ENTHALPY]) / (table[high, ENTHALPY] - table[low, ENTHALPY])
    return table[low, TEMPERATURE] + part * (table[high, TEMPERATURE] - table[low, TEMPERATURE])


@subkernel()
def entropy_at(table: FloatArray, rows: FloatArray, enthalpy: float) -> float:
    """J/(kg K). `rows` holds each row's a and cp of s = a + cp ln T."""
    temperature = temperature_at(table, enthalpy)
    row = _locate(table, temperature)[0]
    return rows[0, row] + rows[1, row] * log(max(temperature, 1.0))


@subkernel()
def copy_into(target: FloatArray, source: FloatArray) -> None:
    """For matrices of one shape. numba takes seconds to compile the broadcasting of `target[:] = source`."""
    for row in range(target.shape[0]):
        for column in range(target.shape[1]):
            target[row, column] = source[row, column]
