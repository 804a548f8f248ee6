"""What a format hands over: a file's rows, still on its own clock and with its gaps."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from plantsim.physics import FloatArray

IntArray = NDArray[np.int64]


class Stamps(NamedTuple):
    """Each row's date and second of the day. `offset` is in seconds ahead of UTC, where rows give their own."""

    year: IntArray
    month: IntArray
    day: IntArray
    second: IntArray
    offset: IntArray | None = None


@dataclass
class Readings:
    name: str
    format: str
    stamps: Stamps
    lines: IntArray  # of each row, for errors
    values: dict[str, FloatArray]  # by pvlib's names; NaN where blank
    units: dict[str, str] = field(default_factory=dict)  # as written, where the file gives them
    meaning: str = "middle"  # where in its interval a stamp lies; an instant is a middle
    sun_delay: float = 0.0  # s from the stamp to the reading, on top of that
    latitude: float | None = None
    longitude: float | None = None
    altitude: float | None = None
    stamp_zone: float | None = None  # h ahead of UTC
    local_zone: float | None = None
    zone_is_certain: bool = False  # the provider set `stamp_zone`, so the user's timezone is only the site's
    missing_code: float | None = None  # one that could pass for a value
    notes: list[str] = field(default_factory=list)

    def where(self, row: int) -> str:
        return f"{self.name}:{self.lines[row]}"
