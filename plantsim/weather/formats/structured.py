"""Weather that is already in fields: the providers' JSON, and a pandas DataFrame."""

import json
from typing import Any

import numpy as np
import pandas as pd

from plantsim.errors import InputError
from plantsim.textfiles import Row
from plantsim.weather.formats.headed import read_headed
from plantsim.weather.formats.names import check_chosen, recognise, split_name
from plantsim.weather.options import QUANTITIES, Options
from plantsim.weather.readings import Readings, Stamps
from plantsim.weather.sheet import MAX_ROWS, Sheet, too_long


def read_json(name: str, text: str, options: Options) -> Readings:
    """Each is rewritten as the table that its CSV would be."""
    try:
        data = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name}: this is not valid JSON: {error}.") from None
    try:
        label, rows = _table_of(data)
    except (KeyError, TypeError, IndexError, AttributeError, ValueError):
        raise InputError(
            f"{name}: this JSON is neither a typical year from PVGIS nor hours from NASA POWER, Open-Meteo, "
            "Solcast or Meteonorm."
        ) from None
    table = [Row(line, ["" if cell is None else str(cell) for cell in row]) for line, row in enumerate(rows, 1)]
    readings = read_headed(Sheet(name, lambda: iter(table)), options)
    readings.format = label
    return readings


def _table_of(data: Any) -> tuple[str, list[list[Any]]]:
    if "outputs" in data:
        return "PVGIS JSON", _pvgis(data)
    if "utc_offset_seconds" in data:
        return "Open-Meteo", _open_meteo(data)
    if "end_times" in data:
        return "Meteonorm", _meteonorm(data)
    if periods := data.get("estimated_actuals") or data.get("forecasts"):
        names = sorted(periods[0], key=lambda name: name != "period_end")
        return "Solcast", [names, *([period.get(name) for name in names] for period in periods)]
    return "NASA POWER", _power(data)


def _open_meteo(data: Any) -> list[list[Any]]:
    block = "hourly" if "hourly" in data else "minutely_15"
    site = [key for key in ("latitude", "longitude", "elevation", "utc_offset_seconds", "timezone") if key in data]
    names = [f"{name} ({data[f'{block}_units'][name]})" for name in data[block]]
    return [site, [data[key] for key in site], names, *map(list, zip(*data[block].values(), strict=True))]


def _meteonorm(data: Any) -> list[list[Any]]:
    series = {name: values for name, values in data["values"].items() if values is not None}
    titles = [[f"{key}: {data['meta'][key]}"] for key in ("lat", "lon", "altitude") if key in data["meta"]]
    return [*titles, ["end_time", *series], *map(list, zip(data["end_times"], *series.values(), strict=True))]


def _pvgis(data: Any) -> list[list[Any]]:
    site, hours = data["inputs"]["location"], data["outputs"]["tmy_hourly"]
    titles = [[f"{key}: {site[key]}"] for key in ("latitude", "longitude", "elevation")]
    names = list(hours[0])
    return [*titles, [f"time offset (h): {site.get('irradiance_time_offset') or 0}"], names] + [
        [hour.get(name) for name in names] for hour in hours
    ]


def _power(data: Any) -> list[list[Any]]:
    longitude, latitude, *altitude = data["geometry"]["coordinates"]
    series = data["properties"]["parameter"]
    titles = [f"latitude {latitude} longitude {longitude}", f"in {data['header']['time_standard']}"]
    titles += [f"elevation {value}" for value in altitude]
    titles += [f"{name} ({entry['units']})" for name, entry in data.get("parameters", {}).items()]
    times = sorted(next(iter(series.values())))
    rows = [
        [time[:4], time[4:6], time[6:8], time[8:], *(values.get(time) for values in series.values())] for time in times
    ]
    return [*([title] for title in titles), ["YEAR", "MO", "DY", "HR", *series], *rows]


def read_frame(frame: pd.DataFrame, options: Options) -> Readings:
    """Columns by pvlib's names, under an index of times. The site is in the options or in `frame.attrs`."""
    name, header = "DataFrame", [str(column) for column in frame.columns]
    columns, notes = recognise(header, options.columns)
    check_chosen(header, options.columns, columns, name)
    times = (
        frame.index
        if isinstance(frame.index, pd.DatetimeIndex) or "time" not in columns
        else frame.iloc[:, columns["time"]]
    )
    if not pd.api.types.is_datetime64_any_dtype(times) or pd.isna(times).any():
        raise InputError(f"{name}: its index must be a DatetimeIndex, with no time missing.")
    if len(frame) > MAX_ROWS:
        raise too_long(name)
    index = pd.DatetimeIndex(times)
    clock = index.tz_localize(None)
    offset = None if index.tz is None else (clock - index.tz_convert("UTC").tz_localize(None)).total_seconds()
    parts = clock.year, clock.month, clock.day, clock.hour * 3600 + clock.minute * 60 + clock.second
    stamps = Stamps(*(None if part is None else np.asarray(part, dtype=np.int64) for part in (*parts, offset)))  # type: ignore[arg-type]
    readings = Readings(name, name, stamps, np.arange(len(frame)), {}, notes=notes)
    for quantity in set(columns) & set(QUANTITIES):
        try:
            readings.values[quantity] = frame.iloc[:, columns[quantity]].to_numpy(dtype=float, na_value=np.nan)
        except (TypeError, ValueError):
            raise InputError(f'{name}: the column "{header[columns[quantity]]}" holds more than numbers.') from None
        readings.units[quantity] = split_name(header[columns[quantity]])[1]
    for key in ("latitude", "longitude", "altitude"):
        setattr(readings, key, frame.attrs.get(key))
    return readings
