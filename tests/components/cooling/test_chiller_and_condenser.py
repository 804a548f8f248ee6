import itertools

import numpy as np
import psychrolib
import pytest

from plantsim.physics import psychrometrics as air
from plantsim.physics.absorption import MACHINES, duties, reversible_cop
from plantsim.physics.exchangers import plate_fin_coil
from plantsim.validation.bench import bench

psychrolib.SetUnitSystem(psychrolib.SI)
TOWER = {"rating": "100 kW"}
WATER = {"water": ("water", 45, 100 / 5 / 4.18)}


def chiller(hot, seconds=None):
    streams = {"drive": ("water", hot, 0.73), "chilled": ("water", 14, 0.78), "cooling": ("water", 30, 2.05)}
    return bench("absorption_chiller", {"preset": "voltas_5tr"}, streams, seconds=seconds)


@pytest.mark.parametrize("name", MACHINES)
def test_no_machine_passes_the_reversible_cop(name):
    for inlets in itertools.product((305.0, 320.0, 360.0, 430.0), (290.0, 303.0, 318.0), (278.0, 288.0)):
        cold, heat = duties(MACHINES[name], 1e3, inlets, (1e9, 1e9, 1e9), 1e9)
        assert 0 <= cold <= heat * max(reversible_cop(*inlets), 0) + 1e-9


def test_it_cuts_out_and_warms_up():
    assert chiller([70, 85])["cold_kw"].tolist() == [0, pytest.approx(14.5, abs=1)]
    cold = chiller(85, seconds=[300] * 6)["cold_kw"]
    assert (cold[:3] == 0).all()
    assert cold[-1] == pytest.approx(chiller(85)["cold_kw"][0])


def test_the_wet_bulb_agrees_with_psychrolib():
    for celsius, relative, pressure in itertools.product((8, 30, 48), (0.3, 0.6, 1.0), (80e3, 101325)):
        ratio = air.humidity_ratio(celsius + 273.15, relative, float(pressure))
        assert ratio == pytest.approx(psychrolib.GetHumRatioFromRelHum(celsius, relative, pressure), rel=1e-6)
        wet = air.wet_bulb(np.array([celsius + 273.15]), np.array([ratio]), np.array([float(pressure)]))[0] - 273.15
        assert wet == pytest.approx(psychrolib.GetTWetBulbFromRelHum(celsius, relative, pressure), abs=0.01)


def test_a_dry_coil_rejects_its_rating_at_its_design_difference():
    assert bench("condenser", TOWER, WATER, ambient_c=29)["rejected_loss_kw"][0] == pytest.approx(100, rel=0.01)


def test_spray_stops_at_the_wet_bulb_and_its_water_is_the_moisture_added():
    hybrid = TOWER | {"cooling": "hybrid", "spray_effectiveness": 1, "earth_effectiveness": 0}
    out = bench("condenser", hybrid, WATER, ambient_c=[42, 30], humidity=0.2, seconds=[3600, 3600])
    wet = psychrolib.GetTWetBulbFromRelHum(42, 0.2, 101325)
    assert out["air_c"] == pytest.approx([wet, 30], abs=0.01)
    added = psychrolib.GetSatHumRatio(wet, 101325) - psychrolib.GetHumRatioFromRelHum(42, 0.2, 101325)
    air_flow = 100e3 / 13 / 1006 * out["fans_running_pct"][0] / 100 * out["fan_speed_pct"][0] / 100
    assert out["water_m3"] == pytest.approx([air_flow * added * 3.6, 0], rel=1e-3)


def test_a_tower_cools_below_the_air_and_evaporates_about_its_heat():
    streams = {"water": ("water", 35, 100 / 5 / 4.18)}
    out = bench("condenser", TOWER | {"cooling": "wet"}, streams, ambient_c=35, humidity=0.3, seconds=[3600] * 2)
    assert psychrolib.GetTWetBulbFromRelHum(35, 0.3, 101325) < out["outlet_c"][0] < 30
    # With air and water equally warm, all of the heat is latent; a quarter of the water is blowdown
    assert out["water_m3"][0] * 0.75 == pytest.approx(out["rejected_loss_kw"][0] * 3.6 / 2565, rel=0.02)


def test_a_coil_from_its_geometry_has_a_textbook_film_and_pressure_drop():
    """Plate-fin coils at 2.5 m/s have 30 to 60 W/m²K on their 60 m² of fins, and 10 to 30 Pa a row."""
    side = plate_fin_coil(1.0, 2.5, 3, 0.0125, 0.03175, 0.0026, 0.00015, 5000)
    assert 30 < side.conductance / 58 < 60
    assert 30 < side.pressure_drop < 90
