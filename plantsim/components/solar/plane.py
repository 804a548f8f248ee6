"""Sunlight on a fixed, tilted plane."""

from dataclasses import dataclass
from math import pi
from typing import Literal

import numpy as np

from plantsim.cache import remembered
from plantsim.components.solar.shading import Horizon, Obstacle, skylines
from plantsim.contract import Angle, ComponentParameters, Count, Fraction, Parameters, parameter
from plantsim.physics import FloatArray
from plantsim.weather import Weather
from plantsim.weather.horizon import (
    AZIMUTHS,
    SOLAR_CONSTANT,
    elevation_at,
    profile_of,
    share_clear,
    sky_view,
    sun_within,
)


class Rows(Parameters):
    count: Count = parameter(about="One behind the other; the first is never shaded", ge=2)
    ground_cover: Fraction = parameter(about="A row's slant height over the distance between rows", gt=0)


class PlaneParameters(ComponentParameters):
    tilt: Angle | None = parameter(None, about="From the horizontal; by default the latitude", ge=0, le=pi / 2)
    azimuth: Angle | None = parameter(None, about="Where it faces, clockwise from north; by default the equator")
    sky: Literal["isotropic", "haydavies", "perez"] = parameter("haydavies", about="How diffuse light is spread")
    albedo: Fraction = parameter("20 %", about="Of the ground", assumed=True)
    rows: Rows | None = parameter(None, about="Where rows shade each other")
    horizon: Horizon | None = parameter(None, about="As this plane sees it, in degrees, besides the site's")
    obstacles: tuple[Obstacle, ...] = parameter((), about="Walls and buildings that shade it")


@dataclass(frozen=True)
class PlaneLight:
    """W/m² on the plane, by weather interval."""

    tilt: float
    beam: FloatArray
    diffuse: FloatArray  # of sky and ground
    shaded: FloatArray  # what other rows, obstacles and its own horizon take away, and is not in those two
    incidence: FloatArray
    lengthwise: FloatArray  # the sun's angle from the normal, seen along the slope
    sideways: FloatArray  # and across it

    @property
    def total(self) -> FloatArray:
        return self.beam + self.diffuse + self.shaded

    @property
    def glass_modifier(self) -> FloatArray:
        """What a pane lets through of the beam, over that at normal incidence."""

        def modifier() -> list[FloatArray]:
            from pvlib import iam

            return [np.asarray(iam.physical(np.degrees(self.incidence)))]

        return remembered(("glass", self.incidence), modifier)[0]

    @property
    def through_glass(self) -> FloatArray:
        """The light that acts as if it were normal to a pane. Diffuse light comes in as a beam at 60° would."""
        return self.beam * self.glass_modifier + 0.95 * self.diffuse


def _from_sky(model: str, tilt: float, facing: float, zenith: FloatArray, *azimuth_and_light: FloatArray) -> FloatArray:
    """Of angles in degrees, DNI, GHI and DHI. It is kept, since pvlib takes most of a second to import."""
    inputs = tilt, facing, zenith, *azimuth_and_light

    def diffuse() -> list[FloatArray]:
        from pvlib import atmosphere, irradiance

        airmass = atmosphere.get_relative_airmass(zenith)
        return [np.asarray(irradiance.get_sky_diffuse(*inputs, SOLAR_CONSTANT, airmass, model=model))]

    return remembered(("sky", model, *inputs), diffuse)[0]


