"""Which column holds what."""

import re
from collections.abc import Mapping, Sequence

from plantsim.errors import InputError, suggestion

# Names without their units, filler words and punctuation, the best first
NAMES = {
    "dni": "dni gbn bni dn directnormal beamnormal normalbeam dirnormal dirnorm allskysfcswdni direct beam",
    "ghi": "ghi gh globalhorizontal globalhoriz globhor glohorz allskysfcswdwn ggh shortwave global",
    "dhi": "dhi gdh dif df diffusehorizontal diffusehoriz diffhor difhorz allskysfcswdiff diffuse diff",
    "bhi": "bhi beamhor beamhorizontal directhorizontal horizontalbeam dirhor gbh ebh",
    "temp_air": "tempair airtemperature airtemp drybulb drybulbtemperature drybulbtemp tdry t2m ambienttemperature "
    "ambienttemp ambtemp tamb tair airtc temperature temp ambient ta t",
    "wind_speed": "windspeed windspeed10m wspd ws10m ws windvel windvelocity wind ws2m",
    "relative_humidity": "relativehumidity relhumidity relhum rhum rh2m rh humidity",
    "temp_dew": "tempdew dewpoint dewpointtemperature dewpointtemp tdew t2mdew td",
    "pressure": "pressure stationpressure airpressure atmosphericpressure barometricpressure surfacepressure "
    "pres ap sp "
    "ps bp",
    "time": "datetime timestamp dateandtime time timeutc utctime localtime datetimeutc timeist periodend periodstart "
    "endtime starttime hhmm utc ist mst pst est cst",
    "date": "date",
    "year": "year yr yyyy",
    "month": "month mo mon",
    "day": "day dy",
    "day_of_year": "doy dayofyear julianday",
    "hour": "hour hr",
    "minute": "minute min",
}
# Meteonorm's symbols, which are too short to trust in any other file
_METEONORM = {"y": "year", "m": "month", "dm": "day", "dy": "doy", "h": "hour", "ff": "windspeed", "p": "pressure"}
_OPEN_METEO = re.compile(r"\b(temperature_2m|shortwave_radiation)(_instant)?\b")
_OPEN_METEO_LIGHT = ("shortwave", "direct", "diffuse", "directnormal")
_FILLER = {"avg", "average", "mean", "irradiance", "irradiation", "radiation", "solar", "of", "the", "at", "calc"}
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]+")
_UNIT_ENDING = re.compile(
    r"[\s_,](k?wh?[/_ ]?m(?:\^?-?2|²)|(?:°|deg_?)?[cfk]|m[/_]?s|km[/_]?h|kmph|mph|%|pct|[hk]?pa|mbar)$"
)


def split_name(name: str) -> tuple[str, str]:
    """A column's name, reduced to compare it, and whatever says its unit."""
    name = name.lower().strip("# ")
    if pvgis := re.fullmatch(r"(g[bd]?)\(([hn])\)", name):
        return pvgis[1] + pvgis[2], ""
    unit = " ".join(_BRACKETS.findall(name))
    name = re.sub(r"(@|\bat\b).*|[\s_]\d+\s?m\b", "", _BRACKETS.sub("", name)).strip()
    name = re.sub(r"_avg$", "", name)
    if ending := _UNIT_ENDING.search(name):
        name, unit = name[: ending.start()], f"{unit} {ending[1]}"
    return "".join(word for word in re.findall(r"[a-z0-9]+", name) if word not in _FILLER), unit.strip()


def is_open_meteo(header: Sequence[str]) -> bool:
    return any(_OPEN_METEO.match(name.lower()) for name in header)


def is_meteonorm(header: Sequence[str]) -> bool:
    return any(split_name(name)[0] == "ggh" for name in header)


def _keys(header: Sequence[str]) -> list[str]:
    """The reduced names, as their provider means them."""
    keys = [split_name(name)[0] for name in header]
    if "ggh" in keys:
        return [_METEONORM.get(key, key) for key in keys]
    if is_open_meteo(header):
        # Means and instants have different suns, so only the fuller set is read
        if sum(f"{key}instant" in keys for key in _OPEN_METEO_LIGHT) > sum(key in keys for key in _OPEN_METEO_LIGHT):
            keys = ["" if key in _OPEN_METEO_LIGHT else key.removesuffix("instant") for key in keys]
        return ["bhi" if key == "direct" else key for key in keys]
    if {"globhor", "beamhor"} & set(keys) and keys[0] in ("data", "datum", "fecha"):  # PVsyst in other languages
        keys[0] = "date"
    return keys


def recognise(header: Sequence[str], chosen: Mapping[str, str | None]) -> tuple[dict[str, int], list[str]]:
    """The column of each quantity, and a note for each that had several. `chosen` are the user's own."""
    keys = _keys(header)
    plain = [" ".join(name.lower().split()) for name in header]
    picked = {
        q: plain.index(text)
        for q, name in chosen.items()
        if (text := " ".join((name or "\n").lower().split())) and text in plain
    }
    columns, notes = dict(picked), []
    for quantity, names in NAMES.items():
        if quantity not in chosen:
            for name in names.split():
                if found := [place for place, key in enumerate(keys) if key == name and place not in picked.values()]:
                    columns[quantity] = found[0]
                    if len(found) > 1:
                        notes.append(
                            f'{quantity} is read from "{header[found[0]]}" and not from "{header[found[1]]}". '
                            "To change that, set columns"
                        )
                    break
    return columns, notes


def check_chosen(
    header: Sequence[str], chosen: Mapping[str, str | None], columns: Mapping[str, int], where: str
) -> None:
    for quantity, name in chosen.items():
        if name is not None and quantity not in columns:
            raise InputError(f'{where}: there is no column "{name}" for {quantity}.{suggestion(name, header)}')
