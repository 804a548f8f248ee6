"""A warning names the cause that the plant was built to have."""

import pytest

import plantsim
from tests.helpers import ROOT, days, overrides, run_text

FURNACE = """
components:
  heater: {type: electric_heater, rating: 200 kW, outlet_temperature: 450 degC}
  furnace: {type: furnace, rating: 60 kW, batch: {mass: 1 t, temperature: 500 degC}}
connections: [heater -> furnace -> heater]
"""
SALT = """
components:
  heater: {type: electric_heater, rating: 1 W, outlet_temperature: 500 degC}
  store:
    {type: two_tank, capacity: 200 kWh, heater_rating: 0 kW, loss_coefficient: 3 W/m2K}
  load: {type: heat_load, rating: 10 kW, temperature: 480 degC, return_temperature: 290 degC, fluid: solar_salt}
connections: [store -> heater -> store, store -> load -> store]
"""


def causes(name, **changes):
    plant = plantsim.load_plant(ROOT / "tests" / "cases" / "physics" / f"{name}.yaml", None, overrides(changes))
    idle = plantsim.simulate(plant, days(48)).summary["idle"]
    return {each["component"]: each["cause"] for each in idle if each["what"] == "never ran"}


def test_a_furnace_tells_a_cool_supply_from_a_small_one(tmp_path):
    def said(**changes):
        return " ".join(run_text(tmp_path, FURNACE, hours=48, **changes).summary["warnings"])

    assert "Mostly, its supply was not hot enough" in said()
    assert "Mostly, there was too little supply" in said(heater__rating="20 kW", heater__outlet_temperature="800 degC")


def test_a_receiver_below_its_minimum_load():
    """A quarter of 40 MW."""
    assert "its minimum_load is 10,000 kW" in causes("receiver_over_maximum", rec__rating="40 MW")["rec"]


def test_a_trough_below_its_minimum_flow():
    """Two assemblies give under 1 MW, which warms 20 kg/s of oil by 21 K. It delivers from 293 + 98 / 3 °C."""
    cause = causes("trough_pressure", field__assemblies=2, field__minimum_flow="20 kg/s")["field"]
    assert "at its minimum_flow" in cause
    assert "delivery_temperature is 326 °C" in cause


def test_a_chiller_whose_set_point_is_met():
    cause = causes("cooler_size_no_effect", chiller__chilled_temperature="25 degC")["chiller"]
    assert cause == "its fluid was already as cold as its set point of 25 °C"


@pytest.mark.parametrize("changes", [{}, {"load__schedule": {"start": "08:00", "end": "09:00"}}])
def test_a_store_that_freezes_says_so_once(tmp_path, changes):
    """Its outlets show the frozen salt only while its loops stand."""
    warnings = run_text(tmp_path, SALT, hours=48, **changes).summary["warnings"]
    assert len([warning for warning in warnings if warning.startswith("store:") and "°C, below" in warning]) == 1
