from simulation.runs.starting import start_run
from tests.routes import ANALYST, MEMBERS, Route

ROUTES = [Route("jobs:events", get=MEMBERS), Route("jobs:cancel", post=ANALYST)]


def arguments(world):
    return {"job_id": start_run(world.study, world.analyst, intervals=[3500], trials=2).job_id}
