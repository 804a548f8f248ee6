"""Who gets what, in plants unlike the examples. Expected values are demands, ratings and sums of them."""

import numpy as np
import pytest

import plantsim
from tests.helpers import assert_books_close, case, days, example, run_text


def kwh(result, column):
    return float(result.hourly[column].sum())


def unmet_share(summary):
    return summary["output"]["unmet_kwh"] / (summary["output"]["unmet_kwh"] + summary["output"]["energy_kwh"])


@pytest.mark.parametrize("name", ["boiler_heats_cold_store", "element_no_thermostat", "steam_boiler_flow_cap"])
def test_an_ample_backup_leaves_nothing_unmet(name):
    result = case(f"control/{name}")
    assert unmet_share(result.summary) < (0.0005 if name.startswith("boiler") else 0.005)
    assert result.hourly.filter(regex="tank.top_c").to_numpy().max(initial=0) <= 85.01


def test_a_collector_can_feed_a_load_with_no_store():
    summary = case("control/no_store").summary
    assert 55e3 < summary["output"]["energy_kwh"] < 25 * 4380
    assert not [warning for warning in summary["warnings"] if warning.startswith("process: its water")]


def test_two_stores_in_parallel_give_what_one_does():
    loops = ["tank -> roof -> tank", "tank -> process -> tank"]
    whole = case("control/parallel_stores", header=None, second=None, tank__volume="6000 L", connections=loops)
    halves = case("control/parallel_stores")
    assert halves.summary["output"]["energy_kwh"] == pytest.approx(137e3, rel=0.02)
    assert halves.summary["output"]["energy_kwh"] == pytest.approx(whole.summary["output"]["energy_kwh"], rel=0.02)


TWO = """
components:
  hub: {type: header}
  boiler: {type: burner, rating: 50 kW, outlet_temperature: 80 degC}
  first: {type: heat_load, fluid: water, rating: 30 kW, temperature: 70 degC, return_temperature: 50 degC}
  second: {type: heat_load, fluid: water, rating: 30 kW, temperature: 60 degC, return_temperature: 30 degC}
connections: [hub -> boiler -> hub, hub -> first -> hub, hub -> second -> hub]
output: first
"""


@pytest.mark.parametrize("hub", [{"type": "header"}, {"type": "tank", "volume": "1 m3", "conductance": "0 W/K"}])
@pytest.mark.parametrize(
    ("changes", "order"), [({}, ("first", "second")), ({"second__priority": 1}, ("second", "first"))]
)
def test_heat_goes_by_priority(tmp_path, hub, changes, order):
    hourly = run_text(tmp_path, TWO, hours=48, hub=hub, **changes).hourly[12:]
    assert [hourly[f"{name}.delivered_kw"].mean() for name in order] == pytest.approx([30, 20], rel=0.01)
    assert hourly[f"{order[0]}.unmet_kw"].mean() < 0.002 * 30
    assert hourly[f"{order[1]}.limited_by_priority_h"].mean() > 0.5


SEPARATE = """
components:
  one: {type: electric_heater, rating: 40 kW, outlet_temperature: 80 degC, efficiency: 100 %}
  other: {type: electric_heater, rating: 40 kW, outlet_temperature: 80 degC, efficiency: 100 %}
  first: {type: heat_load, fluid: water, rating: 30 kW, temperature: 70 degC, return_temperature: 50 degC}
  second: {type: heat_load, fluid: water, rating: 30 kW, temperature: 70 degC, return_temperature: 50 degC}
connections: [one -> first -> one, other -> second -> other]
output: first
"""


@pytest.mark.parametrize("favoured", [None, "other", "second"])
def test_electricity_goes_by_priority(tmp_path, favoured):
    changes = {"grid": {"type": "grid", "import_limit": "45 kW"}} | ({f"{favoured}__priority": 1} if favoured else {})
    result = run_text(tmp_path, SEPARATE, hours=4, **changes)
    shares = [kwh(result, f"{name}.delivered_kw") / 4 for name in ("first", "second")]
    assert shares == pytest.approx([15, 30] if favoured else [30, 15], rel=0.01)
    assert kwh(result, f"{'first' if favoured else 'second'}.limited_by_electricity_h") == 4


