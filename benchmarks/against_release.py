"""CPU time, memory and results of a year beside those of another checkout, on that checkout's plant files.

Usage: against_release.py CHECKOUT [PLANT]...   (`git worktree add CHECKOUT TAG` makes one)
The sides take three turns, each in a process of its own. A turn's time is the least of two years after a week's
warming, and the table has the least of the turns' times and peaks of memory.
"""

import json
import resource
import statistics
import subprocess
import sys
import time
from pathlib import Path

ROOT = Path(__file__).parent.parent
PLANTS = ("solar_furnace", "trough_100mw", "cold_store", "polygeneration")
TURNS = 3


def measure(package: str, path: str) -> dict[str, float]:
    sys.path.insert(0, package)
    import plantsim

    weather, times = plantsim.read_weather(Path(path).parent.parent / "weather" / "daggett_tmy.csv"), []
    plantsim.simulate(plantsim.load_plant(path), weather.part(2400, 168))
    for _ in range(2):
        began = time.process_time()
        summary = plantsim.simulate(plantsim.load_plant(path), weather).summary
        times.append(time.process_time() - began)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return {"seconds": min(times), "megabytes": peak, "output": summary["output"]["energy_kwh"]}


def side(package: Path, path: Path) -> dict[str, float]:
    command = [sys.executable, "-P", __file__, "--side", str(package), str(path)]
    return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout.splitlines()[-1])


def main(checkout: Path, names: list[str]) -> None:
    print(
        "| Plant | Theirs, s | Ours, s | Times as fast | Theirs, MB | Ours, MB | Output, % |\n|---" + "|--:" * 6 + "|"
    )
    ratios = []
    for name in names:
        turns = [[side(own, checkout / "plants" / f"{name}.yaml") for own in (checkout, ROOT)] for _ in range(TURNS)]
        theirs, ours = ({key: min(turn[key] for turn in own) for key in own[0]} for own in zip(*turns, strict=True))
        ratios.append(theirs["seconds"] / ours["seconds"])
        print(
            f"| {name} | {theirs['seconds']:.2f} | {ours['seconds']:.2f} | {ratios[-1]:.2f} "
            f"| {theirs['megabytes']:.0f} "
            f"| {ours['megabytes']:.0f} | {100 * (ours['output'] / theirs['output'] - 1):+.2f} |",
            flush=True,
        )
    print(f"Geometric mean: {statistics.geometric_mean(ratios):.2f} times as fast.")


if __name__ == "__main__":
    if sys.argv[1] == "--side":
        print(json.dumps(measure(*sys.argv[2:])))
    else:
        main(Path(sys.argv[1]).absolute(), sys.argv[2:] or list(PLANTS))
