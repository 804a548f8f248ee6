"""Try the laws on many generated plants, and on each type alone. Usage: python benchmarks/laws.py [COUNT [FIRST_SEED]]

Each type is tried alone once for every 250 plants. The environment variable WORKERS limits the processes.
"""

import os
import sys
import tempfile
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent))
from plantsim import InputError
from plantsim.studies.laws import LAWS
from tests.generated.lawful import ALONE, alone, sample

PLANTS_FOR_EACH_DRAW = 250


def trial(case: tuple[str | None, int]) -> tuple[list[str], Counter[str], set[str]]:
    """What went wrong, the counts, and the types used."""
    type_name, seed = case
    label = f"{type_name} alone, seed {seed}" if type_name else f"seed {seed}"
    with tempfile.TemporaryDirectory() as folder:
        try:
            bench, found = alone(Path(folder), type_name, seed) if type_name else sample(Path(folder), seed)
        except Exception as error:
            fault = "refusal" if isinstance(error, InputError) else "crash"
            text = " ".join(str(error).split())[:220]
            return [f"{label}: {fault}: {type(error).__name__}: {text}"], Counter([fault]), set()
    broken = [each for each in found if not each.kept]
    counts = Counter([*(f"tried {each.law}" for each in found), *(f"broken {each.law}" for each in broken)])
    return [f"{label}: {each}" for each in broken], counts, {p.type.type_name for p in bench.plant.components.values()}


if __name__ == "__main__":
    count, first = (int(word) for word in [*sys.argv[1:], *["5000", "0"][len(sys.argv) - 1 :]])
    draws = range(first // PLANTS_FOR_EACH_DRAW, -(-(first + count) // PLANTS_FOR_EACH_DRAW))
    cases = [*((name, seed) for seed in draws for name in ALONE), *((None, s) for s in range(first, first + count))]
    began, counts, unused, failed = time.monotonic(), Counter[str](), set(ALONE), 0
    with ProcessPoolExecutor(int(os.environ.get("WORKERS", 0)) or None) as pool:
        for (type_name, _), (faults, own, types) in zip(cases, pool.map(trial, cases, chunksize=4), strict=True):
            counts += own
            unused -= set() if type_name else types
            failed += bool(faults)
            for fault in faults:
                print(fault, flush=True)
    for number, law in LAWS.items():
        print(f"Law {number}, {law.title}: {counts[f'broken {number}']} breaches in {counts[f'tried {number}']} trials")
    print(
        f"{failed} of {len(cases)} plants failed, with {counts['crash']} crashes and {counts['refusal']} refusals, "
        f"in {time.monotonic() - began:.0f} s. Types in no generated plant: {', '.join(sorted(unused)) or 'none'}."
    )
    sys.exit(bool(failed))
