"""How far generated plants lie from what the allocation promises. Usage: python benchmarks/sharing.py [COUNT]"""

import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent))
from tests.generated.sharing import PROPERTIES, TOLERANCE


def trial(name: str, seed: int) -> float:
    with tempfile.TemporaryDirectory() as folder:
        return PROPERTIES[name](Path(folder), seed)


if __name__ == "__main__":
    count = int(sys.argv[1]) if sys.argv[1:] else 1000
    print("| Property | Plants over 1 % | Worst, % | Its seed |\n|---|--:|--:|--:|")
    with ProcessPoolExecutor() as pool:
        for name in PROPERTIES:
            misses = list(pool.map(partial(trial, name), range(count), chunksize=8))
            over, worst = sum(miss > TOLERANCE for miss in misses), max(misses)
            print(f"| {name} | {over} of {count} | {100 * worst:.1f} | {misses.index(worst)} |", flush=True)
