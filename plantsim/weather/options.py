"""What the user may say about a weather file, in the plant file, on the command line or in Python."""

import os
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

from plantsim import units
from plantsim.errors import InputError, suggestion
from plantsim.textfiles import user_path
from plantsim.weather.horizon import written_horizon
from plantsim.weather.weather import Profile

QUANTITIES = ("dni", "ghi", "dhi", "bhi", "temp_air", "wind_speed", "relative_humidity", "temp_dew", "pressure")
TIME_PARTS = ("time", "date", "year", "month", "day", "day_of_year", "hour", "minute")
ALIASES = {"temperature": "temp_air", "humidity": "relative_humidity", "wind": "wind_speed", "dew_point": "temp_dew"}
ZONES = {"utc": 0.0, "gmt": 0.0, "z": 0.0, "ist": 5.5, "est": -5.0, "cst": -6.0, "mst": -7.0, "pst": -8.0}


@dataclass(frozen=True)
class Options:
    """Each overrides what the file says."""

    latitude: float | None = None
    longitude: float | None = None
    altitude: float | None = None
    timezone: float | None = None  # hours ahead of UTC: the site's standard time, and that of stamps with no zone
    stamps: str | None = None
    time_shift: float = 0.0  # s
    date_order: str | None = None
    columns: Mapping[str, str | None] = field(default_factory=dict)
    dni_from_ghi: bool = False
    longest_gap: float = 6 * 3600.0
    seed: int | None = None
    year: int | None = None
    dni_factor: float = 1.0
    horizon: Path | Profile = ()


def zone_hours(value: object) -> float:
    """Hours ahead of UTC, from 5.5, "+5:30", "UTC+05:30", "IST" or "Asia/Kolkata"."""
    text = str(value).strip().replace("−", "-")
    if text.lower() in ZONES:
        return ZONES[text.lower()]
    written = re.fullmatch(r"(?:utc|gmt)?\s*([-+]?)(\d{1,2})(?::?(\d\d)(?::00)?|([.,]\d+))?\s*h?", text, re.IGNORECASE)
    if written:
        size = int(written[2]) + int(written[3] or 0) / 60 + float((written[4] or "0").replace(",", "."))
        hours = -size if written[1] == "-" else size
        if -12 <= hours <= 14 and (hours * 4).is_integer():
            return hours
    elif "/" in text:
        try:
            winter = datetime(2021, 1, 1, tzinfo=ZoneInfo(text))
            return ((winter.utcoffset() or timedelta()) - (winter.dst() or timedelta())) / timedelta(hours=1)
        except (KeyError, ValueError, OSError):
            pass
    raise InputError(f'expected a time zone such as "+5:30", 5.5 or "Asia/Kolkata", but got {units.shown(value)}.')


def degrees(value: object, limit: float, sides: str) -> float:
    """From 26.25, "26.25 deg" or "26.25 N". `sides` is "NS" or "EW"."""
    pattern = rf"([-+]?\d+(?:\.\d*)?(?:e-?\d+)?)\s*(?:°|deg(?:rees?)?)?\s*([{sides}]?)"
    written = re.fullmatch(pattern, str(value).strip().replace("−", "-"), re.IGNORECASE)
    if not written or abs(float(written[1])) > limit or (written[2] and written[1].startswith("-")):
        raise InputError(
            f"expected degrees from {-limit} to {limit}, with {sides[0]} positive, but got {units.shown(value)}."
        )
    return float(written[1]) * (-1 if written[2].upper() == sides[1] else 1)


def _altitude(value: object) -> float:
    bare = re.fullmatch(r"-?[\d.]+", str(value).strip())
    metres = units.to_si(f"{value} m" if bare else value, "m", "a height", "217 m")
    if not -500 <= metres <= 9000:
        raise InputError(f"must be from -500 to 9000 m, but is {units.shown(value)}.")
    return metres


def _duration(value: object, low: float, high: float) -> float:
    seconds = units.to_si(value, "s", "a duration", "30 min")
    if not low * 3600 <= seconds <= high * 3600:
        raise InputError(f"must be from {low:g} to {high:g} h, but is {units.shown(value)}.")
    return seconds


def _choice(*choices: str) -> Callable[[object], str]:
    def read(value: object) -> str:
        if str(value).lower() not in choices:
            raise InputError(f"expected one of {', '.join(choices)}, but got {units.shown(value)}.")
        return str(value).lower()

    return read


def _columns(value: object) -> dict[str, str | None]:
    if not isinstance(value, Mapping):
        raise InputError(f'expected names such as {{dni: "Beam"}}, but got {units.shown(value)}.')
    columns = {ALIASES.get(str(key), str(key)): None if name is None else str(name) for key, name in value.items()}
    for key in columns:
        if key not in QUANTITIES + TIME_PARTS:
            raise InputError(f'"{key}" is no quantity.{suggestion(key, QUANTITIES + TIME_PARTS)}')
    return columns


def _whole(value: object) -> int:
    if not re.fullmatch(r"\d{1,18}", str(value)):
        raise InputError(f"expected a whole number, but got {units.shown(value)}.")
    return int(str(value))


def _factor(value: object) -> float:
    factor = units.to_si(value, "", "a factor", "95 %")
    if not 0.5 <= factor <= 1.5:
        raise InputError(f"must be from 50 to 150 %, but is {units.shown(value)}.")
    return factor


READERS: dict[str, Callable[[object], Any]] = {
    "latitude": lambda value: degrees(value, 90, "NS"),
    "longitude": lambda value: degrees(value, 180, "EW"),
    "altitude": _altitude,
    "timezone": zone_hours,
    "stamps": _choice("start", "middle", "end"),
    "time_shift": lambda value: _duration(value, -24, 24),
    "date_order": _choice("dmy", "mdy"),
    "columns": _columns,
    "dni_from_ghi": lambda value: _choice("true", "false")(value) == "true",
    "longest_gap": lambda value: _duration(value, 0, 24 * 31),
    "seed": _whole,
    "year": _whole,
    "dni_factor": _factor,
    "horizon": written_horizon,
}


def located(settings: Mapping[str, object], *folders: Path) -> dict[str, object]:
    """The settings, with a horizon file's full path in the first of the folders that has it."""
    name = settings.get("horizon")
    if not isinstance(name, str | Path) or not str(name).strip():
        return dict(settings)
    paths = [str((folder / user_path(name)).resolve()) for folder in folders]
    return {**settings, "horizon": next(filter(os.path.isfile, paths), paths[0])}


def options_of(written: Mapping[str, object], where: Callable[[str], str] = str) -> Options:
    """Check the settings. `where` gives the place of a key, to begin an error with."""
    values, problems = {}, []
    for key, value in written.items():
        try:
            if key not in READERS:
                raise InputError(f"unknown weather setting.{suggestion(key, READERS)}")
            if value is not None:
                values[key] = READERS[key](value)
        except InputError as error:
            problems.append(f"{where(key)}: {error}")
    if problems:
        raise InputError(*problems)
    return Options(**values)
