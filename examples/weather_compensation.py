"""A controller of your own: the colder the air, the hotter a boiler's supply."""

from typing import Any

from plantsim.contract import ComponentParameters, Controller, parameter


class HeatingCurveParameters(ComponentParameters):
    boiler: str = parameter(about="The component whose outlet_temperature it sets")


class HeatingCurve(Controller):
    """60 °C at an ambient of 20 °C and above, and 1 K more for each kelvin below."""

    type_name = "heating_curve"
    Parameters = HeatingCurveParameters

    def control(self, plant: Any) -> None:
        supply = 60 + max(20 - plant.read("plant.ambient_c"), 0)
        plant.set(f"{self.parameters.boiler}.outlet_temperature", f"{supply:.0f} degC")
