"""Hot water that is drawn off, and replaced from the mains."""

from typing import Self

import numpy as np
from pydantic import model_validator
from scipy.ndimage import uniform_filter1d

from plantsim.components.loads.stream_load import DEMAND, StreamLoad
from plantsim.contract import (
    Component,
    ComponentParameters,
    FluidPort,
    Pressure,
    Range,
    Ratio,
    Role,
    Steps,
    Temperature,
    VolumeFlow,
    parameter,
)
from plantsim.errors import InputError
from plantsim.physics import ZERO_CELSIUS, FloatArray
from plantsim.physics.psychrometrics import boiling_point

DENSITY = 990.0  # kg/m³ at the tap
HOUSEHOLD = (0, 0, 0, 0, 0, 2, 12, 18, 14, 6, 3, 2, 3, 3, 2, 2, 2, 4, 7, 9, 6, 3, 2, 0)


class HotWaterLoadParameters(ComponentParameters):
    draw: VolumeFlow = parameter(about="At the tap, such as 200 L/day", gt=0)
    temperature: Temperature = parameter("50 degC", about="At the tap. Hotter water is mixed down to it", assumed=True)
    pattern: tuple[Ratio, ...] = parameter(HOUSEHOLD, about="24 weights, from midnight", assumed=True, ge=0)
    mains_temperature: Temperature | None = parameter(
        None, about="By default the air's mean over two months, and at least 4 °C", assumed=True
    )
    pressure_drop: Pressure = parameter("0 Pa", about="For a booster pump", ge=0)

    @model_validator(mode="after")
    def _a_day(self) -> Self:
        if len(self.pattern) != 24 or not any(self.pattern):
            raise ValueError("pattern needs 24 weights, and not all of them zero")
        return self


class HotWaterLoad(StreamLoad):
    """Draws hot water by a daily pattern, and returns as much from the mains.

    Water short of the tap's temperature is delivered all the same, and the shortfall is unmet.

        demand = draw × weight of the hour × (h_tap − h_mains)

    Limits: every day has the same pattern, and its pipes lose nothing.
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
    process = Component.process  # its demand follows the clock's hours, which end steps anyway

    def set_points(self, port: FluidPort) -> dict[str, float]:
        names = ("temperature", "mains_temperature")
        return {name: value for name in names if (value := getattr(self.parameters, name))}

    def start(self) -> None:
        given, weather = self.parameters, self.site.weather
        air = uniform_filter1d(weather.temperature, 60 * 86400 // weather.step, mode="wrap")
        mains = (
            np.full(len(air), given.mains_temperature) if given.mains_temperature else np.maximum(air, ZERO_CELSIUS + 4)
        )
        if mains.max() >= given.temperature:
            raise InputError(
                f"{self.name}: the mains reach {mains.max() - ZERO_CELSIUS:.0f} °C. Raise its temperature."
            )
        self.mains: list[float] = np.round(mains, 1).tolist()
        self.apply_settings()
        self.boiling_point = boiling_point(float(weather.pressure.mean()))
        self.first_second = weather.start.hour * 3600 + weather.start.minute * 60
        self.between(given.temperature, float(mains.min()))
        self.peak = max(self.flows) * (self.h_required - self.h_returned)

    def apply_settings(self) -> None:
        given = self.parameters
        self.flows = [given.draw * DENSITY * 24 * weight / sum(given.pattern) for weight in given.pattern]

    def begin(self) -> None:
        site = self.site
        if self.mains[site.index] != self.returned:
            self.between(self.required, self.mains[site.index])
        self.demand = self.flows[(site.now + self.first_second) // 3600 % 24] * (self.h_required - self.h_returned)
        self.fluid.idle = not self.demand

    def hold_steady(self) -> None:
        self.flows = [max(self.flows)] * 24

    def exposure(self, steps: Steps) -> dict[str, FloatArray]:
        tap = np.where(steps.flow(self.fluid) > 0, np.minimum(steps.inlet(self.fluid), self.required), np.nan)
        return super().exposure(steps) | {"water at the tap": tap}
