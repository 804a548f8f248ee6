import json
import re

import pandas as pd
import pytest

import plantsim
from plantsim.engine.terms import UNITS
from tests.helpers import ROOT, assert_books_close, days, example, problems, run_text, year

BOILER = """
components:
  heater:
    {type: electric_heater, rating: 20 kW, outlet_temperature: 300 degC, efficiency: 80 %, cost: {capital: 50 / kW}}
  load: {type: heat_load, rating: 10 kW, temperature: 300 degC, fluid: air}
connections: [heater -> load -> heater]
economics: {lifetime: 10 year, discount_rate: 10 %, electricity_price: 0.1 / kWh, availability: 90 %}
"""


def test_cuf_and_lcoe_follow_their_definitions_by_hand(tmp_path):
    summary = run_text(tmp_path, BOILER, hours=8760, first_hour=0).summary
    energy = 0.9 * 10 * 8760
    assert summary["output"]["energy_kwh"] == pytest.approx(energy)
    assert summary["cuf"] == pytest.approx(0.9)
    assert summary["solar_fraction"] == 0
    recovery = 0.1 / (1 - 1.1**-10)
    assert summary["lcoe"]["value"] == pytest.approx((1000 * recovery + 20) / energy + 0.1 / 0.8)
    assert summary["warnings"] == ["The LCOE counts no cost for load."]


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"hours": 48}, "The weather covers 48 h, which is less than a year."),
        ({"hours": 48, "heater__outlet_temperature": "100 degC"}, "load delivers nothing."),
        ({"hours": 8760, "first_hour": 0, "economics": None}, "The plant file has no economics."),
    ],
)
def test_a_missing_lcoe_says_why(tmp_path, changes, reason):
    lcoe = run_text(tmp_path, BOILER, **changes).summary["lcoe"]
    assert (lcoe["value"], lcoe["reason"]) == (None, reason)


def test_unpriced_electricity_is_named(tmp_path):
    result = run_text(tmp_path, BOILER, hours=8760, first_hour=0, economics__electricity_price=None)
    assert "leaves out 109,500 kWh of electricity" in result.summary["warnings"][0]


def test_fans_and_tracking_are_bought():
    result = year("solar_furnace")
    used = result.hourly.filter(like=".electricity_kw")
    assert (used[["field.electricity_kw", "riser.electricity_kw"]].sum() > 100).all()
    assert result.summary["electricity"]["bought_kwh"] == pytest.approx(used.sum().sum())


def test_the_folder_holds_the_run_and_its_plant_runs_again(tmp_path):
    result = year("solar_furnace")
    result.save(tmp_path)
    hourly = pd.read_csv(tmp_path / "hourly.csv", index_col="time")
    assert hourly.index[0] == "2002-01-01T00:00:00-08:00"
    assert all(column.endswith(tuple(f"_{unit}" for unit in UNITS)) for column in hourly)
    assert_books_close(hourly)
    summary = json.loads((tmp_path / "summary.json").read_text(encoding="utf-8"))
    assert summary == result.summary
    monthly = pd.read_csv(tmp_path / "monthly.csv")
    assert monthly["plant.output_kwh"].sum() == pytest.approx(summary["output"]["energy_kwh"])
    assert monthly["plant.dni_kwh_m2"].sum() == pytest.approx(2798.6, abs=0.05)
    again = plantsim.simulate(plantsim.load_plant(tmp_path / "plant.yaml"), days())
    assert again.hourly.equals(plantsim.simulate(example("solar_furnace"), days()).hourly)


def test_other_peoples_files_are_never_replaced(tmp_path):
    result = run_text(tmp_path, BOILER, hours=2)
    assert "its plant.yaml did not come from this command" in problems(result.save, tmp_path)
    assert (tmp_path / "plant.yaml").read_text() == BOILER
    result.save(tmp_path / "out")
    (tmp_path / "out" / "notes.txt").write_text("mine")
    result.save(tmp_path / "out")
    assert (tmp_path / "out" / "notes.txt").read_text() == "mine"


def test_a_name_that_looks_like_a_formula_stays_text(tmp_path):
    text = BOILER.replace("  heater:", '  "=heater":').replace(
        "[heater -> load -> heater]", '["=heater -> load -> =heater"]'
    )
    run_text(tmp_path, text, hours=2).save(tmp_path / "out")
    assert ",'=heater.in_kw," in (tmp_path / "out" / "hourly.csv").read_text()


@pytest.mark.parametrize("edit", [(r",[^,\n]*\n", "\n"), (r"-08:00", "-07:00"), (r",[^,\n]*\n\Z", ",inf\n")])
def test_a_column_cut_or_a_clock_shifted_in_a_saved_table_is_noticed(tmp_path, edit):
    plantsim.simulate(example("solar_still"), days(24)).save(tmp_path)
    table = tmp_path / "hourly.csv"
    table.write_text(re.sub(*edit, table.read_text()))
    assert "hourly.csv: " in problems(plantsim.load_result, tmp_path)


def test_a_weather_that_lacks_the_plants_own_changes_is_named():
    path = ROOT / "weather" / "daggett_tmy.csv"
    plant = example("trough_1mw", weather={"file": str(path), "dni_factor": "50 %"})
    bare, own = (plantsim.read_weather(path, **settings).part(2400, 24) for settings in ({}, plant.weather_settings))
    assert any("has dni_factor, but" in text for text in plantsim.simulate(plant, bare).summary["warnings"])
    assert not any("dni_factor" in text for text in plantsim.simulate(plant, own).summary["warnings"])
