"""How often a fit's 95 % intervals hold the truth, on logs with noise that lasts for hours."""

import sys
import tempfile
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parent.parent))
import plantsim
from tests.helpers import write_plant
from tests.replay.logs import PLANT, TRUE, log

FITS, DAYS, NOISE = 600, 60, 0.5  # kW, of a mean of about 35 while it runs

if __name__ == "__main__":
    fits = []
    with tempfile.TemporaryDirectory() as folder:
        plant, path = write_plant(Path(folder), PLANT), Path(folder, "log.csv")
        for seed in range(FITS):
            log(DAYS, seed, NOISE).to_csv(path)
            fits.append(plantsim.fit(plant, "field", path, list(TRUE))["parameters"])
    for name, value in TRUE.items():
        covered = np.mean([fit[name]["low"] < value < fit[name]["high"] for fit in fits])
        error = np.sqrt(np.mean([(fit[name]["value"] / value - 1) ** 2 for fit in fits]))
        print(f"{name}: RMS error {error:.2%}, and {covered:.1%} of the intervals hold the truth.")
