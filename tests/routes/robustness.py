from jobs.testing import finish
from simulation.robustness.starting import analyse_run
from simulation.runs.testing import finished_run
from tests.routes import ANALYST, MEMBERS, Route

ROUTES = [
    Route("robustness:page", get=MEMBERS),
    Route("robustness:start", post=ANALYST),
    Route("robustness:detail", get=MEMBERS),
]


def arguments(world):
    run = finished_run(world.study, world.analyst, intervals=[3500], trials=2)
    finish(analyse_run(run, trials=2).job)
    return {"run_id": run.pk}
