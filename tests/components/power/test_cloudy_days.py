"""What a trough plant does when the sun fails. Expected values come from heat balances, unless SAM is named."""

from dataclasses import replace

import numpy as np
import pytest

import plantsim
from tests.helpers import assert_books_close, days, example, problems

DESIGN_KW = 111e3 / 0.356
CAUTIOUS = {"block__start_up_load": None, "block__start_up_reserve": None}


def clouded(step=None, **changes):
    """The 100 MW plant, from an empty store, on a day whose sun goes at 13:00."""
    day = days(24)
    day = replace(day, dni=np.where((np.arange(24) >= 7) & (np.arange(24) < 13), 900.0, 0.0))
    plant = example("trough_100mw", store__initial_charge="0 %", **changes)
    return plantsim.simulate(plant, day, step=step).hourly


def test_a_field_runs_down_at_its_minimum_flow_to_its_shutdown_temperature():
    hourly = clouded()
    assert hourly["field.flow_kg_s"].iloc[13] == pytest.approx(184)
    assert not hourly["field.out_kw"].iloc[18:].any()
    last = np.flatnonzero(hourly["field.out_kw"])[-1]
    assert hourly["field.mean_c"].iloc[last - 1] > (325.34 + 293) / 2 > hourly["field.mean_c"].iloc[last] - 3
    assert_books_close(hourly)


def test_the_heat_of_a_run_down_is_the_exact_one_and_does_not_hang_on_the_step():
    """C dx/dt = −2 m c_p x − loss, with x the mean's lead over the inlet, and the loss taken as constant."""
    hourly, capacity, carried = clouded(), 3.7 * 965.632, 2 * 184 * 2.43
    inlet, loss = hourly["field.inlet_c"].iloc[13], hourly["field.loss_kw"].iloc[13:15].mean()
    first, last = hourly["field.mean_c"].iloc[12] - inlet, (325.34 - inlet) / 2
    hours = capacity / carried * np.log((carried * first + loss) / (carried * last + loss))
    usual, fine = (clouded(step)["field.out_kw"].iloc[13:].sum() for step in (None, "2min"))
    assert usual == pytest.approx(capacity * (first - last) - loss * hours, rel=0.05)
    assert usual == pytest.approx(fine, rel=0.02)


def test_without_a_shutdown_temperature_a_field_keeps_its_heat():
    kept = clouded(field__shutdown_temperature=None)
    assert not kept["field.out_kw"].iloc[13:].any()
    assert kept["field.mean_c"].iloc[-1] > clouded()["field.mean_c"].iloc[-1] + 5


def test_a_shutdown_temperature_lies_between_the_fields_ends():
    assert "must lie between" in problems(example, "trough_1mw", field__shutdown_temperature="280 degC")


def test_a_field_without_a_minimum_flow_is_held_at_its_freeze_temperature():
    plant = example("trough_1mw", field__minimum_flow="0 kg/s")
    hourly = plantsim.simulate(plant, replace(days(6), dni=np.zeros(6))).hourly
    assert hourly["field.mean_c"].to_numpy() == pytest.approx(150)


def test_a_start_on_less_than_the_minimum_load_is_wasted():
    weak = replace(days(24), dni=np.where(days(24).dni > 0, 330.0, 0.0))
    eager, cautious = (
        plantsim.simulate(example("trough_1mw", block__minimum_load="70 %", block__start_up_load=load), weak).hourly
        for load in ("1 %", None)
    )
    assert eager["block.start_up_loss_kw"].sum() > 0.2 * 2915
    assert not eager["block.gross_kw"].any()
    assert not cautious["block.in_kw"].any()


@pytest.mark.parametrize(("reserve", "spent"), [(None, 0.0), ("0 h", 0.12), ("0.15 h", 0.0)])
def test_a_start_from_the_store_waits_for_its_reserve(reserve, spent):
    """The store holds 0.12 h of design heat, and a start takes 0.2 h."""
    plant = example("trough_100mw", store__initial_charge="2 %", **CAUTIOUS | {"block__start_up_reserve": reserve})
    hourly = plantsim.simulate(plant, replace(days(3), dni=np.zeros(3))).hourly
    assert hourly["block.start_up_loss_kw"].sum() == pytest.approx(spent * DESIGN_KW, rel=0.2)
    assert not hourly["block.gross_kw"].any()
