"""`wearwise`, but the pieces of real runs obey files in the data folder, named by the run's seed.

`hold-SEED` keeps back every piece after a round's third, `deadly-SEED` makes the first deadly,
and `pieces-SEED` lists the processes that came to a hold. So a test knows when a run is mid-way.
"""

import os
import signal
import sys
import time
from dataclasses import replace
from functools import partial
from pathlib import Path

from portal.bootstrap import set_up_django
from portal.cli import main

FREE_PIECES = 3
SLOW_SECONDS = 0.1  # so that no worker takes all the remaining pieces as one batch


def rigged_piece(piece, index, seed):
    folder = Path(os.environ["WEARWISE_DATA"])
    if index == 0 and (folder / f"deadly-{seed}").exists():
        os.kill(os.getpid(), signal.SIGKILL)
    if index >= FREE_PIECES:
        with (folder / f"pieces-{seed}").open("a") as log:
            print(os.getpid(), file=log)
        while (folder / f"hold-{seed}").exists():
            time.sleep(0.02)
    elif (folder / f"hold-{seed}").exists():
        time.sleep(SLOW_SECONDS)
    return piece()


def rigged_plan(real_plan, request):
    plan, results = real_plan(request), None
    try:
        while True:
            step = plan.send(results)
            pieces = [
                partial(rigged_piece, piece, index, request["seed"])
                for index, piece in enumerate(step.pieces)
            ]
            results = yield replace(step, pieces=pieces)
    except StopIteration as end:
        return end.value


if __name__ == "__main__":
    set_up_django()
    from jobs.kinds import KINDS

    KINDS["run"] = replace(KINDS["run"], plan=partial(rigged_plan, KINDS["run"].plan))
    sys.exit(main())
