"""What capsules, modules and panels are made of: a named material, or the user's own."""

from typing import Annotated, Self

import numpy as np
from pydantic import model_validator

from plantsim.components.support.named import Named
from plantsim.contract import (
    Conductivity,
    Density,
    Fraction,
    HeatCapacity,
    Quantity,
    Temperature,
    TemperatureDifference,
    parameter,
)
from plantsim.physics import GRAVITY, FloatArray

LatentHeat = Annotated[float, Quantity("J/kg", "a latent heat", "180 kJ/kg")]
Viscosity = Annotated[float, Quantity("Pa s", "a viscosity", "3 mPa s")]
Expansion = Annotated[float, Quantity("1/K", "an expansion coefficient", "0.0007 / K")]
GRAPHITE_CAPACITY, GRAPHITE_GAIN = 710.0, 6.0  # J/(kg K), and W/(m K) per unit of mass share; both assumed


def _solid(density: float, capacity: float, conductivity: float, limit: float) -> dict[str, str]:
    values = f"{density} kg/m3", f"{capacity} J/kgK", f"{conductivity} W/mK", f"{limit} degC"
    return dict(zip(("density", "heat_capacity", "conductivity", "limit"), values, strict=True))


def _melts(solid: dict[str, str], *melting: float) -> dict[str, str]:
    keys = {
        "melting_temperature": "degC",
        "melting_range": "K",
        "latent_heat": "kJ/kg",
        "liquid_heat_capacity": "J/kgK",
    }
    keys |= {"viscosity": "mPa s", "expansion": "/ K"}
    return solid | {key: f"{value} {unit}" for (key, unit), value in zip(keys.items(), melting, strict=True)}


# The sources, and what is assumed, are in docs/components.md
SOLIDS = {
    "concrete": _solid(2200, 850, 1.5, 450),
    "cast_iron": _solid(7200, 560, 37, 700),
    "cast_steel": _solid(7800, 600, 40, 700),
}
MELTING = {
    "sodium_nitrate": _melts(_solid(2130, 1700, 0.565, 380), 306.8, 1, 178, 1725, 3.0, 6.6e-4),
    "myristic_acid": _melts(_solid(850, 2000, 0.2, 150), 53.9, 2.2, 185, 2300, 6.0, 8e-4),
    "paraffin": _melts(_solid(800, 2000, 0.2, 120), 58, 6, 200, 2200, 5.0, 8e-4),
    "soft_paraffin": _melts(_solid(765, 2000, 0.2, 120), 33, 4, 200, 2200, 20.0, 8e-4),
}


class SolidMedium(Named):
    named = SOLIDS

    density: Density = parameter(about="Of the solid", gt=0)
    heat_capacity: HeatCapacity = parameter(about="Of the solid", gt=0)
    conductivity: Conductivity = parameter(about="Of the solid", gt=0)
    limit: Temperature | None = parameter(None, about="Above which it warns")

    def medium(self) -> FloatArray:
        """The `medium` array of `physics.chains`."""
        capacity = self.heat_capacity
        return np.array([0.0, capacity, capacity, capacity, 1e30, self.conductivity, self.conductivity, 0.0])


class Medium(SolidMedium):
    named = SOLIDS | MELTING

    melting_temperature: Temperature | None = parameter(None, about="The middle of its range, if it melts")
    melting_range: TemperatureDifference = parameter("2 K", about="From first to last melting", assumed=True, gt=0)
    latent_heat: LatentHeat | None = parameter(None, about="Of melting", gt=0)
    liquid_heat_capacity: HeatCapacity | None = parameter(None, about="By default the solid's", gt=0)
    liquid_conductivity: Conductivity | None = parameter(None, about="By default the solid's", gt=0)
    viscosity: Viscosity | None = parameter(None, about="Of the melt. Without one, the melt only conducts", gt=0)
    expansion: Expansion = parameter("0.0007 / K", about="Of the melt, by volume", assumed=True, ge=0)
    graphite: Fraction = parameter(
        "0 %", about="Exfoliated, by mass. Each 1 % adds an assumed 0.06 W/mK, and from 5 % the melt is still", le=0.15
    )

    @model_validator(mode="after")
    def _melts_or_not(self) -> Self:
        if (self.melting_temperature is None) != (self.latent_heat is None):
            raise ValueError("a material that melts needs both melting_temperature and latent_heat")
        if self.latent_heat is None and (
            self.graphite or self.viscosity or self.liquid_heat_capacity or self.liquid_conductivity
        ):
            raise ValueError("graphite, viscosity and the liquid's properties are for a material that melts")
        return self

    def medium(self) -> FloatArray:
        if self.melting_temperature is None or self.latent_heat is None:
            return super().medium()
        pure, span, more = 1 - self.graphite, self.melting_range, GRAPHITE_GAIN * self.graphite
        solid, liquid = (
            pure * own + self.graphite * GRAPHITE_CAPACITY
            for own in (self.heat_capacity, self.liquid_heat_capacity or self.heat_capacity)
        )
        melted, conducts = (
            pure * self.latent_heat + span * (solid + liquid) / 2,
            (self.liquid_conductivity or self.conductivity) + more,
        )
        buoyancy = (
            GRAVITY * self.expansion * self.density**2 * liquid / (self.viscosity * conducts) if self.viscosity else 0.0
        )
        free = max(1 - self.graphite / 0.05, 0.0) ** 4
        solidus = self.melting_temperature - span / 2
        return np.array(
            [solidus, solid, melted / span, liquid, melted, self.conductivity + more, conducts, buoyancy * free]
        )


def enthalpy_of(medium: FloatArray, temperature: float) -> float:
    """The inverse of `physics.chains.temperature_of`."""
    solidus, solid, mush, liquid, melted = medium[:5]
    rise = temperature - solidus
    if rise <= melted / mush:
        return float((solid if rise <= 0 else mush) * rise)
    return float(melted + liquid * (rise - melted / mush))
