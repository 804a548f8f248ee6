"""Plugins as users write them. The counts are of the run's own seconds, so each is known exactly."""

import pytest

import plantsim
from tests.helpers import days, write_plant

PLANT = """
plugins: [own.py]
components:
  heater: {type: electric_heater, rating: 30 kW, outlet_temperature: 70 degC}
  own: {type: own}
  load: {type: heat_load, rating: 10 kW, temperature: 60 degC, return_temperature: 40 degC, fluid: water}
  grid: {type: grid, import_limit: 6 kW}
connections: [heater -> own -> load -> heater]
"""
PLUGIN = """
from collections import deque
from dataclasses import dataclass

import numpy as np

from plantsim.contract import Component, FluidPort, Kind, Role, Term

@dataclass(slots=True)
class Tally:
    seconds: float = 0.0

class Own(Component):
    type_name, ports, terms = "own", (FluidPort("fluid"),), (Term("counted", Kind.STATE, "h"),)
    default, shared = 0, [0.0]

    def start(me):
        {start}

    def solve(me, duration):
        me.passage("fluid").leave(me.passage("fluid").h_in)

    def commit(me, duration):
        {place} += duration
        return ({place},)

    {more}
"""
PLACES = {
    "slots": ("me.tally = Tally()", "me.tally.seconds"),
    "an object in a list in a dict": ("me.tallies = {'a': [Tally()]}", "me.tallies['a'][0].seconds"),
    "a list in a tuple": ("me.pair = ([0.0], 1)", "me.pair[0][0]"),
    "a list of lists": ("me.rows = [[0.0], [0.0]]", "me.rows[1][0]"),
    "an array in a deque": ("me.queue = deque([np.zeros(2)])", "me.queue[0][1]"),
    "a long array": ("me.hours = np.zeros(8760)", "me.hours[8000]"),
    "a long list": ("me.hours = [0.0] * 8760", "me.hours[8000]"),
    "a default on the class": ("pass", "me.default"),
    "a list on the class": ("me.shared[0] = 0.0", "me.shared[0]"),
    "a number on the class": ("Own.default = 0", "Own.default"),
}


def plant_with(folder, start="pass", place="me.default", more="", text=PLANT):
    (folder / "own.py").write_text(PLUGIN.format(start=start, place=place, more=more))
    return plantsim.load_plant(write_plant(folder, text), allow_plugins=True)


@pytest.mark.parametrize("where", PLACES)
def test_a_step_that_is_taken_back_is_not_counted(tmp_path, where):
    hourly = plantsim.simulate(plant_with(tmp_path, *PLACES[where]), days(3)).hourly
    assert hourly["grid.import_kw"].tolist() == pytest.approx([6, 6, 6], rel=1e-3)  # so every step was tried again
    assert hourly["own.counted_h"].tolist() == pytest.approx([1, 2, 3])


@pytest.mark.parametrize("where", PLACES)
def test_a_copy_of_a_run_shares_no_state_with_it(tmp_path, where):
    run = plantsim.start(plant_with(tmp_path, *PLACES[where]), days(4))
    run.advance(3600)
    run.copy().advance(7200)
    assert run.result().hourly["own.counted_h"].tolist() == pytest.approx([1, 2, 3, 4])


def test_an_error_names_the_component_whatever_it_calls_itself(tmp_path):
    with pytest.raises(plantsim.SimulationError, match=r"^own failed at .* ZeroDivisionError"):
        plantsim.simulate(plant_with(tmp_path, more="def begin(me): 1 / 0"), days(3))


@pytest.mark.parametrize("seconds", ["1800", "np.float32(1800)", "np.int64(1800)", "np.array([1800.0])"])
def test_a_number_may_be_of_any_type(tmp_path, seconds):
    plant = plant_with(tmp_path, more=f"def longest_step(me): return {seconds}")
    assert plantsim.simulate(plant, days(3)).summary["balance"]["steps"] == 6


def test_a_method_that_is_set_on_the_instance_is_named_as_idle(tmp_path):
    warnings = plantsim.simulate(plant_with(tmp_path, start="me.begin = print"), days(1)).summary["warnings"]
    assert any(text.startswith("own: its begin is never called") for text in warnings)


@pytest.mark.parametrize(
    ("more", "told"),
    [
        ("def commit(me, duration): return (None,)", "^own: commit gave None for counted"),
        ("def plan(me, passage, inlet): pass", "^own failed at .*what plan returns must be a number"),
        (
            "def plan(me, passage, inlet): passage.wanted = None; return inlet",
            "^own failed at .*wanted must be a number",
        ),
        ("def longest_step(me): pass", "^own failed at .*what longest_step returns must be a number"),
        ("def solve(me, duration): me.passage('fluid').leave(None)", "^own failed at .*NoneType"),
    ],
)
def test_a_value_that_is_no_number_names_the_component(tmp_path, more, told):
    with pytest.raises(plantsim.SimulationError, match=told):
        plantsim.simulate(plant_with(tmp_path, more=more), days(1))


ON_A_TANK = """
plugins: [own.py]
components:
  own: {type: own}
  tank: {type: tank, volume: 1 m^3, initial_temperature: 60 degC}
  load: {type: heat_load, rating: 1 kW, temperature: 40 degC}
connections: [tank -> own -> tank, tank -> load -> tank]
"""
AS_A_LOAD = """ports = (FluidPort("fluid", Role.LOAD),)

    def plan(me, passage, inlet):
        passage.wanted, passage.needs = {}, None
        return inlet - 10"""


@pytest.mark.parametrize("wanted", ["0.125", "np.float32(0.125)", "np.array([0.125])"])
def test_a_load_may_state_no_need_and_any_kind_of_number(tmp_path, wanted):
    plant = plant_with(tmp_path, "me.passage('fluid').needs = None", more=AS_A_LOAD.format(wanted), text=ON_A_TANK)
    assert plantsim.simulate(plant, days(1)).hourly["own.flow_kg_s"].iloc[0] == pytest.approx(0.125, rel=1e-12)


def test_a_flow_that_is_not_a_number_is_named(tmp_path):
    result = plantsim.simulate(plant_with(tmp_path, more=AS_A_LOAD.format("np.nan"), text=ON_A_TANK), days(1))
    assert any(text.startswith("own: the flow that it wanted was not a number") for text in result.summary["warnings"])
