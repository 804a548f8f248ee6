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


@subkernel(forceinline=True)
def _row_of(table: FloatArray, enthalpy: float) -> int:
    """Enthalpy is nearly a straight line, so two proportions come within a row or so."""
    last = table.shape[0] - 2
    per_row = (last + 1) / (table[last + 1, ENTHALPY] - table[0, ENTHALPY])
    row = 0
    for _ in range(2):
        row = min(max(row + int((enthalpy - table[row, ENTHALPY]) * per_row), 0), last)
    while row < last and table[row + 1, ENTHALPY] <= enthalpy:
        row += 1
    while row > 0 and table[row, ENTHALPY] > enthalpy:
        row -= 1
    return row


@subkernel(forceinline=True)
def _within(table: FloatArray, row: int, enthalpy: float) -> float:
    part = (enthalpy - table[row, ENTHALPY]) / (table[row + 1, ENTHALPY] - table[row, ENTHALPY])
    return table[row, TEMPERATURE] + part * (table[row + 1, TEMPERATURE] - table[row, TEMPERATURE])


@subkernel()
def temperature_at(table: FloatArray, enthalpy: float) -> float:
    """The exact inverse of `enthalpy_at`."""
    return _within(table, _row_of(table, enthalpy), enthalpy)


@subkernel()
def entropy_at(table: FloatArray, rows: FloatArray, enthalpy: float) -> float:
    """J/(kg K). `rows` holds each row's a and cp of s = a + cp ln T."""
    row = _row_of(table, enthalpy)
    return rows[0, row] + rows[1, row] * log(max(_within(table, row, enthalpy), 1.0))


@subkernel()
def copy_into(target: FloatArray, source: FloatArray) -> None:
    """For matrices of one shape. numba takes seconds to compile the broadcasting of `target[:] = source`."""
    for row in range(target.shape[0]):
        for column in range(target.shape[1]):
            target[row, column] = source[row, column]
