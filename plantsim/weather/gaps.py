"""Complete a series: derive a missing irradiance component, fill short gaps, refuse or record long ones."""

from dataclasses import dataclass, field
from datetime import timedelta

import numpy as np

from plantsim.errors import InputError
from plantsim.physics import FloatArray
from plantsim.weather.options import Options
from plantsim.weather.quality import Sky, rare_limits
from plantsim.weather.sun import standard_pressure
from plantsim.weather.timeline import DAY, Timeline
from plantsim.weather.values import IRRADIANCE
from plantsim.weather.weather import Gap, spans_of

ASSUMED_WIND = 2.0  # m/s
LOW_SUN = 0.05  # cosine of the zenith, under which dividing by it only magnifies errors
STRAIGHT = 6 * 3600  # s: longer gaps are filled from the days around them
# Columns that a plant may do without, and the series that each gives
OPTIONAL = {"wind_speed": "wind_speed", "relative_humidity": "humidity", "temp_dew": "humidity", "pressure": "pressure"}


@dataclass
class Completer:
    name: str
    timeline: Timeline
    sky: Sky
    options: Options
    notes: list[str]
    gaps: list[Gap] = field(default_factory=list)  # the long ones, in optional columns
    missing: dict[str, np.ndarray] = field(default_factory=dict)  # by irradiance, the daylight that was not measured

    def irradiance(self, columns: dict[str, FloatArray]) -> dict[str, FloatArray]:
        """DNI, GHI and DHI with no gaps."""
        given = {name: columns[name].copy() for name in IRRADIANCE if name in columns}
        self._drop_nines(given)
        self.missing = {name: np.isnan(values) & ~self.sky.dark for name, values in given.items()}
        if below := sum(int((values < -4).sum()) for values in given.values()):
            self.notes.append(f"{below:,} irradiances below -4 W/m² count as zero")
        given = {name: np.maximum(values, 0.0) for name, values in given.items()}
        if len(given) == 3:
            self._from_the_other_two(given)
        for name, values in given.items():
            values[np.isnan(values) & self.sky.dark] = 0.0
            shape = np.maximum(self.sky.cosine, 0.01) ** (0.4 if name == "dni" else 1.1)
            given[name] = np.where(np.isnan(values), self.filled(name, values / shape, ~self.sky.dark) * shape, values)
        return given if len(given) == 3 else self._missing_columns(given)

    def _drop_nines(self, given: dict[str, FloatArray]) -> None:
        """999 and 99.9 are codes in some files and irradiances in others: the rest of the row tells which."""
        limits = rare_limits(self.sky)
        nines = {name: np.isin(values, (999.0, 999.9)) for name, values in given.items()}
        flagged = np.sum([nines[name] | np.isnan(given[name]) for name in given], axis=0)
        misfit: np.ndarray | bool = False
        if len(given) == 3:
            misfit = np.abs(given["ghi"] - given["dhi"] - given["dni"] * self.sky.cosine) > 100
        for name, values in given.items():
            before, after = np.roll(values, 1), np.roll(values, -1)
            alone = (len(given) < 3) & (values - np.fmax(before, after) > 300)
            row_fails = (np.sum(list(nines.values()), axis=0) > 1) & (("dhi" in given and nines["dhi"]) | misfit)
            code = nines[name] & ((values > limits[name]) | misfit | alone | row_fails | (flagged == 3))
            code |= (values == 99.9) & self.sky.dark
            if code.any():  # the file does use the code, so a run of it is no coincidence
                code |= nines[name] & ((before == values) | (after == values))
            values[code] = np.nan

    def _closure(self, name: str, given: dict[str, FloatArray]) -> FloatArray:
        cosine = self.sky.cosine
        if name == "ghi":
            return given["dhi"] + given["dni"] * cosine
        if name == "dhi":
            return np.maximum(given["ghi"] - given["dni"] * cosine, 0.0)
        beam = np.maximum(given["ghi"] - given["dhi"], 0.0)
        return np.minimum(beam / np.maximum(cosine, LOW_SUN) * (cosine > 0), rare_limits(self.sky)["dni"])

    def _from_the_other_two(self, given: dict[str, FloatArray]) -> None:
        lone = np.sum([np.isnan(values) for values in given.values()], axis=0) == 1
        for name, values in given.items():
            if (rows := lone & np.isnan(values) & ~self.sky.dark).any():
                values[rows] = self._closure(name, given)[rows]
                self.notes.append(f"{self._count(name, rows)} derived from the other two components")

    def _missing_columns(self, given: dict[str, FloatArray]) -> dict[str, FloatArray]:
        if set(given) == {"ghi"} and self.options.dni_from_ghi:
            from pvlib.irradiance import disc

            zenith = np.degrees(np.arccos(self.sky.cosine))
            given["dni"] = np.nan_to_num(disc(given["ghi"], zenith, self.sky.day_of_year, pressure=None)["dni"])
            self.notes.append("DNI is estimated from GHI alone, by the DISC model. Its total may be 10 % off or more")
        elif set(given) == {"dni"}:
            given["dhi"] = 0.1 * self.sky.top * self.sky.cosine
            self.notes.append("it has DNI alone. DHI is assumed to be a tenth of the light above the atmosphere")
        elif len(given) < 2:
            hint = ' To estimate it from GHI, set "dni_from_ghi: true" (--dni-from-ghi).' if "ghi" in given else ""
            raise InputError(
                f"{self.name}: it has no DNI, and not both GHI and DHI to derive it from.{hint} "
                'A column with another name is set with "columns: {dni: NAME}".'
            )
        (missing,) = set(IRRADIANCE) - set(given)
        self.notes.append(f"it has no {missing.upper()}, which is derived from the other two components")
        return given | {missing: self._closure(missing, given)}

    def air(self, columns: dict[str, FloatArray], altitude: float) -> dict[str, FloatArray | None]:
        """Temperature, wind speed, pressure and humidity in SI."""
        if "temp_air" not in columns:
            raise InputError(
                f'{self.name}: it has no air temperature. A column with another name is set with "columns: '
                f'{{temp_air: NAME}}".'
            )
        celsius = self.filled("temp_air", columns["temp_air"])
        series: dict[str, FloatArray | None] = {"temperature": celsius + 273.15, "humidity": None}
        for name, default, note in (
            ("wind_speed", ASSUMED_WIND, f"it has no wind speed, so {ASSUMED_WIND:g} m/s is assumed"),
            ("pressure", standard_pressure(altitude), f"it has no pressure, so that of {altitude:g} m is assumed"),
        ):
            series[name] = self.filled(name, columns[name]) if name in columns else np.full(len(celsius), default)
            self.notes += [note] * (name not in columns)
        if "relative_humidity" in columns:
            percent = columns["relative_humidity"]
            if "temp_dew" in columns and (rows := np.isnan(percent) & ~np.isnan(columns["temp_dew"])).any():
                percent = np.where(rows, 100 * saturation_ratio(columns["temp_dew"], celsius), percent)
                self.notes.append(f"{self._count('relative_humidity', rows)} derived from the dew point")
            series["humidity"] = np.minimum(self.filled("relative_humidity", percent) / 100, 1.0)
        elif "temp_dew" in columns:
            # The two are rounded apart, so a saturated hour can show a dew point above its temperature
            dew = np.minimum(self.filled("temp_dew", columns["temp_dew"]), celsius)
            series["humidity"] = saturation_ratio(dew, celsius)
        return series

    def filled(self, name: str, values: FloatArray, counts: np.ndarray | None = None) -> FloatArray:
        """`counts` marks the intervals that matter: for irradiance, those with the sun up."""
        step, places = self.timeline.step, np.arange(len(values)) if counts is None else np.flatnonzero(counts)
        missing = np.isnan(values[places])
        if not missing.any():
            return values
        runs = np.flatnonzero(np.diff(missing, prepend=False, append=False)).reshape(-1, 2)
        lengths = (runs[:, 1] - runs[:, 0]) * step
        if (too_long := runs[(lengths > self.options.longest_gap) | missing.all()]).size:
            self._too_long(name, places[too_long[:, 0]], places[too_long[:, 1] - 1] + 1, bool(missing.all()))
        filled = values.copy()
        filled[places[missing]] = np.interp(places[missing], places[~missing], values[places[~missing]])
        per_day = DAY // step
        for first, end in runs[lengths > STRAIGHT]:
            for place in places[first:end]:
                same_time = values[place % per_day :: per_day]
                if (known := np.flatnonzero(~np.isnan(same_time))).size:
                    filled[place] = np.interp(place // per_day, known, same_time[known])
        self.notes.append(f"{self._count(name, np.isnan(values) & np.isin(np.arange(len(values)), places))} filled in")
        return filled

    def _too_long(self, name: str, firsts: np.ndarray, ends: np.ndarray, empty: bool) -> None:
        """Refuse the gaps of a column that every plant needs. Those of the others are left to the plant."""
        start, step = self.timeline.start, timedelta(seconds=self.timeline.step)
        gaps = [
            Gap(OPTIONAL.get(name, name), name, start + int(first) * step, start + int(end) * step)
            for first, end in zip(firsts, ends, strict=True)
        ]
        fault = f"{_label(name)} is missing {spans_of(gaps)}"
        if name not in OPTIONAL or empty:
            raise InputError(
                f"{self.name}: {fault}. Gaps of up to {self.options.longest_gap / 3600:g} h are filled. "
                "Mend the file, or raise longest_gap."
            )
        if name == "pressure":  # it strays a few per cent at most, so the days around serve any plant
            self.notes.append(fault)
        else:
            self.gaps += gaps
            self.notes.append(f"{fault}, so a plant that needs it cannot run on those hours")

    def _count(self, name: str, rows: np.ndarray) -> str:
        count, first = int(rows.sum()), self.timeline.when(int(np.argmax(rows)))
        if count == 1:
            return f"1 missing value of {_label(name)}, at {first}, is"
        return f"{count:,} missing values of {_label(name)}, the first at {first}, are"


def _label(name: str) -> str:
    return name.upper() if name in IRRADIANCE else name


def saturation_ratio(colder: FloatArray, warmer: FloatArray) -> FloatArray:
    """Of the vapour pressures at two temperatures in °C, -40 to 50. Alduchov and Eskridge (1996)."""
    return np.exp(17.625 * (colder / (colder + 243.04) - warmer / (warmer + 243.04)))
