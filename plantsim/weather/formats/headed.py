"""The formats that are a table under a header of their own: SAM, TMY3, PVGIS, PVsyst and the like."""

import re
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from plantsim.errors import InputError
from plantsim.textfiles import Row
from plantsim.weather.dates import COMMON_YEAR
from plantsim.weather.formats.table import find_header, read_table
from plantsim.weather.options import Options, degrees, zone_hours
from plantsim.weather.readings import Readings
from plantsim.weather.sheet import Sheet
from plantsim.weather.timeline import DAY

_NUMBER = r"([-+−]?\d+(?:[.,]\d+)?)"
_SITE_NAMES = {
    "latitude": ("latitude", "lat"),
    "longitude": ("longitude", "lon", "long", "lng"),
    "altitude": ("elevation", "altitude", "elev", "el", "site elevation"),
    "stamp_zone": ("time zone", "timezone", "time_zone", "tz"),
    "local_zone": ("local time zone",),
}


def read_headed(sheet: Sheet, options: Options) -> Readings:
    place = find_header(sheet, options)
    titles, header = sheet.head[:place], " ".join(sheet.head[place].cells).lower()
    joint = "," if sheet.delimiter == "," else " "
    text = "\n".join(joint.join(row.cells) for row in titles).lower()
    if re.search(r"^\W*(pvsyst|(meteo|tmy|weather data) (sub-?)?hourly data)", text, re.MULTILINE) or re.search(
        r"\b(globhor|beamhor)\b", header
    ):
        return _pvsyst(read_table(sheet, place, options, "PVsyst"), text)
    if "gb(n)" in header or "g(h)" in header:
        return _pvgis(read_table(sheet, place, options, "PVGIS CSV"), text)
    if "allsky_" in header:
        return _power(read_table(sheet, place, options, "NASA POWER"), text)
    if "solargis" in text or re.search(r"^#\s*time\s*-", text, re.MULTILINE):
        return _solargis(read_table(sheet, place, options, "Solargis", "dmy"), text)
    stations = [row for row in titles if len(row.cells) >= 7 and re.fullmatch(_NUMBER, row.cells[4])]
    if stations and "(hh:mm)" in header:
        return _tmy3(read_table(sheet, place, options, "TMY3", "mdy"), sheet, stations[0])
    readings = read_table(sheet, place, options, "table")
    if _site_from_rows(readings, sheet, titles):
        if readings.format == "table":
            readings.format = "NSRDB" if "nsrdb" in text else "SAM CSV"
    else:
        _site_from_text(readings, text)
        _zone_from_text(readings, text)
    return readings


def _zone_from_text(readings: Readings, text: str) -> None:
    if zone := re.search(r"time.?zone\W*?((?:utc|gmt)?\s*[-+]?\d+(?:[:.,]\d+)*|utc|gmt|ist)", text):
        readings.stamp_zone = _zone(readings, zone[1])


def _zone(readings: Readings, text: str) -> float:
    try:
        return zone_hours(text)
    except InputError as error:
        raise InputError(f"{readings.name}: {error}") from None


def _site_from_rows(readings: Readings, sheet: Sheet, titles: Sequence[Row]) -> bool:
    """A row of names above a row of values."""
    for names, values in pairwise(titles):
        keys = [name.lower() for name in names.cells]
        if any(key in keys for key in _SITE_NAMES["latitude"]) and any(key in keys for key in _SITE_NAMES["longitude"]):
            written = dict(zip(keys, values.cells, strict=False))
            for attribute, spellings in _SITE_NAMES.items():
                if text := next((written[key] for key in spellings if written.get(key, "-") not in ("", "-")), None):
                    is_zone = attribute.endswith("zone")
                    setattr(
                        readings,
                        attribute,
                        _zone(readings, text) if is_zone else sheet.number(values, text, spellings[0]),
                    )
            if offset := written.get("utc_offset_seconds"):  # Open-Meteo keeps one offset, which may be summer's
                readings.local_zone, readings.zone_is_certain = readings.stamp_zone, True
                readings.stamp_zone = _zone(readings, f"{sheet.number(values, offset, 'utc_offset_seconds') / 3600:g}")
            return True
    return False


