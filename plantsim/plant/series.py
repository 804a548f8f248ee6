"""The time series that a plant names."""

from datetime import datetime
from typing import Any

import numpy as np

from plantsim.parameters.series import series_in
from plantsim.plant.plant import Plant
from plantsim.series.calendar import Series
from plantsim.series.description import SHOWN, described


def series_of(plant: Plant) -> dict[str, Series]:
    """By path, such as "load.profile"."""
    groups = {name: part.parameters for name, part in plant.components.items()} | {"economics": plant.economics}
    return {path: file.read() for path, file in series_in(groups)}


def descriptions(plant: Plant) -> dict[str, dict[str, Any]]:
    return {path: described(series) for path, series in series_of(plant).items()}


def series_warnings(plant: Plant, start: datetime | None, hours: float = 0.0) -> list[str]:
    """Of reading them, and of laying them on a run that has this start."""
    notes = (
        f"{series.name}: {note}."
        for series in series_of(plant).values()
        for note in (*series.notes, *(series.laid(start, hours * 3600).notes if start else ()))
    )
    return list(dict.fromkeys(notes))


def hourly_series(plant: Plant, start: datetime, hours: float) -> dict[str, list[float]]:
    """As the run had them, in the units of their descriptions."""
    found = {}
    for path, series in series_of(plant).items():
        means, shown = series.laid(start, hours * 3600).means(np.arange(hours) * 3600, 3600.0), SHOWN[series.unit]
        found[path] = [float(f"{value:.5g}") for value in means * shown.factor + shown.zero]
    return found
