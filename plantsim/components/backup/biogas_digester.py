"""An unheated anaerobic digester."""

from typing import Annotated

import numpy as np
from scipy.ndimage import uniform_filter1d

from plantsim.contract import (
    Component,
    ComponentParameters,
    Duration,
    Kind,
    LinkPort,
    MassFlow,
    Quantity,
    Range,
    Steps,
    Temperature,
    Term,
    parameter,
)
from plantsim.physics import ZERO_CELSIUS, FloatArray

GasYield = Annotated[float, Quantity("m^3/kg", "a volume per mass", "0.04 m3/kg")]
HeatingValue = Annotated[float, Quantity("J/m^3", "an energy per volume", "5440 kcal/m3")]
RATED_TEMPERATURE = ZERO_CELSIUS + 28.0  # assumed for the yield
KINETIC = 0.9  # Chen and Hashimoto's K; assumed for cattle dung


class BiogasDigesterParameters(ComponentParameters):
    feed: MassFlow = parameter(about="Of fresh dung, such as 1250 kg/day", gt=0)
    gas_yield: GasYield = parameter("0.04 m3/kg", about="At 28 °C; that of the plant at Anand", gt=0)
    heating_value: HeatingValue = parameter("5440 kcal/m3", about="Of the gas; that at Anand", gt=0)
    retention: Duration = parameter("40 day", about="Of the slurry", assumed=True, ge=10 * 86400)
    temperature: Temperature | None = parameter(
        None, about="Of the slurry; by default the air's mean over the past month", le=ZERO_CELSIUS + 60
    )


def conversion(temperature: FloatArray | float, retention: float) -> FloatArray:
    """Share of the ultimate gas yield: 1 − K / (μ θ − 1 + K), with μ = 0.013 t − 0.129 a day (Chen and Hashimoto)."""
    growth = (0.013 * (np.asarray(temperature) - ZERO_CELSIUS) - 0.129) * retention / 86400
    return 1 - KINETIC / (np.maximum(growth, 1.0) - 1 + KINETIC)


class BiogasDigester(Component):
    """Turns a steady feed into biogas, less in the cold. Gas that nothing takes is flared.

        gas = feed × gas_yield × B(T) / B(28 °C)
        B = 1 − K / (μ θ − 1 + K), with μ = 0.013 t − 0.129 a day (Chen and Hashimoto), and K = 0.9 assumed

    Limits: the slurry is at 20 to 60 °C, and the feed is steady.
    """

    type_name = "biogas_digester"
    example = {"feed": "1250 kg/day"}
    Parameters = BiogasDigesterParameters
    parameters: BiogasDigesterParameters
    ports = (LinkPort("gas", "fuel", sends=True),)
    derived = (Term("made", Kind.FUEL), Term("flare", Kind.LOSS), Term("gas", Kind.SUM, "m3"))
    envelope = (Range("slurry", "°C", ZERO_CELSIUS + 20, ZERO_CELSIUS + 60, "the range of Chen and Hashimoto's fit"),)
    size_units = ("m^3/s",)

    def sizes(self) -> dict[str, float]:
        return {"m^3/s": self.parameters.feed * self.parameters.gas_yield}

    def start(self) -> None:
        given, weather = self.parameters, self.site.weather
        month = 30 * 86400 // weather.step
        lagged = np.roll(uniform_filter1d(weather.temperature, month, mode="wrap"), month // 2)
        self.slurry = np.full(len(weather), given.temperature) if given.temperature else lagged
        share = conversion(self.slurry, given.retention) / conversion(RATED_TEMPERATURE, given.retention)
        self.made = self.sizes()["m^3/s"] * given.heating_value * share
        self._made: list[float] = self.made.tolist()
        self.gas = self.link("gas")
        self.gas.heating_value = given.heating_value

    def begin(self) -> None:
        self.gas.offered = self._made[self.site.index] if self.available else 0.0

    def exposure(self, steps: Steps) -> dict[str, FloatArray]:
        return {"slurry": self.slurry[steps.index]}

    def derive(self, steps: Steps) -> dict[str, FloatArray]:
        made = self.made[steps.index] * steps.available(self)
        volume = made / self.parameters.heating_value * steps.duration
        return {"made": made, "flare": made - steps.power(self.gas), "gas": volume}
