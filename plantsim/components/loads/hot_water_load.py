"""Hot water that is drawn off, and replaced from the mains."""

from typing import Self

import numpy as np
import simpy
from pydantic import model_validator
from scipy.ndimage import uniform_filter1d

from plantsim.components.loads.stream_load import DEMAND, StreamLoad
from plantsim.contract import (
    DAY,
    ComponentParameters,
    Draw,
    FluidPort,
    Pressure,
    Process,
    Range,
    Ratio,
    Role,
    SeriesFile,
    Steps,
    Temperature,
    Temperatures,
    parameter,
)
from plantsim.errors import InputError
from plantsim.physics import ZERO_CELSIUS, FloatArray
from plantsim.physics.psychrometrics import boiling_point

DENSITY = 990.0  # kg/m³ at the tap
HOUSEHOLD = (0, 0, 0, 0, 0, 2, 12, 18, 14, 6, 3, 2, 3, 3, 2, 2, 2, 4, 7, 9, 6, 3, 2, 0)


class HotWaterLoadParameters(ComponentParameters):
    draw: Draw = parameter(about="At the tap, such as 200 L/day", gt=0)
    temperature: Temperature = parameter("50 degC", about="At the tap. Hotter water is mixed down to it", assumed=True)
    pattern: tuple[Ratio, ...] = parameter(HOUSEHOLD, about="24 weights, from midnight", assumed=True, ge=0)
    mains_temperature: Temperatures | None = parameter(
        None, about="By default the air's mean over two months, and at least 4 °C", assumed=True
    )
    pressure_drop: Pressure = parameter("0 Pa", about="For a booster pump", ge=0)

    @model_validator(mode="after")
    def _a_day(self) -> Self:
        if len(self.pattern) != 24 or not any(self.pattern):
            raise ValueError("pattern needs 24 weights, and not all of them zero")
        if isinstance(self.draw, SeriesFile) and self.draw.read().step < DAY and self.pattern != HOUSEHOLD:
            raise ValueError("its draw's file gives the hours of the day already. Leave out pattern")
        return self


class HotWaterLoad(StreamLoad):
    """Draws hot water by a daily pattern, and returns as much from the mains.

    Water short of the tap's temperature is delivered all the same, and the shortfall is unmet.

        demand = draw × weight of the hour × (h_tap − h_mains)

    Limits: every day has the same pattern, unless `draw` is a series of hours, and its pipes lose nothing.
    """

    type_name = "hot_water_load"
    example = {"draw": "5 m3/day"}
    Parameters = HotWaterLoadParameters
    parameters: HotWaterLoadParameters
    ports = (FluidPort("water", Role.LOAD, ("water",)),)
    envelope = (
        DEMAND,
        Range("water at the tap", "°C", high="boiling_point", about="where it boils at this site"),
    )
    product = "heat"
    takes_lukewarm = True
    settable = ("draw",)

    def set_points(self, port: FluidPort) -> dict[str, float]:
        names = ("temperature", "mains_temperature")
        return {name: value for name in names if isinstance(value := getattr(self.parameters, name), float)}

    def start(self) -> None:
        given, weather = self.parameters, self.site.weather
        air = uniform_filter1d(weather.temperature, 60 * 86400 // weather.step, mode="wrap")
        mains, given_mains = np.maximum(air, ZERO_CELSIUS + 4), given.mains_temperature
        if isinstance(given_mains, SeriesFile):
            mains = given_mains.laid(weather.start, self.site.end).means(
                weather.elapsed - weather.step / 2, weather.step
            )
            if mains.min() < ZERO_CELSIUS:
                raise InputError(
                    f"{self.name}: its mains fall to {mains.min() - ZERO_CELSIUS:.1f} °C, and would be ice."
                )
        elif given_mains:
            mains = np.full(len(air), given_mains)
        if mains.max() >= given.temperature:
            raise InputError(
                f"{self.name}: the mains reach {mains.max() - ZERO_CELSIUS:.0f} °C. Raise its temperature."
            )
        self.mains: list[float] = np.round(mains, 1).tolist()
        self.boiling_point = boiling_point(float(weather.pressure.mean()))
        self.first_second = weather.start.hour * 3600 + weather.start.minute * 60
        self.drawn, self._changes = 1.0, []
        self.apply_settings()
        self.between(given.temperature, float(mains.min()))
        most = max((drawn for _, drawn in self._changes), default=1.0)
        self.peak = most * max(self.flows) * (self.h_required - self.h_returned)

    def apply_settings(self) -> None:
        """The flow is `drawn`, which a series changes, times the hour's own of `flows`."""
        given, site = self.parameters, self.site
        weights = [24 * weight / sum(given.pattern) for weight in given.pattern]
        if isinstance(given.draw, SeriesFile):
            series = given.draw.read()
            laid = series.laid(site.weather.start, site.end)
            values = laid.values * (1.0 if series.unit == "kg/s" else DENSITY)
            self._changes = list(zip(laid.times.tolist(), values.tolist(), strict=True))
            self.flows, self.listed = weights if series.step >= DAY else [1.0] * 24, True
        else:
            self.flows, self.listed = [given.draw * DENSITY * weight for weight in weights], False

    def process(self, env: simpy.Environment) -> Process:
        for time, drawn in self._changes:
            if time > env.now:
                yield env.timeout(time - env.now)
            self.drawn = drawn

    def begin(self) -> None:
        site = self.site
        if self.mains[site.index] != self.returned:
            self.between(self.required, self.mains[site.index])
        flow = self.flows[(site.now + self.first_second) // 3600 % 24] * (self.drawn if self.listed else 1.0)
        self.demand = flow * (self.h_required - self.h_returned)
        self.fluid.idle = not self.demand

    def hold_steady(self) -> None:
        most = max((drawn for _, drawn in self._changes), default=1.0)
        self.flows, self.listed = [most * max(self.flows)] * 24, False

    def exposure(self, steps: Steps) -> dict[str, FloatArray]:
        tap = np.where(steps.flow(self.fluid) > 0, np.minimum(steps.inlet(self.fluid), self.required), np.nan)
        return super().exposure(steps) | {"water at the tap": tap}
