"""A heater that would draw 10 kW; the expected values follow by hand."""

import pandas as pd
import pytest

import plantsim
from tests.components.loads.test_heat_load import PLANT
from tests.helpers import days, example, run_text, write_plant

CUT = {"type": "grid", "outages": [{"start": "11 Apr 00:30", "duration": "1 h"}]}
PLUGIN = '''
from plantsim.contract import Component, FluidPort, Kind, Term

class Tally:
    seconds = 0.0

class Fan(Component):
    """It draws 2 kW whatever flows, and counts its time in three ways."""
    type_name, ports = "fan", (FluidPort("fluid"),)
    terms = (Term("motor", Kind.PARASITIC), Term("counted", Kind.STATE, "h"))
    terms += (Term("gas", Kind.FUEL), Term("flame", Kind.LOSS))

    def start(self):
        self.seconds, self.log, self.tally = 0.0, [], Tally()

    def solve(self, duration):
        self.passage("fluid").leave(self.passage("fluid").h_in)

    def commit(self, duration):
        self.seconds += duration
        self.log.append(duration)
        self.tally.seconds += duration
        return 2e3, (self.seconds + sum(self.log) + self.tally.seconds) / 3, 1e3, 1e3
'''


def limited(kw):
    return {"type": "grid", "import_limit": f"{kw} kW"}


def test_the_implied_grid_buys_all_that_is_used(tmp_path):
    electricity = run_text(tmp_path, PLANT, hours=2, heater__efficiency=0.8).summary["electricity"]
    assert electricity == pytest.approx({"bought_kwh": 25, "sold_kwh": 0, "unmet_kwh": 0})


def test_a_power_cut_stops_the_heater(tmp_path):
    hourly = run_text(tmp_path, PLANT, hours=3, heater__efficiency=1, grid=CUT).hourly
    assert hourly["grid.import_kw"].tolist() == pytest.approx([5, 5, 10])
    assert hourly["load.unmet_kw"].tolist() == pytest.approx([5, 5, 0], abs=1e-6)


def test_a_battery_bridges_it(tmp_path):
    battery = {"type": "battery", "capacity": "7 kWh", "rating": "20 kW", "efficiency": 1, "initial_charge": 1}
    hourly = run_text(tmp_path, PLANT, hours=2, heater__efficiency=1, grid=limited(0), battery=battery).hourly
    assert hourly["load.out_kw"].tolist() == pytest.approx([7, 0], abs=1e-6)


def test_the_heater_gets_what_the_limit_allows(tmp_path):
    result = run_text(tmp_path, PLANT, hours=2, heater__efficiency=0.8, grid=limited(4))
    assert result.summary["electricity"] == pytest.approx({"bought_kwh": 8, "sold_kwh": 0, "unmet_kwh": 0})
    assert result.summary["output"]["energy_kwh"] == pytest.approx(0.8 * 8)
    assert result.summary["warnings"][0] == "grid: there is too little electricity for all that would run (2.0 h)."


def test_pumps_come_before_heaters(tmp_path):
    hourly = run_text(tmp_path, PLANT, hours=2, load__pressure_drop="20 kPa", grid=limited(4)).hourly
    assert (hourly["load.pumping_kw"] > 0).all()
    assert (hourly["load.pumping_kw"] + hourly["heater.element_kw"]).tolist() == pytest.approx([4, 4], rel=1e-3)


def test_a_burner_whose_pump_has_no_electricity_gives_nothing(tmp_path):
    burner = {"type": "burner", "rating": "20 kW", "outlet_temperature": "300 degC"}
    hourly = run_text(tmp_path, PLANT, hours=3, heater=burner, load__pressure_drop="1 kPa", grid=CUT).hourly
    assert hourly["load.out_kw"].tolist() == pytest.approx([5, 5, 10])


@pytest.mark.parametrize("name", ["solar_furnace", "trough_100mw", "heat_pump", "crop_dryer"])
def test_a_limit_that_never_binds_changes_nothing(name):
    free, bound = (plantsim.simulate(example(name, **grid), days(72)) for grid in ({}, {"grid": limited(1e6)}))
    pd.testing.assert_frame_equal(free.hourly, bound.hourly[free.hourly.columns])
    assert not bound.hourly.filter(like="limited_by_electricity").to_numpy().any()


@pytest.mark.parametrize("name", ["solar_furnace", "trough_100mw", "heat_pump", "polygeneration"])
def test_with_no_electricity_at_all_nothing_runs(name):
    hourly = plantsim.simulate(example(name, grid=limited(0)), days(48)).hourly
    assert hourly["plant.used_kw"].max() == 0
    assert hourly["plant.solar_kw"].max() < 1e-3 * hourly["plant.ghi_w_m2"].max()


def test_a_step_that_is_taken_back_leaves_no_trace_in_a_plugin(tmp_path):
    (tmp_path / "fan.py").write_text(PLUGIN)
    changes = {"plugins": ["fan.py"], "components.fan": {"type": "fan"}, "components.grid": CUT}
    changes["connections"] = ["heater -> fan -> load -> heater"]
    plant = plantsim.load_plant(write_plant(tmp_path, PLANT), overrides=changes, allow_plugins=True)
    result = plantsim.simulate(plant, days(3))
    assert result.hourly["fan.counted_h"].tolist() == pytest.approx([1, 2, 3])
    assert result.hourly["fan.motor_kw"].tolist() == pytest.approx([1, 1, 2])
    assert result.summary["fuel_kwh"] == pytest.approx({"gas": 3})
