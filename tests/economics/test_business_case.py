"""Savings worked by hand, and finance against SAM's single-owner model."""

import json
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import plantsim
from plantsim.economics.finance import cover, schedule
from plantsim.economics.returns import internal_rate, worth
from plantsim.economics.settings import Economics
from plantsim.results.result import result_of
from plantsim.results.simulation import run_plant
from tests.helpers import ROOT, daggett, overrides, problems

PATH = ROOT / "tests" / "cases" / "accounts" / "collector_and_boiler.yaml"
ANNUITY = (1 - 1.08**-20) / 0.08
LOAN = {"share": "70 %", "interest": "9 %", "years": 12}


@cache
def outcome():
    plant = plantsim.load_plant(PATH)
    return replace(run_plant(plant, daggett(), None), baseline=run_plant(plant.baseline, daggett(), None))


def priced(**changes):
    return result_of(plantsim.load_plant(PATH, overrides=overrides(changes)), outcome())


def test_the_savings_of_a_collector_by_hand():
    """The boiler alone burns 30 kW / 0.8 all year. The field and tank cost 40,000, and 1 % of that a year."""
    summary = priced().summary
    fuel = 30 * 8760 / 0.8 - (summary["settled"] or summary)["fuel_kwh"]["natural_gas"]
    first = fuel * 0.06 - 400 - 0.1 * (summary["settled"] or summary)["electricity"]["bought_kwh"]
    savings = summary["savings"]
    assert fuel > 1e5
    assert [savings[key] for key in ("fuel_kwh", "first_year", "npv", "payback_years", "heat_cost")] == pytest.approx(
        [fuel, first, first * ANNUITY - 40000, 40000 / first, (40000 / ANNUITY + fuel * 0.06 - first) / (0.8 * fuel)],
        rel=0.002,
    )
    assert (1 - (1 + savings["irr"]) ** -20) / savings["irr"] == pytest.approx(40000 / first, rel=0.002)
    assert savings["co2_t"] == pytest.approx(fuel * 0.2e-3, rel=0.01)
    assert savings["co2_cost"] == pytest.approx(-savings["npv"] / ANNUITY / savings["co2_t"])


def test_dearer_fuel_saves_more():
    cheap, dear = (
        priced(economics__fuel_prices={"natural_gas": f"{p} / kWh"}).summary["savings"] for p in (0.06, 0.07)
    )
    assert dear["first_year"] - cheap["first_year"] == pytest.approx(0.01 * cheap["fuel_kwh"])


def test_a_plant_that_equals_its_baseline_saves_nothing():
    plant = plantsim.load_plant(PATH, "boiler_alone", {"economics.subsidy": "30 %", "economics.loan": LOAN})
    savings = plantsim.simulate(plant, daggett()).summary["savings"]
    assert [savings[key] for key in ("fuel_kwh", "first_year", "npv", "irr", "payback_years")] == [0, 0, 0, None, None]


@pytest.mark.parametrize(
    ("subsidy", "amount"),
    [
        ("30 %", 12000),
        (5000, 5000),
        ("50 / m^2", 5000),
        ({"amount": "30 %", "cap": 7000}, 7000),
        ({"amount": "30 %", "cap": "20 / m^2"}, 2000),
        ({"amount": 0.5, "components": "field"}, 15000),
    ],
)
def test_a_subsidy_is_on_what_the_project_adds(subsidy, amount):
    assert priced(economics__subsidy=subsidy).summary["savings"]["investment"] == pytest.approx(40000 - amount)


