"""Where a rig stands: at the site of the plant's weather, or at one that its settings give."""

from typing import NamedTuple

from plantsim.errors import InputError
from plantsim.plant.plant import Plant
from plantsim.results.simulation import weather_of
from plantsim.weather.options import options_of
from plantsim.weather.sun import standard_pressure


class Place(NamedTuple):
    latitude: float
    longitude: float
    altitude: float
    pressure: float
    offset: int | None  # s by which its standard time is ahead of UTC


def place_of(plant: Plant, needs_sun: bool) -> Place:
    if plant.weather:
        site = weather_of(plant)
        offset = site.start.utcoffset()
        seconds = round(offset.total_seconds()) if offset else 0
        return Place(site.latitude, site.longitude, site.altitude, float(site.pressure.mean()), seconds)
    given = options_of(plant.weather_settings)
    if needs_sun and (given.latitude is None or given.longitude is None):
        raise InputError(
            f'{plant.path.name}: the sun needs a site. Add "weather: {{latitude: 26.25, longitude: 73.04, timezone: '
            '+5:30}", or give --latitude and --longitude.'
        )
    altitude, zone = given.altitude or 0.0, None if given.timezone is None else round(given.timezone * 3600)
    return Place(given.latitude or 0.0, given.longitude or 0.0, altitude, standard_pressure(altitude), zone)


def zone_of(plant: Plant, place: Place) -> str | int | None:
    """Of stamps that give none. A zone's name brings its daylight saving."""
    written = str(plant.weather_settings.get("timezone", ""))
    return written if "/" in written else place.offset
