"""A cavity lined with tubes."""

from math import pi
from typing import Self

import numpy as np
from pydantic import model_validator

from plantsim.components.solar.cooled_receiver import CooledReceiver, CooledReceiverParameters
from plantsim.components.support.insulation import Insulation
from plantsim.contract import Angle, Aperture, Count, Length, Range, Steps, parameter
from plantsim.materials.fluids import GASES
from plantsim.materials.solids import SOLIDS
from plantsim.physics import STEFAN_BOLTZMANN, FloatArray
from plantsim.physics import receivers as physics


class CavityReceiverParameters(CooledReceiverParameters):
    aperture_diameter: Length = parameter(about="Of its round opening", gt=0)
    diameter: Length | None = parameter(None, about="Inside; by default 1.5 apertures", assumed=True, gt=0)
    depth: Length | None = parameter(None, about="By default 1.2 diameters", assumed=True, gt=0)
    tube_diameter: Length = parameter("15 mm", about="The bore of the tubes that line it", assumed=True, gt=0)
    tube_wall: Length = parameter("1.5 mm", about="Of steel. Its mass must warm up at each start", assumed=True, gt=0)
    tubes: Count | None = parameter(
        None, about="In parallel; by default so that each is 30 m long, or 2 m for a gas", assumed=True, ge=1
    )
    insulation: Insulation = parameter({}, about="Around the cavity")
    tilt: Angle | None = parameter(
        None,
        about="Of its axis below the horizontal; by default as its dish or its field has it",
        ge=-pi / 2,
        le=pi / 2,
    )

    @model_validator(mode="after")
    def _opens_into_it(self) -> Self:
        if self.diameter and self.diameter < self.aperture_diameter:
            raise ValueError("diameter must be at least aperture_diameter")
        return self


class CavityReceiver(CooledReceiver):
    """A cylindrical cavity lined with tubes, for a dish or a tower and for any fluid.

    It radiates through its aperture, and loses less by convection the further it looks down, as reviewed by Garg and
    Saini (2018), doi:10.1007/978-981-10-4576-9. The correlations are Stine and McDonald's, and Ma's for wind.

        heat = F_R (α' light − U (T_in − T_air)), with α' = α / (α + (1 − α) A_aperture / A_wall), and ε' likewise
        Nu = 0.088 Gr^⅓ (T_wall / T_air)^0.18 cos^2.47 θ (d / D)^(1.12 − 0.982 d / D)
        h_wind = (0.1967 v^1.849 + f(θ) v^1.401) / 2 × (A_aperture / A_wall) / 0.11, where the last factor is assumed

    Limits: the flux is even over its wall. The correlations come from a cavity of 0.66 m in winds up to 10.7 m/s. It
    starts cold whenever the light has failed.
    """

    type_name = "cavity_receiver"
    example = {"aperture_diameter": "0.6 m", "outlet_temperature": "95 degC"}
    Parameters = CavityReceiverParameters
    parameters: CavityReceiverParameters
    default_fluid = "therminol_vp1"
    envelope = (
        *CooledReceiver.envelope,
        Range("wind", "m/s", high=physics.CAVITY_WIND_LIMIT, about="the end of Ma's correlation"),
        Range("tilt", "°", low=-pi / 4, about="to which a cavity that looks up is assumed to lose as a level one does"),
    )

    def aperture(self) -> Aperture:
        size = self.parameters.aperture_diameter
        return Aperture("circle", size, size, tilt=self.parameters.tilt, repeats=True)

    def sizes(self) -> dict[str, float]:
        return {"m^2": self.light.copies * pi / 4 * self.parameters.aperture_diameter**2}

    def prepare(self) -> None:
        given, insulation = self.parameters, self.parameters.insulation
        self.diameter = given.diameter or 1.5 * given.aperture_diameter
        self.opening = pi / 4 * given.aperture_diameter**2
        self.lit_area = pi * self.diameter * (given.depth or 1.2 * self.diameter) + pi / 4 * self.diameter**2
        self.inside = self.lit_area + pi / 4 * self.diameter**2 - self.opening
        self.absorptance = physics.through_aperture(given.absorptance, self.opening / self.inside)
        emittance = physics.through_aperture(given.emissivity_at(self.set_point), self.opening / self.inside)
        self.radiates = emittance * STEFAN_BOLTZMANN * self.opening
        mean = 0.5 * (self.set_point + self.site.ambient)
        self.conducts = self.inside / (insulation.thickness / insulation.conductivity_at(mean) + 0.1)
        self.bore, self.wall, self.fittings = given.tube_diameter, given.tube_wall, 3.0
        length = self.lit_area / (self.bore + 2 * self.wall)
        self.tubes = given.tubes or max(round(length / (2.0 if self.stream.fluid.name in GASES else 30.0)), 1)
        self.path, steel = length / self.tubes, SOLIDS["steel"]
        mass = steel.density * pi * (self.bore + self.wall) * self.wall * length
        self.start_heat = mass * max(steel.enthalpy(self.set_point) - steel.enthalpy(self.site.ambient), 0.0)
        self.gust = physics.wind_factor(self.light.height)

    def conductances(self, surface: float) -> tuple[float, float, float]:
        site, given, tilts = self.site, self.parameters, self.light.tilts
        tilt = given.tilt if given.tilt is not None else tilts[site.index] if tilts else 0.0
        film = physics.cavity_film(
            self.diameter,
            given.aperture_diameter,
            self.opening / self.inside,
            tilt,
            surface,
            site.ambient,
            self.gust * site.wind,
            self.pressures[site.index],
        )
        return (
            self.radiates * (surface**2 + site.ambient**2) * (surface + site.ambient),
            film * self.inside,
            self.conducts,
        )

    def exposure(self, steps: Steps) -> dict[str, FloatArray]:
        given, tilts, running = self.parameters, self.light.tilts, steps.flow(self.stream) > 0.0
        tilt = given.tilt if given.tilt is not None else np.take(tilts, steps.index) if tilts else 0.0
        return super().exposure(steps) | {
            "wind": np.where(running, self.gust * self.site.weather.wind_speed[steps.index], np.nan),
            "tilt": np.where(running, tilt, np.nan),
        }
