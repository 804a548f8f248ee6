"""Rules in a run. Expected values come from a mixed tank's heat balance, or from the weather itself."""

import numpy as np
import pytest

import plantsim
from plantsim.rules.readings import Columns
from tests.helpers import ROOT, assert_books_close, days, example, problems, run_text, write_plant

TANK = """
components:
  tank: {type: tank, volume: 300 L, layers: 1, conductance: 40 W/K, surroundings: 20 degC, initial_temperature: 55 degC}
  element: {type: electric_heater, rating: 6 kW, outlet_temperature: 90 degC, efficiency: 100 %}
  taps: {type: heat_load, rating: 1 kW, temperature: 35 degC, return_temperature: 25 degC}
connections: [tank -> element -> tank, tank -> taps -> tank]
"""
THERMOSTAT = {"run": "element", "when": "tank.top_c < 50 degC", "until": "tank.top_c > 60 degC"}
BOILER = """
components:
  boiler: {type: burner, rating: 50 kW, outlet_temperature: 80 degC, efficiency: 90 %}
  process: {type: heat_load, fluid: water, rating: 20 kW, temperature: 50 degC, return_temperature: 30 degC}
connections: [boiler -> process -> boiler]
"""


def tops(monkeypatch):
    """The tank's top after every step that stands, since the hourly table would hide a peak."""
    from plantsim.runs.books import Books

    seen, post = [], Books.post

    def spy(self, steps):
        seen.extend(steps.term(next(c for c in self.components if c.name == "tank"), "top") - 273.15)
        return post(self, steps)

    monkeypatch.setattr(Books, "post", spy)
    return seen


@pytest.mark.parametrize("column", ["top_c", "outlet_c"])
@pytest.mark.parametrize(
    "changes",
    [{}, {"element__rating": "60 kW"}, {"element__inside": "tank", "connections": ["tank -> taps -> tank"]}],
    ids=["beside", "powerful", "inside"],
)
def test_a_thermostat_holds_within_a_kelvin(tmp_path, monkeypatch, changes, column):
    seen, rule = tops(monkeypatch), {key: text.replace("top_c", column) for key, text in THERMOSTAT.items()}
    result = run_text(tmp_path, TANK, controls=[rule], **changes)
    assert (min(seen), max(seen)) == pytest.approx((50, 60), abs=1)
    assert result.hourly["element.out_kw"].mean() == pytest.approx(1 + 0.04 * 35, rel=0.02)
    assert not result.summary["warnings"][1:]
    assert_books_close(result.hourly)


def test_a_schedule_keeps_the_element_to_the_night(tmp_path):
    result = run_text(tmp_path, TANK, controls=[THERMOSTAT | {"schedule": {"start": "22:00", "end": "06:30"}}])
    by_hour = result.hourly.groupby(result.hourly.index.hour).mean()
    assert not by_hour["element.out_kw"][7:22].any()
    assert by_hour["element.out_kw"][22] == pytest.approx(6, rel=1e-3)
    assert by_hour["element.limited_by_rule_h"][7:22].tolist() == [1] * 15
    assert "a rule kept it off" in [each["cause"] for each in result.summary["idle"]]


def test_until_alone_gives_one_run_a_shift(tmp_path):
    rule = {"run": "element", "until": "tank.top_c > 60 degC", "schedule": {"start": "02:00", "end": "20:00"}}
    heat = run_text(tmp_path, TANK, controls=[rule]).hourly["element.out_kw"]
    assert heat[heat.index.hour == 2].min() > 1
    assert not heat[heat.index.hour > 6].any()


def test_a_set_point_follows_the_weather_and_goes_back(tmp_path):
    rules = [
        {"set": "boiler.outlet_temperature", "to": "55 degC", "when": "plant.ambient_c > 25 degC"},
        {"set": "boiler.outlet_temperature", "to": "70 degC", "when": "plant.ambient_c > 18 degC"},
    ]
    hourly = run_text(tmp_path, BOILER, controls=rules).hourly
    air = hourly["plant.ambient_c"].round(6)
    expected = np.select([air > 25, air > 18], [55, 70], 80)
    assert set(expected) == {55, 70, 80}
    assert hourly["boiler.outlet_c"].to_numpy() == pytest.approx(expected, abs=0.01)
    assert hourly["process.unmet_kw"].max() < 0.01


