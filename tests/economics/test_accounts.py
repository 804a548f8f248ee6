"""Money, carbon and origin on plants small enough to work out by hand."""

import json

import numpy as np
import pandas as pd
import pytest
import yaml

import plantsim
from plantsim.components.power.grid import Grid
from plantsim.economics import bills, pricing, products
from plantsim.report.words import unmet_note
from plantsim.runs import journal, origin
from tests.helpers import case, example, problems, run_text

YEAR = {"hours": 8760, "first_hour": 0}
SOLAR = """
components:
  roof:
    {type: collector, area: 30 m^2, optical_efficiency: 75 %, a1: 3.5 W/m2K, pressure_drop: 0 Pa, cost: {capital: 9000}}
  tank: {type: tank, volume: 1500 L, cost: {capital: 0}}
  boiler: {type: burner, rating: 20 kW, outlet_temperature: 60 degC, efficiency: 80 %, cost: {capital: 0}}
  load: {type: heat_load, rating: 8 kW, temperature: 60 degC, return_temperature: 30 degC, cost: {capital: 0}}
connections: [tank -> roof -> tank, tank -> boiler -> load -> tank]
economics: {lifetime: 3 year, degradation: 10 %, fuel_prices: {natural_gas: 0.04 / kWh}}
"""
PV = """
components:
  pv: {type: pv, rating: 10 kW, cost: {capital: 5000}}
  battery: {type: battery, capacity: 10 kWh, efficiency: 81 %, cost: {capital: 0}}
economics: {price: 0.1 / kWh, price_periods: [{start: 18:30, end: 22:00, factor: 2}]}
"""
HEATERS = """
components:
  a: {type: electric_heater, rating: 20 kW, outlet_temperature: 80 degC, efficiency: 1, cost: {capital: 100}}
  one: {type: heat_load, rating: 10 kW, temperature: 70 degC, fluid: water, cost: {capital: 0}}
  b: {type: electric_heater, rating: 20 kW, outlet_temperature: 80 degC, efficiency: 1, cost: {capital: 100}}
  two: {type: heat_load, rating: 5 kW, temperature: 70 degC, fluid: water, schedule: {end: 12:00}, cost: {capital: 0}}
connections: [a -> one -> a, b -> two -> b]
output: [one, two]
economics: {electricity_price: 0.1 / kWh}
"""


def test_a_backup_makes_up_what_the_sun_loses(tmp_path):
    result = run_text(tmp_path, SOLAR, **YEAR)
    table, year = result.cashflow, result.hourly if result.settled is None else result.settled
    assert table["product_kwh"][1:].tolist() == pytest.approx([8 * 8760] * 3, rel=1e-3)
    sun, first = year["plant.solar_kw"].sum(), table["natural_gas_purchase_usd"][1]
    extra = [lost * sun / 0.8 * 0.04 for lost in (0, 0.1, 0.19)]
    assert (table["natural_gas_purchase_usd"][1:] - first).tolist() == pytest.approx(extra, rel=2e-3)


def test_with_no_backup_the_product_falls(tmp_path):
    changes = {"boiler": None, "connections": ["tank -> roof -> tank", "tank -> load -> tank"]}
    product = run_text(tmp_path, SOLAR, **YEAR, **changes).cashflow["product_kwh"]
    assert (product[1:] / product[1]).tolist() == pytest.approx([1, 0.9, 0.81], rel=1e-3)


def test_the_grid_makes_up_what_pv_loses(tmp_path):
    pv = {"type": "pv", "rating": "5 kW", "cost": {"capital": 1}}
    result = run_text(tmp_path, HEATERS, **YEAR, pv=pv, economics__degradation="10 %")
    paid, made = result.cashflow["electricity_purchase_usd"], result.hourly["pv.out_kw"].sum()
    assert paid[2] - paid[1] == pytest.approx(0.1 * made * 0.1)
    assert result.cashflow["product_kwh"][2] == pytest.approx(result.cashflow["product_kwh"][1])
    assert result.summary["solar_fraction"] == pytest.approx(made / (12.5 * 8760))


@pytest.mark.parametrize("limit", [0, 0.1])
def test_a_limited_grid_makes_up_no_more_than_it_can(tmp_path, limit):
    changes = {"pv": {"type": "pv", "rating": "50 kW"}, "grid": {"type": "grid", "import_limit": f"{limit} kW"}}
    table = run_text(tmp_path, HEATERS, **YEAR, economics__degradation="10 %", **changes).cashflow
    paid = table.get("electricity_purchase_usd", 0 * table["year"])
    assert paid.max() <= 0.1 * limit * 8760 * (1 + 1e-9)
    from_pv = table["product_kwh"] - paid / 0.1
    assert from_pv[10] == pytest.approx(from_pv[1] * 0.9**9, rel=1e-6)


