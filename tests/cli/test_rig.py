import io

import pandas as pd
import pytest

from tests.cli.test_commands import PLANT
from tests.helpers import assert_books_close

LOAD = "components.furnace={type: heat_load, rating: 10 kW, temperature: 300 degC%s}"


@pytest.fixture
def conditions(tmp_path):
    path = tmp_path / "in.csv"
    rows = "".join(f"2025-06-02T{hour}:00-08:00,500,0.2,900,200\n" for hour in (10, 11))
    path.write_text("time,inlet_c,flow_kg_s,dni,light.power_kw\n" + rows)
    return path


@pytest.mark.parametrize("name", ["field", "receiver", "riser", "store", "heater"])
def test_steady_rows_store_nothing(cli, conditions, name):
    status, out, _ = cli("rig", PLANT, name, conditions, "--steady")
    heat_in, heat_out, loss = (pd.read_csv(io.StringIO(out))[f"{name}.{key}_kw"] for key in ("in", "out", "loss"))
    assert status == 0
    assert (heat_in > 1).all()
    assert heat_in.tolist() == pytest.approx((heat_out + loss).tolist())


@pytest.mark.parametrize("name", ["field", "receiver", "riser", "store", "heater", "furnace"])
def test_transient_rows_store_what_does_not_leave(cli, conditions, name):
    table = pd.read_csv(io.StringIO(cli("rig", PLANT, name, conditions)[1]), index_col="time")
    assert (table[f"{name}.in_kw"] > 1).all()
    assert_books_close(table)


@pytest.mark.parametrize(
    ("arguments", "text"),
    [
        (["furnace", "--steady"], "no steady state"),
        (["grid"], "cannot run alone"),
        (["stor"], 'Did you mean "store"?'),
        (["heater", "--out", "."], "this is a folder"),
    ],
)
def test_what_cannot_be_run_is_refused(cli, conditions, arguments, text):
    status, out, err = cli("rig", PLANT, arguments[0], conditions, *arguments[1:], "--set", "components.grid.type=grid")
    assert (status, out) == (2, "")
    assert text in err


def test_no_input_is_overwritten(cli, conditions, tmp_path):
    weather = tmp_path / "weather.csv"
    weather.write_text("kept")
    for path in (conditions, weather):
        assert "this is an input" in cli("rig", PLANT, "heater", conditions, "--weather", weather, "--out", path)[2]


def test_steady_rows_say_what_they_ignore_or_assume(cli, conditions):
    def warnings(setting):
        return cli("rig", PLANT, "furnace", conditions, "--steady", "--set", LOAD % setting)[2]

    assert "ignore" not in warnings("")
    assert "dhi is 0 W/m²" in warnings("")
    assert "ignore its schedule and profile, and ask 10 kW" in warnings(", schedule: {start: 11:00}")
    assert "ignore its outages" in warnings(", outages: [{start: 2 Jun 10:00, duration: 1 h}]")
