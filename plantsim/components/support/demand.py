"""A demand that is constant, follows shifts, or comes from a file."""

from typing import ClassVar, Self

import numpy as np
import simpy
from pydantic import model_validator

from plantsim.components.support.profile import COLUMN, laid_on_calendar, read_profile
from plantsim.contract import (
    Component,
    ComponentParameters,
    FilePath,
    Power,
    Pressure,
    Process,
    Schedule,
    Shift,
    parameter,
    working_spans,
)
from plantsim.errors import InputError


class DemandParameters(ComponentParameters):
    rating: Power | None = parameter(
        None,
        about="The demand while it works. With a profile, the rating for the CUF: by default its peak",
        gt=0,
    )
    schedule: Schedule = parameter([{}], about="The shift or shifts in which it works")
    profile: FilePath | None = parameter(
        None,
        about="A CSV file with a column demand_kw: 24 rows for each day, 168 for each week from Monday, or a "
        "year from 1 January in even steps",
    )
    pressure_drop: Pressure = parameter("0 Pa", about="Across the process, for the fan or pump", ge=0)

    @property
    def rated(self) -> float | None:
        return self.rating

    @model_validator(mode="after")
    def _has_a_demand(self) -> Self:
        if self.rating is None and self.profile is None:
            raise ValueError('give its demand: "rating: 50 kW", or a "profile" file')
        return self


class DemandLoad(Component):
    """Keeps `demand` (W) up to date through simpy events."""

    parameters: DemandParameters
    size_units = ("W",)
    settable: ClassVar[tuple[str, ...]] = ("rating",)

    def start(self) -> None:
        given, site = self.parameters, self.site
        spans = np.array(working_spans(given.schedule, site)).reshape(-1)
        times, values = np.zeros(1), np.array([given.rated])
        self.peak = given.rated or 0.0
        if given.profile:
            profile = read_profile(given.profile)
            times, values = laid_on_calendar(profile, site)
            self.peak = given.rated or float(profile.max())
            if not self.peak:
                raise InputError(f"{given.profile}: every {COLUMN} is zero. Give a demand, or a rating.")
            if profile.max() > self.peak * (1 + 1e-9):
                raise InputError(
                    f"{given.profile}: its peak of {profile.max() / 1e3:g} kW is above the rating of "
                    f"{self.name}. Raise the rating, or leave it out."
                )
        changes = np.union1d(times, spans)
        working = np.searchsorted(spans, changes, side="right") % 2
        demands = values[np.searchsorted(times, changes, side="right") - 1] * working
        keep = np.diff(demands, prepend=-1.0) != 0
        self._changes = list(zip(changes[keep].tolist(), demands[keep].tolist(), strict=True))
        self.demand = self.scheduled = self.peak
        self.stream = self.passage(self.ports[0].name)

    def apply_settings(self) -> None:
        """A rating that a rule sets scales the demand."""
        self.scale = (self.parameters.rated or self.peak) / self.peak
        self.demand = self.scheduled * self.scale

    def hold_steady(self) -> None:
        if self.parameters.profile or self.parameters.schedule != (Shift.model_validate({}),):
            self.site.warn(self.name, f"steady rows ignore its schedule and profile, and ask {self.peak / 1e3:g} kW")

    def process(self, env: simpy.Environment) -> Process:
        for time, demand in self._changes:
            if time > env.now:
                yield env.timeout(time - env.now)
            self.scheduled, self.demand, self.stream.idle = demand, demand * self.scale, not demand

    def rating(self) -> float:
        return self.peak

    def sizes(self) -> dict[str, float]:
        return {"W": self.peak}
