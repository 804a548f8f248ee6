"""Each law's check passes a sound plugin and fails a faulty one, and `check --deep` shows it."""

import json
from pathlib import Path

import pytest

import plantsim
from plantsim.studies.audit import audit_laws
from plantsim.studies.laws import findings
from tests.generated.lawful import bench_of
from tests.helpers import ROOT, write_plant

PLUGINS = {"plugins": [str(Path(__file__).with_name("faulty.py"))]}


def panel(fault, type_name="panel"):
    return PLUGINS | {"components": {"it": {"type": type_name, "fault": fault}}}


def sleeve(fault):
    components = {
        "heater": {"type": "electric_heater", "rating": "100 kW", "outlet_temperature": "90 degC"},
        "load": {"type": "heat_load", "rating": "10 kW", "temperature": "70 degC", "fluid": "water"},
        "it": {"type": "sleeve", "fault": fault},
    }
    return PLUGINS | {"components": components, "connections": ["heater -> load -> it -> heater"]}


@pytest.mark.parametrize(
    ("law", "plant", "fault"),
    [
        (1, panel, "shrinks"),
        (1, panel, "deaf"),
        (2, panel, "squared"),
        (2, sleeve, "ghost"),
        (3, sleeve, "ghost"),
        (4, panel, "squared"),
        (5, panel, "drains"),
        (6, sleeve, "freezes"),
        (7, panel, "overloads"),
    ],
)
def test_a_law_tells_a_faulty_type_from_a_sound_one(tmp_path, law, plant, fault):
    def verdicts(fault):
        return {each.kept for each in findings(bench_of(tmp_path, plant(fault), 2400), law, ["it"])}

    assert verdicts("none") == {True}
    assert False in verdicts(fault)


def test_an_excused_type_is_not_tried(tmp_path):
    bench = bench_of(tmp_path, panel("overloads", "excused_panel"), 2400)
    assert not list(findings(bench, 7, ["it"]))
    assert list(findings(bench, 1))


def test_a_deep_check_has_a_row_for_each_law_and_a_warning_for_each_breach(tmp_path):
    data = panel("overloads") | {"weather": str(ROOT / "weather" / "daggett_tmy.csv")}
    plant = plantsim.load_plant(write_plant(tmp_path, json.dumps(data)), allow_plugins=True)
    rows, warnings = audit_laws(plant, lambda _: None)
    assert [row[-1] for row in rows] == [*["ok"] * 5, "does not apply", "1 broken"]
    assert warnings == ["it: in its worst step, it gives 10 kW and may give 5 kW. That breaks law 7."]
