"""What one run leaves in memory for the next is that run's own, and cannot be spoilt."""

from datetime import datetime, timedelta, timezone

import numpy as np
import pytest

import plantsim
from plantsim.engine.schedule import Shift, spans_between
from plantsim.errors import InputError
from plantsim.kept import rows_of
from plantsim.physics.heliostat_design import Pattern, chosen, designed
from plantsim.physics.heliostat_optics import FieldGeometry, Target, as_pivots
from plantsim.results.simulation import run_plant
from plantsim.runs.journal import Journal
from plantsim.studies.jobs import execute, job_of, unpacked
from tests.helpers import daggett, days, example, write_plant

PLANT = """
components:
  boiler: {type: burner, rating: 50 kW, outlet_temperature: 80 degC, fuel: natural_gas}
  load: {type: heat_load, fluid: water, temperature: 70 degC, return_temperature: 40 degC, LOAD}
connections: [boiler -> load -> boiler]
economics: {fuel_prices: {natural_gas: 0.05 / kWh}}
"""


def test_rows_follow_their_table_and_outlast_a_change_to_them():
    table = np.arange(6.0).reshape(3, 2)
    assert rows_of(table)[1] is rows_of(table)[1]
    rows_of(table).clear()
    rows_of(table)[1][0] = -1.0
    assert rows_of(table) == [[0, 1], [2, 3], [4, 5]]
    table[0, 0] = 9.0
    assert rows_of(table.reshape(2, 3)) == [[9, 1, 2], [3, 4, 5]]


def test_a_plant_follows_its_file_and_not_what_was_done_to_an_earlier_one(tmp_path):
    first = plantsim.load_plant(path := write_plant(tmp_path, PLANT.replace("LOAD", "rating: 10 kW")))
    first.economics.fuel_prices.clear()
    assert list(plantsim.load_plant(path).economics.fuel_prices) == ["natural_gas"]
    write_plant(tmp_path, PLANT.replace("LOAD", "rating: 20 kW"))
    assert plantsim.load_plant(path).components["load"].parameters.rating == 20e3


def test_a_file_that_a_plant_names_is_looked_for_at_each_loading(tmp_path):
    (tmp_path / "demand.csv").write_text("demand_kw\n" + "10\n" * 8760)
    plantsim.load_plant(path := write_plant(tmp_path, PLANT.replace("LOAD", "profile: demand.csv")))
    (tmp_path / "demand.csv").unlink()
    with pytest.raises(InputError, match=r"demand\.csv"):
        plantsim.load_plant(path)


def test_a_fault_in_a_file_is_reported_each_time(tmp_path):
    path = write_plant(tmp_path, PLANT.replace("LOAD", "rating: 10 kW, rating: 20 kW"))
    for _ in range(2):
        with pytest.raises(InputError, match="given twice"):
            plantsim.load_plant(path)


def test_shifts_keep_to_the_local_clock_of_the_same_instant():
    shifts, start = [Shift(start="08:00", end="09:00")], datetime(2025, 1, 1, tzinfo=timezone(timedelta(hours=1)))
    spans_between(shifts, start, 86400).clear()
    assert spans_between(shifts, start, 86400)[0] == (8 * 3600, 9 * 3600)
    assert spans_between(shifts, start.astimezone(timezone(timedelta(hours=3))), 86400)[0] == (6 * 3600, 7 * 3600)


@pytest.mark.parametrize(("latitude", "focus"), [(0.3, None), (0.7, None), (0.7, 20.0)])
def test_a_designed_field_is_the_same_from_memory_and_from_the_disk(latitude, focus):
    pattern, target = Pattern(20.0, 15.0, 2.0, 2.0, 0.5, 2.0, "dense", 1.5), Target("circle", 20.0, 1.0, 1.0, 0.0, 0.4)

    def field(places):
        return FieldGeometry(as_pivots(places[:, :2], 1.5), 2.0, 2.0, 2e-3, target, focus and (focus,) * len(places))

    pivots, reached = chosen(field(pattern.pivots(60)), latitude, 8.0)
    for _ in range(2):
        found = designed("field", pattern, 60, field(np.zeros((1, 3))), latitude, 8.0)
        assert (found[0].tolist(), found[1], found[0].flags.writeable) == (pivots.tolist(), reached, False)
        designed.cache_clear()


def test_entries_with_the_same_sum_stay_apart():
    entries = {"duration": [1.0, 3.0], "up": [1.0, 2.0], "down": [2.0, 1.0], "again": [1.0, 2.0]}
    journal = Journal.joined([Journal({key: np.array(values) for key, values in entries.items()})])
    assert [journal.total(key) for key in ("up", "down", "again")] == [7.0, 5.0, 7.0]


def test_a_result_is_not_changed_by_a_later_run():
    first = plantsim.simulate(plant := example("trough_process_heat"), days(48))
    hours = first.hourly.copy(deep=True)
    plantsim.simulate(plant, days(48, first_hour=100))
    assert first.hourly.equals(hours)


def test_a_settled_year_comes_back_from_a_worker_as_it_was():
    plant = example("gas_filled_flat_plate")
    own, back = run_plant(plant, daggett(), None).settled, unpacked(execute(job_of(plant, daggett(), None))).settled
    assert list(back.entries) == list(own.entries)
    assert all(np.array_equal(back[key], own[key]) for key in own.entries)
