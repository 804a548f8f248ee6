"""The external receiver of a molten-salt tower."""

from math import pi
from typing import Self

from pydantic import model_validator

from plantsim.components.solar.cooled_receiver import CooledReceiver, CooledReceiverParameters
from plantsim.contract import (
    Aperture,
    Count,
    Duration,
    Fraction,
    Length,
    Power,
    Range,
    Ratio,
    Steps,
    Temperature,
    parameter,
)
from plantsim.materials.fluids import GASES
from plantsim.physics import STEFAN_BOLTZMANN, FloatArray
from plantsim.physics import receivers as physics

PANEL_FITTINGS = 4.0  # dynamic heads for the bends, inlet and outlet of each panel; assumed


class TubeReceiverParameters(CooledReceiverParameters):
    diameter: Length = parameter(about="Of the upright cylinder", gt=0)
    height: Length = parameter(about="Of its lit part", gt=0)
    rating: Power = parameter(about="Heat to the fluid at the design point", gt=0)
    outlet_temperature: Temperature = parameter("574 degC", about="The flow is set to hold it")
    panels: Count = parameter(20, about="Half of them in series, in each of two paths", ge=2)
    tube_diameter: Length = parameter("40 mm", about="Outside", gt=0)
    tube_wall: Length = parameter("1.25 mm", about="Of steel", gt=0)
    minimum_load: Fraction = parameter("25 %", about="Of the rating. With less light it drains")
    maximum_load: Ratio = parameter("120 %", about="Of the rating. More is defocused", ge=1, le=3)
    start_up_time: Duration = parameter("0.5 h", about="The least that a start takes", ge=0)
    start_up_energy: Duration = parameter("0.25 h", about="Of rated heat, that a start takes", ge=0)

    @model_validator(mode="after")
    def _has_a_bore(self) -> Self:
        if 2 * self.tube_wall >= self.tube_diameter:
            raise ValueError("tube_wall must leave a bore")
        return self


class TubeReceiver(CooledReceiver):
    """An external cylinder of tubes, for molten salt or another fluid. The defaults are those of SAM's tower.

    Convection follows Siebers and Kraabel (1984), with the wind at the tower's height. Its pump also lifts the liquid
    up the tower.

        heat = F_R (α light − U (T_in − T_air)), with U = A (ε σ (T_s² + T_air²) (T_s + T_air) + h)
        T_s = T_fluid + flux (1 / h_tube + wall / k), and h = (h_natural^3.2 + h_wind^3.2)^(1/3.2)

    Limits: the flux is even, so no hot spot is checked. Riser and downcomer lose nothing unless pipes stand for them.
    """

    type_name = "tube_receiver"
    example = {"diameter": "0.6 m", "height": "0.7 m", "rating": "100 kW", "outlet_temperature": "390 degC"}
    Parameters = TubeReceiverParameters
    parameters: TubeReceiverParameters
    default_fluid = "solar_salt"
    envelope = (
        Range("load", "%", high="maximum_load", about="past which mirrors defocus", rating=True),
        *CooledReceiver.envelope,
    )

    def aperture(self) -> Aperture:
        return Aperture("cylinder", self.parameters.diameter, self.parameters.height, repeats=True)

    def sizes(self) -> dict[str, float]:
        return {"m^2": self.light.copies * self.lit_area}

    def prepare(self) -> None:
        given = self.parameters
        self.absorptance, self.lit_area = given.absorptance, pi * given.diameter * given.height
        self.bore, self.wall = given.tube_diameter - 2 * given.tube_wall, given.tube_wall
        self.tubes = max(2 * pi * given.diameter / (given.panels * given.tube_diameter), 1.0)
        self.path, self.fittings = given.panels / 2 * given.height, given.panels / 2 * PANEL_FITTINGS
        self.start_heat, self.start_time = given.start_up_energy * given.rating, given.start_up_time
        self.least, self.most = given.minimum_load * given.rating, given.maximum_load * given.rating
        self.lift = 0.0 if self.stream.fluid.name in GASES else self.light.height
        self.gust = physics.wind_factor(self.light.height)

    def conductances(self, surface: float) -> tuple[float, float, float]:
        given, ambient = self.parameters, self.site.ambient
        film = physics.external_film(
            given.diameter,
            given.height,
            given.tube_diameter,
            surface,
            ambient,
            self.gust * self.site.wind,
            self.pressures[self.site.index],
        )
        radiation = given.emissivity_at(surface) * STEFAN_BOLTZMANN * (surface**2 + ambient**2) * (surface + ambient)
        return radiation * self.lit_area, film * self.lit_area, 0.0

    def exposure(self, steps: Steps) -> dict[str, FloatArray]:
        gain = steps.watched(self.stream, "h_out") - steps.watched(self.stream, "h_in")
        load = steps.flow(self.stream) * gain / (self.copies * self.parameters.rating)
        return super().exposure(steps) | {"load": load}
