"""A collector that is known by its test certificate."""

from math import pi
from typing import Annotated, Self

import numpy as np
from pydantic import model_validator

from plantsim.components.solar.fixed_collector import FLOW_PER_AREA, FixedCollector, FixedCollectorParameters
from plantsim.components.solar.plane import PlaneLight
from plantsim.contract import Area, Fraction, HeatTransferCoefficient, Quantity, Range, Ratio, Steps, parameter
from plantsim.physics import FloatArray

SecondOrder = Annotated[float, Quantity("W/m^2/K^2", "a second-order loss coefficient", "0.015 W/m2K2")]
AreaCapacity = Annotated[float, Quantity("J/m^2/K", "a heat capacity per area", "7 kJ/m2K")]


class CollectorParameters(FixedCollectorParameters):
    area: Area = parameter(about="Of the whole field, of the kind that the certificate refers to", ge=0)
    optical_efficiency: Fraction = parameter(about="η0 for beam light at normal incidence", gt=0)
    a1: HeatTransferCoefficient = parameter(about="Loss per kelvin of the mean fluid over ambient", gt=0)
    a2: SecondOrder = parameter("0 W/m2K2", about="And per kelvin squared", ge=0)
    heat_capacity: AreaCapacity = parameter("7 kJ/m2K", about="a5, fluid included", assumed=True, ge=0)
    incidence_modifier: tuple[Ratio, ...] = parameter(
        (1, 0.99, 0.98, 0.97, 0.94, 0.90, 0.80, 0.50),
        about="At 10°, 20°, ... 80°. For tubes, that along them",
        assumed=True,
        ge=0,
        le=3,
    )
    transverse_modifier: tuple[Ratio, ...] | None = parameter(
        None, about="Likewise across tubes that run up the slope. The two multiply", ge=0, le=3
    )
    diffuse_modifier: Ratio = parameter(0.9, about="Kd", assumed=True, ge=0, le=2)

    @model_validator(mode="after")
    def _eight_angles(self) -> Self:
        for name in ("incidence_modifier", "transverse_modifier"):
            values = getattr(self, name)
            if values is not None and len(values) != 8 and values[8:] != (0,):
                raise ValueError(f"{name} needs 8 values, for 10° to 80°, but has {len(values)}")
        return self


class Collector(FixedCollector):
    """Flat plates or evacuated tubes by their ISO 9806 parameters.

    A differential controller runs the pump, and the field stagnates when its store is full.

        heat per m² = η0 (Kb Gb + Kd Gd) − a1 ΔT − a2 ΔT² − a5 dT/dt, with ΔT from the air to the mean fluid

    Limits: the certificate's flow is assumed, wind does not matter, and the fluid neither boils nor freezes.
    """

    type_name = "collector"
    example = {"area": "80 m^2", "optical_efficiency": "75 %", "a1": "3 W/m2K"}
    Parameters = CollectorParameters
    parameters: CollectorParameters
    envelope = (
        *FixedCollector.envelope,
        Range("working excess over the air", "K", high=150, about="to which a certificate's curve is assumed to hold"),
        Range("optical efficiency", "%", high=1.5, about="the most that tubes are assumed to reach in slanting light"),
        Range("flow over the test flow", "", high=10, about="to which a certificate's curve is assumed to hold"),
    )

    def sizes(self) -> dict[str, float]:
        return {"m^2": self.parameters.area}

    def prepare(self, light: PlaneLight) -> None:
        given = self.parameters
        if given.transverse_modifier:
            beam = _modifier(given.incidence_modifier, light.lengthwise) * _modifier(
                given.transverse_modifier, light.sideways
            )
        else:
            beam = _modifier(given.incidence_modifier, light.incidence)
        taken = given.optical_efficiency * (beam * light.beam + given.diffuse_modifier * light.diffuse)
        self.absorbed_series = self.area * taken
        self.capacity, self.a1, self.a2 = self.area * given.heat_capacity, self.area * given.a1, self.area * given.a2

    def respond(self, absorbed: float) -> tuple[float, float]:
        """The tangent to the loss at the present temperature."""
        excess = self.temperature - self.site.ambient
        if excess <= 0.0:
            return absorbed, self.a1
        return absorbed + self.a2 * excess * excess, self.a1 + 2.0 * self.a2 * excess

    def exposure(self, steps: Steps) -> dict[str, FloatArray]:
        if not self.area:
            return {}
        flow, excess = steps.flow(self.stream), steps.term(self, "mean") - self.site.weather.temperature[steps.index]
        light = self.area * self.light.total[steps.index]
        return super().exposure(steps) | {
            "optical efficiency": self.absorbed_series[steps.index] / np.where(light > 0.0, light, np.nan),
            "working excess over the air": np.where(flow > 0.0, excess, np.nan),
            "flow over the test flow": flow / (FLOW_PER_AREA * self.area),
        }


def _modifier(values: tuple[float, ...], angle: FloatArray) -> FloatArray:
    return np.interp(angle, np.linspace(0, pi / 2, 10), [1.0, *values[:8], 0.0])
