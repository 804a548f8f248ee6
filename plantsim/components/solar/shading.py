"""What stands between a fixed plane and the sky: its own horizon, and walls nearby."""

from math import pi
from pathlib import Path
from typing import Annotated, Any, Self, get_args

import numpy as np
from pydantic import model_validator

from plantsim.contract import Angle, FilePath, Length, Parameters, Quantity, parameter
from plantsim.physics import FloatArray
from plantsim.weather.horizon import EXAMPLE, elevation_at, profile_of, written_horizon
from plantsim.weather.weather import Profile

STRIPS = 10  # into which a field is cut, along its depth


class _Horizon(Quantity):
    def read(self, value: object, folder: Path) -> Path | Profile:
        horizon = written_horizon(value)
        if isinstance(horizon, Path):
            horizon = get_args(FilePath)[1].read(value, folder)
            profile_of(horizon)  # so that a fault in the file is reported with the plant's
        return horizon


Horizon = Annotated[Any, _Horizon("", "a file, or a list of azimuths and elevations", EXAMPLE)]


class Obstacle(Parameters):
    """A straight wall with a level top, square to the middle of its span."""

    distance: Length = parameter(about="From the field's near edge, square to the wall", gt=0)
    height: Length = parameter(about="Of its top, over the middle of the collectors", ge=0)
    from_azimuth: Angle = parameter(about="Of its left end as the field sees it, clockwise from north", ge=0, le=2 * pi)
    to_azimuth: Angle = parameter(about="Of its right end, at most 180° further clockwise", ge=0, le=2 * pi)
    field_depth: Length = parameter("0 m", about="From the field's near edge to its far one", ge=0)

    @property
    def span(self) -> float:
        return (self.to_azimuth - self.from_azimuth) % (2 * pi)

    @model_validator(mode="after")
    def _is_one_wall(self) -> Self:
        if not 0 < self.span <= pi + 1e-9:
            raise ValueError(
                f"a wall spans more than 0° and at most 180°, clockwise from from_azimuth to to_azimuth, but this "
                f"spans {np.degrees(self.span):.4g}°. Exchange the two, or give each wall by itself"
            )
        return self

    def elevation_at(self, azimuth: FloatArray, place: float) -> FloatArray:
        """Of its top, from `place`, which is 0 at the field's near edge and 1 at the far one."""
        turn = (azimuth - self.from_azimuth) % (2 * pi)
        top = np.arctan(self.height * np.cos(turn - self.span / 2) / (self.distance + place * self.field_depth))
        return np.where(turn <= self.span, top, 0.0)


def skylines(profiles: list[Profile], obstacles: tuple[Obstacle, ...], azimuth: FloatArray) -> list[FloatArray]:
    """The highest of them all at each azimuth, from each strip of the field."""
    far = np.maximum.reduce([elevation_at(profile, azimuth) for profile in profiles])
    count = STRIPS if any(obstacle.field_depth for obstacle in obstacles) else 1
    return [
        np.maximum.reduce([far, *(obstacle.elevation_at(azimuth, (strip + 0.5) / count) for obstacle in obstacles)])
        for strip in range(count)
    ]
