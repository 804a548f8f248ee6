import pytest
from ht import effectiveness_from_NTU, effectiveness_NTU_method

from plantsim.physics.exchangers import effectiveness
from plantsim.validation.bench import bench
from tests.helpers import assert_books_close, problems, run_text

SOLAR = """
components:
  panels: {type: collector, area: 20 m^2, optical_efficiency: 75 %, a1: 3.5 W/m2K, fluid: glycol}
  exchanger: {type: heat_exchanger, conductance: 3 kW/K}
  tank: {type: tank, volume: 1000 L}
  valve: {type: mixing_valve, outlet_temperature: 45 degC}
  taps: {type: hot_water_load, draw: 800 L/day, temperature: 45 degC, mains_temperature: 15 degC}
connections:
  - panels -> exchanger.primary -> panels
  - tank -> exchanger.secondary -> tank
  - tank -> valve -> taps -> tank
"""
BEHIND = """
components:
  store: {type: tank, volume: 20 m^3, initial_temperature: 90 degC}
  exchanger: {type: heat_exchanger, conductance: 3 kW/K}
  load: {type: heat_load, rating: 10 kW, temperature: 60 degC, return_temperature: 40 degC, fluid: glycol}
connections: [store -> exchanger.primary -> store, exchanger.secondary -> load -> exchanger.secondary]
"""


@pytest.mark.parametrize(
    ("ours", "theirs"), [("counterflow",) * 2, ("parallel",) * 2, ("crossflow", "crossflow approximate")]
)
@pytest.mark.parametrize("ratio", [0.01, 0.5, 1.0])
def test_effectiveness_agrees_with_ht(ours, theirs, ratio):
    assert effectiveness(1.7, ratio, ours) == pytest.approx(effectiveness_from_NTU(1.7, ratio, theirs))


def test_air_heats_water_as_ht_says_until_the_bypass_opens():
    streams = {"primary": ("air", 120, 0.5), "secondary": ("water", 20, 0.2)}
    theirs = effectiveness_NTU_method(0.5, 0.2, 1009, 4190, "counterflow", Thi=120, Tci=20, UA=600)
    assert bench("heat_exchanger", {"conductance": "600 W/K"}, streams)["duty_kw"][0] == pytest.approx(
        theirs["Q"] / 1e3, rel=2e-3
    )
    limited = bench("heat_exchanger", {"conductance": "600 W/K", "outlet_limit": "40 degC"}, streams)
    assert limited["secondary_outlet_c"][0] == pytest.approx(40)


def test_a_glycol_loop_charges_a_tank_and_the_valve_tempers_it(tmp_path):
    result = run_text(tmp_path, SOLAR, first_hour=4000)
    hourly = result.hourly.iloc[48:]
    assert_books_close(result.hourly)
    assert hourly["taps.out_kw"].sum() == pytest.approx(5 * 0.8 * 990 * 4179 * 30 / 3.6e6, rel=0.01)
    hot = (hourly["tank.top_c"] > 60) & (hourly["taps.flow_kg_s"] > 0)
    assert hourly["valve.outlet_c"][hot].mean() == pytest.approx(45, abs=1.5)
    assert (hourly["tank.flow_kg_s"] < 0.8 * hourly["taps.flow_kg_s"])[hot].all()
    origin = result.summary["origin"]  # the tank starts warmer than the mains, and so does the air
    assert origin["sun"] + origin["first_fill"] + origin["surroundings"] == pytest.approx(1)
    assert origin["sun"] > 0.95


def test_demand_passes_upstream_through_an_exchanger(tmp_path):
    hourly = run_text(tmp_path, BEHIND, hours=24).hourly
    assert hourly["load.out_kw"].to_numpy()[1:] == pytest.approx(10, rel=0.01)


def test_a_store_charges_another_through_an_exchanger_until_they_meet(tmp_path):
    connections = [
        "store -> exchanger.primary -> store",
        "small -> exchanger.secondary -> small",
        "small -> load -> small",
    ]
    changes = {
        "small": {"type": "tank", "volume": "1 m^3"},
        "load__schedule": {"months": 1},
        "connections": connections,
    }
    assert 85 < run_text(tmp_path, BEHIND, hours=24, **changes).hourly["small.top_c"].iloc[-1] < 90


def test_a_named_pump_fixes_the_flow_and_the_efficiency(tmp_path):
    pump = {"type": "pump", "flow": "1 kg/s", "efficiency": "50 %", "pressure_drop": "100 kPa"}
    changes = {"exchanger": None, "load__fluid": None, "pump": pump, "connections": ["store -> pump -> load -> store"]}
    first = run_text(tmp_path, BEHIND, hours=1, **changes).hourly.iloc[0]
    assert (first["load.flow_kg_s"], first["load.out_kw"]) == pytest.approx((1, 10))
    assert first["pump.electricity_kw"] == pytest.approx(100 / 966 / 0.5, rel=1e-3)


def test_a_heater_cannot_share_a_loop_with_a_cooling_load(tmp_path):
    changes = {"cool": {"type": "cooling_load", "rating": "1 kW"}, "exchanger": None, "load__fluid": None}
    text = problems(
        run_text, tmp_path, BEHIND, connections=["store -> load -> store", "store -> cool -> store"], **changes
    )
    assert "load works with heat, but its loop carries cold" in text
