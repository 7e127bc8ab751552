from tests.routes import ANYONE, LOGGED_IN, MEMBERS, Route

ROUTES = [
    Route("home", get=LOGGED_IN),
    Route("project", get=MEMBERS),
    Route("open_example", post=LOGGED_IN, data={"example": "circuit-breaker"}),
    Route("health", get=ANYONE),
]
