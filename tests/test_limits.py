"""What is too large is refused at once, and what is merely long says how long."""

import runpy
from types import SimpleNamespace

import pytest
from packaging.requirements import Requirement

import plantsim
from plantsim import progress
from plantsim.results.simulation import step_seconds
from plantsim.units import DAY, YEAR
from tests.helpers import ROOT, daggett, days, example, problems


@pytest.mark.parametrize(
    ("layout", "message"),
    [
        ({"design_power": "500 MW"}, "the limit for a tower of 18 m is 97,200 m²"),
        ({"count": 200_000}, "the limit for a tower of 18 m is 97,200 m²"),
        ({"design_power": "5 GW"}, "the limit is 200,000"),
    ],
)
def test_a_field_past_a_limit_is_refused_on_loading(layout, message):
    assert message in problems(example, "solar_furnace", field__tower_height="18 m", field__layout=layout)


def test_the_largest_real_fields_load():
    example("solar_furnace", field__tower_height="140 m", field__layout={"count": 175_000})


def test_too_many_short_steps_are_refused():
    assert 'Write "10 s" or more' in problems(plantsim.simulate, example("solar_furnace"), daggett(), step="1s")
    assert [step_seconds("1 s", 30 * DAY), step_seconds("10 s", YEAR), step_seconds("1 min", 30 * YEAR)] == [1, 10, 60]


def test_slow_work_gives_the_time_left(monkeypatch, capsys):
    monkeypatch.setattr(progress, "time", SimpleNamespace(monotonic=iter([0, 5, 6, 65]).__next__))
    advance = progress.slow_work("Work")
    for share in (0.0, 0.01, 0.25):
        advance(share)
    assert capsys.readouterr().err == "Work: 25%, about 3 min left\n"


def test_layout_and_optics_show_progress(monkeypatch, capsys):
    monkeypatch.setattr(progress, "QUIET", -1.0)
    plantsim.simulate(example("solar_furnace", field__layout={"design_power": "123 kW"}), days(24))
    out, err = capsys.readouterr()
    assert not out and "Laying out field" in err and "optics of field" in err


def test_every_dependency_is_held_at_its_bound(capsys):
    runpy.run_path(str(ROOT / "scripts" / "lowest_bounds.py"))
    pins = [Requirement(line) for line in capsys.readouterr().out.splitlines()]
    assert pins and all("==" in str(pin.specifier) for pin in pins)
