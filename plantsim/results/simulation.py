"""Run a plant, and turn the engine's hours into a result."""

import math
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TypeAlias

import pandas as pd

from plantsim import units
from plantsim.engine.network import Network
from plantsim.engine.site import Site
from plantsim.errors import InputError
from plantsim.plant.plant import Plant
from plantsim.plant.series import series_warnings
from plantsim.plant.weather import weather_from
from plantsim.results.outcome import Outcome
from plantsim.results.result import Result
from plantsim.results.running import Run
from plantsim.weather import Weather, read_weather

GivenWeather: TypeAlias = Weather | pd.DataFrame | str | Path | None
CHANGES = ("dni_factor", "horizon", "year")  # the settings that are not about how to read one file
MOST_SHORT_STEPS = 3_200_000  # a year at 10 s


def simulate(
    plant: Plant,
    weather: GivenWeather = None,
    *,
    step: str | None = None,
    progress: Callable[[float], None] | None = None,
) -> Result:
    """Simulate a plant on `weather`, or on its own. `step`, such as "5 min", caps the time step.

    `progress` is called now and then with the share done. Raises InputError or SimulationError.
    """
    return _run(plant, _noted(weather, plant), step, progress, scripted=False).result()


def start(plant: Plant, weather: GivenWeather = None, *, step: str | None = None) -> Run:
    """Begin a run that a script reads, sets and advances. Its `result()` with nothing set is that of `simulate`."""
    return _run(plant, _noted(weather, plant), step, None, scripted=True)


def _noted(weather: GivenWeather, plant: Plant) -> GivenWeather:
    """A `Weather` is run as it is, which would drop in silence what the plant's file does to its own."""
    if not (isinstance(weather, Weather) and isinstance(plant, Plant)):
        return weather
    dropped = [key for key in CHANGES if plant.weather_settings.get(key) is not None and key not in weather.settings]
    note = (
        f"The plant's weather has {' and '.join(dropped)}, but the weather that was given was read without. "
        "Use read_weather(path, **plant.weather_settings)."
    )
    return weather.with_series(warnings=(*weather.warnings, note)) if dropped else weather


def run_plant(
    plant: Plant, weather: GivenWeather, step: str | None, progress: Callable[[float], None] | None = None
) -> Outcome:
    """The physics alone, which no price can change unless the plant has `dispatch`."""
    return _run(plant, weather, step, progress, scripted=False)._outcome()


def _run(
    plant: Plant, weather: GivenWeather, step: str | None, progress: Callable[[float], None] | None, scripted: bool
) -> Run:
    if not isinstance(plant, Plant):
        raise InputError("simulate needs a plant. Make one with plantsim.load_plant(path).")
    if weather is None:
        weather = weather_of(plant)
    else:  # the record of the run must name the weather that it had
        weather = weather if isinstance(weather, Weather) else weather_from(weather, plant)
        plant = replace(plant, weather=weather.path, weather_settings=dict(weather.settings))
    return Run(plant, weather, step_seconds(step, len(weather) * weather.step), progress, scripted)


def prepare(plant: Plant) -> list[str]:
    """Do all that a run does before its first step, and return the warnings."""
    if plant.weather is None:
        return ["The plant names no weather, so a run needs --weather FILE.", *series_warnings(plant, None)]
    site = Site(weather_of(plant))
    Network(plant.layout, site)
    if plant.baseline:
        Network(plant.baseline.layout, Site(site.weather))
    return [*site.weather.warnings, *series_warnings(plant, site.weather.start, site.weather.hours), *site.messages()]


def weather_of(plant: Plant) -> Weather:
    return read_weather(weather_file(plant), **plant.weather_settings)


def weather_file(plant: Plant) -> Path:
    if plant.weather is None:
        raise InputError(f'{plant.path.name}: it names no weather. Add "weather: FILE", or give --weather FILE.')
    return plant.weather


def step_seconds(step: str | None, span: float = 0.0) -> float | None:
    """The cap on the time step of a run through `span` seconds of weather."""
    if step is None:
        return None
    try:
        seconds = units.to_si(step, "s", "a duration", "5 min")
    except InputError as error:
        raise InputError(f"step: {error}") from None
    if seconds < 1:
        raise InputError(f'step: the shortest is 1 s, but got "{step}".')
    if seconds < (shortest := min(math.ceil(span / MOST_SHORT_STEPS), 60)):
        raise InputError(
            f'step: "{step}" makes {span / seconds:,.0f} steps of this weather, and the limit for steps under a '
            f'minute is {MOST_SHORT_STEPS:,}. Write "{shortest} s" or more, or use a shorter weather file.'
        )
    return seconds
