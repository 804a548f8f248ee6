"""One component on a logger's file, beside what was measured there."""

from collections.abc import Mapping, Sequence
from datetime import timedelta, timezone
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from plantsim.engine.layout import Part
from plantsim.engine.terms import Kind
from plantsim.errors import InputError, suggestion
from plantsim.physics import ZERO_CELSIUS
from plantsim.plant.plant import Plant
from plantsim.replay.conditions import TRICKLE, replay_of
from plantsim.replay.measured import PREFIX, measured_in, rows_where
from plantsim.replay.site import place_of, zone_of
from plantsim.report.comparison_page import Comparison
from plantsim.runs.rig import rig
from plantsim.series.log import read_log


class Reading(NamedTuple):
    """How to read a log, and which of its rows to compare."""

    columns: Mapping[str, str] = {}
    where: Sequence[str] = ()
    stamps: str | None = None
    date_order: str | None = None
    fluids: Mapping[str, str] = {}  # by port, of a component that stands alone


class Bench:
    """`table` and `warnings` are of the component as its file gives it."""

    def __init__(self, plant: Plant, name: str, path: Path, steady: bool, reading: Reading) -> None:
        if name not in plant.components:
            raise InputError(f'{plant.path.name}: there is no component "{name}".{suggestion(name, plant.components)}')
        self.name, self.part = name, plant.components[name]
        component = self.part.build(name)
        place = place_of(plant, component.reports(Kind.SUN))
        log = read_log(path, reading.columns, zone_of(plant, place), reading.stamps, reading.date_order, steady)
        self.replay = replay_of(log, plant, component, place, steady, reading.fluids)
        times = pd.to_datetime(log.seconds, unit="s", utc=True).tz_convert(timezone(timedelta(seconds=log.offset)))
        self.index, self.compares = times.rename("time"), any(own.lower().startswith(PREFIX) for own in log.names)
        self.table, warnings = self.run(self.part)
        self.measured = pd.DataFrame(measured_in(log, list(self.table), name), self.index)
        if reading.where and not self.compares:
            raise InputError(f"--where chooses the rows to compare, and {path.name} has no column {PREFIX}NAME.")
        self.counted = rows_where(log, reading.where)
        notes = [f"{path.name}: {note}." for note in log.table.notes] + self.replay.notes
        if unused := [key for key in ("horizon", "dni_factor") if key in plant.weather_settings]:
            notes.append(f"weather.{unused[0]} has no effect: the log's light is taken as it was measured.")
        states = {term.column for term in component.terms if term.kind is Kind.STATE}
        if not steady and (log.step or 0) > 600 and (ends := [key for key in self.measured if key in states]):
            notes.append(f"{', '.join(ends)}: the value at each row's end is compared, and not its mean.")
        notes += [f"These columns are not used: {', '.join(unread)}."] if (unread := log.unread()) else []
        self.notes, self.warnings = notes, notes + warnings

    def run(self, part: Part) -> tuple[pd.DataFrame, list[str]]:
        columns, warnings = rig(self.name, part, self.replay.conditions, self.compares)
        rows = {key: np.where(self.replay.whole, values[self.replay.places], np.nan) for key, values in columns.items()}
        return pd.DataFrame(rows, self.index), warnings

    def written(self) -> pd.DataFrame:
        return pd.concat([self.table.add_prefix(f"{self.name}."), self.measured.add_prefix(PREFIX)], axis=1)

    def comparison(self) -> Comparison:
        """An outlet counts only while there is flow, since its sensor then stands in the pipe."""
        given, places = self.replay.conditions, self.replay.places
        measured = self.measured.where(np.broadcast_to(self.counted[:, None], self.measured.shape))
        for name in (name for name in measured if name.endswith("outlet_c")):
            if (flow := self.table.get(name.removesuffix("outlet_c") + "flow_kg_s")) is not None:
                measured[name] = measured[name].where((flow.abs() > TRICKLE * flow.abs().max()).to_numpy())
        weather = given.weather
        against = {"Air temperature, °C": weather.temperature - ZERO_CELSIUS}
        if feed := next(iter(given.feeds.values()), None):
            against = {"Inlet temperature over the air, K": feed.inlet - weather.temperature}
        against["Light, W/m²"] = (
            weather.gti if weather.gti is not None else weather.dni if weather.dni.any() else weather.ghi
        )
        hours = np.ones(len(places)) if given.durations is None else given.durations[places] / 3600
        series = {title: pd.Series(values[places], self.index) for title, values in against.items()}
        return Comparison(self.table, measured, pd.Series(hours, self.index), series)
