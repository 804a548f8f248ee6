"""How far a year of each example lies from one at 5 minutes, or at a quarter of its steps where that is finer."""

import sys
from pathlib import Path

import plantsim

FOLDER = Path(__file__).parent.parent / "plants"

print("| Plant | Steps | Fine step, s | Output, % | Solar heat, % |\n|---|--:|--:|--:|--:|")
for name in sys.argv[1:] or sorted(path.stem for path in FOLDER.glob("*.yaml")):
    plant = plantsim.load_plant(FOLDER / f"{name}.yaml")
    coarse = plantsim.simulate(plant).summary
    steps = coarse["balance"]["steps"]
    step = min(300, coarse["hours"] * 3600 // steps // 4)
    fine = plantsim.simulate(plant, step=f"{step} s").summary
    output, heat = (
        coarse["output"]["energy_kwh"] / fine["output"]["energy_kwh"],
        coarse["solar_heat_kwh"] / fine["solar_heat_kwh"] if coarse["solar_heat_kwh"] or fine["solar_heat_kwh"] else 1,
    )
    print(f"| {name} | {steps:,} | {step} | {100 * (output - 1):+.2f} | {100 * (heat - 1):+.2f} |", flush=True)
