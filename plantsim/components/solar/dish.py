"""Dishes that focus on a receiver of their own."""

from math import hypot, pi, radians, sqrt
from typing import Literal, Self

import numpy as np
from pydantic import model_validator

from plantsim.contract import (
    Angle,
    Aperture,
    Area,
    Component,
    ComponentParameters,
    Count,
    Duration,
    Fraction,
    Irradiance,
    Kind,
    Length,
    LinkPort,
    Range,
    Speed,
    Steps,
    Term,
    parameter,
)
from plantsim.errors import InputError
from plantsim.physics import FloatArray
from plantsim.physics import dish as physics

OPTICAL_LOSSES = ("stow", "cosine", "shading", "reflection", "spillage")


class DishParameters(ComponentParameters):
    kind: Literal["paraboloid", "scheffler", "lying_scheffler"] = parameter(
        "paraboloid", about="A standing Scheffler gathers more in winter, and a lying one in summer"
    )
    area: Area | None = parameter(None, about="Of one: a paraboloid's aperture, or a Scheffler's mirror", ge=0)
    diameter: Length | None = parameter(None, about="Of a paraboloid, in place of `area`", ge=0)
    count: Count = parameter(1, about="Each with its own copy of the receiver, piped in parallel", ge=0)
    focal_length: Length | None = parameter(
        None,
        about="From the mirror's middle; by default 0.6 diameters, or 0.68 √area for a Scheffler",
        assumed=True,
        gt=0,
    )
    reflectivity: Fraction = parameter("88 %", about="Mean between washes", assumed=True, gt=0)
    shading: Fraction = parameter("3 %", about="By receiver, struts and gaps", assumed=True, lt=1)
    slope_error: Angle | None = parameter(
        None,
        about="Of the normal, per axis; by default 3 mrad, or 12 for a Scheffler's facets",
        assumed=True,
        ge=0,
        le=0.2,
    )
    tracking_error: Angle = parameter("2 mrad", about="Per axis, of the drive", assumed=True, ge=0, le=0.2)
    tracking_interval: Duration = parameter(
        "75 s", about="Between the drive's moves, as in Gokul Raj et al.", ge=0, le=3600
    )
    seasonal_interval: Duration = parameter(
        "3 day", about="Between a Scheffler's settings for the season; 0 for a motor", assumed=True, ge=0
    )
    stow_wind_speed: Speed = parameter("14 m/s", about="It stows above it", assumed=True, gt=0)
    minimum_elevation: Angle = parameter("8 deg", about="It stows under a lower sun", assumed=True, ge=0, lt=pi / 2)
    tracking_power: Irradiance = parameter("1 W/m^2", about="Electricity per area while it tracks", assumed=True, ge=0)

    @model_validator(mode="after")
    def _one_size(self) -> Self:
        if (self.area is None) == (self.diameter is None) or (self.diameter is not None and self.kind != "paraboloid"):
            raise ValueError("give its area, or for a paraboloid either area or diameter")
        return self