def light_on(given: PlaneParameters, weather: Weather) -> PlaneLight:
    tilt = abs(np.radians(weather.latitude)) if given.tilt is None else given.tilt
    facing = (pi if weather.latitude >= 0 else 0.0) if given.azimuth is None else given.azimuth
    zenith, turn = weather.sun.zenith, weather.sun.azimuth - facing
    up, forward, side = np.cos(zenith), np.sin(zenith) * np.cos(turn), np.sin(zenith) * np.sin(turn)
    normal, slope = up * np.cos(tilt) + forward * np.sin(tilt), up * np.sin(tilt) - forward * np.cos(tilt)
    dni = np.where(up > 0, weather.dni, 0.0)
    angles = np.degrees(tilt), np.degrees(facing), np.degrees(np.minimum(zenith, 1.55)), np.degrees(weather.sun.azimuth)
    sky = _from_sky(given.sky, *angles, dni, weather.ghi, weather.dhi)
    beam = dni * np.maximum(normal, 0.0)
    sky, ground = np.nan_to_num(sky), given.albedo * weather.ghi * (1 - np.cos(tilt)) / 2
    circumsolar = np.minimum(weather.dhi * beam / SOLAR_CONSTANT / np.maximum(up, 0.02), sky) * (
        given.sky != "isotropic"
    )
    if weather.horizon:  # DHI has lost what a level plane would, and a tilted one loses another share
        skyline = elevation_at(weather.horizon, AZIMUTHS)
        level = max(sky_view(skyline), 1e-9) * (1 + np.cos(tilt)) / 2
        sky = circumsolar + (sky - circumsolar) * sky_view(skyline, tilt, facing) / level
    diffuse = sky + ground
    if weather.gti is not None:
        beam = np.minimum(_measured_beam(weather.gti, weather, beam, normal), weather.gti)
        diffuse = weather.gti - beam
    unshaded = beam + diffuse
    if given.horizon or given.obstacles:
        clear, open_sky = _past_skyline(given, weather, tilt, facing)
        lost = circumsolar * (1 - clear) + (sky - circumsolar) * (1 - open_sky)
        # Measured diffuse light is split as the model's is; with none to go by, it is all from the sky
        share = np.divide(lost, sky + ground, out=np.full(len(weather), 1 - open_sky), where=sky + ground > 0.0)
        beam, diffuse = beam * clear, diffuse * (1 - share)
    hidden = shadow = 0.0
    if given.rows:
        behind, spacing = 1 - 1 / given.rows.count, 1 / given.rows.ground_cover
        shadow = behind * np.clip(1 - spacing * up / np.maximum(normal, 1e-9), 0.0, 1.0)
        # Hottel's crossed strings give the sky that is seen past the row in front
        seen = (1 + spacing - np.sqrt(1 + spacing**2 - 2 * spacing * np.cos(tilt))) / (1 + np.cos(tilt))
        # and likewise the ground, which the rows themselves shade. Light from round the sun is shaded as the beam is
        below = (1 + spacing - np.sqrt(1 + spacing**2 + 2 * spacing * np.cos(tilt))) / max(1 - np.cos(tilt), 1e-9)
        sunlit = dni * np.maximum(up - np.abs(normal) / spacing, 0.0) + weather.dhi * (1 - 1 / spacing)
        reflected = below * given.albedo * np.minimum(sunlit, weather.ghi) * (1 - np.cos(tilt)) / 2
        lost = circumsolar * shadow + behind * ((sky - circumsolar) * (1 - seen) + ground - reflected)
        hidden = np.divide(lost, sky + ground, out=np.full(len(weather), behind * (1 - seen)), where=sky + ground > 0)
    return PlaneLight(
        tilt=float(tilt),
        beam=beam * (1 - shadow),
        diffuse=diffuse * (1 - hidden),
        shaded=unshaded - (beam + diffuse) + beam * shadow + diffuse * hidden,
        incidence=np.arccos(np.clip(normal, 0.0, 1.0)),
        lengthwise=np.abs(np.arctan2(slope, normal)),
        sideways=np.abs(np.arctan2(side, normal)),
    )


def _past_skyline(given: PlaneParameters, weather: Weather, tilt: float, facing: float) -> tuple[FloatArray, float]:
    """The shares of the beam and of the sky that reach the plane, of those that the site's horizon leaves."""
    profiles, sun = [weather.horizon, profile_of(given.horizon or ())], sun_within(weather)
    normal = np.cos(sun.zenith) * np.cos(tilt) + np.sin(sun.zenith) * np.sin(tilt) * np.cos(sun.azimuth - facing)
    weights = np.maximum(normal, 1e-9) * (pi / 2 - sun.zenith > elevation_at(weather.horizon, sun.azimuth))
    clear = [share_clear(sun, skyline, weights) for skyline in skylines(profiles, given.obstacles, sun.azimuth)]
    views = [sky_view(skyline, tilt, facing) for skyline in skylines(profiles, given.obstacles, AZIMUTHS)]
    whole = sky_view(elevation_at(weather.horizon, AZIMUTHS), tilt, facing)
    return np.mean(clear, axis=0), float(np.mean(views)) / max(whole, 1e-9)


def _measured_beam(gti: FloatArray, weather: Weather, from_dni: FloatArray, normal: FloatArray) -> FloatArray:
    """With neither beam nor DNI, Erbs' split of the horizontal is taken to hold in the plane."""
    from pvlib import irradiance

    if weather.bti is not None or weather.dni.any():
        return from_dni if weather.bti is None else weather.bti
    incidence = np.degrees(np.arccos(np.clip(normal, 0.0, 1.0)))
    return gti - np.asarray(irradiance.erbs(gti, incidence, np.full(len(gti), 91.0))["dhi"])
