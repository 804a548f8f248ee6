"""A collector that is known by its test certificate."""

from math import log1p, pi
from typing import Annotated, Self

import numpy as np
from pydantic import model_validator

from plantsim.components.solar.fixed_collector import FixedCollector, FixedCollectorParameters
from plantsim.components.solar.plane import PlaneLight
from plantsim.contract import (
    Area,
    Fraction,
    HeatTransferCoefficient,
    Parameters,
    Quantity,
    Range,
    Ratio,
    Steps,
    parameter,
)
from plantsim.materials.fluids import LiquidName, fluid
from plantsim.physics import ZERO_CELSIUS, FloatArray

SecondOrder = Annotated[float, Quantity("W/m^2/K^2", "a second-order loss coefficient", "0.015 W/m2K2")]
AreaCapacity = Annotated[float, Quantity("J/m^2/K", "a heat capacity per area", "7 kJ/m2K")]
FlowPerArea = Annotated[float, Quantity("kg/s/m^2", "a mass flow per area", "0.02 kg/s/m^2")]

INCIDENCE_MODIFIER = (1, 0.99, 0.98, 0.97, 0.94, 0.90, 0.80, 0.50)
TEST_TEMPERATURE = ZERO_CELSIUS + 50  # at which the test fluid's heat capacity is taken; assumed


class Srcc(Parameters):
    """The straight line of efficiency against (inlet − air) / light, as SRCC and ASHRAE 93 give it."""

    intercept: Fraction = parameter(about="FR τα", gt=0)
    slope: HeatTransferCoefficient = parameter(about="FR UL, without its minus sign", gt=0)
    b0: Ratio | None = parameter(
        None, about="In K = 1 − b0 (1 / cos θ − 1), in place of incidence_modifier", ge=0, le=1
    )
    test_flow: FlowPerArea = parameter("0.02 kg/s/m^2", about="Per m² of collector", assumed=True, gt=0)
    test_fluid: LiquidName = parameter("water", about="With which it was tested", assumed=True)

    @property
    def carried(self) -> float:
        """W/(m² K) of the test's flow."""
        return self.test_flow * fluid(self.test_fluid).heat_capacity(TEST_TEMPERATURE)

    def on_mean_temperature(self) -> tuple[float, float]:
        """η0 and a1, which are F' τα and F' UL, from FR UL = G cp (1 − exp(−F' UL / G cp))."""
        a1 = -self.carried * log1p(-self.slope / self.carried)
        return self.intercept * a1 / self.slope, a1

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        if self.slope >= self.carried or self.on_mean_temperature()[0] > 1:
            raise ValueError("test_flow is too small for this intercept and slope: it would absorb more than its light")
        return self


class CollectorParameters(FixedCollectorParameters):
    area: Area = parameter(about="Of the whole field, of the kind that the certificate refers to", ge=0)
    optical_efficiency: Fraction | None = parameter(None, about="η0 for beam light at normal incidence", gt=0)
    a1: HeatTransferCoefficient | None = parameter(None, about="Loss per kelvin of the mean fluid over ambient", gt=0)
    a2: SecondOrder = parameter("0 W/m2K2", about="And per kelvin squared", ge=0)
    srcc: Srcc | None = parameter(None, about="Figures on the inlet temperature, in place of those three")
    heat_capacity: AreaCapacity = parameter("7 kJ/m2K", about="a5, fluid included", assumed=True, ge=0)
    incidence_modifier: tuple[Ratio, ...] = parameter(
        INCIDENCE_MODIFIER,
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
    def _one_certificate(self) -> Self:
        if not self.srcc:
            if missing := [name for name in ("optical_efficiency", "a1") if getattr(self, name) is None]:
                raise ValueError(f"it needs {' and '.join(missing)} from an ISO 9806 certificate, or else srcc")
        elif twice := [name for name in ("optical_efficiency", "a1", "a2") if getattr(self, name)]:
            raise ValueError(f"srcc stands in place of {' and '.join(twice)}. Give one or the other")
        elif self.srcc.b0 is not None and self.incidence_modifier != INCIDENCE_MODIFIER:
            raise ValueError("srcc.b0 stands in place of incidence_modifier. Give one or the other")
        return self

    @model_validator(mode="after")
    def _eight_angles(self) -> Self:
        for name in ("incidence_modifier", "transverse_modifier"):
            values = getattr(self, name)
            if values is not None and len(values) != 8 and values[8:] != (0,):
                raise ValueError(f"{name} needs 8 values, for 10° to 80°, but has {len(values)}")
        return self


class Collector(FixedCollector):
    """Flat plates or evacuated tubes by their ISO 9806 parameters, or by SRCC's.

    A differential controller runs the pump, and the field stagnates when its store is full.

        heat per m² = η0 (Kb Gb + Kd Gd) − a1 ΔT − a2 ΔT² − a5 dT/dt, with ΔT from the air to the mean fluid

    SRCC's FR τα and FR UL become η0 and a1 at their test flow, so another flow or fluid is corrected for.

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
        efficiency, a1 = given.optical_efficiency or 0.0, given.a1 or 0.0
        angle = light.lengthwise if given.transverse_modifier else light.incidence
        beam = _modifier(given.incidence_modifier, angle)
        if given.srcc:
            (efficiency, a1), self.test_flow = given.srcc.on_mean_temperature(), given.srcc.test_flow
            if given.srcc.b0 is not None:
                beam = np.maximum(1 - given.srcc.b0 * (1 / np.maximum(np.cos(angle), 1e-9) - 1), 0.0)
        if given.transverse_modifier:
            beam = beam * _modifier(given.transverse_modifier, light.sideways)
        taken = efficiency * (beam * light.beam + given.diffuse_modifier * light.diffuse)
        self.absorbed_series = self.area * taken
        self.capacity, self.a1, self.a2 = self.area * given.heat_capacity, self.area * a1, self.area * given.a2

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
            "flow over the test flow": flow / (self.test_flow * self.area),
        }


def _modifier(values: tuple[float, ...], angle: FloatArray) -> FloatArray:
    return np.interp(angle, np.linspace(0, pi / 2, 10), [1.0, *values[:8], 0.0])
