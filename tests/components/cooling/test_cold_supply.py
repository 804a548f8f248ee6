"""Cold stores, the ammonia chiller, a demand that follows the weather, and sizes that are given against loads."""

import numpy as np
import pytest

from plantsim import load_plant
from plantsim.components.support.sizing import served_design
from plantsim.engine.network import Network
from plantsim.engine.site import Site
from plantsim.physics import ice
from plantsim.physics.cooling_demand import lagged
from plantsim.validation.bench import bench
from tests.helpers import assert_books_close, days, problems, run_text, write_plant

JULY = 4392
STORED = """
components:
  chiller: {type: electric_chiller, rating: 120 kW, outlet_temperature: -5 degC}
  store: {type: ice_store, hours: 10 h}
  offices: {type: cooling_load, rating: 50 kW, temperature: 8 degC, schedule: {start: 09:00, end: 17:00}}
connections: [store -> chiller.chilled -> store, store -> offices -> store]
controls: [{run: chiller, schedule: {start: 20:00, end: 08:00}}]
"""
VAM = """
components:
  burner: {type: burner, rating: 100 kW, outlet_temperature: 120 degC}
  vam: {type: ammonia_chiller, rating: 20 kW}
  tower: {type: condenser, rating: 80 kW, cooling: wet}
  store: {type: tank, volume: 2 m^3, initial_temperature: -8 degC}
  load: {type: cooling_load, rating: 12 kW, temperature: -4 degC}
connections:
  - burner -> vam.drive -> burner
  - vam.cooling -> tower -> vam.cooling
  - store -> vam.chilled -> store
  - store -> load -> store
output: load
"""
WATER = {"store": {"type": "tank", "volume": "90 m^3", "initial_temperature": "6 degC"}}


@pytest.mark.parametrize("changes", [{}, WATER | {"chiller__outlet_temperature": "5 degC"}], ids=["ice", "water"])
def test_a_store_carries_the_day_on_cold_from_the_night(tmp_path, changes):
    hourly = run_text(tmp_path, STORED, 72, JULY, **changes).hourly
    assert_books_close(hourly)
    assert hourly["offices.delivered_kw"].iloc[24:].sum() == pytest.approx(2 * 8 * 50, rel=2e-3)
    assert not (hourly["chiller.cold_kw"] * hourly["offices.delivered_kw"]).any()


def test_a_small_ice_store_gives_its_ice_and_little_more(tmp_path):
    """Its water may warm to 8.5 °C, where the load has tapered off."""
    hourly = run_text(tmp_path, STORED, 48, JULY, store__hours="4 h").hourly
    assert 190 < hourly["offices.delivered_kw"].iloc[24:].sum() < 200 * (1 + 8.5 * 4.2 / 333.6 / 0.8)


def test_the_ammonia_chiller_passes_through_its_rated_point():
    # The flows are those of its rated duties: 40 kW over 8.3 K, 60 kW over 5 K and 20 kW over 5.4 K
    streams = {"drive": ("water", 115, 1.14), "cooling": ("water", 30, 2.87), "chilled": ("glycol", -4.6, 1.025)}
    out = bench("ammonia_chiller", {"rating": "20 kW", "chilled_temperature": "-15 degC"}, streams)
    assert [out["cold_kw"][0], out["drive_kw"][0]] == pytest.approx([20, 40], rel=0.01)


def test_it_holds_a_load_below_freezing(tmp_path):
    hourly = run_text(tmp_path, VAM, 48, JULY).hourly
    assert_books_close(hourly)
    assert hourly["load.unmet_kw"].sum() < 0.005 * 48 * 12
    assert 0.35 < hourly["vam.cold_kw"].sum() / hourly["vam.drive_kw"].sum() < 0.55


def test_a_drive_too_cool_for_its_lift_is_refused(tmp_path):
    assert "It needs at least 97 °C" in problems(run_text, tmp_path, VAM, vam__rated_drive="80 degC")


def test_an_electric_chiller_makes_up_what_a_vam_leaves(tmp_path):
    backup = {"type": "electric_chiller", "rating": "90 kW", "outlet_temperature": "-9 degC"}
    lines = [line[4:] for line in VAM.splitlines() if line.startswith("  - ")] + ["store -> backup.chilled -> store"]
    small, large = (
        run_text(tmp_path, VAM, 48, JULY, backup=backup, connections=lines, load__rating=rating)
        for rating in ("8 kW", "35 kW")
    )
    assert small.summary["origin"]["fuel"] > 0.9
    assert large.hourly["load.unmet_kw"].sum() < 0.005 * 48 * 35
    share = large.hourly["backup.cold_kw"].sum() / large.hourly["load.delivered_kw"].sum()
    assert 0.2 < share < 0.8 and large.summary["origin"]["grid"] == pytest.approx(share, abs=0.02)


