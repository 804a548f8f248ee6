"""Run one component of a plant on the conditions in a CSV file."""

from dataclasses import replace
from datetime import datetime
from pathlib import Path

import numpy as np
import pandas as pd

from plantsim.engine.component import Component
from plantsim.engine.hub import Hub
from plantsim.engine.ports import FluidPort, LinkPort, Role
from plantsim.engine.terms import Kind
from plantsim.errors import InputError, suggestion
from plantsim.materials.fluids import fluid
from plantsim.physics import ZERO_CELSIUS, FloatArray
from plantsim.plant.plant import Plant
from plantsim.results.simulation import weather_of
from plantsim.runs.rig import Conditions, Feed, rig
from plantsim.textfiles import Table
from plantsim.weather import Weather

IRRADIANCE = ("dni", "ghi", "dhi")
SET_THEIR_FLOW = (Role.SOURCE, Role.LOAD, Role.BACKUP, Role.PUMP)


def run_rig(plant: Plant, name: str, path: Path, steady: bool) -> tuple[pd.DataFrame, list[str]]:
    """The component's columns, a row for each of the file's, and the warnings."""
    if name not in plant.components:
        raise InputError(f'{plant.path.name}: there is no component "{name}".{suggestion(name, plant.components)}')
    sheet = _Sheet(Table.read(path, ["time"]))
    component = plant.components[name].build(name)
    times = sheet.times()
    durations = None if steady else sheet.durations(times)
    links = [port for port in component.ports if isinstance(port, LinkPort)]
    aims = [link.receiver.component for link in plant.layout.links if link.sender.component == name]
    conditions = Conditions(
        weather=_weather(sheet, weather_of(plant), times, durations, component.reports(Kind.SUN)),
        durations=durations,
        feeds=_feeds(sheet, plant, component),
        powers={
            port.name: sheet.floats(f"{port.name}.power_kw", 0.0) * 1e3
            for port in links
            if not port.sends and (not port.optional or f"{port.name}.power_kw" in sheet.table)
        },
        temperatures={
            port.name: sheet.floats(f"{port.name}.temperature_c", -ZERO_CELSIUS) + ZERO_CELSIUS
            for port in links
            if port.sends and port.kind == "heat"
        },
        aperture=plant.components[aims[0]].build(aims[0]).aperture() if aims else None,
    )
    columns, warnings = rig(name, plant.components[name], conditions)
    index = pd.Index([time.isoformat() for time in times], name="time")
    table = pd.DataFrame({f"{name}.{column}": values for column, values in columns.items()}, index=index)
    return table, [*sheet.notes(), *warnings]


