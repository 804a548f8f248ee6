"""Daggett's known days in each provider's layout and on its clock must come back as they were."""

import json

import numpy as np
import pandas as pd
import pytest

import plantsim
from tests.helpers import ROOT, daggett, example, problems, write_plant
from tests.weather import samples
from tests.weather.samples import SITE, assert_same, frame, logger, rows

CASES = ROOT / "tests" / "cases" / "inputs"
METEO_SITE = "latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation\n"
METEO_SITE += "34.85,-116.78,561,-25200,America/Los_Angeles,PDT\n\n"
PVSYST_SITE = "#Meteo hourly data\n#Site;Daggett\n#Data Source;Solargis\n#Time step;Hour\n#Latitude;34.85\n"
PVSYST_SITE += "#Longitude;-116.78\n#Altitude;561\n#Time Zone;-8\n"
PVSYST_NAMES = "Year;Month;Day;Hour;Minute;GHI;DHI;DNI;Tamb;WindVel\n;;;;;W/m2;W/m2;W/m2;deg.C;m/sec\n"
PVSYST_VALUES = ";{r.ghi};{r.dhi};{r.dni};{r.temp};{r.wind}"
BOILER = """components:
  heater: {type: electric_heater, rating: 100 kW, outlet_temperature: 80 degC}
  load: {type: heat_load, rating: 10 kW, temperature: 70 degC, fluid: water}
connections: [heater -> load -> heater]
"""


def warned(weather, text):
    return any(text in warning for warning in weather.warnings)


def open_meteo(suffix="", hours=2.0, unit="km/h", factor=3.6):
    """On summer time, an hour ahead of the site's standard time."""
    light = ("direct_normal_irradiance", "shortwave_radiation", "diffuse_radiation")
    names = f"time,{','.join(f'{name}{suffix} (W/m²)' for name in light)},temperature_2m (°C),wind_speed_10m ({unit})"
    data = frame().assign(wind=lambda data: data["wind"] * factor)
    return METEO_SITE + logger("{t:%Y-%m-%dT%H:%M}", data, names, hours)


def times(hours):
    return list((frame().index + pd.Timedelta(hours=hours)).strftime("%Y-%m-%dT%H:%M:%SZ"))


def as_json(*names):
    return {name: values.tolist() for name, (_, values) in zip(names, frame().items(), strict=True)}


def open_meteo_json():
    series = as_json(
        "direct_normal_irradiance", "shortwave_radiation", "diffuse_radiation", "wind_speed_10m", "temperature_2m"
    )
    hourly = {"time": [time[:16] for time in times(9)], **series}
    units = dict(zip(hourly, ("iso8601", "W/m²", "W/m²", "W/m²", "m/s", "°C"), strict=True))
    site = {"latitude": 34.85, "longitude": -116.78, "utc_offset_seconds": 0, "timezone": "GMT"}
    return json.dumps(site | {"hourly_units": units, "hourly": hourly})


def meteonorm_json():
    light = (f"{name}_irradiance" for name in ("direct_normal", "global_horizontal", "diffuse_horizontal"))
    values = as_json(*light, "wind_speed", "temperature")
    meta = {"lat": 34.85, "lon": -116.78}
    return json.dumps({"meta": meta, "start_times": times(8), "end_times": times(9), "values": values})


def solcast_json():
    data = pd.DataFrame(as_json("dni", "ghi", "dhi", "wind_speed_10m", "air_temp"))
    return json.dumps({"estimated_actuals": data.assign(period_end=times(9), period="PT60M")[::-1].to_dict("records")})


def pvsyst_export():
    titles = "PVSYST 7.4.8\n;File;File date;Description\nProject;Daggett.PRJ;28/12/23 15h52;Daggett\n\n"
    names = "date;GlobHor;DiffHor;BeamHor;T_Amb;WindVel;E_Grid\n;W/m²;W/m²;W/m²;°C;m/s;kW\n\n"
    data = frame().assign(beam=lambda data: data["ghi"] - data["dhi"])
    return titles + names + rows("{t:%d/%m/%y %H:%M};{r.ghi};{r.dhi};{r.beam};{r.temp};{r.wind};1.5", data)


def pvsyst_standard(clock="{t.hour};0", hours=0, tags=""):
    return PVSYST_SITE + tags + PVSYST_NAMES + rows("{t.year};{t.month};{t.day};" + clock + PVSYST_VALUES, hours=hours)


FILES = {
    "Open-Meteo": open_meteo,
    "Open-Meteo, instants": lambda: open_meteo("_instant", 1.5),
    "Open-Meteo, miles": lambda: open_meteo(unit="mp/h", factor=1 / 0.44704),
    "Open-Meteo, JSON": open_meteo_json,
    "Meteonorm, JSON": meteonorm_json,
    "Meteonorm": lambda: (
        "Latitude: 34.85\nLongitude: -116.78\nTime zone: -8\n"
        + logger("{t.month},{t.day},{t.day_of_year},{end}", header="m,dm,dy,h,G_Bn,G_Gh,G_Dh,Ta,FF")
    ),
    "PVsyst": pvsyst_standard,
    "PVsyst, half past": lambda: pvsyst_standard("{t.hour};30"),
    "PVsyst, hours from 1": lambda: pvsyst_standard("{end};30"),
    "PVsyst, universal time": lambda: pvsyst_standard(hours=8, tags="#Time reference;UT\n"),
}


