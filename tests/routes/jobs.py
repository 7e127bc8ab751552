from jobs.queue import start
from tests.jobs import plans  # noqa: F401
from tests.routes import ANALYST, MEMBERS, Route

ROUTES = [Route("jobs:events", get=MEMBERS), Route("jobs:cancel", post=ANALYST)]


def arguments(world):
    return {"job_id": start("squares", world.project, {"count": 2}).pk}
