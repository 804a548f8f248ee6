"""A horizon profile: how it is written, and what it hides of the sun and the sky."""

import re
from collections.abc import Mapping
from functools import lru_cache
from math import ceil, isfinite, pi
from pathlib import Path

import numpy as np

from plantsim import units
from plantsim.errors import InputError
from plantsim.textfiles import number_in, read_text, user_path
from plantsim.weather.sun import FloatArray, Site, Sun, sun_at
from plantsim.weather.weather import Profile, Weather

EXAMPLE = "[[90, 5], [180, 20], [270, 5]]"
AZIMUTHS = np.radians(np.arange(0.25, 360, 0.5))  # at which the sky is summed
SOLAR_CONSTANT = 1365.0  # W/m²
_SAMPLE = 180.0  # s between the sun's positions within an interval
_ELEVATION_NAMES = ("h_hor", "elev", "height", "alt", "horizon")


def written_horizon(value: object) -> Path | Profile:
    """A file's name, which is not opened yet, or the points of a list."""
    if isinstance(value, str | Path) and str(value).strip():
        return user_path(value)
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if not isinstance(value, list | tuple) or not value:
        raise InputError(
            f"expected a file, or azimuths and elevations such as {EXAMPLE}, but got {units.shown(value)}."
        )
    return tuple(_listed(point, f"point {place}") for place, point in enumerate(value, 1))


def _listed(point: object, where: str) -> tuple[float, float]:
    if isinstance(point, Mapping) and set(point) == {"azimuth", "elevation"}:
        point = point["azimuth"], point["elevation"]
    if not isinstance(point, list | tuple) or len(point) != 2:
        raise InputError(f"{where}: expected an azimuth and an elevation, such as [180, 20].")
    return _checked(_degrees(point[0]), _degrees(point[1]), where)


def _degrees(value: object) -> float:
    number, unit = units.number_and_unit(value, "an angle", "20 deg")
    return round(float(np.degrees(units.to_si(value, "rad", "an angle", "20 deg"))), 9) if unit else number


def _checked(azimuth: float, elevation: float, where: str) -> tuple[float, float]:
    if not 0 <= azimuth <= 360:
        raise InputError(f"{where}: an azimuth is from 0 to 360°, clockwise from north, but this is {azimuth:g}°.")
    if not -10 <= elevation <= 90:
        raise InputError(f"{where}: an elevation is from -10 to 90°, but this is {elevation:g}°.")
    return azimuth, elevation


def profile_of(horizon: Path | Profile) -> Profile:
    return _read(horizon) if isinstance(horizon, Path) else horizon


def _read(path: Path) -> Profile:
    """Two columns of degrees, or PVGIS's table, whose azimuth is from the south. Titles and legends are passed over."""
    points: list[tuple[float, float]] = []
    columns, origin = (0, 1), 0.0
    for line, text in enumerate(read_text(path, 5_000_000).split("\n"), 1):
        cells = _cells(text)
        numbers = [number_in(cell.replace(",", "."), ".") for cell in cells]
        if not cells or text.lstrip().startswith("#"):
            continue
        if not any(map(isfinite, numbers[:2])) or cells[0].endswith(":") or (not points and not isfinite(numbers[0])):
            names = [cell.lower() for cell in cells]
            across = [place for place, name in enumerate(names) if name == "a" or name.startswith("az")]
            up = [place for place, name in enumerate(names) if name.startswith(_ELEVATION_NAMES)]
            if across and up and not points:
                columns, origin = (across[0], up[0]), 180.0 * (names[up[0]] == "h_hor")
            continue
        if len(cells) <= max(columns) or not all(isfinite(numbers[place]) for place in columns):
            raise InputError(f'{path}:{line}: expected an azimuth and an elevation in degrees, but got "{text[:60]}".')
        points.append(_checked(numbers[columns[0]] + origin, numbers[columns[1]], f"{path}:{line}"))
    if not points:
        raise InputError(f'{path}: it has no rows of azimuth and elevation in degrees, such as "180,20".')
    return tuple(points)


