"""A bed of capsules."""

from math import pi
from typing import Literal, Self

from pydantic import model_validator

from plantsim.components.storage.chain_store import ChainStore, ChainStoreParameters
from plantsim.components.storage.media import Medium
from plantsim.contract import Count, Fraction, Length, Ratio, parameter
from plantsim.physics import FloatArray
from plantsim.physics.chains import FAR, LEAK, NEAR
from plantsim.physics.packed_bed import ergun_gradient, wakao_film
from plantsim.physics.shapes import capsule_chain, equivalent_body
from plantsim.physics.tables import DENSITY, VISCOSITY


class CapsuleStoreParameters(ChainStoreParameters):
    height: Length = parameter(about="Of the bed, along the flow", gt=0)
    diameter: Length = parameter(about="Of the bed", gt=0)
    material: Medium = parameter(
        about="concrete, cast_iron, cast_steel, sodium_nitrate, myristic_acid, paraffin, soft_paraffin, or its keys"
    )
    shape: Literal["sphere", "cylinder", "slab"] = parameter("sphere", about="Of a capsule")
    capsule_size: Length = parameter("50 mm", about="Its diameter, or a slab's thickness", assumed=True, gt=0)
    aspect: Ratio | None = parameter(None, about="A cylinder's length over its diameter; by default 4", ge=0.1, le=1000)
    void_fraction: Fraction = parameter("40 %", about="Between the capsules", assumed=True, gt=0, lt=1)
    shells: Count = parameter(12, about="In a capsule", ge=3, le=200)

    @property
    def span(self) -> float:
        return self.height

    @model_validator(mode="after")
    def _capsules_fit(self) -> Self:
        if self.capsule_size > min(self.height, self.diameter):
            raise ValueError("capsule_size must be at most the bed's height and diameter")
        if self.aspect and self.shape != "cylinder":
            raise ValueError('aspect is for "shape: cylinder"')
        return self


class CapsuleStore(ChainStore):
    """A bed of spheres, cylinders or slabs, of concrete or of a material that melts.

    Each capsule conducts in shells, by the enthalpy method, and its melt convects while it is heated. After
    Palanisamy and Niyas (2018), doi:10.1007/978-981-10-4576-9.

        ρ ∂h/∂t = r^−n ∂/∂r (k r^n ∂T/∂r), with n = 2 for a sphere, and from a cylinder's surface and modes
        k in the melt = k max(1, 0.18 Ra^¼), across the melt's thickness
        Nu = 2 + 1.1 Re^0.6 Pr^⅓ (Wakao and Kaguei), and Ergun's pressure drop

    Limits: a capsule's wall has no resistance and no mass. The material freezes where it melts, without supercooling,
    and keeps its volume. The fluid in the voids holds heat, and does not overturn.
    """

    type_name = "capsule_store"
    example = {"height": "2.5 m", "diameter": "1.5 m", "material": "myristic_acid"}
    Parameters = CapsuleStoreParameters
    parameters: CapsuleStoreParameters
    default_fluid = "water"

    def sizes(self) -> dict[str, float]:
        given = self.parameters
        volume = pi / 4 * given.diameter**2 * given.height
        return {"m^3": volume, "kg": volume * (1 - given.void_fraction) * given.material.density}

    def build(self) -> FloatArray:
        given, size = self.parameters, self.parameters.capsule_size
        exponent, radius, factor = (2.0 if given.shape == "sphere" else 0.0), size / 2, 1.0
        if given.shape == "cylinder":
            exponent, radius, factor = equivalent_body(size, size * (given.aspect or 4))
        volume, self.section = self.sizes()["m^3"] / self.parts, pi / 4 * given.diameter**2
        solid, self.hold_up = volume * (1 - given.void_fraction), volume * given.void_fraction
        self.length, self.surface = given.height, solid * (exponent + 1) / radius
        self.particle = 6 * solid / self.surface  # the sphere with the same surface per volume
        chain = capsule_chain(exponent, radius, solid, given.material.density, given.shells)
        chain[[NEAR, FAR]] *= factor
        chain[LEAK, 0] = self.leak(2 * self.section + pi * given.diameter * given.height)
        return chain

    def film(self, flow: float) -> float:
        return wakao_film(self.fluid.table, flow / self.section, self.particle, self.mean)

    def pressure_drop(self, flow: FloatArray, temperature: FloatArray) -> FloatArray:
        density, viscosity = (self.fluid.properties(column, temperature) for column in (DENSITY, VISCOSITY))
        return self.length * ergun_gradient(
            flow / self.section, density, viscosity, self.particle, self.parameters.void_fraction
        )