def test_a_rule_on_the_bus_puts_surplus_electricity_into_the_tank(tmp_path):
    rule = {"run": "element", "when": "plant.sold_kw > 2.2 kW", "until": "plant.bought_kw > 0.1 kW"}
    changes = {"pv": {"type": "pv", "rating": "5 kW"}, "element__rating": "2 kW", "output": "taps"}
    hourly = run_text(tmp_path, TANK, controls=[rule], **changes).hourly
    sun = hourly["pv.generated_kw"]
    assert hourly["element.out_kw"][sun > 2.3].to_numpy() == pytest.approx(2, rel=0.01)
    assert hourly["element.out_kw"][sun < 1.8].max() < 0.01


def test_a_rule_reads_a_battery(tmp_path):
    rule = {"run": "element", "when": "battery.stored_kwh > 8 kWh", "until": "battery.stored_kwh < 4 kWh"}
    parts = {"pv": {"type": "pv", "rating": "4 kW"}, "battery": {"type": "battery", "capacity": "10 kWh"}}
    stored = run_text(tmp_path, TANK, controls=[rule], output="taps", **parts).hourly["battery.stored_kwh"][24:]
    assert 3.9 < stored.min() < 4.5  # the table has only the hours' ends
    assert stored.max() < 8.2


def test_minimum_times_are_kept(tmp_path):
    rule = {"run": "boiler", "when": "boiler.out_kw < 1 kW", "minimum_run": "20 min", "minimum_rest": "40 min"}
    result = run_text(tmp_path, BOILER, hours=24, controls=[rule])
    assert result.hourly["process.delivered_kw"].to_numpy() == pytest.approx(20 / 3, rel=0.01)
    assert not [warning for warning in result.summary["warnings"] if "chatters" in warning]


@pytest.mark.parametrize("when", ["tank.top_c < 55 degC", "element.out_kw < 1 kW"])
def test_a_rule_that_chatters_is_named(tmp_path, when):
    summary = run_text(tmp_path, TANK, hours=48, controls=[{"run": "element", "when": when}]).summary
    assert any(warning.startswith("controls.0 (run: element): it chatters") for warning in summary["warnings"])
    assert summary["balance"]["steps"] < 48 * 100


def test_a_rule_that_is_never_on_is_named(tmp_path):
    rules = [{"set": "boiler.enabled", "to": False, "when": "plant.ambient_c > 70 degC"}]
    assert "controls.0 (set: boiler.enabled): it was never on" in str(
        run_text(tmp_path, BOILER, controls=rules).summary
    )


