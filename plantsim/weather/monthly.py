"""The small YAML file of monthly means."""

from dataclasses import fields
from pathlib import Path

import numpy as np

from plantsim.errors import InputError, suggestion
from plantsim.physics import FloatArray
from plantsim.weather.assembly import checked
from plantsim.weather.options import Options, options_of
from plantsim.weather.quality import sky_of
from plantsim.weather.synthesis import synthesise
from plantsim.weather.weather import Weather
from plantsim.yamlfiles import Node, read_yaml

SETTINGS = ("latitude", "longitude", "altitude", "timezone", "seed")
KEYS = ("name", "source", *SETTINGS, "monthly")
RANGES = {
    "dni_kwh_m2_day": (0, 20),
    "ghi_kwh_m2_day": (0, 12),
    "daily_max_c": (-70, 60),
    "daily_min_c": (-80, 50),
    "mean_temperature_c": (-70, 50),
    "humidity_pct": (1, 100),
    "wind_m_s": (0, 30),
}


def read_monthly(path: Path, options: Options) -> Weather:
    problems: list[str] = []
    root = read_yaml(path, problems)
    entries = root.value if isinstance(root.value, dict) else {}
    problems += [
        f"{n.where}: {k}: unknown key.{suggestion(k, [*KEYS, *RANGES])}"
        for k, n in entries.items()
        if k not in (*KEYS, *RANGES)
    ]
    group = root.child("monthly")
    listed = {key: node for key, node in entries.items() if key in RANGES}
    listed |= group.value if group and isinstance(group.value, dict) else {}
    means = {key: _twelve(key, node, problems) for key, node in listed.items()}
    own = options_of({k: entries[k].text for k in SETTINGS if k in entries}, lambda key: f"{entries[key].where}: {key}")
    site = {key: getattr(own, key) if getattr(options, key) is None else getattr(options, key) for key in SETTINGS}
    problems += [f"{path.name}: {key}: missing." for key in ("latitude", "longitude", "timezone") if site[key] is None]
    problems += [f"{path.name}: {text}" for text in _lacking(means) + _unusable(options)]
    if problems:
        raise InputError(*problems)
    weather, notes = synthesise(path.name, means, **{key: site[key] or 0 for key in SETTINGS})
    light = {"dni": weather.dni, "ghi": weather.ghi, "dhi": weather.dhi}
    return checked(weather, sky_of(weather), "monthly means", notes, light)


def _twelve(key: str, node: Node, problems: list[str]) -> FloatArray:
    if key not in RANGES:
        problems.append(f"{node.where}: {key}: unknown quantity.{suggestion(key, RANGES)}")
        return np.zeros(12)
    values = node.plain() if isinstance(node.value, list) else [node.value] * 12
    low, high = RANGES[key]
    if len(values) != 12:
        problems.append(
            f"{node.where}: {key}: expected 12 values, January first, or one for all, but got {len(values)}."
        )
    elif wrong := [v for v in values if isinstance(v, bool) or not isinstance(v, int | float) or not low <= v <= high]:
        problems.append(f"{node.where}: {key}: expected plain numbers from {low} to {high}, but got {wrong[0]}.")
    else:
        return np.array(values, dtype=float)
    return np.zeros(12)


def _lacking(means: dict[str, FloatArray]) -> list[str]:
    problems = []
    if not {"dni_kwh_m2_day", "ghi_kwh_m2_day"} & set(means):
        problems.append("give dni_kwh_m2_day or ghi_kwh_m2_day, or both.")
    extremes = [key for key in ("daily_max_c", "daily_min_c") if key in means]
    if len(extremes) == 1 or not (extremes or "mean_temperature_c" in means):
        problems.append("give daily_max_c and daily_min_c, or mean_temperature_c.")
    elif extremes and (means["daily_min_c"] > means["daily_max_c"]).any():
        problems.append("daily_min_c is above daily_max_c.")
    return problems


def _unusable(options: Options) -> list[str]:
    names = [field.name for field in fields(Options) if field.name not in SETTINGS]
    return [
        f"{name} does not apply to monthly means."
        for name in names
        if getattr(options, name) != getattr(Options(), name)
    ]
