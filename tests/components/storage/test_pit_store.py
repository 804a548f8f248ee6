from math import pi

import numpy as np
import pytest

from plantsim.physics import ground
from tests.helpers import assert_books_close, problems, run_text

PLANT = """
components:
  pit: {type: pit_store, volume: 3000 m^3, depth: 10 m, slope: 0, initial_temperature: 70 degC}
  load: {type: heat_load, rating: 1 W, temperature: 50 degC}
connections: [pit -> load -> pit]
"""


def test_an_insulated_tank_loses_what_its_u_values_give(tmp_path):
    changes = {"pit__wall": "0.1 W/m2K", "pit__soil": {"temperature": "10 degC"}}
    hourly = run_text(tmp_path, PLANT, 24, **changes).hourly
    assert_books_close(hourly)
    side = 10 * (4 * pi * 300) ** 0.5
    assert hourly["pit.lid_loss_kw"].mean() == pytest.approx(0.3 * 0.2 * (70 - hourly["plant.ambient_c"].mean()), 5e-3)
    # The soil's first cell adds a few per cent of resistance
    assert hourly["pit.ground_loss_kw"].mean() == pytest.approx((side + 300) * 0.1 * 60 / 1e3, rel=0.03)


def test_layers_of_a_cone_hold_equal_volumes():
    top, bottom = ground.cone_radii(60000, 16, 2)
    edges = ground.layer_depths(top, bottom, 16, 4)
    upper, lower = top - 2 * edges[:-1], top - 2 * edges[1:]
    assert pi * np.diff(edges) / 3 * (upper**2 + upper * lower + lower**2) == pytest.approx([15000] * 4)


def test_hastened_soil_is_that_of_ten_years_stepped_through():
    modes = ground.ground_modes(np.full(4, 10.0), np.array([0.0, 10.0]), 1.5, 2.2e6, 0.01, 5.0)
    half, state, ends = 182.5 * 86400, np.zeros(len(modes.rates)), []
    for _ in range(10):
        for water in (60.0, 5.0):
            ground.conduct(state, *modes, ground.fading(modes.rates, half), np.array([water, 0.0]))
        ends.append(state.copy())
    assert ground.after_repeats(modes.rates, ends[0], ends[1], 2 * half, 10) == pytest.approx(
        ends[9], rel=1e-6, abs=1e-3
    )


def test_the_soil_settles_although_the_water_is_held_steady(tmp_path):
    boiler = {"type": "burner", "rating": "200 kW", "outlet_temperature": "70 degC"}
    loops = ["pit -> boiler -> pit", "pit -> load -> pit"]
    summary = run_text(tmp_path, PLANT, 8760, 0, boiler=boiler, load__rating="50 kW", connections=loops).summary
    first, settled = summary["fuel_kwh"]["natural_gas"], summary["settled"]["fuel_kwh"]["natural_gas"]
    lid_and_load = (summary["components"]["pit"]["lid_loss_kwh"] + 50 * 8760) / 0.85
    assert 0.3 < (settled - lid_and_load) / (first - lid_and_load) < 0.7
    assert summary["settled"]["repeats"] <= 3


def test_a_pit_needs_a_floor(tmp_path):
    assert "its sides meet" in problems(run_text, tmp_path, PLANT, pit__slope=3)
