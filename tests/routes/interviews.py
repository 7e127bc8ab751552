from elicitation.studies.places import INTERVIEWS
from tests.routes import ANALYST, MEMBERS, Route

ROUTES = [
    *(Route(f"interviews:{one.key}", get=MEMBERS, post=ANALYST) for one in INTERVIEWS),
    Route("interviews:preview", get=MEMBERS),
]
