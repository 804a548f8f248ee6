"""Heat-transfer fluids, with properties that follow temperature."""

import re
from bisect import bisect_right
from functools import cache, lru_cache
from math import log
from pathlib import Path
from typing import Annotated, Any, Literal, get_args

import numpy as np

from plantsim.compiled import Slotted
from plantsim.errors import InputError, suggestion
from plantsim.materials.fluid_files import read_fluid_table
from plantsim.materials.nanofluids import mixed
from plantsim.physics import ZERO_CELSIUS, FloatArray
from plantsim.physics.tables import ENTHALPY, TEMPERATURE
from plantsim.textfiles import read_bytes, user_path

# Each has a table in tables/, written by scripts/make_fluid_tables.py. Its ends are the valid range.
# Water is under enough pressure not to boil, and glycol is 40 % propylene glycol in water, likewise.
_Liquid = Literal["water", "glycol", "therminol_vp1", "solar_salt"]
_Fluid = Literal["air", _Liquid]
LIQUIDS: tuple[str, ...] = get_args(_Liquid)
FLUIDS: tuple[str, ...] = get_args(_Fluid)
GASES = ("air",)
USUAL_WATER = ZERO_CELSIUS + 200.0  # which takes 16 bar; its table goes on to 300 °C and 86 bar
TABLE_NAME = r"[./\\]"  # what tells a file's name from a fluid's


def is_table(name: object) -> bool:
    """Whether it names a liquid by the user's own file."""
    return isinstance(name, Path) or (isinstance(name, str) and re.search(TABLE_NAME, name) is not None)


class _OrTable:
    """Lets a parameter take a file in place of a name. Its value is then a `Path`, by which studies ship the file."""

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> Any:
        from pydantic_core import core_schema

        return core_schema.with_info_wrap_validator_function(self._read, handler(source))

    def _read(self, value: object, as_name: Any, info: Any) -> Any:
        if not is_table(value):
            return as_name(value)
        folder = Path((info.context or {}).get("folder", "."))
        return Path(fluid(folder / user_path(value)).name)


LiquidName = Annotated[_Liquid, _OrTable()]
FluidName = Annotated[_Fluid, _OrTable()]


class AtLeast(float):
    """A set point that any hotter fluid meets too."""


class Fluid(Slotted):
    """A property table. The scalar methods are plain Python, which beats a call into numba."""

    def __init__(self, name: str, table: FloatArray, usual: float | None = None) -> None:
        self.name = name  # by which `fluid` finds it
        self.label = Path(name).name  # for messages, without a table's folder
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
        offsets, rises = np.append(self.entropy_rows, self.entropy_rows[:, -1:], axis=1)
        self._entropy_lines = logs, offsets + rises * logs
        self._temperature_lines = table[:, ENTHALPY].copy(), table[:, TEMPERATURE].copy()
        self._entropy_offsets: list[float] = self.entropy_rows[0].tolist()
        self.lowest: float = self._temperatures[0]
        self.highest: float = self._temperatures[-1]
        self.usual = usual or self.highest  # the hottest that it is taken to unless a set point asks for more
        self.usual_rows = bisect_right(self._temperatures, self.usual + 1e-9)

    def refuses(self, temperature: float) -> str | None:
        """Why a set point cannot be this."""
        if (
            isinstance(temperature, AtLeast) or self.lowest - 1e-9 <= temperature
        ) and temperature <= self.highest + 1e-9:
            return None
        advice = ' Below that, give "fluid: glycol".' if self.name == "water" and temperature < self.lowest else ""
        given, lowest, highest = (value - ZERO_CELSIUS for value in (temperature, self.lowest, self.highest))
        return f"{given:g} °C is outside the range of {self.label}, {lowest:g} to {highest:g} °C.{advice}"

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
        return _along_lines(np.log(np.maximum(temperature, 1.0)), *self._entropy_lines)

    def temperatures(self, enthalpy: FloatArray) -> FloatArray:
        """`temperature` on an array."""
        return _along_lines(enthalpy, *self._temperature_lines)

    def properties(self, column: int, temperature: FloatArray) -> FloatArray:
        """One column of the table (see `physics.tables`) on an array."""
        return np.interp(temperature, self.table[:, TEMPERATURE], self.table[:, column])


def _along_lines(x: FloatArray, knots: FloatArray, values: FloatArray) -> FloatArray:
    """Straight lines between the knots, of which the first and the last go on past the ends."""
    found = np.interp(x, knots, values)
    for outside, end, inner in ((x < knots[0], 0, 1), (x > knots[-1], -1, -2)):
        if np.count_nonzero(outside):
            found = found + outside * (x - knots[end]) * (values[end] - values[inner]) / (knots[end] - knots[inner])
    return found


def nanofluid(base: str, particle: str, share: float) -> str:
    return f"{base} with {100 * share:.10g} % of {particle}"


def fluid(name: str | Path) -> Fluid:
    """One of `FLUIDS` or a collector's fill gas; the liquid in a file; or one that `nanofluid` names."""
    if match := re.fullmatch(r"(.+) with (\S+) % of (\w+)", str(name)):
        return _with_particles(fluid(match[1]), match[3], match[2])
    if not is_table(name):
        return _built_in(str(name))
    content = read_bytes(Path(name), 5_000_000)
    return _from_file(Path(name).resolve(), content)


@lru_cache(maxsize=64)
def _with_particles(base: Fluid, particle: str, percent: str) -> Fluid:
    table = mixed(base.table, particle, float(percent) / 100, base.usual_rows)
    return Fluid(f"{base.name} with {percent} % of {particle}", table, base.usual)


@lru_cache(maxsize=64)
def _from_file(path: Path, content: bytes) -> Fluid:
    """`content` keys the cache, so that a file is read again once it is edited."""
    return Fluid(str(path), read_fluid_table(path))


@cache
def _built_in(name: str) -> Fluid:
    path = Path(__file__).parent / "tables" / f"{name}.csv"
    if not path.is_file():
        raise InputError(f'there is no fluid "{name}".{suggestion(name, FLUIDS)}')
    return Fluid(name, np.loadtxt(path, delimiter=",", skiprows=2), USUAL_WATER if name == "water" else None)
