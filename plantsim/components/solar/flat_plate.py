"""A flat-plate collector that is known by its construction."""

from math import pi
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import BeforeValidator, model_validator

from plantsim.components.solar.collector import AreaCapacity
from plantsim.components.solar.fixed_collector import FixedCollector, FixedCollectorParameters
from plantsim.components.solar.plane import PlaneLight
from plantsim.components.support.coated import Coated
from plantsim.contract import (
    Area,
    Conductivity,
    Count,
    Fraction,
    HeatTransferCoefficient,
    Length,
    Quantity,
    Range,
    Ratio,
    Steps,
    parameter,
)
from plantsim.materials.fluids import fluid
from plantsim.physics import ZERO_CELSIUS, FloatArray
from plantsim.physics import flat_plate as physics

Gas = Annotated[
    Literal["air", "argon", "co2", "ch4", "n2o", "r410a", "sf6", "r22", "r134a"],
    BeforeValidator(lambda name: name.lower() if isinstance(name, str) else name),
]
Extinction = Annotated[float, Quantity("1/m", "an extinction coefficient", "19 / m")]


class FlatPlateParameters(Coated, FixedCollectorParameters):
    count: Count = parameter(1, about="Of collectors, in parallel", ge=0)
    gas: Gas = parameter("air", about="Between plate and cover, at 1 bar")
    gross_area: Area = parameter("2.2256 m^2", about="Of one collector, on which its sunlight is counted", gt=0)
    absorber_area: Area = parameter("1.96 m^2", about="Of one plate", gt=0)
    gap: Length = parameter("25 mm", about="From plate to cover", gt=0)
    absorptance: Fraction = parameter("94 %", about="Of the plate", gt=0)
    emissivity: Fraction = parameter("14 %", about="Of the plate", gt=0)
    plate_thickness: Length = parameter("0.15 mm", about="Of the sheet between the tubes", gt=0)
    plate_conductivity: Conductivity = parameter("350 W/mK", about="The default is copper's", gt=0)
    tube_pitch: Length = parameter("113 mm", about="From centre to centre", gt=0)
    tube_outer_diameter: Length = parameter("13.7 mm", about="The tubes are one with the plate", gt=0)
    tube_inner_diameter: Length = parameter("12.5 mm", about="Their bore", gt=0)
    tube_film: HeatTransferCoefficient = parameter("205 W/m2K", about="From tube to fluid", gt=0)
    cover_thickness: Length = parameter("4 mm", about="Of its one sheet of glass", gt=0)
    cover_extinction: Extinction = parameter("19 / m", about="Of the glass", ge=0)
    cover_index: Ratio = parameter(1.526, about="Of refraction", gt=1)
    cover_emissivity: Fraction = parameter("88 %", about="Of the glass", gt=0)
    back_thickness: Length = parameter("50 mm", about="Of the insulation", gt=0)
    back_conductivity: Conductivity = parameter("0.04 W/mK", about="Of the insulation", gt=0)
    side_loss: Ratio = parameter("10 %", about="As a share of the loss through the back", ge=0)
    heat_capacity: AreaCapacity = parameter("7 kJ/m2K", about="Per m² of plate, fluid included", assumed=True, ge=0)

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        if not self.tube_inner_diameter < self.tube_outer_diameter < self.tube_pitch:
            raise ValueError("tube_inner_diameter, tube_outer_diameter and tube_pitch must grow in this order")
        if self.absorber_area > self.gross_area:
            raise ValueError("absorber_area cannot exceed gross_area")
        return self


class FlatPlate(FixedCollector):
    """A single-glazed, gas-filled flat plate from its construction, after Hottel, Whillier and Bliss.

    Cover optics follow Fresnel, and convection in the gap follows Buchberg et al., or Wright when it is upright. The
    defaults are the collector of Mishra's dissertation (Delhi Technological University, 2019).

        heat = F' A (absorbed − U (T_mean − T_air)) − C dT/dt
        U = U_back + 1 / (1 / (h_gap + h_radiation) + 1 / (8.55 + 2.56 wind + h_sky))

    Limits: the gap is much longer than it is wide, and the gas does not absorb radiation.
    """

    type_name = "flat_plate"
    example = {"count": 30}
    Parameters = FlatPlateParameters
    parameters: FlatPlateParameters
    envelope = (
        *FixedCollector.envelope,
        Range("gap's Rayleigh number", "", high=physics.GAP_RAYLEIGH_LIMIT, about="the end of its correlations"),
        Range("plate", "°C", high=ZERO_CELSIUS + 250, about="the most that its insulation is assumed to stand"),
    )

    def sizes(self) -> dict[str, float]:
        return {"m^2": self.parameters.count * self.parameters.gross_area}

    def prepare(self, light: PlaneLight) -> None:
        given = self.parameters
        glass = given.cover_index, given.cover_extinction * given.cover_thickness
        scattered, back = physics.cover_optics(np.array(pi / 3), *glass)  # diffuse light acts as beam at 60°
        passed = physics.cover_optics(light.incidence, *glass)[0] * light.beam + scattered * light.diffuse
        self.plate_area = given.count * given.absorber_area
        self.absorbed_series = self.plate_area * passed * given.absorptance / (1 - (1 - given.absorptance) * back)
        self.capacity, self.gas = self.plate_area * given.heat_capacity, fluid(given.gas).table
        self.plate = np.array(
            [
                *(given.gap, light.tilt, given.emissivity, given.cover_emissivity),
                given.back_conductivity / given.back_thickness * (1 + given.side_loss),
                *(given.plate_conductivity * given.plate_thickness, given.tube_pitch, given.tube_outer_diameter),
                pi * given.tube_inner_diameter * given.tube_film,
            ]
        )
        self.loss, self.factor = 4.0, 0.9

    def respond(self, absorbed: float) -> tuple[float, float]:
        site, plate = self.site, self.temperature
        if self.running:  # the sheet is hotter than the fluid that cools it
            plate += (1.0 - self.factor) * (absorbed / self.plate_area / self.loss - plate + site.ambient)
        self.loss, sky, self.factor, _ = physics.plate_losses(self.plate, self.gas, plate, site.ambient, site.wind)
        return self.factor * (absorbed - sky * self.plate_area), self.factor * self.loss * self.plate_area

    def derive(self, steps: Steps) -> dict[str, FloatArray]:
        self.parameters.watch(self, steps, steps.term(self, "mean"))
        return super().derive(steps)

    def exposure(self, steps: Steps) -> dict[str, FloatArray]:
        if not self.area:
            return {}
        weather, mean, running = self.site.weather, steps.term(self, "mean"), steps.flow(self.stream) > 0.0
        outdoors = self.absorbed_series / self.plate_area, weather.temperature, weather.wind_speed
        states = np.column_stack([mean[running], *(series[steps.index[running]] for series in outdoors)])
        rayleigh = steps.zeros()
        rayleigh[running] = physics.gap_rayleighs(self.plate, self.gas, states)
        return super().exposure(steps) | {"gap's Rayleigh number": rayleigh, "plate": mean}
