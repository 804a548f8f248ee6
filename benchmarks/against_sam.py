"""CPU time of a plant's year beside SAM's, in one run and on the same weather.

Usage: python benchmarks/against_sam.py [PLANT]...   (names as in the table; by default all)
Each side runs in a process of its own. Ours is the median of five years after one that warms the kernels.
The table gives the medians of three such rounds, or of as many as the variable ROUNDS says.
"""

import json
import os
import platform
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from importlib import import_module
from pathlib import Path

ROOT = Path(__file__).parent.parent
WEATHER = ROOT / "weather" / "daggett_tmy.csv"
ROUNDS = int(os.environ.get("ROUNDS", 3))

SAM_MODELS = {
    "default trough": ("TroughPhysical", "PhysicalTroughNone"),
    "salt tower": ("TcsmoltenSalt", "MSPTNone"),
    "water heater": ("Swh", "SolarWaterHeatingNone"),
}
# plant: the SAM model beside it, and how many times faster it is meant to be
PLANTS = {
    "trough_100mw": ("default trough", 250),
    "salt_tower": ("salt tower", 50),
    "gas_filled_flat_plate": ("water heater", 1),
}
RELEASED = ROOT / "tests" / "released" / "plants"  # which have no baseline, and so are one simulation each


def time_sam(name: str) -> dict[str, float]:
    module, configuration = SAM_MODELS[name]
    model = import_module(f"PySAM.{module}").default(configuration)
    if module in ("Swh", "TcsmoltenSalt"):
        model.SolarResource.solar_resource_file = str(WEATHER)
    else:
        model.Weather.file_name = str(WEATHER)
    began = time.process_time()
    model.execute()
    return {"seconds": time.process_time() - began}


def time_plant(name: str) -> dict[str, float]:
    """Loading the plant, the year and the result tables. The weather is read, and the optics cached, beforehand."""
    import plantsim

    weather, times = plantsim.read_weather(WEATHER), []
    for _ in range(6):
        began = time.process_time()
        result = plantsim.simulate(plantsim.load_plant(RELEASED / f"{name}.yaml", None, {"weather": WEATHER}), weather)
        times.append(time.process_time() - began)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return {"seconds": statistics.median(times[1:]), "steps": result.summary["balance"]["steps"], "megabytes": peak}


def in_own_process(side: str, name: str) -> dict[str, float]:
    done = subprocess.run([sys.executable, __file__, f"--{side}", name], check=True, stdout=subprocess.PIPE)
    return json.loads(done.stdout.splitlines()[-1])


def whole_process(name: str) -> float:
    """Wall time of the command, with its imports, weather and files."""
    with tempfile.TemporaryDirectory() as out:
        command = [sys.executable, "-m", "plantsim", "run", RELEASED / f"{name}.yaml", "--out", out]
        began = time.perf_counter()
        subprocess.run([*command, "--weather", WEATHER], check=True, capture_output=True)
        return time.perf_counter() - began


def rounds(names: list[str]) -> dict[str, list[dict[str, float]]]:
    """By SAM model and by plant. The sides take turns, since a shared machine's speed drifts."""
    runs = defaultdict(list)
    for name in names:
        whole_process(name)  # compiles what is not in the cache, which would count as time and memory
    for _ in range(ROUNDS):
        for model in dict.fromkeys(PLANTS[name][0] for name in names):
            runs[model].append(in_own_process("sam", model))
            for name in (name for name in names if PLANTS[name][0] == model):
                runs[name].append(in_own_process("plant", name) | {"whole": whole_process(name)})
    return runs


def main(names: list[str]) -> None:
    runs = rounds(names)
    middle = {name: {key: statistics.median(r[key] for r in own) for key in own[0]} for name, own in runs.items()}
    print(f"{platform.machine()}, Python {platform.python_version()}\n")
    print("| Plant | Steps | CPU, s | Peak MB | `plantsim run`, s | SAM model | SAM's CPU, s | Times faster | Target |")
    print("|---|--:|--:|--:|--:|---|--:|--:|--:|")
    for name in names:
        model, target = PLANTS[name]
        ours = middle[name]
        ratios = [sam["seconds"] / own["seconds"] for sam, own in zip(runs[model], runs[name], strict=True)]
        print(
            f"| {name} | {ours['steps']:,} | {ours['seconds']:.2f} | {ours['megabytes']:.0f} | {ours['whole']:.1f} "
            f"| {model} | {middle[model]['seconds']:.2f} "
            f"| {statistics.median(ratios):.3g} | {target} |"
        )


if __name__ == "__main__":
    if sys.argv[1:2] in (["--sam"], ["--plant"]):
        print(json.dumps((time_sam if sys.argv[1] == "--sam" else time_plant)(sys.argv[2])))
    else:
        main(sys.argv[1:] or list(PLANTS))