def test_pv_as_the_output_loses_all_of_its_fall_at_the_meter(tmp_path):
    changes = {"pv": {"type": "pv", "rating": "200 kW"}, "output": "pv", "economics__degradation": "1 %"}
    result = run_text(tmp_path, HEATERS, **YEAR, **changes)
    product = result.cashflow["product_kwh"]
    assert product[1] - product[2] == pytest.approx(0.01 * result.hourly["pv.out_kw"].sum())


def test_the_products_costs_do_not_hang_on_the_output(tmp_path):
    changes = {"pv": {"type": "pv", "rating": "200 kW", "cost": {"capital": 1e5}}, "economics__degradation": "1 %"}
    shares = [run_text(tmp_path, HEATERS, **YEAR, output=name, **changes).summary["lcoe"] for name in ("pv", "one")]
    for kind in ("heat", "electricity"):
        assert shares[0]["products"][kind] == pytest.approx(shares[1]["products"][kind])


def test_heat_from_a_blocks_electricity_bears_that_electricitys_cost(tmp_path):
    fired = {"type": "burner", "rating": "100 kW", "outlet_temperature": "391 degC"}
    changes = {"fire": fired, "block": {"type": "power_block", "rating": "20 kW", "fluid": "therminol_vp1"}}
    changes |= {"connections": ["a -> one -> a", "b -> two -> b", "fire -> block -> fire"]}
    shares = run_text(tmp_path, HEATERS, **YEAR, economics__fuel_prices={"natural_gas": "0.05 / kWh"}, **changes)
    heat, power = (shares.summary["lcoe"]["products"][kind]["value"] for kind in ("heat", "electricity"))
    assert heat == pytest.approx(power, rel=0.005)  # the heaters lose nothing, and cost next to nothing


def test_a_battery_that_starts_full_sells_its_first_fill(tmp_path):
    summary = run_text(tmp_path, PV, hours=24, pv__rating="1 W", battery__initial_charge=1).summary
    assert summary["origin"]["first_fill"] > 0.99


def test_each_season_has_its_own_dear_hours(tmp_path):
    periods = [{"start": "19:00", "end": "22:00", **own} for own in ({"factor": 3, "months": [6, 7]}, {"factor": 2})]
    assert run_text(tmp_path, PV, hours=24, economics__price_periods=periods).summary["bus"]["discharged_kwh"] > 8


def test_a_battery_moves_sales_to_the_dear_hours(tmp_path):
    """Every day at Daggett fills it: 10 / 0.9 kWh are not sold at 0.1, and 9 are sold at 0.2."""
    moved, still = (run_text(tmp_path, PV, **YEAR, **changes).summary for changes in ({}, {"battery": None}))
    gain = moved["returns"]["revenue"] - still["returns"]["revenue"]
    assert gain == pytest.approx(365 * (9 * 0.2 - 10 / 0.9 * 0.1), rel=0.02)
    assert moved["output"]["energy_kwh"] == pytest.approx(moved["bus"]["sold_kwh"])


def test_a_battery_does_not_sell_for_less_than_its_losses(tmp_path):
    periods = [{"start": "18:30", "end": "22:00", "factor": 1.2}]
    assert run_text(tmp_path, PV, economics__price_periods=periods).summary["bus"]["discharged_kwh"] == 0


def test_a_battery_sells_later_what_the_limit_would_curtail(tmp_path):
    changes = {"grid": {"type": "grid", "export_limit": "3 kW"}, "economics": None}
    bus = run_text(tmp_path, PV, hours=24, **changes).summary["bus"]
    bare = run_text(tmp_path, PV, hours=24, battery=None, **changes).summary["bus"]
    assert bus["sold_kwh"] - bare["sold_kwh"] == pytest.approx(bus["discharged_kwh"])
    assert bare["curtailed_kwh"] - bus["curtailed_kwh"] == pytest.approx(bus["charged_kwh"])
    assert bus["discharged_kwh"] >= 9


def test_outputs_add_up(tmp_path):
    result = run_text(tmp_path, HEATERS, hours=24)
    assert result.summary["output"]["energy_kwh"] == pytest.approx(10 * 24 + 5 * 12)
    assert result.summary["cuf"] == pytest.approx(300 / (15 * 24))
    result.save(tmp_path / "out")
    assert yaml.safe_load((tmp_path / "out" / "plant.yaml").read_text())["output"] == ["one", "two"]


