"""Entropy and envelopes. Expected values are Gouy and Stodola's, worked by hand."""

from math import log

import pytest

import plantsim
from plantsim.runs.entropy import SecondLaw
from tests.helpers import case, days, run_text, write_plant

HEATED = """
components:
  heater: {type: electric_heater, rating: 20 kW, outlet_temperature: 80 degC, efficiency: 100 %}
  load: {type: heat_load, fluid: water, rating: 10 kW, temperature: 80 degC, return_temperature: 40 degC}
connections: [heater -> load -> heater]
"""
DEMON = """
from plantsim.contract import Component, FluidPort, Kind, Term

class Demon(Component):
    type_name, ports, terms = "demon", (FluidPort("fluid"),), (Term("air", Kind.GAIN),)

    def solve(self, duration):
        self.passage("fluid").leave(self.passage("fluid").h_in + 20e3)

    def commit(self, duration):
        return (self.passage("fluid").flow * 20e3,)
"""


def test_a_heater_destroys_what_gouy_and_stodola_say(tmp_path):
    result = run_text(tmp_path, HEATED, hours=24)
    entropy = 10 * log(353.15 / 313.15) / 40  # kW/K
    destroyed = result.summary["exergy_destroyed_kwh"]
    assert destroyed["heater"] == pytest.approx(entropy * (result.hourly["plant.ambient_c"] + 273.15).sum(), rel=1e-3)
    assert destroyed["load"] == pytest.approx(0, abs=1e-6)


def test_a_cooling_tank_destroys_the_exergy_that_it_loses(tmp_path):
    tank = {"type": "tank", "volume": "1 m3", "layers": 1, "initial_temperature": "80 degC", "conductance": "20 W/K"}
    changes = {"heater": None, "tank": tank, "connections": ["tank -> load -> tank"], "load__schedule": {"months": 1}}
    result = run_text(tmp_path, HEATED, hours=24, **changes)
    hourly = result.hourly
    carnot = 1 - (hourly["plant.ambient_c"] + 273.15) / (hourly["tank.top_c"] + 273.65)
    assert result.summary["exergy_destroyed_kwh"]["tank"] == pytest.approx(carnot @ hourly["tank.loss_kw"], rel=0.01)


def test_heat_that_flows_uphill_stops_a_test_and_warns_a_user(tmp_path, monkeypatch):
    (tmp_path / "demon.py").write_text(DEMON)
    changes = {"plugins": ["demon.py"], "components.demon.type": "demon"}
    changes["connections"] = ["demon -> heater -> load -> demon"]
    plant = plantsim.load_plant(write_plant(tmp_path, HEATED), overrides=changes, allow_plugins=True)
    with pytest.raises(plantsim.SimulationError, match="demon: it destroys entropy"):
        plantsim.simulate(plant, days(24))
    monkeypatch.setattr(SecondLaw, "strict", False)
    assert "against the second law (24 h)" in plantsim.simulate(plant, days(24)).summary["warnings"][0]


def test_a_range_gives_one_warning_with_its_worst_value_and_hours(tmp_path):
    pipe = {"type": "pipe", "length": "300 m", "diameter": "5 mm"}
    warnings = run_text(tmp_path, HEATED, hours=24, pipe=pipe, connections=["heater -> load -> pipe -> heater"]).summary
    (drop,) = [text for text in warnings["warnings"] if "pressure drop" in text]
    assert drop.startswith("pipe: its liquid's pressure drop reached 1")
    assert drop.endswith("above 40 bar, the most that common pipework is built for (24 h).")


def test_a_tank_has_its_properties_at_its_own_temperature():
    hourly = case("physics/oil_tank_properties").hourly
    assert hourly["tank.loss_kw"].mean() == pytest.approx(2.12, rel=0.02)


def test_a_small_store_supplies_nothing_colder_than_its_loads_return(tmp_path):
    store = {"type": "solid_store", "diameter": "0.5 m", "length": "2 m", "tubes": 1, "initial_temperature": "350 degC"}
    changes = {
        "heater": None,
        "store": store,
        "connections": ["store -> load -> store"],
        "load__fluid": "therminol_vp1",
    }
    hourly = run_text(tmp_path, HEATED, hours=24, **changes).hourly
    assert hourly["load.delivered_kw"].sum() > 1
    assert hourly["store.outlet_c"].min() > 20
