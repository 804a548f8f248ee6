"""The compiled step does what its Python says, and gives way to the interpreter wherever it might not."""

import copy
import os
import pickle
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import plantsim
from plantsim import compiled, components
from plantsim.components.backup.heater import Heater
from plantsim.components.storage.tank import Tank
from plantsim.engine.ports import Circuit
from plantsim.materials.fluids import fluid
from tests.generated.digests import differences
from tests.generated.lawful import ALONE
from tests.helpers import ROOT, run_text

pytestmark = pytest.mark.skipif(bool(compiled.WHY_INTERPRETED), reason=f"not compiled: {compiled.WHY_INTERPRETED}")

PLANT = """
version: 1
components:
  element: {type: electric_heater, rating: 30 kW, outlet_temperature: 80 degC}
  store: {type: tank, volume: 1 m^3, initial_temperature: 80 degC, conductance: 0 W/K}
  load: {type: heat_load, rating: 10 kW, temperature: 60 degC, return_temperature: 40 degC}
connections:
  - store -> element -> store
  - store -> load -> store
"""


def test_every_type_gives_the_interpreters_numbers_to_the_last_bit():
    cases = [*((name, 0) for name in ALONE), *range(4)]
    assert differences(cases, 24) == ([], len(cases))


@pytest.mark.long
def test_every_example_gives_the_interpreters_numbers_to_the_last_bit():
    examples = sorted(path.stem for path in (ROOT / "plants").glob("*.yaml"))
    assert differences(examples, 720) == ([], len(examples))


def test_none_of_a_step_is_interpreted(tmp_path):
    called = set()
    sys.setprofile(lambda frame, event, _: called.add(frame.f_code.co_qualname))
    try:
        run_text(tmp_path, PLANT, hours=6)
    finally:
        sys.setprofile(None)
    assert "Tank.start" in called
    assert not called & {"Stepper._step", "Loop.walk", "Group.solve", "Tank.supply", "Tank.commit", "Heater.plan"}


def test_a_method_that_is_replaced_between_runs_is_used(tmp_path, monkeypatch):
    assert run_text(tmp_path, PLANT, hours=24).hourly["element.electricity_kw"].sum() > 200
    monkeypatch.setattr(Heater, "plan", lambda self, passage, inlet: inlet)
    assert run_text(tmp_path, PLANT, hours=24).hourly["element.electricity_kw"].sum() == 0


def test_a_subclass_keeps_its_own_methods_and_class_attributes(tmp_path, monkeypatch):
    class Brief(Tank):
        type_name = "brief_tank"
        seconds = 600

        def longest_step(self):
            return min(super().longest_step(), self.seconds)

    known = components.catalogue() | {"brief_tank": Brief}
    monkeypatch.setattr(components, "catalogue", lambda: known)
    own = run_text(tmp_path, PLANT.replace("type: tank", "type: brief_tank"), hours=12)
    assert own.hourly.equals(run_text(tmp_path, PLANT, hours=12, step="10 min").hourly)


def test_an_error_in_compiled_code_names_its_component(tmp_path, monkeypatch):
    start = Tank.start
    monkeypatch.setattr(Tank, "start", lambda self: start(self) or setattr(self, "supply_mass", 0.0))
    with pytest.raises(plantsim.SimulationError, match=r"^store failed at .*ZeroDivisionError"):
        run_text(tmp_path, PLANT, hours=6)


def test_a_method_that_returns_no_number_names_its_component(tmp_path, monkeypatch):
    monkeypatch.setattr(Heater, "plan", lambda self, passage, inlet: None)
    with pytest.raises(plantsim.SimulationError, match=r"^element failed at .*NoneType"):
        run_text(tmp_path, PLANT, hours=6)


def test_a_fraction_is_never_cut_to_an_integer(tmp_path, monkeypatch):
    start = Tank.start
    monkeypatch.setattr(Tank, "start", lambda self: start(self) or setattr(self, "sign", 1.5))
    with pytest.raises((TypeError, plantsim.SimulationError), match="integer"):
        run_text(tmp_path, PLANT, hours=6)


@pytest.mark.parametrize("again", [copy.copy, copy.deepcopy, lambda own: pickle.loads(pickle.dumps(own))])
def test_an_object_with_slots_is_copied_whole(again):
    loop = Circuit(fluid("water"))
    loop.flow, loop.note = 2.5, "its own"
    twin = again(loop)
    assert (twin.flow, twin.note, twin.fluid.enthalpy(350.0)) == (2.5, "its own", loop.fluid.enthalpy(350.0))


@pytest.mark.parametrize(
    ("name", "spoil", "why"),
    [
        ("engine/solver.py", lambda text: text + b"\n", "engine/solver.py has changed"),
        (Path(compiled._extension.__file__).name if compiled._extension else "", lambda _: b"no code", "C compiler"),
    ],
)
def test_it_is_not_used_once_it_is_stale_or_damaged(tmp_path, name, spoil, why):
    package = shutil.copytree(Path(plantsim.__file__).parent, tmp_path / "plantsim", ignore=lambda *_: ["__pycache__"])
    (package / name).write_bytes(spoil((package / name).read_bytes()))
    command = [sys.executable, "-c", "from plantsim.compiled import WHY_INTERPRETED as why; print(why)"]
    environment = os.environ | {"PYTHONPATH": str(tmp_path)}
    assert why in subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True).stdout
