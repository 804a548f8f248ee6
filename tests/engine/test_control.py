"""Expected values follow from the control rules by hand."""

import pytest

import plantsim
from tests.helpers import days, example, run_text

TWO_LOADS = """
components:
  hub: {type: header, fluid: air}
  heater: {type: electric_heater, rating: 15 kW, outlet_temperature: 300 degC, efficiency: 100 %}
  first: {type: heat_load, rating: 10 kW, temperature: 300 degC, return_temperature: 100 degC}
  second: {type: heat_load, rating: 10 kW, temperature: 300 degC, return_temperature: 100 degC}
connections: [hub -> heater -> hub, hub -> first -> hub, hub -> second -> hub]
output: first
"""
HOT_STORE = """
components:
  store: {type: packed_bed, height: 2 m, diameter: 1 m, insulation: null, initial_temperature: 400 degC}
  heater: {type: electric_heater, rating: 20 kW, outlet_temperature: 300 degC, efficiency: 100 %}
  load: {type: heat_load, rating: 10 kW, temperature: 300 degC, return_temperature: 100 degC}
connections: [store -> heater -> load -> store]
"""


def test_the_order_of_connections_is_the_priority(tmp_path):
    last = run_text(tmp_path, TWO_LOADS, hours=6).hourly.iloc[-1]
    assert (last["first.out_kw"], last["second.out_kw"], last["second.unmet_kw"]) == pytest.approx((10, 5, 5))
    swapped = ["hub -> heater -> hub", "hub -> second -> hub", "hub -> first -> hub"]
    last = run_text(tmp_path, TWO_LOADS, hours=6, connections=swapped).hourly.iloc[-1]
    assert (last["first.out_kw"], last["second.out_kw"]) == pytest.approx((5, 10))


def test_backup_covers_what_the_store_leaves(tmp_path):
    hourly = run_text(tmp_path, HOT_STORE, hours=96).hourly
    assert hourly["load.out_kw"].to_numpy() == pytest.approx(10, rel=1e-6)
    assert hourly["heater.out_kw"].iloc[0] == 0
    assert hourly["heater.out_kw"].iloc[-1] == pytest.approx(10, rel=0.01)


def test_a_store_that_would_cool_the_return_is_bypassed(tmp_path):
    hourly = run_text(tmp_path, HOT_STORE, hours=12, store__initial_temperature="30 degC").hourly
    assert (hourly["store.flow_kg_s"] == 0).all()
    assert hourly["heater.out_kw"].to_numpy() == pytest.approx(10)


def test_a_backup_with_no_sun_beside_it_fills_the_store(tmp_path):
    changes = {
        "store__initial_temperature": "100 degC",
        "connections": ["store -> heater -> store", "store -> load -> store"],
    }
    hourly = run_text(tmp_path, HOT_STORE, hours=48, **changes).hourly
    # 2,545 kg of rock from 100 to 300 °C hold 129 kWh
    assert 0.8 * 129 < hourly["store.stored_kwh"].iloc[-1] < 129


def test_named_ends_turn_the_flow_through_a_store(tmp_path):
    hourly = run_text(tmp_path, HOT_STORE, hours=6, connections=["store.cold -> heater -> load -> store.hot"]).hourly
    assert hourly["store.hot_end_c"].iloc[-1] < 150 < 390 < hourly["store.cold_end_c"].iloc[-1]


def test_a_ten_minute_outage_costs_just_those_ten_minutes(tmp_path):
    outage = [{"start": "11 Apr 03:20", "duration": "10 min"}]
    result = run_text(tmp_path, HOT_STORE, hours=6, load__outages=outage)
    assert result.hourly["load.unmet_kw"].tolist() == pytest.approx([0, 0, 0, 10 / 6, 0, 0], abs=1e-6)


def test_surplus_light_is_defocused_and_the_store_does_not_overheat():
    hourly = plantsim.simulate(example("solar_furnace", furnace__schedule={"days": "sun"}), days(336)).hourly
    assert hourly["field.defocus_loss_kw"].sum() > 0.2 * hourly["field.out_kw"].sum()
    assert hourly[["receiver.outlet_c", "store.hot_end_c"]].max().max() <= 750 + 1e-6


def test_the_solar_fraction_is_followed_through_the_store():
    """With no losses on the way, the load's heat is the heater's and otherwise the sun's."""
    load = {"type": "heat_load", "rating": "80 kW", "temperature": "400 degC", "return_temperature": "20 degC"}
    result = plantsim.simulate(example("solar_furnace", furnace=load), days(720))
    backup = result.hourly["heater.out_kw"].sum() / result.hourly["furnace.out_kw"].sum()
    assert 0.1 < backup < 0.9
    assert result.summary["solar_fraction"] == pytest.approx(1 - backup, abs=0.01)


def test_a_receiver_fed_by_both_return_and_store_holds_its_set_point():
    """A flow planned for the wrong mix of the two leaves the outlet up to 30 K short."""
    hourly = plantsim.simulate(example("solar_furnace"), days()).hourly
    mixing = (hourly["store.net_flow_kg_s"] > 0.03) & (hourly["furnace.flow_kg_s"] > 0.2)
    assert mixing.sum() > 10
    assert hourly["receiver.outlet_c"][mixing].mean() == pytest.approx(750, abs=3)


def test_an_open_loop_stops_while_its_intake_is_out(tmp_path):
    text = """
components:
  intake: {type: ambient, outages: [{start: 11 Apr 01:00, duration: 1 h}]}
  heater: {type: electric_heater, rating: 100 kW, outlet_temperature: 200 degC}
  load: {type: heat_load, rating: 10 kW, temperature: 150 degC}
connections: [intake -> heater -> load -> intake]
"""
    assert run_text(tmp_path, text, hours=3).hourly["plant.output_kw"].tolist() == pytest.approx([10, 0, 10])


@pytest.mark.parametrize(
    "store",
    [
        "{type: tank, volume: 50 m^3, initial_temperature: 70 degC, conductance: 0 W/K}",
        "{type: packed_bed, height: 6 m, diameter: 4 m, fluid: water, initial_temperature: 70 degC}",
    ],
)
def test_a_store_that_is_hot_enough_serves_a_load_with_a_drop_of_half_a_kelvin(tmp_path, store):
    text = f"""
components:
  store: {store}
  load: {{type: heat_load, rating: 4 kW, temperature: 69.5 degC, return_temperature: 69 degC, fluid: water}}
connections: [store -> load -> store]
"""
    assert run_text(tmp_path, text, hours=2).hourly["load.delivered_kw"].tolist() == pytest.approx([4, 4], rel=1e-3)


def test_what_limited_a_source_does_not_hang_on_rounding():
    plant, weather = example("solar_furnace"), days(720)
    runs = (plantsim.simulate(plant, weather.with_series(dni=weather.dni * (1 + nudge))) for nudge in (0, 1e-9, 2e-9))
    first, *others = (run.hourly["receiver.limited_by_demand_h"].sum() for run in runs)
    assert others == pytest.approx([first, first], abs=0.01)
