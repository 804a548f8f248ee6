"""A field of no size gives nothing and costs only its lump sums."""

import pytest

import plantsim
from plantsim.economics.costs import component_cost
from plantsim.results.simulation import run_plant
from tests.helpers import assert_books_close, days, example


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize(
    ("plant", "name", "changes"),
    [
        ("cold_store", "tubes", {"area": "0 m2"}),
        ("cold_store", "pv", {"rating": "0 kW"}),
        ("gas_filled_flat_plate", "collector", {"count": 0}),
        ("crop_dryer", "roof", {"width": "0 m"}),
        ("dish_kitchen", "dishes", {"area": "0 m2"}),
        ("dish_kitchen", "dishes", {"count": 0}),
        ("trough_steam", "field", {"loops": 0}),
        ("trough_steam", "field", {"loops": None, "solar_multiple": 0}),
        ("solar_furnace", "field", {"layout": {"count": 0}}),
        ("solar_furnace", "field", {"layout": {"design_power": "0 kW"}}),
    ],
)
def test_a_field_of_no_size(plant, name, changes):
    cost = {"capital": [1000, "50 / kW" if name == "pv" else "50 / m2"]}
    plant = example(plant, **{f"{name}__{key}": value for key, value in (changes | {"cost": cost}).items()})
    hourly = plantsim.simulate(plant, days(48)).hourly
    assert_books_close(hourly)
    assert hourly.filter(regex=rf"^{name}\..*_kw$").to_numpy() == pytest.approx(0, abs=1e-9)
    sizes = run_plant(plant, days(24), None).sizes[name]
    assert component_cost(name, plant.components[name].parameters.cost, sizes, plant.economics)[0] == 1000