def test_replacements_salvage_and_demand_charges():
    base = priced()
    more = priced(tank__cost={"capital": 10000, "life": "8 year", "replacement": "50 %"}, economics__salvage="10 %")
    change = more.summary["savings"]["npv"] - base.summary["savings"]["npv"]
    assert change == pytest.approx(4000 / 1.08**20 - 5000 / 1.08**8 - 5000 / 1.08**16)
    hourly = base.hourly if base.settled is None else base.settled
    for charge in ("7 / kW / month", "7 / kW", "84 / kW / year"):
        paid = priced(economics__demand_charge=charge).cashflow["demand_charge_purchase_usd"][1]
        assert paid == pytest.approx(7 * hourly["plant.bought_kw"].resample("MS").max().sum())


def test_the_equity_by_hand_and_in_the_table():
    result = priced(economics__loan=LOAN, economics__tax={"rate": "25 %", "depreciation": {"written_down": "40 %"}})
    first, payment = result.summary["savings"]["first_year"], 28000 * 0.09 / (1 - 1.09**-12)
    assert result.summary["finance"]["min_dscr"] == pytest.approx(first / payment)
    equity = result.cashflow["equity_cash_usd"].to_numpy()
    assert equity[:2] == pytest.approx([-12000, first - payment - 0.25 * (first - 28000 * 0.09 - 16000)])
    assert result.summary["finance"]["equity_npv"] == pytest.approx(worth(equity, 0.08))


def test_losses_that_are_carried_forward_wait_for_profits():
    tax = {"rate": 0.5, "depreciation": {"years": 1}, "losses": "carried_forward"}
    economics = Economics.model_validate({"lifetime": "4 year", "tax": tax})
    rows = schedule(np.array([100.0, 0, 0, 0, 0]), np.array([0.0, 40, 40, 40, 40]), economics)
    assert rows["tax"].tolist() == [0, 0, 0, 10, 20]


def test_the_target_price_gives_the_target():
    terms = {
        "economics__baseline": None,
        "economics__loan": LOAN,
        "economics__tax": {"rate": 0.3, "losses": "carried_forward"},
    }
    price = priced(**terms, economics__target_irr="14 %").summary["finance"]["target_price"]
    assert priced(**terms, economics__price=f"{price} / kWh").summary["finance"]["equity_irr"] == pytest.approx(0.14)


@pytest.mark.parametrize("case", json.loads((ROOT / "tests" / "economics" / "single_owner.json").read_text()))
def test_finance_agrees_with_sam(case):
    """SAM's figures, from benchmarks/against_single_owner.py."""
    economics = Economics.model_validate(case["economics"])
    rows = schedule(np.array(case["invested"]), np.array(case["operating"]), economics)
    equity, rate = rows["equity_cash"], economics.discount_rate
    found = internal_rate(equity, rate), worth(equity, rate), cover(rows)[rows["debt_interest"] > 0].min()
    first = case["sam"][0] is None  # SAM's search finds no IRR in some
    assert found[first:] == pytest.approx(case["sam"][first:], rel=0.002)


def test_the_baseline_follows_values_but_not_the_layout():
    changes = {"load__rating": "20 kW", "pv": {"type": "pv", "rating": "5 kW"}, "field__area": "50 m^2"}
    baseline = plantsim.load_plant(PATH, overrides=overrides(changes)).baseline
    assert baseline.components["load"].parameters.rating == 20e3
    assert not {"pv", "field"} & set(baseline.components)
    assert 'Did you mean "boiler_alone"' in problems(priced, economics__baseline="boiler_alon")


def test_what_the_user_is_told(tmp_path):
    assert any("economics.baseline" in text for text in priced(economics__baseline=None).summary["warnings"])
    plant = plantsim.load_plant(PATH, overrides={"components.boiler.rating": "20 kW"})
    result = plantsim.simulate(plant, daggett())
    assert any("do not serve the same demand" in text for text in result.summary["warnings"])
    result.save(tmp_path)
    assert (
        plantsim.load_result(tmp_path).plant.baseline.to_data()["components"] == plant.baseline.to_data()["components"]
    )


