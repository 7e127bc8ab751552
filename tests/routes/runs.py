from simulation.runs.testing import finished_run
from tests.routes import ANALYST, MEMBERS, Route

ROUTES = [
    Route("runs:list", get=MEMBERS),
    Route("runs:start", post=ANALYST),
    Route("runs:detail", get=MEMBERS),
    Route("runs:delete", get=ANALYST, post=ANALYST),
]


def arguments(world):
    return {"run_id": finished_run(world.study, world.analyst).pk}