def _site_from_text(readings: Readings, text: str) -> None:
    """Lines such as "#Latitude: 26.25" or "Longitude (decimal degrees): 73.04 E"."""
    for attribute, label, sides in (("latitude", "lat(?:itude)?", "NS"), ("longitude", "lon(?:gitude)?", "EW")):
        if found := re.search(rf"\b{label}\b(?:\s*\([^)]*\))?[\s:=,;]*{_NUMBER}\s*°?\s*([{sides.lower()}]\b)?", text):
            try:
                setattr(readings, attribute, degrees(found[1].replace(",", ".") + (found[2] or ""), 360, sides))
            except InputError as error:
                raise InputError(f"{readings.name}: {attribute}: {error}") from None
    if found := re.search(rf"(?:elevation|altitude)(?:\s*\(m\))?(?:.*=)?[\s:=,;]*{_NUMBER}", text):
        readings.altitude = _float(found[1])


def _float(text: str) -> float:
    return float(text.replace(",", ".").replace("−", "-"))


def pvgis_delay(text: str) -> float | None:
    """Seconds from the stamp to the satellite's picture."""
    found = re.search(rf"time offset \(h\)[\s:,;]*{_NUMBER}", text)
    return _float(found[1]) * 3600 if found else None


def _pvgis(readings: Readings, text: str) -> Readings:
    _site_from_text(readings, text)
    readings.stamp_zone, readings.sun_delay = 0.0, pvgis_delay(text) or 0.0
    return readings


def _power(readings: Readings, text: str) -> Readings:
    """Hours are named by their start, in UTC or in the zone that the longitude gives."""
    _site_from_text(readings, text)
    readings.meaning, readings.zone_is_certain = "start", True
    for quantity, name in (("dni", "dni"), ("ghi", "dwn"), ("dhi", "diff")):
        if found := re.search(rf"allsky_sfc_sw_{name}\b.*\((.*)\)", text):
            readings.units[quantity] = found[1]
    if re.search(r"\bin utc\b", text):
        readings.stamp_zone = 0.0
    elif readings.longitude is not None:
        readings.stamp_zone = float(round(readings.longitude / 15))
        readings.local_zone = (
            None if not 68 <= readings.longitude <= 97.5 else 5.5 if 6 <= (readings.latitude or 0) <= 36 else None
        )
    return readings


def _pvsyst(readings: Readings, text: str) -> Readings:
    """The hourly export and the standard format name an interval by its start, or with minutes by its middle."""
    _site_from_text(readings, text)
    _zone_from_text(readings, text)
    if reference := re.search(r"#\s*time reference\W*utc?\s*([-+]\s*\d+(?:[:.]\d+)?)?", text):
        readings.local_zone, readings.zone_is_certain = readings.stamp_zone, True
        readings.stamp_zone = _zone(readings, (reference[1] or "0").replace(" ", ""))
    stamps = readings.stamps
    if (year := re.search(r"#\s*year\W*(\d{4})", text)) and np.all(stamps.year == COMMON_YEAR):
        stamps = stamps._replace(year=np.full_like(stamps.year, int(year[1])))
    counted_from_one = stamps.second.max() >= DAY
    if np.any(stamps.second % 3600 == 0):
        readings.meaning = "end" if counted_from_one else "start"
    elif counted_from_one:
        stamps = stamps._replace(second=stamps.second - 3600)
    readings.stamps = stamps
    for label, value in re.findall(rf"#\s*((?:hour|time) shift)[\s:,;]*{_NUMBER}", text):
        if _float(value):
            readings.notes.append(f"its {label} of {value} is not applied. If the sun is off, set time_shift")
    return readings


def _solargis(readings: Readings, text: str) -> Readings:
    _site_from_text(readings, text)
    readings.missing_code = -9.0
    about_time = re.search(r"^#\s*time\s*-.*", text, re.MULTILINE)
    comment = about_time[0] if about_time else text
    if zone := re.search(r"(?:utc|gmt)(?:\s*[-+]\s*\d+(?:[:.]\d+)?)?", comment):
        readings.stamp_zone = _zone(readings, zone[0].replace(" ", ""))
    if edge := re.search(r"(start|beginning|end) of the", comment):
        readings.meaning = "end" if edge[1] == "end" else "start"
    for quantity, name in (("dni", "dni"), ("ghi", "ghi"), ("dhi", "dif")):
        if found := re.search(rf"^#\s*{name}\s*-.*?\[(.*?)\]", text, re.MULTILINE):
            readings.units[quantity] = found[1]
    return readings


def _tmy3(readings: Readings, sheet: Sheet, site: Row) -> Readings:
    labels = ("time zone", "latitude", "longitude", "elevation")
    numbers = (sheet.number(site, text, label) for text, label in zip(site.cells[3:7], labels, strict=True))
    zone, readings.latitude, readings.longitude, readings.altitude = numbers
    readings.stamp_zone, readings.meaning = _zone(readings, str(zone)), "end"
    return readings
