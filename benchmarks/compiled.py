"""The compiled step against the interpreted one, bit for bit. Usage: python benchmarks/compiled.py [COUNT [FIRST_SEED]]

It runs four days of each generated plant, of each type alone once for every 100 plants, and of each example.
"""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent))
from plantsim.compiled import WHY_INTERPRETED
from tests.generated.digests import differences
from tests.generated.lawful import ALONE
from tests.helpers import ROOT

if __name__ == "__main__":
    if WHY_INTERPRETED:
        sys.exit(f"There is nothing to compare: {WHY_INTERPRETED}.")
    count, first = (int(word) for word in [*sys.argv[1:], *["1000", "0"][len(sys.argv) - 1 :]])
    alone = [(name, seed) for seed in range(first // 100, -(-(first + count) // 100)) for name in ALONE]
    cases = [*sorted(path.stem for path in (ROOT / "plants").glob("*.yaml")), *alone, *range(first, first + count)]
    differing, finished = differences(cases, 96)
    print(*differing, f"{len(differing)} of {len(cases)} differ, and {finished} ran to their end.", sep="\n")
    sys.exit(bool(differing))
