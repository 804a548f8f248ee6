"""The engine's six promises, on the furnace plant and on components made to break them."""

import pickle

import pandas as pd
import pytest
import yaml

import plantsim
from plantsim import components
from plantsim.components.backup.electric_heater import ElectricHeater
from plantsim.engine.component import Component
from plantsim.engine.ports import FluidPort
from tests.helpers import assert_books_close, assert_step_free, days, example, run_text, write_plant, year

FIELD = "field -> receiver"
LAYOUTS = {
    "direct": {"store": None, "connections": [FIELD, "receiver -> riser -> heater -> furnace -> receiver"]},
    "store in line": {"connections": [FIELD, "receiver -> riser -> store -> heater -> furnace -> receiver"]},
    "open": {"store": None, "connections": [FIELD, "ambient -> receiver -> riser -> heater -> furnace -> ambient"]},
    "open, with a store": {
        "connections": [
            FIELD,
            "ambient -> receiver -> riser -> store -> ambient",
            "ambient -> store -> heater -> furnace -> ambient",
        ]
    },
    "stores in series": {
        "top": {"type": "packed_bed", "height": "2 m", "diameter": "1.5 m"},
        "connections": [
            FIELD,
            "store -> receiver -> riser -> top -> store",
            "store -> top -> heater -> furnace -> store",
        ],
    },
    "heater beside": {
        "connections": [
            FIELD,
            "store -> receiver -> riser -> store",
            "store -> heater -> store",
            "store -> furnace -> store",
        ]
    },
}


@pytest.fixture
def with_type(monkeypatch):
    known = components.catalogue()
    return lambda kind: monkeypatch.setattr(components, "catalogue", lambda: known | {kind.type_name: kind})


def test_a_300_degree_store_cannot_heat_a_600_degree_furnace():
    plant = example("solar_furnace", "no_heater", receiver__outlet_temperature="300 degC")
    result = plantsim.simulate(plant, days())
    assert 250 < result.hourly["furnace.batch_c"].max() <= 300
    assert result.hourly["furnace.treated_t"].sum() == 0
    assert any("stalled" in warning for warning in result.summary["warnings"])


@pytest.mark.parametrize("scenario", ["no_store", "no_heater", "two_towers"])
def test_the_variants_run_and_treat_metal(scenario):
    result = plantsim.simulate(example("solar_furnace", scenario), days(336))
    assert_books_close(result.hourly)
    assert result.hourly["furnace.treated_t"].sum() >= 20
    assert result.summary["solar_fraction"] > 0.3


@pytest.mark.parametrize("layout", LAYOUTS)
def test_any_layout_takes_the_sun_to_the_furnace(layout):
    result = plantsim.simulate(example("solar_furnace", **LAYOUTS[layout]), days(336))
    assert_books_close(result.hourly)
    assert result.hourly["furnace.treated_t"].sum() >= 10
    assert result.summary["solar_fraction"] > 0.3


def test_the_example_is_mostly_solar_and_its_batches_finish():
    result = year("solar_furnace")
    assert_books_close(result.hourly)
    assert 0 < result.summary["balance"]["worst_residual"] < 1e-6
    assert result.summary["solar_fraction"] > 0.7
    assert result.hourly["furnace.treated_t"].sum() >= 0.99 * 2 * 2 * 365
    assert [text for text in result.summary["warnings"] if "economics.baseline" not in text] == []


def test_what_leaves_one_port_enters_the_next():
    hourly = year("solar_furnace").hourly
    assert hourly["field.out_kw"].to_numpy() == pytest.approx(hourly["receiver.in_kw"].to_numpy())
    given = sum(hourly[f"{name}.out_kw"] for name in ("receiver", "riser", "store", "heater"))
    taken = sum(hourly[f"{name}.in_kw"] for name in ("receiver", "riser", "store", "furnace")) - hourly["field.out_kw"]
    assert given.to_numpy() == pytest.approx(taken.to_numpy(), abs=1e-6)


def test_the_ledger_names_a_leaking_component_and_the_time(with_type):
    class Leaky(ElectricHeater):
        type_name = "leaky"

        def commit(self, duration):
            electricity, loss = super().commit(duration)
            return electricity, loss * (0.999 if self.site.now >= 86400 else 1)

    with_type(Leaky)
    with pytest.raises(plantsim.SimulationError, match="heater: the energy balance does not close at 2002-04-12 "):
        plantsim.simulate(example("solar_furnace", "no_store", heater__type="leaky"), days())


def test_a_loop_with_no_fixed_point_says_where_and_when(with_type, tmp_path):
    class Runaway(Component):
        type_name, ports = "runaway", (FluidPort("fluid"),)

        def solve(self, duration):
            self.passage("fluid").leave(self.passage("fluid").h_in + 1e6)

    with_type(Runaway)
    text = """
    components:
      odd: {type: runaway}
      heater: {type: electric_heater, rating: 9 kW, outlet_temperature: 200 degC}
      load: {type: heat_load, rating: 5 kW, temperature: 150 degC, fluid: air}
    connections: [heater -> odd -> load -> heater]
    """
    with pytest.raises(plantsim.SimulationError, match="did not converge at 2002-04-11 00:00"):
        run_text(tmp_path, text)


def test_there_is_no_step_to_tune():
    assert_step_free(year("solar_furnace"), year("solar_furnace", step="5min"))


def test_a_run_repeats_and_changes_nothing():
    plant, weather = example("solar_furnace"), days()
    before = plant.to_yaml(), pickle.dumps(weather.dni), pickle.dumps(weather.temperature)
    first, second = plantsim.simulate(plant, weather), plantsim.simulate(plant, weather)
    pd.testing.assert_frame_equal(first.hourly, second.hourly, check_exact=True)
    assert before == (plant.to_yaml(), pickle.dumps(weather.dni), pickle.dumps(weather.temperature))


def test_the_order_and_names_of_components_change_nothing(tmp_path):
    plant = example("solar_furnace")
    data = yaml.safe_load(plant.to_yaml().replace("store", "zz").replace("riser", "a"))
    data["components"] = dict(reversed(data["components"].items()))
    other = plantsim.load_plant(write_plant(tmp_path, yaml.safe_dump(data, sort_keys=False)))
    first, second = (plantsim.simulate(p, days()).hourly for p in (plant, other))
    assert (first["store.stored_kwh"] == second["zz.stored_kwh"]).all()