@pytest.mark.parametrize("name", FILES)
def test_a_providers_file_needs_no_settings(read, name):
    weather = read(FILES[name]())
    assert_same(weather)
    assert weather.description["format"] == name.split(",")[0]


def test_solcast_is_stamped_at_the_end_in_utc_and_newest_first(read):
    assert_same(read(solcast_json(), **SITE))
    data = frame().iloc[np.repeat(np.arange(72), 2)].set_axis(pd.date_range("2002-04-11", periods=144, freq="30min"))
    body = rows("{r.temp},{r.dni},{r.ghi},{r.dhi},{t:%Y-%m-%dT%H:%M:%S}.0000000Z,PT30M", data[::-1], 8.5)
    weather = read("air_temp,dni,ghi,dhi,period_end,period\n" + body, **SITE)
    assert (weather.start, weather.step) == (daggett().part(2400, 72).start, 1800)
    assert weather.dni == pytest.approx(data["dni"].to_numpy())


def test_the_sites_zone_does_not_move_nasa_powers_solar_time(read):
    weather = read(samples.power(), timezone=-7)
    assert weather.start == daggett().part(2400, 72).start
    assert weather.start.hour == 1


def test_pvsysts_export_has_its_beam_on_the_horizontal(read):
    weather = read(pvsyst_export(), "cp1252", **SITE)
    assert weather.start == daggett().part(2400, 72).start
    assert weather.dni.sum() == pytest.approx(frame()["dni"].sum(), rel=0.02)
    assert warned(weather, "converted to DNI")


@pytest.mark.parametrize("settings", [{}, {"stamps": "end"}, {"columns": {"ghi": None}}])
def test_open_meteos_direct_radiation(settings):
    """The file was made from a clear sky with these totals."""
    about = plantsim.read_weather(CASES / "horizontal_direct.csv", **settings).description
    assert (about["dni_kwh_m2"], about["ghi_kwh_m2"]) == pytest.approx((80.1, 60.6), rel=0.01)


@pytest.mark.parametrize(
    ("change", "beam", "note"),
    [
        (lambda data: data.assign(dni=data["ghi"] - data["dhi"]), "DNI", "equals GHI less DHI"),
        (lambda data: data, "BeamHorizontal", "is read as DNI"),
        (lambda data: data.assign(dni=data["dhi"], dhi=data["dni"]), "DNI", "DNI from that named as DHI"),
        (lambda data: data.assign(ghi=data["dhi"], dhi=data["ghi"]), "DNI", "GHI from that named as DHI"),
    ],
)
def test_closure_overrules_a_name(read, change, beam, note):
    weather = read(logger(data=change(frame()), header=f"Time,{beam},GHI,DHI,Temperature,Wind"), **SITE)
    assert weather.dni.sum() == pytest.approx(frame()["dni"].sum(), rel=0.02)
    assert warned(weather, note)


def test_the_offset_comes_from_measured_columns():
    """Hourly means stamped at their start are 30 minutes late."""
    weather = plantsim.read_weather(CASES / "ghi_only.csv", latitude=26, longitude=73, timezone=5.5, dni_from_ghi=True)
    assert weather.description["time_offset_minutes"] == pytest.approx(30, abs=2)


def test_derived_rows_do_not_hide_an_offset(read):
    data = frame()
    data.iloc[24:, 0] = np.nan
    assert read(samples.nsrdb(data, hours=0)).description["time_offset_minutes"] == pytest.approx(30, abs=3)


def with_gap(read, column):
    data = frame().assign(rh=40.0, pressure=950.0)
    data.loc["2002-04-12", column] = np.nan
    body = rows("{t},{r.dni},{r.ghi},{r.dhi},{r.temp},{r.wind},{r.rh},{r.pressure}", data, 0.5)
    return read("Time,DNI,GHI,DHI,Temperature,Wind,RH,Pressure\n" + body, **SITE)


@pytest.mark.parametrize("column", ["wind", "rh", "pressure"])
def test_a_gap_that_the_plant_does_not_read(read, tmp_path, column):
    result = plantsim.simulate(plantsim.load_plant(write_plant(tmp_path, BOILER)), with_gap(read, column))
    assert result.summary["output"]["energy_kwh"] == pytest.approx(10 * 72, rel=1e-3)


def test_a_gap_stops_the_component_that_reads_it(read):
    plant, weather = example("solar_furnace"), with_gap(read, "wind")
    message = problems(plantsim.simulate, plant, weather)
    assert (
        "field: it needs wind_speed, which in site.dat is missing from 2002-04-12 00:00 to 2002-04-13 00:00" in message
    )
    assert plantsim.simulate(plant, weather.part(48, 24)).summary["hours"] == 24
    heats = [plantsim.simulate(plant, with_gap(read, name)).summary["solar_heat_kwh"] for name in ("rh", "pressure")]
    assert heats[0] == pytest.approx(heats[1])


def test_a_gap_in_humidity_stops_a_dryer(read):
    assert "dryer: it needs relative_humidity" in problems(
        plantsim.simulate, example("crop_dryer"), with_gap(read, "rh")
    )