def test_a_sweep_runs_its_baseline_once_and_money_not_again():
    vary = {"components.field.area": ["50 m^2", "100 m^2"], "economics.loan.interest": ["5 %", "9 %"]}
    given = {"weather": ROOT / "weather" / "daggett_tmy.csv", "economics.loan": LOAN}
    table = plantsim.sweep(PATH, vary, overrides=given, workers=1, progress=False)
    assert table.attrs["simulated"] == 3
    assert table["min_dscr"].iloc[3] == pytest.approx(priced(economics__loan=LOAN).summary["finance"]["min_dscr"])


def test_optimize_and_risk_take_the_business_case():
    given = {"weather": ROOT / "weather" / "daggett_tmy.csv", "economics.loan": LOAN}
    options = {"overrides": given, "workers": 1, "progress": False}
    vary = {"economics.loan.share": "30 %..99 %"}
    best = plantsim.optimize(PATH, vary, objective="equity_irr", require="finance.min_dscr >= 2.5", **options).iloc[0]
    assert best["min_dscr"] == pytest.approx(2.5, rel=0.02)
    given["uncertainty"] = {"economics.fuel_prices.natural_gas": [f"0.0{n} / kWh" for n in range(3, 9)]}
    levels = plantsim.risk(PATH, **options).set_index("figure")
    assert levels.loc["min_dscr", "p90"] < levels.loc["min_dscr", "p50"]


def test_the_drivers_are_the_figure_with_each_input_changed():
    base = priced().summary
    fuel = next(row for row in base["drivers"]["inputs"] if row["input"] == "natural gas price")
    assert fuel["high"] == pytest.approx(
        priced(economics__fuel_prices={"natural_gas": "0.066 / kWh"}).summary["savings"]["npv"]
    )


def test_a_boiler_under_another_name_is_the_same_boiler(tmp_path):
    text = PATH.read_text().replace("connections: [boiler -> load -> boiler]", "connections: [old -> load -> old]")
    old = "{type: burner, rating: 50 kW, outlet_temperature: 65 degC, efficiency: 80 %, cost: {capital: 3000}}"
    (tmp_path / "plant.yaml").write_text(f"{text}    components.boiler: null\n    components.old: {old}\n")
    renamed = plantsim.simulate(
        plantsim.load_plant(tmp_path / "plant.yaml", None, {"economics.subsidy": "30 %"}), daggett()
    )
    assert renamed.summary["savings"] == pytest.approx(priced(economics__subsidy="30 %").summary["savings"])


def test_the_baselines_own_prices_and_factors_are_watched(tmp_path):
    changes = "    economics.electricity_price: 0.2 / kWh\n    components.boiler.fuel: diesel\n"
    (tmp_path / "plant.yaml").write_text(PATH.read_text() + changes)
    warnings = " ".join(plantsim.simulate(plantsim.load_plant(tmp_path / "plant.yaml"), daggett()).summary["warnings"])
    for words in ("another economics.electricity_price", "emissions.fuels.diesel", "economics.fuel_prices.diesel"):
        assert words in warnings


def test_lost_sun_is_made_up_at_the_price_of_its_own_hours(tmp_path):
    """With no store, a dearer night costs the plant and its baseline alike in every year."""
    text = PATH.read_text().replace("    components.tank: null\n", "").replace("  tank: {", "  # {")
    text = text.replace(
        "  - tank -> field -> tank\n  - tank -> boiler -> load -> tank", "  - field -> boiler -> load -> field"
    )
    (tmp_path / "plant.yaml").write_text(text.replace("type: burner", "type: electric_heater"))
    night = {"economics.electricity_periods": {"start": "21:00", "end": "03:00", "factor": 3}}
    flat, dear = (
        plantsim.simulate(
            plantsim.load_plant(tmp_path / "plant.yaml", None, {"economics.degradation": "2 %", **periods}),
            daggett(),
        ).summary["savings"]["npv"]
        for periods in ({}, night)
    )
    assert dear == pytest.approx(flat, rel=1e-3)
