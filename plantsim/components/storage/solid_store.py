"""Modules of concrete or metal around tubes."""

from math import pi, sqrt
from typing import Self

import numpy as np
from pydantic import model_validator

from plantsim.components.storage.chain_store import ChainStore, ChainStoreParameters
from plantsim.components.storage.media import SolidMedium
from plantsim.contract import Conductivity, Count, Length, parameter
from plantsim.physics import FloatArray
from plantsim.physics.chains import AXIAL, LEAK, MASS
from plantsim.physics.convection import tube_film
from plantsim.physics.friction import pipe_pressure_drop
from plantsim.physics.shapes import fin_gain, tube_chain
from plantsim.physics.tables import DENSITY, VISCOSITY

SHELLS = 7
METAL = 3.5e6  # J/(m³ K) of tubes and fins, which is near that of both copper and steel


class SolidStoreParameters(ChainStoreParameters):
    material: SolidMedium = parameter("concrete", about="concrete, cast_iron, cast_steel, or its keys")
    diameter: Length = parameter(about="Of one module", gt=0)
    length: Length = parameter(about="Of one module", gt=0)
    tubes: Count = parameter(19, about="Through one module, evenly spread", ge=1)
    modules: Count = parameter(1, about="In parallel", ge=1)
    in_series: Count = parameter(1, about="Modules, one behind the other, in each of those", ge=1)
    tube_diameter: Length = parameter("12.5 mm", about="The bore", gt=0)
    tube_wall: Length = parameter("1.5 mm", about="0 mm for holes drilled in metal", ge=0)
    fins: Count = parameter(0, about="Along each tube", le=16)
    fin_height: Length = parameter("10 mm", about="From the tube", gt=0)
    fin_thickness: Length = parameter("2 mm", about="Of one fin", gt=0)
    fin_conductivity: Conductivity = parameter("401 W/mK", about="The default is copper's", gt=0)

    @property
    def radii(self) -> tuple[float, float, float]:
        """Of a tube's outside, its fins' tips, and its share of the module."""
        outside = self.tube_diameter / 2 + self.tube_wall
        return outside, outside + self.fin_height * bool(self.fins), self.diameter / 2 / sqrt(self.tubes)

    @property
    def span(self) -> float:
        return self.in_series * self.length

    @model_validator(mode="after")
    def _tubes_fit(self) -> Self:
        if self.radii[1] >= 0.95 * self.radii[2]:
            raise ValueError("its tubes and fins would touch. Give fewer tubes, or a larger diameter")
        return self


class SolidStore(ChainStore):
    """Cylindrical modules of concrete, cast iron or cast steel around tubes, which may have fins.

    Each tube has its ring of solid, resolved outwards and along the flow. The defaults are those of Rao, Niyas, Prasad
    and Palanisamy (2018), doi:10.1007/978-981-10-4576-9.

        ρ c ∂T/∂t = k (∂²T/∂r² + ∂T/∂r / r + ∂²T/∂x²), with no flux at the ring's edge but the share of the wall loss
        N fins to the radius r_f act as a tube of r_f ((1 + (r / r_f)^N)² / 4)^(1/N), less their own resistance
        Nu by Gnielinski, or if laminar by Hausen, with the entrance of each module

    Limits: the solid touches its tubes perfectly, and its properties are constant. All modules share one casing.
    """

    type_name = "solid_store"
    example = {"diameter": "1.2 m", "length": "6 m", "tubes": 60}
    Parameters = SolidStoreParameters
    parameters: SolidStoreParameters
    default_fluid = "therminol_vp1"

    def sizes(self) -> dict[str, float]:
        given = self.parameters
        length, (outside, _, ring) = given.modules * given.in_series * given.length, given.radii
        volume = pi / 4 * given.diameter**2 * length
        return {"m^3": volume, "kg": volume * (1 - (outside / ring) ** 2) * given.material.density}

    def build(self) -> FloatArray:
        given, material, (outside, tip, ring) = self.parameters, self.parameters.material, self.parameters.radii
        self.length, self.tubes = given.in_series * given.length, given.modules * given.tubes
        run, bore = self.tubes * self.length / self.parts, given.tube_diameter
        gain = fin_gain(
            outside, given.fins, given.fin_height, given.fin_thickness, given.fin_conductivity / material.conductivity
        )
        chain = tube_chain(outside, ring, tip, gain, run, material.density, SHELLS)
        fins, wall = given.fins * given.fin_height * given.fin_thickness, pi * (outside**2 - bore**2 / 4)
        chain[MASS, 1] += run * wall * METAL / material.heat_capacity
        chain[MASS, 1:] *= 1 + run * fins * (METAL / material.heat_capacity - material.density) / chain[MASS].sum()
        chain[AXIAL] *= self.tubes * self.parts / self.length
        self.surface, self.hold_up = run * pi * bore, run * pi / 4 * bore**2
        face = given.modules * given.diameter**2
        chain[LEAK, -1] = self.leak(pi / 2 * face + pi * sqrt(face) * self.length)
        return chain

    def film(self, flow: float) -> float:
        given = self.parameters
        return tube_film(self.fluid.table, flow / self.tubes, given.tube_diameter, given.length, self.mean)

    def pressure_drop(self, flow: FloatArray, temperature: FloatArray) -> FloatArray:
        given, tube = self.parameters, (self.parameters.tube_diameter, self.length, 1.5e-5)
        density, viscosity = (self.fluid.properties(column, temperature) for column in (DENSITY, VISCOSITY))
        states = zip(flow / self.tubes, density, viscosity, strict=True)
        return np.array([pipe_pressure_drop(each, rho, mu, *tube, 1.5 * given.in_series) for each, rho, mu in states])
