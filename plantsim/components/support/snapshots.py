"""A store's temperatures along its flow, kept through the weather's sunniest day."""

from collections.abc import Sequence
from math import inf

import numpy as np

from plantsim.contract import Site
from plantsim.physics import ZERO_CELSIUS, FloatArray

EVERY = 3 * 3600  # s


class Snapshots:
    """The store calls `take` at the start of a step once `site.now` has reached `due`."""

    def __init__(self, site: Site) -> None:
        self.site, weather = site, site.weather
        lead = weather.start.hour * 3600 + weather.start.minute * 60
        day = np.argmax(np.bincount((np.arange(len(weather)) * weather.step + lead) // 86400, weather.dni))
        self.times = [time for time in range(day * 86400 - lead, (day + 1) * 86400 - lead, EVERY) if time >= 0]
        self.due: float = self.times.pop(0) if self.times else inf
        self.taken: dict[str, FloatArray] = {}

    def take(self, temperatures: Sequence[float] | FloatArray) -> None:
        """From the hot end to the cold one, in K."""
        self.taken[f"{self.site.clock(self.site.now):%d %b %H:%M}"] = np.array(temperatures) - ZERO_CELSIUS
        self.due = self.times.pop(0) if self.times else inf

    def profile(self, length: float) -> dict[str, dict[str, FloatArray]]:
        if not self.taken:
            return {}
        count = len(next(iter(self.taken.values())))
        return {"profile": {"depth_m": (np.arange(count) + 0.5) * length / count, **self.taken}}