@pytest.mark.parametrize("favoured", [None, "other", "second"])
def test_fuel_goes_by_priority(tmp_path, favoured):
    burner = {"type": "burner", "rating": "40 kW", "outlet_temperature": "80 degC"}
    changes = {"one": burner, "other": burner, "holder": {"type": "gas_holder", "volume": "5 m3"}}
    changes |= {"digester": {"type": "biogas_digester", "feed": "5 t/day", "temperature": "35 degC"}}
    loops = ["digester -> holder -> one", "holder -> other", "one -> first -> one", "other -> second -> other"]
    changes |= {f"{favoured}__priority": 1} if favoured else {}
    hourly = run_text(tmp_path, SEPARATE, hours=48, connections=loops, **changes).hourly[24:]
    served, rest = (
        hourly[f"{name}.delivered_kw"] for name in (("second", "first") if favoured else ("first", "second"))
    )
    assert served.min() == pytest.approx(30, rel=1e-3)
    assert 0 < rest.mean() < 29


SOLAR = """
components:
  roof: {type: collector, area: 60 m2, optical_efficiency: 0.75, a1: 3.5 W/m2K}
  tank: {type: tank, volume: 2000 L, limit: 80 degC}
  process: {type: heat_load, rating: 4 kW, temperature: 50 degC, return_temperature: 30 degC}
connections: [tank -> roof -> tank, tank -> process -> tank]
output: process
"""


def test_surplus_goes_to_a_second_use_before_it_is_dumped(tmp_path):
    alone = run_text(tmp_path, SOLAR)
    pool = {"type": "heat_load", "rating": "60 kW", "temperature": "35 degC", "return_temperature": "25 degC"}
    loops = ["tank -> roof -> tank", "tank -> pool -> tank", "tank -> process -> tank"]
    both = run_text(tmp_path, SOLAR, pool=pool | {"priority": "surplus"}, connections=loops)
    assert kwh(both, "process.delivered_kw") == pytest.approx(kwh(alone, "process.delivered_kw"), rel=0.01)
    assert kwh(both, "pool.delivered_kw") > 0.3 * kwh(alone, "roof.out_kw")
    assert not both.hourly["pool.delivered_kw"][both.hourly["plant.ghi_w_m2"] == 0].any()
    assert not [warning for warning in both.summary["warnings"] if "stagnates" in warning]


@pytest.mark.parametrize("height", [0.3, 0.7])
def test_an_element_heats_only_what_is_above_it(tmp_path, height):
    element = {"type": "electric_heater", "rating": "20 kW", "outlet_temperature": "95 degC", "inside": "tank"}
    changes = {"roof": None, "connections": ["tank -> process -> tank"], "process__schedule": {"months": 1}}
    changes |= {"tank__conductance": "0 W/K", "tank__initial_temperature": "20 degC"}
    hourly = run_text(tmp_path, SOLAR, hours=8, element=element | {"height": height}, **changes).hourly
    assert hourly["tank.top_c"].iloc[-1] == pytest.approx(80, abs=0.3)  # the tank's limit, not its own set point
    assert hourly["element.out_kw"].sum() == pytest.approx((1 - height) * 1976 * 4.183 * 60 / 3600, rel=0.04)


def test_a_coil_passes_its_conductance_times_the_difference(tmp_path):
    coil = {"type": "heat_exchanger", "conductance": "500 W/K", "inside": "tank", "height": 0}
    loops = ["roof -> coil.primary -> roof", "tank -> process -> tank"]
    result = run_text(tmp_path, SOLAR, coil=coil, connections=loops, process__rating="12 kW")
    noon = result.hourly[(result.hourly.index.hour == 12) & (result.hourly["plant.ghi_w_m2"] > 800)]  # steady sun
    hot, cold = (noon[f"coil.{side}_c"] - noon["coil.secondary_inlet_c"] for side in ("inlet", "outlet"))
    assert noon["coil.duty_kw"].to_numpy() == pytest.approx(0.5 * (hot - cold) / np.log(hot / cold), rel=0.08)
    assert noon["coil.duty_kw"].min() > 5
    assert_books_close(result.hourly)


def test_a_boiler_on_upper_ports_leaves_the_bottom_to_the_sun(tmp_path):
    boiler = {"type": "burner", "rating": "30 kW", "outlet_temperature": "60 degC"}
    loops = ["tank -> roof -> tank", "tank.upper -> boiler -> tank.hot", "tank -> process -> tank"]
    changes = {"tank__ports": {"upper": "70 %"}, "process__rating": "12 kW", "connections": loops}
    hourly = run_text(tmp_path, SOLAR, boiler=boiler, **changes).hourly[2:]
    assert hourly["process.unmet_kw"].sum() < 1e-3 * 12 * 166
    assert hourly["tank.bottom_c"][hourly.index.hour == 6].max() < 33


def test_loads_in_series_are_both_served(tmp_path):
    result = run_text(
        tmp_path, TWO, hours=4, hub=None, boiler__rating="70 kW", connections=["boiler -> first -> second -> boiler"]
    )
    assert [kwh(result, f"{name}.delivered_kw") for name in ("first", "second")] == pytest.approx([120, 120], rel=1e-3)


