"""Time `wearwise faulttree` on baobab1 of the Aralia set, from a cold start, against 5 s.

The tree's two Open-PSA files are the arguments; by default they are sought in
../shared/outside/faulttrees.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

TARGET_SECONDS = 5.0
CUT_SETS, PROBABILITY = 46_188, 1.2823e-06
ROOT = Path(__file__).resolve().parents[1]
FOLDER = ROOT.parent / "shared" / "outside" / "faulttrees"


def main() -> int:
    files = sys.argv[1:] or [str(FOLDER / f"baobab1{part}.xml") for part in ("", "-basic-events")]
    if not all(Path(file).exists() for file in files):
        print("Skipped: baobab1's files were not found. Give them as arguments.")
        return 0
    command = [sys.executable, str(ROOT / "manage.py"), "faulttree", *files, "--json"]
    with tempfile.TemporaryDirectory() as empty_cache:
        environment = os.environ | {"NUMBA_CACHE_DIR": empty_cache}
        start = time.perf_counter()
        done = subprocess.run(command, capture_output=True, check=True, env=environment)
        seconds = time.perf_counter() - start
    result = json.loads(done.stdout)
    sets, probability = result["minimal_cut_sets"], result["probability"]
    right = sets == CUT_SETS and abs(probability / PROBABILITY - 1) < 1e-4
    print(f"baobab1: {sets:,} cut sets, probability {probability:.5g}", "" if right else "WRONG")
    print(f"{seconds:.2f} s for the whole command, nothing cached (target {TARGET_SECONDS:g} s)")
    return 0 if right and seconds <= TARGET_SECONDS else 1


if __name__ == "__main__":
    sys.exit(main())