@pytest.mark.parametrize(
    ("output", "message"),
    [
        (["chiller", "room_1"], "it would count twice"),
        (["room_1", "room_1"], "listed twice"),
        (["room_1", "pv"], "room_1 gives cold, pv gives electricity"),
        (["room_1", "tubes"], '"tubes" has no product'),
        ([], "expected a component's name"),
    ],
)
def test_outputs_that_cannot_be_added_are_refused(output, message):
    assert message in problems(example, "cold_store", output=output)


def test_a_heater_between_two_loads_warms_only_the_second(tmp_path):
    early = {"type": "heat_load", "rating": "2 kW", "temperature": "35 degC", "return_temperature": "30 degC"}
    loops = ["tank -> roof -> tank", "tank -> early -> boiler -> load -> tank"]
    changes = {"early": early, "connections": loops, "tank__volume": "20 m^3", "tank__initial_temperature": "50 degC"}
    first, second = (run_text(tmp_path, SOLAR, hours=24, output=name, **changes).summary for name in ("early", "load"))
    assert first["origin"]["fuel"] < 1e-6 < 0.3 < second["origin"]["fuel"]


def test_unmet_demand_stands_beside_the_solar_fraction():
    assert unmet_note(case("accounts/cogeneration_double_count").summary).endswith("% of the demand unmet")
    assert unmet_note(case("accounts/boiler").summary) == ""


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("export_price", "0.1 / kWh"),
        ("water_price", "1 / m^3"),
        ("price_escalation", "2 %"),
        ("degradation", "1 %"),
        ("fuel_prices", {"coal": "0.01 / kWh"}),
        ("electricity_periods", [{"factor": 1}]),
    ],
)
def test_a_key_without_effect_is_named(key, value):
    assert case("accounts/boiler").summary["warnings"] == []
    (warning,) = case("accounts/boiler", **{f"economics__{key}": value}).summary["warnings"]
    assert warning.startswith(f"economics.{key}")
    assert "has no effect" in warning


def test_lcoe_cuf_and_co2_follow_from_the_files_alone(tmp_path):
    changes = {
        "pv": {"type": "pv", "rating": "3 kW", "cost": {"capital": 2000}},
        "roof__pressure_drop": "2 bar",
        "load__pressure_drop": "10 bar",
        "tank__volume": "10 m^3",
        "emissions": {
            "grid": "0.7 kg/kWh",
            "fuels": {"natural_gas": "0.2 kg/kWh"},
            "displaced": {"heat": "0.3 kg/kWh"},
        },
        "economics": {
            "availability": "90 %",
            "fuel_prices": {"natural_gas": "0.04 / kWh"},
            "electricity_price": "0.2 / kWh",
            "electricity_periods": [{"start": "18:30", "end": "21:15", "factor": 3}],
            "export_price": "0.05 / kWh",
        },
    }
    run_text(tmp_path, SOLAR, **YEAR, **changes).save(tmp_path / "out")
    summary = json.loads((tmp_path / "out" / "summary.json").read_text())
    first, settled = (pd.read_csv(tmp_path / "out" / name, index_col="time") for name in ("hourly.csv", "settled.csv"))
    bought = (settled["plant.bought_kw"] * settled["plant.electricity_factor_ratio"]).sum()
    year = settled.sum()
    purchases = 0.9 * (0.04 * year["boiler.bought_kw"] + 0.2 * bought - 0.05 * year["plant.sold_kw"])
    annuity = (1 - 1.08**-25) / 0.08
    lcoe = (11000 + (0.02 * 11000 + purchases) * annuity) / (year["plant.output_kw"] * annuity)
    assert summary["lcoe"]["value"] == pytest.approx(lcoe, rel=1e-9)
    year = first.sum()
    assert summary["cuf"] == pytest.approx(year["plant.output_kw"] / (8 * 8760))
    emitted = 0.9e-3 * (0.2 * year["boiler.fuel_kw"] + 0.7 * year["plant.bought_kw"])
    displaced = 0.9e-3 * (0.3 * year["load.delivered_kw"] + 0.7 * year["plant.sold_kw"])
    assert (summary["co2"]["emitted_t"], summary["co2"]["avoided_t"]) == pytest.approx((emitted, displaced - emitted))
    assert plantsim.load_result(tmp_path / "out").settled["plant.output_kw"].sum() == pytest.approx(
        settled["plant.output_kw"].sum()
    )


def spoil(monkeypatch, owner, name, change):
    sound = getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *given: change(sound(*given)))


def without_heater(entries):
    return {key: 0 * values if key == "heater.bought" else values for key, values in entries.items()}


def halved(table):
    return table.assign(cost_usd=table["cost_usd"] / 2)


