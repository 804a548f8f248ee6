"""A hash of every hourly number and warning of a run, to set the compiled step beside the interpreted one."""

import hashlib
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from random import Random

import plantsim
from plantsim.components import catalogue
from tests.generated.lawful import Smallest, drawn
from tests.generated.plants import plant_of
from tests.generated.properties import run
from tests.helpers import ROOT, days


def _result(folder, case, hours):
    """A case is an example's name, a seed, or a type and a seed."""
    if isinstance(case, str):
        return plantsim.simulate(plantsim.load_plant(ROOT / "plants" / f"{case}.yaml"), days(hours))
    if isinstance(case, int):
        return run(folder, *plant_of(case), hours)
    random = Random(str(list(case)))
    data = Smallest(random).build(catalogue()[case[0]])
    return run(folder, drawn(folder, data, random) if case[1] else data, random.randrange(358) * 24, hours)


def digest(case, hours):
    with tempfile.TemporaryDirectory() as folder:
        try:
            result = _result(Path(folder), case, hours)
        except (plantsim.InputError, plantsim.SimulationError) as error:
            return f"refused: {error}".replace(folder, "")
    return hashlib.sha256(result.hourly.to_numpy().tobytes() + str(result.summary["warnings"]).encode()).hexdigest()


def differences(cases, hours):
    """The cases on which this process and one that interprets the step disagree, and how many ran to their end."""
    command, given = [sys.executable, "-m", __name__], json.dumps([cases, hours])
    environment = os.environ | {"PLANTSIM_COMPILED": "off"}
    with subprocess.Popen([*command, given], stdout=subprocess.PIPE, cwd=ROOT, env=environment) as other:
        ours = [digest(case, hours) for case in cases]
        theirs = json.loads(other.communicate()[0])
    differing = [(case, own, its) for case, own, its in zip(cases, ours, theirs, strict=True) if own != its]
    return differing, sum(not own.startswith("refused") for own in ours)


if __name__ == "__main__":
    cases, hours = json.loads(sys.argv[1])
    print(json.dumps([digest(case, hours) for case in cases]))
