"""Water and steam from 0.01 to 200 bar, from a table of IAPWS-IF97 that scripts/make_fluid_tables.py writes.

Enthalpies are in J/kg and entropies in J/(kg K), both from the liquid at the triple point.
"""

from bisect import bisect_right
from functools import cache, cached_property, lru_cache
from pathlib import Path

import numpy as np

from plantsim.compiled import Slotted
from plantsim.physics import ZERO_CELSIUS, FloatArray

# A row has the pressure, the boiling point and the volumes of boiling water and of dry steam. Then come the liquid's
# enthalpy at these shares of the way from 1 °C up to boiling and the steam's at these kelvins above it, and then the
# entropies likewise
LIQUID_SHARES = np.array([0.0, 0.15, 0.3, 0.45, 0.6, 0.7, 0.8, 0.87, 0.92, 0.96, 0.985, 1.0])
SUPERHEATS = np.array([0.0, 2, 5, 10, 20, 35, 55, 80, 120, 180, 260, 360, 500])
COLDEST = ZERO_CELSIUS + 1.0
ATMOSPHERE = 101325.0  # Pa
_POINTS, _FINER = len(LIQUID_SHARES) + len(SUPERHEATS), 16


class Isobar(Slotted):
    """Water at one pressure, from cold liquid to superheated steam."""

    def __init__(self, pressure: float) -> None:
        from scipy.interpolate import CubicSpline

        table = _table()
        row = np.array([np.interp(np.log(pressure), np.log(table[:, 0]), column) for column in table.T[1:]])
        self.pressure, self.boiling = pressure, float(row[0])
        given = np.array([row[3 : 3 + _POINTS], row[3 + _POINTS :]])
        sides = []
        for knots, values in (
            (COLDEST + LIQUID_SHARES * (self.boiling - COLDEST), given[:, : len(LIQUID_SHARES)]),
            (self.boiling + SUPERHEATS, given[:, len(LIQUID_SHARES) :]),
        ):
            fine = np.interp(np.arange((len(knots) - 1) * _FINER + 1) / _FINER, np.arange(len(knots)), knots)
            sides.append(np.vstack([fine, CubicSpline(knots, values, axis=1)(fine)]))
        self._liquid, self._vapour = sides
        self._temperatures, self._enthalpies, self._entropies = np.hstack(sides)
        self.water, self.steam = float(self._liquid[1, -1]), float(self._vapour[1, 0])  # both at the boiling point

    def liquid(self, temperature: float) -> float:
        return float(np.interp(temperature, self._liquid[0], self._liquid[1]))

    def wet(self, quality: float) -> float:
        return self.water + quality * (self.steam - self.water)

    def superheated(self, temperature: float) -> float:
        return float(np.interp(temperature, self._vapour[0], self._vapour[1]))

    def temperature(self, enthalpy: FloatArray | float) -> FloatArray:
        return np.asarray(np.interp(enthalpy, self._enthalpies, self._temperatures))

    def quality(self, enthalpy: FloatArray | float) -> FloatArray:
        return np.clip((np.asarray(enthalpy) - self.water) / (self.steam - self.water), 0.0, 1.0)

    def entropy(self, enthalpy: FloatArray | float) -> FloatArray:
        return np.asarray(np.interp(enthalpy, self._enthalpies, self._entropies))

    def enthalpy_at(self, entropy: float) -> float:
        return float(np.interp(entropy, self._entropies, self._enthalpies))


@lru_cache(maxsize=256)
def isobar(pressure: float) -> Isobar:
    return Isobar(pressure)


@cache
def _table() -> FloatArray:
    return np.loadtxt(Path(__file__).parent / "tables" / "steam.csv", delimiter=",")


class Vessel(Slotted):
    """Boiling water and its steam in a closed volume. A place is a row of the table, with a fraction."""

    def __init__(self, volume: float) -> None:
        table, liquid = _table(), 3 + len(LIQUID_SHARES)
        places = np.arange((len(table) - 1) * 4 + 1) / 4

        def fine(column: FloatArray) -> FloatArray:
            return np.interp(places, np.arange(len(table)), column)

        self.volume, self.pressures = volume, np.exp(fine(np.log(table[:, 0])))
        self.small, self.large = fine(table[:, 2]), np.exp(fine(np.log(table[:, 3])))
        self.temperatures, self.waters, self.steams = (fine(table[:, place]) for place in (1, liquid, liquid + 1))
        self._entropies = [fine(table[:, place + _POINTS]) for place in (liquid, liquid + 1)]

    def _straight(self, water: FloatArray, steam: FloatArray) -> tuple[list[float], list[float]]:
        """At one pressure, whatever adds up over the two phases is a × mass + b."""
        slope = (steam - water) / (self.large - self.small)
        return (water - slope * self.small).tolist(), (slope * self.volume).tolist()

    @cached_property
    def _energy(self) -> tuple[list[float], list[float]]:
        return self._straight(self.waters - self.pressures * self.small, self.steams - self.pressures * self.large)

    @cached_property
    def _entropy(self) -> tuple[list[float], list[float]]:
        return self._straight(*self._entropies)

    def place_of(self, pressure: float) -> float:
        return float(np.interp(pressure, self.pressures, np.arange(len(self.pressures))))

    def place_holding(self, mass: float, energy: float) -> float:
        a, b = self._energy
        row = bisect_right(range(len(a)), energy, 1, len(a) - 1, key=lambda row: a[row] * mass + b[row]) - 1
        low, high = a[row] * mass + b[row], a[row + 1] * mass + b[row + 1]
        return row + (energy - low) / (high - low)

    def line(self, place: float) -> tuple[float, float]:
        """The internal energy there is a × mass + b."""
        return at(self._energy[0], place), at(self._energy[1], place)

    def entropy(self, place: float, mass: float) -> float:
        return at(self._entropy[0], place) * mass + at(self._entropy[1], place)

    def mass_filling(self, place: float, share: float) -> float:
        """With this share of its volume liquid."""
        return self.volume * (share / at(self.small, place) + (1.0 - share) / at(self.large, place))


def at(column: FloatArray | list[float], place: float) -> float:
    row = min(max(int(place), 0), len(column) - 2)
    return float(column[row] + (place - row) * (column[row + 1] - column[row]))


def steam_volume(pressure: float) -> float:
    """m³/kg of dry saturated steam."""
    return float(np.exp(np.interp(np.log(pressure), np.log(_table()[:, 0]), np.log(_table()[:, 3]))))


def liquid_pressure(temperature: float) -> float:
    """One at which water this hot stays liquid."""
    return next((own for own in (ATMOSPHERE, 1e6, 5e6) if isobar(own).boiling > temperature), 2e7)
