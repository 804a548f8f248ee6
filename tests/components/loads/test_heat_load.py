from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest

import plantsim
from tests.helpers import days, problems, run_text, write_plant

PLANT = """
components:
  heater: {type: electric_heater, rating: 9 MW, outlet_temperature: 300 degC}
  load: {type: heat_load, rating: 10 kW, temperature: 250 degC, return_temperature: 100 degC, fluid: air}
connections: [heater -> load -> heater]
"""


def write_profile(folder, values, text="demand_kw\n"):
    (folder / "load.csv").write_text(text + "".join(f"{value}\n" for value in values))
    return {"load__profile": "load.csv", "load__rating": None}


def test_a_constant_load_returns_its_fluid_at_the_return_temperature(tmp_path):
    result = run_text(tmp_path, PLANT, hours=3)
    assert result.summary["cuf"] == pytest.approx(1)
    assert result.hourly["load.outlet_c"].to_numpy() == pytest.approx(100)


def test_a_supply_that_is_too_cold_is_unmet(tmp_path):
    output = run_text(tmp_path, PLANT, hours=3, heater__outlet_temperature="240 degC").summary["output"]
    assert (output["energy_kwh"], output["unmet_kwh"]) == (0, 30)


def test_a_night_shift_runs_past_midnight_to_the_minute(tmp_path):
    hourly = run_text(tmp_path, PLANT, hours=24, load__schedule={"start": "22:30", "end": "02:15"}).hourly
    assert hourly["load.out_kw"].tolist() == pytest.approx([10, 10, 2.5] + [0] * 19 + [5, 10])


@pytest.mark.parametrize(("rows", "first"), [(24, 0), (168, 72), (8760, 2400)])
def test_a_profile_follows_the_calendar(tmp_path, rows, first):
    """The run starts on Thursday 11 April, hour 2400 of its year."""
    hourly = run_text(tmp_path, PLANT, hours=24, **write_profile(tmp_path, range(rows))).hourly
    assert hourly["load.out_kw"].to_numpy() == pytest.approx(first + np.arange(24), rel=1e-6)


def test_a_common_years_profile_repeats_28_february_in_a_leap_year(tmp_path):
    write_profile(tmp_path, np.arange(8760) // 24)
    plant = plantsim.load_plant(write_plant(tmp_path, PLANT.replace("rating: 10 kW", "profile: load.csv")))
    weather = replace(days(72), start=datetime(2024, 2, 28, tzinfo=days().start.tzinfo))
    assert plantsim.simulate(plant, weather).hourly["load.out_kw"].iloc[::24].tolist() == pytest.approx([58, 58, 59])


def test_a_profile_of_another_length_is_refused(tmp_path):
    assert "it has 100 rows" in problems(run_text, tmp_path, PLANT, **write_profile(tmp_path, range(100)))


def test_a_leap_years_profile_skips_29_february_in_a_common_year(tmp_path):
    changes = write_profile(tmp_path, np.arange(8784) // 24)
    hourly = run_text(tmp_path, PLANT, hours=48, first_hour=58 * 24, **changes).hourly
    assert hourly["load.out_kw"].iloc[::24].tolist() == pytest.approx([58, 60])


def test_a_quarter_hourly_profile_gives_the_hours_mean(tmp_path):
    hourly = run_text(tmp_path, PLANT, hours=2, **write_profile(tmp_path, [0, 10, 20, 50] * 8760)).hourly
    assert hourly["load.out_kw"].tolist() == pytest.approx([20, 20])


def test_a_demand_that_never_comes_is_refused(tmp_path):
    assert "the list is empty" in problems(run_text, tmp_path, PLANT, load__schedule={"days": []})
    assert "every demand_kw is zero" in problems(run_text, tmp_path, PLANT, **write_profile(tmp_path, [0] * 24))