@pytest.mark.parametrize(
    ("owner", "name", "change", "changes", "message"),
    [
        (Grid, "metered", lambda m: m._replace(sold=m.sold * 1.001), {}, "The plant's electricity does not add up at"),
        (origin, "_mix", lambda shares: shares * 0.999, {}, "the origin of its product does not add up at"),
        (journal.Accountant, "_by_party", without_heater, {}, "The CO2 emitted does not"),
        (journal.Accountant, "_by_party", without_heater, {"emissions": None}, "The electricity bill does not"),
        (bills.Bills, "sales", lambda found: found * 2, {}, "What the sales earn does not"),
        (products, "_keys", lambda keys: {k: 0.99 * v for k, v in keys.items()}, {}, "the products share does not"),
        (pricing.discounted, "cash_flow", halved, {}, "The cash flow does not"),
    ],
)
def test_each_check_can_fail(monkeypatch, owner, name, change, changes, message):
    spoil(monkeypatch, owner, name, change)
    economics = {"electricity_price": "0.1 / kWh", "export_price": "0.1 / kWh"}
    with pytest.raises(plantsim.SimulationError, match=message):
        case("accounts/co2_of_bought_power", economics=economics, block__cost={"capital": 1e6}, **changes)


@pytest.mark.parametrize(
    ("net", "irr", "remark"),
    [
        ([-100, 230, -132], 0.2, "several IRRs, 10.00% and 20.00%"),  # the textbook's pump problem
        ([-100, 10, -5], None, "below zero at every rate"),
        ([0, 5, 5], None, "above zero at every rate"),
        ([100, -110], None, "no meaningful IRR"),
    ],
)
def test_the_irr_says_when_there_are_several_or_none(net, irr, remark):
    net = np.array(net, dtype=float)
    found = pricing.returns.internal_rate(net, 0.15)
    assert found == pytest.approx(irr)
    assert remark in pricing.returns.remarks(net, found)[0]


PV_HEAT = """
components:
  pv: {type: pv, rating: 100 kW, inverter_rating: 10 kW, cost: {capital: 10000}}
  element: {type: electric_heater, rating: 10 kW, outlet_temperature: 80 degC, efficiency: 1, cost: {capital: 0}}
  gas: {type: burner, rating: 10 kW, outlet_temperature: 80 degC, efficiency: 80 %, cost: {capital: 0}}
  load: {type: heat_load, fluid: water, rating: 2 kW, temperature: 60 degC, schedule: {start: 11:00, end: 13:00}}
connections: [element -> gas -> load -> element]
economics: {lifetime: 2 year, degradation: 10 %, fuel_prices: {natural_gas: 0.05 / kWh}}
"""


def test_a_burner_makes_up_for_pv_where_there_is_no_grid(tmp_path):
    result = run_text(tmp_path, PV_HEAT, **YEAR, grid={"type": "grid", "import_limit": "0 kW"})
    table, solar = result.cashflow, result.hourly["element.out_kw"].sum()
    assert table["product_kwh"][1:].tolist() == pytest.approx([2 * 2 * 365] * 2)
    assert table.filter(like="natural_gas").diff().iloc[2, 0] == pytest.approx(0.1 * solar / 0.8 * 0.05, rel=0.01)


def test_electricity_that_only_later_years_buy_needs_a_price(tmp_path):
    result = run_text(tmp_path, PV_HEAT, **YEAR, load__rating="0.2 kW")
    assert any("the electricity that makes up for degradation" in text for text in result.summary["warnings"])


def test_a_heat_pump_makes_up_for_its_own_degradation():
    plant = example("heat_pump")
    table = plantsim.simulate(plantsim.load_plant(plant.path, overrides={"economics.degradation": "5 %"})).cashflow
    assert table["product_kwh"].iloc[-1] == pytest.approx(table["product_kwh"][1], rel=0.01)


def test_dear_hours_at_noon_do_not_stop_a_battery(tmp_path):
    limited = {"grid": {"type": "grid", "export_limit": "4 kW"}}
    plain = run_text(tmp_path, PV, **limited, battery__sell={})
    noon = run_text(tmp_path, PV.replace("18:30, end: 22:00", "11:00, end: 13:00"), **limited)
    assert noon.summary["output"]["energy_kwh"] == pytest.approx(plain.summary["output"]["energy_kwh"])


def test_a_plant_that_buys_more_than_it_sells_still_has_returns(tmp_path):
    text = PV_HEAT.replace("degradation: 10 %", "price: 0.5 / kWh, electricity_price: 0.1 / kWh")
    summary = run_text(tmp_path, text, **YEAR, load__schedule={}, load__rating="9 kW", output="pv").summary
    assert summary["output"]["energy_kwh"] < 0
    assert summary["returns"]["revenue"] == pytest.approx(0.5 * summary["bus"]["sold_kwh"])