def test_what_never_ran_is_named_with_its_cause(tmp_path):
    spare = {"type": "burner", "rating": "50 kW", "outlet_temperature": "45 degC"}
    loops = ["hub -> boiler -> hub", "hub -> spare -> first -> hub", "hub -> second -> hub"]
    summary = run_text(tmp_path, TWO, hours=24, spare=spare, second__temperature="95 degC", connections=loops).summary
    causes = {each["component"]: each["cause"] for each in summary["idle"] if each["what"] == "never ran"}
    assert causes.keys() == {"spare", "second"}
    assert "set point" in causes["spare"]
    assert causes["second"] == "its supply was not hot enough"


def test_a_supply_that_stood_by_an_unmet_demand_is_named(tmp_path):
    boiler = {"type": "burner", "rating": "30 kW", "outlet_temperature": "40 degC"}
    loops = ["tank -> roof -> tank", "tank -> boiler -> process -> tank"]
    summary = run_text(tmp_path, SOLAR, boiler=boiler, roof__area="10 m2", connections=loops).summary
    assert any("boiler: it stood idle while" in text and "process needs 50 °C" in text for text in summary["warnings"])


def test_each_loops_hours_add_up(tmp_path):
    hourly = run_text(tmp_path, SOLAR, process__rating="12 kW").hourly
    for name in ("roof", "process"):
        assert hourly.filter(like=f"{name}.limited_by").sum(axis=1).to_numpy() == pytest.approx(1)
    assert (hourly["process.limited_by_temperature_h"][hourly["process.delivered_kw"] == 0] == 1).all()
    assert (hourly["roof.limited_by_supply_h"][hourly["plant.ghi_w_m2"] == 0] == 1).all()


BEHIND = """
components:
  hub: {type: header, fluid: water}
  boiler: {type: burner, rating: 100 kW, outlet_temperature: 90 degC}
  first: {type: heat_load, rating: 60 kW, temperature: 80 degC, return_temperature: 70 degC}
  exchanger: {type: heat_exchanger, conductance: 10 kW/K}
  second: {type: heat_load, fluid: water, rating: 80 kW, temperature: 60 degC, return_temperature: 50 degC}
connections:
  - hub -> boiler -> hub
  - hub -> first -> hub
  - hub -> exchanger.primary -> hub
  - exchanger.secondary -> second -> exchanger.secondary
output: second
"""


@pytest.mark.parametrize(
    ("changes", "expected"),
    [({}, [60, 40]), ({"second__priority": 1}, [20, 80]), ({"exchanger__conductance": "1 kW/K"}, [60, 30])],
    ids=["in order", "by priority", "UA times 30 K"],
)
def test_a_load_behind_an_exchanger_gets_its_share_at_its_temperature(tmp_path, changes, expected):
    hourly = run_text(tmp_path, BEHIND, hours=12, **changes).hourly[2:]
    assert [hourly[f"{name}.delivered_kw"].mean() for name in ("first", "second")] == pytest.approx(expected, rel=0.01)
    assert hourly["second.inlet_c"].min() > 59.5


@pytest.mark.parametrize("tank", [{"type": "header"}, {"type": "tank", "volume": "500 L", "limit": "80 degC"}])
def test_a_surplus_load_takes_all_that_is_spare_and_no_more(tmp_path, tank):
    pool = {"type": "heat_load", "rating": "60 kW", "temperature": "30 degC", "return_temperature": "25 degC"}
    parts = {"pool": pool | {"priority": "surplus"}, "tank": tank}
    parts["boiler"] = {"type": "burner", "rating": "20 kW", "outlet_temperature": "60 degC"}
    loops = [f"tank -> {name} -> tank" for name in ("roof", "boiler", "process", "pool")]
    result = run_text(tmp_path, SOLAR, connections=loops, **parts)
    assert kwh(result, "process.unmet_kw") < 0.005 * kwh(result, "process.delivered_kw")
    assert kwh(result, "roof.stagnation_loss_kw") < 0.02 * kwh(result, "pool.delivered_kw")
    assert not result.summary["idle"]


def test_a_fixed_pump_does_not_let_a_load_take_lukewarm_water(tmp_path):
    changes = {"hub": None, "second": None, "boiler__rating": "15 kW", "pump": {"type": "pump", "flow": "3 kg/s"}}
    hourly = run_text(tmp_path, TWO, hours=3, connections=["boiler -> pump -> first -> boiler"], **changes).hourly
    assert hourly["first.delivered_kw"].tolist() == pytest.approx([15] * 3, rel=1e-3)
    assert hourly["first.inlet_c"].min() > 68