def test_demand_follows_the_air_and_the_sun(tmp_path):
    follows = {"lag": "0 h", "base": "20 %", "sun": "10 %"}
    hourly = run_text(tmp_path, STORED, 24, JULY, offices__weather=follows, offices__schedule=[{}]).hourly
    sky = days(24, JULY)
    expected = 50 * (0.2 + np.maximum(0.7 * (sky.temperature - 291.15) / 22 + 0.1 * sky.ghi / 1000, 0))
    assert (hourly["offices.delivered_kw"] + hourly["offices.unmet_kw"]).to_numpy() == pytest.approx(expected)


def test_a_lag_keeps_the_total_and_follows_the_exact_response_to_a_step():
    values = lagged(np.repeat([1.0, 0.0], 100), 2.0)
    assert values.sum() == pytest.approx(100)
    assert values[0] == pytest.approx(1 - 2 * (1 - np.exp(-0.5)))


FIELD = """
components:
  field: {type: trough_field, solar_multiple: 1, inlet_temperature: 100 degC, outlet_temperature: 150 degC}
  hub: {type: header}
  load: {type: heat_load, rating: 100 kW, temperature: 90 degC}
connections: [hub -> field -> hub, hub -> load -> hub]
"""
ON_HUB = ["hub -> field -> hub"]


def area(folder, **changes):
    return run_text(folder, FIELD, 24, **changes).hourly["field.sunlight_kw"].sum()


@pytest.mark.parametrize(
    ("changes", "kilowatts"),
    [
        ({"load__rating": None, "load__profile": "load.csv"}, 40),
        ({"load": {"type": "greenhouse", "area": "150 m^2"}, "port": "heating"}, 30),
        ({"load": {"type": "solar_still", "area": "360 m^2"}, "port": "preheat"}, 0.1 * 4.186 * 48),
    ],
    ids=["profile", "greenhouse", "still"],
)
def test_a_solar_multiple_is_of_the_loads_design_heat(tmp_path, changes, kilowatts):
    (tmp_path / "load.csv").write_text("demand_kw\n" + "10\n40\n" * 12)
    if port := changes.pop("port", None):
        changes |= {"connections": [*ON_HUB, f"hub -> load.{port} -> hub"]}
    assert area(tmp_path, **changes) / area(tmp_path) == pytest.approx(kilowatts / 100, rel=3e-3)


def test_a_chiller_counts_with_its_drive_heat(tmp_path):
    changes = {
        "vam": {"type": "ammonia_chiller", "rating": "20 kW", "cop": 0.4},
        "tower": {"type": "condenser", "rating": "80 kW"},
        "load": {"type": "cooling_load", "rating": "5 kW"},
        "output": "load",
    }
    lines = ["hub -> vam.drive -> hub", "vam.cooling -> tower -> vam.cooling", "vam.chilled -> load -> vam.chilled"]
    assert area(tmp_path, connections=ON_HUB + lines, **changes) / area(tmp_path) == pytest.approx(0.5)


@pytest.mark.parametrize(
    ("load", "low", "high"),
    [
        ({"type": "dryer", "batch": "360 kg"}, 43, 49),  # 1 m³/s of air, by 40 K
        ({"type": "furnace", "rating": "80 kW", "batch": {"mass": "500 kg", "temperature": "400 degC"}}, 79.9, 80.1),
        ({"type": "reformer", "feed": "16 kg/h"}, 70, 110),  # 1 kmol/h: 206 MJ to react, and 132 MJ to boil its water
    ],
    ids=lambda value: value["type"] if isinstance(value, dict) else "",
)
def test_hours_of_storage_are_of_a_process_design_heat(tmp_path, load, low, high):

    text = "components:\n  burner: {type: burner, rating: 1 MW, outlet_temperature: 850 degC}\n"
    text += "  fan: {type: pump, fluid: air}\nconnections: [burner -> load -> fan -> burner]"
    plant = load_plant(write_plant(tmp_path, text), overrides={"components.load": load})
    burner = Network(plant.layout, Site(days(24))).by_name["burner"]
    assert low < served_design(burner.passage("fluid"), "hours", "capacity").heat / 1e3 < high


def test_the_entropy_of_ice_takes_numpys_numbers():
    assert ice.entropy(np.float64(-5e5), 1e6) == pytest.approx(-5e5 / 273.15)  # half frozen, at 0 °C
