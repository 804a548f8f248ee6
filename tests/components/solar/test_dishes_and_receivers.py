from math import cos, pi, radians

import numpy as np
import pytest

import plantsim
from plantsim.materials.fluids import fluid
from plantsim.physics import STEFAN_BOLTZMANN
from plantsim.physics.tables import CONDUCTIVITY, DENSITY
from plantsim.validation.bench import bench
from tests.helpers import days, example, problems, run_text

PLANT = """
components:
  dish: {type: dish, kind: scheffler, area: 16 m^2}
  receiver: {type: cavity_receiver, aperture_diameter: 0.3 m, outlet_temperature: 200 degC}
  load: {type: heat_load, rating: 100 kW, temperature: 150 degC}
connections: [dish -> receiver, receiver -> load -> receiver]
"""
CAVITY = {"aperture_diameter": "0.4 m", "outlet_temperature": "350 degC"}


def cavity(wind=0.0, **given):
    streams = {"fluid": ("therminol_vp1", 300, 5.0)}
    return bench("cavity_receiver", CAVITY | given, streams, powers_kw={"light": 10}, wind_speed=wind)


def totals(folder, name, hours=24, first_hour=2400, **changes):
    return run_text(folder, PLANT, hours, first_hour, **changes).summary["components"][name]


@pytest.mark.parametrize(("first_hour", "declination"), [(171 * 24, 23.44), (354 * 24, -23.44)])
def test_a_standing_scheffler_has_its_seasonal_aperture(tmp_path, first_hour, declination):
    dish = totals(tmp_path, "dish", 24, first_hour)
    cosine = 1 - dish["cosine_loss_kwh"] / (dish["sunlight_kwh"] - dish["stow_loss_kwh"])
    assert cosine == pytest.approx(cos(radians(43.23 + declination / 2)), abs=0.002)


@pytest.mark.parametrize("change", [{"dish__seasonal_interval": "10 day"}, {"dish__tracking_interval": "10 min"}])
def test_a_late_drive_spills_light(tmp_path, change):
    spilt = [totals(tmp_path, "dish", 240, 75 * 24, **given)["spillage_loss_kwh"] for given in ({}, change)]
    assert spilt[1] > 1.2 * spilt[0]


def test_three_dishes_give_three_times_one(tmp_path):
    one, three = (totals(tmp_path, "receiver", dish__count=count)["out_kwh"] for count in (1, 3))
    assert three == pytest.approx(3 * one, rel=1e-6)


def test_a_black_cavity_radiates_as_its_aperture():
    black = STEFAN_BOLTZMANN * pi * 0.2**2 * (573.15**4 - 298.15**4) / 1e3
    assert cavity(emissivity=1)["radiation_loss_kw"][0] == pytest.approx(black, rel=0.03)


def test_a_cavity_loses_less_as_it_looks_down_and_more_in_wind():
    level, slanting, down = (cavity(tilt=f"{tilt} deg")["convection_loss_kw"][0] for tilt in (0, 45, 90))
    assert slanting == pytest.approx(level * cos(pi / 4) ** 2.47, rel=0.01)
    assert down == pytest.approx(0, abs=1e-9)
    assert cavity(wind=8, tilt="90 deg")["convection_loss_kw"][0] > 0.5 * level


def test_a_tube_receiver_holds_its_outlet_within_its_loads():
    given = {"diameter": "16.9 m", "height": "20.5 m", "rating": "670 MW"}
    out = bench("tube_receiver", given, {"fluid": ("solar_salt", 290, None)}, powers_kw={"light": [1e5, 7.5e5, 2e6]})
    assert out["out_kw"] == pytest.approx([0, 675e3, 1.2 * 670e3], rel=0.01)
    assert out["outlet_c"][1:] == pytest.approx(574, abs=1)


def test_a_design_power_reaches_the_receiver():
    result = plantsim.simulate(example("salt_tower"), days(24, 171 * 24))
    noon = result.hourly.iloc[11]
    light = (noon["field.out_kw"] + noon["field.defocus_loss_kw"]) * 950 / noon["plant.dni_w_m2"]
    assert light == pytest.approx(748e3, rel=0.01)


def test_a_nanofluid_follows_the_mixture_rules():
    water, mixed = fluid("water"), fluid("water with 1 % of alumina")
    assert mixed.table[10, DENSITY] == pytest.approx(0.99 * water.table[10, DENSITY] + 39.7)
    assert mixed.table[10, CONDUCTIVITY] / water.table[10, CONDUCTIVITY] == pytest.approx(1.029, abs=0.001)  # 1 + 3 φ
    assert mixed.heat_capacity(300) < 0.98 * water.heat_capacity(300)


def test_a_coating_warns_above_its_limit_and_refuses_a_second_value(tmp_path):
    result = run_text(tmp_path, PLANT, 24, receiver__coating="black_paint")
    assert any("black_paint reached" in text and "above 200 °C" in text for text in result.summary["warnings"])
    text = problems(example, "dish_kitchen", receivers__absorptance="50 %")
    assert "coating and absorptance both give the surface" in text


def test_a_coated_plant_runs_again_from_its_record(tmp_path):
    first = plantsim.simulate(example("trough_steam", "zirconium"), days(24))
    first.save(tmp_path / "out")
    again = plantsim.simulate(plantsim.load_plant(tmp_path / "out" / "plant.yaml"), days(24))
    assert again.hourly.equals(first.hourly)


def test_thermoelectric_elements_give_less_than_carnot():
    hourly = plantsim.simulate(example("trough_steam", "thermoelectric"), days(72)).hourly
    sunny = hourly[hourly["field.out_kw"] > 10e3]
    share = sunny["field.thermoelectric_kw"] / sunny["field.out_kw"]
    assert np.all((share > 0.005) & (share < 0.2 * 80 / 600))  # ZT = 1 reaches 18 % of Carnot


def test_a_trough_never_passes_its_set_point_when_its_inlet_drops():
    assert (
        plantsim.simulate(example("trough_steam"), days(240, 2760), step="5 min").hourly["field.outlet_c"].max() < 391.5
    )