HEATED = """
components:
  tank: {type: tank, volume: 500 L, conductance: 0 W/K, initial_temperature: 70 degC}
  boiler: {type: burner, rating: 30 kW, outlet_temperature: 70 degC}
  load: {type: heat_load, fluid: water, rating: 10 kW, temperature: 50 degC, return_temperature: 30 degC}
connections: [tank -> boiler -> tank, tank -> load -> tank]
output: load
"""
EXCHANGER = {"type": "heat_exchanger", "conductance": "5 kW/K"}
AMPLE = {
    "a coil that draws": {
        "coil": EXCHANGER | {"inside": "tank", "height": 0.95},
        "connections": ["tank -> boiler -> tank", "coil.secondary -> load -> coil.secondary"],
    },
    "exchangers in cascade": {
        "one": EXCHANGER,
        "two": EXCHANGER,
        "pump": {"type": "pump", "fluid": "water"},
        "connections": [
            "tank -> boiler -> tank",
            "tank -> one.primary -> tank",
            "one.secondary -> pump -> two.primary -> one.secondary",
            "two.secondary -> load -> two.secondary",
        ],
    },
    "its store is out": {"tank__outages": [{"start": "11 Apr 06:00", "duration": "8 h"}]},
    "an element at the load's temperature": {
        "boiler__inside": "tank",
        "load__temperature": "70 degC",
        "connections": ["tank -> load -> tank"],
    },
}


@pytest.mark.parametrize("name", AMPLE)
def test_an_ample_boiler_serves_its_load_however_it_is_joined(tmp_path, name):
    hourly = run_text(tmp_path, HEATED, hours=24, **AMPLE[name]).hourly[2:]
    assert hourly["load.delivered_kw"].mean() == pytest.approx(10, rel=0.005)
    assert hourly["boiler.limited_by_supply_h"].mean() < 0.1


def test_a_weak_burner_in_the_open_air_holds_its_set_point(tmp_path):
    changes = {"tank": None, "load__fluid": "air", "boiler__rating": "12 kW"}
    hourly = run_text(tmp_path, HEATED, hours=4, connections=["ambient -> boiler -> load -> ambient"], **changes).hourly
    expected = 12 * (70 - 30) / (70 - hourly["plant.ambient_c"])
    assert hourly["load.delivered_kw"].to_numpy() == pytest.approx(expected.to_numpy(), rel=0.01)


def test_a_power_block_with_an_empty_store_is_limited_by_its_supply():
    hourly = plantsim.simulate(example("trough_100mw"), days(48)).hourly
    assert hourly["block.limited_by_supply_h"].iloc[3:5].tolist() == [1, 1]


@pytest.mark.parametrize(
    "primary", [["hub -> boiler -> hub", "hub -> x.primary -> hub"], ["boiler -> hub -> x.primary -> boiler"]]
)
def test_a_trim_boiler_makes_up_what_an_exchanger_lacks(tmp_path, primary):
    parts = {"hub": {"type": "header" if len(primary) > 1 else "pump", "fluid": "water"}, "x": EXCHANGER, "tank": None}
    parts["trim"] = {"type": "burner", "rating": "30 kW", "outlet_temperature": "52 degC"}
    loops = [*primary, "x.secondary -> trim -> load -> x.secondary"]
    hourly = run_text(tmp_path, HEATED, hours=8, connections=loops, load__rating="50 kW", **parts).hourly[2:]
    assert [hourly[f"{name}.out_kw"].mean() for name in ("boiler", "trim")] == pytest.approx([30, 20], rel=0.02)


def test_an_exchanger_on_a_collectors_header_rests_at_night(tmp_path):
    loops = ["hub -> roof -> hub", "hub -> x.primary -> hub", "tank -> x.secondary -> tank", "tank -> process -> tank"]
    hourly = run_text(tmp_path, SOLAR, hub={"type": "header", "fluid": "glycol"}, x=EXCHANGER, connections=loops).hourly
    assert not hourly["x.secondary_flow_kg_s"][hourly["plant.ghi_w_m2"] == 0].any()
    assert hourly["x.duty_kw"].max() > 20


def test_a_collector_at_a_low_flow_does_not_hang_on_the_step(tmp_path):
    boiler = {"type": "burner", "rating": "99 kW", "outlet_temperature": "80 degC"}
    changes = {"tank": None, "boiler": boiler, "connections": ["roof -> boiler -> process -> roof"]}
    plant = run_text(tmp_path, SOLAR, hours=1, process__rating="60 kW", **changes).plant
    coarse, fine = (plantsim.simulate(plant, days(48), step=step).summary["solar_heat_kwh"] for step in (None, "30 s"))
    assert coarse == pytest.approx(fine, rel=0.01)
