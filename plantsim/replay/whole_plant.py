"""A whole plant's hours beside a log's."""

from pathlib import Path

import numpy as np
import pandas as pd

from plantsim.engine.terms import Kind
from plantsim.errors import InputError
from plantsim.plant.plant import Plant
from plantsim.replay.bench import Reading
from plantsim.replay.measured import PREFIX, measured_in, rows_where
from plantsim.report.comparison_page import Comparison
from plantsim.series.log import read_log

COVERED = 0.9  # of an hour, for its mean to count


def compare_hours(plant: Plant, hourly: pd.DataFrame, path: Path, reading: Reading) -> tuple[Comparison, list[str]]:
    """Each measured column is averaged over the run's clock hours; of a state, the hour's last row counts."""
    zone, parts = str(plant.weather_settings.get("timezone", "")), plant.components.items()
    states = {f"{name}.{term.column}" for name, part in parts for term in part.type.terms if term.kind is Kind.STATE}
    offset = round(hourly.index[0].utcoffset().total_seconds())
    log = read_log(path, reading.columns, zone if "/" in zone else offset, reading.stamps, reading.date_order)
    if not (columns := measured_in(log, list(hourly))):
        raise InputError(f'{path.name}: no column is named like "{PREFIX}tank.top_c". Map one with --column.')
    counted, starts = rows_where(log, reading.where), log.seconds - hourly.index[0].timestamp()
    ends, edges = starts + log.durations(), np.arange(len(hourly) + 1) * 3600.0
    if ends[-1] <= 0 or starts[0] >= edges[-1]:
        raise InputError(
            f"{path.name}: none of its times lies in the run, from {hourly.index[0]:%Y-%m-%d} to "
            f"{hourly.index[-1]:%Y-%m-%d}. Run the plant on the weather of the same days."
        )

    def by_hour(values: np.ndarray) -> np.ndarray:
        so_far = np.cumsum(amounts := values * (ends - starts))
        return np.diff(
            np.interp(
                edges, np.column_stack([starts, ends]).ravel(), np.column_stack([so_far - amounts, so_far]).ravel()
            )
        )

    measured = {}
    for name, values in columns.items():
        seconds = by_hour(known := counted & ~np.isnan(values))
        measured[name] = by_hour(np.where(known, values, 0.0)) / np.where(seconds >= COVERED * 3600, seconds, np.nan)
        if name in states:
            last = np.searchsorted(starts, edges[1:]) - 1
            measured[name] = np.where(known[last] & (ends[last] >= edges[1:]) & (last >= 0), values[last], np.nan)
    against = {"Air temperature, °C": hourly["plant.ambient_c"], "Light, W/m²": hourly["plant.dni_w_m2"]}
    notes = [f"{path.name}: {note}." for note in log.table.notes]
    notes += [f"These columns of {path.name} are not used: {', '.join(unread)}."] if (unread := log.unread()) else []
    return Comparison(hourly, pd.DataFrame(measured, hourly.index), pd.Series(1.0, hourly.index), against), notes
