from elicitation.studies.versions import save_version
from tests.routes import ANALYST, MEMBERS, Route

ROUTES = [
    Route("studies:create", get=ANALYST, post=ANALYST),
    Route("studies:overview", get=MEMBERS),
    Route("studies:export", get=MEMBERS),
    Route("studies:duplicate", post=ANALYST),
    Route("studies:delete", get=ANALYST, post=ANALYST),
    Route("studies:words", get=MEMBERS, post=ANALYST),
    Route("studies:history", get=MEMBERS),
    Route("studies:versions", get=MEMBERS, post=ANALYST),
    Route("studies:compare", get=MEMBERS),
    Route("studies:restore", get=ANALYST, post=ANALYST),
]


def arguments(world):
    return {"version_id": save_version(world.study, world.analyst, "As first told").pk}
