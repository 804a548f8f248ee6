"""Bring a file's columns to one set of units, and turn its missing-value codes into gaps."""

import re

import numpy as np

from plantsim.errors import InputError
from plantsim.physics import FloatArray
from plantsim.weather.readings import Readings

IRRADIANCE = ("dni", "ghi", "dhi")
LIGHT = (*IRRADIANCE, "bhi")  # with the beam on the horizontal
# What an instrument can show, in W/m², °C, m/s, % and Pa. Anything else is a code or a fault.
PLAUSIBLE = dict.fromkeys(LIGHT, (-50.0, 2500.0))
PLAUSIBLE |= {"temp_air": (-80.0, 60.0), "temp_dew": (-90.0, 50.0), "wind_speed": (0.0, 75.0)}
PLAUSIBLE |= {"relative_humidity": (0.0, 110.0), "pressure": (30e3, 115e3)}
CODES = (99.0, 99.9, 999.0, 999.9, 9999.0, 9999.9, 99999.0, 999999.0)


def in_our_units(readings: Readings, step: int) -> dict[str, FloatArray]:
    """W/m², °C, m/s, % and Pa, with NaN for whatever is missing. A column with no value at all is left out."""
    columns = {}
    blank = np.all([values == 0 for values in readings.values.values()], axis=0)
    for quantity, written in readings.values.items():
        usable = np.isfinite(written) & (written > -90) & ~np.isin(written, CODES[4:6])
        if quantity == "pressure":
            usable &= ~np.isin(written, CODES[:2] if np.nanmedian(np.append(written, 1e3)) > 200 else CODES[2:4])
        if not usable.any():
            continue
        typical = float(np.median(written[usable]))
        values = _converted(
            quantity, np.where(usable, written, np.nan), readings.units.get(quantity, ""), typical, step
        )
        if quantity not in LIGHT and quantity not in ("relative_humidity", "pressure"):
            values[np.isin(written, CODES[1:])] = np.nan
        if readings.missing_code is not None:
            values[_is_code(quantity, written, readings.missing_code)] = np.nan
        low, high = PLAUSIBLE[quantity]
        known, outside = ~np.isnan(values), (values < low) | (values > high)
        strange = outside & ~np.isin(written, (*CODES, 0.0))
        if strange.sum() > 0.05 * known.sum() and len(np.unique(written[strange])) > 3:
            row = int(np.argmax(strange))
            raise InputError(
                f"{readings.where(row)}: {quantity}: {written[row]:g} is not possible, nor are {strange.sum() - 1} "
                'more. If the column is in another unit, put that in its name, as in "Temperature (F)".'
            )
        values[outside] = np.nan
        if quantity == "temp_air" and len(readings.values) > 4 and (np.abs(_jump(values, blank)) > 3).any():
            values[blank & (np.abs(_jump(values, blank)) > 3)] = np.nan  # a logger that is off writes zeros
        if not np.isnan(values).all():
            columns[quantity] = values
    return columns


def _jump(values: FloatArray, suspect: np.ndarray) -> FloatArray:
    """How far the suspect values lie from a line through their sound neighbours."""
    sound = np.flatnonzero(~suspect & ~np.isnan(values))
    if not sound.size:
        return np.where(suspect, np.inf, 0.0)
    return np.where(suspect, values - np.interp(np.arange(len(values)), sound, values[sound]), 0.0)


def _is_code(quantity: str, written: FloatArray, code: float) -> np.ndarray:
    """A code such as -9 is also a winter's temperature."""
    marked = written == code
    return marked & (np.abs(_jump(written, marked)) > 3) if quantity.startswith("temp") else marked


def _converted(quantity: str, values: FloatArray, unit: str, typical: float, step: int) -> FloatArray:
    words = re.findall(r"[a-z]+", unit.replace("deg", " "))
    if quantity in LIGHT:
        joules = {"wh": 3600.0, "kwh": 3.6e6, "mj": 1e6, "kj": 1e3, "j": 1e4 if "cm" in words else 1.0}
        energy = next((joules[key] for word in words for key in (word, word.removesuffix("m")) if key in joules), None)
        per = 3600 if {"hr", "h", "hour"} & set(words) else step
        return values * (energy / per if energy else 1e3 if {"kw", "kwm"} & set(words) else 1.0)
    if quantity.startswith("temp"):
        return (values - 32) / 1.8 if {"f", "fahrenheit"} & set(words) else values - 273.15 * (150 < typical < 350)
    if quantity == "wind_speed":
        factors = {"km": 1 / 3.6, "kmh": 1 / 3.6, "kmph": 1 / 3.6, "kph": 1 / 3.6, "mph": 0.44704, "mp": 0.44704}
        factors |= dict.fromkeys(("knots", "knot", "kn", "kt"), 0.514444)
        return values * next((factors[word] for word in words if word in factors), 1.0)
    if quantity == "relative_humidity":
        return values * (100.0 if typical <= 1 and "%" not in unit else 1.0)
    if "mmhg" in words or "inhg" in words:
        return values * (133.322 if "mmhg" in words else 3386.39)
    return values * (1e5 if typical < 2 else 1e3 if typical < 200 else 100.0 if typical < 2000 else 1.0)