class Dish(Component):
    """Two-axis paraboloids, or Scheffler reflectors with a fixed focus, that send light to a receiver.

    The Scheffler's drive follows Gokul Raj, Bollavarapu and Dubey (2018), doi:10.1007/978-981-10-4576-9.

        light = DNI × area × cosine × (1 − shading) × reflectivity × intercept
        cosine = 1, or for a Scheffler cos(43.23° ± declination / 2)
        σ² = σ_sun² + (2 slope_error)² + tracking_error² + (15°/h × tracking_interval)² / 12

    Limits: the beam is Gaussian, and dishes do not shade each other. A Scheffler is flexed to its true shape at each
    setting, and points wrong by the change in declination since then.
    """

    type_name = "dish"
    example = {"area": "90 m^2"}
    Parameters = DishParameters
    parameters: DishParameters
    ports = (LinkPort("light", "light", sends=True),)
    derived = (
        Term("sunlight", Kind.SUN),
        *(Term(name, Kind.LOSS) for name in (*OPTICAL_LOSSES, "defocus")),
        Term("tracking", Kind.PARASITIC),
    )
    size_units = ("m^2",)
    envelope = (
        Range("wind while tracking", "m/s", high="stow_wind_speed", about="above which it stows", rating=True),
        Range("seasonal error", "°", high=radians(5), about="to which a Scheffler's image is assumed to stay round"),
    )

    def sizes(self) -> dict[str, float]:
        given = self.parameters
        return {"m^2": given.count * (given.area or pi / 4 * (given.diameter or 0.0) ** 2)}

    def start(self) -> None:
        given, weather, area = self.parameters, self.site.weather, self.sizes()["m^2"]
        self.light = light = self.link("light")
        if light.aperture is None:
            raise InputError(f"{self.name}: it has nothing to aim at. Connect a receiver.")
        if given.count > 1 and not light.aperture.repeats:
            raise InputError(f"{self.name}: only a cavity_receiver or a tube_receiver can be repeated for each dish.")
        elevation = pi / 2 - weather.sun.zenith
        self.tracking = (elevation >= given.minimum_elevation) & (weather.wind_speed <= given.stow_wind_speed)
        self.seasonal_error = np.zeros(len(weather))
        self.chain = self._chain(area, light.aperture) if area else np.zeros((len(OPTICAL_LOSSES) + 1, len(weather)))
        self._offers: list[float] = self.chain[-1].tolist()
        light.copies = given.count
        # A Scheffler's focus lies on the polar axis, below a standing mirror and above a lying one
        fixed = abs(radians(weather.latitude)) * (1 if given.kind == "lying_scheffler" else -1)
        light.tilts = (elevation if given.kind == "paraboloid" else np.full(len(weather), fixed)).tolist()

    def _chain(self, area: float, aperture: Aperture) -> FloatArray:
        """The sunlight, and what is left of it after each of `OPTICAL_LOSSES`."""
        given, weather = self.parameters, self.site.weather
        # A paraboloid's receiver hangs in front of it, and its shadow is no smaller than its aperture
        outline = aperture.width * aperture.height * (1.0 if aperture.shape == "rectangle" else pi / 4)
        if aperture.shape == "cylinder":
            outline = pi / 4 * aperture.width**2
        shading = max(given.shading, min(given.count * outline / area, 1.0) * (given.kind == "paraboloid"))
        cosine, intercept = self._optics(area / given.count, aperture.width / 2, aperture.shape != "cylinder")
        factors = area * weather.dni, self.tracking, cosine, 1 - shading, given.reflectivity, intercept
        return np.cumprod(np.broadcast_arrays(*factors), axis=0)

    def _optics(self, area: float, radius: float, flat: bool) -> tuple[FloatArray | float, FloatArray | float]:
        given, weather, round_one = self.parameters, self.site.weather, self.parameters.kind == "paraboloid"
        slope = (3e-3 if round_one else 12e-3) if given.slope_error is None else given.slope_error
        spread = hypot(
            physics.SUN_SPREAD, 2 * slope, given.tracking_error, physics.stepping_error(given.tracking_interval)
        )
        if round_one:
            diameter = sqrt(4 * area / pi)
            return 1.0, physics.paraboloid_intercept(
                diameter, given.focal_length or 0.6 * diameter, radius, spread, flat
            )
        latitude, sun = radians(weather.latitude), weather.sun
        sine = np.cos(sun.zenith) * np.sin(latitude) + np.sin(sun.zenith) * np.cos(latitude) * np.cos(sun.azimuth)
        declination = np.arcsin(np.clip(sine, -1, 1)) * (1 if latitude >= 0 else -1)
        day = weather.start.timetuple().tm_yday + weather.elapsed / 86400
        since = weather.elapsed % given.seasonal_interval if given.seasonal_interval else 0.0
        self.seasonal_error = error = np.abs(physics.declination_on(day) - physics.declination_on(day - since / 86400))
        intercept = physics.offset_intercept(given.focal_length or 0.68 * sqrt(area), radius, spread, error)
        return physics.scheffler_aperture(declination, given.kind == "scheffler"), intercept

    def begin(self) -> None:
        self.light.offered = self._offers[self.site.index] if self.available else 0.0

    def derive(self, steps: Steps) -> dict[str, FloatArray]:
        chain, available = self.chain[:, steps.index], steps.available(self)
        chain[1:] *= available
        return {
            "sunlight": chain[0],
            **dict(zip(OPTICAL_LOSSES, chain[:-1] - chain[1:], strict=True)),
            "defocus": chain[-1] - steps.power(self.light),
            "tracking": self.tracking[steps.index] * available * self.parameters.tracking_power * self.sizes()["m^2"],
        }

    def exposure(self, steps: Steps) -> dict[str, FloatArray]:
        index = steps.index
        lit = self.chain[1, index] * steps.available(self) > 0.0
        return {
            "wind while tracking": np.where(lit, self.site.weather.wind_speed[index], np.nan),
            "seasonal error": np.where(lit, self.seasonal_error[index], np.nan),
        }