def _cells(text: str) -> list[str]:
    marks = r"[;\t]+" if re.search(r"[;\t]", text.strip()) else "," if "," in text else r"\s+"
    return [cell for raw in re.split(marks, text) if (cell := raw.strip(' "\t'))]


def elevation_at(profile: Profile, azimuth: FloatArray) -> FloatArray:
    """In radians, on straight lines between the points and round through north. Two at one azimuth make a step."""
    if not profile:
        return np.zeros_like(azimuth)
    across, up = np.radians(sorted(profile, key=lambda point: point[0])).T
    closed = np.r_[across[-1] - 2 * pi, across, across[0] + 2 * pi], np.r_[up[-1], up, up[0]]
    return np.maximum(np.interp(azimuth % (2 * pi), *closed), 0.0)


def sky_view(skyline: FloatArray, tilt: float = 0.0, facing: float = 0.0) -> float:
    """A plane's view factor to the sky above a skyline, which is an elevation at each of `AZIMUTHS`."""
    toward = np.sin(tilt) * np.cos(AZIMUTHS - facing)
    low = np.maximum(skyline, np.arctan2(-toward, np.cos(tilt)))  # the plane hides what is behind it
    return float(np.mean(np.cos(tilt) * np.cos(low) ** 2 + toward * (pi / 2 - low - np.sin(2 * low) / 2)))


def sun_within(weather: Weather) -> Sun:
    """The sun at even times through each interval, with a row for each interval."""
    middles = weather.start.timestamp() + weather.sun_shift + weather.elapsed
    spans = np.full(len(weather), float(weather.step))
    if weather.sun_instants is not None:
        middles, apart = weather.sun_instants, np.abs(np.diff(weather.sun_instants))
        spans = np.minimum(spans, np.minimum(np.r_[apart, np.inf], np.r_[np.inf, apart]))
    return _track(Site(weather.latitude, weather.longitude, weather.altitude), middles.tobytes(), spans.tobytes())


@lru_cache(maxsize=2)
def _track(site: Site, middle_bytes: bytes, span_bytes: bytes) -> Sun:
    middles, spans = np.frombuffer(middle_bytes), np.frombuffer(span_bytes)
    count = max(ceil(float(np.median(spans)) / _SAMPLE), 1)
    instants = middles[:, None] + spans[:, None] * ((np.arange(count) + 0.5) / count - 0.5)
    sun = sun_at(site, instants.ravel())
    return Sun(sun.zenith.reshape(instants.shape), sun.azimuth.reshape(instants.shape))


def share_clear(sun: Sun, skyline: FloatArray, weights: FloatArray) -> FloatArray:
    """The weighted share of each interval in which the sun is over the skyline, given at the sun's azimuths."""
    whole, clear = weights.sum(axis=1), (weights * (pi / 2 - sun.zenith > skyline)).sum(axis=1)
    return np.divide(clear, whole, out=(skyline.max(axis=1) <= 0.0).astype(float), where=whole > 0.0)


def behind_horizon(weather: Weather, profile: Profile) -> Weather:
    """The light that is left. Diffuse light is circumsolar in the share of Hay and Davies, and otherwise even."""
    sun = sun_within(weather)
    clear = share_clear(sun, elevation_at(profile, sun.azimuth), (sun.zenith < pi / 2).astype(float))
    circumsolar = np.minimum(weather.dni / SOLAR_CONSTANT, 1.0)
    dni = weather.dni * clear
    dhi = weather.dhi * (circumsolar * clear + (1 - circumsolar) * sky_view(elevation_at(profile, AZIMUTHS)))
    lost = (weather.dni - dni) * np.maximum(np.cos(weather.sun.zenith), 0.0) + weather.dhi - dhi
    series = {"dni": dni, "ghi": np.maximum(weather.ghi - lost, 0.0), "dhi": dhi}
    totals = {f"{name}_kwh_m2": float(values.sum()) * weather.step / 3.6e6 for name, values in series.items()}
    return weather.with_series(**series, horizon=profile, description={**weather.description, **totals})