def test_rules_survive_a_saved_result(tmp_path):
    result = run_text(tmp_path, TANK, controls=[THERMOSTAT | {"schedule": {"start": "22:00", "end": "06:00"}}])
    result.save(tmp_path / "out")
    again = plantsim.simulate(plantsim.load_result(tmp_path / "out").plant, days())
    assert again.hourly.equals(result.hourly)


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        (
            "{run: elemnt, when: tank.top_c < 50 degC}",
            'controls.0.run: there is no component "elemnt". Did you mean "element"?',
        ),
        ("{run: element, when: tnak.top_c < 50 degC}", 'Did you mean "tank"?'),
        ("{run: element, when: tank.top < 50 degC}", 'Did you mean "tank.top_c"?'),
        ("{run: element, when: tank.botom_c < 50 degC}", 'Did you mean "tank.bottom_c"?'),
        ("{run: element, when: tank.top_c < 5 kW}", "controls.0.when: beside tank.top_c, expected a temperature"),
        ("{run: element, when: plant.solar_kw < 5 kW}", "worked out after the run"),
        ("{run: element, when: \"__import__('os').getpid() > 0\"}", "is not a column"),
        ("{run: element, wen: tank.top_c < 50 degC}", 'Did you mean "when"?'),
        ("{run: element}", "nothing turns it on"),
        (
            "{set: tank.volume, to: 1 m3, schedule: {}}",
            "tank.volume cannot change in a run. Choose from: limit, enabled.",
        ),
        ("{set: element.outlet_temperature, to: 5 kW, schedule: {}}", "controls.0.to: expected a temperature"),
        ("{set: element.outlet_temperature, to: 900 degC, schedule: {}}", "outside the range of water"),
        ("{set: element.enabled, to: 3, schedule: {}}", "expected true or false"),
        ("{set: element.rating, schedule: {}}", 'needs "to"'),
    ],
)
def test_a_wrong_rule_is_a_load_error_with_its_line(tmp_path, rule, message):
    text = problems(plantsim.load_plant, write_plant(tmp_path, f"{TANK}controls:\n  - {rule}\n"))
    assert text.startswith("plant.yaml:8: controls.0")
    assert message in text


CONTROLLER = """
from plantsim.contract import Controller

class Logger(Controller):
    type_name = "logger"
    names, rows = [], []

    def control(self, plant):
        self.rows.append((plant.time, [plant.read(name) for name in self.names]))

class Frost(Controller):
    type_name = "frost"

    def control(self, plant):
        cold = plant.read("plant.ambient_c") < 18
        plant.set("boiler.outlet_temperature", "60 degC" if cold else None)
        plant.set("process.enabled", plant.time.hour != 3)
"""


def test_a_controller_is_a_plugin(tmp_path):
    (tmp_path / "own.py").write_text(CONTROLLER)
    changes = {"plugins": ["own.py"], "components.frost.type": "frost"}
    plant = plantsim.load_plant(write_plant(tmp_path, BOILER), overrides=changes, allow_plugins=True)
    hourly = plantsim.simulate(plant, days()).hourly
    working = hourly[hourly.index.hour != 3]
    assert working["boiler.outlet_c"].to_numpy() == pytest.approx(
        np.where(working["plant.ambient_c"] < 18, 60, 80), abs=0.01
    )
    assert hourly["process.delivered_kw"].sum() == pytest.approx(20 * 23 * 7, rel=1e-3)


@pytest.mark.parametrize("name", sorted(path.stem for path in (ROOT / "plants").glob("*.yaml")))
def test_every_column_can_be_read_and_agrees_with_the_table(tmp_path, name):
    (tmp_path / "own.py").write_text(CONTROLLER)
    changes = {"plugins": [str(tmp_path / "own.py")], "components.log.type": "logger"}
    plant = plantsim.load_plant(example(name).path, overrides=changes, allow_plugins=True)
    logger, known = plant.components["log"].type, Columns(plant.layout).by_owner
    logger.names[:], logger.rows[:] = [f"{o}.{c}" for o in known for c in known[o] if o != "plant" or "_kw" in c], []
    hourly = plantsim.simulate(plant, plantsim.read_weather(plant.weather).part(2408, 4)).hourly
    own = {column for column in hourly if not column.startswith("plant.") and "limited_by" not in column}
    assert own <= set(logger.names) <= set(hourly)
    ends = np.array([(time - hourly.index[0]).total_seconds() for time, _ in logger.rows])
    rows, within = np.array([row for _, row in logger.rows[1:]]), ends[1:] <= 3 * 3600
    for column, live in zip(logger.names, rows[within].T, strict=True):
        if column.endswith(("_kw", "_kg_s")):
            assert live @ np.diff(ends)[within] / 3600 == pytest.approx(hourly[column][:3].sum(), rel=1e-6, abs=1e-6), (
                column
            )
        elif column.endswith(("stored_kwh", "top_c")):
            assert live[-1] == pytest.approx(hourly[column].iloc[2], abs=1e-6), column