class _Sheet:
    """The conditions, and a record of what was read and what was assumed."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.read = {"time"}
        self.assumed: list[str] = []

    def floats(self, name: str, low: float = -np.inf, high: float = np.inf) -> FloatArray:
        self.read.add(name)
        return self.table.floats(name, low, high)

    def optional(self, name: str, default: float, unit: str, low: float, high: float) -> FloatArray:
        if name in self.table:
            return self.floats(name, low, high)
        if unit:
            self.assumed.append(f"{name} is {default:g} {unit}")
        return np.full(len(self.table), default)

    def times(self) -> list[datetime]:
        times = []
        for row, text in enumerate(self.table.texts("time")):
            try:
                time = datetime.fromisoformat(text)
            except ValueError:
                time = None
            if time is None or time.tzinfo is None:
                raise InputError(
                    f'{self.table.where(row)}: time: "{text}" is not ISO 8601 with an offset, '
                    "such as 2025-01-15T09:00+05:30."
                )
            times.append(time)
        return times

    def durations(self, times: list[datetime]) -> FloatArray:
        """Each row holds until the next, and the last for as long as the one before."""
        if len(times) < 2:
            raise InputError(f"{self.table.path}: one row has no length in time. Add a row, or use --steady.")
        spans = np.diff(np.round([time.timestamp() for time in times]))
        if (spans < 1).any():
            raise InputError(
                f"{self.table.where(int(np.argmax(spans < 1)) + 1)}: time must be at least a second after the "
                "row before. For independent instants, use --steady."
            )
        return np.append(spans, spans[-1])

    def notes(self) -> list[str]:
        notes = [f"The conditions lack a column, so {text}." for text in self.assumed]
        if unread := [name for name in self.table.names if name not in self.read]:
            notes.append(f"These columns are not used: {', '.join(unread)}.")
        return notes


def _weather(sheet: _Sheet, site: Weather, times: list[datetime], durations: FloatArray | None, lit: bool) -> Weather:
    instants = np.array([time.timestamp() for time in times]) + (0.0 if durations is None else durations / 2)
    given = [name for name in IRRADIANCE if name in sheet.table]
    if lit and not given:
        raise InputError(f"{sheet.table.path}: this component needs the sun. Add dni, ghi and dhi in W/m².")
    dni, ghi, dhi = (sheet.optional(name, 0.0, "", 0.0, 2000.0) for name in IRRADIANCE)
    humidity = sheet.floats("relative_humidity", 0, 100) / 100 if "relative_humidity" in sheet.table else None
    weather = Weather(
        dni=dni,
        ghi=ghi,
        dhi=dhi,
        temperature=sheet.optional("temp_air", 25.0, "°C", -90.0, 70.0) + ZERO_CELSIUS,
        wind_speed=sheet.optional("wind_speed", 0.0, "m/s", 0.0, 120.0),
        pressure=sheet.optional("pressure", float(site.pressure.mean()), "", 3e4, 1.2e5),
        humidity=humidity,
        latitude=site.latitude,
        longitude=site.longitude,
        altitude=site.altitude,
        start=times[0].astimezone(site.start.tzinfo).replace(microsecond=0),
        sun_instants=instants,
    )
    if len(given) in (0, 3):
        return weather
    height = np.maximum(np.cos(weather.sun.zenith), 0.0)
    if "ghi" not in given:
        ghi = dhi + dni * height
    elif "dhi" not in given and "dni" in given:
        dhi = np.maximum(ghi - dni * height, 0.0)
    elif "dhi" in given:
        dni = np.divide(np.maximum(ghi - dhi, 0.0), height, out=np.zeros_like(ghi), where=height > 0.02)
    else:
        raise InputError(f"{sheet.table.path}: ghi alone does not say how much is beam. Add dni or dhi.")
    *zero, derived = sorted(set(IRRADIANCE) - set(given))  # of two that are missing, ghi is the last
    sheet.assumed += [f"{name} is 0 W/m²" for name in zero]
    sheet.assumed.append(f"{derived} follows from {' and '.join(given)}")
    return replace(weather, dni=dni, ghi=ghi, dhi=dhi)


def _feeds(sheet: _Sheet, plant: Plant, component: Component) -> dict[str, Feed]:
    """The first fluid port reads `inlet_c` and `flow_kg_s`, and any port reads them behind its own name."""
    fluids = {
        stop.port: loop.fluid for loop in plant.layout.loops for stop in loop.stops if stop.component == component.name
    }
    feeds: dict[str, Feed] = {}
    for port in component.ports:
        if isinstance(port, FluidPort) and port.name in fluids:
            prefix = f"{port.name}." if feeds or f"{port.name}.inlet_c" in sheet.table else ""
            medium = fluid(fluids[port.name])
            limits = medium.lowest - ZERO_CELSIUS - 1e-9, medium.highest - ZERO_CELSIUS + 1e-9
            inlet = sheet.floats(f"{prefix}inlet_c", *limits) + ZERO_CELSIUS
            is_hub = isinstance(component, Hub)
            asks = port.role in SET_THEIR_FLOW and f"{prefix}flow_kg_s" not in sheet.table
            if asks:
                sheet.assumed.append(f"{prefix}flow_kg_s is what {component.name} asks for")
            flow = None if asks else sheet.floats(f"{prefix}flow_kg_s", -np.inf if is_hub else 0.0)
            feeds[port.name] = Feed(medium.name, inlet, flow)
    return feeds
