from dataclasses import replace

import numpy as np
import pytest

import plantsim
from plantsim.validation.bench import bench
from tests.helpers import assert_books_close, days, example, problems, year

BLOCK = {"rating": "1 MW", "efficiency": "35.6 %"}
DESIGN_KW = 1000 / 0.356


def gross(ambient, cooling="dry"):
    plant = example("trough_100mw", "gas_backup", condenser__cooling=cooling, burner__outlet_temperature="391 degC")
    night = replace(days(4), temperature=np.full(4, ambient + 273.15), humidity=np.full(4, 0.2))
    return plantsim.simulate(plant, night).hourly["block.gross_kw"].iloc[-1]


def test_it_gives_its_rating_at_the_design_point():
    assert bench("power_block", BLOCK, {"fluid": ("therminol_vp1", 391, None)})["gross_kw"][0] == pytest.approx(1000)
    assert gross(42) == pytest.approx(111e3, rel=2e-3)


def test_ten_kelvin_of_hotter_air_cost_three_to_five_percent_with_dry_cooling():
    assert 0.03 < 1 - gross(42) / gross(32) < 0.05


def test_a_start_takes_its_time_and_its_heat():
    out = bench("power_block", BLOCK, {"fluid": ("therminol_vp1", 391, None)}, seconds=[900] * 4)
    assert out["gross_kw"] == pytest.approx([0, 0, 1000, 1000])
    assert out["start_up_loss_kw"].sum() / 4 == pytest.approx(0.2 * DESIGN_KW)


def test_it_never_runs_below_its_minimum_load():
    hourly = plantsim.simulate(example("trough_1mw"), days(336, 0), step="1h").hourly
    steady = (
        (hourly["block.gross_kw"] > 0)
        & (hourly["block.gross_kw"].shift() > 0)
        & (hourly["block.gross_kw"].shift(-1) > 0)
    )
    assert hourly["block.in_kw"][steady].min() >= 0.2 * 2915 - 1


def test_hybrid_cooling_lies_between_dry_and_wet():
    dry, hybrid, wet = (year("trough_100mw", name).summary for name in (None, "hybrid", "wet"))
    assert dry["output"]["energy_kwh"] < hybrid["output"]["energy_kwh"] < wet["output"]["energy_kwh"]
    assert 0 == dry["water_m3"] < hybrid["water_m3"] < wet["water_m3"]
    assert 1.5 < wet["water_m3"] / wet["components"]["block"]["gross_kwh"] * 1e3 < 3.6


def test_dispatch_holds_heat_for_the_evening_and_earns_more():
    plain, held = year("trough_100mw"), year("trough_100mw", "evening")
    evening = [r.hourly["plant.output_kw"].between_time("17:00", "21:00").sum() for r in (plain, held)]
    assert evening[1] > 1.2 * evening[0]
    assert held.summary["returns"]["revenue"] > plain.summary["returns"]["revenue"]
    assert_books_close(held.hourly)


def test_the_store_holds_its_hours_and_no_more():
    hourly = year("trough_100mw").hourly
    assert hourly["store.charge_pct"].between(-1, 101).all()
    assert hourly["store.wall_loss_kw"].mean() == pytest.approx(1200, rel=0.05)  # SAM's design loss
    assert np.ptp(hourly["store.stored_kwh"].iloc[4000:4200]) == pytest.approx(6 * 311.8e3, rel=0.06)


def test_a_solar_multiple_of_two_is_sams_field():
    """SAM reports 2.01 for its 965,632 m²."""
    area = [
        plantsim.simulate(example("trough_100mw", name), days(24)).hourly["field.in_kw"].sum()
        for name in ("solar_multiple", None)
    ]
    assert area[0] / area[1] == pytest.approx(2 / 2.01, rel=0.02)


def test_backup_fuel_shows_in_the_solar_fraction():
    summary = plantsim.simulate(example("trough_100mw", "gas_backup"), days(336)).summary
    fired = summary["components"]["burner"]["out_kwh"] / summary["components"]["block"]["in_kwh"]
    assert summary["origin"]["fuel"] == pytest.approx(fired, abs=0.02)


def test_the_field_is_kept_from_freezing():
    hourly = plantsim.simulate(example("trough_1mw"), replace(days(48), dni=np.zeros(48))).hourly
    # 2 kg/s of oil at 1.91 kJ/kg K carry the loss from the heater, and the mean is half way along
    far_end = hourly["field.mean_c"] - hourly["field.loss_kw"] / (2 * 2 * 1.91)
    assert far_end.iloc[1:].to_numpy() == pytest.approx(150, abs=0.3)
    assert hourly["field.freeze_protection_kw"].iloc[24:].sum() == pytest.approx(
        hourly["field.loss_kw"].iloc[24:].sum(), rel=0.02
    )


def test_a_receiver_loses_more_the_less_it_is_protected():
    def lost(receiver):
        hourly = plantsim.simulate(example("trough_1mw", field__receiver=receiver), days(2)).hourly
        return hourly["field.receiver_loss_kw"].sum()

    kinds = [{}, {"envelope": "air", "gap": "optimal"}, {"envelope": "air"}, {"envelope": "lost_vacuum"}, {"broken": 1}]
    assert sorted(losses := [lost(kind) for kind in kinds]) == losses


def test_an_east_west_axis_is_the_better_one_in_winter():
    heat = [
        plantsim.simulate(example("trough_1mw", field__axis=a), days(336, 0)).summary["solar_heat_kwh"]
        for a in ("east_west", "north_south")
    ]
    assert heat[0] > heat[1]


def test_the_fluids_limits_are_enforced():
    assert "outside the range of therminol_vp1, 12 to 397" in problems(
        example, "trough_1mw", field__outlet_temperature="420 degC"
    )
    plant = example("trough_100mw", store__cold_temperature="200 degC")
    assert "within the range of solar_salt, 240 to 600" in problems(plantsim.simulate, plant, days(2))


def test_a_block_stops_while_its_condenser_is_out():
    outage = [{"start": "11 Apr 11:00", "duration": "3 h"}]
    usual, hit = (
        plantsim.simulate(example("trough_100mw", condenser__outages=given), days(24)).hourly for given in ([], outage)
    )
    assert (usual["block.gross_kw"].iloc[11:14] > 5e4).all()
    assert not hit[["block.gross_kw", "condenser.in_kw"]].iloc[11:14].any(axis=None)
    assert hit["block.gross_kw"].iloc[15] > 5e4


@pytest.mark.parametrize("rating", [20, 0.5])
def test_a_condenser_that_is_far_too_small_is_solved_and_named(rating):
    plant = example(
        "trough_100mw", "gas_backup", condenser__rating=f"{rating} MW", burner__outlet_temperature="391 degC"
    )
    result = plantsim.simulate(plant, replace(days(4), temperature=np.full(4, 303.15)))
    last = result.hourly.iloc[-1]
    mean = 98 / np.log(664.15 / 566.15) - 25
    condensing = 303.15 + 16 * last["condenser.in_kw"] / (1e3 * rating)
    efficiency = 0.356 * max(1 - condensing / mean, 0) / (1 - 331.15 / mean)
    assert last["block.gross_kw"] == pytest.approx(efficiency * last["block.in_kw"], rel=1e-3)
    assert any("a turbine would trip" in text for text in result.summary["warnings"])


def test_a_tower_that_would_boil_is_refused():
    plant = example("trough_100mw", "wet", condenser__rating="1 MW")
    assert "Raise its rating from 1,000 kW" in problems(plantsim.simulate, plant, days(24))
