"""Heat-transfer fluids, with properties that follow temperature."""

import re
from bisect import bisect_right
from functools import cache
from math import log
from pathlib import Path
from typing import Literal, get_args

import numpy as np

from plantsim.materials.nanofluids import mixed
from plantsim.physics import ZERO_CELSIUS, FloatArray
from plantsim.physics.tables import ENTHALPY, TEMPERATURE

# Each has a table in tables/, written by scripts/make_fluid_tables.py. Its ends are the valid range.
# Water is under enough pressure not to boil, and glycol is 40 % propylene glycol in water.
LiquidName = Literal["water", "glycol", "therminol_vp1", "solar_salt"]
FluidName = Literal["air", LiquidName]
LIQUIDS: tuple[str, ...] = get_args(LiquidName)
FLUIDS: tuple[str, ...] = get_args(FluidName)
GASES = ("air",)


class AtLeast(float):
    """A set point that any hotter fluid meets too."""


class Fluid:
    """A property table. The scalar methods are plain Python, which beats a call into numba."""

    def __init__(self, name: str, table: FloatArray) -> None:
        self.name = name
        self.table = np.ascontiguousarray(table)
        self._temperatures: list[float] = table[:, TEMPERATURE].tolist()
        self._enthalpies: list[float] = table[:, ENTHALPY].tolist()
        self._slopes: list[float] = (np.diff(table[:, ENTHALPY]) / np.diff(table[:, TEMPERATURE])).tolist()
        self._last = len(self._slopes)
        self._knots, self._enthalpy_knots = self._temperatures[1:-1], self._enthalpies[1:-1]
        # s = a + cp ln T in each row, which agrees exactly with the straight lines of the enthalpy
        slopes, logs = np.array(self._slopes), np.log(table[:, TEMPERATURE])
        self.entropy_rows = np.array(
            [np.append(0.0, np.cumsum(slopes * np.diff(logs)))[:-1] - slopes * logs[:-1], slopes]
        )
        self._entropy_offsets: list[float] = self.entropy_rows[0].tolist()
        self.lowest, self.highest = self._temperatures[0], self._temperatures[-1]

    def refuses(self, temperature: float) -> str | None:
        """Why a set point cannot be this."""
        if (
            isinstance(temperature, AtLeast) or self.lowest - 1e-9 <= temperature
        ) and temperature <= self.highest + 1e-9:
            return None
        given, lowest, highest = (value - ZERO_CELSIUS for value in (temperature, self.lowest, self.highest))
        return f"{given:g} °C is outside the range of {self.name}, {lowest:g} to {highest:g} °C."

    def enthalpy(self, temperature: float) -> float:
        """J/kg, from an arbitrary zero."""
        row = bisect_right(self._knots, temperature)
        return self._enthalpies[row] + (temperature - self._temperatures[row]) * self._slopes[row]

    def temperature(self, enthalpy: float) -> float:
        """The exact inverse of `enthalpy`."""
        row = bisect_right(self._enthalpy_knots, enthalpy)
        return self._temperatures[row] + (enthalpy - self._enthalpies[row]) / self._slopes[row]

    def heat_capacity(self, temperature: float) -> float:
        """J/(kg K)."""
        return self._slopes[bisect_right(self._knots, temperature)]

    def entropy(self, temperature: float) -> float:
        """J/(kg K), from an arbitrary zero, at the table's one pressure."""
        row = bisect_right(self._knots, temperature)
        return self._entropy_offsets[row] + self._slopes[row] * log(temperature)

    def entropies(self, temperature: FloatArray) -> FloatArray:
        """`entropy` on an array."""
        offset, slope = self.entropy_rows[:, np.searchsorted(self.table[1:-1, TEMPERATURE], temperature, side="right")]
        return offset + slope * np.log(np.maximum(temperature, 1.0))

    def temperatures(self, enthalpy: FloatArray) -> FloatArray:
        """`temperature` on an array."""
        row = np.clip(np.searchsorted(self.table[:, ENTHALPY], enthalpy, side="right") - 1, 0, self._last - 1)
        rise = (enthalpy - self.table[row, ENTHALPY]) / np.take(self._slopes, row)
        return self.table[row, TEMPERATURE] + rise

    def properties(self, column: int, temperature: FloatArray) -> FloatArray:
        """One column of the table (see `physics.tables`) on an array."""
        return np.interp(temperature, self.table[:, TEMPERATURE], self.table[:, column])


def nanofluid(base: str, particle: str, share: float) -> str:
    return f"{base} with {100 * share:.10g} % of {particle}"


@cache
def fluid(name: str) -> Fluid:
    """The fluid of that name, one of `FLUIDS` or a collector's fill gas; or one that `nanofluid` names."""
    if match := re.fullmatch(r"(\w+) with (\S+) % of (\w+)", name):
        return Fluid(name, mixed(fluid(match[1]).table, match[3], float(match[2]) / 100))
    path = Path(__file__).parent / "tables" / f"{name}.csv"
    return Fluid(name, np.loadtxt(path, delimiter=",", skiprows=2))
