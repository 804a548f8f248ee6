"""The `emissions` section of a plant file. Every factor is the user's: none is built in."""

from typing import Annotated, Literal

from plantsim.parameters.groups import Parameters, parameter
from plantsim.parameters.quantities import Quantity

Factor = Annotated[float, Quantity("kg/J", "a mass of CO2 per energy", "0.71 kg/kWh")]


class Emissions(Parameters):
    grid: Factor | None = parameter(None, about="Of electricity bought; what is sold avoids as much", ge=0)
    fuels: dict[str, Factor] = parameter({}, about="By the name of each fuel burnt")
    displaced: dict[Literal["heat", "cold", "electricity", "syngas", "light"], Factor] = parameter(
        {}, about="By product: what a kWh of it would emit without this plant"
    )
