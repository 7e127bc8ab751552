from tests.routes import MEMBERS, Route

ROUTES = [
    Route("plan:project", get=MEMBERS),
    Route("plan:download", get=MEMBERS, query={"format": "xlsx"}),
]
