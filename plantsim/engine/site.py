"""What a component knows of its surroundings and of the time."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from datetime import datetime, timedelta
from functools import cached_property
from math import ceil
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from plantsim.compiled import Slotted
from plantsim.errors import InputError
from plantsim.physics.psychrometrics import humidity_ratio
from plantsim.weather import Weather

if TYPE_CHECKING:
    import simpy

WORST = "\0"


class _Guarded:
    """Stands for its target. `guarded` gives the weather's series behind each attribute that needs one."""

    def __init__(self, target: Any, weather: Weather, component: str, guarded: dict[str, str]) -> None:
        broken = {name: series for name, series in guarded.items() if weather.gaps_in(series)}
        vars(self).update(_target=target, _weather=weather, _component=component, _broken=broken)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):  # copy and pickle ask before there is a target
            raise AttributeError(name)
        if name in self._broken:
            self._weather.require(self._broken[name], self._component)
        return getattr(self._target, name)

    def __setattr__(self, name: str, value: Any) -> None:
        setattr(self._target, name, value)

    def __len__(self) -> int:
        return len(self._target)

    def __bool__(self) -> bool:
        return True


class Site(Slotted):
    """The weather as arrays, and as plain floats for the present step."""

    def __init__(self, weather: Weather) -> None:
        self.weather = weather
        self.end = len(weather) * weather.step  # s
        self.now = 0  # s from the start of the weather to the start of this step
        self.horizon = float(weather.step)  # the longest that this step can be
        self.signals: list[simpy.Event] = []
        self.retune: Callable[[], None] = lambda: None  # for a process to call once it has changed what a load needs
        self.warnings: dict[str, float] = defaultdict(float)  # text: seconds affected, or 0
        self._worst: dict[str, tuple[float, str]] = {}
        self._temperatures: list[float] = weather.temperature.tolist()
        self._winds: list[float] = weather.wind_speed.tolist()
        self.humidity = 0.0  # the ratio, where a loop follows it
        self.enter(0)

    @cached_property
    def humidities(self) -> list[float]:
        """kg of vapour in a kg of air, by interval; zero where the weather does not say."""
        weather = self.weather
        relative = 0.0 * weather.pressure if weather.humidity is None else weather.humidity
        return np.asarray(humidity_ratio(weather.temperature, relative, weather.pressure)).tolist()

    def needs_humidity(self, component: str) -> list[float]:
        self.weather.require("humidity", component)
        if self.weather.humidity is None:
            raise InputError(f"{component}: it needs weather with humidity or dew point.")
        return self.humidities

    def seen_by(self, component: str) -> Site:
        """Itself, or where the weather has long gaps, a view that refuses the component if it reads such a series."""
        weather = self.weather
        broken = {gap.series: gap.series for gap in weather.gaps if weather.gaps_in(gap.series)}
        if not broken:
            return self
        view = _Guarded(self, weather, component, {"wind": "wind_speed"})
        vars(view)["weather"] = _Guarded(weather, weather, component, broken)
        return cast(Site, view)

    def enter(self, index: int) -> None:
        self.index = index  # into the weather's arrays
        self.ambient = self._temperatures[index]
        self.wind = self._winds[index]

    def signal(self, event: simpy.Event) -> None:
        """From `commit`: trigger the event at the end of this step."""
        self.signals.append(event)

    def warn(self, component: str, text: str, seconds: float = 0.0) -> None:
        """Each text is given once in a run, with the time that it held for."""
        self.warnings[f"{component}: {text}"] += seconds

    def exceed(self, component: str, text: str, sign: int, value: float, shown: str, seconds: float) -> None:
        """A warning in whose text `WORST` stands for the furthest value of the run."""
        key = f"{component}: {text}"
        if key not in self.warnings or sign * (value - self._worst[key][0]) > 0.0:
            self._worst[key] = value, shown
        self.warnings[key] += seconds

    def messages(self) -> list[str]:
        texts = (text.replace(WORST, self._worst.get(text, (0.0, ""))[1]) for text in self.warnings)
        return [
            f"{text} ({_span(seconds)})." if seconds else f"{text}."
            for text, seconds in zip(texts, self.warnings.values(), strict=True)
        ]

    def clock(self, seconds: float) -> datetime:
        return self.weather.start + timedelta(seconds=float(seconds))

    def seconds(self, moment: datetime) -> float:
        """The inverse of `clock`; a time without a zone is local standard time."""
        start = self.weather.start
        return (moment.replace(tzinfo=moment.tzinfo or start.tzinfo) - start).total_seconds()


def _span(seconds: float) -> str:
    return f"{ceil(seconds / 60)} min" if seconds < 360 else f"{seconds / 3600:,.{0 if seconds >= 36000 else 1}f} h"
