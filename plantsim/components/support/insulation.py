"""A layer of insulation, as pipes, stores and furnaces declare it."""

from plantsim.contract import Conductivity, Length, Parameters, parameter
from plantsim.materials.insulation import INSULANTS, InsulantName


class Insulation(Parameters):
    material: InsulantName = parameter(
        "ceramic_wool", about="Sets density, heat capacity, temperature limit and conductivity", assumed=True
    )
    thickness: Length = parameter("100 mm", about="Thickness; 0 mm for none", assumed=True, ge=0, le=3)
    conductivity: Conductivity | None = parameter(
        None, about="A fixed conductivity, in place of the material's, which follows temperature", gt=0
    )

    @property
    def coefficients(self) -> tuple[float, float, float]:
        """a, b and c of the conductivity a + b t + c t², with t in °C."""
        if self.conductivity is None:
            return INSULANTS[self.material].conductivity
        return self.conductivity, 0.0, 0.0

    def conductivity_at(self, temperature: float) -> float:
        """W/(m K) at a temperature in kelvin."""
        if self.conductivity is None:
            return INSULANTS[self.material].conductivity_at(temperature)
        return self.conductivity

    @property
    def density(self) -> float:
        return INSULANTS[self.material].density

    @property
    def heat_capacity(self) -> float:
        return INSULANTS[self.material].heat_capacity

    @property
    def limit(self) -> float:
        """The highest service temperature, in kelvin."""
        return INSULANTS[self.material].limit
