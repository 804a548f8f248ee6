"""Steam raised by a hot fluid."""

from typing import Self

import numpy as np
from pydantic import model_validator

from plantsim.components.loads.stream_load import DEMAND, SLACK, share_met
from plantsim.components.support.demand import DemandLoad, DemandParameters
from plantsim.contract import (
    PUMPING,
    UNMET,
    AbsolutePressure,
    FluidPort,
    Fraction,
    Kind,
    MassFlow,
    Passage,
    Range,
    Role,
    SteamSeries,
    Steps,
    Temperature,
    TemperatureDifference,
    Term,
    parameter,
    taper,
)
from plantsim.materials.fluids import AtLeast, FluidName
from plantsim.materials.steam import COLDEST, SUPERHEATS, isobar
from plantsim.physics import ZERO_CELSIUS, FloatArray

FEED_PUMP = 0.7  # efficiency, assumed
BAND = 1.0  # K above the pinch, over which it comes to raise all of its steam


class SteamGeneratorParameters(DemandParameters):
    steam: MassFlow | None = parameter(
        None, about="The demand, water in wet steam included, in place of `rating`", gt=0
    )
    pressure: AbsolutePressure = parameter(about="Of the steam; absolute unless in barg or the like", ge=1e5, le=200e5)
    profile: SteamSeries | None = parameter(None, about="The demand in time, as heat or as steam")  # type: ignore[assignment]
    quality: Fraction = parameter("100 %", about="Vapour by mass; oil recovery takes 60 to 80 %", gt=0)
    temperature: Temperature | None = parameter(None, about="Of superheated steam")
    feed_temperature: Temperature = parameter("60 degC", about="Of the water", assumed=True, ge=COLDEST)
    pinch: TemperatureDifference = parameter("10 K", about="The least between hot fluid and water", assumed=True, ge=1)
    fluid: FluidName | None = parameter(None, about="Where nothing else in the loop names it")

    def enthalpies(self) -> tuple[float, float, float]:
        """Of the feed, of boiling water and of the steam."""
        water = isobar(self.pressure)
        steam = water.superheated(self.temperature) if self.temperature else water.wet(self.quality)
        return water.liquid(self.feed_temperature), water.wet(0.0), steam

    @property
    def rated(self) -> float | None:
        feed, _, steam = self.enthalpies()
        return self.steam * (steam - feed) if self.steam else self.rating

    @model_validator(mode="after")
    def _has_a_demand(self) -> Self:
        boiling = isobar(self.pressure).boiling
        if (self.steam and self.rating) or not (self.steam or self.rating or self.profile):
            raise ValueError('give its demand once: "steam: 2 t/h", "rating: 1.5 MW", or a "profile" file')
        if self.feed_temperature >= boiling or not boiling <= (self.temperature or boiling) <= boiling + SUPERHEATS[-1]:
            raise ValueError(
                f"water boils at {boiling - ZERO_CELSIUS:.1f} °C at this pressure. feed_temperature must be below "
                "that, and temperature from 0 to 500 K above it"
            )
        if self.temperature and self.quality < 1:
            raise ValueError("superheated steam is dry. Give quality or temperature, not both")
        return self


class SteamGenerator(DemandLoad):
    """Preheats, boils and superheats water in counterflow, to a given pressure and quality or temperature.

    It raises as much steam as its pinch allows. Its product is the heat that the water takes up. Water and steam
    follow IAPWS-95, through CoolProp.

        steam (h_steam − h_boiling water) ≤ flow (h(T_in) − h(T_boiling + pinch))
        steam (h_steam − h_feed) ≤ flow (h(T_in) − h(T_feed + pinch))

    Limits: it has no mass, no loss and no blowdown, and its pinch does not follow the load. It needs a supply
    that is a pinch and 1 K above the steam, and a large flow near that. Its feed water is not bought.
    """

    type_name = "steam_generator"
    example = {"steam": "60 kg/h", "pressure": "2 bar"}
    Parameters = SteamGeneratorParameters
    parameters: SteamGeneratorParameters
    ports = (FluidPort("fluid", Role.LOAD),)
    terms = (Term("delivered", Kind.PRODUCT), UNMET, Term("steam", Kind.SUM, "t"))
    derived = (Term("feed_pump", Kind.PARASITIC), PUMPING)
    envelope = (
        DEMAND,
        Range("supply's lead over the steam", "K", low=0.0, rating=True),
    )
    product, amount = "heat", "steam"

    def set_points(self, port: FluidPort) -> dict[str, float]:
        given = self.parameters
        name = "temperature, with the pinch" if given.temperature else "pressure, as its boiling point with the pinch"
        return {name: AtLeast((given.temperature or isobar(given.pressure).boiling) + given.pinch)}

    def watts_in(self, unit: str) -> float:
        feed, _, steam = self.parameters.enthalpies()
        return 1.0 if unit == "W" else steam - feed

    def start(self) -> None:
        super().start()
        given, self.stream = self.parameters, self.passage("fluid")
        fluid, boiling = self.stream.fluid, isobar(given.pressure).boiling
        feed, water, steam = given.enthalpies()
        self.rise, self.above_pinch = steam - feed, (steam - water) / (steam - feed)
        self.h_pinch = fluid.enthalpy(max(boiling + given.pinch, fluid.lowest))
        self.h_least = fluid.enthalpy(max(given.feed_temperature + given.pinch, fluid.lowest + 10))
        self.needs, self.pinch = (given.temperature or boiling) + given.pinch, given.pinch
        self.stream.needs, self.stream.modulates, self.planned = self.needs + BAND, True, 0.0

    def _drop(self, enthalpy: float) -> float:
        """J that a kilogram of hot fluid can give."""
        return max(min((enthalpy - self.h_pinch) / self.above_pinch, enthalpy - self.h_least), 0.0)

    def plan(self, passage: Passage, inlet: float) -> float:
        enthalpy = passage.fluid.enthalpy(inlet)
        drop = self._drop(enthalpy)
        passage.wanted = self.demand * taper(inlet - self.needs, BAND) / drop if drop else 0.0
        self.planned = drop
        return passage.fluid.temperature(enthalpy - drop) if drop else inlet

    def solve(self, duration: float) -> None:
        stream = self.stream
        hot_enough = taper(stream.inlet_temperature - self.needs + self.pinch, self.pinch)
        drop = self._drop(stream.h_in)
        if drop and stream.flow == stream.wanted:
            # Its valve would open for a supply that is poorer than expected. The flow is frozen, so the drop grows.
            opened = min(self.planned, (1.0 + SLACK) * drop, stream.h_in - self.h_least)
            drop = max(drop, opened)
        self.heat = min(stream.flow * drop * hot_enough, self.demand)
        stream.leave(stream.h_in - self.heat / stream.flow if self.heat else stream.h_in)

    def commit(self, duration: float) -> tuple[float, ...]:
        return self.heat, self.demand - self.heat, self.heat / self.rise * duration

    def derive(self, steps: Steps) -> dict[str, FloatArray]:
        given, water = self.parameters, steps.term(self, "delivered") / self.rise
        lift = np.maximum(given.pressure - self.site.weather.pressure[steps.index], 0.0) / 980.0 / FEED_PUMP
        return {"feed_pump": water * lift, "pumping": steps.pumping(self.stream, given.pressure_drop)}

    def exposure(self, steps: Steps) -> dict[str, FloatArray]:
        lead = steps.inlet(self.stream) - (self.needs - self.pinch)
        return {
            DEMAND.quantity: share_met(self, steps),
            "supply's lead over the steam": np.where(steps.term(self, "delivered") > 1e-6 * self.peak, lead, np.nan),
        }
