"""Does and times one piece of work for each line of JSON, in whichever release is on the path.

`benchmarks.releases` runs this file, so it may use only what release 1.0.0 offers.
"""

import json
import sys
import time
from typing import Any

from wearwise.montecarlo import optimise, simulate, warm_up
from wearwise.robustness import analyse
from wearwise.study import Study, parse_study


def work(kind: str, study: Study, seed: int) -> dict[str, Any]:
    if kind == "search":
        result = optimise(study, seed=seed, threads=1)
        errors = {key: result.at(best).error(key) for key, best in result.best.items()}
        return {"best": result.best, "errors": errors}
    if kind == "robustness":
        analyse(study, seed=seed, threads=1)
    elif kind == "curve":
        simulate(study, range(500, 7001, 500), trials=20, seed=seed, threads=1)
    else:
        from wearwise.advice import advise

        advise(study, seed=seed, threads=1)
    return {}


if __name__ == "__main__":
    for line in sys.stdin:
        kind, document, seed = json.loads(line)
        warm_up(study := parse_study(document))
        started = time.process_time()
        found = work(kind, study, seed)
        print(json.dumps(found | {"seconds": time.process_time() - started}), flush=True)
