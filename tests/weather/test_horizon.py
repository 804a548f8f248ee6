from dataclasses import replace

import numpy as np
import pytest

import plantsim
from plantsim.components.solar.plane import PlaneParameters, light_on
from plantsim.weather.horizon import AZIMUTHS, behind_horizon, elevation_at, profile_of, sky_view
from plantsim.weather.sun import Site, sun_at
from tests.helpers import ROOT, assert_books_close, daggett, days, problems, run_text

RING = ((0.0, 20.0),)
WALL = {"distance": "10 m", "height": "10 m", "from_azimuth": "90 deg", "to_azimuth": "270 deg"}
PVGIS = """Latitude (deg.): 45.000
Longitude (deg.): 8.000

A\t\tH_hor\t\tA_sun(w)\t\tH_sun(w)\t\tA_sun(s)\t\tH_sun(s)
-180.0\t\t9.9\t\t-180.0\t\t0.0\t\t-180.0\t\t0.0
-90.0\t\t2.0\t\t-100.0\t\t0.0\t\t-107.0\t\t16.3
0.0\t\t30.0\t\t0.0\t\t21.6\t\t0.0\t\t68.4

A: Azimuth (0 = S, 90 = W, -90 = E) (degree)
H_hor: Horizon height (degree)

PVGIS (c) European Union, 2001-2024
"""


@pytest.mark.parametrize(
    "text",
    [
        PVGIS,
        PVGIS.replace("\t\t", ","),
        "0,9.9\n90,2\n180,30\n",
        "0 9.9\n90 2\n180 30\n",
        "Elevation (deg);Azimuth (deg)\n9,9;0\n2;90\n30;180\n",
    ],
)
def test_files_give_azimuths_from_north(tmp_path, text):
    (tmp_path / "h.csv").write_text(text)
    assert profile_of(tmp_path / "h.csv") == ((0, 9.9), (90, 2), (180, 30))


@pytest.mark.parametrize(
    ("text", "fault"),
    [("0,5\n90,x\n", "h.csv:2: expected"), ("-90,5\n", "from north"), ("5,180\n", "elevation"), ("a\n", "no rows")],
)
def test_a_faulty_file_is_refused(tmp_path, text, fault):
    (tmp_path / "h.csv").write_text(text)
    assert fault in problems(profile_of, tmp_path / "h.csv")


def test_a_profile_closes_through_north():
    assert np.degrees(elevation_at(((10, 0), (350, 20)), np.zeros(1))) == pytest.approx(10)


def test_view_factors_are_the_exact_ones():
    assert sky_view(0 * AZIMUTHS, 0.7, 2.0) == pytest.approx((1 + np.cos(0.7)) / 2, rel=1e-4)
    assert sky_view(elevation_at(RING, AZIMUTHS)) == pytest.approx(np.cos(np.radians(20)) ** 2)


def test_an_hour_loses_the_part_in_which_the_sun_is_hidden():
    free = days(24)
    minutes = free.start.timestamp() + free.sun_shift + 30 + 60 * np.arange(1440)
    height = 90 - np.degrees(sun_at(Site(free.latitude, free.longitude, free.altitude), minutes).zenith)
    clear = (height > 20).reshape(24, 60).mean(axis=1)
    assert ((clear > 0.1) & (clear < 0.9)).any()
    assert behind_horizon(free, RING).dni == pytest.approx(free.dni * clear, abs=30)


def test_the_setting_takes_a_list_or_a_file(tmp_path):
    (tmp_path / "h.csv").write_text("0,20\n")
    listed, filed = (
        plantsim.read_weather(ROOT / "weather" / "daggett_tmy.csv", horizon=horizon)
        for horizon in ([["0 deg", 20]], tmp_path / "h.csv")
    )
    assert listed.dni.sum() == filed.dni.sum() < 0.9 * daggett().dni.sum()
    assert listed.description["dni_kwh_m2"] == pytest.approx(listed.dni.sum() / 1e3)
    assert "point 1" in problems(plantsim.read_weather, "none.csv", horizon=[5, 10])


def test_the_sites_horizon_and_the_planes_agree_and_count_once():
    free, plane = days(48, 8500), {"tilt": "60 deg", "albedo": 0}
    own = light_on(PlaneParameters(**plane, horizon=RING), free)
    site, both = (light_on(PlaneParameters(**plane, horizon=h), behind_horizon(free, RING)) for h in (None, RING))
    assert own.total == pytest.approx(light_on(PlaneParameters(**plane), free).total)
    assert site.total.sum() == pytest.approx((own.beam + own.diffuse).sum(), rel=0.02)
    assert both.shaded == pytest.approx(0, abs=1e-9)


def test_a_long_wall_shades_measured_light_as_geometry_says():
    weather = replace(days(24, 8496), gti=np.full(24, 900.0), bti=np.full(24, 800.0))
    level = {"tilt": "0 deg", "sky": "isotropic"}
    near = light_on(PlaneParameters(**level, obstacles=[WALL]), weather)
    assert (near.beam[12], near.total[12]) == pytest.approx((0, 900))
    assert near.diffuse[12] == pytest.approx(100 * (1 + np.cos(np.pi / 4)) / 2, rel=1e-3)
    # The noon sun is 31.7° high, so the shadow is 16.2 m long and covers 6.2 m of the field's 20
    deep = light_on(PlaneParameters(**level, obstacles=[WALL | {"field_depth": "20 m"}]), weather)
    assert deep.beam[12] == pytest.approx(800 * (1 - 6.2 / 20), rel=0.03)


def test_shade_is_booked_as_a_loss(tmp_path):
    (tmp_path / "h.csv").write_text("0,20\n")
    text = "components: {roof: {type: pv, rating: 10 kW}}"
    free = run_text(tmp_path, text, 48, 8496).hourly
    for change in ({"roof__horizon": "h.csv"}, {"roof__horizon": [[0, 20]]}, {"roof__obstacles": [WALL]}):
        hourly = run_text(tmp_path, text, 48, 8496, **change).hourly
        assert_books_close(hourly)
        assert hourly["roof.sunlight_kw"].sum() == pytest.approx(free["roof.sunlight_kw"].sum())
        assert hourly["roof.shading_loss_kw"].sum() > 0.1 * hourly["roof.sunlight_kw"].sum()
    assert "at most 180" in problems(run_text, tmp_path, text, roof__obstacles=[WALL | {"to_azimuth": "80 deg"}])
